"""Data as people record them: rounded without saying so, rounded down or up, on an end."""

import warnings

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats
from scipy.stats import CensoredData

import gengof
from gengof import DataWarning, compare_fits, one_sample, residual_test, two_sample

pytestmark = pytest.mark.filterwarnings("error::gengof.DataWarning")
G = np.random.default_rng
AT_ZERO = {"known": {"loc": 0}}
WHOLE = {"nearest": np.round, "down": np.floor, "up": np.ceil}


def notes_of(result):
    return " ".join(result.notes)


def parameters_of(fits, name):
    return next(fit.parameters for fit in fits if fit.name == name)


# A step that is not given

UNSTATED = {
    "a fitted end": (G(0).exponential(200, 1500), {"fit": "expon"}),
    "heavy ties": (G(1).normal(50, 3, 600), {"fit": "norm"}),
    "a zero": (np.append(G(2).gamma(1.2, 30, 60), 0.2), {"fit": "gamma", **AT_ZERO}),
    "a given null": (G(3).exponential(30, 200), {"null": stats.expon(scale=30)}),
    "a circle": (G(4).uniform(0, 36, 700), {"period": 36}),
}


@pytest.mark.parametrize(("x", "options"), UNSTATED.values(), ids=UNSTATED)
def test_auto_tests_rounded_values_as_if_the_step_were_given(x, options):
    found = one_sample(x.round(), order="auto", **options)
    stated = one_sample(x.round(), order="auto", resolution=1, **options)
    assert found.statistic == pytest.approx(stated.statistic, rel=1e-6)
    assert found.pvalue == pytest.approx(stated.pvalue, rel=1e-6)
    assert ", rounded to 1\n" in str(found) and "tested as rounded to 1" in notes_of(found)


@pytest.mark.parametrize("unit", [1.01, 1 / 60, 2.54e7])
def test_the_guess_does_not_turn_on_the_unit(unit):
    x = G(5).exponential(200, 1500).round()
    found, whole = (one_sample(each, fit="expon", order="auto") for each in (unit * x, x))
    assert found.pvalue == pytest.approx(whole.pvalue, rel=1e-3)


def test_rounding_that_does_not_matter_changes_nothing():
    x = G(6).normal(170, 7, 150).round(1)
    assert np.unique(x).size < x.size
    for order in ("auto", 1, 2, 3):
        assert not one_sample(x, fit="norm", order=order).notes


def test_a_step_that_is_given_stands_with_a_warning_if_the_grid_is_coarser():
    with pytest.warns(DataWarning, match="coarser grid than resolution=0.1.*may be 1"):
        found = one_sample(
            G(1).normal(50, 3, 600).round(), fit="norm", resolution=0.1, order="auto"
        )
    assert "rounded to 0.1" in str(found)


def test_each_column_is_guessed_at_as_if_alone():
    x = G(7).normal(0, 3, (600, 4))
    x[:, 1], x[:, 2], x[:, 3] = x[:, 1].round(), (2 * x[:, 2]).round() / 2, x[:, 3].round()
    together = one_sample(x, stats.norm(0, 3), order="auto")
    alone = [one_sample(column, stats.norm(0, 3), order="auto").pvalue for column in x.T]
    np.testing.assert_allclose(together.pvalue, alone, rtol=1e-6)


def test_rounded_responses_in_groups_are_tested_as_rounded():
    groups = np.arange(900) % 3
    fit = sm.OLS((groups + G(8).normal(0, 1.5, 900)).round(), np.eye(3)[groups]).fit()
    found = residual_test(fit, order="auto")
    assert found.pvalue == pytest.approx(residual_test(fit, order="auto", resolution=1).pvalue)


def test_a_numbered_order_keeps_the_classical_statistic_and_warns():
    x = G(9).normal(0, 3, 500).round()
    with pytest.warns(DataWarning, match="enough ties.*may be 1"):
        found = one_sample(x, fit="norm")
    u = np.sort(stats.norm.cdf(x, x.mean(), x.std()))
    classical = -500 - np.mean(np.arange(1, 1000, 2) * np.log(u * (1 - u[::-1])))
    assert found.statistic == pytest.approx(classical)


@pytest.mark.parametrize("order", [1, 2, 3])
def test_a_true_null_is_seldom_rejected_without_a_warning(order):
    """A fifth of these samples hold a 0, and so at order 1 an infinite statistic."""
    rejected, unwarned = 0, 0
    for x in G(order).exponential(200, (300, 100)).round():
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            found = one_sample(x, stats.expon(scale=200), order=order, method="limit")
        rejected += found.pvalue <= 0.05
        unwarned += found.pvalue <= 0.05 and not caught
    assert rejected > 50 or order > 1
    assert stats.binom.sf(unwarned - 1, 300, 0.05) > 1e-3


# Down and up


@pytest.mark.parametrize("rounding", ["down", "up"])
def test_rounding_down_or_up_gives_each_value_its_cell(rounding):
    x = WHOLE[rounding](G(10).exponential(20, 1500))
    found = one_sample(x, fit="expon", resolution=1, rounding=rounding, **AT_ZERO)
    whole_parts = x - (rounding == "up")  # which are geometric
    assert found.parameters["scale"] == pytest.approx(1 / np.log1p(1 / whole_parts.mean()), 1e-6)
    assert f"rounded {rounding} to 1" in str(found)
    guessed = one_sample(x, fit="expon", order="auto", rounding=rounding, **AT_ZERO)
    assert guessed.parameters == pytest.approx(found.parameters)
    (fit,) = compare_fits(x, ["expon"], resolution=1, rounding=rounding)
    chances = stats.geom(1 / (1 + whole_parts.mean())).logpmf(whole_parts + 1)
    assert fit.log_likelihood == pytest.approx(chances.sum())


@pytest.mark.parametrize("rounding", ["down", "up"])
@pytest.mark.parametrize("options", [{"resolution": 1}, {"order": "auto"}])
def test_a_note_offers_the_rounding_that_the_data_point_to(rounding, options):
    x = WHOLE[rounding](G(11).exponential(10, 3000))
    found = one_sample(x, fit="expon", **AT_ZERO, **options)
    assert [note[-7:].strip("=.g") for note in found.notes if "rounding=" in note] == [
        repr(rounding)
    ]


def test_no_rounding_is_offered_for_a_real_misfit():
    found = one_sample(G(12).gamma(2, 10, 1500).round(), fit="expon", resolution=1, **AT_ZERO)
    assert found.pvalue < 1e-6 and "rounding=" not in notes_of(found)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rounding": "floor", "resolution": 1}, "rounding must be"),
        ({"rounding": "up"}, "needs the step as resolution=$"),
        ({"rounding": "up", "order": "auto"}, "since the data show none"),
    ],
)
def test_bad_rounding_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        one_sample(G(0).normal(size=30), fit="norm", **options)


def test_a_message_names_the_cell_of_a_rounded_value():
    with pytest.raises(ValueError, match=r"a value in \(-1, 0\) is not inside"):
        one_sample([0, 1, 2, 3, 5], fit="expon", resolution=1, rounding="up", **AT_ZERO)


# Limits


@pytest.mark.parametrize("options", [{"resolution": 1}, {"order": "auto"}])
@pytest.mark.parametrize(("rounding", "top"), [("nearest", 0.5), ("down", 1), ("up", 0)])
def test_a_tie_of_a_life_and_its_follow_up_is_an_event(rounding, top, options):
    rng, whole = G(13), WHOLE[rounding]
    lives, ends = whole(12 * rng.weibull(1.5, 1000)), whole(rng.uniform(0, 30, 1000))
    data = CensoredData.right_censored(np.minimum(lives, ends), lives > ends)
    found = one_sample(data, fit="weibull_min", rounding=rounding, **AT_ZERO, **options)
    cells = np.maximum(lives[lives <= ends, None] + [top - 1, top], 0)
    spelled_out = CensoredData(interval=cells, right=ends[lives > ends] + top)
    shape, _, scale = stats.weibull_min.fit(spelled_out, floc=0)
    assert found.parameters == pytest.approx({"c": shape, "scale": scale}, rel=1e-4)


@pytest.mark.parametrize("unit", [1, 1.01])
def test_a_comparison_leaves_the_last_failures_what_they_are(unit):
    failures = unit * np.repeat([3, 7, 10, 25], [1, 8, 6, 9])
    with pytest.warns(DataWarning, match="enough ties"):
        fits = compare_fits(CensoredData(failures, right=np.full(70, 25 * unit)), n_resamples=19)
    expected = {"c": 1.424, "scale": 59.2 * unit}
    assert parameters_of(fits, "weibull_min") == pytest.approx(expected, rel=1e-3)


def test_one_whole_number_moves_no_detection_limit():
    edges = np.geomspace(0.05, 100, 42)
    between = np.column_stack([edges[:-1], edges[1:]])
    data = CensoredData([12], left=np.full(50, 0.05), right=np.full(3, 100), interval=between)
    shape, _, scale = stats.lognorm.fit(data, floc=0)
    found = parameters_of(compare_fits(data, n_resamples=19), "lognorm")
    assert found == pytest.approx({"s": shape, "scale": scale}, rel=1e-3)


def test_an_inferred_step_leaves_a_detection_limit_inside_its_cell():
    t = G(14).lognormal(1, 1, 800)
    data = CensoredData.left_censored(np.where(t < 0.7, 0.7, t.round()), t < 0.7)
    found = one_sample(data, fit="lognorm", order="auto", **AT_ZERO)
    cells = np.maximum(t[t >= 0.7, None].round() + [-0.5, 0.5], 0.7)
    spelled_out = CensoredData(left=np.full(np.sum(t < 0.7), 0.7), interval=cells)
    shape, _, scale = stats.lognorm.fit(spelled_out, floc=0)
    assert found.parameters == pytest.approx({"s": shape, "scale": scale}, rel=1e-4)


def test_a_stop_on_an_inferred_grid_is_in_doubt():
    t = (5 * G(15).weibull(1.5, 3000)).round()
    data = CensoredData.right_censored(np.minimum(t, 7), t > 7)
    with pytest.warns(DataWarning, match="The limit 7 is taken as it stands"):
        one_sample(data, fit="weibull_min", order="auto", **AT_ZERO)


# Other guesses


def test_lives_under_one_year_are_not_taken_for_proportions():
    t = G(16).exponential(0.6, 150)
    tables = [
        compare_fits(CensoredData.right_censored(unit * t.clip(max=0.9), t > 0.9), n_resamples=19)
        for unit in (1, 365)
    ]
    assert [fit.name for fit in tables[0]] == [fit.name for fit in tables[1]]
    assert "expon" in [fit.name for fit in tables[0]]


def test_small_whole_numbers_are_read_in_both_ways():
    heights = stats.norm(68, 4).ppf((np.arange(600) + 0.5) / 600).round()
    counts = stats.poisson(3).ppf((np.arange(600) + 0.5) / 600)
    assert compare_fits(heights, n_resamples=19)[0].name == "norm"
    assert compare_fits(counts, n_resamples=19)[0].name == "poisson"


def test_a_value_on_a_closed_end_is_data():
    waits = np.append(G(17).exponential(3, 79), 0)
    found = one_sample(waits, fit="expon", **AT_ZERO)
    assert found.parameters["scale"] == pytest.approx(waits.mean()) and found.pvalue > 0.01
    best = compare_fits(waits, n_resamples=19)[0]
    assert best.name == "expon"
    assert best.log_likelihood == pytest.approx(-80 * (1 + np.log(waits.mean())))
    assert one_sample(waits, stats.expon(scale=3), order="auto").pvalue > 0.01

    x = stats.pareto(2, scale=3).rvs(60, random_state=18)
    found = one_sample(x, fit="pareto", known={"loc": 0, "scale": x.min()})
    assert found.parameters["b"] == pytest.approx(1 / np.log(x / x.min()).mean())


def test_a_value_on_the_closed_end_of_its_forecast_is_data():
    means = G(26).uniform(1, 30, 200)
    y = G(27).exponential(means)
    inside = residual_test(y, stats.expon(scale=means), order="auto")
    y[np.argmin(y / means)] = 0
    on_end = residual_test(y, stats.expon(scale=means), order="auto")
    assert on_end.pvalue == pytest.approx(inside.pvalue, abs=0.15)


def test_two_whole_numbers_are_too_few_for_a_continuous_rival():
    fits = compare_fits(np.repeat([0, 1], 25), n_resamples=19)
    assert {fit.name for fit in fits} == {"poisson", "nbinom", "geom"}


def test_a_value_where_the_density_may_vanish_is_still_refused():
    with pytest.raises(ValueError, match="0 is not inside its support"):
        one_sample(np.append(G(17).exponential(3, 79), 0), fit="gamma", **AT_ZERO)


# What the report says


def test_coarse_skewed_data_are_called_skewed():
    x = np.round(5 + stats.lognorm(1.6, scale=20).rvs(3000, random_state=19), -1)
    found = one_sample(x, fit="norm", order="auto")
    assert ("skew", 1) in [(each.feature, each.direction) for each in found.findings]


def test_far_values_in_one_group_are_counted():
    x, y = G(20).normal(size=(2, 50))
    assert not two_sample(x, y, order="auto").notes
    x[:5] = [10, -10, 10.1, -10.1, 10.2]
    assert "5 values of x lie far out, against none" in notes_of(two_sample(x, y, order="auto"))


def test_a_column_that_cannot_be_tested_is_named():
    table = pd.DataFrame({"a": G(21).normal(size=30), "gaps": np.nan, "text": "x"})
    with pytest.raises(TypeError, match="column 'text' of x"):
        two_sample(table, table)
    table = table[["a", "gaps"]]
    with pytest.raises(ValueError, match="in column 'gaps'"):
        two_sample(table, table)
    for policy in ("omit", "propagate"):
        assert "no test of column 'gaps'" in notes_of(two_sample(table, table, nan_policy=policy))


def test_the_distance_says_how_far_censored_data_reach():
    data = CensoredData(G(22).uniform(0, 1, 30), right=np.ones(970))
    assert "for values up to 1:" in str(one_sample(data, stats.expon(scale=33)).distance)


def test_rows_of_leverage_one_are_no_data():
    units = np.append(np.arange(200), np.arange(200, 300).repeat(5))
    y = units / 10 + G(23).normal(size=units.size)
    found = residual_test(sm.OLS(y, np.eye(300)[units]).fit(), n_resamples=99)
    rest = residual_test(sm.OLS(y[200:], np.eye(100)[units[200:] - 200]).fit(), n_resamples=99)
    assert (found.n, found.distance.low) == (500, 0)
    assert found.statistic == pytest.approx(rest.statistic)


@pytest.mark.parametrize("scale", [1, 1.5])
def test_current_status_data_bound_the_distance_and_show_a_shift(scale):
    lives, times = G(24).exponential(scale, 10_000), G(25).uniform(0, 3, 10_000)
    data = CensoredData(left=times[lives <= times], right=times[lives > times])
    found = gengof.one_sample(data, stats.expon())
    t = np.linspace(0, 3, 1000)
    true_gap = np.max(np.exp(-t / scale) - np.exp(-t))
    assert true_gap - 0.08 <= found.distance.low <= true_gap <= found.distance.high < 0.35
    shifts = [("location", 1)] * (scale > 1)
    assert [(each.feature, each.direction) for each in found.findings] == shifts
