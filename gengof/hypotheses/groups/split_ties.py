"""Ties that floating point has split. Ranks take the last digit as seriously as the first."""

import numpy as np

from gengof.compiled import Floats
from gengof.samples.precision import are_split_by_arithmetic, in_single_precision
from gengof.warning import warn

# A split is this much narrower than the usual gap between the values that are truly distinct.
_NARROWER = 1e-3
# Splitting by group adds up to about this, Σ (c³ − Σ c_i³) / N² over the ties, to the statistic.
_MATTERS = 0.05


def warn_of_split_ties(values: Floats, counts: np.ndarray, notes: list[str]) -> bool:
    """For distinct rising values and their pooled counts. Whether there were enough to warn of."""
    if not np.isfinite(values[-1] - values[0]):
        return False
    is_split = are_split_by_arithmetic(values)
    single = in_single_precision(values)
    is_split |= (single[:-1] == values[1:]) | (single[1:] == values[:-1])
    if is_split.all() or not is_split.any():
        return False
    gaps = np.diff(values)
    if gaps[is_split].max() > _NARROWER * np.median(gaps[~is_split]):
        return False
    parts = counts.astype(float)
    wholes = np.add.reduceat(parts, np.flatnonzero(np.append(True, ~is_split)))
    if np.sum(wholes**3) - np.sum(parts**3) < _MATTERS * parts.sum() ** 2:
        return False
    first = np.argmax(is_split * np.minimum(parts[1:], parts[:-1]))
    warn(
        f"Values such as {float(values[first])!r} and {float(values[first + 1])!r} count as "
        "different, which may make the p-value far too small. If arithmetic or single precision "
        "has parted them, convert all the samples to float64 and round them alike.",
        notes,
    )
    return True
