"""The built-in statistics against their definitions, and against SciPy."""

import definitions
import numpy as np
import pytest
from definitions import CIRCULAR, FAMILIES, column, rows, seeded
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import gengof

# Multiples of 2^-20, so that mirroring and rotating them rounds nothing.
points = st.integers(1, 2**20 - 1).map(lambda k: k / 2**20)
samples = st.lists(points, min_size=1, max_size=40).map(np.array)
families, orders = st.sampled_from(FAMILIES), st.integers(1, 8)


@pytest.mark.parametrize(
    "row", rows("tests/reference/statistics.csv"), ids=lambda row: "-".join([*row.values()][:5])
)
def test_integrals_taken_in_120_digits(row):
    u = np.random.default_rng(int(row["seed"])).random(int(row["n"]))
    for _ in range(int(row["squarings"])):
        u = u * u
    found = gengof.statistic(u, row["family"], int(row["order"]))
    assert found == pytest.approx(float(row["statistic"]), rel=1e-9, abs=0)


@seeded
@given(families, orders, st.lists(points, min_size=1, max_size=4))
def test_any_small_sample_agrees_with_the_definition(family, order, u):
    expected = definitions.statistic(family, order, u)
    assert gengof.statistic(u, family, order) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("family", "order", "u"),
    [
        ("ad", 1, [1e-14, 0.5]),
        ("ad", 3, [1e-9, 1 - 1e-9]),
        ("ad", 2, [0.0, 0.3, 1.0]),
        ("ad", 5, (np.polynomial.legendre.leggauss(8)[0] + 1) / 2),
        ("cvm", 6, (np.arange(9) + 0.5) / 9),
        ("cvm-truncated", 3, [0.0, 0.5, 0.5, 1.0]),
        ("watson-truncated", 3, np.arange(12) / 12),
        ("watson", 8, np.arange(7) / 7),
    ],
)
def test_samples_at_the_ends_and_too_even(family, order, u):
    expected = definitions.statistic(family, order, u)
    assert gengof.statistic(u, family, order) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("order", [2, 3, 6])
def test_a_million_points_that_repeat_a_small_sample(family, order):
    """Repeating each point r times multiplies the statistic by r."""
    u = [0.11, 0.42, 0.57, 0.93]
    expected = 250_000 * definitions.statistic(family, order, u)
    found = gengof.statistic(np.repeat(u, 250_000), family, order)
    assert found == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("family", ["ad", "cvm-truncated", "watson"])
def test_a_large_uniform_sample_agrees_with_its_component_series(family):
    u, count = np.random.default_rng(1).random(50_000), 150
    if family == "ad":
        degrees = np.arange(4 + count)
        values = np.polynomial.legendre.legvander(2 * u - 1, 3 + count) * (2 * degrees + 1) ** 0.5
        values, order = values[:, 4:], 4
    elif family == "cvm-truncated":
        values, order = 2**0.5 * np.cos(np.pi * np.outer(u, 6 + np.arange(count))), 6
    else:
        angles = 2 * np.pi * np.outer(u, np.arange(2, count + 2) // 2)
        values, order = 2**0.5 * np.cos(angles - np.arange(count) % 2 * np.pi / 2), 4
    expected = definitions.eigenvalues(family, order, count) @ values.sum(axis=0) ** 2 / u.size
    assert gengof.statistic(u, family, order) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("n", [2, 30, 5000])
def test_order_one_is_the_classical_statistic(n):
    u = np.random.default_rng(n).beta(1.2, 1, n)
    cramer = stats.cramervonmises(u, "uniform").statistic
    known = {"loc": 0, "scale": 1}
    anderson = stats.goodness_of_fit(stats.uniform, u, known_params=known, n_mc_samples=1, rng=0)
    expected = [anderson.statistic, cramer, cramer] + [cramer - n * (u.mean() - 0.5) ** 2] * 2
    assert [gengof.statistic(u, name) for name in FAMILIES] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("name", "key", "period", "expected", "digits"),
    [
        ("turtles", "direction_deg", 360, 1.19242, 5),
        ("pigeons_homing", "direction_deg", 360, 0.3647, 4),
        ("icu_arrivals", "hour", 24, 1.3810, 4),
    ],
)
def test_watson_statistics_given_in_the_data_sources(name, key, period, expected, digits):
    assert round(gengof.statistic(column(name, key) / period, "watson"), digits) == expected


@seeded
@given(families, orders, samples)
def test_mirroring_changes_nothing(family, order, u):
    expected = gengof.statistic(u, family, order)
    assert gengof.statistic(1 - u, family, order) == pytest.approx(expected, rel=2e-9, abs=0)


@seeded
@given(st.sampled_from(CIRCULAR), orders, samples, points)
def test_rotation_changes_nothing_on_the_circle(family, order, u, turn):
    found = gengof.statistic((u + turn) % 1, family, order)
    assert found == pytest.approx(gengof.statistic(u, family, order), rel=2e-9, abs=0)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_batch_is_its_samples_one_by_one_on_any_number_of_threads(family):
    u = np.random.default_rng(2).random((3, 50, 2000))
    before, batch = u.copy(), gengof.statistic(u, family, 3, axis=1)
    assert batch.shape == (3, 2000)
    assert [batch[0, 0], batch[2, 1999]] == pytest.approx(
        [gengof.statistic(u[0, :, 0], family, 3), gengof.statistic(u[2, :, 1999], family, 3)]
    )
    assert np.array_equal(batch, gengof.statistic(u, family, 3, axis=1, workers=3))
    assert np.array_equal(u, before)


def test_anderson_darling_is_infinite_at_an_end_only_at_order_one():
    assert gengof.statistic([0.0, 0.5]) == gengof.statistic([0.5, 1.0]) == np.inf
    assert np.isfinite(gengof.statistic([0.0, 1.0], order=2))


@pytest.mark.parametrize(
    ("u", "options", "message"),
    [
        ([], {}, "empty"),
        ([0.5, np.nan], {}, "NaN"),
        ([np.nan, 0.5, 0.7], {}, "NaN"),
        ([0.5, np.inf], {}, "inf"),
        ([-0.1, 0.5], {}, r"\[0, 1\]"),
        (["a"], {}, "real numbers"),
        ([0.5j], {}, "real numbers"),
        (np.ma.array([0.1, 0.2], mask=[0, 1]), {}, "masked"),
        ([0.5], {"family": "watsn"}, "Did you mean 'watson'"),
        ([0.5], {"order": 0}, "at least 1"),
        ([0.5], {"order": 1.5}, "whole number"),
        ([0.5], {"order": True}, "whole number"),
        ([0.5], {"order": 9}, "not supported"),
        ([0.5], {"workers": 0}, "workers"),
    ],
)
def test_bad_input_is_refused(u, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        gengof.statistic(u, **options)
