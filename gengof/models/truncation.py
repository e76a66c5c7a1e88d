"""A distribution given that its value lies in (low, high], where alone values could be seen.

Its density is the whole one over the probability of that window. This serves every kind of model:
each gives its untruncated functions, by SciPy's names for them.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.models.distributions import Distribution

# Takes the name of a method, such as "cdf" or "logpdf", and the values to give it.
Call = Callable[[str, Any], Any]
# A window of less probability than this is near enough to underflow to have lost digits.
_LEAST_PROBABILITY = 1e-280
# Within this of 1, a level of the cdf has too few digits left to be inverted.
_RESOLVED_LEVEL = 1e-5


class Truncation(NamedTuple):
    low: float
    high: float

    @property
    def words(self) -> str:
        if math.isinf(self.high):
            return f"truncated to values above {self.low:g}"
        if math.isinf(self.low):
            return f"truncated to values up to {self.high:g}"
        return f"truncated to ({self.low:g}, {self.high:g}]"

    def clip(self, x: Any) -> Any:
        return np.clip(x, self.low, self.high)

    def _tails(self, call: Call) -> tuple[Any, Any, Any, Any]:
        """The cdf at both limits, and the survival function at both."""
        has_low, has_high = math.isfinite(self.low), math.isfinite(self.high)
        low, high = np.array([self.low]), np.array([self.high])
        return (
            call("cdf", low) if has_low else 0.0,
            call("cdf", high) if has_high else 1.0,
            call("sf", low) if has_low else 1.0,
            call("sf", high) if has_high else 0.0,
        )

    def probability(self, call: Call) -> Floats:
        """That of the window, from the tail that it lies in; NaN if it is too small to tell."""
        below_low, below_high, above_low, above_high = self._tails(call)
        found = np.where(below_low > 0.5, above_low - above_high, below_high - below_low)
        return np.where(found > _LEAST_PROBABILITY, found, np.nan)

    @np.errstate(all="ignore")
    def conditional(self, call: Call, method: str, x: Any) -> Floats:
        """The truncated distribution's method of that name."""
        if method in ("logcdf", "logsf"):
            return np.log(self.conditional(call, method[3:], x))
        total = self.probability(call)
        if method in ("pmf", "logpmf", "logpdf"):
            is_inside = (x > self.low if method.endswith("pmf") else x >= self.low) & (
                x <= self.high
            )
            if method == "pmf":
                return np.where(is_inside, call(method, x) / total, 0.0)
            return np.where(is_inside, call(method, x) - np.log(total), -np.inf)

        below_low, below_high, above_low, above_high = self._tails(call)
        if method == "ppf":
            if np.any(total < _RESOLVED_LEVEL) and np.any(below_low > 0.5):
                return self.clip(call("isf", above_low - x * total))
            return self.clip(call("ppf", below_low + x * total))
        x = self.clip(x)
        if method == "cdf":
            is_upper, of_cdf, of_sf, sign = below_low > 0.5, below_low, above_low, 1
        else:
            is_upper, of_cdf, of_sf, sign = below_high > 0.5, below_high, above_high, -1
        upper = of_sf - call("sf", x) if np.any(is_upper) else 0.0
        lower = 0.0 if np.all(is_upper) else call("cdf", x) - of_cdf
        return np.clip(sign * np.where(is_upper, upper, lower) / total, 0, 1)

    def support(self, whole: tuple[Any, Any], is_discrete: bool) -> tuple[Any, Any]:
        low, high = (np.floor(self.low) + 1, np.floor(self.high)) if is_discrete else self
        return np.maximum(whole[0], low), np.minimum(whole[1], high)

    def of(self, whole: Distribution) -> Distribution:
        """For a distribution with nothing to fit."""
        call = partial(_method_of, whole)
        total = self.probability(call).item()
        if math.isnan(total):
            raise ValueError(f"{whole.label} has no probability between the limits of truncation=")
        functions: dict[str, Any] = {
            name: partial(self.conditional, call, name)
            for name in ("cdf", "logcdf", "logsf", "logpdf", "logpmf", "ppf")
            if getattr(whole, name)
        }
        if total < _RESOLVED_LEVEL or whole.is_discrete:  # quantiles are then sought
            functions["ppf"] = None
        low, high = map(float, self.support(whole.support, whole.is_discrete))
        label = f"{whole.label}, {self.words}"
        return replace(
            whole, label=label, support=(low, high), is_uniform=False, moments=None, **functions
        )


def _method_of(whole: Distribution, method: str, x: Any) -> Any:
    if method != "sf":
        return getattr(whole, method)(x)
    return 1 - whole.cdf(x) if whole.logsf is None else np.exp(whole.logsf(x))
