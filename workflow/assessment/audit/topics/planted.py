"""Faults that are planted in the audit's own routes, each of which it must catch.

A gross fault leaves out of the call what the test must know, so it needs few samples. A subtle one
bends right p-values by as little as the audit promises to see.
"""

from collections.abc import Callable, Iterator
from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy import stats

import gengof
from workflow.assessment.audit.problems import Problem, Sample, problems
from workflow.assessment.audit.processes import autoregression
from workflow.assessment.audit.settings import Setting
from workflow.assessment.audit.study import Rate, Study
from workflow.assessment.audit.topics.routes import ROUTES, SAMPLES, SMALL, pooled

Fault = Callable[..., Any]
_FOR_A_GROSS_FAULT = 750


def _ignores_estimation(problem: Problem, sample: Sample, **options: Any) -> gengof.TestResult:
    estimates = problem.test(sample, **options).parameters | problem.model.options["known"]
    null = getattr(stats, problem.model.options["fit"])(**estimates)
    return problem.test(sample, null=null, fit=None, known=None, **options)


def _ignores_rounding(problem: Problem, sample: Sample, **options: Any) -> gengof.TestResult:
    return problem.test(sample, resolution=None, **options)


def _ignores_censoring(problem: Problem, sample: Sample, **options: Any) -> gengof.TestResult:
    return problem.test(sample, x=sample.low, **options)


def _ignores_truncation(problem: Problem, sample: Sample, **options: Any) -> gengof.TestResult:
    return problem.test(sample, truncation=None, **options)


def _planted(fault: Fault, model: str, recording: str) -> list[Setting]:
    def test(problem: Problem, n: int, rng: np.random.Generator, **options: Any) -> Any:
        return fault(problem, problem.draw(n, rng), rng=rng, **options)

    return [
        Setting("", model, each.order, partial(test, each))
        for each in problems()
        if (each.model.name, each.recording.name) == (model, recording) and each.order in (1, 2)
    ]


def _ignores_dependence(n: int, rng: np.random.Generator, **options: Any) -> gengof.TestResult:
    return gengof.one_sample(autoregression(0.3, rng, (1, n))[0], rng=rng, **options)


def _bent(knots: list[float], values: list[float]) -> list[Setting]:
    """The fully specified route, with each p-value taken through a broken line."""

    def test(setting: Setting, *arguments: Any, **options: Any) -> Any:
        result = setting.test(*arguments, **options)
        pvalue = np.interp(result.pvalue, [0, *knots, 1], [0, *values, 1])
        return SimpleNamespace(pvalue=pvalue, method=result.method)

    return [each._replace(test=partial(test, each)) for each in ROUTES["fully specified"]
            if isinstance(each.order, int)]  # fmt: skip


def caught(
    own: list[Setting], samples: int, rng: np.random.Generator, effort: float
) -> Iterator[Rate]:
    """A smaller effort would only show that fewer samples see less, so it takes none off."""
    level, gap, *_ = pooled(own, SMALL, rng, 1, samples)
    is_caught = not (level.holds and gap.holds)
    remark = f"level {level.rate:.3f}, gap from uniform {gap.rate:.3f}"
    yield Rate("the fault is caught", float(is_caught), 0.0, samples, 1.0, 1.0, remark=remark)


GROSS = {
    "estimation is ignored": _planted(_ignores_estimation, "normal", "exact"),
    "estimation is ignored for counts": _planted(_ignores_estimation, "Poisson", "exact"),
    "rounding is ignored": _planted(_ignores_rounding, "normal", "rounded"),
    "censoring is ignored": _planted(_ignores_censoring, "specified", "stopped at random"),
    "truncation is ignored": _planted(_ignores_truncation, "truncated normal", "exact"),
    "dependence is ignored": [Setting("", "AR(1), 0.3", 1, _ignores_dependence)],
}
SUBTLE = {
    "the level is 0.065": _bent([0.065, 0.1], [0.05, 0.1]),
    "the level is 0.035": _bent([0.035, 0.1], [0.05, 0.1]),
    "the level is right, but the median p-value is 0.45": _bent([0.1, 0.5], [0.1, 0.45]),
}
STUDIES = [
    *(
        Study(name, partial(caught, own, _FOR_A_GROSS_FAULT), 3, True)
        for name, own in GROSS.items()
    ),
    *(Study(name, partial(caught, own, SAMPLES), 3) for name, own in SUBTLE.items()),
]
