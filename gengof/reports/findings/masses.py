"""Samples and distributions as short tables of masses, from which any summary is a sum.

A large sample is cut into blocks, which are finest at its ends. A distribution is tabulated from
its cdf alone, by splitting every stretch that holds much probability; so atoms are found on the
way.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.models.transform import Transformed

_BLOCKS = 2048
# No stretch of a distribution spans more than this in normal scores, unless it is an atom.
_STEP = 1 / 48
# A distribution's table is as good as this many values; less so if it may hide small atoms.
_SMOOTH, _ROUGH = 1e8, 1e6


class Masses(NamedTuple):
    """Rising values with their weights, as precise as `n` values. A sample's weights are counts."""

    values: Floats
    weights: Floats
    n: float
    is_sample: bool
    # For a distribution, the length of the stretch that each value stands for.
    widths: Floats | None = None
    # For one on a lattice, its spacing. A stretch then runs from its first point to its last.
    step: float = 0.0

    @property
    def shares(self) -> Floats:
        return self.weights / self.weights.sum()

    def reweighted(self, weights: Floats) -> "Masses":
        """For a sample of which some values are left out."""
        return self._replace(weights=weights, n=self.n * weights.sum() / self.weights.sum())

    def frame(self) -> tuple[float, float]:
        """An origin and a unit in which sums neither overflow nor cancel."""
        low, middle, high = self.quantiles([0.1, 0.5, 0.9])
        return middle, (high - low) or np.ptp(self.values) or 1.0

    def quantiles(self, levels: Floats | list[float]) -> Floats:
        shares, through = self.shares, np.cumsum(self.shares)
        index = np.minimum(through.searchsorted(levels), self.values.size - 1)
        if self.widths is None:
            return self.values[index]
        within = np.clip((through[index] - levels) / shares[index], 0, 1)
        return self.values[index] + self.widths[index] * (0.5 - within)


def of_counts(values: Floats, counts: np.ndarray) -> Masses:
    taken = counts > 0
    values, counts = values[taken], counts[taken].astype(float)
    n = float(counts.sum())
    if values.size > 2 * _BLOCKS:
        levels = n * np.sin(np.linspace(0, np.pi / 2, _BLOCKS)[1:-1]) ** 2
        edges = np.cumsum(counts).searchsorted(levels)
        extremes = np.r_[:64, values.size - 64 : values.size]
        starts = np.unique(np.concatenate([extremes, edges, edges + 1]).clip(0, values.size - 1))
        firsts = np.repeat(values[starts], np.diff(starts, append=values.size))
        sums = np.add.reduceat((values - firsts) * counts, starts)
        counts = np.add.reduceat(counts, starts)
        values = values[starts] + sums / counts
    return Masses(values, counts, n, True)


def of_null(transformed: Transformed) -> Masses:
    """The null as the data can show it, and so rounded as they are."""
    null, x, step = (
        transformed.distribution,
        transformed.observations.values[0],
        transformed.observations.resolution,
    )
    x = x[np.isfinite(x)]
    middle, half = float(x[x.size // 2]), (step or 0) / 2
    if null.logpmf is not None and np.all(x == np.round(x)):
        few = x[None, :: 1 + x.size // 20]
        step = 1.0 if np.array_equal(null.cdf(few), null.cdf(few + 0.999)) else None

    def cdf(offsets: Floats) -> Floats:
        """Offsets are from the data's middle, and in steps where there are any."""
        points = middle + (np.floor(offsets) * step + half if step else offsets)
        return null.cdf_or(points, offsets > 0)

    tail = max(1e-5 / max(transformed.observations.n, 10), 1e-14)
    reach = 1.0 if step else (x[3 * x.size // 4] - x[x.size // 4]) or abs(middle) or 1.0
    reach *= math.e / 3  # so that no point falls on an atom
    points, levels = _refined(cdf, *_outwards(cdf, reach, tail), tail, bool(step))
    left, right = np.append(points[0], points), np.append(points, points[-1])
    shares = np.diff(levels, prepend=0, append=1)
    if step:
        left, right = np.minimum(np.floor(left) + 1, np.floor(right)), np.floor(right)
    taken = shares > 0
    widths = np.where(right - left > 2e-9 * _extent(points, levels), right - left, 0)
    is_rough = not step and (null.may_jump or null.logpmf is not None)
    n = math.inf if not widths[shares > 100 * tail].any() else _ROUGH if is_rough else _SMOOTH
    values = middle + (left + right)[taken] / 2 * (step or 1)
    return Masses(values, shares[taken], n, False, widths[taken] * (step or 1), step or 0.0)


def _outwards(cdf: Callable[[Floats], Floats], reach: float, tail: float) -> tuple[Floats, Floats]:
    """Points that double outwards, until they span all but `tail` of the distribution on each side.

    A very heavy tail is left sooner, since a discrete distribution may add up its whole way there.
    """
    sides = []
    for side in (-1, 1):
        points, beyond = np.empty(0), np.empty(0)
        while points.size < 900 and not (beyond <= tail).any() and np.sum(beyond < 0.01) < 12:
            further = np.ldexp(side * reach, np.arange(points.size - 2, points.size + 4))
            levels = cdf(further)
            points = np.append(points, further)
            beyond = np.append(beyond, levels if side < 0 else 1 - levels)
        sides.append((points, np.minimum.accumulate(beyond)))
    (left, below), (right, above) = sides
    levels = np.maximum.accumulate(np.append(below[::-1], 1 - above))
    return np.append(left[::-1], right), levels


def _refined(
    cdf: Callable[[Floats], Floats], points: Floats, levels: Floats, tail: float, whole: bool
) -> tuple[Floats, Floats]:
    from scipy.special import ndtri

    for _ in range(40):
        spans = np.diff(ndtri(np.clip(levels, tail, 1 - tail))) / _STEP
        widths = np.diff(points)
        least = np.maximum(1e-9 * _extent(points, levels), 16 * np.abs(np.spacing(points[1:])))
        is_wide = np.diff(np.floor(points)) > 1 if whole else widths > least
        split = np.flatnonzero((spans > 1) & is_wide)
        if not split.size:
            break
        pieces = np.minimum(np.ceil(1.3 * spans[split]), 12).astype(int)
        owner = np.repeat(split, pieces - 1)
        place = 1 + np.arange(owner.size) - owner.searchsorted(owner)
        inner = points[owner] + widths[owner] * place / np.repeat(pieces, pieces - 1)
        found = np.clip(cdf(inner), levels[owner], levels[owner + 1])
        points = np.insert(points, owner + 1, inner)
        levels = np.maximum.accumulate(np.insert(levels, owner + 1, found))
    return points, levels


def _extent(points: Floats, levels: Floats) -> float:
    """The width of the stretch that holds nearly all of the distribution."""
    first, last = levels.searchsorted([0.001, 0.999])
    return float(points[min(last, points.size - 1)] - points[max(first - 1, 0)])
