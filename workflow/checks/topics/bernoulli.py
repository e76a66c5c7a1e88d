"""The normalized Bernoulli polynomials b_m, which Sections 3 and 4 rest on."""

import sympy

from workflow.checks.algebra import RING, Polynomial, fact, integral, put, ratio, t, x
from workflow.checks.check import Axis, Topic, reals
from workflow.checks.definitions import bernoulli, bernoulli_value, power
from workflow.checks.numerics import Number, cos, exp, pi, quad, series, sin, taylor

topic = Topic("Bernoulli polynomials", n=Axis(range(1, 9), range(9, 13)), z=reals("1.3"))
_DEFINITION = "the solution of the difference equation"


def generating(z: Number, at: Number) -> Number:
    """V(z; x)."""
    return z * exp(at * z) / (exp(z) - 1)


def _classical(n: int) -> Polynomial:
    return RING(sympy.bernoulli(n, sympy.Symbol("x")))


topic.exact(
    "bernoulli-classical",
    "bernoulli",
    "$m! b_m$ is the Bernoulli polynomial",
    lambda n: bernoulli(n) * fact(n),
    _classical,
    "SymPy's Bernoulli polynomials",
)
topic.exact(
    "bernoulli-recursion",
    "recursive",
    "The recursion for $b_m$",
    lambda n: integral(bernoulli(n - 1, t), t, 0, x) - integral((1 - t) * bernoulli(n - 1, t), t),
    lambda n: bernoulli(n),
    _DEFINITION,
)
topic.exact(
    "bernoulli-table",
    "after recursive",
    "$b_0$ to $b_4$",
    lambda: [
        1,
        x - ratio(1, 2),
        x**2 / 2 - x / 2 + ratio(1, 12),
        x**3 / 6 - x**2 / 4 + x / 12,
        x**4 / 24 - x**3 / 12 + x**2 / 24 - ratio(1, 720),
    ],
    lambda: [bernoulli(n) for n in range(5)],
    _DEFINITION,
)
topic.analytic(
    "bernoulli-generating",
    "gen_func",
    "The generating function $V$",
    lambda m, p: taylor(lambda z: z * exp(p * z) / (exp(z) - 1), m),
    lambda m, p: bernoulli_value(m, p),
    _DEFINITION,
)
topic.analytic(
    "bernoulli-fourier",
    "fourier",
    "The Fourier series of $b_m$",
    lambda m, p: -2 * series(lambda k: cos(2 * k * pi * p - m * pi / 2) / (2 * k * pi) ** m),
    lambda m, p: bernoulli_value(m, p),
    _DEFINITION,
)
topic.analytic(
    "bernoulli-sines",
    "Bm-sin",
    "The same for odd $m$",
    lambda m, p: (-1) ** ((m + 1) // 2) * series(lambda j: sin(2 * j * pi * p) / (j * pi) ** m),
    lambda m, p: 2 ** (m - 1) * bernoulli_value(m, p),
    _DEFINITION,
    m=Axis([1, 3], [5]),
)
topic.analytic(
    "bernoulli-generating-recursion",
    "rec-gen",
    "Two integrals of $V$",
    lambda z, p: [1, (generating(z, p) - 1) / z],
    lambda z, p: [
        quad(lambda w: generating(z, w), 0, 1),
        quad(lambda w: generating(z, w), 0, p) - quad(lambda w: (1 - w) * generating(z, w), 0, 1),
    ],
    "quadrature",
)
topic.exact(
    "bernoulli-reflection",
    "Bmx-dual",
    "$b_m (1 - x) = (-1)^m b_m (x)$",
    lambda n: (-1) ** n * bernoulli(n),
    lambda n: put(bernoulli(n), x=1 - x),
)
topic.exact(
    "bernoulli-negative",
    "after Bm-sin",
    "$b_m (-x)$ for odd $m$",
    lambda m: -bernoulli(m) - power(m, x),
    lambda m: bernoulli(m, -x),
    m=[1, 3, 5, 7],
)
