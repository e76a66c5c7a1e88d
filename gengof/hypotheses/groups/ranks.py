"""The k-sample statistic, as a function of how many of each group fall on each distinct value.

    T = Σ_l n_l ∫ (B_l − B_pooled)² w dF_N,      B_l(x) = the mean of τ(score; x) over group l.

Group l has n_l of the N points, and τ and w are the family's template and weight. This extends the
k-sample statistic of Scholz and Stephens (1987) to the templates of Hwang and Kuriki (2024).

Tied values form a block of ranks. The published variant scores a value by its highest rank R/N, and
integrates over the pooled empirical distribution F_N. The symmetric one scores it by its mid-rank
(R − ½)/N, and shares each value's mass between the two ends of its block, so that reversing the
order of the data changes nothing.
"""

from functools import cached_property

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import Family, per_family, table
from gengof.hypotheses.groups.contingency import step_sums
from gengof.laws.limit import NO_TERMS
from gengof.laws.projected import QuadraticForm

# These bound time and memory. Up to this many blocks, the template is held as a square matrix.
_DENSE_UP_TO = 1000
# `Ranks` are cached up to this many blocks, and the weights of untied ranks up to this many ranks.
_CACHED_UP_TO = 256
_UNTIED_CACHED_UP_TO = 20_000
# The most counts that are transformed at once.
_MOST_AT_ONCE = 2**20
# Columns in a strip of a triangular matrix: few enough to skip most zeros, enough to multiply fast.
_STRIP_WIDTH = 48

# Blocks are merged within this many intervals. A block that crosses an end of one stays alone.
_MERGED_INTERVALS = 512
# Scores with less variance than this are constant but for rounding.
_NO_VARIANCE = 1e-12


class Ranks:
    """One order's statistic on a pooled sample, whose blocks of tied ranks have these sizes."""

    def __init__(self, family: Family, order: int, blocks: np.ndarray, variant: str) -> None:
        self.family = family
        self.order = order
        self.blocks = blocks
        self.variant = variant
        self.size = int(blocks.sum())

    # The next three are made anew when asked for, since each is as large as the data.

    @property
    def scores(self) -> Floats:
        shift = 0 if self.variant == "published" else self.blocks / 2
        return (np.cumsum(self.blocks) - shift) / self.size

    @property
    def points(self) -> Floats:
        """Where the process is integrated: the bounds of the blocks."""
        return np.append(0, np.cumsum(self.blocks))[self._kept] / self.size

    @property
    def masses(self) -> Floats:
        """The mass of F_N at each of the points."""
        shares = [0.0, 1.0] if self.variant == "published" else [0.5, 0.5]
        return np.convolve(self.blocks, shares)[self._kept] / self.size

    @cached_property
    def _kept(self) -> slice:
        """The bounds that count. An end with an infinite weight does not, since B is 0 there."""
        with np.errstate(all="ignore"):
            finite = np.isfinite(self.family.weight(self.order, np.array([0.0, 1.0])))
        start = 0 if finite[0] and self.variant != "published" else 1
        return slice(start, None if finite[1] else -1)

    @cached_property
    def _matrix(self) -> Floats:
        """τ √w, with a row for each block and a column for each point."""
        points = self.points
        template = self.family.template(self.order, self.scores[:, None], points)
        matrix = template * np.sqrt(self.family.weight(self.order, points))
        if not np.isfinite(matrix).all():
            raise ValueError(f"family {self.family.name!r} is not finite at the ranks of the data")
        return matrix

    def excess(self, counts: np.ndarray) -> Floats:
        """Counts of shape (…, blocks), less their expectations under the null."""
        return counts - counts.sum(axis=-1, keepdims=True) * (self.blocks / self.size)

    def process(self, excess: Floats) -> Floats:
        """n_l (B_l − B_pooled) √w at the points, for each row."""
        if self.blocks.size <= _DENSE_UP_TO:
            return excess @ self._matrix
        return table(self.family, self.order).weighted_sum(self.scores, excess, self.points)

    def statistic(self, counts: np.ndarray, sizes: np.ndarray) -> Floats:
        """T for each table of counts, of shape (tables, groups, blocks)."""
        if self.family._is_step(self.order):
            return step_sums(counts, self.blocks, sizes, self._step_weights)
        if self.blocks.size > _DENSE_UP_TO and not self.family._has_one_component:
            return np.concatenate([self._one_statistic(each, sizes) for each in counts])
        process = self.excess(counts).reshape(-1, self.blocks.size) @ self._weighted
        return np.vecdot(process, process).reshape(len(counts), -1) @ (1 / sizes)

    def step_weights(self) -> Floats:
        """Weight times mass at the bounds between the blocks."""
        bounds = np.cumsum(self.blocks[:-1]) / self.size
        first = 1 if self._kept.start == 0 else 0
        masses = self.masses[first : first + bounds.size]
        return self.family.weight(self.order, bounds) * masses

    @cached_property
    def _step_weights(self) -> Floats:
        if self.blocks.size == self.size <= _UNTIED_CACHED_UP_TO:
            return _untied_step_weights(self.family, self.order, self.size, self.variant)
        return self.step_weights()

    def permuted(self, counts: np.ndarray, sizes: np.ndarray) -> Floats:
        """As `statistic`, for so many tables that a factorization pays."""
        if self.family._is_step(self.order):
            return self.statistic(counts, sizes)
        if sizes.size == 2:  # the second group's excess is minus the first's
            counts = counts[:, :1]
            weights = np.array([np.sum(1 / sizes)])
        else:
            weights = 1 / sizes
        rows = counts.reshape(-1, self.blocks.size)
        products = (rows[:, -len(strip) :] @ strip for strip in self._strips)
        squares = np.sum([np.vecdot(each, each) for each in products], axis=0)
        return squares.reshape(len(counts), -1) @ weights

    def _one_statistic(self, counts: np.ndarray, sizes: np.ndarray) -> Floats:
        """A few groups at a time, to save memory. The last one's process is minus the others'."""
        step = max(1, _MOST_AT_ONCE // self.blocks.size)
        total = np.zeros(1)
        others = np.zeros(1)
        for start in range(0, sizes.size - 1, step):
            groups = slice(start, min(start + step, sizes.size - 1))
            process = self.process(self.excess(counts[groups]))
            others = others + process.sum(axis=0)
            total += np.square(process, out=process) @ self.masses @ (1 / sizes[groups])
            del process
        return total + others**2 @ self.masses / sizes[-1]

    @cached_property
    def _weighted(self) -> Floats:
        """The matrix W with ∫ process² = |excess W|²."""
        if not self.family._has_one_component:
            return self._matrix * np.sqrt(self.masses)
        # Ranks lack the far tails that hold much of such a score's variance, so it is rescaled.
        shares = self.blocks / self.size
        midranks = np.cumsum(self.blocks) - self.blocks / 2
        scores = self.family.basis(self.order, 1, midranks / self.size)[0]
        variance = shares @ (scores - shares @ scores) ** 2
        return scores[:, None] / np.sqrt(variance if variance > _NO_VARIANCE else np.inf)

    @cached_property
    def _centred(self) -> Floats:
        """The matrix C with ∫ process² = |counts C|²."""
        return self._weighted - self.blocks / self.size @ self._weighted

    @cached_property
    def _strips(self) -> list[Floats]:
        """A triangular L with L Lᵀ = C Cᵀ, in strips that leave out its zeros."""
        factor = np.transpose(np.linalg.qr(self._centred.T, mode="r"))
        starts = range(0, factor.shape[1], _STRIP_WIDTH)
        return [factor[k:, k : k + _STRIP_WIDTH].copy() for k in starts]

    @cached_property
    def gram(self) -> Floats:
        """C Cᵀ. A group's ∫ process² is the sum of its entries over the group's pairs of points."""
        return self._centred @ self._centred.T

    def form(self, merge: bool = True) -> QuadraticForm:
        """The asymptotic permutation distribution given these ties, with small blocks merged."""
        blocks = merged(self.blocks) if merge else self.blocks
        coarse = Ranks(self.family, self.order, blocks, self.variant)
        matrix = np.sqrt(coarse.blocks / self.size)[:, None] * coarse._centred
        return QuadraticForm(matrix.T, NO_TERMS, self.family.trace(self.order))


def merged(counts: np.ndarray) -> np.ndarray:
    """Counts of shape (…, blocks) in at most about 1,000 blocks, which are finest at the ends."""
    blocks = counts.reshape(-1, counts.shape[-1]).sum(axis=0, dtype=np.int64)
    bounds = np.append(0, np.cumsum(blocks)) / blocks.sum()
    # The intervals are equal on the arcsine scale, which stabilizes the variance of a proportion.
    intervals = np.floor(_MERGED_INTERVALS * np.arccos(1 - 2 * bounds) / np.pi)
    crosses = np.diff(intervals) > 0
    follows_crossing = np.append(True, crosses[:-1])
    return np.add.reduceat(counts, np.flatnonzero(crosses | follows_crossing), axis=-1)


def ranks(family: Family, order: int, blocks: np.ndarray, variant: str) -> Ranks:
    """`Ranks`, from a cache if they are small, so that their matrices are computed once."""
    if blocks.size > _CACHED_UP_TO:
        return Ranks(family, order, blocks, variant)
    return _cached_ranks(family, order, tuple(blocks.tolist()), variant)


@per_family
def _cached_ranks(family: Family, order: int, blocks: tuple[int, ...], variant: str) -> Ranks:
    return Ranks(family, order, np.array(blocks), variant)


@per_family
def _untied_step_weights(family: Family, order: int, size: int, variant: str) -> Floats:
    return Ranks(family, order, np.ones(size, dtype=np.int64), variant).step_weights()
