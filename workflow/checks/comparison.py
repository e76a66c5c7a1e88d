"""How far a formula's value lies from its reference, and how far it may, for each method."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from workflow.checks.algebra import Polynomial, normal
from workflow.checks.numerics import Number, mp


class Estimate(NamedTuple):
    value: float
    standard_error: float


def proportion(events: Any) -> Estimate:
    """The share of true entries in an array. Its error stays positive if all or none are true."""
    count, size = int(events.sum()), events.size
    share = (count + 1) / (size + 2)
    return Estimate(count / size, math.sqrt(share * (1 - share) / size))


def _exact(formula: Polynomial, reference: Polynomial) -> float:
    reference = normal(reference)
    difference = (normal(formula) - reference).max_norm()
    # Only equality gives 0, however small the difference is as a float.
    return max(float(difference / (reference.max_norm() or 1)), 1e-300) if difference else 0.0


def _analytic(formula: Number, reference: Number) -> float:
    # Absolute only where a side is exactly zero: two values that are merely tiny must still agree.
    size = abs(mp.convert(reference)) if formula != 0 and reference != 0 else 1
    return float(abs(mp.convert(formula) - reference) / size)


def _rounded(formula: Number, reference: Number) -> float:
    return float(abs(formula - reference))


def _simulation(formula: float | Estimate, reference: Estimate) -> float:
    value, error = formula if isinstance(formula, Estimate) else (formula, 0.0)
    return float(abs(value - reference.value) / math.hypot(error, reference.standard_error))


class Method(NamedTuple):
    distance: Callable[[Any, Any], float]
    tolerance: float
    unit: str


METHODS = {
    "exact": Method(_exact, 0.0, "largest coefficient of the difference, relative"),
    "analytic": Method(_analytic, 1e-30, "relative; absolute where a side is zero"),
    "rounded": Method(_rounded, 5e-4, "absolute; the constants are printed to three decimals"),
    # A thousand true comparisons all pass with a probability above 0.999, whatever the seed.
    "simulation": Method(_simulation, 5.0, "standard errors"),
}


def pairs(formula: Any, reference: Any) -> Iterator[tuple[Any, Any]]:
    """Lists are matched entry by entry, and a single value with every entry of a list."""
    if isinstance(formula, list) and isinstance(reference, list):
        matched = list(zip(formula, reference, strict=True))
    elif isinstance(formula, list):
        matched = [(each, reference) for each in formula]
    elif isinstance(reference, list):
        matched = [(formula, each) for each in reference]
    else:
        yield formula, reference
        return
    for both in matched:
        yield from pairs(*both)


def distance(method: str, formula: Any, reference: Any) -> float:
    """The largest distance over the entries. What is not a number is infinitely far."""
    distances = [METHODS[method].distance(*both) for both in pairs(formula, reference)]
    if not distances:
        raise ValueError("there is nothing to compare")
    return max(math.inf if math.isnan(each) else each for each in distances)
