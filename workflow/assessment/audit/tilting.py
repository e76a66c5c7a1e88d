"""Importance sampling of null samples whose statistic is large. The library uses none of it.

Samples are drawn from a mixture of tilted densities on [0, 1], and each is weighted by the null's
density over the mixture's.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from numpy.polynomial.hermite_e import HermiteE
from scipy import optimize, special

import gengof
from workflow.assessment.audit.study import Rate

Direction = Callable[[np.ndarray], np.ndarray]

_ENDS = 2.0 ** -np.arange(9, 46)
_EDGES = np.unique(np.concatenate([np.sin(np.linspace(0, np.pi / 2, 257)) ** 2, _ENDS, 1 - _ENDS]))
_WIDTHS, _MIDDLES = np.diff(_EDGES), (_EDGES[1:] + _EDGES[:-1]) / 2
# How far the tilts reach, in standard deviations of a normal tail that is as unlikely.
_REACHES = (2.0, 3.2, 4.2, 5.0, 5.7, 6.3)


def leading(name: str, order: int) -> list[Direction]:
    """A family's first component with either sign; on a circle, at eight phases."""
    family = gengof.get_family(name)
    phases = np.arange(8) * np.pi / 4 if family.circular else np.array([0, np.pi])
    mixtures = np.column_stack([np.cos(phases), np.sin(phases)])
    found: list[Direction] = [
        partial(lambda mix, t: mix @ family.basis(order, 2, t), mix) for mix in mixtures
    ]
    if (name, order) == ("ad", 1):  # its weight favours points that crowd at an end
        found += [lambda t: -t - np.log(t) / 4, lambda t: t - np.log1p(-t) / 4]
    return found


def hermite(order: int) -> list[Direction]:
    """Cut off at 4.5 from order 3 on, since no tilt by those has a finite integral."""
    reach = 4.5 if order > 2 else np.inf

    def score(t: np.ndarray) -> np.ndarray:
        return HermiteE.basis(order)(special.ndtri(t).clip(-reach, reach))

    return [score, lambda t: -score(t)]


def _normalized(logs: np.ndarray) -> np.ndarray:
    return logs - special.logsumexp(logs, b=_WIDTHS)


def _proposals(directions: Sequence[Direction], n: int, outliers: bool) -> np.ndarray:
    """Log densities, a row for each proposal."""

    def cost(tilt: float, scores: np.ndarray, wanted: float = 0.0) -> float:
        logs = _normalized(tilt * scores)
        return float(n * (np.exp(logs) * logs) @ _WIDTHS) - wanted

    found = [np.zeros(_WIDTHS.size)] * max(2, len(directions) // 2)
    for scores in (direction(_MIDDLES) for direction in directions):
        for reach in _REACHES:
            wanted = min(reach**2 / 2, 0.99 * cost(300, scores))
            tilt = optimize.brentq(cost, 0, 300, (scores, wanted), rtol=1e-3)
            found.append(_normalized(tilt * scores))
    if outliers:  # one point in n falls in the far cells, each as likely as the next
        far = np.minimum(_MIDDLES, 1 - _MIDDLES) < 2.0**-9
        found += [_normalized(np.log1p(far / _WIDTHS / far.sum() / n))] * (len(found) // 5)
    return np.array(found)


def draw(
    rng: np.random.Generator, directions: Sequence[Direction], n: int, count: int, outliers: bool
) -> tuple[np.ndarray, np.ndarray]:
    """About `count` rows of n points in [0, 1], and the rows' weights."""
    proposals = _proposals(directions, n, outliers)
    each, chances = max(count // len(proposals), 2), np.exp(proposals) * _WIDTHS
    counts = np.vstack([rng.multinomial(n, row / row.sum(), each) for row in chances])
    cells = np.tile(np.arange(_WIDTHS.size), len(counts)).repeat(counts.ravel())
    u = (_EDGES[cells] + _WIDTHS[cells] * rng.random(cells.size)).reshape(-1, n)
    return u, len(proposals) * np.exp(-special.logsumexp(counts @ proposals.T, axis=1))


def tail_rates(pvalues: np.ndarray, weights: np.ndarray, lowest: float = 0.0) -> list[Rate]:
    """A p-value of at least 2/3 of the truth is rejected at most 3/2 times as often as it says."""
    rates = []
    for level in (1e-3, 1e-4, 1e-6, 1e-8):
        terms = weights * (pvalues <= level)
        rate, error = float(terms.mean()), float(terms.std() / np.sqrt(terms.size))
        bounds = lowest * level, 1.5 * level
        rates.append(Rate(f"level {level:g}", rate, error, terms.size, level, *bounds))
    return rates
