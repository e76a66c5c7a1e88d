"""Section 2.3: the covariance of the Anderson-Darling process, and the proof of Theorem 2.2."""

from collections.abc import Callable
from math import comb

from workflow.checks.algebra import Polynomial, binom, fact, integral, put, t, v, x, y
from workflow.checks.check import Correction, Topic, reals
from workflow.checks.definitions import AD, covariance, integrated, kernel, power
from workflow.checks.numerics import Number, exp, factorial, mp, pi, quad, real, sqrt

topic = Topic("Anderson–Darling covariance", z=reals("1.3"))
_INTEGRAL = "the integral of the product of two templates"


def _kernel(m: int, p: Number, q: Number) -> Number:
    low, high, half = min(p, q) - p * q, max(p, q) - p * q, real(m) / 2
    return (
        sum(
            comb(m - 1, k) * low ** (half + k) * abs(p - q) ** (m - 1 - k) / high**half / (m + k)
            for k in range(m)
        )
        / factorial(m - 1) ** 2
    )


def _beta_form(m: int, p: Number, q: Number) -> Number:
    beta = quad(lambda z: (z * (1 - z)) ** (m - 1), 0, -(min(p, q) - p * q) / abs(p - q))
    scale = abs(p - q) ** (2 * m - 1) / sqrt(p * (1 - p) * q * (1 - q)) ** m
    return (-1) ** m * beta * scale / factorial(m - 1) ** 2


def _second_kernel(p: Number, q: Number, fix: Callable[..., Number]) -> Number:
    low, high = min(p, q), max(p, q)
    return (low - p * q) / (high - p * q) * (3 * high - low + fix(2, -2) * p * q) / 6


def _third_kernel(p: Number, q: Number) -> Number:
    low, high, both = min(p, q), max(p, q), p * q
    return sqrt((low - both) / (high - both)) ** 3 * (
        (high - 3 * both / 4) ** 2 / 12
        + (low + 3 * both / 2) ** 2 / 120
        - both * (3 * both + 8) / 192
    )


def _polynomial_part(m: int) -> Polynomial:
    return sum(integrated(k, m) * integrated(k, m, y) for k in range(m))


def _inner_sum(m: int, j: int, n: int) -> Polynomial:
    return sum(
        (2 * k + 1) * fact(k + j) * fact(k + n) / (fact(k - j) * fact(k - n))
        for k in range(max(j, n), m)
    )


def _polynomial_part_forms(m: int) -> list[Polynomial]:
    terms = [
        (j, n, (-1) ** (j + n) * x ** (m + j) * y ** (m + n)) for j in range(m) for n in range(m)
    ]
    return [
        sum(
            term * (_inner_sum(m, j, n) / (fact(j) * fact(n) * fact(m + j) * fact(m + n)))
            for j, n, term in terms
        ),
        sum(
            term / (fact(j) * fact(n) * fact(m - 1 - j) * fact(m - 1 - n) * (j + n + 1))
            for j, n, term in terms
        ),
        sum(term * (binom(m - 1, j) * binom(m - 1, n) / (j + n + 1)) for j, n, term in terms)
        / fact(m - 1) ** 2,
        (x * y) ** m * integral(((1 - v * x) * (1 - v * y)) ** (m - 1), v) / fact(m - 1) ** 2,
    ]


def _imaginary_error(z: Number) -> Number:
    """The original's I: the integral of exp(t²) from 0."""
    return sqrt(pi) / 2 * mp.erfi(z)


def _three_integrals(p: Number, q: Number, z: Number) -> list[Number]:
    """The terms of (32), each the generating function of a term of (31)."""
    return [
        quad(lambda w: exp(z * w * (q - p + p * w)), 0, 1),
        -q * quad(lambda w: exp(z * q * (1 - w * p) * (1 - w * q)), 0, 1),
        -(1 - q) * quad(lambda w: exp(z * (1 - q) * w * (p * (1 - q) * w + q - p)), 0, 1),
    ]


def _three_values(p: Number, q: Number, z: Number, fix: Callable[..., Number]) -> list[Number]:
    factor = exp(-z * (q - p) ** 2 / (4 * p)) / sqrt(p * z)
    total, gap, mixed = (
        factor * _imaginary_error(each * sqrt(z) / (2 * sqrt(p)))
        for each in (p + q, q - p, q + p - 2 * p * q)
    )
    return [total - gap, fix(gap - mixed, mixed - total), fix(mixed - total, gap - mixed)]


topic.analytic(
    "ad-kernel",
    "Kmxy2",
    "The covariance $K^([m])$ as a sum",
    _kernel,
    lambda m, p, q: kernel(AD, m, p, q),
    _INTEGRAL,
)
topic.exact(
    "ad-covariance",
    "proof of thm:cov",
    "The same before weighting, as a polynomial",
    lambda m: (
        sum(
            binom(m - 1, k) / (m + k) * (x - x * y) ** (m + k) * (y - x) ** (m - 1 - k)
            for k in range(m)
        )
        / fact(m - 1) ** 2
    ),
    lambda m: covariance(AD, m),
    _INTEGRAL,
    covers=["thm:cov"],
)
topic.analytic(
    "ad-kernel-beta",
    "after Kmxy2",
    "$K^([m])$ as an incomplete beta function",
    _beta_form,
    lambda m, p, q: kernel(AD, m, p, q),
    _INTEGRAL,
    covers=["tab:three-classes"],
)
topic.exact(
    "ad-variance",
    "after Kmxy2",
    "$K^([m]) (x, x)$",
    lambda m: (x * (1 - x)) ** m * (x * (1 - x)) ** (m - 1) / ((2 * m - 1) * fact(m - 1) ** 2),
    lambda m: put(covariance(AD, m), y=x),
    _INTEGRAL,
)
topic.analytic(
    "ad-kernel-1",
    "after Kmxy2",
    "$K^([1])$",
    lambda p, q: sqrt((min(p, q) - p * q) / (max(p, q) - p * q)),
    lambda p, q: kernel(AD, 1, p, q),
    _INTEGRAL,
)
topic.analytic(
    "ad-kernel-2",
    "after Kmxy2",
    "$K^([2])$",
    _second_kernel,
    lambda p, q: kernel(AD, 2, p, q),
    _INTEGRAL,
    correction=Correction("$3 (x or y) - (x and y) + 2 x y$", "$3 (x or y) - (x and y) - 2 x y$"),
)
topic.analytic(
    "ad-kernel-3",
    "after Kmxy2",
    "$K^([3])$",
    _third_kernel,
    lambda p, q: kernel(AD, 3, p, q),
    _INTEGRAL,
)
topic.exact(
    "ad-kernel-symmetric",
    "remark:kernel",
    "$K^([m])$ is symmetric in $x and y$ and $1 - x or y$",
    lambda m: put(covariance(AD, m), x=1 - y, y=1 - x),
    lambda m: covariance(AD, m),
)
topic.exact(
    "ad-covariance-split",
    "covBm",
    "The covariance as an integral less a sum, which is $J_m$",
    lambda m: [
        integral(power(m, t - x) * power(m, t - y), t, 0, x) - _polynomial_part(m),
        integral(power(m, x - v) * power(m, y - v), v, 0, x) - _polynomial_part(m),
    ],
    lambda m: covariance(AD, m),
    _INTEGRAL,
    covers=["Jmxy"],
)
topic.exact(
    "ad-covariance-factorial",
    "Qmx",
    "$J_m$ as a sum",
    lambda m, fix: (
        (x * (1 - y)) ** m
        / fact(m - 1) ** fix(1, 2)
        * sum(
            binom(m - 1, k) / (m + k) * (x * (1 - y)) ** k * (y - x) ** (m - 1 - k)
            for k in range(m)
        )
    ),
    lambda m: covariance(AD, m),
    _INTEGRAL,
    correction=Correction("the denominator $(m - 1)!$", "$(m - 1)!^2$", in_proof=True),
)
topic.exact(
    "ad-covariance-integrals",
    "after Qmx",
    "The first term of $J_m$, and $J_m$ itself, as integrals over $[0, 1]$",
    lambda m: [
        x**m * integral(power(m, 1 - v) * power(m, y - x * v), v),
        (x * (1 - y)) ** m * integral(power(m, v) * power(m, x * (1 - y) * v + y - x), v),
    ],
    lambda m: [integral(power(m, x - v) * power(m, y - v), v, 0, x), covariance(AD, m)],
)
topic.exact(
    "inner-sum",
    "inner_sum",
    "A sum of ratios of factorials",
    lambda m: [
        fact(m + j) * fact(m + n) / (fact(m - 1 - j) * fact(m - 1 - n) * (j + n + 1))
        for j in range(m)
        for n in range(m)
    ],
    lambda m: [_inner_sum(m, j, n) for j in range(m) for n in range(m)],
    "summation",
)
topic.exact(
    "ad-covariance-sums",
    "around inner_sum",
    "Four forms of the second term of $J_m$",
    _polynomial_part_forms,
    _polynomial_part,
)
topic.exact(
    "ad-covariance-identity",
    "cov-id",
    "The identity between three integrals",
    lambda m: (1 - y) ** m * integral((v * (x * (1 - y) * v + y - x)) ** (m - 1), v),
    lambda m: (
        integral((v * (y - x + x * v)) ** (m - 1), v)
        - y**m * integral(((1 - v * x) * (1 - v * y)) ** (m - 1), v)
    ),
)
topic.analytic(
    "ad-covariance-exponentials",
    "int-exp",
    "The generating function of (31) vanishes",
    lambda p, q, z, fix: quad(
        lambda w: (
            exp(z * w * (q - p + p * w))
            - q * exp(z * q * (1 - w * p) * (1 - w * q))
            - (1 - q) * exp(z * fix(1, 1 - q) * w * (p * (1 - q) * w + q - p))
        ),
        0,
        1,
    ),
    lambda: 0,
    "zero",
    correction=Correction(
        "the third exponent $z v (x (1 - y) v + y - x)$",
        "$(1 - y)$ times that, here and below",
        in_proof=True,
    ),
)
topic.analytic(
    "gaussian-integral",
    "after int-exp",
    "$integral_0^1 e^(t v + w v^2) dif v$ by the imaginary error function",
    lambda p, q: (
        exp(-(p**2) / (4 * q))
        / sqrt(q)
        * (_imaginary_error(p / (2 * sqrt(q)) + sqrt(q)) - _imaginary_error(p / (2 * sqrt(q))))
    ),
    lambda p, q: quad(lambda w: exp(p * w + q * w**2), 0, 1),
    "quadrature",
)
topic.analytic(
    "three-gaussian-integrals",
    "after int-exp",
    "The values of the three integrals",
    _three_values,
    _three_integrals,
    "quadrature, with the third exponent corrected",
    correction=Correction(
        "the right sides of the second and third relations",
        "exchanged; their sum is the same",
        in_proof=True,
    ),
)
