"""Sorts the values into the groups that a column of labels names."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from gengof.tables import cells as cell
from gengof.tables.request import Remarks
from gengof.tables.values.companions import ABSENT

MAX_GROUPS = 10_000


class GroupReader:
    """Numbers the labels in the order in which they first appear."""

    def __init__(self, name: str, missing: tuple[str, ...]) -> None:
        self._name = name
        self._missing = cell.MISSING_LABELS | {cell.key(code) for code in missing}
        self._numbers: dict[str, int] = {}
        self._by_cell: dict[str, int] = {}

    def convert(self, texts: list[str], lines: Sequence[int]) -> NDArray[np.int16]:
        for text in dict.fromkeys(texts):
            if text in self._by_cell:
                continue
            if cell.key(text) in self._missing:
                self._by_cell[text] = ABSENT
            else:
                self._by_cell[text] = self._numbers.setdefault(cell.tidy(text), len(self._numbers))
        if len(self._numbers) > MAX_GROUPS:
            raise ValueError(
                f"--by {cell.shown(self._name)} has over {MAX_GROUPS:,} groups, the limit; "
                "name the column that holds the labels"
            )
        return np.fromiter(map(self._by_cell.__getitem__, texts), np.int16, len(texts))

    def members(
        self, groups: NDArray[np.int16], counts: NDArray | None, fewest: int, remarks: Remarks
    ) -> dict[str, NDArray[np.intp]]:
        """The positions that each label has in `groups`, which are those of a column's values."""
        ends = np.bincount(groups, minlength=len(self._numbers)).cumsum()
        parts = np.split(np.argsort(groups, kind="stable"), ends[:-1])
        totals = np.bincount(groups, counts, len(self._numbers))
        sizes = dict(zip(self._numbers, totals, strict=True))
        if empty := [label for label, size in sizes.items() if not size]:
            remarks.warnings.append(f"Left out, as it has no values: group {_some(empty)}.")
        named = {label: part for label, part in zip(sizes, parts, strict=False) if sizes[label]}
        _warn_of_twins(list(named), remarks)
        if lone := [label for label, size in sizes.items() if size == 1]:
            remarks.warnings.append(
                f"Only one value is in group {_some(lone)}. Check the labels in "
                f"{cell.shown(self._name)}."
            )
        if len(named) < fewest:
            raise ValueError(
                f"--by {cell.shown(self._name)} gives {len(named)} group{'s' * (not named)} "
                "with values, and a comparison needs two"
            )
        return named


def _some(labels: list[str]) -> str:
    return ", ".join(map(cell.shown, labels[:5])) + ", ..." * (len(labels) > 5)


def _warn_of_twins(labels: list[str], remarks: Remarks) -> None:
    alike = defaultdict(list)
    for label in labels:
        alike[cell.key(label).removesuffix(".0").rstrip(".").replace(" ", "")].append(label)
    for twins in [twins for twins in alike.values() if len(twins) > 1][:3]:
        remarks.warnings.append(
            f"{_some(twins)} were taken as different groups; if they are one, spell them alike."
        )
