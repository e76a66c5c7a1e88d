"""Rounded data whose step the user does not give, and lifetimes in whole units.

Every common family is tested as a fully specified null, with `loc` known, and with all fitted. With
order="auto" a true null may be rejected 7% of the time at most. With a numbered order, so may it
without a warning. In each of the three, a family meets every step and every size, as in a Latin
square. Rates are pooled over them.
"""

import itertools
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

import gengof
from workflow.assessment.audit.fit_shapes import REQUIRED, member
from workflow.assessment.audit.fit_trials import SHORT
from workflow.assessment.audit.study import Rate, Study, level, scaled, share

STEPS = (0.001, 0.01, 0.1, 0.5)  # in standard deviations
SIZES = (20, 200, 2000, 20_000)
WAYS: dict[str, Callable[[str, Any], dict[str, Any]]] = {
    "specified": lambda name, distribution: {"null": distribution},
    "loc known": lambda name, distribution: {"fit": name, "known": {"loc": 0.0}},
    "all fitted": lambda name, distribution: {"fit": name},
}
_MOST = 0.07


class Outcome(NamedTuple):
    of_auto: float  # the p-value
    unwarned: bool


def _spread(distribution: Any) -> float:
    """The standard deviation; for heavy tails, that of a normal with the same quartiles."""
    robust = np.ptp(distribution.ppf([0.25, 0.75])) / 1.349
    with np.errstate(all="ignore"):
        return float(np.fmin(distribution.std(), 2 * robust))


def tested(x: np.ndarray, rng: np.random.Generator, **options: Any) -> tuple[float, bool]:
    """The p-value, and whether there is a warning. A refusal counts as not rejecting."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            return gengof.one_sample(x, rng=rng, **options).pvalue, bool(caught)
        except ValueError:
            return 1.0, False


def outcomes(
    name: str, way: str, step: float, n: int, samples: int, rng: np.random.Generator
) -> Iterator[Outcome]:
    """At one of the family's shapes, ordinary or difficult."""
    distribution = member(name, REQUIRED[name][rng.integers(len(REQUIRED[name]))])
    options: dict[str, Any] = SHORT | WAYS[way](name, distribution)
    width = step * _spread(distribution)
    if name == "vonmises":
        width = 2 * np.pi / round(2 * np.pi / width)
        options["period"] = 2 * np.pi
    for x in width * np.round(distribution.rvs((samples, n), random_state=rng) / width):
        of_auto, _ = tested(x, rng, order="auto", **options)
        of_order, has_warned = tested(x, rng, order=int(rng.integers(1, 4)), **options)
        yield Outcome(of_auto, of_order <= 0.05 and not has_warned)


def unstated(
    way: str, samples: tuple[int, ...], rng: np.random.Generator, effort: float
) -> Iterator[Rate]:
    found: list[Outcome] = []
    for turn, name in enumerate(REQUIRED, list(WAYS).index(way)):
        for n, count in zip(SIZES, samples, strict=True):
            step = STEPS[(turn + SIZES.index(n)) % len(STEPS)]
            found += outcomes(name, way, step, n, scaled(count, effort, 1), rng)
    yield level([each.of_auto for each in found], "auto", high=_MOST)
    unwarned = share("rejected unwarned", [each.unwarned for each in found], 0.05, high=_MOST)
    yield unwarned._replace(is_level=True)


def steep_ends(rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    """A density that is high at a fitted end puts ties among the extreme values first."""
    found = []
    for name, shapes in (("expon", ()), ("uniform", ()), ("pareto", (3,))):
        distribution = member(name, shapes)
        width = 0.005 * _spread(distribution)
        options = {"fit": name, "known": {"loc": 0} if shapes else None, "order": "auto"} | SHORT
        samples = distribution.rvs((scaled(300, effort), 1500), random_state=rng)
        found += [tested(width * np.round(x / width), rng, **options)[0] for x in samples]
    yield level(found, "auto", high=_MOST)


def whole_units(rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    """Lives and follow-up times are rounded alike, and a tie between the two is an event."""
    ways: dict[str, Any] = {"nearest": np.round, "down": np.floor, "up": np.ceil}
    found = []
    for n, (rounding, whole) in itertools.product((2000, 20_000), ways.items()):
        for _ in range(scaled(150, effort, 4)):
            lives, ends = whole(12 * rng.weibull(1.5, n)), whole(rng.uniform(0, 30, n))
            data = stats.CensoredData.right_censored(np.minimum(lives, ends), lives > ends)
            options: dict[str, Any] = {"resolution": 1, "rounding": rounding, "known": {"loc": 0}}
            found.append(gengof.one_sample(data, fit="weibull_min", **options).pvalue)
    yield level(found)


STUDIES = [
    *(
        Study(f"step not given, {way}", partial(unstated, way, samples), seconds)
        for way, samples, seconds in (
            ("specified", (30, 30, 8, 4), 100),
            ("loc known", (22, 22, 4, 2), 70),
            ("all fitted", (20, 20, 4, 2), 100),
        )
    ),
    Study("step not given, steep ends", steep_ends, 55),
    Study("lives and follow-up in whole units", whole_units, 20, in_slice=True),
]
