"""The distributions that a regression gives its responses.

Each is set by a `mean` and a `size` for every row, and one `dispersion` for all. The size is a
precision weight, or a binomial's number of trials. Arrays have the rows along their last axis; any
axis before that runs over resamples, for which the dispersion is a column.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from scipy import special

from gengof.compiled import Floats
from gengof.models.distributions import Moments
from gengof.models.quantiles import invert

TINY = 1e-300


class RowParameters(NamedTuple):
    mean: Floats
    size: Floats
    dispersion: Floats


def weighted_mean(values: Floats, counts: Floats | None) -> Floats:
    if counts is None:
        return values.mean(axis=-1, keepdims=True)
    return (values @ counts)[..., None] / counts.sum()


class Response(ABC):
    name: str
    is_discrete = False
    # What a result calls the dispersion.
    dispersion_name = "dispersion"
    # Whether the estimates of the coefficients depend on that of the dispersion.
    is_coupled = False

    @abstractmethod
    def variance(self, theta: RowParameters) -> Floats: ...

    def allows(self, theta: RowParameters) -> np.ndarray:
        return (theta.mean >= 0) & (theta.mean < np.inf)

    def inside(self, theta: RowParameters) -> RowParameters:
        """The same, but with no mean so near to an end of its range that the variance is lost."""
        return theta._replace(mean=np.maximum(theta.mean, 1e-100))

    def mean_score(self, y: Floats, theta: RowParameters) -> Floats:
        """The log-likelihood's derivative in the mean."""
        return (y - theta.mean) / self.variance(theta)

    def curvature(self, y: Floats, theta: RowParameters) -> Floats:
        """About minus its second derivative."""
        return 1 / self.variance(theta)

    def dispersion_score(self, y: Floats, theta: RowParameters) -> Floats:
        raise NotImplementedError

    def dispersion(self, y: Floats, theta: RowParameters, counts: Floats | None) -> Floats:
        """Its maximum-likelihood estimate given the means; if coupled, one step towards that."""
        raise NotImplementedError


class TrueResponse(Response):
    """One that can be drawn: any but a rounded one."""

    @abstractmethod
    def cdf(self, y: Floats, theta: RowParameters) -> Floats: ...

    @abstractmethod
    def draw(
        self, theta: RowParameters, rng: np.random.Generator, shape: tuple[int, int]
    ) -> Floats: ...

    @abstractmethod
    def shapes(self, theta: RowParameters) -> list[Floats]:
        """Coordinates in which near rows have like distributions, but for location and scale."""

    def moments(self, theta: RowParameters) -> Moments:
        """In an exponential family, the third cumulant is the variance times its slope."""
        variance = self.variance(theta)
        shift = 1e-6 * np.sqrt(variance)
        slope = (self.variance(theta._replace(mean=theta.mean + shift)) - variance) / shift
        return Moments(theta.mean, variance, slope / np.sqrt(variance))


class ContinuousResponse(TrueResponse):
    """The log-density is −size × deviance / (2 dispersion), and a term without the mean."""

    @abstractmethod
    def deviance(self, y: Floats, mean: Floats) -> Floats: ...

    @abstractmethod
    def logpdf(self, y: Floats, theta: RowParameters) -> Floats: ...

    @abstractmethod
    def quantiles(self, levels: Floats, theta: RowParameters) -> Floats: ...

    @abstractmethod
    def normal_scores(self, y: Floats, theta: RowParameters) -> Floats:
        """Φ⁻¹(cdf), with all its digits in both tails."""

    def dispersion_score(self, y: Floats, theta: RowParameters) -> Floats:
        return (
            (theta.size * self.deviance(y, theta.mean) / theta.dispersion - 1)
            / theta.dispersion
            / 2
        )

    def dispersion(self, y: Floats, theta: RowParameters, counts: Floats | None) -> Floats:
        return weighted_mean(theta.size * self.deviance(y, theta.mean), counts)


class NormalResponse(ContinuousResponse):
    name = "normal"

    def variance(self, theta: RowParameters) -> Floats:
        return np.broadcast_to(theta.dispersion / theta.size, theta.mean.shape)

    def deviance(self, y: Floats, mean: Floats) -> Floats:
        return np.square(y - mean)

    def logpdf(self, y: Floats, theta: RowParameters) -> Floats:
        return -(self.normal_scores(y, theta) ** 2 + np.log(2 * np.pi * self.variance(theta))) / 2

    def normal_scores(self, y: Floats, theta: RowParameters) -> Floats:
        return (y - theta.mean) / np.sqrt(theta.dispersion / theta.size)

    def cdf(self, y: Floats, theta: RowParameters) -> Floats:
        return special.ndtr(self.normal_scores(y, theta))

    def quantiles(self, levels: Floats, theta: RowParameters) -> Floats:
        return theta.mean + np.sqrt(self.variance(theta)) * special.ndtri(levels)

    def draw(
        self, theta: RowParameters, rng: np.random.Generator, shape: tuple[int, int]
    ) -> Floats:
        return rng.normal(theta.mean, np.sqrt(self.variance(theta)), shape)

    def shapes(self, theta: RowParameters) -> list[Floats]:
        return []

    def allows(self, theta: RowParameters) -> np.ndarray:
        return np.isfinite(theta.mean)

    def inside(self, theta: RowParameters) -> RowParameters:
        return theta


class Gamma(ContinuousResponse):
    name = "gamma"

    def variance(self, theta: RowParameters) -> Floats:
        return theta.dispersion * theta.mean**2 / theta.size

    def deviance(self, y: Floats, mean: Floats) -> Floats:
        return 2 * ((y - mean) / mean - np.log(y / mean))

    def logpdf(self, y: Floats, theta: RowParameters) -> Floats:
        shape = theta.size / theta.dispersion
        z = shape * y / theta.mean
        return shape * np.log(z) - z - np.log(y) - special.gammaln(shape)

    def cdf(self, y: Floats, theta: RowParameters) -> Floats:
        shape = theta.size / theta.dispersion
        return special.gammainc(shape, shape * np.maximum(y, 0) / theta.mean)

    def normal_scores(self, y: Floats, theta: RowParameters) -> Floats:
        z = special.ndtri(self.cdf(y, theta))
        is_far = z > 3  # there the cdf's value begins to lose digits
        shape = np.broadcast_to(theta.size / theta.dispersion, z.shape)[is_far]
        z[is_far] = -special.ndtri(special.gammaincc(shape, shape * (y / theta.mean)[is_far]))
        return z

    def quantiles(self, levels: Floats, theta: RowParameters) -> Floats:
        shape = theta.size / theta.dispersion
        return theta.mean * np.maximum(special.gammaincinv(shape, levels) / shape, TINY)

    def draw(
        self, theta: RowParameters, rng: np.random.Generator, shape: tuple[int, int]
    ) -> Floats:
        a = theta.size / theta.dispersion
        return theta.mean * np.maximum(rng.standard_gamma(a, shape) / a, TINY)

    def shapes(self, theta: RowParameters) -> list[Floats]:
        return [np.log(theta.size)]

    @staticmethod
    def _expected_deviance(shape: Floats) -> Floats:
        series = (1 + 1 / (6 * shape)) / shape
        return np.where(shape > 1e4, series, 2 * (np.log(shape) - special.digamma(shape)))

    def dispersion_score(self, y: Floats, theta: RowParameters) -> Floats:
        excess = self.deviance(y, theta.mean) - self._expected_deviance(
            theta.size / theta.dispersion
        )
        return theta.size * excess / (2 * theta.dispersion**2)

    def dispersion(self, y: Floats, theta: RowParameters, counts: Floats | None) -> Floats:
        """The mean deviance equals its expectation, which is 1 to 2 times the dispersion."""
        observed = estimate = super().dispersion(y, theta, counts)
        sizes, which = np.unique(theta.size, return_inverse=True)
        rows = np.bincount(which, counts).astype(float)
        # The expectation grows as a power of the dispersion between 1 and 1.15, so each of these
        # steps leaves under a tenth of the error.
        for _ in range(14):
            expected = weighted_mean(sizes * self._expected_deviance(sizes / estimate), rows)
            estimate = estimate * (observed / expected) ** 0.93
        return estimate


class InverseGaussian(ContinuousResponse):
    name = "inverse Gaussian"

    def variance(self, theta: RowParameters) -> Floats:
        return theta.dispersion * theta.mean**3 / theta.size

    def deviance(self, y: Floats, mean: Floats) -> Floats:
        return np.square(y / mean - 1) / y

    def logpdf(self, y: Floats, theta: RowParameters) -> Floats:
        precision = theta.size / theta.dispersion
        return (
            np.log(precision / (2 * np.pi * y**3)) - precision * self.deviance(y, theta.mean)
        ) / 2

    @staticmethod
    def _terms(y: Floats, theta: RowParameters) -> tuple[Floats, Floats]:
        """The a and b of cdf = Φ(a) + b."""
        y = np.maximum(y, 1e-150)  # a cell may reach below 0
        root = np.sqrt(theta.size / (theta.dispersion * y))
        ratio = y / theta.mean
        a = root * (ratio - 1)
        return a, np.exp(-(a**2) / 2) * special.erfcx(root * (ratio + 1) / np.sqrt(2)) / 2

    def cdf(self, y: Floats, theta: RowParameters) -> Floats:
        a, b = self._terms(y, theta)
        return special.ndtr(a) + b

    def normal_scores(self, y: Floats, theta: RowParameters) -> Floats:
        a, b = self._terms(y, theta)
        side = np.where(a > 0, -1.0, 1.0)
        return side * special.ndtri(np.clip(special.ndtr(side * a) + side * b, 0, 1))

    def quantiles(self, levels: Floats, theta: RowParameters) -> Floats:
        """SciPy's own fail for a nearly normal distribution."""
        reach = np.exp(np.minimum(8 * np.sqrt(self.variance(theta)) / theta.mean, 40))
        levels = levels + 0 * theta.mean
        return invert(lambda y: self.cdf(y, theta), levels, theta.mean / reach, theta.mean * reach)

    def draw(
        self, theta: RowParameters, rng: np.random.Generator, shape: tuple[int, int]
    ) -> Floats:
        return np.maximum(rng.wald(theta.mean, theta.size / theta.dispersion, shape), TINY)

    def shapes(self, theta: RowParameters) -> list[Floats]:
        return [np.log(theta.mean / theta.size)]
