"""Cuts a text file into rows with the standard `csv` module, keeping their line numbers."""

import csv
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import IO

from gengof.tables import cells as cell
from gengof.tables.delimiter import dialect, find_delimiter, prepared, split
from gengof.tables.encoding import decode
from gengof.tables.grid import CHUNK_ROWS, HEAD_LINES, Chunk, Grid, Row
from gengof.tables.request import TAB_RUNS, Remarks, Request

_LONGEST_HEAD_ROW = 20  # lines


@contextmanager
def open_text(file: IO[bytes], request: Request, remarks: Remarks) -> Iterator[Grid]:
    if request.sheet is not None:
        raise ValueError("--sheet is for .xlsx workbooks, and this file is text")
    text = decode(file, request, remarks)
    length = HEAD_LINES + max(request.header or 0, request.first_line or 0)
    try:
        lines = list(islice(text, min(length, request.last_line or length)))
        if not any(map(cell.bare, lines)):
            raise ValueError("the file is empty")
        delimiter = find_delimiter(lines, request)
        if delimiter == TAB_RUNS:
            remarks.notes.append("Runs of tabs were read as one; if not, pass --delimiter tab.")
        yield Grid(list(_head(lines, delimiter)), partial(_chunks, text, delimiter), delimiter)
    except UnicodeError:
        raise ValueError(
            f"the file is not valid {text.encoding.removesuffix('-sig')}; "
            "pass the --encoding it was saved in"
        ) from None
    except csv.Error:
        raise ValueError(
            f"a cell is over the limit of {csv.field_size_limit():,} characters; "
            "put one value on a line"
        ) from None
    finally:
        text.detach()


def _head(lines: list[str], delimiter: str) -> Iterator[Row]:
    """Line by line, so that a stray quote in the prose cannot swallow the table."""
    index = 0
    while index < len(lines):
        line, length = lines[index], 1
        cells = split(line, delimiter)
        if line.count('"') % 2 and not cell.is_comment(line):
            following = prepared(lines[index : index + _LONGEST_HEAD_ROW], delimiter)
            reader = csv.reader(following, strict=True, **dialect(delimiter))
            try:
                joined = next(reader)
                if not _swallows_rows(joined, delimiter):
                    cells, length = joined, reader.line_num
            except csv.Error:
                pass  # never closed, so the quote is an ordinary character
        yield Row(index + 1, cells, line)
        index += length


def _chunks(text: IO[str], delimiter: str, first: int, last: int | None) -> Iterator[Chunk]:
    text.seek(0)
    reader = csv.reader(prepared(islice(text, first - 1, last), delimiter), **dialect(delimiter))
    while True:
        start = first + reader.line_num
        rows: list[list[str]] = []
        try:
            rows.extend(islice(reader, CHUNK_ROWS))
        except csv.Error:
            raise _open_quote(_line_numbers(rows, start, delimiter)[-1]) from None
        if not rows:
            return
        end = first + reader.line_num
        if end - start == len(rows):
            yield Chunk(range(start, end), rows)
        else:
            yield Chunk(_line_numbers(rows, start, delimiter)[:-1], rows)


def _line_numbers(rows: list[list[str]], start: int, delimiter: str) -> list[int]:
    """Where each row starts, and the next one would, when quoted cells span lines."""
    lines = [start]
    for row in rows:
        breaks = "".join(row).count("\n")
        if breaks and _swallows_rows(row, delimiter):
            raise _open_quote(lines[-1])
        lines.append(lines[-1] + 1 + breaks)
    return lines


def _swallows_rows(row: list[str], delimiter: str) -> bool:
    """Whether lines that a quote holds together would pass for rows of their own."""
    lines = (delimiter.join(row)).replace('"', "").splitlines()
    if len(lines) < 2:
        return False
    pieces = [split(line, delimiter) for line in lines]
    numbers = [{i for i, text in enumerate(piece) if cell.is_number(text)} for piece in pieces]
    if row[0].lstrip().startswith("#") or row[-1].endswith("\n") and len(lines) > 2:
        return any(numbers[1:])
    return any(
        len(piece) == len(pieces[0]) and found & numbers[0]
        for piece, found in zip(pieces[1:], numbers[1:], strict=True)
    )


def _open_quote(line: int) -> ValueError:
    return ValueError(f'line {line}: a quote (") opens and runs on over the next rows; remove it')
