"""Sets aside the rows among the data that are no data, and checks that the rest line up."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from operator import itemgetter

from gengof.tables import cells as cell
from gengof.tables.grid import Chunk, Grid
from gengof.tables.request import BLANKS, TAB_RUNS, Remarks, Tally

# A first cell that may open a comment, a rule or a blank row.
_ODD_START = re.compile(r"[^\w+\-.]|[-+_][-+_=]|$")
_ODD_STARTS = re.compile(rf"\n(?:{_ODD_START.pattern})")


@dataclass
class Body:
    grid: Grid
    width: int
    column: int
    _blank: Tally = field(default_factory=Tally)
    _skipped: Tally = field(default_factory=Tally)
    _commented: Tally = field(default_factory=Tally)
    _short: Tally = field(default_factory=Tally)

    def chunks(self, first: int, last: int | None) -> Iterator[tuple[Chunk, bool]]:
        """Rows with content, and whether they are the last. The last chunk holds any footer."""
        held = Chunk([], [])
        for chunk in map(self._with_content, self.grid.chunks(first, last)):
            if len(chunk.rows) < 50 or not held.rows:
                held = Chunk([*held.lines, *chunk.lines], held.rows + chunk.rows)
            else:
                yield held, False
                held = chunk
        yield held, True

    def _with_content(self, chunk: Chunk) -> Chunk:
        rows = chunk.rows
        if all(rows) and not _ODD_STARTS.search("\n" + "\n".join(map(itemgetter(0), rows))):
            return chunk
        kept = [
            index
            for index, row in enumerate(rows)
            if (row and not _ODD_START.match(row[0])) or self._is_data(row, chunk.lines[index])
        ]
        return Chunk([chunk.lines[index] for index in kept], [rows[index] for index in kept])

    def _is_data(self, row: list[str], line: int) -> bool:
        if row == [""] and self.grid.delimiter == "":
            return True  # a quoted empty cell, as pandas writes a missing value
        if not row or cell.is_blank(row):
            self._blank.add(line)
        elif self.grid.is_comment(row[0]):
            whole = self.width > 1 and len(row) == self.width and cell.is_number(row[self.column])
            (self._commented if whole else self._skipped).add(line)
        elif cell.is_rule(row) and not all(map(cell.is_missing, row)):
            self._skipped.add(line)
        else:
            return True
        return False

    def align(self, chunk: Chunk) -> None:
        """Pad short rows. Refuse a row in which cells may have slipped into other columns."""
        if set(map(len, chunk.rows)) <= {self.width}:
            return
        delimiter = self.grid.delimiter
        for line, row in zip(chunk.lines, chunk.rows, strict=True):
            if len(row) == self.width:
                continue
            if len(row) < self.width and delimiter not in (BLANKS, TAB_RUNS):
                self._short.add(line)
                row.extend([""] * (self.width - len(row)))
            elif delimiter is not None and (len(row) < self.width or any(row[self.width :])):
                raise ValueError(
                    f"line {line} has {len(row)} cell{'s' * (len(row) > 1)} where the table has "
                    f"{self.width} columns; {self._remedy()}"
                )

    def _remedy(self) -> str:
        if self.grid.delimiter in (BLANKS, TAB_RUNS):
            return "write NA in an empty cell, quote a cell with blanks, or pass --delimiter"
        if self.grid.delimiter == ",":
            return "quote any cell that holds a comma, or pass --delimiter or --header"
        return "mend the line, or pass --delimiter or --header"

    def remark(self, last_data_line: int, remarks: Remarks) -> None:
        if self._blank and self._blank.first[0] < last_data_line:
            remarks.notes.append(f"Skipped as blank: {self._blank}.")
        if self._skipped:
            remarks.notes.append(f"Skipped as a comment or a rule: {self._skipped}.")
        if self._commented:
            remarks.warnings.append(
                f"Skipped as a comment: {self._commented}. If these are data, remove the #."
            )
        if self._short:
            remarks.warnings.append(
                f"Fewer than {self.width} cells on {self._short}: the last ones were taken as "
                "empty. Check that no value slipped into another column."
            )
