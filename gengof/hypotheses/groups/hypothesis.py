"""The hypothesis that two or more samples come from one distribution."""

from collections.abc import Iterator, Sequence

import numpy as np

from gengof.batches import in_batches
from gengof.compiled import Floats
from gengof.families.combination import CombinedTest
from gengof.hypotheses.base import ALL_ROWS, Case, Hypothesis, NullDistribution
from gengof.hypotheses.diagnostics import GroupDiagnostics
from gengof.hypotheses.groups.contingency import count_group, keep_distinct, merge_two
from gengof.hypotheses.groups.far_values import note_far_values
from gengof.hypotheses.groups.permutations import MAX_BLOCKS, Permutations
from gengof.hypotheses.groups.ranks import merged, ranks
from gengof.hypotheses.groups.split_ties import warn_of_split_ties
from gengof.samples import buckets
from gengof.samples.angles import wrap
from gengof.samples.observations import Observations
from gengof.samples.series import Series, ranked

VARIANTS = ("symmetric", "published")
# On a circle, wrapping may split a tie by a rounding error of this share of the period.
_SPLIT = 1e-12


class SameDistribution(Hypothesis):
    def __init__(self, names: Sequence[str], variant: str, period: float | None) -> None:
        self.names = names
        self.variant = variant
        self.period = period
        self.title = f"null: {', '.join(names[:-1])} and {names[-1]} have the same distribution"
        if len(self.title) > 88:  # the width of a report
            self.title = f"null: all {len(names)} groups have the same distribution"
        if period is not None:
            self.title += f" on a circle of length {period:g}"

    def prepare(self, values: Floats) -> Floats:
        if self.period is None:
            return values
        return wrap(values, -_SPLIT * self.period, self.period)

    def cases(self, samples: Sequence[Observations], notes: list[str]) -> Iterator[Case]:
        """The rows without ties share a case, since their ranks are permuted alike."""
        values, counts, widths = _table_of(samples, _SPLIT * (self.period or 0.0))
        sizes = [sample.n for sample in samples]
        untied = widths == sum(sizes)
        if np.count_nonzero(untied) == len(values):
            yield GroupCase(self, ALL_ROWS, sizes, values, counts)
            return
        if untied.any():
            yield GroupCase(self, np.flatnonzero(untied), sizes, values[untied], counts[untied])
        has_warned = False
        for row in np.flatnonzero(~untied):
            rows = slice(row, row + 1)
            width = widths[row]
            if width == 1:
                where = " in a column" if len(values) > 1 else ""
                notes.append(f"All the values{where} are equal, so the samples cannot differ.")
            own = np.ascontiguousarray(counts[rows, :, :width])
            has_warned = has_warned or warn_of_split_ties(values[row, :width], own[0].sum(0), notes)
            yield GroupCase(self, rows, sizes, values[rows, :width].copy(), own)


def _table_of(
    samples: Sequence[Observations], tolerance: float
) -> tuple[Floats, np.ndarray, np.ndarray]:
    """Rows that start with their distinct values, each group's counts, and their number."""
    first, *others = (sample.values for sample in samples)
    is_table = samples[0].counts is not None
    if len(others) == 1 and not is_table:
        values = np.empty((len(first), first.shape[1] + others[0].shape[1]))
        counts = np.zeros((len(first), 2, values.shape[1]), np.int32)
        return values, counts, merge_two(first, others[0], tolerance, values, counts)
    values = buckets.sort(np.concatenate([first, *others], axis=1))
    widths = keep_distinct(values, tolerance)
    shape = len(values), len(samples), widths.item(widths.argmax())
    counts = np.zeros(shape, np.int64 if is_table else np.int32)
    for group, sample in enumerate(samples):
        count_group(sample.values, sample.counts, values, widths, counts, group)
    return values, counts, widths


class GroupCase(Case):
    """Rows of distinct values, and their counts of shape (rows, groups, values), all tied alike."""

    def __init__(
        self,
        hypothesis: SameDistribution,
        rows: slice | np.ndarray,
        sizes: list[int],
        values: Floats,
        counts: np.ndarray,
    ) -> None:
        self.hypothesis = hypothesis
        self.rows = rows
        self.sizes = sizes
        self.values = values
        self.counts = counts

    def statistics(self, test: CombinedTest, rows: slice, workers: int, notes: list[str]) -> Floats:
        return self._statistics(test, self.counts[rows], workers)

    def _statistics(self, test: CombinedTest, counts: np.ndarray, workers: int) -> Floats:
        blocks = counts[0].sum(axis=0, dtype=np.int64)
        sizes = np.array(self.sizes)
        if blocks.size == 1:
            return np.zeros((len(test.members), len(counts)))
        scorers = [ranks(*member, blocks, self.hypothesis.variant) for member in test.members]

        def work(rows: slice) -> Floats:
            return np.array([scorer.statistic(counts[rows], sizes) for scorer in scorers])

        return in_batches(work, len(counts), counts[0].size, workers)

    def null(self, rows: slice = ALL_ROWS) -> Permutations:
        has_ties = self.counts.shape[2] < sum(self.sizes)
        blocks = self.counts[0].sum(axis=0, dtype=np.int64) if has_ties else None
        return Permutations(self.sizes, blocks, self.hypothesis.variant)

    def as_resampled(
        self, null: NullDistribution, test: CombinedTest, rows: slice, notes: list[str]
    ) -> Floats | None:
        if self.counts.shape[2] <= MAX_BLOCKS:
            return None
        counts = merged(self.counts[rows])
        notes.append(
            f"For the permutations, neighbouring ranks were merged into {counts.shape[2]} blocks."
        )
        return self._statistics(test, counts, 1)

    def series(self, row: int, values: Floats) -> Series:
        return ranked(self.hypothesis.prepare(values))

    def advise(self, test: CombinedTest, rows: slice, pvalues: Floats, notes: list[str]) -> None:
        """order="auto" is meant to see every kind of difference."""
        if test.is_auto and self.hypothesis.period is None:
            note_far_values(self.values[rows], self.counts[rows], self.hypothesis.names, notes)

    def diagnostics(self, row: int) -> GroupDiagnostics:
        of = self.hypothesis
        return GroupDiagnostics(of.names, self.values[row], self.counts[row], of.variant, of.period)
