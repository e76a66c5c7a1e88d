from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from gengof.calibration.members import MEMBERS
from workflow.assessment.power_comparison import distributions, members, models, scoring, table
from workflow.assessment.power_comparison.designs import Case, Circle, Design, Fit, Groups
from workflow.assessment.power_comparison.figure import power_by_case
from workflow.assessment.power_comparison.names import COMBINATION, OURS
from workflow.assessment.power_comparison.scoring import Outcome
from workflow.figures.style import svg

SHIFTED = distributions.law(stats.norm(0.5))


@dataclass(frozen=True)
class Means(Design):
    """The z test three times: as it is, in coarse steps, and with a p-value that is too small."""

    combined = ("z", "coarse")

    def null(self, rng, shape):
        return rng.normal(size=shape)

    def rivals(self, x):
        z = x.sum(axis=1) / np.sqrt(self.n)
        return {"z": z, "coarse": np.floor(z)}

    def pvalues(self, x):
        return stats.norm.sf(self.rivals(x)["z"]) / 2


class CostlyMeans(Means):
    costly = True


@settings(max_examples=30, deadline=None, derandomize=True, database=None)
@given(st.lists(st.integers(0, 30), min_size=20, max_size=300))
def test_the_level_is_exact_whatever_the_ties(scores):
    null = np.array([scores], dtype=float)
    assert scoring.rejected(null, *scoring.critical(null)) == pytest.approx([0.05])


def test_every_test_is_held_to_the_true_level():
    design = Means(16)
    suite = [Case("shift", design, SHIFTED), Case("null", design, design.null)]
    outcomes, calibrations = scoring.compete({"z": suite}, 4000, seed=1)
    shift, null = (each.powers for each in outcomes["z"])
    assert shift["z"][0] == pytest.approx(stats.norm.sf(stats.norm.isf(0.05) - 2), abs=0.03)
    assert shift[OURS] == pytest.approx(shift["z"], abs=1e-3)  # its small p-values earn nothing
    assert set(null) == {OURS, "z", "coarse", COMBINATION}
    assert [power[0] for power in null.values()] == pytest.approx([0.05] * 4, abs=0.012)
    assert table.levels(calibrations)[0]["unadjusted_level"] == pytest.approx(0.1, abs=0.008)


def test_the_standard_error_is_the_spread_over_seeds():
    suites = {"z": [Case("shift", Means(16), SHIFTED)]}
    runs = np.array(
        [scoring.compete(suites, 300, seed)[0]["z"][0].powers["z"] for seed in range(60)]
    )
    assert runs[:, 1:].std(axis=1, ddof=1).mean() == pytest.approx(runs[:, 0].std(ddof=1), rel=0.25)


def test_a_costly_case_is_smaller_and_is_said_to_be_unadjusted():
    design = CostlyMeans(4)
    outcomes, calibrations = scoring.compete({"z": [Case("null", design, design.null)]}, 20_000, 1)
    (outcome,), (level,) = outcomes["z"], table.levels(calibrations)
    assert outcome.replications == 20_000 * scoring.COSTLY_SHARE
    assert outcome.powers[OURS][0] == pytest.approx(0.1, abs=0.04)
    assert (level["adjusted"], level["unadjusted_level"]) == (False, None)


@pytest.mark.parametrize(
    ("design", "draw"),
    [
        (Design(40), distributions.law(stats.beta(5, 1))),
        (Circle(40), distributions.von_mises(5, [0])),
        (
            Groups(110, 50),
            distributions.side_by_side(SHIFTED, distributions.law(stats.norm(3)), 50),
        ),
        (Fit(100, models.NORMAL), distributions.law(stats.lognorm(2))),
    ],
    ids=["given", "circle", "groups", "fit"],
)
def test_every_entrant_sees_a_gross_misfit(design, draw):
    (outcome,) = scoring.compete({"": [Case("gross", design, draw)]}, 20, 1)[0][""]
    assert {test: power[0] for test, power in outcome.powers.items() if power[0] < 0.9} == {}


def outcome(case, **powers):
    names = {"ours": OURS, "rolke": COMBINATION, "sw": "Shapiro-Wilk"}
    found = {names.get(test, test): np.full(3, power) for test, power in powers.items()}
    return Outcome(case, "50", 100, found)


@pytest.fixture
def suites():
    found = {suite: [outcome("a", ours=0.5, sw=0.49, rolke=0.51)] for suite in table.TARGETS}
    found["two samples"] = [
        outcome("10 normal, outliers above", ours=0.2, sw=0.9, rolke=0.3),
        outcome("won", ours=1.0, sw=0.1, rolke=0.4),
        outcome("lost", ours=0.6, sw=0.2, rolke=0.5, guest=0.95),
    ]
    return found


def test_each_target_has_its_own_rival_margin_and_verdict(suites):
    *means, worst = table.targets(suites)
    assert {row["suite"]: (row["rival"], row["margin"], row["met"]) for row in means} == {
        "given law": (COMBINATION, -0.04, False),
        "two samples": ("Shapiro-Wilk", 0.175, True),
        "fitted": ("Shapiro-Wilk", 0.01, True),
        "normality, n = 20": ("Shapiro-Wilk", 0.02, True),
        "normality, n = 50": ("Shapiro-Wilk", -0.01, False),
        "normality, n = 100": ("Shapiro-Wilk", -0.01, False),
        "circle": (COMBINATION, -0.01, False),
    }
    assert [worst[key] for key in ("case", "rival", "gap", "met")] == ["lost", "guest", 0.35, False]


def test_every_lost_case_is_listed_and_drawn(suites):
    found = table.summary(suites)["two samples"]
    assert [each["gap"] for each in found["lost"]] == [0.7, 0.35]
    assert "guest" not in found["means"] and found["means"][OURS]["power"] == 0.6
    figure = power_by_case(table.rows("published", suites), "published")
    bars = [bar for axes in figure.axes for bar in axes.lines if bar.get_label() == "power lost"]
    assert sorted(round(np.ptp(bar.get_xdata())) for bar in bars) == [1] * 6 + [35, 70]
    assert svg(figure).startswith("<?xml")


def test_the_members_in_the_paper_are_the_librarys():
    assert members.MEMBERS == MEMBERS
