"""A confidence band for a cdf from values that were each inspected once: current-status data.

Among the inspections within a window of time, the number found below is a sum of independent
Bernoulli trials. Clopper and Pearson's interval then bounds the mean of the cdf at those times, and
so the cdf at the window's ends. Windows of many lengths share the error by Bonferroni's inequality.
"""

import numpy as np

from gengof.compiled import Floats
from gengof.samples.censoring import Intervals
from gengof.thresholds import SIGNIFICANCE

# Windows hold all the inspections, a half, a quarter and so on, down to about √n of them or this
# share. The best length for a smooth cdf is about n^(2/3).
_MOST_HALVINGS = 10


def is_current_status(intervals: Intervals) -> bool:
    is_below, is_above = np.isinf(intervals.low), np.isinf(intervals.high)
    return bool(np.all(is_below != is_above) and is_below.any() and is_above.any())


def cdf_bounds(intervals: Intervals, starts: Floats, stops: Floats) -> tuple[Floats, Floats]:
    """Lower bounds at the `starts` and upper ones at the `stops`, which all hold at once at 95%."""
    from scipy.special import betaincinv

    times, which = np.unique(intervals.points(), return_inverse=True)
    inspected = np.append(0, np.cumsum(np.bincount(which, intervals.counts)))
    found = np.append(0, np.cumsum(np.bincount(which, intervals.counts * np.isinf(intervals.low))))
    first, after = _windows(inspected)
    trials, below = inspected[after] - inspected[first], found[after] - found[first]
    tail = SIGNIFICANCE / (2 * first.size)
    least = np.where(below > 0, betaincinv(below, trials - below + 1, tail), 0)
    most = np.where(below < trials, betaincinv(below + 1, trials - below, 1 - tail), 1)

    lower, upper = np.zeros(times.size + 1), np.ones(times.size + 1)
    np.maximum.at(lower, after, least)
    np.minimum.at(upper, first, most)
    lower, upper = np.maximum.accumulate(lower), np.minimum.accumulate(upper[::-1])[::-1]
    return lower[times.searchsorted(starts, "right")], upper[times.searchsorted(stops)]


def _windows(inspected: Floats) -> tuple[np.ndarray, np.ndarray]:
    """Each one's first time and the time after its last, from the numbers inspected before each.

    Those of one length overlap by three quarters.
    """
    n = inspected[-1]
    windows = []
    for halvings in range(min(int(np.log2(n) / 2), _MOST_HALVINGS) + 1):
        edges = inspected.searchsorted(np.linspace(0, n, 4 * 2**halvings + 1))
        windows.append([edges[:-4], edges[4:]])
    first, after = np.unique(np.hstack(windows), axis=1)
    return first[first < after], after[first < after]
