"""The argument `truncation`, checked against the data."""

import math
from typing import Any, NamedTuple

import numpy as np

from gengof.api.recorded import lattice_in
from gengof.models.truncation import Truncation
from gengof.samples.data import Data
from gengof.samples.observations import INSIDE_A_CELL
from gengof.samples.precision import in_single_precision
from gengof.samples.rounding import Lattice, inferred_note
from gengof.warning import warn

# Places within this share of a step differ only by the rounding of doubles.
_SAME_PLACE = 1e-6
# A cell that should hold this many values is empty once in 150 times.
_MISSED = 5
# One that should hold this many is empty once in 20 times, and fewer hardly move a p-value.
_DOUBTFUL = 3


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


def as_seen(
    truncation: Truncation, data: Data, lattice: Lattice | None, notes: list[str]
) -> Truncation:
    """The window in which the true values lie, having refused a value outside it."""
    x = data.present()
    seen = truncation
    if lattice is not None and x.size:
        seen = Truncation(*(_end(each, data, lattice, notes) for each in _limits(truncation)))
    elif x.size and x.max() == in_single_precision(seen.high):
        seen = seen._replace(high=max(seen.high, float(x.max())))
    middles, reach = (
        (x, 0.0) if lattice is None else (x + lattice.offset, INSIDE_A_CELL * lattice.step)
    )
    outside = x[(middles + reach <= seen.low) | (middles - reach > seen.high)]
    if data.limits is not None:
        is_outside = (data.limits[1] <= seen.low) | (data.limits[0] >= seen.high)
        outside = np.append(outside, data.rows[0][0][is_outside & np.less(*data.limits)])
    if outside.size:
        low, high = truncation
        above = [f"above {low:g}"] * math.isfinite(low)
        limits = above + [f"at most {high:g}"] * math.isfinite(high)
        may_be_rounded = outside[0] == low and not lattice
        hint = "; if the values are rounded, give resolution=" * bool(may_be_rounded)
        raise ValueError(
            f"x holds {outside[0]:.10g}, but truncation= says that only values "
            f"{' and '.join(limits)} could be seen{hint}"
        )
    return seen


class _Limit(NamedTuple):
    value: float
    outwards: int  # −1 for the lower limit, and +1 for the upper


def _limits(truncation: Truncation) -> tuple[_Limit, _Limit]:
    return _Limit(truncation.low, -1), _Limit(truncation.high, 1)


def _end(limit: _Limit, data: Data, lattice: Lattice, notes: list[str]) -> float:
    """Rounded values may have been truncated before they were rounded, or after.

    The limit stands, which is the first reading, unless the data show the second. Where they leave
    a doubt that matters, there is a warning.
    """
    if math.isinf(limit.value):
        return limit.value
    # Truncation after rounding would end at the edge between the cells of two recorded values.
    steps = (limit.value + lattice.offset - lattice.anchor) / lattice.step
    after = lattice.anchor + (math.floor(steps + _SAME_PLACE) + 0.5) * lattice.step
    wider_by = limit.outwards * (after - limit.value) / lattice.step
    # The cells are numbered outwards, and the last one within that edge is 0.
    cells = np.round(limit.outwards * (data.rows[0] + lattice.offset - after) / lattice.step + 0.5)
    counts = 1 if data.counts is None else data.counts[0]
    in_last, in_next = (np.sum((cells == each) * counts, axis=1).max() for each in (0, 1))
    if wider_by < 0 and np.any(cells > 0):  # only the first reading gives such a value
        # Unless recorded values were kept from the limit on: their cell then looks whole.
        is_whole = in_next > (1 - wider_by) / 2 * in_last
        if is_whole and in_next * (1 + wider_by) >= _DOUBTFUL:
            _warn_of_doubt(limit, after + limit.outwards * lattice.step, notes)
        return limit.value
    if wider_by > 1 - _SAME_PLACE and in_last:  # only the second does
        return after
    at_stake = in_last * abs(wider_by)  # about how many values the readings differ by
    if wider_by < 0 and at_stake >= _MISSED:
        return after
    if at_stake >= _DOUBTFUL:
        _warn_of_doubt(limit, after, notes)
    return limit.value


def _warn_of_doubt(limit: _Limit, other: float, notes: list[str]) -> None:
    warn(
        f"The limit {limit.value:g} of truncation= cuts a cell of the rounded values, and is taken "
        f"to apply before rounding. If it applied to the recorded values, give {other:g} instead.",
        notes,
    )
