"""Whether the confidence interval covers the true distance, which is computed from the two cdfs."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
from scipy import stats

import gengof
from workflow.assessment.audit.study import Rate, Study, scaled, share

TURN, NORMAL = 2 * np.pi, stats.norm()
LINE, CIRCLE = np.linspace(-12, 24, 3601), np.linspace(-np.pi, np.pi, 721)
HALVES = np.arange(-12, 40) + 0.5
# Takes a generator and the shape (n, samples); gives a result, and the true distances.
Trial = Callable[[np.random.Generator, tuple[int, int]], tuple[gengof.TestResult, Any]]


def _gap(first: Any, second: Any, at: np.ndarray) -> Any:
    gaps = first.cdf(at[:, None]) - second.cdf(at[:, None])
    return np.ptp(gaps, axis=0) if at is CIRCLE else np.abs(gaps).max(axis=0)


def _options(at: np.ndarray) -> dict[str, Any]:
    return {"method": "limit", "period": TURN if at is CIRCLE else None}


def _given(law: Any, null: Any, at: np.ndarray, rng: Any, shape: Any, **rounding: Any) -> Any:
    x = law.rvs(shape, random_state=rng)
    result = gengof.one_sample(x.round() if rounding else x, null, **_options(at), **rounding)
    return result, _gap(law, null, at)


def _fitted(law: Any, rng: Any, shape: Any) -> Any:
    result = gengof.one_sample(law.rvs(shape, random_state=rng), fit="norm", method="limit")
    return result, _gap(law, stats.norm(**result.parameters), LINE[::4])


def _groups(laws: list[Any], at: np.ndarray, rng: Any, shape: tuple[int, int]) -> Any:
    """The groups have n, 2n, … values."""
    groups = [law.rvs((k * shape[0], shape[1]), random_state=rng) for k, law in enumerate(laws, 1)]
    truth = max(_gap(*pair, at) for pair in combinations(laws, 2))
    return gengof.k_sample(groups, **_options(at)), truth


def _coverage(
    trial: Trial, samples: int, rng: np.random.Generator, effort: float
) -> Iterator[Rate]:
    for n in 15, 400:
        result, truth = trial(rng, (n, scaled(samples, effort)))
        is_held = (result.distance.low <= truth) & (truth <= result.distance.high)
        yield share(f"the interval covers the distance, n = {n}", is_held, 0.95, 0.94)


BELL, FLAT, POISSON = stats.vonmises(1), stats.uniform(-np.pi, TURN), stats.poisson(3)
TRIALS: dict[str, tuple[Trial, int]] = {
    "specified, true": (partial(_given, NORMAL, NORMAL, LINE), 4000),
    "specified, shifted": (partial(_given, stats.norm(0.5), NORMAL, LINE), 2000),
    "specified, wider": (partial(_given, stats.norm(0, 1.5), NORMAL, LINE), 2000),
    "specified, rounded": (partial(_given, stats.norm(0.3), NORMAL, HALVES, resolution=1), 1000),
    "specified, discrete": (partial(_given, stats.poisson(3.5), POISSON, HALVES), 500),
    "fitted, true": (partial(_fitted, NORMAL), 200),
    "fitted, skewed": (partial(_fitted, stats.gamma(2)), 200),
    "circle, true": (partial(_given, FLAT, FLAT, CIRCLE), 4000),
    "circle, turned": (partial(_given, stats.vonmises(1, 0.5), BELL, CIRCLE), 1000),
    "two groups, alike": (partial(_groups, [NORMAL] * 2, LINE), 4000),
    "two groups, shifted": (partial(_groups, [NORMAL, stats.norm(0.7)], LINE), 2000),
    "two groups, tied": (partial(_groups, [POISSON, stats.poisson(4)], HALVES), 200),
    "four groups, alike": (partial(_groups, [NORMAL] * 4, LINE), 1000),
    "three groups, one wider": (partial(_groups, [stats.norm(0, 2), NORMAL, NORMAL], LINE), 1000),
    "groups on a circle, alike": (partial(_groups, [BELL] * 2, CIRCLE), 1000),
    "groups on a circle": (partial(_groups, [BELL, stats.vonmises(3)], CIRCLE), 400),
}  # fmt: skip
STUDIES = [
    Study(name, partial(_coverage, *trial), 2.0, name in ("specified, true", "two groups, alike"))
    for name, trial in TRIALS.items()
]
