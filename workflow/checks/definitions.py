"""The three classes, built from their definitions and from none of the original's results.

Legendre polynomials come from Gram-Schmidt, Bernoulli polynomials from their difference equation,
and templates from integrating 1{t ≤ x} − x. Kernels and statistics are integrals of these.
A template is two polynomials in t and x: `before` is 1 for the one on t ≤ x, and 0 for the other.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from workflow.checks.algebra import (
    RING,
    Polynomial,
    a,
    b,
    coefficient,
    derivative,
    divided,
    fact,
    half,
    integral,
    integral_over_power,
    put,
    ratio,
    root,
    t,
    u,
    v,
    x,
    y,
)
from workflow.checks.numerics import (
    Function,
    Number,
    cos,
    frequency_power,
    mp,
    pi,
    product,
    real,
    section,
    sin,
    sqrt,
    unit_quad,
    value,
)

Sample = tuple[Number, ...]


@cache
def _monic(k: int) -> tuple[Polynomial, Polynomial]:
    """The monic orthogonal polynomial of degree k on [0, 1], and its squared norm."""
    p = x**k
    for lower, norm in map(_monic, range(k)):
        p -= lower * integral(x**k * lower, x) / norm
    return p, integral(p * p, x).LC


@cache
def legendre(k: int, at: Polynomial = x) -> Polynomial:
    """P_k."""
    p, norm = _monic(k)
    return put(p, x=at) * root(1 / norm)


@cache
def integrated(k: int, m: int, at: Polynomial = x) -> Polynomial:
    """P_k^(−m): P_k integrated m times from 0."""
    return put(integral(integrated(k, m - 1), x, 0, x), x=at) if m else legendre(k, at)


@cache
def derived(k: int, m: int, at: Polynomial = x) -> Polynomial:
    """P_k^(m)."""
    return put(derivative(legendre(k), x, m), x=at)


def associated(k: int, m: int) -> Polynomial:
    """P_k^[m](x), as Definition 2.2 has it."""
    return (-1) ** m * root(fact(k - m) / fact(k + m)) * half**m * derived(k, m)


@cache
def associated_value(k: int, m: int, at: Number) -> Number:
    """P_k^[m] at a point, by the three-term recurrence, which reaches high degrees."""
    if k <= m:
        return value(associated(m, m), x=at, half=sqrt(at * (1 - at))) if k == m else 0
    last, earlier = associated_value(k - 1, m, at), associated_value(k - 2, m, at)
    return ((2 * at - 1) * last - (earlier and _step(k - 1, m) * earlier)) / _step(k, m)


@cache
def _step(k: int, m: int) -> Number:
    return sqrt(real(k * k - m * m) / (4 * k * k - 1))


def power(m: int, base: Polynomial) -> Polynomial:
    """base^(m−1) / (m−1)!, the kernel of m-fold integration."""
    return RING(base) ** (m - 1) / fact(m - 1)


@cache
def bernoulli(m: int, at: Polynomial = x) -> Polynomial:
    """b_m: the solution of b(x + 1) − b(x) = x^(m−1) / (m−1)! whose mean on [0, 1] is 0."""
    if at != x:
        return put(bernoulli(m), x=at)
    p = RING.zero
    for n in range(m, 0, -1):
        p += x**n * coefficient(power(m, x) - put(p, x=x + 1) + p, x, n - 1) / n
    return p - integral(p, x) if m else RING.one


def bernoulli_value(m: int, at: Number) -> Number:
    return value(bernoulli(m), x=at)


Pieces = tuple[Polynomial, Polynomial]  # on t > x, and on t ≤ x


def _integrate(pieces: Pieces) -> Pieces:
    after, before = pieces
    return integral(after, x, 0, x), integral(after, x, 0, t) + integral(before, x, t, x)


def _centre(pieces: Pieces) -> Pieces:
    after, before = pieces
    mean = integral(after, x, 0, t) + integral(before, x, t, 1)
    return after - mean, before - mean


@cache
def _ad_pieces(m: int) -> Pieces:
    step = (RING.zero, RING.one)
    for _ in range(m - 1):
        step = _integrate(step)
    lower = map(_monic, range(m))
    parts = (put(p, x=t) * integral(step[1] * put(p, x=t), t, 0, x) / norm for p, norm in lower)
    projection = sum(parts)
    return step[0] - projection, step[1] - projection


@cache
def _watson_pieces(m: int) -> Pieces:
    return _centre(_integrate(_watson_pieces(m - 1)) if m > 1 else (-x, 1 - x))


@cache
def _cvm_pieces(m: int) -> Pieces:
    pieces = _integrate(_cvm_pieces(m - 1)) if m > 1 else (-x, 1 - x)
    return pieces if m % 2 else _centre(pieces)


@dataclass(frozen=True, eq=False)
class Definition:
    """A class of statistics. The eigenvalues and eigenfunctions are candidates, checked in turn."""

    name: str  # as gengof has it
    pieces: Callable[[int], Pieces]
    reciprocal: Callable[[int, int], Number]  # (m, k): the original's λ_k, for k ≥ 1
    eigenfunction: Callable[[int, int, Number], Number]  # (m, k, x), of any norm
    multiplicity: int = 1
    weight: Callable[[int, Number], Number] = lambda m, x: 1
    dropped: Callable[[int, int, Number, Number], Number] | None = None  # (m, k, t, x), for k < m

    def first(self, m: int) -> int:
        """The first k that truncation leaves."""
        return m if self.dropped else 1

    def template(self, m: int, before: int, **values: Polynomial) -> Polynomial:
        return put(self.pieces(m)[before], **values)

    def tau(self, m: int, t: Number, x: Number) -> Number:
        """The template's value."""
        return value(self.pieces(m)[int(t <= x)], t=t, x=x) - self._truncation(m, t, x)

    def _truncation(self, m: int, t: Number, x: Number) -> Number:
        return sum(self.dropped(m, k, t, x) for k in range(1, m)) if self.dropped else 0

    def in_t(self, m: int, at: Number) -> Function:
        """t ↦ τ_m(t; at)."""
        after, before = (section(piece, t, x=at) for piece in self.pieces(m))
        return lambda z: (before if z <= at else after)(z) - self._truncation(m, z, at)

    def in_x(self, m: int, at: Number) -> Function:
        """x ↦ τ_m(at; x)."""
        after, before = (section(piece, x, t=at) for piece in self.pieces(m))
        return lambda z: (before if at <= z else after)(z) - self._truncation(m, at, z)


@lru_cache(maxsize=4096)
def _cosine(k: int, m: int, at: Number) -> Number:
    """cos(kπx − mπ/2)."""
    return mp.cospi(k * at - m / 2)


AD = Definition(
    "ad",
    _ad_pieces,
    reciprocal=lambda m, k: real(math.prod(range(k, k + 2 * m))),
    eigenfunction=lambda m, k, x: associated_value(k + m - 1, m, x),
    weight=lambda m, x: (x * (1 - x)) ** -m,
)
WATSON = Definition(
    "watson",
    _watson_pieces,
    reciprocal=lambda m, k: (2 * k * pi) ** (2 * m),
    eigenfunction=lambda m, k, x: sin(2 * k * pi * x + 1),
    multiplicity=2,
)
CVM = Definition(
    "cvm",
    _cvm_pieces,
    reciprocal=lambda m, k: (k * pi) ** (2 * m),
    eigenfunction=lambda m, k, x: cos(k * pi * x - m * pi / 2),
)
WATSON_STAR = replace(
    WATSON,
    name="watson-truncated",
    dropped=lambda m, k, t, x: 2 * _cosine(2 * k, m, x - t) / frequency_power(2 * k, m),
)
CVM_STAR = replace(
    CVM,
    name="cvm-truncated",
    dropped=lambda m, k, t, x: 2 * _cosine(k, m, x) * _cosine(k, 0, t) / frequency_power(k, m),
)


def over_t(family: Definition, m: int, f: Polynomial) -> Polynomial:
    """∫ τ_m(t; x) f(t) dt."""
    after, before = family.pieces(m)
    return integral(before * f, t, 0, x) + integral(after * f, t, x, 1)


def over_x(family: Definition, m: int, f: Polynomial) -> Polynomial:
    """∫ τ_m(t; x) f(x) dx."""
    after, before = family.pieces(m)
    return integral(after * f, x, 0, t) + integral(before * f, x, t, 1)


@cache
def covariance(family: Definition, m: int) -> Polynomial:
    """∫ τ_m(t; x) τ_m(t; y) dt for x ≤ y, of a class that is not truncated."""
    after, before = family.pieces(m)
    after_y, before_y = put(after, x=y), put(before, x=y)
    return (
        integral(before * before_y, t, 0, x)
        + integral(after * before_y, t, x, y)
        + integral(after * after_y, t, y, 1)
    )


@cache
def pair_kernel(family: Definition, m: int) -> Polynomial:
    """∫ τ_m(t; x) τ_m(u; x) dx for t ≤ u, of a class that is not truncated or weighted."""
    after, before = family.pieces(m)
    after_u, before_u = put(after, t=u), put(before, t=u)
    return (
        integral(after * after_u, x, 0, t)
        + integral(before * after_u, x, t, u)
        + integral(before * before_u, x, u, 1)
    )


@cache
def weighted_pair_kernel(m: int) -> Polynomial:
    """∫ τ_m(t; x) τ_m(u; x) / (x(1 − x))^m dx of the Anderson-Darling class, at t = 1 − a ≤ u = b.

    Each division leaves no remainder, or it raises: so the integral is finite.
    """
    after, before = AD.pieces(m)
    after = divided(after, m)
    mirrored = divided(put(before, x=1 - x), m)
    left = put(after, t=1 - a, x=1 - x) * put(after, t=b, x=1 - x) * (1 - x) ** m
    middle = put(mirrored, t=1 - a, x=1 - x) * put(after, t=b)
    right = put(mirrored, t=1 - a, x=1 - x) * put(mirrored, t=b, x=1 - x) * (1 - x) ** m
    return (
        integral_over_power(left, m, a)
        + integral(middle, x, 1 - a, b)
        + integral_over_power(right, m, b)
    )


@cache
def kernel(family: Definition, m: int, x: Number, y: Number) -> Number:
    """The covariance of the weighted process at two points."""
    if family.dropped:
        first, second = family.in_t(m, x), family.in_t(m, y)
        return unit_quad(lambda t: first(t) * second(t), x, y)
    plain = value(covariance(family, m), x=min(x, y), y=max(x, y))
    return plain * sqrt(family.weight(m, x) * family.weight(m, y))


def apply_kernel(family: Definition, m: int, g: Function, at: Number) -> Number:
    """∫ K(at, y) g(y) dy, for a class that is not truncated."""
    left, right = section(covariance(family, m), x, y=at), section(covariance(family, m), y, x=at)
    return sqrt(family.weight(m, at)) * unit_quad(
        lambda z: (left if z < at else right)(z) * sqrt(family.weight(m, z)) * g(z), at
    )


@cache
def eigenvalue(family: Definition, m: int, k: int, at: Number) -> Number:
    """The factor by which the kernel scales the k-th eigenfunction, at one point."""
    image = apply_kernel(family, m, lambda z: family.eigenfunction(m, k, z), at)
    return image / family.eigenfunction(m, k, at)


def process(family: Definition, m: int, sample: Sample) -> Function:
    """x ↦ B_N(x)."""
    terms, scale = [family.in_x(m, point) for point in sample], sqrt(len(sample))
    return lambda z: mp.fsum(term(z) for term in terms) / scale


@cache
def statistic(family: Definition, m: int, sample: Sample) -> Number:
    """∫ B_N(x)² w(x) dx."""
    path = process(family, m, sample)
    return unit_quad(lambda z: path(z) ** 2 * family.weight(m, z), *sample)


def pair_mean(term: Callable[[Number, Number], Number], sample: Sample) -> Number:
    """(1/N) Σ_ij term(X_i, X_j), the shape of every sample formula."""
    return mp.fsum(term(first, second) for first in sample for second in sample) / len(sample)


def pair_integral(family: Definition, m: int, first: Number, second: Number) -> Number:
    """∫ τ_m(first; x) τ_m(second; x) w(x) dx, by quadrature."""
    return _pair_integral(family, m, *sorted([first, second]))


@cache
def _pair_integral(family: Definition, m: int, first: Number, second: Number) -> Number:
    one, other = family.in_x(m, first), family.in_x(m, second)
    return unit_quad(lambda z: one(z) * other(z) * family.weight(m, z), first, second, real(0.5))


@cache
def _reciprocal(family: Definition, m: int, k: int) -> Number:
    return family.reciprocal(m, k)


@cache
def mgf(family: Definition, m: int, s: Number) -> Number:
    """∏ (1 − 2s / λ_k)^(−1/2), each factor on its principal branch."""
    first = family.first(m)
    determinant = product(lambda k: 1 - 2 * s / _reciprocal(family, m, k), first)
    if family.multiplicity == 2:
        return 1 / determinant
    angle = sum(mp.arg(1 - 2 * s / _reciprocal(family, m, k)) for k in range(first, first + 60))
    root = sqrt(determinant)
    return 1 / root if mp.re(root * mp.expj(-angle / 2)) > 0 else -1 / root


def bridge_path() -> Polynomial:
    """A smooth path in t that vanishes at both ends, with a free parameter v."""
    return t * (1 - t) * (1 + v * t + ratio(3, 7) * t**3)
