"""How many points of each group lie below each of some levels: in the data, and under the null.

Every curve in a figure is a function of these counts, so one set of draws calibrates all its
bands, at a cost that does not grow with n. Levels never cut through a tie. A fit is repeated on
each draw while samples are small, and taken to first order in large ones.
"""

from typing import NamedTuple

import numpy as np

from gengof import progress
from gengof.compiled import Floats
from gengof.hypotheses.diagnostics import Diagnostics, GroupDiagnostics, SampleDiagnostics
from gengof.laws.covariance import Outcomes, outcomes_of, square_root
from gengof.laws.projected import GRID, Cells
from gengof.laws.random_tables import random_tables
from gengof.models.transform import Transformed
from gengof.reports.estimates import spread_counts
from gengof.reports.findings.measures import legendre_covariance, legendre_integrals

_DRAWS, _LEVELS = 4000, 400
_REFITTED_UP_TO = 500
_MOST_NUMBERS = 4_000_000


class CumulativeCounts(NamedTuple):
    """`data[group, level]`, and `draws[draw, group, level]`. The levels lie between 0 and 1."""

    levels: Floats
    sizes: Floats
    data: Floats
    draws: Floats
    # The most by which dependence can raise the variance of a count.
    inflation: float


def cumulative_counts(diagnostics: Diagnostics) -> CumulativeCounts:
    rng = np.random.default_rng(0)  # a figure is the same each time
    return (
        _of_groups(diagnostics, rng)
        if isinstance(diagnostics, GroupDiagnostics)
        else _of_sample(diagnostics, rng)
    )


def even_scores(n: float, count: int = _LEVELS) -> Floats:
    """Levels that are evenly spaced in normal scores, and reach well beyond n points."""
    from scipy.special import ndtr, ndtri

    return ndtr(np.linspace(1, -1, count) * ndtri(max(5e-4 / n, 1e-14)))


def _nearest(edges: Floats, wanted: Floats) -> np.ndarray:
    """The indices of the edges that lie nearest to the wanted levels."""
    if not edges.size:
        return np.empty(0, dtype=int)
    return np.unique(((edges[1:] + edges[:-1]) / 2).searchsorted(wanted))


def _of_groups(diagnostics: GroupDiagnostics, rng: np.random.Generator) -> CumulativeCounts:
    through = np.cumsum(diagnostics.counts, axis=1, dtype=np.int64)
    sizes, pooled = through[:, -1], through.sum(axis=0)
    count = int(np.clip(600 // sizes.size, 60, _LEVELS))
    kept = _nearest(pooled[:-1] / pooled[-1], even_scores(sizes.max() / 100, count))
    if pooled.size <= count:
        kept = np.arange(pooled.size - 1)
    blocks = np.diff(pooled[kept], prepend=0, append=pooled[-1])
    total = int(np.clip(_MOST_NUMBERS // (sizes.size * blocks.size), 200, _DRAWS))
    levels, inflations = pooled[kept] / pooled[-1], diagnostics.inflations
    if diagnostics.dependence is None:
        tables = random_tables(rng, np.tile(sizes, (total, 1)), np.tile(blocks, (total, 1)))
        draws = tables.cumsum(axis=2, dtype=float)[..., :-1]
    else:  # each group by itself, and then set against them all
        pairs = zip(sizes, inflations, strict=True)
        draws = np.stack([_drawn(rng, *pair, levels, total) for pair in pairs], axis=1)
        draws += sizes[:, None] * (levels - draws.sum(axis=1, keepdims=True) / sizes.sum())
    data = through[:, kept].astype(float)
    return CumulativeCounts(levels, sizes.astype(float), data, draws, inflations.max())


def _drawn(
    rng: np.random.Generator, n: int, inflation: float, levels: Floats, total: int
) -> Floats:
    """Rows for n uniform points. Dependent ones come in clusters, as many as the effective size."""
    clusters = round(n / inflation)
    counts = rng.multinomial(clusters, np.diff(levels, prepend=0, append=1), total)
    return counts.cumsum(axis=1, dtype=float)[:, :-1] * (n / clusters)


def _of_sample(diagnostics: SampleDiagnostics, rng: np.random.Generator) -> CumulativeCounts:
    n = diagnostics.transformed.observations.n
    levels = even_scores(n)
    cells = _partition(diagnostics)
    if cells is not None and cells.edges is not GRID:
        levels = cells.edges[1:-1][_nearest(cells.edges[1:-1], levels)]
    count = spread_counts if diagnostics.overlaps else _whole_counts
    parts = []
    is_small = n <= _REFITTED_UP_TO * (10 if diagnostics.overlaps else 1)
    if is_small and diagnostics.dependence is None and diagnostics.null.has_cheap_replicas:
        batches = progress.steps(range(8 if n <= 150 else 5 if n <= 500 else 2), "Drawing bands")
        drawn = (diagnostics.null.replicas(rng, _DRAWS // 8) for _ in batches)
        parts = [count(transformed, levels) for transformed in drawn if transformed is not None]
    if parts:
        draws = np.concatenate(parts)
    else:
        draws = _drawn(rng, n, diagnostics.inflation, levels, _DRAWS)
        if levels.size and not diagnostics.is_plain:
            draws = n * levels + _as_fitted(draws - n * levels, levels, diagnostics)
    data = count(diagnostics.transformed, levels)
    return CumulativeCounts(
        levels, np.array([float(n)]), data, draws[:, None], diagnostics.inflation
    )


def _partition(diagnostics: SampleDiagnostics) -> Cells | None:
    """The cells of [0, 1] that observations fall into, unless their intervals overlap."""
    covariance = diagnostics.covariance
    return (
        covariance.cells if isinstance(covariance, Outcomes) and not diagnostics.overlaps else None
    )


def _whole_counts(transformed: Transformed, levels: Floats) -> Floats:
    """A level that a new fit puts inside a tie gets the excess at that tie's nearer end."""
    if transformed.low is transformed.high:
        return spread_counts(transformed, levels)
    counts, n = transformed.observations.counts, transformed.observations.n
    found = np.empty((len(transformed.low), levels.size))
    for row, (low, high) in enumerate(zip(transformed.low, transformed.high, strict=True)):
        through = np.arange(low.size + 1) if counts is None else np.append(0, counts[row].cumsum())
        before = high.searchsorted(levels, "right")
        tie = np.minimum(before, low.size - 1)
        after = high.searchsorted(high[tie], "right")
        above, below = levels - low[tie], high[tie] - levels
        moved = np.where(above < below, through[before] + n * above, through[after] - n * below)
        is_inside = (before < low.size) & (above > 0)
        on_edge = np.minimum(above, below) < 1e-13
        found[row] = np.where(is_inside, np.where(on_edge, moved.round(), moved), through[before])
    return found


def _as_fitted(excess: Floats, levels: Floats, diagnostics: SampleDiagnostics) -> Floats:
    """The cumulative counts' excess over the null, less what a fit or censoring takes from it."""
    shares = np.diff(levels, prepend=0, append=1)
    in_cells = np.diff(excess, prepend=0, append=0)
    if (cells := _partition(diagnostics)) is not None:  # the fit takes its projection on the scores
        slopes = np.pad(cells.slopes_at(levels), [(0, 0), (1, 1)])
        errors = outcomes_of(Cells(np.r_[0, levels, 1], slopes)).errors_of_cdf(levels)
        return excess - in_cells @ (np.diff(errors, prepend=0, append=0) / shares).T @ errors
    # The leading components get their covariance, and the later ones the variance of the last 16.
    covariance = legendre_covariance(diagnostics.covariance)
    later = np.sqrt(np.mean(np.diag(covariance)[-16:]))
    change = square_root(covariance) - later * np.eye(len(covariance))
    integrals = legendre_integrals(levels, len(covariance))
    means = np.diff(integrals, axis=0, prepend=0, append=0) / shares[:, None]
    return later * excess + in_cells @ means @ change @ integrals.T
