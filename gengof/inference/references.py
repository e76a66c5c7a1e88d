"""Turns statistics into p-values, by a law or by draws from the null."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import Family, per_family
from gengof.inference.arguments import generator
from gengof.laws.combined import CombinedLaw, evidence
from gengof.laws.finite import finite_law
from gengof.laws.law import Law
from gengof.laws.limit import limit_law
from gengof.laws.projected import CONTINUOUS, QuadraticForm

_SEED = 0  # for method="auto" without an rng


@dataclass(frozen=True)
class Plan:
    """What a test computes, and how it is asked to get the p-value."""

    family: Family
    orders: tuple[int, ...]
    method: str
    n_resamples: int
    rng: np.random.Generator | None
    workers: int = 1

    @property
    def repeatable(self) -> bool:
        """Whether a simulation has a fixed seed, so that its draws can be kept and used again."""
        return self.rng is None and self.method == "auto"

    def generator(self) -> np.random.Generator:
        return generator(_SEED if self.repeatable else self.rng)


class Verdict(NamedTuple):
    """Arrays over the samples; `log_pvalues` has a row for each order."""

    statistic: Floats
    pvalue: Floats
    log_pvalues: Floats
    standard_error: Floats | None


class Reference(Protocol):
    method: str

    def judge(self, statistics: Floats) -> Verdict:
        """`statistics` has a row for each order, and a column for each sample."""


class LawReference:
    def __init__(self, method: str, laws: Sequence[Law], joint: Callable[[], CombinedLaw]) -> None:
        self.method, self.laws, self._make_joint = method, laws, joint

    @cached_property
    def _joint(self) -> CombinedLaw:
        return self._make_joint()

    def judge(self, statistics: Floats) -> Verdict:
        if statistics.size == 1:
            logs = np.array(self.laws[0].logsf(statistics.item()), ndmin=2)
        else:
            logs = np.array([law.logsf(t) for law, t in zip(self.laws, statistics, strict=True)])
        if len(logs) == 1:
            return Verdict(statistics[0], np.exp(logs[0]), logs, None)
        combined = np.maximum(evidence(logs), 0)
        return Verdict(combined, self._joint.sf(combined), logs, None)


@per_family
def standard_reference(
    family: Family, orders: tuple[int, ...], n: int | None, degrees: int
) -> LawReference:
    """For continuous data and no fitted parameter: corrected for n, or else in the limit."""
    laws = [
        limit_law(family, order, degrees) if n is None else finite_law(family, order, n)
        for order in orders
    ]
    method = "limit" if n is None else "corrected"
    return LawReference(method, laws, lambda: _standard_joint(family, orders, degrees))


@per_family
def _standard_joint(family: Family, orders: tuple[int, ...], degrees: int) -> CombinedLaw:
    return CombinedLaw([CONTINUOUS.form(family, order) for order in orders], degrees)


def form_reference(forms: Sequence[QuadraticForm], degrees: int = 1) -> LawReference:
    laws = [form.law(degrees) for form in forms]
    return LawReference("limit", laws, lambda: CombinedLaw(forms, degrees))


class DrawnReference:
    """p = (1 + count) / (1 + draws); or count / draws, if the draws are `every` possible case."""

    def __init__(self, method: str, batches: Iterator[Floats], every: bool = False) -> None:
        self.method, self.every = method, every
        self.draws = np.concatenate(list(batches), axis=1)
        finite = np.where(np.isfinite(self.draws), self.draws, 0)
        self._noise = 1e-13 * finite.mean(axis=1, keepdims=True)

    @cached_property
    def _sorted(self) -> Floats:
        return np.sort(self.draws)

    @cached_property
    def _own_counts(self) -> Floats:
        return self._count(self.draws)

    def _just_below(self, statistics: Floats) -> Floats:
        """Statistics that are equal but for rounding must count as ties."""
        return statistics * (1 - 1e-9) - self._noise

    def _count(self, statistics: Floats) -> Floats:
        pairs = zip(self._sorted, self._just_below(statistics), strict=True)
        return np.array([row.size - row.searchsorted(values) for row, values in pairs], dtype=float)

    def judge(self, statistics: Floats) -> Verdict:
        own = 0 if self.every else 1
        size = self.draws.shape[1] + own
        counts = np.maximum(self._count(statistics) + own, 1)
        logs = np.log(counts / size)
        if len(statistics) == 1:
            statistic, pvalue = statistics[0], counts[0] / size
        else:
            statistic = np.maximum(evidence(logs), 0)
            pvalue = (own + self._count_combined(statistics, counts)) / size
        error = None if self.every else np.sqrt(pvalue * (1 - pvalue) / self.draws.shape[1])
        return Verdict(statistic, pvalue, logs, error)

    def _count_combined(self, statistics: Floats, counts: Floats) -> Floats:
        """Each draw is ranked among all draws and the sample, just as the sample is."""
        observed = (1 / counts).sum(axis=0) * (1 - 1e-12)
        thresholds = self._just_below(self.draws)
        # The sample adds 0 or 1 to a draw's counts, which decides the matter for only a few.
        most = (1 / self._own_counts).sum(axis=0)
        least = most if self.every else (1 / (self._own_counts + 1)).sum(axis=0)
        ranking = np.argsort(most)
        starts = most[ranking].searchsorted(observed)
        stops = np.minimum.accumulate(least[ranking][::-1])[::-1].searchsorted(observed)
        totals = (most.size - stops).astype(float)
        for sample in np.flatnonzero(stops > starts):
            close = ranking[starts[sample] : stops[sample]]
            raised = self._own_counts[:, close] + (statistics[:, [sample]] >= thresholds[:, close])
            totals[sample] += np.sum((1 / raised).sum(axis=0) >= observed[sample])
        return totals


class SeparateDraws:
    """Each of several samples has draws of its own; in `draws` the samples take turns."""

    method = "simulation"

    def __init__(self, draws: Floats, samples: int) -> None:
        self._each = [
            DrawnReference(self.method, iter([draws[:, i::samples]])) for i in range(samples)
        ]

    def judge(self, statistics: Floats) -> Verdict:
        verdicts = [each.judge(statistics[:, [i]]) for i, each in enumerate(self._each)]
        return Verdict(*(np.concatenate(parts, axis=-1) for parts in zip(*verdicts, strict=True)))


def steadied(draws: Callable[[int], Iterator[Floats]], plan: Plan, n: int) -> DrawnReference:
    """A reference for a fixed seed, which every such test will then share.

    Its own Monte Carlo error would be a lasting error in their level. So a single order draws four
    times as many statistics and keeps every fourth in order of size, which halves that error.
    """
    costly = plan.n_resamples > 10**5 or (n > 20 and not plan.family.has_fast_statistic)
    if len(plan.orders) > 1 or costly:
        return DrawnReference("simulation", draws(plan.n_resamples))
    many = np.sort(np.concatenate(list(draws(4 * plan.n_resamples + 3)), axis=1))
    return DrawnReference("simulation", iter([many[:, 3::4]]))
