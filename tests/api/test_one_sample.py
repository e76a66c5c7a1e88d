"""One sample against a given law: methods, far tails, and the smallest and largest samples."""

import copy
import dataclasses
import json
import pickle

import numpy as np
import pytest
from definitions import FAMILIES, assert_level
from scipy import stats

import gengof

NORMAL = stats.norm(0, 1)
X = np.random.default_rng(7).normal(0.3, 1, 40)


@pytest.mark.parametrize(
    "null",
    [
        stats.norm(0.1, 2),
        stats.norm(loc=0.1, scale=2).cdf,
        stats.Normal(mu=0.1, sigma=2),
        lambda x: stats.norm.cdf(x, 0.1, 2),
        lambda x: float(stats.norm.cdf(float(x), 0.1, 2)),
    ],
)
def test_every_spelling_of_a_null_agrees_with_scipy(null):
    peer = stats.cramervonmises(X, "norm", args=(0.1, 2))
    statistic, pvalue = gengof.one_sample(X, null, family="cvm")
    assert statistic == pytest.approx(peer.statistic, rel=1e-10)
    assert pvalue == pytest.approx(peer.pvalue, rel=1e-4)


def test_the_limit_method_gives_kolmogorovs_tail_for_watson():
    result = gengof.one_sample(X, NORMAL, family="watson", method="limit")
    assert result.method == "limit"
    assert result.pvalue == pytest.approx(stats.kstwobign.sf(np.pi * result.statistic**0.5))


def test_a_simulated_pvalue_counts_the_sample_and_has_its_error():
    result = gengof.one_sample(
        X, NORMAL, family="cvm", method="simulation", n_resamples=4999, rng=1
    )
    assert result.pvalue * 5000 == pytest.approx(round(result.pvalue * 5000))
    error = np.sqrt(result.pvalue * (1 - result.pvalue) / 4999)
    assert result.standard_error == pytest.approx(error)
    assert abs(result.pvalue - stats.cramervonmises(X, "norm").pvalue) < 4 * error
    extreme = gengof.one_sample(X + 5, NORMAL, method="simulation", n_resamples=99)
    assert extreme.pvalue == 1 / 100
    assert "p <= 0.01 " in str(extreme) and "p <= 0.01 " not in str(result)


def test_auto_repeats_itself_and_a_seed_ignores_the_number_of_threads():
    assert gengof.one_sample(X[:5], NORMAL) == gengof.one_sample(X[:5], NORMAL)
    first, second, other = (
        gengof.one_sample(X, NORMAL, method="simulation", rng=seed, workers=workers).pvalue
        for seed, workers in [(1, 1), (1, -1), (2, 1)]
    )
    assert first == second != other


@pytest.mark.parametrize("n", [2, 5, 10, 100])
@pytest.mark.parametrize(("family", "order"), [("ad", 3), ("watson-truncated", 2), ("cvm", 1)])
def test_auto_holds_the_level(family, order, n):
    x = np.random.default_rng(n).normal(size=(n, 30_000))
    assert_level(gengof.one_sample(x, NORMAL, family=family, order=order).pvalue, allowed=0.0025)


def test_one_observation_has_its_two_sided_tail():
    result = gengof.one_sample([1.96], NORMAL)
    assert abs(result.pvalue - 2 * NORMAL.sf(1.96)) < 3 * result.standard_error
    # Every single point on a circle looks the same.
    assert gengof.one_sample([10.0], period=24).pvalue == 1


@pytest.mark.parametrize("far", [9, 40, 1e4])
@pytest.mark.parametrize("null", [NORMAL, stats.Normal(), NORMAL.cdf, stats.logistic(0, 0.5)])
def test_a_far_point_counts_as_its_mirror_image_does(null, far):
    x = np.sort(np.append(X, far))
    law = null if hasattr(null, "dist") else NORMAL
    shares = (2 * np.arange(x.size) + 1) / x.size
    expected = -x.size - shares @ (law.logcdf(x) + law.logsf(x[::-1]))
    for data in (x, -x):
        assert gengof.one_sample(data, null).statistic == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("order", [1, 2, 8])
@pytest.mark.parametrize("null", [NORMAL, lambda x: NORMAL.cdf(x)])
def test_far_points_are_symmetric_at_every_order_and_for_a_bare_cdf(null, order):
    x = np.append(X, 40)
    upper, lower = (gengof.one_sample(sign * x, null, order=order).statistic for sign in (1, -1))
    assert np.isfinite(upper) and upper == pytest.approx(lower, rel=1e-9)


@pytest.mark.parametrize("family", ["ad", "cvm"])
def test_a_point_outside_the_support_is_named(family):
    result = gengof.one_sample([0.4, 1.3, -2.5], stats.expon(), family=family)
    assert result.pvalue == result.standard_error == 0 and "-2.5" in str(result)
    assert "What differs: a value that the null cannot give" in str(result)
    with pytest.raises(ValueError, match="holds 1.5, outside"):
        gengof.one_sample([0.2, 1.5], family=family)


def test_a_point_on_the_end_of_the_support_is_named():
    result = gengof.one_sample(np.append(np.abs(X), 0), stats.expon())
    assert result.statistic == np.inf and "The value 0 lies on an end" in str(result)


@pytest.mark.parametrize("n", [30, 10**6])
@pytest.mark.parametrize(("family", "order"), [("ad", 1), ("cvm", 1), ("watson-truncated", 3)])
def test_p_falls_from_one_as_the_misfit_grows(family, order, n):
    even = (np.arange(n) + 0.5) / n
    powers = 1 + np.array([0, 0.5, 1, 2, 4, 8, 16, 28]) / np.sqrt(n)
    pvalues = [gengof.one_sample(even**a, family=family, order=order).pvalue for a in powers]
    assert 0.999 < pvalues[0] <= 1 and 0 < pvalues[-1] < 1e-4
    assert np.all(np.diff(pvalues[2:]) < 0) and np.all(np.diff(pvalues) <= 0)


@pytest.mark.parametrize("family", FAMILIES)
def test_constant_data_are_rejected_with_a_warning(family):
    with pytest.warns(gengof.DataWarning, match="resolution="):
        assert 0 < gengof.one_sample([0.3] * 20, family=family).pvalue < 1e-4


def test_the_result_is_frozen_and_can_be_stored():
    result = gengof.one_sample(X, NORMAL, order=(1, 2))
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.pvalue = 1
    stored = json.loads(json.dumps(result.to_dict()))
    assert (stored["n"], stored["family"], stored["order"]) == (40, "ad", [1, 2])
    assert stored["components"][0]["feature"] == "location"
    assert pickle.loads(pickle.dumps(result)) == copy.deepcopy(result) == result


@pytest.mark.parametrize(
    "options",
    [{"null": lambda x: NORMAL.cdf(x)}, {"fit": "norm"}, {"period": 1}, {"null": stats.Normal()}],
)
def test_any_result_survives_pickling(options):
    """As it must, to come back from another process."""
    result = gengof.one_sample(X, **options)
    assert str(pickle.loads(pickle.dumps(result))) == str(result)


def test_a_result_does_not_change_with_the_callers_array():
    x = np.sort(X)
    result = gengof.one_sample(x, NORMAL)
    x += 5
    assert result.components == gengof.one_sample(X, NORMAL).components
