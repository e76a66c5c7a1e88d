"""Takes sorted data to [0, 1] through the null's cdf, and computes their statistics there.

A discrete or rounded value stands for a whole cell of [0, 1]. The c points in a cell are spread
evenly over it, which is what continuous data would do on average, and needs no random numbers.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import Family, per_family
from gengof.inference.nulls import Null
from gengof.inference.sorting import is_sorted, places_in_runs, span
from gengof.inference.statistic import checked
from gengof.laws.projected import GRID

# Within these distances of 0 and 1, a double holds too little of log u or log(1 − u).
_NEAR_ZERO, _NEAR_ONE = 1e-13, 1e-7
# A cdf alone cannot come nearer to 1 than this, and so is held as far from 0.
RESOLVED = 2.0**-53


class Placed(NamedTuple):
    """Sorted rows x, and the u that `null` gives them."""

    x: Floats
    u: Floats
    null: Null
    resolution: float | None

    def statistics(self, family: Family, orders: tuple[int, ...], precise: bool = False) -> Floats:
        """One row for each order. `precise` spends time on digits that no p-value depends on."""
        values = np.empty((len(orders), len(self.u)))
        compute = family._precise_statistic if precise else family.statistic
        for index, order in enumerate(orders):
            values[index] = checked(compute(order, self.u), family, len(self.u))
            if not self.null.exact and _is_singular(family, order):
                extreme = (self.u[:, 0] < _NEAR_ZERO) | (self.u[:, -1] > 1 - _NEAR_ONE)
                if extreme.any():
                    logs = (tail[extreme] for tail in self._log_tails())
                    values[index, extreme] = family._tail_statistic(order, *logs)
        return values

    def _log_tails(self) -> tuple[Floats, Floats]:
        """log u and log(1 − u), each from its own tail of the null."""
        null, x = self.null, self.x
        if null.logcdf is None or null.logsf is None:
            u = np.clip(self.u, RESOLVED, 1 - RESOLVED)
            return np.log(u), np.log1p(-u)
        with np.errstate(all="ignore"):
            if null.logpmf is not None:
                places, mass = places_in_runs(x), null.logpmf(x)
                lower = np.maximum(np.log(self.u), np.log(places) + mass)
                return lower, np.logaddexp(null.logsf(x), np.log1p(-places) + mass)
            if self.resolution is None:
                tails = [null.logcdf(x), null.logsf(x)]
            else:
                places, half = places_in_runs(x), self.resolution / 2
                tails = [
                    np.logaddexp(np.log1p(-places) + log(x - half), np.log(places) + log(x + half))
                    for log in (null.logcdf, null.logsf)
                ]
            # Where SciPy's tail underflows inside the support, the density is as good a guide.
            lost = np.isinf(tails) & (x > null.support[0]) & (x < null.support[1])
            if lost.any() and null.logpdf is not None:
                tails = list(np.where(lost, np.clip(null.logpdf(x), -1e300, -37.0), tails))
        return tails[0], tails[1]


@per_family
def _is_singular(family: Family, order: int) -> bool:
    with np.errstate(all="ignore"):
        ends = np.array([0.0, 1.0])
        return not np.isfinite(
            [family.weight(order, ends), family.template(order, ends, 0.4)]
        ).all()


def place(null: Null, x: Floats, resolution: float | None) -> Placed:
    if null.logpmf is None and resolution is None:
        u = null.cdf(x)
    else:
        low, high = cell_bounds(null, x, resolution)
        u = low + (high - low) * places_in_runs(x)
    u = np.ascontiguousarray(u, dtype=float)
    smallest, largest = span(u)
    if not (is_sorted(u) and smallest >= 0 and largest <= 1) or u.shape[1] == 1:
        u = _mended(null, x, u)
    return Placed(x, u, null, resolution)


def _mended(null: Null, x: Floats, u: Floats) -> Floats:
    """Forgive a cdf its rounding errors, and nothing more."""
    wrong = ~((u > -1e-12) & (u < 1 + 1e-12))
    if wrong.any():
        hint = "; angles need period=" if null.label.startswith("vonmises") else ""
        raise ValueError(
            f"null is not a cdf with values in [0, 1]: {null.label} gives {u[wrong][0]:.6g} "
            f"at {x[wrong][0]:.6g}{hint}"
        )
    rising = np.maximum.accumulate(u, axis=1)
    if (falls := rising - u > 1e-7).any():
        raise ValueError(f"null is not a cdf: {null.label} falls on the way to {x[falls][0]:.6g}")
    return np.clip(rising, 0, 1)


def cell_bounds(null: Null, x: Floats, resolution: float | None) -> tuple[Floats, Floats]:
    if null.logpmf is not None:
        high = null.cdf(x)
        return np.maximum(high - np.exp(null.logpmf(x)), 0), high
    assert resolution is not None
    return null.cdf(x - resolution / 2), null.cdf(x + resolution / 2)


@dataclass(frozen=True)
class Lattice:
    """The values anchor + k step to which the data were rounded."""

    anchor: float
    step: float

    def nearest(self, x: Floats) -> Floats:
        return self.anchor + self.step * np.round((x - self.anchor) / self.step)

    def snap(self, x: Floats) -> Floats:
        """As `nearest`, for data that claim to lie on the lattice already."""
        snapped = self.nearest(x)
        if (off := np.abs(snapped - x) > 0.05 * self.step).any():
            raise ValueError(
                f"the data are not rounded to resolution={self.step:g}: {x[off][0]:.10g} is not a "
                f"whole number of such steps from {self.anchor:.10g}"
            )
        return snapped


def cell_values(null: Null, lattice: Lattice | None) -> Floats:
    """The possible values that hold the grid's levels: every value of any weight."""
    if lattice is None:
        return np.unique(null.quantiles(GRID[1:-1], 0.0, 1.0))
    return np.unique(lattice.nearest(null.quantiles(GRID[1:-1], lattice.anchor, lattice.step)))


def distinct_edges(edges: Floats) -> np.ndarray:
    """Which of the sorted edges to keep, so that no cell between 0 and 1 is empty."""
    return (np.diff(edges, prepend=0.0) > 1e-11) & (edges < 1 - 1e-11)


def spread_in_cells(u: Floats, edges: Floats) -> Floats:
    """What `place` would make of the sorted uniform rows u, had they been rounded to the cells."""
    cells = np.searchsorted(edges[1:-1], u)
    return edges[cells] + np.diff(edges)[cells] * places_in_runs(cells.astype(float))
