"""From simulated powers to a verdict on a claim, allowing for Monte Carlo error.

A claim covers some cells. Each cell supports it, contradicts it or is too close to call, by
differences in power that are held against their standard errors. The threshold is Bonferroni's
over all the differences of the claim, so chance alone rarely calls even one cell wrongly.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import hypot, sqrt
from statistics import NormalDist
from typing import NamedTuple

from workflow.analysis.power_table import Estimate

ERROR_RATE = 0.01
# Two powers count as equal only if the simulation shows them to be at least this close.
EQUAL_WITHIN = 0.05

FOR, AGAINST, OPEN = "for", "against", "open"
_NORMAL = NormalDist()


class Reading(NamedTuple):
    """A power and its standard error, under the name that the paper prints."""

    label: str
    power: float
    error: float


def standard_error(estimate: Estimate, level: float, null_replications: int) -> float:
    """The binomial error of a power, together with that of its simulated critical value.

    The critical value's true level is off by a binomial error of its own. That moves the power by
    the slope of power against level, which we take from a shifted normal statistic.
    """
    # Drawn towards ½, so that a power of 0 or 1 is not taken to be free of error.
    power = (estimate.power * estimate.replications + 2) / (estimate.replications + 4)
    slope = _NORMAL.pdf(_NORMAL.inv_cdf(power)) / _NORMAL.pdf(_NORMAL.inv_cdf(level))
    return hypot(
        sqrt(power * (1 - power) / estimate.replications),
        slope * sqrt(level * (1 - level) / null_replications),
    )


def threshold(differences: int) -> float:
    """How many standard errors a difference must reach when so many are looked at."""
    return _NORMAL.inv_cdf(1 - ERROR_RATE / (2 * max(differences, 1)))


def _score(first: Reading, second: Reading) -> float:
    return (first.power - second.power) / hypot(first.error, second.error)


@dataclass(frozen=True)
class Call:
    """What one cell says, and the two readings that decide it."""

    outcome: str
    first: Reading
    second: Reading

    @property
    def difference(self) -> float:
        return self.first.power - self.second.power


@dataclass(frozen=True)
class Exceeds:
    """In each pair, the first power is the greater."""

    pairs: Sequence[tuple[Reading, Reading]]

    @property
    def differences(self) -> int:
        return len(self.pairs)

    def call(self, z: float) -> Call:
        weakest = min(self.pairs, key=lambda pair: _score(*pair))
        score = _score(*weakest)
        return Call(FOR if score > z else AGAINST if score < -z else OPEN, *weakest)


@dataclass(frozen=True)
class Equals:
    """The two powers are the same."""

    first: Reading
    second: Reading
    differences = 1

    def call(self, z: float) -> Call:
        gap = abs(self.first.power - self.second.power)
        reach = z * hypot(self.first.error, self.second.error)
        outcome = AGAINST if gap > reach else FOR if gap + reach <= EQUAL_WITHIN else OPEN
        return Call(outcome, self.first, self.second)


@dataclass(frozen=True)
class SameBest:
    """The most powerful of the readings stands in the same place as that of the model."""

    readings: Sequence[Reading]
    model: Sequence[Reading]

    @property
    def differences(self) -> int:
        return len(self.readings) * (len(self.readings) - 1)

    def call(self, z: float) -> Call:
        place = max(range(len(self.model)), key=lambda index: self.model[index].power)
        ours, theirs = (
            Exceeds([(side[place], other) for other in (*side[:place], *side[place + 1 :])]).call(z)
            for side in (self.readings, self.model)
        )
        return ours if theirs.outcome == FOR else Call(OPEN, ours.first, ours.second)


Statement = Exceeds | Equals | SameBest


def call_all(statements: Sequence[Statement]) -> list[Call]:
    z = threshold(sum(statement.differences for statement in statements))
    return [statement.call(z) for statement in statements]


def verdict(outcomes: Sequence[str], share: float = 1.0) -> str:
    """The verdict on a claim that is made for at least this share of the cells."""
    if not outcomes:
        return "not tested"
    supporting, opposing = outcomes.count(FOR), outcomes.count(AGAINST)
    called = supporting + opposing
    disproved = share == 1 and opposing > 0  # one counterexample is enough
    if 2 * called < len(outcomes) and not disproved:
        return "undecided"
    if supporting >= share * called:
        return "confirmed"
    return "true in part" if supporting else "refuted"
