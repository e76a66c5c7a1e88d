"""How the values came to be censored, as far as the data tell.

If censoring says nothing more about a value than that it lies in its interval A, then every value
in A is reported as A with the same chance g(A): the data are coarsened at random (Heitjan and Rubin
1991). The likeliest g is an interval's share of the data, over the probability that Turnbull's
estimate gives it. This rests on no model for the values. For lifetimes it is the reversed
Kaplan-Meier estimate, and for one stopping time or common inspections it is the design itself. With
the chance that is left, a value is seen exactly.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.recording.turnbull import turnbull
from gengof.samples.censoring import Intervals
from gengof.samples.sorting import union

# More distinct limits than this are moved outwards to this many of them.
_MOST_LIMITS = 1024
# A smaller chance than this is only what Turnbull's iterations left undone.
_NOTHING = 1e-6
# Set by simulation. For a Weibull fit to 30 values, each with inspections of its own, the level of
# 0.05 comes out near 0.04 if no short slab is joined, and near 0.10 if all are.
_JOINED = 0.25


class Coarsening(NamedTuple):
    """The `chances` g of the intervals; and between neighbouring `cuts`, that of being `seen`."""

    low: Floats
    high: Floats
    chances: Floats
    cuts: Floats
    seen: Floats


def coarsening(intervals: Intervals, cdf: Callable[[Floats], Floats]) -> Coarsening:
    """The `cdf` of rising values serves only to compare the widths of intervals."""
    intervals, limits = _with_few_limits(intervals)
    is_censored = ~intervals.exact
    low, high, counts = intervals.where(is_censored)
    cuts = np.union1d(limits, [-np.inf, np.inf])
    if is_censored.all() and np.isinf(high - low).all():
        return _inspected_once(intervals, cuts)

    chances = counts / intervals.counts.sum() / turnbull(intervals).chances[is_censored]
    rises, falls = (np.bincount(cuts.searchsorted(end), chances, cuts.size) for end in (low, high))
    hidden = np.cumsum(rises - falls)[:-1]
    excess = max(hidden.max(), 1.0)  # what the iterations left undone
    seen = 1 - hidden / excess
    seen[seen < _NOTHING] = 0.0
    found = Coarsening(low, high, chances / excess, cuts, seen)
    return _completed(found, cdf(cuts)) if is_censored.all() else found


def _with_few_limits(intervals: Intervals) -> tuple[Intervals, Floats]:
    """The intervals, and their distinct limits. Those that are kept lie closest at the ends."""
    is_censored = ~intervals.exact
    limits = union(intervals.low[is_censored], intervals.high[is_censored])
    if limits.size <= _MOST_LIMITS:
        return intervals, limits
    ranks = (limits.size - 1) * np.sin(np.linspace(0, np.pi / 2, _MOST_LIMITS)) ** 2
    limits = limits[np.unique(ranks.round().astype(int))]
    # The exact values between two neighbouring limits tell alike of the censoring, and are merged.
    x, _, counts = intervals.where(intervals.exact)
    places = limits.searchsorted(x) + limits.searchsorted(x, "right")
    firsts = np.flatnonzero(np.diff(places, prepend=-1))
    exact = [x[firsts], x[firsts], np.add.reduceat(counts, firsts)]

    low, high, counts = intervals.where(is_censored)
    pairs = (limits.searchsorted(low, "right") - 1) * limits.size + limits.searchsorted(high)
    totals = np.bincount(pairs, counts)
    lows, highs = np.divmod(np.flatnonzero(totals), limits.size)
    censored = [limits[lows], limits[highs], totals[totals > 0]]
    return Intervals(*np.hstack([exact, censored])).distinct(), limits


def _inspected_once(intervals: Intervals, cuts: Floats) -> Coarsening:
    """Current-status data: each value could have been on either side of its limit."""
    times = intervals.points()
    ends = np.full(times.size, np.inf)
    sides = Intervals(np.append(-ends, times), np.append(times, ends), np.tile(intervals.counts, 2))
    low, high, counts = sides.distinct()
    return Coarsening(low, high, 2 * counts / counts.sum(), cuts, np.zeros(cuts.size - 1))


def _completed(found: Coarsening, levels: Floats) -> Coarsening:
    """Where no value was seen exactly, the chance that is left must tell as much as an interval.

    It is cut into slabs, each of which becomes an interval. What an interval hides from the
    statistic is in proportion to its probability. So of a slab that is wider than a usual
    interval, only so much is kept that it hides no more, and the rest is seen exactly.

    A slab that is less than half as long as a usual interval, counted in limits, tells more than an
    inspection does, and joined to the intervals that follow it would tell less. A part is joined.
    """
    low, high, chances, cuts, left_over = found
    starts, stops = cuts.searchsorted(low), cuts.searchsorted(high)
    usual_length = np.median(stops - starts)
    usual_width = np.mean((levels[stops] - levels[starts])[np.isfinite(high - low)])
    kept = chances.copy()
    seen = np.zeros(left_over.size)
    added = []
    for start, stop, thickness in _slabs(left_over):
        if (width := levels[stop] - levels[start]) > usual_width:
            seen[start:stop] += thickness * (1 - usual_width / width)
            thickness *= usual_width / width
        following = np.flatnonzero(starts == stop)
        is_short = stop - start < usual_length / 2 and following.size
        joined = _JOINED * thickness if is_short else 0.0
        added.append(np.array([[cuts[start]], [cuts[stop]], [thickness - joined]]))
        if joined:
            taken = joined * chances[following] / chances[following].sum()
            kept[following] -= taken
            added.append(np.array([np.full(taken.size, cuts[start]), high[following], taken]))
    whole = Intervals(*np.hstack([np.array([low, high, kept]), *added]))
    return Coarsening(*whole.where(whole.counts > 0), cuts, seen)


def _slabs(heights: Floats) -> Iterator[tuple[int, int, float]]:
    """A step function as slabs, each as long as can be: its start, stop and thickness."""
    unfinished = [(0, 0.0)]  # where each began, and its top
    for place, height in enumerate([*heights.tolist(), 0.0]):
        start = place
        while unfinished[-1][1] > height:
            start, top = unfinished.pop()
            yield start, place, top - max(height, unfinished[-1][1])
        if height > unfinished[-1][1]:
            unfinished.append((start, height))
