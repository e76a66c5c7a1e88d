"""What a hypothesis shows of its data: one sample against a model, or groups side by side.

Findings, the distance and the plots all come from these. They ask what the data are, such as counts
or censored values, and never by which function they came.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from gengof.compiled import Floats
from gengof.families.combination import Member
from gengof.laws.covariance import Covariance, Outcomes, outcomes_of
from gengof.models.base import Model
from gengof.models.transform import Transformed, as_normal_scores
from gengof.samples.rounding import Lattice


class Variation(Protocol):
    """How one sample varies if the null is true."""

    @property
    def covariance(self) -> Covariance: ...

    @property
    def has_cheap_replicas(self) -> bool: ...

    def replicas(self, rng: np.random.Generator, count: int) -> Transformed | None:
        """Resamples, fitted and transformed as the data were; None if all of them fail."""


class Dependence(Protocol):
    """By how much dependence within each sample inflates variances, with a margin for error."""

    @property
    def of_cdf(self) -> Floats:
        """Those of the empirical cdf, at most."""

    @property
    def of_misfit(self) -> Floats:
        """Those of what a fit leaves of it."""

    def of_components(self, member: Member, count: int) -> Floats:
        """A row for each sample, and a column for each of the leading components."""


@dataclass(frozen=True, eq=False)
class SampleDiagnostics:
    """One row, `recorded` in its own units and transformed by the model as it is reported."""

    model: Model
    recorded: Transformed
    null: Variation
    lattice: Lattice | None
    ruled_out: bool
    # Whether a few censored values were replaced by weights on the others.
    is_completed: bool = False
    # The values as they were given, if some on an end of the support were moved inside.
    unmoved: Floats | None = None
    dependence: Dependence | None = None

    @property
    def inflation(self) -> float:
        """That of the variance of a misfit: n over the effective size that errors are taken at."""
        return 1.0 if self.dependence is None else self.dependence.of_misfit.item()

    @cached_property
    def covariance(self) -> Covariance:
        """It tells what a fit, or censoring, takes from the variance of anything."""
        found = self.null.covariance
        if not self.is_completed:
            return found
        assert isinstance(found, Outcomes) and found.cells is not None
        return outcomes_of(found.cells)

    @cached_property
    def transformed(self) -> Transformed:
        """The same, or for observations that share no scale, their normal scores."""
        return as_normal_scores(self.recorded)

    @property
    def units(self) -> str | None:
        """What the values of `transformed` are, if they are not the user's own."""
        return "normal score" if self.model.varies else None

    @property
    def period(self) -> float | None:
        return self.model.period

    @property
    def is_fitted(self) -> bool:
        return self.model.n_fitted > 0

    @property
    def fitted_features(self) -> set[str]:
        """Those that a parameter stands for outright. A regression's names are the user's own."""
        free = () if self.model.varies else self.model.free
        if self.period is not None:
            return {name for name, by in (("location", "loc"), ("spread", "kappa")) if by in free}
        if "loc" not in free:
            return set()
        return {"location", "spread"} if "scale" in free else {"location"}

    @property
    def is_censored(self) -> bool:
        return self.recorded.observations.limits is not None

    @property
    def overlaps(self) -> bool:
        return self.recorded.may_overlap

    @property
    def is_plain(self) -> bool:
        """Whether the points are just as many independent draws from the null would be."""
        return not (self.is_fitted or self.overlaps)


@dataclass(frozen=True, eq=False)
class GroupDiagnostics:
    """How often each group takes each of the distinct values."""

    names: Sequence[str]
    values: Floats
    counts: np.ndarray
    variant: str
    period: float | None
    dependence: Dependence | None = None

    @property
    def inflations(self) -> Floats:
        """For each group, its size over the effective one that errors are taken at."""
        return np.ones(len(self.names)) if self.dependence is None else self.dependence.of_misfit


Diagnostics = SampleDiagnostics | GroupDiagnostics
