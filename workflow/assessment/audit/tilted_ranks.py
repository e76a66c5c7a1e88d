"""Importance sampling of the ways to deal ranks to groups. The library uses none of it.

One group takes its ranks with odds that are tilted along a direction, given its size, and the
others share the rest at random. Each deal is weighted against the mixture of all such tilts.
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from workflow.assessment.audit.tilting import Direction

_TILTS = np.array([2.0, 3.2, 4.3, 5.3, 6.3, 8.0, 11.0, 16.0])


def _log_sums(log_odds: np.ndarray, size: int) -> np.ndarray:
    """At [i, tilt, k], the log of the sum of the odds of all ways to take k from rank i on."""
    sums = np.full((log_odds.shape[1] + 1, len(log_odds), size + 1), -np.inf)
    sums[:, :, 0] = 0
    for i in reversed(range(log_odds.shape[1])):
        sums[i, :, 1:] = np.logaddexp(sums[i + 1, :, 1:], sums[i + 1, :, :-1] + log_odds[:, [i]])
    return sums


def _take(
    rng: np.random.Generator, log_odds: np.ndarray, sums: np.ndarray, each: int
) -> np.ndarray:
    tilt = np.arange(len(log_odds)).repeat(each)
    left, taken = np.full(tilt.size, sums.shape[2] - 1), np.empty((tilt.size, len(sums) - 1), bool)
    for i in range(taken.shape[1]):
        logs = log_odds[tilt, i] + sums[i + 1, tilt, np.maximum(left - 1, 0)] - sums[i, tilt, left]
        taken[:, i] = (left > 0) & (np.log(rng.random(tilt.size)) < logs + 1e-12)
        left -= taken[:, i]
    return taken


def draw(
    rng: np.random.Generator, directions: Sequence[Direction], sizes: Sequence[int], count: int
) -> tuple[list[np.ndarray], np.ndarray]:
    """For each group, about `count` rows of ranks; and the rows' weights."""
    total, leaders = sum(sizes), range(1 if len(sizes) == 2 else len(sizes))
    scores = np.array([direction((np.arange(total) + 0.5) / total) for direction in directions])
    scores = (scores - scores.mean(axis=1, keepdims=True)) / scores.std(axis=1, keepdims=True)
    tilts = np.vstack([0 * scores, *(tilt * scores for tilt in _TILTS)])
    each = max(count // len(tilts) // len(leaders), 2)

    deals, log_odds, log_totals = [], [], []
    for group in leaders:
        size = sizes[group]
        log_odds.append(tilts / np.sqrt(size * (1 - size / total)))
        sums = _log_sums(log_odds[-1], size)
        log_totals.append(sums[0, :, size] - sums[0, 0, size])  # the first tilt is the null
        taken = _take(rng, log_odds[-1], sums, each)
        others = np.delete(np.arange(len(sizes)), group).repeat(np.delete(sizes, group))
        labels = np.full(taken.shape, group)
        labels[~taken] = rng.permuted(np.tile(others, (len(taken), 1)), axis=1).ravel()
        deals.append(labels)
    labels = np.vstack(deals)
    logs = np.hstack([(labels == g) @ log_odds[g].T - log_totals[g] for g in leaders])
    groups = [np.nonzero(labels == g)[1].reshape(len(labels), -1) for g in range(len(sizes))]
    return groups, logs.shape[1] * np.exp(-special.logsumexp(logs, axis=1))
