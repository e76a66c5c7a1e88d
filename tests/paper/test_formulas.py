"""Sections 2 and 3 rearrange the original's formulas. Here they are, as our paper has them."""

from math import comb, factorial, pi, prod

import mpmath
import numpy as np
import pytest
from numpy.polynomial import Polynomial
from scipy import integrate

import gengof

pytestmark = pytest.mark.parametrize("m", [1, 2, 3, 4])

U = np.array([0.07, 0.31, 0.38, 0.74, 0.9])
X, Y = np.meshgrid(U, U)


def close(value):
    return pytest.approx(value, rel=1e-7, abs=1e-15)


@np.vectorize
def b(m, y):
    return float(mpmath.bernpoly(int(m), y)) / factorial(m)


def test_anderson_darling_kernel(m):
    p, q = np.minimum(X, Y) - X * Y, np.maximum(X, Y) - X * Y
    total = sum(comb(m - 1, k) * p**k * (q - p) ** (m - 1 - k) / (m + k) for k in range(m))
    kernel = (p / q) ** (m / 2) * total / factorial(m - 1) ** 2
    family, (x, y) = gengof.get_family("ad"), U[[1, 3]]
    product, _ = integrate.quad(
        lambda t: family.template(m, t, x) * family.template(m, t, y), 0, 1, points=(x, y)
    )
    assert kernel[1, 3] == close(product / (x * (1 - x) * y * (1 - y)) ** (m / 2))


def test_watson(m):
    x, j = 0.6, np.arange(1, 20_001)[:, None]
    template = (-1) ** (m - 1) * b(m, (U - x) % 1)
    series = 2 * np.sum(np.cos(2 * pi * j * (U - x) + m * pi / 2) / (2 * pi * j) ** m, axis=0)
    assert template == close(gengof.get_family("watson").template(m, U, x))
    assert series == pytest.approx(template, rel=1e-3)
    kernel = (-1) ** (m - 1) * b(2 * m, abs(X - Y))
    assert kernel.sum() / U.size == close(gengof.statistic(U, "watson", m))


def test_cramer_von_mises(m):
    family, x, k = gengof.get_family("cvm"), 0.6, np.arange(1, 20_001)[:, None]
    template = (x - U) ** (m - 1) / factorial(m - 1) * (x >= U)
    template -= 2 ** (m - 1) * (b(m, (U + x) / 2) + (-1) ** m * b(m, (U - x) / 2))
    series = 2 * np.sum(np.cos(pi * k * x - m * pi / 2) * np.cos(pi * k * U) / (pi * k) ** m, 0)
    assert template == close(family.template(m, U, x))
    assert series == pytest.approx(template, rel=1e-3)

    plus, minus = (2 ** (2 * m - 1) * b(2 * m, z / 2) for z in (X + Y, abs(X - Y)))
    assert -(plus + (-1) ** m * minus) == close(family.covariance(m, X, Y))
    statistic = (-1) ** (m - 1) * (plus + minus).sum() / U.size
    assert statistic == close(gengof.statistic(U, "cvm", m))
    omitted = sum(np.cos(pi * i * U).sum() ** 2 / (pi * i) ** (2 * m) for i in range(1, m))
    assert statistic - 2 / U.size * omitted == close(gengof.statistic(U, "cvm-truncated", m))


def test_two_samples(m):
    first, second, n = np.array([1, 2, 5]), np.array([3, 4, 6, 7]), 7
    family, x = gengof.get_family("ad"), np.arange(1, n) / n
    one, two = (family.template(m, ranks[:, None] / n, x).mean(axis=0) for ranks in (first, second))
    statistic = first.size * second.size / n**2 * np.sum((one - two) ** 2 / (x * (1 - x)) ** m)
    assert statistic == close(
        gengof.two_sample(first, second, order=m, variant="published").statistic
    )


def test_generating_functions(m):
    def at_a_fifth_of_the_range(name):
        eigenvalues = gengof.get_family(name).eigenvalues(m, 10**5)
        s = 0.1 / eigenvalues[0]
        return s, pytest.approx(np.prod(1 - 2 * s * eigenvalues) ** -0.5, rel=1e-5)

    s, expected = at_a_fifth_of_the_range("ad")
    roots = (Polynomial.fromroots((np.arange(m) + 0.5) ** 2) - 2 * s).roots().astype(complex)
    constant = (-2 * pi * s) ** m / prod(map(factorial, range(2 * m)))
    assert np.sqrt(constant / np.prod(np.cos(pi * np.sqrt(roots)))) == expected

    for name, scale, exponent in (("watson", 2, 1), ("cvm", 1, 0.5)):
        s, expected = at_a_fifth_of_the_range(name)
        z = (2 * s) ** (1 / (2 * m)) * np.exp(1j * pi * np.arange(m) / m) / scale
        assert np.prod(z / np.sin(z)) ** exponent == expected


def test_watson_series(m):
    law, k = gengof.null_distribution("watson", m), np.arange(1, 15)
    z = pi * k[:, None] * np.exp(1j * pi * np.arange(1, m) / m)
    terms = np.exp(-((2 * pi * k) ** (2 * m)) * law.mean() / 2) * np.prod(z / np.sin(z), axis=1)
    assert 2 * m * np.sum((-1) ** (k - 1) * terms) == close(law.sf(law.mean()))
