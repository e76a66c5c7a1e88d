"""The statistics of the competitor tests of two samples without ties. Large values reject.

They all depend on one thing alone: which places of the pooled, sorted sample the first group holds.
"""

import numpy as np
from scipy import special

from workflow.assessment.power_comparison.competitors import (
    CELLS,
    Statistics,
    legendre,
    smooth_statistic,
)
from workflow.simulation.draws import Floats


def of_two_groups(pooled: Floats, m: int) -> Statistics:
    """The first m values of each row are one group, and the rest the other."""
    first = np.argsort(pooled, axis=1) < m
    size = pooled.shape[1]
    n, rank = size - m, np.arange(1, size + 1)
    counts, share = np.cumsum(first, axis=1), rank / size

    # The difference of the two empirical cdfs, scaled to tend to a Brownian bridge.
    bridge = (counts - m * share) * np.sqrt(size / (m * n))
    above, below, squares = bridge.max(axis=1), -bridge.min(axis=1), bridge**2
    cells = np.diff(bridge[:, np.arange(1, CELLS + 1) * size // CELLS - 1], prepend=0)
    widths = np.diff(np.arange(CELLS + 1) * size // CELLS) / size
    scores = legendre((rank - 0.5) / size)
    components = scores @ (first - m / size).T * np.sqrt(size / (m * n))
    return {
        "Kolmogorov-Smirnov": np.maximum(above, below),
        "Kuiper": above + below,
        "Cramér-von Mises": squares.mean(axis=1),
        "Watson": bridge.var(axis=1),
        "Anderson-Darling": squares[:, :-1] @ (1 / (rank * (1 - share))[:-1]),
        "Pearson": cells**2 @ (1 / widths),
        "Ledwina": smooth_statistic(components, size),
        **_zhang([(first, counts, m), (~first, rank - counts, n)]),
    }


def _zhang(groups: list[tuple[np.ndarray, np.ndarray, int]]) -> Statistics:
    """Each group is its places, its running count and its size.

    At one of its own values, a group's empirical cdf counts that value as a half.
    """
    size = groups[0][0].shape[1]
    pooled = (np.arange(size) + 0.5) / size
    entropy = np.zeros(groups[0][0].shape)
    expected, odds = np.zeros_like(entropy), np.zeros_like(entropy)
    for places, counts, n in groups:
        halves, cdf = 2 * counts - places, np.arange(2 * n + 1) / (2 * n)
        entropy += n * (special.entr(cdf) + special.entr(1 - cdf))[halves]
        expected += halves / 2
        odds += np.where(np.arange(2 * n + 1) % 2, special.logit(cdf), 0)[halves]
    ratio = -entropy - expected * np.log(pooled) - (size - expected) * np.log1p(-pooled)
    return {
        "Zhang ZA": -entropy @ (1 / (size**2 * pooled * (1 - pooled))),
        "Zhang ZC": -odds @ special.logit(pooled),
        "Zhang ZK": ratio.max(axis=1),
    }
