import mpmath as mp
import pytest
from gengof_examples import WeightedCramerVonMises
from numpy.testing import assert_allclose

import gengof
from gengof.testing import check_family


@pytest.mark.parametrize("name", ["henze-nikitin", "weighted-cvm"])
def test_the_installed_family_conforms(name):
    check_family(name)


def test_henze_nikitin_eigenvalues_come_from_the_roots_of_tan_plus_tanh():
    roots = [
        mp.findroot(lambda z: mp.tan(z) + mp.tanh(z), (k - 0.25) * mp.pi) for k in range(1, 21)
    ]
    found = gengof.get_family("henze-nikitin").eigenvalues(1, 20)
    assert_allclose(found, [float(root**-4) for root in roots], rtol=1e-9)


@pytest.mark.parametrize("beta", [-1.5, -1, -0.5, 0.5, 2, 30])
def test_weighted_eigenvalues_come_from_bessel_zeros(beta):
    nu = 1 / (beta + 2)
    exact = [float(2 * nu / mp.besseljzero(nu, k)) ** 2 for k in range(1, 6)]
    assert_allclose(WeightedCramerVonMises(beta).eigenvalues(1, 5), exact, rtol=1e-9)
