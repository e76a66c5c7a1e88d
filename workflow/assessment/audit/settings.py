"""True null hypotheses of every kind, each with the route by which it gets its p-value.

Those of one sample are generated from the models, recording schemes and orders of `problems.py`, so
that a new model or scheme is audited by itself. Every sample is tested with 19 resamples of its
own. That is the fewest with which an exact test has the level 0.05, and each costs a fit.
"""

import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

import gengof
from workflow.assessment.audit import regressions
from workflow.assessment.audit.problems import ORDERS, Problem, problems

RESAMPLES = 19


class Setting(NamedTuple):
    """`test(n, rng, **options)` draws a sample for which the null is true, and tests it."""

    route: str
    name: str
    order: Any
    test: Callable[..., gengof.TestResult]

    def result(self, n: int, rng: np.random.Generator) -> gengof.TestResult:
        with warnings.catch_warnings(action="ignore"):
            return self.test(n, rng=rng, order=self.order, n_resamples=RESAMPLES)


def _route(problem: Problem) -> str:
    model, recording = problem.model, problem.recording
    is_fitted = "fit" in model.options
    if recording.censors:
        return "fitted, censored" if is_fitted else "fully specified, censored"
    if "truncation" in model.options:
        return "truncated"
    if not is_fitted:
        has_ties = recording.rounds or model.is_discrete or "atom" in model.name
        return "fully specified, tied" if has_ties else "fully specified"
    if model.is_discrete:
        return "zero-inflated" if model.options["fit"].startswith("zi") else "fitted counts"
    return "fitted, rounded" if recording.rounds else "fitted"


def _one_sample(problem: Problem, n: int, rng: Any, **options: Any) -> gengof.TestResult:
    x = problem.model.truth.rvs(size=n, random_state=rng).astype(float)
    return problem.test(problem.recording.record(x, problem.model, rng), rng=rng, **options)


def _residuals(make: regressions.Maker, n: int, rng: Any, **options: Any) -> gengof.TestResult:
    """Once in thousands of samples statsmodels does not converge, which leaves no model to test."""
    while True:
        try:
            return gengof.residual_test(**regressions.arguments(make, n, rng), rng=rng, **options)
        except ValueError as fault:
            if "did not converge" not in str(fault):
                raise


def _groups(
    truth: Any, parts: tuple[float, ...], period: float | None, n: int, rng: Any, **options: Any
) -> gengof.TestResult:
    groups = [truth.rvs(round(part * n), random_state=rng) for part in parts]
    return gengof.k_sample(groups, period=period, rng=rng, **options)


_GROUPS = [
    ("groups", "two groups", stats.norm(), (0.5, 0.5), None),
    ("groups", "three unequal groups", stats.cauchy(), (0.2, 0.3, 0.5), None),
    ("groups", "two groups on a circle", stats.vonmises(1), (0.4, 0.6), 2 * np.pi),
    ("groups, tied", "two groups of counts", stats.poisson(6), (0.4, 0.6), None),
    ("groups, tied", "three groups of counts", stats.poisson(3), (0.2, 0.3, 0.5), None),
]


def settings() -> Iterator[Setting]:
    for problem in problems():
        if not problem.refusal:
            test = partial(_one_sample, problem)
            yield Setting(_route(problem), problem.model.name, problem.order, test)
    for order in ORDERS:
        for route, name, make in regressions.MODELS:
            yield Setting(route, name, order, partial(_residuals, make))
        for route, name, *design in _GROUPS:
            yield Setting(route, name, order, partial(_groups, *design))
