"""The hypothesis that the data follow some member of a family, whose parameters are estimated."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import Family, per_family
from gengof.inference import fitting, nulls, placing, references
from gengof.inference.batches import POINTS, simulate
from gengof.inference.conditional import same_resultant
from gengof.inference.estimators import Parameters, rows_of
from gengof.inference.model import Model
from gengof.inference.placing import Lattice, Placed
from gengof.inference.references import Plan, Reference
from gengof.inference.sorting import places_in_runs, span
from gengof.laws.projected import GRID, Cells

# Draws one resample for each entry of an array, which says whose resample it is.
Sampler = Callable[[np.random.Generator, np.ndarray], Floats]

# The n from which the limit law holds the level: as measured for the families with formulas for
# their estimates, and with a wide margin for the others.
_ENOUGH_FOR_FORMULAS, _ENOUGH_FOR_REGULAR, _ENOUGH_FOR_ANY = 100, 1000, 5000
_ENOUGH_IF_ROUNDED = 200


class Fitted:
    """A model on the line or the circle, for continuous or rounded data."""

    # Fitting shrinks the statistic, so that lighter ties matter than for a specified null.
    tolerated_ties = 0.04

    def __init__(self, model: Model, lattice: Lattice | None) -> None:
        self.model, self.lattice, self.period = model, lattice, model.period
        self.resolution = lattice.step if lattice else None
        self.in_cells = lattice is not None
        listed = " and ".join(filter(None, [", ".join(model.free[:-1]), model.free[-1]]))
        self.label = f"{model.label} with {listed} fitted"

    def prepare(self, rows: Floats) -> Floats:
        if self.period is not None:
            rows = nulls.wrap(rows, self._origin({}), self.period)
        return self.lattice.snap(rows) if self.lattice else np.array(rows, order="C")

    def _origin(self, parameters: Parameters) -> Any:
        """Where the turn starts: opposite the mean, but never inside a cell."""
        assert self.period is not None
        mean: Any = self.model.known.get("loc", parameters.get("loc", 0.0))
        opposite = mean - self.period / 2
        return self.lattice.nearest(opposite) - self.lattice.step / 2 if self.lattice else opposite

    def fit(self, x: Floats) -> Parameters:
        """The estimates for the user's own sorted rows, or the reason why there are none."""
        model, name = self.model, self.model.distribution.name
        if x.shape[1] <= len(model.free):
            raise ValueError(
                f"fitting {len(model.free)} parameters of {name} leaves nothing to test in "
                f"{x.shape[1]} values; more than {len(model.free)} are needed"
            )
        if (constant := x[:, 0] == x[:, -1]).any():
            raise ValueError(f"{name} cannot be fitted: every value is {x[constant, 0][0]:.10g}")
        (low, high), half = model.fixed_support, 0.499 * (self.resolution or 0)
        for value in span(x):
            if not low - half < value < high + half:
                hint = "; if it is rounded, give resolution=" * (value in (low, high))
                raise ValueError(
                    f"{model.label} cannot be fitted: {value:.10g} is not inside its support "
                    f"({low:g}, {high:g}){hint}"
                )
        fitted = fitting.fit(model, x, self.resolution, None)
        if np.isnan(fitted[model.free[0]]).any():
            raise ValueError(
                f"the fit of {model.label} failed: no maximum of the likelihood was found. "
                "Fix some parameters with known=, or choose another family"
            )
        return fitted

    def null(self, parameters: dict[str, Any]) -> nulls.Null:
        null = self.model.null(parameters)
        if self.period is None:
            return null
        origin = self._origin(parameters)
        cdf = partial(nulls.from_origin, null.cdf, null.cdf(origin))
        return nulls.Null(null.label, cdf, (origin, origin + self.period), exact=True)

    def place(self, x: Floats, parameters: Parameters) -> Placed:
        null = self.null(parameters)
        if self.period is not None:
            x = np.sort(nulls.wrap(x, null.support[0], self.period))
            x = self.lattice.nearest(x) if self.lattice else x
        return placing.place(null, x, self.resolution)

    def cells(self, parameters: Parameters) -> Cells:
        """The cells of one fitted law, and how their probabilities change with each parameter."""
        values = {name: value.item() for name, value in parameters.items()}
        null = self.null(values)
        if self.lattice:
            centres, half = placing.cell_values(null, self.lattice), self.lattice.step / 2
            cuts = np.sort(np.concatenate([centres - half, centres + half]))
        else:
            cuts = null.quantiles(GRID[1:-1], values.get("loc", 0.0), self.period or 1.0)
        edges = null.cdf(cuts)
        on_grid = not self.lattice and np.allclose(edges, GRID[1:-1], rtol=0, atol=1e-9)
        kept = placing.distinct_edges(edges)
        ends = null.support if self.period else (-np.inf, np.inf)
        cuts = np.concatenate([ends[:1], cuts[kept], ends[1:]])

        width = float(np.diff(np.interp([0.25, 0.75], edges[kept], cuts[1:-1]))[0])
        derivatives = []
        for name, value in values.items():
            step = 1e-6 * ((width or self.resolution or 1) if name == "loc" else abs(value) or 1)
            step = max(step, 1e-7) if name in self.model.shapes and value > 2e-7 else step
            ahead, behind = (
                self.model.call("cdf", cuts, {**values, name: value + side})
                for side in (step, -step)
            )
            derivatives.append(np.diff(ahead - behind))  # only its direction matters
        if not np.isfinite(derivatives).all():
            raise ValueError(
                f"the fit of {self.model.label} lies on the edge of its parameters' range, where "
                "the limit law does not hold; use method='simulation'"
            )
        edges = GRID if on_grid else np.concatenate([[0.0], edges[kept], [1.0]])
        return Cells(edges, np.array(derivatives))

    @property
    def shares_reference(self) -> bool:
        """Whether one reference serves every sample of a size."""
        return self.model.is_pivotal and not self.lattice

    def rows_per_reference(self, plan: Plan, x: Floats) -> int:
        """Short bootstraps are drawn many at once, unless each is to start from the fixed seed."""
        if self.shares_reference:
            return len(x)
        if plan.repeatable or self.lattice or self._method(plan, x[:1]) != "simulation":
            return 1
        return max(1, POINTS // (x.shape[1] * plan.n_resamples))

    def _has_limit(self, plan: Plan) -> bool:
        """The limit law leaves out that a family on a line would see the fitted origin move."""
        return self.period is None or plan.family.circular

    def _method(self, plan: Plan, x: Floats) -> str:
        if plan.method != "auto":
            return plan.method
        return "limit" if self._has_limit(plan) and x.size >= self._enough(x) else "simulation"

    def reference(self, plan: Plan, x: Floats, parameters: Parameters) -> Reference:
        """For `rows_per_reference` sorted rows x and their estimates."""
        if self.shares_reference:
            x, parameters = x[:1], rows_of(parameters, slice(1))
        n, method, model = x.shape[1], self._method(plan, x[:1]), self.model
        if method == "corrected" or (method == "limit" and not self._has_limit(plan)):
            raise ValueError(f"method={method!r} does not apply to this fit; use method='auto'")
        if self.shares_reference and (method == "limit" or plan.repeatable):
            known = tuple(sorted(model.known.items()))
            size = None if method == "limit" else (n, plan.n_resamples)
            return _remembered(
                plan.family, plan.orders, model.distribution, known, self.period, size
            )
        if method == "limit":
            return self._limit(plan, parameters)
        rng = plan.generator()
        if self.period is not None and len(model.free) == 2:
            sampler = self._given_resultant(x, parameters, rng)
        else:
            sampler = self._bootstrap(n, parameters)
        total = len(x) * plan.n_resamples
        draws = self._draws(replace(plan, rng=rng), n, sampler, parameters, total)
        if len(x) == 1:
            return references.DrawnReference(method, draws)
        return references.SeparateDraws(np.concatenate(list(draws), axis=1), len(x))

    def _bootstrap(self, n: int, truth: Parameters) -> Sampler:
        def sampler(rng: np.random.Generator, owners: np.ndarray) -> Floats:
            values = {**rows_of(truth, owners), **self.model.known}
            return nulls.draw(self.model.distribution, values, rng, (owners.size, n))

        return sampler

    def _given_resultant(self, x: Floats, fitted: Parameters, rng: np.random.Generator) -> Sampler:
        scale, means = self.model.known["scale"], fitted["loc"]
        spread = x + (self.resolution or 0) * (places_in_runs(x) - 0.5)
        hubs = same_resultant((spread - means) / scale, rng)
        return lambda rng, owners: means[owners] + scale * same_resultant(hubs[owners], rng)

    def _enough(self, x: Floats) -> float:
        if any(self.model.moving_ends):
            return _ENOUGH_FOR_ANY
        with np.errstate(all="ignore"):
            has_formula = fitting.by_formula(self.model, x[:, [0, -1]]) is not None
        if not has_formula or self.model.distribution.name == "laplace":  # its score jumps
            return _ENOUGH_FOR_REGULAR
        if not self.lattice:
            return _ENOUGH_FOR_FORMULAS
        counts = np.sort(np.unique(x, return_counts=True)[1])
        # Each parameter can use up one cell; the test rests on the points in the others.
        rest = counts[: -len(self.model.free)].sum() / counts.sum()
        return max(_ENOUGH_IF_ROUNDED, 100 / max(rest, 1e-9))

    def _limit(self, plan: Plan, parameters: Parameters) -> Reference:
        cells = self.cells(parameters)
        return references.form_reference([cells.form(plan.family, m) for m in plan.orders])

    def _draws(
        self, plan: Plan, n: int, sampler: Sampler, truth: Parameters, total: int
    ) -> Iterator[Floats]:
        """Statistics of resamples, each fitted anew. Like the data, it counts only if it can be.

        The rows of `truth` take turns. If there are several, all their draws fit in one batch.
        """
        model, start = self.model, fitting.start_near(self.model, truth)

        def draw(rng: np.random.Generator, count: int) -> Floats:
            statistics, missing = np.empty((len(plan.orders), count)), np.arange(count)
            for _ in range(8):
                owners = missing % len(truth[model.free[0]])
                x = sampler(rng, owners)
                x = self.prepare(self.lattice.nearest(x) if self.lattice else x)
                x.sort()
                fitted = fitting.fit(model, x, self.resolution, rows_of(start, owners))
                good = ~np.isnan(fitted[model.free[0]][:, 0]) & (x[:, 0] < x[:, -1])
                if good.any():
                    placed = self.place(x[good], rows_of(fitted, good))
                    statistics[:, missing[good]] = placed.statistics(plan.family, plan.orders)
                if not (missing := missing[~good]).size:
                    return statistics
            raise ValueError(
                f"the fit of {model.label} fails on too many samples from the fitted law itself "
                "to give a p-value. Fix some parameters with known=, or choose another family"
            )

        return simulate(draw, total, n, plan.generator(), plan.workers)


@per_family
def _remembered(
    family: Family,
    orders: tuple[int, ...],
    distribution: Any,
    known: tuple[tuple[str, float], ...],
    period: float | None,
    size: tuple[int, int] | None,
) -> Reference:
    """The reference of a pivotal model, at its standard member: its limit law, or n and draws."""
    standard = {"loc": 0.0} | ({} if period else {"scale": 1.0})
    model = Model(distribution, {name: standard.get(name, value) for name, value in known}, period)
    truth = {name: np.array([[standard.get(name, 1.0)]]) for name in model.free}
    hypothesis, plan = Fitted(model, None), Plan(family, orders, "auto", 0, None)
    if size is None:
        return hypothesis._limit(plan, truth)
    plan = replace(plan, n_resamples=size[1])
    sampler = hypothesis._bootstrap(size[0], truth)
    draws = partial(hypothesis._draws, plan, size[0], sampler, truth)
    return references.steadied(draws, plan, size[0])
