"""Legendre and Bernoulli polynomials on [0, 1], and Gauss-Legendre quadrature.

Exact polynomials are lists of fractions, lowest power first.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from math import comb, factorial

import numpy as np
from numpy.polynomial import legendre as series
from numpy.typing import ArrayLike

from gengof.compiled import Floats

Exact = list[Fraction]


def legendre(count: int, t: ArrayLike) -> Floats:
    """P_0(t), …, P_(count−1)(t), orthonormal on [0, 1], along a new first axis."""
    t = np.asarray(t, dtype=float)
    values = series.legvander(2 * t.ravel() - 1, count - 1) * np.sqrt(2 * np.arange(count) + 1)
    return values.T.reshape(count, *t.shape)


def exact_legendre(degree: int) -> Exact:
    """P_degree / √(2 degree + 1), whose coefficients are integers."""
    return [
        Fraction((-1) ** (degree + j) * comb(degree, j) * comb(degree + j, j))
        for j in range(degree + 1)
    ]


@cache
def bernoulli(degree: int) -> Exact:
    """The Bernoulli polynomial divided by degree!: the integral, of mean zero, of the last."""
    if degree == 0:
        return [Fraction(1)]
    integral = integrate(bernoulli(degree - 1))
    return [-sum(integrate(integral), Fraction(0)), *integral[1:]]


def integrate(polynomial: Sequence[Fraction], times: int = 1) -> Exact:
    """The repeated integral from 0."""
    scaled = [c * factorial(j) / factorial(j + times) for j, c in enumerate(polynomial)]
    return [Fraction(0)] * times + scaled


def substitute(polynomial: Sequence[Fraction], offset: Fraction, slope: Fraction) -> Exact:
    """p(offset + slope y) as a polynomial in y."""
    result = [Fraction(0)] * len(polynomial)
    for j, coefficient in enumerate(polynomial):
        for k in range(j + 1):
            result[k] += coefficient * comb(j, k) * offset ** (j - k) * slope**k
    return result


@cache
def gauss(count: int) -> tuple[Floats, Floats]:
    """Nodes and weights on [0, 1], exact up to degree 2 count − 1."""
    nodes, weights = series.leggauss(count)
    return (nodes + 1) / 2, weights / 2


def composite_gauss(edges: Floats, count: int) -> tuple[Floats, Floats]:
    """Nodes and weights of shape (intervals, count) on the intervals between `edges`."""
    nodes, weights = gauss(count)
    widths = np.diff(edges)[..., None]
    return edges[..., :-1, None] + widths * nodes, widths * weights
