"""Sections 2.3 to 2.5: associated Legendre functions, and the expansions in them."""

from functools import cache
from math import prod

from workflow.checks.algebra import (
    Polynomial,
    a,
    b,
    derivative,
    fact,
    half,
    integral,
    put,
    ratio,
    root,
    t,
    u,
    x,
    y,
)
from workflow.checks.check import Axis, Correction, Topic, reals
from workflow.checks.definitions import (
    AD,
    Sample,
    associated,
    associated_value,
    covariance,
    derived,
    integrated,
    kernel,
    legendre,
    over_t,
    over_x,
    power,
    process,
    statistic,
)
from workflow.checks.numerics import (
    Number,
    factorial,
    mixed_series,
    mp,
    real,
    series,
    smooth_series,
    sqrt,
    unit_quad,
    value,
)

# The degree is m + j. A series needs points whose angles arccos(1 − 2x) are far apart.
topic = Topic("Anderson–Darling expansions", j=Axis([0, 2], [1, 3]), sample=[reals("0.24", "0.79")])


def _weighted(k: int, m: int) -> Polynomial:
    return (x * (1 - x)) ** m * derived(k, m)


def _applied(m: int, f: Polynomial) -> Polynomial:
    """∫ Cov(x, y) f(y) dy."""
    upper = covariance(AD, m)
    return integral(put(upper, x=y, y=x) * f, y, 0, x) + integral(upper * f, y, x, 1)


def _unexchanged(m: int, j: int) -> Polynomial:
    integrand = derived(m + j, m, y) * power(m, t - x) * power(m, t - y)
    below, above = (integral(integrand, t, 0, end) for end in (y, x))
    return integral(below, y, 0, x) + integral(above, y, x, 1)


def _overlap(n: int, k: int, m: int) -> Polynomial:
    return integral(integrated(n, m) * derived(k, m), x)


@cache
def _eigenvalue(k: int, m: int) -> Number:
    """(k − m)! / (k + m)!."""
    return 1 / real(prod(range(k - m + 1, k + m + 1)))


@cache
def _component(k: int, sample: Sample) -> Number:
    return mp.fsum(associated_value(k, 0, point) for point in sample) / sqrt(len(sample))


def _integrated_value(k: int, m: int, at: Number) -> Number:
    """P_k^(−m), through Lemma 2.5 where the degree is too high for polynomials."""
    if k < m + 2:
        return value(integrated(k, m), x=at)
    return sqrt(_eigenvalue(k, m) / AD.weight(m, at)) * associated_value(k, m, at)


def _lost_terms(m: int, j: int) -> Polynomial:
    """What the proof of Lemma 2.6 leaves out of its inner integral, at k = m + j."""
    return (-1) ** (m - 1) * sum(legendre(n, t) * _overlap(n, m + j, m) for n in range(m))


_LOST_TERMS = Correction(
    "$-P_k (t)$, by (25), which needs $l >= m$",
    "add $(-1)^(m-1) sum_(l < m) P_l (t) integral_0^1 P_l^((-m)) P_k^((m))$, which cancels the sum "
    "in the next display",
    in_proof=True,
)


def _moment(k: int) -> Polynomial:
    """The k-th moment about ½ of the sample t, u, a, b."""
    return sum((point - ratio(1, 2)) ** k for point in (t, u, a, b)) / 4


topic.exact(
    "associated-orthonormal",
    "Pkm",
    "The $P_k^([m])$ with $k >= m$ are orthonormal",
    lambda j: [1 if n == j else 0 for n in range(j + 1)],
    lambda m, j: [integral(associated(m + j, m) * associated(m + n, m), x) for n in range(j + 1)],
    "integration",
    mended="orthonormal-range",
)
topic.exact(
    "integrated-associated",
    "dublin",
    "$P_k^((-m))$ in terms of $P_k^([m])$",
    lambda m, j: root(fact(j) / fact(2 * m + j)) * half**m * associated(m + j, m),
    lambda m, j: integrated(m + j, m),
    "repeated integration",
)
topic.exact(
    "legendre-equation",
    "diffeq",
    "Legendre's differential equation of order $2m$",
    lambda m, j: (-1) ** m * fact(2 * m + j) / fact(j) * legendre(m + j),
    lambda m, j: derivative(_weighted(m + j, m), x, m),
)
topic.exact(
    "legendre-equation-orthogonal",
    "I",
    "Its first term is orthogonal to the lower degrees",
    lambda m, j: [
        integral(x**n * derivative((x * (1 - x)) ** m * derived(m + j, m), x, m), x)
        for n in range(m + j)
    ],
    lambda: 0,
    "zero",
)
topic.exact(
    "legendre-equation-start",
    "proof of lm:dublin",
    "Its initial conditions",
    lambda: 0,
    lambda m, j: [put(derivative(_weighted(m + j, m), x, n), x=0) for n in range(m)],
    "differentiation",
)
topic.exact(
    "legendre-equation-solved",
    "proof of lm:dublin",
    "Legendre's equation, integrated $m$ times",
    lambda m, j, fix: (
        (-1) ** m * fix(fact(j) / fact(2 * m + j), fact(2 * m + j) / fact(j)) * integrated(m + j, m)
    ),
    lambda m, j: _weighted(m + j, m),
    correction=Correction(r"$(k - m)! \/ (k + m)!$", r"$(k + m)! \/ (k - m)!$", in_proof=True),
)
topic.exact(
    "biorthogonality",
    "orthogonality",
    "$P_k^((m))$ and $P_l^((-m))$ are biorthogonal",
    lambda m, j: [(-1) ** m * int(n == j) for n in range(4)],
    lambda m, j: [_overlap(m + n, m + j, m) for n in range(4)],
)
topic.exact(
    "ad-eigenequation",
    "eigeneq",
    "The eigenequation of $K^([m])$",
    lambda m, j: fact(j) / fact(2 * m + j) * associated(m + j, m) * half**m,
    lambda m, j: _applied(m, put(associated(m + j, m), half=1, x=y)),
    "the integral of the covariance against $P_k^([m])$",
)
topic.exact(
    "ad-eigenequation-reduced",
    "proof of lm:eigeneq",
    "The same for $P_k^((m))$",
    lambda m, j: (-1) ** m * integrated(m + j, m),
    lambda m, j: _applied(m, derived(m + j, m, y)),
)
topic.exact(
    "ad-eigenequation-exchange",
    "proof of lm:eigeneq",
    "The exchange of the two integrals",
    lambda m, j: integral(
        power(m, t - x) * integral(power(m, t - y) * derived(m + j, m, y), y, t, 1), t, 0, x
    ),
    _unexchanged,
)
topic.exact(
    "ad-eigenequation-inner",
    "proof of lm:eigeneq",
    "The inner integral",
    lambda m, j, fix: -legendre(m + j, t) + fix(0, _lost_terms(m, j)),
    lambda m, j: integral(power(m, t - y) * derived(m + j, m, y), y, t, 1),
    correction=_LOST_TERMS,
)
topic.exact(
    "ad-eigenequation-outer",
    "proof of lm:eigeneq",
    "The outer integral, which takes over the value of the inner one",
    lambda m, j, fix: (
        integral(power(m, t - x) * (-legendre(m + j, t) + fix(0, _lost_terms(m, j))), t, 0, x)
        - sum(integrated(n, m) * _overlap(n, m + j, m) for n in range(m))
    ),
    lambda m, j: _applied(m, derived(m + j, m, y)),
    correction=_LOST_TERMS._replace(repeats="ad-eigenequation-inner"),
)
topic.analytic(
    "step-expansion",
    "before tau-exp",
    "The Legendre series of the integrated step",
    lambda m, p, q: series(lambda k: associated_value(k, 0, p) * _integrated_value(k, m, q), 0),
    lambda m, p, q: 1 / real(factorial(m - 1)) * (q - p) ** (m - 1) * (p <= q),
    "the step itself",
)
topic.analytic(
    "ad-template-series",
    "tau-exp",
    "The Legendre series of $tau_m$",
    lambda m, p, q: series(lambda k: associated_value(k, 0, p) * _integrated_value(k, m, q), m),
    lambda m, p, q: AD.tau(m, p, q),
    "the template",
)
topic.analytic(
    "ad-template-singular-values",
    "tau_m-P",
    "The singular value decomposition of the weighted template",
    lambda m, p, q: series(
        lambda k: sqrt(_eigenvalue(k, m)) * associated_value(k, 0, p) * associated_value(k, m, q), m
    ),
    lambda m, p, q: AD.tau(m, p, q) * sqrt(AD.weight(m, q)),
    "the template",
)
topic.exact(
    "ad-karhunen-loeve",
    "KL",
    "The coefficients of the Karhunen–Loève expansion",
    lambda m, j: root(fact(j) / fact(2 * m + j)) * associated(m + j, m) * half**m,
    lambda m, j: over_t(AD, m, legendre(m + j, t)),
    "the covariance of the process with $xi_k$",
)
topic.analytic(
    "ad-karhunen-loeve-complete",
    "KL",
    "It leaves no remainder in mean square",
    lambda m, p: mixed_series(lambda k: _eigenvalue(k, m) * associated_value(k, m, p) ** 2, m),
    lambda m, p: kernel(AD, m, p, p),
    "the variance of the process",
)
topic.analytic(
    "ad-mercer",
    "Kmxy",
    "Mercer's expansion of $K^([m])$",
    lambda m, p, q: series(
        lambda k: _eigenvalue(k, m) * associated_value(k, m, p) * associated_value(k, m, q), m
    ),
    lambda m, p, q: kernel(AD, m, p, q),
    "the integral of the product of two templates",
)
topic.analytic(
    "ad-trace",
    "KL2",
    "The mean of the asymptotic distribution, as the sum of the eigenvalues",
    lambda m: smooth_series(lambda k: real(factorial(k - m)) / factorial(k + m), m),
    lambda m: unit_quad(lambda z: kernel(AD, m, z, z), size=12),
    "the integral of the variance of the process",
)
topic.exact(
    "ad-ends",
    "proof of thm:KL",
    "$B^([m])$ has a zero of order $m$ at both ends",
    lambda m: [
        [
            put(derivative(AD.template(m, 0), x, n), x=0),
            put(derivative(AD.template(m, 1), x, n), x=1),
        ]
        for n in range(m)
    ],
    lambda: 0,
    "zero",
)
topic.exact(
    "ad-template-adjoint",
    "subsec:finite",
    "The template maps $P_k^((m))$ to $(-1)^m P_k$",
    lambda m, j: (-1) ** m * legendre(m + j, t),
    lambda m, j: over_x(AD, m, derived(m + j, m)),
)
topic.analytic(
    "ad-process-components",
    "subsec:finite",
    "The process of a sample, in components",
    lambda m: series(
        lambda k: (
            sqrt(_eigenvalue(k, m))
            * associated_value(k, m, real("0.93"))
            * _component(k, reals("0.21", "0.26"))
        ),
        m,
    ),
    lambda m: (
        process(AD, m, reals("0.21", "0.26"))(real("0.93")) * sqrt(AD.weight(m, real("0.93")))
    ),
    "the sum of templates",
)
topic.analytic(
    "ad-components",
    "subsec:finite",
    "The statistic of a sample, in components",
    lambda m, sample: mixed_series(lambda k: _eigenvalue(k, m) * _component(k, sample) ** 2, m),
    lambda m, sample: statistic(AD, m, sample),
    "the defining integral",
)
topic.exact(
    "ad-leading-weights",
    "subsec:finite",
    "The leading weights at orders 1 to 3",
    lambda: [
        [ratio(1, 2), ratio(1, 6), ratio(1, 12)],
        [ratio(1, 24), ratio(1, 120)],
        [ratio(1, 720), ratio(1, 5040)],
    ],
    lambda: [
        [
            integral((over_t(AD, m, legendre(k, t)) ** 2).exquo((x - x**2) ** m), x)
            for k in range(m, max(4, m + 2))
        ]
        for m in (1, 2, 3)
    ],
    "the weighted norm of the template's coefficient of $P_k$",
)
topic.exact(
    "components-as-moments",
    "subsec:finite",
    "$hat(xi)_1$ to $hat(xi)_3$ in terms of moments",
    lambda: [
        2 * root(3 * 4) * _moment(1),
        6 * root(5 * 4) * (_moment(2) - ratio(1, 12)),
        20 * root(7 * 4) * (_moment(3) - ratio(3, 20) * _moment(1)),
    ],
    lambda: [sum(legendre(k, point) for point in (t, u, a, b)) / 2 for k in (1, 2, 3)],
    "sums of $P_k$ over a symbolic sample of four",
)
