"""The statistic of counts that are spread over intervals, in time that follows the intervals.

    √n B(x) = ∫ τ(t; x) dN(t),

where N has a density that is constant between the intervals' ends, and a mass where an interval
has no width. The template integrates to zero, so the n points' even density is taken off first.
What is left is of the size √n, and nothing cancels even if n is 1e12.
"""

import numpy as np

from gengof.compiled import Floats
from gengof.families.numerical.convolution import Convolution
from gengof.families.numerical.table import Table
from gengof.polynomials import composite_gauss

_GRID = np.sin(np.linspace(0, np.pi / 2, 257)) ** 2
# A narrower interval counts as a point, and no point lies nearer to an end.
_NARROW = 2.0**-43
# Of more edges than this, only so many are kept, and all the outer ones. A statistic of order 1
# then loses about 0.00002 of its usual size.
_MOST_EDGES = 2**17
_KEPT_EDGES = 2**15
_OUTER_EDGES = 1024


def interval_statistic(
    table: Table | Convolution, low: Floats, high: Floats, counts: Floats
) -> float:
    """∫ B² w. The intervals may come in any order, and overlap."""
    n, wide = counts.sum(), high - low > _NARROW
    points = np.clip((low + high)[~wide] / 2, _NARROW, 1 - _NARROW)
    low, high = low[wide], high[wide]
    edges = np.sort(np.concatenate([low, high, points, table.edges, _GRID]), kind="stable")
    edges = edges[np.append(True, edges[1:] > edges[:-1])]
    heights = counts[wide] / (high - low)
    rises, falls = (np.bincount(edges.searchsorted(e), heights, edges.size) for e in (low, high))
    excess = np.cumsum(rises - falls) - n
    counts = counts[~wide]
    if edges.size > _MOST_EDGES:
        edges, excess, points, counts = _coarser(table, edges, excess, points, counts)

    # B is wanted at the nodes x, and τ(t; x) jumps at t = x, so the rule for t is cut there too.
    x, x_weights = (each.ravel() for each in composite_gauss(edges, 4))
    inside = (x > 0) & (x < 1)
    x, x_weights = x[inside], x_weights[inside]
    cuts = np.union1d(edges, x)
    t, t_weights = composite_gauss(cuts, 2)
    masses = t_weights * excess[edges.searchsorted(cuts[:-1], "right") - 1, None]
    t = np.clip(np.append(t, points), 1e-300, 1 - 2.0**-53)
    t, which = np.unique(t, return_inverse=True)
    masses = np.bincount(which, np.append(masses, counts)).astype(float)
    return float(table.weighted_sum(t, masses[None], x)[0] ** 2 @ x_weights / n)


def _coarser(
    table: Table | Convolution, edges: Floats, excess: Floats, points: Floats, counts: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """With fewer edges. What lies between two is spread evenly, but for the outer points."""
    is_outer = (points < edges[_OUTER_EDGES]) | (points > edges[-_OUTER_EDGES])
    on_edges = np.bincount(edges.searchsorted(points[~is_outer]), counts[~is_outer], edges.size)
    # Half of a point on an edge goes to either side.
    below = (
        np.append(0, np.cumsum(excess[:-1] * np.diff(edges))) + np.cumsum(on_edges) - on_edges / 2
    )
    is_kept = np.arange(edges.size) % (edges.size // _KEPT_EDGES) == 0
    is_kept[: _OUTER_EDGES + 1] = is_kept[-_OUTER_EDGES:] = True
    is_kept[edges.searchsorted(np.append(table.edges, _GRID))] = True
    heavy = np.flatnonzero(on_edges > 1)  # an atom must stay nearly where it is
    is_kept[heavy - 1] = is_kept[heavy] = is_kept[heavy + 1] = True
    edges = edges[is_kept]
    return edges, np.diff(below[is_kept]) / np.diff(edges), points[is_outer], counts[is_outer]
