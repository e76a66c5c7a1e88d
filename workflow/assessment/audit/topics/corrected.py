"""The true tail beyond the critical values that are corrected for n, at n = 10.

The remark has that beyond the asymptotic critical value, for which nothing is promised.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

import gengof
from workflow.assessment.audit.study import Rate, Study, scaled, share

N = 10
# The promised relative error at each nominal tail probability.
_WITHIN = {0.1: 0.05, 0.05: 0.05, 0.01: 0.05, 0.001: 0.15}


def tails(family: str, order: int, rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    statistics = gengof.statistic(rng.random((scaled(10**6, effort), N)), family, order, axis=1)
    corrected, asymptotic = (gengof.null_distribution(family, order, n=n) for n in (N, None))
    for tail, error in _WITHIN.items():
        uncorrected = np.mean(statistics >= asymptotic.isf(tail))
        yield share(
            f"tail {tail:g}",
            statistics >= corrected.isf(tail),
            tail,
            tail * (1 - error),
            tail * (1 + error),
            f"{uncorrected:.4g} without the correction",
        )


STUDIES = [
    Study(f"{family}, order {order}", partial(tails, family, order), 1, order == 2)
    for family in ("ad", "watson-truncated", "cvm-truncated")
    for order in (1, 2, 3)
]
