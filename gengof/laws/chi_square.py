"""The distribution of a weighted sum of independent chi-square variables.

With M the moment generating function, P(T > x) = (1/2πi) ∫ M(s) exp(−sx) / s ds along any line to
the right of 0, and the same integral to the left of 0 is −P(T ≤ x). The smaller tail is taken by
the trapezoid rule on a hyperbola through the saddle point, where the integrand does not oscillate,
so no digits cancel. The log odds are then interpolated in log x, on panels made when first needed.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gengof.compiled import Floats
from gengof.laws.distribution import StatisticDistribution

# The hyperbola leans π/8 from the vertical, so the rule's error is about exp(−π² / (4 _STEP)).
_STEP = 1 / 13
_T = np.arange(0, 6.2, _STEP)
_PATH = math.sin(np.pi / 8) * (np.cosh(_T) - 1) + 1j * math.cos(np.pi / 8) * np.sinh(_T)
_VELOCITY = math.sin(np.pi / 8) * np.sinh(_T) + 1j * math.cos(np.pi / 8) * np.cosh(_T)
_RULE = _VELOCITY * np.where(_T == 0, 0.5, 1.0) * _STEP / np.pi

# Chebyshev's extreme points: neighbouring panels share their ends, and so join up.
_NODES = -np.cos(np.linspace(0, np.pi, 12))
_VANDERMONDE = np.vander(_NODES)
_RANGE = 230.0  # |log(x / mean)| beyond which only the leading behaviour of a tail is left


class Contour(NamedTuple):
    """The smaller tail at each x is exp(log_scale) Σ Im(terms), summed over the nodes s."""

    upper: NDArray[np.bool_]
    log_scale: Floats
    s: NDArray[np.complex128]
    terms: NDArray[np.complex128]

    def log_odds(self) -> Floats:
        log_tail = self.log_scale + np.log(self.terms.imag.sum(axis=1))
        return np.where(self.upper, 1, -1) * (log_tail - np.log1p(-np.exp(log_tail)))


class ChiSquareSum(StatisticDistribution):
    """Σ_k weight_k χ²(degrees_k, noncentrality_k). The degrees of freedom need not be whole."""

    def __init__(self, weights: Floats, degrees: ArrayLike, noncentrality: ArrayLike = 0.0) -> None:
        self._unit = float(weights.max())
        self._ratios = weights / self._unit
        self._degrees = np.broadcast_to(np.asarray(degrees, dtype=float), weights.shape)
        self._shifts = np.broadcast_to(np.asarray(noncentrality, dtype=float), weights.shape)
        self._mean = float(weights @ (self._degrees + self._shifts))
        self._variance = float(2 * weights**2 @ (self._degrees + 2 * self._shifts))
        self._log_mean = math.log(self._mean)
        self._width = min(0.3, self.std() / self._mean / 2)
        self._panels: dict[int, list[float]] = {}

    def mean(self) -> float:
        return self._mean

    def var(self) -> float:
        return self._variance

    def mgf(self, s: ArrayLike) -> Any:
        s = np.asarray(s)
        with np.errstate(all="ignore"):
            change = -2 * self._unit * s[..., None] * self._ratios + 0j
            values = np.exp(self._log_mgf_ratio(change, self._shifts))
        return values if np.iscomplexobj(s) else np.where(
            2 * self._unit * s >= 1, np.inf, values.real)[()]  # fmt: skip

    def _log_mgf_ratio(self, change: NDArray[Any], shifts: Floats) -> NDArray[Any]:
        """How log M changes when each 1 − 2 s weight_k is multiplied by 1 + change_k."""
        real, imaginary = change.real, change.imag
        modulus = np.log1p(real * (2 + real) + imaginary**2) @ self._degrees
        total = -0.25 * modulus - 0.5j * (np.arctan2(imaginary, 1 + real) @ self._degrees)
        return (
            total - 0.5 * (shifts * change / (1 + change)).sum(axis=-1) if shifts.any() else total
        )

    def _contour(self, x: Floats) -> Contour:
        upper, x = x > self._mean, x / self._unit
        saddle, bases = self._saddle(x, upper)
        # The integrand's width at the saddle, from second derivatives scaled so as not to overflow.
        room = np.where(upper, bases.min(axis=1), -saddle)
        rates, shifts = room[:, None] * self._ratios / bases, self._shifts / bases
        curvature = (2 * rates**2 * (self._degrees + 2 * shifts)).sum(axis=1) + (room / saddle) ** 2
        reach = 1.5 * room / np.sqrt(curvature)

        offsets = reach[:, None] * _PATH
        change = -2 * offsets[..., None] * (self._ratios / bases)[:, None]
        exponent = self._log_mgf_ratio(change, shifts[:, None]) - x[:, None] * offsets
        terms = np.exp(exponent) / (1 + offsets / saddle[:, None]) * _RULE
        log_mgf = 0.5 * ((shifts - self._shifts).sum(axis=1) - np.log(bases) @ self._degrees)
        log_scale = log_mgf - saddle * x + np.log(reach / np.abs(saddle))
        return Contour(upper, log_scale, (saddle[:, None] + offsets) / self._unit, terms)

    def _saddle(self, x: Floats, upper: NDArray[np.bool_]) -> tuple[Floats, Floats]:
        """The s at which M(s) exp(−sx) / |s| is least, and each 1 − 2 s weight there."""
        low, high = np.full(x.size, -40.0), np.full(x.size, 280.0)
        for _ in range(32):
            middle = (low + high) / 2
            growth = np.exp(middle)
            # 1 − 2s is formed directly, since far in the upper tail s rounds to its pole.
            saddle = np.where(upper, 0.5 * growth / (1 + growth), -0.5 * growth)
            rest = np.where(upper, 1 / (1 + growth), 1 + growth)
            bases = (1 - self._ratios) + self._ratios * rest[:, None]
            mean = (self._ratios / bases * (self._degrees + self._shifts / bases)).sum(axis=1)
            further = (mean - x - 1 / saddle < 0) == upper
            low, high = np.where(further, middle, low), np.where(further, high, middle)
        return saddle, bases

    def _panel(self, index: int) -> list[float]:
        if index not in self._panels:
            x = np.exp(self._log_mean + (index + (_NODES + 1) / 2) * self._width)
            self._panels[index] = np.linalg.solve(
                _VANDERMONDE, self._contour(x).log_odds()
            ).tolist()
        return self._panels[index]

    def _locate(self, x: Any) -> tuple[Any, Any, Any]:
        """The coefficients of x's panel, its place in the panel, and how far it is out of range."""
        if isinstance(x, float):
            y = math.log(x) - self._log_mean
            kept = min(max(y, -_RANGE), _RANGE)
            index, place = divmod(kept / self._width, 1)
            return self._panel(int(index)), 2 * place - 1, y - kept
        y = np.log(x) - self._log_mean
        kept = np.clip(y, -_RANGE, _RANGE)
        position = kept / self._width
        floor = np.floor(position)
        indices, which = np.unique(floor, return_inverse=True)
        panels = np.array([self._panel(int(index)) for index in indices]).reshape(-1, _NODES.size)
        return panels.T[:, which], 2 * (position - floor) - 1, y - kept

    def _log_odds(self, x: Any) -> Any:
        coefficients, place, beyond = self._locate(x)
        odds = 0.0
        for coefficient in coefficients:
            odds = odds * place + coefficient
        if isinstance(x, float) and not beyond:
            return odds
        # The upper tail is exponential in x, and the lower one at most a power of it.
        with np.errstate(over="ignore"):
            odds = np.where(beyond > 0, odds * np.exp(beyond), odds - beyond / 2)
        return np.maximum(odds, -np.finfo(float).max)

    def _log_odds_slope(self, x: Floats) -> Floats:
        coefficients, place, _ = self._locate(x)
        odds = slope = np.zeros(x.shape)
        for coefficient in coefficients:
            odds, slope = odds * place + coefficient, slope * place + odds
        return slope * 2 / self._width
