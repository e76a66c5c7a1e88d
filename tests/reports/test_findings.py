"""What stands out, on samples that have no noise: the quantiles of a known law."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import gengof

NORMAL, TURN = stats.norm(), 2 * np.pi


def q(law, n=100):
    return law.ppf((np.arange(n) + 0.5) / n)


def claims(result):
    return " ".join(sorted(each.feature + "-+"[each.direction > 0] for each in result.findings))


def report(result):
    return " ".join(str(result).split())


def zero_or_gamma(x):
    return (x >= 0) * (0.3 + 0.7 * stats.gamma.cdf(x, 2))


@pytest.mark.parametrize(
    ("x", "null", "expected"),
    [
        (q(stats.norm(1)), NORMAL, "location+"),
        (q(stats.norm(3, 0.3)), NORMAL, "location+ spread-"),
        (q(stats.norm(0, 0.2)), NORMAL, "spread-"),
        (q(stats.norm(-1e6, 1e3)), NORMAL, "location- spread+"),
        (q(stats.norm(1.7e9, 2)), stats.norm(1.7e9), "spread+"),
        (q(stats.pearson3(-1.4), 5000), NORMAL, "skew- tails+"),
        (q(stats.t(5, scale=0.6**0.5), 5000), NORMAL, "tails+"),
        (q(stats.uniform(-(3**0.5), 12**0.5), 5000), NORMAL, "tails-"),
        (q(stats.expon(0, 2), 5000), stats.expon(), "location+ spread+"),
        (q(stats.expon(0.2), 70), stats.expon(), "location+"),
        (q(stats.gamma(2, 0, 0.5), 90), stats.expon(), "spread-"),
        (-q(stats.gamma(2, 0, 0.5), 90), stats.weibull_max(1), "spread-"),
        (q(stats.lognorm(0.4, 0, math.exp(0.1)), 60), stats.lognorm(0.6), "spread-"),
        (q(stats.expon(0.5), 5000), lambda x: 1 - math.exp(-x), "location+"),
        (q(stats.lognorm(1, 1), 500), lambda x: NORMAL.cdf(math.log(x)), "location+"),
        (q(stats.uniform(0.1, 0.8)), None, "spread-"),
        (q(stats.uniform(0.3)), stats.uniform(), "location+ support+"),
        (q(stats.cauchy(3), 5000), stats.cauchy(), "location+"),
        ([1] * 70 + [0] * 30, stats.bernoulli(0.5), "location+"),
        ([1] * 20 + [0] * 980, stats.bernoulli(0.001), "location+"),
        (np.r_[q(NORMAL, 99), 1e300], NORMAL, "tails+"),
        ([0] * 10 + [1] * 80 + [2] * 10, stats.binom(2, 0.5), "spread-"),
        (q(stats.poisson(20_100), 2000), stats.poisson(20_000), "location+"),
        (np.r_[np.zeros(120), q(stats.gamma(2), 80)], zero_or_gamma, "location-"),
    ],
)
def test_only_what_is_true_of_a_given_law_is_said(x, null, expected):
    assert claims(gengof.one_sample(x, null, method="limit")) == expected


def test_a_skewed_null_tells_a_narrower_law_from_a_shifted_one():
    rng = np.random.default_rng(0)
    narrower, shifted = (
        np.mean([any(each.feature == "spread" for each in row) for row in result.findings])
        for x in (rng.gamma(2, 0.5, (110, 200)), 0.2 + rng.exponential(size=(110, 200)))
        for result in [gengof.one_sample(x, stats.expon(), order=2, method="limit")]
    )
    assert narrower > 0.8 and shifted < 0.05


def test_a_bare_end_is_no_shift_if_the_mean_has_stayed():
    result = gengof.one_sample(q(stats.expon(0.25, 0.75), 90), stats.expon(), method="limit")
    assert result.pvalue < 0.05 and "location" not in claims(result)


def test_no_family_or_order_has_a_say():
    x = q(stats.norm(3, 0.3))
    tests = [{"order": 3}, {"order": (1, 2)}, {"family": "cvm-truncated", "order": 4}]
    found = {gengof.one_sample(x, NORMAL, method="limit", **test).findings for test in tests}
    assert [list(map(str, each)) for each in found] == [
        [
            "location (the data are higher than the null)",
            "spread (the data are less spread out than the null)",
        ]
    ]


def test_a_fit_leaves_only_what_it_cannot_absorb():
    assert claims(gengof.one_sample(q(stats.gamma(9), 500), fit="norm")) == "skew+"
    assert claims(gengof.one_sample(q(stats.t(3), 500), fit="norm")) == "tails+"
    assert claims(gengof.one_sample(q(stats.norm(1)), fit="norm", known={"loc": 0})).startswith(
        "location+"
    )
    result = gengof.one_sample(np.r_[q(NORMAL, 97), 7, 8, 9], fit="norm")
    assert claims(result) == "tails+" and "3 values far above the rest" in report(result)


def test_groups_are_named():
    result = gengof.two_sample(q(stats.norm(3, 0.3), 50), q(NORMAL, 500), method="limit")
    assert claims(result) == "location+ spread-" and "x is higher than y" in report(result)
    x = q(NORMAL, 200)
    (finding,) = gengof.k_sample({"a": x, "b": x + 0.001, "far": x + 9}).findings
    assert (str(finding), finding.group) == ("location (far is higher than the rest)", "far")
    assert "the rest on average" in report(gengof.k_sample([x, x + 0.001, x + 1, x + 1.001]))


def test_tables_of_a_trillion():
    counts = [25e10, 5e11, 25e10 + 2e7], [25e10, 5e11, 25e10]
    one = gengof.one_sample([0, 1, 2], stats.binom(2, 0.5), counts=counts[0])
    two = gengof.two_sample([0, 1, 2], [0, 1, 2], counts=counts)
    assert claims(one) == claims(two) == "location+ spread+"


def test_without_a_feature_the_report_says_where():
    x = np.r_[q(stats.uniform(), 900), q(stats.uniform(0.49, 0.02), 30)]
    x = np.where((x > 0.45) & (x < 0.55), 0.5 + (x - 0.5) / 9, x)
    result = gengof.one_sample(x, family="watson-truncated", order=8, method="limit")
    assert result.findings == () and "near 0." in report(result)
    assert "What differs: no single feature is clear." in report(result)


def test_nothing_is_said_of_a_null_that_stands():
    result = gengof.one_sample(q(stats.norm(0.35)), NORMAL, order=4)
    assert result.findings == () and "is not rejected" in report(result)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.integers(0, 999), st.floats(-1e4, 1e4), st.sampled_from([1e-3, -1.0, 1e120, -7.0]))
def test_findings_follow_a_change_of_units(seed, shift, factor):
    rng = np.random.default_rng(seed)
    x, y = rng.gamma(2, 2, 90), rng.normal(0, 1, 70)
    before, after = (
        {each.feature: each.direction for each in gengof.two_sample(a, b, method="limit").findings}
        for a, b in ((x, y), (factor * (x + shift), factor * (y + shift)))
    )
    turned = {"location": np.sign(factor), "skew": np.sign(factor)}
    assert before and after == {name: turned.get(name, 1) * sign for name, sign in before.items()}


def bumps(kappa, *means, n=50):
    return np.concatenate([np.degrees(q(stats.vonmises(kappa), n)) + mean for mean in means])


@pytest.mark.parametrize(
    ("x", "order", "words"),
    [
        (bumps(2, 200, n=100), 2, "one mode (near 200)"),
        (bumps(50, 10), 3, "one mode (near 10)"),
        (bumps(30, 0, 90), (1, 2, 3), "at least 2 modes (near 0 and 90)"),
        (bumps(1, 20, 200, n=600), 2, "at least 2 modes (near 20 and 200)"),
        (bumps(4, 10, 130, 250), 3, "at least 3 modes (near 10, 130 and 250)"),
        (bumps(0.6, 70, n=100), 1, "a preferred direction (the mean is near 70)"),
    ],
)
def test_modes_are_counted_and_placed(x, order, words):
    (finding,) = gengof.one_sample(x, period=360, order=order, method="limit").findings
    assert str(finding) == words


def test_the_gaps_between_months_are_no_troughs():
    counts = np.round(1e6 * np.exp(np.cos(TURN * (np.arange(12) - 3) / 12)))
    result = gengof.one_sample(np.arange(12), period=12, resolution=1, counts=counts)
    assert list(map(str, result.findings)) == ["one mode (near 3)"]
    months = gengof.one_sample(np.arange(6), stats.randint(0, 6), period=6, counts=counts[1::2])
    assert months.findings[0].at == pytest.approx([1], abs=0.01)


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.integers(0, 999), st.floats(0, 360))
def test_findings_and_the_distance_turn_with_the_circle(seed, turn):
    rng = np.random.default_rng(seed)
    x = np.degrees(rng.vonmises(rng.choice([0, 2], 90), 8))
    y = np.degrees(rng.vonmises(2.5, 3, 70))
    for test in (
        (lambda a, _: gengof.one_sample(a, period=360, method="limit")),
        (lambda a, b: gengof.two_sample(a, b, period=360, method="limit")),
    ):
        before, after = test(x, y), test(x + turn, y + turn)
        assert before.findings and claims(before) == claims(after)
        assert after.distance.value == pytest.approx(before.distance.value)
        places = [
            np.array([at for each in result.findings for at in each.at] + [result.distance.at])
            for result in (before, after)
        ]
        apart = np.subtract.outer(places[1] - turn, places[0])
        assert np.abs((apart + 180) % 360 - 180).min(axis=1).max() < 1e-6


def test_a_von_mises_null_is_compared_by_direction_and_concentration():
    null = stats.vonmises(2, scale=360 / TURN)
    assert claims(gengof.one_sample(bumps(2, -40, n=200), null, period=360)) == "location-"
    assert claims(gengof.one_sample(bumps(8, 0, n=200), null, period=360)) == "spread-"


@pytest.mark.filterwarnings("ignore::gengof.DataWarning")
@pytest.mark.parametrize("null", [{"fit": "norm"}, {"fit": "gamma"}, {"fit": "uniform"}])
@pytest.mark.parametrize("is_stated", [False, True])
@pytest.mark.parametrize(("step", "n"), [(None, 400), (0.1, 400), (1, 400), (0.001, 30_000)])
def test_two_humps_are_named_with_their_places(step, n, is_stated, null):
    rng = np.random.default_rng(1)
    x = rng.normal(10, 1, n) + 4 * rng.integers(2, size=n)
    x = step * np.round(x / step) if step else x
    finding, *others = gengof.one_sample(x, resolution=step if is_stated else None, **null).findings
    assert not others or null["fit"] != "norm"
    assert (finding.feature, finding.at) == ("modes", pytest.approx((10, 14), abs=0.5))


@pytest.mark.filterwarnings("ignore::gengof.DataWarning")
@pytest.mark.parametrize(
    "recorded",
    [
        np.round,
        lambda x: 2.54 * np.round(x / 2.54),
        lambda x: np.round(2.54 * np.round(x / 2.54)),
        lambda x: np.where(np.arange(x.size) % 3, x.round(1), 5 * np.round(x / 5)),
        lambda x: np.array([float(f"{each:.1g}") for each in x]),
    ],
)
@pytest.mark.parametrize("n", [300, 30_000])
def test_rounding_makes_no_modes(recorded, n):
    x = recorded(np.random.default_rng(2).gamma(4, 3, n))
    result = gengof.one_sample(x, fit="norm")
    assert result.pvalue < 0.05 and "modes" not in [each.feature for each in result.findings]


@pytest.mark.filterwarnings("ignore::gengof.DataWarning")
@pytest.mark.parametrize(
    ("distribution", "n", "share", "multiple"),
    [(stats.norm(25, 4), 300, 0.3, 10), (stats.uniform(3, 30), 10_000, 0.1, 5)],
)
def test_preferred_numbers_make_no_modes(distribution, n, share, multiple):
    """Two tall heaps, or many low ones, among whole numbers."""
    rng = np.random.default_rng(4)
    x = distribution.rvs((n, 20), random_state=rng)
    x = np.where(rng.random(x.shape) < share, multiple * np.round(x / multiple), x.round())
    found = [
        each.feature for column in x.T for each in gengof.one_sample(column, fit="norm").findings
    ]
    assert found.count("modes") <= 1


def humps_at(places, rng):
    return rng.normal(rng.choice(places, 1000))


@pytest.mark.filterwarnings("ignore::gengof.DataWarning")
@pytest.mark.parametrize(
    ("draw", "null", "places"),
    [
        (lambda rng: rng.poisson(rng.choice([5, 30], 1000)), {"fit": "nbinom"}, (5, 30)),
        (lambda rng: rng.poisson(rng.choice([5, 30], 1000)), {"null": stats.poisson(17)}, (5, 30)),
        (lambda rng: (rng.random(1000) < 0.7) * humps_at([10], rng), {"fit": "norm"}, (0, 10)),
        (
            lambda rng: (rng.random(1000) < 0.7) * humps_at([10], rng).round(1),
            {"fit": "t"},
            (0, 10),
        ),
        (lambda rng: humps_at([10, 15] * 25 + [99], rng), {"fit": "norm"}, (10, 15)),
        (
            lambda rng: humps_at([10, 15], rng).round(1),
            {"fit": "norm", "resolution": 0.1},
            (10, 15),
        ),
    ],
)
def test_modes_beside_zeros_outliers_and_rounding(draw, null, places):
    for seed in range(5):
        findings = gengof.one_sample(draw(np.random.default_rng(seed)), **null).findings
        assert [each.at for each in findings if each.feature == "modes"] == [
            pytest.approx(places, rel=0.1, abs=1)
        ]


def test_modes_that_the_null_has_too_are_no_finding():
    x = np.random.default_rng(3).beta(0.5, 0.3, 1000)
    assert "modes" not in [f.feature for f in gengof.one_sample(x, stats.beta(0.5, 0.5)).findings]
