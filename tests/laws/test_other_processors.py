"""Rounding errors differ between processors, and must not decide a p-value."""

import numpy as np
import pytest
from definitions import seeded
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from gengof.families.combination import combined_test
from gengof.laws.combined import CombinedDistribution
from gengof.laws.deviations import coarse_starts
from gengof.laws.principal_axes import principal_axes
from gengof.laws.projected import CONTINUOUS, GRID


@seeded
@given(st.integers(0, 10**6), st.integers(1, 8))
def test_principal_axes_are_eigenvectors_that_rounding_errors_do_not_turn(seed, count):
    rng = np.random.default_rng(seed)
    values = np.array([5, 5, 3, 2, 2, 2, 1, 0.1])
    turn = stats.ortho_group.rvs(8, random_state=rng)
    covariance = turn * values @ turn.T
    found, axes = principal_axes(covariance, count)
    assert found == pytest.approx(values)
    assert covariance @ axes == pytest.approx(axes * values[:count], abs=1e-10)
    assert axes.T @ axes == pytest.approx(np.eye(count), abs=1e-10)
    noisy = covariance + rng.normal(0, 1e-15, covariance.shape)
    assert principal_axes(noisy, count)[1] == pytest.approx(axes, abs=1e-8)


@pytest.mark.parametrize(("family", "period"), [("ad", None), ("watson-truncated", 1)])
def test_the_signs_of_eigenvectors_do_not_change_a_combined_test(family, period, monkeypatch):
    test = combined_test(family, (1, 2, 3), period)
    forms = [CONTINUOUS.form(*member) for member in test.members]
    expected = CombinedDistribution(test, forms, 1, 20_000).sf([1, 3, 30])
    eigh, rng = np.linalg.eigh, np.random.default_rng(0)

    def with_other_signs(matrix):
        values, vectors = eigh(matrix)
        return values, vectors * rng.choice([-1, 1], values.size)

    monkeypatch.setattr(np.linalg, "eigh", with_other_signs)
    found = CombinedDistribution(test, forms, 1, 20_000).sf([1, 3, 30])
    assert found == pytest.approx(expected, rel=1e-9, abs=0)


def test_rounding_errors_do_not_move_the_cells_of_a_far_tail():
    probabilities = np.diff(GRID[::8])
    noise = np.random.default_rng(0).normal(1, 1e-14, (10, probabilities.size))
    for noisy in probabilities * noise:
        assert coarse_starts(noisy).tolist() == coarse_starts(probabilities).tolist()
