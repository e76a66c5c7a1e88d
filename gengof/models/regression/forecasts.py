"""The model that gives each observation a distribution of the user's own choosing.

If those were fitted to the observations, their `scores` allow for that in the limit. Nothing here
can fit them again, so there is then no bootstrap.
"""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from gengof import thresholds
from gengof.compiled import Floats
from gengof.laws.covariance import Covariance, SampleCovariance
from gengof.models import distributions
from gengof.models.base import Draw, Estimates
from gengof.models.distributions import Distribution, Moments, is_frozen
from gengof.models.specified import Specified
from gengof.models.transform import transform
from gengof.samples.observations import Observations
from gengof.samples.rounding import Lattice

# The covariance is taken from about this many outcomes, which leaves it an error near 1%.
_OUTCOMES = 2**15
_FUNCTIONS = ("cdf", "logcdf", "logsf", "logpdf", "logpmf", "ppf")
_WANTED = (
    "laws must be a SciPy distribution with one set of parameters for each observation, such as "
    "stats.poisson(means), or a list of distributions"
)
Scores = Floats | Callable[[Floats], Floats]


class Forecasts(Specified):
    varies = True

    def __init__(self, given: Any, kept: np.ndarray) -> None:
        """For those of the observations that are `kept`."""
        # The one distribution of all the observations, if they have one.
        self.common: Any = None
        self._frozen: Any = None
        if isinstance(given, Sequence | np.ndarray) and not isinstance(given, str):
            _check_shape((len(given),), kept.size)
            listed = [given[0 if len(given) == 1 else row] for row in np.flatnonzero(kept).tolist()]
            given, kept = _stacked(listed), kept[kept]
            self.common = listed[0] if all(each is listed[0] for each in listed) else None
        if isinstance(given, Distribution):
            null = given
        elif is_frozen(given):
            null = self._of_frozen(given, kept)
        elif distributions.is_new_style(given):
            null = self._of_new_style(given, kept)
        else:
            raise TypeError(f"{_WANTED}, not {type(given).__name__}")
        support = [np.broadcast_to(end, int(kept.sum())) for end in null.support]
        super().__init__(replace(null, support=(support[0], support[1]), varies=True))
        self.scores: Scores | None = None
        self.title = f"a {self.label} distribution for each observation"
        # A quantile that must be sought takes 64 values of the cdf.
        self.work_per_value = 3.0 if null.ppf else 100.0

    def _of_frozen(self, frozen: Any, kept: np.ndarray) -> Distribution:
        columns = {}
        for name, value in distributions.frozen_parameters(frozen).items():
            _check_shape(np.shape(value), kept.size)
            columns[name] = np.broadcast_to(np.asarray(value, dtype=float), kept.shape)[kept]
        self._frozen = _with_parameters(frozen, columns)
        if all(np.ptp(column) == 0 for column in columns.values()):
            self.common = _with_parameters(frozen, {k: v.item(0) for k, v in columns.items()})
        return distributions.of_old_style(self._frozen, frozen.dist, frozen.dist.name)

    def _of_new_style(self, given: Any, kept: np.ndarray) -> Distribution:
        null = distributions.of_new_style(given, type(given).__name__)
        _check_shape(np.shape(null.support[0]), kept.size)
        self.common = None if np.ndim(null.support[0]) else given
        functions: dict[str, Any] = {
            name: partial(_at_kept, getattr(null, name), kept)
            for name in _FUNCTIONS
            if getattr(null, name) and not kept.all()
        }
        low, high = (np.broadcast_to(end, kept.shape)[kept] for end in null.support)
        moments = partial(_kept_moments, null.moments, kept)
        return replace(null, support=(low, high), moments=moments, **functions)

    def allow_for(self, scores: Scores, rank: int) -> None:
        """`scores` is an array, or a function of y, with `rank` independent columns."""
        self.scores = scores
        self.n_fitted = rank
        self.title += f", with {rank} parameter{'s' * (rank != 1)} fitted"
        self.can_refit = False

    def sampler(
        self, estimates: Estimates, observations: Observations, rng: np.random.Generator
    ) -> Draw:
        y = observations.values[0]
        spread = observations.centre_and_spread()[1]

        def draw(rng: np.random.Generator, owners: np.ndarray) -> Floats:
            shape = owners.size, y.size
            if self._frozen is None or self.null.may_jump:
                return self.null.quantiles(rng.random(shape), y, spread)
            given = {  # NumPy takes a number of trials only as an integer
                name: value.astype(np.int64)
                if self.is_discrete and not np.any(value % 1)
                else value
                for name, value in self._frozen.kwds.items()
            }
            # SciPy cuts a discrete value to a whole number after adding loc.
            loc = given.pop("loc", 0) if self.is_discrete else 0
            return distributions.draw(self._frozen.dist, given, rng, shape).astype(float) + loc

        return draw

    def covariance(
        self, estimates: Estimates, observations: Observations, lattice: Lattice | None
    ) -> Covariance:
        """From outcomes that are drawn with a fixed seed, unless only the data have scores."""
        rng = np.random.default_rng(0)
        if isinstance(self.scores, np.ndarray):
            y, scores = observations.values, self.scores
        else:
            copies = np.zeros(-(-_OUTCOMES // observations.n), dtype=int)
            y = self.sampler(estimates, observations, rng)(rng, copies)
            y = lattice.nearest(y) if lattice else y
            scores = np.empty((y.size, 0))
            if self.scores is not None:
                scores = np.vstack([self.scores(row) for row in y])
        _, low, high, _ = transform(self.null, observations._replace(values=y))
        kept = rng.random(y.size) * self.null.informative(observations) < 2 * _OUTCOMES
        observed = self.scores(observations.values[0]) if callable(self.scores) else self.scores
        observed = np.empty((observations.n, 0)) if observed is None else observed
        return SampleCovariance(low.ravel()[kept], high.ravel()[kept], scores[kept], observed)

    def requirement(
        self, estimates: Estimates, observations: Observations
    ) -> thresholds.Requirement:
        """`hypotheses/uniforms.py` serves points, if nothing was fitted."""
        return thresholds.OWN_INTERVALS if self.can_refit else thresholds.SCORES_ONLY


def _check_shape(shape: tuple[int, ...], n: int) -> None:
    if shape not in ((), (1,), (n,)):
        raise ValueError(
            f"laws must have one set of parameters for each of the {n:,} observations, but its "
            f"parameters have the shape {shape}"
        )


def _with_parameters(frozen: Any, parameters: dict[str, Any]) -> Any:
    """Freezing anew would forget whatever a user's class holds beside its parameters."""
    other = copy(frozen)
    other.args, other.kwds = (), parameters
    return other


def _at_kept(function: Callable[[Floats], Any], kept: np.ndarray, y: Floats) -> Floats:
    whole = np.zeros((*y.shape[:-1], kept.size))
    whole[..., kept] = y
    with np.errstate(all="ignore"):
        return np.asarray(function(whole), dtype=float)[..., kept]


def _kept_moments(moments: Any, kept: np.ndarray) -> Moments:
    return Moments(*(np.broadcast_to(each, kept.shape)[kept] for each in moments()))


def _stacked(listed: list[Any]) -> Any:
    """Members of one of SciPy's own families as one, whose parameters are arrays.

    Any others, such as histograms, are more than their parameters, and are asked one by one.
    """
    family = getattr(listed[0], "dist", None)
    if not all(is_frozen(each) and _is_named(each.dist, family) for each in listed):
        return _one_by_one(listed)
    given = [{"loc": 0.0, "scale": 1.0} | distributions.frozen_parameters(each) for each in listed]
    names = [*distributions.shape_names(family), "loc"]
    names += [] if hasattr(family, "logpmf") else ["scale"]
    return listed[0].dist(**{name: np.array([each[name] for each in given]) for name in names})


def _is_named(own: Any, family: Any) -> bool:
    """Whether a frozen distribution's `own` family is the one that SciPy has under this name."""
    named = getattr(stats, str(getattr(family, "name", "")), None)
    return type(own) is type(named) and (own.a, own.b) == (named.a, named.b)  # type: ignore[union-attr]


def _one_by_one(listed: list[Any]) -> Distribution:
    if not all(hasattr(each, "cdf") for each in listed):
        raise TypeError(f"{_WANTED}, not one of {type(listed[0]).__name__}")
    parts = [distributions.as_distribution(each, "each of laws") for each in listed]
    if len({part.is_discrete for part in parts}) > 1:
        raise ValueError(
            "laws mixes discrete and continuous distributions. Test the observations of each kind "
            "by themselves"
        )
    functions: dict[str, Any] = {
        name: partial(_each, [getattr(part, name) for part in parts])
        for name in _FUNCTIONS
        if all(getattr(part, name) for part in parts)
    }
    low, high = np.transpose([part.support for part in parts])
    moments = partial(_each_moments, parts) if all(part.moments for part in parts) else None
    may_jump = any(part.may_jump for part in parts)
    return Distribution(
        "given", support=(low, high), may_jump=may_jump, moments=moments, **functions
    )


def _each(functions: list[Callable[[Floats], Floats]], y: Floats) -> Floats:
    return np.concatenate([f(y[..., [row]]) for row, f in enumerate(functions)], axis=-1)


def _each_moments(parts: list[Any]) -> Moments:
    return Moments(*np.array([part.moments() for part in parts], dtype=float).T)
