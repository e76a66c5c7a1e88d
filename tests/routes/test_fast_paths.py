"""Each fast path against the general route, and that no model or scheme escapes these tests."""

import importlib
import pkgutil

import numpy as np
import pytest
import statsmodels.api as sm
from answers import assert_same_answer
from scipy import stats

import gengof
from gengof.families.combination import combined_test
from gengof.families.numerical import intervals
from gengof.hypotheses.bootstrap import Bootstrap
from gengof.hypotheses.pivotal import Pivotal
from gengof.hypotheses.uniforms import Uniforms
from gengof.models.base import Model
from gengof.models.continuous import fitting
from gengof.models.fitted import general_model
from gengof.models.regression.fitted import Regression
from gengof.models.regression.from_statsmodels import read_result
from gengof.recording.schemes import Scheme
from gengof.recording.tabulated import Tabulated
from workflow.assessment.audit.problems import problems

TEST = combined_test("watson-truncated", (1, 2), None)


def case_of(result):
    return result.components._explanation.sources[0].case


def case_for(problem, n):
    sample = problem.draw(n, np.random.default_rng(n))
    return case_of(problem.test(sample, order=1, method="limit"))


def general(case):
    return Bootstrap(case.model, case.estimates, case.observations, case.lattice)


def resampled(null, count):
    rng = np.random.default_rng(count)
    return null.sampler(TEST, rng).draw(rng, count)


def subclasses(kind):
    return {each for own in kind.__subclasses__() for each in (own, *subclasses(own))}


def test_every_model_and_scheme_is_among_the_problems():
    """Regressions and forecasts have a file of their own, since another function tests them."""
    for package in (gengof.models, gengof.recording):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            importlib.import_module(module.name)
    cases = [case_for(each, 300) for each in problems(0) if not each.refusal]
    models = {type(case.model) for case in cases}
    assert {each for each in subclasses(Model) if not each.varies} <= models
    assert {each.__name__ for each in subclasses(Model) - models} == {
        "RegressionModel",
        "Forecasts",
        "Ensemble",
    }
    assert {Scheme, *subclasses(Scheme)} == {type(general(c)._resampling_scheme) for c in cases}


UNCENSORED = [each for each in problems(0) if not each.refusal and not each.recording.censors]


@pytest.mark.parametrize("problem", UNCENSORED, ids=lambda problem: problem.name)
@pytest.mark.parametrize("n", [60, 2100])
def test_shared_and_tabulated_resamples_are_as_plain_ones(problem, n):
    case = case_for(problem, n)
    fast, plain = case.null(), general(case)
    vars(plain)["_resampling_scheme"] = plain._scheme
    if not isinstance(fast, Uniforms | Pivotal) and not isinstance(
        fast._resampling_scheme, Tabulated
    ):
        assert type(fast) is Bootstrap  # there is no fast path
        return
    for quick, slow in zip(resampled(fast, 1000), resampled(plain, 300), strict=True):
        assert stats.ks_2samp(quick, slow).pvalue > 1e-4
    if "atom" in problem.model.name and not problem.recording.rounds:
        return  # the general covariance meets atoms only as intervals, among censored values
    limits = (each.asymptotics(TEST, False).members for each in (fast, plain))
    for quick, slow in zip(*limits, strict=True):
        assert quick.isf([0.5, 0.01]) == pytest.approx(slow.isf([0.5, 0.01]), rel=2e-3)


def test_the_compiled_normal_fit(monkeypatch):
    x = np.random.default_rng(0).gamma(9, size=(50, 4))
    quick = gengof.one_sample(x, fit="norm", order=(1, 2))
    monkeypatch.setattr("gengof.api.one_sample.model_of", general_model)
    slow = gengof.one_sample(x, fit="norm", order=(1, 2))
    assert case_of(quick)._points is not None and case_of(slow)._points is None
    assert quick.pvalue == pytest.approx(slow.pvalue, rel=1e-9)
    assert quick.parameters["scale"] == pytest.approx(slow.parameters["scale"], rel=1e-12)


@pytest.mark.parametrize("problem", UNCENSORED, ids=lambda problem: problem.name)
def test_a_resample_gets_the_datas_own_estimator(problem, monkeypatch):
    """Batched and rough, from a start; against one row at a time, and with no formula."""
    case = case_for(problem, 40)
    owners = np.zeros(5, dtype=int)
    rng = np.random.default_rng(1)
    resamples = general(case)._scheme.resampler(rng)(rng, owners)
    together = case.model.refit(resamples, case.estimates.rows(owners))
    if case.model.period is None:  # on a circle the formula says where the search starts
        monkeypatch.setattr(fitting, "by_formula", lambda *_: None)
    for row in range(5):
        alone = case.model.estimate(resamples.rows(slice(row, row + 1)), [])
        x = resamples.values[row : row + 1]
        cdfs = [case.model.distribution(each).cdf(x) for each in (together.rows([row]), alone)]
        np.testing.assert_allclose(*cdfs, atol=3e-3)


def test_least_squares_by_projection_and_by_scoring(monkeypatch):
    rng = np.random.default_rng(2)
    x, weights = sm.add_constant(rng.normal(size=(30, 2))), rng.uniform(1, 4, 30)
    regression = read_result(sm.WLS(rng.normal(size=30), x, weights).fit(), []).regression
    y = rng.normal(size=(4, 30))
    quick = regression.refit(y).parameters
    monkeypatch.setattr(Regression, "is_linear", False)
    for name, values in regression.refit(y).parameters.items():
        np.testing.assert_allclose(quick[name], values, atol=1e-9)


@pytest.mark.parametrize(("n", "resolution"), [(40, None), (3000, None), (300, 0.5)])
@pytest.mark.parametrize("order", [2, "auto"])
def test_the_normal_model_and_the_general_one(n, resolution, order, monkeypatch):
    x = np.random.default_rng(n).gamma(n / 5, size=n)
    x = resolution * np.round(x / resolution) if resolution else x
    options = {"fit": "norm", "order": order, "resolution": resolution, "n_resamples": 199}
    quick = gengof.one_sample(x, **options)
    monkeypatch.setattr("gengof.api.one_sample.model_of", general_model)
    # The general model has numerical scores, and a combined statistic is made of p-values.
    tolerance = 1e-5 if order == "auto" else 1e-6
    assert_same_answer(quick, gengof.one_sample(x, **options), tolerance)


def test_two_groups_merged_and_tallied():
    """A table of counts takes the general route."""
    x, y = np.random.default_rng(1).integers(40, size=(2, 70))
    tallied = gengof.two_sample(x, y[:50], counts=[np.ones(70), np.ones(50)], order=(1, 2))
    assert_same_answer(gengof.two_sample(x, y[:50], order=(1, 2)), tallied)


@pytest.mark.parametrize("order", [1, 2])
def test_many_censored_values_in_blocks_and_one_by_one(order, monkeypatch):
    rng = np.random.default_rng(2)
    lives, stops = rng.weibull(1.5, 140_000), rng.uniform(0, 2, 140_000)
    data = stats.CensoredData.right_censored(np.minimum(lives, stops), lives > stops)
    quick = gengof.one_sample(data, fit="weibull_min", known={"loc": 0}, order=order)
    monkeypatch.setattr(intervals, "_MOST_EDGES", np.inf)
    monkeypatch.setattr("gengof.models.continuous.criterion._MOST_CENSORED_TERMS", np.inf)
    slow = gengof.one_sample(data, fit="weibull_min", known={"loc": 0}, order=order)
    assert quick.parameters == pytest.approx(slow.parameters, rel=1e-5)
    assert quick.statistic == pytest.approx(slow.statistic, rel=1e-3)
