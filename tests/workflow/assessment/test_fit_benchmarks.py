"""The benchmark of fits gives a table with each figure beside its target."""

import numpy as np

from workflow.assessment.benchmarks import fits


def test_a_family_is_timed_beside_scipy_and_a_miss_is_marked():
    rows = fits.measure(np.random.default_rng(1), ["expon"], [600])
    assert [row["known"] for row in rows] == [[], ["loc"]]
    assert all(min(*row["true"], *row["false"], row["peer"]) >= 0 for row in rows)
    rows[0] |= {"true": [2.5], "false": [2.5], "peer": None}
    assert "| `expon` | 2.50 (missed) | 2.50 | fails |" in fits.table(rows)
