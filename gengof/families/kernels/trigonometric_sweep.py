"""The Cramér-von Mises and Watson statistics by a sweep over the gaps between the points."""

import numpy as np
from numpy.typing import NDArray

from gengof.compiled import Floats, add_compensated, kernel, vector_kernel
from gengof.families.kernels.sums import BLOCK, at_gap, carry, power_sums


@kernel
def subtract(
    values: Floats, squares: Floats, weights: Floats, n: int, tolerance: float
) -> NDArray[np.intp]:
    """Take Σ λ_k ξ_k² from the values in place; return the rows left with too few digits."""
    cancelled = np.empty(values.size, dtype=np.bool_)
    for row in range(values.size):
        # A bound on the subtraction's error, from comparisons with the many-digit closed form.
        whole = values[row]
        error = 2e-15 * whole + (8e-15 + 1e-16 * np.sqrt(n)) * np.sqrt(whole * weights[0])
        for k in range(weights.size):
            values[row] -= weights[k] * squares[row, k]
        cancelled[row] = error > tolerance * values[row]
    return np.flatnonzero(cancelled)


@kernel
def integrate_square(
    u: Floats, matrix: Floats, nodes: tuple[float, ...], weights: tuple[float, ...]
) -> Floats:
    """∫ B² for each sorted row, where √n B is a repeated integral of n (F_n(x) − x) + constant.

    The order is the length of a tuple, so that it is known when the loops are compiled.
    """
    order, n = len(nodes) - 1, u.shape[1]
    values, state, sums = np.empty(u.shape[0]), np.empty(32), power_sums(u, order)
    ends, starts = np.empty(BLOCK + 1), np.empty(order * BLOCK)
    for row in range(u.shape[0]):
        state[:] = 0.0
        for level in range(1, order + 1):
            for p in range(order):
                state[level] += matrix[level - 1, p] * sums[row, p]
        total, lost, left = 0.0, 0.0, 0.0
        for passed in range(0, n + 1, BLOCK):
            points = u[row, passed : passed + BLOCK]
            size = min(points.size + 1, BLOCK)
            ends[0], ends[size] = left, 1.0
            for i in range(points.size):
                ends[i + 1] = points[i]
            carry(ends, size, passed, n, state, starts, order)
            total, lost = add_compensated(total, lost, _gaps(ends, size, n, starts, nodes, weights))
            left = ends[size]
        values[row] = total / n
    return values


@vector_kernel
def _gaps(
    ends: Floats,
    size: int,
    n: int,
    starts: Floats,
    nodes: tuple[float, ...],
    weights: tuple[float, ...],
) -> float:
    total = 0.0
    for i in range(size):
        h = ends[i + 1] - ends[i]
        for q in range(len(nodes)):
            total += h * weights[q] * at_gap(starts, i, n, len(nodes) - 1, h * nodes[q]) ** 2
    return total
