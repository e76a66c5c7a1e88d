"""The null distribution for n observations, to first order in 1/n.

E exp(sT) = M(s) (1 + a(s)/n + O(1/n²)). With w_k = 2sλ_k / (1 − 2sλ_k),
G(x, y) = Σ w_k f_k(x) f_k(y) and d(x) = G(x, x), an expansion in cumulants gives

    a(s) = [∫ d² − (Σ w_k)² − 2 Σ w_k²] / 8  +  ∬ d(x) G(x, y) d(y) / 8  +  ∬ G(x, y)³ / 12.

The term is inverted on the asymptotic distribution's contour. It grows in both tails, and would in
the end make a probability negative. From where it is no longer small, the corrected log odds go on
as a straight line in the asymptotic distribution's log odds, so the distribution stays positive and
monotone.
"""

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gengof.compiled import Floats
from gengof.families.base import Family, per_family
from gengof.laws.distribution import StatisticDistribution
from gengof.laws.limit import asymptotic_distribution, spectrum
from gengof.polynomials import gauss

_TERMS = 48
# The term is used as it is while it leaves a tail between these multiples of the asymptotic
# distribution's.
_SMALLEST_FACTOR, _LARGEST_FACTOR = 0.3, 4.0


class Expansion:
    """The term a(s) of a family and order, and its effect on the asymptotic log odds."""

    def __init__(self, family: Family, order: int) -> None:
        self.limit = asymptotic_distribution(family, order, 1)
        self._eigenvalues = spectrum(family, order)[:_TERMS]
        t, weights = gauss(320)
        basis = family.basis(order, self._eigenvalues.size, t)
        # Later terms add about 2s Σ λ_k f_k² to d, and Σ λ_k f_k(t)² is the statistic of t alone.
        rest = family.statistic(order, t[:, None].copy()) - self._eigenvalues @ basis**2
        squares = np.vstack([basis**2, rest])
        centred = squares - (squares @ weights)[:, None]
        self._variances = (centred * weights) @ centred.T
        self._skews = (centred * weights) @ basis.T
        self._triples = ((basis[:, None] * basis).reshape(-1, t.size) @ (basis * weights).T) ** 2

    def term(self, s: NDArray[Any]) -> NDArray[Any]:
        doubled = 2 * s.reshape(-1, 1)
        w = doubled * self._eigenvalues / (1 - doubled * self._eigenvalues)
        in_d = np.hstack([w, doubled])
        second = ((in_d @ self._variances) * in_d).sum(axis=1) - 2 * (w**2).sum(axis=1)
        third = ((in_d @ self._skews) ** 2 * w).sum(axis=1)
        cubes = np.empty_like(third)
        for start in range(0, len(w), 64):
            part = w[start : start + 64]
            inner = (self._triples @ part.T.copy().view(float)).view(w.dtype)
            inner = inner.reshape(w.shape[1], w.shape[1], -1)
            cubes[start : start + 64] = np.einsum("jks,sk,sj->s", inner, part, part)
        return (second / 8 + third / 8 + cubes / 12).reshape(s.shape)

    @property
    def variance_term(self) -> float:
        """n (Var T_n − Var T) = a″(0), which is exact."""
        in_d = np.append(self._eigenvalues, 1.0)
        return float(in_d @ self._variances @ in_d) - self.limit.var()

    @cached_property
    def effect(self) -> tuple[Floats, Floats]:
        """Rising asymptotic log odds g, and n (sf_n − sf) / (sf cdf) at each."""
        from scipy.interpolate import CubicSpline

        mean, largest = self.limit.mean(), self._eigenvalues[0]
        lowest = float(self.limit.ppf(1e-4))
        x = np.append(
            np.geomspace(lowest, mean / 2, 16, endpoint=False) if lowest < mean / 2 else [],
            np.geomspace(max(mean / 2, lowest), mean + 100 * largest, 32),
        )[::-1]
        contour = self.limit._contour(x)
        odds = contour.log_odds()
        relative = (contour.terms * self.term(contour.s)).imag.sum(1) / contour.terms.imag.sum(1)
        effect = relative * np.where(contour.upper, 1 + np.exp(odds), -1 - np.exp(-odds))
        grid = np.arange(np.ceil(odds[0] * 100), odds[-1] * 100) / 100
        return grid, CubicSpline(odds, effect)(grid)


@per_family
def expansion(family: Family, order: int) -> Expansion:
    return Expansion(family, order)


@per_family
def corrected_distribution(family: Family, order: int, n: int) -> "CorrectedDistribution":
    return CorrectedDistribution(expansion(family, order), n)


class CorrectedDistribution(StatisticDistribution):
    """The asymptotic distribution with its 1/n term."""

    def __init__(self, expansion: Expansion, n: int) -> None:
        self._expansion, self._limit, self._n = expansion, expansion.limit, n
        odds, effect = expansion.effect
        factors = np.array(
            [1 + effect / n / (1 + np.exp(odds)), 1 - effect / n / (1 + np.exp(-odds))]
        )
        corrected = odds + np.subtract(*np.log(np.maximum(factors, 1e-9)))
        slopes = np.gradient(corrected, odds)
        small = np.all((factors > _SMALLEST_FACTOR) & (factors < _LARGEST_FACTOR), axis=0)
        usable = small & (slopes > 0.25) & (slopes < 4)
        # The usable stretch around the upper 20% point; without one, the asymptotic distribution
        # itself.
        middle = int(np.searchsorted(odds, -1.4))
        faults = np.flatnonzero(np.concatenate([[True], ~usable, [True]])) - 1
        stretch = slice(faults[faults <= middle].max() + 1, faults[faults >= middle].min())
        odds, corrected, slopes = odds[stretch], corrected[stretch], slopes[stretch]
        if odds.size < 2:
            odds = corrected = np.array([-1.0, 1.0])
            slopes = np.ones(2)
        self._odds, self._offsets, self._slopes = odds, corrected - odds, slopes

    def _log_odds(self, x: Any) -> Any:
        odds = self._limit._log_odds(x)
        corrected = odds + np.interp(odds, self._odds, self._offsets)
        if isinstance(x, float) and self._odds[0] < odds < self._odds[-1]:
            return corrected
        beyond = odds - np.clip(odds, self._odds[0], self._odds[-1])
        with np.errstate(over="ignore"):
            corrected = corrected + beyond * (np.interp(odds, self._odds, self._slopes) - 1)
        return np.maximum(corrected, -np.finfo(float).max)

    def term_is_small(self, x: Floats) -> NDArray[np.bool_]:
        """Whether the 1/n term changes the tail at x by so little that the next one is slight."""
        change = np.interp(self._limit._log_odds(x), *self._expansion.effect) / self._n
        return (change > -0.45) & (change < 0.8)

    def _log_odds_slope(self, x: Floats) -> Floats:
        stretch = np.interp(self._limit._log_odds(x), self._odds, self._slopes)
        return stretch * self._limit._log_odds_slope(x)

    def mean(self) -> float:
        return self._limit.mean()

    def var(self) -> float:
        return max(self._limit.var() + self._expansion.variance_term / self._n, 0.0)

    def mgf(self, s: ArrayLike) -> Any:
        """The asymptotic E exp(sT) times 1 + a(s)/n, which holds where a(s)/n is small."""
        s = np.asarray(s, dtype=complex if np.iscomplexobj(s) else float)
        limit = self._limit.mgf(s)
        with np.errstate(all="ignore"):
            corrected = limit * (1 + self._expansion.term(s) / self._n)
        return np.where(np.isinf(limit), limit, corrected)[()]


@per_family
def smallest_corrected_n(family: Family, order: int) -> int:
    """From where the 1/n term is good to 5% at p ≥ 0.01, and to 15% at p = 0.001.

    It is that good for every built-in family at n = 10, where it changes such p-values by −85% to
    +8%. A family with a larger term needs a larger n in proportion. So does one whose leading
    component nearly lives on a lattice, like a count: no expansion follows the steps of its
    distribution.
    """
    odds, effect = expansion(family, order).effect
    effect = effect[(odds > math.log(0.001)) & (odds < math.log(0.1))]
    # Cramér's condition: the characteristic function of f_1 must not come back towards 1.
    first = family.basis(order, 1, (np.arange(1000) + 0.5) / 1000)[0]
    angles = np.outer(np.arange(2.5, 30, 0.25), first)
    echo = np.hypot(np.cos(angles).mean(axis=1), np.sin(angles).mean(axis=1)).max()
    for_lattice = 6 / max(-math.log(echo), 0.003)
    return math.ceil(max(10, -effect.min() / 0.9, effect.max() / 0.1, for_lattice))
