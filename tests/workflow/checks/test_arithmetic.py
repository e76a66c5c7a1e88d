"""The exact and the 60-digit tools, against SymPy, mpmath's own routines and known constants."""

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from workflow.checks import algebra, numerics
from workflow.checks.algebra import a, half, normal, ratio, root, t, x
from workflow.checks.numerics import cos, exp, log, mp, pi, real, sin, sqrt

quick = settings(max_examples=20, derandomize=True, deadline=None)
polynomials = st.lists(
    st.tuples(st.integers(-9, 9), st.integers(0, 4), st.integers(0, 3)), min_size=1, max_size=4
).map(lambda terms: sum(c * x**i * t**j for c, i, j in terms))
X, T = sympy.symbols("x t")


def close(found, expected, digits=32):
    return abs(found / expected - 1) < real(10) ** -digits


@quick
@given(polynomials, polynomials)
def test_integral_and_substitution_agree_with_sympy(p, q):
    antiderivative = sympy.Poly(p.as_expr(), X).integrate().as_expr()
    expected = antiderivative.subs(X, q.as_expr()) - antiderivative.subs(X, T)
    assert sympy.expand(algebra.integral(p, x, t, q).as_expr() - expected) == 0
    expected = p.as_expr().subs({X: T, T: q.as_expr()}, simultaneous=True)
    assert sympy.expand(algebra.put(p, x=t, t=q).as_expr() - expected) == 0


@quick
@given(polynomials, st.integers(1, 4))
def test_integral_over_a_power_agrees_with_quadrature(p, m):
    at = real("0.4")
    exact = algebra.integral_over_power(p, m, a)
    found = numerics.value(exact, t=real(2), a=at, over_a=1 / at, log_a=log(at))
    assert abs(found - numerics.quad(lambda z: numerics.value(p, x=z, t=2) / z**m, at, 1)) < 1e-40


@quick
@given(st.integers(1, 28), st.integers(1, 28))
def test_roots_square_to_their_argument(top, bottom):
    assert normal(root(ratio(top, bottom)) ** 2) == ratio(top, bottom)
    assert close(numerics.value(root(ratio(top, bottom))), sqrt(real(top) / bottom))


def test_symbols_reduce():
    assert normal(half**3 * a**2 * algebra.over_a) == half * x * (1 - x) * a
    with pytest.raises(ArithmeticError, match="no zero of order 2"):
        algebra.divided(x + x**2, 2)


@pytest.mark.parametrize(
    ("compute", "expected"),
    [
        (lambda: numerics.unit_quad(lambda z: 4 / (1 + z * z), real("0.3")), pi),
        (lambda: numerics.arcsine_quad(lambda z: 1 / (z * sqrt((z - 1) * (4 - z))), 1, 4), pi / 2),
        (lambda: numerics.line_quad(lambda z: exp(z) * mp.npdf(z)), exp(real(0.5))),
        (lambda: numerics.series(lambda k: sin(2 * k) / k), (pi - 2) / 2),
        (lambda: numerics.mixed_series(lambda k: (sin(k) / k) ** 2), (pi - 1) / 2),
        (lambda: numerics.smooth_series(lambda k: 1 / real(k) ** 3), mp.zeta(3)),
        (lambda: numerics.product(lambda k: 1 / (1 - 1 / real(4 * k * k))), pi / 2),
        (lambda: numerics.taylor(lambda z: cos(z) / z, 3), 1 / real(24)),
        (lambda: numerics.continued_root(lambda s: exp(2 * s), mp.mpc(0, 9)), mp.expj(9)),
        (
            lambda: numerics.invert_laplace(lambda p: exp(-sqrt(p)) / p, real(2)),
            mp.erfc(1 / sqrt(8)),
        ),
    ],
)
def test_known_values(compute, expected):
    assert close(compute(), expected)


@pytest.mark.parametrize("level", [real(7), real(-30), mp.mpc(2, 5)])
def test_solutions_agree_with_mpmath(level):
    found = numerics.solutions([0, -1, -2, -3], level)
    for expected in mp.polyroots([1, 6, 11, 6, -level], extraprec=200, maxsteps=200):
        assert any(close(each, expected, 45) for each in found)
