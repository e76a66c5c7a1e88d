"""The permutation law of the k-sample statistic: every arrangement, or a random sample of them."""

import math
from collections.abc import Iterator
from itertools import combinations, islice

import numpy as np

from gengof.compiled import Floats, kernel
from gengof.families.base import Family, per_family
from gengof.inference.batches import POINTS, simulate
from gengof.inference.ranks import ranks
from gengof.inference.references import DrawnReference, Plan

# Up to this many arrangements are all taken, even if fewer resamples were asked for.
_FEW = {"auto": 200_000, "permutation": 20_000}
# More distinct values than this are merged before they are permuted.
MAX_BLOCKS = 2000


def count_arrangements(sizes: np.ndarray) -> float:
    log_count = math.lgamma(sizes.sum() + 1) - sum(math.lgamma(size + 1) for size in sizes)
    return round(math.exp(log_count)) if log_count < 25 else math.inf


def are_few(plan: Plan, sizes: np.ndarray) -> bool:
    count = count_arrangements(sizes)
    return count <= max(plan.n_resamples, _FEW[plan.method]) and count * sizes.sum() <= 10**8


def reference(plan: Plan, sizes: np.ndarray, blocks: np.ndarray, variant: str) -> DrawnReference:
    sizes, blocks = np.sort(sizes), _canonical(plan, blocks, variant)
    every = are_few(plan, sizes)
    if (every or plan.repeatable) and plan.n_resamples <= 10**5:
        design = tuple(sizes.tolist()), tuple(blocks.tolist()), variant
        return _remembered(plan.family, plan.orders, plan.n_resamples, every, *design)
    return _permute(plan, every, sizes, blocks, variant)


@per_family
def _remembered(
    family: Family,
    orders: tuple[int, ...],
    n_resamples: int,
    every: bool,
    sizes: tuple[int, ...],
    blocks: tuple[int, ...],
    variant: str,
) -> DrawnReference:
    plan = Plan(family, orders, "auto", n_resamples, None)
    return _permute(plan, every, np.array(sizes), np.array(blocks), variant)


def _permute(
    plan: Plan, every: bool, sizes: np.ndarray, blocks: np.ndarray, variant: str
) -> DrawnReference:
    scorers = [ranks(plan.family, order, blocks, variant) for order in plan.orders]
    size = int(sizes.sum())
    # Where blocks are few and large, drawing their counts beats shuffling the points. Where groups
    # are many and small, summing over their pairs of points beats a matrix product for each.
    by_counts = not every and size - sizes[-1] > 20 * blocks.size * sizes.size
    by_pairs = not by_counts and 40 * np.sum(sizes**2.0) < sizes.size * blocks.size**2
    block_of = np.repeat(np.arange(blocks.size), blocks) if not by_counts else blocks

    def statistics(counts: np.ndarray) -> Floats:
        return np.array([scorer.statistic(counts, sizes) for scorer in scorers])

    def draw(rng: np.random.Generator, count: int) -> Floats:
        if by_counts:
            from scipy.stats import random_table

            return statistics(random_table.rvs(sizes, blocks, size=count, random_state=rng))
        if by_pairs:
            dealt = block_of[_choose(rng.random((count, size)), size)]
            return np.array([_sum_pairs(dealt, sizes, scorer.gram) for scorer in scorers])
        uniforms = rng.random((count, size - sizes[-1]))
        return statistics(_tally(_choose(uniforms, size), block_of, sizes, blocks))

    if every:
        batches = (statistics(_tally(part, block_of, sizes, blocks)) for part in _all(sizes))
        return DrawnReference("permutation", batches, every=True)
    width = size if by_pairs else sizes.size * blocks.size
    draws = simulate(draw, plan.n_resamples, width, plan.generator(), plan.workers)
    return DrawnReference("permutation", draws)


def _all(sizes: np.ndarray) -> Iterator[np.ndarray]:
    """Batches of the ranks that go to every group but the last, in all possible ways."""

    def deal(free: tuple[int, ...], groups: list[int]) -> Iterator[tuple[int, ...]]:
        if len(groups) == 1:
            yield from combinations(free, groups[0])
            return
        for chosen in combinations(free, groups[0]):
            rest = tuple(rank for rank in free if rank not in chosen)
            yield from (chosen + others for others in deal(rest, groups[1:]))

    deals = deal(tuple(range(sizes.sum())), sizes[:-1].tolist())
    while batch := list(islice(deals, max(1, POINTS // int(sizes.sum())))):
        yield np.array(batch, dtype=np.int64)


@kernel
def _choose(uniforms: Floats, size: int) -> np.ndarray:
    """The first steps of a Fisher-Yates shuffle, for each row of uniforms."""
    chosen, deck = np.empty(uniforms.shape, dtype=np.int64), np.arange(size)
    for row in range(uniforms.shape[0]):
        for i in range(uniforms.shape[1]):
            j = i + int(uniforms[row, i] * (size - i))
            deck[i], deck[j] = deck[j], deck[i]
            chosen[row, i] = deck[i]
    return chosen


@kernel
def _tally(
    chosen: np.ndarray, block_of: np.ndarray, sizes: np.ndarray, blocks: np.ndarray
) -> Floats:
    counts = np.zeros((chosen.shape[0], sizes.size, blocks.size))
    for row in range(chosen.shape[0]):
        for block in range(blocks.size):
            counts[row, -1, block] = blocks[block]
        i = 0
        for group in range(sizes.size - 1):
            for _ in range(sizes[group]):
                counts[row, group, block_of[chosen[row, i]]] += 1
                counts[row, -1, block_of[chosen[row, i]]] -= 1
                i += 1
    return counts


@kernel
def _sum_pairs(dealt: np.ndarray, sizes: np.ndarray, gram: Floats) -> Floats:
    """The statistic of each row of blocks, which the groups take in turn."""
    totals = np.zeros(dealt.shape[0])
    for row in range(dealt.shape[0]):
        start = 0
        for size in sizes:
            group, total = dealt[row, start : start + size], 0.0
            for i in range(size):
                total += gram[group[i], group[i]]
                for j in range(i):
                    total += 2 * gram[group[i], group[j]]
            totals[row] += total / size
            start += size
    return totals


def _canonical(plan: Plan, blocks: np.ndarray, variant: str) -> np.ndarray:
    """One order of the blocks for all those with the same law.

    A seed then gives the same p-value when the data are mirrored or rotated.
    """
    if variant != "symmetric" or blocks.min() == blocks.max():
        return blocks
    forms = [blocks.tolist()]
    if all(_is_mirror_symmetric(plan.family, order) for order in plan.orders):
        forms.append(forms[0][::-1])
    if plan.family.circular:
        largest = blocks.max()
        forms = [f[i:] + f[:i] for f in forms for i, size in enumerate(f) if size == largest]
    return np.array(max(forms))


@per_family
def _is_mirror_symmetric(family: Family, order: int) -> bool:
    u = np.sort(np.random.default_rng(0).random((4, 5)))
    mirrored = family.statistic(order, np.ascontiguousarray(1 - u[:, ::-1]))
    return bool(np.allclose(family.statistic(order, u), mirrored, rtol=1e-7, atol=0))
