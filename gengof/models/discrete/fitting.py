"""Fits a discrete family by maximum likelihood, to many samples at once.

The common families have formulas. All others go through Newton's method, as do counts that are
censored or truncated.
"""

import numpy as np

from gengof.compiled import Floats
from gengof.models.base import Estimates, Parameters
from gengof.models.discrete.count_estimators import by_formula
from gengof.models.discrete.family import FAR, DiscreteFamily
from gengof.models.newton import minimize
from gengof.samples.observations import Observations, tabulated_if_shorter

# A search has failed if its last step still gained this much log-likelihood.
_UNSETTLED = 0.01
# An estimate is at a boundary if the boundary loses less than this, as the search's own error does.
_AS_GOOD = 1e-5
# A search starts this far from a boundary at least, since the likelihood is flat there.
_CLEAR_OF_BOUNDARY = 0.2


@np.errstate(all="ignore")
def estimate(
    family: DiscreteFamily, observations: Observations, start: Parameters | None = None
) -> Estimates:
    shares = observations.weights / observations.weights.sum(axis=1, keepdims=True)
    fitted = None
    if family.has_formula or start is None:
        fitted = by_formula(family.name, family.known, observations.values - family.loc, shares)
    if fitted is None or not family.has_formula or observations.limits is not None:
        fitted = _searched(family, observations, start or fitted)
    fitted = {name: fitted[name] for name in family.free}
    is_valid = np.isfinite(family.coordinates(fitted).sum(axis=1))
    return Estimates(fitted, family.at_boundary(fitted)).failing(~is_valid)


def _searched(
    family: DiscreteFamily, observations: Observations, start: Parameters | None
) -> Parameters:
    if observations.counts is None and observations.limits is None:
        x = observations.values
        observations = Observations(*tabulated_if_shorter(x, np.ones(x.shape, dtype=bool)))

    def misfit(rows: np.ndarray, points: Floats) -> Floats:
        total = -family.log_likelihood(observations.rows(rows), family.at(points))
        return np.where(np.isfinite(total), total, np.inf)

    rows = np.arange(len(observations.values))
    guesses = family.starts if start is None else [family.coordinates({"w": 0.2} | start)]
    tries = np.array([np.broadcast_to(each, (rows.size, len(family.free))) for each in guesses])
    points = tries[np.argmin([misfit(rows, each) for each in tries], axis=0), rows]
    is_folded = family.is_folded
    points[:, is_folded] = np.maximum(np.abs(points[:, is_folded]), _CLEAR_OF_BOUNDARY)
    if len(family.free) > 1 and not is_folded.any():  # so too near a boundary that lies far out
        points -= np.maximum(points.min(axis=1, keepdims=True) - FAR / 2, 0)

    points, values, gains = minimize(misfit, points)
    for column in np.flatnonzero(is_folded):
        at_boundary = points * (np.arange(points.shape[1]) != column)
        is_as_good = misfit(rows, at_boundary) <= values + _AS_GOOD
        points[is_as_good] = at_boundary[is_as_good]
    points[~np.isfinite(values) | (gains > _UNSETTLED)] = np.nan
    return family.at(points)
