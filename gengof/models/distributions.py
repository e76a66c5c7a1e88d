"""A distribution, from any of the ways to give one: SciPy's two styles, a cdf, or nothing."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.models.quantiles import bracket, invert
from gengof.samples.observations import Observations

Function = Callable[[Any], Any]

# SciPy's names for distributions that are commonly called otherwise.
SPELLINGS = {
    "normal": "norm",
    "gaussian": "norm",
    "lognormal": "lognorm",
    "exponential": "expon",
    "weibull": "weibull_min",
    "gumbel": "gumbel_r",
    "binomial": "binom",
    "geometric": "geom",
    "negative binomial": "nbinom",
}


class Moments(NamedTuple):
    mean: Floats
    variance: Floats
    skewness: Floats


@dataclass(frozen=True)
class Distribution:
    """Only `cdf` is always known; `logpmf` marks a discrete distribution."""

    label: str
    cdf: Function
    support: tuple[Any, Any] = (-math.inf, math.inf)
    logcdf: Function | None = None
    logsf: Function | None = None
    logpdf: Function | None = None
    logpmf: Function | None = None
    ppf: Function | None = None
    # Whether the cdf's values are taken as they stand, even at 0 and 1.
    exact: bool = False
    # Whether it is uniform, so that its cdf's values need no check.
    is_uniform: bool = False
    # Whether the cdf is a user's own, and so may jump anywhere.
    may_jump: bool = False
    # Whether it differs from one observation to the next, along the last axis.
    varies: bool = False
    # Set if the cdf gains 1 with each turn of a circle. The support is then one turn.
    period: float | None = None
    moments: Callable[[], Moments] | None = None
    # Φ⁻¹(cdf), where a formula gives it with all its digits.
    normal_scores: Function | None = None

    @property
    def is_discrete(self) -> bool:
        return self.logpmf is not None

    def informative(self, observations: Observations) -> float:
        """About how many observations lie outside the two likeliest values of their own.

        That is taken from each one's variance in steps, as if it were a Poisson count.
        """
        step = 1.0 if self.is_discrete else observations.resolution
        # SciPy would integrate a user's own distribution for each observation.
        if step is None or self.moments is None or self.may_jump:
            return observations.n
        variances = np.fmin(self.moments().variance / step**2, 50)
        return float(np.sum(observations.weights * (1 - np.exp(-variances) * (1 + variances))))

    def cdf_at(self, ends: Floats) -> Floats:
        """At the ends of intervals, which may be infinite or lie between two counts."""
        ends = np.floor(ends) if self.is_discrete else ends
        is_finite = np.isfinite(ends)
        if is_finite.all():
            return np.reshape(self.cdf(ends), ends.shape)
        stand_in = ends[is_finite][0] if is_finite.any() else 0.0  # a user's cdf may fail there
        levels = np.reshape(self.cdf(np.where(is_finite, ends, stand_in)), ends.shape)
        return np.where(is_finite, levels, ends > 0)

    @np.errstate(all="ignore")
    def cdf_or(self, x: Floats, fallback: Any) -> Floats:
        """Away from the data, where a user's formula may fail. There it is the `fallback`."""
        try:
            levels = np.reshape(self.cdf(x), x.shape)
        except (ValueError, ArithmeticError, TypeError, IndexError):
            if x.size == 1 or self.varies:
                return np.full(x.shape, fallback, dtype=float)
            parts = (np.array_split(each.ravel(), 2) for each in np.broadcast_arrays(x, fallback))
            return np.concatenate(list(map(self.cdf_or, *parts))).reshape(x.shape)
        return np.clip(np.where(np.isnan(levels), fallback, levels), 0, 1)

    def quantiles(self, levels: Floats, near: Any = 0.0, step: float = 1.0) -> Floats:
        """The inverse cdf. Without one at hand, it is sought by steps outwards from `near`."""
        found = None
        if self.ppf is not None:
            try:
                found = np.asarray(self.ppf(levels), dtype=float).reshape(levels.shape)
            except RuntimeError as fault:
                raise ValueError(
                    f"SciPy finds no quantiles of {self.label} ({fault}); its tail may be too heavy"
                ) from None
            # SciPy's inverse gives up on some levels of a Poisson distribution with a huge mean.
            if not (self.is_discrete and np.isnan(found).any()):
                return found

        def cdf(x: Floats) -> Floats:
            return self.cdf_or(x, x > near)

        sought = invert(cdf, levels, *bracket(cdf, levels, near, step))
        return sought if found is None else np.where(np.isnan(found), sought.round(), found)

    def quantiles_among(self, levels: Floats, x: Floats) -> Floats:
        """For a report on the sorted data x, beyond which a user's own cdf is not asked."""
        if self.ppf is not None:
            return self.quantiles(levels)
        return invert(self.cdf_at, levels, x[0], x[-1])


def _uniform_cdf(loc: float, scale: float, x: Floats) -> Floats:
    x = x if (loc, scale) == (0, 1) else (x - loc) / scale
    inside = x.item(x.argmin()) >= 0 and x.item(x.argmax()) <= 1  # quicker than min and max
    return x if inside else np.clip(x, 0, 1)


def _scaled(function: Function, loc: float, scale: float, x: Floats) -> Floats:
    return function(x if (loc, scale) == (0, 1) else (x - loc) / scale)


def _affine(loc: float, scale: float, q: Floats) -> Floats:
    return loc + scale * q


def uniform(loc: float, scale: float, label: str) -> Distribution:
    cdf, ppf = partial(_uniform_cdf, loc, scale), partial(_affine, loc, scale)
    return Distribution(label, cdf, (loc, loc + scale), ppf=ppf, exact=True, is_uniform=True)


STANDARD_UNIFORM = uniform(0.0, 1.0, "uniform on [0, 1]")


@cache
def standard_normal() -> Distribution:
    from scipy import stats

    return as_distribution(stats.norm())


def is_frozen(given: Any) -> bool:
    """Whether it is in SciPy's old style, as `stats.norm(0, 1)` is."""
    return hasattr(given, "dist") and hasattr(given, "kwds")


def is_new_style(given: Any) -> bool:
    return hasattr(given, "logccdf") and hasattr(given, "icdf") and not isinstance(given, type)


def is_scipys(family: Any) -> bool:
    return type(family).__module__.startswith("scipy.")


def as_distribution(given: Any, name: str = "null") -> Distribution:
    """Recognize one distribution, or explain what is missing from it."""
    if given is None:
        return STANDARD_UNIFORM
    owner = getattr(given, "__self__", None)
    is_method = getattr(given, "__name__", "") == "cdf" and hasattr(owner, "support")
    if is_method:  # of a SciPy distribution, which knows its tails better than its cdf can tell
        given = owner
    if getattr(given, "numargs", None) == 0 and not isinstance(given, type):
        is_built = hasattr(given, "xk") or hasattr(given, "_histogram") or not is_scipys(given)
        if is_method or is_built:  # not frozen here, since that would build it anew from defaults
            return _single(of_old_style(given, given, f"{given.name}()"), name)
    if isinstance(given, str | type) or hasattr(given, "numargs"):
        raise _unspecified(given, name)
    if is_frozen(given):
        return _of_frozen(given, name)
    if is_new_style(given):
        return _single(of_new_style(given, " ".join(str(given).split())), name)
    cdf = getattr(given, "cdf", given)
    if not callable(cdf):
        hint = "; to compare two samples, use two_sample" if np.ndim(given) else ""
        raise TypeError(
            f"{name} must be a SciPy distribution such as stats.norm(0, 1), or a cdf, not "
            f"{type(given).__name__}{hint}"
        )
    return Distribution("the given cdf", partial(_call_cdf, cdf), may_jump=True)


def _unspecified(given: Any, name: str) -> Exception:
    title = given if isinstance(given, str) else getattr(given, "name", None) or given.__name__
    title = SPELLINGS.get(title.lower(), title.lower())
    message = (
        f"{name} must be one fully specified distribution, but {title!r} is a family of them. Give "
        f"its parameters, as in {name}=stats.{title}(...)"
    )
    if title in ("zipoisson", "zinbinom"):  # these are not in scipy.stats
        return TypeError(f"{title!r} is a family of distributions; to fit it, give fit={title!r}")
    if name == "null":
        message += f", or have them estimated from the data with fit={title!r}"
    return TypeError(message)


def _call_cdf(cdf: Function, x: Floats) -> Floats:
    flat = x.flatten()  # a copy, which the function is free to change
    try:
        values = cdf(flat)
    except (TypeError, ValueError):  # written for one number at a time
        values = [cdf(value) for value in x.ravel().tolist()]
    if np.shape(values) != flat.shape or np.asarray(values).dtype.kind not in "fiub":
        raise ValueError("null is not a cdf: it must return one real number for each value")
    return np.asarray(values, dtype=float).reshape(x.shape)


def _single(distribution: Distribution, name: str) -> Distribution:
    """The same, if it is one valid distribution."""
    low, high = distribution.support
    if np.ndim(low) or np.ndim(high):
        raise ValueError(f"{name} must be one distribution, but its parameters are arrays")
    if not low <= high or low == math.inf or high == -math.inf:
        raise ValueError(f"{name} {distribution.label} has invalid parameters")
    return replace(distribution, support=(float(low), float(high)))


def _of_frozen(frozen: Any, name: str) -> Distribution:
    family = frozen.dist
    given = frozen_parameters(frozen)
    label = f"{family.name}({', '.join(f'{key}={value}' for key, value in given.items())})"
    loc, scale = given.get("loc", 0.0), given.get("scale", 1.0)
    are_plain = all(isinstance(v, int | float) and math.isfinite(v) for v in (loc, scale))
    kind = type(family).__name__ if are_plain and scale > 0 and is_scipys(family) else None
    # SciPy's checks cost more than a whole test, so the two commonest distributions go round them.
    if kind == "uniform_gen":
        return uniform(loc, scale, label)
    if kind == "norm_gen":
        from scipy.special import ndtr

        cdf = partial(_scaled, ndtr, loc, scale)
        logs = frozen.logcdf, frozen.logsf, frozen.logpdf
        return Distribution(label, cdf, (-math.inf, math.inf), *logs, ppf=frozen.ppf)
    distribution = _single(of_old_style(frozen, family, label), name)
    if not (np.isfinite(loc) and np.isfinite(scale)):
        raise ValueError(f"{name} {label} has invalid parameters")
    return distribution


@np.errstate(all="ignore")
def of_old_style(frozen: Any, family: Any, label: str) -> Distribution:
    is_discrete = hasattr(family, "logpmf")
    may_jump = not is_discrete and not is_scipys(family)
    # SciPy's stand-in for a missing ppf takes one value at a time, and stops beside an atom.
    has_ppf = not may_jump or not type(family)._ppf.__module__.endswith("_infrastructure")
    return Distribution(
        label,
        frozen.cdf,
        frozen.support(),
        frozen.logcdf,
        frozen.logsf,
        logpdf=None if is_discrete else frozen.logpdf,
        logpmf=frozen.logpmf if is_discrete else None,
        ppf=frozen.ppf if has_ppf else None,
        may_jump=may_jump,
        moments=partial(_moments, frozen.stats),
    )


@np.errstate(all="ignore")
def of_new_style(given: Any, label: str) -> Distribution:
    is_discrete = any(kind.__name__ == "DiscreteDistribution" for kind in type(given).__mro__)
    return Distribution(
        label,
        given.cdf,
        given.support(),
        given.logcdf,
        given.logccdf,
        logpdf=None if is_discrete else given.logpdf,
        logpmf=given.logpmf if is_discrete else None,
        ppf=given.icdf,
        moments=partial(_new_style_moments, given),
    )


@np.errstate(all="ignore")
def _moments(stats: Callable[..., Any]) -> Moments:
    return Moments(*stats(moments="mvs"))


@np.errstate(all="ignore")
def _new_style_moments(given: Any) -> Moments:
    return Moments(given.mean(), given.variance(), given.skewness())


def shape_names(family: Any) -> list[str]:
    return (family.shapes or "").replace(",", " ").split()


def frozen_parameters(frozen: Any) -> dict[str, Any]:
    names = [*shape_names(frozen.dist), "loc", "scale"]
    return dict(zip(names, frozen.args, strict=False)) | frozen.kwds


def draw(family: Any, parameters: dict[str, Any], rng: np.random.Generator, shape: Any) -> Floats:
    """Samples from a SciPy family."""
    if hasattr(family, "logpmf"):
        return family.rvs(size=shape, random_state=rng, **parameters)
    # Moved and scaled here, since SciPy wraps angles at 2π whatever their scale.
    shapes = {name: value for name, value in parameters.items() if name not in ("loc", "scale")}
    standard = family.rvs(size=shape, random_state=rng, **shapes)
    return parameters.get("loc", 0) + parameters.get("scale", 1) * standard
