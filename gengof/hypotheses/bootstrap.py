"""The null distribution of any model, under any recording scheme: a parametric bootstrap.

A resample is drawn from the fitted model, recorded as the data were, fitted with the data's own
estimator, and transformed by that fit (Stute, González Manteiga and Presedo Quindimil 1993). In the
limit, its statistics have the distribution that the scheme's covariance gives them.

Like the data, a resample counts only if it can be fitted and tested. It should also have the same
parameters at a boundary: there the fit takes less from the statistic, and a mixture of both kinds
of resample would be right for neither.
"""

from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from gengof import thresholds
from gengof.compiled import Floats
from gengof.families.combination import CombinedTest, Member
from gengof.hypotheses.base import NullDistribution, Sampler, Setting
from gengof.hypotheses.statistic import statistics_of, truncated_statistics
from gengof.laws.covariance import Covariance
from gengof.laws.dependent import Axes, axes_of
from gengof.laws.joint import JointDistributions
from gengof.laws.truncated_series import work_of_series
from gengof.models.base import Estimates, Model
from gengof.models.transform import Transformed, transform
from gengof.recording.censored import Censored
from gengof.recording.schemes import Resampler, Scheme
from gengof.recording.tabulated import as_table
from gengof.samples.observations import Observations
from gengof.samples.rounding import Lattice

# The bootstrap gives up once it has drawn this many for each resample that it needs, and a few more
# so that a short run is not stopped by chance.
_MOST_TRIES = 20
_SPARE_TRIES = 200
# A later round draws at most this share of the first. Where half the resamples lie at a boundary,
# five in six are then like the data.
_AGAIN = 2 / 3


class _Batch(NamedTuple):
    """Rows of resamples, their estimates, and the row of the data that each was drawn for."""

    resamples: Observations
    estimates: Estimates
    owners: np.ndarray

    def where(self, chosen: np.ndarray) -> "_Batch":
        if chosen.all():
            return self
        return _Batch(self.resamples.rows(chosen), self.estimates.rows(chosen), self.owners[chosen])


class SampleNull(NullDistribution):
    """The null distribution for one sample. Reports ask it for more than calibration does."""

    # Whether resamples have the truncated series for their statistic.
    uses_series: bool

    def as_resampled(self, test: CombinedTest, transformed: Transformed) -> Floats:
        """The data's statistics, if `uses_series`."""
        return truncated_statistics(test, transformed)

    def replicas(self, rng: np.random.Generator, count: int) -> Transformed | None:
        """Resamples of the first row, less those that cannot be tested; None if none can."""
        raise NotImplementedError

    @property
    def has_cheap_replicas(self) -> bool:
        """Whether a figure's bands can take thousands of them."""
        return False


class Bootstrap(SampleNull):
    """For rows of observations, and the estimates that are the truth for each."""

    def __init__(
        self,
        model: Model,
        estimates: Estimates,
        observations: Observations,
        lattice: Lattice | None,
        is_truncated: bool = False,
    ) -> None:
        """`is_truncated` says that the data's own statistic is the truncated series."""
        self.model = model
        self.estimates = estimates
        self.observations = observations
        self.lattice = lattice
        self.is_truncated = is_truncated
        self.owners = len(observations.values)
        self.n_fitted = model.n_fitted

    @cached_property
    def _scheme(self) -> Scheme:
        kind = Scheme if self.observations.limits is None else Censored
        return kind(self.model, self.estimates, self.observations, self.lattice)

    @cached_property
    def _resampling_scheme(self) -> Scheme:
        """The same, or its fast path."""
        if self.observations.limits is not None:
            return self._scheme
        return as_table(self.model, self.estimates, self.observations, self.lattice) or self._scheme

    @property
    def uses_series(self) -> bool:  # type: ignore[override]
        return self.is_truncated or self.model.is_discrete or self._resampling_scheme.gives_tables

    # The limit

    @cached_property
    def _setting(self) -> Setting:
        requirement = self._requirement_of_model()
        if not self.model.can_refit:
            return Setting(requirement, self.observations.n)
        # The members of order="auto" are released. Those for a simulated fit need sorted points.
        is_rounded_closed_form = self.lattice and requirement is thresholds.CLOSED_FORM
        if self.is_truncated or self._scheme.gives_tables or is_rounded_closed_form:
            requirement = requirement._replace(members="any other")
        requirement = requirement.with_scheme(self._scheme.requirement)
        return Setting(requirement, self.observations.n, self._scheme.informative())

    def _requirement_of_model(self) -> thresholds.Requirement:
        return self.model.requirement(self.estimates, self.observations)

    def _has_limit(self, test: CombinedTest) -> bool:
        """The covariance ignores that a statistic for a line sees the fitted origin move."""
        return self.model.period is None or test.circular

    def setting(self, test: CombinedTest) -> Setting:
        if self._has_limit(test):
            return self._setting
        return self._setting._replace(requirement=thresholds.NO_LIMIT)

    @cached_property
    def covariance(self) -> Covariance:
        return self._scheme.covariance()

    def retained(self, member: Member) -> float:
        return self.covariance.retained(member, self.is_truncated)

    def axes(self, member: Member) -> Axes:
        return axes_of(self.covariance, member, self.is_truncated)

    def asymptotics(self, test: CombinedTest, corrected: bool) -> JointDistributions:
        if corrected:
            raise ValueError(
                "method='corrected' does not apply: the 1/n term is not known after a fit, and not "
                "for censored data or other intervals; use method='auto'"
            )
        if not self._has_limit(test):
            raise ValueError(
                "method='limit' does not apply to this fit, whose origin on the circle the family "
                "of statistics would see; use method='auto'"
            )
        return self._asymptotics(test)

    def _asymptotics(self, test: CombinedTest) -> JointDistributions:
        return self.covariance.distributions(test, self.is_truncated)

    # The resamples

    def work(self, test: CombinedTest) -> float:
        return self._work

    @cached_property
    def _work(self) -> float:
        width = self._resampling_scheme.width
        of_fit = self.model.work_of_fit(self.estimates, self.observations, width)
        return width * self.model.work_per_value + of_fit + self.uses_series * work_of_series(width)

    def affordable(self, test: CombinedTest) -> float:
        return thresholds.affordable(self.work(test) / self.model.patience)

    def sampler(self, test: CombinedTest, rng: np.random.Generator) -> Sampler:
        if not self.model.can_refit:
            raise ValueError(
                "with scores= the model cannot be fitted to resamples; use method='auto' or 'limit'"
            )
        scheme = self._resampling_scheme
        draw = partial(self._draw, test, scheme.resampler(rng))
        return Sampler(draw, self.model.batch_width(scheme.width))

    def _resample(
        self, resampler: Resampler, rng: np.random.Generator, owners: np.ndarray
    ) -> _Batch:
        """A resample for each entry of `owners`, less those that cannot be fitted and tested."""
        resamples = resampler(rng, owners)
        batch = _Batch(resamples, self.estimates.rows(owners), owners)
        batch = batch.where(self._resampling_scheme.can_be_tested(resamples))
        if not self.n_fitted or not batch.owners.size:
            return batch
        fitted = self.model.refit(batch.resamples, batch.estimates)
        return batch._replace(estimates=fitted).where(~fitted.failed)

    def _transformed(self, batch: _Batch) -> Transformed:
        return transform(self.model.distribution(batch.estimates), batch.resamples)

    def _are_alike(self, batch: _Batch) -> np.ndarray:
        """Whether each resample has the same parameters at a boundary as its owner."""
        if not (self.n_fitted and self.model.conditions_on_boundary and batch.owners.size):
            return np.ones(batch.owners.size, dtype=bool)
        return np.all(
            batch.estimates.at_boundary == self.estimates.at_boundary[batch.owners], axis=1
        )

    def _enough(
        self, resampler: Resampler, rng: np.random.Generator, turns: np.ndarray
    ) -> list[_Batch]:
        """Batches that hold at least one resample for each of the owners' `turns`.

        A second round replaces those that are unlike their owner, as far as it can. Further rounds
        only replace those that cannot be tested.
        """
        wanted = np.bincount(turns, minlength=self.owners)
        batches = [self._resample(resampler, rng, turns)]
        counted = batches[0].owners[self._are_alike(batches[0])]
        tried = turns.size
        while (
            missing := np.maximum(wanted - np.bincount(counted, minlength=self.owners), 0)
        ).any():
            if tried > _MOST_TRIES * turns.size + _SPARE_TRIES:
                raise ValueError(
                    f"too few samples from {self.model.label} itself can be fitted and tested to "
                    "give a p-value. The data may be too few, or the model have too many free "
                    "parameters; method='limit' gives an approximate p-value"
                )
            # Enough to make up for the share that is lost, with two standard errors to spare.
            more = (missing + 2 * np.sqrt(missing)) * tried / (counted.size + 1)
            more = np.ceil(np.minimum(more, _AGAIN * wanted)).astype(int)
            batches.append(self._resample(resampler, rng, np.arange(self.owners).repeat(more)))
            counted = np.concatenate([batch.owners for batch in batches])
            tried += more.sum()
        return batches

    def _draw(
        self, test: CombinedTest, resampler: Resampler, rng: np.random.Generator, count: int
    ) -> Floats:
        """The statistics of `count` resamples, in which the owners take turns."""
        turns = np.arange(count) % self.owners
        batches = self._enough(resampler, rng, turns)
        # Each owner takes its resamples as they came, but those that are like it first.
        owners = np.concatenate([batch.owners for batch in batches])
        ranked = np.lexsort((~np.concatenate([self._are_alike(b) for b in batches]), owners))
        taken = ranked[owners[ranked].searchsorted(turns) + np.arange(count) // self.owners]
        is_taken = np.bincount(taken, minlength=owners.size) > 0

        of_resamples = truncated_statistics if self.uses_series else statistics_of
        starts = np.cumsum([batch.owners.size for batch in batches])[:-1]
        statistics = np.empty((len(test.members), owners.size))
        statistics[:, is_taken] = np.hstack(
            [
                of_resamples(test, self._transformed(batch.where(own)))
                for batch, own in zip(batches, np.split(is_taken, starts), strict=True)
                if own.any()
            ]
        )
        return statistics[:, taken]

    def replicas(self, rng: np.random.Generator, count: int) -> Transformed | None:
        resampler = self._resampling_scheme.resampler(rng)
        batch = self._resample(resampler, rng, np.zeros(count, dtype=int))
        return self._transformed(batch) if batch.owners.size else None

    @property
    def has_cheap_replicas(self) -> bool:
        """Sorted points are always resampled, since a first-order band errs most for them."""
        if not self.model.can_refit:
            return False
        return not self.uses_series or thresholds.affordable(self._work) >= 4000
