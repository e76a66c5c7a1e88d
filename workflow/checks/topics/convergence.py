"""Weak convergence, by simulation: of the statistics, of their processes, and for two samples.

Each comparison is of a probability. The statistics are gengof's, so the library is tested against
the printed asymptotic distributions as well. The sizes keep the bias of a finite sample below a
standard error.
"""

from collections.abc import Callable, Iterable
from functools import cache
from math import pi, prod

import numpy as np
from numpy.typing import NDArray
from scipy import special

import gengof
from workflow.checks.algebra import coefficients, t, x
from workflow.checks.check import Run, Topic
from workflow.checks.comparison import Estimate, proportion
from workflow.checks.definitions import AD, CVM, CVM_STAR, WATSON, WATSON_STAR, Definition
from workflow.checks.numerics import value
from workflow.engine.job import generator

Floats = NDArray[np.float64]

topic = Topic("Weak convergence")
SIZE = 200
TERMS = 2000
MULTIPLES = (1.0, 2.0, 4.0, 7.0)  # of the largest eigenvalue, where tails are compared
_CELLS, _GRID = 256, np.arange(1, 16) / 16
_DRAWS = f"uniform samples of {SIZE}"


def replications(run: Run) -> int:
    return 40_000 if run.thorough else 2_500


def _points(family: Definition, m: int) -> list[float]:
    return [each / float(family.reciprocal(m, family.first(m))) for each in MULTIPLES]


def tails(eigenvalues: Iterable[float], points: Iterable[float]) -> list[float]:
    """P(Σ λ ξ² > point), to about eight decimals, by the fixed Talbot rule."""
    size, weights = 24, np.array(list(eigenvalues), dtype=float)
    angles = np.pi * np.arange(1, size) / size
    cot = 1 / np.tan(angles)
    nodes = 0.4 * size * np.r_[1, angles * (cot + 1j)]
    factors = np.r_[0.5, 1 + 1j * (angles + (angles * cot - 1) * cot)] * np.exp(nodes) / nodes
    with np.errstate(all="ignore"):
        logarithms = [np.log(1 + 2 * np.outer(nodes / point, weights)) for point in points]
        return [1 - 0.4 * float((factors @ np.exp(-each.sum(1) / 2)).real) for each in logarithms]


@cache
def _simulated_tails(run: Run) -> dict[tuple[Definition, int], list[Estimate]]:
    """All families and orders at once, so that they share one sort and hold no draws afterwards."""
    draws = generator(run.seed, "checks", "statistics").random((replications(run), SIZE))
    draws.sort()
    return {
        (family, m): _exceedances(gengof.statistic(draws, family.name, m, axis=1), family, m)
        for family in (AD, WATSON, WATSON_STAR, CVM, CVM_STAR)
        for m in range(1, 5)
    }


def _exceedances(statistics: Floats, family: Definition, m: int) -> list[Estimate]:
    return [proportion(statistics > point) for point in _points(family, m)]


def _template_matrix(family: Definition, m: int, ts: Floats, xs: Floats) -> Floats:
    """τ_m(t; x) for a class that is not truncated, with a row for each t."""
    after, before = (
        sum(
            float(value(c)) * np.outer(ts**i, xs**j)
            for (i, j), c in coefficients(piece, t, x).items()
        )
        for piece in family.pieces(m)
    )
    return np.where(ts[:, None] <= xs, before, after)


@cache
def _memberships(run: Run) -> Floats:
    """Which ranks fall to the first of two samples, of 240 and 360, less its share."""
    rng = generator(run.seed, "checks", "two samples")
    signs = np.r_[np.full(240, 1 / 240), np.full(360, -1 / 360)]
    return rng.permuted(np.tile(signs, (replications(run) // 4, 1)), axis=1)


def _two_sample_tails(m: int, run: Run) -> list[Estimate]:
    ranks = np.arange(1, 601) / 600
    inner = ranks[:-1]
    gaps = _memberships(run) @ _template_matrix(AD, m, ranks, inner)
    return _exceedances(240 * 360 / 600**2 * gaps**2 @ (inner * (1 - inner)) ** -m, AD, m)


@cache
def _bridge_increments(run: Run) -> Floats:
    """The increments of √N (F_N(x) − x) over equal cells, for N = 100,003."""
    size, rng = 100_003, generator(run.seed, "checks", "processes")
    counts = rng.multinomial(size, np.full(_CELLS, 1 / _CELLS), replications(run) // 4)
    return (counts - size / _CELLS) / np.sqrt(size)


@cache
def _paths(family: Definition, m: int, run: Run) -> Floats:
    """The process on the grid, with each point of the sample moved to the middle of its cell."""
    middles = (np.arange(_CELLS) + 0.5) / _CELLS
    matrix = _template_matrix(family, m, middles, _GRID)
    if family.dropped:
        # Truncation projects on the basis functions that remain.
        waves = [np.cos(np.pi * k * family.multiplicity * middles) for k in range(1, m)]
        if family.multiplicity == 2:
            waves += [np.sin(2 * np.pi * k * middles) for k in range(1, m)]
        for wave in waves:
            matrix = matrix - np.outer(wave, wave @ matrix) / (wave @ wave)
    return _bridge_increments(run) @ matrix


def _maxima(paths: Floats, family: Definition, m: int) -> list[Estimate]:
    return _exceedances(np.max(paths**2, axis=1) / 2, family, m)


def _gaussian_maxima(
    terms: Callable[[Floats, Floats], list[Floats]], family: Definition, m: int, run: Run
) -> list[Estimate]:
    """The same for Σ term_k(x) ξ_k, given the terms as functions of k and x."""
    k = np.arange(family.first(m), TERMS // m**2, dtype=float)
    matrix = np.vstack(terms(k[:, None], _GRID))
    _, scales, axes = np.linalg.svd(matrix, full_matrices=False)
    rng = generator(run.seed, "checks", "gaussian")
    return _maxima(rng.standard_normal((replications(run), len(scales))) * scales @ axes, family, m)


def _legendre_terms(m: int, k: Floats, at: Floats) -> Floats:
    """P_n^(−m)(x) for n = k + m − 1: the terms of (36), times the root of the weight."""
    jacobi = special.eval_jacobi((k - 1).astype(int), m, m, 2 * at - 1)
    scale = np.sqrt(2 * (k + m - 1) + 1) / special.poch(k, m)
    return (-1) ** m * scale * (at * (1 - at)) ** m * jacobi


def _local_components(run: Run) -> list[Estimate]:
    """ξ_1 to ξ_3 for N = 10^6 normal values of mean 1/√N and variance 1 + 2/√N, by cells."""
    size, edges = 10**6, np.linspace(0, 1, _CELLS + 1)
    masses = np.diff(special.ndtr((special.ndtri(edges) - 1e-3) / np.sqrt(1 + 2e-3)))
    rng = generator(run.seed, "checks", "local")
    counts = rng.multinomial(size, masses, replications(run) // 4) - size / _CELLS
    middles = edges[:-1] + edges[1:] - 1
    basis = [np.sqrt(2 * k + 1) * special.eval_legendre(k, middles) for k in (1, 2, 3)]
    large = (counts @ np.transpose(basis)) ** 2 / size > 1
    return [*map(proportion, large.T), proportion(large.all(axis=1))]


def _noncentral() -> list[float]:
    chances = [1 - special.chndtr(1, 1, mean**2) for mean in (0.977, 0.616 * 2, 0.183)]
    return [*chances, prod(chances)]


topic.simulated(
    "ad-limit-law",
    "lm:L2",
    "The asymptotic distribution of $A_N^([m])$",
    lambda m: tails(
        (1 / prod(range(k - m + 1, k + m + 1)) for k in range(m, TERMS)), _points(AD, m)
    ),
    lambda m, run: _simulated_tails(run)[AD, m],
    _DRAWS,
    covers=["Am", "KL2", "weightedsum"],
)
topic.simulated(
    "watson-limit-law",
    "lm:Um",
    "The asymptotic distributions of $U_N^([m])$ and its truncated form",
    lambda m, family: tails(
        (1 / (2 * k * pi) ** (2 * m) for k in [*range(family.first(m), TERMS)] * 2),
        _points(family, m),
    ),
    lambda m, family, run: _simulated_tails(run)[family, m],
    _DRAWS,
    covers=["KL2-w"],
    family=[WATSON, WATSON_STAR],
)
topic.simulated(
    "cvm-limit-law",
    "lemma:cvm-limit",
    "The asymptotic distributions of $omega_N^([m])$ and its truncated form",
    lambda m, family: tails(
        (1 / (k * pi) ** (2 * m) for k in range(family.first(m), TERMS)),
        _points(family, m),
    ),
    lambda m, family, run: _simulated_tails(run)[family, m],
    _DRAWS,
    covers=["KL2-cvm", "KL2-cvm*"],
    family=[CVM, CVM_STAR],
)
topic.simulated(
    "ad-limit-paths",
    "lm:L2",
    "The limit of the process $B_N^([m])$",
    lambda m, run: _gaussian_maxima(lambda k, at: [2**m * _legendre_terms(m, k, at)], AD, m, run),
    lambda m, run: _maxima(2**m * _paths(AD, m, run), AD, m),
    "its largest square on a grid, in large samples",
    covers=["KL"],
)
topic.simulated(
    "watson-limit-paths",
    "lm:Um",
    "The limits of both Watson processes",
    lambda m, family, run: _gaussian_maxima(
        lambda k, at: [
            np.sqrt(2) * wave(2 * k * pi * at - m * pi / 2) / (2 * k * pi) ** m
            for wave in (np.sin, np.cos)
        ],
        family,
        m,
        run,
    ),
    lambda m, family, run: _maxima(_paths(family, m, run), family, m),
    "their largest square on a grid, in large samples",
    covers=["KL-w", "KL*-w"],
    family=[WATSON, WATSON_STAR],
)
topic.simulated(
    "cvm-limit-paths",
    "lemma:cvm-limit",
    "The limits of both Cramér–von Mises processes",
    lambda m, family, run: _gaussian_maxima(
        lambda k, at: [np.sqrt(2) * np.cos(k * pi * at - m * pi / 2) / (k * pi) ** m],
        family,
        m,
        run,
    ),
    lambda m, family, run: _maxima(_paths(family, m, run), family, m),
    "their largest square on a grid, in large samples",
    covers=["KL-cvm"],
    family=[CVM, CVM_STAR],
)
topic.simulated(
    "two-sample-limit-law",
    "subsec:two-sample",
    "The two-sample statistic has the one-sample asymptotic distribution",
    lambda m: tails((1 / prod(range(k, k + 2 * m)) for k in range(1, TERMS)), _points(AD, m)),
    _two_sample_tails,
    "random ranks of two samples, of 240 and 360",
)
topic.simulated(
    "local-components",
    "before contiguous",
    "Under local alternatives the $hat(xi)_k^2$ are independent and non-central chi-square",
    _noncentral,
    _local_components,
    "their separate and joint tails, in large samples",
)
