"""What the figures show."""

import io
from itertools import pairwise

import matplotlib.pyplot as plt
import numpy as np
import pytest
from definitions import column
from scipy import stats

import gengof

X = np.random.default_rng(39).normal(0.3, 1, 60)
DAYS = np.datetime64("2020-01-01") + np.arange(60)


@pytest.fixture(autouse=True)
def off_screen():
    plt.switch_backend("agg")
    yield
    plt.close("all")


def band_of(axes):
    """Its x, and its lower and upper edge."""
    size = len(axes.lines[0].get_xdata())
    x, y = axes.collections[0].get_paths()[0].vertices.T
    return x[1 : size + 1], y[1 : size + 1], y[size + 2 : -1][::-1]


def test_the_curves_are_the_classical_process_and_the_order_statistics():
    result = gengof.one_sample(X, stats.norm(0, 1), family="cvm")
    _, process, components, quantiles = result.plot().axes
    x, path = process.lines[0].get_data()
    expected = np.sqrt(60) * (stats.ecdf(stats.norm.cdf(X)).cdf.evaluate(x) - x)
    np.testing.assert_allclose(path, expected, atol=1e-9)
    heights = [bar.get_height() for bar in components.containers[0]]
    assert heights == [each.value for each in result.components]
    x, y = quantiles.lines[0].get_data()
    np.testing.assert_allclose(x, stats.norm.ppf((np.arange(60) + 0.5) / 60), atol=1e-3)
    assert np.array_equal(y, np.sort(X))
    _, low, high = band_of(quantiles)
    assert np.array_equal(quantiles.lines[1].get_ydata(), y[(y < low) | (y > high)])


def test_a_fit_shapes_the_band_as_kac_kiefer_and_wolfowitz_found():
    x = np.random.default_rng(40).normal(size=5000)
    x, low, high = band_of(gengof.one_sample(x, fit="norm", family="cvm").plot().axes[1])
    z = stats.norm.ppf(x)
    errors = (high - low) / 2 / np.sqrt(x - x * x - stats.norm.pdf(z) ** 2 * (1 + z * z / 2))
    assert 2.8 < errors.mean() < 3.8 and errors.std() < 0.02 * errors.mean()


@pytest.mark.parametrize(
    ("test", "polar"),
    [
        (lambda: gengof.one_sample(column("turtles", "direction_deg"), period=360, order=2), True),
        (lambda: gengof.one_sample(X, fit="vonmises", n_resamples=99), True),
        (lambda: gengof.two_sample(X, X + 1, period=24, order=(1, 2)), True),
        (lambda: gengof.one_sample([0, 1, 2], stats.binom(2, 0.5), counts=[1e12] * 3), False),
        (lambda: gengof.one_sample([-1.0, 2], stats.expon()), False),
        (lambda: gengof.one_sample([0.5]), False),
        (lambda: gengof.k_sample([X, X[:1], *X.round().reshape(5, 12)]), False),
        (lambda: gengof.two_sample([1, 1], [1]), False),
    ],
)
def test_every_kind_of_result_draws(test, polar):
    figure = test().plot()
    assert [axes.name == "polar" for axes in figure.axes] == [polar, False, False, False]
    assert all(np.isfinite(band_of(figure.axes[panel])).all() for panel in (1, 3))


def test_dates_mark_the_axes():
    axis = gengof.two_sample(DAYS, DAYS + 30).plot().axes[3].yaxis
    assert axis.get_major_formatter()(31) == "2020-02-01"


def test_names_stay_plain_text():
    figure = gengof.k_sample({r"$\a$": X, "_b": X + 1}).plot(label=r"$\cost$")
    figure.savefig(io.BytesIO(), format="svg")  # as mathematics, these would not parse
    assert [text.get_text() for text in figure.axes[0].get_legend().texts] == [r"$\a$", "_b"]


def test_a_notebook_that_has_shown_a_figure_does_not_show_it_again(monkeypatch):
    formatters = pytest.importorskip("IPython.core.formatters")
    figure = gengof.one_sample([0.5]).plot()
    formatters.DisplayFormatter().format(figure)
    assert plt.get_fignums()  # a window must stay
    monkeypatch.setattr(plt, "get_backend", lambda: "inline")
    formatters.DisplayFormatter().format(figure)
    assert not plt.get_fignums()


def test_many_samples_cannot_be_drawn():
    with pytest.raises(ValueError, match="one sample"):
        gengof.one_sample(X.reshape(20, 3), stats.norm(0, 1)).plot()


@pytest.mark.parametrize("x", [2.0018 + X / 2500, 250_000 + 40_000 * X, 0.004 + X / 2000])
def test_long_labels_of_ticks_do_not_overlap(x):
    results = [gengof.one_sample(each, fit="norm") for each in (x, {"a": x, "b": x})]
    for result in *results, gengof.compare_fits(x, ["norm"]):
        figure = result.plot()
        figure.draw_without_rendering()
        for axes in figure.axes:
            low, high = axes.get_xlim()
            shown = [
                each for each in axes.get_xticklabels() if low <= each.get_position()[0] <= high
            ]
            boxes = [each.get_window_extent() for each in shown]
            assert all(left.x1 < right.x0 for left, right in pairwise(boxes))
