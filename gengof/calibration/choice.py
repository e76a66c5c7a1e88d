"""What method="auto" chooses: the asymptotic distribution where it holds the level, else resamples.

The sizes are in `gengof/thresholds.py`.
"""

from gengof.calibration.plan import Plan
from gengof.families.combination import AUTO, CombinedTest
from gengof.hypotheses.base import Setting
from gengof.laws.finite import smallest_corrected_n

RESAMPLES = "resamples"
EVERY_OUTCOME = "every outcome"
# Up to this many outcomes are all taken, even if fewer resamples were asked for: by the default
# call, for which that takes under a second, and by a method that the user named.
_FEW_OUTCOMES_FOR_AUTO = 200_000
_FEW_OUTCOMES = 20_000


def choose(setting: Setting, test: CombinedTest, plan: Plan) -> str:
    """ "limit", "corrected", RESAMPLES or EVERY_OUTCOME."""
    if setting.outcomes == 1:
        return EVERY_OUTCOME
    mixes_families = test.family == AUTO and not test.circular
    if plan.method == "corrected" and mixes_families:
        raise ValueError("method='corrected' does not apply to order='auto'; use method='auto'")
    if plan.method in ("limit", "corrected"):
        return plan.method

    required = setting.requirement
    is_large = setting.n >= required.n and setting.informative >= required.informative
    if plan.method == "auto" and is_large:
        if not mixes_families and _has_converged(setting, test):
            return required.method
        have_limits = all(member.family._has_asymptotics for member in test.members)
        if mixes_families and have_limits and setting.n >= required.n_for_auto:
            return "limit"
    few = _FEW_OUTCOMES_FOR_AUTO if plan.method == "auto" else _FEW_OUTCOMES
    return EVERY_OUTCOME if setting.outcomes <= max(few, plan.n_resamples) else RESAMPLES


def _has_converged(setting: Setting, test: CombinedTest) -> bool:
    """Whether these very statistics are near enough to their asymptotic distributions."""
    required = setting.requirement
    if len(test.members) > 1 and setting.n < required.n_for_several:
        return False
    if not required.n_per_small_term:
        return True
    members = test.members if required.n_for_several else test.members[:1]
    return setting.n >= required.n_per_small_term * max(smallest_corrected_n(*m) for m in members)
