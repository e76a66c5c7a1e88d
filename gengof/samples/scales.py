"""Puts samples on one scale of doubles.

A test against a distribution needs the values themselves, so what doubles would spoil is refused. A
test between samples needs only their order. They are then measured from their smallest value, and
any two that differ are kept apart.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.samples.conversion import Converted


class Scale(NamedTuple):
    """The doubles are measured from `origin`, if there is one, and in its ticks if it is a time."""

    origin: Any = None
    unit: str | None = None

    def restore(self, values: Any) -> Any:
        """Values of the test in the data's own terms."""
        if self.origin is None:
            return values
        if isinstance(self.origin, np.datetime64 | np.timedelta64):
            tick, count = np.datetime_data(self.origin.dtype)
            return self.origin + np.round(values).astype(f"timedelta64[{count}{tick}]")
        if isinstance(self.origin, int) and not np.ndim(values):
            return self.origin + round(values)
        return float(self.origin) + values


PLAIN = Scale()


def as_they_stand(sample: Converted, name: str, notes: list[str]) -> tuple[Floats, Scale]:
    if sample.exact is None and sample.unit is None:
        return sample.values, PLAIN
    if sample.is_time:
        assert sample.exact is not None
        dates = sample.exact.dtype.kind == "M"
        raise TypeError(
            f"{name} holds {'dates' if dates else 'durations'}, but a distribution needs real "
            f"numbers. Choose a unit, as in {f'({name} - start)' if dates else name} / "
            "np.timedelta64(1, 'h') for hours"
        )
    present = np.isfinite(sample.values)
    if sample.exact is not None and present.any():
        values = sample.values[present]
        offsets, origin = _from_smallest(sample.exact[present])
        if np.abs(offsets - (values - values.min())).max() > 1e-9 * offsets.max():
            raise ValueError(
                f"the values of {name} are too close together for their size: doubles would round "
                f"their differences. Subtract {origin} from them, and from the distribution"
            )
    if sample.unit is None:
        return sample.values, PLAIN
    notes.append(f"The data are in {sample.unit}, and all other numbers are taken in that unit.")
    return sample.values, Scale(unit=str(sample.unit))


def in_order(samples: Sequence[Converted], names: Sequence[str]) -> tuple[list[Floats], Scale]:
    if all(sample.exact is None and sample.unit is None for sample in samples):
        return [sample.values for sample in samples], PLAIN
    present = [np.isfinite(sample.values) for sample in samples]
    kinds = {
        _kind(sample): name
        for sample, name, where in zip(samples, names, present, strict=True)
        if where.any()
    }
    if len(kinds) > 1:
        listed = ", but ".join(f"{name} holds {kind}" for kind, name in list(kinds.items())[:2])
        raise TypeError(f"the samples cannot be compared: {listed}")
    unit = next((str(sample.unit) for sample in samples if sample.unit is not None), None)
    if not kinds or all(sample.exact is None for sample in samples):
        return [sample.values for sample in samples], Scale(unit=unit)

    parts = [
        (sample.values if sample.exact is None else sample.exact)[where]
        for sample, where in zip(samples, present, strict=True)
    ]
    distinct, which = np.unique(_joined([p for p in parts if p.size]), return_inverse=True)
    offsets, origin = _from_smallest(distinct)
    # Neighbours that still round to one double take the next ones.
    steps = np.arange(offsets.size)
    offsets = (np.maximum.accumulate(offsets.view(np.int64) - steps) + steps).view(np.float64)
    moved = [sample.values.copy() for sample in samples]
    pieces = np.split(offsets[which], np.cumsum([part.size for part in parts])[:-1])
    for values, where, piece in zip(moved, present, pieces, strict=True):
        values[where] = piece
    return moved, Scale(origin, unit)


def _kind(sample: Converted) -> str:
    if sample.exact is not None and sample.is_time:
        return "dates" if sample.exact.dtype.kind == "M" else "durations"
    return "plain numbers" if sample.unit is None else f"values in {sample.unit}"


def _joined(parts: list[np.ndarray]) -> np.ndarray:
    if parts[0].dtype.kind in "mM":
        finest = np.result_type(*parts)
        if any(np.any(part.astype(finest).astype(part.dtype) != part) for part in parts):
            raise ValueError(f"the times do not all fit in {finest}; give them in a coarser unit")
    elif len({part.dtype for part in parts}) > 1:  # NumPy would meet them in doubles
        parts = [_fractions(part) for part in parts]
    return np.concatenate(parts)


def _fractions(values: np.ndarray) -> np.ndarray:
    return np.array([Fraction(*each.as_integer_ratio()) for each in values.tolist()], dtype=object)


def _from_smallest(values: np.ndarray) -> tuple[Floats, Any]:
    """The differences from the smallest value, rounded only at the end; and that value."""
    if values.dtype.kind in "iumM":
        wrapped = values.astype(np.int64).view(np.uint64)  # differences are right modulo 2^64
        origin = values.min() if values.dtype.kind in "mM" else int(values.min())
        return (wrapped - wrapped[values.argmin()]).astype(float), origin
    fractions = _fractions(values)
    smallest = fractions.min()
    origin = int(smallest) if smallest.denominator == 1 else values[fractions.argmin()]
    return (fractions - smallest).astype(float), origin
