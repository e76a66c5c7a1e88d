"""The flags that say how to read a file, and the call of the reader."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from gengof.cli.errors import BadInput, warn
from gengof.cli.options import Parsed
from gengof.tables.request import BLANKS, NO_HEADER, Request

if TYPE_CHECKING:
    from gengof.tables.read import Sample

_DELIMITERS = {"tab": "\t", "\\t": "\t", "blank": BLANKS, "space": BLANKS, "none": ""}
_SIGNS = {"comma": ",", "point": ".", "semicolon": ";"}
_DEEPEST_LINE = 100_000


def _name(text: str) -> str:
    """Under an ASCII locale, Python leaves the letters of an argument undecoded."""
    return (
        os.fsencode(text).decode(errors="replace") if re.search("[\udc80-\udcff]", text) else text
    )


def _decimal(text: str) -> str:
    if (mark := _SIGNS.get(text, text)) not in (".", ","):
        raise ValueError(f"give . or , and not {text!r}")
    return mark


def _delimiter(text: str) -> str:
    delimiter = (_DELIMITERS | _SIGNS).get(text.lower(), text)
    if len(delimiter) > 1 or delimiter in ('"', "\n", "\r"):
        raise ValueError(f"give one character, tab, blank or none, and not {text!r}")
    return delimiter


def _header(text: str) -> int:
    if text.lower() == "none":
        return NO_HEADER
    if not text.isdecimal() or not 1 <= int(text) <= _DEEPEST_LINE:
        raise ValueError(f"give none, or a line from 1 to {_DEEPEST_LINE:,}, and not {text!r}")
    return int(text)


def _lines(text: str) -> tuple[int | None, int | None]:
    if not (found := re.fullmatch(r"([1-9]\d{0,9})?:([1-9]\d{0,9})?", text)):
        raise ValueError(f"give FIRST:LAST, FIRST: or :LAST, counted from 1, and not {text!r}")
    first, last = (int(part) if part else None for part in found.groups())
    if first and first > min(last or first, _DEEPEST_LINE):
        raise ValueError(f"FIRST may exceed neither LAST nor {_DEEPEST_LINE:,}")
    return first, last


_COLUMN = Parsed("column", _name)
_CHOOSING = [
    click.option(
        "--column",
        type=_COLUMN,
        help="The column to test, by name or by number from 1. Not needed if only one is numeric.",
    ),
    click.option("--by", type=_COLUMN, help="Compare the groups that this column names."),
    click.option("--sheet", type=Parsed("sheet", _name), help="The sheet, by name or number."),
    click.option(
        "--missing",
        type=Parsed("code", _name),
        multiple=True,
        help="A further code for a missing value, such as -999. May be repeated.",
    ),
]
_SETTLING = [
    click.option("--decimal", type=Parsed(".|,", _decimal), help="The decimal mark."),
    click.option(
        "--delimiter",
        type=Parsed("char", _delimiter),
        help="What separates the cells: a character, tab, blank, or none for one column.",
    ),
    click.option("--encoding", metavar="NAME", help="The text's encoding, such as cp1250."),
    click.option(
        "--header",
        type=Parsed("line", _header),
        help="The line with the names of the columns, or none.",
    ),
    click.option(
        "--lines",
        type=Parsed("first:last", _lines),
        help="The lines with the data. Either end may be left out.",
    ),
]


def _all_of(options: list[Callable]) -> Callable:
    def decorate(command: Callable) -> Callable:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


choosing_options, settling_options = _all_of(_CHOOSING), _all_of(_SETTLING)


def source_name(path: str) -> str:
    return "standard input" if path == "-" else click.format_filename(path)


def read(path: str, lines: tuple[int | None, int | None] | None, **flags: Any) -> Sample:
    """Read the file and print the reader's warnings."""
    from gengof.tables.read import read_sample

    if path == "-" and (sys.stdin is None or sys.stdin.isatty()):
        raise click.UsageError("name a FILE, or pipe the data in.")
    first, last = lines or (None, None)
    request = Request(first_line=first, last_line=last, **flags)
    if request.header and request.header >= (first or last or request.header + 1):
        raise click.UsageError("--lines must lie below --header.")
    try:
        sample = read_sample(path, request)
    except ValueError as fault:
        raise BadInput(f"{source_name(path)}: {fault}") from None
    for message in sample.remarks.warnings:
        warn(message)
    return sample
