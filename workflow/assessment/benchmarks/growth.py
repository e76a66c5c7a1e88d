"""What a larger sample, more cores and a new process cost."""

import os
import tempfile
import time
from functools import partial
from typing import Any

import numpy as np

import gengof
from workflow.assessment.benchmarks.measuring import peak_bytes, race, wall_time
from workflow.assessment.benchmarks.speed import ORDERS

SIZES = [10**power for power in range(3, 8)]


def by_size(families: list[str], rng: np.random.Generator) -> list[dict[str, Any]]:
    samples, rows = {n: rng.random(n) for n in SIZES}, []
    for family in families:
        for order in ORDERS:
            test = partial(gengof.one_sample, family=family, order=order)
            calls = {n: partial(test, u) for n, u in samples.items()}
            seconds, sizes = list(race(calls, 5).values()), list(map(peak_bytes, calls.values()))
            rows.append({"family": family, "order": order, "seconds": seconds, "bytes": sizes})
    return rows


def by_workers(rng: np.random.Generator) -> dict[str, Any]:
    test = partial(gengof.one_sample, rng.random((100_000, 100)), order=3, axis=1)
    seconds = race({count: partial(test, workers=count) for count in (1, -1)}, 8, time.perf_counter)
    return {"cores": os.cpu_count(), "one": seconds[1], "all": seconds[-1]}


def first_pvalue(families: list[str]) -> list[dict[str, Any]]:
    """Seconds from starting Python, with an empty cache of kernels and then with a full one."""
    rows = []
    for family in families:
        for order in ORDERS:
            code = (
                "import gengof, numpy; u = numpy.random.default_rng(0).random(100); "
                f"print(gengof.one_sample(u, family={family!r}, order={order}))"
            )
            with tempfile.TemporaryDirectory() as cache:
                cold, cached = (wall_time(code, cache) for _ in range(2))
            rows.append({"family": family, "order": order, "cold": cold, "cached": cached})
    return rows
