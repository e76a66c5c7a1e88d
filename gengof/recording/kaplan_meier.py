"""The Kaplan-Meier estimate with its errors, for values that are censored on one side only.

The estimate is Kaplan and Meier's, its variance Greenwood's, and its band Hall and Wellner's.
"""

import math
from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.samples.censoring import Intervals
from gengof.samples.sorting import union
from gengof.thresholds import SIGNIFICANCE

_TAIL = SIGNIFICANCE / 2
# With no censoring, bounds on a cdf that hold everywhere at 95% have this half-width, times √n.
HALF_WIDTH = math.sqrt(-math.log(_TAIL) / 2)


class KaplanMeier(NamedTuple):
    """The rising `times`. The other arrays have one entry more: entry j holds just below time j.

    Values that are censored on the left have been mirrored, and have the `sign` −1.
    """

    sign: int
    times: Floats
    at_risk: Floats
    survival: Floats
    greenwood: Floats  # the variance of the logarithm of `survival`

    def bounds(self) -> tuple[Floats, Floats]:
        """Hall and Wellner's on the survival, made wider where few are left at risk."""
        n = self.at_risk[0]
        widths = np.maximum.accumulate(self.survival * (1 + n * self.greenwood))
        widths *= HALF_WIDTH / math.sqrt(n)
        # Those few may all have outlived a stretch that most values do not.
        unseen = self.survival * (1 - _TAIL ** (1 / np.maximum(self.at_risk, 1e-9)))
        low, high = self.survival - np.hypot(widths, unseen), self.survival + widths
        return np.minimum.accumulate(low), np.minimum.accumulate(high)


def product_limit(events: np.ndarray, leaving: np.ndarray) -> tuple[Floats, Floats]:
    """How many are at risk at each time; and the survival before each, and after the last.

    Those `leaving` at a time were at risk at it, and include its `events`.
    """
    at_risk = np.cumsum(leaving[::-1])[::-1]
    return at_risk, np.append(1, np.cumprod(1 - events / at_risk))


def kaplan_meier(intervals: Intervals) -> KaplanMeier | None:
    """None unless each value is exact, or censored on the same side as the others."""
    low, high, counts = intervals
    exact = intervals.exact
    if np.all(exact | np.isinf(high)):
        sign, ends = 1, low
    elif np.all(exact | np.isinf(low)):
        sign, ends = -1, -high
    else:
        return None
    times = union(ends)
    which = times.searchsorted(ends)
    events = np.bincount(which, counts * exact)
    at_risk, survival = product_limit(events, np.bincount(which, counts))
    greenwood = np.cumsum(events / at_risk / np.maximum(at_risk - events, 1))
    return KaplanMeier(sign, times, np.append(at_risk, 0), survival, np.append(0, greenwood))
