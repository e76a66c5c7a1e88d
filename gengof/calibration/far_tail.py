"""One statistic's far tail, where neither its asymptotic distribution nor resampling is reliable.

The large-deviation estimate of `laws/deviations.py` gives a conservative p-value. Where that is far
too conservative, because the true tail is lighter than the asymptotic one, the tail is simulated by
multilevel splitting (Au and Beck 2001) if that is affordable. After a fit there is neither.

The audit's `tails` and `cells` studies hold the result to at least 2/3 of the true p-value.
"""

import math
from functools import cached_property
from typing import Any

import numpy as np

from gengof.calibration.references import Caveat
from gengof.calibration.splitting import DEEPEST, MultilevelSplitting
from gengof.compiled import Floats
from gengof.families.combination import Member, alone
from gengof.hypotheses.base import NullDistribution
from gengof.laws.deviations import ConservativeTail

# The smallest p-value whose accuracy is promised.
PROMISED = 1e-8
# The large-deviation estimate was at least 0.7 of the truth wherever that was measured. This
# factor makes it 0.8, clear of the promised 2/3.
_SAFETY_FACTOR = 1.15
# An enumerated outcome counts as extreme from this share of the observed statistic, lest a small
# numerical difference leave out the observed outcome itself.
_NEARLY = 0.98
# Where splitting is available, the estimate is inflated by this factor, so that it decides only
# what lies out of the simulation's reach.
_DEFERENCE_TO_SPLITTING = 10

_SIMULATED = Caveat(
    "So far out, the p-value comes from a simulation of the tail, by multilevel splitting.",
    PROMISED,
    "it gives {}, a rough approximation",
    "multilevel splitting",
)
_CONSERVATIVE = Caveat(
    "So far out, the p-value is a conservative large-deviation estimate: the true one may be "
    "smaller.",
    PROMISED,
    "it gives {}, a rough approximation",
    "large-deviation estimate",
)


class FarTail:
    """One member's tail under the null. Each estimator is built when it is first needed."""

    def __init__(self, null: NullDistribution, member: Member, seed: Any, may_split: bool) -> None:
        self.null = null
        self.member = member
        self._seed = seed
        self._may_split = may_split

    @cached_property
    def conservative(self) -> ConservativeTail | None:
        """The large-deviation estimate, if the null has a model of its cell counts."""
        if (model := self.null.cell_model(self.member)) is None:
            return None
        asymptotic = self.null.asymptotics(alone(*self.member), False).members[0]
        return ConservativeTail(model, asymptotic)

    @cached_property
    def splitting(self) -> MultilevelSplitting | None:
        """None where the estimate is sharp, as in a heavy tail, whose modes would trap chains."""
        if not self._may_split or self.conservative is None or self.conservative.is_sharp:
            return None
        if (markov_chain := self.null.markov_chain(self.member)) is None:
            return None
        return MultilevelSplitting(markov_chain, np.random.default_rng(self._seed))

    @cached_property
    def _enumerated(self) -> tuple[Floats, Floats] | None:
        """If outcomes are few: their sorted statistics t, and log P(T ≥ t) with a last −∞."""
        if (outcomes := self.null.enumerated(self.member)) is None:
            return None
        statistics, probabilities = outcomes
        order = np.argsort(statistics)
        tails = np.cumsum(probabilities[order][::-1])[::-1]
        with np.errstate(divide="ignore"):
            return statistics[order], np.log(np.append(tails, 0))

    def logsf(self, t: Floats) -> tuple[Floats, Floats, Caveat]:
        """The log p-values, their standard errors (0 unless simulated), and their caveat."""
        assert self.conservative is not None
        logs = self.conservative.logsf(t) + math.log(_SAFETY_FACTOR)
        errors = np.zeros(t.shape)
        if self._enumerated is not None:  # with few points in wide cells no smooth estimate is safe
            statistics, log_tails = self._enumerated
            logs = np.maximum(logs, log_tails[statistics.searchsorted(_NEARLY * t)])
        if self.splitting is not None:
            logs += math.log(_DEFERENCE_TO_SPLITTING)
            in_reach = logs > math.log(DEEPEST)
            if in_reach.any():
                simulated, errors[in_reach] = self.splitting.logsf(t[in_reach])
                logs[in_reach] = np.minimum(logs[in_reach], simulated)
                if simulated.max() > math.log(DEEPEST):
                    return logs, errors, _SIMULATED
        return logs, errors, _CONSERVATIVE
