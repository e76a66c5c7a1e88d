"""Against statsmodels, and against SciPy's own truncated distributions."""

import warnings
from functools import partial

import mpmath as mp
import numpy as np
import pytest
from answers import assert_same_answer
from scipy import optimize, stats
from statsmodels.discrete import count_model, truncated_model

import gengof
from gengof.models.continuous.densities import gamma_tail
from gengof.models.continuous.family import ContinuousFamily
from gengof.models.truncation import Truncation

QUICK = {"n_resamples": 19}


def by_statsmodels(kind, y, **options):
    with warnings.catch_warnings(action="ignore"):
        return kind(y, np.ones(y.size), **options).fit(disp=0, maxiter=500, gtol=1e-9)


@pytest.mark.parametrize("mean", [1.5, 6, 400])
@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("zipoisson", count_model.ZeroInflatedPoisson),
        ("zinbinom", count_model.ZeroInflatedNegativeBinomialP),
    ],
)
def test_zero_inflated_fits_are_those_of_statsmodels(name, kind, mean):
    rng = np.random.default_rng(1)
    rates = mean * (rng.gamma(4, 0.25, 1500) if name == "zinbinom" else np.ones(1500))
    y = rng.poisson(rates) * (rng.random(1500) > 0.3)
    expected = by_statsmodels(kind, y)
    (fit,) = gengof.compare_fits(y, [name], **QUICK)
    assert fit.log_likelihood == pytest.approx(expected.llf, abs=1e-3)
    assert fit.parameters["w"] == pytest.approx(stats.logistic.cdf(expected.params[0]), abs=2e-3)
    assert fit.law.mean() == pytest.approx(y.mean(), rel=1e-3)
    assert fit.law.logpmf(y).sum() == pytest.approx(fit.log_likelihood)
    assert np.mean(fit.law.rvs(20_000, random_state=1) == 0) == pytest.approx(
        np.mean(y == 0), abs=0.02
    )


def test_without_further_zeros_the_fit_is_the_plain_one():
    y = np.random.default_rng(2).binomial(12, 0.25, 800)
    plain = gengof.one_sample(y, fit="poisson")
    for name in ("zipoisson", "zinbinom"):
        result = gengof.one_sample(y, fit=name, method="limit")
        assert result.parameters["w"] == 0
        assert np.log(result.pvalue) == pytest.approx(np.log(plain.pvalue), rel=1e-3)


def test_they_are_compared_only_where_there_are_zeros():
    rng = np.random.default_rng(3)
    y = rng.poisson(5, 300) * (rng.random(300) > 0.3)
    assert gengof.compare_fits(y, **QUICK)[0].name == "zipoisson"
    assert not any(fit.name.startswith("zi") for fit in gengof.compare_fits(y[y > 0], **QUICK))
    assert "zipoisson" in str(gengof.one_sample(y, fit="poisson", **QUICK))


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("poisson", truncated_model.TruncatedLFPoisson),
        ("nbinom", truncated_model.TruncatedLFNegativeBinomialP),
    ],
)
@pytest.mark.parametrize("low", [0, 2])
def test_truncated_counts_are_fitted_as_by_statsmodels(name, kind, low):
    y = np.random.default_rng(4).negative_binomial(3, 0.4, 900)
    y = y[y > low]
    (fit,) = gengof.compare_fits(y, [name], truncation=(low, None), **QUICK)
    assert fit.log_likelihood == pytest.approx(
        by_statsmodels(kind, y, truncation=low).llf, abs=1e-3
    )


@pytest.mark.parametrize(("low", "high"), [(-0.5, np.inf), (-np.inf, 0.7), (-1, 2), (9, np.inf)])
def test_a_truncated_null_is_scipys(low, high):
    truth = stats.truncnorm(low, high)
    x = truth.ppf(np.random.default_rng(5).random(80) ** 1.4)
    found = gengof.one_sample(x, stats.norm(), truncation=(low, high), order=2)
    assert_same_answer(found, gengof.one_sample(x, truth, order=2), tolerance=1e-5)


def test_the_exponential_forgets_its_deductible():
    x = 500 + np.random.default_rng(6).weibull(1.1, 700) * 300
    options = {"fit": "expon", "method": "limit"}
    found = gengof.one_sample(x, known={"loc": 0}, truncation=(500, None), **options)
    assert_same_answer(found, gengof.one_sample(x, known={"loc": 500}, **options), tolerance=1e-3)


@pytest.mark.parametrize(("step", "limit"), [(None, np.inf), (None, 4000), (100, np.inf)])
def test_losses_above_a_deductible_maximize_their_likelihood(step, limit):
    x = stats.lognorm(1, 0, 1000).rvs(600, random_state=7)
    x = x[x > 500]
    x = x.round(-2) if step else np.minimum(x, limit)

    def misfit(point):
        whole = stats.lognorm(point[0], 0, 1000 * point[1])
        logs = np.where(x < limit, whole.logpdf(x), whole.logsf(limit))
        if step:
            logs = np.log(whole.cdf(x + 50) - whole.cdf(np.maximum(x - 50, 500)))
        return x.size * whole.logsf(500) - logs.sum()

    best = optimize.minimize(misfit, [1, 1], method="Nelder-Mead", options={"fatol": 1e-8})
    data = stats.CensoredData.right_censored(x, x == limit)
    (fit,) = gengof.compare_fits(
        data, ["lognorm"], truncation=(500, None), resolution=step, **QUICK
    )
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=1e-3)


def test_values_that_were_truncated_after_rounding_lack_a_cell():
    x = np.random.default_rng(9).normal(20, 3, 3000).round()
    options = {"x": x[x > 18], "fit": "norm", "resolution": 1}
    expected = gengof.one_sample(truncation=(18.5, None), **options)
    assert gengof.one_sample(truncation=(18, None), **options) == expected


def test_a_likelihood_without_a_maximum_is_said_to_be_so():
    x = stats.pareto(2).rvs(60, random_state=8)
    result = gengof.one_sample(x, fit="norm", truncation=(1, None), **QUICK)
    assert "estimates mean little" in " ".join(result.notes) and result.method == "simulation"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fit": "norm", "truncation": (2, 9)}, "x holds 1, but"),
        ({"fit": "norm", "truncation": (1, None)}, "give resolution="),
        ({"fit": "poisson", "truncation": (0, 5)}, "x holds 6, but"),
        ({"fit": "norm", "truncation": (3, 3)}, "low below high"),
        ({"fit": "norm", "truncation": (np.nan, 3)}, "low below high"),
        ({"fit": "norm", "truncation": 0}, "two numbers"),
        ({"fit": "norm", "truncation": ("0", "9")}, "two numbers"),
        ({"fit": "zipoisson", "truncation": (0, None)}, "fit poisson instead"),
        ({"fit": "vonmises", "truncation": (0, 9)}, "circle"),
        ({"null": stats.uniform(-2), "truncation": (0, 9)}, "no probability"),
    ],
)
def test_bad_truncation_is_refused(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        gengof.one_sample([1, 2, 4, 6], **options)


ROUND = {"nearest": np.round, "down": np.floor, "up": np.ceil}


@pytest.mark.parametrize(
    ("rounding", "limits", "window"),
    [
        ("nearest", (10, None), "above 10.5"),
        ("down", (10, None), "above 11"),
        ("down", (None, 10), "up to 11"),
        ("up", (8, 12), "(8, 12]"),
    ],
)
def test_truncation_after_rounding_is_seen_at_either_end(rounding, limits, window, n=3000):
    x = ROUND[rounding](stats.norm(10, 3).ppf((np.arange(n) + 0.5) / n))
    x = x[(x > (limits[0] or -np.inf)) & (x <= (limits[1] or np.inf))]
    result = gengof.one_sample(
        x, stats.norm(10, 3), truncation=limits, resolution=1, rounding=rounding
    )
    assert window in str(result) and result.pvalue > 0.5


def test_a_limit_that_could_mean_either_is_warned_of():
    x = stats.norm(10, 3).ppf((np.arange(3000) + 0.5) / 3000)
    with pytest.warns(gengof.DataWarning, match="give 10.5 instead"):
        result = gengof.one_sample(
            x[x <= 10].round(), stats.norm(10, 3), truncation=(None, 10), resolution=1
        )
    assert result.pvalue > 0.5
    few = x[::45].round()
    with pytest.warns(gengof.DataWarning, match="give 10.5 instead"):
        gengof.one_sample(few[few > 10], stats.norm(10, 3), truncation=(10, None), resolution=1)


def test_a_comparison_refuses_counts_that_could_not_be_seen():
    with pytest.raises(ValueError, match="x holds 0"):
        gengof.compare_fits([0, 1, 1, 2, 3, 2, 1], truncation=(0, None))


def test_recorded_values_from_the_limit_on_get_a_warning():
    heights = np.random.default_rng(1).normal(170, 8, 4000)
    test = partial(gengof.one_sample, fit="norm", resolution=1)
    recorded = heights.round()
    with pytest.warns(gengof.DataWarning, match="give 164.5 instead"):
        test(recorded[recorded >= 165], truncation=(165, None))
    assert not test(recorded[recorded >= 165], truncation=(164.5, None)).notes
    assert not test(recorded[heights > 165], truncation=(165, None)).notes


def test_a_value_in_single_precision_may_lie_on_the_upper_limit():
    x = np.random.default_rng(1).normal(170, 8, 300)
    x = np.append(x[x < 180.1], 180.1)
    single, double = (
        gengof.one_sample(each, fit="norm", truncation=(None, 180.1))
        for each in (x.astype("f4"), x)
    )
    assert single.statistic == pytest.approx(double.statistic, rel=1e-3)


@pytest.mark.filterwarnings("ignore::gengof.DataWarning")
def test_a_gamma_of_tiny_shape_is_ranked_by_its_likelihood():
    levels = (np.arange(60) + 0.5) / 60
    losses, skewed = 2 * stats.pareto(1.2).ppf(levels), stats.gamma(0.03).ppf(levels)
    for x, low in (losses, 2), (skewed, 0):
        truncation = (low, None) if low else None
        (fit,) = gengof.compare_fits(x, ["gamma"], truncation=truncation, n_resamples=19).fits
        assert fit.result.parameters["a"] < 0.04
        expected = np.sum(fit.law.logpdf(x) - fit.law.logsf(low))
        assert fit.log_likelihood == pytest.approx(expected)


@pytest.mark.parametrize("a", [1e-9, 1e-5, 0.02, 0.5, 0.999])
def test_the_tail_of_a_gamma_of_small_shape_keeps_its_digits(a):
    z = np.append(0, np.geomspace(1e-12, 30, 150))
    expected = [float(mp.gammainc(a, each, regularized=True)) for each in z]
    assert gamma_tail(z, np.array(a), upper=True) == pytest.approx(expected, rel=1e-13, abs=0)


@pytest.mark.parametrize(
    ("name", "shapes", "window"),
    [
        ("gamma", {"a": 1e-5}, (0.1, np.inf)),
        ("gamma", {"a": 0.1}, (-np.inf, 1)),
        ("t", {"df": 1}, (-3, np.inf)),
        ("beta", {"a": 0.5, "b": 0.5}, (0.2, np.inf)),
        ("norm", {}, (8, 9)),
    ],
)
def test_many_truncated_values_are_drawn_at_their_quantiles(name, shapes, window):
    family = ContinuousFamily(getattr(stats, name), {"loc": 0}, None, Truncation(*window))
    parameters = {key: np.full((20, 1), value) for key, value in {**shapes, "scale": 1}.items()}
    x = family.draw(parameters, np.random.default_rng(0), (20, 1000))
    above = getattr(stats, name)(**shapes).sf
    levels = (above(window[0]) - above(x)) / (above(window[0]) - above(window[1]))
    assert levels == pytest.approx(np.random.default_rng(0).random(x.shape), abs=1e-5)
