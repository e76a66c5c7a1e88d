"""The 1/n term against SciPy, published points and simulation."""

import numpy as np
import pytest
from definitions import FAMILIES
from scipy import stats

import gengof


@pytest.mark.parametrize("n", [10, 50])
def test_cramer_von_mises_gets_the_csorgo_faraway_correction(n):
    for u in np.random.default_rng(n).beta(1.3, 1, (20, n)):
        peer = stats.cramervonmises(u, "uniform")
        if 0.003 < peer.pvalue < 0.95:
            found = gengof.null_distribution("cvm", n=n).sf(peer.statistic)
            assert found == pytest.approx(peer.pvalue, rel=1e-4)


@pytest.mark.parametrize(("n", "points"), [(10, [0.4542, 0.7147]), (20, [0.45778, 0.72895])])
def test_points_of_csorgo_and_faraway(n, points):
    """From their 1996 table, as SciPy's tests quote it."""
    assert gengof.null_distribution("cvm", n=n).sf(points) == pytest.approx([0.05, 0.01], rel=0.01)


@pytest.mark.parametrize(("n", "points"), [(2, [0.42480, 0.55058]), (5, [0.44697, 0.68352])])
def test_auto_simulates_their_points_for_smaller_samples(n, points):
    for point, level in zip(points, [0.05, 0.01], strict=True):
        # u = c (2i − 1)/2n has W² = 1/12n + (1 − c)² Σ ((2i − 1)/2n)².
        even = (np.arange(n) + 0.5) / n
        u = even * (1 - np.sqrt((point - 1 / (12 * n)) / (even @ even)))
        result = gengof.one_sample(u, family="cvm")
        assert result.method == "simulation" and result.statistic == pytest.approx(point)
        assert abs(result.pvalue - level) < 3 * result.standard_error


@pytest.mark.parametrize("n", [1, 7])
def test_the_variance_is_the_classical_one(n):
    expected = {"cvm": (4 * n - 3) / (180 * n), "watson": (n - 1) / (360 * n)}
    expected["ad"] = 2 * (np.pi**2 - 9) / 3 + (10 - np.pi**2) / n
    for name, variance in expected.items():
        found = gengof.null_distribution(name, n=n).var()
        assert found == pytest.approx(variance, rel=1e-3, abs=1e-9)


@pytest.fixture(scope="module")
def samples_of_ten():
    return np.sort(np.random.default_rng(6).random((1_000_000, 10)))


@pytest.mark.parametrize("order", [1, 2, 3])
@pytest.mark.parametrize("name", FAMILIES)
def test_ten_points_against_a_million_samples(name, order, samples_of_ten):
    levels, allowed = np.array([0.1, 0.05, 0.01, 0.001]), np.array([0.05, 0.05, 0.05, 0.15])
    simulated = gengof.get_family(name).statistic(order, samples_of_ten)
    found = gengof.null_distribution(name, order, n=10).sf(np.quantile(simulated, 1 - levels))
    assert np.all(np.abs(found / levels - 1) <= allowed + 2 / np.sqrt(1e6 * levels))


def test_the_report_says_where_the_correction_is_an_approximation():
    result = gengof.one_sample(np.linspace(0.01, 0.1, 12))
    assert result.method == "corrected" and 0 < result.pvalue < 1e-6
    assert "approximation" in str(result)


@pytest.mark.parametrize("n", [0, -3, 2.5, "10"])
def test_a_bad_size_is_refused(n):
    with pytest.raises((ValueError, TypeError), match="n must"):
        gengof.null_distribution(n=n)
