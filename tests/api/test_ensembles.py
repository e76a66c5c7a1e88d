"""Forecasts as draws."""

import itertools

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import stats

import gengof


def forecasts(n, members, bias=0.0, spread=1.0):
    rng = np.random.default_rng(1)
    means = 3 * rng.normal(size=(n, 1))
    return rng.normal(means[:, 0]), rng.normal(means + bias, spread, (n, members))


@settings(max_examples=25, deadline=None, derandomize=True)
@given(arrays(int, (6, 5), elements=st.integers(0, 3)).filter(lambda x: np.ptp(x, axis=1).all()))
def test_the_statistic_is_that_of_the_rank_intervals(pooled):
    y, members = pooled[:, 0], pooled[:, 1:]
    low, high = np.sum(members < y[:, None], 1) / 5, (np.sum(members <= y[:, None], 1) + 1) / 5
    x = (np.arange(4000)[:, None] + 0.5) / 4000
    expected = 6 * np.mean((np.clip((x - low) / (high - low), 0, 1).mean(axis=1) - x[:, 0]) ** 2)
    result = gengof.residual_test(y, ensemble=members, family="cvm", n_resamples=19)
    assert result.statistic == pytest.approx(expected, abs=1e-4)


def test_the_pvalue_is_that_of_exchanging_each_observation_with_its_members():
    pooled = np.array([[2, 0, 1], [1, 1, 0], [3, 0, 0], [2, 2, 1]])

    def test(shifts, resamples):
        rows = np.array([np.roll(row, shift) for row, shift in zip(pooled, shifts, strict=True)])
        return gengof.residual_test(
            rows[:, 0], ensemble=rows[:, 1:], n_resamples=resamples, method="simulation", rng=1
        )

    result = test([0] * 4, 9999)
    statistics = [test(each, 1).statistic for each in itertools.product(range(3), repeat=4)]
    exact = np.mean(np.array(statistics) >= result.statistic - 1e-9)
    assert result.pvalue == pytest.approx(exact, abs=4 * result.standard_error)


def test_many_members_are_their_distribution():
    y, _ = forecasts(400, 1)
    members = y[:, None] - np.random.default_rng(2).normal(0.1, 1, (400, 1))
    means = members[:, 0].copy()
    members = members + stats.norm.ppf((np.arange(3000) + 0.5) / 3000)
    found = gengof.residual_test(y, ensemble=members)
    assert found.pvalue == pytest.approx(gengof.residual_test(y, stats.norm(means)).pvalue, rel=0.1)


@pytest.mark.parametrize(
    ("bias", "spread", "words"),
    [
        (1, 1, "biased (too high)"),
        (-9, 1, "biased (too low)"),
        (0, 0.6, "too narrow"),
        (0, 1.7, "too wide"),
    ],
)
def test_findings_are_in_a_forecasters_words(bias, spread, words):
    y, members = forecasts(500, 15, bias, spread)
    result = gengof.residual_test(y, ensemble=members, order="auto")
    (finding,) = result.findings
    assert words in finding.words
    figure = result.plot()
    ranks = np.sum(members < y[:, None], axis=1)
    assert figure.axes[0].patches[0].get_data().values == pytest.approx(
        np.bincount(ranks, minlength=16)
    )
    plt.close(figure)


def test_missing_values_and_rounding():
    y, members = forecasts(350, 8)
    expected = gengof.residual_test(y[1:].round(), ensemble=members[1:, :-1].round())
    y[0] = members[:, -1] = np.nan
    found = gengof.residual_test(y.round(), ensemble=members, resolution=1, nan_policy="omit")
    assert (found.n, found.statistic) == (349, pytest.approx(expected.statistic))


@pytest.mark.parametrize(
    ("members", "options", "message"),
    [
        (np.ones((5, 3)), {}, "transpose"),
        (np.ones(3), {}, "a column for each member"),
        (np.full((3, 2), np.nan), {}, "missing"),
        (np.full((3, 2), np.inf), {}, "infinite"),
        (np.ones((3, 4)), {}, "nothing is left"),
        (np.eye(3), {"laws": stats.norm()}, "y alone"),
    ],
)
def test_bad_ensembles_are_refused(members, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        gengof.residual_test([1.0, 1.0, 1.0], ensemble=members, **options)


@pytest.mark.parametrize(("rounding", "whole"), [("down", np.floor), ("up", np.ceil)])
def test_members_may_be_rounded_already_or_not(rounding, whole):
    draws = np.random.default_rng(0).normal(size=(400, 11))
    y, members = whole(draws[:, 0]), draws[:, 1:]
    expected = gengof.residual_test(y, ensemble=whole(members)).statistic
    for each in members, whole(members):
        found = gengof.residual_test(y, ensemble=each, resolution=1, rounding=rounding)
        assert found.statistic == pytest.approx(expected, rel=0.02)


def test_single_precision_keeps_its_ties_with_double():
    draws = np.random.default_rng(0).normal(size=(400, 11)).clip(0.1).round(1)
    double, single = (
        gengof.residual_test(draws[:, 0], ensemble=draws[:, 1:].astype(kind)) for kind in "df"
    )
    assert tuple(single) == tuple(double)


def test_rounding_of_one_side_alone_gets_a_warning():
    y, members = forecasts(1000, 30)
    with pytest.warns(gengof.DataWarning, match="observations seem to be rounded to 1 "):
        gengof.residual_test(y.round(), ensemble=members)
    with pytest.warns(gengof.DataWarning, match="members seem to be rounded to 1 "):
        gengof.residual_test(y, ensemble=members.round())
    assert not gengof.residual_test(y.round(), ensemble=members, resolution=1).notes
    assert not gengof.residual_test(y.round(), ensemble=members.round()).notes
    assert not gengof.residual_test(y.round(2), ensemble=members).notes


def test_an_index_in_another_order_gets_a_warning():
    y, members = forecasts(350, 8)
    assert not gengof.residual_test(pd.Series(y), ensemble=pd.DataFrame(members)).notes
    nested = pd.Series(y, pd.MultiIndex.from_product([range(35), range(10)]))
    assert not gengof.residual_test(nested, ensemble=pd.DataFrame(members)).notes
    with pytest.warns(gengof.DataWarning, match="paired by position"):
        gengof.residual_test(pd.Series(y)[::-1], ensemble=pd.DataFrame(members))
