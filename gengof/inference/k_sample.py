"""Do two or more samples come from the same law?"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gengof.compiled import Floats
from gengof.families.base import Family
from gengof.inference import arguments, nulls, permutations, references
from gengof.inference.components import (
    Component,
    Components,
    basis_sums,
    describe,
    features,
    standing_out,
)
from gengof.inference.ranks import Ranks, count_table, merged, ranks
from gengof.inference.references import Plan, Verdict
from gengof.inference.results import TestResult, order_shares
from gengof.inference.specified import smallest_corrected_n

METHODS = ("auto", "limit", "permutation")
VARIANTS = ("symmetric", "published")
# The smallest group for which the limit law holds the level, without ties and with them.
_ENOUGH, _ENOUGH_WITH_TIES = 50, 1000
# Σ (p³ − 1/N³) over the blocks' shares p: below this, ties do not change the limit law.
_LIGHT_TIES = 2e-5


def two_sample(
    x: ArrayLike,
    y: ArrayLike,
    *,
    family: str | Family | None = None,
    order: int | Sequence[int] = 1,
    period: float | None = None,
    variant: str = "symmetric",
    method: str = "auto",
    n_resamples: int = 9999,
    rng: Any = None,
    nan_policy: str = "raise",
    workers: int = 1,
) -> TestResult:
    """Test whether x and y come from the same law. The arguments are those of `k_sample`.

    Examples
    --------
    >>> import gengof
    >>> result = gengof.two_sample([1, 2, 3, 4, 5], [6, 7, 8, 9, 10])
    >>> round(result.pvalue * 252)   # the data and their mirror image, of 252 arrangements
    2
    """
    return k_sample(
        {"x": x, "y": y}, family=family, order=order, period=period, variant=variant,
        method=method, n_resamples=n_resamples, rng=rng, nan_policy=nan_policy, workers=workers,
    )  # fmt: skip


def k_sample(
    samples: Iterable[ArrayLike] | Mapping[Any, ArrayLike],
    *,
    family: str | Family | None = None,
    order: int | Sequence[int] = 1,
    period: float | None = None,
    variant: str = "symmetric",
    method: str = "auto",
    n_resamples: int = 9999,
    rng: Any = None,
    nan_policy: str = "raise",
    workers: int = 1,
) -> TestResult:
    """Test whether two or more samples come from the same law, by their ranks. Ties are allowed.

    Parameters
    ----------
    samples : sequence or mapping of array_like
        The keys of a mapping name the groups in the report.
    family, order, period, n_resamples, rng, nan_policy, workers
        As in `one_sample`.
    variant : {"symmetric", "published"}
        "published" is Hwang and Kuriki's formula, which from order 2 on, or with ties, changes when
        the data change sign. "symmetric" uses mid-ranks, and does not.
    method : {"auto", "limit", "permutation"}
        Permutations are all taken if they are few, and else sampled. "auto" uses the limit law for
        large groups.

    Returns
    -------
    TestResult

    Examples
    --------
    >>> import gengof
    >>> groups = {"narrow": range(-4, 5), "wide": [-30, -20, -10, 10, 20, 30], "other": [-2.5, 1.5]}
    >>> gengof.k_sample(groups, order=2).pvalue < 0.01
    True
    """
    period = arguments.optional_length(period, "period")
    plan = Plan(
        *arguments.family_and_orders(family, order, period),
        arguments.one_of(method, "method", METHODS),
        arguments.resamples(n_resamples),
        None if rng is None else arguments.generator(rng),
        arguments.threads(workers),
    )
    arguments.one_of(variant, "variant", VARIANTS)
    names, groups, spoiled = _groups(samples, nan_policy)
    notes: list[str] = []
    if period is not None and not spoiled:
        arguments.check_angle_units(np.concatenate(groups), period, notes)
        groups = [nulls.wrap(group, -1e-12 * period, period) for group in groups]
    sizes = np.array([group.size for group in groups])

    values, counts = count_table([np.zeros(1)] * len(groups) if spoiled else groups, period)
    blocks = counts.sum(axis=0)
    scorers = [ranks(plan.family, each, blocks, variant) for each in plan.orders]
    statistics = np.array([scorer.statistic(counts[None], sizes) for scorer in scorers])
    if spoiled:
        statistics = statistics * np.nan
        verdict, used = Verdict(statistics[0], statistics[0], statistics, None), method
    else:
        verdict, used = _judge(plan, counts, scorers, statistics, notes)

    title = f"null: {', '.join(names[:-1])} and {names[-1]} have the same law"
    if len(title) > 88:
        title = f"null: all {len(names)} groups have the same law"
    title += "" if period is None else f" on a circle of length {period:g}"
    shares = order_shares(verdict.log_pvalues)[:, 0].tolist() if len(scorers) > 1 else []
    return TestResult(
        verdict.statistic.item(),
        verdict.pvalue.item(),
        tuple(sizes.tolist()),
        plan.family.name,
        plan.orders if shares else plan.orders[0],
        used,
        {},
        Components(GroupEvidence(title, names, values, counts, scorers[0], period, spoiled)),
        None if verdict.standard_error is None else verdict.standard_error.item(),
        dict(zip(plan.orders, shares, strict=False)),
        tuple(notes),
    )


def _groups(samples: Any, nan_policy: str) -> tuple[list[str], list[Floats], bool]:
    """The names, the values that are present, and whether a NaN is to spoil the result."""
    arguments.one_of(nan_policy, "nan_policy", arguments.NAN_POLICIES)
    if isinstance(samples, str) or not isinstance(samples, Iterable):
        raise TypeError("samples must be a sequence of samples, or a mapping from names to them")
    if hasattr(samples, "items"):  # a mapping, or a pandas table
        named = [(str(name), sample) for name, sample in samples.items()]
    else:
        named = [(f"sample {index}", sample) for index, sample in enumerate(samples, start=1)]
    if len(named) < 2:
        raise ValueError(f"samples must hold at least two samples, not {len(named)}")
    groups, spoiled = [], False
    for name, sample in named:
        values = arguments.numbers(sample, name)
        if values.ndim != 1:
            raise ValueError(f"{name} must be one-dimensional, but has the shape {values.shape}")
        if arguments.has_missing(sample, values, name, nan_policy):
            spoiled |= nan_policy == "propagate" and True in arguments.unmasked_nan(sample, values)
            values = values if spoiled else values[~np.isnan(values)]
        if not values.size:
            raise ValueError(f"{name} is empty; every sample needs at least one observation")
        groups.append(values)
    return [name for name, _ in named], groups, spoiled


def _judge(
    plan: Plan, counts: np.ndarray, scorers: list[Ranks], statistics: Floats, notes: list[str]
) -> tuple[Verdict, str]:
    """The verdict, and the method that gave it."""
    sizes, blocks, variant = counts.sum(axis=1), scorers[0].blocks, scorers[0].variant
    tied = blocks[blocks > 1].astype(float)
    has_ties = np.sum(tied**3 - tied) / float(sizes.sum()) ** 3 > _LIGHT_TIES
    if blocks.size == 1:
        notes.append("All the values are equal, so the samples cannot differ.")
        only = references.DrawnReference("permutation", iter([0 * statistics]), every=True)
        return only.judge(statistics), "permutation"
    if not _uses_limit(plan, sizes, blocks, variant, has_ties):
        return _by_permutation(plan, counts, variant, statistics, notes), "permutation"
    if has_ties:
        limit = references.form_reference([each.form() for each in scorers], sizes.size - 1)
    else:
        limit = references.standard_reference(plan.family, plan.orders, None, sizes.size - 1)
    return limit.judge(statistics), "limit"


def _by_permutation(
    plan: Plan, counts: np.ndarray, variant: str, statistics: Floats, notes: list[str]
) -> Verdict:
    sizes = counts.sum(axis=1)
    if counts.shape[1] <= permutations.MAX_BLOCKS:
        drawn = permutations.reference(plan, sizes, counts.sum(axis=0), variant)
        if drawn.every:
            notes.append(f"The p-value is exact: all {drawn.draws.shape[1]:,} arrangements count.")
        return drawn.judge(statistics)

    # The data are merged just as their permutations are, so the test is still a valid one.
    counts = merged(counts)
    blocks = counts.sum(axis=0)
    notes.append(f"For the permutations, neighbouring ranks were merged into {blocks.size} blocks.")
    scorers = [ranks(plan.family, order, blocks, variant) for order in plan.orders]
    coarse = np.array([scorer.statistic(counts[None], sizes) for scorer in scorers])
    verdict = permutations.reference(plan, sizes, blocks, variant).judge(coarse)
    return verdict._replace(statistic=statistics[0]) if len(scorers) == 1 else verdict


def _uses_limit(
    plan: Plan, sizes: np.ndarray, blocks: np.ndarray, variant: str, has_ties: bool
) -> bool:
    if plan.method != "auto":
        return plan.method == "limit"
    enough = _ENOUGH_WITH_TIES if has_ties else _ENOUGH
    enough = max(enough, 5 * smallest_corrected_n(plan.family, plan.orders[:1]))
    if variant == "published":  # its scores lie half a rank too high, which fades as 1/N
        enough *= plan.orders[-1]
    outside_largest = sizes.min() * (1 - blocks.max() / sizes.sum())
    return min(sizes.min(), 2 * outside_largest) >= enough


@dataclass
class GroupEvidence:
    """How often each group takes each of the distinct values."""

    title: str
    names: list[str]
    values: Floats
    counts: np.ndarray
    ranks: Ranks
    period: float | None
    spoiled: bool

    @cached_property
    def _scores(self) -> Floats:
        """Each group's sum of each f_k, centred and scaled by the pooled sample."""
        family, order, blocks = self.ranks.family, self.ranks.order, self.ranks.blocks
        size, scores, sizes = self.ranks.size, self.ranks.scores, self.counts.sum(axis=1)
        sums = basis_sums(family, order, scores, self.counts)
        means = sums.sum(axis=1, keepdims=True) / size
        squares = basis_sums(family, order, scores, blocks[None], power=2) / size
        variances = np.maximum(squares - means**2, 1e-9) * size / (size - 1)
        return (sums - means * sizes) / np.sqrt(variances * sizes)

    def _leaders(self, scores: Floats) -> np.ndarray:
        """The group whose sign each component takes."""
        return np.argmax(np.abs(scores), axis=1) * (len(self.names) > 2)

    def components(self) -> list[Component]:
        from scipy.special import chdtrc

        scores = self._scores * (math.nan if self.spoiled else 1)
        found = features(self.ranks.family, self.ranks.order)
        components = []
        for index, (row, leader) in enumerate(zip(scores, self._leaders(scores), strict=True)):
            value = math.copysign(math.hypot(*row), row[leader])
            pvalue = float(chdtrc(row.size - 1, value**2))
            components.append(Component(index + 1, value, pvalue, found[index].name))
        return components

    def findings(self, components: Sequence[Component]) -> list[str]:
        leaders, found = self._leaders(self._scores), []
        rest = self.names[1] if len(self.names) == 2 else "the rest"
        for component in standing_out(components, len(self.names) - 1):
            name = self.names[leaders[component.index - 1]]
            words = describe(component, self.ranks.family, self.ranks.order)
            if words:
                found.append(f"{component.feature} ({name} is {words} than {rest})")
            else:
                found.append(f"{name} differs from {rest} in a pattern with {component.feature}")
        return found
