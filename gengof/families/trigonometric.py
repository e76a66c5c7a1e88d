"""What the Cramér-von Mises and Watson families share.

Both have the eigenvalues (kω)^(−2m), with ω = π on the line and 2π, each value twice, on the
circle. A truncated family leaves out the frequencies k < m. Templates and kernels are made of

    g_m(y) = 2 Σ_k cos(2πky − mπ/2) / (2πk)^m,    0 ≤ y ≤ 1,

which is −b_m(y), a Bernoulli polynomial over m!, when no frequency is left out.
"""

from abc import abstractmethod
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import comb
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.typing import ArrayLike, NDArray

from gengof.compiled import Floats
from gengof.families.base import Family, per_family
from gengof.families.kernels import exact
from gengof.families.kernels.gamma_product import gamma_product
from gengof.families.kernels.sums import fourier_squares
from gengof.families.kernels.trigonometric_sweep import integrate_square, subtract
from gengof.polynomials import Exact, bernoulli, gauss, substitute

_MAX_FREQUENCY = 8192
# Bounds on the relative error. In a long sample, nine digits would often take twenty times as long,
# and no p-value depends on them.
_PRECISE = 1e-9
_PLAIN = 1e-6
_LONG = 50_000


class Trigonometric(Family):
    truncated = False

    @abstractmethod
    def _template_at_zero(self, order: int) -> Exact:
        """τ(t; 0) of the family before truncation, as a polynomial in t > 0."""

    @abstractmethod
    def _pair_terms(self, order: int) -> list[tuple[Fraction, Fraction, Fraction]]:
        """The (c, α, β) of ∫ τ(s; x) τ(t; x) dx = (−1)^(m−1) Σ c b_2m(αs + βt), for s ≤ t."""

    @property
    def _multiplicity(self) -> int:
        return 2 if self.circular else 1

    def _first(self, order: int) -> int:
        return order if self.truncated else 1

    def _frequencies(self, order: int, count: int) -> Floats:
        k = self._first(order) + np.arange(count) // self._multiplicity
        return k.astype(float) * (self._multiplicity * np.pi)

    @per_family
    def _weights(self, order: int, count: int) -> Floats:
        """(kω)^(−2m) for k = 1, …, count."""
        return (np.arange(1.0, count + 1) * (self._multiplicity * np.pi)) ** (-2.0 * order)

    def eigenvalues(self, order: int, count: int) -> Floats:
        return self._frequencies(order, count) ** (-2.0 * order)

    def trace(self, order: int) -> float:
        from scipy.special import zeta

        scale = self._multiplicity * self._weights(order, 1)[0]
        return float(scale * zeta(2 * order, self._first(order)))

    def mgf(self, order: int, s: ArrayLike) -> NDArray[Any]:
        """Π Γ(1 − ζ) over the roots of (ωζ)^(2m) = 2s; in pairs these are the paper's sines."""
        s, first = np.asarray(s), self._first(order)
        unity = np.exp(1j * np.pi * np.arange(2 * order) / order)
        roots = (2 * s[..., None] + 0j) ** (0.5 / order) * unity / (self._multiplicity * np.pi)
        at_zero = np.full(2 * order, float(first))
        pole = 0.5 / self.eigenvalues(order, 1)[0]
        return gamma_product(s, first - roots, at_zero, self._multiplicity / 2, pole)

    def statistic(self, order: int, u: Floats) -> Floats:
        return self._in_doubles(order, u, _PRECISE if u.shape[1] <= _LONG else _PLAIN)[0]

    def _precise_statistic(self, order: int, u: Floats) -> Floats:
        values, unfinished = self._in_doubles(order, u, _PRECISE)
        return exact.redo(self._closed_form, self, order, u, values, unfinished)

    def _in_doubles(self, order: int, u: Floats, tolerance: float) -> tuple[Floats, Sequence[int]]:
        """The statistics, and the rows for which a series had to be cut short."""
        if self._first(order) == 1:
            return self._untruncated(order, u), ()
        if order > 3:
            return self._component_series(order, u)
        values, squares = self._untruncated(order, u), fourier_squares(u, order - 1, self.circular)
        cancelled = subtract(
            values, squares, self._weights(order, order - 1), u.shape[1], tolerance
        )
        if not cancelled.size:
            return values, ()
        values[cancelled], unfinished = self._component_series(order, u[cancelled])
        return values, cancelled[list(unfinished)].tolist()

    def _untruncated(self, order: int, u: Floats) -> Floats:
        return integrate_square(u, *_sweep_constants(self, order))

    def _component_series(self, order: int, u: Floats) -> tuple[Floats, Sequence[int]]:
        """Σ λ_k ξ_k², taken until what is left of the order-1 series bounds the rest."""
        values, classical = np.empty(len(u)), self._untruncated(1, u)
        unfinished, count = np.ones(len(u), dtype=bool), 32
        while unfinished.any() and count <= _MAX_FREQUENCY:
            rows = np.flatnonzero(unfinished)
            squares = fourier_squares(u[rows], count, self.circular)
            weights, slowest = self._weights(order, count), self._weights(1, count)
            values[rows] = sums = (squares * weights)[:, order - 1 :].sum(axis=1)
            left = classical[rows] * (1 + 1e-13) - (squares * slowest).sum(axis=1)
            rest = left * weights[-1] / slowest[-1]
            unfinished[rows] = (rest > 3e-10 * sums) & (sums + rest >= exact.floor(self, order))
            count *= 2
        return values, np.flatnonzero(unfinished).tolist()

    def _closed_form(self, order: int, u: Floats) -> Decimal:
        size = 2 * order + 1
        matrix = np.full((size, size), Fraction(0))
        for factor, alpha, beta in self._pair_terms(order):
            for degree, c in enumerate(bernoulli(2 * order)):
                for p in range(degree + 1):
                    term = factor * c * comb(degree, p) * alpha**p * beta ** (degree - p)
                    matrix[p, degree - p] += (-1) ** (order - 1) * term
        total = exact.pair_mean(
            u, exact.from_fractions(matrix), lambda block: (exact.powers(block, size),) * 2
        )
        sums = np.zeros((self._first(order) - 1, 2), dtype=object)
        for block in exact.blocks(u) if sums.size else ():
            waves = list(exact.harmonics(*exact.half_turn(block), self._multiplicity * len(sums)))
            sums += np.sum(waves[self._multiplicity - 1 :: self._multiplicity], axis=-1)
        for k, (cosines, sines) in enumerate(sums, start=1):
            square = cosines**2 + self.circular * sines**2
            total -= 2 * square / u.size / (k * self._multiplicity * exact.pi()) ** (2 * order)
        return total

    def _wave(self, order: int, degree: int, y: ArrayLike) -> Floats:
        """g_degree(y), without the frequencies that this order leaves out."""
        return _wave_series(degree, self._first(order))(np.asarray(y, dtype=float))


@cache
def _wave_series(degree: int, first: int) -> Chebyshev:
    """Leaving out frequencies cancels up to 15 digits, so the values come from 60."""

    def values(points: Floats) -> Floats:
        with exact.digits(60):
            y = exact.decimals(points)
            total = -np.polyval(exact.from_fractions(bernoulli(degree))[::-1], y)
            waves = list(exact.harmonics(*exact.half_turn(y), 2 * first - 2))[1::2]
            for k, (cosine, sine) in enumerate(waves, start=1):
                shifted = (cosine, sine, -cosine, -sine)[degree % 4]
                total = total - 2 * shifted / (2 * k * exact.pi()) ** degree
            return total.astype(float)

    return Chebyshev.interpolate(values, degree if first == 1 else 20 + 5 * first, domain=[0, 1])


@per_family
def _sweep_constants(
    family: Trigonometric, order: int
) -> tuple[Floats, tuple[float, ...], tuple[float, ...]]:
    """The matrix from power sums to the integrals at x = 0, and an exact quadrature rule."""
    matrix = np.zeros((order, order))
    for level in range(1, order + 1):
        centred = substitute(family._template_at_zero(level), Fraction(1, 2), Fraction(1, 2))
        matrix[level - 1, : len(centred) - 1] = centred[1:]
    nodes, weights = gauss(order + 1)
    return matrix, tuple(nodes.tolist()), tuple(weights.tolist())
