"""Stationary series. The audit's topic `series` measures levels; these are the exact claims."""

import warnings

import matplotlib.pyplot as plt
import mpmath
import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats

import gengof
from gengof.laws.ratio import ChiSquareRatio
from workflow.assessment.audit.problems import problems
from workflow.assessment.audit.processes import autoregression, garch, metropolis

NORMAL = stats.norm()
pytestmark = pytest.mark.filterwarnings("error::gengof.DataWarning")


def normal_series(correlation, n, count=1, seed=1):
    series = special.ndtri(autoregression(correlation, np.random.default_rng(seed), (count, n)))
    return series[0] if count == 1 else series


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.floats(0.5, 300), st.floats(2.5, 3000), st.floats(-25, -0.01))
def test_one_weight_gives_the_f_distribution(numerator, denominator, log_pvalue):
    t = stats.f.isf(np.exp(log_pvalue), numerator, denominator)
    ratio = ChiSquareRatio(np.array([3 / numerator]), np.array([numerator]), denominator)
    assert ratio.logsf(3 * t) == pytest.approx(stats.f.logsf(t, numerator, denominator), abs=1e-6)


@pytest.mark.parametrize("t", [0.1, 3, 50, 1e6])
def test_two_exponentials_over_a_chi_square(t):
    """P(2 χ²(2) + χ²(2) > x) = 2 exp(−x/4) − exp(−x/2), averaged over x = t χ²(7) / 7."""
    tail = 2 * mpmath.mpf(1 + t / 14) ** -3.5 - mpmath.mpf(1 + t / 7) ** -3.5
    ratio = ChiSquareRatio(np.array([2.0, 1.0]), np.array([2.0, 2.0]), 7)
    assert ratio.logsf(t) == pytest.approx(float(mpmath.log(tail)), abs=1e-8)


@pytest.mark.parametrize("correlation", [0.5, 0.9])
def test_the_effective_size_is_that_of_the_mean_rank(correlation):
    """The ranks of a normal pair with the correlation r have the correlation (6/π) arcsin(r/2)."""
    n = 100_000
    inflation = 1 + 12 / np.pi * np.arcsin(correlation ** np.arange(1, 300) / 2).sum()
    result = gengof.one_sample(normal_series(correlation, n, 8), NORMAL, dependent=True, axis=1)
    # A peak that the spectrum may have can only lower the estimate.
    assert 0.8 < result.effective_n.mean() / (n / inflation) < 1.1


@pytest.mark.parametrize(
    ("options", "degrees"), [({"null": NORMAL}, range(1, 9)), ({"fit": "norm"}, range(3, 9))]
)
def test_the_distribution_is_that_of_mehlers_formula(options, degrees):
    """Hermite's polynomials of a normal autoregression are uncorrelated autoregressions."""
    correlation, n = 0.7, 400_000
    z, weights = np.polynomial.hermite_e.hermegauss(120)
    weights /= weights.sum()
    family = gengof.get_family("ad")
    basis = np.sqrt(family.eigenvalues(1, 100))[:, None] * family.basis(1, 100, special.ndtr(z))
    hermite = np.array(
        [special.eval_hermitenorm(j, z) / special.factorial(j) ** 0.5 for j in range(9)]
    )
    loadings = (basis * weights) @ hermite.T
    excess = [2 * correlation**j / (1 - correlation**j) * (j in degrees) for j in range(1, 9)]
    fitted = loadings[:, 1 : degrees[0]]
    covariance = np.diag(family.eigenvalues(1, 100)) - fitted @ fitted.T
    covariance += (loadings[:, 1:] * excess) @ loadings[:, 1:].T
    draws = np.random.default_rng(0).chisquare(1, (40_000, 100)) @ np.linalg.eigvalsh(covariance)
    for x in normal_series(correlation, n, 3):
        result = gengof.one_sample(x, dependent=True, **options)
        # Each variance is estimated to within about 9%.
        least, most = (np.mean(draws + 0.01 > result.statistic * each) for each in (1.25, 0.8))
        assert least <= result.pvalue <= most


UNCENSORED = [each for each in problems(0) if not each.refusal and not each.recording.censors]


@pytest.mark.parametrize("problem", UNCENSORED, ids=lambda problem: problem.name)
def test_every_model_takes_a_series(problem):
    """Repeating each value four times multiplies the statistic by four, and adds no evidence."""
    sample = problem.draw(500, np.random.default_rng(4), 0.25)
    repeated = sample.rows(np.arange(500).repeat(4))
    with warnings.catch_warnings(action="ignore"):
        plain = problem.test(sample, method="limit")
        series = problem.test(repeated, dependent=True)
    assert series.effective_n == pytest.approx(500, rel=0.45)
    z, z_of_series = (stats.norm.isf(max(each.pvalue, 1e-3) / 2) for each in (plain, series))
    assert z_of_series == pytest.approx(z, abs=0.7)
    margin, plain_margin = (each.distance.high - each.distance.value for each in (series, plain))
    assert 0.85 < margin / plain_margin < 1.5
    assert "effective sample size" in str(series) and series.to_dict()["effective_n"]


def test_the_statistic_is_unchanged_and_so_is_a_plain_result():
    x = normal_series(0.0, 300)
    plain, series = (gengof.one_sample(x, fit="norm", dependent=each) for each in (False, True))
    assert (series.statistic, series.parameters) == (plain.statistic, plain.parameters)
    assert plain.effective_n is None and "effective_n" not in plain.to_dict()


@pytest.mark.parametrize("order", [1, 2, (1, 2)])
def test_time_may_run_backwards_and_the_sign_change(order):
    x, y = normal_series(0.6, 400, 2)
    for test in (
        lambda x, y: gengof.one_sample(x, fit="norm", order=order, dependent=True),
        lambda x, y: gengof.two_sample(x, y, order=order, dependent=True),
        lambda x, y: gengof.two_sample(y.round(), x.round(), order=order, dependent=True),
    ):
        # Several orders are combined by draws, and a mid-rank may lie on the edge of a tie.
        expected = pytest.approx(np.log(test(x, y).pvalue), abs=0.03)
        assert np.log(test(x[::-1], y[::-1]).pvalue) == expected
        assert np.log(test(-x, -y).pvalue) == expected


def test_the_origin_of_a_circle_does_not_matter():
    x, y = 40 * np.random.default_rng(2).normal(size=(2, 1500)).cumsum(axis=1)
    options = {"period": 360, "dependent": True}
    one, two = zip(
        *(
            (
                gengof.one_sample(x + turn, **options),
                gengof.two_sample(x + turn, y + turn, **options),
            )
            for turn in (0, 77)
        ),
        strict=True,
    )
    assert one[0].pvalue == pytest.approx(one[1].pvalue, rel=1e-6)
    # Each group's ranks turn by its own share of values before the cut, and those differ a little.
    assert two[0].pvalue == pytest.approx(two[1].pvalue, rel=0.01)


def test_a_column_gets_the_test_that_it_gets_alone():
    table = normal_series(0.5, 300, 3).T
    table[[5, 6, 40], 1] = np.nan
    together = gengof.one_sample(table, fit="norm", dependent=True, nan_policy="omit")
    assert any("neighbours count as next" in note for note in together.notes)
    for index, column in enumerate(table.T):
        alone = gengof.one_sample(column[~np.isnan(column)], fit="norm", dependent=True)
        assert together.pvalue[index] == pytest.approx(alone.pvalue)
        assert together.effective_n[index] == pytest.approx(alone.effective_n)


def test_residuals_about_a_constant_are_one_sample():
    x = normal_series(0.6, 600)
    counts = stats.poisson.ppf(special.ndtr(x), 3)
    constant = np.ones(x.size)
    hac = sm.OLS(x, constant).fit(cov_type="HAC", cov_kwds={"maxlags": 5})
    scores = np.column_stack([x - x.mean(), (x - x.mean()) ** 2 - x.var()])
    by_hand = {"laws": stats.norm(x.mean() * constant, x.std()), "scores": scores}
    for model, options, sample, name, tolerance in (
        (hac, {}, x, "norm", 0.01),
        (sm.GLM(counts, constant, sm.families.Poisson()).fit(), {}, counts, "poisson", 0.1),
        (x, by_hand, x, "norm", 0.15),
    ):
        with warnings.catch_warnings(action="ignore"):
            expected = gengof.one_sample(sample, fit=name, dependent=True)
            found = gengof.residual_test(model, dependent=True, **options)
        assert found.pvalue == pytest.approx(expected.pvalue, abs=tolerance)
        assert not any("cov_type" in note for note in found.notes)


def test_a_chain_may_repeat_its_values():
    chain = metropolis(2.4, np.random.default_rng(1), (1, 1000))[0]
    assert gengof.one_sample(chain, dependent=True).effective_n < 350


def test_a_true_null_seldom_leaves_the_bands():
    leaves = []
    for x in normal_series(0.8, 600, 10):
        figure = gengof.one_sample(x, NORMAL, dependent=True).plot()
        process = figure.axes[1]
        band = process.collections[0].get_paths()[0]
        leaves.append(not band.contains_points(process.lines[0].get_xydata()[1:-1]).all())
        plt.close(figure)
    assert sum(leaves) <= 2  # nine in ten leave the bands for independent values


X = normal_series(0.5, 200)


@pytest.mark.parametrize(
    ("x", "options", "cause"),
    [
        (X[:15], {}, "too short"),
        (np.sort(X), {}, "sorted"),
        (np.full(50, 0.3), {}, "never change"),
        (X, {"counts": np.ones(200)}, "frequency table"),
        (stats.CensoredData(X, right=[1.0]), {}, "CensoredData"),
        (X, {"method": "simulation"}, "method='auto'"),
        (np.column_stack([X, np.sort(X)]), {}, "index 1 are sorted"),
    ],
)
def test_what_is_no_series_is_refused(x, options, cause):
    with pytest.raises(ValueError, match=cause), warnings.catch_warnings(action="ignore"):
        gengof.one_sample(x, NORMAL, dependent=True, **options)


def test_dependent_is_true_or_false():
    with pytest.raises(TypeError, match="True or False"):
        gengof.one_sample(X, NORMAL, dependent="no")


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        (X.cumsum(), "random walk"),
        (X + np.linspace(0, 5, 200), "trend"),
        (normal_series(0, 1000) * np.linspace(1, 4, 1000), "trend"),
        (X[:40], "too short"),
    ],
)
def test_what_is_not_stationary_is_named(x, cause):
    with pytest.warns(gengof.DataWarning, match=cause):
        gengof.one_sample(x, fit="norm", dependent=True)


def test_a_rejection_of_a_series_offers_dependent():
    x, y = normal_series(0.6, 500, 2)
    returns = special.ndtri(garch(0.15, 0.8, np.random.default_rng(1), (1, 2000))[0])
    means = np.linspace(2, 5, 500)
    for test in (
        lambda: gengof.one_sample(x + 0.5, NORMAL),
        lambda: gengof.one_sample(1.3 * returns, NORMAL),
        lambda: gengof.two_sample(np.sort(x), y + 0.7),
        lambda: gengof.one_sample(np.column_stack([np.sort(y), x]) + 0.5, NORMAL),
        lambda: gengof.residual_test(sm.OLS(np.exp(x), means).fit()),
        lambda: gengof.residual_test(
            stats.poisson.ppf(special.ndtr(x + 1), means), stats.poisson(means)
        ),
    ):
        with pytest.warns(gengof.DataWarning, match="effective sample size.*dependent=True"):
            test()


def test_sorted_or_independent_rows_get_no_warning():
    rng = np.random.default_rng(3)
    x = rng.normal(1, 1, 900)
    for rows in (x, np.sort(x), np.sort(x)[::-1], np.sort(x.reshape(3, -1)).ravel()):
        assert gengof.one_sample(rows, NORMAL).pvalue < 0.001
    means = np.linspace(0.2, 20, 2000)  # overdispersion grows along the rows, but is no dependence
    counts = stats.nbinom(2, 2 / (2 + means)).rvs(random_state=rng)
    assert gengof.residual_test(counts, stats.poisson(means)).pvalue < 0.001


def test_a_slow_binary_chain_is_no_frequency_table():
    x, y = (np.tile(np.repeat([0, 1], runs), 5) for runs in ([30, 10], [22, 18]))
    with pytest.warns(gengof.DataWarning, match="dependent=True"):
        gengof.two_sample(x, y)
    tables = gengof.two_sample(np.sort(x), np.sort(y.reshape(2, -1)).ravel())
    assert tables.pvalue < 0.001 and "dependent=True" not in str(tables)
