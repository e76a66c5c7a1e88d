"""Heavy censoring: the level, the distance's interval, and how often a finding is false.

The values are Weibull. The first three designs censor about 60% of them, and the last two all.
A p-value from 19 resamples is at most 0.05 as often as one from many, and costs far less.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import stats
from scipy.stats import CensoredData

import gengof
from workflow.assessment.audit.study import Rate, Study, level, scaled, share

_LAW = stats.weibull_min(1.5)
_FIT = {"fit": "weibull_min", "known": {"loc": 0}}


def _stopped(x: np.ndarray, stops: Any) -> CensoredData:
    return CensoredData.right_censored(np.minimum(x, stops), x > stops)


def _detected(x: np.ndarray, limits: np.ndarray) -> CensoredData:
    return CensoredData.left_censored(np.maximum(x, limits), x < limits)


def _inspected(x: np.ndarray, times: Any) -> CensoredData:
    times = np.broadcast_to(times, (x.size, np.shape(times)[-1]))
    before = times < x[:, None]
    low, high = np.where(before, times, 0).max(axis=1), np.where(before, np.inf, times).min(axis=1)
    return CensoredData.interval_censored(low, high)


_DESIGNS: dict[str, Callable[[np.ndarray, np.random.Generator], CensoredData]] = {
    "one stopping time": lambda x, rng: _stopped(x, 0.64),
    "random stopping times": lambda x, rng: _stopped(x, rng.uniform(0, 1.35, x.size)),
    "three detection limits": lambda x, rng: _detected(x, rng.choice([0.5, 1, 1.5], x.size)),
    "common inspections": lambda x, rng: _inspected(x, [0.3, 0.6, 1, 1.5]),
    "own inspections": lambda x, rng: _inspected(x, rng.uniform(0.2, 0.8, (x.size, 3)).cumsum(1)),
}


def _results(
    design: str, n: int, samples: int, rng: np.random.Generator, truth: Any = _LAW, **options: Any
) -> Iterator[gengof.TestResult]:
    for _ in range(samples):
        data = _DESIGNS[design](truth.rvs(n, random_state=rng), rng)
        yield gengof.one_sample(data, n_resamples=19, rng=rng, **options)


def heavy(
    n: int, options: dict[str, Any], rng: np.random.Generator, effort: float
) -> Iterator[Rate]:
    results = (_results(design, n, scaled(300, effort, 4), rng, **options) for design in _DESIGNS)
    yield level([each.pvalue for own in results for each in own], "all designs")


def _true_distance(truth: Any, design: str) -> tuple[float, float]:
    """Over the range that every sample can see, and over the most that any can."""
    surely, possibly = {
        "one stopping time": ((0, 0.6), (0, 0.64)),
        "random stopping times": ((0, 0.7), (0, 1.35)),
        "three detection limits": ((0.9, 9), (0.5, 9)),
        "common inspections": ((0.3, 1.5), (0, 9)),
        "own inspections": ((0.5, 1.3), (0, 9)),
    }[design]
    grids = (np.linspace(*ends, 2000) for ends in (surely, possibly))
    least, most = (np.abs(truth.cdf(x) - _LAW.cdf(x)).max() for x in grids)
    return least, most


def explanations(rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    """Shorter lives have a cdf above the null's everywhere, so the true findings are known."""
    shorter = stats.weibull_min(1.5, scale=0.7)
    for name, truth, true in (
        ("the null is true", _LAW, set()),
        ("lives are shorter", shorter, {("location", -1), ("share", 1)}),
    ):
        false, missed, named = [], [], []
        for design in _DESIGNS:
            least, most = _true_distance(truth, design)
            for n in (30, 300):
                for result in _results(design, n, scaled(50, effort, 2), rng, truth, null=_LAW):
                    found = {(each.feature, each.direction) for each in result.findings}
                    false.append(bool(found - true))
                    missed.append(result.distance.low > most or result.distance.high < least)
                    named += [bool(found & true)] * (n == 300 and design != "own inspections")
        yield share(f"a false finding where {name}", false, 0.0, high=0.05)
        yield share(f"the distance's interval misses where {name}", missed, 0.05, high=0.05)
    yield share("shorter lives are named at n = 300", named, 1.0, low=0.9)


STUDIES = [
    Study("heavily censored, fully specified, n = 30", partial(heavy, 30, {"null": _LAW}), 20),
    Study("heavily censored, fitted, n = 30", partial(heavy, 30, _FIT), 55),
    Study("censored findings and distances", explanations, 26, in_slice=True),
]
