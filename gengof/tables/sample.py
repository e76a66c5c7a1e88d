"""A column as it was read, and the arguments with which the library takes it."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gengof.tables.request import Remarks
from gengof.tables.values.companions import AT_LEAST, BELOW, BETWEEN, EXACT


@dataclass(frozen=True)
class Sample:
    """`values` are those to be tested, in the file's order, as are `counts` and `bounds`.

    `bounds` holds the codes of `values.companions`, and `members` each group's positions.
    A value whose code is `BETWEEN` is a lower limit, and has its upper one in `uppers`.
    """

    column: str
    by: str | None
    values: NDArray[Any]
    n_missing: int
    clock_times: bool
    remarks: Remarks
    counts: NDArray[np.int64] | None = None
    bounds: NDArray[np.int8] | None = None
    uppers: NDArray[np.float64] | None = None
    members: dict[str, NDArray[np.intp]] = field(default_factory=dict)

    @property
    def groups(self) -> dict[str, NDArray[Any]]:
        return {label: self.values[rows] for label, rows in self.members.items()}

    def of_group(self, label: str) -> "Sample":
        """One group by itself. The missing values are the whole column's."""
        rows = self.members[label]
        parts = {name: getattr(self, name) for name in ("values", "counts", "bounds", "uppers")}
        own: Any = {name: part[rows] for name, part in parts.items() if part is not None}
        return replace(self, members={}, **own)

    def size(self, rows: Any = slice(None)) -> int:
        """The number of observations, in all or on some rows."""
        return self.values[rows].size if self.counts is None else int(self.counts[rows].sum())

    def n_censored(self) -> dict[str, int]:
        """By the kinds of censoring that occur."""
        sizes = {kind: self.size(rows) for kind, rows in self._parts().items()}
        return {kind: size for kind, size in sizes.items() if size and kind != "uncensored"}

    def _parts(self) -> dict[str, NDArray[np.bool_]]:
        """The rows of each argument of `CensoredData`."""
        bounds = np.full(self.values.size, EXACT) if self.bounds is None else self.bounds
        return {
            "uncensored": bounds == EXACT,
            "left": bounds < EXACT,
            "right": (bounds > EXACT) & (bounds != BETWEEN),
            "interval": bounds == BETWEEN,
        }

    def arguments(self, discrete: bool = False) -> tuple[Any, dict[str, Any]]:
        """The first argument of `one_sample`, `compare_fits` or `k_sample`, and any `counts=`.

        SciPy's bounds mean "at most" and "above". Under a `discrete` distribution, `<3` is
        therefore passed as at most 2, `>=5` as above 4, and the limits 3 and 5 as (2, 5].
        """
        if self.members:
            if self.counts is None:
                return self.groups, {}
            return self.groups, {"counts": [self.counts[rows] for rows in self.members.values()]}
        if self.bounds is None or not self.bounds.any():
            return self.values, {} if self.counts is None else {"counts": self.counts}
        from scipy.stats import CensoredData

        ends = np.column_stack([self.values, self.values if self.uppers is None else self.uppers])
        seen = True if self.counts is None else self.counts > 0
        parts = {part: rows & seen for part, rows in self._parts().items()}
        if discrete:
            moved = np.isin(self.bounds, (BELOW, AT_LEAST, BETWEEN))
            for low, high in ends[parts["interval"] & (np.ceil(ends[:, 0]) > ends[:, 1])][:1]:
                raise ValueError(
                    f"no count is at least {low:g} and at most {high:g}; correct these"
                )
            ends[moved, 0] = np.ceil(ends[moved, 0]) - 1
        limits = {part: ends[rows, 0] for part, rows in parts.items()}
        data = CensoredData(**limits | {"interval": ends[parts["interval"]]})
        if self.counts is None:
            return data, {}
        return data, {"counts": {part: self.counts[rows] for part, rows in parts.items()}}


@dataclass(frozen=True)
class Untested:
    """One of several columns, which could not be read or tested."""

    column: str
    reason: str
