"""The results: a row for each case and test, each suite's means, and the targets.

Powers, margins and gaps are fractions, so 0.03 is three points. A suite's means cover the tests
that ran in all its cases; the best competitor in a case is the best of all that ran in it. Being
the largest of several estimates, that best is a little flattered.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from workflow.assessment.power_comparison.names import COMBINATION, OURS
from workflow.assessment.power_comparison.scoring import Calibration, Outcome
from workflow.simulation.draws import Floats

Row = dict[str, Any]
Suites = Mapping[str, Sequence[Outcome]]

COLUMNS = ("part", "suite", "case", "n", "test", "replications", "power", "standard_error")


class Target(NamedTuple):
    """The least lead in mean power over one competitor, or over all but those `excepted`."""

    lead: float
    over: str | None = None
    excepted: tuple[str, ...] = ()


TARGETS = {
    "given law": Target(0.03),
    "two samples": Target(0.025),
    "fitted": Target(0, excepted=(COMBINATION,)),
    "normality, n = 20": Target(-0.01, over="Shapiro-Wilk"),
    "normality, n = 50": Target(0.02, over="Shapiro-Wilk"),
    "normality, n = 100": Target(0.02, over="Shapiro-Wilk"),
    "circle": Target(0),
}

LARGEST_GAP = 0.30  # to the best competitor, in any one case but these:
EXEMPT = {
    ("two samples", "10 normal, outliers above"),
    ("two samples", "11 normal, outliers on both sides"),
}


def rows(part: str, suites: Suites) -> Iterator[Row]:
    for suite, outcomes in suites.items():
        for each in outcomes:
            case = {"part": part, "suite": suite, "case": each.case, "n": each.size}
            for test, power in each.powers.items():
                counted = {"test": test, "replications": each.replications}
                yield case | counted | _estimate("power", power)


def summary(suites: Suites) -> Row:
    """Each suite's means, gengof's lead over the best of them, and every case that it lost."""
    return {
        suite: {
            "cases": len(outcomes),
            "means": {test: _estimate("power", mean) for test, mean in _means(outcomes).items()},
            **_lead(_means(outcomes), Target(0)),
            "lost": sorted(
                (gap for gap in map(_gap, outcomes) if gap["gap"] > 0), key=lambda gap: -gap["gap"]
            ),
        }
        for suite, outcomes in suites.items()
    }


def targets(suites: Suites) -> list[Row]:
    """Each has a `margin`, by which it is met if that is positive, and missed if negative."""
    found = []
    for suite, target in TARGETS.items():
        lead = _lead(_means(suites[suite]), target)
        row = {"target": "mean power", "suite": suite, "least_lead": target.lead, **lead}
        found.append(row | _verdict(lead["lead"] - target.lead))
    gaps = [
        {"suite": suite, **_gap(each)}
        for suite, outcomes in suites.items()
        for each in outcomes
        if (suite, each.case) not in EXEMPT
    ]
    worst = max(gaps, key=lambda gap: gap["gap"])
    row = {"target": "largest gap in a case", "largest_allowed": LARGEST_GAP, **worst}
    return [*found, row | _verdict(LARGEST_GAP - worst["gap"])]


def levels(calibrations: Sequence[Calibration]) -> list[Row]:
    """How often gengof's own p-value was at most 0.05 under the null, before any adjustment."""
    found = []
    for each in calibrations:
        level = each.own_level
        error = None if level is None else round((level * (1 - level) / each.samples) ** 0.5, 5)
        found.append(
            {
                "design": each.design.name,
                "null_samples": each.samples,
                "adjusted": level is not None,
                "unadjusted_level": None if level is None else round(level, 5),
                "standard_error": error,
            }
        )
    return found


def _means(outcomes: Sequence[Outcome]) -> dict[str, Floats]:
    return {
        test: np.mean([each.powers[test] for each in outcomes], axis=0)
        for test in outcomes[0].powers
        if all(test in each.powers for each in outcomes)
    }


def _best(powers: Mapping[str, Floats], excepted: Sequence[str] = ()) -> str:
    rivals = [test for test in powers if test not in (OURS, *excepted)]
    return max(rivals, key=lambda test: powers[test][0])


def _lead(means: Mapping[str, Floats], target: Target) -> Row:
    rival = target.over or _best(means, target.excepted)
    return {"rival": rival, **_estimate("lead", means[OURS] - means[rival])}


def _gap(outcome: Outcome) -> Row:
    rival = _best(outcome.powers)
    gap = _estimate("gap", outcome.powers[rival] - outcome.powers[OURS])
    return {"case": outcome.case, "n": outcome.size, "rival": rival, **gap}


def _verdict(margin: float) -> Row:
    margin = round(margin, 5) + 0.0
    return {"margin": margin, "met": margin > 0}


def _estimate(name: str, values: Floats) -> Row:
    error = np.std(values[1:], ddof=1)
    return {name: round(float(values[0]), 5) + 0.0, "standard_error": round(float(error), 5)}
