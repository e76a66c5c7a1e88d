"""A fast path for a fully specified null: n uniform points, perhaps seen only by their cells.

It depends on the null only through the cells, so many tests share it, and its far tails are known.
Where the points far outnumber the cells, the cells' counts are drawn instead.
"""

import math
from functools import cached_property
from itertools import combinations

import numpy as np

from gengof import thresholds
from gengof.compiled import Floats
from gengof.families.combination import CombinedTest, Member, alone
from gengof.hypotheses.base import MarkovChain, Sampler, Setting
from gengof.hypotheses.bootstrap import SampleNull
from gengof.laws.covariance import Covariance, outcomes_of
from gengof.laws.deviations import CellModel, given_model
from gengof.laws.joint import JointDistributions, distributions_of_forms, standard_distributions
from gengof.laws.projected import CONTINUOUS, Cells
from gengof.laws.truncated_series import series_of
from gengof.models.transform import Transformed
from gengof.samples.observations import FEW_POINTS
from gengof.samples.sorting import places_in_runs

# Up to this n, simulating a far tail takes a second or two.
_MOST_FOR_A_CHAIN = 300
# Outcomes are enumerated for up to this many cells, while they hold this many points in all.
_MOST_CELLS_ENUMERATED = 20
_MOST_POINTS_ENUMERATED = 2 * 10**6
# The series may order two outcomes wrongly if their statistics lie within half a percent. The
# data's is lowered by that much, so that such outcomes count as ties.
_NEAR_TIE = 0.995


class Uniforms(SampleNull):
    def __init__(self, n: int, cells: Cells) -> None:
        self.n = n
        self.cells = cells
        self.key = (n, None if cells is CONTINUOUS else cells.edges.tobytes())

    @cached_property
    def _probabilities(self) -> Floats:
        return np.diff(self.cells.edges)

    def setting(self, test: CombinedTest) -> Setting:
        if self.cells is CONTINUOUS:
            return Setting(thresholds.SPECIFIED, self.n)
        informative = self.n * (1 - self._probabilities.max())
        return Setting(thresholds.SPECIFIED_IN_CELLS, self.n, informative)

    @property
    def covariance(self) -> Covariance:
        return outcomes_of(self.cells)

    def asymptotics(self, test: CombinedTest, corrected: bool) -> JointDistributions:
        if self.cells is CONTINUOUS:
            return standard_distributions(test, self.n if corrected else None)
        if corrected:
            raise ValueError("method='corrected' is for continuous data; use method='auto'")
        return distributions_of_forms(test, [self.cells.form(*member) for member in test.members])

    @property
    def uses_series(self) -> bool:  # type: ignore[override]
        """From n = 1,000 on, spacing a cell's points evenly is as good as filling it evenly."""
        if self.cells is CONTINUOUS:
            return self.n > FEW_POINTS
        return self.n > max(999, 4 * self._probabilities.size)

    def as_resampled(self, test: CombinedTest, transformed: Transformed) -> Floats:
        return _NEAR_TIE * super().as_resampled(test, transformed)

    def work(self, test: CombinedTest) -> float:
        entries = self._probabilities.size if self.uses_series else self.n
        return entries * len(test.members)

    def sampler(self, test: CombinedTest, rng: np.random.Generator) -> Sampler:
        def draw_points(rng: np.random.Generator, count: int) -> Floats:
            return self._of_points(test, rng.random((count, self.n)))

        if not self.uses_series:
            return Sampler(draw_points, self.n)
        series = series_of(test)
        means = series.means.means(self.cells.edges[:-1], self.cells.edges[1:])

        def draw_counts(rng: np.random.Generator, count: int) -> Floats:
            counts = rng.multinomial(self.n, self._probabilities, count)
            return series.of_sums((counts - self.n * self._probabilities) @ means, self.n)

        return Sampler(draw_counts, sum(means.shape))

    def _of_points(self, test: CombinedTest, u: Floats) -> Floats:
        u.sort()
        if self.cells is not CONTINUOUS:
            edges = self.cells.edges
            cells = np.searchsorted(edges[1:-1], u)
            u = edges[cells] + self._probabilities[cells] * places_in_runs(cells.astype(float))
        return test.statistics(u)

    def cell_model(self, member: Member) -> CellModel:
        return given_model(member, self.n, None if self.cells is CONTINUOUS else self.cells.edges)

    def enumerated(self, member: Member) -> tuple[Floats, Floats] | None:
        n, size = self.n, self._probabilities.size
        if self.cells is CONTINUOUS or self.uses_series or size > _MOST_CELLS_ENUMERATED:
            return None
        if n * math.comb(n + size - 1, n) > _MOST_POINTS_ENUMERATED:
            return None
        from scipy.special import gammaln

        # Each way to put bars between the cells, among the n points in a row.
        bars = np.array(list(combinations(range(n + size - 1), size - 1)), dtype=int)
        counts = np.diff(bars, prepend=-1, append=n + size - 1) - 1
        logs = gammaln(n + 1) + counts @ np.log(self._probabilities) - gammaln(counts + 1).sum(1)
        middles = np.tile(self.cells.edges[:-1] + self._probabilities / 2, len(counts))
        u = middles.repeat(counts.ravel()).reshape(-1, n)
        return self._of_points(alone(*member), u)[0], np.exp(logs)

    def markov_chain(self, member: Member) -> MarkovChain | None:
        """Not for cells: a chain can miss the rare one through which a statistic is largest."""
        n = self.n
        most = _MOST_FOR_A_CHAIN / (1 if member.family.has_fast_statistic else 10)
        if self.cells is not CONTINUOUS or n > most:
            return None
        from scipy.special import ndtr

        # The points are the normal cdf of normal numbers, which can all move a little at once.
        def move(rng: np.random.Generator, z: Floats, step_size: float) -> Floats:
            if step_size:
                return np.sqrt(1 - step_size**2) * z + step_size * rng.standard_normal(z.shape)
            z = z.copy()
            z[np.arange(len(z)), rng.integers(n, size=len(z))] = rng.standard_normal(len(z))
            return z

        return MarkovChain(
            lambda rng, count: rng.standard_normal((count, n)),
            move,
            lambda z: self._of_points(alone(*member), ndtr(z))[0],
            rounds=3 if n <= 15 else 1,  # few points are cheap, and near the edge slow to mix
        )
