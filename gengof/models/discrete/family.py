"""A discrete SciPy family with some of its parameters known.

`loc` is 0 unless it is given, and a parameter that must be a whole number must be given too. For a
search, the free parameters have coordinates that know no bounds. Where a family becomes a simpler
one at a boundary, as the negative binomial does the Poisson, the coordinate is folded there: the
parameter depends on its square, so that the boundary is an ordinary turning point.
"""

import itertools
import math
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from scipy import special, stats

from gengof.compiled import Floats
from gengof.models import likelihood
from gengof.models.base import Parameters, checked_known, label_of
from gengof.models.continuous.densities import gamma_tail
from gengof.models.discrete.count_estimators import POISSON_P, negative_binomial
from gengof.models.discrete.zero_inflated import ZERO_INFLATED, inflated
from gengof.models.distributions import Moments, shape_names
from gengof.models.quantiles import bracket, invert
from gengof.models.truncation import Truncation
from gengof.samples.observations import Observations

# A coordinate that has run this far is taken to be on its way to a boundary of the family.
FAR = 7.0
# A cdf is quicker to tabulate than to invert, over up to this many values.
_LONGEST_TABLE = 4096
_LONGEST_SUM = 10**6


def as_discrete(fit: Any) -> Any:
    """The discrete family that `fit` is or names, or None."""
    found = ZERO_INFLATED.get(fit) or getattr(stats, fit, None) if isinstance(fit, str) else fit
    return found if isinstance(found, stats.rv_discrete) else None


class DiscreteFamily:
    """SciPy's `distribution`, its `known` values, and the names of the `free` parameters."""

    floor = 0.0  # for `likelihood`: no probability of counts is replaced by a density

    def __init__(self, distribution: Any, known: Any, truncation: Truncation | None = None) -> None:
        self.distribution = distribution
        self.truncation = truncation
        shapes = shape_names(distribution)
        self.known = checked_known(known, distribution.name, [*shapes, "loc"])
        self.label = label_of(distribution.name, self.known)
        self.loc = self.known.pop("loc", 0.0)
        if self.loc % 1:
            raise ValueError(f"known= gives an invalid loc: {self.loc}")
        self.free = [name for name in shapes if name not in self.known]
        if not self.free:
            raise ValueError("known= leaves nothing to fit; give the distribution as null= instead")
        self.is_inflated = type(distribution) is type(ZERO_INFLATED.get(distribution.name))
        if self.is_inflated and truncation and not truncation.low < self.loc:
            raise ValueError(
                f"truncation= leaves no zeros for {distribution.name} to inflate; fit "
                f"{distribution.plain.name} instead"
            )
        # The family without its further zeros; and its name, unless it is a user's own.
        self._plain = distribution.plain if self.is_inflated else distribution
        is_scipys = type(self._plain) is type(getattr(stats, self._plain.name, None))
        self.name = self._plain.name if is_scipys else ""
        # Whether the formulas for the plain family give the estimates, and not only a start.
        self.has_formula = not (self.is_inflated or truncation)
        # A negative binomial with both free has coordinates for its mean and its excess variance.
        self.is_dispersed = self.name == "nbinom" and {"n", "p"} <= set(self.free)
        folded = ["p"] * self.is_dispersed + ["w"] * self.is_inflated
        self.is_folded = np.isin(self.free, folded)
        self._domains = self._free_domains()
        self.starts = np.array(list(itertools.product((-2.0, 0.5, 2.0), repeat=len(self.free))))
        self.support = self._widest_support()

    def _free_domains(self) -> list[tuple[float, float]]:
        """As SciPy's own `fit` learns them. It calls n whole where any positive n will do."""
        described: list[Any] = getattr(self._plain, "_shape_info", list)()
        whole = [each.name for each in described if each.integrality and each.name in self.free]
        if whole and self.name not in ("nbinom", "betanbinom"):
            example = ", ".join(f"{name!r}: ..." for name in whole)
            raise ValueError(
                f"{self.distribution.name} needs {' and '.join(whole)} to be given, as in "
                f"known={{{example}}}: a parameter that is a whole number is not estimated"
            )
        domains = {each.name: tuple(np.round(each.domain, 9)) for each in described}
        return [domains.get(name, (-math.inf, math.inf)) for name in self.free]

    def _widest_support(self) -> tuple[float, float]:
        low, high = self.distribution.support(**self.at(self.starts), **self.known)
        if np.isnan(low).all():
            raise ValueError(f"known= gives invalid parameters for {self.distribution.name}")
        whole = np.nanmin(low) + self.loc, np.nanmax(high) + self.loc
        low, high = self.truncation.support(whole, True) if self.truncation else whole
        return float(low), float(high)

    def at(self, points: Floats) -> Parameters:
        """The parameters, as columns, at rows of coordinates."""
        found = {}
        for name, (low, high), z in zip(self.free, self._domains, points.T[..., None], strict=True):
            if self.is_inflated and name == "w":
                found[name] = np.tanh(z) ** 2
            elif math.isfinite(high - low):
                found[name] = low + (high - low) * special.expit(z)
            else:
                found[name] = low + np.exp(z) if math.isfinite(low) else z
        if self.is_dispersed:
            found |= negative_binomial(np.exp(points[:, :1]), np.sinh(points[:, 1:2]) ** 2)
        return found

    def coordinates(self, parameters: Mapping[str, Any]) -> Floats:
        columns = []
        for name, (low, high) in zip(self.free, self._domains, strict=True):
            value = parameters[name]
            if self.is_inflated and name == "w":
                columns.append(np.arctanh(np.sqrt(value)))
            elif math.isfinite(high - low):
                columns.append(special.logit((value - low) / (high - low)))
            else:
                columns.append(np.log(value - low) if math.isfinite(low) else value)
        if self.is_dispersed:
            excess = (1 - parameters["p"]) / parameters["p"]
            of_excess = np.arcsinh(np.sqrt(excess)) * (parameters["p"] < POISSON_P)
            columns[:2] = np.log(parameters["n"] * excess), of_excess
        return np.hstack([np.atleast_2d(each) for each in np.broadcast_arrays(*columns)])

    def at_boundary(self, parameters: Parameters) -> np.ndarray:
        """For each coordinate, whether the likelihood is largest at its fold, or far out."""
        points = self.coordinates(parameters)
        # In a limit of one parameter all the counts would be the same. A mean may be of any size.
        may_run_out = len(self.free) > 1 and not self.is_folded.any()
        is_far = (np.abs(points) > FAR) & may_run_out
        if self.is_dispersed and self.truncation:  # it nears the logarithmic series as n falls
            is_far[:, :1] = parameters["n"] < math.exp(-FAR)
        return np.where(self.is_folded, points == 0, is_far)

    @np.errstate(all="ignore")
    def call(self, method: str, x: Any, parameters: Mapping[str, Any]) -> Any:
        """SciPy's method of that name: "pmf", "logpmf", "cdf" or "sf"."""
        whole = partial(self._untruncated, {**parameters, **self.known})
        return (
            self.truncation.conditional(whole, method, x) if self.truncation else whole(method, x)
        )

    def _untruncated(self, parameters: dict[str, Any], method: str, x: Any) -> Any:
        x = x - self.loc if method.endswith("pmf") else np.floor(x - self.loc)
        if not self.is_inflated:
            return self._of_plain(method, x, parameters)
        plain = {name: value for name, value in parameters.items() if name != "w"}
        return inflated(method, x, self._of_plain(method, x, plain), parameters["w"])

    def _of_plain(self, method: str, x: Any, parameters: Mapping[str, Any]) -> Any:
        """By a better way where SciPy's own is slow or rough."""
        if self.name == "zipf" and method in ("cdf", "sf"):  # SciPy would add up x terms
            a = parameters["a"]
            above = np.nan_to_num(special.zeta(a, np.maximum(x, 0) + 1) / special.zeta(a))
            return above if method == "sf" else 1 - above
        if self.name == "poisson":
            return _poisson(method, x, parameters["mu"])
        if not self.is_dispersed:
            return getattr(self._plain, method)(x, **parameters)
        x, n, p = np.broadcast_arrays(x, parameters["n"], parameters["p"])
        found = np.empty(x.shape)
        is_poisson = p >= POISSON_P
        if is_poisson.any():
            means = (n * (1 - p) / p)[is_poisson]
            found[is_poisson] = _poisson(method, x[is_poisson], means)
        if (others := ~is_poisson).any():
            found[others] = getattr(stats.nbinom, method)(x[others], n[others], p[others])
        return found

    @np.errstate(all="ignore")
    def log_of(self, method: str, x: Any, parameters: Mapping[str, Any]) -> Any:
        """For large counts SciPy's pmf has more digits than its logpmf, until it underflows."""
        logs = np.log(self.call(method, x, parameters))
        if method == "pmf" and (is_faint := logs < -600).any():
            return np.where(is_faint, self.call("logpmf", x, parameters), logs)
        return logs

    def cdf(self, x: Floats, /, *values: Any) -> Floats:
        return self.call("cdf", x, dict(zip(self.free, values, strict=True)))

    def sf(self, x: Floats, /, *values: Any) -> Floats:
        return self.call("sf", x, dict(zip(self.free, values, strict=True)))

    def logpdf(self, x: Floats, /, *values: Any) -> Floats:
        return self.log_of("pmf", x, dict(zip(self.free, values, strict=True)))

    def log_likelihood(self, observations: Observations, parameters: Parameters) -> Floats:
        """One number for each row. A censored count is above one limit, and at most the other."""
        low, high = observations.limits or (observations.values, observations.values)
        logs = likelihood.log_terms(self, [parameters[name] for name in self.free], low, high)
        return likelihood.total(logs, observations.counts)

    @np.errstate(all="ignore")
    def moments(self, parameters: Parameters) -> Moments:
        if self.has_formula:
            given = {**parameters, **self.known, "loc": self.loc}
            return Moments(*self.distribution.stats(**given, moments="mvs"))
        # Of one distribution, from a table.
        first, last = self.quantiles(np.array([1e-12, 1 - 1e-12]), parameters)
        if last - first > _LONGEST_SUM:
            return Moments(*np.full(3, np.nan))
        values = np.arange(first, last + 1)
        chances = self.call("pmf", values, parameters).ravel()
        deviations = values - chances @ values
        variance = chances @ deviations**2
        return Moments(chances @ values, variance, chances @ deviations**3 / variance**1.5)

    def draw(
        self, parameters: Parameters, rng: np.random.Generator, shape: tuple[int, int]
    ) -> Floats:
        """From one distribution."""
        if self.truncation:
            return self.quantiles(rng.random(shape), parameters)
        truth = {name: value.item() for name, value in parameters.items()}
        return self.distribution.rvs(size=shape, random_state=rng, **truth, **self.known) + self.loc

    def quantiles(self, levels: Floats, parameters: Parameters) -> Floats:
        """Those of one distribution, since SciPy's can be very slow."""
        one = {name: np.ravel(value)[0] for name, value in parameters.items()}
        cdf = partial(self.call, "cdf", parameters=one)
        start = np.clip(self.loc, *self.support)
        below, above = bracket(cdf, levels, start, 16.0)
        low = max(below.item(), self.support[0] - 1)
        high = min(above.item(), self.support[1])
        if high - low > _LONGEST_TABLE:
            return invert(cdf, levels, low, high, whole=True)
        values = np.arange(low + 1, high + 1)
        return values[np.maximum.accumulate(cdf(values[:-1])).searchsorted(levels)]


def _poisson(method: str, x: Any, mean: Any) -> Any:
    """At a mean of 1e9, SciPy's cdf has a false step of 3e-6, which would swamp the scores."""
    if method not in ("cdf", "sf"):
        return getattr(stats.poisson, method)(x, mean)
    is_cdf = method == "cdf"
    tails = gamma_tail(mean, np.clip(x, 0, 1e300) + 1, is_cdf)
    return np.where(x < 0, not is_cdf, tails)
