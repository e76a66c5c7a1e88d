"""One test for each group, and results as tables."""

from unittest import mock

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from answers import assert_same_answer
from definitions import ROOT
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from statsmodels.stats.multitest import multipletests

import gengof
from gengof.reports.several import holm

RNG = np.random.default_rng(1)
GROUPS = {
    "bell": RNG.normal(size=120),
    7: RNG.exponential(size=150),
    "tiny": [1.0, 2.0],
    "empty": [],
    "stopped": stats.CensoredData(RNG.normal(size=60), right=[1.0, 1.3]),
}
PENGUINS = pd.read_csv(ROOT / "data" / "penguins.csv")


@settings(max_examples=50, derandomize=True)
@given(st.lists(st.floats(0, 1), min_size=1, max_size=12))
def test_holm_is_that_of_statsmodels(pvalues):
    with mock.patch("gc.collect"):  # statsmodels calls it each time, for a fifth of a second
        expected = multipletests(pvalues, method="holm")[1]
    assert holm([*pvalues, np.nan])[:-1] == pytest.approx(expected)


def test_each_group_gets_its_own_test_or_the_reason():
    result = gengof.one_sample(GROUPS, fit="norm")
    assert result.labels == tuple(GROUPS) and result.n.tolist() == [120, 150, 2, 0, 62]
    for index in (0, 1, 4):
        alone = gengof.one_sample(GROUPS[result.labels[index]], fit="norm")
        assert_same_answer(result, alone, index=index)
        assert result.parameters["scale"][index] == alone.parameters["scale"]
    assert np.isnan(result.pvalue[2:4]).all() and "nothing to test" in result.reasons[2]
    assert result.pvalue_holm[1] == 3 * result.pvalue[1]
    report = str(result)
    assert "not tested: it has no values" in report and "in 7: skew" in report
    assert result.to_dict()["labels"][:2] == ["bell", "7"]
    figure = result.plot()
    assert [axes.get_title().split(":")[0] for axes in figure.axes[::2]] == ["bell", "7", "stopped"]
    plt.close(figure)


def test_a_groupby_keeps_its_labels():
    grouped = PENGUINS.dropna().groupby(["species", "sex"])["bill_length_mm"]
    frame = gengof.one_sample(grouped, fit="norm", resolution=0.1, n_resamples=99).to_frame()
    assert frame.index.tolist() == list(grouped.groups)
    assert frame["n"].tolist() == grouped.size().tolist()
    assert frame["parameters.loc"].tolist() == pytest.approx(grouped.mean().tolist(), abs=0.01)


def test_counts_go_by_the_names_of_the_groups():
    values = {"a": [0, 1, 2, 3], "b": [1, 2, 5]}
    counts = {"b": [9, 8, 1], "a": [5, 9, 4, 2]}
    result = gengof.one_sample(values, fit="poisson", counts=counts, n_resamples=99)
    assert result.parameters["mu"] == pytest.approx([23 / 20, 30 / 18])


@pytest.mark.parametrize(
    ("groups", "options", "message"),
    [
        ({}, {}, "no group"),
        ({"a": [1.0], "b": [2.0, 3.0]}, {}, "no group could be tested"),
        ({"a": [1.0, np.nan, 3.0]}, {}, "group 'a' holds 1 missing"),
        (PENGUINS.dropna().groupby("sex")[["body_mass_g", "bill_depth_mm"]], {}, "several columns"),
        (GROUPS, {"order": 0}, "order"),
    ],
)
def test_bad_input_is_an_error_and_no_row(groups, options, message):
    with pytest.raises(ValueError, match=message):
        gengof.one_sample(groups, fit="norm", **options)


def test_a_frame_has_a_row_for_each_test():
    table = pd.DataFrame(np.random.default_rng(2).random((40, 3)), columns=list("xyz"))
    result = gengof.one_sample(table)
    frame = result.to_frame()
    assert frame.index.tolist() == list("xyz")
    assert frame["pvalue"].tolist() == result.pvalue.tolist()
    assert frame["distance"].tolist() == pytest.approx(stats.kstest(table, "uniform").statistic)
    (row,) = gengof.two_sample(table.x, table.y[:9], order=(1, 2)).to_frame().to_dict("records")
    assert (row["n"], row["order"], row["family"]) == ((40, 9), (1, 2), "ad")
    assert gengof.one_sample(np.random.default_rng(2).random((9, 2, 3))).to_frame().index[4] == (
        1,
        1,
    )


def test_the_criteria_follow_their_definitions():
    x = np.random.default_rng(3).gamma(3, size=12)
    fits = gengof.compare_fits(x, ["norm", "expon", "poisson"], n_resamples=19)
    frame = fits.to_frame()
    deviance = -2 * stats.norm(x.mean(), x.std()).logpdf(x).sum()
    expected = [deviance + 4, deviance + 2 * np.log(12), deviance + 4 + 12 / 9]
    assert frame.loc["norm", ["aic", "bic", "aicc"]].tolist() == pytest.approx(expected)
    assert (
        np.isnan(frame.loc["poisson", "bic"]) and "whole numbers" in frame.loc["poisson", "reason"]
    )
    assert gengof.compare_fits([1.1, 2.3, 4.9], ["norm"], n_resamples=19)[0].aicc == np.inf
