"""One test from several orders."""

import numpy as np
import pytest
from definitions import assert_level
from scipy import stats

import gengof

ORDERS, NORMAL = (1, 2, 3), stats.norm(0, 1)


@pytest.mark.parametrize(
    ("n", "options"),
    [
        (8, {}),
        (30, {}),
        (100, {"family": "cvm"}),
        (100, {"period": 1}),
        (20, {"fit": "uniform"}),
    ],
)
def test_the_level_holds(n, options):
    u = np.random.default_rng(n).random((n, 20_000))
    pvalues = gengof.one_sample(u, order=ORDERS, **options).pvalue
    assert_level(pvalues, allowed=0.004)
    assert_level(pvalues, level=0.01, allowed=0.002)


def test_the_level_holds_for_a_fitted_law_and_for_groups():
    x = np.random.default_rng(30).normal(size=(150, 10_000))
    assert_level(gengof.one_sample(x, fit="norm", order=ORDERS).pvalue, allowed=0.003)
    for cut, stop in [(10, 25), (70, 150)]:
        pairs = ((each[:cut], each[cut:stop]) for each in x.T[:1500])
        assert_level([gengof.two_sample(*pair, order=ORDERS).pvalue for pair in pairs])


def test_statistic_and_shares_follow_from_the_single_pvalues():
    x = np.random.default_rng(31).normal(0.1, 1.4, 80)
    single = np.array([gengof.one_sample(x, NORMAL, order=m).pvalue for m in ORDERS])
    result = gengof.one_sample(x, NORMAL, order=[3, 1, 2])
    assert result.order == ORDERS and result.statistic == pytest.approx(
        -np.log(stats.hmean(single))
    )
    assert list(result.shares.values()) == pytest.approx(1 / single / np.sum(1 / single))
    assert single.min() < result.pvalue < 4.5 * single.min() and "Order 2 gives" in str(result)


def test_p_keeps_falling():
    x = NORMAL.ppf((np.arange(500) + 0.5) / 500)
    pvalues = [gengof.one_sample(x * s, NORMAL, order=ORDERS).pvalue for s in (1, 1.1, 1.3, 2)]
    assert np.all(np.diff(pvalues) < 0) and 0.99 < pvalues[0] <= 1 and 0 < pvalues[-1] < 1e-50


def test_little_is_lost_against_the_best_order_where_order_one_loses_much():
    first, second, combined = (
        gengof.power(stats.norm(0, 0.8), 100, null=NORMAL, order=order, rng=1).power
        for order in (1, 2, ORDERS)
    )
    assert second - combined < 0.18 and second - first > 0.5


def test_combine_orders_is_the_harmonic_mean_of_the_counted_pvalues():
    rng = np.random.default_rng(32)
    statistics, null = rng.integers(9, size=(2, 6)), rng.integers(9, size=(2, 50))
    pvalues = (1 + (null[:, None] >= statistics[..., None]).sum(axis=2)) / 51
    assert gengof.combine_orders(statistics, null) == pytest.approx(-np.log(stats.hmean(pvalues)))
    with pytest.raises(ValueError, match="NaN"):
        gengof.combine_orders(statistics, null * np.nan)
