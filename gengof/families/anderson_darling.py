"""The generalized Anderson-Darling statistic A^[m] of Hwang and Kuriki.

    τ_m(t; x) = (x − t)₊^(m−1) / (m−1)! − Σ_(k<m) P_k(t) P_k^(−m)(x),    w_m(x) = (x (1 − x))^(−m),

where P_k^(−m) is the m-fold integral of the Legendre polynomial. Its components are P_m, P_(m+1), …
"""

from functools import cache
from math import comb, factorial
from typing import Any

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike, NDArray

from gengof.compiled import Floats
from gengof.families.base import Family
from gengof.families.kernels import anderson_darling_pairs as pairs
from gengof.families.kernels import exact
from gengof.families.kernels.anderson_darling_sweep import NEGLIGIBLE, sweep
from gengof.families.kernels.ends import may_touch_ends
from gengof.families.kernels.gamma_product import gamma_product
from gengof.polynomials import exact_legendre, integrate, legendre


class AndersonDarling(Family):
    """Order m is led by the Legendre polynomial of degree m: location, spread, skew and so on."""

    def template(self, order: int, t: Any, x: Any) -> Floats:
        t, x = np.asarray(t, dtype=float), np.asarray(x, dtype=float)
        # Taken from the nearer end, where τ vanishes, by τ(1 − t; 1 − x) = (−1)^m τ(t; x).
        upper = x > 0.5
        near, sign = np.where(upper, 1 - x, x), np.where(upper, -1.0, 1.0)
        values = np.where((t <= x) != upper, np.abs(x - t) ** (order - 1), 0.0)
        values /= factorial(order - 1)
        for k, in_t in enumerate(legendre(order, t)):
            values -= in_t * (sign**k * polynomial.polyval(near, _integrated_legendre(k, order)))
        return sign**order * values

    def weight(self, order: int, x: Any) -> Floats:
        x = np.asarray(x, dtype=float)
        with np.errstate(divide="ignore"):
            return (x * (1 - x)) ** -float(order)

    def eigenvalues(self, order: int, count: int) -> Floats:
        return 1 / np.add.outer(np.arange(1.0, count + 1), np.arange(2 * order)).prod(axis=1)

    def trace(self, order: int) -> float:
        return 1 / ((2 * order - 1) * factorial(2 * order - 1))

    def basis(self, order: int, count: int, t: ArrayLike) -> Floats:
        return legendre(order + count, t)[order:]

    def eigenfunctions(self, order: int, count: int, x: ArrayLike) -> Floats:
        """The associated Legendre functions; the m-th derivative of P_k is a Gegenbauer's."""
        from scipy.special import eval_gegenbauer

        x = np.asarray(x, dtype=float)
        j = np.arange(count).reshape(count, *[1] * x.ndim)
        norms = np.sqrt((2 * (j + order) + 1) * self.eigenvalues(order, count).reshape(j.shape))
        derivative = eval_gegenbauer(j, order + 0.5, 2 * x - 1) * factorial(2 * order)
        return (-1) ** order * norms * (x * (1 - x)) ** (order / 2) * derivative / factorial(order)

    def covariance(self, order: int, x: ArrayLike, y: ArrayLike) -> Floats:
        low, high = np.minimum(x, y, dtype=float), np.maximum(x, y, dtype=float)
        inner, outer = low * (1 - high), high * (1 - low)
        ratio = np.divide(inner, outer, out=np.ones(np.shape(inner)), where=outer > 0)
        terms = (
            comb(order - 1, k) / (order + k) * inner**k * (high - low) ** (order - 1 - k)
            for k in range(order)
        )
        return ratio ** (order / 2) * sum(terms) / factorial(order - 1) ** 2

    def mgf(self, order: int, s: ArrayLike) -> NDArray[Any]:
        """√Π Γ(m + ½ ± √η) / j! over the roots η of Π (η − (j + ½)²) = 2s."""
        s = np.asarray(s)
        # The characteristic polynomial of this matrix is the product less 2s.
        matrix = np.diag((np.arange(order) + 0.5) ** 2) + np.eye(order, k=1)
        matrices = np.broadcast_to(matrix, (*s.shape, order, order)).astype(complex)
        matrices[..., -1, 0] += 2 * s
        roots = np.sqrt(np.linalg.eigvals(matrices))
        arguments = order + 0.5 + np.concatenate([roots, -roots], axis=-1)
        at_zero = np.arange(1.0, 2 * order + 1)
        return gamma_product(s, arguments, at_zero, 0.5, factorial(2 * order) / 2)

    def statistic(self, order: int, u: Floats) -> Floats:
        n = u.shape[1]
        if order <= 3 and n <= 1000:
            values = pairs.closed_form(order, u)
            if (
                values.size and not values.item(values.argmin()) >= 3e-7 * n
            ):  # its error is below 3e-16 n
                cancelled = values < 3e-7 * n
                values[cancelled] = sweep(order, u[cancelled])
        else:
            values = sweep(order, u)
        if order == 1 and may_touch_ends(u, NEGLIGIBLE, 1.0):
            at_end = (u[:, 0] < NEGLIGIBLE) | (u[:, -1] == 1)
            with np.errstate(divide="ignore"):
                values[at_end] = self._tail_statistic(1, np.log(u[at_end]), np.log1p(-u[at_end]))
        return values

    def _tail_statistic(self, order: int, log_cdf: Floats, log_sf: Floats) -> Floats:
        if order > 1:  # bounded, and continuous up to the ends
            return self.statistic(order, np.exp(log_cdf))
        n = log_cdf.shape[1]
        shares = (2 * np.arange(n) + 1) / n
        return -(1 + shares * log_cdf + shares[::-1] * log_sf).sum(axis=1)

    def _is_step(self, order: int) -> bool:
        return order == 1

    def _precise_statistic(self, order: int, u: Floats) -> Floats:
        return exact.redo(pairs.many_digits, self, order, u, self.statistic(order, u))


@cache
def _integrated_legendre(degree: int, times: int) -> Floats:
    return np.sqrt(2 * degree + 1) * np.array(integrate(exact_legendre(degree), times), dtype=float)
