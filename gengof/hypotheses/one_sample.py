"""The hypothesis that one sample follows a model: any model, under any recording scheme."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from gengof.compiled import Floats
from gengof.hypotheses import ties
from gengof.hypotheses.base import ALL_ROWS, Case, Hypothesis
from gengof.hypotheses.sample_case import SampleCase
from gengof.models.base import NO_ESTIMATES, Model
from gengof.models.transform import transform
from gengof.recording import censored, ends, negligible
from gengof.recording.limits import with_rounded_limits
from gengof.recording.schemes import record
from gengof.samples import censoring
from gengof.samples.observations import FEW_POINTS, Observations, UnfitSample, tabulated
from gengof.samples.rounding import WHOLE_NUMBERS, Lattice, inferred_note

Rows = slice | np.ndarray


class OneSample(Hypothesis):
    """The values were rounded to the `lattice`, if there is one. Some may be censored.

    Values that are taken as exact are checked against the test's `members`. Where rounding matters
    to those there is a warning; but if the hypothesis `infers_rounding`, values on an evident
    lattice are tested as rounded to it. A series `may_repeat` a value that was not rounded, as a
    Metropolis chain does.
    """

    def __init__(
        self,
        model: Model,
        lattice: Lattice | None,
        members: ties.Members | None = None,
        infers_rounding: bool = False,
        may_repeat: bool = False,
    ) -> None:
        if lattice and model.is_discrete:
            raise ValueError(
                "resolution= is for continuous data, and a discrete null needs none: "
                f"{model.label} is discrete"
            )
        self.model = model
        self.lattice = lattice
        self.members = members
        self.infers_rounding = infers_rounding
        self.may_repeat = may_repeat
        self.title = f"null: {model.title}"
        self.period = model.period
        self.parameter_names = model.free

    def prepare(self, values: Floats) -> Floats:
        middles = values + self.lattice.offset if self.lattice and self.lattice.offset else values
        return record(middles, self.model, self.lattice)

    def cases(self, samples: Sequence[Observations], notes: list[str]) -> Iterator[Case]:
        """Each row is treated as it would be alone, so rows that differ in kind are parted."""
        model, observations = self.model, samples[0]
        if (found := model.fit_and_transform(observations)) is not None:
            yield SampleCase(model, observations, None, *found)
            return
        if observations.limits is not None:
            notes.append(censored.summary(observations))
        if self.lattice or model.is_discrete:
            yield from self._as_recorded(observations, notes)
            return
        suspects = ties.suspect_rows(observations, model)
        if not (suspects.size or observations.limits or model.varies or model.may_jump):
            yield self._case(observations, notes)  # as most data are
            return
        if not (self.infers_rounding and suspects.size):
            yield from self._as_recorded(observations, notes, suspects.size > 0 or model.varies)
            return
        is_exact = np.ones(len(observations.values), dtype=bool)
        for lattice, rows in self._evidently_rounded(observations, suspects):
            is_exact[rows] = False
            yield from _among(rows, self._as_rounded(observations.rows(rows), lattice, notes))
        if is_exact.any():
            rows = np.flatnonzero(is_exact)
            yield from _among(rows, self._as_recorded(observations.rows(rows), notes, True))

    def _evidently_rounded(
        self, observations: Observations, suspects: np.ndarray
    ) -> list[tuple[Lattice, np.ndarray]]:
        """Each lattice that matters to some rows, with those rows."""
        found: dict[Lattice, list[int]] = {}
        for row in np.sort(suspects):
            own = observations.rows(slice(row, row + 1))
            lattice = ties.lattice_of_row(own, self.model)
            if lattice is not None and self.matters(own, lattice):
                shared = next((each for each in found if _are_same(each, lattice)), lattice)
                found.setdefault(shared, []).append(row)
        return [(lattice, np.array(rows)) for lattice, rows in found.items()]

    def matters(self, row: Observations, lattice: Lattice) -> bool:
        """Whether rounding to the lattice changes the test of one row of exact values."""
        assert self.members is not None
        if ties.plainly_matters(row, self.model, lattice):
            return True
        try:
            trial = next(self._as_recorded(row, []))
        except UnfitSample:  # ties may be what leaves the likelihood without a maximum
            return not ties.is_far_outside(row, self.model, lattice)
        return trial.ruled_out is None and ties.matters(trial, 0, lattice, self.members)

    def _as_rounded(
        self, observations: Observations, lattice: Lattice, notes: list[str]
    ) -> Iterator[SampleCase]:
        notes.append(inferred_note(lattice.step))
        rounded = OneSample(self.model.aligned(lattice), lattice)
        x, counts, _, limits = observations
        if limits is not None:
            intervals = censoring.intervals_of(observations)
            observations = censoring.prepared(intervals, rounded.prepare, lattice.step)
        elif self.model.varies:
            observations = Observations(rounded.prepare(x), counts, lattice.step)
        elif counts is not None:
            observations = tabulated(rounded.prepare(x), counts, lattice.step)
        else:
            observations = Observations(np.sort(rounded.prepare(x)), None, lattice.step)
        yield from rounded._as_recorded(observations, notes)

    def _as_recorded(
        self, observations: Observations, notes: list[str], may_have_ties: bool = False
    ) -> Iterator[SampleCase]:
        if observations.limits is not None:
            observations = self._censored(observations, notes)
        for rows, alike in self._parted(observations):
            yield from _among(rows, self._checked(alike, may_have_ties, notes))

    def _censored(self, observations: Observations, notes: list[str]) -> Observations:
        model = self.model
        if model.is_discrete:
            if not model.free and np.any(self._specified_quantiles() % 1):
                raise ValueError(
                    "for censored data, a discrete null must be a distribution of whole numbers"
                )
            return censored.checked(observations, model)
        if self.lattice and negligible.is_rounding_negligible(observations, model)[0]:
            observations = observations._replace(resolution=None)
        elif self.lattice:
            observations = with_rounded_limits(observations, self.lattice, notes)
        if observations.resolution is None:
            observations = negligible.without_narrow_intervals(observations, model.support)
        return (
            observations if observations.limits is None else censored.checked(observations, model)
        )

    def _specified_quantiles(self) -> Floats:
        return self.model.distribution(NO_ESTIMATES).quantiles(np.linspace(0.01, 0.99, 99))

    def _parted(self, observations: Observations) -> list[tuple[Rows, Observations]]:
        """By whether their rounding matters, or whether they have a value on an atom."""
        model = self.model
        if observations.limits is not None:
            return [(ALL_ROWS, observations)]
        if observations.resolution is not None:
            is_exact = negligible.is_rounding_negligible(observations, model)
            exact = observations._replace(resolution=None)
            return [
                (rows, (exact if are else observations).rows(rows)) for rows, are in _by(is_exact)
            ]
        if len(observations.values) > 1 and model.may_jump:
            _, low, high, _ = transform(model.distribution(NO_ESTIMATES), observations)
            return [(rows, observations.rows(rows)) for rows, _ in _by(np.any(low < high, axis=1))]
        return [(ALL_ROWS, observations)]

    def _checked(
        self, observations: Observations, may_have_ties: bool, notes: list[str]
    ) -> Iterator[SampleCase]:
        model = self.model
        case = self._case(observations, notes)
        if self.lattice is None and not model.is_discrete:
            case.note_unresolved_tails(notes)
            if self.members is not None and may_have_ties:
                ties.check(case, self.members, self.may_repeat, notes)
        yield case

    def _case(self, observations: Observations, notes: list[str]) -> SampleCase:
        model = self.model
        lattice = None
        if observations.resolution is not None:
            lattice = WHOLE_NUMBERS if model.is_discrete else self.lattice
        takes_points = model.free and not (model.is_discrete or model.varies or observations.limits)
        if takes_points and observations.n <= FEW_POINTS:
            observations = observations.expanded()
        ruled_out = model.ruled_out(observations, notes)
        fitted = tested = observations
        # Against a fully specified null, the classical statistic of such a value is infinite.
        if (model.free or self.infers_rounding) and ends.is_on_closed_end(observations, model):
            fitted = ends.moved_inside(observations, model, ends.FOR_THE_FIT)
            tested = ends.moved_inside(observations, model, ends.FOR_THE_TRANSFORM)
            notes.append(
                "A value lies on an end of the support. For the statistic it counts as halfway "
                "from there to the next value."
            )
        case = SampleCase(model, tested, lattice, model.estimate(fitted, notes))
        case.ruled_out = ruled_out
        case.recorded = observations
        return case


def _among(rows: Rows, cases: Iterator[SampleCase]) -> Iterator[SampleCase]:
    """Cases of some rows. They, and any refusal, come to count their rows among all."""
    if isinstance(rows, slice):
        yield from cases
        return
    try:
        for case in cases:
            case.rows = rows[case.rows]
            yield case
    except UnfitSample as fault:
        fault.row = int(rows[fault.row])
        raise


def _are_same(first: Lattice, second: Lattice) -> bool:
    shift = abs(float(first.nearest(np.array(second.anchor))) - second.anchor)
    return math.isclose(first.step, second.step, rel_tol=1e-10) and shift < 1e-9 * first.step


def _by(marks: np.ndarray) -> list[tuple[Rows, bool]]:
    """The rows that are marked, and those that are not."""
    if marks.all() or not marks.any():
        return [(ALL_ROWS, bool(marks[0]))]
    return [(np.flatnonzero(marks), True), (np.flatnonzero(~marks), False)]
