"""The distribution under which censored observations are likeliest (Turnbull 1976).

It puts mass only on the innermost intervals, which begin at some observation's lower end and stop
at the next upper end. Where all censoring is to one side this is the Kaplan-Meier estimate, a
product. Otherwise each round takes a self-consistency (EM) step and then a Newton step that keeps
the cdf rising. A censored interval counts as open, so a value that ties with a limit is not in it.
"""

from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.recording.kaplan_meier import product_limit
from gengof.samples.censoring import Intervals
from gengof.samples.sorting import union

# The rounds stop once no mass would grow by more than this share, or after this many.
_SETTLED = 1e-7
_ROUNDS = 300


class Turnbull(NamedTuple):
    """The `masses` between `left` and `right`, and the `chances` that they give the intervals."""

    left: Floats
    right: Floats
    masses: Floats
    chances: Floats


def turnbull(intervals: Intervals) -> Turnbull:
    low, high, counts = intervals
    ends = union(low, high)
    # Place 2j is the j-th end, and place 2j + 1 all that lies between it and the next.
    is_open = ~intervals.exact
    first = 2 * ends.searchsorted(low) + is_open
    last = 2 * ends.searchsorted(high) - is_open
    firsts, lasts = (np.flatnonzero(np.bincount(each)) for each in (first, last))
    starts = firsts[_count_below(firsts, lasts + 1) - 1]
    is_earliest = np.diff(starts, prepend=-1) > 0
    starts, stops = starts[is_earliest], lasts[is_earliest]

    # An observation covers the innermost intervals from `begin` up to, but without, `end`.
    begin = _count_below(starts, first)
    end = _count_below(stops, last + 1)
    size = starts.size
    if np.all((end == begin + 1) | (end == size)):
        masses = _product_limit(begin, end, counts, size)
    elif np.all((end == begin + 1) | (begin == 0)):
        masses = _product_limit(size - end, size - begin, counts, size)[::-1]
    else:
        masses = _iterated(begin, end, counts / counts.sum(), size)
    cdf = np.append(0, np.cumsum(masses))
    return Turnbull(ends[starts // 2], ends[(stops + 1) // 2], masses, cdf[end] - cdf[begin])


def _count_below(places: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """How many places lie below each limit. A running count is quicker than a search for each."""
    return np.cumsum(np.bincount(places + 1, minlength=limits.max() + 1))[limits]


def _product_limit(begin: np.ndarray, end: np.ndarray, counts: Floats, size: int) -> Floats:
    seen = end == begin + 1
    events = np.bincount(begin[seen], counts[seen], size)
    # One that is censored was last at risk just before it begins.
    leaving = np.bincount(begin + seen, counts, size + 1)[1:]
    at_risk, survival = product_limit(events, leaving)
    return survival[:-1] * events / at_risk


def _iterated(begin: np.ndarray, end: np.ndarray, shares: Floats, size: int) -> Floats:
    from scipy.optimize import isotonic_regression

    def at_ends(values: Floats, sign: int) -> Floats:
        sums = np.bincount(end, values, size + 1) + sign * np.bincount(begin, values, size + 1)
        return sums.astype(float, copy=False)

    def log_likelihood(cdf: Floats) -> float:
        chances = cdf[end] - cdf[begin]
        return float(shares @ np.log(chances)) if chances.min() > 0 else -np.inf

    cdf = np.linspace(0, 1, size + 1)
    for _ in range(_ROUNDS):
        # At the maximum, no innermost interval's mass would grow.
        growth = -np.cumsum(at_ends(shares / (cdf[end] - cdf[begin]), -1))[:-1]
        if growth.max() < 1 + _SETTLED:
            break
        cdf[1:] = np.cumsum(np.diff(cdf) * np.maximum(growth, 0))
        cdf /= cdf[-1]
        chances = cdf[end] - cdf[begin]
        slopes = at_ends(shares / chances, -1)
        curvatures = at_ends(shares / chances**2, 1)
        aim = isotonic_regression((cdf + slopes / curvatures)[1:-1], weights=curvatures[1:-1]).x
        step = np.concatenate([[0], aim.clip(0, 1), [1]]) - cdf
        reached = log_likelihood(cdf)
        for length in 0.5 ** np.arange(8):
            if log_likelihood(cdf + length * step) >= reached:
                cdf += length * step
                break
    return np.maximum(np.diff(cdf), 0)
