"""The fitted nulls: how the competitors estimate each, and how gengof is asked to."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special, stats

from workflow.assessment.power_comparison.competitors import legendre
from workflow.simulation.draws import Floats


@dataclass(frozen=True, eq=False)
class Model:
    """A SciPy family. `fitted_cdf` gives the cdf at each row's values, fitted to that row.

    Null samples come from the member `truth`. A model is `pivotal` if every member would give the
    statistics the same distribution.
    """

    family: str
    known: Mapping[str, float]
    truth: Mapping[str, float]
    fitted_cdf: Callable[[Floats], Floats]
    pivotal: bool = True

    def member(self, **changed: float) -> Any:
        return getattr(stats, self.family)(**{**self.known, **self.truth, **changed})

    def covariance(self) -> Floats:
        """Of the Legendre components in the limit, less what the scores of the fit explain."""
        u = (np.arange(20_000) + 0.5) / 20_000
        x = self.member().ppf(u)
        scores = [
            self.member(**{name: value + 1e-5}).logpdf(x)
            - self.member(**{name: value - 1e-5}).logpdf(x)
            for name, value in self.truth.items()
        ]
        directions = np.linalg.qr(np.transpose(scores))[0]
        explained = legendre(u) @ directions / np.sqrt(u.size)
        return np.eye(len(explained)) - explained @ explained.T


def _mean(x: Floats) -> Floats:
    return x.mean(axis=1, keepdims=True)


def _normal(x: Floats) -> Floats:
    return special.ndtr((x - _mean(x)) / x.std(axis=1, ddof=1, keepdims=True))


def _exponential(x: Floats) -> Floats:
    return -np.expm1(-x / _mean(x))


def _weibull(x: Floats) -> Floats:
    """Newton's method on the shape's likelihood equation, from the moment estimate."""
    logs = np.log(x) - _mean(np.log(x))
    shape = np.pi / np.sqrt(6 * _mean(logs**2))
    for _ in range(8):
        weights = np.exp(shape * logs)
        weights /= _mean(weights)
        first, second = _mean(weights * logs), _mean(weights * logs**2)
        step = (first - 1 / shape) / (second - first**2 + shape**-2)
        shape = np.maximum(shape - step, shape / 2)
    return _exponential(np.exp(shape * logs))


def _truncated_exponential(y: Floats) -> Floats:
    """Newton's method on the rate, at which the distribution's mean is the sample's."""
    x = np.log(y)
    mean = _mean(x)
    rate = 12 * (0.5 - mean)
    for _ in range(8):
        variance = rate**-2 - 0.25 / np.sinh(rate / 2) ** 2
        rate += (1 / rate - 1 / np.expm1(rate) - mean) / variance
    return np.expm1(-rate * x) / np.expm1(-rate)


NORMAL = Model("norm", {}, {"loc": 0, "scale": 1}, _normal)
EXPONENTIAL = Model("expon", {"loc": 0}, {"scale": 1}, _exponential)
WEIBULL = Model("weibull_min", {"loc": 0}, {"c": 1, "scale": 1}, _weibull)

# SciPy's truncexpon cannot hold its end fixed while its rate is fitted. But x is exponential with
# rate b, truncated to [0, 1], just if exp(x) is Pareto with shape b, truncated to [1, e]; and no
# test here changes under that map. The truth has the mean of the alternative that it meets.
TRUNCATED_EXPONENTIAL = Model(
    "truncpareto", {"c": np.e, "loc": 0, "scale": 1}, {"b": 1.607}, _truncated_exponential, False
)
