"""The model of a fully specified null: one distribution, and nothing to fit."""

from typing import Any

import numpy as np

from gengof import thresholds
from gengof.compiled import Floats
from gengof.families.kernels.ends import span
from gengof.laws.covariance import Covariance, outcomes_of
from gengof.laws.projected import CONTINUOUS, GRID, Cells, distinct_edges
from gengof.models.base import Draw, Estimates, Model
from gengof.models.circle import on_circle
from gengof.models.distributions import STANDARD_UNIFORM, Distribution, as_distribution
from gengof.models.transform import transform
from gengof.models.truncation import Truncation
from gengof.samples.observations import Observations
from gengof.samples.rounding import Lattice


def specified(
    given: Any, period: float | None, lattice: Lattice | None, truncation: Truncation | None = None
) -> "Specified":
    """The model of the argument `null`."""
    if period is not None:
        return Specified(on_circle(given, period, lattice), period, given)
    if truncation:
        return Specified(truncation.of(as_distribution(given)))
    return UNIFORM if given is None else Specified(as_distribution(given))


class Specified(Model):
    def __init__(self, null: Distribution, period: float | None = None, given: Any = None) -> None:
        """On a circle, `null` is one turn of what was `given`."""
        self.null = null
        self._given = given
        self.label = self.title = null.label
        self.support = null.support
        self.is_discrete = null.logpmf is not None
        self.may_jump = null.may_jump
        self.period = period
        self.origin = null.support[0]

    def distribution(self, estimates: Estimates) -> Distribution:
        return self.null

    @property
    def closed_ends(self) -> tuple[bool, bool]:
        null = self.null
        # Under the default null, a 0 or a 1 is mostly a cdf's value that lay too far out to tell.
        if self.period is not None or null is STANDARD_UNIFORM:
            return False, False
        if null.logpdf is None:
            return null.is_uniform, null.is_uniform
        with np.errstate(all="ignore"):
            lower, upper = (bool(np.isfinite(null.logpdf(end)).all()) for end in self.support)
        return lower, upper

    def aligned(self, lattice: Lattice) -> Model:
        if self.period is None:
            return self
        return specified(self._given, self.period, lattice)

    def ruled_out(self, observations: Observations, notes: list[str]) -> np.ndarray | None:
        """A value outside the support disproves the null. A count of 2.5 is a mistake."""
        x = observations.uncensored()
        if not x.size:
            return None
        low, high = self.support
        if self.null.logpmf is not None:
            is_wrong = np.isneginf(self.null.logpmf(x)) & (x >= low) & (x <= high)
            if is_wrong.any():
                raise ValueError(f"x holds {x[is_wrong][0]:.10g}, which {self.label} never takes")
        elif observations.resolution:
            low, high = low - observations.leeway, high + observations.leeway
        if not self.varies:
            smallest, largest = span(x)
            if low <= smallest and largest <= high:
                return None
        is_outside = (x < low) | (x > high)
        if not is_outside.any():
            return None
        value = x[is_outside][0]
        self.refuse_default(f"x holds {value:.10g},", "fit one with fit=, ")
        start, stop = (np.broadcast_to(end, x.shape)[is_outside][0] for end in self.support)
        named = f"{value:.10g}" if self.is_discrete else observations.named(value)
        notes.append(
            f"The value {named} lies outside the support of the null, [{start:g}, {stop:g}]. "
            "The null cannot have given it, so p = 0."
        )
        return np.any(is_outside, axis=1)

    def refuse_default(self, subject: str, remedy: str = "") -> None:
        """Values outside the default null mean that a null was forgotten, not that it is false."""
        if self.null is STANDARD_UNIFORM:
            raise ValueError(
                f"{subject} outside the support of the default null, uniform on [0, 1]. "
                f"Name a distribution with null=, {remedy}or for angles give period="
            )

    def sampler(
        self, estimates: Estimates, observations: Observations, rng: np.random.Generator
    ) -> Draw:
        def draw(rng: np.random.Generator, owners: np.ndarray) -> Floats:
            levels = rng.random((owners.size, observations.n))
            return self.null.quantiles(levels, *observations.centre_and_spread())

        return draw

    def cells(self, observations: Observations, lattice: Lattice | None) -> Cells:
        """Those of every value of any weight, for a null that is discrete, rounded or has atoms.

        The observations only say where to search.
        """
        values = self.null.quantiles(GRID[1:-1], *observations.centre_and_spread())
        values = np.unique(lattice.nearest(values) if lattice else values)
        step = lattice.step if lattice else None
        _, low, high, _ = transform(self.null, Observations(values[None], None, step))
        edges = np.sort(np.append(low, high))
        return Cells(np.concatenate([[0.0], edges[distinct_edges(edges)], [1.0]]))

    def covariance(
        self, estimates: Estimates, observations: Observations, lattice: Lattice | None
    ) -> Covariance:
        in_cells = lattice is not None or self.is_discrete
        return outcomes_of(self.cells(observations, lattice) if in_cells else CONTINUOUS)

    def requirement(
        self, estimates: Estimates, observations: Observations
    ) -> thresholds.Requirement:
        """It adds nothing to the scheme's. `hypotheses/uniforms.py` serves uncensored values."""
        return thresholds.EXACT


UNIFORM = Specified(STANDARD_UNIFORM)
