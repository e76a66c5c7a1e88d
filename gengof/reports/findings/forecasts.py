"""What stands out in an ensemble's forecasts: a bias, or members that are too narrow or too wide.

Each observation's normal score is known to lie in an interval, by its rank among the members. A
normal distribution is fitted to those intervals. It is the standard one if the forecasts are right,
and its mean and its spread each get a likelihood-ratio test. Unlike the variance of the ranks, that
spread does not shrink when a bias piles the observations up at one end.
"""

import numpy as np

from gengof.compiled import Floats
from gengof.hypotheses.diagnostics import SampleDiagnostics
from gengof.models.likelihood import log_between
from gengof.models.newton import minimize
from gengof.reports.findings.finding import CLEAR, Finding

# A bias alone changes the fitted spread too, where the members are few or skewed. So its logarithm
# must exceed this share of the bias. The audit's topic `findings` counts the false findings.
_LEAK_OF_BIAS = 0.2


def forecast_findings(diagnostics: SampleDiagnostics) -> list[Finding]:
    from scipy import special, stats

    from gengof.models.continuous.common import standard_of

    _, low, high, _ = diagnostics.recorded
    intervals, counts = np.unique(low[0] + 1j * high[0], return_counts=True)
    ends = special.ndtri([intervals.real, intervals.imag]).clip(-40, 40)
    # The whole model, the one without a bias, and the one with the right spread.
    is_free = np.array([[1, 1], [0, 1], [1, 0]])

    def misfit(models: np.ndarray, points: Floats) -> Floats:
        mean, log_spread = np.transpose(points * is_free[models])[..., None]
        lower, upper = (ends[:, None] - mean) * np.exp(-log_spread)
        total = -log_between(standard_of(stats.norm), (), lower, upper) @ counts
        return np.where(np.isfinite(total), total, np.inf)

    with np.errstate(all="ignore"):
        points, values, _ = minimize(misfit, np.zeros(is_free.shape))
    of_bias, of_spread = np.sqrt(2 * np.maximum(values[1:] - values[0], 0) / diagnostics.inflation)
    mean, log_spread = points[0]
    if diagnostics.model.n_members == 1:  # two ranks cannot tell a bias from a spread
        return []

    found = []
    if of_bias > CLEAR:
        words = f"the forecasts are biased (too {'low' if mean > 0 else 'high'})"
        found.append(Finding("location", 1 if mean > 0 else -1, words, float(of_bias)))
    if of_spread > CLEAR and abs(log_spread) > _LEAK_OF_BIAS * abs(mean):
        words = (
            "the forecasts are too narrow (observations fall outside the members too often)"
            if log_spread > 0
            else "the forecasts are too wide (observations fall among the middle members too often)"
        )
        found.append(Finding("spread", 1 if log_spread > 0 else -1, words, float(of_spread)))
    return found
