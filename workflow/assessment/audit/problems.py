"""Every kind of model, recording scheme and order, as data that can be drawn and tested.

The tests that compare routes take their cases from these three lists, and so cover whatever is
added to one of them. Only the public interface is used.
"""

import itertools
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

import gengof

Options = dict[str, Any]


class Model(NamedTuple):
    """A `truth` that can be drawn from, and the `options` of a null hypothesis that it meets."""

    name: str
    truth: Any
    options: Options
    # The options for data that were multiplied by a factor; None if the data have no unit.
    in_unit: Callable[[float], Options] | None = None

    @property
    def is_discrete(self) -> bool:
        return hasattr(self.truth, "pmf")

    def quantiles(self, u: np.ndarray) -> np.ndarray:
        if "period" not in self.options:
            return self.truth.ppf(u)
        # SciPy solves for each angle by itself, which would take longer than the test.
        angles = self.truth.mean() + np.linspace(-np.pi, np.pi, 20_001)
        return np.interp(u, self.truth.cdf(angles), angles)

    @property
    def step(self) -> float:
        """A coarse rounding: about a fifth of the interquartile range, and 1/36 of a circle."""
        if "period" in self.options:
            return self.options["period"] / 36
        return float(f"{np.ptp(self.truth.ppf([0.25, 0.75])) / 5:.1g}")


class _ClippedNormal(stats.rv_continuous):
    """The larger of 0 and a normal value, which has an atom at 0."""

    def _cdf(self, x: Any, mean: Any) -> Any:
        return np.where(x >= 0, stats.norm.cdf(x - mean), 0.0)

    def _ppf(self, q: Any, mean: Any) -> Any:
        return np.maximum(mean + stats.norm.ppf(q), 0.0)

    def _argcheck(self, mean: Any) -> Any:
        return np.isfinite(mean)


clipped_normal = _ClippedNormal(name="clipped_normal")


def _specified(name: str, family: Any, *shapes: float, loc: float = 0, scale: float = 1) -> Model:
    def in_unit(factor: float) -> Options:
        return {"null": family(*shapes, loc=loc * factor, scale=scale * factor)}

    return Model(name, in_unit(1)["null"], in_unit(1), in_unit)


def _fitted(name: str, truth: Any, **known: float) -> Model:
    """Of the known parameters, only a `loc` of 0 keeps its value in another unit."""
    options = {"fit": truth.dist.name, "known": known}
    has_unit = not hasattr(truth, "pmf")
    return Model(name, truth, options, (lambda _: options) if has_unit else None)


def _truncated(name: str, family: str, truth: Any, low: float, **known: float) -> Model:
    def in_unit(factor: float) -> Options:
        return {"fit": family, "known": known, "truncation": (low * factor, None)}

    return Model(name, truth, in_unit(1), None if hasattr(truth, "pmf") else in_unit)


def _table(chances: np.ndarray, first: int = 0) -> Any:
    values = np.arange(first, chances.size)
    return stats.rv_discrete(values=(values, chances[first:] / chances[first:].sum()))


def _zero_inflated(name: str, family: str, plain: Any) -> Model:
    counts = np.arange(100)
    return Model(name, _table(0.8 * plain.pmf(counts) + 0.2 * (counts == 0)), {"fit": family})


def _angles(name: str, is_fitted: bool) -> Model:
    def in_unit(factor: float) -> Options:
        null = stats.vonmises(1.5, loc=factor, scale=factor)
        hypothesis = {"fit": "vonmises"} if is_fitted else {"null": null}
        return {"period": 2 * np.pi * factor, **hypothesis}

    return Model(name, stats.vonmises(1.5, loc=1), in_unit(1), in_unit)


MODELS = [
    _specified("specified", stats.gamma, 4, scale=2),
    _specified("specified with an atom", clipped_normal, 0.7),
    _angles("specified on a circle", is_fitted=False),
    Model("specified counts", stats.poisson(6), {"null": stats.poisson(6)}),
    _fitted("normal", stats.norm(20, 3)),
    _fitted("gamma", stats.gamma(4, scale=2), loc=0),
    _fitted("shifted exponential", stats.expon(5, 2)),
    _fitted("Cauchy", stats.cauchy(20, 3)),
    _angles("von Mises", is_fitted=True),
    _fitted("Poisson", stats.poisson(6)),
    _fitted("negative binomial", stats.nbinom(3, 0.3)),
    _zero_inflated("zero-inflated Poisson", "zipoisson", stats.poisson(6)),
    _zero_inflated("zero-inflated negative binomial", "zinbinom", stats.nbinom(5, 0.4)),
    _truncated("truncated normal", "norm", stats.truncnorm(-1, np.inf, 20, 3), 17),
    _truncated("Poisson without zeros", "poisson", _table(stats.poisson(4).pmf(range(40)), 1), 0),
]


class Sample(NamedTuple):
    """Intervals (low, high] that hold the true values; the ends are equal for an uncensored one."""

    low: np.ndarray
    high: np.ndarray
    resolution: float | None = None

    @property
    def is_censored(self) -> bool:
        return bool(np.any(self.low < self.high))

    @property
    def data(self) -> Any:
        if self.is_censored:
            return stats.CensoredData.interval_censored(self.low, self.high)
        return self.low

    def rows(self, which: Any) -> "Sample":
        return Sample(self.low[which], self.high[which], self.resolution)


class Recording(NamedTuple):
    """`record(x, model, rng)` gives what is seen of the true values x."""

    name: str
    record: Callable[[np.ndarray, Model, np.random.Generator], Sample]
    rounds: bool = False
    censors: bool = False


def _exact(x: np.ndarray, model: Model, rng: np.random.Generator) -> Sample:
    return Sample(x, x)


def _rounded(x: np.ndarray, model: Model, rng: np.random.Generator) -> Sample:
    rounded = model.step * np.round(x / model.step)
    return Sample(rounded, rounded, model.step)


def _stopped_at_random(x: np.ndarray, model: Model, rng: np.random.Generator) -> Sample:
    stops = model.truth.ppf(rng.uniform(0.4, 0.999, x.size))
    return Sample(np.minimum(x, stops), np.where(x > stops, np.inf, x))


def _rounded_above_a_limit(x: np.ndarray, model: Model, rng: np.random.Generator) -> Sample:
    rounded = _rounded(x, model, rng).low
    limit = model.step * (np.round(model.truth.ppf(0.25) / model.step) + 0.5)
    return Sample(np.where(x > limit, rounded, -np.inf), np.maximum(rounded, limit), model.step)


def _inspected(x: np.ndarray, model: Model, rng: np.random.Generator) -> Sample:
    times = np.unique([-np.inf, *model.truth.ppf(np.linspace(0.1, 0.9, 7)), np.inf])
    after = times.searchsorted(x)
    return Sample(times[after - 1], times[after])


RECORDINGS = [
    Recording("exact", _exact),
    Recording("rounded", _rounded, rounds=True),
    Recording("stopped at random", _stopped_at_random, censors=True),
    Recording("rounded above a detection limit", _rounded_above_a_limit, True, True),
    Recording("inspected", _inspected, censors=True),
]
ORDERS: list[Any] = [1, 2, (1, 2, 3), "auto"]


class Problem(NamedTuple):
    model: Model
    recording: Recording
    order: Any

    @property
    def name(self) -> str:
        return f"{self.model.name}, {self.recording.name}, order {self.order}"

    @property
    def refusal(self) -> str | None:
        """Words of the reason why this combination cannot be tested, if it cannot."""
        if self.recording.censors and "period" in self.model.options:
            return "a circle has no above or below"
        if self.recording.rounds and self.model.is_discrete:
            return "discrete"
        return None

    def draw(self, n: int, rng: np.random.Generator, misfit: float = 0.0) -> Sample:
        """A `misfit` above 0 bends the truth's quantiles, so that no model here is right."""
        u = rng.random(n)
        u += misfit * np.sin(3 * np.pi * u) / (3 * np.pi)
        return self.recording.record(self.model.quantiles(u), self.model, rng)

    def test(self, sample: Sample, **more: Any) -> gengof.TestResult:
        options = {"x": sample.data, "order": self.order, "resolution": sample.resolution}
        return gengof.one_sample(**(options | self.model.options | more))


def problems(turn: int | None = None) -> Iterator[Problem]:
    """Every combination; or every model and recording, with the orders in turn from this one."""
    for (i, model), (j, recording) in itertools.product(enumerate(MODELS), enumerate(RECORDINGS)):
        orders = ORDERS if turn is None else [ORDERS[(i + j + turn) % len(ORDERS)]]
        yield from (Problem(model, recording, order) for order in orders)
