"""The argument `truncation`, checked against the data."""

import math
from typing import Any

import numpy as np

from gengof.api.recorded import lattice_in
from gengof.models.truncation import Truncation
from gengof.samples.data import Data
from gengof.samples.observations import INSIDE_A_CELL
from gengof.samples.rounding import Lattice, inferred_note

# A cell that should hold this many values is empty once in 150 times.
_MISSED = 5


def checked_truncation(given: Any, period: float | None) -> Truncation | None:
    """None if it excludes nothing."""
    if given is None:
        return None
    try:
        low, high = given
        low = -math.inf if low is None else float(low + 0)
        high = math.inf if high is None else float(high + 0)
    except (TypeError, ValueError):
        raise TypeError(
            f"truncation must be two numbers (low, high), with None for an open end, not {given!r}"
        ) from None
    if not low < high:
        raise ValueError(f"truncation must have low below high, not {low:g} and {high:g}")
    if period is not None:
        raise ValueError("truncation= is for data on a line; a circle has no above or below")
    return Truncation(low, high) if math.isfinite(low) or math.isfinite(high) else None


def shown_lattice(data: Data, notes: list[str]) -> Lattice | None:
    """With truncation an evident step always matters, since it decides what a limit means."""
    if (lattice := lattice_in(data)) is not None:
        notes.append(inferred_note(lattice.step))
    return lattice


def as_seen(truncation: Truncation, data: Data, lattice: Lattice | None) -> Truncation:
    """The window in which the true values lie, having refused a value outside it.

    Rounded values may have been truncated before they were rounded, or after. If the cell that the
    lower limit cuts is plainly empty, it was after, and that cell is left out.
    """
    low, high = truncation
    x = data.present()
    middles, reach = (
        (x, 0.0) if lattice is None else (x + lattice.offset, INSIDE_A_CELL * lattice.step)
    )
    outside = x[(middles + reach <= low) | (middles - reach > high)]
    if data.limits is not None:
        is_outside = (data.limits[1] <= low) | (data.limits[0] >= high)
        outside = np.append(outside, data.rows[0][0][is_outside & np.less(*data.limits)])
    if outside.size:
        hint = "; if the values are rounded, give resolution=" * bool(
            outside[0] == low and not lattice
        )
        raise ValueError(
            f"x holds {outside[0]:.10g}, but truncation= says that only values above {low:g} and "
            f"at most {high:g} could be seen{hint}"
        )
    if lattice is None or math.isinf(low) or not x.size:
        return truncation
    cut = float(lattice.nearest(np.array(low)))
    edge = cut + lattice.step / 2
    if abs(cut - low) >= reach or middles.min() < edge:
        return truncation
    is_next = np.abs(data.rows[0] + lattice.offset - cut - lattice.step) < reach
    in_next_cell = np.sum(is_next * (1 if data.counts is None else data.counts[0]), axis=1).max()
    is_missed = in_next_cell * (edge - low) / lattice.step >= _MISSED
    return Truncation(edge, high) if is_missed else truncation
