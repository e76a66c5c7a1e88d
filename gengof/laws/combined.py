"""One test from several statistics: minus the logarithm of a power mean of their p-values.

The mean is nearly a multiple of a p-value, and the more nearly the smaller it is. What is left to
calibrate is that factor, which depends on how the statistics are correlated.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gengof.compiled import Floats
from gengof.families.combination import CombinedTest
from gengof.laws.principal_axes import principal_axes
from gengof.laws.projected import QuadraticForm

DRAWS = 200_000
_DIRECTIONS = 12
# Beyond this many degrees of freedom the orders' dependence no longer changes.
_MAX_DEGREES = 8
# From where this many draws are left, the factor is held constant; it would fall slowly.
_LAST_DRAWS = 800


def combine_orders(statistics: ArrayLike, reference: ArrayLike) -> Floats:
    r"""The combined statistic of several orders, for simulation studies.

    Parameters
    ----------
    statistics : array of shape (orders, samples)
        Each order's statistic for each sample.
    reference : array of shape (orders, null samples)
        The same under the null. Calibrate the result on ``combine_orders(null, null)``.

    Returns
    -------
    ndarray of shape (samples,)
        The combined statistic. Large values speak against the null hypothesis.

    See Also
    --------
    one_sample : Makes this test of a tuple of orders.

    Notes
    -----
    Each order's statistic gets a Monte Carlo p-value :math:`p_m` from the reference. The result is
    minus the logarithm of their harmonic mean [1]_, :math:`\log (M^{-1} \sum_m 1 / p_m)`.

    References
    ----------
    Quoted from the documentation of other software.

    .. [1] Wilson, D. J. (2019). The harmonic mean p-value for combining dependent tests. Proc.
           Natl. Acad. Sci. USA 116, 1195-1200.

    Examples
    --------
    >>> import gengof
    >>> null = [[1, 2, 3], [10, 20, 30]]
    >>> gengof.combine_orders([[0, 4], [0, 40]], null).round(3)   # p-values of 1, and of 1/4
    array([0.   , 1.386])
    """
    statistics, reference = np.asarray(statistics, float), np.asarray(reference, float)
    if reference.ndim != 2 or statistics.ndim != 2 or len(statistics) != len(reference):
        raise ValueError("statistics and reference must both have one row for each order")
    if np.isnan(statistics).any() or not np.all(reference[:, 1:] >= reference[:, :-1]):
        reference = np.sort(reference)
        if np.isnan(statistics).any() or np.isnan(reference[:, -1]).any():
            raise ValueError("statistics and reference must not hold NaN")
    size = reference.shape[1] + 1
    counts = [size - row.searchsorted(x) for row, x in zip(reference, statistics, strict=True)]
    return np.log(np.mean(size / np.array(counts), axis=0))


def joint_draws(
    matrices: Sequence[Floats],
    degrees: int = 1,
    shifts: Sequence[Floats] | None = None,
    count: int = DRAWS,
) -> Floats:
    """Draws of each |matrix Z + shift|², all from the same normal vectors Z, with a fixed seed."""
    sizes = [np.linalg.norm(matrix) or 1.0 for matrix in matrices]
    stacked = np.vstack([matrix / size for matrix, size in zip(matrices, sizes, strict=True)])
    values, vectors = principal_axes(stacked @ stacked.T, len(stacked))
    root = (vectors * np.sqrt(np.abs(values)))[:, values > 1e-7]
    blocks = np.split(root, np.cumsum([len(matrix) for matrix in matrices])[:-1])
    rng, draws = np.random.default_rng(0), np.zeros((len(matrices), count))
    for _ in range(degrees):
        for batch in np.split(draws, 20, axis=1):
            normals = rng.standard_normal((batch.shape[1], root.shape[1]))
            for index, (block, size) in enumerate(zip(blocks, sizes, strict=True)):
                terms = normals @ (size * block.T) + (shifts[index] if shifts else 0)
                batch[index] += np.einsum("ij,ij->i", terms, terms)
    return draws


class CombinedDistribution:
    """That of the combined statistic, by simulating the orders' joint Gaussian limit."""

    def __init__(
        self, test: CombinedTest, forms: Sequence[QuadraticForm], degrees: int, count: int = DRAWS
    ) -> None:
        matrices = [form.leading(_DIRECTIONS) for form in forms]
        draws = joint_draws(matrices, min(degrees, _MAX_DEGREES), count=count)
        ranks = np.empty_like(draws)
        np.put_along_axis(ranks, np.argsort(-draws), np.arange(0.5, count), axis=1)
        self._levels = np.geomspace(1, _LAST_DRAWS / count, 40)
        self._points = np.quantile(test.evidence(np.log(ranks / count)), 1 - self._levels)

    def sf(self, x: Any) -> Any:
        log_level = np.interp(x, self._points, np.log(self._levels))
        return np.exp(log_level - np.maximum(x - self._points[-1], 0))
