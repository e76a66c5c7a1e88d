"""Section 3.2: the covariance of the Watson process, and its expansions."""

from functools import partial

from workflow.checks.algebra import Polynomial, a, b, ratio, x, y
from workflow.checks.check import Axis, Correction, Topic, reals
from workflow.checks.definitions import (
    WATSON,
    WATSON_STAR,
    apply_kernel,
    bernoulli,
    bernoulli_value,
    covariance,
    kernel,
)
from workflow.checks.numerics import (
    Number,
    cos,
    exp,
    pi,
    quad,
    series,
    smooth_series,
    unit_quad,
)
from workflow.checks.processes import bridge_covariance
from workflow.checks.topics.bernoulli import generating
from workflow.checks.topics.watson_templates import psi

topic = Topic(
    "Watson covariance",
    k=Axis([2], [1]),
    j=Axis([3], [2]),
    z=reals("1.3"),
    w=reals("0.4"),
    family=[WATSON, WATSON_STAR],
)
_BRIDGE = "the covariance of two integrals against the bridge"
_INTEGRAL = "the integral of the product of two templates"


def _wave(k: int, m: int, t: Number, at: Number) -> Number:
    return cos(2 * k * pi * (t - at) + m * pi / 2)


def _generating_integral(p: Number, q: Number, z: Number, w: Number) -> Number:
    low, high = sorted([p, q])
    return (
        quad(lambda t: generating(z, t - low + 1) * generating(w, t - high + 1), 0, low)
        + quad(lambda t: generating(z, t - low) * generating(w, t - high + 1), low, high)
        + quad(lambda t: generating(z, t - low) * generating(w, t - high), high, 1)
    )


def _series_term(n: int) -> Polynomial:
    """(z + w) times the term of degree n of the generating function, with a, b, x for z, w, Δ."""
    return b * bernoulli(n) * a**n + a * bernoulli(n, 1 - x) * b**n


topic.exact(
    "watson-covariance",
    "Kmxy2-w",
    "The covariance as a Bernoulli polynomial",
    lambda m: (-1) ** (m - 1) * bernoulli(2 * m, y - x),
    lambda m: covariance(WATSON, m),
    _INTEGRAL,
    covers=["tab:three-classes"],
)
topic.analytic(
    "watson-mercer",
    "Kmxy2-w",
    "The covariance as a series",
    lambda m, p, q: 2 * series(lambda k: cos(2 * k * pi * (p - q)) / (2 * k * pi) ** (2 * m)),
    lambda m, p, q: kernel(WATSON, m, p, q),
    _INTEGRAL,
)
topic.analytic(
    "watson-truncated-covariance",
    "Kmxy2*-w",
    "The covariance of the truncated process",
    lambda m, p, q: (
        (-1) ** (m - 1) * bernoulli_value(2 * m, abs(p - q))
        - 2 * sum(cos(2 * k * pi * (p - q)) / (2 * k * pi) ** (2 * m) for k in range(1, m))
    ),
    lambda m, p, q: kernel(WATSON_STAR, m, p, q),
    _INTEGRAL,
)
topic.analytic(
    "watson-variances",
    "Kmxx2-w",
    "Both variances",
    lambda m: [
        (-1) ** (m - 1) * bernoulli_value(2 * m, 0),
        (-1) ** (m - 1) * bernoulli_value(2 * m, 0)
        - 2 * sum(1 / (2 * k * pi) ** (2 * m) for k in range(1, m)),
    ],
    lambda m, p: [kernel(WATSON, m, p, p), kernel(WATSON_STAR, m, p, p)],
    _INTEGRAL,
)
topic.analytic(
    "watson-covariance-generating",
    "proof of thm:cov-w",
    "The generating function of the covariances",
    lambda p, q, z, w: (
        z
        * w
        / (z + w)
        * (exp(abs(q - p) * z) / (exp(z) - 1) + exp((1 - abs(q - p)) * w) / (exp(w) - 1))
    ),
    _generating_integral,
    "quadrature",
)
topic.exact(
    "watson-covariance-terms",
    "proof of thm:cov-w",
    "Three forms of the terms of a series",
    lambda n, fix: [
        a * b * bernoulli(n) * (a ** (n - 1) - (-b) ** (n - 1)),
        a * b * bernoulli(n) * (a ** (n - 1) + fix(1, -1) * (-b) ** (n - 1)),
        a * b * bernoulli(n) * sum(a**j * (-b) ** (n - j - 2) for j in range(n - 1)) * (a + b),
    ],
    _series_term,
    correction=Correction(
        "$z^(k-1) + (-w)^(k-1)$ in the third line", "$z^(k-1) - (-w)^(k-1)$", in_proof=True
    ),
    n=range(2, 9),
)
topic.analytic(
    "watson-covariance-other-side",
    "proof of thm:cov-w",
    "The covariance in terms of $-Delta$",
    lambda m, p, q, fix: (-1) ** (m - 1) * bernoulli_value(2 * m, -fix(abs(q - p), -abs(q - p))),
    lambda m, p, q: kernel(WATSON, m, p, q),
    _INTEGRAL,
    correction=Correction("$b_(2m) (-Delta)$ when $x < y$", "when $x > y$", in_proof=True),
)
topic.analytic(
    "watson-template-cosine",
    "proof of thm:cov-w",
    "The template against a cosine, in $t$",
    lambda m, k, p, q: cos(2 * k * pi * (p - q)) / (2 * k * pi) ** m,
    lambda m, k, p, q: unit_quad(lambda t: WATSON.tau(m, t, p) * _wave(k, m, t, q), p),
    "quadrature",
)
topic.analytic(
    "cosine-products",
    "cos-cos",
    "The product of two cosines",
    lambda k, n, p, q: cos(2 * k * pi * (p - q)) / 2 if k == n else 0,
    lambda m, k, n, p, q: unit_quad(lambda t: _wave(k, m, t, p) * _wave(n, m, t, q)),
    "quadrature",
    n=[1, 2],
)
topic.analytic(
    "watson-basis",
    "subsec:kl-cov-w",
    "The $psi_k^([m])$ are orthonormal",
    lambda j, n: 1 if j == n else 0,
    lambda m, j, n: unit_quad(lambda t: psi(j, m, t) * psi(n, m, t)),
    "quadrature",
    n=range(5),
    mended="basis-zero",
)
topic.analytic(
    "watson-template-series",
    "eigen_exp",
    "Both templates in the basis $psi_k$",
    lambda family, m, p, q: series(
        lambda k: (
            (psi(2 * k - 1, m, q) * psi(2 * k - 1, 0, p) + psi(2 * k, m, q) * psi(2 * k, 0, p))
            / (2 * k * pi) ** m
        ),
        family.first(m),
    ),
    lambda family, m, p, q: family.tau(m, p, q),
    "the templates",
)
topic.analytic(
    "watson-template-cosines",
    "eigen_exp",
    "The template as a series of cosines",
    lambda m, p, q: (
        2 * series(lambda k: cos(2 * k * pi * (p - q) + m * pi / 2) / (2 * k * pi) ** m)
    ),
    lambda m, p, q: WATSON.tau(m, p, q),
    "the template",
)
topic.analytic(
    "watson-karhunen-loeve",
    "KL-w",
    "The coefficients of both Karhunen–Loève expansions",
    lambda family, m, j, p: (
        psi(j, m, p) / (2 * ((j + 1) // 2) * pi) ** m if (j + 1) // 2 >= family.first(m) else 0
    ),
    lambda family, m, j, p: unit_quad(lambda t: family.tau(m, t, p) * psi(j, 0, t), p),
    "the covariance of the process with $xi_j$",
    covers=["KL*-w"],
)
topic.analytic(
    "watson-components-standard",
    "xi-w",
    "The $xi_j$ with $j >= 1$ have variance 1 and are uncorrelated",
    lambda j, n: 1 if j == n else 0,
    lambda j, n: bridge_covariance(partial(psi, j, 0), partial(psi, n, 0)),
    _BRIDGE,
    n=range(1, 5),
    mended="component-zero",
)
topic.analytic(
    "watson-components-range",
    "thm:KL-w",
    "Which $xi_k$ are standard normal",
    lambda n: 1 if n >= 1 else 0,
    lambda n: bridge_covariance(partial(psi, n, 0), partial(psi, n, 0)),
    _BRIDGE,
    mended="component-zero",
    n=range(3),
)
topic.analytic(
    "watson-trace",
    "KL2-w",
    "The means of both asymptotic distributions; so the expansions leave no remainder",
    lambda family, m: smooth_series(lambda k: 2 / (2 * k * pi) ** (2 * m), family.first(m)),
    lambda family, m, p: kernel(family, m, p, p),
    "the variance of the process, which is constant",
)
topic.analytic(
    "watson-eigenequation",
    "proof of thm:KL-w",
    "The eigenequation",
    lambda m, j, p: psi(j, m, p) / (2 * ((j + 1) // 2) * pi) ** (2 * m),
    lambda m, j, p: apply_kernel(WATSON, m, lambda z: psi(j, m, z), p),
    "quadrature",
)
topic.exact(
    "watson-covariance-low",
    "after thm:KL-w",
    "The covariances at orders 1 and 2",
    lambda: [
        ratio(1, 12) - (y - x) / 2 + (x - y) ** 2 / 2,
        ratio(1, 720) - (x - y) ** 2 / 24 + (y - x) ** 3 / 12 - (x - y) ** 4 / 24,
    ],
    lambda: [covariance(WATSON, 1), covariance(WATSON, 2)],
    _INTEGRAL,
)
