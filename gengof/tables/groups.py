"""Sorts the values into the groups that a column of labels names."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from gengof.tables import cells as cell
from gengof.tables.request import Remarks

MAX_GROUPS = 10_000
NO_GROUP = -1


class GroupReader:
    """Numbers the labels in the order in which they first appear."""

    def __init__(self, name: str, missing: tuple[str, ...]) -> None:
        self._name = name
        self._missing = cell.MISSING_LABELS | {cell.key(code) for code in missing}
        self._numbers: dict[str, int] = {}
        self._by_cell: dict[str, int] = {}
        self._first_unlabelled: tuple[int, str] | None = None

    def convert(
        self, texts: list[str], lines: Sequence[int], values: NDArray[np.float64]
    ) -> NDArray[np.int16]:
        for text in dict.fromkeys(texts):
            if text in self._by_cell:
                continue
            if cell.key(text) in self._missing:
                self._by_cell[text] = NO_GROUP
            else:
                self._by_cell[text] = self._numbers.setdefault(cell.tidy(text), len(self._numbers))
        if len(self._numbers) > MAX_GROUPS:
            raise ValueError(
                f"--by {cell.shown(self._name)} has over {MAX_GROUPS:,} groups, the limit; "
                "name the column that holds the labels"
            )
        groups = np.fromiter(map(self._by_cell.__getitem__, texts), np.int16, len(texts))
        if self._first_unlabelled is None:
            for index in np.flatnonzero((groups == NO_GROUP) & ~np.isnan(values))[:1]:
                self._first_unlabelled = lines[index], texts[index]
        return groups

    def split(
        self, values: NDArray[np.float64], groups: NDArray[np.int16], remarks: Remarks
    ) -> dict[str, NDArray[np.float64]]:
        """`values` has no NaN. Those without a label are left out."""
        sizes = np.bincount(groups - NO_GROUP, minlength=len(self._numbers) + 1)
        unlabelled, *parts = np.split(
            values[np.argsort(groups, kind="stable")], sizes.cumsum()[:-1]
        )
        if unlabelled.size and self._first_unlabelled:
            line, text = self._first_unlabelled
            remarks.warnings.append(
                f"Left out and counted as missing: {unlabelled.size:,} "
                f"value{'s' * (unlabelled.size > 1)} with no label in {cell.shown(self._name)} "
                f"(as on line {line}: {cell.shown(text)})."
            )
        named = dict(zip(self._numbers, parts, strict=True))
        if empty := [label for label, part in named.items() if not part.size]:
            remarks.warnings.append(f"Left out, as all values are missing: group {_some(empty)}.")
        named = {label: part for label, part in named.items() if part.size}
        _warn_of_twins(list(named), remarks)
        if lone := [label for label, part in named.items() if part.size == 1]:
            remarks.warnings.append(
                f"Only one value is in group {_some(lone)}. Check the labels in "
                f"{cell.shown(self._name)}."
            )
        if len(named) < 2:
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
