"""The side of each check that is not the original's, against SymPy, SciPy and the library."""

import numpy as np
import pytest
import sympy
from scipy import special, stats

import gengof
from workflow.checks import definitions
from workflow.checks.algebra import RING, ratio, root
from workflow.checks.check import reals
from workflow.checks.definitions import AD, CVM, CVM_STAR, WATSON, WATSON_STAR
from workflow.checks.numerics import real, value
from workflow.checks.topics import alternatives, convergence, two_sample

FAMILIES = pytest.mark.parametrize(
    "family", [AD, CVM, CVM_STAR, WATSON, WATSON_STAR], ids=lambda family: family.name
)
SAMPLE = reals("0.62", "0.19", "0.81")


@pytest.mark.parametrize("k", [0, 1, 4, 7])
def test_legendre_polynomials_are_sympys(k):
    expected = RING(sympy.legendre(k, 2 * sympy.Symbol("x") - 1).expand())
    assert definitions.legendre(k) == expected * root(ratio(2 * k + 1))


@pytest.mark.parametrize(("k", "m"), [(5, 0), (3, 3), (9, 2), (40, 3)])
def test_associated_functions_are_scipys(k, m):
    norm = np.sqrt((2 * k + 1) / special.poch(k - m + 1, 2 * m))
    found = definitions.associated_value(k, m, real("0.3"))
    assert float(found) == pytest.approx(norm * special.lpmv(m, k, -0.4), rel=1e-11)


def test_order_one_is_scipys_cramer_von_mises():
    expected = stats.cramervonmises(np.array(SAMPLE, dtype=float), "uniform").statistic
    assert float(definitions.statistic(CVM, 1, SAMPLE)) == pytest.approx(expected, rel=1e-13)


@FAMILIES
@pytest.mark.parametrize("m", [1, 3])
def test_the_library_computes_the_same_statistics_and_laws(family, m):
    expected = gengof.statistic(np.array(SAMPLE, dtype=float), family.name, m)
    assert float(definitions.statistic(family, m, SAMPLE)) == pytest.approx(
        expected, rel=1e-9, abs=0
    )
    s = -family.reciprocal(m, 1)
    expected = gengof.null_distribution(family.name, m).mgf(float(s))
    assert float(definitions.mgf(family, m, s)) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("m", [1, 2, 3])
def test_the_librarys_published_variant_is_the_printed_two_sample_statistic(m):
    samples = ((31, -4, 12, 8), (7, 50, 15, 9, 2))
    printed = value(two_sample.topic.checks[0].formula(m, samples))
    found = gengof.two_sample(*samples, order=m, variant="published").statistic
    assert found == pytest.approx(float(printed), rel=1e-10, abs=0)


def test_tails_of_equal_weights_are_chi_square():
    points = [0.5, 3, 12]
    assert convergence.tails([1, 1, 1], points) == pytest.approx(stats.chi2(3).sf(points), abs=1e-8)


def test_the_second_mode_appears_where_the_density_turns_concave():
    # At π, 2 exp(κ cos x) + exp(−κ cos x) has the second derivative κ (2 exp(−κ) − exp(κ)).
    threshold = alternatives.mode_thresholds()["I+II"]
    assert threshold - 0.05 < np.log(2) / 2 <= threshold
