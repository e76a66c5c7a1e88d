"""The permutation distribution of a k-sample statistic, given the ties in the pooled sample.

Under the null, every allocation of the pooled ranks to groups of the given sizes is equally likely.
The statistic depends on an allocation only through its table of groups by blocks of tied ranks. Its
distribution is offered by enumeration, by random permutations, as a Markov chain for far tails, and
asymptotically: for k groups, each χ² term of the one-sample limit has k − 1 degrees of freedom, as
in Scholz and Stephens (1987).
"""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from gengof import thresholds
from gengof.compiled import Floats
from gengof.families.base import Family, per_family
from gengof.families.combination import CombinedTest, Member, alone
from gengof.hypotheses.base import MarkovChain, NullDistribution, Sampler, Setting
from gengof.hypotheses.groups import allocations
from gengof.hypotheses.groups.ranks import Ranks, merged, ranks
from gengof.laws.covariance import Covariance, outcomes_of
from gengof.laws.dependent import Axes, axes_of_form
from gengof.laws.deviations import CellModel, coarse_starts
from gengof.laws.joint import JointDistributions, distributions_of_forms, standard_distributions
from gengof.laws.projected import CONTINUOUS, Cells
from gengof.laws.random_tables import random_tables

# More distinct values than this are merged before they are permuted.
MAX_BLOCKS = 2000
# Σ (t³ − t) / N³ over the blocks' sizes t is the usual correction for ties: the share of the ranks'
# variance that they remove. Below this, the asymptotic distribution without ties serves.
_LIGHT_TIES = 2e-5
# No more ranks than this are held in listing every allocation, or in shuffling one.
_MOST_LISTED = 10**8

# The next two choose the fastest of three samplers of one distribution. A hypergeometric count
# costs about as much as shuffling this many points,
_COST_OF_CELL = 20
# and looking up a pair of points as much as this many terms of a matrix product.
_COST_OF_PAIR = 40

# These bound the time spent on a far tail. A Markov chain runs on tables if they are small and
# well filled; or else on permutations, if those are short enough.
_MOST_CELLS_REALLOCATED = 60
_WELL_FILLED = 10  # points in a cell, on average
_MOST_RANKS_SWAPPED = 1500
_MOST_CELLS_SWAPPED = 800


class Permutations(NullDistribution):
    """For groups of these sizes, and blocks of tied ranks; None if there are no ties."""

    drawing = "permutation"
    is_of_ranks = True

    def __init__(self, sizes: list[int], blocks: np.ndarray | None, variant: str) -> None:
        self.sizes = sorted(sizes)
        self.variant = variant
        self._blocks = blocks
        if blocks is None or blocks.size <= MAX_BLOCKS:
            self.key = (*self.sizes, variant, None if blocks is None else blocks.tobytes())

    @property
    def blocks(self) -> np.ndarray:
        return np.ones(sum(self.sizes), dtype=np.int64) if self._blocks is None else self._blocks

    @property
    def is_common(self) -> bool:
        return self._blocks is None

    @cached_property
    def _has_heavy_ties(self) -> bool:
        if self._blocks is None:
            return False
        tied = self._blocks[self._blocks > 1].astype(float)
        tie_correction = np.sum(tied**3 - tied) / float(sum(self.sizes)) ** 3
        return bool(tie_correction > _LIGHT_TIES)

    def setting(self, test: CombinedTest) -> Setting:
        size = sum(self.sizes)
        largest = 1 if self._blocks is None else int(self._blocks.max())
        if largest == size:
            return Setting(thresholds.TIED_GROUPS, self.sizes[0], 0, 1)
        log_count = math.lgamma(size + 1) - sum(math.lgamma(each + 1) for each in self.sizes)
        can_list = log_count <= math.log(_MOST_LISTED / size)
        # The published scores lie half a rank too high, which tells the more at higher orders.
        highest = max(member.order for member in test.members)
        n = self.sizes[0] / (highest if self.variant == "published" else 1)
        requirement = thresholds.TIED_GROUPS if self._has_heavy_ties else thresholds.GROUPS
        outcomes = round(math.exp(log_count)) if can_list else math.inf
        return Setting(requirement, n, n * (1 - largest / size), outcomes)

    def asymptotics(self, test: CombinedTest, corrected: bool) -> JointDistributions:
        degrees = len(self.sizes) - 1
        if not self._has_heavy_ties:
            return standard_distributions(test, None, degrees)
        forms = [ranks(*member, self.blocks, self.variant).form() for member in test.members]
        return distributions_of_forms(test, forms, degrees)

    @property
    def covariance(self) -> Covariance:
        if not self._has_heavy_ties:
            return outcomes_of(CONTINUOUS)
        through = np.cumsum(merged(self.blocks))
        return outcomes_of(Cells(np.append(0, through / through[-1])))

    def axes(self, member: Member) -> Axes:
        if not self._has_heavy_ties:
            return super().axes(member)
        shares = merged(self.blocks) / sum(self.sizes)
        return axes_of_form(ranks(*member, self.blocks, self.variant).form(), shares, member)

    def work(self, test: CombinedTest) -> float:
        """Shuffling the points, and each member's triangular product with the table."""
        blocks = min(self.blocks.size, MAX_BLOCKS)
        cells = len(self.sizes) * blocks
        shuffling = min(sum(self.sizes[:-1]), _COST_OF_CELL * cells) / 4
        return shuffling + len(test.members) * cells * (1 + blocks / 300) / 8

    def _scorers(self, test: CombinedTest) -> list[Ranks]:
        """Each member's statistic, on the blocks that are permuted."""
        blocks = self.blocks if self.blocks.size <= MAX_BLOCKS else merged(self.blocks)
        blocks = _canonical(test, blocks, self.variant)
        return [ranks(*member, blocks, self.variant) for member in test.members]

    def every_outcome(self, test: CombinedTest) -> Iterator[Floats]:
        scorers = self._scorers(test)
        blocks = scorers[0].blocks
        if blocks.size == 1:
            yield np.zeros((len(scorers), 1))
            return
        sizes = np.array(self.sizes)
        block_of = _block_of_each_rank(blocks)
        for batch in allocations.every_allocation(sizes, self.setting(test).outcomes):
            tables = allocations.tables(batch, block_of, sizes, blocks)
            yield np.array([scorer.permuted(tables, sizes) for scorer in scorers])

    def sampler(self, test: CombinedTest, rng: np.random.Generator) -> Sampler:
        scorers = self._scorers(test)
        blocks = scorers[0].blocks
        sizes = np.array(self.sizes)
        size = sum(self.sizes)
        cells = sizes.size * blocks.size
        allocated = size - sizes[-1]  # the largest group takes the rest

        def from_tables(rng: np.random.Generator, count: int) -> Floats:
            """Where blocks are few and large, the tables are drawn directly."""
            tables = _random_tables(rng, count, sizes, blocks)
            return np.array([scorer.permuted(tables, sizes) for scorer in scorers])

        if allocated > _COST_OF_CELL * cells or size > _MOST_LISTED:
            return Sampler(from_tables, cells)
        block_of = _block_of_each_rank(blocks)

        def from_pairs(rng: np.random.Generator, count: int) -> Floats:
            """Where groups are many and small, the statistic is a sum over pairs of points."""
            points = block_of[allocations.shuffled(rng.random((count, size)), size)]
            return np.array([allocations.sum_pairs(points, sizes, each.gram) for each in scorers])

        def from_shuffles(rng: np.random.Generator, count: int) -> Floats:
            batch = allocations.shuffled(rng.random((count, allocated)), size)
            tables = allocations.tables(batch, block_of, sizes, blocks)
            return np.array([scorer.permuted(tables, sizes) for scorer in scorers])

        if _COST_OF_PAIR * np.sum(sizes**2.0) < cells * blocks.size:
            return Sampler(from_pairs, size)
        return Sampler(from_shuffles, cells)

    def cell_model(self, member: Member) -> CellModel:
        size = sum(self.sizes)
        smallest, largest = self.sizes[0], self.sizes[-1]
        blocks = self.blocks
        blocks = np.add.reduceat(blocks, coarse_starts(blocks / size))
        form = Ranks(*member, blocks, self.variant).form(merge=False)
        return CellModel(blocks / size, form, smallest, smallest / size, size - largest)

    def markov_chain(self, member: Member) -> MarkovChain | None:
        (scorer,) = self._scorers(alone(*member))
        sizes = np.array(self.sizes)
        cells = sizes.size * scorer.blocks.size
        if scorer.size > _WELL_FILLED * cells and cells <= _MOST_CELLS_REALLOCATED:
            return _chain_of_tables(scorer, sizes)
        if scorer.size <= _MOST_RANKS_SWAPPED and cells <= _MOST_CELLS_SWAPPED:
            return _chain_of_permutations(scorer, sizes)
        return None


def _chain_of_tables(scorer: Ranks, sizes: np.ndarray) -> MarkovChain:
    """A move takes each point out with the chance step_size², and reallocates those taken."""
    least_chance = 2 / scorer.size  # it takes two points to change a table

    def move(rng: np.random.Generator, tables: np.ndarray, step_size: float) -> np.ndarray:
        taken = rng.binomial(tables, max(step_size**2, least_chance))
        return tables - taken + random_tables(rng, taken.sum(axis=2), taken.sum(axis=1))

    return MarkovChain(
        lambda rng, count: _random_tables(rng, count, sizes, scorer.blocks),
        move,
        lambda tables: scorer.permuted(tables, sizes),
    )


def _chain_of_permutations(scorer: Ranks, sizes: np.ndarray) -> MarkovChain:
    """A move transposes about step_size² of the ranks outside the largest group; at least one."""
    allocated = int(sizes[:-1].sum())
    block_of = _block_of_each_rank(scorer.blocks)

    def start(rng: np.random.Generator, count: int) -> np.ndarray:
        return allocations.shuffled(rng.random((count, scorer.size)), scorer.size)

    def move(rng: np.random.Generator, states: np.ndarray, step_size: float) -> np.ndarray:
        swaps = 1 + int(step_size**2 * allocated)
        return allocations.swapped(states, allocated, rng.random((len(states), swaps, 2)))

    def statistic(states: np.ndarray) -> Floats:
        return scorer.permuted(allocations.tables(states, block_of, sizes, scorer.blocks), sizes)

    return MarkovChain(start, move, statistic)


def _random_tables(
    rng: np.random.Generator, count: int, sizes: np.ndarray, blocks: np.ndarray
) -> np.ndarray:
    return random_tables(rng, np.tile(sizes, (count, 1)), np.tile(blocks, (count, 1)))


def _block_of_each_rank(blocks: np.ndarray) -> np.ndarray:
    return np.repeat(np.arange(blocks.size), blocks)


def _canonical(test: CombinedTest, blocks: np.ndarray, variant: str) -> np.ndarray:
    """The lexicographically last of the orders of the blocks that have the same distribution.

    A seed then gives the same p-value when the data are mirrored or rotated.
    """
    if variant != "symmetric" or blocks.min() == blocks.max():
        return blocks
    orders = [blocks.tolist()]
    if all(_is_mirror_symmetric(*member) for member in test.members):
        orders.append(orders[0][::-1])
    if test.circular:
        largest = blocks.max()  # only a rotation that starts with it can be the last
        orders = [
            order[start:] + order[:start]
            for order in orders
            for start, size in enumerate(order)
            if size == largest
        ]
    return np.array(max(orders))


@per_family
def _is_mirror_symmetric(family: Family, order: int) -> bool:
    """Whether u → 1 − u leaves the statistic unchanged, as tried on a few random samples."""
    u = np.sort(np.random.default_rng(0).random((4, 5)))
    mirrored = family.statistic(order, np.ascontiguousarray(1 - u[:, ::-1]))
    return bool(np.allclose(family.statistic(order, u), mirrored, rtol=1e-7, atol=0))
