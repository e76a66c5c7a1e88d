"""Tail-corrected Monte Carlo p-values, for the default call.

The plain p-value is kept while enough resamples are as extreme as the data. Further out, each
member's p-value comes from its `FarTail`, and the members are combined anew. After a fit there is
no such tail, and only order="auto" goes on, by extrapolating from the largest resamples. That is
the idea of Knijnenburg et al., "Fewer permutations, more accurate P-values", but with a tail of
fixed shape in place of their fitted generalized Pareto distribution.

The constants are tuned. The audit's `tails` and `cells` studies hold the p-values from far tails.
The extrapolation carries no promise, and the report says so.
"""

import math
from functools import cached_property

import numpy as np

from gengof.calibration.counting import LARGE_COUNT, conservative_counts
from gengof.calibration.far_tail import FarTail
from gengof.calibration.references import JUST_UNDER_ONE, Caveat, DrawnReference, PValues
from gengof.compiled import Floats
from gengof.families.combination import CombinedTest

# With fewer resamples than this as extreme, even a conservative tail may be sharper than the count.
_FEW = 20

# Extrapolation starts at the tenth largest resample, and from twice its share for safety.
_ANCHOR_RANK = 10
_ANCHOR_COUNT = 2 * _ANCHOR_RANK
# An exponential tail's scale is the mean excess of this many resamples, which is good to 10%.
_EXCEEDANCES = 100
# It is continued at this share of the fitted slope, lest it flatten further out.
_SLOPE_SHARE = 0.7
# With unbounded scores, −log p rises only as about the fourth root of the statistic. The fifth root
# errs on the conservative side.
_HEAVY_EXPONENT = 0.2

# Combined p-values are calibrated on the resamples of these ranks from the top: far in the tail,
# but not so far that their own counts are mostly noise.
_FIRST_RANK, _LAST_RANK = 20, 200
# If under this share of those resamples are distinct, the null has few possible outcomes.
_DISTINCT_SHARE = 0.9
# Otherwise the factor is at least this multiple of that for independent members, lest noise make
# it too small.
_OVER_INDEPENDENT = 1.25

_EXTRAPOLATED = (
    "No resample was as extreme as the data, so the p-value is extrapolated from the largest "
    "resamples, and is only a rough guide."
)


class TailCorrectedDraws:
    """Monte Carlo p-values while `enough` resamples are as extreme, and the far tails beyond."""

    is_drawn = True

    def __init__(self, drawn: DrawnReference, tails: list[FarTail], enough: int) -> None:
        self.method = drawn.method
        self._drawn = drawn
        self._tails = tails
        self._enough = enough
        self._test: CombinedTest = drawn.test
        self._size = drawn.draws.shape[1] + 1  # the resamples and the sample itself

    def pvalues(self, statistics: Floats, floor: float = 0.0) -> PValues:
        plain = self._drawn.pvalues(statistics)
        counts = np.round(plain.pvalue * self._size - 1)
        least = counts.item(counts.argmin())
        if least >= max(self._enough, LARGE_COUNT) or floor * self._size > LARGE_COUNT:
            return plain
        if self._tails[0].conservative is None:
            return self._extrapolated(statistics, plain, counts == 0)
        raised = plain._replace(pvalue=conservative_counts(counts) / self._size)
        can_split = len(self._tails) == 1 and self._tails[0].splitting is not None
        beyond = counts < (self._enough if can_split else _FEW)
        return self._from_far_tails(statistics, raised, beyond) if beyond.any() else raised

    def _from_far_tails(self, statistics: Floats, pvalues: PValues, beyond: np.ndarray) -> PValues:
        """For the samples `beyond` the resamples, the far tails where they are the better guide."""
        t = statistics[:, beyond]
        counts = self._drawn.count(t)
        logs = pvalues.log_pvalues[:, beyond]
        errors = np.zeros(logs.shape)
        caveats: list[Caveat | None] = [None] * len(logs)
        for member, tail in enumerate(self._tails):
            few = counts[member] < self._enough
            if few.any():
                far, errors[member, few], caveats[member] = tail.logsf(t[member, few])
                # The count caps a conservative estimate. Splitting is more precise than a handful
                # of resamples, and is capped only where it takes over from them.
                is_simulated = errors[member, few] != 0
                cap = np.where(is_simulated, self._enough, counts[member, few])
                logs[member, few] = np.minimum(far, np.log(conservative_counts(cap) / self._size))
        logs[t == math.inf] = -math.inf
        combined = self._combined(logs)
        is_better = combined < pvalues.pvalue[beyond]
        if len(logs) == 1:
            is_better |= errors[0] > 0
        caveat = caveats[logs.min(axis=1).argmin()]
        return self._amended(pvalues, beyond, logs, combined, is_better, caveat, errors.max(axis=0))

    def _extrapolated(self, statistics: Floats, pvalues: PValues, beyond: np.ndarray) -> PValues:
        """With no model of the tail, only order="auto" goes below 1 / (1 + resamples)."""
        if not self._test.is_auto or not beyond.any():
            return pvalues
        t = statistics[:, beyond]
        ordered = self._drawn.sorted
        anchor = ordered[:, [-_ANCHOR_RANK]]
        log_at_anchor = math.log(_ANCHOR_COUNT / self._size)
        with np.errstate(all="ignore"):
            excesses = ordered[:, -_EXCEEDANCES:] - ordered[:, [-_EXCEEDANCES - 1]]
            scale = excesses.mean(axis=1, keepdims=True)
            exponential = log_at_anchor - _SLOPE_SHARE * (t - anchor) / scale
            heavy = log_at_anchor * (t / anchor).clip(0) ** _HEAVY_EXPONENT
        is_heavy = [[member.is_unbounded] for member in self._test.members]
        trend = np.where(is_heavy, heavy, exponential)

        logs = pvalues.log_pvalues[:, beyond]
        logs = np.where(t > anchor, np.fmin(logs, trend), logs)
        combined = self._combined(logs)
        is_better = combined < pvalues.pvalue[beyond]
        no_errors = np.zeros(combined.size)
        how = f"none of {self._size - 1:,} resamples was as extreme, and extrapolation gives {{}}"
        caveat = Caveat(_EXTRAPOLATED, 1 / self._size, how)
        return self._amended(pvalues, beyond, logs, combined, is_better, caveat, no_errors)

    def _amended(
        self,
        pvalues: PValues,
        beyond: np.ndarray,
        logs: Floats,
        combined: Floats,
        is_better: np.ndarray,
        caveat: Caveat | None,
        relative_errors: Floats,
    ) -> PValues:
        """Overwrite `pvalues` where the new value `is_better`, among the samples `beyond`."""
        assert pvalues.standard_error is not None
        samples = np.flatnonzero(beyond)[is_better]
        logs = logs[:, is_better]
        pvalues.pvalue[samples] = combined[is_better]
        pvalues.log_pvalues[:, samples] = logs
        pvalues.standard_error[samples] = (combined * relative_errors)[is_better]
        if len(logs) > 1:
            pvalues.statistic[samples] = self._test.evidence(logs).clip(0)
        is_estimated = np.isfinite(logs).all(axis=0).any()  # and not 0 for certain
        return pvalues._replace(caveats=(caveat,) if caveat and is_estimated else ())

    def _combined(self, logs: Floats) -> Floats:
        """The test's p-values, from a row of log p-values for each member."""
        if len(logs) == 1:
            return np.exp(logs[0])
        return self._calibration_factor * np.exp(-self._test.evidence(logs))

    @cached_property
    def _calibration_factor(self) -> float:
        """A small combined p-value over the power mean of the members' p-values."""
        ranked = self._drawn.ranked
        top = -np.arange(_FIRST_RANK, min(_LAST_RANK, self._size // 2))
        counts = ranked.upper.size - ranked.upper.searchsorted(ranked.upper[top] * JUST_UNDER_ONE)
        evidence = self._test.evidence(np.log(ranked.counts[:, top] / self._size))
        measured = np.mean(counts / self._size * np.exp(evidence))
        # Where few outcomes are possible, the members may come to be one and the same test.
        has_few_outcomes = np.unique(counts).size < _DISTINCT_SHARE * counts.size
        least = 1.0 if has_few_outcomes else _OVER_INDEPENDENT * self._test.if_independent
        return float(max(measured, least))
