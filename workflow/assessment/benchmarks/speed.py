"""gengof beside SciPy and R, on the same data and through each one's public functions."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import gengof
from workflow.assessment.benchmarks import r_peers
from workflow.assessment.benchmarks.measuring import Call, peak_bytes, race

ORDERS = (1, 2, 3)
BATCH = "100,000 samples of 100"


@dataclass(frozen=True)
class Work:
    """One task. `ours` takes a family and an order; `in_r` has the same data as the vector x."""

    name: str
    data: np.ndarray
    ours: Callable[..., Any]
    peer_name: str
    peer: Call
    target: float | None
    in_r: str | None = None
    rounds: int = 4


def works(rng: np.random.Generator) -> list[Work]:
    small, large, batch = rng.random(100), rng.random(10**6), rng.random((100_000, 100))
    pair, skewed = rng.random((2, 100)), rng.gamma(2, 3, 100)
    cramer = partial(stats.cramervonmises, cdf="uniform", axis=-1)
    fitted = partial(gengof.one_sample, skewed, fit="gamma", known={"loc": 0})
    fitted_peer = partial(stats.goodness_of_fit, stats.gamma, skewed, known_params={"loc": 0})
    # With a seed of its own, gengof draws anew in each call, as its peers do.
    permuted = partial(gengof.two_sample, *pair, method="permutation", rng=1)
    return [
        Work(
            "one sample, N = 100", small, partial(gengof.one_sample, small),
            "cramervonmises", partial(cramer, small), 10, "goftest::ad.test(x)", rounds=20,
        ),
        Work(
            "one sample, N = 1e6", large, partial(gengof.one_sample, large),
            "cramervonmises", partial(cramer, large), 4, "goftest::ad.test(x)", rounds=8,
        ),
        Work(
            BATCH, batch, partial(gengof.one_sample, batch, axis=1),
            "cramervonmises", partial(cramer, batch), 5,
        ),
        Work(
            "100 + 100 points, 9,999 permutations", pair, permuted, "anderson_ksamp",
            partial(stats.anderson_ksamp, pair, method=stats.PermutationMethod(9999)), 20,
            'kSamples::ad.test(x[1:100], x[101:200], method = "simulated", Nsim = 9999)',
        ),
        Work("fitted gamma, N = 100", skewed, fitted, "goodness_of_fit", fitted_peer, 10),
        Work(
            "the same, forced to simulate", skewed, partial(fitted, method="simulation", rng=1),
            "goodness_of_fit", fitted_peer, None, rounds=2,
        ),
    ]  # fmt: skip


def measure(work: Work, families: list[str]) -> dict[str, Any]:
    ours: dict[Any, Call] = {
        (family, order): partial(work.ours, family=family, order=order)
        for family in families
        for order in ORDERS
    }
    seconds = race({"peer": work.peer, "floor": partial(np.sort, work.data), **ours}, work.rounds)
    return {
        "work": work.name,
        "target": work.target,
        "peer": work.peer_name,
        "peer_seconds": seconds["peer"],
        "peer_bytes": peak_bytes(work.peer),
        "r_peer": work.in_r and work.in_r.partition("(")[0],
        "r_seconds": work.in_r and r_peers.seconds(work.in_r, work.data),
        "floor_seconds": seconds["floor"],
        "bytes": max(map(peak_bytes, ours.values())),
        "tests": [{"family": key[0], "order": key[1], "seconds": seconds[key]} for key in ours],
    }
