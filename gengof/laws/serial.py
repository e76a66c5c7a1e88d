"""The dependence within one series: its effective sample size, its trend, and that of any rows.

The effective size is the number of independent values that would tell as much about the location
or the spread, whichever is less. Both are measured by ranks. On a circle the first two harmonics
take their place.
"""

from collections.abc import Iterable

import numpy as np

from gengof.compiled import Floats
from gengof.families.combination import Member
from gengof.families.registry import get_family
from gengof.laws.interval_means import interval_means
from gengof.laws.long_run import LongRun, Periodogram
from gengof.samples.series import Series


class SerialDependence:
    def __init__(self, series: Series, is_circular: bool) -> None:
        self.series = series
        # The statistic whose first components see location and spread, and which those are.
        self.usual = Member(get_family("watson-truncated" if is_circular else "ad"), 1)
        self.kinds = np.array([0, 0, 1, 1] if is_circular else [0, 1])
        rows = interval_means(*self.usual, self.kinds.size).means(series.low, series.high)
        self._coefficients = series.coefficients(rows)
        periodogram = Periodogram(self._coefficients, series.n, self.kinds)
        self._chances = periodogram.chances_of_peaks()
        self.of_location_and_spread = periodogram.long_run(self._chances)
        self.effective_size = series.n / max(self.of_location_and_spread.largest()[0], 1)

    def long_run(self, rows: Iterable[Floats], kinds: np.ndarray) -> LongRun:
        """For tables with a row for each state, side by side; see `Periodogram` for the `kinds`."""
        coefficients = np.hstack([self.series.coefficients(table) for table in rows])
        return Periodogram(coefficients, self.series.n, kinds).long_run(self._chances)

    def pvalue_of_trend(self) -> float:
        """By Student's test of a slope in location or spread, with the variance about the line."""
        from scipy.special import stdtr

        frequencies = np.arange(1, len(self._coefficients) + 1)
        line = frequencies % 2 / frequencies**2  # the coefficients of a straight line
        line /= np.linalg.norm(line)
        slopes = line @ self._coefficients
        deviations = np.sqrt(np.maximum(1 - slopes**2 / self.series.n, 1e-12))
        # The line takes nearly all of the first frequency.
        left = (self._coefficients - np.outer(line, slopes))[1:] / deviations
        periodogram = Periodogram(left, self.series.n, self.kinds)
        covariance, degrees = periodogram.long_run(periodogram.chances_of_peaks())
        t = np.abs(slopes) / deviations / np.sqrt(np.diag(covariance))
        return float(2 * slopes.size * stdtr(degrees, -t).min())  # with Bonferroni's factor
