"""Learns what a row of data looks like, so that titles, headers and units can be told from it."""

from collections import Counter
from dataclasses import dataclass

from gengof.tables import cells as cell
from gengof.tables.grid import Row


@dataclass(frozen=True)
class Shape:
    length: int  # the usual number of cells
    numeric: list[int]  # the columns that hold numbers
    labels: set[tuple[int, str]]  # the text in the other columns, with its position
    sample: list[Row]

    def fits(self, row: Row) -> bool:
        """Whether the row is surely data."""
        if not row.width <= self.length <= len(row.cells):
            return False
        numbers = len(set(self.numeric).intersection(row.numbers))
        return numbers > sum(cell.is_text(row.at(index)) for index in self.numeric)

    def may_be_data(self, row: Row) -> bool:
        """Whether the row could be data with faulty or missing cells."""
        if cell.are_field_types(row.cells):
            return False
        values = [row.at(index) for index in self.numeric if index < len(row.cells)]
        if len(row.cells) == self.length and not self.labels.isdisjoint(enumerate(row.cells)):
            return True
        if values and all(map(cell.is_missing, values)):
            return any(map(str.strip, values)) or not any(map(cell.is_text, row.cells))
        return any(cell.is_number(text) or cell.resembles_number(text) for text in values)

    def holds_units(self, row: Row) -> bool:
        """Whether the row names units that are known, or written in brackets."""
        if cell.are_field_types(row.cells) or (row.width > 1 and set(row.cells) == {"-"}):
            return True
        return not self.may_be_data(row) and any(cell.is_unit(row.at(i)) for i in self.numeric)

    def may_hold_units(self, row: Row) -> bool:
        """Whether the row has text in every numeric column, which one faulty cell would not."""
        if self.may_be_data(row) or not all(cell.is_text(row.at(i)) for i in self.numeric):
            return False
        return len(self.numeric) > 1 or (bool(self.labels) and _only(row, self.numeric))


def _only(row: Row, columns: list[int]) -> bool:
    return all(index in columns for index, text in enumerate(row.cells) if text.strip())


def learn_shape(rows: list[Row]) -> Shape | None:
    """From the rows with numbers; later ones and those richer in numbers count for more."""
    with_numbers = [row for row in rows if row.numbers]
    if not with_numbers:
        return None
    votes: Counter[int] = Counter()
    for rank, row in enumerate(with_numbers, 1):
        votes[len(row.cells)] += rank * (1 + 4 * len(row.numbers) // len(row.cells))
    length = votes.most_common(1)[0][0]
    sample = [row for row in with_numbers if len(row.cells) == length]
    numbers = Counter(index for row in sample for index in row.numbers)
    texts = [
        (index, text)
        for row in sample
        for index, text in enumerate(row.cells)
        if index not in row.numbers and not cell.is_missing(text)
    ]
    n_texts = Counter(index for index, _ in texts)
    numeric = sorted(index for index in numbers if 3 * numbers[index] >= n_texts[index])
    labels = {(index, text) for index, text in texts if index not in numeric}
    return Shape(length, numeric or sorted(numbers), labels, sample)
