"""Counts: the level in huge tables, how often a finding is false, and a regression's power."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import gengof
from workflow.assessment.audit import regressions
from workflow.assessment.audit.study import Rate, Study, level, scaled, share

# The true distribution, the family that is fitted, and what is known of it.
_LAWS: dict[str, tuple[Any, str, dict[str, float]]] = {
    "Poisson(1)": (stats.poisson(1), "poisson", {}),
    "Poisson(20)": (stats.poisson(20), "poisson", {}),
    "binomial(10, 0.3)": (stats.binom(10, 0.3), "binom", {"n": 10}),
    "geometric(0.3)": (stats.geom(0.3), "geom", {}),
    "negative binomial(2, 0.3)": (stats.nbinom(2, 0.3), "nbinom", {}),
    "negative binomial at its Poisson limit": (stats.poisson(3), "nbinom", {}),
}


def large_tables(rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    pvalues = []
    for law, fit, known in _LAWS.values():
        # NumPy gives the last value whatever rounding leaves over, so it must be a likely one.
        values = np.argsort(law.pmf(np.arange(150)))
        for counts in rng.multinomial(10**12, law.pmf(values), scaled(130, effort, 4)):
            pvalues.append(gengof.one_sample(values, counts=counts, fit=fit, known=known).pvalue)
    yield level(pvalues)


def findings(rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    def found(x: np.ndarray, fit: str, known: dict[str, float]) -> set[tuple[str, int]]:
        result = gengof.one_sample(x, fit=fit, known=known, n_resamples=19, rng=rng)
        return {(each.feature, each.direction) for each in result.findings}

    samples = scaled(50, effort, 5)
    false = [
        bool(found(law.rvs(size=n, random_state=rng), fit, known))
        for law, fit, known in _LAWS.values()
        for n in (30, 300) * samples
    ]
    yield share("any finding, though the family is true", false, 0.0, high=0.05)

    # Both distributions have more variance, and more zeros, than the Poisson distribution of their
    # mean.
    draws = {
        "spread": lambda: rng.negative_binomial(3, 0.5, 200),
        "zeros": lambda: rng.poisson(4, 200) * (rng.random(200) > 0.15),
    }
    for feature, draw in draws.items():
        named = [found(draw(), "poisson", {}) for _ in range(2 * samples)]
        yield share(f"{feature} is named", [(feature, 1) in each for each in named], 1.0, low=0.9)
        wrong = [bool(each - {("spread", 1), ("zeros", 1)}) for each in named]
        yield share(f"a false finding beside {feature}", wrong, 0.0, high=0.05)


def power_of_residuals(rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    overdispersed = partial(regressions.poisson, dispersion=0.2)
    samples = (regressions.arguments(overdispersed, 100, rng) for _ in range(scaled(300, effort)))
    pvalues = [gengof.residual_test(**each, n_resamples=99, rng=rng).pvalue for each in samples]
    yield share("power 0.05", np.less_equal(pvalues, 0.05), 0.55, 0.55, remark="99 resamples")


STUDIES = [
    Study("tables of 1e12 counts", large_tables, 30),
    Study("findings on counts", findings, 16, in_slice=True),
    Study("Poisson regression against a dispersion of 0.2, n = 100", power_of_residuals, 13),
]
