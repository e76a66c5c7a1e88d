"""The means of a family's basis functions over intervals of [0, 1].

If all that is known of a uniform U is that it lies in [a, b], then E f_k(U) is the mean of f_k over
that interval; for an exact value it is f_k itself. Each f_k is tabulated once, as a cubic on each
cell of a grid that is graded towards both ends, where it may be unbounded. A mean is then a sum of
ten of the table's rows, however wide the interval. Within 2^−44 of an end, f_k counts as constant.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gengof.compiled import Floats
from gengof.families.base import Family, per_family
from gengof.laws.interval_kernels import ENTRIES, ROWS_OF_CELL, multiples
from gengof.laws.limit import spectrum
from gengof.polynomials import composite_gauss, gauss

MOST_TERMS = 128
_BLOCK = 2**15
# From this many intervals in a row, and functions, a dense product is quicker than a sparse one.
_DENSE_FROM = 64


def _edges() -> Floats:
    """Even in the angle, as polynomials need, and nearer the ends even in the logarithm."""
    body = np.sin(np.linspace(0, np.pi / 4, 513)[8:-1]) ** 2
    half = np.concatenate([[0.0], np.geomspace(2.0**-44, body[0], 64)[:-1], body])
    return np.concatenate([half, [0.5], 1 - half[::-1]])


_EDGES = _edges()
_GUIDE = _EDGES[1:-1].searchsorted(np.linspace(0, 1, 2**14 + 1), "right")


class IntervalMeans:
    """The means of `size` functions. The ends `low` and `high` are equal for an exact value."""

    def __init__(self, table: Floats) -> None:
        self._table, self.size = np.ascontiguousarray(table), table.shape[1]

    def means(self, low: ArrayLike, high: ArrayLike) -> Floats:
        """The mean of each function over each interval, along a new last axis."""
        low, high = np.broadcast_arrays(low, high)
        if low.ndim == 1 and low.size > _BLOCK:
            return np.vstack([self.means(low[block], high[block]) for block in _blocks(low.size)])
        return self.row_sums(low[..., None], high[..., None])

    def along(self, directions: Floats) -> "IntervalMeans":
        """Those of linear combinations of the functions, one for each column."""
        return IntervalMeans(self._table @ directions)

    def row_sums(self, low: ArrayLike, high: ArrayLike, counts: ArrayLike = 1.0) -> Floats:
        """Σ_i counts_i c_ik over the last axis, for many samples at once; k is the new last."""
        low, high, counts = np.broadcast_arrays(low, high, counts)
        if low.ndim == 1 and low.size > _BLOCK:
            return self.weighted_sums(low, high, counts[None])[0]
        matrix = self._matrix(low, high, counts, low.shape[-1])
        if low.shape[-1] < _DENSE_FROM or self.size < _DENSE_FROM:
            sums = matrix @ self._table
        else:
            starts = range(0, matrix.shape[0], 64)  # so that the dense rows stay in the cache
            sums = np.vstack([matrix[i : i + 64].toarray() @ self._table for i in starts])
        return sums.reshape(*low.shape[:-1], self.size)

    def weighted_sums(self, low: Floats, high: Floats, weights: Floats) -> Floats:
        """Σ_i weights[j, i] c_ik for flat ends, as a matrix over j and k.

        The time is linear in the number of intervals, and does not grow with the number of k.
        """
        total = np.zeros((len(self._table), len(weights)))
        for block in _blocks(low.size):
            total += self._matrix(low[block], high[block], 1.0, 1).T @ weights[:, block].T
        return total.T @ self._table

    def second_moments(self, low: Floats, high: Floats, weights: Floats) -> Floats:
        """Σ_i weights_i c_ij c_ik for flat ends, as a matrix over j and k."""
        total = np.zeros((self.size, self.size))
        for block in _blocks(low.size):
            means = self.means(low[block], high[block])
            total += (means.T * weights[block]) @ means
        return total

    def _matrix(self, low: Any, high: Any, weights: Any, width: int) -> Any:
        """A sparse row, of multiples of the table's rows, for each `width` intervals."""
        from scipy.sparse import csr_array

        if np.isnan(low).any() or np.isnan(high).any():
            raise ValueError("the cdf is NaN at some of the observations")
        low = np.clip(low, 0.0, 1.0, dtype=float).ravel()
        high = np.clip(np.ravel(high), low, 1.0, dtype=float)
        weights = np.full(low.size, np.ravel(weights), dtype=float)
        rows, entries = multiples(_EDGES, _GUIDE, low, high, weights)
        starts = np.arange(0, entries.size + 1, ENTRIES * width, dtype=np.int32)
        shape = starts.size - 1, len(self._table)
        return csr_array((entries.ravel(), rows.ravel(), starts), shape=shape)


def _blocks(size: int) -> Iterator[slice]:
    return (slice(start, start + _BLOCK) for start in range(0, size, _BLOCK))


@per_family
def interval_means(family: Family, order: int, count: int = MOST_TERMS) -> IntervalMeans:
    """For the first `count` of the family's basis functions, or for all if it has fewer."""
    t, _ = composite_gauss(_EDGES, 4)
    count = min(count, spectrum(family, order).size)
    values = np.asarray(family.basis(order, count, t), dtype=float)
    nodes, weights = gauss(4)
    averages = values @ weights
    cubics = values @ np.linalg.inv(np.vander(nodes, increasing=True)).T
    cubics[:, [0, -1]] = averages[:, [0, -1], None] * np.array([1.0, 0, 0, 0])

    # Each f_k integrates to zero, so the integral up to an edge can be taken from the nearer end.
    integrals = averages * np.diff(_EDGES)
    from_left = np.cumsum(integrals, axis=1) - integrals
    from_right = -np.cumsum(integrals[:, ::-1], axis=1)[:, ::-1]
    before = np.where(_EDGES[:-1] <= 0.5, from_left, from_right)
    table = np.concatenate([before[..., None], cubics], axis=-1)
    return IntervalMeans(table.reshape(len(table), ROWS_OF_CELL * (_EDGES.size - 1)).T)


def side_by_side(parts: Sequence[IntervalMeans]) -> IntervalMeans:
    """The functions of all the parts, such as a test's members, to be served in one pass."""
    return IntervalMeans(np.hstack([part._table for part in parts]))
