"""The generalized Anderson-Darling statistic by quadrature, free of cancellation.

    √n B(x) = I_m(x) − x^m q(x),

where I_m is the (m−1)-fold integral of n (F_n(x) − x), and the polynomial q comes from the sample's
first m − 1 Legendre components. A sweep carries I_m and its derivatives from one point to the next,
and integrates B² w over each gap. It runs from each end to ½, since B vanishes at the ends.
"""

from fractions import Fraction
from functools import cache

import numpy as np

from gengof.compiled import Floats, add_compensated, inline, kernel, registers
from gengof.families.sums import advance, power_sums, taylor_step
from gengof.polynomials import exact_legendre, gauss, integrate, substitute

# From order 2 on, a point this near an end counts as one on it.
NEGLIGIBLE = 1e-30

# Gauss rules for gaps up to 1/512, 1/16 and 1/2 of their distance from the pole of the weight.
_SHORT, _MEDIUM, _LONG = (tuple(zip(*gauss(count), strict=True)) for count in (3, 6, 12))


def sweep(order: int, u: Floats) -> Floats:
    """The statistic of each sorted row."""
    return _sweep(u, power_sums(u, order - 1), _projection(order), (0,) * order)


@cache
def _projection(order: int) -> Floats:
    """The matrix that takes the centred power sums to the coefficients of q."""
    matrix = np.full((order, order - 1), Fraction(0))
    for k in range(1, order):
        in_x = integrate(exact_legendre(k), order)[order:]
        in_y = substitute(exact_legendre(k), Fraction(1, 2), Fraction(1, 2))[1:]
        matrix[: k + 1, :k] += (2 * k + 1) * np.outer(np.array(in_x), np.array(in_y))
    return matrix.astype(float)


@inline
def _piece(
    integrals: Floats,
    q: Floats,
    order: int,
    origin: float,
    start: float,
    stop: float,
    rule: tuple[tuple[float, float], ...],
) -> float:
    """∫ n B² w from start to stop, where the integrals are those at `origin`."""
    total = 0.0
    for index in range(len(rule)):
        node, weight = rule[index]
        step = (stop - start) * node
        x, smooth, power, pole = start + step, 0.0, 1.0, 1.0
        for k in range(order - 1, -1, -1):
            smooth, power, pole = smooth * x + q[k], power * x, pole * (x - x * x)
        value = integrals[order] + taylor_step(integrals, order, (start - origin) + step)
        total += weight * (value - power * smooth) ** 2 / pole
    return total * (stop - start)


@kernel
def _sweep(u: Floats, sums: Floats, projection: Floats, levels: tuple[int, ...]) -> Floats:
    """The order is the length of a tuple, so that it is known when the loops are compiled."""
    order, n = len(levels), u.shape[1]
    values = np.zeros(u.shape[0])
    for row in range(u.shape[0]):
        for mirrored in range(2):
            integrals, lost, q = registers(), registers(), registers()
            integrals[0] = -n
            for k in range(order):
                for p in range(order - 1):
                    odd = mirrored and p % 2 == 0
                    q[k] += projection[k, p] * (-sums[row, p] if odd else sums[row, p])
            i, left, total, total_lost = 0, 0.0, 0.0, 0.0
            while left < 0.5:
                right = 0.5
                if i < n:
                    right = min(1 - u[row, n - 1 - i] if mirrored else u[row, i], 0.5)
                if right >= NEGLIGIBLE:
                    integrals[1], h = i - n * left, right - left
                    if 512 * h < left:
                        gap = _piece(integrals, q, order, left, left, right, _SHORT)
                    elif 16 * h < left:
                        gap = _piece(integrals, q, order, left, left, right, _MEDIUM)
                    else:
                        start, gap = left, 0.0
                        while start < right:  # from 0 itself, B's zero cancels the pole
                            stop = min(1.5 * start if start else 0.125, right)
                            gap += _piece(integrals, q, order, left, start, stop, _LONG)
                            start = stop
                    total, total_lost = add_compensated(total, total_lost, gap)
                    advance(integrals, lost, order, h)
                    left = right
                i += 1
            values[row] += total / n
    return values
