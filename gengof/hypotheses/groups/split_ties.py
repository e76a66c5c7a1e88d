"""Ties that floating point has split. Ranks take the last digit as seriously as the first."""

import numpy as np

from gengof.compiled import Floats
from gengof.warning import warn

# Arithmetic errs by less than these shares of a value, and of the range if larger numbers cancel.
_NOISE_OF_VALUE = 1e-15
_NOISE_OF_RANGE = 1e-10
# A split is this much narrower than the usual gap between the values that are truly distinct.
_NARROWER = 1e-3
# Splitting by group adds up to about this, Σ (c³ − Σ c_i³) / N² over the ties, to the statistic.
_MATTERS = 0.05


def warn_of_split_ties(values: Floats, counts: np.ndarray, notes: list[str]) -> bool:
    """For distinct rising values and their pooled counts. Whether there were enough to warn of."""
    if not np.isfinite(extent := values[-1] - values[0]):
        return False
    gaps = np.diff(values)
    is_split = gaps < _NOISE_OF_VALUE * np.abs(values[1:]) + _NOISE_OF_RANGE * extent
    with np.errstate(over="ignore"):
        single = values.astype(np.float32)
    is_split |= (single[:-1] == values[1:]) | (single[1:] == values[:-1])
    if is_split.all() or not is_split.any():
        return False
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
