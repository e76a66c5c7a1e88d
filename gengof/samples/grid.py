"""Finds the step to which values were evidently rounded. No choice of unit changes what is found.

Two things must hold. The values lie on one lattice more closely than chance would put them. And
their ties are those of a smooth density: a value that is seen often has neighbours that are seen
too. Failures found at four inspections lie on a lattice, but were not rounded to it.
"""

import numpy as np

from gengof.compiled import Floats
from gengof.samples.precision import are_split_by_arithmetic
from gengof.samples.rounding import STRAY, Lattice

# Any two values lie on a lattice, and three often do by chance.
_FEWEST_VALUES = 4
# The shortest gap is tried as up to this many steps, and first on this many of the shortest gaps.
_MOST_STEPS = 20
_SHORTEST_GAPS = 32
# The largest probability with which unrounded values may come as near to some lattice.
_CHANCE = 1e-4
# The neighbours of a tied value must hold this share of what an even density would give them. A
# normal distribution that is rounded to twice its standard deviation just does.
_LEAST_NEIGHBOURS = 0.2
# Two triple ties without any neighbours may be chance.
_SPARE_TRIPLES = 12


def evident_lattice(values: Floats, counts: Floats) -> Lattice | None:
    """For distinct rising values, and how often each was seen."""
    if values.size < _FEWEST_VALUES:
        return None
    starts = np.flatnonzero(np.append(True, ~are_split_by_arithmetic(values)))
    values, counts = values[starts], np.add.reduceat(counts, starts)
    if values.size < _FEWEST_VALUES or (step := _common_step(values)) is None:
        return None
    if not _are_ties_smooth(np.diff(values) < 1.5 * step, counts):
        return None
    return Lattice(float(values[0]), step, is_inferred=True)


def _common_step(values: Floats) -> float | None:
    """The longest one of which every gap is a multiple."""
    gaps = np.diff(values)
    shortest = np.sort(gaps)[:_SHORTEST_GAPS]
    # Thirds that are written with two decimals have gaps of 0.33 and 0.34.
    unit = gaps[gaps < (1 + 2 * STRAY) * shortest[0]].mean()
    tries = unit / np.arange(1, _MOST_STEPS + 1)
    multiples = shortest / tries[:, None]
    for rough in tries[np.abs(multiples - multiples.round()).max(axis=1) < 4 * STRAY]:
        step = np.ptp(values) / np.round(gaps / rough).sum()
        error = _error(values, step)
        # Both extreme values and the shortest gap fit by construction.
        if error <= STRAY and _MOST_STEPS * (2 * error) ** (values.size - 3) < _CHANCE:
            # Single precision makes a step of 0.1 into 0.0999999.
            short, long = (float(f"{step:.{digits}g}") for digits in (4, 12))
            return short if _error(values, short) <= min(3 * error + 1e-9, STRAY) else long
    return None


def _error(values: Floats, step: float) -> float:
    """The farthest that a value lies from the lattice through the first, in steps."""
    return float(np.abs(Lattice(values[0], step).nearest(values) - values).max() / step)


def _are_ties_smooth(are_adjacent: np.ndarray, counts: Floats) -> bool:
    """For Poisson counts of one mean, c(c − 1)(c − 2) and c(c − 1)c′ have one expectation.

    The extreme values are left out, since a density may have a pole there.
    """
    below = (counts[:-1] * are_adjacent)[:-1]
    above = (counts[1:] * are_adjacent)[1:]
    inner = counts[1:-1]
    pairs = inner * (inner - 1)
    with_neighbour = pairs @ (below + above) / 2
    triples = pairs @ (inner - 2)
    return bool(with_neighbour >= _LEAST_NEIGHBOURS * (triples - _SPARE_TRIPLES))
