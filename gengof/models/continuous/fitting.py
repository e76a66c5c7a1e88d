"""Fits a continuous family to many sorted samples at once.

The estimates maximize the likelihood. But where a fitted end of the support is steep, the
likelihood would put it on the data. So the extreme value at each end that can move counts as
censored at first (see `criterion.py`), and as exact again wherever the fit shows that it may.
"""

import numpy as np

from gengof.compiled import Floats
from gengof.models.base import Estimates, Parameters
from gengof.models.continuous import estimators, search
from gengof.models.continuous.criterion import (
    Criterion,
    Terms,
    inner_bounds,
    reparametrization_of,
    terms_of,
)
from gengof.models.continuous.densities import best_half_normal
from gengof.models.continuous.family import ContinuousFamily
from gengof.models.continuous.reparametrization import Reparametrization, extreme_anchors
from gengof.samples.observations import Observations
from gengof.samples.sorting import places_in_runs

# The numbers of blocks over which the likelihood of a long sample is summed: in a search or for a
# resample, where it is known to be smooth and where not; and for the data's last steps.
_FEW_BLOCKS = 32
_MORE_BLOCKS = 256
_MANY_BLOCKS = 4096
# An end presses on the data if fewer values than this are expected beyond the extreme one.
_PRESSED = 1e-3


def most_terms(family: ContinuousFamily) -> int:
    """About how many terms a resample's likelihood has: two a block, and the outermost values."""
    return 2 * _blocks(family) + 26


def _blocks(family: ContinuousFamily) -> int:
    return _FEW_BLOCKS if family.standard.is_regular else _MORE_BLOCKS


@np.errstate(all="ignore")
def estimate(
    family: ContinuousFamily,
    observations: Observations,
    start: Parameters | None = None,
    rough: bool = False,
) -> Estimates:
    """A `rough` fit is right to a few hundredths of a standard error, which serves a resample."""
    x, counts, resolution, limits = observations
    if limits is not None:  # rounded values among them become the intervals that they are
        observations = Observations(x, counts, None, observations.bounds())
    elif counts is None and resolution is None and not family.truncation:
        if (found := by_formula(family, x)) is not None:
            at_boundary = family.at_bounds(found) & (family.period is not None)  # only kappa can be
            censored = np.broadcast_to(family.moving_ends, (len(x), 2))
            return _checked(Estimates(found, at_boundary, censored))
    elif start is None or family.period is not None:
        start = by_formula(family, _spread(family, observations))
    if start is not None:
        start = {name: np.broadcast_to(start[name], (len(x), 1)) for name in family.free}
    return _checked(_searched(family, observations, start, rough))


def by_formula(family: ContinuousFamily, x: Floats) -> Parameters | None:
    if not family.is_scipys or family.distribution.name not in estimators.BY_NAME:
        return None
    fitted = estimators.BY_NAME[family.distribution.name](x, family.known)
    return fitted and {name: fitted[name] for name in family.free}


@np.errstate(all="ignore")
def has_formula(family: ContinuousFamily) -> bool:
    return not family.truncation and by_formula(family, np.array([[1.0, 2.0]])) is not None


def _spread(family: ContinuousFamily, observations: Observations) -> Floats:
    """Exact values that are much like the observations, from which a formula gives a start."""
    x, counts, resolution, _ = observations
    if counts is not None:
        shares = np.linspace(1e-13, 1 - 1e-13, 4000)
        ranks = [below.searchsorted(shares * below[-1]) for below in np.cumsum(counts, axis=1)]
        x = np.take_along_axis(x, np.array(ranks), axis=1)
    if resolution is None:
        return x
    low, high = (np.clip(x + side * resolution, *family.fixed_support) for side in (-0.5, 0.5))
    return low + (high - low) * places_in_runs(x)


def _checked(found: Estimates) -> Estimates:
    parameters = found.parameters
    is_valid = np.isfinite(sum(parameters.values())) & (parameters.get("scale", 1) > 0)
    return found.failing(~np.ravel(is_valid))


def _searched(
    family: ContinuousFamily, observations: Observations, start: Parameters | None, rough: bool
) -> Estimates:
    settled = search.ROUGH if rough else search.FINE
    data = terms_of(family, observations, _blocks(family))
    coordinates = reparametrization_of(family, data)
    exact_values = np.where(data.low == data.high, data.low, np.nan)
    is_extreme_exact = np.any(inner_bounds(data)[:, None] == exact_values[..., None], axis=1)
    censored = is_extreme_exact & extreme_anchors(family)
    criterion = Criterion(coordinates, data, censored)
    point, value = _optimum(family, criterion, data, start, rough)

    if not rough:
        if observations.limits is None and observations.values.shape[1] > data.low.shape[1]:
            data = terms_of(family, observations, _MANY_BLOCKS)
            criterion = Criterion(coordinates, data, censored)
        found = np.flatnonzero(np.isfinite(value))
        point[found], value[found] = search.climb(criterion, found, point[found], settled)
    if censored.any():
        rule = _plain_if_sound if observations.limits is not None else _plain_unless_steep
        censored = rule(coordinates, data, censored, point, np.isfinite(value), settled)
        criterion = Criterion(coordinates, data, censored) if family.ranges else criterion

    rows = np.arange(len(point))
    at_boundary = np.zeros((len(rows), 0), dtype=bool)
    if family.ranges:
        at_boundary = search.at_boundary(criterion, rows, point)
    estimates = Estimates(coordinates.parameters(rows, point), at_boundary, censored)
    return estimates.failing(np.isinf(value))


def _optimum(
    family: ContinuousFamily,
    criterion: Criterion,
    data: Terms,
    start: Parameters | None,
    rough: bool,
) -> tuple[Floats, Floats]:
    """From the start; where that fails, from moderate shapes; and last from SciPy's own fit."""
    is_regular = family.standard.is_regular
    settled = search.ROUGH if rough else search.FINE
    rows = np.arange(len(data.low))
    point = np.zeros((len(rows), len(family.free)))
    value = np.full(len(rows), np.inf)
    if start is not None:
        point, value = search.from_guess(criterion, rows, start, settled)
    lost = rows[np.isinf(value)]
    if lost.size and (is_regular or not rough):
        point[lost], value[lost] = search.from_scratch(criterion, lost)
    lost = rows[np.isinf(value)]
    if lost.size and start is None and not is_regular:
        guess = {name: np.full((len(rows), 1), np.nan) for name in family.free}
        for name, column in search.scipys_guess(criterion, data.inner[lost]).items():
            guess[name][lost] = column
        point[lost], value[lost] = search.from_guess(criterion, lost, guess, settled)
    return point, value


# Each of the next two moves the points to fits with fewer extremes censored, where those are sound,
# and returns which are still censored. From so near, a sound optimum takes few steps to reach.
_FEW_STEPS = 15


def _plain_unless_steep(
    coordinates: Reparametrization,
    data: Terms,
    censored: np.ndarray,
    point: Floats,
    is_found: np.ndarray,
    settled: float,
) -> np.ndarray:
    """For uncensored data, the family says at which shapes an end is steep."""
    standard = coordinates.standard

    def is_steep(rows: np.ndarray, at: Floats) -> np.ndarray:
        standardization = coordinates.standardization(rows, at)
        ends = np.broadcast_arrays(*standard.steep(*standardization.shapes), standardization.z)
        return np.hstack(ends[:2]).astype(bool)

    needed = censored & is_steep(np.arange(len(point)), point)
    rows = np.flatnonzero((needed != censored).any(axis=1) & is_found)
    if not rows.size:
        return censored
    criterion = Criterion(coordinates, data, needed)
    found, value = search.climb(criterion, rows, point[rows], settled, _FEW_STEPS)
    released = (censored & ~needed)[rows]
    is_sound = np.isfinite(value) & ~np.any(is_steep(rows, found) & released, axis=1)
    if standard.steepens and coordinates.count:  # or it is only a local maximum
        scale = coordinates.family.known.get("scale")
        limit = best_half_normal(data.inner[rows], data.weights[rows], scale)
        is_sound &= needed[rows].any(axis=1) | (-value >= limit)
    point[rows[is_sound]] = found[is_sound]
    left = censored.copy()
    left[rows[is_sound]] = needed[rows[is_sound]]
    return left


def _plain_if_sound(
    coordinates: Reparametrization,
    data: Terms,
    censored: np.ndarray,
    point: Floats,
    is_found: np.ndarray,
    settled: float,
) -> np.ndarray:
    """Censored data get plain maximum likelihood whenever that leaves the ends off the data.

    An end that runs onto the data gains about as much as is still expected beyond it. So even for
    a resample, the search must go on until it gains far less than `_PRESSED`.
    """
    rows = np.flatnonzero(censored.any(axis=1) & is_found)
    if not rows.size:
        return censored
    criterion = Criterion(coordinates, data, np.zeros_like(censored))
    found, value = search.climb(criterion, rows, point[rows], min(settled, search.FINE), _FEW_STEPS)
    standardization = coordinates.standardization(rows, found)
    z = standardization.standardize(inner_bounds(data)[rows])
    below = coordinates.standard.cdf(z[:, :1], *standardization.shapes)
    above = coordinates.standard.sf(z[:, 1:], *standardization.shapes)
    expected = np.hstack([below, above]) * data.weights[rows].sum(axis=1, keepdims=True)
    is_sound = np.isfinite(value) & ~np.any((expected < _PRESSED) & censored[rows], axis=1)
    point[rows[is_sound]] = found[is_sound]
    left = censored.copy()
    left[rows[is_sound]] = False
    return left
