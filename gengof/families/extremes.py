"""Statistics that look at the extreme points, for order="auto". None is a family for users.

`Hermite` is a template like any other. The other two have no asymptotic distribution, and serve
only where the null is simulated.
"""

from collections.abc import Sequence
from math import factorial
from typing import Any

import numpy as np
from numpy.polynomial.hermite_e import HermiteE
from numpy.typing import ArrayLike

from gengof.compiled import Floats
from gengof.families.base import Family

_FARTHEST = 38.0  # the normal score of the smallest double
_FACTORIALS = np.array([[1], [2], [6], [24]])  # of the four orders


def _hermite(order: int, z: Floats) -> Floats:
    return HermiteE.basis(order)(z) / np.sqrt(factorial(order))


class Hermite(Family):
    """The square of one Hermite component of the normal scores z = ndtri(u).

    Orders 1 to 4 are the scores' mean, variance, skewness and kurtosis.
    """

    name = "hermite"
    orders: Sequence[int] = (1, 2, 3, 4)
    _near_one = 1e-12
    _has_one_component = True

    def template(self, order: int, t: Any, x: Any) -> Floats:
        from scipy.special import ndtri

        return _hermite(order, np.clip(ndtri(t), -_FARTHEST, _FARTHEST))

    def eigenvalues(self, order: int, count: int) -> Floats:
        return np.ones(min(count, 1))

    def trace(self, order: int) -> float:
        return 1.0

    def basis(self, order: int, count: int, t: ArrayLike) -> Floats:
        return np.asarray(self.template(order, t, 0.5))[None][:count]

    def eigenfunctions(self, order: int, count: int, x: ArrayLike) -> Floats:
        return np.ones((min(count, 1), *np.shape(x)))

    def statistic(self, order: int, u: Floats) -> Floats:
        return self._statistics((order,), u, False)[0]

    def _statistics(self, orders: tuple[int, ...], u: Floats, precise: bool) -> list[Floats]:
        from scipy.special import ndtri

        components = _hermite_sums(ndtri(u))
        return [self._of_component(order, components) for order in orders]

    def _of_component(self, order: int, components: Floats) -> Floats:
        return components[order - 1] ** 2

    def _tail_statistic(self, order: int, log_cdf: Floats, log_sf: Floats) -> Floats:
        from scipy.special import ndtri_exp

        z = np.copysign(ndtri_exp(np.minimum(log_cdf, log_sf)), log_cdf - log_sf)
        return self._of_component(order, _hermite_sums(z))

    def _interval_statistic(self, order: int, low: Floats, high: Floats, counts: Floats) -> float:
        from scipy.special import ndtri

        z = np.clip(ndtri([low, high]), -_FARTHEST, _FARTHEST)
        integrals = _hermite(order - 1, z) * np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi * order)
        is_wide = high - low > 1e-9 * np.minimum(high, 1 - low) + 2.0**-50
        middles = self.template(order, np.clip((low + high) / 2, 2.0**-53, 1 - 2.0**-53), 0.5)
        means = np.divide(integrals[0] - integrals[1], high - low, out=middles, where=is_wide)
        return float((counts @ means) ** 2 / counts.sum())


class Kurtosis(Hermite):
    """The fourth component with its sign: order 1 sees light tails, and order 2 heavy ones."""

    name = "kurtosis"
    orders = (1, 2)
    _has_asymptotics = False

    def basis(self, order: int, count: int, t: ArrayLike) -> Floats:
        return super().basis(4, count, t)

    def _of_component(self, order: int, components: Floats) -> Floats:
        return components[3] * (-1) ** order

    def _null_spread(self, n: int) -> float:
        """About its standard deviation after a fit, which is half as large at n = 20."""
        return n / (n + 20)


class Zhang(Hermite):
    """Zhang's likelihood-ratio statistic Z_A, which also sees extremes that are missing."""

    name = "zhang"
    orders = (1,)
    _has_asymptotics = False

    def basis(self, order: int, count: int, t: ArrayLike) -> Floats:
        """It has no components, and no single point sways it much."""
        return np.zeros((count, *np.shape(t)))

    def _statistics(self, orders: tuple[int, ...], u: Floats, precise: bool) -> list[Floats]:
        with np.errstate(divide="ignore"):
            return [self._tail_statistic(1, np.log(u), np.log1p(-u))]

    def _tail_statistic(self, order: int, log_cdf: Floats, log_sf: Floats) -> Floats:
        weights = 1 / (np.arange(log_cdf.shape[1]) + 0.5)
        return -(log_cdf @ weights[::-1] + log_sf @ weights)

    def _null_spread(self, n: int) -> float:
        """About the change that takes its p-value from 0.16 to 0.025, as 1 does a z-score's."""
        return 6 / n


def _hermite_sums(z: Floats) -> Floats:
    """Σ He_k(z) / √(k! n) for k = 1 to 4 and each row; infinite if any z is."""
    n = z.shape[1]
    squares = z * z
    with np.errstate(over="ignore", invalid="ignore"):
        first, second, third, fourth = (
            power.sum(axis=1) for power in (z, squares, squares * z, squares * squares)
        )
        sums = np.array([first, second - n, third - 3 * first, fourth - 6 * second + 3 * n])
    sums[:, ~(fourth < np.inf)] = np.inf
    return sums / np.sqrt(n * _FACTORIALS)
