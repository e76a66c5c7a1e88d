"""Each alternative as a rising map from a standard normal z to the null's cdf at the data.

The maps are tabulated inverse cdfs. Since they rise, one sorted normal sample serves for every
mean, deviation and concentration, at the cost of one look-up a point. The table is even in z, not
in probability, which keeps the relative accuracy in the tails that Anderson-Darling weighs.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numba
import numpy as np
from scipy.special import ndtr, ndtri

from workflow.simulation.draws import Floats

_REACH = 8.0  # |z| is beyond it with probability 1e-15, and is then moved to it
_STEPS = 2**15
_Z = np.linspace(-_REACH, _REACH, _STEPS + 1)


def skew_normal(mu: float, sigma: float, alpha: float) -> Floats:
    """For a skew-normal distribution of that mean and deviation, under a standard normal null."""
    return _inside(ndtr(mu + sigma * _standardized_quantiles(alpha)))


def von_mises(model: Mapping[str, Sequence[Any]], kappa: float) -> Floats:
    """The table for a mixture of von Mises distributions, as a fraction of the turn."""
    u = np.linspace(0, 1, _STEPS + 1)
    density = np.zeros(u.size)
    for degrees, weight in zip(model["degrees"], model["weights"], strict=True):
        density += weight * np.exp(kappa * (np.cos(2 * np.pi * (u - degrees / 360)) - 1))
    return _inside(np.interp(ndtr(_Z), _cumulative(density), u))


@numba.njit(cache=True)
def look_up(table: Floats, z: Floats) -> Floats:
    """The map at each entry of the matrix z, by linear interpolation."""
    u = np.empty(z.shape)
    for row in range(z.shape[0]):
        for column in range(z.shape[1]):
            place = (z[row, column] + _REACH) * (_STEPS / (2 * _REACH))
            place = min(max(place, 0.0), _STEPS - 1e-6)
            step = np.uint32(place)
            below = table[step]
            u[row, column] = below + (place - step) * (table[step + np.uint32(1)] - below)
    return u


@cache
def _standardized_quantiles(alpha: float) -> Floats:
    if alpha == 0:
        return _Z
    x = np.linspace(-10, 10, 2**18 + 1)
    density = np.exp(-x * x / 2) * ndtr(alpha * x)
    cdf, sf = _cumulative(density), _cumulative(density[::-1])[::-1]
    z = np.sign(cdf - sf) * -ndtri(np.minimum(cdf, sf))  # each tail is summed from its own end
    known = np.abs(z) < 2 * _REACH
    mean = alpha * np.sqrt(2 / np.pi / (1 + alpha**2))
    return (np.interp(_Z, z[known], x[known]) - mean) / np.sqrt(1 - mean**2)


def _cumulative(density: Floats) -> Floats:
    """The cdf on an even grid, by the trapezoid rule."""
    sums = np.concatenate([[0.0], np.cumsum(density[1:] + density[:-1])])
    return sums / sums[-1]


def _inside(u: Floats) -> Floats:
    """Rounding must not put a point on an end, where a weight may be infinite."""
    return np.clip(u, 2.0**-53, 1 - 2.0**-53)
