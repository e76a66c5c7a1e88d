"""Templates, eigenfunctions, kernels, closed-form MGFs and paths of the built-in families."""

import definitions
import mpmath as mp
import numpy as np
import pytest
from definitions import FAMILIES

import gengof

pytestmark = pytest.mark.parametrize(
    ("name", "order"), [(name, order) for name in FAMILIES for order in (1, 2, 3, 5, 8)]
)
X = np.array([0.03, 0.31, 0.5, 0.88])


def rule(*cuts):
    """Gauss-Legendre nodes and weights on [0, 1], cut where the integrand has a kink."""
    edges = np.unique([0, 1, *cuts])
    nodes, weights = np.polynomial.legendre.leggauss(80)
    halves = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + halves * (1 + nodes)).ravel(), (halves * weights).ravel()


def assert_close(found, expected, tolerance=1e-9):
    assert np.abs(found - expected).max() <= tolerance * np.abs(expected).max()


def test_template_weight_and_process_follow_the_definition(name, order):
    family, t = gengof.get_family(name), np.array([0.01, 0.31, 0.62, 0.97])
    with mp.workdps(60):
        expected = np.array(
            [[definitions.template(name, order, s, x) for x in X] for s in t], float
        )
    assert_close(family.template(order, t[:, None], X), expected)
    assert_close(family.process(order, t, X), expected.sum(axis=0) / 2)
    assert_close(family.weight(order, X), definitions.weight(name, order, X))


def test_eigenvalues_and_their_sum(name, order):
    family, expected = gengof.get_family(name), definitions.eigenvalues(name, order, 10**5)
    np.testing.assert_allclose(family.eigenvalues(order, 50), expected[:50], rtol=1e-13)
    total = expected.sum() + (order == 1) * 1e5 * expected[-1]  # with the rest of Σ c/k²
    assert family.trace(order) == pytest.approx(total, rel=1e-9, abs=0)


def test_both_systems_are_orthonormal(name, order):
    family, (t, weights) = gengof.get_family(name), rule()
    for system in (family.basis(order, 7, t), family.eigenfunctions(order, 7, t)):
        assert_close(system * weights @ system.T, np.eye(7))


def test_the_template_takes_each_basis_function_to_its_eigenfunction(name, order):
    family, (t, weights) = gengof.get_family(name), rule(*X)
    weighted = family.template(order, t[:, None], X) * np.sqrt(family.weight(order, X))
    roots = np.sqrt(definitions.eigenvalues(name, order, 5))[:, None]
    expected = roots * family.eigenfunctions(order, 5, X)
    assert_close(family.basis(order, 5, t) * weights @ weighted, expected)


def test_the_covariance_is_that_of_the_template(name, order):
    family, (t, weights) = gengof.get_family(name), rule(*X)
    weighted = family.template(order, t[:, None], X) * np.sqrt(family.weight(order, X))
    assert_close(family.covariance(order, X[:, None], X), weighted.T * weights @ weighted)


def test_the_closed_mgf_is_the_infinite_product(name, order):
    values = definitions.eigenvalues(name, order, 10**5)
    s = np.array([-40, -1, 0, 0.3, 0.49, 3 + 20j, -2 - 5j]) / values[0]
    logs = -0.5 * np.log(1 - 2 * s[:, None] * values).sum(axis=1)
    expected = np.exp(logs + (order == 1) * s * 1e5 * values[-1])
    family = gengof.get_family(name)
    np.testing.assert_allclose(family.mgf(order, s), expected, rtol=2e-8)
    np.testing.assert_allclose(family.mgf(order, s[:5].real), expected[:5].real, rtol=2e-8)
    assert family.mgf(order, 0.51 / values[0]) == np.inf


def test_sample_paths_have_the_covariance(name, order):
    family = gengof.get_family(name)
    paths = family.sample_paths(order, X[1:], 5000, rng=3)
    # The standard error is at most √(2/5000) = 0.02 of the largest variance.
    assert_close(paths.T @ paths / 5000, family.covariance(order, X[1:, None], X[1:]), 0.08)
