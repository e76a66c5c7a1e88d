"""A weighted sum of chi-squares Q, divided by an independent χ²(ν) / ν: a generalized F.

P(ratio > t) = P(Q − t χ²(ν) / ν > 0). With M the moment generating function of that difference,
this is (1/π) Re ∫ M(s) / s dy along s = c + iy for y > 0 (Imhof 1961 takes c = 0). Here c is the
saddle point, so that a small tail keeps its digits.
"""

import math
from typing import Any

import numpy as np

from gengof.compiled import Floats

# The trapezoid rule in arsinh(y / width). M falls only as a power of y, so it must reach far.
_STEP = 1 / 64
_NODES = np.arange(0, 30, _STEP)
_RULE = _STEP / np.pi * np.cosh(_NODES) * np.where(_NODES == 0, 0.5, 1.0)


class ChiSquareRatio:
    def __init__(self, weights: Floats, degrees: Floats, denominator: float) -> None:
        """No degrees of freedom need be whole, nor those of the `denominator`."""
        self._weights = weights
        self._degrees = degrees
        self._denominator = denominator

    def mean(self) -> float:
        """That of the numerator."""
        return float(self._weights @ self._degrees)

    def logsf(self, t: Any) -> Any:
        return np.vectorize(self._log_tail, otypes=[float])(t)[()]

    def _log_tail(self, t: float) -> float:
        from scipy.optimize import brentq

        if not 0 < t < 1e100:
            return 0.0 if t <= 0 else -t * math.inf
        weights = np.append(self._weights, -t / self._denominator) / self._weights.max()
        degrees = np.append(self._degrees, self._denominator)

        def slope(s: float) -> float:
            """That of log M(s) / s."""
            return float(degrees @ (weights / (1 - 2 * s * weights))) - 1 / s

        saddle = brentq(slope, 0.25 / (2 + degrees.sum()), 0.5 - 1e-12)
        rates = 2 * weights / (1 - 2 * saddle * weights)
        width = 1 / math.sqrt(degrees @ rates**2 / 2 + saddle**-2)
        heights = 1j * width * np.sinh(_NODES)
        log_change = -np.log(1 - np.outer(heights, rates)) @ degrees / 2
        integral = width * _RULE @ np.real(np.exp(log_change) / (saddle + heights))
        return min(math.log(integral) - degrees @ np.log1p(-2 * saddle * weights) / 2, 0.0)
