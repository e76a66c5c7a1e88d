"""The contingency table of groups by distinct values, and the statistic of order 1 from it.

If group l has n_l of the N points, and M_lj of the B_j points up to the j-th distinct value,

    T = Σ_l (1 / n_l) Σ_j w_j (M_lj − n_l B_j / N)².

With Anderson-Darling weights w_j, this is the k-sample statistic of Scholz and Stephens (1987).
"""

import numpy as np

from gengof.compiled import Floats, kernel, vector_kernel


@kernel
def keep_distinct(rows: Floats, tolerance: float) -> np.ndarray:
    """Move each sorted row's distinct values to its front, and count them."""
    widths = np.empty(rows.shape[0], dtype=np.int64)
    for row in range(rows.shape[0]):
        width = 1
        previous = rows[row, 0]
        for i in range(1, rows.shape[1]):
            value = rows[row, i]
            if value > previous + tolerance:
                rows[row, width] = value
                width += 1
            previous = value
        widths[row] = width
    return widths


@kernel
def count_group(
    sample: Floats,
    weights: Floats | None,
    distinct: Floats,
    widths: np.ndarray,
    counts: np.ndarray,
    group: int,
) -> None:
    """Add a group's sorted rows to `counts`, by merging each with its row of distinct values.

    Each pass either counts a point or moves to the next value. It does so by arithmetic, since a
    branch here could not be predicted.
    """
    for row in range(sample.shape[0]):
        last = widths[row] - 1
        i = block = 0
        while i < sample.shape[1]:
            next_value = distinct[row, min(block + 1, last)]
            is_here = (block == last) | (sample[row, i] < next_value)
            frequency = 1 if weights is None else int(weights[row, i])
            counts[row, group, block] += is_here * frequency
            i += is_here
            block += not is_here


@kernel
def merge_two(
    x: Floats, y: Floats, tolerance: float, values: Floats, counts: np.ndarray
) -> np.ndarray:
    """A fast path for two groups: all of `keep_distinct` and `count_group`, in one pass."""
    widths = np.empty(x.shape[0], dtype=np.int64)
    for row in range(x.shape[0]):
        i = j = 0
        block, previous = -1, -np.inf
        for _ in range(values.shape[1]):
            of_x = x[row, i] if i < x.shape[1] else np.inf
            of_y = y[row, j] if j < y.shape[1] else np.inf
            value, is_y = min(of_x, of_y), of_y < of_x
            if value > previous + tolerance:
                block += 1
                values[row, block] = value
            counts[row, np.int64(is_y), block] += 1
            previous = value
            i += not is_y
            j += is_y
        widths[row] = block + 1
    return widths


@vector_kernel
def step_sums(counts: np.ndarray, blocks: np.ndarray, sizes: np.ndarray, weights: Floats) -> Floats:
    """T for each table of `counts`, whose margins are the group `sizes` and the `blocks`."""
    statistics = np.zeros(counts.shape[0])
    size = sizes.sum()
    for row in range(counts.shape[0]):
        for group in range(1 if sizes.size == 2 else sizes.size):
            share = sizes[group] / size
            own = pooled = 0  # the cumulative counts M_lj and B_j
            total = 0.0
            for block in range(weights.size):
                own += int(counts[row, group, block])
                pooled += blocks[block]
                total += (own - share * pooled) ** 2 * weights[block]
            statistics[row] += total / sizes[group]
        if sizes.size == 2:  # the second group's deviations are minus the first's
            statistics[row] *= size / sizes[1]
    return statistics
