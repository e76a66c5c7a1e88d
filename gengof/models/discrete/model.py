"""The model that counts follow some member of a discrete family.

A small sample whose sum decides the fit is resampled with that sum. The sum is sufficient, so the
test is then exact.
"""

from functools import partial

import numpy as np

from gengof import thresholds
from gengof.compiled import Floats
from gengof.laws.covariance import Covariance, outcomes_of
from gengof.laws.projected import GRID, Cells, distinct_edges
from gengof.models.base import Draw, Estimates, Model, listed
from gengof.models.discrete import fitting
from gengof.models.discrete.count_estimators import can_fix_sum, with_sum
from gengof.models.discrete.family import DiscreteFamily
from gengof.models.distributions import Distribution
from gengof.models.scores import cdf_slopes
from gengof.samples.observations import Observations, UnfitSample
from gengof.samples.rounding import Lattice

# Beyond this n the plain bootstrap holds the level too, and can draw whole tables at once.
_SUM_FIXED_UP_TO = 200
_LEVELS = np.concatenate([[1e-9], GRID[1:-1], [1 - 1e-9]])


class DiscreteModel(Model):
    is_discrete = True
    work_per_value = 2.0

    def __init__(self, family: DiscreteFamily) -> None:
        self.family = family
        self.label = family.label
        self.title = f"{family.label} with {listed(family.free)} fitted"
        if family.truncation:
            self.title += f", {family.truncation.words}"
        self.free = family.free
        self.n_fitted = len(family.free)
        self.support = low, high = family.support
        if high - low <= len(self.free):
            raise ValueError(
                f"{self.label} takes only {max(high - low + 1, 0):g} distinct values, whose "
                "shares the fit can match, so nothing is left to test"
            )

    def tidied(self, values: Floats) -> Floats:
        whole = np.round(values)
        return np.where(np.abs(values - whole) < 1e-9, whole, values)

    def distribution(self, estimates: Estimates) -> Distribution:
        family, parameters = self.family, estimates.parameters
        return Distribution(
            self.label,
            partial(family.call, "cdf", parameters=parameters),
            self.support,
            partial(family.log_of, "cdf", parameters=parameters),
            partial(family.log_of, "sf", parameters=parameters),
            logpmf=partial(family.log_of, "pmf", parameters=parameters),
            ppf=partial(family.quantiles, parameters=parameters),
            moments=partial(family.moments, parameters),
        )

    def estimate(self, observations: Observations, notes: list[str]) -> Estimates:
        self._check_support(observations.uncensored())
        if observations.limits is None:  # what censored values must tell, their scheme checks
            self._check_variety(observations)
        found = fitting.estimate(self.family, observations)
        if found.failed.any():
            raise UnfitSample(
                f"the fit of {self.label} failed: no maximum of the likelihood was found. "
                "Fix some parameters with known=, or choose another family",
                found.failed.argmax(),
            )
        at_boundary = dict(zip(self.free, np.ravel(found.at_boundary.any(axis=0)), strict=True))
        if self.family.is_dispersed and at_boundary.pop("p"):
            notes.append(
                "Counts that vary no more than Poisson counts are fitted best by that "
                "distribution, the negative binomial's limit. The huge n, and the p next to 1, "
                "stand for it."
            )
        if self.family.is_inflated and at_boundary.pop("w", False):
            notes.append(
                "Counts with no more zeros than they would have anyway are fitted by w = 0."
            )
        if any(at_boundary.values()):
            notes.append(
                f"The fit of {self.label} lies far out, and may stand for a limit of the family. "
                "The estimates then say little one by one."
            )
        return found

    def _check_support(self, x: Floats) -> None:
        if (is_wrong := x != np.floor(x)).any():
            raise UnfitSample(
                f"{self.label} is a distribution of whole numbers, but x holds "
                f"{x[is_wrong][0]:.10g}. For measurements fit a continuous family, with "
                "resolution= if they are rounded",
                is_wrong.any(axis=1).argmax(),
            )
        low, high = self.support
        if (is_wrong := (x < low) | (x > high)).any():
            value = float(x[is_wrong][0])
            hint = "; for counts that start at 0, give known={'loc': -1}" * (value == 0 == low - 1)
            raise UnfitSample(
                f"{self.label} cannot be fitted: {value:.15g} is outside its support, which runs "
                f"from {low:g} to {high:g}{hint}",
                is_wrong.any(axis=1).argmax(),
            )

    def _check_variety(self, observations: Observations) -> None:
        if observations.n <= len(self.free):
            raise UnfitSample(
                f"fitting {self.label} leaves nothing to test in so few values; more than "
                f"{len(self.free)} are needed"
            )
        x = observations.values
        if (is_on_end := (x[:, -1] == self.support[0]) | (x[:, 0] == self.support[1])).any():
            raise UnfitSample(
                f"{self.label} cannot be fitted: every value is {x[is_on_end][0, 0]:.10g}, an end "
                "of its support. The likeliest distribution gives nothing else, and leaves nothing "
                "to test",
                is_on_end.argmax(),
            )

    def refit(self, resamples: Observations, start: Estimates) -> Estimates:
        return fitting.estimate(self.family, resamples, start.parameters)

    def _has_sufficient_sum(self, n: int) -> bool:
        return self.family.has_formula and can_fix_sum(self.family.name, self.family.known, n)

    def is_conditional(self, n: int) -> bool:
        return n <= _SUM_FIXED_UP_TO and self._has_sufficient_sum(n)

    def sampler(
        self, estimates: Estimates, observations: Observations, rng: np.random.Generator
    ) -> Draw:
        family, n = self.family, observations.n
        totals = np.sum((observations.values - family.loc) * observations.weights, axis=1)

        def draw(rng: np.random.Generator, owners: np.ndarray) -> Floats:
            x = np.empty((owners.size, n))
            for owner in np.unique(owners):
                shape = int(np.sum(owners == owner)), n
                if self.is_conditional(n):
                    drawn = with_sum(family.name, family.known, round(totals[owner]), shape, rng)
                    x[owners == owner] = drawn + family.loc
                else:
                    truth = estimates.rows(slice(owner, owner + 1)).parameters
                    x[owners == owner] = family.draw(truth, rng, shape)
            return x

        return draw

    def covariance(
        self, estimates: Estimates, observations: Observations, lattice: Lattice | None
    ) -> Covariance:
        """Each cell ends at a count, and the last takes all that are larger."""
        family, parameters = self.family, estimates.parameters
        values = np.unique(family.quantiles(_LEVELS, parameters))
        tops = np.union1d(values - 1, values)
        edges = np.maximum.accumulate(family.call("cdf", tops, parameters).ravel())
        kept = distinct_edges(edges)
        tops, edges = tops[kept], edges[kept]

        def cdf_at(offsets: Floats) -> Floats:
            return family.call("cdf", tops, family.at(point + offsets))

        point = family.coordinates(parameters)
        is_held = estimates.at_boundary[0] & family.is_folded  # it was not free to move
        slopes = cdf_slopes(cdf_at, len(self.free))[~is_held]
        edges = np.concatenate([[0.0], edges, [1.0]])
        values = np.append(tops, tops[-1] + 1 if tops.size else self.support[0])
        return outcomes_of(Cells(edges, np.pad(slopes, [(0, 0), (1, 1)]), values))

    def requirement(
        self, estimates: Estimates, observations: Observations
    ) -> thresholds.Requirement:
        """Only a boundary at a fold is known well enough to leave out its score."""
        if np.any(estimates.at_boundary[0] & ~self.family.is_folded):
            return thresholds.NO_LIMIT
        return thresholds.DISCRETE_FAMILY

    def work_of_fit(self, estimates: Estimates, observations: Observations, width: int) -> float:
        """A mean takes one pass, the negative binomial's root a few, and Newton's method many."""
        if observations.limits is not None:
            return 60 * len(self.free) * observations.values.size
        if self._has_sufficient_sum(1):
            return 0.0
        has_root = self.family.is_dispersed and self.family.has_formula
        return width * (40 if has_root else 150 * len(self.free))
