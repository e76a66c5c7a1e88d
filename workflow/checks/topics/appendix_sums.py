"""The appendix: the sums and coefficient extractions in the proofs of Lemmas A.2 and A.4."""

from collections.abc import Callable

from workflow.checks.algebra import (
    Polynomial,
    a,
    b,
    binom,
    fact,
    harmonic,
    integral,
    integral_over_power,
    ratio,
    root,
    u,
    x,
)
from workflow.checks.check import Axis, Correction, Topic
from workflow.checks.definitions import legendre, power
from workflow.checks.numerics import Number, factorial, log, mp, quad, taylor, value
from workflow.checks.topics.appendix import first_contribution, phi, reduced

topic = Topic("Appendix: the proofs", m=Axis(range(1, 5), [5]), r=range(6))


def _phi_forms(m: int, k: int) -> list[Polynomial]:
    return [
        root(2 * k + 1)
        * sum((-x) ** (m - 1 - r) / fact(m - 1 - r) * _alternating_sum(k, r) for r in range(m)),
        root(2 * k + 1)
        * sum(
            fact(r)
            * (-1) ** (k + m - 1 - r)
            * x ** (m - 1 - r)
            / (fact(m - 1 - r) * fact(r - k) * fact(r + k + 1))
            for r in range(k, m)
        ),
    ]


def _alternating_sum(k: int, r: int) -> Polynomial:
    return sum(
        fact(k + n) * (-1) ** (k + n) / (fact(n) * fact(k - n) * fact(r + n + 1))
        for n in range(k + 1)
    )


def _phi_sum(m: int) -> Polynomial:
    return sum(legendre(k, 1 - a) * phi(m, k) for k in range(m))


def _phi_sum_exchanged(m: int, fix: Callable[..., int]) -> Polynomial:
    return (-1) ** (m - 1) * sum(
        fact(n)
        * (1 - a) ** r
        * x ** (m - 1 - n)
        / (fact(r) ** 2 * fact(m - 1 - n))
        * (-1) ** (r + n)
        * sum(
            (2 * k + 1) * fact(fix(k - r, k + r)) / (fact(k - r) * fact(n - k) * fact(n + k + 1))
            for k in range(r, n + 1)
        )
        for n in range(m)
        for r in range(n + 1)
    )


def _double_sum(m: int, at: Polynomial) -> Polynomial:
    return sum(
        x**second * binom(first + second, first) * binom(m - 1, first) * (-at) ** first
        for first in range(m)
        for second in range(m)
    ) / fact(m - 1)


def _extractions(m: int, p: Number, q: Number) -> list[Number]:
    """Two forms of the left side of (100), at a = p and b = q."""

    def front(z: Number) -> Number:
        return (1 - q - z) ** (m - 1) / (1 - z) ** m / factorial(m - 1) ** 2

    def integrated(z: Number) -> Number:
        return (p - z) ** (m - 1) * log((1 - z) / (p - z)) + sum(
            mp.binomial(m - 1, n)
            * (-1) ** n
            / n
            * ((1 - z) ** n * (p - z) ** (m - 1 - n) - (p - z) ** (m - 1))
            for n in range(1, m)
        )

    def inner(z: Number) -> Number:
        return quad(lambda w: (w - p) ** (m - 1) / (w - z), p, (1 + p) / 2, 1)

    return [
        (-1) ** (m - 1) * taylor(lambda z: front(z) * inner(z), m - 1),
        taylor(lambda z: front(z) * integrated(z), m - 1),
    ]


def _plain_coefficient(m: int, p: Number, q: Number, factor: Callable[[Number], Number]) -> Number:
    return taylor(lambda z: ((1 - q - z) * (p - z)) ** (m - 1) / (1 - z) ** m * factor(z), m - 1)


def _binomial_terms(m: int, p: Number, q: Number) -> list[Number]:
    return [
        mp.binomial(m - 1, n)
        * mp.binomial(m - 1 + n, n)
        * (p * q) ** n
        * (1 - p - q) ** (m - 1 - n)
        for n in range(m)
    ]


def _fourfold_sum(m: int) -> Polynomial:
    return (-1) ** m * sum(
        (-a) ** k
        * (-b) ** n
        / (fact(k) ** 2 * fact(n) ** 2 * fact(m - 1 - k) * fact(m - 1 - n))
        * sum(fact(k + i) * fact(n + j) / fact(i + j + 1) for i in range(m) for j in range(m))
        for k in range(m)
        for n in range(m)
    )


topic.exact(
    "phi-explicit",
    "proof of lmm:inta1",
    "Two explicit forms of $phi.alt_(m,k)$",
    _phi_forms,
    lambda m, k: phi(m, k),
    "its definition",
    k=range(4),
)
topic.exact(
    "alternating-factorials",
    "proof of lmm:inta1",
    "An alternating sum of factorials",
    lambda r: [(-1) ** k * fact(r) / (fact(r - k) * fact(r + k + 1)) for k in range(r + 1)],
    lambda r: [_alternating_sum(k, r) for k in range(r + 1)],
    "summation",
)
topic.exact(
    "phi-sum-exchanged",
    "proof of lmm:inta1",
    "$sum_k P_k (1 - a) phi.alt_(m,k) (x)$, with the sum over $k$ taken inside",
    _phi_sum_exchanged,
    _phi_sum,
    correction=Correction(
        "the numerator $(2k + 1) (k - r)!$", "$(2k + 1) (k + r)!$", in_proof=True
    ),
)
topic.exact(
    "phi-sum",
    "proof of lmm:inta1",
    "The value of that sum",
    lambda m: [
        (-1) ** (m - 1) * power(m, x - a),
        (-1) ** (m - 1)
        * sum(
            (1 - a) ** r
            * x ** (m - 1 - n)
            * (-1) ** (r + n)
            / (fact(r) * fact(m - 1 - n) * fact(n - r))
            for n in range(m)
            for r in range(n + 1)
        ),
    ],
    _phi_sum,
)
topic.exact(
    "beta-sum",
    "before double-sum-a",
    "A sum as a beta integral, and in powers of $x$",
    lambda m, r: [
        integral(u**r * power(m, 1 - (1 - x) * u), u),
        sum(fact(r + n) / (fact(n) * fact(m + r)) * x**n for n in range(m)),
    ],
    lambda m, r: sum(
        (-1) ** n * (1 - x) ** n / (fact(n) * (r + n + 1) * fact(m - 1 - n)) for n in range(m)
    ),
    "summation",
)
topic.exact(
    "reduced-sum-a",
    "double-sum-a",
    "$sum_k P_k (1 - a) f_(m,k) (1 - x)$",
    lambda m: _double_sum(m, 1 - a),
    lambda m: sum(legendre(k, 1 - a) * reduced(m, k, 1 - x) for k in range(m)),
)
topic.exact(
    "reduced-sum-b",
    "sumPlfl",
    "$sum_l P_l (b) f_(m,l) (1 - x)$",
    lambda m: sum(
        x**j * binom(n + j, n) * binom(m - 1, n) * (-1) ** n * b**n / fact(m - 1)
        for n in range(m)
        for j in range(m)
    ),
    lambda m: sum(legendre(n, b) * reduced(m, n, 1 - x) for n in range(m)),
)
topic.exact(
    "first-integral-sums",
    "after sumPlfl",
    "The first integral, with both sums put in",
    lambda m: (
        (-1) ** (m - 1)
        / fact(m - 1) ** 2
        * integral_over_power(
            (x - a) ** (m - 1)
            * sum(
                binom(k + n, n) * binom(m - 1, k) * (-b) ** k * x**n
                for k in range(m)
                for n in range(m)
            ),
            m,
            a,
        )
    ),
    first_contribution,
)
topic.analytic(
    "first-integral-coefficient",
    "after sumPlfl",
    "The same as a coefficient, before and after integrating",
    _extractions,
    lambda m, p, q: value(first_contribution(m), a=p, b=q, over_a=1 / p, log_a=log(p)),
)
topic.analytic(
    "coefficient-plain",
    "proof of lmm:inta1",
    "Three forms of the coefficient that gives $R_m$",
    lambda m, p, q: [
        (-1) ** (m - 1)
        * taylor(lambda z: ((1 - p - q) * (1 - z) + p * q) ** (m - 1) / (1 - z) ** m, m - 1),
        (-1) ** (m - 1)
        * taylor(lambda z: ((1 - p - q) * z + p * q) ** (m - 1) / (1 - z) ** m, m - 1),
        (-1) ** (m - 1) * sum(_binomial_terms(m, p, q)),
    ],
    lambda m, p, q: _plain_coefficient(m, p, q, lambda z: 1),
    "Cauchy's integral",
)
topic.analytic(
    "coefficient-logarithm",
    "proof of lmm:inta1",
    "The coefficient with the logarithm",
    lambda m, p, q: (
        (-1) ** m
        * sum(
            term * (mp.harmonic(m - 1 + n) - mp.harmonic(n))
            for n, term in enumerate(_binomial_terms(m, p, q))
        )
    ),
    lambda m, p, q: _plain_coefficient(m, p, q, lambda z: log((1 - z) / (1 - z / p))),
    "Cauchy's integral",
)
topic.exact(
    "harmonic-sum",
    "proof of lmm:inta1",
    "An alternating sum of binomial coefficients",
    lambda m: -harmonic(m - 1),
    lambda m: sum(binom(m - 1, n) * ratio((-1) ** n, n) for n in range(1, m)),
    "summation",
)
topic.exact(
    "third-integral-sums",
    "proof of int01",
    "The third integral as a fourfold sum",
    _fourfold_sum,
    lambda m: integral(
        sum((-1) ** (m + k) * legendre(k, 1 - a) * reduced(m, k, 1 - x) for k in range(m))
        * sum(legendre(n, b) * reduced(m, n) for n in range(m)),
        x,
    ),
)
topic.exact(
    "telescoping-sum",
    "proof of int01",
    "Its innermost sum",
    lambda m, r, n: (
        (fact(m + n) / fact(m + r) - fact(n) / fact(r)) / (n - r)
        if r != n
        else harmonic(m + n) - harmonic(n)
    ),
    lambda m, r, n: sum(fact(n + j) / fact(r + j + 1) for j in range(m)),
    "summation",
    n=range(6),
)
