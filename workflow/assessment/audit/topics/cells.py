"""Few distinct values, where every outcome can be listed with its probability.

Each rate is the true tail of the outcome whose p-value falls shortest of it, down to 1e-8.
"""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from scipy import stats

import gengof
from workflow.assessment.audit.study import Rate, Study

_TARGETS = (0.05, 1e-3, 1e-6, 1e-8)


def _outcomes(n: int, shares: np.ndarray) -> np.ndarray:
    """All counts that add up to n, but for those less likely than 1e-13 in some cell."""
    likeliest = int(shares.argmax())
    chances = (stats.binom.pmf(np.arange(n + 1), n, p) for p in np.delete(shares, likeliest))
    others = np.array(list(product(*(np.flatnonzero(each > 1e-13) for each in chances))))
    counts = np.insert(others, likeliest, n - others.sum(axis=1), axis=1)
    return counts[counts[:, likeliest] >= 0]


def _tails(extremeness: np.ndarray, chances: np.ndarray) -> np.ndarray:
    order, tied = np.argsort(-extremeness), extremeness - 1e-9 * abs(extremeness)
    return np.cumsum(chances[order])[np.searchsorted(-extremeness[order], -tied, "right") - 1]


def _worst(pvalues: np.ndarray, tails: np.ndarray) -> Rate:
    worst = np.argmax(np.where(tails >= 1e-8, tails / np.maximum(pvalues, 1e-300), 0))
    stated, claim = float(pvalues[worst]), "true tail of the least safe p-value"
    return Rate(claim, float(tails[worst]), 0.0, pvalues.size, stated, high=1.5 * stated)


def given(
    n: int, shares: tuple[float, ...], order: Any, rng: np.random.Generator, effort: float
) -> Iterator[Rate]:
    values, counts = np.arange(len(shares)), _outcomes(n, np.array(shares))
    x = np.tile(values, len(counts)).repeat(counts.ravel()).reshape(-1, n)
    result = gengof.one_sample(x, stats.rv_discrete(values=(values, shares)), order=order, axis=1)
    chances = stats.multinomial.pmf(counts, n, shares)
    # Outcomes may share a floor or a ceiling of the p-value, which the statistic tells apart.
    extremeness = result.statistic if isinstance(order, int) else -result.pvalue
    yield _worst(result.pvalue, _tails(extremeness, chances))


def groups(
    n: int, blocks: tuple[int, ...], order: Any, rng: np.random.Generator, effort: float
) -> Iterator[Rate]:
    """A group of n among pooled values that tie in these blocks."""
    counts = _outcomes(n, np.array(blocks) / sum(blocks))
    counts = counts[np.all(counts <= blocks, axis=1)]
    chances = stats.multivariate_hypergeom.pmf(counts, blocks, n)
    values = np.tile(np.arange(len(blocks)), (len(counts), 1))

    def test(rows: Any, **options: Any) -> gengof.TestResult:
        table = [counts[rows], blocks - counts[rows]]
        return gengof.two_sample(values[rows], values[rows], counts=table, axis=1, **options)

    if not isinstance(order, int):  # only the p-values say which outcome is the more extreme
        pvalues = test(slice(None), order=order).pvalue
        yield _worst(pvalues, _tails(-pvalues, chances))
        return
    tails = _tails(test(slice(None), order=order, method="limit").statistic, chances)
    with np.errstate(divide="ignore"):
        chosen = np.unique([np.abs(np.log(tails / 2 / target)).argmin() for target in _TARGETS])
    yield _worst(test(chosen, order=order).pvalue, tails[chosen])


_RARE_LAST, _RARE_FIRST = (0.5, 0.499, 0.001), (0.002, 0.3, 0.698)
_GIVEN: list[Any] = [
    *product([10, 30, 999, 1000, 4000], [(0.5, 0.5)], [1]),
    *product([100, 4000], [(0.99, 0.01)], [1, "auto"]),
    *product([10, 100, 1000], [_RARE_LAST, _RARE_FIRST], [1, 2, 8, (1, 2, 3), "auto"]),
    *product([12, 60], [(0.25, 0.5, 0.25)], [1, 2, 3, 5, 8, "auto"]),
    *product([10, 16, 40], [(0.1, 0.9), (0.1, 0.2, 0.3, 0.4)], [2, 3, 7]),
    *product([250, 1200], [(0.1, 0.9)], [8]),
    (20, (0.01, 0.49, 0.49, 0.01), 4),
]
_GROUPS: list[Any] = [
    *product([15], [(15, 15), (30, 3000)], [1, "auto"]),
    *product([999, 1000], [(1000, 1000), (20, 50_000)], [1]),
    *product([30], [(400, 395, 5), (8, 30, 22)], [1, 2, 8]),
    (12, (3, 200, 200), "auto"),
    (1100, (25_500, 25_550, 50), 2),
]
STUDIES = [
    *(
        Study(
            f"specified {shares}, order {order}, n = {n}", partial(given, n, shares, order),
            1 + n / 1000, (n, shares, order) == (100, _RARE_LAST, 8),
        )
        for n, shares, order in _GIVEN
    ),
    *(
        Study(f"{n} of {blocks}, order {order}", partial(groups, n, blocks, order), 3 + n / 200)
        for n, blocks, order in _GROUPS
    ),
]  # fmt: skip
