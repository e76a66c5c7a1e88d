"""The model of a fitted regression, in which each response has a distribution of its own.

Its estimates are the linear predictor of each row, and the dispersion.
"""

from dataclasses import replace
from functools import cached_property, partial

import numpy as np
from scipy import special

from gengof import thresholds
from gengof.compiled import Floats
from gengof.laws.covariance import Covariance
from gengof.models.base import Draw, Estimates, Model, Parameters
from gengof.models.distributions import Distribution
from gengof.models.regression.counts import DiscreteResponse
from gengof.models.regression.fitted import Regression
from gengof.models.regression.outcomes import regression_outcomes
from gengof.models.regression.responses import (
    ContinuousResponse,
    NormalResponse,
    RowParameters,
    TrueResponse,
)
from gengof.models.regression.rounded import RoundedResponse
from gengof.samples.observations import FEW_POINTS, Observations, UnfitSample
from gengof.samples.rounding import Lattice


class RegressionModel(Model):
    varies = True

    def __init__(
        self, regression: Regression, label: str, names: list[str], fitted: Floats
    ) -> None:
        """The regression is at its maximum for exact responses, with the coefficients `fitted`."""
        self.regression = regression
        self.response = regression.response
        self.label = self.title = label
        self.is_discrete = self.response.is_discrete
        self.support = (0.0, np.inf) if self.is_discrete else self.support
        self.rank = regression.basis.shape[1]
        self.n_fitted = self.rank + regression.fits_dispersion
        self._coefficients = fitted
        self.free = _distinct(
            [*names, *[self.response.dispersion_name] * regression.fits_dispersion]
        )
        self.work_per_value = 2.0 if isinstance(self.response, NormalResponse) else 6.0

    def _at(self, estimates: Estimates, step: float | None) -> Regression:
        """The regression at one row of estimates, with responses that are rounded to the step."""
        regression, parameters = self.regression, estimates.parameters
        if step is None:
            return regression
        assert isinstance(self.response, ContinuousResponse)
        return replace(
            regression,
            response=RoundedResponse(self.response, step),
            predictor=parameters["predictor"][0],
            dispersion=parameters["dispersion"][0],
        )

    @cached_property
    def _written_out(self) -> Regression:
        """Resamples have a row for each time that one of the data's was seen."""
        if self.regression.n > max(FEW_POINTS, 2 * self.regression.y.size):
            raise ValueError(
                f"{self.regression.n:,} points are too many to simulate; use method='limit'"
            )
        return self.regression.written_out()

    def _theta(self, estimates: Estimates) -> RowParameters:
        predictor = estimates.parameters["predictor"]
        is_written_out = predictor.shape[1] > self.regression.y.size
        regression = self._written_out if is_written_out else self.regression
        theta = regression.raw_theta(predictor, estimates.parameters["dispersion"])
        return self.response.inside(theta)

    def distribution(self, estimates: Estimates) -> Distribution:
        response, theta = self.response, self._theta(estimates)
        assert isinstance(response, TrueResponse)
        cdf = partial(response.cdf, theta=theta)
        moments = partial(response.moments, theta)
        common = Distribution(self.label, cdf, varies=True, moments=moments)
        if isinstance(response, DiscreteResponse):
            logcdf, logsf = (partial(_log_tail, cdf, is_upper) for is_upper in (False, True))
            logpmf = partial(response.logpmf, theta=theta)
            return replace(common, logcdf=logcdf, logsf=logsf, logpmf=logpmf)
        assert isinstance(response, ContinuousResponse)
        scores = partial(response.normal_scores, theta=theta)
        logcdf, logsf = (partial(_log_normal_tail, scores, side) for side in (1, -1))
        return replace(common, logcdf=logcdf, logsf=logsf, normal_scores=scores)

    def estimate(self, observations: Observations, notes: list[str]) -> Estimates:
        regression = self.regression
        if regression.n < 5 * self.rank and not regression.is_linear:
            notes.append("With fewer than 5 rows for each coefficient, the p-value is approximate.")
        parameters = {
            "predictor": regression.predictor[None],
            "dispersion": regression.dispersion[None],
        }
        found = Estimates(parameters, np.array([[regression.is_at_boundary]]))
        if observations.resolution is None:
            return found
        found = self._at(found, observations.resolution).refit(observations.values)
        if found.failed[0]:
            raise UnfitSample(
                f"the model cannot be fitted to responses rounded to {observations.resolution:g}: "
                "its likelihood has no maximum, as when every mean can lie within its own cell"
            )
        notes.append("The model is fitted anew, to the cells in which the rounded responses lie.")
        return found

    def reported(self, estimates: Estimates) -> Parameters:
        regression, parameters = self.regression, estimates.parameters
        values = self._coefficients
        if (change := parameters["predictor"][0] - regression.predictor).any():
            values = values + np.linalg.lstsq(regression.design, change)[0]
        if regression.fits_dispersion:
            dispersion = 0.0 if estimates.at_boundary.any() else parameters["dispersion"].item()
            values = np.append(values, dispersion)
        return dict(zip(self.free, values[:, None, None], strict=True))

    def _repeated(self, estimates: Estimates) -> Estimates:
        """The first row of the data's estimates, for the written-out rows."""
        predictor, counts = estimates.parameters["predictor"][:1], self.regression.counts
        predictor = predictor if counts is None else predictor.repeat(counts.astype(int), axis=1)
        dispersion = estimates.parameters["dispersion"][:1]
        return Estimates({"predictor": predictor, "dispersion": dispersion}, estimates.at_boundary)

    def refit(self, resamples: Observations, start: Estimates) -> Estimates:
        regression = self._written_out
        if resamples.resolution is not None:
            rounded = self._at(self._repeated(start), resamples.resolution)
            regression = replace(
                regression,
                response=rounded.response,
                predictor=rounded.predictor,
                dispersion=rounded.dispersion,
            )
        return regression.refit(resamples.values)

    def sampler(
        self, estimates: Estimates, observations: Observations, rng: np.random.Generator
    ) -> Draw:
        n = self._written_out.n
        response, theta = self.response, self._theta(self._repeated(estimates))
        assert isinstance(response, TrueResponse)
        return lambda rng, owners: response.draw(theta, rng, (owners.size, n))

    def covariance(
        self, estimates: Estimates, observations: Observations, lattice: Lattice | None
    ) -> Covariance:
        return regression_outcomes(self._at(estimates, observations.resolution), lattice)

    def requirement(
        self, estimates: Estimates, observations: Observations
    ) -> thresholds.Requirement:
        n = self.regression.n
        if self.is_discrete:
            is_enough = n >= thresholds.ROWS_PER_SQUARED_RANK_FOR_COUNTS * self.rank**2
            return thresholds.OWN_INTERVALS if is_enough else thresholds.NO_LIMIT
        if n < thresholds.ROWS_PER_SQUARED_RANK * self.rank**2:
            return thresholds.MANY_COEFFICIENTS
        return thresholds.CLOSED_FORM if self.regression.is_linear else thresholds.COMMON_FAMILY

    def work_of_fit(self, estimates: Estimates, observations: Observations, width: int) -> float:
        """A projection, or a few steps of Fisher's scoring. A product of matrices is quick."""
        if observations.resolution is None and self.regression.is_linear:
            return width * self.rank / 150
        of_scores = 40.0 if self.response.is_coupled else 6.0
        if observations.resolution is not None:  # each step takes the cdf at a dozen places
            of_scores = 25 * self.work_per_value
        return width * (of_scores + self.rank**2 / 150)

    def batch_width(self, width: int) -> int:
        return width * (2 if self.regression.is_linear else max(4, self.rank))


def _distinct(names: list[str]) -> list[str]:
    """A name that is taken gains an underscore, as `alpha` does beside such a covariate."""
    found: dict[str, None] = {}
    for name in names:
        while name in found:
            name += "_"
        found[name] = None
    return list(found)


def _log_tail(cdf: partial[Floats], is_upper: bool, y: Floats) -> Floats:
    return np.log1p(-cdf(y)) if is_upper else np.log(cdf(y))


def _log_normal_tail(normal_scores: partial[Floats], side: int, y: Floats) -> Floats:
    return special.log_ndtr(side * normal_scores(y))
