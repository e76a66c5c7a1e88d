"""Runs every test on the same samples, and holds them all to the same true level.

Each test has a score, large against the null: a competitor's statistic, or minus gengof's p-value.
Its critical value is the upper 5% point of its scores on null samples. A score that ties with the
critical value counts as that fraction of a rejection which makes the level exactly 5%; so a
discrete statistic, such as Pearson's, gains and loses nothing by its steps.

Standard errors come from resampling both the null samples and those of the alternative. Every test
gets the same resamples, so the error of a difference allows for the samples that they share.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from workflow.assessment.power_comparison.competitors import Statistics
from workflow.assessment.power_comparison.designs import Case, Design
from workflow.assessment.power_comparison.distributions import Draw
from workflow.assessment.power_comparison.names import COMBINATION, OURS
from workflow.engine.job import generator
from workflow.simulation.draws import Floats

LEVEL = 0.05  # that of the published suites
RESAMPLES = 50

# Where gengof must find a null distribution for each sample, a case gets this share of the
# replications, and gengof is judged by its own p-value, without null samples.
COSTLY_SHARE = 0.2

_LEAST_NULL = 5  # null samples for each replication
_POINTS = 50_000  # in one batch of the competitors, which then fits the processor's cache
_POINTS_A_CALL = 2_000_000  # in one call of gengof


@dataclass(frozen=True)
class Outcome:
    """Each test's power in a case: first the estimate, and then its RESAMPLES resampled values."""

    case: str
    size: str
    replications: int
    powers: dict[str, Floats]


class Calibration:
    """A design's critical values, for the null samples as drawn and for each resample of them."""

    def __init__(self, design: Design, samples: int, seed: int) -> None:
        self.design, self.samples = design, samples
        rng = generator(seed, "contest", "null", design.name)
        null = scores(design, design.null, samples, rng, with_ours=not design.costly)
        self._sorted = {test: np.sort(null[test]) for test in design.combined}
        null |= self._combination(null)
        self.own_level = None if design.costly else float(np.mean(-null[OURS] <= LEVEL))
        picks = _resamples(samples, rng)
        self._critical = {test: critical(values[picks]) for test, values in null.items()}
        self._critical.setdefault(OURS, (np.array([[-LEVEL]]), np.array([[1.0]])))

    def _combination(self, found: Statistics) -> Statistics:
        """Minus the smallest of its members' p-values, each taken among the null samples."""
        below = [null.searchsorted(found[test]) for test, null in self._sorted.items()]
        return {COMBINATION: np.max(below, axis=0) / self.samples - 1} if below else {}

    def run(self, case: Case, replications: int, rng: np.random.Generator) -> Outcome:
        if self.design.costly:
            replications = max(2, round(COSTLY_SHARE * replications))
        found = scores(self.design, case.draw, replications, rng)
        picks = _resamples(replications, rng)
        powers = {
            test: rejected(values[picks], *self._critical[test])
            for test, values in (found | self._combination(found)).items()
        }
        return Outcome(case.name, self.design.size, replications, powers)


def scores(
    design: Design, draw: Draw, samples: int, rng: np.random.Generator, *, with_ours: bool = True
) -> Statistics:
    ours, theirs = [], []
    for rows in _batches(samples, _POINTS_A_CALL // design.n):
        x = draw(rng, (rows.stop - rows.start, design.n))
        ours += [-design.pvalues(x)] if with_ours else []
        theirs += [design.rivals(x[part]) for part in _batches(len(x), _POINTS // design.n)]
    found = {OURS: np.concatenate(ours)} if with_ours else {}
    found |= {test: np.concatenate([batch[test] for batch in theirs]) for test in theirs[0]}
    if failed := [test for test, values in found.items() if np.isnan(values).any()]:
        raise ValueError(f"{design.name}: NaN from {', '.join(failed)}")
    # In single precision, statistics that are equal but for rounding tie.
    return {test: v if test == OURS else v.astype(np.float32) for test, v in found.items()}


def critical(null: Floats) -> tuple[Floats, Floats]:
    """For each row of null scores, the critical value, and the part of a rejection it earns."""
    place = null.shape[1] - 1 - int(LEVEL * null.shape[1])
    point = np.partition(null, place, axis=1)[:, [place]]
    above, at = (each.mean(axis=1, keepdims=True) for each in (null > point, null == point))
    return point, (LEVEL - above) / at


def rejected(found: Floats, point: Floats, part: Floats) -> Floats:
    """The share of each row of scores that is rejected."""
    return (found > point).mean(axis=1) + part[:, 0] * (found == point).mean(axis=1)


def compete(
    suites: Mapping[str, Sequence[Case]], replications: int, seed: int
) -> tuple[dict[str, list[Outcome]], list[Calibration]]:
    """A design gets as many null samples as all its cases have together, or five cases' worth."""
    cases = Counter(case.design for suite in suites.values() for case in suite)
    calibrations = {
        design: Calibration(design, max(count, _LEAST_NULL) * replications, seed)
        for design, count in cases.items()
    }
    outcomes = {
        name: [
            calibrations[case.design].run(
                case, replications, generator(seed, "contest", case.design.name, case.name)
            )
            for case in suite
        ]
        for name, suite in suites.items()
    }
    return outcomes, list(calibrations.values())


def _batches(total: int, rows: int) -> list[slice]:
    return [slice(start, min(start + rows, total)) for start in range(0, total, rows)]


def _resamples(size: int, rng: np.random.Generator) -> np.ndarray:
    """Rows of indices: all in order, and then RESAMPLES draws with replacement."""
    return np.vstack([np.arange(size), rng.integers(size, size=(RESAMPLES, size))])
