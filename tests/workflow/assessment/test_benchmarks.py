"""The benchmarks measure the right things, and say when a target is missed. Nothing is timed."""

import shutil
from itertools import count

import numpy as np
import pytest
from definitions import rows

from workflow.assessment.benchmarks import measuring, r_peers, report, speed, tails, workbooks


def test_a_race_gives_each_calls_least_warm_time():
    now = [0.0]

    def costing(*costs):
        calls = count()
        return lambda: now.__setitem__(0, now[0] + costs[min(next(calls), len(costs) - 1)])

    calls = {"compiles first": costing(0.5, 3, 2, 4), "steady": costing(7)}
    assert measuring.race(calls, 3, lambda: now[0]) == {"compiles first": 2, "steady": 7}


def test_peak_memory_counts_what_is_freed_again():
    assert measuring.peak_bytes(lambda: np.ones(10**6).sum()) == pytest.approx(8e6, rel=0.01)


def test_gengof_and_scipy_are_given_the_same_work():
    for work in speed.works(np.random.default_rng(0))[:2]:
        ours, theirs = work.ours(family="cvm", order=1), work.peer()
        assert tuple(ours) == pytest.approx((theirs.statistic, theirs.pvalue), rel=1e-4)


def test_the_true_tails_are_those_of_the_reference_table():
    table = rows("tests/reference/limit_laws.csv")
    far = [r for r in table if r["family"] in ("ad", "cvm") and r["order"] == "1"]
    far = [r for r in far if float(r["sf"]) < 1e-10]
    found = [tails.true_sf(r["family"], float(r["x"])) for r in far]
    assert len(far) == 4 and found == pytest.approx([float(r["sf"]) for r in far], rel=1e-9, abs=0)


def test_r_is_optional(monkeypatch):
    if shutil.which("Rscript"):
        assert r_peers.evaluate("c(sum(x), NA)", [1, 2.5], "stats")[0] == 3.5
        assert r_peers.seconds("absent::test(x)", [1]) is None
    monkeypatch.setenv("PATH", "")
    assert r_peers.seconds("goftest::ad.test(x)", [1]) is None


def test_the_report_judges_by_the_worst_case():
    work = {"work": "w", "target": 10, "peer": "p", "peer_seconds": 1e-3, "floor_seconds": 1e-6}
    work |= {"r_seconds": None, "bytes": 1e3, "peer_bytes": 2e6}
    text = report.markdown(
        {
            "processor": "a processor",
            "versions": {},
            "speed": [work | {"tests": [{"seconds": 5e-5}, {"seconds": 1.25e-4}]}],
            "workflow": {"samples": 1000, "seconds": 10, "peer_seconds": 25},
            "everyday": [
                {
                    "work": "e",
                    "peer": "q",
                    "seconds": 2,
                    "peer_seconds": 5,
                    "ratio": 2.5,
                    "target": 3,
                }
            ],
            "sizes": [{"seconds": [1, 10, 160], "bytes": [1, 9, 81]}],
            "workers": {"cores": 2, "one": 3, "all": 2},
            "first_pvalue": [{"cold": 4, "cached": 1}, {"cold": 11, "cached": 2}],
            "tails": [],
        }
    )
    assert "| 50 µs to 125 µs | 1.0 ms, `p` | 8.0 to 20.0 | 10, **missed** |" in text
    for words in [
        "2.50 | 2, met",
        "`q` | 2.5 | 3, **missed**",
        "16.0 | 15, **missed**",
        "9.0 | 10, met",
        "11 s | 10, **missed**",
    ]:
        assert words in text


def test_gengof_and_openpyxl_read_the_same_workbook():
    row = workbooks.measure(np.random.default_rng(0), n_rows=50)  # raises if they differ
    assert row["ratio"] == row["peer_seconds"] / row["seconds"]
