"""The built-in families, given by template and weight alone, against their own formulas."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from definitions import FAMILIES, eigenvalues, seeded
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import stats
from templates import bare, borrowing

import gengof
from gengof.testing import check_family

each_family = pytest.mark.parametrize("name", FAMILIES)
ON_LINE_AND_CIRCLE = pytest.mark.parametrize(("name", "order"), [("ad", 1), ("watson", 2)])


@each_family
@pytest.mark.parametrize("order", [1, 2, 3, 5, 8])
def test_statistic_eigenvalues_and_pvalues_meet_their_bounds(name, order):
    family, rng = bare(name), np.random.default_rng(order)
    samples = [rng.random(shape) for shape in ((1, 5), (10, 5), (1000, 5), 100_000)]
    for u in (*samples, [1e-12, 0.3, 0.3, 1 - 1e-12], [1e-200, 0.5, 1 - 2.0**-53]):
        assert_allclose(gengof.statistic(u, family, order), gengof.statistic(u, name, order), 1e-8)
    assert_allclose(family.eigenvalues(order, 5), eigenvalues(name, order, 5), 1e-6)
    p = np.array([0.999, 0.5, 0.05, 1e-3, 1e-6])
    for n in (None, 20):
        points = gengof.null_distribution(name, order, n=n).isf(p)
        assert_allclose(gengof.null_distribution(family, order, n=n).sf(points), p, 1e-4)


@seeded
@given(st.sampled_from(FAMILIES), st.integers(1, 3), st.lists(st.floats(0, 1), min_size=1))
def test_the_statistic_is_right_for_ties_ends_and_panel_edges(name, order, u):
    floor = 1e-12 * gengof.get_family(name).trace(order)
    found, exact = (gengof.statistic(u, family, order) for family in (bare(name), name))
    assert_allclose(found, exact, rtol=1e-8, atol=floor)


def test_far_points_count_alike_in_both_tails():
    x = np.array([-0.7, 0.1, 0.5, 30.0])
    exact = gengof.one_sample(x, stats.norm(), method="limit").statistic
    for data in (x, -x):
        found = gengof.one_sample(data, stats.norm(), family=bare("ad"), method="limit")
        assert found.statistic == pytest.approx(exact, rel=1e-8)


RNG = np.random.default_rng(0)
X, MANY = RNG.normal(0.3, 1.2, 60), RNG.normal(size=(3, 400))
TASKS = {
    "given": lambda **k: gengof.one_sample(X, None if "period" in k else stats.norm(), **k),
    "small": lambda **k: gengof.one_sample(X[:6] % 1, n_resamples=499, **k),
    "fitted": lambda **k: gengof.one_sample(
        X, fit="vonmises" if "period" in k else "norm", method="limit", **k
    ),
    "bootstrap": lambda **k: gengof.one_sample(
        X, fit="vonmises" if "period" in k else "norm", n_resamples=199, rng=1, **k
    ),
    "permuted": lambda **k: gengof.two_sample(X[:6], X[6:13], **k),
    "tied": lambda **k: gengof.k_sample(X.round().reshape(3, -1), method="limit", **k),
    "many": lambda **k: gengof.k_sample(MANY, method="limit", **k),
}


@ON_LINE_AND_CIRCLE
@pytest.mark.parametrize("task", TASKS)
def test_every_test_has_the_built_in_result(name, order, task):
    options = {"order": order} | ({"period": 2 * np.pi} if name == "watson" else {})
    found, exact = (TASKS[task](family=family, **options) for family in (bare(name), name))
    assert found.method == exact.method
    assert found.statistic == pytest.approx(exact.statistic, rel=1e-8)
    assert found.pvalue == pytest.approx(exact.pvalue, rel=1e-4)
    assert [c.feature for c in found.components] == [c.feature for c in exact.components]
    if name == "ad":  # on a circle, each pair of components may be turned
        values = ([c.value for c in result.components] for result in (found, exact))
        assert_allclose(*values, atol=1e-5)


def test_combined_orders_and_power_have_the_built_in_result():
    def results(family):
        options = {"null": stats.norm(), "family": family}
        return [
            gengof.one_sample(X, order=(1, 2), **options).statistic,
            gengof.power(stats.norm(0.2), 80, method="asymptotic", **options).power,
            gengof.power(stats.norm(0.2), 30, n_resamples=500, rng=1, **options).power,
        ]

    assert_allclose(results(bare("cvm-truncated")), results("cvm-truncated"), 1e-4)


@pytest.mark.parametrize("task", ["fitted", "permuted"])
def test_plots_show_the_built_in_process_and_band(task):
    plt.switch_backend("agg")
    found, exact = (TASKS[task](family=family).plot().axes[1] for family in (bare("ad"), "ad"))
    assert_allclose(found.lines[-1].get_ydata(), exact.lines[-1].get_ydata(), atol=1e-8)
    bands = (axes.collections[0].get_paths()[0].vertices for axes in (found, exact))
    assert_allclose(*bands, atol=0.01)
    plt.close("all")


@pytest.mark.parametrize(
    "method", ["eigenvalues", "trace", "basis", "eigenfunctions", "covariance", "statistic", "mgf"]
)
def test_any_one_formula_fits_in_with_the_numerical_rest(method):
    family = borrowing("watson", method)
    check_family(family, 1)
    assert family.has_fast_statistic == (method == "statistic")
    found, exact = (TASKS["fitted"](family=each, period=2 * np.pi) for each in (family, "watson"))
    assert found.pvalue == pytest.approx(exact.pvalue, rel=1e-4)
