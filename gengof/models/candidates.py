"""The distribution families that a comparison fits: the user's, or a short list to suit the data.

A bare name gets the known parameters that its users mean: a distribution of positive values starts
at 0, and one of proportions spans [0, 1]. A name that comes with its known parameters is taken as
it stands. The last two functions find the fits whose likelihood cannot be trusted in a ranking.
"""

from collections.abc import Iterable, Mapping
from functools import partial
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from gengof.compiled import Floats
from gengof.models.continuous.family import ContinuousFamily, as_family
from gengof.models.discrete.family import DiscreteFamily, as_discrete
from gengof.models.truncation import Truncation
from gengof.polynomials import composite_gauss
from gengof.samples.observations import Observations

REAL = ("norm", "logistic", "t", "laplace", "gumbel_r", "gumbel_l")
POSITIVE = ("expon", "gamma", "weibull_min", "lognorm", "fisk", "norm")
PROPORTIONS = ("beta", "johnsonsb")
COUNTS = ("poisson", "nbinom", "geom")
WITH_ZEROS = ("zipoisson", "zinbinom")

# Among fewer distinct values a common step may be chance. Nine gaps are all even once in 500 times.
_VALUES_FOR_A_STEP = 10
# Two parameters can match the shares of this many distinct values, whatever those are.
_MOST_FITTED_EXACTLY = 3
# Values that stay below this cannot show whether they end at 1, as proportions do.
_LARGE_PROPORTION = 0.5
# Censored whole numbers above this size, or with more distinct values, are taken as measurements.
_LARGEST_PLAIN_COUNT = 100
_MOST_DISTINCT_COUNTS = 40


class Candidate(NamedTuple):
    distribution: Any
    known: dict[str, float]

    @property
    def is_discrete(self) -> bool:
        return isinstance(self.distribution, stats.rv_discrete)

    def family(self, truncation: Truncation | None) -> ContinuousFamily | DiscreteFamily:
        if self.is_discrete:
            return DiscreteFamily(self.distribution, self.known, truncation)
        return ContinuousFamily(self.distribution, self.known, None, truncation)


class Extent(NamedTuple):
    """The distinct finite values and limits, and the greatest whole step between the values.

    `step` is None unless all the values are whole numbers.
    """

    points: Floats
    step: float | None
    is_censored: bool
    is_right_censored: bool

    @property
    def has_whole_limits(self) -> bool:
        return bool(np.all(self.points % 1 == 0))


def extent_of(observations: Observations) -> Extent:
    low, high = observations.limits or (observations.values, observations.values)
    points = np.union1d(low, high)
    exact = np.unique(low[low == high])
    # From 2⁵³ on, every double is a whole number.
    are_whole = exact.size and np.all(exact % 1 == 0) and np.abs(exact).max() < 2.0**53
    step = 1.0 if are_whole else None
    if are_whole and exact.size >= _VALUES_FOR_A_STEP:
        step = float(np.gcd.reduce(np.diff(exact).astype(np.int64)))
    is_censored = observations.limits is not None
    return Extent(points[np.isfinite(points)], step, is_censored, bool(np.isinf(high).any()))


def default_names(extent: Extent, resolution: float | None) -> tuple[str, ...]:
    """The families to compare if the user names none: for every way of reading the data."""
    smallest, largest = extent.points[[0, -1]]
    if smallest < 0:
        return REAL
    if resolution is None and _may_be_counts(extent):
        if extent.points.size <= _MOST_FITTED_EXACTLY:
            return COUNTS
        return COUNTS + WITH_ZEROS * bool(smallest == 0) + POSITIVE
    may_be_proportions = _LARGE_PROPORTION < largest <= 1 and not extent.is_right_censored
    return PROPORTIONS + POSITIVE if may_be_proportions else POSITIVE


def _may_be_counts(extent: Extent) -> bool:
    """Censored whole numbers are mostly measurements, such as days, unless they start at 0."""
    if extent.step != 1 or not extent.is_censored:
        return extent.step == 1
    points = extent.points
    are_small = points[-1] <= _LARGEST_PLAIN_COUNT and points.size <= _MOST_DISTINCT_COUNTS
    return bool(are_small and points[0] == 0 and extent.has_whole_limits)


def as_candidates(given: Any, extent: Extent) -> list[Candidate]:
    """From names, SciPy families, pairs of either with known parameters, or a mapping of those."""
    if isinstance(given, Mapping):
        given = list(given.items())
    elif isinstance(given, str) or not isinstance(given, Iterable) or _is_pair(given):
        given = [given]
    candidates: list[Candidate] = []
    for each in given:
        family, known = each if _is_pair(each) else (each, None)
        candidate = _as_candidate(family, known, extent)
        if candidate not in candidates:
            candidates.append(candidate)
    if not candidates:
        raise ValueError("candidates is empty; leave it out for the default list")
    return candidates


def _as_candidate(family: Any, known: Mapping[str, Any] | None, extent: Extent) -> Candidate:
    if not isinstance(family, str | stats.rv_continuous | stats.rv_discrete):
        raise TypeError(
            "a candidate is a SciPy family or its name, alone or with its known parameters as "
            f"in ('binom', {{'n': 10}}), not {type(family).__name__}"
        )
    try:
        distribution = as_discrete(family) or as_family(family)
    except ValueError as error:
        raise ValueError("the candidate " + str(error).replace("fit=", "")) from None
    if known is None:
        return Candidate(distribution, _usually_known(distribution, extent))
    if not all(isinstance(value, Real) for value in known.values()):
        raise TypeError(f"the known parameters of {distribution.name} must be numbers")
    return Candidate(distribution, dict(known))


def _is_pair(thing: Any) -> bool:
    """Whether it is a family with its known parameters, and not a list of two families."""
    is_two = isinstance(thing, tuple | list) and len(thing) == 2
    return is_two and isinstance(thing[1], Mapping | None)


def _usually_known(distribution: Any, extent: Extent) -> dict[str, float]:
    """The known parameters for a bare name. SciPy's `a` and `b` are the ends of the support."""
    smallest, largest = extent.points[[0, -1]]
    if distribution is stats.geom:  # SciPy's counts the trials, from 1
        return {"loc": -1.0} if smallest == 0 else {}
    if isinstance(distribution, stats.rv_discrete) or not distribution.a >= 0:
        return {}
    if (distribution.a, distribution.b) != (0, 1):
        return {"loc": 0.0}
    are_proportions = smallest >= 0 and largest <= 1
    has_shapes = distribution.numargs > 0  # or nothing would be left to fit
    return {"loc": 0.0, "scale": 1.0} if are_proportions and has_shapes else {}


def has_movable_pole(family: ContinuousFamily, estimates: Mapping[str, float]) -> bool:
    """Whether the fitted density is infinite at an end that the fit could move onto a value.

    A density like distance**(−k) gains 7k in its logarithm from a distance of 1e-9 to one of 1e-12.
    A finite one gains next to nothing, so a gain of 0.001 counts as a pole.
    """
    parameters = family.known | dict(estimates)
    shapes = [np.array(parameters[name]) for name in family.shapes]
    with np.errstate(all="ignore"):
        ends = family.standard.ends(*shapes)
        for end, inwards, moves in zip(ends, (1, -1), family.moving_ends, strict=True):
            distances = np.maximum(np.abs(end), 1) * np.array([1e-9, 1e-12])
            near, nearer = family.distribution.logpdf(end + inwards * distances, *shapes)
            if moves and nearer > near + 1e-3:
                return True
    return False


def density_error(distribution: Any, truncation: Truncation | None) -> float:
    """The relative error of SciPy's density, by its integral over a fifth of the probability.

    At an extreme shape, such as a gamma's 1e15, the density's formula cancels to noise. The
    interval avoids the tails, and the median, where a density may have a kink.
    """

    def whole(method: str, x: Any) -> Floats:
        return getattr(distribution, method)(x)

    call = partial(truncation.conditional, whole) if truncation else whole
    with np.errstate(all="ignore"):
        # Panels of equal probability also suit a density that spans many powers of ten.
        edges = call("ppf", np.linspace(0.55, 0.75, 17))
        nodes, weights = composite_gauss(edges, 8)
        integral = np.sum(np.exp(call("logpdf", nodes)) * weights)
        probability = np.ptp(call("cdf", edges))
        return float(abs(integral / probability - 1))
