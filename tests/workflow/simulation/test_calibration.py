import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gengof
from workflow.simulation import calibration
from workflow.simulation.calibration import calibrate, rank, select, statistics
from workflow.simulation.draws import sorted_samples


def family(count, name="cvm", orders=(1,)):
    return {"name": name, "orders": orders, "null_replications": count}


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(st.lists(st.integers(-9, 9), min_size=1, max_size=20), min_size=1, max_size=5))
def test_selection_in_parts_is_sorting_even_with_ties(parts):
    whole = sorted(sum(parts, []))
    found = select(lambda: (np.array(part, float) for part in parts), range(1, len(whole) + 1))
    assert list(found.values()) == whole


@pytest.mark.parametrize(
    ("total", "level", "expected"), [(99, 0.05, 95), (100, 0.01, 100), (9, 0.3, 7)]
)
def test_the_rank_keeps_the_level(total, level, expected):
    assert rank(total, level) == expected


def test_points_are_those_of_csorgo_and_faraway():
    """Their 95 and 99% points of W² for n = 10, as SciPy's tests quote them."""
    found, _ = calibrate(family(200_000), 1, 10, 0.05, [0.05, 0.01])
    for point, published in zip(found["points"], [0.4542, 0.7147], strict=True):
        assert abs(point["simulated"] - published) < 4 * point["standard_error"] < 0.03
    assert found["critical"][0] == found["points"][0]["simulated"]


def test_the_standard_error_is_the_spread_over_seeds():
    points = [
        calibrate(family(2000), seed, 10, 0.05, [0.05])[0]["points"][0] for seed in range(200)
    ]
    spread = np.std([point["simulated"] for point in points])
    assert np.mean([point["standard_error"] for point in points]) == pytest.approx(spread, rel=0.2)


def test_a_study_larger_than_the_reference_is_calibrated_on_all_of_it(monkeypatch):
    monkeypatch.setattr(calibration, "REFERENCE_SIZE", 700)
    chosen = family(2500, orders=(1, 2))
    found, reference = calibrate(chosen, 3, 10, 0.1, [0.1])
    null = statistics(
        np.vstack(list(sorted_samples("random", 3, ("null",), range(2500), 10))), chosen
    )
    assert np.array_equal(reference, np.sort(null[:, :700]))
    every = np.vstack([null, gengof.combine_orders(null, reference)])
    assert found["critical"] == np.sort(every)[:, 2250].tolist()


def test_memory_does_not_grow_with_the_replications(monkeypatch):
    monkeypatch.setattr(calibration, "REFERENCE_SIZE", 5000)
    peaks = []
    for count in (1000, 10_000, 300_000):  # the first loads the kernels
        tracemalloc.start()
        calibrate(family(count), 1, 5, 0.05, [0.05])
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 2 * peaks[1] < 8 * 300_000
