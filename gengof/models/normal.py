"""A fast path for the commonest test of all: that exact values are normal.

It fits and transforms in one kernel, and knows its scores by formula. It needs nothing of
scipy.stats, whose import takes longer than the whole test. For anything else, such as rounded or
censored values, it asks the general model. The estimates are those of maximum likelihood: the mean,
and the standard deviation with the divisor n.
"""

import math
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy import special

from gengof import thresholds
from gengof.batches import POINTS
from gengof.compiled import Floats, kernel
from gengof.laws.covariance import Covariance, outcomes_of
from gengof.laws.projected import GRID, Cells
from gengof.models.base import Draw, Estimates, Model
from gengof.models.continuous.estimators import normal
from gengof.models.distributions import Distribution
from gengof.samples.observations import Observations
from gengof.samples.rounding import Lattice

# Nearer to 0 or 1 the cdf alone loses digits of the tail, which the general route keeps.
_FAR_TAIL = 1e-6


def _are_exact(observations: Observations) -> bool:
    _, counts, resolution, limits = observations
    return counts is None and resolution is None and limits is None


def _estimates(loc: Floats, scale: Floats) -> Estimates:
    return Estimates({"loc": loc, "scale": scale}, np.zeros((len(loc), 0), dtype=bool))


class Normal(Model):
    label = "norm"
    title = "norm with loc and scale fitted"
    free = ("loc", "scale")
    n_fitted = 2
    has_formula = True

    def __reduce__(self) -> str:
        return "NORMAL"

    @cached_property
    def general(self) -> Model:
        from gengof.models.fitted import general_model

        return general_model("norm", None, None, True)

    def distribution(self, estimates: Estimates) -> Distribution:
        at = partial(_function, estimates.parameters["loc"], estimates.parameters["scale"])
        names = "cdf", "logcdf", "logsf", "logpdf", "ppf"
        functions: dict[str, Any] = {name: partial(at, name) for name in names}
        return Distribution(self.label, **functions)

    def fit_and_transform(self, observations: Observations) -> tuple[Estimates, Floats] | None:
        x = observations.values
        if x.size > POINTS or not _are_exact(observations):
            return None
        loc, scale, u = np.empty((len(x), 1)), np.empty((len(x), 1)), np.empty(x.shape)
        return (_estimates(loc, scale), u) if _fit_and_transform(x, loc, scale, u) else None

    def estimate(self, observations: Observations, notes: list[str]) -> Estimates:
        if _are_exact(observations) and observations.n > self.n_fitted:
            found = self.refit(observations, _STANDARD)
            if not found.failed.any():
                return found
        return self.general.estimate(observations, notes)

    @np.errstate(all="ignore")
    def refit(self, resamples: Observations, start: Estimates) -> Estimates:
        if not _are_exact(resamples):
            return self.general.refit(resamples, start)
        fitted = normal(resamples.values, {})
        return _estimates(**fitted).failing(~(fitted["scale"][:, 0] > 0))

    def sampler(
        self, estimates: Estimates, observations: Observations, rng: np.random.Generator
    ) -> Draw:
        def draw(rng: np.random.Generator, owners: np.ndarray) -> Floats:
            x = rng.standard_normal((owners.size, observations.n))
            x *= estimates.parameters["scale"][owners]
            x += estimates.parameters["loc"][owners]
            return x

        return draw

    def covariance(
        self, estimates: Estimates, observations: Observations, lattice: Lattice | None
    ) -> Covariance:
        if lattice:
            return self.general.covariance(estimates, observations, lattice)
        z = special.ndtri(GRID[1:-1])
        density = np.exp(-(z**2) / 2)
        return outcomes_of(Cells(GRID, np.pad([density, z * density], [(0, 0), (1, 1)])))

    def requirement(
        self, estimates: Estimates, observations: Observations
    ) -> thresholds.Requirement:
        return thresholds.CLOSED_FORM

    def work_of_fit(self, estimates: Estimates, observations: Observations, width: int) -> float:
        if _are_exact(observations):
            return width / 2
        return self.general.work_of_fit(estimates, observations, width)

    def batch_width(self, width: int) -> int:
        return width

    def standard_member(self) -> tuple[Model, Estimates]:
        return self, _STANDARD


NORMAL = Normal()
_STANDARD = _estimates(np.zeros((1, 1)), np.ones((1, 1)))


def _function(loc: Floats, scale: Floats, name: str, x: Floats) -> Floats:
    if name == "ppf":
        return loc + scale * special.ndtri(x)
    z = np.subtract(x, loc) / scale
    if name == "logpdf":
        return -(z**2) / 2 - np.log(math.sqrt(2 * math.pi) * scale)
    return special.ndtr(z) if name == "cdf" else special.log_ndtr(z if name == "logcdf" else -z)


@kernel
def _fit_and_transform(x: Floats, loc: Floats, scale: Floats, u: Floats) -> bool:
    """For sorted rows, it fills in loc, scale and the fitted cdf u, and says if all are plain.

    A row is plain if it has neither ties nor a value far out, so that nothing needs checking.
    """
    rows, n = x.shape
    is_plain = n > 2  # two parameters leave nothing to test in two values
    for row in range(rows):
        # At first u holds the row rescaled to [0, 1], whose squares cannot overflow.
        smallest = x[row, 0]
        span = x[row, n - 1] - smallest
        mean = 0.0
        for i in range(n):
            u[row, i] = (x[row, i] - smallest) / span
            mean += u[row, i] / n
        squares = 0.0
        for i in range(n):
            squares += (u[row, i] - mean) * (u[row, i] - mean)
        deviation = math.sqrt(squares / n)
        loc[row, 0] = smallest + span * mean
        scale[row, 0] = span * deviation

        for i in range(n):
            u[row, i] = math.erfc((mean - u[row, i]) / (deviation * math.sqrt(2))) / 2
            is_plain &= i == 0 or u[row, i] > u[row, i - 1]
        is_plain &= u[row, 0] > _FAR_TAIL and u[row, n - 1] < 1 - _FAR_TAIL
    return is_plain
