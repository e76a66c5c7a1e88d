"""Names a set of cells in few words, as runs along one parameter."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import Any

Place = dict[str, Any]  # a cell's parameters, and its order where a claim is made for each

_AXES = ("kappa", "alpha", "mu", "sigma")


def regions(places: Sequence[Place], chosen: Sequence[bool]) -> list[dict[str, Any]]:
    """The chosen places, along whichever parameter needs the fewest runs.

    A run holds every one of `places` between its ends, so it names no place that was not chosen.
    """
    axes = [axis for axis in _AXES if all(axis in place for place in places)]
    return min((_runs(places, chosen, axis) for axis in axes), key=len)


def _runs(places: Sequence[Place], chosen: Sequence[bool], axis: str) -> list[dict[str, Any]]:
    lines = defaultdict(list)
    for place, is_chosen in zip(places, chosen, strict=True):
        fixed = tuple(item for item in place.items() if item[0] != axis)
        lines[fixed].append((place[axis], is_chosen))
    runs = []
    for fixed, line in sorted(lines.items()):
        for is_chosen, points in groupby(sorted(line), key=lambda point: point[1]):
            values = [value for value, _ in points]
            if is_chosen:
                runs.append({"at": dict(fixed), "axis": axis, "from": values[0], "to": values[-1]})
    return runs
