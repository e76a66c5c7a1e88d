"""The one interface of every model.

A model gives each true value a distribution, which may depend on parameters. It can be fitted to
intervals of any kind, drawn from, and asked for its scores. It does not know how the values were
recorded, nor which statistic is taken of them.

    model                                parameters   the distribution is
    `specified.Specified`                none         the same for every observation
    `continuous.model.ContinuousModel`   fitted       the same
    `discrete.model.DiscreteModel`       fitted       the same
    `regression.model.RegressionModel`   fitted       each observation's own
    `regression.forecasts.Forecasts`     none         each observation's own
    `regression.ensemble.Ensemble`       none         each observation's own

Everything works on many samples at once: each is a row, and each parameter is a column over them.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.laws.covariance import Covariance
from gengof.models.distributions import Distribution
from gengof.samples.observations import Observations
from gengof.samples.rounding import Lattice
from gengof.thresholds import Requirement

Parameters = dict[str, Floats]
# Takes random numbers and `owners`, and gives a row of true values from each owner's estimates.
Draw = Callable[[np.random.Generator, np.ndarray], Floats]


class Estimates(NamedTuple):
    """For each sample: the parameters, NaN where the fit failed, and what kind of fit it is."""

    parameters: Parameters
    # Whether each parameter that has a boundary lies at it, as a negative binomial's may.
    at_boundary: np.ndarray
    # Whether the smallest, and the largest, value counted as censored.
    censored_extremes: np.ndarray | None = None

    @property
    def failed(self) -> np.ndarray:
        found = np.zeros(len(self.at_boundary), dtype=bool)
        for values in self.parameters.values():
            found |= np.isnan(values[:, 0])
        return found

    def failing(self, rows: np.ndarray) -> "Estimates":
        """The same, with these rows marked as failed."""
        if not rows.any():
            return self
        marked = {name: np.where(rows[:, None], np.nan, v) for name, v in self.parameters.items()}
        return self._replace(parameters=marked)

    def rows(self, which: slice | np.ndarray) -> "Estimates":
        if not self.parameters:
            return self
        parameters = {name: values[which] for name, values in self.parameters.items()}
        extremes = None if self.censored_extremes is None else self.censored_extremes[which]
        return Estimates(parameters, self.at_boundary[which], extremes)


# One row that stands for any number of them.
NO_ESTIMATES = Estimates({}, np.zeros((1, 0), dtype=bool))


class Model(ABC):
    # What messages call it, and what a report does.
    label: str
    title: str
    # The names under which estimates are reported.
    free: Sequence[str] = ()
    # How many independent parameters were fitted, here or by the user.
    n_fitted = 0
    # The bounds on the values that hold whatever is fitted.
    support: tuple[Any, Any] = (-math.inf, math.inf)
    # Whether the lower, and the upper, end of the support is finite and depends on the estimates.
    fitted_ends: Sequence[bool] = (False, False)
    is_discrete = False
    # Whether its cdf is a user's own, and so may have atoms.
    may_jump = False
    # Whether each observation has a distribution of its own, and so keeps its place in its row.
    varies = False
    # For an ensemble of forecasts, the number of its members.
    n_members: int | None = None
    # On a circle: its length, and where a turn of the data starts.
    period: float | None = None
    origin = 0.0
    # Whether resamples can be fitted at all; and whether they should be at the data's boundary.
    can_refit = True
    conditions_on_boundary = True
    # Whether a formula gives the estimates for exact values, so that resamples are quick to fit.
    has_formula = False
    # The work of drawing and transforming one value; see `thresholds`.
    work_per_value = 1.0
    # How many budgets of work its users can be expected to wait for.
    patience = 1.0

    @abstractmethod
    def distribution(self, estimates: Estimates) -> Distribution:
        """Its functions take a row of values for each row of the estimates."""

    def estimate(self, observations: Observations, notes: list[str]) -> Estimates:
        """The fit to the user's data, or an `UnfitSample` that says why there is none."""
        return NO_ESTIMATES

    def refit(self, resamples: Observations, start: Estimates) -> Estimates:
        """The same estimator, from a good start. What `estimate` would refuse is marked failed."""
        return NO_ESTIMATES

    @abstractmethod
    def sampler(
        self, estimates: Estimates, observations: Observations, rng: np.random.Generator
    ) -> Draw:
        """Draws samples as large as the observations, perhaps given a sufficient statistic."""

    @abstractmethod
    def covariance(
        self, estimates: Estimates, observations: Observations, lattice: Lattice | None
    ) -> Covariance:
        """That of the components under the first row's estimates, for uncensored values."""

    @abstractmethod
    def requirement(self, estimates: Estimates, observations: Observations) -> Requirement:
        """From which size that covariance can be trusted."""

    def work_of_fit(self, estimates: Estimates, observations: Observations, width: int) -> float:
        """For one resample that is like the observations, and has `width` entries."""
        return 0.0

    def batch_width(self, width: int) -> int:
        """How many numbers such a resample counts for when batches are sized."""
        return 2 * width

    def is_conditional(self, n: int) -> bool:
        """Whether `sampler` holds a sufficient statistic fixed, which a table's counts cannot."""
        return False

    def ruled_out(self, observations: Observations, notes: list[str]) -> np.ndarray | None:
        """Which rows hold a value that a model with nothing to fit cannot give, if any do."""
        return None

    def refuse_default(self, subject: str, remedy: str = "") -> None:
        """Raise an error if this model only stands in for one that the user forgot."""
        return

    @property
    def closed_ends(self) -> tuple[bool, bool]:
        """Whether the density is finite and positive at each end of `support`."""
        return False, False

    def aligned(self, lattice: Lattice) -> "Model":
        """The same, but on a circle with a turn that starts between two of the lattice's cells."""
        return self

    def tidied(self, values: Floats) -> Floats:
        """The values without errors that arithmetic has plainly left in them."""
        return values

    def reported(self, estimates: Estimates) -> Parameters:
        """The estimates under the names in `free`."""
        return estimates.parameters

    # Two fast paths. The tests hold each equal to the general route.

    def standard_member(self) -> "tuple[Model, Estimates] | None":
        """One that can stand in for all, if no parameter changes the statistic's distribution."""
        return None

    def fit_and_transform(self, observations: Observations) -> tuple[Estimates, Floats] | None:
        """The estimates and the sorted cdf's values in one pass, if nothing needs checking."""
        return None


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def checked_known(known: Any, family: str, names: Sequence[str]) -> dict[str, float]:
    """The values of `known=`, for a distribution family with these parameters."""
    if known is None:
        return {}
    if not isinstance(known, Mapping):
        raise TypeError("known must map parameter names to values, as in known={'loc': 0}")
    for name, value in known.items():
        if name not in names:
            raise ValueError(
                f"known= names {name!r}, but the parameters of {family} are {', '.join(names)}"
            )
        if not isinstance(value, Real):
            raise TypeError(f"known= must give a number for {name}, not {value!r}")
        if not math.isfinite(value) or (name == "scale" and float(value) <= 0):
            raise ValueError(f"known= gives an invalid {name}: {value}")
    return {name: float(value) for name, value in known.items()}


def label_of(family: str, known: Mapping[str, float]) -> str:
    given = ", ".join(f"{name}={value:g}" for name, value in known.items())
    return f"{family}({given})" if given else family
