"""A study measures how often the default call does something, where the truth is known.

Each module in `topics/` has a list `STUDIES`. A study's `run(rng, effort)` yields rates. An effort
of 1 is the full audit; the tests run the studies that are `in_slice` at a small one.

A rate fails in one of two ways. A *level* has a nominal value, and fails if it is measured outside
its bounds and differs from that value by more than chance explains. Any other rate has only bounds,
and fails if it is beyond one by more than chance explains. Each rate also says which true values
it would detect, so that a check that cannot fail shows as such.
"""

from collections.abc import Callable, Iterable, Iterator
from math import inf, sqrt
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

LEVEL = 0.05
# The chance of a false failure on either side. The audit has some 1,900 rates, of which some 300
# are levels. So about one run in twenty fails by chance.
_FALSE_ALARM = 1e-5
_FALSE_ALARM_OF_A_LEVEL = 1e-4
# A true value counts as detected if it fails with this probability.
_POWER = 0.9
# With fewer samples, a level of 0.10 could pass for 0.05. Such settings are reported only pooled.
FEWEST_FOR_A_LEVEL = 750
# The distribution function of null p-values may stray this far from the diagonal.
_UNIFORM_WITHIN = 0.03


class Rate(NamedTuple):
    """A measured `rate`, which should be `nominal` and must lie between `low` and `high`."""

    claim: str
    rate: float
    standard_error: float
    samples: int
    nominal: float
    low: float = 0.0
    high: float = inf
    remark: str = ""
    # Whether the rate is a plain share of the samples, and so binomial; and whether of true nulls.
    is_counted: bool = False
    is_level: bool = False

    def _passing_counts(self) -> tuple[int, int]:
        """The fewest and the most events that hold."""
        n, high = self.samples, min(self.high, 1)
        if not self.is_level:
            fewest = stats.binom.ppf(_FALSE_ALARM, n, self.low)
            return int(fewest), int(stats.binom.isf(_FALSE_ALARM, n, high))
        by_chance = stats.binom(n, self.nominal)
        fewest = min(np.ceil(self.low * n), by_chance.ppf(_FALSE_ALARM_OF_A_LEVEL))
        return int(fewest), int(max(high * n, by_chance.isf(_FALSE_ALARM_OF_A_LEVEL)))

    @property
    def holds(self) -> bool:
        if self.is_counted:
            fewest, most = self._passing_counts()
            return fewest <= round(self.rate * self.samples) <= most
        slack = stats.norm.isf(_FALSE_ALARM) * self.standard_error
        return bool(self.low - slack <= self.rate <= self.high + slack)

    @property
    def detects(self) -> tuple[float | None, float | None]:
        """The true values up to which, and from which, it would fail. None where none would."""
        if not self.is_counted:
            slack = (stats.norm.isf(_FALSE_ALARM) + stats.norm.ppf(_POWER)) * self.standard_error
            below, above = float(self.low - slack), float(self.high + slack)
            return below if below > 0 else None, above if above < inf else None
        n, (fewest, most) = self.samples, self._passing_counts()
        return (
            float(stats.beta.ppf(1 - _POWER, fewest, n - fewest + 1)) if fewest > 0 else None,
            float(stats.beta.ppf(_POWER, most + 1, n - most)) if most < n else None,
        )


class Study(NamedTuple):
    name: str
    run: Callable[[np.random.Generator, float], Iterable[Rate]]
    seconds: float  # about how much processor time it takes in full, for sharing out the chunks
    in_slice: bool = False


def share(
    claim: str, events: Any, nominal: float, low: float = 0.0, high: float = 1.0, remark: str = ""
) -> Rate:
    """The share of the samples for which `events` is true."""
    samples = int(np.size(events))
    rate = np.count_nonzero(events) / max(samples, 1)
    error = sqrt(rate * (1 - rate) / max(samples, 1))
    return Rate(claim, rate, error, samples, nominal, low, high, remark, is_counted=True)


def level(
    pvalues: Any, label: str = "", low: float = 0.04, high: float = 0.06, remark: str = ""
) -> Rate:
    """How often true nulls are rejected at 0.05."""
    claim = f"{label}: level 0.05".removeprefix(": ")
    rate = share(claim, np.less_equal(pvalues, LEVEL), LEVEL, low, high, remark)
    return rate._replace(is_level=True)


def small_level(pvalues: Any, label: str = "") -> Iterator[Rate]:
    """At 0.001, if about ten rejections are due. Such a p-value may be conservative."""
    if np.size(pvalues) >= 10_000:
        claim = f"{label}: level 0.001".removeprefix(": ")
        rate = share(claim, np.less_equal(pvalues, 0.001), 0.001, 0.0, 0.0015)
        yield rate._replace(is_level=True)


def uniformity(pvalues: Any) -> Rate:
    """The largest gap between the share of p-values up to α and α, for α = 0.05, 0.1, … 0.95.

    Those are the values that 19 resamples can give. With few samples the bound is that of
    Dvoretzky, Kiefer and Wolfowitz on the gap that chance gives.
    """
    alphas, samples = np.arange(1, 20) / 20, int(np.size(pvalues))
    gaps = np.sort(pvalues).searchsorted(alphas + 1e-12) / samples - alphas
    by_chance = sqrt(np.log(2 / _FALSE_ALARM_OF_A_LEVEL) / (2 * samples))
    worst = np.abs(gaps).argmax()
    remark = f"{gaps[worst]:+.3f} at {alphas[worst]:g}"
    high = max(_UNIFORM_WITHIN, by_chance)
    return Rate("gap from uniform p-values", abs(gaps[worst]), 0.0, samples, 0.0, 0.0, high, remark)


def scaled(samples: int, effort: float, least: int = 20) -> int:
    return max(round(samples * effort), min(least, samples))
