"""Integrals, series, roots and Laplace inversion in 60-digit arithmetic, each good to 32 or more.

mpmath's own adaptive routines do the same jobs, but take minutes over all the checks. The fixed
rules here suit the integrands and series that occur; the tests compare them with known values.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import accumulate, pairwise
from typing import Any

import mpmath
import numpy as np

from workflow.checks.algebra import NAMES, PRIMES, RING, Polynomial, coefficients, normal

Number = Any  # a real or complex number of the context below
Function = Callable[[Number], Number]

mp = mpmath.mp.clone()
mp.dps = 60
pi, real = +mp.pi, mp.mpf
sqrt, exp, log, sin, cos, sinh, cosh = mp.sqrt, mp.exp, mp.log, mp.sin, mp.cos, mp.sinh, mp.cosh
factorial = math.factorial


def value(p: Polynomial, **point: Number) -> Number:
    """A polynomial's value. The point must give every variable that occurs in it."""
    return mp.fsum(
        math.prod((point[name] ** n for name, n in powers), start=c) for c, powers in _terms(p)
    )


@cache
def _terms(p: Polynomial) -> list[tuple[Number, list[tuple[str, int]]]]:
    terms = []
    for monomial, c in normal(p).items():
        square = math.prod(q for q, n in zip(PRIMES, monomial[len(NAMES) :], strict=True) if n)
        powers = [(name, n) for name, n in zip(NAMES, monomial, strict=False) if n]
        terms.append((sqrt(square) * c.numerator / c.denominator, powers))
    return terms


def section(p: Polynomial, variable: Polynomial, **point: Number) -> Function:
    """A polynomial as a function of one variable, the others being fixed."""
    terms = coefficients(p, variable)
    degree = max((n for (n,) in terms), default=0)
    values = [value(terms.get((n,), RING.zero), **point) for n in range(degree, -1, -1)]
    return partial(horner, values)


def horner(values: Sequence[Number], z: Number) -> Number:
    """The polynomial with these coefficients, the highest first."""
    total = values[0]
    for each in values[1:]:
        total = total * z + each
    return total


@cache
def frequency_power(k: int, m: int) -> Number:
    """(kπ)^m."""
    return (k * pi) ** m


@cache
def _gauss_rule(size: int) -> list[tuple[Number, Number]]:
    rule = []
    for guess in np.polynomial.legendre.leggauss(size)[0][: size // 2]:
        z = real(float(guess))
        for _ in range(3):
            lower, upper = real(1), z
            for k in range(1, size):
                lower, upper = upper, ((2 * k + 1) * z * upper - k * lower) / (k + 1)
            slope = size * (z * upper - lower) / (z * z - 1)
            z -= upper / slope
        weight = 1 / ((1 - z * z) * slope**2)
        rule += [((1 + z) / 2, weight), ((1 - z) / 2, weight)]
    return rule


def quad(f: Function, *ends: Number, size: int = 44) -> Number:
    """Gauss-Legendre quadrature between consecutive ends, which may also decrease."""
    return mp.fsum(
        (upper - lower) * mp.fdot((w, f(lower + (upper - lower) * z)) for z, w in _gauss_rule(size))
        for lower, upper in pairwise(ends)
    )


def unit_quad(f: Function, *breaks: Number, size: int = 44) -> Number:
    """The integral over [0, 1] of a function that is smooth between the breaks."""
    return quad(f, 0, *sorted(set(breaks)), 1, size=size)


def arcsine_quad(f: Function, lower: Number, upper: Number, size: int = 64) -> Number:
    """The integral of a function that grows like an inverse square root at both ends."""
    radius = (upper - lower) / 2
    angles = [pi * (2 * j + 1) / (2 * size) for j in range(size)]
    total = mp.fsum(f(lower + radius * (1 - cos(angle))) * sin(angle) for angle in angles)
    return total * radius * pi / size


def line_quad(f: Function, steps: int = 8, reach: int = 14) -> Number:
    """The integral over the line of an entire function with normal tails, by the trapezoid rule."""
    return mp.fsum(f(real(j) / steps) for j in range(-reach * steps, reach * steps + 1)) / steps


@cache
def normal_cdf(z: Number) -> Number:
    return mp.ncdf(z)


@cache
def _euler_weights(n: int) -> tuple[int, list[Number]]:
    """The binomial probabilities of n trials that matter, and the index of the first."""
    reach = math.ceil(7.6 * math.sqrt(n))
    first = max(0, n // 2 - reach)
    weights = [mp.ldexp(real(math.comb(n, first)), -n)]
    for k in range(first, n // 2 + reach):
        weights.append(weights[-1] * (n - k) / (k + 1))
    return first, weights


def _euler_means(term: Callable[[int], Number], start: int, sizes: Sequence[int]) -> list[Number]:
    rules = [_euler_weights(n) for n in sizes]
    count = max(first + len(weights) for first, weights in rules)
    sums = list(accumulate(map(term, range(start, start + count))))
    return [mp.fdot(weights, sums[first : first + len(weights)]) for first, weights in rules]


@cache
def _extrapolation_weights(sizes: range) -> list[Number]:
    return [
        real(n ** (len(sizes) - 1)) / math.prod(n - other for other in sizes if other != n)
        for n in sizes
    ]


def series(term: Callable[[int], Number], start: int = 1) -> Number:
    """The sum of terms that oscillate by a radian or more a step.

    Euler's binomial mean of the partial sums has the same limit, and reaches it geometrically.
    """
    return _euler_means(term, start, [500])[0]


def mixed_series(term: Callable[[int], Number], start: int = 1) -> Number:
    """The same for terms with a part that does not oscillate, as a square has.

    That part leaves powers of 1/n in the means, which Richardson's extrapolation removes.
    """
    sizes = range(900, 1541, 40)
    return mp.fdot(_extrapolation_weights(sizes), _euler_means(term, start, sizes))


_SIZES = range(60, 421, 12)


def smooth_series(term: Callable[[int], Number], start: int = 1) -> Number:
    """The sum of terms that have an expansion in powers of 1/k, by Richardson's extrapolation."""
    sums = list(accumulate(map(term, range(start, start + _SIZES[-1]))))
    return mp.fdot(_extrapolation_weights(_SIZES), [sums[n - 1] for n in _SIZES])


def product(factor: Callable[[int], Number], start: int = 1) -> Number:
    """The same for an infinite product."""
    factors = map(factor, range(start, start + _SIZES[-1]))
    products = list(accumulate(factors, lambda left, right: left * right))
    return mp.fdot(_extrapolation_weights(_SIZES), [products[n - 1] for n in _SIZES])


def taylor(f: Function, n: int) -> Number:
    """[z^n] f(z) by Cauchy's integral, for n < 10 and no singularity but 0 within |z| < 1/8."""
    with mp.workdps(90):
        points = [unit / 10_000 for unit in mp.unitroots(14)]
        return mp.fsum(f(z) / z**n for z in points) / len(points)


def solutions(zeros: Sequence[Number], level: Number) -> list[Number]:
    """The roots of ∏ (z − zero) = level, if they are simple: Newton's method from NumPy's."""
    rough = np.poly([float(zero) for zero in zeros]).astype(complex)
    rough[-1] -= complex(level)
    roots = []
    for guess in np.roots(rough):
        z = mp.chop(mp.mpc(complex(guess)), 1e-11)
        for _ in range(3):
            height, slope = z - zeros[0], 1
            for zero in zeros[1:]:
                height, slope = height * (z - zero), slope * (z - zero) + height
            z -= (height - level) / slope
        roots.append(z)
    return roots


def continued_root(square: Function, s: Number) -> Number:
    """The square root of square(s) that is continuous along the ray from 0, where it is 1."""
    root = real(1)
    for step in range(1, 21):
        candidate = sqrt(square(s * step**2 / 400))
        root = candidate if mp.re(candidate / root) > 0 else -candidate
    return root


def invert_laplace(transform: Function, x: Number) -> Number:
    """The fixed Talbot rule, for a transform whose singularities lie on the negative axis."""
    size = 58
    r = 2 * size / (5 * x)
    total = transform(r) * exp(r * x) / 2
    for k in range(1, size):
        angle = k * pi / size
        cot = mp.cot(angle)
        p = r * angle * mp.mpc(cot, 1)
        if mp.re(p) * x > -100:
            total += exp(p * x) * transform(p) * mp.mpc(1, angle + (angle * cot - 1) * cot)
    return mp.re(total) * r / size
