"""What `residual_test` takes, what it treats as the same, and what it refuses."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from hypothesis import given, settings
from hypothesis import strategies as st
from regressions import ETA, FAMILIES, LINKS, MEANS, N, W, X
from scipy import stats

import gengof

pytestmark = [
    pytest.mark.filterwarnings("ignore"),  # statsmodels' own, of the fits that are meant to be bad
]
RNG = np.random.default_rng(1)
REAL, COUNTS = ETA + RNG.normal(size=N), RNG.poisson(MEANS)
POSITIVE, GROUPS = RNG.gamma(3, MEANS), np.arange(N) // 6
SCORES = X * sm.GLM(COUNTS, X, FAMILIES.Poisson()).fit().resid_response[:, None]


def poisson(y=COUNTS, x=X, **options):
    return sm.GLM(y, x, FAMILIES.Poisson(), **options)


def by_limit(result, **options):
    found = gengof.residual_test(result, method="limit", **options)
    return found.statistic, found.pvalue, found.n


@pytest.mark.parametrize("family", ["ad", "cvm", "watson-truncated"])
def test_a_linear_model_with_an_intercept_has_the_limit_law_of_a_fitted_normal(family):
    """Pierce and Kopecky (1979), as statsmodels' tracker quotes them."""
    result = sm.OLS(REAL, X).fit()
    options = {"family": family, "order": 2, "method": "limit"}
    expected = gengof.one_sample(result.resid, fit="norm", **options)
    assert tuple(gengof.residual_test(result, **options)) == pytest.approx(tuple(expected), 2e-3)


def test_a_gamma_model_of_one_mean_is_a_fitted_gamma():
    result = sm.GLM(POSITIVE, np.ones(N), FAMILIES.Gamma()).fit()
    expected = gengof.one_sample(POSITIVE, fit="gamma", known={"loc": 0}, method="limit")
    assert by_limit(result)[:2] == pytest.approx(tuple(expected), 2e-3)


def test_the_estimates_on_real_data_are_statsmodels_and_scipys():
    visits = sm.datasets.randhie.load_pandas().data[::10]
    fit = smf.negativebinomial("mdvis ~ lncoins + disea", visits).fit(disp=0)
    assert gengof.residual_test(fit).parameters == pytest.approx(dict(fit.params), 1e-3)
    engel = sm.datasets.engel.load_pandas().data
    fit = smf.glm("foodexp ~ np.log(income)", engel, family=FAMILIES.Gamma(LINKS.Log())).fit()
    shape = stats.gamma.fit(engel["foodexp"] / fit.mu, floc=0)[0]
    found = gengof.residual_test(fit, method="limit").parameters
    assert found == pytest.approx({**fit.params, "dispersion": 1 / shape}, 1e-6)


def test_one_model_in_many_forms_has_one_result():
    frame = pd.DataFrame({"y": COUNTS, "a": X[:, 1], "b": X[:, 2], "w": W})
    gaps = pd.concat([frame, frame[:3].assign(a=np.nan)], ignore_index=True)
    more = np.r_[np.ones(N), 0, 0]
    expected = by_limit(poisson(exposure=W).fit())
    for result in (
        sm.Poisson(COUNTS, X, offset=np.log(W)).fit(disp=0),
        sm.Poisson(COUNTS, X, exposure=W).fit(disp=0, method="bfgs", cov_type="HC1"),
        smf.poisson("y ~ a + b", gaps, exposure=gaps["w"]).fit(disp=0),
        smf.glm("y ~ a + b", gaps, family=FAMILIES.Poisson(), exposure=gaps["w"]).fit(),
        poisson(x=np.c_[X, X[:, 1] - X[:, 2], 0 * W], exposure=W).fit(),
        poisson(x=X * [1e3, 1, 1e-4] + [0, 1e4, 0], exposure=W).fit(),
        poisson(COUNTS / W, var_weights=W).fit(),
        poisson(
            np.r_[COUNTS, 9, 0], np.r_[X, X[:2]], exposure=np.r_[W, 1, 1], freq_weights=more
        ).fit(),
    ):
        assert by_limit(result) == pytest.approx(expected, 1e-3)


@pytest.mark.parametrize(("y", "family"), [(COUNTS, "Poisson"), (POSITIVE, "Gamma")])
def test_frequency_weights_repeat_rows(y, family):
    family, rows = getattr(FAMILIES, family)(), np.arange(N).repeat(W.astype(int))
    weighted, repeated = sm.GLM(y, X, family, freq_weights=W), sm.GLM(y[rows], X[rows], family)
    assert by_limit(weighted.fit()) == pytest.approx(by_limit(repeated.fit()), 1e-5)
    drawn = [
        gengof.residual_test(each.fit(), method="simulation", n_resamples=49, rng=0).pvalue
        for each in (weighted, repeated)
    ]
    assert drawn[0] == drawn[1]


@settings(max_examples=8, deadline=None)
@given(st.permutations(range(N)), st.floats(-1e3, 1e3), st.floats(1e-6, 1e6))
def test_neither_the_rows_order_nor_the_units_matter(order, shift, unit):
    moved = sm.WLS((REAL[order] + shift) * unit, X[order], W[order] / unit).fit()
    same = sm.GLM(REAL, X, var_weights=W).fit()
    assert by_limit(moved) == pytest.approx(by_limit(same), 1e-6)


def test_a_scale_that_was_set_is_not_estimated():
    for result in (
        sm.GLM(REAL, X).fit(scale=0.2),
        sm.OLS(REAL, X).fit(cov_type="fixed scale", cov_kwds={"scale": 0.2}),
    ):
        found = gengof.residual_test(result, order=2, n_resamples=199)
        assert found.pvalue < 0.01 and len(found.parameters) == 3 and "known" in found.notes[0]


def test_an_alpha_that_was_plugged_in_counts_as_estimated():
    y = stats.nbinom(2, 2 / (2 + MEANS)).rvs(random_state=2)
    first = sm.NegativeBinomial(y, X).fit(disp=0)
    second = sm.GLM(y, X, FAMILIES.NegativeBinomial(alpha=first.params[-1])).fit()
    assert by_limit(second) == pytest.approx(by_limit(first), 5e-3)


def test_a_group_of_zeros_adds_nothing():
    """Its coefficient runs off to minus infinity, and its rows then cover all of [0, 1]."""
    x = np.block([[X, np.zeros((N, 1))], [X[:9], np.ones((9, 1))]])
    result = poisson(np.r_[COUNTS, np.zeros(9)], x).fit()
    expected = by_limit(poisson().fit())[1]
    assert by_limit(result)[1] == pytest.approx(expected, 1e-2)
    assert gengof.residual_test(result, n_resamples=399).pvalue == pytest.approx(expected, abs=0.15)


def test_the_default_simulates_small_samples_and_many_coefficients():
    rng = np.random.default_rng(3)
    x, y = sm.add_constant(rng.normal(size=(600, 11))), rng.poisson(4, 600)
    for rows, columns, method in (
        (60, 2, "simulation"),
        (600, 2, "limit"),
        (600, 12, "simulation"),
    ):
        result = poisson(y[:rows], x[:rows, :columns]).fit()
        assert gengof.residual_test(result, n_resamples=19).method == method


def test_signs_of_dependence_or_of_ties_are_warned_of():
    with pytest.warns(gengof.DataWarning, match="dependent"):
        by_limit(sm.OLS(REAL, X).fit(cov_type="cluster", cov_kwds={"groups": GROUPS}))
    with pytest.warns(gengof.DataWarning, match="ties"):
        by_limit(sm.OLS(COUNTS, np.ones(N)).fit())


class OwnOLS(sm.OLS):
    pass


def without_data():
    (result := poisson().fit()).remove_data()
    return result


def with_other_data():
    result = poisson(COUNTS.astype(float)).fit()
    result.model.endog[:20] += 3
    return result


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: sm.GLS(REAL, X, W).fit(), "dependent"),
        (lambda: sm.GLSAR(REAL, X).iterative_fit(), "dependent"),
        (lambda: sm.GEE(REAL, X, GROUPS).fit(), "dependent"),
        (lambda: sm.MixedLM(REAL, X, GROUPS).fit(), "dependent"),
        (lambda: sm.RLM(REAL, X).fit(), "no distribution"),
        (lambda: sm.ZeroInflatedPoisson(COUNTS, X).fit(disp=0), "not known here.*scores="),
        (lambda: OwnOLS(REAL, X).fit(), "OwnOLS"),
        (lambda: sm.GLM(POSITIVE, X, FAMILIES.Tweedie(var_power=1.5)).fit(), "Tweedie"),
        (lambda: poisson().fit(scale="X2"), "quasi"),
        (lambda: poisson().fit(scale=2.0), "quasi"),
        (lambda: sm.OLS(REAL, X).fit_regularized(alpha=0.1), "penalized"),
        (lambda: sm.OLS(REAL, X).fit_regularized(alpha=0.1, refit=True), "penalized"),
        (lambda: poisson().fit_regularized(alpha=0.1, L1_wt=0), "penalized"),
        (lambda: sm.Poisson(COUNTS, X).fit_regularized(alpha=1, disp=0), "penalized"),
        (lambda: poisson().fit_constrained("x1 = 0.4"), "constrained"),
        (lambda: poisson().fit(maxiter=1), "did not converge"),
        (lambda: sm.NegativeBinomial(COUNTS, X).fit(maxiter=1, disp=0), "did not converge"),
        (lambda: sm.Logit(COUNTS > 3, X).fit(disp=0), "binary"),
        (lambda: sm.GLM(COUNTS > 3, X, FAMILIES.Binomial(), var_weights=W).fit(), "binary"),
        (
            lambda: sm.GLM(1 * np.c_[COUNTS > 3, COUNTS <= 3], X, FAMILIES.Binomial()).fit(),
            "binary",
        ),
        (lambda: sm.OLS(1.0 * (COUNTS > 3), X).fit(), "binary"),
        (lambda: sm.GLM(1 / (1 + POSITIVE), X, FAMILIES.Binomial()).fit(), "trials"),
        (lambda: poisson(POSITIVE).fit(), "never takes"),
        (lambda: poisson(freq_weights=W / 7).fit(), "survey weights"),
        (lambda: sm.OLS(ETA, X).fit(), "exactly"),
        (lambda: sm.OLS(REAL[:4], X[:4]).fit(), "nothing to test"),
        (lambda: sm.OLS(np.r_[np.nan, REAL[1:]], X).fit(), "missing='drop'"),
        (without_data, "remove_data"),
        (with_other_data, "do not maximize"),
    ],
)
def test_a_fit_that_cannot_be_tested_is_refused_with_the_reason(make, reason):
    result = make()
    with pytest.raises(ValueError, match=reason):
        gengof.residual_test(result)


@pytest.mark.parametrize(
    ("arguments", "options", "reason"),
    [
        ((poisson(),), {}, "not fitted"),
        ((COUNTS,), {}, "observations with forecasts"),
        ((poisson().fit(), stats.poisson(MEANS)), {}, "alone"),
        ((COUNTS, MEANS), {}, "SciPy distribution"),
        ((COUNTS, stats.poisson), {}, "SciPy distribution"),
        ((COUNTS, stats.poisson(MEANS[1:])), {}, "each of the 60"),
        ((COUNTS, stats.poisson(MEANS[:, None])), {}, "each of the 60"),
        ((COUNTS, stats.poisson(MEANS - 2)), {}, "invalid"),
        ((POSITIVE, stats.poisson(MEANS)), {}, "never takes"),
        ((1 * (COUNTS > 3), stats.bernoulli(1 / W)), {}, "binary"),
        ((np.r_[np.nan, REAL[1:]], stats.norm(ETA)), {}, "nan_policy"),
        ((COUNTS, stats.poisson(MEANS)), {"scores": SCORES.T}, "a row for each"),
        ((COUNTS, stats.poisson(MEANS)), {"scores": SCORES + 1}, "add up to zero"),
        ((COUNTS, stats.poisson(MEANS)), {"scores": SCORES * np.nan}, "finite"),
        ((COUNTS, stats.poisson(MEANS)), {"scores": SCORES * 0}, "at least one"),
        ((COUNTS, stats.poisson(MEANS)), {"scores": SCORES, "method": "simulation"}, "resamples"),
    ],
)
def test_bad_arguments_get_a_clear_error(arguments, options, reason):
    with pytest.raises((TypeError, ValueError), match=reason):
        gengof.residual_test(*arguments, **options)


@pytest.mark.parametrize("law", [stats.norm, lambda mean: stats.Normal(mu=mean)])
def test_missing_observations_leave_with_their_laws(law):
    y, means = np.r_[np.nan, REAL], np.r_[np.nan, ETA]
    found = gengof.residual_test(y, law(means), nan_policy="omit")
    assert (*found, found.n) == (*gengof.residual_test(REAL, law(ETA)), N)


def test_a_value_outside_a_continuous_forecast_rules_it_out():
    found = gengof.residual_test(REAL, stats.uniform(ETA - 1, 2))
    assert found.pvalue == 0 and "outside the support" in found.notes[0]
