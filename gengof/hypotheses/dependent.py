"""Any case, with its samples taken as stationary series. Only the null distribution changes."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from gengof import thresholds
from gengof.compiled import Floats
from gengof.families.combination import CombinedTest, Member, alone
from gengof.hypotheses.base import ALL_ROWS, Case, NullDistribution, Sampler, Setting
from gengof.hypotheses.diagnostics import Diagnostics
from gengof.laws import dependent
from gengof.laws.covariance import Covariance
from gengof.laws.joint import JointDistributions
from gengof.laws.long_run import LongRun
from gengof.laws.serial import SerialDependence
from gengof.laws.truncated_series import series_of
from gengof.warning import warn

# With fewer informative values than this, the asymptotic distribution of counts is rough.
_FEWEST_INFORMATIVE = 10
# The nominal chance that a stationary series is said to have a trend.
_FALSE_TREND = 0.002


class SeriesNull(NullDistribution):
    """That for independent values, but with the long-run covariance of the `samples`."""

    # Down to here the audit's topic `series` holds a p-value to half of the true one.
    trusted_to = 0.01

    def __init__(self, independent: NullDistribution, samples: Sequence[SerialDependence]) -> None:
        self.independent = independent
        self.samples = samples
        self.n_fitted = independent.n_fitted
        self.is_of_ranks = independent.is_of_ranks
        self.effective_sizes = np.array([each.effective_size for each in samples])
        self._usual = samples[0].usual

    def setting(self, test: CombinedTest) -> Setting:
        members = self.independent.setting(test).requirement.members
        members = "any other" if members == "simulated fit" else members
        return Setting(thresholds.SERIES._replace(members=members), self.effective_sizes.min())

    def asymptotics(self, test: CombinedTest, corrected: bool) -> JointDistributions:
        if self._usual.family.circular and not test.circular:  # it would see the fitted origin move
            raise ValueError(
                "on a circle, dependent=True needs a circular family, such as 'watson-truncated'"
            )
        axes = [self.independent.axes(member) for member in test.members]
        return dependent.distributions(test, axes, self.samples)

    @property
    def covariance(self) -> Covariance:
        return self.independent.covariance

    def retained(self, member: Member) -> float:
        return self.independent.retained(member)

    def sampler(self, test: CombinedTest, rng: np.random.Generator) -> Sampler:
        raise NotImplementedError("a series is not resampled")

    def work(self, test: CombinedTest) -> float:
        return math.inf

    # What reports ask for; see `diagnostics.Dependence`.

    @cached_property
    def of_cdf(self) -> Floats:
        return self._largest([each.of_location_and_spread for each in self.samples])

    @cached_property
    def of_misfit(self) -> Floats:
        """After a fit, from as many of the axes that it leaves."""
        if not self.n_fitted:
            return self.of_cdf
        (sample,) = self.samples
        rows = self.independent.axes(self._usual).rows(sample.series)[:, : sample.kinds.size]
        return self._largest([sample.long_run([rows], np.arange(rows.shape[1]))])

    def of_components(self, member: Member, count: int) -> Floats:
        test = alone(*member)
        directions = np.eye(series_of(test).means.size, count)
        found = []
        for sample in self.samples:
            rows = self.covariance.rows(test, directions, sample.series)
            covariance, degrees = sample.long_run([rows], np.arange(count))
            found.append(np.diag(covariance) * _allowance(degrees))
        return np.array(found)

    def _largest(self, estimates: list[LongRun]) -> Floats:
        variances, degrees = np.transpose([each.largest() for each in estimates])
        sizes = np.array([each.series.n for each in self.samples])
        return np.clip(variances * _allowance(degrees), 1, sizes / 2)


def _allowance(degrees: Floats) -> Floats:
    """A variance that is raised by this factor gives a normal interval the width of Student's."""
    from scipy.special import ndtri, stdtrit

    level = thresholds.SIGNIFICANCE / 2
    return (stdtrit(degrees, level) / ndtri(level)) ** 2


class SeriesCase(Case):
    def __init__(
        self,
        case: Case,
        values: Sequence[Sequence[Floats]],
        subjects: Sequence[Sequence[str]],
        is_circular: bool,
    ) -> None:
        """For each row of the case: its samples' values in the order of time, and their names."""
        self.case = case
        self.rows = case.rows
        self.parameters = case.parameters
        self.ruled_out = case.ruled_out
        self.lattice = case.lattice
        self.separate_nulls = len(values)
        self._subjects = subjects
        self._nulls = []
        for row, own in enumerate(values):
            samples = [SerialDependence(case.series(row, x), is_circular) for x in own]
            self._nulls.append(SeriesNull(case.null(slice(row, row + 1)), samples))

    def statistics(self, test: CombinedTest, rows: slice, workers: int, notes: list[str]) -> Floats:
        return self.case.statistics(test, rows, workers, notes)

    def null(self, rows: slice = ALL_ROWS) -> SeriesNull:
        return self._nulls[rows][0]

    def as_resampled(
        self, null: NullDistribution, test: CombinedTest, rows: slice, notes: list[str]
    ) -> None:
        return None

    def effective_sizes(self, rows: slice) -> Floats:
        return self.null(rows).effective_sizes

    def advise(self, test: CombinedTest, rows: slice, pvalues: Floats, notes: list[str]) -> None:
        null = self.null(rows)
        _check_limit(null, test, notes)
        for subject, sample in zip(self._subjects[rows][0], null.samples, strict=True):
            _check_stationary(subject, sample, notes)
        if not null.is_of_ranks:  # what groups are told of far values counts on independence
            self.case.advise(test, rows, pvalues, notes)

    def diagnostics(self, row: int) -> Diagnostics:
        return replace(self.case.diagnostics(row), dependence=self._nulls[row])


def _check_stationary(subject: str, sample: SerialDependence, notes: list[str]) -> None:
    size = sample.effective_size
    if sample.pvalue_of_trend() < _FALSE_TREND:
        warn(
            f"There is a trend or a shift over time in {subject}, or a drift as of a random walk. "
            "dependent=True is for a stationary series, so the p-value cannot be trusted. Test the "
            "differences, or the residuals of a model for the trend.",
            notes,
        )
    elif size < thresholds.SHORT_SERIES:
        is_slow = size < sample.series.n / 2
        other_cause = ", or it has a trend, or drifts as a random walk does" * is_slow
        warn(
            f"The effective sample size of {subject} is only {size:.0f}, so the p-value cannot be "
            f"trusted. The series is too short{other_cause}.",
            notes,
        )


def _check_limit(null: SeriesNull, test: CombinedTest, notes: list[str]) -> None:
    """Where independent values would be resampled at any size, or are too few of a kind."""
    setting = null.independent.setting(test)
    if setting.requirement.n > max(setting.n, thresholds.COMMON_FAMILY.n) and null.n_fitted:
        warn(
            "dependent=True rests on the asymptotic distribution, which this fit may not have "
            "reached at this size, so the p-value is approximate.",
            notes,
        )
    elif setting.informative < _FEWEST_INFORMATIVE:
        warn(
            "Nearly all the values are among a few, so with dependent=True the p-value is "
            "approximate.",
            notes,
        )
