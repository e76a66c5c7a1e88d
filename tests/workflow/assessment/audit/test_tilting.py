"""The audit's importance sampling, against tails that are known exactly."""

import numpy as np
from scipy import special, stats

from workflow.assessment.audit import tilted_ranks, tilting


def assert_estimates(terms, exact):
    error = terms.std() / np.sqrt(terms.size)
    assert error < 0.15 * exact and abs(terms.mean() - exact) < 4 * error


def test_weighted_samples_give_the_chi_square_tail():
    u, weights = tilting.draw(np.random.default_rng(1), tilting.hermite(2), 10, 6000, True)
    squares = np.sum(special.ndtri(u) ** 2, axis=1)
    assert_estimates(weights * (squares > stats.chi2(10).isf(1e-8)), 1e-8)


def test_weighted_deals_give_the_rank_sum_tail():
    rng = np.random.default_rng(2)
    groups, weights = tilted_ranks.draw(rng, tilting.leading("ad", 1), (15, 10, 20), 20_000)
    assert np.all(np.sort(np.hstack(groups)) == np.arange(45))
    x = np.append(np.arange(14), 44)
    exact = stats.mannwhitneyu(x, np.arange(14, 44), alternative="less", method="exact").pvalue
    assert_estimates(weights * (groups[0].sum(axis=1) <= x.sum()), exact)
