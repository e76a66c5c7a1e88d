"""Section 2.2: the Anderson-Darling statistics in terms of the sample."""

from collections.abc import Callable
from functools import cache
from itertools import accumulate

from workflow.checks.algebra import (
    Polynomial,
    a,
    b,
    binom,
    coefficient,
    coefficients,
    divided,
    fact,
    integral,
    integral_over_power,
    log_a,
    log_b,
    put,
    ratio,
    root,
    total_degree,
    x,
)
from workflow.checks.check import Correction, Topic
from workflow.checks.definitions import (
    AD,
    Sample,
    integrated,
    legendre,
    pair_integral,
    pair_mean,
    statistic,
    weighted_pair_kernel,
)
from workflow.checks.numerics import Number, log, mp, value
from workflow.checks.symbolic_samples import ORDERED, ordered_pair_mean

topic = Topic("Anderson–Darling sample formulas")
_INTEGRAL = "the defining integral"
_LOGARITHM = "the coefficient of the logarithm in the integral of two templates"


@cache
def factor_of_logarithm(m: int) -> Polynomial:
    """R_m(a, b), from the definition."""
    return -coefficient(weighted_pair_kernel(m), log_a, 1)


@cache
def rational_part(m: int) -> Polynomial:
    """Q_m(a, b), from the definition."""
    return put(weighted_pair_kernel(m), log_a=0, log_b=0)


def _three_integrals(m: int) -> Polynomial:
    """(16) at t = 1 − a ≤ u = b. The sums over k and l factor, and are taken inside."""

    def rising(at: Polynomial) -> Polynomial:
        return sum(legendre(k, at) * divided(integrated(k, m), m) for k in range(m))

    def falling(at: Polynomial) -> Polynomial:
        return put(rising(at), x=1 - x)

    return (
        integral_over_power((1 - x) ** m * falling(a) * falling(1 - b), m, b)
        - (-1) ** (m - 1) * integral(falling(a) * rising(b), x, 1 - a, b)
        + integral_over_power((1 - x) ** m * falling(1 - a) * falling(b), m, a)
    )


def _sample_formula(m: int, sample: Sample, fix: Callable[..., Number]) -> Number:
    def term(first: Number, second: Number) -> Number:
        low, high = sorted([first, second])
        at = {"a": fix(low, 1 - low, 0), "b": fix(1 - high, high, 1)}
        logarithms = log(at["a"]) + log(at["b"])
        return value(rational_part(m), **at) - value(factor_of_logarithm(m), **at) * logarithms

    return pair_mean(term, sample)


def _legendre_form(m: int, fix: Callable[..., int]) -> Polynomial:
    """(1 − a − b) R_m: the extra factor keeps the printed form a polynomial too."""
    terms = coefficients(legendre(fix(m, m - 1)), x).items()
    scaled = sum(c * (-a * b) ** n * (1 - a - b) ** (m - n) for (n,), c in terms)
    return scaled * root(ratio(1, 2 * m - 1)) / fact(m - 1) ** 2


def _first_order(sample: Sample) -> list[Number]:
    n, ordered = len(sample), enumerate(sorted(sample), 1)
    return [
        pair_mean(lambda p, q: -1 - log(1 - min(p, q)) - log(1 - (1 - max(p, q))), sample),
        -n - sum((2 * n - 2 * i + 1) * log(1 - z) + (2 * i - 1) * log(z) for i, z in ordered) / n,
    ]


def _second_order(sample: Sample) -> list[Number]:
    def by_ends(a: Number, b: Number) -> Number:
        return (1 + a + b + 10 * a * b) / 6 + (1 - a - b + 2 * a * b) * (log(1 - a) + log(1 - b))

    def by_gap(p: Number, q: Number) -> Number:
        gap, low = abs(p - q), min(p, q) - p * q
        return (2 - gap + 10 * low) / 6 + (gap + 2 * low) * log(max(p, q) - p * q)

    return [
        pair_mean(lambda p, q: by_ends(min(p, q), 1 - max(p, q)), sample),
        pair_mean(by_gap, sample),
    ]


def _second_order_linear(sample: Sample, fix: Callable[..., Number]) -> Number:
    n, total, points = mp.mpf(len(sample)), sum(sample), sorted(sample)
    rows = [
        (i, z, fix(log(z), log(1 - z)), fix(log(1 - z), log(z)), sum(points[: i - 1]))
        for i, z in enumerate(points, 1)
    ]
    return (
        n / 3
        + sum((11 * n / 3 - 4 * i + 2) * z for i, z, _, _, _ in rows) / n
        + 2 / n * sum((n - i + z) * z * first for i, z, first, _, _ in rows)
        + 2 / n * sum((i - z) * z * second for i, z, _, second, _ in rows)
        + 2 / n * total * sum(first for _, _, first, _, _ in rows)
        - 5 / (3 * n) * total**2
        - 4 / n * total * sum(z * first for _, z, first, _, _ in rows)
        + 2 / n * sum((2 * z - 1) * (first - second) * below for _, z, first, second, below in rows)
    )


def _running_sums(m: int, sample: Sample) -> Number:
    """Each monomial of the kernel is f(lower point) g(upper point), and costs one pass."""
    points, total = sorted(sample), 0
    for (k, n, i, j), c in coefficients(weighted_pair_kernel(m), a, b, log_a, log_b).items():
        lower = [(1 - z) ** k * log(1 - z) ** i for z in points]
        upper = [z**n * log(z) ** j for z in points]
        columns = zip(lower, upper, accumulate(lower), strict=True)
        total += value(c) * sum(g * (2 * so_far - f) for f, g, so_far in columns)
    return total / len(points)


def _ordered_pairs(k: int, n: int) -> Polynomial:
    """Σ_i X_i^n Σ_(j<i) (1 − X_j)^k."""
    return sum(high**n * (1 - low) ** k for i, high in enumerate(ORDERED) for low in ORDERED[:i])


def _all_pairs(k: int, n: int) -> Polynomial:
    return len(ORDERED) * ordered_pair_mean(
        lambda low, high: (1 - low) ** k * high**n + (1 - low) ** n * high**k
    )


topic.exact(
    "ad-reflection",
    "lm:invariance",
    "The statistic is finite, and the same for the reflected sample",
    lambda m: (
        put(rational_part(m), a=b, b=a) - put(factor_of_logarithm(m), a=b, b=a) * (log_a + log_b)
    ),
    weighted_pair_kernel,
    "the integral of two templates, in which reflection exchanges $a$ and $b$",
)
topic.analytic(
    "ad-double-integral",
    "proof of lm:invariance",
    "The statistic as a double integral against $F_N$",
    lambda m, sample, fix: (
        fix(1, len(sample))
        * sum(pair_integral(AD, m, p, q) for p in sample for q in sample)
        / len(sample) ** 2
    ),
    lambda m, sample: statistic(AD, m, sample),
    _INTEGRAL,
    correction=Correction(
        "$A_N^([m]) = integral integral dots$", "$N integral integral dots$", in_proof=True
    ),
)
topic.exact(
    "ad-three-integrals",
    "parentheses",
    "The inner integral, in three parts",
    _three_integrals,
    weighted_pair_kernel,
    "the integral of two templates",
)
topic.analytic(
    "ad-sample-formula",
    "ANm-PQ",
    "The statistic in terms of $R_m$ and $Q_m$",
    _sample_formula,
    lambda m, sample: statistic(AD, m, sample),
    _INTEGRAL,
    correction=Correction(
        "$a = X_i and X_j$, $b = 1 - X_i or X_j$",
        "$a = 1 - X_i and X_j$, $b = X_i or X_j$, as in the appendix",
    ),
)
topic.exact(
    "ad-sample-degrees",
    "lm:ANm-ab",
    "$R_m$ and $Q_m$ have degree $2 (m - 1)$",
    lambda m: 2 * (m - 1),
    lambda m: [total_degree(factor_of_logarithm(m)), total_degree(rational_part(m))],
    "the integral of two templates",
)
topic.exact(
    "r-legendre",
    "Rm",
    "$R_m$ as a Legendre polynomial",
    _legendre_form,
    lambda m: (1 - a - b) * factor_of_logarithm(m),
    _LOGARITHM,
    correction=Correction(r"$P_m (-a b \/ (1 - a - b))$", r"$P_(m-1) (-a b \/ (1 - a - b))$"),
)
topic.exact(
    "r-sum",
    "Rm",
    "$R_m$ as a sum",
    lambda m: (
        (-1) ** (m - 1)
        / fact(m - 1) ** 2
        * sum(
            binom(m - 1, n) * binom(m - 1 + n, n) * (a * b) ** n * (1 - a - b) ** (m - 1 - n)
            for n in range(m)
        )
    ),
    factor_of_logarithm,
    _LOGARITHM,
)
topic.analytic(
    "ad-sample-1",
    "subsec:sample-ad",
    "Two forms of $A_N^([1])$",
    _first_order,
    lambda sample: statistic(AD, 1, sample),
    _INTEGRAL,
)
topic.analytic(
    "ad-sample-2",
    "subsec:sample-ad",
    "Two forms of $A_N^([2])$ as a double sum",
    _second_order,
    lambda sample: statistic(AD, 2, sample),
    _INTEGRAL,
)
topic.analytic(
    "ad-sample-2-linear",
    "before thm:ANm",
    "$A_N^([2])$ in linear time",
    _second_order_linear,
    lambda sample: statistic(AD, 2, sample),
    _INTEGRAL,
    correction=Correction("$log X_((i))$ and $log(1 - X_((i)))$", "exchanged throughout"),
)
topic.analytic(
    "ad-running-sums",
    "thm:ANm",
    "One sort and running sums give the statistic",
    _running_sums,
    lambda m, sample: statistic(AD, m, sample),
    _INTEGRAL,
    covers=["ANm"],
)
topic.exact(
    "ad-pair-sum",
    "proof of thm:ANm",
    "A sum over pairs, by order statistics",
    lambda k, n, fix: (
        2 * _ordered_pairs(k, n)
        + fix(1, 2) * _ordered_pairs(n, k)
        + sum((1 - z) ** k * z**n + (1 - z) ** n * z**k for z in ORDERED)
    ),
    _all_pairs,
    "the double sum over a symbolic sample of five",
    correction=Correction(
        "$sum_i X_i^k sum_(j < i) (1 - X_j)^l$", "twice that, like the first sum", in_proof=True
    ),
    k=range(4),
    n=range(4),
)
topic.exact(
    "ad-pair-sum-reordered",
    "proof of thm:ANm",
    "The same with the order of summation exchanged",
    lambda k, n: sum(
        (1 - low) ** k * (sum(z**n for z in ORDERED) - sum(z**n for z in ORDERED[:j]) - low**n)
        for j, low in enumerate(ORDERED)
    ),
    _ordered_pairs,
    "the double sum over a symbolic sample of five",
    k=range(4),
    n=range(4),
)
