"""The cells of a fitted continuous distribution, and how they move with its parameters."""

from functools import partial
from typing import Any

import numpy as np

from gengof.compiled import Floats
from gengof.laws.projected import CONTINUOUS, GRID, Cells, distinct_edges
from gengof.models.base import Estimates
from gengof.models.circle import one_turn
from gengof.models.continuous.family import ContinuousFamily
from gengof.models.continuous.reparametrization import Reparametrization, extreme_anchors
from gengof.models.distributions import Distribution
from gengof.models.scores import cdf_slopes
from gengof.models.truncation import Truncation
from gengof.samples.rounding import Lattice

_UNIT = {"loc": np.zeros((1, 1)), "scale": np.ones((1, 1))}
_QUARTILES = np.array([0.25, 0.75])
# Where doubles cannot cut a distribution finer than this, the fit is ignored, which is
# conservative.
_COARSEST = 0.1


@np.errstate(all="ignore")
def cells_of(
    family: ContinuousFamily,
    fitted: Distribution,
    estimates: Estimates,
    lattice: Lattice | None,
    n: float,
) -> Cells:
    """For one row of estimates, and their distribution. Rounded values are cut between cells."""
    standard = family.standard
    shapes, loc, scale = family.split({k: v.item() for k, v in estimates.parameters.items()})
    levels = GRID[1:-1][:: 8 if standard.is_slow else 1]
    fitted = one_turn(fitted, lattice)
    if lattice or family.period or family.truncation:
        cuts = fitted.quantiles(levels, loc, scale)
        cuts = lattice.edges_around(cuts) if lattice else cuts
        z = (cuts - loc) / scale
        edges = fitted.cdf_at(cuts)
    else:  # in standard units, where values next to an end keep their digits
        z = standard.ppf(levels, *shapes)
        edges = standard.cdf(z, *shapes)
    is_on_grid = edges.size == GRID.size - 2 and np.abs(edges - GRID[1:-1]).max() < 1e-9
    kept = distinct_edges(np.fmax.accumulate(edges))
    z, edges = z[kept], edges[kept]
    all_edges = GRID if is_on_grid else np.concatenate([[0.0], edges, [1.0]])
    if not lattice and np.diff(all_edges).max() > _COARSEST:
        return CONTINUOUS
    if not edges.size:
        return Cells(all_edges)

    origin = (fitted.support[0] - loc) / scale if family.period else None
    window = family.truncation and Truncation(*((end - loc) / scale for end in family.truncation))
    slopes = _slopes(family.unit, estimates, z, edges, origin, window, n)
    slopes = slopes[np.isfinite(slopes).all(axis=1)]
    return Cells(all_edges, np.pad(slopes, [(0, 0), (1, 1)]))


def _slopes(
    family: ContinuousFamily,
    estimates: Estimates,
    z: Floats,
    edges: Floats,
    origin: Any,
    window: Truncation | None,
    n: float,
) -> Floats:
    """How the `edges`, which are the cdf at z, move with each coordinate that the fit can use.

    A shape at a boundary has no score to project out. Near a fitted end, n values resolve no more
    than the share 1/n, so the cells beyond that move as one. On a circle the cdf is measured from
    the `origin`, and with truncation it is that within the `window`.
    """
    parameters = estimates.parameters | _UNIT
    ends = family.extent(parameters)[0][:, None]
    # A step must be far above the rounding error of a distance to an end.
    is_clear = ~np.any(np.abs(z - ends) < 1e-9 * np.nan_to_num(np.abs(ends), posinf=0), axis=0)
    least = max(1 / n, 1e-5)
    is_inner = (edges >= least) & (edges <= 1 - least)
    usable = np.flatnonzero(is_clear & is_inner) if (is_clear & is_inner).any() else range(z.size)
    outermost = np.array([usable[0], usable[-1]])

    is_extreme = np.array(extreme_anchors(family))
    quartiles = np.interp(edges[0] + np.ptp(edges) * _QUARTILES, edges, z)
    anchors = np.where(is_extreme, z[outermost], quartiles)
    median = np.interp([[0.5]], edges, z)
    coordinates = Reparametrization(family, anchors[None], _QUARTILES[None], median)
    point = coordinates.locate(np.zeros(1, dtype=int), parameters)

    def cdf_at(offsets: Floats) -> Floats:
        moved = coordinates.standardization(np.zeros(len(offsets), dtype=int), point + offsets)
        if window:
            return window.conditional(partial(moved.call, family.standard), "cdf", z)
        levels = family.standard.cdf(moved.standardize(z), *moved.shapes)
        if origin is None:
            return levels
        return levels - family.standard.cdf(moved.standardize(origin), *moved.shapes)

    slopes = cdf_slopes(cdf_at, len(family.free))
    first, last = np.where(is_extreme, outermost, [0, z.size - 1])
    slopes[:, :first] = slopes[:, [first]] * edges[:first] / edges[first]
    slopes[:, last:] = slopes[:, [last]] * (1 - edges[last:]) / (1 - edges[last])

    # An end that is too steep for doubles is as good as known.
    is_steep = [np.any(is_inner & ~is_clear & side) for side in (edges < 0.5, edges > 0.5)]
    is_known = (is_extreme & is_steep)[(coordinates.levels[0] > 0.5).astype(int)]
    return slopes[~np.append(estimates.at_boundary[0], is_known)]
