"""A continuous SciPy family with some of its parameters known."""

import itertools
import math
from collections.abc import Mapping
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy import special, stats

from gengof.compiled import Floats
from gengof.models import likelihood
from gengof.models.base import Parameters, checked_known, label_of
from gengof.models.continuous.common import standard_of
from gengof.models.continuous.ranges import Range
from gengof.models.distributions import shape_names
from gengof.models.names import as_family, original
from gengof.models.truncation import Truncation
from gengof.samples.observations import Observations

__all__ = ["ContinuousFamily", "as_family", "is_circular"]

# Lines between so many quantiles, even in their z-scores, err by about 1e-5 in probability or less.
_KNOTS = 2048
_STANDARD = {"loc": 0.0, "scale": 1.0}


def is_circular(distribution: Any) -> bool:
    return original(distribution) is stats.vonmises


class ContinuousFamily:
    """SciPy's `distribution`, its `known` values, and the names of the `free` parameters."""

    def __init__(
        self,
        distribution: Any,
        known: Any,
        period: float | None,
        truncation: Truncation | None = None,
    ) -> None:
        self.distribution = original(distribution)
        self.period = period
        self.truncation = truncation
        self.standard = standard_of(self.distribution)
        self.shapes = shape_names(distribution)
        names = [*self.shapes, "loc", "scale"]
        self.known = checked_known(known, distribution.name, names)
        if period is not None:
            if not is_circular(distribution):
                raise ValueError(
                    f"fit={distribution.name!r} is a distribution on a line; with period= use "
                    "fit='vonmises'"
                )
            if truncation:
                raise ValueError("truncation= is for data on a line, and vonmises is on a circle")
            scale = period / (2 * math.pi)
            if not math.isclose(self.known.setdefault("scale", scale), scale, rel_tol=1e-9):
                raise ValueError(f"known= gives a scale other than period / 2π = {scale:g}")
        self.label = label_of(distribution.name, self.known)
        self.free = [name for name in names if name not in self.known]
        if not self.free:
            raise ValueError("known= leaves nothing to fit; give the distribution as null= instead")

    def __reduce__(self) -> tuple[Any, ...]:
        return ContinuousFamily, (self.distribution, self.known, self.period, self.truncation)

    @cached_property
    def is_scipys(self) -> bool:
        """A user's own family may have attributes that change, so nothing is remembered of it."""
        return self.distribution is getattr(stats, str(self.distribution.name), None)

    @cached_property
    def unit(self) -> "ContinuousFamily":
        """The same on a line, with a known loc at 0 and a known scale at 1."""
        known = {name: _STANDARD.get(name, value) for name, value in self.known.items()}
        return ContinuousFamily(self.distribution, known, None)

    def split(self, parameters: Mapping[str, Any]) -> tuple[list[Any], Any, Any]:
        """The shapes, loc and scale, whether they are known or among `parameters`."""
        values = {**_STANDARD, **parameters, **self.known}
        shapes = [np.asarray(values[name], dtype=float) for name in self.shapes]
        return shapes, values["loc"], values["scale"]

    @np.errstate(all="ignore")
    def call(self, method: str, x: Any, parameters: Mapping[str, Any]) -> Any:
        """One of SciPy's methods, for parameters that the family allows."""
        whole = partial(self.untruncated, parameters)
        return (
            self.truncation.conditional(whole, method, x) if self.truncation else whole(method, x)
        )

    def untruncated(self, parameters: Mapping[str, Any], method: str, x: Any) -> Any:
        shapes, loc, scale = self.split(parameters)
        if method in ("cdf", "sf"):
            return getattr(self.standard, method)(np.subtract(x, loc) / scale, *shapes)
        if method == "ppf":
            return loc + scale * self.standard.ppf(x, *shapes)
        return getattr(self.distribution, method)(x, *shapes, loc=loc, scale=scale)

    def log_likelihood(self, observations: Observations, parameters: Parameters) -> Floats:
        """One number for each row."""
        shapes, loc, scale = self.split(parameters)
        low, high = observations.bounds()
        of_window: Any = 0.0
        if self.truncation:
            low, high = self.truncation.clip(low), self.truncation.clip(high)
            of_window = np.log(self.truncation.probability(partial(self.untruncated, parameters)))
        logs = likelihood.log_terms(
            self.standard, shapes, (low - loc) / scale, (high - loc) / scale
        )
        return likelihood.total(
            logs - (low == high) * np.log(scale) - of_window, observations.counts
        )

    @np.errstate(all="ignore")
    def support(self, parameters: Mapping[str, Any]) -> tuple[Any, Any]:
        """Before any truncation."""
        shapes, loc, scale = self.split(parameters)
        low, high = self.standard.ends(*shapes)
        return loc + scale * low, loc + scale * high

    def extent(self, parameters: Parameters) -> Floats:
        """The support of each row, as two columns."""
        return np.hstack(np.broadcast_arrays(*self.support(parameters), *parameters.values())[:2])

    def draw(
        self, parameters: Parameters, rng: np.random.Generator, size: tuple[int, int]
    ) -> Floats:
        """Rows of values. Rounding must not put one on an end of the support."""
        shapes, loc, scale = self.split(parameters)
        if self.truncation:
            x = self._truncated_quantiles(rng.random(size), parameters)
        else:
            x = self.standard.draw(rng, size, *shapes)
            x *= scale
            x += loc
        low, high = self.fixed_support
        return x.clip(np.nextafter(low, high) + 1e-300, np.nextafter(high, low) - 1e-300, out=x)

    def _truncated_quantiles(self, levels: Floats, parameters: Parameters) -> Floats:
        """SciPy's may take microseconds each, so many of one distribution are interpolated."""
        if levels.size < 2 * _KNOTS or any(np.ptp(each) for each in parameters.values()):
            return self.call("ppf", levels, parameters)
        z_scores = special.ndtri(levels)
        knots = np.linspace(z_scores.min(), z_scores.max(), _KNOTS)
        first = {name: np.ravel(each)[0] for name, each in parameters.items()}
        return np.interp(z_scores, knots, self.call("ppf", special.ndtr(knots), first))

    @cached_property
    def ranges(self) -> dict[str, Range]:
        """The free shapes' ranges."""
        return {
            name: each if set(each.needs) <= set(self.free) else each.without_limit()
            for name, each in zip(self.shapes, self.standard.ranges, strict=True)
            if name in self.free
        }

    def at_bounds(self, parameters: Parameters) -> np.ndarray:
        """For each row, whether each free shape is at a bound of its range."""
        found = [each.is_at_bound(parameters[name]) for name, each in self.ranges.items()]
        return np.hstack([np.zeros((len(parameters[self.free[0]]), 0), dtype=bool), *found])

    @cached_property
    def valid_shapes(self) -> list[dict[str, float]]:
        """Moderate values of the free shapes that the family allows, beside the known ones."""
        tries = [each.tries for each in self.ranges.values()]
        given = [value for name, value in self.known.items() if name in self.shapes]
        beside = [value * factor for value in given for factor in (0.1, 0.5, 2, 10)]
        for choices in (tries, [(*values, *beside) for values in tries]):
            grid = np.array(list(itertools.product(*choices)))
            shapes = self.split(dict(zip(self.ranges, grid.T, strict=True)))[0]
            with np.errstate(all="ignore"):
                valid = ~np.isnan(self.distribution.support(*shapes)[0] + np.zeros(len(grid)))
            if valid.any():
                return [dict(zip(self.ranges, row, strict=True)) for row in grid[valid].tolist()]
        raise ValueError(f"known= gives invalid parameters for {self.distribution.name}")

    @cached_property
    def ends(self) -> np.ndarray:
        """Both ends of the support, for each valid shape and two locations and scales."""
        columns = {name: np.array([[s[name]] for s in self.valid_shapes]) for name in self.ranges}
        columns |= {"loc": np.array([0.0, 0.3]), "scale": np.array([1.0, 1.9])}
        blank = np.zeros((len(self.valid_shapes), 2))
        return np.array([(end + blank).ravel() for end in self.support(columns)])

    @cached_property
    def moving_ends(self) -> list[bool]:
        """Whether the lower, and the upper, end of the support depends on a fitted parameter."""
        return [bool(np.any(end != end[0])) for end in self.ends]

    @cached_property
    def fixed_support(self) -> tuple[float, float]:
        """The bounds that hold whatever is fitted."""
        low, high = self.ends[:, 0].tolist()
        low_moves, high_moves = self.moving_ends
        low, high = -math.inf if low_moves else low, math.inf if high_moves else high
        if self.truncation:
            return max(low, self.truncation.low), min(high, self.truncation.high)
        return low, high

    @cached_property
    def closed_ends(self) -> tuple[bool, bool]:
        """Whether the density at each of those is finite and positive, whatever is fitted."""
        columns = {name: np.array([[s[name]] for s in self.valid_shapes]) for name in self.ranges}
        shapes, loc, scale = self.split(columns | {"loc": np.zeros(1), "scale": np.ones(1)})
        with np.errstate(all="ignore"):
            logs = self.distribution.logpdf(np.array([self.fixed_support]), *shapes, loc, scale)
        lower, upper = np.isfinite(logs).all(axis=0).tolist()
        upper |= self.truncation is not None and math.isfinite(self.truncation.high)
        return (lower, upper) if self.period is None else (False, False)

    @cached_property
    def is_pivotal(self) -> bool:
        """Whether the statistic's null distribution is the same for all the free parameters.

        So it is for a location and a scale (David and Johnson 1948), also those of a logarithm.
        """
        if self.truncation:
            return False
        logarithmic = stats.lognorm, stats.weibull_min, stats.fisk, stats.pareto
        if self.distribution in logarithmic and "loc" in self.known:
            return True
        return not set(self.free) & set(self.shapes)
