"""Reference distributions, which turn statistics into p-values: asymptotic, or resampled.

A Monte Carlo p-value counts the sample among its resamples, as (1 + count) / (1 + resamples), which
is valid however few they are (Phipson and Smyth 2010). A combined test takes a power mean of its
members' p-values. That is calibrated on the same resamples, each treated just as the sample is.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np

from gengof.calibration.counting import just_below
from gengof.compiled import Floats
from gengof.families.combination import CombinedTest
from gengof.laws.combined import CombinedDistribution

# Lowers a combined statistic, so that those equal to it but for rounding count as ties.
JUST_UNDER_ONE = 1 - 1e-12
# A statistic near 0 has a rounding error of up to this share of the usual size, not of its own.
_ABSOLUTE_TOLERANCE = 1e-13


class Caveat(NamedTuple):
    """What qualifies a p-value. The result keeps the `note`, and the rest is for its report."""

    note: str
    # Of a smaller p-value, only this bound is established. `beyond` says what the value then is.
    known_to: float = 0.0
    beyond: str = "it gives {}, which is approximate and may be too small"
    # The method that took over in the far tail, if one did.
    estimator: str = ""


class PValues(NamedTuple):
    """Arrays over the samples; `log_pvalues` has a row for each member."""

    statistic: Floats
    pvalue: Floats
    log_pvalues: Floats
    standard_error: Floats | None
    caveats: tuple[Caveat, ...] = ()
    resamples: int = 0  # if they were drawn at random


class Reference(Protocol):
    method: str
    is_drawn: bool

    def pvalues(self, statistics: Floats, floor: float = 0.0) -> PValues:
        """`statistics` has a row for each member, and a column for each sample.

        A p-value below `floor` need only stay below it.
        """


class Marginal(Protocol):
    """The null distribution of one member's statistic."""

    def log_pvalues(self, t: Any, floor: float) -> tuple[Any, tuple[Caveat, ...]]:
        """The log p-values of a float or an array, and what qualifies them."""


class AsymptoticReference:
    """The members' distributions, and that of their `combined` statistic if they are several."""

    is_drawn = False

    def __init__(
        self,
        method: str,
        test: CombinedTest,
        marginals: Sequence[Marginal],
        combined: CombinedDistribution | None,
    ) -> None:
        self.method = method
        self._test = test
        self._marginals = marginals
        self._combined = combined

    def pvalues(self, statistics: Floats, floor: float = 0.0) -> PValues:
        # One sample's statistics are passed as floats, which is much faster than as arrays.
        if statistics.size == 1:
            log, caveats = self._marginals[0].log_pvalues(statistics.item(), floor)
            logs = np.array(log, ndmin=2)
        else:
            rows = statistics[:, 0].tolist() if statistics.shape[1] == 1 else statistics
            floor /= len(statistics)
            pairs = zip(self._marginals, rows, strict=True)
            results = [marginal.log_pvalues(t, floor) for marginal, t in pairs]
            logs = np.array([log for log, _ in results]).reshape(statistics.shape)
            _, caveats = results[logs.min(axis=1).argmin()]  # of the most significant member
        if self._combined is None:
            return PValues(statistics[0], np.exp(logs[0]), logs, None, caveats)
        evidence = np.maximum(self._test.evidence(logs), 0)
        return PValues(evidence, self._combined.sf(evidence), logs, None, caveats)


class _Ranked(NamedTuple):
    """The resamples in rising `order` of their combined statistic, with their members' `counts`.

    A sample that joins them adds 0 or 1 to each count, and so may lower that statistic. `upper` is
    its value if nothing is added. `lower` is the least that it, or any later one, can become.
    """

    order: np.ndarray
    counts: np.ndarray
    upper: Floats
    lower: Floats


class DrawnReference:
    """Monte Carlo p-values from `draws`, the resamples' statistics with a row for each member.

    If these are `every` possible outcome, the sample is one of them, and the p-value is exact.
    """

    is_drawn = True

    def __init__(self, method: str, test: CombinedTest, draws: Floats, every: bool = False) -> None:
        self.method = method
        self.test = test
        self.every = every
        self.sorted = np.sort(draws)
        self.draws = self.sorted if len(draws) == 1 else draws  # only several need their pairing
        magnitudes = np.where(np.isfinite(draws), np.abs(draws), 0)
        self._tolerance = _ABSOLUTE_TOLERANCE * magnitudes.mean(axis=1, keepdims=True)

    def count(self, statistics: Floats) -> Floats:
        """For each member, the number of resamples that are at least as extreme."""
        pairs = zip(self.sorted, just_below(statistics) - self._tolerance, strict=True)
        return np.array([row.size - row.searchsorted(values) for row, values in pairs], dtype=float)

    def pvalues(self, statistics: Floats, floor: float = 0.0) -> PValues:
        resamples = self.draws.shape[1]
        itself = 0 if self.every else 1
        total = resamples + itself
        counts = np.maximum(self.count(statistics) + itself, 1)
        logs = np.log(counts / total)
        if len(statistics) == 1:
            statistic = statistics[0]
            pvalue = counts[0] / total
        else:
            statistic = np.maximum(self.test.evidence(logs), 0)
            pvalue = np.maximum(itself + self._count_combined(statistics, counts), 1) / total
        if not self.every:
            error = np.sqrt(pvalue * (1 - pvalue) / resamples)
            return PValues(statistic, pvalue, logs, error, (), resamples)
        note = f"The p-value is exact: all {resamples:,} arrangements count."
        return PValues(statistic, pvalue, logs, None, (Caveat(note),) if resamples > 1 else ())

    @cached_property
    def ranked(self) -> _Ranked:
        counts = self.count(self.draws)
        upper = self.test.weigh(counts)
        lower = upper if self.every else self.test.weigh(counts + 1)
        order = np.argsort(upper)
        lowest_onwards = np.minimum.accumulate(lower[order][::-1])[::-1]
        return _Ranked(order, counts[:, order].astype(np.int32), upper[order], lowest_onwards)

    def _count_combined(self, statistics: Floats, counts: Floats) -> Floats:
        """For each sample, the number of resamples whose combined statistic is at least its own."""
        ranked = self.ranked
        observed = self.test.weigh(counts) * JUST_UNDER_ONE
        # Resamples before the start are surely less extreme, and those from the stop on surely not.
        starts = ranked.upper.searchsorted(observed)
        stops = ranked.lower.searchsorted(observed)
        totals = (ranked.upper.size - stops).astype(float)
        for sample in np.flatnonzero(stops > starts):
            undecided = slice(starts[sample], stops[sample])
            thresholds = just_below(self.draws[:, ranked.order[undecided]]) - self._tolerance
            with_sample = ranked.counts[:, undecided] + (statistics[:, [sample]] >= thresholds)
            totals[sample] += np.count_nonzero(self.test.weigh(with_sample) >= observed[sample])
        return totals


class SeparateDraws:
    """Each of several samples has resamples of its own, which are interleaved in `draws`."""

    is_drawn = True

    def __init__(self, method: str, test: CombinedTest, draws: Floats, samples: int) -> None:
        self.method = method
        self._each = [DrawnReference(method, test, draws[:, i::samples]) for i in range(samples)]

    def pvalues(self, statistics: Floats, floor: float = 0.0) -> PValues:
        results = [each.pvalues(statistics[:, [i]]) for i, each in enumerate(self._each)]
        *arrays, _caveats, resamples = zip(*results, strict=True)
        statistic, pvalue, logs, error = (np.concatenate(parts, axis=-1) for parts in arrays)
        return PValues(statistic, pvalue, logs, error, (), resamples[0])
