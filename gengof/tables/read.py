"""Reads one column of a file, whole or in groups, and says what was done to get it."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from gengof.tables import cells as cell
from gengof.tables import footer
from gengof.tables.body import Body
from gengof.tables.columns import Column, choose_columns, holds_labels
from gengof.tables.grid import Chunk, Grid, Row
from gengof.tables.groups import NO_GROUP, GroupReader
from gengof.tables.layout import Layout, find_layout
from gengof.tables.numbers import CellError, NumberReader, warn_of_codes
from gengof.tables.request import BLANKS, Remarks, Request, Tally
from gengof.tables.source import is_workbook, open_bytes
from gengof.tables.text import open_text

MAX_ROWS = 10**8


@dataclass(frozen=True)
class Sample:
    """`values` are those to be tested, in the file's order; `groups` holds them by label."""

    column: str
    by: str | None
    values: NDArray[np.float64]
    groups: dict[str, NDArray[np.float64]]
    n_missing: int
    clock_times: bool
    remarks: Remarks


def read_sample(path: str, request: Request) -> Sample:
    """Read the file at `path`, or standard input for `-`."""
    remarks = Remarks()
    with open_bytes(path) as file:
        opener = open_text
        if is_workbook(file):
            from gengof.tables.workbook import open_workbook as opener  # slow to import
        with opener(file, request, remarks) as grid:
            layout = find_layout(grid, request, remarks)
            reading = _Reading(grid, layout, request, remarks)
            try:
                with nullcontext() if grid.delimiter is None else _collector_paused():
                    return reading.run()
            except CellError as fault:
                raise ValueError(_explain(fault, reading.column, layout)) from None


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Rows of text form no cycles, and looking for some would take a third of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class _Reading:
    def __init__(self, grid: Grid, layout: Layout, request: Request, remarks: Remarks) -> None:
        self.layout, self.request, self.remarks = layout, request, remarks
        self.column, self.by = choose_columns(layout, request, remarks)
        index = self.column.index
        if grid.delimiter == BLANKS:
            _refuse_split_times(layout.rows, index)
        nearby = [
            text for row in layout.rows[:200] for text in row.cells[:index] + row.cells[index + 1 :]
        ]
        self.body = Body(grid, len(layout.names), index)
        self.numbers = NumberReader(request, grid.delimiter, set(cell.marks_shown(nearby)), remarks)
        self.groups = self.by and GroupReader(self.by.name, request.missing)
        self.value_parts: list[NDArray[np.float64]] = []
        self.group_parts: list[NDArray[np.int16]] = []
        self.n_rows = self.last_line = 0
        self.subtotals = Tally()

    def run(self) -> Sample:
        find_footer = self.request.last_line is None
        summaries: list[Row] = []
        for chunk, is_last in self.body.chunks(self.layout.first_line, self.request.last_line):
            if is_last and find_footer:
                chunk, summaries = footer.split_footer(
                    chunk, self.column.index, self.body.width, self.remarks
                )
            self._add(chunk)
        if not self.n_rows:
            raise ValueError("there are no data under the header")
        if summaries:
            self._settle(summaries)
        values = np.concatenate(self.value_parts)
        self.value_parts.clear()
        if find_footer:
            footer.check_last_value(values, self.last_line, self.remarks)
        self.body.remark(self.last_line, self.remarks)
        if self.subtotals:
            self.remarks.warnings.append(
                f"Labelled as a total, but used as data: {self.subtotals}. Delete any subtotals."
            )
        return self._sample(values)

    def _add(self, chunk: Chunk) -> None:
        if not chunk.rows:
            return
        self.n_rows, self.last_line = self.n_rows + len(chunk.rows), chunk.lines[-1]
        if self.n_rows > MAX_ROWS:
            raise ValueError(f"the file is over the limit of {MAX_ROWS:,} rows; pass --lines")
        self.body.align(chunk)
        texts = list(map(itemgetter(self.column.index), chunk.rows))
        self.value_parts.append(self.numbers.convert(texts, chunk.lines))
        labelled = {0}
        if self.by and self.groups:
            labels = list(map(itemgetter(self.by.index), chunk.rows))
            self.group_parts.append(self.groups.convert(labels, chunk.lines, self.value_parts[-1]))
            labelled.add(self.by.index)
        footer.tally_subtotals(chunk, labelled - {self.column.index}, self.subtotals)

    def _settle(self, rows: list[Row]) -> None:
        """Leave out the last rows if they sum up the others, or else add them as data."""
        index, lines = self.column.index, [row.line for row in rows]
        texts = [row.at(index) if cell.is_number(row.at(index)) else "" for row in rows]
        own = self.numbers.convert(texts, lines)
        if footer.are_summaries(rows, index, own, np.concatenate(self.value_parts)):
            self.remarks.warnings.extend(
                f"Line {row.line} ({row}) was skipped as a summary of the rows above."
                for row in rows
            )
        else:
            self._add(Chunk(lines, [row.cells for row in rows]))

    def _sample(self, values: NDArray[np.float64]) -> Sample:
        present = ~np.isnan(values)
        values, groups = values[present], {}
        if not values.size:
            raise ValueError(f"every value of {cell.shown(self.column.name)} is missing")
        if self.groups:
            numbers = np.concatenate(self.group_parts)[present]
            groups = self.groups.split(values, numbers, self.remarks)
            values = values[numbers != NO_GROUP]
        warn_of_codes(values, self.remarks)
        return Sample(
            column=self.column.name,
            by=self.by.name if self.by else None,
            values=values,
            groups=groups,
            n_missing=self.n_rows - values.size,
            clock_times=self.numbers.read_clock_times,
            remarks=self.remarks,
        )


def _refuse_split_times(rows: list[Row], index: int) -> None:
    for row in rows:
        time, following = row.at(index), row.at(index + 1)
        if cell.CLOCK.fullmatch(time) and re.fullmatch(r"[ap]\.?m\.?", following, re.I):
            raise ValueError(
                f"line {row.line}: a blank parts {cell.shown(time)} from its {following}; "
                "quote the times, or separate the columns by tabs"
            )


def _explain(fault: CellError, column: Column, layout: Layout) -> str:
    text, line = fault.text.strip(), fault.line
    where = f"line {line}: {cell.shown(text)} in {cell.shown(column.name)}"
    if text.startswith("="):
        return (
            f"{where} is a formula with no saved value; open the file in a spreadsheet and save it"
        )
    if cell.DATE.fullmatch(text):
        return f"{where} is a date; only numbers and clock times can be tested"
    if cell.is_number(text) and ":" in text:
        return f"{where} is no time of day; write a duration as H:MM:SS"
    if cell.is_number(text) or re.fullmatch(r"[-+]?inf(?:inity)?", text, re.I):
        return f"{where} is not finite; correct it, or pass --missing={text} to leave it out"
    if cell.key(text) == cell.key(column.name):
        return f"{where} repeats the header; delete the line, or choose one table with --lines"
    if cell.has_unit(text):
        return f"{where} is not a number; write the numbers without their unit"
    if not cell.resembles_number(text) and (advice := holds_labels(layout, column)):
        return f"{where} is not a number; {advice}"
    remedy = f"correct it, or pass --missing {cell.shown(text)} if it marks a missing value"
    row = next((row for row in layout.rows if row.line == line), None)
    if row and not row.numbers and not cell.resembles_number(text):
        if line == layout.first_line:
            remedy += f", or --lines {line + 1}: if it is a unit"
        elif row is layout.rows[-1]:
            remedy += f", or --lines :{line - 1} if it is a footnote"
        elif row.width > 1:
            remedy += f", or --header {line} if it is the header"
    return f"{where} is not a number; {remedy}"
