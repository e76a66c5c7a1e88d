"""The figures must show the numbers that they are given, in the original's panels and markers."""

import matplotlib
import numpy as np
import pytest
import yaml
from definitions import ROOT

from workflow.analysis.power_table import Cell, Estimate
from workflow.figures import power, style, theory
from workflow.simulation.grids import cells

CONFIG = ROOT / "workflow" / "config.yaml"
GRIDS = yaml.safe_load(CONFIG.read_text())["alternatives"]


@pytest.fixture(autouse=True)
def _styled():
    with matplotlib.rc_context():
        style.use_style()
        yield


def made_up(cell, order):
    values = (cell.mu, cell.sigma, cell.alpha, cell.kappa)
    return np.dot([x or 0 for x in values], [0.3, 0.2, 0.01, 0.1]) + order / 10


def table(orders=(1, 2, 3)):
    every = [Cell(**cell).rounded() for cell in cells(GRIDS)]
    return {str(m): {cell: Estimate(made_up(cell, m), 100) for cell in every} for m in orders}


@pytest.mark.parametrize(
    ("kind", "panels", "last"),
    [
        ("mu", 5, Cell(sigma=1.2)),
        ("sigma", 4, Cell(mu=0.3)),
        ("alpha", 9, Cell(0.2, 1.2)),
        ("kappa", 6, Cell(model="I'+II")),
    ],
)
def test_panels_markers_and_values(kind, panels, last):
    axes = power.as_published(table(), GRIDS, kind, 0.05).axes
    assert len(axes) == panels
    curves = axes[-1].lines[:3]
    assert [curve.get_marker() for curve in curves] == ["o", "s", "^"]
    for order, curve in enumerate(curves, start=1):
        expected = [made_up(last._replace(**{kind: x}), order) for x in curve.get_xdata()]
        assert curve.get_ydata() == pytest.approx(expected)


def test_an_order_keeps_its_marker_when_others_are_left_out():
    curves = power.as_published(table((3, 5)), GRIDS, "sigma", 0.05).axes[0].lines
    assert [curve.get_marker() for curve in curves[:2]] == ["^", "v"]


def test_the_first_template_is_a_centred_step():
    zero, _, before, after = theory.templates("ad", [1]).axes[0].lines
    knot = (5**0.5 - 1) / 2
    assert list(zero.get_ydata()) == [0, 0]
    assert before.get_ydata() == pytest.approx(1 - knot)
    assert after.get_ydata() == pytest.approx(-knot)


def test_a_figure_is_vector_and_has_the_same_bytes_each_time():
    first, second = (style.svg(theory.templates("watson", [2])) for _ in range(2))
    assert first == second
    assert "<image" not in first and "date" not in first
