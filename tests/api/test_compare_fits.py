"""Comparisons of fits, against SciPy's and statsmodels' likelihoods on real data."""

import json
import math

import matplotlib.pyplot as plt
import numpy as np
import pytest
import statsmodels.api as sm
from definitions import ROOT
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import gengof

NILE = sm.datasets.nile.load_pandas().data["volume"].to_numpy()
INCOMES = sm.datasets.engel.load_pandas().data["income"].to_numpy()
VISITS = sm.datasets.randhie.load_pandas().data["mdvis"].to_numpy()
HOURS = np.loadtxt(ROOT / "data" / "air_conditioning.csv", delimiter=",", skiprows=1, usecols=-1)
LEVELS = (np.arange(120) + 0.5) / 120


def compare(x, candidates=None, **options):
    return gengof.compare_fits(x, candidates, n_resamples=39, **options)


def text(fits):
    return " ".join(str(fits).split())


def test_estimates_likelihoods_and_aic_are_scipys():
    fits = compare(INCOMES)
    assert [fit.aic for fit in fits] == sorted(fit.aic for fit in fits) and len(fits) == 6
    for fit in fits:
        family = getattr(stats, fit.name)
        law = family(*family.fit(INCOMES, **({} if fit.name == "norm" else {"floc": 0})))
        expected = law.logpdf(INCOMES).sum()
        assert fit.law.ppf([0.1, 0.9]) == pytest.approx(law.ppf([0.1, 0.9]), 1e-4)
        assert fit.log_likelihood == pytest.approx(expected, abs=1e-4)
        assert fit.aic == pytest.approx(2 * len(fit.parameters) - 2 * expected, abs=1e-3)
        assert fit.delta_aic == fit.aic - fits[0].aic


def test_counts_have_statsmodels_aic_from_raw_values_or_a_table():
    ones, (values, counts) = np.ones(VISITS.size), np.unique(VISITS, return_counts=True)
    expected = {
        "nbinom": sm.NegativeBinomial(VISITS, ones).fit(disp=0).aic,
        "geom": 2 - 2 * sm.NegativeBinomial(VISITS, ones, "geometric").fit(disp=0).llf,
        "poisson": sm.Poisson(VISITS, ones).fit(disp=0).aic,
    }
    for fits in (compare(VISITS), compare(values, counts=counts)):
        found = {fit.name: fit.aic for fit in fits if fit.name in expected}
        assert list(found) == list(expected) and found == pytest.approx(expected, abs=1e-2)
    assert "None of these distributions fits" in text(fits) and "overdispersed" in text(fits)


def test_censored_likelihoods_are_scipys():
    low, high = HOURS < 10, HOURS > 150
    exact = HOURS[~low & ~high] + np.linspace(-0.4, 0.4, np.sum(~low & ~high))
    data = stats.CensoredData(exact, left=np.full(low.sum(), 10), right=np.full(high.sum(), 150))
    for fit in compare(data, ["expon", "weibull_min", "lognorm"]):
        family = getattr(stats, fit.name)
        law = family(*family.fit(data, floc=0))
        expected = (
            law.logpdf(exact).sum() + low.sum() * law.logcdf(10) + high.sum() * law.logsf(150)
        )
        assert fit.log_likelihood == pytest.approx(expected, abs=1e-3)


def test_a_density_is_never_ranked_against_a_probability():
    fits = compare(NILE, ["nbinom", "norm"])
    rounded = next(fit for fit in fits if fit.name == "norm")
    masses = rounded.law.cdf(NILE + 0.5) - rounded.law.cdf(NILE - 0.5)
    assert rounded.log_likelihood == pytest.approx(np.log(masses).sum(), abs=1e-7)
    assert "rounded to 1" in text(fits)
    for x, options, reason in (
        (INCOMES, {}, "whole numbers"),
        (NILE.round(-1), {"resolution": 10}, "rounded to 10"),
        (stats.CensoredData.right_censored(NILE.clip(0, 1100.7), NILE > 1100), {}, "by themselves"),
    ):
        first, last = compare(x, ["nbinom", "norm"], **options)
        assert first.name == "norm" and reason in last.reason and math.isnan(last.aic)


def test_beside_counts_a_limit_parts_the_same_whole_numbers_for_every_family():
    seen, data = (
        NILE[NILE <= 1100],
        stats.CensoredData.right_censored(NILE.clip(0, 1100), NILE > 1100),
    )
    for fit in compare(data, ["nbinom", "norm"]):
        masses = fit.law.cdf(seen + 0.5) - fit.law.cdf(seen - 0.5)
        expected = np.log(masses).sum() + np.sum(NILE > 1100) * fit.law.logsf(1100.5)
        assert fit.log_likelihood == pytest.approx(expected)


def test_an_unbounded_likelihood_is_not_ranked_and_a_fitted_end_is_noted():
    x = stats.gamma(0.4).ppf(LEVELS)
    fits = compare(x, [("gamma", {}), "gamma", ("expon", {})])
    assert [fit.label for fit in fits] == ["gamma(loc=0)", "expon", "gamma"]
    assert "no maximum" in fits[-1].reason and "For expon an end" in text(fits)


def test_a_likelihood_that_has_lost_its_digits_is_not_ranked():
    first, last = compare(stats.norm(1e8).ppf(LEVELS), ["gamma", "norm"])
    assert first.name == "norm" and last.reason


@pytest.mark.parametrize(
    ("x", "winner", "absent"),
    [
        (stats.laplace(0, 2).ppf(LEVELS), "laplace", "gamma"),
        (stats.beta(0.7, 0.5).ppf(LEVELS), "beta", "t"),
        (stats.poisson(3).ppf(LEVELS), "poisson", "t"),
        (stats.geom(0.3).ppf(LEVELS), "geom", "t"),
        (25 * stats.norm(150, 12).ppf(LEVELS).round(), "norm", "poisson"),
    ],
)
def test_the_default_list_suits_the_data(x, winner, absent):
    fits = compare(x)
    assert fits[0].name == winner and fits[0].pvalue > 0.05
    assert absent not in [fit.name for fit in fits] and not any(fit.reason for fit in fits)
    assert "ignores that it was selected" in text(fits)
    json.dumps(fits.to_dict(), allow_nan=False)


def test_close_leaders_and_failures_are_said_plainly():
    fits = compare(stats.expon.ppf(LEVELS), [stats.gamma, "expon", "norm", "binom", "vonmises"])
    assert "cannot tell expon and gamma apart" in text(fits)
    assert [fit.result is None for fit in fits] == [False, False, False, True, True]
    (only,) = fits = compare(stats.norm.ppf(LEVELS), "lognorm")
    assert "not inside its support" in only.reason and "No candidate" in text(fits)


def test_each_row_has_the_test_that_one_sample_gives():
    options = {"family": "cvm", "order": (1, 2), "n_resamples": 99, "rng": 3}
    x = np.append(stats.binom(9, 0.4).ppf(LEVELS[::3]), np.nan)
    (fit,) = gengof.compare_fits(x, {"binom": {"n": 9}}, nan_policy="omit", **options)
    expected = gengof.one_sample(x[:-1], fit="binom", known={"n": 9}, **options)
    assert tuple(fit.result) == tuple(expected) and fit.parameters["n"] == 9


def test_ties_are_warned_of_once():
    with pytest.warns(gengof.DataWarning, match="resolution=") as caught:
        compare(stats.gamma(9).ppf(LEVELS).round() / 2, ["norm", "lognorm", "expon"])
    assert len(caught) == 1


@settings(max_examples=5, deadline=None)
@given(st.floats(1e-6, 1e6))
def test_the_unit_changes_no_difference_of_aics(unit):
    names = ["expon", "lognorm", "norm"]
    found, expected = ([f.delta_aic for f in compare(INCOMES * u, names)] for u in (unit, 1))
    assert found == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((INCOMES, ["gama"]), {}, "did you mean 'gamma'"),
        ((INCOMES, [stats.norm(0, 1)]), {}, "SciPy family or its name"),
        ((INCOMES, []), {}, "empty"),
        ((INCOMES,), {"order": 0}, "order"),
        ((INCOMES,), {"resolution": 5}, "not rounded"),
        ((np.c_[INCOMES, INCOMES],), {}, "one sample"),
        (([1, 2, np.nan],), {}, "nan_policy"),
        (([3, 3, 3],), {}, "every value"),
        ((stats.CensoredData(right=[1, 2, 3]),), {}, "all the values are censored"),
    ],
)
def test_what_is_wrong_with_the_call_is_an_error(arguments, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        compare(*arguments, **options)


@pytest.mark.parametrize(
    ("x", "names"),
    [
        (INCOMES, ["lognorm", "norm"]),
        (HOURS, ["geom", "expon"]),
        (stats.CensoredData.right_censored(INCOMES.clip(0, 999), INCOMES > 999), ["lognorm"]),
    ],
)
def test_the_figure_draws_each_laws_gap_from_the_data(x, names):
    fits = compare(x, names)
    figure = fits.plot(label="$ a year")
    figure.canvas.draw()
    gaps = [np.abs(line.get_ydata()).max() for line in figure.axes[1].lines[1:]]
    assert gaps == pytest.approx([fit.result.distance.value for fit in fits], abs=0.011)
    plt.close(figure)
