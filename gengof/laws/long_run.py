"""The long-run covariance of a stationary series of rows, with the uncertainty of its estimate.

The cosine coefficients √(2/n) Σ_t r_t cos(πj(t − ½)/n) of low frequency j are nearly independent
and normal, and as j/n nears 0 their covariance is the long-run one. The mean of their squares is
the equal-weighted cosine estimator, and J of them give it J degrees of freedom.

That needs a spectrum that is flat up to J. Volatility puts a narrow peak at frequency 0 under much
noise, and no autocorrelation at lag 1 shows it. So the estimate is averaged, by Bayes's rule, over
a flat spectrum and over peaks of several widths and heights. Doubt between them costs degrees of
freedom. A peak shows best in the series' location and spread, which therefore set the prior for
every other row. The audit's topic `series` measures the level and the power that result.
"""

from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats

# The band of frequencies ends at this share of the median one. An autoregression's spectrum has
# there fallen by a third, and its mean over the band by an eighth.
_BAND_BESIDE_MEDIAN = 0.7
_FEWEST_FREQUENCIES = 4
# More would gain under half a point of power, and would ask for a flatter spectrum.
_MOST_FREQUENCIES = 256
# Correlations are taken from the frequencies that decide the variances, but from no fewer than so.
_FEWEST_FOR_CORRELATIONS = 6

# The peaks: the frequency at which each is half as high, and how many times it exceeds the rest.
_WIDTHS = np.array([3, 6, 12, 24, 48])
_HEIGHTS = np.array([4, 8, 16, 32, 64, 128, 512])
# The priors were tuned on the audit's processes, for the levels nearest to 0.05 that cost
# independent data about 4 points of power at n = 500. They are the chance of a peak in the
# location, and in the spread; how much of either carries over to another row; and the effective
# size below which a peak that leaves it is the less likely.
_PEAK_IN_LOCATION = 0.3
_PEAK_IN_SPREAD = 0.7
_CARRIED_OVER = 0.7
_USUAL_SIZE = 25
# No prior rules out a flat spectrum.
_MOST_CHANCE_OF_PEAK = 0.95


class LongRun(NamedTuple):
    """For rows whose entries have variance 1. Each variance is estimated with so many `degrees`."""

    covariance: Floats
    degrees: Floats

    def largest(self) -> tuple[float, float]:
        """The largest variance in any direction, and its degrees of freedom."""
        variances, directions = np.linalg.eigh(self.covariance)
        return float(variances[-1]), float(1 / (directions[:, -1] ** 2 @ (1 / self.degrees)))


class Periodogram:
    """From the coefficients of frequency 1, 2, …, with a column for each entry of the rows.

    Columns of the same kind share one spectrum. Any rotation among them then changes nothing, as
    when the origin of a circle moves.
    """

    def __init__(self, coefficients: Floats, n: int, kinds: np.ndarray) -> None:
        are_alike = kinds[:, None] == kinds
        self._copies = are_alike.sum(axis=1)
        squares = coefficients**2 @ are_alike / self._copies
        self._bands = _bands(squares, n)
        self._coefficients = coefficients[: self._bands.max()]
        self._squares = squares[: self._bands.max()]
        self._is_constant = ~self._squares.any(axis=0)
        self._squares[:, self._is_constant] = 1.0  # as for independent values
        self._of_heights = np.minimum(n / _HEIGHTS / _USUAL_SIZE, 1) / _HEIGHTS.size

        # Whittle's likelihood. Each row is a shape of the spectrum, which is 1 at frequency 0.
        self._frequencies = np.arange(1, len(self._squares) + 1)
        falling = 1 / (1 + (self._frequencies / _WIDTHS[:, None, None]) ** 2)
        peaks = falling + (1 - falling) / _HEIGHTS[:, None]
        shapes = np.vstack([np.ones(self._frequencies.size), *peaks])
        in_band = self._frequencies[:, None] <= self._bands
        self._levels = np.maximum((1 / shapes) @ (self._squares * in_band) / self._bands, 1e-12)
        logs = -self._copies * (self._bands * np.log(self._levels) + np.log(shapes) @ in_band) / 2
        self._likelihoods = np.exp(logs - logs.max(axis=0))

    def _posterior(self, flat: Floats, peaks: Floats) -> Floats:
        """From the prior weights of the flat shape, and of each peak as [width, height, column]."""
        weights = np.vstack([flat, *peaks]) * self._likelihoods + 1e-300
        return weights / weights.sum(axis=0)

    def chances_of_peaks(self) -> Floats:
        """The prior of each width for other rows. The columns are of location, then of spread."""
        half = self._copies.size // 2
        chances = np.repeat([_PEAK_IN_LOCATION, _PEAK_IN_SPREAD], half)
        widths = np.full(_WIDTHS.size, 1 / _WIDTHS.size)
        peaks = np.multiply.outer(np.outer(widths, self._of_heights), chances)
        posterior = self._posterior(1 - chances, peaks)[1:].reshape(peaks.shape)
        carried = _CARRIED_OVER * posterior.sum(axis=(1, 2)) / half
        return carried * _MOST_CHANCE_OF_PEAK / max(carried.sum(), _MOST_CHANCE_OF_PEAK)

    def long_run(self, chances: Floats) -> LongRun:
        """Given the prior `chances` of a peak of each width.

        Given a shape, the reciprocal of a variance has a gamma posterior. The mixture over the
        shapes is replaced by the gamma distribution with its mean and variance.
        """
        peaks = np.outer(chances, self._of_heights / self._of_heights.sum())
        posterior = self._posterior(np.array([1 - chances.sum()]), peaks[..., None])
        mean = np.sum(posterior / self._levels, axis=0)
        mean_square = np.sum(posterior / self._levels**2, axis=0)
        mean_square *= 1 + 2 / (self._bands * self._copies)
        variances = 1 / mean
        degrees = 2 * mean**2 / (mean_square - mean**2)

        deciding = np.maximum(degrees / self._copies, _FEWEST_FOR_CORRELATIONS)
        is_used = self._frequencies[:, None] <= np.minimum(deciding + 1e-6, self._bands)
        totals = np.sum(self._squares * is_used, axis=0)
        scaled = self._coefficients * is_used * np.sqrt(variances / np.maximum(totals, 1e-300))
        return LongRun(scaled.T @ scaled + np.diag(variances * self._is_constant), degrees)


def _bands(squares: Floats, n: int) -> np.ndarray:
    """How many frequencies each column uses. Over all of them, its squares add up to n."""
    median = 1 + np.count_nonzero(np.cumsum(squares, axis=0) < n / 2, axis=0)
    # A median above the middle frequency means a spectrum that rises, and is no flatter.
    reach = _BAND_BESIDE_MEDIAN * np.minimum(median, n - median)
    bands = np.clip(reach, _FEWEST_FREQUENCIES, _MOST_FREQUENCIES).astype(int)
    return np.minimum(bands, len(squares))
