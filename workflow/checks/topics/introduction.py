"""The abstract and Section 1: the classical statistics, and the summary of the three classes."""

from math import ceil, prod

from workflow.checks.algebra import binom, integral, ratio, t, x
from workflow.checks.check import Axis, Correction, Topic, reals
from workflow.checks.definitions import (
    AD,
    CVM,
    WATSON,
    Sample,
    eigenvalue,
    mgf,
    power,
    statistic,
)
from workflow.checks.numerics import Number, cos, exp, line_quad, mp, pi, sin, sqrt, unit_quad

topic = Topic("Abstract and introduction", k=Axis([3], [1, 2]), s=reals("-3", "0.4"))
_KERNEL = "the covariance of the definition, applied to an eigenfunction"


def _bridge(sample: Sample, at: Number) -> Number:
    """F_N(x) − x."""
    return mp.mpf(sum(point <= at for point in sample)) / len(sample) - at


def _watson(sample: Sample) -> Number:
    mean = unit_quad(lambda z: _bridge(sample, z), *sample)
    return len(sample) * unit_quad(lambda z: (_bridge(sample, z) - mean) ** 2, *sample)


def _iterated(m: int) -> Number:
    """A point mass at t, integrated m times up to x > t."""
    return integral(_iterated(m - 1), x, t, x) if m > 1 else 1


topic.analytic(
    "classical-ad",
    "AN",
    "Order 1 is the Anderson–Darling statistic",
    lambda sample: (
        len(sample) * unit_quad(lambda z: _bridge(sample, z) ** 2 / (z * (1 - z)), *sample)
    ),
    lambda sample: statistic(AD, 1, sample),
    "the integral of the squared template process",
    covers=["BN"],
)
topic.analytic(
    "classical-cvm",
    "sec:intro",
    "Order 1 is the Cramér–von Mises statistic",
    lambda sample: len(sample) * unit_quad(lambda z: _bridge(sample, z) ** 2, *sample),
    lambda sample: statistic(CVM, 1, sample),
    "the integral of the squared template process",
)
topic.analytic(
    "classical-watson",
    "UN",
    "Order 1 is Watson's statistic",
    _watson,
    lambda sample: statistic(WATSON, 1, sample),
    "the integral of the squared template process",
)
topic.exact(
    "empirical-variance",
    "sec:intro",
    "The variance of $F_N (x)$",
    lambda n: x * (1 - x) / n,
    lambda n: sum(
        binom(n, j) * x**j * (1 - x) ** (n - j) * (ratio(j, n) - x) ** 2 for j in range(n + 1)
    ),
    "a sum over the binomial distribution",
    n=range(1, 6),
)
topic.exact(
    "iterated-measure",
    "sec:intro",
    "The $m$-fold integral of the empirical measure as a single one",
    lambda m: power(m, x - t),
    _iterated,
    "repeated integration",
    mended="repeated-differential",
)
topic.analytic(
    "watson-eigenvalues-abstract",
    "abstract",
    "Eigenvalues of the Watson class",
    lambda m, k, fix: 1 / (fix(2 * pi, (2 * pi) ** (2 * m)) * ceil(k / 2) ** (2 * m)),
    lambda m, k, p: eigenvalue(WATSON, m, (k + 1) // 2, p),
    _KERNEL,
    correction=Correction(
        r"$1 \/ (2 pi ceil(k \/ 2)^(2m))$", r"$1 \/ (2 pi ceil(k \/ 2))^(2m)$, as in Table 1.1"
    ),
)
topic.analytic(
    "watson-eigenvalues-classical",
    "sec:intro",
    "Eigenvalues of Watson's statistic",
    lambda k, fix: fix(2 * pi, (2 * pi) ** 2) * ceil(k / 2) ** 2,
    lambda k, p: 1 / eigenvalue(WATSON, 1, (k + 1) // 2, p),
    _KERNEL,
    correction=Correction(
        r"$lambda_k = 2 pi ceil(k \/ 2)^2$",
        r"$lambda_k = (2 pi ceil(k \/ 2))^2$",
        repeats="watson-eigenvalues-abstract",
    ),
)
topic.analytic(
    "table-eigenvalues",
    "tab:three-classes",
    "Eigenvalues of the three classes",
    lambda m, k: [
        1 / mp.mpf(prod(range(k, k + 2 * m))),
        1 / (pi * k) ** (2 * m),
        1 / (2 * pi * ceil(k / 2)) ** (2 * m),
    ],
    lambda m, k, p: [
        eigenvalue(AD, m, k, p),
        eigenvalue(CVM, m, k, p),
        eigenvalue(WATSON, m, (k + 1) // 2, p),
    ],
    _KERNEL,
)
topic.analytic(
    "chi-square-mgf",
    "infinite-product",
    "The factor of one term of a weighted sum of squared normals",
    lambda s, k: 1 / sqrt(1 - 2 * s / (k * (k + 1) * 3)),
    lambda s, k: line_quad(lambda z: exp(s * z**2 / (k * (k + 1) * 3)) * mp.npdf(z)),
    "quadrature against the normal density",
)
topic.analytic(
    "classical-mgfs",
    "after infinite-product",
    "Generating functions of the three classical asymptotic distributions",
    lambda s: [
        sqrt(-2 * pi * s / cos(pi / 2 * sqrt(1 + 8 * s))),
        sqrt(sqrt(2 * s) / sin(sqrt(2 * s))),
        sqrt(s / 2) / sin(sqrt(s / 2)),
    ],
    lambda s: [mgf(family, 1, s) for family in (AD, CVM, WATSON)],
    "the infinite product",
    covers=["EesA1"],
)
