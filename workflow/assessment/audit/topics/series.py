"""Stationary series: the level with dependent=True, its cost in power, and the warning without it.

Each process is taken at effective sizes of 50 and 200, and put to every kind of test. The level
must lie between 0.03 and 0.08. So should the rate for each process and for each kind of test, but
those fail only if they are outside by more than chance explains, since no method is exact here.
"""

import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import special, stats

import gengof
from workflow.assessment.audit.processes import PROCESSES, autoregression
from workflow.assessment.audit.study import Rate, Study, level, scaled, share

NORMAL, POISSON = stats.norm(), stats.poisson(3)
# Takes the probability integral transforms of three series, and options of the test.
Test = Callable[..., gengof.TestResult]


def _one(quantiles: Callable[[np.ndarray], np.ndarray], **given: Any) -> Test:
    return lambda u, **options: gengof.one_sample(quantiles(u[0]), **given, **options)


def _groups(count: int, quantiles: Any = np.asarray, **given: Any) -> Test:
    """The last group has no dependence, and is shorter."""

    def test(u: np.ndarray, **options: Any) -> gengof.TestResult:
        independent = np.random.default_rng(u[2].argsort()).random(max(u.shape[1] // 2, 50))
        groups = [*u[:2], independent] if count == 3 else u[:2]
        return gengof.k_sample([quantiles(each) for each in groups], **given, **options)

    return test


def _regression(is_poisson: bool, u: np.ndarray, **options: Any) -> gengof.TestResult:
    import statsmodels.api as sm

    time = np.linspace(-1, 1, u.shape[1])
    design = np.column_stack([np.ones(time.size), time])
    if is_poisson:
        y = stats.poisson.ppf(u[0], np.exp(1 + time / 2))
        return gengof.residual_test(sm.GLM(y, design, sm.families.Poisson()).fit(), **options)
    return gengof.residual_test(sm.OLS(time + special.ndtri(u[0]), design).fit(), **options)


# With the share of the samples that each gets, since some take several times as long.
TESTS: dict[str, tuple[Test, float]] = {
    "specified, order 1": (_one(np.asarray), 1),
    "specified, order 2": (_one(np.asarray, order=2), 1),
    "specified, auto": (_one(np.asarray, order="auto"), 0.3),
    "normality, order 1": (_one(special.ndtri, fit="norm"), 1),
    "normality, auto": (_one(special.ndtri, fit="norm", order="auto"), 0.3),
    "rounded, normality": (_one(lambda u: special.ndtri(u).round(), fit="norm", resolution=1), 0.5),
    "counts, fitted": (_one(POISSON.ppf, fit="poisson"), 0.5),
    "circle": (_one(np.asarray, period=1), 0.5),
    "two groups": (_groups(2), 0.7),
    "three unlike groups, tied, cvm": (_groups(3, POISSON.ppf, family="cvm"), 0.5),
    "linear regression": (partial(_regression, False), 0.5),
    "Poisson regression": (partial(_regression, True), 0.2),
}


def quietly(test: Callable[[], gengof.TestResult]) -> tuple[gengof.TestResult, str]:
    """The result, and the text of its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return test(), " ".join(str(each.message) for each in caught)


def levels(size: int, samples: int, rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    """At an effective size."""
    pvalues = {}
    for process, (draw, shortest) in PROCESSES.items():
        most = scaled(samples, effort, 1)
        pool = draw(rng, (3 * most * len(TESTS), shortest * size // 50))
        for (kind, (test, part)), own in zip(
            TESTS.items(), np.split(pool, len(TESTS)), strict=True
        ):
            triples = np.split(own, most)[: max(round(part * most), 1)]
            results = (quietly(partial(test, u, dependent=True))[0] for u in triples)
            pvalues[process, kind] = [result.pvalue for result in results]
    for name in (*PROCESSES, *TESTS):
        own = np.concatenate([found for key, found in pvalues.items() if name in key])
        yield share(f"{name}: rejected at 0.05", own <= 0.05, 0.05, 0.03, 0.08)
    pooled = np.concatenate(list(pvalues.values()))
    yield level(pooled, "all", 0.03, 0.08)
    yield share("all: level 0.01", pooled <= 0.01, 0.01, 0.004, 0.02)
    yield share("all: level 0.001", pooled <= 0.001, 0.001, 0.0, 0.005)


ALTERNATIVES: dict[str, tuple[Any, dict[str, Any]]] = {
    "shift, order 1": (stats.norm(0.1, 1), {"null": NORMAL}),
    "spread, order 2": (stats.norm(0, 1.08), {"null": NORMAL, "order": 2}),
    "spread, auto": (stats.norm(0, 1.08), {"null": NORMAL, "order": "auto"}),
    "heavy tails, normality": (stats.t(9), {"fit": "norm"}),
    "skew, normality": (stats.gamma(50), {"fit": "norm"}),
    "skew, normality, auto": (stats.gamma(60), {"fit": "norm", "order": "auto"}),
    "heavy tails, normality, auto": (stats.t(13), {"fit": "norm", "order": "auto"}),
}


def power_lost(rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    """The same independent samples of 500 get both tests."""
    for name, (alternative, options) in ALTERNATIVES.items():
        count = scaled(300 if options.get("order") == "auto" else 1000, effort)
        test = partial(
            gengof.one_sample, alternative.rvs((500, count), random_state=rng), **options
        )
        plain, allowed = (quietly(partial(test, dependent=each))[0] for each in (False, True))
        lost = 1.0 * (plain.pvalue <= 0.05) - (allowed.pvalue <= 0.05)
        remark = f"of a power of {np.mean(plain.pvalue <= 0.05):.2f}"
        error = lost.std() / np.sqrt(count)
        yield Rate(f"{name}: power lost", lost.mean(), error, count, 0.0, -1.0, 0.05, remark)


def warning(rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    """Rejections of a true null that dependence causes, and right ones of independent data."""
    count = scaled(2000, effort)
    for kind in ("specified, order 1", "normality, order 1", "two groups", "circle"):
        triples = np.split(autoregression(0.5, rng, (3 * count, 200)), count)
        found = [quietly(partial(TESTS[kind][0], u)) for u in triples]
        warned = ["dependent=True" in text for result, text in found if result.pvalue <= 0.05]
        yield share(f"{kind}: warned, at a correlation of 0.5", warned, 1.0, 0.9)
    for name, alternative, null in (
        ("normal", stats.norm(1, 1), NORMAL),
        ("Cauchy", stats.cauchy(), NORMAL),
        ("rare counts", stats.poisson(0.05), stats.poisson(0.5)),
    ):
        samples = [alternative.rvs(n, random_state=rng) for n in [30, 200, 5000] * (count // 3)]
        texts = [quietly(partial(gengof.one_sample, x, null, method="limit"))[1] for x in samples]
        warned = ["dependent=True" in text for text in texts]
        yield share(f"{name}: warned, though independent", warned, 0.004, high=0.01)


def reports(rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    """What a result says beside its p-value, and what is said of series that are not stationary."""
    covered, false, named, alarmed = [], [], [], []
    for draw, shortest in PROCESSES.values():
        for u in draw(rng, (scaled(60, effort, 2), 2 * shortest)):
            x = special.ndtri(u) + 0.6
            result, text = quietly(partial(gengof.one_sample, x, NORMAL, dependent=True))
            truth = 2 * NORMAL.cdf(0.3) - 1
            covered.append(result.distance.low <= truth <= result.distance.high)
            claims = {(each.feature, each.direction) for each in result.findings}
            false.append(bool(claims - {("location", 1)}))
            named.append(("location", 1) in claims)
            alarmed.append("There is a trend" in text)
    yield share("the distance's interval covers", covered, 0.95, 0.94)
    yield share("a false finding", false, 0.0, high=0.05)
    yield share("the shift is named", named, 1.0, 0.8)
    yield share("a stationary series is said to have a trend", alarmed, 0.002, high=0.02)
    noise = rng.standard_normal((scaled(200, effort), 500))
    for cause, series in (
        ("random walk", noise.cumsum(axis=1)),
        ("trend", noise + np.linspace(-1, 1, 500)),
    ):
        texts = [
            quietly(partial(gengof.one_sample, x, fit="norm", dependent=True))[1] for x in series
        ]
        yield share(f"a {cause} is named", [cause in text for text in texts], 1.0, 0.95)


STUDIES = [
    Study("level at an effective size of 50", partial(levels, 50, 100), 150),
    Study("level at an effective size of 200", partial(levels, 200, 40), 90),
    Study("power lost on independent data", power_lost, 100),
    Study("the warning of dependence", warning, 15, in_slice=True),
    Study("findings, intervals and trends", reports, 25, in_slice=True),
]
