"""Converts the cells batch by batch, and makes a sample of each tested column.

A fault in one tested column ends that column alone. The columns with labels, counts and flags
serve them all, so a fault there ends the reading.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from gengof.tables import cells as cell
from gengof.tables import footer
from gengof.tables.grid import Batch, Row
from gengof.tables.layout.columns import Choice, Column
from gengof.tables.layout.search import Layout
from gengof.tables.request import BLANKS, MAX_ROWS, Remarks, Request
from gengof.tables.sample import Sample
from gengof.tables.values.codes import warn_of_codes
from gengof.tables.values.companions import (
    ABOVE,
    ABSENT,
    BELOW,
    EXACT,
    BelowReader,
    CountReader,
    EventReader,
    bounds_between,
    opened,
    split_bounds,
)
from gengof.tables.values.digits import Digits
from gengof.tables.values.faults import explain
from gengof.tables.values.groups import GroupReader
from gengof.tables.values.numbers import CellError, NumberReader

_WHAT = {"by": "label", "counts": "count", "event": "event"}  # what a value can lack
_CLASH = "contradicts its {}; correct one of them"


class _Tested:
    """One tested column, with a value for every row so far."""

    def __init__(self, column: Column, numbers: NumberReader, in_workbook: bool) -> None:
        self.column, self.numbers, self.remarks = column, numbers, numbers.remarks
        self.digits = Digits(numbers, in_workbook)
        self.values: list[NDArray[np.float64]] = []
        self.bounds: list[NDArray[np.int8]] = []
        self.first_lacking: dict[str, str] = {}  # a value without its companion, by flag
        self.fault: ValueError | None = None

    def add(self, texts: list[str], lines: Sequence[int]) -> NDArray[np.float64]:
        values = self.numbers.convert(texts, lines)
        self.values.append(values)
        self.digits.watch(texts, lines, values)
        return values


class Gathering:
    def __init__(
        self, layout: Layout, choice: Choice, request: Request, kind: str, delimiter: str | None
    ) -> None:
        self.layout, self.choice, self.request = layout, choice, request
        self.n_rows = self.last_line = 0
        width = max((len(row.cells) for row in layout.rows[:200]), default=0)
        marks = [cell.marks_shown([row.at(i) for row in layout.rows[:200]]) for i in range(width)]
        showing = {mark: {i for i in range(width) if mark in marks[i]} for mark in cell.NUMBER}

        def numbers(column: Column) -> NumberReader:
            nearby = {mark for mark, columns in showing.items() if columns - {column.index}}
            return NumberReader(request, delimiter, nearby, Remarks())

        self._tested = [_Tested(c, numbers(c), kind == "workbook") for c in choice.tested]
        self._readers: dict[str, Callable[..., NDArray]] = {}
        self._companion_remarks: list[Remarks] = []
        if by := choice.companions.get("by"):
            self._groups = GroupReader(by.name, request.missing)
            self._readers["by"] = self._groups.convert
        if counts := choice.companions.get("counts"):
            reader = numbers(counts)
            self._companion_remarks.append(reader.remarks)
            self._readers["counts"] = CountReader(counts.name, reader).convert
        for flag, answers in (("event", EventReader), ("below", BelowReader)):
            if column := choice.companions.get(flag):
                self._companion_remarks.append(remarks := Remarks())
                self._readers[flag] = answers(column.name, request.missing, remarks).convert
        self._upper = None
        if column := choice.companions.get("upper"):
            self._upper = _Tested(column, numbers(column), kind == "workbook")
        self._companions: dict[str, list[NDArray]] = {flag: [] for flag in self._readers}
        for tested in self._tested if delimiter == BLANKS else ():
            with self._alone(tested):
                _refuse_split_times(layout.rows, tested.column.index)

    @property
    def faults(self) -> list[ValueError | None]:
        """One for each tested column."""
        return [tested.fault for tested in self._tested]

    def _sound(self) -> list[_Tested]:
        return [tested for tested in self._tested if tested.fault is None]

    @contextmanager
    def _alone(self, tested: _Tested) -> Iterator[None]:
        try:
            yield
        except CellError as fault:
            tested.fault = explain(fault, tested.column, self.layout, self.request)
        except ValueError as fault:
            tested.fault = fault

    def add(self, batch: Batch) -> None:
        self.n_rows, self.last_line = self.n_rows + len(batch.lines), batch.lines[-1]
        if self.n_rows * len(self._tested) > MAX_ROWS:
            raise ValueError(f"the tested columns are over the limit of {MAX_ROWS:,} values")
        for flag, convert in self._readers.items():
            texts = batch.cells[self.choice.companions[flag].index]
            self._companions[flag].append(convert(texts, batch.lines))
        for tested in self._sound():
            with self._alone(tested):
                self._add_to(tested, batch)

    def _add_to(self, tested: _Tested, batch: Batch) -> None:
        texts = batch.cells[tested.column.index]
        bounds = np.full(len(texts), EXACT, np.int8)
        if self.request.censored:
            texts, bounds = split_bounds(texts, tested.numbers)
        if self._upper:
            values, bounds = self._add_ends(tested, self._upper, batch)
        else:
            values = tested.add(texts, batch.lines)
        if "below" in self._companions:
            flagged = self._companions["below"][-1] == 1
            missing = "is flagged as a detection limit; write that limit in its place"
            _refuse_any(flagged & np.isnan(values), batch, tested.column, missing)
            _refuse_any(flagged & (bounds > EXACT), batch, tested.column, _CLASH.format("flag"))
            bounds[flagged & (bounds == EXACT)] = BELOW
        if "event" in self._companions:
            events = self._companions["event"][-1]
            for event, clashes in enumerate([bounds < EXACT, bounds > EXACT]):
                clash = _CLASH.format(f"event of {event}")
                _refuse_any(clashes & (events == event), batch, tested.column, clash)
            bounds[events == 0] = ABOVE
        if self.request.censoring:
            tested.bounds.append(bounds)
        for flag in self._companions.keys() - tested.first_lacking.keys():
            texts = batch.cells[self.choice.companions[flag].index]
            lacking = (self._companions[flag][-1] == ABSENT) & ~np.isnan(values)
            for row in np.flatnonzero(lacking)[:1]:
                tested.first_lacking[flag] = f"line {batch.lines[row]}: {cell.shown(texts[row])}"

    def _add_ends(self, lower: _Tested, upper: _Tested, batch: Batch) -> tuple[NDArray, NDArray]:
        """A finite end of each row, if it has one, and where the value lies as against that."""
        low = lower.add(opened(batch.cells[lower.column.index], is_upper=False), batch.lines)
        try:
            high = upper.add(opened(batch.cells[upper.column.index], is_upper=True), batch.lines)
        except CellError as fault:
            raise explain(fault, upper.column, self.layout, self.request) from None
        name = cell.shown(upper.column.name)
        if lower.numbers.read_clock_times != upper.numbers.read_clock_times:
            mixed = f"and its upper limit in {name} mix clock times with numbers; write all alike"
            _refuse_any(~np.isnan(low + high), batch, lower.column, mixed)
        above = f"is above its upper limit in {name}; swap them, or leave an open end empty"
        _refuse_any(low > high, batch, lower.column, above)
        return np.fmin(low, high), bounds_between(low, high)

    def are_summaries(self, rows: list[Row]) -> bool:
        """Whether some column shows that the labelled last rows sum up the others."""
        doubt = None
        for tested in self._sound():
            index = tested.column.index
            texts = [row.at(index) if cell.is_number(row.at(index)) else "" for row in rows]
            try:
                own = tested.numbers.convert(texts, [row.line for row in rows])
                if footer.are_summaries(rows, index, own, np.concatenate(tested.values)):
                    return True
            except CellError:
                continue  # as data, the cell will be refused with its cause
            except ValueError as fault:
                doubt = doubt or fault
        if doubt:
            raise doubt
        return False

    def samples(self, has_footer: bool) -> list[Sample | ValueError]:
        """`has_footer` says that the last row could be an unlabelled total."""
        if not self.n_rows:
            raise ValueError("there are no data under the header")
        companions = {flag: np.concatenate(parts) for flag, parts in self._companions.items()}
        made = {}
        for tested in self._sound():
            with self._alone(tested):
                values = np.concatenate(tested.values)
                tested.values.clear()
                if has_footer and "counts" not in companions:
                    footer.check_last_value(values, self.last_line, tested.remarks)
                made[tested] = self._sample(tested, values, companions)
        return [tested.fault or made[tested] for tested in self._tested]

    def _sample(self, tested: _Tested, values: NDArray, companions: dict[str, NDArray]) -> Sample:
        name, remarks = tested.column.name, tested.remarks
        uppers = np.concatenate(self._upper.values) if self._upper else None
        if uppers is not None:
            values = np.fmin(values, uppers)
        kept = ~np.isnan(values)
        if not kept.any():
            raise ValueError(f"every value of {cell.shown(name)} is missing")
        for flag, companion in companions.items():
            if lacking := np.count_nonzero(kept & (companion == ABSENT)):
                unit = ("row" if "counts" in companions else "value") + "s" * (int(lacking) > 1)
                remarks.warnings.append(
                    f"Left out and counted as missing: {lacking:,} {unit} "
                    f"with no {_WHAT[flag]} in {cell.shown(self.choice.companions[flag].name)} "
                    f"(as on {tested.first_lacking[flag]})."
                )
                kept &= companion != ABSENT
            if not kept.any():
                raise ValueError(f"no value of {cell.shown(name)} has its {_WHAT[flag]}")
        n_missing, counts = int(np.count_nonzero(~kept)), companions.get("counts")
        if counts is not None:
            if np.abs(counts).sum(dtype=float) >= 2**53:
                raise ValueError("the counts add up to more than the limit of 9e15")
            n_missing = int(np.abs(counts[~kept]).sum())  # a row without its count counts once
            counts = counts[kept]
            if not counts.any():
                raise ValueError(f"every value of {cell.shown(name)} has a count of 0")
        bounds = np.concatenate(tested.bounds)[kept] if tested.bounds else None
        by = self.choice.companions.get("by")
        compares = by is not None and not self.request.each_group
        fewest = 2 if compares else 1
        members = (
            self._groups.members(companions["by"][kept], counts, fewest, remarks) if by else {}
        )
        values = tested.digits.restored(values, kept, compares, remarks)
        warn_of_codes(values, remarks)
        if self._upper and uppers is not None:
            uppers = self._upper.digits.restored(uppers, kept, False, remarks)
            if (closed := uppers[~np.isnan(uppers)]).size:
                warn_of_codes(closed, remarks)
            remarks += self._upper.remarks
        return Sample(
            column=name,
            by=by.name if by else None,
            values=values,
            n_missing=n_missing,
            clock_times=tested.numbers.read_clock_times,
            remarks=sum(self._companion_remarks, remarks),
            counts=counts,
            bounds=bounds,
            uppers=uppers,
            members=members,
        )


def _refuse_any(wrong: NDArray[np.bool_], batch: Batch, column: Column, fault: str) -> None:
    for row in np.flatnonzero(wrong)[:1]:
        text = batch.cells[column.index][row]
        named = cell.shown(text) if text.strip() else f"the empty cell in {cell.shown(column.name)}"
        raise ValueError(f"line {batch.lines[row]}: {named} {fault}")


def _refuse_split_times(rows: list[Row], index: int) -> None:
    for row in rows:
        time, following = row.at(index), row.at(index + 1)
        if cell.CLOCK.fullmatch(time) and re.fullmatch(r"[ap]\.?m\.?", following, re.I):
            raise ValueError(
                f"line {row.line}: a blank parts {cell.shown(time)} from its {following}; "
                "quote the times, or separate the columns by tabs"
            )
