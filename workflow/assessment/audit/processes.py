"""Stationary processes, each given as its probability integral transform.

Any marginal distribution can then be put on any dependence, by its quantile function.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import signal, special, stats

Shape = tuple[int, int]  # series, and their length
_BURN_IN = 500
# Where a marginal distribution has no formula, it is taken from about this many values.
_FOR_THE_MARGINAL = 1_000_000


def _normal_autoregression(
    correlation: float, rng: np.random.Generator, shape: Shape
) -> np.ndarray:
    innovations = rng.standard_normal(shape)
    innovations[:, 1:] *= np.sqrt(1 - correlation**2)
    return signal.lfilter([1], [1, -correlation], innovations)


def autoregression(correlation: float, rng: np.random.Generator, shape: Shape) -> np.ndarray:
    return special.ndtr(_normal_autoregression(correlation, rng, shape))


def moving_average(weights: list[float], rng: np.random.Generator, shape: Shape) -> np.ndarray:
    noise = rng.standard_normal((shape[0], shape[1] + len(weights)))
    sums = signal.lfilter(weights, [1], noise)[:, len(weights) :]
    return special.ndtr(sums / np.linalg.norm(weights))


def stochastic_volatility(
    persistence: float, spread: float, rng: np.random.Generator, shape: Shape
) -> np.ndarray:
    """The log variance is an autoregression, whose standard deviation is `spread`."""
    x = np.exp(spread * _normal_autoregression(persistence, rng, shape) / 2)
    x *= rng.standard_normal(shape)
    nodes, weights = np.polynomial.hermite_e.hermegauss(24)
    parts = zip(np.exp(-spread * nodes / 2), weights / weights.sum(), strict=True)
    return np.sum([weight * special.ndtr(x * factor) for factor, weight in parts], axis=0)


def garch(alpha: float, beta: float, rng: np.random.Generator, shape: Shape) -> np.ndarray:
    count = max(shape[0], _FOR_THE_MARGINAL // shape[1])
    x = rng.standard_normal((_BURN_IN + shape[1], count))
    variances = np.ones(count)
    for now in x:
        now *= np.sqrt(variances)
        variances = 1 - alpha - beta + alpha * now**2 + beta * variances
    kept = x[_BURN_IN:].T
    marginal = np.sort(kept, axis=None)
    return (marginal.searchsorted(kept[: shape[0]]) + 0.5) / marginal.size


def metropolis(step: float, rng: np.random.Generator, shape: Shape) -> np.ndarray:
    """A random-walk chain for the normal distribution, which starts from it."""
    x = rng.standard_normal(shape)
    for t in range(1, shape[1]):
        last, proposed = x[:, t - 1], x[:, t - 1] + step * x[:, t]
        is_accepted = 2 * np.log(rng.random(shape[0])) < last**2 - proposed**2
        x[:, t] = np.where(is_accepted, proposed, last)
    return stats.norm.cdf(x)


class Process(NamedTuple):
    draw: Callable[[np.random.Generator, Shape], np.ndarray]
    # The length at which it tells as much as 50 independent values, of its location and its spread.
    shortest: int


PROCESSES = {
    "independent": Process(partial(autoregression, 0.0), 50),
    "AR(1), 0.5": Process(partial(autoregression, 0.5), 150),
    "AR(1), 0.9": Process(partial(autoregression, 0.9), 950),
    "AR(1), -0.5": Process(partial(autoregression, -0.5), 80),
    "moving average of 10": Process(partial(moving_average, [1.0] * 10), 500),
    "MA(1), -0.5": Process(partial(moving_average, [1, -0.5]), 70),
    "GARCH(0.1, 0.85)": Process(partial(garch, 0.1, 0.85), 290),
    "GARCH(0.08, 0.9)": Process(partial(garch, 0.08, 0.9), 650),
    "stochastic volatility, 0.95": Process(partial(stochastic_volatility, 0.95, 1.0), 520),
    "stochastic volatility, 0.98": Process(partial(stochastic_volatility, 0.98, 1.0), 1250),
    "Metropolis, steps of 2.4": Process(partial(metropolis, 2.4), 240),
    "Metropolis, steps of 0.7": Process(partial(metropolis, 0.7), 650),
}
