"""Log densities and tails of standard distributions, in forms that stay exact near a limit.

The gamma distribution nears the normal as its shape grows, and a fit often goes there. The usual
formula is then a small difference of huge terms, too noisy for Newton's method. So the huge terms
are cancelled by hand, with Stirling's series.

A function that bears just a family's name is its log density. One that ends in `_from_line` maps
the real line onto the support, so that t is roughly a z-score (see `Standard.from_line`).
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from gengof.compiled import Floats

LOG_ROOT_TAU = math.log(math.tau) / 2
# Above this, the first term that is left out of Stirling's series, 1 / (1260 a⁵), is below 1e-13.
_STIRLING_FROM = 100
# Above this shape the cube root of a gamma variable is taken as normal (Wilson and Hilferty 1931).
# The error is of the order 1/a, which beats SciPy's series.
_WILSON_HILFERTY_FROM = 1e5
# From so many values for each shape, it pays to share the work that depends on the shape alone.
_MANY_FOR_ONE_SHAPE = 100
# Stands for an extreme value shape of 0. As log1p and expm1 are exact near 0, nothing is lost.
_TINY_SHAPE = 1e-100


def normal(z: Floats) -> Floats:
    return -0.5 * z * z - LOG_ROOT_TAU


def _log_gamma_rest(a: Floats) -> Floats:
    """log Γ(a) without its huge terms: log Γ(a) − (a − 1) log a + a."""
    series = LOG_ROOT_TAU + np.log(a) / 2 + (1 - 1 / (30 * a * a)) / (12 * a)
    return np.where(a > _STIRLING_FROM, series, special.gammaln(a) - (a - 1) * np.log(a) + a)


def gamma(z: Floats, a: Floats) -> Floats:
    ratio = z / a
    return (a - 1) * np.log(ratio) - a * (ratio - 1) - _log_gamma_rest(a)


def gamma_tail(z: Floats, a: Floats, upper: Any) -> Floats:
    """The survival function where `upper` is true, and the cdf elsewhere."""
    if upper is True and np.size(z) > _MANY_FOR_ONE_SHAPE * np.size(a) and np.all(a < 1):
        return _survival_of_small_shape(z, a)
    if np.ndim(upper) == 0 and np.all(a <= _WILSON_HILFERTY_FROM):
        return (special.gammaincc if upper else special.gammainc)(a, z)
    z, a, upper = np.broadcast_arrays(z, a, upper)
    huge = a > _WILSON_HILFERTY_FROM
    tails = np.empty(z.shape)
    for function, where in ((special.gammaincc, upper & ~huge), (special.gammainc, ~upper & ~huge)):
        tails[where] = function(a[where], z[where])
    # The cube root of z / a has the mean 1 − 1/(9a) and the variance 1/(9a).
    z_score = (np.cbrt(z[huge] / a[huge]) - 1 + 1 / (9 * a[huge])) * 3 * np.sqrt(a[huge])
    tails[huge] = special.ndtr(np.where(upper[huge], -z_score, z_score))
    return tails


@np.errstate(divide="ignore")
def _survival_of_small_shape(z: Floats, a: Floats) -> Floats:
    """SciPy takes microseconds for each z below 1, mostly over a term that depends on a alone.

    So its value is taken at 1 only, and the density is integrated from z to 1, term by term.
    """
    near = np.minimum(z, 1)
    power = near**a
    integral = -np.expm1(a * np.log(near)) / a
    for k in range(1, 19):  # the next term is below 1e-18
        power *= near
        integral += (1 - power) * ((-1) ** k / (math.factorial(k) * (a + k)))
    tails = special.gammaincc(a, 1) + integral * special.rgamma(a)
    z, a = np.broadcast_arrays(z, a)
    tails[z > 1] = special.gammaincc(a[z > 1], z[z > 1])
    return np.minimum(tails, 1)


def gamma_from_line(t: Floats, a: Floats) -> Floats:
    """log z has about the mean log(a + 1) − 1/a and the variance (a + 1) / a²."""
    return (a + 1) * np.exp((np.sqrt(a + 1) * t - 1) / a)


def _half_skew(skew: Floats) -> Floats:
    """The h for which (1 + h z) / h² is gamma with the shape 1 / h², if z is Pearson III.

    The formulas divide by h. But they are continuous at 0, and as good a hair away from it.
    """
    return np.where(np.abs(skew) < 1e-8, 1e-8, skew) / 2


def pearson3(z: Floats, skew: Floats) -> Floats:
    h = _half_skew(skew)
    a = h**-2
    ratio = 1 + h * z
    constant = _log_gamma_rest(a) + np.log(np.abs(h))
    return (a - 1) * np.log(ratio) - a * (ratio - 1) - constant


def pearson3_cdf(z: Floats, skew: Floats) -> Floats:
    h = _half_skew(skew)
    return gamma_tail(np.maximum(1 + h * z, 0) / h**2, h**-2, upper=h < 0)


def pearson3_from_line(t: Floats, skew: Floats) -> Floats:
    """That of the gamma distribution, standardized."""
    h = _half_skew(skew)
    return np.expm1(np.log1p(h**2) - h**2 + h * np.sqrt(1 + h**2) * t) / h


def beta(z: Floats, a: Floats, b: Floats) -> Floats:
    total = a + b
    constant = _log_gamma_rest(total) - _log_gamma_rest(a) - _log_gamma_rest(b) + np.log(total)
    return (a - 1) * np.log(z * (total / a)) + (b - 1) * np.log((1 - z) * (total / b)) + constant


def beta_from_line(t: Floats, a: Floats, b: Floats) -> Floats:
    """The logit of z is the difference of the logarithms of two gamma variables."""
    mean = np.log((a + 1) / (b + 1)) - 1 / a + 1 / b
    deviation = np.sqrt((a + 1) / a**2 + (b + 1) / b**2)
    return special.expit(mean + deviation * t)


def student(z: Floats, df: Floats) -> Floats:
    constant = np.log(special.poch(df / 2, 0.5) / np.sqrt(np.pi * df))
    return constant - (df + 1) / 2 * np.log1p(z * z / df)


def logistic(z: Floats) -> Floats:
    left = -np.abs(z)  # by symmetry; on this side exp cannot overflow
    return left - 2 * np.log1p(np.exp(left))


def laplace_cdf(z: Floats) -> Floats:
    tail = np.exp(-np.abs(z)) / 2
    return np.where(z < 0, tail, 1 - tail)


def weibull(z: Floats, c: Floats) -> Floats:
    logs = np.log(z)
    return np.log(c) + (c - 1) * logs - np.exp(c * logs)


def from_log_scale(logpdf_of_log: Callable[[Floats], Floats], z: Floats, power: Floats) -> Floats:
    """The log density of z, from that of log(z**power)."""
    logs = np.log(z)
    return logpdf_of_log(power * logs) - logs + np.log(power)


def generalized_log(z: Floats, c: Floats) -> Floats:
    """log(1 + c z) / c, which takes a generalized Pareto or extreme value variable to shape 0."""
    c = np.where(c == 0, _TINY_SHAPE, c)
    return np.log1p(np.maximum(c * z, -1)) / c


def generalized_exp(y: Floats, c: Floats) -> Floats:
    """The inverse of `generalized_log`."""
    c = np.where(c == 0, _TINY_SHAPE, c)
    return np.expm1(c * y) / c


def extreme_value(z: Floats, c: Floats) -> Floats:
    """SciPy's shape c is minus the usual ξ."""
    gumbel = generalized_log(z, -c)
    return (c - 1) * gumbel - np.exp(-gumbel)


def inverse_gaussian_tail(z: Floats, mu: Floats, side: int) -> Floats:
    """The lower tail if `side` is 1, and the upper if it is −1.

    The cdf is Φ(near) + exp(2/μ) Φ(−far). By way of erfcx, the second term cannot overflow.
    """
    root = np.sqrt(np.minimum(z, 1e300))  # z may be infinite
    near, far = root / mu - 1 / root, root / mu + 1 / root
    second_term = special.erfcx(far / math.sqrt(2)) * np.exp(-near * near / 2) / 2
    return np.maximum(special.ndtr(side * near) + side * second_term, 0)


def skew_normal_cdf(z: Floats, a: Floats) -> Floats:
    return np.clip(special.ndtr(z) - 2 * special.owens_t(z, a), 0, 1)


def skew_normal_from_line(t: Floats, a: Floats) -> Floats:
    mean = math.sqrt(2 / math.pi) * a / np.hypot(1, a)
    return mean + np.sqrt(1 - mean**2) * t


def best_half_normal(x: Floats, weights: Floats, scale: float | None) -> Floats:
    """For sorted rows, the log-likelihood that the skew normal family approaches as |a| grows.

    It is that of a half-normal distribution from the smallest or the largest value.
    """
    n = weights.sum(axis=1)
    about_ends = [(weights * (x - x[:, [end]]) ** 2).sum(axis=1) / n for end in (0, -1)]
    mean_square = np.minimum(*about_ends)
    scale_squared = mean_square if scale is None else scale**2
    return -n * (np.log(np.pi / 2 * scale_squared) + mean_square / scale_squared) / 2
