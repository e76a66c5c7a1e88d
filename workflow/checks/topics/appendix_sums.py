"""The appendix: the sums and coefficient extractions in the proofs of Lemmas A.2 and A.4."""

from collections.abc import Callable

from workflow.checks.algebra import (
    Polynomial,
    a,
    b,
    binom,
    coefficient,
    fact,
    harmonic,
    integral,
    integral_over_power,
    log_a,
    over_a,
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


def _over_pole(p: Polynomial, m: int, pole: int | None = None) -> Polynomial:
    """[u^(m−1)] p / (1 − u)^pole; the pole has order m unless given."""
    order = m if pole is None else pole
    return coefficient(p * sum(binom(order - 1 + n, n) * u**n for n in range(m)), u, m - 1)


def _logarithm(m: int) -> Polynomial:
    """log((1 − u) / (1 − u/a)), as far as u^(m−1)."""
    return sum(((u * over_a) ** n - u**n) / n for n in range(1, m))


def _expanded(m: int) -> Polynomial:
    """The left side of (100) as the three coefficients that the proof ends with."""
    front = (1 - b - u) ** (m - 1)
    signs = {n: binom(m - 1, n) * ratio((-1) ** n, n) for n in range(1, m)}
    return (
        _over_pole(front * (a - u) ** (m - 1) * (_logarithm(m) - log_a), m)
        + sum(
            each * _over_pole(front * (a - u) ** (m - 1 - n), m, m - n) for n, each in signs.items()
        )
        - _over_pole(front * (a - u) ** (m - 1), m) * sum(signs.values())
    ) / fact(m - 1) ** 2


def _binomial_terms(m: int) -> list[Polynomial]:
    return [
        binom(m - 1, n) * binom(m - 1 + n, n) * (a * b) ** n * (1 - a - b) ** (m - 1 - n)
        for n in range(m)
    ]


def _reduced_sum_forms(m: int) -> list[Polynomial]:
    def outer(i: int, j: int) -> Polynomial:
        below = fact(i) ** 2 * fact(j) * fact(m + j)
        return (-1) ** (i + j) * (1 - a) ** i * (1 - x) ** j / below

    indices = [(i, j) for i in range(m) for j in range(m)]
    return [
        sum(
            outer(i, j) * (2 * k + 1) * fact(k + i) * fact(k + j) / (fact(k - i) * fact(k - j))
            for i, j in indices
            for k in range(max(i, j), m)
        ),
        sum(
            outer(i, j)
            * fact(m + i)
            * fact(m + j)
            / ((i + j + 1) * fact(m - 1 - i) * fact(m - 1 - j))
            for i, j in indices
        ),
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
    "reduced-sum-forms",
    "before double-sum-a",
    "$sum_k P_k (1 - a) f_(m,k) (1 - x)$, before and after summing over $k$",
    _reduced_sum_forms,
    lambda m: sum(legendre(k, 1 - a) * reduced(m, k, 1 - x) for k in range(m)),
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
topic.exact(
    "first-integral-expanded",
    "after sumPlfl",
    "The same as three coefficients",
    _expanded,
    first_contribution,
)
topic.exact(
    "coefficient-plain",
    "proof of lmm:inta1",
    "Three forms of the coefficient that gives $R_m$",
    lambda m: [
        (-1) ** (m - 1) * _over_pole(((1 - a - b) * (1 - u) + a * b) ** (m - 1), m),
        (-1) ** (m - 1) * _over_pole(((1 - a - b) * u + a * b) ** (m - 1), m),
        (-1) ** (m - 1) * sum(_binomial_terms(m)),
    ],
    lambda m: _over_pole(((1 - b - u) * (a - u)) ** (m - 1), m),
    "multiplication of power series",
)
topic.exact(
    "coefficient-logarithm",
    "proof of lmm:inta1",
    "The coefficient with the logarithm",
    lambda m: (
        (-1) ** m
        * sum(
            term * (harmonic(m - 1 + n) - harmonic(n)) for n, term in enumerate(_binomial_terms(m))
        )
    ),
    lambda m: _over_pole(((1 - b - u) * (a - u)) ** (m - 1) * _logarithm(m), m),
    "multiplication of power series",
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
