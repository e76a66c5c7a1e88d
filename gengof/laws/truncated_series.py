"""The statistic of intervals as a truncated series: T = Σ λ_k ξ_k² over the leading components.

√n ξ_k is the sum, over the observations, of the mean of f_k over each one's interval. That takes
the same time whether or not the intervals overlap, and for a table does not grow with its total.
Wide intervals leave next to nothing in the later components.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import per_family
from gengof.families.combination import CombinedTest
from gengof.laws.interval_means import IntervalMeans, interval_means, side_by_side
from gengof.laws.limit import spectrum


class LeadingComponents(NamedTuple):
    """The leading components of all the members of a test, one member after the other."""

    means: IntervalMeans
    eigenvalues: Floats
    starts: np.ndarray  # of each member's components

    def blocks(self) -> Iterator[slice]:
        """Each member's components."""
        stops = [*self.starts[1:], self.eigenvalues.size]
        return (slice(start, stop) for start, stop in zip(self.starts, stops, strict=True))

    def statistics(self, low: Floats, high: Floats, counts: Floats) -> Floats:
        """A row for each member, and a column for each row of intervals with their counts."""
        if len(low) == 1:  # a long row is taken in blocks
            sums = self.means.row_sums(low[0], high[0], counts[0])[None]
        else:
            sums = self.means.row_sums(low, high, counts)
        return self.of_sums(sums, counts.sum(axis=1))

    def of_sums(self, sums: Floats, n: Floats | float) -> Floats:
        """The same from rows of √n ξ."""
        return np.add.reduceat(self.eigenvalues * sums**2, self.starts, axis=1).T / n


@per_family
def series_of(test: CombinedTest) -> LeadingComponents:
    parts = [interval_means(*member) for member in test.members]
    pairs = zip(test.members, parts, strict=True)
    eigenvalues = np.concatenate([spectrum(*member)[: part.size] for member, part in pairs])
    starts = np.cumsum([0, *(part.size for part in parts[:-1])])
    return LeadingComponents(
        side_by_side(parts) if len(parts) > 1 else parts[0], eigenvalues, starts
    )


def work_of_series(width: int) -> float:
    """For a row of so many intervals, by a sparse product or a dense one; see `thresholds`."""
    return min(25 * width, 1500 + 2 * width)
