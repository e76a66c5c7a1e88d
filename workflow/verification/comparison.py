"""Compares two result files value by value, and says where they part."""

import csv
import json
import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Difference:
    place: str
    found: Any
    expected: Any
    tolerated: bool = False

    def __str__(self) -> str:
        found, expected = (str(value)[:60] for value in (self.found, self.expected))
        return f"{self.place} is {found}, not {expected}"

    @property
    def size(self) -> float:
        """Relative to the larger number; infinite where these are not two finite numbers."""
        if not (_is_number(self.found) and _is_number(self.expected)):
            return math.inf
        return abs(self.found - self.expected) / max(abs(self.found), abs(self.expected))


def load(path: Path, without_families: Collection[str] = ()) -> Any:
    """A JSON file's value, or a table's rows, less those of the given families."""
    if path.suffix == ".json":
        return json.loads(path.read_bytes())
    with open(path, newline="", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row.get("family") not in without_families]
    return [Row({key: _parsed(text) for key, text in row.items()}) for row in rows]


class Row(dict[str, Any]):
    """A table's row. The cells before one that differs say which row it is."""


def differences(
    found: Any, expected: Any, rule: Mapping[str, Any], place: str = ""
) -> Iterator[Difference]:
    """`rule` holds the "relative" and "absolute" tolerances, and the keys to "ignore"."""
    if isinstance(found, dict) and isinstance(expected, dict):
        before: list[str] = []
        for key in dict.fromkeys([*expected, *found]):
            inner = f"{', '.join(before)}: {key}" if before else f"{place}.{key}".lstrip(".")
            pair = found.get(key, "absent"), expected.get(key, "absent")
            for difference in differences(*pair, rule, inner):
                yield difference if key not in rule["ignore"] else _ignored(difference)
            if isinstance(expected, Row) and pair[0] == pair[1] != "":
                before.append(f"{key} {pair[0]}")
    elif isinstance(found, list) and isinstance(expected, list):
        if len(found) != len(expected):
            yield Difference(f"the length of {place or 'the table'}", len(found), len(expected))
            return
        for index, pair in enumerate(zip(found, expected, strict=True)):
            yield from differences(*pair, rule, f"{place}[{_name(pair[1], index)}]")
    elif _is_number(found) and _is_number(expected):
        if found != expected:
            close = math.isclose(
                found, expected, rel_tol=rule["relative"], abs_tol=rule["absolute"]
            )
            yield Difference(place, found, expected, close)
    elif found != expected or type(found) is not type(expected):
        yield Difference(place, found, expected)


def _ignored(difference: Difference) -> Difference:
    return Difference(difference.place, difference.found, difference.expected, tolerated=True)


def _name(item: Any, index: int) -> str:
    """An entry of a list goes by its place, and by its first text if it has one."""
    values = item.values() if isinstance(item, dict) else ()
    return next(
        (f"{index}, {value[:40]}" for value in values if isinstance(value, str)), str(index)
    )


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and math.isfinite(value)


def _parsed(text: Any) -> Any:
    for kind in (int, float):
        try:
            return kind(text)
        except (TypeError, ValueError):
            continue
    return text
