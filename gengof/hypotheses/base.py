"""The one interface of every hypothesis.

A `Hypothesis` fits what it must to the observations, and so makes `Case`s of them. A case has
statistics, and a `NullDistribution`: how those vary if the hypothesis is true, in the limit and in
resamples. Which of the two serves is not decided here, but in `calibration/choice.py`.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gengof import thresholds
from gengof.compiled import Floats
from gengof.families.combination import CombinedTest, Member, alone
from gengof.hypotheses.diagnostics import Diagnostics
from gengof.laws.covariance import Covariance
from gengof.laws.dependent import Axes, axes_of
from gengof.laws.deviations import CellModel
from gengof.laws.joint import JointDistributions
from gengof.samples.observations import Observations
from gengof.samples.rounding import Lattice
from gengof.samples.series import Series, ranked

ALL_ROWS = slice(None)


class Setting(NamedTuple):
    """What the asymptotic distribution requires, and what the data have of that."""

    requirement: thresholds.Requirement
    n: float  # of the smallest sample
    informative: float = math.inf  # how many of its observations lie outside the likeliest values
    outcomes: float = math.inf  # the number of equally likely cases, if they can be listed


class Sampler(NamedTuple):
    """`draw(rng, count)` gives null statistics: a row for each member, and `count` columns."""

    draw: Callable[[np.random.Generator, int], Floats]
    width: int  # about how many numbers one resample holds


class MarkovChain(NamedTuple):
    """Null samples as states, and a reversible move that leaves their distribution as it is."""

    start: Callable[[np.random.Generator, int], np.ndarray]
    # A new array of states. A step size of 1 renews all of each; a small one keeps most; and one of
    # 0 renews a single point.
    move: Callable[[np.random.Generator, np.ndarray, float], np.ndarray]
    statistic: Callable[[np.ndarray], Floats]
    rounds: int = 1  # of moves between two states that are counted


class NullDistribution(ABC):
    """Those with one `key` are the same, so what is worked out for one can be kept for all."""

    key: Hashable | None = None
    # What a result calls a p-value from resamples.
    drawing = "simulation"
    # The number of samples that have a distribution of their own here. Their resamples take turns.
    owners = 1
    # The number of parameters that were fitted.
    n_fitted = 0
    # Whether the statistics see only ranks, so that no value can lie far out.
    is_of_ranks = False
    # Where there is no estimate of the far tail, asymptotic p-values are checked down to here.
    trusted_to = 0.001

    @property
    @abstractmethod
    def covariance(self) -> Covariance:
        """That of the components, for one sample of independent values."""

    def axes(self, member: Member) -> Axes:
        """Those along which a series' long-run covariance is estimated."""
        return axes_of(self.covariance, member, False)

    @abstractmethod
    def setting(self, test: CombinedTest) -> Setting: ...

    @abstractmethod
    def asymptotics(self, test: CombinedTest, corrected: bool) -> JointDistributions:
        """With their 1/n term if `corrected`; or ValueError if there are none."""

    @abstractmethod
    def sampler(self, test: CombinedTest, rng: np.random.Generator) -> Sampler: ...

    @abstractmethod
    def work(self, test: CombinedTest) -> float:
        """That of one resample, in the unit of `thresholds`."""

    def affordable(self, test: CombinedTest) -> float:
        """Where a resample is costly, the default call takes no more than this many."""
        return math.inf

    def retained(self, member: Member) -> float:
        """A statistic's asymptotic mean, over that for exact values and no fit."""
        mean = self.asymptotics(alone(*member), False).members[0].mean()
        return mean / member.family.trace(member.order)

    def every_outcome(self, test: CombinedTest) -> Iterator[Floats]:
        """Batches of the statistics of all the setting's `outcomes`."""
        raise NotImplementedError

    @property
    def is_common(self) -> bool:
        """Whether many tests are likely to have this very one, and so to share its resamples."""
        return self.key is not None

    def cell_model(self, member: Member) -> CellModel | None:
        """The counts of cells as they vary at this n, from which far tails are estimated."""
        return None

    def enumerated(self, member: Member) -> tuple[Floats, Floats] | None:
        """The statistic and the probability of every outcome, if there are few."""
        return None

    def markov_chain(self, member: Member) -> MarkovChain | None:
        """For simulating far tails, where that is affordable."""
        return None

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self.key is not None and self.key == other.key


class Case(ABC):
    """Some `rows` of the observations, fitted. Its methods count their `rows` among those."""

    rows: slice | np.ndarray = ALL_ROWS
    # The estimates as they are reported, each a column over the rows.
    parameters: dict[str, Floats] = {}
    # Which rows hold a value that the hypothesis cannot give, if any do.
    ruled_out: np.ndarray | None = None
    # The number of rows if each has a null distribution of its own, and 0 if they share one.
    separate_nulls = 0
    # Whether one null distribution can then have several `owners`.
    takes_turns = False
    # That to which the values were rounded, as the user or the data said.
    lattice: Lattice | None = None
    # Where each observation has a distribution of its own: its interval on their common scale, in
    # the order of the data. For points, `low is high`.
    residuals: tuple[Floats, Floats] | None = None

    @abstractmethod
    def statistics(self, test: CombinedTest, rows: slice, workers: int, notes: list[str]) -> Floats:
        """A row for each member, and a column for each of the rows."""

    @abstractmethod
    def null(self, rows: slice = ALL_ROWS) -> NullDistribution: ...

    @abstractmethod
    def as_resampled(
        self, null: NullDistribution, test: CombinedTest, rows: slice, notes: list[str]
    ) -> Floats | None:
        """Where resamples take a short cut, the data's statistics by the same one."""

    def series(self, row: int, values: Floats) -> Series:
        """For one sample of a row, from its values in the order of the data."""
        return ranked(values)

    def effective_sizes(self, rows: slice) -> Floats | None:
        """Those of one row's samples, if they are taken as series."""
        return None

    def advise(self, test: CombinedTest, rows: slice, pvalues: Floats, notes: list[str]) -> None:
        """Say what else these p-values may mean, or what they may have missed."""
        return

    @abstractmethod
    def diagnostics(self, row: int) -> Diagnostics:
        """What a report needs to know of one row."""


class Hypothesis(ABC):
    """A claim about the data, stated by `title`."""

    title: str
    period: float | None = None
    lattice: Lattice | None = None
    parameter_names: Sequence[str] = ()

    @abstractmethod
    def prepare(self, values: Floats) -> Floats:
        """The values as this hypothesis sees them, such as within one turn. It may be no copy."""

    @abstractmethod
    def cases(self, samples: Sequence[Observations], notes: list[str]) -> Iterator[Case]:
        """Cases that cover each row once. There is one sample, or one for each group."""
