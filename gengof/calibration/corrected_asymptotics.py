"""P-values from an asymptotic distribution: plain, or tail-corrected for the default call.

At a finite n the far tail may be much heavier than the asymptotic one (for which see Hwang and
Kuriki 2024). So the two are compared on a grid of significance levels, with the large-deviation
estimate of `laws/deviations.py` standing in for the truth. The asymptotic distribution is used down
to the last level at which they agree, and the `FarTail` below it.

The audit's `tails` and `cells` studies hold the result to at least 2/3 of the true p-value.
"""

import math
from functools import cached_property
from typing import Any

import numpy as np

from gengof.calibration.far_tail import PROMISED, FarTail
from gengof.calibration.references import Caveat
from gengof.families.combination import alone
from gengof.laws.deviations import ConservativeTail, given_model
from gengof.laws.distribution import StatisticDistribution
from gengof.laws.finite import CorrectedDistribution
from gengof.laws.limit import asymptotic_distribution

# Down to here, the sample sizes in `choice` make the distribution accurate, unless cells are rare.
BULK = 0.003
# Down to here, the tests hold a distribution with its 1/n term to simulation.
_SIMULATED_TO = 1e-3
_LEVELS = np.array([0.5, 0.2, 0.05, 0.02, 0.01, BULK, *np.geomspace(_SIMULATED_TO, PROMISED, 11)])
# The estimate may exceed the asymptotic tail by this factor. It is tuned to leave room, within the
# promised 3/2, for the estimate's own error.
_TOLERATED_RATIO = 1.25
# Keeps a corrected log p-value strictly below the level at which the correction starts.
_ROUNDING = 1e-9

_BEYOND = Caveat(
    "Below 1e-8 the p-value is only a rough approximation.",
    PROMISED,
    "it gives {}, a rough approximation",
)
_UNCHECKED = "For this hypothesis, p-values below {:g} are approximate, and may be too small."


class PlainAsymptotics:
    """A distribution that is used throughout, with a `caveat` on p-values below `sound_to`."""

    def __init__(
        self,
        distribution: StatisticDistribution,
        sound_to: float = 0.0,
        caveat: Caveat | None = None,
    ) -> None:
        self.distribution = distribution
        self._caveats = (caveat,) if caveat else ()
        self._log_sound_to = math.log(sound_to) if sound_to else -math.inf

    def log_pvalues(self, t: Any, floor: float) -> tuple[Any, tuple[Caveat, ...]]:
        logs = self.distribution.logsf(t)
        return logs, self._caveats if _any_below(logs, self._log_sound_to) else ()


class TailCorrectedAsymptotics:
    """A distribution as far as it is accurate, and the far tail beyond."""

    def __init__(self, distribution: StatisticDistribution, tail: FarTail) -> None:
        self.distribution = distribution
        self.tail = tail
        self._log_of_first_doubt = math.log(max(BULK, tail.null.trusted_to))

    @cached_property
    def sound_to(self) -> float:
        """The level down to which the distribution is accurate; 0 if that is all those promised."""
        conservative = self.tail.conservative
        assert conservative is not None
        critical_values = self.distribution.isf(_LEVELS)
        # The 1/n term may rightly take a tail below its limit, where the estimate need not follow.
        nominal = np.maximum(_LEVELS, conservative.distribution.sf(critical_values))
        fails = np.exp(conservative.logsf(critical_values)) > _TOLERATED_RATIO * nominal
        if isinstance(self.distribution, CorrectedDistribution):
            fails |= ~self.distribution.term_is_small(critical_values)
            fails &= _LEVELS < _SIMULATED_TO
        if not fails.any():
            return 0.0
        first_failure = fails.argmax()
        return float(_LEVELS[first_failure - 1]) if first_failure else 1.0

    def log_pvalues(self, t: Any, floor: float) -> tuple[Any, tuple[Caveat, ...]]:
        logs = self.distribution.logsf(t)
        if floor >= BULK or not _any_below(logs, self._log_of_first_doubt):
            return logs, ()
        if self.tail.conservative is None:
            return self._without_far_tail(t, logs)
        level = min(self.sound_to, BULK)
        if not level:
            return logs, (_BEYOND,) if _any_below(logs, math.log(PROMISED)) else ()
        if level <= floor or not _any_below(logs, math.log(level)):
            return logs, ()
        logs, t = np.array(logs, ndmin=1), np.array(t, ndmin=1)
        beyond = (logs < math.log(level)) & (t < math.inf)
        far, _, caveat = self.tail.logsf(t[beyond])
        logs[beyond] = np.minimum(far, math.log(level) - _ROUNDING)
        return logs if logs.size > 1 else logs.item(), (caveat,)

    def _without_far_tail(self, t: Any, logs: Any) -> tuple[Any, tuple[Caveat, ...]]:
        """After a fit, one outlier still counts for what it would under a fully specified null."""
        if self.tail.member.is_unbounded and not self.tail.null.is_of_ranks:
            rescaled = np.array(t, ndmin=1) / self._share_left
            specified = self._fully_specified_tail.logsf(rescaled).reshape(np.shape(logs))
            logs = np.maximum(logs, np.minimum(specified, math.log(BULK)))[()]
        level = self.tail.null.trusted_to
        caveat = Caveat(_UNCHECKED.format(level), level)
        return logs, (caveat,) if _any_below(logs, math.log(level)) else ()

    @cached_property
    def _share_left(self) -> float:
        """The statistic's asymptotic mean after the fit, over that without one."""
        family, order = self.tail.member
        return self.distribution.mean() / family.trace(order)

    @cached_property
    def _fully_specified_tail(self) -> ConservativeTail:
        member = self.tail.member
        effective_n = self.tail.null.setting(alone(*member)).n * min(self._share_left, 1)
        return ConservativeTail(
            given_model(member, effective_n), asymptotic_distribution(*member, 1)
        )


def _any_below(logs: Any, log_level: float) -> bool:
    """Whether a p-value is below the level, other than the 0 of an infinite statistic."""
    if isinstance(logs, float):
        return -math.inf < logs < log_level
    return bool(np.any((logs < log_level) & (logs > -math.inf)))
