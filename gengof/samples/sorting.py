"""Sorted rows, and the runs of equal values in them."""

import numpy as np

from gengof.compiled import Floats, kernel
from gengof.samples import buckets


def sorted_rows(rows: Floats) -> Floats:
    """The rows in rising order, NaN last. They are copied unless they are sorted already."""
    if rows.flags.c_contiguous and rows.flags.writeable and is_sorted(rows):
        return rows
    return buckets.sort(rows)


def union(*arrays: Floats) -> Floats:
    """The distinct values, rising. It is quick where each array rises but for its infinities."""
    whole = np.concatenate(arrays)
    is_finite = np.isfinite(whole)
    infinite = [[end] for end in (-np.inf, np.inf) if end in whole[~is_finite]]
    whole = np.sort(np.concatenate([whole[is_finite], *infinite]), kind="stable")
    return whole[np.append(True, whole[1:] > whole[:-1])[: whole.size]]


@kernel
def is_sorted(rows: Floats) -> bool:
    for row in range(rows.shape[0]):
        rising = True
        for i in range(rows.shape[1] - 1):
            rising &= rows[row, i] <= rows[row, i + 1]
        if not rising:
            return False
    return True


@kernel
def rises_strictly(rows: Floats, start: float, stop: float) -> bool:
    """Whether sorted rows lie strictly between `start` and `stop`, and have no ties."""
    for row in range(rows.shape[0]):
        rising = start < rows[row, 0] and rows[row, -1] < stop
        for i in range(rows.shape[1] - 1):
            rising &= rows[row, i] < rows[row, i + 1]
        if not rising:
            return False
    return True


@kernel
def tie_weight(rows: Floats) -> Floats:
    """Σ (c³ − c) / n² over runs of c equal values: twelve times what ties add to ω²."""
    weights = np.empty(rows.shape[0])
    for row in range(rows.shape[0]):
        run, total = 0.0, 0.0
        for i in range(rows.shape[1] - 1):
            if rows[row, i] == rows[row, i + 1]:
                run += 1
                total += 3 * run * (run + 1)
            else:
                run = 0.0
        weights[row] = total / rows.shape[1] / rows.shape[1]
    return weights


@kernel
def places_in_runs(rows: Floats) -> Floats:
    """(j − ½) / c for the j-th of each run of c equal values."""
    places = np.empty(rows.shape)
    for row in range(rows.shape[0]):
        start = 0
        for stop in range(1, rows.shape[1] + 1):
            if stop == rows.shape[1] or rows[row, stop] != rows[row, start]:
                for j in range(stop - start):
                    places[row, start + j] = (j + 0.5) / (stop - start)
                start = stop
    return places
