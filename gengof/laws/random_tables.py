"""Tables of counts with given margins, as a random permutation of the points would give them."""

import numpy as np

# NumPy draws hypergeometric counts only from fewer points than this.
_NUMPY_LIMIT = 10**9


def random_tables(rng: np.random.Generator, sizes: np.ndarray, blocks: np.ndarray) -> np.ndarray:
    """One table of shape (groups, blocks) for each row of the two margins."""
    tables, left = np.zeros((*sizes.shape, blocks.shape[1]), dtype=np.int64), blocks.copy()
    for group in range(sizes.shape[1] - 1):
        wanted, later = sizes[:, group].copy(), left.sum(axis=1)
        for block in range(blocks.shape[1]):
            later = later - left[:, block]
            taken = _hypergeometric(rng, left[:, block], later, wanted)
            tables[:, group, block] = taken
            left[:, block] -= taken
            wanted -= taken
    tables[:, -1] = left
    return tables


def _hypergeometric(
    rng: np.random.Generator, good: np.ndarray, bad: np.ndarray, taken: np.ndarray
) -> np.ndarray:
    total = good + bad
    if total.max() < _NUMPY_LIMIT:
        return rng.hypergeometric(good, bad, taken)
    # The count in the corner of the two smaller margins is binomial, but for a narrower spread.
    # That shows only where the margins are large, and there rounding does not.
    rarer, fewer = np.minimum(good, bad), np.minimum(taken, total - taken)
    trials, share = np.minimum(rarer, fewer), np.maximum(rarer, fewer) / np.maximum(total, 1)
    mean, narrowing = trials * share, np.sqrt(1 - trials / np.maximum(total, 1))
    corner = np.round(mean + (rng.binomial(trials, share) - mean) * narrowing).astype(np.int64)
    rare_taken = np.where(fewer == taken, corner, rarer - corner)
    return np.where(rarer == good, rare_taken, taken - rare_taken)
