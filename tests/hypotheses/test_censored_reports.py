"""What results say of counts and of censored data: findings, the distance and plots."""

import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from definitions import column
from scipy import stats
from scipy.stats import CensoredData

import gengof

QUICK = {"n_resamples": 19, "rng": 0}
DISTRIBUTION = stats.weibull_min(1.5)
RNG = np.random.default_rng(0)
SHORTER = 0.7 * RNG.weibull(1.5, 400)
STOPS, STEPS = RNG.uniform(0, 2, 400), np.floor(2 * SHORTER) / 2
DESIGNS = {
    "right": CensoredData.right_censored(np.minimum(SHORTER, STOPS), SHORTER > STOPS),
    "left": CensoredData.left_censored(np.maximum(SHORTER, STOPS / 3), SHORTER < STOPS / 3),
    "interval": CensoredData.interval_censored(STEPS, STEPS + 0.5),
    "both": CensoredData(
        SHORTER[np.abs(SHORTER - 0.6) < 0.4],
        left=[0.2] * np.sum(SHORTER < 0.2),
        right=[1.0] * np.sum(SHORTER > 1),
    ),
}


def named(result):
    return {(finding.feature, finding.direction) for finding in result.findings}


@pytest.mark.parametrize(
    ("law", "fit", "expected", "words"),
    [
        (stats.nbinom(3, 0.5), "poisson", {("spread", 1), ("zeros", 1)}, "overdispersed"),
        (stats.binom(5, 0.5), "poisson", {("spread", -1), ("zeros", -1)}, "underdispersed"),
        (stats.binom(5, 0.5), "nbinom", {("spread", -1), ("zeros", -1)}, "too few zeros"),
        (stats.nbinom(30, 0.3), "poisson", {("spread", 1)}, "overdispersed"),
        (stats.nbinom(3, 0.5), "nbinom", set(), ""),
        (stats.poisson(0.1), "poisson", set(), ""),
    ],
)
def test_findings_on_counts(law, fit, expected, words):
    result = gengof.one_sample(law.rvs(size=1000, random_state=0), fit=fit, **QUICK)
    assert named(result) == expected and words in " ".join(map(str, result.findings))


def test_zeros_that_a_negative_binomial_cannot_match():
    x = np.append(np.random.default_rng(0).poisson(6, 300), [0] * 60)
    result = gengof.one_sample(x, fit="nbinom", **QUICK)
    expected = 360 * stats.nbinom.pmf(0, **result.parameters)
    assert named(result) == {("zeros", 1)}
    assert f"({np.sum(x == 0)}, where the fitted distribution expects {expected:.0f})" in str(
        result.findings[0]
    )


def test_one_wild_count_is_no_finding():
    x = np.append(np.random.default_rng(0).poisson(3, 200), 40)
    assert not gengof.one_sample(x, fit="poisson", **QUICK).findings


@pytest.mark.parametrize("design", DESIGNS)
def test_shorter_lives_are_named_and_measured(design):
    result = gengof.one_sample(DESIGNS[design], DISTRIBUTION, **QUICK)
    t = np.linspace(0, 5, 1000)
    true, distance = np.max(DISTRIBUTION.cdf(t / 0.7) - DISTRIBUTION.cdf(t)), result.distance
    # Both medians lie between the same two inspections.
    assert named(result) == {("share", 1) if design == "interval" else ("location", -1)}
    assert 0 < distance.low < true < distance.high and abs(distance.value - true) < 0.07
    assert named(pickle.loads(pickle.dumps(result))) == named(result)
    truth = stats.weibull_min(1.5, scale=0.7)
    assert not gengof.one_sample(DESIGNS[design], truth, **QUICK).findings


def test_location_is_not_named_where_the_median_is_out_of_sight():
    """These values are more spread out, but as far as they are seen they look lower."""
    x = np.random.default_rng(0).normal(0, 2, 1000)
    data = CensoredData.right_censored(np.minimum(x, -0.5), x > -0.5)
    assert named(gengof.one_sample(data, stats.norm())) == {("share", 1)}
    data = CensoredData.right_censored(np.minimum(x, 1.5), x > 1.5)
    assert named(gengof.one_sample(data, stats.norm())) == {("spread", 1)}


def test_the_distance_is_that_of_scipys_kaplan_meier_estimate():
    days, ended = column("senators", "days"), column("senators", "ended") == 1
    data, law = CensoredData.right_censored(days, ~ended), stats.expon(scale=5000)
    cdf = stats.ecdf(data).cdf
    gaps = np.abs([cdf.evaluate(days - side) - law.cdf(days) for side in (0, 0.5)])
    distance = gengof.one_sample(data, law).distance
    assert distance.value == pytest.approx(gaps.max()) and distance.at == days[gaps.max(0).argmax()]


@pytest.mark.parametrize(
    ("law", "options"),
    [(stats.weibull_min(1.5, scale=5), {"resolution": 1}), (stats.poisson(4), {})],
)
def test_whole_values_with_an_open_last_class_are_near_their_own_law(law, options):
    x = np.round(law.rvs(size=20_000, random_state=0))
    data = CensoredData.right_censored(np.minimum(x, 5), x > 5)
    result = gengof.one_sample(data, law, **options)
    assert result.distance.low == 0 and result.distance.high < 0.025 and not result.findings


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (DESIGNS["right"], {"null": lambda t: 1 - np.exp(-(np.maximum(t, 0) ** 1.5))}),
        (DESIGNS["interval"], {"fit": "expon", "known": {"loc": 0}, "order": "auto"}),
        (np.floor(5 * SHORTER), {"fit": "nbinom", "order": "auto"}),
    ],
)
def test_plots_and_reports(data, options):
    plt.switch_backend("agg")
    result = gengof.one_sample(data, **options, **QUICK)
    assert np.isfinite([each.value for each in result.components]).all()
    assert "Null hypothesis: " in str(result) and result.to_dict()["n"] == 400
    result.plot()
    assert all(axes.has_data() for axes in plt.gcf().axes)
    plt.close("all")
