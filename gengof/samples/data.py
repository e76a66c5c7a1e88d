"""The user's samples, checked and laid out as rows, from which observations are made.

Along an axis there is one test for each row. Missing values leave the rows with different sizes,
and those of one size are tested together.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gengof import arguments
from gengof.batches import in_batches
from gengof.compiled import Floats
from gengof.samples import buckets, censoring, scales
from gengof.samples.conversion import Converted, convert, is_censored, numbers
from gengof.samples.observations import Observations, tabulated

# Returns the values as a hypothesis sees them, such as angles within one turn.
Prepare = Callable[[Floats], Floats]
_MOST_POINTS = 2.0**53
_MOST_NAMED = 5
_FIRST_ROW = np.zeros(1, dtype=int)


class EmptySample(ValueError):
    """No value is left to test."""


@dataclass
class Data:
    """One array of rows for each sample: one, or one for each group. NaN marks what is left out."""

    names: Sequence[str]
    rows: list[Floats]
    counts: list[Floats] | None
    shape: tuple[int, ...]  # of the results
    scale: scales.Scale
    has_gaps: bool
    spoiled: np.ndarray | None  # the rows that a NaN is to leave untested
    labels: Any = None  # of the rows, if they were the columns of a pandas table
    limits: tuple[Floats, Floats] | None = None  # of censored data, which are one flat sample
    # Whether each value has a distribution of its own, and so must not be moved or merged.
    keeps_order: bool = False
    # Whether each sample is a stationary series, in the order of its values.
    is_series: bool = False

    def in_order(self, row: int) -> list[Floats]:
        """The samples of one row as they were given, less what is left out."""
        if not self.has_gaps:
            return [x[row] for x in self.rows]
        return [x[row][~np.isnan(x[row])] for x in self.rows]

    def present(self) -> Floats:
        """All the values that are neither left out nor censored."""
        if self.limits is not None:
            return self.rows[0][(self.limits[0] == self.limits[1]) & ~np.isnan(self.rows[0])]
        rows = self.rows[0] if len(self.rows) == 1 else np.hstack(self.rows)
        return rows[~np.isnan(rows)] if self.has_gaps else rows

    def sizes(self) -> np.ndarray:
        """The number of points of each sample, in each row."""
        if self.counts is not None:
            pairs = zip(self.rows, self.counts, strict=True)
            return np.array([c.sum(axis=1, where=~np.isnan(x)) for x, c in pairs], dtype=np.int64)
        if self.has_gaps:
            return np.array([np.count_nonzero(~np.isnan(x), axis=1) for x in self.rows])
        return np.array([[x.shape[1]] for x in self.rows]).repeat(len(self.rows[0]), axis=1)

    def name_of_row(self, row: int) -> str:
        if self.labels is not None:
            return f"column {self.labels[row]!r}"
        index = tuple(map(int, np.unravel_index(row, self.shape)))
        return f"the sample at index {index[0] if len(index) == 1 else index}"

    def observations(
        self, prepare: Prepare, resolution: float | None, workers: int
    ) -> Iterator[tuple[np.ndarray, list[Observations]]]:
        """For each set of rows that can be tested together, their indices and their samples."""
        if self.keeps_order:
            counts = None if self.counts is None else self.counts[0]
            yield _FIRST_ROW, [Observations(np.array(prepare(self.rows[0])), counts, resolution)]
            return
        if self.limits is not None and self.counts is not None:
            seen = censoring.Intervals(*self.limits, self.counts[0][0]).where(self.counts[0][0] > 0)
            yield _FIRST_ROW, [censoring.prepared(seen, prepare, resolution)]
            return
        if self.counts is None and not self.has_gaps:
            indices = np.arange(len(self.rows[0])) if self.shape else _FIRST_ROW
            ordered = [_sorted(prepare, x, workers) for x in self.rows]
            yield indices, [Observations(x, None, resolution) for x in ordered]
            return
        sizes = self.sizes()
        testable = sizes.all(axis=0) & (True if self.spoiled is None else ~self.spoiled)
        if self.counts is not None:
            for row in np.flatnonzero(testable):
                pairs = [(x[row], c[row]) for x, c in zip(self.rows, self.counts, strict=True)]
                kept = [(x[~np.isnan(x)], c[~np.isnan(x)]) for x, c in pairs]
                yield np.array([row]), [tabulated(prepare(x), c, resolution) for x, c in kept]
            return
        ordered = [_sorted(prepare, x, workers) for x in self.rows]
        for design in np.unique(sizes[:, testable], axis=1).T:
            indices = np.flatnonzero(testable & np.all(design == sizes.T, axis=1))
            trimmed = (x[indices, :size] for x, size in zip(ordered, design, strict=True))
            yield (
                indices,
                [Observations(np.ascontiguousarray(x), None, resolution) for x in trimmed],
            )


def read(
    names: Sequence[str],
    sources: Sequence[Any],
    counts: Sequence[Any] | None,
    axis: Any,
    nan_policy: str,
    notes: list[str],
) -> Data:
    arguments.one_of(nan_policy, "nan_policy", arguments.NAN_POLICIES)
    if len(sources) == 1 and counts is None and _is_plain(sources[0]) and axis in (0, -1, None):
        return Data(names, [sources[0][None]], None, (), scales.PLAIN, False, None)
    converted: list[Converted] = []
    limits = None
    if len(sources) == 1 and is_censored(sources[0]):
        points, times, limits = censoring.unpacked(sources[0], counts and counts[0], names[0])
        sources, counts = [points], None if times is None else [times]
    for name, source in zip(names, sources, strict=True):
        converted.append(_converted(source, name, converted[0].unit if converted else None))
    if len(converted) == 1:
        values, scale = scales.as_they_stand(converted[0], names[0], notes)
        arrays = [values]
    else:
        arrays, scale = scales.in_order(converted, names)

    weights = None
    gaps: list[np.ndarray | None] = []  # in each sample, the NaN that `nan_policy` rules on
    if counts is not None:
        weights = [_counts(*each, axis) for each in zip(counts, arrays, names, strict=True)]
    for index, (name, sample) in enumerate(zip(names, converted, strict=True)):
        left_out = sample.masked  # as in SciPy, whatever `nan_policy` says
        if weights is not None and not weights[index].all():
            unseen = weights[index] == 0
            arrays[index] = np.where(unseen, np.nan, arrays[index])
            left_out = unseen if left_out is None else left_out | unseen
        columns = list(sources[index].columns) if _is_table(sources[index]) else None
        gaps.append(_missing(arrays[index], left_out, name, columns, nan_policy))

    rows, shape = _aligned(arrays, names, axis)
    has_gaps, spoiled = any(each is not None for each in gaps), None
    if has_gaps and nan_policy == "propagate":
        pairs = zip(gaps, arrays, strict=True)
        marks = [np.zeros(x.shape, dtype=bool) if each is None else each for each, x in pairs]
        spoiled = np.any([each.any(axis=1) for each in _aligned(marks, names, axis)[0]], axis=0)
    if weights is not None:
        weights = _aligned(weights, names, axis)[0]
    data = Data(names, rows, weights, shape, scale, has_gaps, spoiled, limits=limits)
    if shape:
        data.labels = _labels(sources, names, axis)
    if has_gaps and (spoiled is None or not spoiled.any()):
        _check_empty(data, notes)
    elif spoiled is not None and shape:
        notes.append(_untested(data, np.flatnonzero(spoiled), "values are missing there"))
    return data


def _converted(source: Any, name: str, unit: Any) -> Converted:
    """If a table cannot be read, the error is that of the first column that cannot."""
    try:
        return convert(source, name, unit)
    except TypeError:
        for label, column in (
            source.items() if _is_table(source) and hasattr(source, "items") else ()
        ):
            try:
                convert(column, f"column {label!r} of {name}", unit)
            except TypeError as fault:
                raise TypeError(f"{fault}; leave that column out") from None
        raise


def _check_empty(data: Data, notes: list[str]) -> None:
    for name, sizes in zip(data.names, data.sizes(), strict=True):
        if not sizes.any():
            raise EmptySample(f"{name} is empty once its missing values are left out")
        if (empty := np.flatnonzero(sizes == 0)).size:
            notes.append(_untested(data, empty, f"{name} has no values there"))


def _untested(data: Data, rows: np.ndarray, reason: str) -> str:
    some = [data.name_of_row(row) for row in rows[:_MOST_NAMED]]
    more = f" and {rows.size - len(some):,} more" * (rows.size > len(some))
    return f"There is no test of {', '.join(some)}{more}: {reason}."


def _is_plain(source: Any) -> bool:
    """One row of finite doubles, which is the commonest input and needs no more looking at."""
    if type(source) is not np.ndarray or source.ndim != 1 or source.dtype != np.float64:
        return False
    return 0 < source.size == np.count_nonzero(np.isfinite(source))


def as_rows(array: np.ndarray, axis: Any, name: str) -> tuple[Any, tuple[int, ...]]:
    """One row for each sample along `axis`, and the shape that their results take."""
    if array.size == 0:
        raise EmptySample(f"{name} is empty; a test needs at least one observation")
    if axis is None or (array.ndim == 1 and axis in (0, -1)):
        return array.reshape(1, -1), ()
    if not isinstance(axis, int | np.integer):
        raise TypeError(f"axis must be a whole number or None, not {axis!r}")
    array = np.moveaxis(array, int(axis), -1)
    return array.reshape(-1, array.shape[-1]), array.shape[:-1]


def _aligned(
    arrays: Sequence[np.ndarray], names: Sequence[str], axis: Any
) -> tuple[list[Any], tuple[int, ...]]:
    """The samples' rows, broadcast against each other on all their other axes."""
    most = max(array.ndim for array in arrays)
    if most == 1 or axis is None or len(arrays) == 1:
        laid_out = [as_rows(x, axis, name) for x, name in zip(arrays, names, strict=True)]
        return [rows for rows, _ in laid_out], laid_out[0][1]
    for array, name in zip(arrays, names, strict=True):
        if array.ndim < most and axis not in (-1, most - 1):
            raise ValueError(
                f"{name} has the shape {array.shape}, but another sample has {most} dimensions. "
                f"Make all one-dimensional, or to set it against every column give {name}[:, None]"
            )
    lifted = [array.reshape((1,) * (most - array.ndim) + array.shape) for array in arrays]
    laid_out = [as_rows(x, axis, name) for x, name in zip(lifted, names, strict=True)]
    try:
        shape = np.broadcast_shapes(*(own for _, own in laid_out))
    except ValueError:
        listed = " and ".join(str(array.shape) for array in arrays)
        raise ValueError(f"the shapes {listed} must agree, apart from axis {axis}") from None
    full = (np.broadcast_to(x.reshape(*own, -1), (*shape, x.shape[1])) for x, own in laid_out)
    return [x.reshape(-1, x.shape[-1]) for x in full], shape


def _labels(sources: Sequence[Any], names: Sequence[str], axis: int) -> list[Any] | None:
    """The names of pandas tables' columns, which are paired by their position."""
    if axis not in (0, -2):
        return None
    tables = [(n, list(s.columns)) for n, s in zip(names, sources, strict=True) if _is_table(s)]
    for name, columns in tables[1:]:
        if columns != tables[0][1] and set(columns) & set(tables[0][1]):
            raise ValueError(f"{tables[0][0]} and {name} must have their columns in the same order")
    return tables[0][1] if tables else None


def _is_table(source: Any) -> bool:
    return hasattr(source, "columns") and source.shape[1] > 1


def _missing(
    array: Floats, left_out: Any, name: str, columns: list[Any] | None, nan_policy: str
) -> np.ndarray | None:
    """None if all values are there; or else the NaN that are not `left_out`, if allowed."""
    if np.count_nonzero(np.isfinite(array)) == array.size:
        return None

    def where(marks: np.ndarray) -> str:
        if columns is None:
            return ""
        marked = np.flatnonzero(marks.any(axis=0))
        return f" in column {columns[marked[0]]!r}" + " and others" * (marked.size > 1)

    if (is_infinite := np.isinf(array)).any():
        raise ValueError(
            f"{name} holds an infinite value{where(is_infinite)}; remove it or replace it"
        )
    missing = np.isnan(array) if left_out is None else np.isnan(array) & ~left_out
    if nan_policy == "raise" and (count := int(missing.sum())):
        raise ValueError(
            f"{name} holds {count} missing value{'s' * (count > 1)} (NaN){where(missing)}; "
            "pass nan_policy='omit' to leave them out"
        )
    return missing


def _counts(source: Any, values: Floats, name: str, axis: Any) -> Floats:
    """The counts in the shape of the values, having refused any that is no number of times."""
    counts = numbers(source, "counts")
    if counts.ndim == 1 < values.ndim and axis is not None:  # the same for every sample
        counts = np.moveaxis(counts.reshape(-1, *[1] * (values.ndim - 1)), 0, axis)
        if counts.shape[axis] == values.shape[axis]:
            counts = np.broadcast_to(counts, values.shape)
    if counts.shape != values.shape:
        raise ValueError(
            f"counts must have one entry for each value of {name}, but the shapes are "
            f"{np.shape(source)} and {values.shape}"
        )
    for wrong, fault in (
        (np.isnan(counts), "a missing value; write 0 for a value that was not seen"),
        (counts < 0, "a negative number"),
        (np.isinf(counts), "an infinite number"),
        (counts != np.floor(counts), "a fraction; weights and shares cannot be tested"),
    ):
        if wrong.any():
            raise ValueError(
                f"counts must be whole numbers from 0 on, but that of the value "
                f"{values[wrong][0]:.10g} is {counts[wrong][0]:g}, {fault}"
            )
    if counts.size and not counts.any():
        raise EmptySample(f"counts are all 0, so {name} is empty")
    if counts.sum(axis=axis if counts.ndim > 1 else None).max(initial=0) > _MOST_POINTS:
        raise ValueError("counts must add up to at most 2^53, which is about 9e15")
    return counts


def _sorted(prepare: Prepare, rows: Floats, workers: int) -> Floats:
    """A private copy of the rows, each sorted with NaN last."""
    if len(rows) == 1:
        return buckets.sort(prepare(rows))
    ordered = np.empty(rows.shape)

    def work(batch: slice) -> Floats:
        ordered[batch] = buckets.sort(prepare(rows[batch]))
        return np.empty(0)

    in_batches(work, len(rows), rows.shape[1], workers)
    return ordered
