"""The outcomes of a regression's responses, from which the components' covariance follows.

Rows whose distributions are alike form a stratum, and share the outcomes of one of them. Their
covariates enter exactly. So the time is linear in n.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse, special

from gengof.compiled import Floats
from gengof.laws.covariance import Outcomes, graded_levels, quadrature
from gengof.models.regression.counts import DiscreteResponse
from gengof.models.regression.fitted import Regression
from gengof.models.regression.responses import ContinuousResponse, RowParameters, TrueResponse
from gengof.models.regression.rounded import RoundedResponse
from gengof.samples.rounding import Lattice

# The shapes are logarithms, so the distributions in the narrowest stratum differ by this share.
_FINEST = 0.04
# The most strata. The intervals of counts change faster with the shape than continuous scores do.
_STRATA = 48
_STRATA_OF_INTERVALS = 256
# Rarer outcomes than this have probabilities, and so scores, that are mostly rounding errors.
_IMPOSSIBLE = 1e-14
_LEVELS = graded_levels(128)[1:-1]


class Strata(NamedTuple):
    """The stratum of each row, and for each stratum the row that stands for it."""

    labels: np.ndarray
    leaders: np.ndarray


def strata_of(shapes: list[Floats], size: int, most: int) -> Strata:
    """The occupied cells of a grid on the shapes, each led by the row nearest to its centre."""
    varying = [each for each in shapes if np.ptp(each) > 1e-9]
    # In several dimensions, many cells of the grid stay empty.
    bins = most if len(varying) < 2 else int(1.5 * most ** (1 / len(varying)))
    cells = np.zeros(size, dtype=np.intp)
    distances = np.zeros(size)
    for each in varying:
        places = (each - each.min()) / max(np.ptp(each) / (bins - 1), _FINEST)
        nearest = places.round()
        cells = cells * bins + nearest.astype(np.intp)
        distances += np.square(places - nearest)
    least = np.full(bins ** len(varying), np.inf)
    np.minimum.at(least, cells, distances)
    labels = (np.cumsum(least < np.inf) - 1)[cells]
    rows = np.flatnonzero(distances == least[cells])
    leaders = np.empty(np.count_nonzero(least < np.inf), dtype=np.intp)
    leaders[labels[rows]] = rows
    return Strata(labels, leaders)


@np.errstate(all="ignore")
def regression_outcomes(regression: Regression, lattice: Lattice | None) -> Outcomes:
    """The coefficients are taken along the regression's orthonormal `basis`."""
    response, basis = regression.response, regression.basis
    rows, rank = basis.shape
    are_exact = isinstance(response, ContinuousResponse)
    most = _STRATA if are_exact else _STRATA_OF_INTERVALS
    labels, leaders = strata_of(_shapes(regression, lattice), rows, most)
    whole = regression.theta
    theta = RowParameters(whole.mean[leaders, None], whole.size[leaders, None], whole.dispersion)
    y, low, high, chances = _intervals(regression, theta, lattice)

    # The first score is that of the mean, times the standard deviation; the second the
    # dispersion's.
    scores = np.zeros((2, *y.shape))
    scores[0] = response.mean_score(y, theta) * np.sqrt(response.variance(theta))
    if regression.fits_dispersion and not regression.is_at_boundary:
        scores[1] = response.dispersion_score(y, theta)
    chances = np.where(chances > _IMPOSSIBLE, chances, 0)
    scores = np.where(chances > 0, scores, 0)

    counts = np.ones(rows) if regression.counts is None else regression.counts
    sizes = np.bincount(labels, counts)
    sums = sparse.csc_array((counts, labels, np.arange(rows + 1))) @ basis
    design = np.zeros((2, leaders.size, rank + 1))
    design[0, :, :rank] = sums / sizes[:, None]
    design[1, :, rank] = 1.0

    products = np.einsum("agj,bgj,gj->abg", scores, scores, chances)
    of_means = np.eye(rank)
    if np.abs(products[0, 0] - 1).max() > 1e-4:  # it is 1 in an exponential family
        of_means = basis.T @ (basis * (counts * products[0, 0, labels])[:, None])
    mixed = products[0, 1] @ sums
    information = np.block([[of_means, mixed[:, None]], [mixed, products[1, 1] @ sizes]])

    n = regression.n
    masses = chances * sizes[:, None] / n
    return Outcomes(low, high, masses, scores, design, information / n, are_exact, y, None, labels)


def _shapes(regression: Regression, lattice: Lattice | None) -> list[Floats]:
    """Rounded responses also differ in their spread, and in where a cell lies about their mean."""
    response, theta = regression.response, regression.theta
    if not isinstance(response, RoundedResponse):
        assert isinstance(response, TrueResponse)
        return response.shapes(theta)
    assert lattice is not None
    spread = np.log(response.unrounded.variance(theta)) / 2
    phase = (theta.mean - lattice.anchor) / lattice.step % 1
    return [*response.unrounded.shapes(theta), spread, phase]


def _intervals(
    regression: Regression, theta: RowParameters, lattice: Lattice | None
) -> tuple[Floats, Floats, Floats, Floats]:
    """For each stratum: responses, the ends of their intervals of [0, 1], and their chances.

    Counts and cells are merged only where they lie closer than a fine grid of quantiles.
    """
    response = regression.response
    if isinstance(response, ContinuousResponse):
        nodes, weights = quadrature(96)
        y = response.quantiles(nodes, theta)
        points = np.broadcast_to(nodes, y.shape)
        return y, points, points, np.broadcast_to(weights, y.shape)

    if isinstance(response, RoundedResponse):
        assert lattice is not None
        anchor, step = lattice.anchor, lattice.step
        numbers = _rising(np.round((response.unrounded.quantiles(_LEVELS, theta) - anchor) / step))
        high = response.unrounded.cdf(anchor + step * (numbers + 0.5), theta)
    else:
        assert isinstance(response, DiscreteResponse)
        anchor, step = 0.0, 1.0
        # A gamma distribution with the same two moments has quantiles near enough.
        scale = response.variance(theta) / theta.mean
        numbers = np.floor(special.gammaincinv(theta.mean / scale, _LEVELS) * scale)
        numbers[:, 0] = np.maximum(numbers[:, 0] - 12, 0)  # its lower tail is the shorter
        numbers = _rising(numbers)
        high = response.cdf(numbers, theta)
    low = np.hstack([np.zeros((len(high), 1)), high[:, :-1]])
    middles = numbers - (np.diff(numbers, prepend=numbers[:, :1] - 1) - 1) / 2
    return anchor + step * middles, low, high, np.maximum(high - low, 0)


def _rising(numbers: Floats) -> Floats:
    """Rows of whole numbers, in which each that repeats gives way to the next."""
    places = np.arange(numbers.shape[1], dtype=float)
    return places + np.maximum.accumulate(numbers - places, axis=1)
