"""The generalized Anderson-Darling statistic as a sum over pairs.

With a = 1 − min(u_i, u_j) and b = max(u_i, u_j), Hwang and Kuriki's appendix gives

    A^[m] = (1/n) Σ_ij [Q(a, b) − R(a, b) (log a + log b)]

for polynomials Q and R of degree m − 1 in each argument. Running sums make this O(n). It subtracts
terms of size n, so in doubles it suits only small samples at low orders, where it is the fastest.
"""

from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import product
from math import comb, factorial, lcm
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gengof.compiled import Floats, kernel, registers, vector_kernel
from gengof.families.kernels import exact
from gengof.families.kernels.sums import horner

Matrix = tuple[tuple[float, ...], ...]

_ARTANH = tuple(2 / (2 * k + 1) for k in range(11))[::-1]
_ROOT_HALF_BITS = int(np.float64(np.sqrt(0.5)).view(np.int64))
_LOG_TWO = float(np.log(2))


def closed_form(order: int, u: Floats) -> Floats:
    """The statistic of each sorted row, in doubles."""
    q, r, denominator = _integer_polynomials(order)
    rows, n = u.shape
    # Allocating these in the kernel would make it slower to compile.
    totals = np.empty(rows)
    logs = np.empty(2 * n)
    exponents = np.empty(2 * n)
    before = np.empty((2 * order, n))
    _pair_sums(u, q, r, totals, logs, logs.view(np.int64), exponents, before)
    return totals / (denominator * n)


def many_digits(order: int, u: Floats) -> Decimal:
    """The statistic of one sorted sample, at the current decimal precision."""

    def with_logs(values: exact.Decimals) -> exact.Decimals:
        powers = exact.powers(values, order)
        return np.concatenate([powers, powers * exact.log(values)])

    q, r = _polynomials(order)
    matrix = exact.from_fractions(np.block([[q, -r], [-r, 0 * r]]))
    return exact.pair_mean(u, matrix, lambda block: (with_logs(1 - block), with_logs(block)))


def _harmonic(count: int) -> Fraction:
    return sum((Fraction(1, j) for j in range(1, count + 1)), Fraction(0))


def _expanded(order: int, ab: int, rest: int, b: int) -> NDArray[Any]:
    """The coefficients of a^p b^q in (ab)^ab (1 − a − b)^rest b^b / (m−1)!²."""
    matrix = np.full((order, order), Fraction(0))
    for p in range(rest + 1):
        for q in range(rest + 1 - p):
            count = (-1) ** (p + q) * comb(rest, p) * comb(rest - p, q)
            matrix[ab + p, ab + q + b] = Fraction(count, factorial(order - 1) ** 2)
    return matrix


@cache
def _polynomials(m: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """The coefficients of a^p b^q in Q and in R, from the appendix's c and d."""
    r_matrix, c_matrix, d_matrix = np.full((3, m, m), Fraction(0))
    for j in range(m):
        term = (-1) ** (m - 1) * comb(m - 1, j) * comb(m - 1 + j, j) * _expanded(m, j, m - 1 - j, 0)
        r_matrix += term
        c_matrix += term * (_harmonic(m - 1) + _harmonic(j) - _harmonic(m - 1 + j))
        for r in range(j, m - 1):
            c = Fraction((-1) ** r * comb(m - 1, r) * comb(r, j) * comb(m - 1 + j, r), m - 1 - r)
            c_matrix += c * _expanded(m, j, r - j, m - 1 - r)
    for p, q, i, j in product(range(m), repeat=4):
        divisor = (factorial(p) * factorial(q)) ** 2 * factorial(m - 1 - p) * factorial(m - 1 - q)
        term = Fraction(factorial(p + i) * factorial(q + j), factorial(i + j + 1) * divisor)
        d_matrix[p, q] += (-1) ** (m + p + q) * term
    return c_matrix + c_matrix.T + d_matrix, r_matrix


@cache
def _integer_polynomials(order: int) -> tuple[Matrix, Matrix, int]:
    """Q and R over a common denominator, so that they are not rounded; highest power of b first."""
    matrices = _polynomials(order)
    denominator = lcm(*(c.denominator for matrix in matrices for c in matrix.flat))
    q, r = (tuple(tuple(float(c * denominator) for c in row[::-1]) for row in m) for m in matrices)
    return q, r, denominator


@kernel
def _logs_in_place(values: Floats, bits: NDArray[np.int64], exponents: Floats) -> None:
    """Logarithms on vector instructions, which the C library's lack. `bits` views `values`."""
    for i in range(values.size):
        exponent = (bits[i] - _ROOT_HALF_BITS) >> 52
        bits[i] -= exponent << 52
        exponents[i] = np.int32(exponent)
    for i in range(values.size):
        z = (values[i] - 1) / (values[i] + 1)
        values[i] = exponents[i] * _LOG_TWO + z * horner(_ARTANH, z * z)


@kernel
def _pair_sums(
    u: Floats,
    q: Matrix,
    r: Matrix,
    totals: Floats,
    logs: Floats,
    bits: NDArray[np.int64],
    exponents: Floats,
    before: Floats,
) -> None:
    """Fills in `totals`. The later arrays are room to work in; `logs` holds log a, then log b."""
    n = u.shape[1]
    for row in range(u.shape[0]):
        b = u[row]
        for j in range(n):
            logs[j] = 1 - b[j]
            logs[n + j] = b[j]
        _logs_in_place(logs, bits, exponents)
        # Σ a^p and Σ a^p log a over the points before j, twice, and j's own term once.
        running = registers()
        for j in range(n):
            power = 1.0
            for p in range(len(q)):
                logged = power * logs[j]
                before[2 * p, j] = 2 * running[2 * p] + power
                before[2 * p + 1, j] = 2 * running[2 * p + 1] + logged
                running[2 * p] += power
                running[2 * p + 1] += logged
                power *= 1 - b[j]
        totals[row] = _combine(b, logs[n:], before, q, r)


@vector_kernel
def _combine(b: Floats, log_b: Floats, before: Floats, q: Matrix, r: Matrix) -> float:
    total = 0.0
    for j in range(b.size):
        for p in range(len(q)):
            q_of_b, r_of_b = horner(q[p], b[j]), horner(r[p], b[j])
            total += (q_of_b - r_of_b * log_b[j]) * before[2 * p, j] - r_of_b * before[2 * p + 1, j]
    return total
