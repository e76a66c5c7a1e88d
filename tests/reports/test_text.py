"""A report states its decision, and claims no more of a p-value than its method can give."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import gengof
from gengof.reports.pvalue_text import PValueText


def quantiles(distribution, n):
    return distribution.ppf((np.arange(n) + 0.5) / n)


def report(result):
    return " ".join(str(result).split())


@settings(derandomize=True, deadline=None)
@given(st.floats(1e-200, 1) | st.floats(0.049, 0.051), st.sampled_from([0, 199, 999, 9999]))
def test_a_printed_pvalue_is_near_the_true_one_and_on_its_side_of_the_level(pvalue, resamples):
    error = np.sqrt(pvalue * (1 - pvalue) / resamples) if resamples else None
    shown = float(PValueText(pvalue, "simulation", error, resamples).relation().split()[1])
    assert (shown <= 0.05) == (pvalue <= 0.05)
    assert abs(shown - pvalue) <= max(0.05 * pvalue, min(5 * (error or 0), pvalue / 2))


def test_digits_stop_at_the_monte_carlo_error():
    assert str(PValueText(0.0048, "simulation", 0.0022, 999)) == (
        "p = 0.005 (simulation, standard error 0.002)"
    )
    assert PValueText(0.6137, "simulation", 0.0049, 9999).relation() == "= 0.61"


def test_an_extrapolation_is_not_called_a_simulation():
    result = gengof.one_sample(quantiles(stats.lognorm(1), 200), fit="norm", order="auto")
    bound, count = re.search(
        r"p < (\S+) \(simulation; none of (\S+) resamples was as extreme, and extrapolation",
        report(result),
    ).groups()
    least = 1 / (int(count.replace(",", "")) + 1)
    assert result.pvalue < least <= float(bound) < 2 * least
    assert f"p < {bound}" in result.plot().get_suptitle()


def test_a_far_tail_is_named_for_its_own_method():
    result = gengof.two_sample(np.arange(40), np.arange(40) + 50)
    assert result.method == "permutation"
    assert "p < 1e-08 (large-deviation estimate;" in report(result)


def test_an_unchecked_tail_is_a_bound():
    result = gengof.one_sample(quantiles(stats.gamma(2), 400), fit="norm")
    assert result.pvalue < 1e-6 and "p < 0.001 (asymptotic distribution;" in report(result)
    assert result.notes and "Note" not in report(result)


def test_the_decision_the_interval_and_the_findings_come_in_that_order():
    text = report(gengof.one_sample(quantiles(stats.norm(1), 50), stats.norm(), order="auto"))
    parts = "is rejected at the 5% level", "95% confidence interval", "What differs: location"
    assert sorted(parts, key=text.index) == list(parts)
    assert not re.search("statistic|hermite|law", text)


@pytest.mark.parametrize(
    ("truth", "fit", "words"),
    [
        (stats.gamma(3), "expon", "less skewed to the right than"),
        (stats.gamma(3), "norm", "more skewed to the right than"),
        (stats.pearson3(-1), "norm", "more skewed to the left than"),
    ],
)
def test_skew_is_worded_by_the_datas_own_side(truth, fit, words):
    known = {"loc": 0} if fit == "expon" else None
    assert words in report(gengof.one_sample(quantiles(truth, 500), fit=fit, known=known))


def test_a_comparison_gives_each_finding_once():
    x = np.append(quantiles(stats.norm(5), 300), quantiles(stats.norm(12), 300))
    text = str(gengof.compare_fits(x))
    assert text.count("modes") == 1 and len(text.splitlines()) < 16


def test_a_small_far_cluster_is_outliers_and_a_large_one_a_mode():
    def features(far):
        x = np.append(quantiles(stats.norm(), 1000), quantiles(stats.norm(8), far))
        return {each.feature for each in gengof.one_sample(x, fit="norm").findings}

    assert "tails" in features(25) and "modes" not in features(25)
    assert "modes" in features(200)


def test_an_adjusted_bound_is_multiplied_too():
    groups = {name: quantiles(stats.gamma(1), 200) for name in "abc"}
    assert "a 200 < 0.001 < 0.003 asymptotic" in report(gengof.one_sample(groups, fit="norm"))
    along_an_axis = gengof.one_sample(np.transpose(list(groups.values())), fit="norm")
    assert "p-values: [<0.001 <0.001 <0.001]" in report(along_an_axis)


def test_groups_with_too_few_resamples_or_unlike_steps():
    x = quantiles(stats.gamma(1, scale=9), 300)
    groups = {"a": x.round(), "b": 2 * (x / 2).round()}
    with pytest.warns(gengof.DataWarning, match="too few for 2 tests"):
        result = gengof.one_sample(groups, fit="norm", order="auto", n_resamples=19)
    assert "rounded" not in str(result).splitlines()[1]
