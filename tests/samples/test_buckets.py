"""The bucket sort against NumPy's."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gengof.samples import buckets
from gengof.samples.sorting import union

SHAPES = {
    "uniform": lambda u: u,
    "Cauchy": lambda u: np.tan(np.pi * (u - 0.5)),
    "tied": lambda u: np.floor(7 * u),
    "constant": np.ones_like,
    "every exponent": lambda u: np.where(u < 0.5, -1, 1) * 2.0 ** (4000 * (u % 0.5) - 1000),
    "subnormal": lambda u: u * 1e-320,
    "huge": lambda u: (2 * u - 1) * 1.7e308,
    "falling": lambda u: -np.sort(u),
}


@pytest.mark.parametrize("shape", SHAPES)
@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.sampled_from([2048, 5001, 40_000]), st.lists(st.floats(), max_size=3), st.integers(0, 99))
def test_any_rows_are_sorted_as_by_numpy(shape, n, strays, seed):
    rng = np.random.default_rng(seed)
    rows = SHAPES[shape](rng.random((n, 2))).T
    rows[0, rng.integers(-1, 2, len(strays))] = strays
    before = rows.copy()
    np.testing.assert_array_equal(buckets.sort(rows), np.sort(before))
    np.testing.assert_array_equal(rows, before)


@settings(max_examples=50, derandomize=True)
@given(st.lists(st.floats(allow_nan=False)), st.lists(st.floats(allow_nan=False)))
def test_union_is_numpys(first, second):
    assert union(np.array(first), np.array(second)).tolist() == np.union1d(first, second).tolist()
