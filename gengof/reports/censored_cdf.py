"""An estimate of the true cdf from censored data, with a simultaneous 95% confidence band.

The estimate is Turnbull's, and so Kaplan and Meier's where all censoring is to one side. Within an
interval whose inside no observation tells of, it rises as the null does.

With censoring to one side the band is Hall and Wellner's (1980), and for current-status data those
of `recording/current_status.py`. Otherwise they rest on no assumption: the cdf lies between that of
the intervals' upper ends and that of their lower ends, and the Dvoretzky-Kiefer-Wolfowitz
inequality bounds those two.
"""

import math
from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.hypotheses.diagnostics import SampleDiagnostics
from gengof.laws.projected import GRID
from gengof.models.distributions import Distribution
from gengof.recording.current_status import cdf_bounds, is_current_status
from gengof.recording.kaplan_meier import HALF_WIDTH, kaplan_meier
from gengof.recording.turnbull import turnbull
from gengof.samples.censoring import Intervals, intervals_of
from gengof.samples.sorting import union


class CdfEstimate(NamedTuple):
    """An estimate of the true cdf, as a staircase, with a simultaneous 95% confidence band.

    `cdf`, `low` and `high` have one entry more than the rising `values`: entry j holds below
    `values[j]`, and the last one from the last value on. The gap to the null counts only within
    `reach`, where the data say something. The estimate is at least as precise as `n` exact values.
    """

    values: Floats
    cdf: Floats
    low: Floats
    high: Floats
    n: float
    reach: tuple[float, float] = (-np.inf, np.inf)


def censored_cdf(diagnostics: SampleDiagnostics) -> CdfEstimate:
    """The steps of rounded data lie on their lattice, and each holds at the top of its cell."""
    null = diagnostics.recorded.distribution
    intervals = intervals_of(diagnostics.recorded.observations)
    lattice = diagnostics.lattice
    half = lattice.step / 2 if lattice else 0.0
    left, right, masses, _ = turnbull(intervals)
    is_point = left == right
    left, right = left - half * is_point, right + half * is_point
    left = np.maximum(left, np.append(-np.inf, right[:-1]))  # a limit may lie within a cell
    right = np.maximum(left, right)

    ends = union(intervals.low, intervals.high)
    ends = ends[np.isfinite(ends)]
    first = right[0] if np.isinf(left[0]) else -math.inf
    last = left[-1] if np.isinf(right[-1]) else math.inf
    quantiles = null.quantiles_among(GRID[1:-1], ends)
    holder = np.minimum(right.searchsorted(quantiles), right.size - 1)
    inside = (left[holder] < quantiles) & (quantiles < right[holder])
    values = union(ends, quantiles[inside & (quantiles > first) & (quantiles < last)])
    if lattice:  # a limit between two cells goes to the lower
        values = np.unique(lattice.nearest(values - 1e-6 * half))

    # Entry j holds from `starts[j]` up to `stops[j]`.
    starts = np.append(-np.inf, values + half * (1 + 1e-9)).clip(first, last)
    stops = np.append(values - half * (1 + 1e-9), np.inf).clip(first, last)
    cdf = _filled_in(null, left, right, masses, starts)
    low, high = _bounds(intervals, starts, stops)
    low, high = np.clip(low, 0, cdf), np.clip(high, cdf, 1)
    worth = (2 * HALF_WIDTH / (high - low).max()) ** 2
    return CdfEstimate(values, cdf, low, high, worth, (float(first), float(last)))


def _filled_in(
    null: Distribution, left: Floats, right: Floats, masses: Floats, x: Floats
) -> Floats:
    """The cdf of the masses at x, if each is spread over its interval as the null is."""
    passed = right.searchsorted(x, "right")
    holder = np.minimum(passed, right.size - 1)
    cdf = np.append(0, np.cumsum(masses))[passed]
    if (is_inside := (passed == holder) & (x > left[holder])).any():
        holder = holder[is_inside]
        ends = left[holder], right[holder], x[is_inside]
        start, stop, here = (null.cdf_at(each[None])[0] for each in ends)
        part = np.divide(here - start, stop - start, out=np.zeros(holder.size), where=stop > start)
        cdf[is_inside] += masses[holder] * part.clip(0, 1)
    return np.minimum(cdf, 1)


def _bounds(intervals: Intervals, starts: Floats, stops: Floats) -> tuple[Floats, Floats]:
    """A lower bound on the cdf at the `starts`, and an upper one just below the `stops`."""
    if is_current_status(intervals):
        return cdf_bounds(intervals, starts, stops)
    if (found := kaplan_meier(intervals)) is None:
        slack = HALF_WIDTH / math.sqrt(intervals.counts.sum())
        return surely_below(intervals, starts) - slack, maybe_below(intervals, stops) + slack
    (low, high), place = found.bounds(), found.times.searchsorted
    if found.sign > 0:
        return 1 - high[place(starts, "right")], 1 - low[place(stops)]
    return low[place(-starts)], high[place(-stops, "right")]


def surely_below(intervals: Intervals, x: Floats) -> Floats:
    """The share of the values that cannot be above x."""
    order = np.argsort(intervals.high)
    shares = np.append(0, np.cumsum(intervals.counts[order])) / intervals.counts.sum()
    return shares[intervals.high[order].searchsorted(x, "right")]


def maybe_below(intervals: Intervals, x: Floats) -> Floats:
    """The share of the values that can be below x."""
    return 1 - surely_below(Intervals(-intervals.high, -intervals.low, intervals.counts), -x)
