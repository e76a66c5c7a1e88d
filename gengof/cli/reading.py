"""The flags that say how to read a file, and the call of the reader.

A command that reads one column takes `one_column_options` and `settling_options`, and hands their
values to `read`. The sample's `arguments` are then those of the library's functions, with any
counts and censoring; `description` and `fields` give what a report and its JSON say of the data.
"""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from gengof.cli.errors import BadInput, warn
from gengof.cli.options import Parsed
from gengof.tables.request import BLANKS, DEEPEST_LINE, NO_HEADER, Request

if TYPE_CHECKING:
    from gengof.tables.sample import Sample, Untested

T = TypeVar("T")

_DELIMITERS = {"tab": "\t", "\\t": "\t", "blank": BLANKS, "space": BLANKS, "none": ""}
_SIGNS = {"comma": ",", "point": ".", "semicolon": ";"}
_GROUPS_LISTED = 20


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
    if not text.isdecimal() or not 1 <= int(text) <= DEEPEST_LINE:
        raise ValueError(f"give none, or a line from 1 to {DEEPEST_LINE:,}, and not {text!r}")
    return int(text)


def _lines(text: str) -> tuple[int | None, int | None]:
    if not (found := re.fullmatch(r"([1-9]\d{0,9})?:([1-9]\d{0,9})?", text)):
        raise ValueError(f"give FIRST:LAST, FIRST: or :LAST, counted from 1, and not {text!r}")
    first, last = (int(part) if part else None for part in found.groups())
    if first and first > min(last or first, DEEPEST_LINE):
        raise ValueError(f"FIRST may exceed neither LAST nor {DEEPEST_LINE:,}")
    return first, last


_COLUMN = Parsed("column", _name)
_COLUMN_HELP = "The column to test, by name or by number from 1. Not needed if only one is numeric."
_SEVERAL = [
    click.option("--column", type=_COLUMN, multiple=True, help=f"{_COLUMN_HELP} May be repeated."),
    click.option("--all-numeric", is_flag=True, help="Test every numeric column."),
    click.option(
        "--by",
        type=_COLUMN,
        help="Compare the groups that this column names; with --fit or --null, test each.",
    ),
]
_OBSERVING = [
    click.option("--counts", type=_COLUMN, help="The column with how often each value was seen."),
    click.option("--censored", is_flag=True, help="Read cells such as <0.5 and >120 as limits."),
    click.option(
        "--event",
        type=_COLUMN,
        help="The column with 1 where the event was seen, and 0 where the value is right-censored.",
    ),
    click.option(
        "--below",
        type=_COLUMN,
        help="The column that flags the values which are detection limits, by 1, yes, <, ND or U.",
    ),
    click.option(
        "--upper",
        type=_COLUMN,
        help="The column with upper limits. --column then holds the lower ones; equal ends are an "
        "exact value, and an empty cell is an open end.",
    ),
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


one_column_options = _all_of(
    [click.option("--column", type=_COLUMN, help=_COLUMN_HELP), *_OBSERVING]
)
several_column_options = _all_of([*_SEVERAL, *_OBSERVING])
settling_options = _all_of(_SETTLING)


def source_name(path: str) -> str:
    return "standard input" if path == "-" else click.format_filename(path)


def read(path: str, **flags: Any) -> Sample:
    """Read one column, and print the reader's warnings."""
    from gengof.tables.read import read_sample

    sample = _read_with(read_sample, path, **flags)
    for message in sample.remarks.warnings:
        warn(message)
    return sample


def read_several(path: str, **flags: Any) -> tuple[list[Sample | Untested], list[str]]:
    """The columns, and the notes on the whole file, whose warnings are printed."""
    from gengof.tables.read import read_samples

    samples, remarks = _read_with(read_samples, path, **flags)
    for message in remarks.warnings:
        warn(message)
    return samples, remarks.notes


def _read_with(
    reader: Callable[[str, Request], T],
    path: str,
    lines: tuple[int | None, int | None] | None,
    **flags: Any,
) -> T:
    first, last = lines or (None, None)
    request = Request(first_line=first, last_line=last, **flags)
    try:
        request.check()
    except ValueError as fault:
        raise click.UsageError(str(fault)) from None
    if path == "-" and (sys.stdin is None or sys.stdin.isatty()):
        raise click.UsageError("name a FILE, or pipe the data in.")
    try:
        return reader(path, request)
    except ValueError as fault:
        raise BadInput(f"{source_name(path)}: {fault}") from None


def fields(sample: Sample) -> dict[str, Any]:
    """What the JSON says of the data."""
    censored = {} if sample.bounds is None else {"n_censored": sample.size(sample.bounds != 0)}
    return {
        "n_missing": sample.n_missing,
        **censored,
        "column": sample.column,
        "by": sample.by,
        "groups": list(sample.members),
    }


def description(sample: Sample, path: str) -> list[str]:
    """The lines with which a report opens."""
    column = sample.column if sample.column.startswith("column ") else f"column {sample.column!r}"
    used = f"{sample.size()} value{'s' * (sample.size() != 1)} used"
    if sample.bounds is not None:
        sides = [f"{n} {kind}-censored" for kind, n in sample.n_censored().items()]
        used += f" ({', '.join(sides) or 'none censored'})"
    lines = [f"Data: {source_name(path)}, {column}: {used}, {sample.n_missing} missing"]
    if sample.members:
        sizes = [f"{label} ({sample.size(rows)})" for label, rows in sample.members.items()]
        more = f" and {len(sizes) - _GROUPS_LISTED} more" * (len(sizes) > _GROUPS_LISTED)
        lines.append(f"Groups by {sample.by!r}: {', '.join(sizes[:_GROUPS_LISTED])}{more}")
    return lines
