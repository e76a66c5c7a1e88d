"""The model that the values follow some member of a continuous family, on a line or a circle."""

from collections.abc import Mapping
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np
from scipy import stats

from gengof import thresholds
from gengof.compiled import Floats
from gengof.laws.covariance import Covariance, outcomes_of
from gengof.models.base import Draw, Estimates, Model, listed
from gengof.models.continuous import fitting, refusals
from gengof.models.continuous.conditional import same_resultant
from gengof.models.continuous.family import ContinuousFamily
from gengof.models.continuous.scores import cells_of
from gengof.models.distributions import Distribution
from gengof.models.truncation import Truncation
from gengof.samples.censoring import intervals_of
from gengof.samples.observations import Observations
from gengof.samples.rounding import Lattice

# A search's steps cost as much again as this many terms of the likelihood.
_OVERHEAD = 30


def continuous_model(
    distribution: Any,
    known: Any,
    period: float | None,
    is_default: bool,
    truncation: Truncation | None,
) -> "ContinuousModel":
    """What has been learnt of one of SciPy's families is kept for the next test."""
    is_plain = known is None or (
        isinstance(known, Mapping) and all(type(v) in (int, float) for v in known.values())
    )
    if is_plain and not truncation and distribution is getattr(stats, str(distribution.name), None):
        model = _kept(distribution, tuple(known.items()) if known else (), period)
    else:
        model = ContinuousModel(ContinuousFamily(distribution, known, period, truncation))
    if is_default:
        refusals.check_speed(model.family)
    return model


@lru_cache(64)
def _kept(distribution: Any, known: tuple, period: float | None) -> "ContinuousModel":
    return ContinuousModel(ContinuousFamily(distribution, dict(known), period))


class ContinuousModel(Model):
    def __init__(self, family: ContinuousFamily) -> None:
        refusals.check_family(family)
        self.family = family
        self.label = family.label
        self.title = f"{family.label} with {listed(family.free)} fitted"
        if family.truncation:
            self.title += f", {family.truncation.words}"
        self.free = family.free
        self.n_fitted = len(family.free)
        self.support = family.fixed_support
        self.fitted_ends = family.moving_ends
        self.period = family.period
        self.origin = self._origin({}) if family.period else 0.0
        self.has_formula = fitting.has_formula(family)
        self.work_per_value = family.standard.cost
        # Whoever fits an uncommon family has no quicker way to test it.
        self.patience = 1 if family.standard.is_regular else 8
        # Where a family forms an end in a limit, censoring the extreme value serves instead.
        self.conditions_on_boundary = not family.standard.steepens

    def _origin(self, parameters: Mapping[str, Any]) -> Any:
        """A turn of the circle starts opposite the mean."""
        assert self.period is not None
        return self.family.known.get("loc", parameters.get("loc", 0.0)) - self.period / 2

    @property
    def closed_ends(self) -> tuple[bool, bool]:
        return self.family.closed_ends

    def distribution(self, estimates: Estimates) -> Distribution:
        parameters = estimates.parameters
        cdf, logcdf, logsf, logpdf, ppf = (
            partial(self.family.call, method, parameters=parameters)
            for method in ("cdf", "logcdf", "logsf", "logpdf", "ppf")
        )
        if self.period is None:
            support = self.family.support(parameters)
            if self.family.truncation:
                support = self.family.truncation.support(support, False)
            return Distribution(self.label, cdf, support, logcdf, logsf, logpdf, ppf=ppf)
        origin = self._origin(parameters)
        return Distribution(self.label, cdf, (origin, origin + self.period), period=self.period)

    def estimate(self, observations: Observations, notes: list[str]) -> Estimates:
        refusals.check_sample(self.family, observations)
        if observations.limits is not None:
            # An interval that holds the whole support says nothing, not even where to start.
            intervals = intervals_of(observations)
            is_telling = (intervals.low > self.support[0]) | (intervals.high < self.support[1])
            observations = intervals.where(is_telling).observations(observations.resolution)
        found = fitting.estimate(self.family, observations)
        refusals.check_fit(self.family, observations, found)
        notes += refusals.qualifications(self.family, found)
        return found

    def refit(self, resamples: Observations, start: Estimates) -> Estimates:
        found = fitting.estimate(self.family, resamples, start.parameters, rough=True)
        if resamples.counts is not None:
            return found.failing(np.count_nonzero(resamples.counts, axis=1) < 2)
        smallest, largest = resamples.values[:, 0], resamples.values[:, -1]
        faults = [smallest == largest, ~np.isfinite(smallest + largest)]
        faults += refusals.faults(self.family, resamples, found).values()
        return found.failing(np.any(faults, axis=0))

    def is_conditional(self, n: int) -> bool:
        return self.period is not None and len(self.free) == 2

    def sampler(
        self, estimates: Estimates, observations: Observations, rng: np.random.Generator
    ) -> Draw:
        n = observations.n

        def draw(rng: np.random.Generator, owners: np.ndarray) -> Floats:
            return self.family.draw(estimates.rows(owners).parameters, rng, (owners.size, n))

        if not self.is_conditional(n):
            return draw
        _, means, scale = self.family.split(estimates.parameters)
        angles = self._unrounded(estimates, observations.expanded(), rng)
        hubs = same_resultant((angles - means) / scale, rng)
        return lambda rng, owners: means[owners] + scale * same_resultant(hubs[owners], rng)

    def _unrounded(
        self, estimates: Estimates, observations: Observations, rng: np.random.Generator
    ) -> Floats:
        """Angles from the fitted distribution within each cell; an even spread is too wide."""
        low, high = observations.bounds()
        if low is high:
            return low
        tries = low + (high - low) * (np.arange(64) + rng.random())[:, None, None] / 64
        shapes, means, scale = self.family.split(estimates.parameters)
        log_chances = self.family.standard.logpdf((tries - means) / scale, *shapes)
        chosen = np.argmax(log_chances + rng.gumbel(size=tries.shape), axis=0)
        return np.take_along_axis(tries, chosen[None], 0)[0]

    def covariance(
        self, estimates: Estimates, observations: Observations, lattice: Lattice | None
    ) -> Covariance:
        distribution = self.distribution(estimates)
        return outcomes_of(cells_of(self.family, distribution, estimates, lattice, observations.n))

    def requirement(
        self, estimates: Estimates, observations: Observations
    ) -> thresholds.Requirement:
        family = self.family
        has_fitted_end = any(family.moving_ends)
        if family.truncation and (has_fitted_end or refusals.is_far_out(family, estimates)):
            return thresholds.NO_LIMIT
        if has_fitted_end and self._has_lump_at_end(estimates, observations):
            return thresholds.NO_LIMIT
        if has_fitted_end and observations.limits is not None:
            return thresholds.CENSORED_WITH_FITTED_END
        if not family.standard.is_regular and has_fitted_end:
            return thresholds.OTHER_FAMILY_WITH_FITTED_END
        if not family.standard.is_regular:
            return thresholds.OTHER_FAMILY
        has_smooth_scores = not has_fitted_end and family.distribution is not stats.laplace
        if self.has_formula and has_smooth_scores:
            return thresholds.CLOSED_FORM
        return thresholds.COMMON_FAMILY

    def _has_lump_at_end(self, estimates: Estimates, observations: Observations) -> bool:
        """Whether rounding, if only to doubles, lumps many values together at a fitted end.

        The likelihood has a kink where the end meets the edge of a cell, which the asymptotic
        distribution knows nothing of.
        """
        family, n = self.family, observations.n
        x = observations.values[:1]
        fitted = estimates.rows(slice(1)).parameters
        step = observations.resolution
        extremes = x[:, [0, -1]]
        grain = step or 1e-14 * np.maximum(np.abs(extremes), np.abs(family.split(fitted)[1]))
        is_at_end = (np.abs(extremes - family.extent(fitted)) < grain) & family.moving_ends
        inner_edges = extremes + np.array([0.5, -0.5]) * (step or 0)
        lumps = np.abs([0, 1] - family.call("cdf", inner_edges, fitted))
        lump = np.where(is_at_end, lumps, 0).max()
        if step:
            return bool(lump > 0.01)
        if n * lump**2 < 0.02:  # what it adds to a statistic, beside critical values near 1
            return False
        # A misfit far beyond what the lump and chance can explain needs no bootstrap.
        gap = np.abs(family.call("cdf", x, fitted) - np.linspace(0, 1, x.size)).max()
        return bool(gap < 2 * lump + 3 / np.sqrt(n))

    def work_of_fit(self, estimates: Estimates, observations: Observations, width: int) -> float:
        """A formula takes one pass. Newton's method takes a few steps, each over a stencil."""
        standard, size = self.family.standard, len(self.free)
        are_exact = observations.resolution is None and observations.limits is None
        if self.has_formula and are_exact and observations.counts is None:
            return width * standard.cost / 2
        if observations.limits is not None:
            terms: float = width
        elif are_exact and observations.counts is None:
            terms = min(width, fitting.most_terms(self.family))
        else:  # a cell takes two values of the cdf
            terms = min(width, 2 * observations.table()[0].size) * (1 + standard.cost)
        steps = 4 if standard.is_regular else 12
        extremes = estimates.censored_extremes
        if standard.steepens and extremes is not None and extremes.any():
            steps *= 4  # the search crawls along the cliff
        elif self.family.ranges and not self.has_formula:
            steps += steps // 2  # some resamples are not at the data's boundary
        steps *= 3 if self.family.truncation else 1  # its likelihood has long, curved ridges
        stencil = (size + 1) * (size + 2) / 2
        return steps * stencil * (_OVERHEAD + terms)

    def batch_width(self, width: int) -> int:
        """A search has a cost for each batch, so long resamples come several at a time."""
        return width if self.has_formula else min(width, 1000 + width // 8)

    def standard_member(self) -> tuple[Model, Estimates] | None:
        return self._standard_member

    @cached_property
    def _standard_member(self) -> tuple[Model, Estimates] | None:
        family = self.family
        if not family.is_pivotal or not family.is_scipys:
            return None
        standard = {"loc": 0.0} if family.period else {"loc": 0.0, "scale": 1.0}
        known = tuple((name, standard.get(name, v)) for name, v in sorted(family.known.items()))
        parameters = {name: np.array([[0.0 if name == "loc" else 1.0]]) for name in self.free}
        at_boundary = np.zeros((1, len(family.ranges)), dtype=bool)
        estimates = Estimates(parameters, at_boundary, np.array([family.moving_ends]))
        return _kept(family.distribution, known, family.period), estimates
