"""Checks the arguments that the tests share, and warns of data that look wrong."""

import math
import os
import sys
import warnings
from numbers import Real
from typing import Any

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import Family
from gengof.families.choice import positive_integer, several_orders

MAX_RESAMPLES = 10**8
NAN_POLICIES = ("raise", "omit", "propagate")


class DataWarning(UserWarning):
    """The test ran, but the data suggest that an argument is missing or wrong."""


def warn(message: str, notes: list[str]) -> None:
    """Warn at the caller's own line, and keep the message for the report."""
    level, frame = 2, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("gengof."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, DataWarning, stacklevel=level)
    notes.append(message)


def one_of(value: Any, name: str, allowed: tuple[str, ...]) -> str:
    if not isinstance(value, str) or value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}")
    return value


def positive_number(value: Any, name: str) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if not 0 < float(value) < math.inf:
        raise ValueError(f"{name} must be positive and finite, not {value}")
    return float(value)


def optional_length(value: Any, name: str) -> float | None:
    return None if value is None else positive_number(value, name)


def probability(value: Any, name: str) -> float:
    if positive_number(value, name) >= 1:
        raise ValueError(f"{name} must lie strictly between 0 and 1, not {value}")
    return float(value)


def resamples(value: Any) -> int:
    whole = int(value) if isinstance(value, float) and value.is_integer() else value  # 1e5
    if positive_integer(whole, "n_resamples") > MAX_RESAMPLES:
        raise ValueError(f"n_resamples must be at most {MAX_RESAMPLES:,}, not {whole:,}")
    return int(whole)


def threads(workers: Any) -> int:
    if isinstance(workers, (int, np.integer)) and workers == -1:
        return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return positive_integer(workers, "workers (-1 for every core)")


def generator(rng: Any) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as fault:
        raise type(fault)(f"rng must be a seed of 0 or more, or a Generator, not {rng!r}") from None


def family_and_orders(
    family: Any, order: Any, period: float | None, *, origin_is_fitted: bool = False
) -> tuple[Family, tuple[int, ...]]:
    if family is None:
        family = "ad" if period is None else "watson-truncated"
    family, orders = several_orders(family, order)
    if period is not None and not family.circular and not origin_is_fitted:
        raise ValueError(
            f"family {family.name!r} is for data on a line: with period= its answer would depend "
            "on where the circle is cut. Choose a circular family, such as 'watson-truncated'"
        )
    return family, orders


def numbers(values: Any, name: str) -> Floats:
    """`values` as doubles, with NaN for whatever is missing or masked. It may share memory."""
    array = (
        np.asanyarray(values) if not isinstance(values, (list, tuple)) else _nested(values, name)
    )
    if array.dtype == object and array.ndim:
        flat = [_number(value, name) for value in np.ma.filled(array, None).ravel()]
        return np.array(flat, dtype=float).reshape(array.shape)
    if array.dtype.kind not in "fiub":
        found = "text" if array.dtype.kind in "SUT" else str(array.dtype)
        found = found if array.ndim else type(values).__name__
        raise TypeError(f"{name} must be an array of real numbers, not {found}")
    if not array.ndim:
        raise ValueError(f"{name} must be a sequence of observations; write [{values}] for one")
    if isinstance(array, np.ma.MaskedArray):
        array = np.ma.filled(array.astype(float), np.nan)
    return np.asarray(array, dtype=float)


def _nested(values: Any, name: str) -> np.ndarray:
    try:
        return np.asarray(values)
    except ValueError:
        raise ValueError(f"the rows of {name} must all have the same length") from None


def _number(value: Any, name: str) -> float:
    if value is None or type(value).__name__ == "NAType":  # pandas's missing value
        return math.nan
    if isinstance(value, str | bytes) or not hasattr(value, "__float__"):
        raise TypeError(f"{name} must hold only real numbers, but holds {value!r}")
    return float(value)


def as_rows(array: Floats, axis: Any, name: str) -> tuple[Floats, tuple[int, ...]]:
    """One row for each sample along `axis`, and the shape that their results take."""
    if array.size == 0:
        raise ValueError(f"{name} is empty; a test needs at least one observation")
    if axis is None or (array.ndim == 1 and axis in (0, -1)):
        return array.reshape(1, -1), ()
    if not isinstance(axis, int | np.integer):
        raise TypeError(f"axis must be a whole number or None, not {axis!r}")
    array = np.moveaxis(array, int(axis), -1)
    return array.reshape(-1, array.shape[-1]), array.shape[:-1]


def has_missing(values: Any, array: Floats, name: str, nan_policy: str) -> bool:
    """Whether anything is NaN or masked, having refused what `nan_policy` does not allow."""
    if np.count_nonzero(np.isfinite(array)) == array.size:
        return False
    if np.isinf(array).any():
        raise ValueError(f"{name} holds an infinite value; remove it or replace it")
    if nan_policy == "raise" and (count := int(unmasked_nan(values, array).sum())):
        raise ValueError(
            f"{name} holds {count} missing value{'s' * (count > 1)} (NaN); "
            "pass nan_policy='omit' to leave them out"
        )
    return True


def unmasked_nan(values: Any, array: Floats) -> np.ndarray:
    """As in SciPy, masked values are left out whatever `nan_policy` says."""
    missing = np.isnan(array)
    return missing & ~np.ma.getmaskarray(values) if np.ma.isMaskedArray(values) else missing


def check_angle_units(angles: Floats, period: float, notes: list[str]) -> None:
    """Warn if the data look like degrees where radians are declared, or the other way round."""
    in_radians = math.isclose(period, 2 * math.pi, rel_tol=1e-2)
    if not (in_radians or period == 360):
        return
    largest = float(max(angles.max(), -angles.min()))
    if not in_radians and 0 < largest <= 2 * math.pi + 0.02:
        warn(
            f"No angle exceeds {largest:.3g}: the data look like radians, but period=360 means "
            "degrees. For radians pass period=6.283185307179586.",
            notes,
        )
    elif in_radians and (largest > 40 or (largest > 7 and np.all(angles == np.round(angles)))):
        warn(
            f"The angles reach {largest:.4g}: the data look like degrees, but a period of 2π means "
            "radians. For degrees pass period=360.",
            notes,
        )
