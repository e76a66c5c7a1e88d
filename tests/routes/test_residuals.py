"""Forecasts and regressions give the answer of `one_sample` wherever they pose its problem."""

import numpy as np
import pytest
import statsmodels.api as sm
from answers import assert_same_answer, claims
from scipy import stats

import gengof
from workflow.assessment.audit.problems import MODELS, ORDERS, clipped_normal

N = 200
each_order = pytest.mark.parametrize("order", ORDERS, ids=str)
SPECIFIED = [each for each in MODELS if list(each.options) == ["null"]]
each_specified = pytest.mark.parametrize("model", SPECIFIED, ids=[each.name for each in SPECIFIED])


def bent(truth, n=N, misfit=0.4):
    u = np.random.default_rng(n).random(n)
    return truth.ppf(u + misfit * np.sin(2 * np.pi * u) / (2 * np.pi))


def for_each_row(truth, n=N, jitter=0.0):
    """The same distribution n times; with a `jitter`, they differ too little to matter."""
    first, *others = truth.args
    return truth.dist(first * (1 + jitter * np.linspace(-1, 1, n)), *others, **truth.kwds)


@each_order
@each_specified
@pytest.mark.parametrize("step", [None, 0.5])
def test_equal_forecasts_and_a_fully_specified_null(model, order, step):
    step = None if model.is_discrete else step
    y = step * np.round(bent(model.truth) / step) if step else bent(model.truth)
    options = {"order": order, "resolution": step, "n_resamples": 999}
    found = gengof.residual_test(y, for_each_row(model.truth), **options)
    assert_same_answer(found, gengof.one_sample(y, model.truth, **options))


@each_specified
@pytest.mark.parametrize("order", [1, 2, (1, 2, 3)], ids=str)
@pytest.mark.parametrize(("method", "n"), [("simulation", N), ("limit", 1000)])
def test_forecasts_that_are_all_but_equal(model, order, method, n):
    """Intervals that may overlap are filled evenly, where `one_sample` spaces a cell's points out
    in it. That moves a statistic by O(1/n).
    """
    y = bent(model.truth, n, 3 / np.sqrt(n))
    options = {"order": order, "method": method, "n_resamples": 999, "rng": 1}
    found = gengof.residual_test(y, for_each_row(model.truth, n, 1e-9), **options)
    expected = gengof.one_sample(y, model.truth, **options)
    if not expected.shares:
        assert found.statistic == pytest.approx(expected.statistic, rel=0.05)
    error = np.sqrt(2 * expected.pvalue * (1 - expected.pvalue) / 999) * (method == "simulation")
    assert found.pvalue == pytest.approx(expected.pvalue, abs=4 * error + 0.1 * expected.pvalue)
    assert found.distance.value == pytest.approx(expected.distance.value, abs=0.01)


def _glm(family):
    return lambda y, x: sm.GLM(y, x, family).fit(tol=1e-10)


_LOG = sm.families.links.Log()
INTERCEPTS = {
    "normal": (lambda y, x: sm.OLS(y, x).fit(), stats.norm(20, 3), {}),
    "gamma": (_glm(sm.families.Gamma(_LOG)), stats.gamma(6, scale=2), {"loc": 0}),
    "inverse Gaussian": (
        _glm(sm.families.InverseGaussian(_LOG)),
        stats.invgauss(0.2, scale=50),
        {"loc": 0},
    ),
    "Poisson": (_glm(sm.families.Poisson()), stats.poisson(6), {}),
    "negative binomial": (
        lambda y, x: sm.NegativeBinomial(y, x).fit(disp=0, method="newton"),
        stats.nbinom(3, 0.3),
        {},
    ),
}


@each_order
@pytest.mark.parametrize(
    ("name", "step"),
    [(name, None) for name in INTERCEPTS] + [(name, 2.0) for name in list(INTERCEPTS)[:3]],
)
@pytest.mark.parametrize(("method", "n"), [("simulation", N), ("limit", 1000)])
def test_a_regression_on_an_intercept_and_a_fit(name, step, order, method, n):
    """For intervals the statistics differ by O(1/n), as above. Findings speak of normal scores,
    which have the data's own features only for a normal distribution.
    """
    fit, truth, known = INTERCEPTS[name]
    y = bent(truth, n, 6 / np.sqrt(n))
    y = step * np.round(y / step) if step else y
    options = {"order": order, "resolution": step, "method": method, "n_resamples": 199, "rng": 1}
    found = gengof.residual_test(fit(y, np.ones(n)), **options)
    expected = gengof.one_sample(y, fit=truth.dist.name, known=known, **options)

    has_intervals = bool(step) or hasattr(truth, "pmf")
    assert set(found.shares) == set(expected.shares)
    if not expected.shares:
        tolerance = 0.15 if has_intervals else 1e-4
        assert found.statistic == pytest.approx(expected.statistic, rel=tolerance)
    error = np.sqrt(2 * expected.pvalue * (1 - expected.pvalue) / 199) * (method == "simulation")
    slack = (0.2 if has_intervals or expected.shares else 0.01) * expected.pvalue
    assert found.pvalue == pytest.approx(expected.pvalue, abs=4 * error + slack)
    assert found.distance.value == pytest.approx(expected.distance.value, abs=0.005)
    if name == "normal" and not step and max(found.pvalue, expected.pvalue) <= 0.05:
        assert claims(found.findings) == claims(expected.findings)


@pytest.mark.parametrize("name", INTERCEPTS)
def test_another_order_of_the_rows_of_a_regression(name):
    fit, truth, _ = INTERCEPTS[name]
    rng = np.random.default_rng(1)
    y, x, order = bent(truth, misfit=0.8), sm.add_constant(rng.normal(size=N)), rng.permutation(N)
    found, expected = (
        gengof.residual_test(fit(y[rows], x[rows]), n_resamples=199)
        for rows in (order, slice(None))
    )
    assert_same_answer(found, expected, tolerance=1e-4)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("n", [40, 400])
def test_forecasts_with_atoms_hold_the_level(n):
    rng, pvalues = np.random.default_rng(n), []
    for _ in range(40):
        means = rng.normal(size=n)
        y = np.maximum(rng.normal(means), 0)
        pvalues.append(gengof.residual_test(y, clipped_normal(means), n_resamples=39).pvalue)
    assert stats.kstest(pvalues, "uniform").pvalue > 1e-3


@pytest.mark.parametrize("jitter", [0, 1e-3])
def test_one_wild_count_weighs_the_same_by_both_routes(jitter):
    y = np.append(np.random.default_rng(0).poisson(3, 299), 1000)
    found = gengof.residual_test(y, for_each_row(stats.poisson(3), 300, jitter))
    expected = gengof.one_sample(y, stats.poisson(3))
    assert found.statistic == pytest.approx(expected.statistic, rel=0.01)
    assert max(found.pvalue, expected.pvalue) <= 1e-3


@pytest.mark.parametrize("jitter", [0, 1e-3])
def test_impossible_counts_follow_one_rule(jitter):
    y, truth = np.random.default_rng(0).poisson(3.0, 50) * 1.0, stats.poisson(3)
    for test in (
        lambda y: gengof.one_sample(y, truth),
        lambda y: gengof.residual_test(y, for_each_row(truth, 51, jitter)),
    ):
        outside = test(np.append(y, -1))
        assert outside.pvalue == 0 and outside.findings[0].feature == "support"
        with pytest.raises(ValueError, match="2.5.*never takes"):
            test(np.append(y, 2.5))


def test_the_method_that_auto_reports_can_be_asked_for():
    means = np.linspace(0, 5, 50)
    y = np.random.default_rng(0).normal(means)
    chosen = gengof.residual_test(y, stats.norm(means))
    asked = gengof.residual_test(y, stats.norm(means), method=chosen.method)
    assert (asked.method, asked.pvalue) == ("corrected", chosen.pvalue)
