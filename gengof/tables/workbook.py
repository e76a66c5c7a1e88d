"""Reads the rows of an .xlsx sheet with openpyxl, as the text that the later steps expect.

A formula stands for the value that the spreadsheet program saved with it. One that was never
calculated is passed on as its own text, so that it is refused and not counted as missing.
"""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import islice
from typing import IO, Any

import openpyxl

from gengof.tables import cells as cell
from gengof.tables.grid import CHUNK_ROWS, HEAD_LINES, Chunk, Grid, Row
from gengof.tables.request import Remarks, Request
from gengof.tables.source import BLOCK_BYTES

MAX_UNPACKED_BYTES = 2**30
MAX_CELLS = 10**8
_LAST_ROW = 2**20  # of the format


@contextmanager
def open_workbook(file: IO[bytes], request: Request, remarks: Remarks) -> Iterator[Grid]:
    if request.delimiter is not None or request.encoding is not None:
        raise ValueError("--delimiter and --encoding are for text, and this file is a workbook")
    length = HEAD_LINES + max(request.header or 0, request.first_line or 0)
    with warnings.catch_warnings():
        # These are about styles and extensions that would be lost on saving.
        warnings.filterwarnings("ignore", module="openpyxl")
        with closing(_Workbook(file)) as book:
            title = _choose_sheet(book, request.sheet)
            if len(book.titles) > 1:
                remarks.notes.append(f"Read sheet {cell.shown(title)}.")
            rows = islice(book.rows(title), min(length, request.last_line or length))
            head = [Row(line, cells) for line, cells in enumerate(rows, 1)]
            width = max((row.width for row in head), default=0)
            head = [Row(row.line, _padded(row.cells, width)) for row in head]
            yield Grid(head, partial(_chunks, book, title, width), None)


class _Refusal(ValueError):
    """One of our own messages, as against whatever a damaged file makes openpyxl raise."""


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except (_Refusal, MemoryError):
        raise
    except Exception as fault:
        raise ValueError("the workbook is damaged; open it and save it again as .xlsx") from fault


class _Workbook:
    def __init__(self, file: IO[bytes]) -> None:
        with _damage_reported():
            has_formulas, self._uncalculated = _inspect(file)
            load = partial(openpyxl.load_workbook, file, read_only=True, keep_links=False)
            self._books = [load(data_only=True), *([load()] if has_formulas else [])]
        sheets = self._books[0].worksheets
        self.titles = [sheet.title for sheet in sheets]
        self.visible = [sheet.title for sheet in sheets if sheet.sheet_state == "visible"]

    def close(self) -> None:
        for book in self._books:
            book.close()

    def rows(self, title: str) -> Iterator[list[str]]:
        sheets = [book[title] for book in self._books]
        for sheet in sheets:
            sheet.reset_dimensions()  # some programs declare fewer rows than they write
        n_cells = 0
        with _damage_reported():
            for line, versions in enumerate(zip(*(s.iter_rows() for s in sheets), strict=True)):
                n_cells += len(versions[0])
                if line >= _LAST_ROW or n_cells > MAX_CELLS:
                    raise _Refusal(
                        f"the sheet is over the limit of {_LAST_ROW:,} rows or {MAX_CELLS:,} "
                        "cells; save the columns to be tested as CSV"
                    )
                yield [self._text(*pair) for pair in zip(*versions, strict=True)]

    def _text(self, saved: Any, formula: Any = None) -> str:
        value = saved.value
        if formula is not None and formula.data_type == "f":
            never_saved = value is None and saved.data_type != "str"
            if never_saved or (self._uncalculated and value == 0):
                return formula.value if isinstance(formula.value, str) else "=..."
        if value is None:
            return ""
        if isinstance(value, int | float) and not isinstance(value, bool):
            return cell.Stored(value)
        if isinstance(value, datetime.timedelta) and value.days >= 0:
            minutes, seconds = divmod(value.total_seconds(), 60)
            return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
        return str(value)


def _inspect(file: IO[bytes]) -> tuple[bool, bool]:
    """Whether there are formulas, and whether their writer left the calculating to Excel."""
    with zipfile.ZipFile(file) as archive:
        # zipfile never yields more than an entry declares, so the declared sizes can be trusted.
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise _Refusal(
                f"unpacked, the workbook is over the limit of {MAX_UNPACKED_BYTES / 2**30:g} GiB; "
                "save the sheet as CSV"
            )
        if "xl/workbook.xml" not in archive.namelist():
            raise _Refusal("the file is a zip archive but no .xlsx workbook; save as .xlsx or CSV")
        sheets = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
        return (
            any(_contains(archive, name, rb"</(?:\w+:)?f>") for name in sheets),
            _contains(archive, "xl/workbook.xml", rb'fullCalcOnLoad="(?:1|true)"'),
        )


def _contains(archive: zipfile.ZipFile, name: str, pattern: bytes) -> bool:
    with archive.open(name) as part:
        overlap = b""
        while block := part.read(BLOCK_BYTES):
            if re.search(pattern, overlap + block):
                return True
            overlap = block[-64:]
    return False


def _choose_sheet(book: _Workbook, wanted: str | None) -> str:
    if wanted is not None:
        for title in book.titles:
            if cell.key(title) == cell.key(wanted):
                return title
        if wanted.isdecimal() and 1 <= int(wanted) <= len(book.visible):
            return book.visible[int(wanted) - 1]
        listed = ", ".join(map(cell.shown, book.titles))
        raise ValueError(f"--sheet {cell.shown(wanted)} is not there; the sheets are {listed}")
    titles = book.visible or book.titles
    if len(titles) > 1:
        titles = [title for title in titles if _holds_numbers(book, title)]
    if not titles:
        raise ValueError("no sheet of the workbook holds numbers")
    if len(titles) > 1:
        listed = ", ".join(map(cell.shown, titles))
        raise ValueError(f"several sheets hold numbers; choose with --sheet among {listed}")
    return titles[0]


def _holds_numbers(book: _Workbook, title: str) -> bool:
    rows = islice(book.rows(title), HEAD_LINES)
    return any(cell.is_number(text) or text.startswith("=") for row in rows for text in row)


def _padded(cells: list[str], width: int) -> list[str]:
    """A sheet does not store the empty cells at the end of a row. Blank rows have no cells."""
    while cells and not cells[-1]:
        cells.pop()
    return cells + [""] * (width - len(cells)) if cells else cells


def _chunks(
    book: _Workbook, title: str, width: int, first: int, last: int | None
) -> Iterator[Chunk]:
    rows = (_padded(cells, width) for cells in islice(book.rows(title), first - 1, last))
    while some := list(islice(rows, CHUNK_ROWS)):
        yield Chunk(range(first, first + len(some)), some)
        first += len(some)
