"""A fitted regression, which can be fitted again to new responses.

Only the design's column space matters, so it is kept as a basis that is orthonormal under the
fit's own information. Dependent columns drop out there, and offsets are part of the predictor.
Refits use Fisher's scoring, on all the resamples at once.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from gengof.compiled import Floats
from gengof.models.base import Estimates
from gengof.models.regression.counts import NegativeBinomial
from gengof.models.regression.responses import NormalResponse, Response, RowParameters
from gengof.models.regression.rounded import RoundedResponse

_MOST_STEPS = 80
# A fit has converged when its next step promises less than this, in units of a chi-square. With
# many coefficients, more is allowed.
_CONVERGED = 2e-6
# A step is halved if the slope at its end has turned back by more than this share of that at its
# start. On a parabola, it would otherwise still gain two thirds of what there is to gain.
_OVERSHOOT = 0.6


@dataclass(frozen=True, eq=False)
class Regression:
    """Row i was seen `counts[i]` times, and has the mean `factor[i] × link.inverse(predictor[i])`.

    `link` has statsmodels' methods `inverse` and `inverse_deriv`; None is the identity.
    """

    response: Response
    link: Any
    y: Floats
    design: Floats
    predictor: Floats
    factor: Floats
    size: Floats
    counts: Floats | None
    dispersion: Floats
    fits_dispersion: bool

    @property
    def n(self) -> int:
        return self.y.size if self.counts is None else int(self.counts.sum())

    @property
    def is_linear(self) -> bool:
        return self.link is None and isinstance(self.response, NormalResponse)

    @property
    def is_at_boundary(self) -> bool:
        """Whether a negative binomial's α was estimated as 0."""
        return bool(self._at_boundary(self.theta).item())

    def _at_boundary(self, theta: RowParameters) -> np.ndarray:
        if not self.fits_dispersion or not isinstance(self.response, NegativeBinomial):
            return np.zeros(theta.dispersion.shape, dtype=bool)
        return theta.dispersion < 1.5 * self.response.least_dispersion(theta)

    def raw_theta(self, predictor: Floats, dispersion: Floats) -> RowParameters:
        mean = predictor if self.link is None else self.link.inverse(predictor)
        return RowParameters(self.factor * mean, self.size, dispersion)

    def _slope(self, predictor: Floats) -> Floats:
        """The mean's derivative in the predictor."""
        return self.factor * (1.0 if self.link is None else self.link.inverse_deriv(predictor))

    @cached_property
    def theta(self) -> RowParameters:
        return self.response.inside(self.raw_theta(self.predictor, self.dispersion))

    @cached_property
    def _roots(self) -> Floats:
        """The mean's derivative in the predictor, in standard deviations."""
        roots = self._slope(self.predictor) / np.sqrt(self.response.variance(self.theta))
        return np.where(roots == 0, 1e-150, roots)

    @cached_property
    def basis(self) -> Floats:
        """Q, which spans the design's rows times their roots, and has Σ counts q qᵀ = I."""
        weights = self._roots if self.counts is None else self._roots * np.sqrt(self.counts)
        blocks = [slice(start, start + 4096) for start in range(0, weights.size, 4096)]
        triangle = np.empty((0, self.design.shape[1]))
        for rows in blocks:
            stacked = np.vstack([triangle, self.design[rows] * weights[rows, None]])
            triangle = np.asarray(np.linalg.qr(stacked, mode="r"))
        lengths = np.linalg.norm(triangle, axis=0)
        lengths[lengths == 0] = 1
        _, sizes, directions = np.linalg.svd(triangle / lengths, full_matrices=False)
        kept = sizes > 1e-12
        basis = self.design @ (directions[kept] / lengths / sizes[kept, None]).T
        basis *= self._roots[:, None]
        return basis

    def shortfall(self) -> float:
        """About twice the log-likelihood that other coefficients would gain."""
        scores = self.response.mean_score(self.y, self.theta)
        scores = scores * np.sqrt(self.response.variance(self.theta))
        return float(np.square(self._counted(scores) @ self.basis).sum())

    def _counted(self, values: Floats) -> Floats:
        return values if self.counts is None else values * self.counts

    def polished(self) -> "Regression":
        """The same at the very maximum of the likelihood, if that can be found."""
        found = self.refit(self.y[None])
        if found.failed[0]:
            return self
        predictor, dispersion = found.parameters.values()
        return replace(self, predictor=predictor[0], dispersion=dispersion[0])

    def written_out(self) -> "Regression":
        """The same with a row for each time that one was seen."""
        if self.counts is None:
            return self
        rows = np.arange(self.y.size).repeat(self.counts.astype(int))
        return replace(self.rows(rows), counts=None)

    def rows(self, which: np.ndarray) -> "Regression":
        names = ("y", "design", "predictor", "factor", "size")
        counts = None if self.counts is None else self.counts[which]
        return replace(self, counts=counts, **{name: getattr(self, name)[which] for name in names})

    def is_fitted_alone(self) -> np.ndarray:
        """Which rows have a leverage of 1, as a unit that is seen once has under fixed effects."""
        return np.einsum("ij,ij->i", self.basis, self.basis) > 1 - 1e-8

    @np.errstate(all="ignore")
    def refit(self, y: Floats) -> Estimates:
        """The predictor and the dispersion for each row of y, NaN where no maximum was found."""
        if self.is_linear:  # the fit is a projection
            errors = self._counted((y - self.theta.mean) * self._roots)
            predictor = self.predictor + errors @ self.basis @ self.basis.T / self._roots
            dispersion = np.tile(self.dispersion, (len(y), 1))
            is_found = np.ones(len(y), dtype=bool)
        else:
            predictor, dispersion, is_found = self._scored(y)
        theta = self.response.inside(self.raw_theta(predictor, dispersion))
        if self.fits_dispersion and not self.response.is_coupled:
            dispersion = self.response.dispersion(y, theta, self.counts)
        if self.fits_dispersion and isinstance(self.response, RoundedResponse):
            # With every mean inside its own cell, the likelihood rises as the dispersion vanishes.
            is_found &= np.any(np.abs(y - theta.mean) >= self.response.step / 2, axis=1)
        found = Estimates(
            {"predictor": predictor, "dispersion": dispersion}, self._at_boundary(theta)
        )
        return found.failing(~(is_found & (dispersion[:, 0] > 0)))

    def _scored(self, y: Floats) -> tuple[Floats, Floats, np.ndarray]:
        """Fisher's scoring, with a step in a coupled dispersion after each in the coefficients."""
        response = self.response
        count, rank = len(y), self.basis.shape[1]
        predictor = np.tile(self.predictor, (count, 1))
        dispersion = np.tile(self.dispersion, (count, 1))
        # Each sample's next step, and the slope of the log-likelihood along it.
        steps = np.zeros(y.shape)
        promises = np.zeros(count)
        is_found = np.zeros(count, dtype=bool)
        active = np.arange(count)
        for turn in range(_MOST_STEPS):
            trial = predictor[active] + steps[active]
            theta = self.raw_theta(trial, dispersion[active])
            is_allowed = response.allows(theta).all(axis=1)
            theta = response.inside(theta)
            slope = np.broadcast_to(self._slope(trial), trial.shape)
            scores = self._counted(response.mean_score(y[active], theta) * slope)
            slopes_along = (scores * steps[active]).sum(axis=1)
            is_taken = is_allowed & (slopes_along >= -_OVERSHOOT * promises[active])
            steps[active[~is_taken]] /= 2
            promises[active[~is_taken]] /= 2

            moved = active[is_taken]
            predictor[moved] = trial[is_taken]
            scores, slope = scores[is_taken], slope[is_taken]
            theta = RowParameters(theta.mean[is_taken], self.size, dispersion[moved])
            change = np.zeros(moved.size)
            if self.fits_dispersion and response.is_coupled:
                before = response.variance(theta)
                dispersion[moved] = response.dispersion(y[moved], theta, self.counts)
                theta = theta._replace(dispersion=dispersion[moved])
                change = self._counted(np.log(response.variance(theta) / before) ** 2).sum(axis=1)
                scores = self._counted(response.mean_score(y[moved], theta) * slope)
            # With many coefficients, the information of the first fit saves time while it serves.
            is_shared = turn < (1 if rank <= 12 else 8) and not response.is_coupled
            weights = None if is_shared else response.curvature(y[moved], theta) * slope**2
            steps[moved] = self._step(scores, weights)
            promises[moved] = (scores * steps[moved]).sum(axis=1)
            is_found[moved] = promises[moved] + change < _CONVERGED * min(rank**2, 1000)
            active = active[~is_found[active] & np.isfinite(promises[active])]
            if not active.size:
                break
        return predictor, dispersion, is_found

    def _step(self, scores: Floats, weights: Floats | None) -> Floats:
        """The change of the predictor, from the scores and the information that refer to it."""
        basis = self.basis
        gradient: np.ndarray = (scores / self._roots) @ basis
        if weights is not None:
            weights = np.nan_to_num(self._counted(weights / self._roots**2), posinf=0.0)
            information = (basis.T * weights[:, None, :]) @ basis
            ridge = 1e-12 * (1 + np.trace(information, axis1=1, axis2=2))[:, None, None]
            information += ridge * np.eye(basis.shape[1])
            gradient = np.linalg.solve(information, gradient[..., None])[..., 0]
        return gradient @ basis.T / self._roots
