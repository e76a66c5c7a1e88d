"""Whether a rejection may come from dependence between rows, which the user did not allow for.

Each value is set against its past in three ways: its rank against the last one, its rank against an
exponentially weighted mean, and its distance from the middle against such a mean. The latter two
see slow dependence under noise. Under independence each sum of products is a martingale. It is
divided by the root of its own squares, so that neither ties nor rare values make it large.
"""

import math
from functools import lru_cache

import numpy as np

from gengof.compiled import Floats, vector_kernel
from gengof.hypotheses.base import Case
from gengof.laws.serial import SerialDependence
from gengof.samples.series import Series
from gengof.warning import warn

# Each of the three passes this z-score in 0.13% of independent samples.
_CLEAR = 3.0
# A smaller correlation with the past does not matter, nor does a larger share of n as the
# effective size: that leaves a test at 0.05 a level of 0.08 at most.
_LEAST_CORRELATION = 0.08
_HARMLESS_SHARE = 0.8
# The weight of the last value in the mean, which so remembers about as long as daily volatility.
_NEWEST = 0.1
# Ranks among this many of the values are near enough to the true ones, and need no sort.
_PIVOTS = 12
# So that the look costs little beside the test, it takes this many values, or this share if that is
# more, in a few stretches that span the series.
_LOOKED_AT = 512
_SHARE_LOOKED_AT = 0.02
_STRETCHES = 4
# Values are sorted, perhaps within groups, if this share of their changes goes one way.
_ONE_WAY = 0.9
# A frequency table that was written out, perhaps for a few groups, has few runs of equal values: at
# most the first number for any one value, and the second in all. More are a chain.
_MOST_RUNS_OF_A_VALUE = 4
_LONGEST_TABLE = 30


def depends_on_order(case: Case, values: Floats, looks: int) -> bool:
    """For one sample of a case, in the order of its rows. The call `looks` at so many in all."""
    looked_at = _looked_at(values.size)
    low, high = case.residuals or (values, values)
    # Of an interval only the middle has one mean, whatever the distribution of its row.
    seen = low[looked_at] if low is high else low[looked_at] + high[looked_at]
    squared_z = _against_the_past(seen, low is high)
    return squared_z > _CLEAR**2 + 2 * math.log(looks) and not _are_sorted(values[looked_at])


def warn_of_dependence(subject: str, series: Series, is_circular: bool, notes: list[str]) -> bool:
    """Whether there was enough of it to warn."""
    size = SerialDependence(series, is_circular).effective_size
    if size > _HARMLESS_SHARE * series.n:
        return False
    warn(
        f"Neighbouring rows of {subject} are not independent: the effective sample size is about "
        f"{float(f'{size:.2g}'):,.0f}, of {series.n:,}. The p-value may be far too small. If the "
        "rows are in time order, give dependent=True; if they come in groups, test each group.",
        notes,
    )
    return True


@lru_cache(64)
def _looked_at(n: int) -> np.ndarray:
    count = max(_LOOKED_AT, int(_SHARE_LOOKED_AT * n))
    if n <= count:
        return np.arange(n)
    length = count // _STRETCHES
    starts = np.linspace(0, n - length, _STRETCHES).astype(int)
    return np.add.outer(starts, np.arange(length)).ravel()


def _are_sorted(values: Floats) -> bool:
    steps = np.diff(values)
    rises, falls = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    is_table = rises + falls < min(_LONGEST_TABLE, steps.size) and _has_few_runs_of_each(values)
    return bool(is_table or max(rises, falls) >= _ONE_WAY * (rises + falls))


def _has_few_runs_of_each(values: Floats) -> bool:
    runs = values[np.append(True, values[1:] != values[:-1])]
    return bool(np.unique(runs, return_counts=True)[1].max() <= _MOST_RUNS_OF_A_VALUE)


@vector_kernel
def _against_the_past(x: Floats, are_points: bool) -> float:
    """The largest squared z-score of the three, among correlations large enough to matter.

    Of intervals, x holds the sums of their ends. Plain loops keep the time of compilation short.
    """
    n = x.size
    scores = np.empty(n)
    for t in range(n):
        scores[t] = 0.0 if are_points else x[t]
    for k in range(_PIVOTS if are_points else 0):  # twice the mid-rank among the pivots
        pivot = x[(2 * k + 1) * n // (2 * _PIVOTS)]
        for t in range(n):
            scores[t] += (1.0 if x[t] > pivot else 0.0) + (1.0 if x[t] >= pivot else 0.0)

    largest = 0.0
    for way in range(3 if are_points else 2):
        mean = 0.0
        for t in range(n):
            if way == 2:
                scores[t] = abs(scores[t])
            mean += scores[t]
        for t in range(n):
            scores[t] -= mean / n
        # x comes to hold each value's past.
        x[0] = past = 0.0
        if way == 0:
            for t in range(1, n):
                x[t] = scores[t - 1]
        else:
            for t in range(1, n):
                x[t] = past = scores[t - 1] + (1 - _NEWEST) * past
        products = squared_products = squares = squared_pasts = 0.0
        for t in range(n):
            product = scores[t] * x[t]
            products += product
            squared_products += product * product
            squares += scores[t] * scores[t]
            squared_pasts += x[t] * x[t]
        is_large = products > _LEAST_CORRELATION * math.sqrt(squares * squared_pasts)
        if is_large and products * products > largest * squared_products:
            largest = products * products / squared_products
    return largest
