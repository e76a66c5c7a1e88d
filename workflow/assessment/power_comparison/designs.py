"""The kinds of test problem. A design draws null samples, and gives samples to every entrant.

Samples are rows. gengof enters as a user would call it, through its public functions. Cases with
equal designs share their null samples, and so their critical values.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

import gengof
from workflow.assessment.power_comparison import competitors
from workflow.assessment.power_comparison.competitors import Statistics
from workflow.assessment.power_comparison.distributions import Draw
from workflow.assessment.power_comparison.models import NORMAL, Model
from workflow.assessment.power_comparison.rank_competitors import of_two_groups
from workflow.simulation.draws import Floats

ORDER = "auto"  # gengof's entrant


@dataclass(frozen=True)
class Design:
    """A fully specified null on a line. Its samples are the null's cdf at the data."""

    n: int

    # The tests of which Rolke's combination takes the smallest p-value.
    combined: ClassVar[tuple[str, ...]] = ("Watson", "Zhang ZC", "Anderson-Darling", "Pearson")

    @property
    def name(self) -> str:
        return f"given law, n = {self.size}"  # stored, and part of the seed

    @property
    def size(self) -> str:
        return str(self.n)

    @property
    def costly(self) -> bool:
        """Whether gengof must find a null distribution for each sample anew."""
        return False

    def null(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
        return rng.random(shape)

    def rivals(self, x: Floats) -> Statistics:
        return competitors.on_the_line(np.sort(x))

    def pvalues(self, x: Floats) -> Floats:
        return gengof.one_sample(x, order=ORDER, axis=1).pvalue


@dataclass(frozen=True)
class Circle(Design):
    """Uniformity on the circle, of angles in turns."""

    combined = ()

    @property
    def name(self) -> str:
        return f"circle, n = {self.size}"

    def rivals(self, x: Floats) -> Statistics:
        return competitors.on_the_circle(np.sort(x))

    def pvalues(self, x: Floats) -> Floats:
        return gengof.one_sample(x, period=1, order=ORDER, axis=1).pvalue


@dataclass(frozen=True)
class Groups(Design):
    """Two groups: the `first` of a row's n values, and the rest."""

    first: int

    combined = ("Kuiper", "Zhang ZC", "Anderson-Darling", "Pearson")

    @property
    def name(self) -> str:
        return f"two samples, n = {self.size}"

    @property
    def size(self) -> str:
        return f"{self.first} + {self.n - self.first}"

    def rivals(self, x: Floats) -> Statistics:
        return of_two_groups(x, self.first)

    def pvalues(self, x: Floats) -> Floats:
        first, second = np.hsplit(x, [self.first])
        return gengof.two_sample(first, second, order=ORDER, axis=1).pvalue


@dataclass(frozen=True)
class Fit(Design):
    """A family whose parameters are estimated."""

    model: Model

    @property
    def name(self) -> str:
        return f"fitted {self.model.family}, n = {self.size}"

    @property
    def costly(self) -> bool:
        return not self.model.pivotal

    @cached_property
    def _covariance(self) -> Floats:
        return self.model.covariance()

    def null(self, rng: np.random.Generator, shape: tuple[int, int]) -> Floats:
        return self.model.member().rvs(size=shape, random_state=rng)

    def rivals(self, x: Floats) -> Statistics:
        x = np.sort(x)
        found = competitors.on_the_line(self.model.fitted_cdf(x), self._covariance)
        return found | competitors.of_normality(x) if self.model is NORMAL else found

    def pvalues(self, x: Floats) -> Floats:
        family, known = self.model.family, dict(self.model.known)
        return gengof.one_sample(x, fit=family, known=known, order=ORDER, axis=1).pvalue


@dataclass(frozen=True)
class Case:
    name: str
    design: Design
    draw: Draw
