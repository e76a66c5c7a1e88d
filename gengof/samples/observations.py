"""An observation is an interval with a count.

An exact value is an interval of no width, and a rounded one reaches half a step to each side. A
discrete value, or one on an atom, gets its width when a distribution takes it to [0, 1].
"""

from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.samples.sorting import tie_weight

# Counts that add up to no more than this may be written out, one point for each.
FEW_POINTS = 2**20
# A point lies inside a cell if it is within so many steps of the middle: a half, less rounding
# errors.
INSIDE_A_CELL = 0.499


class Observations(NamedTuple):
    """Samples of one size, each a sorted row of `values`.

    A frequency table is one row of distinct values, with positive `counts` in the same shape.
    Without them, each value was seen once. Censored values have `limits`, two arrays in that shape
    whose entries are equal for an exact value and may be infinite; `values` then only orders them.
    """

    values: Floats
    counts: Floats | None = None
    resolution: float | None = None
    limits: tuple[Floats, Floats] | None = None

    @property
    def n(self) -> int:
        return self.values.shape[1] if self.counts is None else round(self.counts[0].sum())

    @property
    def weights(self) -> Floats:
        """The counts, also where each is 1."""
        return np.ones(self.values.shape) if self.counts is None else self.counts

    @property
    def leeway(self) -> float:
        """How far outside a support a rounded value may lie, and its cell still reach into it."""
        return INSIDE_A_CELL * (self.resolution or 0.0)

    def named(self, value: float) -> str:
        """For a message. A rounded value is its cell, whose middle the user may not know."""
        if self.resolution is None:
            return f"{value:.10g}"
        return f"in ({value - self.resolution / 2:.10g}, {value + self.resolution / 2:.10g})"

    def uncensored(self) -> Floats:
        """Rows of the values that are not censored. Censored data are one row."""
        if self.limits is None:
            return self.values
        return self.values[self.limits[0] == self.limits[1]][None]

    def exact(self) -> "Observations":
        """The same without the values that are censored."""
        if self.limits is None:
            return self
        is_exact = np.equal(*self.limits)
        return Observations(self.values[is_exact][None], self.weights[is_exact][None])

    def centre_and_spread(self) -> tuple[float, float]:
        """Roughly, for a search to start from."""
        x = self.values[0]
        centre = float(x[x.size // 2])
        return centre, float(np.ptp(x)) or abs(centre) or 1.0

    def bounds(self) -> tuple[Floats, Floats]:
        """The intervals, in the data's units."""
        if self.limits is not None:
            if self.resolution is None:
                return self.limits
            low, high = self.limits
            half = np.where(low == high, self.resolution / 2, 0.0)
            return low - half, high + half
        if self.resolution is None:
            return self.values, self.values
        return self.values - self.resolution / 2, self.values + self.resolution / 2

    def rows(self, which: slice | np.ndarray) -> "Observations":
        counts = None if self.counts is None else self.counts[which]
        limits = self.limits and (self.limits[0][which], self.limits[1][which])
        return Observations(self.values[which], counts, self.resolution, limits)

    def repeat(self, array: Floats) -> Floats:
        """An array like `values`, with each entry as often as it was seen."""
        return array if self.counts is None else array.repeat(self.counts[0].astype(int), axis=1)

    def expanded(self) -> "Observations":
        if self.counts is None:
            return self
        limits = self.limits and (self.repeat(self.limits[0]), self.repeat(self.limits[1]))
        return Observations(self.repeat(self.values), None, self.resolution, limits)

    def table(self) -> tuple[Floats, Floats]:
        """The first row's distinct values, and their counts."""
        if self.counts is not None:
            return self.values[0], self.counts[0]
        values = self.values[0]
        starts = np.flatnonzero(np.append(True, values[1:] > values[:-1]))
        return values[starts], np.diff(starts, append=values.size).astype(float)

    def tie_weights(self, n: int) -> Floats:
        """For each row, Σ (c³ − c) / n² over its runs of c equal values."""
        if self.counts is None:
            return tie_weight(self.values)
        return (self.counts**3 - self.counts).sum(axis=1) / float(n) ** 2


def tabulated(values: Floats, counts: Floats, resolution: float | None) -> Observations:
    """A frequency table from values in any order, which may repeat."""
    distinct, which = np.unique(values, return_inverse=True)
    return Observations(
        distinct[None], np.bincount(which.ravel(), counts.ravel()).astype(float)[None], resolution
    )


def tabulated_if_shorter(x: Floats, present: np.ndarray) -> tuple[Floats, Floats]:
    """Rows of values and counts: the `present` entries of x, or one table for all the rows."""
    values, which = np.unique(x[present], return_inverse=True)
    if values.size >= x.shape[1]:
        return x, present.astype(float)
    places = which + values.size * np.nonzero(present)[0]
    counts = np.bincount(places, minlength=len(x) * values.size)
    return np.tile(values, (len(x), 1)), counts.reshape(len(x), -1).astype(float)


class UnfitSample(ValueError):
    """What is wrong with one row, so that the message can name it."""

    def __init__(self, message: str, row: int | np.integer = 0) -> None:
        super().__init__(message)
        self.row = int(row)
