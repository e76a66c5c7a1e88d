"""The quick formulas of the common families, against SciPy and mpmath."""

import mpmath
import numpy as np
import pytest
from scipy import stats

from gengof.models.continuous.common import FORMULAS, standard_of
from workflow.assessment.audit.fit_shapes import shapes_of

LEVELS = np.array([1e-4, 0.01, 0.1, 0.5, 0.8, 0.999])
MEMBERS = [(name, shapes) for name in FORMULAS for shapes in shapes_of(name)]


@pytest.mark.parametrize(("name", "shapes"), MEMBERS, ids=str)
def test_a_formula_is_scipys(name, shapes):
    family, columns = getattr(stats, name), [np.array(float(shape)) for shape in shapes]
    standard, law = standard_of(family), family(*shapes)
    with np.errstate(all="ignore"):
        z = standard.ppf(LEVELS, *columns)
        assert law.cdf(z) == pytest.approx(LEVELS, abs=1e-9)
        assert standard.logpdf(z, *columns) == pytest.approx(law.logpdf(z), abs=1e-6)
        assert standard.cdf(z, *columns) == pytest.approx(law.cdf(z), rel=1e-5)
        assert standard.sf(z, *columns) == pytest.approx(law.sf(z), rel=1e-5)
        line = standard.from_line(np.linspace(-2, 2, 5), *columns)
        assert np.all(np.diff(line) > 0) and np.isfinite(standard.logpdf(line, *columns)).all()


def test_pearson3_has_the_end_of_its_gamma_law():
    """SciPy's own `support` leaves it out."""
    standard, z = standard_of(stats.pearson3), np.array([-0.6, 0.6])
    with np.errstate(all="ignore"):
        assert standard.ends(np.array(4.0)) == (-0.5, np.inf)
        assert standard.ends(np.array(-4.0)) == (-np.inf, 0.5)
        assert standard.cdf(z, np.array(4.0))[0] == 0 and standard.cdf(z, np.array(-4.0))[1] == 1


def test_the_gamma_density_keeps_its_digits_near_the_normal_limit():
    a, z = 1e7, 1e7 + 5000.0
    with mpmath.workdps(40):
        exact = (a - 1) * mpmath.log(z) - z - mpmath.loggamma(a)
    found = standard_of(stats.gamma).logpdf(np.array([z]), np.array(a))
    assert found == pytest.approx(float(exact), abs=1e-11)
