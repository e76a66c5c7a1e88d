"""Exact arithmetic: polynomials with rational coefficients in the original's variables.

Two equal polynomials are equal at every point, so an exact check proves its identity at the orders
that it covers. A few extra symbols let formulas be typed as they are printed: square roots of
primes, `half` for √(x(1 − x)), and the reciprocals and logarithms of a and b.
"""

import math
from collections import defaultdict
from functools import cache
from typing import Any

from sympy import QQ, factorint, ring

Polynomial = Any  # an element of RING, or a rational number

PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23)
NAMES = ("t", "u", "v", "x", "y", "a", "b", "over_a", "over_b", "log_a", "log_b", "half")
RING = ring([*NAMES, *(f"root_{prime}" for prime in PRIMES)], QQ)[0]
t, u, v, x, y, a, b, over_a, over_b, log_a, log_b, half = RING.gens[: len(NAMES)]

_HALF = NAMES.index("half")
_RECIPROCALS = [(NAMES.index(name), NAMES.index(f"over_{name}")) for name in "ab"]


def ratio(numerator: int, denominator: int = 1) -> Polynomial:
    return QQ(numerator, denominator)


def fact(n: int) -> Polynomial:
    return QQ(math.factorial(n))


def binom(n: Polynomial, k: int) -> Polynomial:
    """The binomial coefficient, for any rational n."""
    return math.prod(n - j for j in range(k)) / fact(k)


def harmonic(n: int) -> Polynomial:
    return sum(QQ(1, j) for j in range(1, n + 1))


def root(number: Polynomial) -> Polynomial:
    """The square root of a positive rational number."""
    result = RING.one / number.denominator
    for prime, exponent in factorint(number.numerator * number.denominator).items():
        result *= int(prime) ** int(exponent // 2)
        if exponent % 2:
            result *= RING.gens[len(NAMES) + PRIMES.index(prime)]
    return result


def normal(p: Polynomial) -> Polynomial:
    """The one way to write p in which no root is squared and nothing stands beside its inverse."""
    if isinstance(p, float):
        raise TypeError("a float has entered an exact computation")
    by_square: dict[int, Any] = defaultdict(lambda: defaultdict(lambda: QQ.zero))
    for monomial, coefficient in RING(p).items():
        exponents = list(monomial)
        for index, prime in enumerate(PRIMES, len(NAMES)):
            if exponents[index] > 1:
                coefficient *= prime ** (exponents[index] // 2)
                exponents[index] %= 2
        for i, j in _RECIPROCALS:
            common = min(exponents[i], exponents[j])
            exponents[i] -= common
            exponents[j] -= common
        squares, exponents[_HALF] = divmod(exponents[_HALF], 2)
        by_square[squares][tuple(exponents)] += coefficient
    parts = [(n, _from_terms(terms)) for n, terms in by_square.items()]
    return sum((part * (x - x**2) ** n if n else part for n, part in parts), RING.zero)


def _from_terms(terms: dict[tuple[int, ...], Any]) -> Polynomial:
    return RING.zero.new({monomial: c for monomial, c in terms.items() if c})


def coefficients(p: Polynomial, *variables: Polynomial) -> dict[tuple[int, ...], Polynomial]:
    """The coefficient of each product of powers of the variables, by its exponents."""
    indices = [RING.gens.index(variable) for variable in variables]
    groups: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = defaultdict(dict)
    for monomial, c in RING(p).items():
        rest = list(monomial)
        for index in indices:
            rest[index] = 0
        groups[tuple(monomial[index] for index in indices)][tuple(rest)] = c
    return {exponents: _from_terms(terms) for exponents, terms in groups.items()}


def coefficient(p: Polynomial, variable: Polynomial, exponent: int) -> Polynomial:
    return coefficients(p, variable).get((exponent,), RING.zero)


@cache
def _power(p: Polynomial, exponent: int) -> Polynomial:
    return _power(p, exponent - 1) * p if exponent else RING.one


def put(p: Polynomial, **values: Polynomial) -> Polynomial:
    """Substitute for the named variables, all at once."""
    variables = [RING.gens[NAMES.index(name)] for name in values]
    given = [RING(value) for value in values.values()]
    result = RING.zero
    for exponents, term in coefficients(p, *variables).items():
        for value, exponent in zip(given, exponents, strict=True):
            if exponent:
                term = term * _power(value, exponent)
        result += term
    return result


def derivative(p: Polynomial, variable: Polynomial, times: int = 1) -> Polynomial:
    for _ in range(times):
        p = RING(p).diff(variable)
    return p


def integral(
    p: Polynomial, variable: Polynomial, lower: Polynomial = 0, upper: Polynomial = 1
) -> Polynomial:
    lower, upper = RING(lower), RING(upper)
    result = RING.zero
    for (n,), term in coefficients(normal(p), variable).items():
        result += term * ((_power(upper, n + 1) - _power(lower, n + 1)) / (n + 1))
    return result


def integral_over_power(p: Polynomial, m: int, lower: Polynomial) -> Polynomial:
    """The integral of p / x^m over x from `lower`, which is a or b, to 1."""
    inverse, logarithm = {a: (over_a, log_a), b: (over_b, log_b)}[lower]
    result = RING.zero
    for (n,), term in coefficients(normal(p), x).items():
        rise = n - m + 1
        if rise == 0:
            result -= term * logarithm
        else:
            result += term * ((1 - (lower if rise > 0 else inverse) ** abs(rise)) / rise)
    return normal(result)


def divided(p: Polynomial, m: int) -> Polynomial:
    """p / x^m, which must be a polynomial."""
    terms = coefficients(p, x)
    if any(n < m for (n,) in terms):
        raise ArithmeticError(f"the polynomial has no zero of order {m} at x = 0")
    return sum((term * x ** (n - m) for (n,), term in terms.items()), RING.zero)


def total_degree(p: Polynomial) -> int:
    """The degree in the variables, not counting the square roots of primes."""
    return max(sum(monomial[: len(NAMES)]) for monomial in normal(p))
