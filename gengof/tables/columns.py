"""Picks the column of values and the column of groups, by name or by number."""

import difflib
import re
from dataclasses import dataclass

from gengof.tables import cells as cell
from gengof.tables.layout import Layout
from gengof.tables.request import Remarks, Request


@dataclass(frozen=True)
class Column:
    index: int
    name: str


def choose_columns(
    layout: Layout, request: Request, remarks: Remarks
) -> tuple[Column, Column | None]:
    by = None if request.by is None else _find(layout, request.by, "--by", remarks)
    if request.column is None:
        index = _only_numeric(layout, by)
    else:
        index = _find(layout, request.column, "--column", remarks)
    if index == by:
        raise ValueError("--column and --by name the same column; --by is the one with the groups")
    return _column(layout, index), None if by is None else _column(layout, by)


def _column(layout: Layout, index: int) -> Column:
    return Column(index, layout.names[index] or f"column {_number(layout, index)}")


def _number(layout: Layout, index: int) -> int:
    """Row names are not counted, so that a column has the number it had in R."""
    return index + 1 - layout.has_row_names


def _listed(layout: Layout, indices: list[int]) -> str:
    entries = [
        f"{_number(layout, index)} {cell.shown(name) if name else '(no name)'}"
        for index in indices[:15]
        for name in [layout.names[index]]
    ]
    return ", ".join(entries) + (f" and {len(indices) - 15} more" if len(indices) > 15 else "")


def _find(layout: Layout, wanted: str, flag: str, remarks: Remarks) -> int:
    names, key = layout.names, cell.key(wanted)
    usable = list(range(layout.has_row_names, len(names)))
    found = [
        index
        for index in usable
        if names[index] and cell.key(names[index]) in (key, key.lstrip("# "))
    ]
    exact = [index for index in found if names[index] == cell.tidy(wanted)]
    if len(exact) == 1 or len(found) == 1:
        return (exact or found)[0]
    if found:
        raise ValueError(
            f"several columns are named {cell.shown(wanted)}; "
            f"give {flag} the number of one: {_listed(layout, found)}"
        )
    if key.isdecimal() and 1 <= int(key) <= len(usable):
        if layout.has_row_names:
            remarks.notes.append(f"The row names were not counted for {flag} {key}.")
        return usable[int(key) - 1]
    fault = f"{flag} {cell.shown(wanted)} is not there"
    if layout.header_line is None:
        raise ValueError(
            f"{fault}: no header was found. Give a number from 1 to {len(usable)}, or --header LINE"
        )
    spelled = {re.sub(r"[\W_]", "", cell.key(name)): name for name in names if name}
    near = difflib.get_close_matches(re.sub(r"[\W_]", "", key), spelled, n=1, cutoff=0.7)
    hint = f" (did you mean {cell.shown(spelled[near[0]])}?)" if near else ""
    raise ValueError(f"{fault}{hint}; the columns are {_listed(layout, usable)}")


def _only_numeric(layout: Layout, by: int | None) -> int:
    usable = [index for index in range(layout.has_row_names, len(layout.names)) if index != by]
    found = [index for index in layout.numeric if index in usable]
    # A column of "12 kg" is meant to be numeric, and must not yield to a column of serial numbers.
    found += [index for index in usable if index not in found and _damaged(layout, index)]
    if len(found or usable) == 1:
        return (found or usable)[0]
    if not found:
        raise ValueError("no column holds numbers; name one with --column to see what is wrong")
    if len(layout.rows) == 1 and layout.header_line is None:
        raise ValueError(f"line {layout.first_line} holds all the values; put one on each line")
    raise ValueError(
        f"several columns hold numbers; choose with --column among {_listed(layout, sorted(found))}"
    )


def _damaged(layout: Layout, index: int) -> bool:
    texts = [row.at(index).strip() for row in layout.rows[:50] if cell.is_text(row.at(index))]
    amounts = [text for text in texts if cell.has_unit(text) or re.match(r"=.|[<>]\s?\d", text)]
    return len(amounts) > len(texts) / 2


def holds_labels(layout: Layout, column: Column) -> str | None:
    """If the column has no number at all and others do, what to say of it."""
    others = [index for index in layout.numeric if index >= layout.has_row_names]
    if not others or any(column.index in row.numbers for row in layout.rows):
        return None
    return f"a column of labels goes with --by, and numbers are in {_listed(layout, others)}"
