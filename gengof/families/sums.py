"""Compiled pieces that the built-in kernels share.

All of them keep their rounding errors near 1e-16 √n, the size of the data's own: terms are centred
before they are added, and sums over blocks are compensated.
"""

from math import factorial

import numpy as np

from gengof.compiled import Floats, add_compensated, inline, kernel, vector_kernel

_BLOCK = 128

# Taylor coefficients in y² of sin(πy/2)/y and cos(πy/2), highest first; enough for |y| ≤ 1.
_SINE = tuple((-1) ** k * (np.pi / 2) ** (2 * k + 1) / factorial(2 * k + 1) for k in range(11))[
    ::-1
]
_COSINE = tuple((-1) ** k * (np.pi / 2) ** (2 * k) / factorial(2 * k) for k in range(12))[::-1]


@inline
def horner(coefficients: tuple[float, ...], y: float) -> float:
    """A polynomial from its coefficients, highest first."""
    total = 0.0
    for k in range(len(coefficients)):
        total = total * y + coefficients[k]
    return total


@vector_kernel
def _next_power(y: Floats, power: Floats, size: int, degree: int) -> float:
    total, factor, mean = 0.0, degree + 1.0, 1.0 - degree % 2
    for i in range(size):
        power[i] *= y[i]
        total += factor * power[i] - mean
    return total


@kernel
def power_sums(u: Floats, count: int) -> Floats:
    """Σ_i (y_i^p − E y^p) for p = 1, …, count and each row, where y = 2u − 1."""
    sums, lost = np.zeros((u.shape[0], count)), np.empty(count)
    y, power = np.empty(_BLOCK), np.empty(_BLOCK)
    for row in range(u.shape[0]):
        lost[:] = 0.0
        for start in range(0, u.shape[1], _BLOCK):
            block = u[row, start : start + _BLOCK]
            for i in range(block.size):
                y[i], power[i] = 2 * block[i] - 1, 1.0
            for p in range(count):
                term = _next_power(y, power, block.size, p + 1)
                sums[row, p], lost[p] = add_compensated(sums[row, p], lost[p], term)
        for p in range(count):
            sums[row, p] /= p + 2
    return sums


@vector_kernel
def _next_frequency(turn: Floats, size: int) -> tuple[float, float]:
    """Sum the unit vectors in rows 2 and 3, and turn them on by those in rows 0 and 1."""
    cosines, sines = 0.0, 0.0
    for i in range(size):
        cosine, sine = turn[2 * _BLOCK + i], turn[3 * _BLOCK + i]
        cosines += cosine
        sines += sine
        turn[2 * _BLOCK + i] = cosine * turn[i] - sine * turn[_BLOCK + i]
        turn[3 * _BLOCK + i] = cosine * turn[_BLOCK + i] + sine * turn[i]
    return cosines, sines


@kernel
def fourier_squares(u: Floats, count: int, circular: bool) -> Floats:
    """For k = 1, …, count: (2/n) (Σ_i cos kπu_i)², or on a circle (2/n) |Σ_i exp 2πi k u_i|²."""
    squares = np.empty((u.shape[0], count))
    sums, turn = np.empty((count, 4)), np.empty(4 * _BLOCK)
    for row in range(u.shape[0]):
        sums[:] = 0.0
        for start in range(0, u.shape[1], _BLOCK):
            block = u[row, start : start + _BLOCK]
            for i in range(block.size):
                y = 2 * block[i] - 1
                cosine, sine = -y * horner(_SINE, y * y), horner(_COSINE, y * y)  # of πu
                if circular:
                    cosine, sine = (cosine - sine) * (cosine + sine), 2 * cosine * sine
                turn[i] = turn[2 * _BLOCK + i] = cosine
                turn[_BLOCK + i] = turn[3 * _BLOCK + i] = sine
            for k in range(count):
                cosines, sines = _next_frequency(turn, block.size)
                sums[k, 0], sums[k, 1] = add_compensated(sums[k, 0], sums[k, 1], cosines)
                sums[k, 2], sums[k, 3] = add_compensated(sums[k, 2], sums[k, 3], sines)
        for k in range(count):
            squares[row, k] = 2 / u.shape[1] * (sums[k, 0] ** 2 + circular * sums[k, 2] ** 2)
    return squares


@inline
def taylor_step(integrals: Floats, level: int, h: float) -> float:
    """How much the level-th integral grows over a step h; each is the derivative of the next."""
    growth = integrals[0]
    for j in range(1, level):
        growth = integrals[j] + growth * (h * (1.0 / (level - j + 1)))
    return growth * h


@inline
def advance(integrals: Floats, lost: Floats, order: int, h: float) -> None:
    """Move the integrals of levels 2 to `order` on by h. The caller knows level 1 exactly."""
    for level in range(order, 1, -1):
        step = taylor_step(integrals, level, h)
        integrals[level], lost[level] = add_compensated(integrals[level], lost[level], step)
