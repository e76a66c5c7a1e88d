"""Finds the header and the first line of data.

The search runs down from the top to the first row that is surely data, and then up for the header.
It never starts from the bottom, where a faulty cell would pass for a header and hide all above it.
Under the header, only rules and one row of units are skipped.
"""

import re
from dataclasses import dataclass, replace

from gengof.tables import cells as cell
from gengof.tables.delimiter import split
from gengof.tables.grid import Grid, Row
from gengof.tables.preamble import without_prose
from gengof.tables.request import BLANKS, NO_HEADER, Remarks, Request
from gengof.tables.shape import Shape, learn_shape


@dataclass(frozen=True)
class Layout:
    names: list[str]  # one a column; empty where it has none
    numeric: list[int]
    has_row_names: bool
    header_line: int | None
    first_line: int
    rows: list[Row]  # the data in the head


def find_layout(grid: Grid, request: Request, remarks: Remarks) -> Layout:
    rows = [row for row in grid.head if _has_content(row, grid)]
    if not rows:
        raise ValueError("the file holds no data")
    first_content = rows[0].line
    if request.header is None and request.first_line is None:
        rows = without_prose(rows, grid)
    start = request.first_line or (request.header or 0) + 1
    below = [row for row in rows if row.line >= start]
    shape = learn_shape(below) or Shape(len(rows[-1].cells), [], set(), below[1:])
    header = _HeaderSearch(grid, rows, shape, request, remarks).run()
    if request.first_line is not None:
        first_line = request.first_line
    elif header is not None:
        first_line = _first_line_under(header, grid, shape, remarks)
    elif request.header == NO_HEADER:
        first_line = rows[0].line
    else:
        first_line = _first_line_without_header(rows, grid, shape, remarks)
    top = header.line if header else first_line
    if first_content < top or header is None:
        skipped = f"; the {top - 1} above it were skipped" if top > 2 else ""
        skipped = "; line 1 was skipped" if top == 2 else skipped
        what = "The header is" if header else "There is no header. The data start on"
        remarks.notes.append(f"{what} line {top}{skipped}.")
    data = [row for row in rows if row.line >= first_line]
    names, has_row_names = _names(header, shape, grid.delimiter)
    header_line = header.line if header else None
    return Layout(names, shape.numeric, has_row_names, header_line, first_line, data)


def _has_content(row: Row, grid: Grid) -> bool:
    if not row.width or cell.is_blank(row.cells) or cell.is_rule(row.cells):
        return False
    return not grid.is_comment(row.cells[0]) and not re.fullmatch(r"sep=.\n", row.text)


@dataclass
class _HeaderSearch:
    grid: Grid
    rows: list[Row]
    shape: Shape
    request: Request
    remarks: Remarks

    def run(self) -> Row | None:
        if self.request.header == NO_HEADER:
            return None
        if self.request.header is not None:
            for row in self.grid.head:
                if row.line == self.request.header and row.width:
                    return self._as_header(row)
            raise ValueError(f"--header {self.request.header}: that line is empty or not there")
        start = self.request.first_line or 1
        fitting = (row.line for row in self.rows if row.line >= start and self.shape.fits(row))
        data_line = next(fitting, self.rows[-1].line + 1)
        above = [self._as_header(row) for row in self.rows if row.line < data_line]
        if not self.shape.numeric:
            above = above[:1]
        return self._by_name(data_line) or self._by_place(above) or self._in_comment(data_line)

    def _as_header(self, row: Row) -> Row:
        """Without a leading `#`, and with blanks inside the names where the columns are aligned."""
        if self.grid.delimiter is None:
            return row
        text = row.text
        named_by_sign = row.cells[0].strip() == "#" and len(row.cells) == self.shape.length
        if self.grid.is_comment(text) and not named_by_sign:
            text = text.lstrip("# ")
            row = replace(row, cells=split(text, self.grid.delimiter))
        if self.grid.delimiter == BLANKS and len(row.cells) > self.shape.length:
            for pattern in (r"\s{2,}|\t", r"\s+(?![\s(\[])"):
                if len(names := re.split(pattern, text.strip())) == self.shape.length:
                    return replace(row, cells=names)
        return row

    def _spans_columns(self, row: Row) -> bool:
        length = self.shape.length
        if self.grid.delimiter == BLANKS:
            return len(row.cells) == length or _lacks_row_name(row, self.shape, BLANKS)
        return len(row.cells) >= min(2, length) or _lacks_row_name(
            row, self.shape, self.grid.delimiter
        )

    def _by_name(self, data_line: int) -> Row | None:
        """The row that holds the names which the user typed. Years can be names too."""
        names = {
            cell.key(name)
            for name in self.request.columns
            if not name.strip().isdecimal() or int(name) > self.shape.length
        }
        found = [
            row
            for row in map(self._as_header, self.rows if names else [])
            if names <= set(map(cell.key, row.cells)) and self._spans_columns(row)
        ]
        if above := [row for row in found if row.line <= data_line]:
            fullest = max(reversed(above), key=lambda row: sum(map(bool, row.cells)))
            return None if fullest.line == data_line and _is_label(names, self.shape) else fullest
        if found and not found[0].numbers:
            self.remarks.warnings.append(
                f"Line {data_line} holds numbers, but lies above the header and was skipped."
            )
            return found[0]
        return None

    def _by_place(self, above: list[Row]) -> Row | None:
        """The last row of text over the data that is neither units nor faulty data."""
        shape = self.shape
        while above and (shape.may_be_data(above[-1]) or self._lacks_only_values(above)):
            above.pop()
        if len(above) > 1 and self._are_names_and_units(*above[-2:]):
            above.pop()
        if not above or not self._spans_columns(above[-1]) or self._is_short_title(above[-1]):
            return None
        header = above[-1]
        rival = above[-2] if len(above) > 1 and above[-2].line == header.line - 1 else None
        ruled = any(
            row.line == header.line + 1 and cell.is_rule(row.cells) for row in self.grid.head
        )
        if not rival or ruled or not self._is_full(rival):
            return header
        if not re.search(r"[ :]", str(rival)):
            raise ValueError(
                f"line {header.line}: {header} may be the header or a faulty value; "
                f"pass --header {header.line} or --header {rival.line}"
            )
        if shape.length > 1 and rival.width > 1:
            self.remarks.warnings.append(
                f"Line {header.line} ({header}) was taken as the header; "
                f"if line {rival.line} is, pass --header {rival.line}."
            )
        return header

    def _lacks_only_values(self, above: list[Row]) -> bool:
        """Whether the last row is a label with empty cells, under a better header."""
        if any(above[-1].at(index).strip() for index in self.shape.numeric):
            return False
        return len(above[-1].cells) == self.shape.length and any(map(self._is_full, above[:-1]))

    def _is_short_title(self, row: Row) -> bool:
        """A title can be one cell short of the table, as the header over R's row names is."""
        if not _lacks_row_name(row, self.shape, self.grid.delimiter):
            return False
        below = next(other for other in self.rows if other.line > row.line)
        past_the_names = str(self.shape.length) in self.request.columns
        return self.grid.has_gap(row, below) or past_the_names

    def _are_names_and_units(self, upper: Row, lower: Row) -> bool:
        if not self._is_full(upper) or self.grid.has_gap(upper, lower):
            return False
        if self.shape.holds_units(_aligned(lower, self.grid, self.shape)):
            return True
        if _lacks_row_name(upper, self.shape, self.grid.delimiter):
            return False
        return not self._is_full(lower) and self.shape.may_hold_units(lower)

    def _is_full(self, row: Row) -> bool:
        """Whether the row has a different name for each numeric column."""
        shift = int(_lacks_row_name(row, self.shape, self.grid.delimiter))
        names = [row.at(index - shift).strip() for index in self.shape.numeric if index >= shift]
        full = len(row.cells) + shift >= self.shape.length and self._spans_columns(row)
        padded_title = row.width + shift == 1 and any(each.width > 1 for each in self.shape.sample)
        return full and not padded_title and all(names) and len(set(names)) == len(names)

    def _in_comment(self, data_line: int) -> Row | None:
        """`# x y`, as NumPy writes a header."""
        for row in reversed(self.grid.head):
            if row.line >= data_line or (row.width and cell.is_rule(row.cells)):
                continue
            if row.width and self.grid.is_comment(row.cells[0]):
                row = self._as_header(row)
                return row if len(row.cells) == self.shape.length and not row.numbers else None
            if not (self.shape.may_be_data(row) or self.shape.holds_units(row)):
                break
        return None


def _is_label(names: set[str], shape: Shape) -> bool:
    """Whether a typed name is really a value that several rows of data hold."""
    return sum(not names.isdisjoint(map(cell.key, row.cells)) for row in shape.sample) > 1


def _first_line_under(header: Row, grid: Grid, shape: Shape, remarks: Remarks) -> int:
    units_seen = False
    for row in grid.head:
        if row.line <= header.line:
            continue
        if row.cells == [""] and grid.delimiter == "":
            return row.line  # a quoted empty cell is a missing value
        if not _has_content(row, grid):
            if row.numbers:
                return row.line  # data that were commented out are reported later
            continue
        aligned = _aligned(row, grid, shape)
        if not units_seen and shape.holds_units(aligned):
            remarks.notes.append(f"Line {row.line} ({row}) was skipped as a row of units.")
        elif not units_seen and shape.numeric and shape.may_hold_units(aligned):
            remarks.warnings.append(
                f"Line {row.line} ({row}) holds no number and was skipped as a row of units."
            )
        else:
            return row.line
        units_seen = True
    return grid.head[-1].line + 1


def _aligned(units: Row, grid: Grid, shape: Shape) -> Row:
    """Where blanks separate the cells, a row of units leaves out the columns that have none."""
    lacking = shape.length - len(units.cells)
    if grid.delimiter != BLANKS or lacking <= 0:
        return units
    named = shape.numeric[-len(units.cells) :]
    by_column = dict(zip(named, units.cells, strict=False))
    return replace(units, cells=[by_column.get(index, "") for index in range(shape.length)])


def _first_line_without_header(rows: list[Row], grid: Grid, shape: Shape, remarks: Remarks) -> int:
    index = next((index for index, row in enumerate(rows) if shape.fits(row)), 0)
    while index and shape.may_be_data(rows[index - 1]):
        index -= 1
    first, rest = rows[index], rows[index + 1 :]
    if grid.delimiter == BLANKS and len(rest) > 1 and _stands_alone(first, rest, grid):
        raise ValueError(
            f"line {first.line}: {first} may be a title or data; pass --lines {rest[0].line}: "
            f"to leave it out, or --lines {first.line}: to keep it"
        )
    either = f"pass --header {first.line} if it is the header, or --header none if it is data"
    if first.numbers and any(cell.is_text(first.at(column)) for column in shape.numeric):
        raise ValueError(f"line {first.line}: {first} mixes text and numbers; {either}")
    if rest and _numbers_columns(first) and not any(map(_numbers_columns, rest)):
        if len(first.numbers) > 1 or not first.cells[0]:
            raise ValueError(f"line {first.line}: {first} may be the names of columns; {either}")
        if not any(row.at(first.numbers[0]).strip().isdecimal() for row in rest):
            remarks.warnings.append(f"Line {first.line} ({first}) was read as data; {either}.")
    return first.line


def _stands_alone(first: Row, rest: list[Row], grid: Grid) -> bool:
    """Whether the row starts with a word that no other does, and a blank line sets it off."""
    if not cell.is_text(first.cells[0]) or not grid.has_gap(first, rest[0]):
        return False
    shape = learn_shape(rest)
    return not (shape and shape.shares_a_label(first))


def _numbers_columns(row: Row) -> bool:
    """Whether the numbers run 0, 1, 2, as pandas names columns, or are successive years."""
    texts = [row.cells[index].strip() for index in row.numbers]
    if not texts or not all(text.isdecimal() and len(text) <= 4 for text in texts):
        return False
    start = int(texts[0])
    counting = texts == [str(start + step) for step in range(len(texts))]
    return counting and (start == 0 or (1900 <= start <= 2100 and len(texts) > 1))


def _lacks_row_name(header: Row, shape: Shape, delimiter: str | None) -> bool:
    """Whether the header is one name short because R wrote row names before the cells."""
    if len(header.cells) != shape.length - 1 or not any(row.cells[-1] for row in shape.sample):
        return False
    starts = [row.cells[0].strip() for row in shape.sample]
    if len(set(starts)) < len(starts) or not all(map(_may_name_a_row, starts)):
        return False
    if all(row.text.startswith('"') for row in shape.sample):
        return header.text.startswith('"')  # R quotes both kinds of name, or neither
    if delimiter == ",":  # unless a decimal comma may have made the extra cell
        return not all(re.search(r"(?:^|,)-?\d+,\d+(?:,|$)", row.text) for row in shape.sample)
    if 0 not in shape.numeric or (delimiter == BLANKS and header.text.startswith(" ")):
        return True  # a printed data frame leaves room for them
    return starts == [str(n + 1) for n in range(len(starts))]


def _may_name_a_row(text: str) -> bool:
    return text.isdecimal() or not cell.is_number(text)


def _names(header: Row | None, shape: Shape, delimiter: str | None) -> tuple[list[str], bool]:
    """The name of each column, and whether the first one holds row names."""
    if header is None:
        return [""] * shape.length, False
    names = [cell.tidy(name) for name in header.cells]
    if _lacks_row_name(header, shape, delimiter):
        return ["", *names], True
    starts = [row.cells[0].strip() for row in shape.sample]
    distinct = all(starts) and len(set(starts)) == len(starts)
    counted = all(map(_may_name_a_row, starts))
    return names, len(names) > 1 and not names[0] and distinct and counted
