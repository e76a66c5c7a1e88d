"""One sample, or many alike, with a model fitted: its statistics and its null distribution."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import cast

import numpy as np

from gengof.batches import in_batches
from gengof.compiled import Floats
from gengof.families.combination import CombinedTest
from gengof.hypotheses import notices, other_rounding
from gengof.hypotheses.base import ALL_ROWS, Case, NullDistribution
from gengof.hypotheses.bootstrap import Bootstrap, SampleNull
from gengof.hypotheses.diagnostics import SampleDiagnostics
from gengof.hypotheses.pivotal import pivotal
from gengof.hypotheses.statistic import is_truncated, statistics_of
from gengof.hypotheses.uniforms import Uniforms
from gengof.laws.projected import CONTINUOUS
from gengof.models.base import NO_ESTIMATES, Estimates, Model
from gengof.models.specified import UNIFORM, Specified
from gengof.models.transform import Transformed, as_normal_scores, of_normal_scores, transform
from gengof.recording.tabulated import MANY_ROUNDED
from gengof.samples.angles import wrap
from gengof.samples.censoring import Intervals
from gengof.samples.observations import Observations
from gengof.samples.rounding import Lattice
from gengof.samples.series import Series, ranked

# Up to this size a statistic gets its nine digits even if it is far too small to matter.
_PRECISE_UP_TO = 2000
# Above this p-value there is no misfit for rounding to explain.
_PVALUE_TO_LOOK = 0.2


class SampleCase(Case):
    """A batch is transformed a few rows at a time, unless that costs too much to do twice."""

    def __init__(
        self,
        model: Model,
        observations: Observations,
        lattice: Lattice | None,
        estimates: Estimates,
        points: Floats | None = None,
    ) -> None:
        """`points` are the sorted values of the cdf, if the fit gave them too."""
        self.model = model
        self.observations = observations
        # The same, before any value was moved off an end of the support.
        self.recorded = observations
        self.lattice = lattice
        self.estimates = estimates
        self.parameters = model.reported(estimates)
        self._points = points
        self._only_null: SampleNull | None = None
        self._whole: Transformed | None = None
        # Residuals that are points are sorted once, for their ties and for their statistics.
        self._scores: Transformed | None = None
        if model.varies:
            self._transform_residuals()
        elif model.may_jump:
            self._whole = transform(model.distribution(estimates), observations)
        is_plain = lattice is None and observations.limits is None
        self._is_pivotal = is_plain and model.standard_member() is not None
        if model.free and not self._is_pivotal:
            self.separate_nulls = len(observations.values)
            self.takes_turns = not model.is_discrete and not (
                lattice and observations.n > MANY_ROUNDED
            )

    def _transform_residuals(self) -> None:
        distribution = self.model.distribution(self.estimates)
        observations = self.observations
        if distribution.normal_scores is not None and self.lattice is None:
            z = distribution.normal_scores(observations.values)
            self._scores = of_normal_scores(z, observations.counts)
            self.residuals = (z[0],) * 2
        else:
            self._whole = transform(distribution, observations)
            self._scores = as_normal_scores(self._whole) if self._whole.are_points else None
            low = self._whole.low[0]
            self.residuals = low, low if self._whole.are_points else self._whole.high[0]

    def transformed(self, rows: slice = ALL_ROWS) -> Transformed:
        if self._whole is not None:
            return self._whole.rows(rows)
        if len(self.observations.values) == 1:
            return transform(self.model.distribution(self.estimates), self.observations)
        distribution = self.model.distribution(self.estimates.rows(rows))
        return transform(distribution, self.observations.rows(rows))

    @cached_property
    def tie_weights(self) -> Floats:
        """For each row, that of its exact values. Values that are censored or on atoms may tie."""
        observations, transformed = self.observations, self._scores or self._whole
        if transformed is not None and transformed.are_points:
            return transformed.observations.tie_weights(observations.n)
        if transformed is not None:
            is_point = transformed.low == transformed.high
        elif observations.limits is not None:
            is_point = np.equal(*observations.limits)
        else:
            return observations.tie_weights(observations.n)
        if transformed is not None and self.model.varies:
            points = Observations(np.sort(np.where(is_point, transformed.low, np.nan)))
        else:  # the others become NaN, and are seen once, which ties with nothing
            counts = None if observations.counts is None else observations.counts**is_point
            points = Observations(np.where(is_point, observations.values, np.nan), counts)
        return points.tie_weights(observations.n)

    def note_unresolved_tails(self, notes: list[str]) -> None:
        if self._whole is not None and self.observations.limits is None:
            notices.note_unresolved_tails(self._whole, notes)

    def _in_batches(self, of: Callable[[slice], Floats], rows: slice, workers: int) -> Floats:
        total, width = self.observations.values.shape
        if total == 1:
            return of(rows)
        start, stop, _ = rows.indices(total)
        return in_batches(
            lambda part: of(slice(start + part.start, start + part.stop)),
            stop - start,
            width,
            workers,
        )

    def statistics(self, test: CombinedTest, rows: slice, workers: int, notes: list[str]) -> Floats:
        if self._points is not None:
            return test.statistics(self._points[rows])
        observations = self.observations
        precise = len(observations.values) == 1 and observations.n <= _PRECISE_UP_TO
        precise = precise and not (test.is_auto or self.model.n_fitted)
        values = self._in_batches(
            lambda part: statistics_of(test, self._scores or self.transformed(part), precise),
            rows,
            workers,
        )
        is_infinite = values.item(values.argmax()) == math.inf
        if (is_infinite or observations.limits) and self.ruled_out is None and not self.model.free:
            notices.note_value_on_end(self.transformed(rows), notes)
        return values

    def as_resampled(
        self, null: NullDistribution, test: CombinedTest, rows: slice, notes: list[str]
    ) -> Floats | None:
        null = cast(SampleNull, null)
        if not null.uses_series:
            return None
        return self._in_batches(
            lambda part: null.as_resampled(test, self.transformed(part)), rows, 1
        )

    def null(self, rows: slice = ALL_ROWS) -> SampleNull:
        if self.separate_nulls > 1:
            return self._bootstrap(rows)
        if self._only_null is None:
            self._only_null = self._shared_null()
        return self._only_null

    def _shared_null(self) -> SampleNull:
        model, observations = self.model, self.observations
        if self._is_pivotal:
            return pivotal(model, observations.n, observations.counts is not None)
        if model.n_fitted or not isinstance(model, Specified):
            return self._bootstrap(ALL_ROWS)
        if observations.limits is not None:
            return self._bootstrap(ALL_ROWS) if self.lattice else self._censored_uniforms()
        on_atoms = self._whole is not None and not self._whole.are_points
        if not (on_atoms or self.lattice or model.is_discrete):
            return Uniforms(observations.n, CONTINUOUS)
        if model.varies:
            return self._bootstrap(ALL_ROWS)
        return Uniforms(observations.n, model.cells(observations, self.lattice))

    def _bootstrap(self, rows: slice) -> Bootstrap:
        truncated = self._whole is not None and is_truncated(self._whole)
        observations = self.observations.rows(rows)
        return Bootstrap(
            self.model, self.estimates.rows(rows), observations, self.lattice, truncated
        )

    def _censored_uniforms(self) -> Bootstrap:
        """With nothing to fit or to round, resamples need no units, and are drawn on [0, 1].

        A value on an atom is there an interval like any other.
        """
        observations, low, high, _ = self.transformed()
        assert observations.limits is not None
        low = np.where(np.isinf(observations.limits[0]), -np.inf, low)
        high = np.where(np.isinf(observations.limits[1]), np.inf, high)
        uniforms = Intervals(low[0], high[0], observations.weights[0]).observations(None)
        return Bootstrap(UNIFORM, NO_ESTIMATES, uniforms, None)

    def series(self, row: int, values: Floats) -> Series:
        if self.residuals is not None:
            low, high = self.residuals
            if low is high and self.model.can_refit:
                return ranked(low)
            # Intervals have no ranks; and the user's scores are those of the values as they are.
            return Series(np.arange(low.size), low, high)
        if (period := self.model.period) is not None:  # ranks start where the transform does
            origin = self.transformed(slice(row, row + 1)).distribution.support[0]
            offset = self.lattice.offset if self.lattice else 0.0
            values = wrap(values + offset, np.ravel(origin)[0], period)
        return ranked(values)

    def advise(self, test: CombinedTest, rows: slice, pvalues: Floats, notes: list[str]) -> None:
        if self.lattice and not self.model.is_discrete and pvalues.min() <= _PVALUE_TO_LOOK:
            row = (rows.start or 0) + int(pvalues.argmin())
            own = slice(row, row + 1)
            other_rounding.advise(
                self.model, self.observations.rows(own), self.transformed(own), self.lattice, notes
            )

    def diagnostics(self, row: int) -> SampleDiagnostics:
        rows = slice(row, row + 1)
        ruled_out = self.ruled_out is not None and bool(self.ruled_out[row])
        unmoved = None if self.recorded is self.observations else self.recorded.values[row]
        transformed, null = self.transformed(rows), self.null(rows)
        return SampleDiagnostics(
            self.model, transformed, null, self.lattice, ruled_out, unmoved=unmoved
        )
