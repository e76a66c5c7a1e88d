"""Section 4.2: the covariance of the Cramér-von Mises process, and its expansions."""

from collections.abc import Callable
from functools import partial

from workflow.checks.algebra import Polynomial, integral, put, ratio, t, u, x, y
from workflow.checks.check import Axis, Correction, Topic, reals
from workflow.checks.definitions import (
    CVM,
    CVM_STAR,
    bernoulli,
    bernoulli_value,
    covariance,
    kernel,
    power,
)
from workflow.checks.numerics import (
    Number,
    cos,
    exp,
    pi,
    series,
    smooth_series,
    sqrt,
    taylor,
    unit_quad,
    value,
)
from workflow.checks.processes import bridge_covariance
from workflow.checks.topics.cvm_templates import cosine, smooth_part

topic = Topic("Cramér–von Mises covariance", k=Axis([2], [1, 3]), z=reals("1.3"), w=reals("0.4"))
_INTEGRAL = "the integral of the product of two templates"


def _wave(k: int, m: int, at: Number) -> Number:
    return cos(k * pi * at - m * pi / 2)


def _generating(z: Number, t: Number, at: Number) -> Number:
    """G(z; t, x)."""
    return exp(at * z) * (exp(t * z) + exp((2 - t) * z)) / (exp(2 * z) - 1) - 1 / z


def _template_generating(z: Number, t: Number, at: Number) -> Number:
    """H(z; t, x)."""
    return exp((at - t) * z) * (t <= at) - _generating(z, t, at)


def _double_generating(p: Number, q: Number, z: Number, w: Number) -> list[Number]:
    """J(z, w; x, y), for x < y and for x > y."""
    total, gap = p + q, abs(p - q)
    below_z, below_w = exp(2 * z) - 1, exp(2 * w) - 1
    common = (exp(w * total) / below_w - exp(z * total) / below_z) / (z - w) - 1 / (z * w)
    return [
        common + (exp((2 - gap) * z) / below_z + exp(gap * w) / below_w) / (z + w),
        common + (exp(gap * z) / below_z + exp((2 - gap) * w) / below_w) / (z + w),
    ]


def _double_integral(p: Number, q: Number, z: Number, w: Number) -> Number:
    return unit_quad(lambda t: _template_generating(z, t, p) * _template_generating(w, t, q), p, q)


def _parts(p: Number, z: Number, w: Number) -> list[Number]:
    """The parts of J in Δ = p and in δ = p, each with its share of the pole."""
    below_z, below_w = exp(2 * z) - 1, exp(2 * w) - 1
    return [
        (exp(w * p) / below_w - exp(z * p) / below_z) / (z - w) - 1 / (2 * z * w),
        (exp((2 - p) * z) / below_z + exp(p * w) / below_w) / (z + w) - 1 / (2 * z * w),
    ]


def _parts_as_series(p: Number, z: Number, w: Number) -> list[Number]:
    factors = {n: bernoulli_value(n, p / 2) * 2 ** (n - 1) for n in range(2, 18)}
    return [
        sum(each * (w ** (n - 1) - z ** (n - 1)) / (z - w) for n, each in factors.items()),
        sum(each * (w ** (n - 1) - (-z) ** (n - 1)) / (z + w) for n, each in factors.items()),
    ]


def _decomposition(m: int, fix: Callable[..., Polynomial]) -> Polynomial:
    return (
        integral(power(m, x - t) * power(m, y - fix(u, t)), t, 0, x)
        - integral(power(m, x - t) * smooth_part(m, t, y), t, 0, x)
        - integral(power(m, y - t) * smooth_part(m), t, 0, y)
        + integral(smooth_part(m) * smooth_part(m, t, y), t)
    )


def _closed_form(m: int) -> Polynomial:
    return -(2 ** (2 * m - 1)) * (
        bernoulli(2 * m, (x + y) / 2) + (-1) ** m * bernoulli(2 * m, (y - x) / 2)
    )


topic.exact(
    "cvm-covariance",
    "Kmxy2-cvm",
    "The covariance as Bernoulli polynomials",
    _closed_form,
    lambda m: covariance(CVM, m),
    _INTEGRAL,
    covers=["tab:three-classes"],
)
topic.analytic(
    "cvm-mercer",
    "Kmxy2-cvm",
    "The covariance as a series",
    lambda m, p, q: 2 * series(lambda k: _wave(k, m, p) * _wave(k, m, q) / (k * pi) ** (2 * m)),
    lambda m, p, q: kernel(CVM, m, p, q),
    _INTEGRAL,
)
topic.analytic(
    "cvm-truncated-covariance",
    "Kmxy2-cvm*",
    "The covariance of the truncated process",
    lambda m, p, q: (
        kernel(CVM, m, p, q)
        - 2 * sum(_wave(k, m, p) * _wave(k, m, q) / (k * pi) ** (2 * m) for k in range(1, m))
    ),
    lambda m, p, q: kernel(CVM_STAR, m, p, q),
    _INTEGRAL,
)
topic.exact(
    "cvm-variance",
    "thm:cov-cvm",
    "The variance",
    lambda m: -(2 ** (2 * m - 1)) * (bernoulli(2 * m) + (-1) ** m * bernoulli(2 * m, 0)),
    lambda m: put(covariance(CVM, m), y=x),
    _INTEGRAL,
)
topic.analytic(
    "cvm-truncated-variance",
    "thm:cov-cvm",
    "The variance of the truncated process",
    lambda m, p, fix: (
        kernel(CVM, m, p, p)
        - 2 * sum(fix(k % 2 == 0, _wave(k, m, p) ** 2) / (k * pi) ** (2 * m) for k in range(1, m))
    ),
    lambda m, p: kernel(CVM_STAR, m, p, p),
    _INTEGRAL,
    correction=Correction(
        "a sum of $(k pi)^(-2m)$ over even $k < m$",
        r"over all $k < m$, each term times $cos^2 (k pi x - m pi \/ 2)$",
    ),
)
topic.exact(
    "cvm-covariance-low",
    "after thm:cov-cvm",
    "The covariances at orders 1 and 2",
    lambda: [
        x - x * y,
        ratio(1, 45)
        - (x**2 + y**2) / 6
        + (y**3 + 3 * x * x * y) / 6
        - (x**4 + 6 * x**2 * y**2 + y**4) / 24,
    ],
    lambda: [covariance(CVM, 1), covariance(CVM, 2)],
    _INTEGRAL,
)
topic.analytic(
    "cvm-generating",
    "Gztx",
    "The generating functions $G$ of $g_m$ and $H$ of the templates",
    lambda m, p, q: [
        taylor(lambda z: _generating(z, p, q), m - 1),
        taylor(lambda z: _template_generating(z, p, q), m - 1),
    ],
    lambda m, p, q: [value(smooth_part(m), t=p, x=q), CVM.tau(m, p, q)],
    "the recursion that defines the process",
)
topic.analytic(
    "cvm-covariance-generating",
    "proof of thm:cov-cvm",
    "The generating function $J$ of the covariances",
    _double_generating,
    lambda p, q, z, w: [
        _double_integral(min(p, q), max(p, q), z, w),
        _double_integral(max(p, q), min(p, q), z, w),
    ],
    "quadrature",
)
topic.analytic(
    "cvm-covariance-terms",
    "proof of thm:cov-cvm",
    "The two parts of $J$ as series of Bernoulli polynomials",
    _parts_as_series,
    _parts,
    z=reals("0.011"),
    w=reals("0.007"),
)
topic.exact(
    "cvm-covariance-decomposition",
    "Km-id",
    "The covariance as four integrals",
    _decomposition,
    _closed_form,
    "its right side",
    correction=Correction("$(y - u)^(m-1)$", "$(y - t)^(m-1)$", in_proof=True),
)
topic.analytic(
    "cvm-cosine-integrals",
    "after Km-id",
    "Two integrals against $cos(k pi t)$",
    lambda m, k, p, q: [
        _wave(k, m, p) * _wave(k, m, q) / (k * pi) ** m,
        _wave(k, m, p) * _wave(k, m, q) / 2,
    ],
    lambda m, k, p, q: [
        _wave(k, m, q) * unit_quad(lambda t: CVM.tau(m, t, p) * cos(k * pi * t), p),
        _wave(k, m, p) * _wave(k, m, q) * unit_quad(lambda t: cos(k * pi * t) ** 2),
    ],
    "quadrature",
)
topic.analytic(
    "cvm-template-series",
    "cvm-eigen_expansion",
    "The template as a series",
    lambda m, p, q: 2 * series(lambda k: _wave(k, m, q) * cos(k * pi * p) / (pi * k) ** m),
    lambda m, p, q: CVM.tau(m, p, q),
    "the template",
)
topic.analytic(
    "cvm-karhunen-loeve",
    "KL-cvm",
    "The coefficients of the Karhunen–Loève expansion",
    lambda m, k, p: sqrt(2) * cos(k * pi * p - m * pi / 2) / (k * pi) ** m,
    lambda m, k, p: unit_quad(lambda t: CVM.tau(m, t, p) * cosine(k, 0, t), p),
    "the covariance of the process with $xi_k$",
)
topic.analytic(
    "cvm-components-standard",
    "xi-cvm",
    "The $xi_k$ have variance 1 and are uncorrelated",
    lambda k, n: 1 if k == n else 0,
    lambda k, n: bridge_covariance(partial(cosine, k, 0), partial(cosine, n, 0)),
    "the covariance of two integrals against the bridge",
    n=[1, 2, 3],
)
topic.analytic(
    "cvm-trace",
    "KL2-cvm",
    "The mean of the asymptotic distribution; so the expansion leaves no remainder",
    lambda m: smooth_series(lambda k: 1 / (k * pi) ** (2 * m)),
    lambda m: value(integral(put(covariance(CVM, m), y=x), x)),
    "the integral of the variance of the process",
)
