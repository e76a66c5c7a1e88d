"""`gengof table` against published critical values and SciPy."""

import numpy as np
import pytest
from scipy import stats


def test_the_classical_points_of_anderson_darling(shell):
    rows = [line.split() for line in shell("table").stdout.splitlines()[1:]]
    assert rows[0] == ["order", "0.1", "0.05", "0.025", "0.01", "0.001"]
    assert [row[0] for row in rows[1:]] == ["1", "2", "3"]
    assert list(map(float, rows[1][1:3])) == pytest.approx([1.933, 2.492], abs=5e-4)


def test_the_point_for_20_values_inverts_the_pvalue_of_scipy(shell):
    """SciPy has the same 1/n term, from Csörgő and Faraway."""
    expected = stats.cramervonmises(np.linspace(0.02, 0.7, 20), "uniform")
    table = shell.json(f"table --family cvm --order 1 --n 20 --significance {expected.pvalue}")
    assert table["critical_values"] == [[pytest.approx(expected.statistic, rel=1e-5)]]
    assert table["warnings"] == []


def test_a_rough_correction_is_pointed_out(shell):
    assert "rough" in shell("table --n 4 --order 1").stderr


@pytest.mark.parametrize(
    ("flags", "message"),
    [("--significance 5", "0.05 does for 5%"), ("--order 99", "not supported"), ("-n .5", "whole")],
)
def test_bad_input(shell, flags, message):
    assert message in shell.error(f"table {flags}")
