"""What a fit maximizes: the log-likelihood, as a weighted sum of terms of four kinds.

An exact value gives its log density. A value that is known only to lie below, above or between
limits gives the log of that probability. At a fitted end of the support, the extreme value may
count as censored: known only to lie at or beyond itself. Without that, the likelihood may put the
end on the data, and grow without bound. With truncation, each term is divided by the probability
of the window.

A long sample is first cut into blocks of neighbours. Each is replaced by two weighted points with
the same first three moments, so that a fit takes about as long whatever n is.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.models.continuous.family import ContinuousFamily
from gengof.models.continuous.reparametrization import (
    Reparametrization,
    Standardization,
    extreme_anchors,
)
from gengof.models.likelihood import log_above, log_below, log_between, log_density
from gengof.samples.observations import Observations

_AT_ONCE = 2**16  # so many terms stay in the processor's cache
# The probability of a cell is less smooth than a density, so rounded values get at least this many.
_BLOCKS_OF_CELLS = 200
# Censored data are cut into blocks only if they are this many, and then finely.
_MOST_CENSORED_TERMS = 2**15
_BLOCKS_OF_LIMITS = 2048
# The probability of a window of truncation counts n times, so it must keep well clear of the floor
# below which a family's probabilities are lost: it may have this share of the floor's leading
# zeros.
_SHARE_OF_DIGITS = 0.6


class Terms(NamedTuple):
    """Weighted rows of intervals, with a typical point of each in `inner`, by which they rise."""

    low: Floats
    high: Floats
    inner: Floats
    weights: Floats


def terms_of(family: ContinuousFamily, observations: Observations, blocks: int) -> Terms:
    x, counts, resolution, limits = observations
    if limits is not None:
        low, high, weights = *limits, observations.weights
        if len(x) == 1 and x.size > _MOST_CENSORED_TERMS:
            low, high, weights = _in_blocks(low[0], high[0], weights[0])
        inner = np.where(np.isinf(high), low, np.where(np.isinf(low), high, (low + high) / 2))
        order = np.argsort(inner, axis=1, kind="stable")
        arrays = low, high, inner, weights
        return Terms(*(np.take_along_axis(array, order, axis=1) for array in arrays))

    blocks = blocks if resolution is None else max(blocks, _BLOCKS_OF_CELLS)
    longest = 2 * blocks + 16  # blocks would not make a row shorter than this
    if resolution is not None and counts is None:
        distinct, times = _runs(x)
        if distinct.shape[1] <= longest:
            x, counts = distinct, times
    weights = np.ones(x.shape) if counts is None else counts
    if x.shape[1] > longest:
        edges = _block_edges(x.shape[1], blocks)
        if counts is not None:
            edges = np.union1d(edges, _edges_by_weight(counts.sum(axis=0), blocks))
        x, weights = _two_points(x, weights, edges)
    if resolution is None:
        return Terms(x, x, x, weights)
    low, high = x - resolution / 2, x + resolution / 2
    inner = (low.clip(*family.fixed_support) + high.clip(*family.fixed_support)) / 2
    return Terms(low, high, inner, weights)


def _in_blocks(low: Floats, high: Floats, weights: Floats) -> Floats:
    """One long censored row, in which the terms of each kind that has one limit are cut apart."""
    are_exact, are_above, are_below = low == high, np.isinf(high), np.isinf(low)
    is_between = ~(are_exact | are_above | are_below)
    parts = [np.array([low, high, weights])[:, is_between]]
    for kind, x in (
        (are_exact, low),
        (are_above & ~are_below, low),
        (are_below & ~are_above, high),
    ):
        order = np.argsort(x[kind], kind="stable")
        x, own = x[kind][None, order], weights[kind][None, order]
        if x.size > 4 * _BLOCKS_OF_LIMITS:
            x, own = _two_points(x, own, _block_edges(x.size, _BLOCKS_OF_LIMITS))
        ends = [np.where(np.isinf(each[kind][:1]), each[kind][:1], x[0]) for each in (low, high)]
        parts.append(np.array([*ends, own[0]]))
    return np.hstack(parts)[:, None]


def _runs(x: Floats) -> tuple[Floats, Floats]:
    """Each sorted row's distinct values and their counts, padded with its last at count 0."""
    run = np.cumsum(np.diff(x, prepend=x[:, :1]) > 0, axis=1).astype(np.intp)
    width = int(run.max()) + 1
    values = np.repeat(x[:, -1:], width, axis=1)
    np.put_along_axis(values, run, x, axis=1)
    flat = (run + width * np.arange(len(x))[:, None]).ravel()
    return values, np.bincount(flat, minlength=values.size).reshape(values.shape).astype(float)


@cache
def _block_edges(n: int, blocks: int) -> np.ndarray:
    """Blocks shrink towards the ends, where the log density bends most."""
    edges = np.round(n * np.sin(np.linspace(0, np.pi / 2, blocks + 1)) ** 2)
    near = np.array([1, 2, 3, 5, 8, 13, 21])
    return np.unique(np.concatenate([edges, near, n - near])).astype(np.intp)


def _edges_by_weight(weights: Floats, blocks: int) -> np.ndarray:
    """Even in the log odds, since a table of large counts reaches far into the tails."""
    below = np.cumsum(weights)
    odds = np.log(below[-1]) * np.linspace(-1, 1, blocks) ** 3
    places = below.searchsorted(below[-1] / (1 + np.exp(-odds)))
    return np.union1d(places, places + 1).clip(max=weights.size)


def _two_points(x: Floats, weights: Floats, edges: np.ndarray) -> tuple[Floats, Floats]:
    """Gauss's rule for each block. Its points lie within the block's own."""
    starts = edges[:-1]
    sizes = np.diff(edges)
    first = x[:, starts]
    width = x[:, edges[1:] - 1] - first
    t = (x - first.repeat(sizes, axis=1)) / np.where(width > 0, width, 1).repeat(sizes, axis=1)
    powers = 1, t, t * t, t * t * t
    total, *sums = (np.add.reduceat(weights * power, starts, 1) for power in powers)
    mean, second, third = (each / np.maximum(total, 1e-300) for each in sums)
    variance = np.maximum(second - mean**2, 1e-30)
    lean = np.clip((third - mean * (3 * second - 2 * mean**2)) / variance, -1, 1) / 2
    reach = np.sqrt(lean**2 + variance)
    nodes = [first + width * (mean + lean + side * reach).clip(0, 1) for side in (-1, 1)]
    shares = [total * (1 - side * lean / reach) / 2 for side in (-1, 1)]
    return np.stack(nodes, -1).reshape(len(x), -1), np.stack(shares, -1).reshape(len(x), -1)


def inner_bounds(data: Terms) -> Floats:
    """For each row, two values that the support must reach down and up to."""
    is_seen = data.weights > 0
    lowest = np.where(is_seen, data.high, np.inf).min(axis=1)
    highest = np.where(is_seen, data.low, -np.inf).max(axis=1)
    return np.stack([lowest, highest], axis=1)


def reparametrization_of(family: ContinuousFamily, data: Terms) -> Reparametrization:
    """Anchored at the quartiles, or at the extreme value where an end is fitted."""
    below = np.cumsum(data.weights, axis=1)
    total = below[:, -1:]
    places = np.stack([(below < share * total).sum(axis=1) for share in (0.25, 0.75, 0.5)], axis=1)
    quartiles, median = np.split(np.take_along_axis(data.inner, places, axis=1), [2], axis=1)
    bounds = inner_bounds(data)
    anchors = np.where(extreme_anchors(family), bounds, quartiles)
    outermost = np.where(family.moving_ends, bounds, data.inner[:, [0, -1]])
    anchors = np.where(anchors[:, :1] < anchors[:, 1:], anchors, outermost)
    is_below = (1 + np.sign(anchors[..., None] - data.inner[:, None])) / 2  # a tie counts half
    ranks = (data.weights[:, None] * is_below).sum(axis=2)
    return Reparametrization(family, anchors, (ranks + 0.5) / (total + 1), median)


class _Kind(NamedTuple):
    """All the terms of one kind: the function that gives their logs, and what it takes."""

    logs: Callable[..., Floats]
    limits: list[Floats]
    weights: Floats


class Criterion:
    """Called with rows and a point for each, it gives minus their log-likelihood."""

    def __init__(self, coordinates: Reparametrization, data: Terms, censored: np.ndarray) -> None:
        """`censored` says for each row whether its smallest, and its largest, value counts so."""
        self.coordinates = coordinates
        low, high, _, weights = data
        if censored.any():
            bounds = np.where(censored, inner_bounds(data), np.nan)
            is_exact = low == high
            low = np.where(is_exact & (low == bounds[:, :1]), -np.inf, low)
            high = np.where(is_exact & (high == bounds[:, 1:]), np.inf, high)
        if truncation := coordinates.family.truncation:
            low, high = truncation.clip(low), truncation.clip(high)
        self._n = weights.sum(axis=1)
        is_exact = low == high
        is_below, is_above = np.isinf(low), np.isinf(high)
        kinds: list[tuple[Any, np.ndarray, list[Floats]]] = [
            (log_density, is_exact, [low]),
            (log_below, is_below & ~is_above, [high]),
            (log_above, is_above & ~is_below, [low]),
            (log_between, ~(is_exact | is_below | is_above), [low, high]),
        ]
        self._kinds = [
            _packed(logs, limits, np.where(where, weights, 0))
            for logs, where, limits in kinds
            if (where & (weights > 0)).any()
        ]
        self._n_exact = np.where(is_exact, weights, 0).sum(axis=1)
        self._step = 1 + _AT_ONCE // sum(kind.weights.shape[1] for kind in self._kinds)

    def __call__(self, rows: np.ndarray, point: Floats) -> Floats:
        shapes, x, z, slope = self.coordinates.standardization(rows, point)
        total = self._n_exact[rows] * np.log(slope[:, 0])  # the densities' Jacobian
        for start in range(0, len(rows), self._step):
            part = slice(start, start + self._step)
            own_shapes = [shape[part] if shape.ndim else shape for shape in shapes]
            standardization = Standardization(own_shapes, x[part], z[part], slope[part])
            for kind in self._kinds:
                total[part] += self._sum(kind, rows[part], standardization)
        if truncation := self.coordinates.family.truncation:
            whole = Standardization(shapes, x, z, slope)
            window = truncation.probability(partial(whole.call, self.coordinates.standard))
            is_resolved = window[:, 0] > self.coordinates.standard.floor**_SHARE_OF_DIGITS
            total -= self._n[rows] * np.log(np.where(is_resolved, window[:, 0], np.nan))
        return np.where(np.isfinite(total), -total, np.inf)

    def _sum(self, kind: _Kind, rows: np.ndarray, standardization: Standardization) -> Floats:
        limits = [standardization.standardize(each[rows]) for each in kind.limits]
        weights = kind.weights[rows]
        logs = kind.logs(self.coordinates.standard, standardization.shapes, *limits)
        sums = np.einsum("ij,ij->i", logs, weights)
        if (is_doubtful := np.isnan(sums)).any():  # the padding may be to blame
            sums[is_doubtful] = np.where(weights > 0, logs * weights, 0)[is_doubtful].sum(axis=1)
        return sums


def _packed(logs: Callable[..., Floats], limits: list[Floats], weights: Floats) -> _Kind:
    """Each row's terms come first. It is padded with its first, at no weight."""
    counts = np.count_nonzero(weights, axis=1)
    if counts.min() < weights.shape[1]:
        order = np.argsort(weights == 0, axis=1, kind="stable")[:, : counts.max()]
        weights = np.take_along_axis(weights, order, axis=1)
        order = np.where(weights > 0, order, order[:, :1])
        limits = [np.take_along_axis(each, order, axis=1) for each in limits]
    return _Kind(logs, limits, weights)
