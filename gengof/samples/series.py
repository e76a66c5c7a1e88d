"""A sample in the order of time, as a sequence of visits to states.

Only the ranks of the values are kept. Under the null they stand for the probability integral
transforms; and whether or not the null holds, they have its distribution. So a misfit, or an
outlier, is not mistaken for dependence.
"""

from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.samples.observations import Observations
from gengof.samples.sorting import sorted_rows

# A longer series has its neighbouring ranks merged, most finely at the ends.
_MOST_STATES = 1024
# A longer one is summed over this many stretches of time, which leaves low frequencies as they are.
_MOST_STRETCHES = 4096


class Series(NamedTuple):
    """The state at each time. A state is an interval of [0, 1]; for a mid-rank, `low is high`."""

    states: np.ndarray
    low: Floats
    high: Floats

    @property
    def n(self) -> int:
        return self.states.size

    def coefficients(self, rows: Floats) -> Floats:
        """For a row of numbers at each state: the cosine coefficients of frequency 1, 2, ….

        Each column is first standardized, and one that is constant has coefficients of 0.
        """
        from scipy.fft import dct
        from scipy.sparse import csr_array

        shares = np.bincount(self.states, minlength=len(rows)) / self.n
        centred = rows - shares @ rows
        deviations = np.sqrt(shares @ centred**2)
        deviations[deviations <= 1e-9 * np.abs(rows).max()] = np.inf
        length = -(-self.n // _MOST_STRETCHES)
        starts = np.append(np.arange(0, self.n, length), self.n)
        visits = csr_array((np.ones(self.n), self.states, starts), (starts.size - 1, len(rows)))
        sums = visits @ centred / deviations
        return dct(sums, axis=0, norm="ortho")[1:] * np.sqrt(len(sums) / self.n)


def ranked(values: Floats) -> Series:
    distinct, counts = Observations(sorted_rows(values[None])).table()
    through = np.cumsum(counts) / values.size
    if distinct.size > _MOST_STRETCHES:
        wanted = np.sin(np.linspace(0, np.pi / 2, _MOST_STATES + 1)[1:]) ** 2
        last = np.unique(through.searchsorted(wanted).clip(max=distinct.size - 1))
        distinct, through = distinct[last], through[last]
    midranks = through - np.diff(through, prepend=0) / 2
    return Series(distinct.searchsorted(values), midranks, midranks)
