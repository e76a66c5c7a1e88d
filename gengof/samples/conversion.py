"""Reads any container of numbers, dates or durations, and loses nothing unsaid.

A mask becomes missing values, and a unit is kept by name. Values that doubles may not hold (large
integers, decimals, dates, durations) are kept as they are beside their doubles, for `scales`.
"""

import datetime
import math
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from gengof.compiled import Floats

_WHOLE_UP_TO = 2.0**53
_TIMES = (datetime.date, datetime.timedelta, np.datetime64, np.timedelta64)


class Converted(NamedTuple):
    """`values` has NaN for whatever is missing or `masked`. It may share the user's memory."""

    values: Floats
    masked: np.ndarray | None = None
    exact: np.ndarray | None = None
    unit: Any = None

    @property
    def is_time(self) -> bool:
        return self.exact is not None and self.exact.dtype.kind in "mM"


def convert(source: Any, name: str, unit: Any = None) -> Converted:
    """`unit` is the one to convert to, if the source has a unit."""
    if type(source) is np.ndarray and source.dtype == np.float64 and source.ndim:
        return Converted(source)
    if is_censored(source):
        if source.num_censored():
            raise TypeError(
                f"{name} is censored, but censored data can be tested only one sample at a time, "
                "against a distribution or a family. Censored groups cannot be compared: a "
                "log-rank test such as scipy.stats.logrank does that"
            )
        source = source._uncensored
    bare, masked, unit = _unwrapped(source, name, unit)
    try:
        array = np.asarray(bare)
    except ValueError:
        raise ValueError(f"the rows of {name} must all have the same length") from None
    if array.dtype.kind not in "fiubmMO" or (array.dtype == object and not array.ndim):
        found = "text" if array.dtype.kind in "SUT" else str(array.dtype)
        found = found if array.ndim else type(source).__name__
        raise TypeError(f"{name} must be an array of real numbers, not {found}")
    if not array.ndim:
        raise ValueError(f"{name} must be a sequence of observations; write [{source}] for one")
    if masked is not None:
        masked = np.broadcast_to(masked, array.shape)
    if array.dtype == object:
        shown = array if masked is None else np.where(masked, np.array(None), array)
        array = _from_objects(shown, name)

    exact: np.ndarray | None
    if array.dtype.kind in "mM":
        values, exact = np.where(np.isnat(array), np.nan, array.astype(np.int64)), array
    else:
        values = array.astype(float, copy=False)
        exact = _beyond_doubles(bare, array, values, name)
    if masked is not None:
        values = np.where(masked, np.nan, values)
    return Converted(values, masked, exact, unit)


def is_censored(source: Any) -> bool:
    """Without importing SciPy's statistics, which the owner of such data has done."""
    return isinstance(source, getattr(sys.modules.get("scipy.stats"), "CensoredData", ()))


def numbers(source: Any, name: str) -> Floats:
    """The doubles alone, where neither times nor units mean anything."""
    return plain_values(convert(source, name), name)


def plain_values(converted: Converted, name: str) -> Floats:
    if converted.is_time or str(converted.unit or "") not in ("", "dimensionless"):
        found = "dates or durations" if converted.is_time else f"values in {converted.unit}"
        raise TypeError(f"{name} must be an array of real numbers, not {found}")
    return converted.values


def _unwrapped(source: Any, name: str, unit: Any) -> tuple[Any, np.ndarray | None, Any]:
    """The bare values, their mask and their unit, also where a list's items carry those."""
    if isinstance(source, list | tuple):
        if set(map(type, source)) <= {float, int, np.float64, type(None)}:
            return source, None, None
        return _unwrapped_items(source, name, unit)
    if own := _unit_of(source):
        if unit is not None and str(own) != str(unit):
            source, own = _in_unit(source, name, own, unit), unit
        source = getattr(source, "magnitude", getattr(source, "value", source))
    mask = getattr(source, "mask", None)
    if isinstance(mask, np.ndarray | np.bool_) and mask.dtype == bool:
        bare = source.unmasked if hasattr(source, "unmasked") else np.ma.getdata(source)
        return bare, np.asarray(mask) if mask.any() else None, own
    return source, None, own


def _unwrapped_items(source: Any, name: str, unit: Any) -> tuple[Any, np.ndarray | None, Any]:
    items, masks, units = [], [], set()
    for each in source:
        if is_censored(each):
            raise TypeError(f"{name} holds CensoredData; test each such sample by itself")
        bare, mask, own = _unwrapped(each, name, unit)
        unit = own if unit is None else unit
        items.append(bare)
        masks.append(mask)
        if each is not None and each is not np.ma.masked:
            units.add(own is not None)
    if len(units) > 1:
        raise ValueError(f"{name} mixes values in {unit} with values that have no unit")
    masked = None
    if any(mask is not None for mask in masks) and len(set(map(np.shape, items))) == 1:
        shape = np.shape(items[0])
        masked = np.array([np.broadcast_to(False if m is None else m, shape) for m in masks])
    return items, masked, unit if True in units else None


def _unit_of(source: Any) -> Any:
    """As Astropy, Pint, unyt and xarray give it. In pandas these names would be labels."""
    if type(source).__module__.startswith("pandas"):
        return getattr(getattr(source, "dtype", None), "units", None)
    for attribute in ("unit", "units"):
        unit = getattr(source, attribute, None)
        if unit is not None and not callable(unit) and str(unit):
            return unit
    return None


def _in_unit(source: Any, name: str, own: Any, unit: Any) -> Any:
    try:
        return source.to(unit)
    except (AttributeError, TypeError, ValueError):
        raise ValueError(
            f"{name} is in {own}, which could not be converted to {unit}; give all in one unit"
        ) from None


def _is_missing(value: Any) -> bool:
    if value is None or value is np.ma.masked or type(value).__name__ in ("NAType", "NaTType"):
        return True
    return isinstance(value, float | Decimal | np.floating) and math.isnan(value)


def _from_objects(array: np.ndarray, name: str) -> np.ndarray:
    """An array of times, or of Python's numbers with NaN for those missing."""
    flat = [None if _is_missing(value) else value for value in array.ravel().tolist()]
    if any(isinstance(value, _TIMES) for value in flat):
        return _times(flat, name).reshape(array.shape)
    found = np.empty(len(flat), dtype=object)
    found[:] = [_number(value, name) for value in flat]
    return found.reshape(array.shape)


def _number(value: Any, name: str) -> Any:
    if value is None:
        return math.nan
    if isinstance(value, str | bytes | complex) or not hasattr(value, "__float__"):
        raise TypeError(f"{name} must hold only real numbers, but holds {value!r}")
    if isinstance(value, np.integer):
        return int(value)
    return value if isinstance(value, int | Decimal | Fraction) else float(value)


def _times(values: list[Any], name: str) -> np.ndarray:
    def tick(value: Any) -> Any:
        if hasattr(value, "asm8"):  # pandas's own, in nanoseconds and universal time
            return value.asm8
        if getattr(value, "tzinfo", None) is not None:
            value = value.astimezone(datetime.UTC).replace(tzinfo=None)
        if isinstance(value, datetime.timedelta | np.timedelta64):
            return np.timedelta64(value)
        return np.datetime64(value) if isinstance(value, _TIMES) else value

    present = [value for value in values if value is not None]
    ticks = [tick(value) for value in present]
    if len(set(map(type, ticks))) > 1:
        raise TypeError(f"{name} mixes dates, durations or numbers; it must hold only one kind")
    if len({getattr(value, "tzinfo", None) is None for value in present}) > 1:
        raise ValueError(f"{name} has times with a time zone and times without; give each one")
    known = np.array(ticks)
    times = np.full(len(values), "NaT", dtype=known.dtype)
    times[[value is not None for value in values]] = known
    return times


def _beyond_doubles(bare: Any, array: np.ndarray, values: Floats, name: str) -> np.ndarray | None:
    """The values as they were given, if the doubles may differ from them."""
    if array.dtype == object or array.dtype.itemsize > 8:
        return array if np.any((array != values) & ~np.isnan(values)) else None
    if not np.any((np.abs(values) >= _WHOLE_UP_TO) & np.isfinite(values)):
        return None
    if array.dtype.kind in "iu":
        return array
    if isinstance(bare, np.ndarray):
        return None
    # NumPy and pandas make doubles of whole numbers that stand beside a missing value.
    objects = np.array(bare.astype(object) if hasattr(bare, "astype") else bare, dtype=object)
    return _beyond_doubles(None, _from_objects(objects, name), values, name)
