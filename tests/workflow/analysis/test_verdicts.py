"""The rules that turn simulated powers into verdicts."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from workflow.analysis import verdicts
from workflow.analysis.power_table import Estimate
from workflow.analysis.verdicts import AGAINST, FOR, OPEN, Equals, Exceeds, Reading, SameBest


def readings(*powers, error=0.01):
    return [Reading(f"order {m}", power, error) for m, power in enumerate(powers, 1)]


@pytest.mark.parametrize(
    ("supporting", "opposing", "close", "share", "expected"),
    [
        (0, 0, 0, 1, "not tested"),
        (5, 0, 5, 1, "confirmed"),
        (4, 0, 6, 1, "undecided"),
        (0, 0, 3, 1, "undecided"),
        (99, 1, 0, 1, "true in part"),
        (1, 1, 20, 1, "true in part"),
        (0, 1, 20, 1, "refuted"),
        (9, 1, 0, 0.9, "confirmed"),
        (8, 2, 0, 0.9, "true in part"),
        (0, 6, 4, 0.5, "refuted"),
        (1, 1, 20, 0.5, "undecided"),
    ],
)
def test_verdict(supporting, opposing, close, share, expected):
    outcomes = [FOR] * supporting + [AGAINST] * opposing + [OPEN] * close
    assert verdicts.verdict(outcomes, share) == expected


@pytest.mark.parametrize(
    ("powers", "outcome", "rival"),
    [((0.5, 0.3, 0.1), FOR, 0.3), ((0.5, 0.1, 0.49), OPEN, 0.49), ((0.5, 0.7, 0.1), AGAINST, 0.7)],
)
def test_the_closest_rival_decides(powers, outcome, rival):
    first, *others = readings(*powers)
    call = Exceeds([(first, other) for other in others]).call(3)
    assert (call.outcome, call.second.power) == (outcome, rival)


@pytest.mark.parametrize(
    ("second", "error", "outcome"), [(0.501, 0.002, FOR), (0.52, 0.002, AGAINST), (0.5, 0.03, OPEN)]
)
def test_equality_needs_precision(second, error, outcome):
    assert Equals(*readings(0.5, second, error=error)).call(3).outcome == outcome


@pytest.mark.parametrize(
    ("ours", "model", "outcome"),
    [
        ((0.2, 0.6, 0.1), (0.3, 0.7, 0.1), FOR),
        ((0.6, 0.2, 0.1), (0.3, 0.7, 0.1), AGAINST),
        ((0.6, 0.2, 0.1), (0.69, 0.7, 0.1), OPEN),
        ((0.6, 0.59, 0.1), (0.3, 0.7, 0.1), OPEN),
    ],
)
def test_same_best(ours, model, outcome):
    assert SameBest(readings(*ours), readings(*model)).call(3).outcome == outcome


def test_threshold_is_bonferronis():
    assert verdicts.threshold(1) == pytest.approx(2.5758, abs=1e-4)
    assert 2 * 300 * stats.norm.sf(verdicts.threshold(300)) == pytest.approx(0.01)


def test_more_cells_ask_more_of_each():
    statement = Exceeds([tuple(readings(0.545, 0.5))])  # 3.2 standard errors
    assert verdicts.call_all([statement])[0].outcome == FOR
    assert verdicts.call_all([statement] * 100)[0].outcome == OPEN


def test_standard_error_matches_a_simulated_study():
    rng = np.random.default_rng(0)
    critical = np.quantile(rng.standard_normal((1500, 2000)), 0.95, axis=1)
    powers = rng.binomial(2000, stats.norm.sf(critical - 1.5)) / 2000
    error = verdicts.standard_error(Estimate(powers.mean(), 2000), 0.05, 2000)
    assert error == pytest.approx(powers.std(), rel=0.08)


def test_certain_rejection_still_has_an_error():
    assert verdicts.standard_error(Estimate(1.0, 100), 0.05, 100) > 0.01


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.floats(0, 1), st.floats(0, 1), st.floats(1e-4, 0.1))
def test_the_opposite_claim_gets_the_opposite_call(a, b, error):
    first, second = readings(a, b, error=error)
    opposite = {FOR: AGAINST, AGAINST: FOR, OPEN: OPEN}
    forward, backward = Exceeds([(first, second)]), Exceeds([(second, first)])
    assert backward.call(3).outcome == opposite[forward.call(3).outcome]
