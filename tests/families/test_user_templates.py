"""Templates that authors would write, against closed forms; and those that must be refused."""

import mpmath as mp
import numpy as np
import pytest
from definitions import assert_level, seeded
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import special, stats
from templates import family, step

import gengof
from gengof.families.base import table

U = np.random.default_rng(0).random(40)
SIGN = family(lambda t, x: (t <= 0.5) - 0.5)
AJNE = family(lambda t, x: ((t - x) % 1 < 0.5) - 0.5, circular=True)
PROBIT = family(lambda t, x: special.ndtri(t))
WINDOW = family(step, lambda x: (x > 0.5) & (x <= 0.55))


@pytest.mark.parametrize(("beta", "end"), [(-1.9, 0), (-1.75, 1), (-1, 1), (0.5, 0), (200, 0)])
def test_power_weights_have_bessel_eigenvalues_and_the_defined_statistic(beta, end):
    weighted, nu = family(step, lambda x: np.abs(end - x) ** beta), 1 / (beta + 2)
    exact = [float(2 * nu / mp.besseljzero(nu, k)) ** 2 for k in range(1, 6)]
    assert_allclose(weighted.eigenvalues(1, 5), exact, 1e-6)
    assert weighted.trace(1) == pytest.approx(1 / (beta + 2) / (beta + 3), rel=1e-8)

    u = np.array([2.0**-50, 0.25, 0.75])
    with mp.workdps(40):  # n ∫ (F_n − x)² x^β dx, expanded in powers of x

        def power(p, low, high):
            p = mp.mpf(beta) + p + 1
            return mp.log(high / low) if p == 0 else (high**p - low**p) / p

        edges = [mp.mpf(edge) for edge in (0, *u, 1)]
        total = power(2, edges[0], edges[1])
        for i in (1, 2, 3):
            share, gap = mp.mpf(i) / 3, edges[i : i + 2]
            total += share**2 * power(0, *gap) - 2 * share * power(1, *gap) + power(2, *gap)
    assert gengof.statistic(np.abs(end - u), weighted) == pytest.approx(float(3 * total), rel=1e-8)


def test_a_narrow_window_has_the_eigenvalues_of_its_kernel():
    def midpoint_rule(count):
        x = 0.5 + 0.05 * (np.arange(count) + 0.5) / count
        return np.linalg.eigvalsh(np.minimum.outer(x, x) - np.outer(x, x))[::-1][:5] * 0.05 / count

    assert_allclose(
        WINDOW.eigenvalues(1, 5), (4 * midpoint_rule(600) - midpoint_rule(300)) / 3, 1e-6
    )


@pytest.mark.parametrize("cells", [3, 40])
def test_pearsons_statistic_and_its_chi_square_law(cells):
    def cell(z):
        return np.minimum(np.floor(cells * z), cells - 1)

    pearson = family(lambda t, x: cells * (cell(t) == cell(x)) - 1.0)
    u = np.append(U, [0, 1 / cells, 2 / cells, 1])
    exact = stats.chisquare(np.bincount(cell(u).astype(int), minlength=cells))
    result = gengof.one_sample(u, family=pearson, method="limit")
    assert result.statistic == pytest.approx(exact.statistic, rel=1e-8)
    assert result.pvalue == pytest.approx(exact.pvalue, rel=1e-4)


def test_one_component_gives_the_z_test_also_for_points_far_out():
    for x in ([0.3, -1.2, 2.5], [-12.0, 5.0, 4.0], [7.0, -6.5, 2.0]):
        result = gengof.one_sample(x, stats.norm(), family=PROBIT, method="limit")
        assert result.pvalue == pytest.approx(stats.chi2.sf(np.sum(x) ** 2 / 3, 1), rel=1e-3)
    # Nearer to 1 than a double reaches, a point counts as the furthest that one does reach.
    result = gengof.one_sample([9.0, -8.0], stats.norm(), family=PROBIT, method="limit")
    assert result.statistic == pytest.approx((stats.norm.isf(2.0**-53) - 8) ** 2 / 2, rel=1e-6)


def test_a_template_that_is_singular_in_t_keeps_its_whole_variance():
    singular = family(lambda t, x: t**-0.4 - 1 / 0.6)
    assert_allclose([singular.trace(1), singular.eigenvalues(1, 1)[0]], 5 - 1 / 0.36, 1e-6)
    assert gengof.statistic([1e-70], singular) == pytest.approx(1e56, rel=1e-8)


def test_a_lattice_statistic_gets_the_exact_tests_pvalue():
    u = np.append(np.linspace(0.02, 0.48, 8), [0.6, 0.9])
    result = gengof.one_sample(u, family=SIGN)
    assert result.pvalue == pytest.approx(stats.binomtest(8, 10).pvalue, abs=0.01)


@pytest.mark.parametrize("weight", [lambda x: np.exp(-(((x - 0.3) / 0.01) ** 2)), lambda x: x**2])
def test_lopsided_and_narrow_weights_hold_their_level_in_small_samples(weight):
    u = np.random.default_rng(1).random((10, 20_000))
    assert_level(gengof.one_sample(u, family=family(step, weight)).pvalue, allowed=0.005)


@seeded
@given(st.lists(st.floats(0, 1), min_size=1, max_size=30))
def test_ajnes_statistic_is_a_sum_of_arc_lengths(u):
    gaps = np.abs(np.subtract.outer(u, u))
    exact = (0.25 - np.minimum(gaps, 1 - gaps)).sum() / len(u)
    assert gengof.statistic(u, AJNE) == pytest.approx(exact, rel=1e-8, abs=1e-13)


def test_arcs_have_the_eigenvalues_of_their_fourier_series():
    rothman = family(lambda t, x: ((t - x) % 1 < 1 / 3) - 1 / 3, circular=True)
    k = np.array([1, 1, 2, 2, 4, 4])
    assert_allclose(rothman.eigenvalues(1, 6), (np.sin(k * np.pi / 3) / (k * np.pi)) ** 2, 1e-6)
    # Ajne's limit law is a sum of exponentials, by the residues of its MGF, 1 / cos √(s/2).
    x, odd = np.array([0.2, 0.66, 2.8]), 2 * np.arange(50) + 1
    terms = 4 / np.pi * (-1.0) ** np.arange(50) / odd
    exact = np.exp(-np.outer(x, (odd * np.pi) ** 2 / 2)) @ terms
    assert_allclose(gengof.null_distribution(AJNE).sf(x), exact, 1e-4)


@pytest.mark.parametrize("chosen", [SIGN, WINDOW, AJNE, family(lambda t, x: (t < x) - x)])
def test_sums_over_many_ranks_take_the_templates_own_side_of_a_jump(chosen):
    t, masses = np.arange(1, 1201) / 1200, np.random.default_rng(2).normal(size=(2, 1200))
    exact = masses @ (chosen.template(1, t[:, None], t) * np.sqrt(chosen.weight(1, t)))
    assert_allclose(table(chosen, 1).weighted_sum(t, masses, t), exact, atol=1e-8)


def test_a_template_that_vanishes_by_cancellation_survives_a_singular_weight():
    naive = family(
        lambda t, x: np.maximum(x - t, 0) - x**2 / 2 - (2 * t - 1) * (x**3 - 1.5 * x**2),
        lambda x: (x * (1 - x)) ** -2.0,
    )
    assert gengof.statistic(U, naive) == pytest.approx(gengof.statistic(U, "ad", 2), rel=1e-8)


@pytest.mark.parametrize(
    ("template", "weight", "message"),
    [
        (lambda t, x: t <= x, None, "not centred"),
        (lambda t, x: (t - x) % 1 < 1 / 3, None, "not centred"),
        (lambda t, x: (1 if t <= x else 0) - x, None, "np.where for `if`"),
        (lambda t, x: None, None, "must return real numbers"),
        (lambda t, x: 0, None, "zero everywhere"),
        (lambda t, x: np.round(step(t, x) * np.exp(x), 6), None, "good to ten digits"),
        (lambda t, x: 1.0 * (t <= x) + (t <= 1 - x) - 1, None, "could not be resolved"),
        (lambda t, x: t**-0.6 - 2.5, None, "at t = 0 that .* does not converge"),
        (lambda t, x: (1 - t) ** -0.4 - 1 / 0.6, None, "template is too singular at 1"),
        (step, lambda x: x**-2.0, "at 0 that .* does not converge"),
        (step, lambda x: (1 - x) ** -1.9, "mirror the statistic"),
        (step, lambda x: x - 0.5, "weight finite and ≥ 0"),
    ],
)
def test_what_is_no_statistic_is_refused_with_the_reason(template, weight, message):
    with pytest.raises(ValueError, match=f"family 'Mine' at order 1: .*{message}"):
        gengof.one_sample(U, family=family(template, weight))
