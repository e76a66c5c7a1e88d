"""What the limits of censored values mean, where the other values are rounded.

The usual convention for lifetimes is followed. If follow-up times are in the same whole steps as
the lives, a tie between the two counts as an event. So a value that is censored at c would have
been recorded as more than c, and lies beyond the whole cell of c. Every other limit stands as it
is.

A step that was only inferred moves no limit, unless the follow-up times show that step themselves.
"""

import math

import numpy as np

from gengof.compiled import Floats
from gengof.samples.censoring import Intervals, intervals_of
from gengof.samples.grid import evident_lattice
from gengof.samples.observations import INSIDE_A_CELL, Observations
from gengof.samples.rounding import Lattice
from gengof.warning import warn

# With fewer values than this in the cell before a stop, its own cell cannot be expected to matter.
_FEWEST_BEFORE_STOP = 3
# A stop censors this many times as many values as the follow-up that ends in the step before it.
_STOP_BESIDE_FOLLOW_UP = 3
# A cell of more than this many times √n values shifts a cdf by about a standard error.
_TELLING_CELL = 0.4


def with_rounded_limits(
    observations: Observations, lattice: Lattice, notes: list[str]
) -> Observations:
    """One censored row, whose other values are the middles of the lattice's cells."""
    intervals = intervals_of(observations)
    if not intervals.exact.any():
        return observations
    mirror = Lattice(-lattice.anchor, lattice.step, -lattice.offset)
    if not lattice.is_inferred or _has_follow_up_on(lattice, intervals):
        intervals = _by_convention(intervals, lattice, notes)
    else:
        _check_stop(intervals, lattice, 1, notes)
    if not lattice.is_inferred:
        intervals = _mirrored(_joined_at_stop(_mirrored(intervals), mirror)[0])
    else:
        _check_stop(_mirrored(intervals), mirror, -1, notes)
    intervals = _cut_at_stop(intervals, lattice)
    return _mirrored(_cut_at_stop(_mirrored(intervals), mirror)).observations(lattice.step)


def rounded_otherwise(nearest: Observations, lattice: Lattice) -> Observations:
    """A row that was taken as rounded to the nearest step, had it been rounded to this lattice."""
    observations = nearest._replace(values=nearest.values + lattice.offset)
    if nearest.limits is None:
        return observations
    # Exact values move with their cells, and so do limits that were put on the edges of cells.
    moved = []
    for ends in nearest.limits:
        steps = (np.where(np.isinf(ends), 0, ends) - lattice.anchor) / lattice.step
        moves = np.equal(*nearest.limits) | (np.abs(steps - steps.round()) < 1e-6)
        moved.append(ends + lattice.offset * moves)
    return observations._replace(limits=(moved[0], moved[1]))


def _mirrored(intervals: Intervals) -> Intervals:
    """So that what is done to right limits serves for left ones."""
    return Intervals(-intervals.high, -intervals.low, intervals.counts)


def _has_follow_up_on(lattice: Lattice, intervals: Intervals) -> bool:
    times, _, counts = intervals.where(np.isposinf(intervals.high))
    own = evident_lattice(times, counts)
    if own is None or lattice.strays(times + lattice.offset).size:
        return False
    return math.isclose(own.step, lattice.step, rel_tol=1e-3)


def _are_whole_steps(limits: Floats, lattice: Lattice) -> np.ndarray:
    """Whether each is a value that could have been recorded. If not all are, it must be exactly."""
    middles = limits + lattice.offset
    if not lattice.strays(middles).size:
        return np.ones(limits.size, dtype=bool)
    return np.abs(lattice.nearest(middles) - middles) < 1e-6 * lattice.step


def _by_convention(intervals: Intervals, lattice: Lattice, notes: list[str]) -> Intervals:
    """Beside intervals between inspections, a right limit is the time of an inspection too."""
    has_inspections = np.any(np.isfinite(intervals.high - intervals.low) & ~intervals.exact)
    intervals, is_joined = _joined_at_stop(intervals, lattice)
    moves = np.isposinf(intervals.high) & ~is_joined
    moves[moves] = _are_whole_steps(intervals.low[moves], lattice)
    if has_inspections or not moves.any():
        return intervals
    notes.append("A value that is censored at c is taken as one that would be recorded above c.")
    low = intervals.low.copy()
    low[moves] = lattice.middles(low[moves]) + lattice.step / 2
    return intervals._replace(low=low)


def _last_limit(intervals: Intervals) -> float | None:
    is_beyond = np.isposinf(intervals.high)
    if not is_beyond.any() or not intervals.exact.any():
        return None
    return float(intervals.low[is_beyond].max())


def _in_cell(intervals: Intervals, middle: float, lattice: Lattice) -> np.ndarray:
    return intervals.exact & (np.abs(intervals.low - middle) < lattice.step / 2)


def _doubtful_stop(intervals: Intervals, lattice: Lattice) -> tuple[float, float] | None:
    """If all is censored from some limit on, and its cell is in doubt: that cell's middle, and the
    count in the cell before it.

    In whole days, "above 10" may mean above 9.5, 10 or 10.5, as the values were censored before or
    after they were rounded.
    """
    if (limit := _last_limit(intervals)) is None:
        return None
    low, high, counts = intervals
    step = lattice.step
    is_whole = _are_whole_steps(np.array([limit]), lattice)[0]
    middle = float(lattice.nearest(np.array(limit + lattice.offset * is_whole)))
    if low[intervals.exact].max() > middle + step / 2:
        return None
    is_inside = abs(limit - middle) < INSIDE_A_CELL * step
    if not is_inside and (not is_whole or _in_cell(intervals, middle, lattice).any()):
        return None
    censored = counts * np.isposinf(high)
    just_before = censored[(low < limit) & (low > limit - 1.5 * step)].sum()
    if censored[low == limit].sum() <= _STOP_BESIDE_FOLLOW_UP * just_before:
        return None
    return middle, counts[_in_cell(intervals, middle - step, lattice)].sum()


def _joined_at_stop(intervals: Intervals, lattice: Lattice) -> tuple[Intervals, np.ndarray]:
    """With the values of day 10 joined to the censored ones, "above 9.5" is true in every case.

    Also returns which of the intervals now start there.
    """
    low, high, counts = intervals
    stop = _doubtful_stop(intervals, lattice)
    if stop is None or stop[1] < _FEWEST_BEFORE_STOP:
        return intervals, np.zeros(low.size, dtype=bool)
    start = stop[0] - lattice.step / 2
    joined = (low > start - 1e-6 * lattice.step) & (intervals.exact | np.isposinf(high))
    return Intervals(np.where(joined, start, low), np.where(joined, np.inf, high), counts), joined


def _check_stop(intervals: Intervals, lattice: Lattice, sign: int, notes: list[str]) -> None:
    stop, limit = _doubtful_stop(intervals, lattice), _last_limit(intervals)
    if stop is None or limit is None or not _are_whole_steps(np.array([limit]), lattice)[0]:
        return
    if stop[1] > _TELLING_CELL * math.sqrt(intervals.counts.sum()):
        warn(
            f"The limit {sign * limit:.10g} is taken as it stands. If the values were rounded "
            "before they were censored, that makes the p-value too small; "
            f"resolution={lattice.step:g} allows for both.",
            notes,
        )


def _cut_at_stop(intervals: Intervals, lattice: Lattice) -> Intervals:
    """If the last limit lies inside the last cell, that cell's values were seen before it."""
    if (limit := _last_limit(intervals)) is None:
        return intervals
    low, high, counts = intervals
    middle = low[intervals.exact].max()
    if abs(limit - middle) > INSIDE_A_CELL * lattice.step:
        return intervals
    is_cut = _in_cell(intervals, middle, lattice)
    start = middle - lattice.step / 2
    return Intervals(np.where(is_cut, start, low), np.where(is_cut, limit, high), counts)
