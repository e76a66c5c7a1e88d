"""The hypothesis that the data follow one given law."""

import math
from collections.abc import Iterator
from functools import cached_property, partial
from typing import Any

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import Family, per_family
from gengof.inference import nulls, placing, references
from gengof.inference.batches import simulate
from gengof.inference.placing import Lattice, Placed
from gengof.inference.references import Plan, Reference
from gengof.inference.sorting import span
from gengof.inference.statistic import checked
from gengof.laws.finite import expansion
from gengof.laws.projected import CONTINUOUS, Cells

# The limit law of discrete data serves from this many expected points outside the largest cell.
_ENOUGH_IN_CELLS = 500


class Specified:
    """A given law on the line or the circle, for continuous, rounded or discrete data."""

    # Ties up to this `tie_weight` move a p-value near 0.05 by a fifth at most.
    tolerated_ties = 0.1

    def __init__(self, law: Any, period: float | None, lattice: Lattice | None) -> None:
        self.period, self.lattice = period, lattice
        self.resolution = lattice.step if lattice else None
        if period is None:
            self.null = nulls.as_null(law)
        else:  # the turn must not start inside a cell
            origin = lattice.anchor - lattice.step / 2 if lattice else None
            self.null = nulls.on_circle(law, period, origin)
        if self.null.logpmf is not None and lattice:
            raise ValueError(
                "resolution= is for rounded continuous data; a discrete null needs none"
            )
        self.in_cells = lattice is not None or self.null.logpmf is not None
        self.label = self.null.label

    def prepare(self, rows: Floats) -> Floats:
        """A new array of the rows as the null sees them."""
        if self.period is not None:
            rows = nulls.wrap(rows, self.null.support[0], self.period)
        if self.lattice:
            return self.lattice.snap(rows)
        return np.array(rows, order="C") if self.period is None else np.ascontiguousarray(rows)

    def place(self, x: Floats) -> Placed:
        return placing.place(self.null, x, self.resolution)

    def impossible(self, x: Floats, notes: list[str]) -> np.ndarray | None:
        """Which sorted rows hold a value that the null rules out, if any do."""
        null, (low, high) = self.null, self.null.support
        if null.logpmf is not None and (wrong := np.isneginf(null.logpmf(x))).any():
            wrong &= (x >= low) & (x <= high)
            if wrong.any():
                raise ValueError(f"x holds {x[wrong][0]:.10g}, which {null.label} never takes")
        smallest, largest = span(x)
        if self.resolution:
            low, high = low - 0.499 * self.resolution, high + 0.499 * self.resolution
        if null.logcdf is None and not null.exact:
            ends = np.array([smallest, largest])
            for value, u in zip(ends, null.cdf(ends), strict=True):
                if not self.resolution and not placing.RESOLVED <= u < 1:
                    notes.append(
                        f"The cdf is {u:.0f} at {value:.10g}: the value is outside the null's "
                        "support, or too far out for a cdf to tell. It counts as a tail "
                        "probability of 1e-16; a SciPy distribution would give the true one."
                    )
        if low <= smallest and largest <= high:
            return None
        found = f"{smallest if smallest < low else largest:.10g}"
        self.refuse_default(f"x holds {found},", "fit one with fit=, ")
        notes.append(
            f"The value {found} lies outside the null's support [{null.support[0]:g}, "
            f"{null.support[1]:g}]. The null cannot have given it, so p = 0."
        )
        return (x[:, 0] < low) | (x[:, -1] > high)

    def refuse_default(self, subject: str, remedy: str = "") -> None:
        """Values outside the default null mean that a null was forgotten, not that it is false."""
        if self.null is nulls.STANDARD_UNIFORM:
            raise ValueError(
                f"{subject} outside the support of the default null, uniform on [0, 1]. "
                f"Name a law with null=, {remedy}or for angles give period="
            )

    @cached_property
    def cells(self) -> Cells:
        if not self.in_cells:
            return CONTINUOUS
        values = placing.cell_values(self.null, self.lattice)
        edges = np.sort(np.concatenate(placing.cell_bounds(self.null, values, self.resolution)))
        return Cells(np.concatenate([[0.0], edges[placing.distinct_edges(edges)], [1.0]]))

    def reference(self, plan: Plan, n: int) -> Reference:
        method = self._method(plan, n)
        if method == "simulation":
            edges = self.cells.edges if self.in_cells else None
            if plan.repeatable and plan.n_resamples <= 10**5:
                key = None if edges is None else edges.tobytes()
                return _remembered(plan.family, plan.orders, plan.n_resamples, n, key)
            draws = _draws(plan, n, edges, plan.n_resamples)
            return references.DrawnReference(method, draws)
        if not self.in_cells:
            size = n if method == "corrected" else None
            return references.standard_reference(plan.family, plan.orders, size, 1)
        if method == "corrected":
            raise ValueError("method='corrected' is for continuous data; use method='auto'")
        return references.form_reference([self.cells.form(plan.family, m) for m in plan.orders])

    def _method(self, plan: Plan, n: int) -> str:
        if plan.method != "auto":
            return plan.method
        if self.in_cells:
            outside_largest = n * (1 - np.diff(self.cells.edges).max())
            return "limit" if outside_largest >= _ENOUGH_IN_CELLS else "simulation"
        return "corrected" if n >= smallest_corrected_n(plan.family, plan.orders) else "simulation"


@per_family
def smallest_corrected_n(family: Family, orders: tuple[int, ...]) -> int:
    """From where the 1/n term is good to 5% at p ≥ 0.01, and to 15% at p = 0.001.

    It is that good for every built-in family at n = 10, where it changes such p-values by −85% to
    +8%. A family with a larger term needs a larger n in proportion. So does one whose leading
    component nearly lives on a lattice, like a count: no expansion follows the steps of its law.
    """
    smallest = 10.0 if len(orders) == 1 else 30.0  # the orders' dependence is not corrected
    for order in orders:
        odds, effect = expansion(family, order).effect
        effect = effect[(odds > math.log(0.001)) & (odds < math.log(0.1))]
        smallest = max(smallest, -effect.min() / 0.9, effect.max() / 0.1)
        # Cramér's condition: the characteristic function of f_1 must not come back towards 1.
        first = family.basis(order, 1, (np.arange(1000) + 0.5) / 1000)[0]
        angles = np.outer(np.arange(2.5, 30, 0.25), first)
        echo = np.hypot(np.cos(angles).mean(axis=1), np.sin(angles).mean(axis=1)).max()
        smallest = max(smallest, 6 / max(-math.log(echo), 0.003))
    return math.ceil(smallest)


@per_family
def _remembered(
    family: Family, orders: tuple[int, ...], n_resamples: int, n: int, edges: bytes | None
) -> Reference:
    plan = Plan(family, orders, "auto", n_resamples, None)
    return references.steadied(partial(_draws, plan, n, edges and np.frombuffer(edges)), plan, n)


def _draws(plan: Plan, n: int, edges: Any, total: int) -> Iterator[Floats]:
    def draw(rng: np.random.Generator, count: int) -> Floats:
        u = rng.random((count, n))
        u.sort()
        if edges is not None:
            u = placing.spread_in_cells(u, edges)
        family = plan.family
        return np.array([checked(family.statistic(m, u), family, count) for m in plan.orders])

    return simulate(draw, total, n, plan.generator(), plan.workers)
