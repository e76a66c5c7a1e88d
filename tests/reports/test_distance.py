"""The distance, against SciPy's statistics and the definition."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import gengof

X = np.random.default_rng(41).normal(0.4, 1, 200)


def ecdf(x, at):
    return np.mean(np.less_equal.outer(x, at), axis=0)


def test_one_sample_has_kolmogorovs_statistic_and_massarts_bounds():
    distance, expected = gengof.one_sample(X, stats.norm()).distance, stats.kstest(X, "norm")
    assert (distance.value, distance.at) == pytest.approx(
        (expected.statistic, expected.statistic_location)
    )
    reach = 1.3581 / np.sqrt(200)
    assert (distance.low, distance.high) == pytest.approx(
        distance.value + reach * np.r_[-1, 1], 1e-3
    )


def test_after_a_fit_the_null_is_the_law_as_reported():
    result = gengof.one_sample(np.exp(X), fit="norm")
    expected = stats.kstest(np.exp(X), stats.norm(**result.parameters).cdf).statistic
    assert result.distance.value == pytest.approx(expected)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.integers(0, 12), min_size=2, max_size=30))
def test_discrete_and_rounded_data_meet_the_null_between_the_values(x):
    edges = np.arange(-30, 40) + 0.5
    for null, options in (stats.poisson(4), {}), (stats.norm(4, 2), {"resolution": 1}):
        distance = gengof.one_sample(x, null, method="limit", **options).distance
        assert distance.value == pytest.approx(np.abs(ecdf(x, edges) - null.cdf(edges)).max())
        assert distance.value == pytest.approx(abs(ecdf(x, distance.at) - null.cdf(distance.at)))


def test_of_many_groups_the_two_that_differ_most_count():
    groups = {"a": X[:50].round(1), "b": X[50:120].round(1) - 1, "c": X[120:].round(1) + 1}
    gaps = {
        pair: stats.ks_2samp(*map(groups.get, pair)).statistic for pair in combinations(groups, 2)
    }
    distance = gengof.k_sample(groups, method="limit").distance
    assert distance.groups == ("b", "c") and distance.value == pytest.approx(max(gaps.values()))
    assert ecdf(groups["b"], distance.at) - ecdf(groups["c"], distance.at) == pytest.approx(
        distance.value
    )


def test_on_a_circle_it_is_the_excess_of_the_best_arc():
    x = np.sort(X[:40] % 3)
    lengths = np.subtract.outer(x, x) % 3
    inside = (np.subtract.outer(np.arange(40), np.arange(40)) % 40 + 1) / 40
    distance = gengof.one_sample(x, period=3).distance
    end, start = np.unravel_index((inside - lengths / 3).argmax(), (40, 40))
    assert distance.value == pytest.approx((inside - lengths / 3).max())
    assert distance.arc == pytest.approx((x[start], x[end]))


def test_with_censoring_it_is_kaplan_and_meiers():
    x, limits = np.random.default_rng(42).exponential([[1.5], [3]], (2, 150))
    data = stats.CensoredData.right_censored(np.minimum(x, limits), x > limits)
    cdf = stats.ecdf(data).cdf
    at = np.r_[cdf.quantiles, cdf.quantiles - 1e-9]
    expected = np.abs(cdf.evaluate(at) - stats.expon.cdf(at)).max()
    distance = gengof.one_sample(data, stats.expon(), method="limit").distance
    assert distance.low < distance.value == pytest.approx(expected, 1e-6)


def test_the_place_is_in_the_datas_own_terms():
    start, days = 1_700_000_000_000_000_000, np.datetime64("2020-01-01") + np.arange(60)
    assert gengof.two_sample(*(start + np.arange(120)).reshape(2, 60)).distance.at == start + 59
    result = gengof.two_sample(days[:30], days[30:])
    assert result.distance.at == days[29] and result.to_dict()["distance"]["at"] == "2020-01-30"
    assert str(result.distance).endswith(
        ": 1 (95% confidence interval 0.64 to 1), near 2020-01-30."
    )
    waits = np.arange(200) * np.timedelta64(60_000_000_001, "ns")
    assert gengof.two_sample(waits[:100], waits[100:]).distance.where == "near 99 minutes"


def test_a_significant_misfit_is_seen_to_be_small():
    result = gengof.one_sample([0, 1], stats.bernoulli(0.5), counts=[5e11 + 2e7, 5e11 - 2e7])
    assert "0.0000200 (95% confidence interval 0.0000186 to 0.0000214)" in str(result.distance)


@pytest.mark.filterwarnings("ignore::gengof.DataWarning")
@pytest.mark.parametrize("is_table", [False, True])
def test_values_on_an_end_of_the_support_stay_there(is_table):
    rng = np.random.default_rng(1)
    x = rng.permutation(np.append(np.zeros(500), 1 + rng.exponential(size=500)))
    values, counts = np.unique(x, return_counts=True) if is_table else (x, None)
    result = gengof.one_sample(values, counts=counts, fit="expon", known={"loc": 0})
    expected = stats.kstest(x, stats.expon(0, x.mean()).cdf).statistic
    assert (result.distance.value, result.distance.at) == (pytest.approx(expected), 0)
