"""Curves with simultaneous bands: a true null leaves a band, anywhere at all, 5% of the time.

A band has the shape of the curve's own error at each place, and is then widened until it holds 95%
of the curves that were drawn under the null.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import Family
from gengof.reports.components import features
from gengof.reports.figures.cumulative_counts import CumulativeCounts, even_scores
from gengof.reports.findings.masses import Masses
from gengof.thresholds import SIGNIFICANCE

_ALL_RANKS_UP_TO = 1000


class Curve(NamedTuple):
    x: Floats
    y: Floats
    low: Floats
    high: Floats


def limit(largest: Floats) -> float:
    """What 5% of the draws exceed; or, where they tie, as near to 5% as is possible within 6%."""
    distinct, counts = np.unique(largest.round(6), return_counts=True)
    beyond = 1 - np.cumsum(counts) / largest.size
    best = np.argmin(np.where(beyond > 1.2 * SIGNIFICANCE, 1, np.abs(beyond - SIGNIFICANCE)))
    return float(distinct[best : best + 2].mean() + 1e-6)


def _sums(
    cumulative: CumulativeCounts, function: Callable[[Floats], Floats]
) -> tuple[Floats, Floats]:
    """Each group's standardized sum of each column of function(t), in the data and in the draws."""
    levels, sizes = cumulative.levels, cumulative.sizes
    edges = np.union1d(np.r_[0, levels, 1], _places(cumulative))
    widths = np.diff(edges)[:, None]
    starts = edges.searchsorted(np.append(0, levels))
    pieces = function((edges[1:] + edges[:-1]) / 2) * widths
    means = np.add.reduceat(pieces, starts) / np.add.reduceat(widths, starts)
    variances = sizes if sizes.size == 1 else sizes * (1 - sizes / sizes.sum())
    steps, expected = -np.diff(means, axis=0), np.outer(sizes, levels)

    def sums(counts: Floats) -> Floats:
        return np.tensordot(counts - expected, steps, 1) / np.sqrt(variances)[:, None]

    return sums(cumulative.data), sums(cumulative.draws)


def _places(cumulative: CumulativeCounts) -> Floats:
    """The levels themselves, if they are many. Nearer the ends, single points would decide."""
    levels, margin = cumulative.levels, np.clip(0.5 / cumulative.sizes.min(), 0.005, 0.05)
    if np.diff(levels, prepend=0, append=1).max() > 0.03:
        levels = np.union1d(even_scores(0.1, 200), levels)
    return levels[(levels >= margin) & (levels <= 1 - margin)]


def process(cumulative: CumulativeCounts, family: Family, order: int) -> Curve:
    """B(x) √w(x), with a row of y for each group."""
    x = _places(cumulative)
    roots = np.sqrt(family.weight(order, x))
    paths, draws = _sums(cumulative, lambda t: family.template(order, t[:, None], x) * roots)
    mean, errors = draws.mean(axis=(0, 1)), draws.std(axis=(0, 1))
    errors += 1e-6 * errors.max() + 1e-300
    reach = errors * limit(np.max(np.abs(draws - mean) / errors, axis=(1, 2)))
    return Curve(x, paths, mean - reach, mean + reach)


def component_limit(
    cumulative: CumulativeCounts, family: Family, order: int, errors: Floats | None
) -> float:
    """A bound for all the leading components at once. One sample's are divided by `errors`."""
    count = len(features(family, order))
    draws = _sums(cumulative, lambda t: family.basis(order, count, t).T)[1]
    if errors is not None:
        return limit(np.max(np.abs(draws[:, 0]) / errors, axis=1))
    squares = (1 - cumulative.sizes / cumulative.sizes.sum()) @ draws**2
    squares *= (cumulative.sizes.size - 1) / (squares.mean(axis=0) + 1e-300)
    return limit(np.sqrt(squares.max(axis=1)))


def count_bounds(cumulative: CumulativeCounts) -> tuple[Floats, Floats]:
    """The least and the most that each count may be.

    A count is nearly binomial, so its deviance has one scale in the middle and in the far tails.
    """
    from scipy.special import xlog1py

    n, draws, prior = cumulative.sizes[:, None], cumulative.draws, 10 / len(cumulative.draws)
    mean = (draws.mean(axis=0) + prior * n * cumulative.levels) / (1 + prior)
    mean = np.clip(mean, 0.1 * n * cumulative.levels, n - 0.1 * n * (1 - cumulative.levels))
    binomial = mean * (1 - mean / n) + 1e-300
    widest = cumulative.inflation
    narrowing = np.clip((draws.var(axis=0) / binomial + prior * widest) / (1 + prior), 0.02, widest)

    def deviance(counts: Floats) -> Floats:
        counts = np.clip(counts, 0, n)
        above = xlog1py(counts, (counts - mean) / mean)
        return (above + xlog1py(n - counts, (mean - counts) / (n - mean))) / narrowing

    most = limit(deviance(draws).max(axis=(1, 2), initial=0))
    bounds = []
    for end in (0 * n, n):
        inner, outer = mean, np.broadcast_to(end, mean.shape)
        for _ in range(60):
            middle = (inner + outer) / 2
            holds = deviance(middle) <= most
            inner, outer = np.where(holds, middle, inner), np.where(holds, outer, middle)
        bounds.append(inner)
    return bounds[0], bounds[1]


def quantiles(
    distribution: Masses,
    levels: Floats,
    n: float,
    low: Floats,
    high: Floats,
    sample: Callable[[Floats], Floats],
) -> Curve:
    """The order statistics `sample(ranks)` against the distribution's quantiles.

    The k-th lies above every level whose count must be less than k, and below every one whose
    count must be k or more. Of very many, those are shown at which a bound steps.
    """
    low, high = np.maximum.accumulate(np.ceil(low - 1e-6)), np.floor(high + 1e-6)
    high = np.minimum.accumulate(high[::-1])[::-1]
    ranks = np.arange(1.0, min(n, _ALL_RANKS_UP_TO) + 1)
    if n > _ALL_RANKS_UP_TO:
        ends = ranks[:100]
        ranks = np.unique(
            np.r_[ends, n + 1 - ends, low, high + 1, np.round(n * even_scores(n))].clip(1, n)
        )
    hair = 1e-9 * np.minimum(levels, 1 - levels) + 1e-15  # to land on one side of a tie
    above, below = (
        distribution.quantiles(np.append(0, levels + hair)),
        distribution.quantiles(np.append(levels - hair, 1)),
    )
    x = _expected(distribution, (ranks - 0.5) / n)
    return Curve(x, sample(ranks), above[high.searchsorted(ranks)], below[low.searchsorted(ranks)])


def _expected(distribution: Masses, levels: Floats) -> Floats:
    """The null's quantiles. A tie is spread halfway to its neighbours, so that all of it shows."""
    if distribution.values.size == 1 or (
        distribution.widths is not None and distribution.shares.max() < 0.015
    ):
        return distribution.quantiles(levels)
    middles = (distribution.values[1:] + distribution.values[:-1]) / 2
    edges = np.r_[
        2 * distribution.values[0] - middles[0], middles, 2 * distribution.values[-1] - middles[-1]
    ]
    return np.interp(levels, np.append(0, np.cumsum(distribution.shares)), edges)
