"""Reads SciPy's `CensoredData` as intervals: each value lies above `low`, and at most at `high`."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.samples.conversion import numbers
from gengof.samples.observations import Observations

_PARTS = ("uncensored", "left", "right", "interval")


class Intervals(NamedTuple):
    """Flat arrays. The ends are equal for an exact value, and one of them may be infinite."""

    low: Floats
    high: Floats
    counts: Floats

    @property
    def exact(self) -> np.ndarray:
        return self.low == self.high

    def points(self) -> Floats:
        """A finite point for each: its middle, or else its one finite end."""
        widths = self.high - self.low
        ends = np.where(np.isinf(self.low), self.high, self.low)
        return ends + np.where(np.isinf(widths), 0, widths / 2)

    def where(self, chosen: np.ndarray) -> "Intervals":
        return Intervals(self.low[chosen], self.high[chosen], self.counts[chosen])

    def distinct(self) -> "Intervals":
        """In order, each interval once."""
        points = self.points()
        if np.all(points[1:] > points[:-1]):
            return self
        order = np.argsort(points)
        if np.any(np.diff(points[order]) == 0):
            order = np.lexsort((self.high, self.low, points))
        low, high, counts = self.where(order)
        starts = np.flatnonzero(np.append(True, (low[1:] != low[:-1]) | (high[1:] != high[:-1])))
        return Intervals(low[starts], high[starts], np.add.reduceat(counts, starts))

    def observations(self, resolution: float | None) -> Observations:
        """As one row."""
        low, high, counts = table = self.distinct()
        return Observations(table.points()[None], counts[None], resolution, (low[None], high[None]))


def intervals_of(observations: Observations) -> Intervals:
    """Those of the first row, in which a rounded value is still a point."""
    low, high = observations.limits or (observations.values, observations.values)
    counts = np.ones(low.shape) if observations.counts is None else observations.counts
    return Intervals(low[0], high[0], counts[0]).distinct()


def unpacked(
    source: Any, counts: Any, name: str
) -> tuple[Floats, Floats | None, tuple[Floats, Floats] | None]:
    """A point and a count for each value, and the limits; or what plain data have, if they are.

    SciPy has refused NaN and reversed intervals. It offers no public way to the values.
    """
    parts = {part: getattr(source, f"_{part}") for part in _PARTS}
    exact, left, right, between = (numbers(each, name) for each in parts.values())
    found = Intervals(
        np.concatenate([exact, np.full(left.size, -np.inf), right, between[:, 0]]),
        np.concatenate([exact, left, np.full(right.size, np.inf), between[:, 1]]),
        _counts(counts, {part: len(values) for part, values in parts.items()}, name),
    )
    if found.counts[~found.exact].any():
        return found.points(), found.counts, (found.low, found.high)
    return found.points(), None if counts is None else found.counts, None


def _counts(counts: Any, sizes: dict[str, int], name: str) -> Floats:
    """CensoredData sorts its values into parts, so one flat array could be paired wrongly."""
    present = [part for part, size in sizes.items() if size]
    if counts is None:
        counts = {}
    elif not isinstance(counts, Mapping):
        if len(present) > 1:
            example = ", ".join(f"{part!r}: [...]" for part in present)
            raise TypeError(
                "CensoredData does not keep the order of its values, so counts must name its "
                f"parts, as in counts={{{example}}}"
            )
        counts = dict.fromkeys(present, counts)
    if unknown := [part for part in counts if part not in sizes]:
        raise ValueError(f"counts names {unknown[0]!r}, but the parts are {', '.join(_PARTS)}")
    found = [numbers(counts.get(part, np.ones(size)), "counts") for part, size in sizes.items()]
    for (part, size), each in zip(sizes.items(), found, strict=True):
        if each.shape != (size,):
            raise ValueError(
                f"counts must have one entry for each of the {size} values in the part {part!r} "
                f"of {name}, but has the shape {each.shape}"
            )
    return np.concatenate(found)


def prepared(
    intervals: Intervals, prepare: Callable[[Floats], Floats], resolution: float | None
) -> Observations:
    """`prepare` and `resolution` apply to the values that are not censored."""
    low, high, exact = intervals.low.copy(), intervals.high.copy(), intervals.exact
    low[exact] = high[exact] = prepare(low[exact])
    return Intervals(low, high, intervals.counts).observations(resolution)
