"""A distribution on (0, ∞), given by its log odds g(x) = log P(T > x) − log P(T ≤ x).

Both tails follow from g without a subtraction, so each keeps its relative accuracy however small
it is, and neither can leave [0, 1].
"""

import math
from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gengof.compiled import Floats


class StatisticDistribution(ABC):
    """A statistic's null distribution. Its methods are vectorized, and named as in SciPy.

    See Also
    --------
    null_distribution : Makes it.

    Notes
    -----
    Neither tail is computed as one minus the other, so each keeps its relative accuracy. `sf`
    underflows to 0 below 1e-308, where `logsf` stays finite.

    Examples
    --------
    >>> import gengof
    >>> round(float(gengof.null_distribution("cvm").sf(0.461)), 3)
    0.05
    """

    @abstractmethod
    def _log_odds(self, x: Any) -> Any:
        """g, at a float or an array of them, all positive and finite."""

    @abstractmethod
    def _log_odds_slope(self, x: Floats) -> Floats:
        """The derivative of g in log x."""

    @abstractmethod
    def mgf(self, s: ArrayLike) -> Any:
        """E exp(sT), for real or complex s. It is infinite for real s from the first pole on."""

    @abstractmethod
    def mean(self) -> float:
        """The expected value."""

    @abstractmethod
    def var(self) -> float:
        """The variance."""

    def std(self) -> float:
        """The standard deviation."""
        return math.sqrt(self.var())

    def logsf(self, x: ArrayLike) -> Any:
        """log P(T > x), which stays finite where `sf` underflows."""
        if isinstance(x, float) and 0 < x < math.inf:  # one p-value, at a tenth of the cost
            odds = float(self._log_odds(float(x)))
            return np.float64(min(odds, 0.0) - math.log1p(math.exp(-abs(odds))))
        return _log_share(self._extended_log_odds(x))

    def logcdf(self, x: ArrayLike) -> Any:
        """log P(T ≤ x)."""
        return _log_share(-self._extended_log_odds(x))

    def sf(self, x: ArrayLike) -> Any:
        """P(T > x): the p-value of the statistic x."""
        return np.exp(self.logsf(x))

    def cdf(self, x: ArrayLike) -> Any:
        """P(T ≤ x)."""
        return np.exp(self.logcdf(x))

    def pdf(self, x: ArrayLike) -> Any:
        """The density."""
        x = np.asarray(x, dtype=float)
        product = np.asarray(np.exp(self.logsf(x) + self.logcdf(x)))
        inside = product > 0
        product[inside] *= np.abs(self._log_odds_slope(x[inside])) / x[inside]
        return product[()]

    def isf(self, q: ArrayLike) -> Any:
        """The x with P(T > x) = q: the critical value at level q."""
        return self._invert(_logit(q))

    def ppf(self, q: ArrayLike) -> Any:
        """The x with P(T ≤ x) = q."""
        return self._invert(-_logit(q))

    def rvs(self, size: Any = None, rng: Any = None, *, random_state: Any = None) -> Any:
        """Random draws. `random_state` is SciPy's older name for `rng`."""
        generator = np.random.default_rng(random_state if rng is None else rng)
        return self._invert(np.asarray(generator.logistic(size=size)))

    def _extended_log_odds(self, x: ArrayLike) -> Any:
        x = np.asarray(x, dtype=float)
        odds = np.where(x <= 0, np.inf, -x)
        inside = (x > 0) & (x < np.inf)
        odds[inside] = self._log_odds(x[inside])
        return odds

    def _invert(self, odds: Floats) -> Any:
        """Newton's method in log x, kept inside the bracket that its own steps have found."""
        quantiles = np.where(odds == np.inf, 0.0, -odds)
        finite = np.isfinite(odds)
        target = odds[finite]
        y = np.full(target.size, math.log(self.mean()))
        low, high = np.full_like(y, -700.0), np.full_like(y, 700.0)
        active = np.arange(y.size)
        for attempt in range(200):
            at = y[active]
            excess = self._log_odds(np.exp(at)) - target[active]
            low[active] = below = np.where(excess > 0, at, low[active])
            high[active] = above = np.where(excess > 0, high[active], at)
            reach = 1.2**attempt
            step = np.clip(excess / np.abs(self._log_odds_slope(np.exp(at))), -reach, reach)
            moved = at + step
            y[active] = np.where((moved >= below) & (moved <= above), moved, (below + above) / 2)
            active = active[np.abs(y[active] - at) > 1e-12]
            if not active.size:
                break
        quantiles[finite] = np.exp(y)
        return quantiles[()]


def _log_share(odds: Any) -> Any:
    with np.errstate(invalid="ignore"):  # NaN in, NaN out
        return -np.logaddexp(0.0, -odds)


def _logit(q: ArrayLike) -> Floats:
    q = np.asarray(q, dtype=float)
    outside = (q < 0) | (q > 1)
    if outside.any():
        raise ValueError(f"q must be a probability in [0, 1], not {q[outside][0]:g}")
    with np.errstate(divide="ignore"):
        return np.asarray(np.log(q) - np.log1p(-q))
