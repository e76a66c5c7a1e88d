"""The default call for the twenty common families, beside SciPy's `goodness_of_fit`."""

import time
import warnings
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import gengof
from workflow.assessment.audit.fit_shapes import REQUIRED, member

# The first two are the largest sizes that are simulated, with a formula for the fit and without.
SIZES = (99, 499, 100_000)
TARGETS = {"true": 2.0, "false": 6.0}
# SciPy is timed at the first size, on so many resamples; its time is scaled up to its usual 9,999.
PEER_RESAMPLES = 9


def _seconds(call: Callable[[], object]) -> float:
    start = time.process_time()
    call()
    return time.process_time() - start


def _samples(name: str, n: int, rng: np.random.Generator) -> dict[str, np.ndarray]:
    """One from the family, and one with two narrow modes, which none of the families has."""
    true = member(name, REQUIRED[name][0]).rvs(n, random_state=rng)
    return {"true": true, "false": rng.choice([1.0, 3.0], n) * rng.lognormal(0, 0.1, n)}


def _peer(name: str, known: dict[str, float], x: np.ndarray) -> float | None:
    """The first fit costs as much as a resample. None if SciPy fails."""
    known = known | ({"scale": 1} if name == "vonmises" else {})
    call = partial(stats.goodness_of_fit, getattr(stats, name), x, known_params=known, rng=1)
    try:
        with warnings.catch_warnings(action="ignore"):
            # Some fits are vectorized, and so quick that a few resamples would show only overhead.
            for resamples in (PEER_RESAMPLES, 999):
                if (seconds := _seconds(partial(call, n_mc_samples=resamples))) > 0.02:
                    break
            return seconds * 10_000 / (resamples + 1)
    except (ValueError, RuntimeError):
        return None


def measure(
    rng: np.random.Generator, names: Iterable[str] = tuple(REQUIRED), sizes: Sequence[int] = SIZES
) -> list[dict[str, Any]]:
    """Each call is timed once, with warm kernels; a true null pays for any draws that are kept."""
    gengof.one_sample(rng.vonmises(0, 1, 20), fit="vonmises", n_resamples=9)
    for fit in ("norm", "gamma"):
        gengof.one_sample(rng.gamma(2, size=600), fit=fit)
    rows = []
    for name in names:
        for known in ({}, {"loc": 0.0}):
            seconds: dict[str, list[float]] = {"true": [], "false": []}
            for n in sizes:
                for null, x in _samples(name, n, rng).items():
                    call = partial(gengof.one_sample, x, fit=name, known=known)
                    with warnings.catch_warnings(action="ignore"):
                        seconds[null].append(_seconds(call))
            peer = _peer(name, known, _samples(name, sizes[0], rng)["true"])
            rows.append(
                {
                    "family": name,
                    "known": list(known),
                    "sizes": list(sizes),
                    "peer": peer,
                    **seconds,
                }
            )
    return rows


def table(rows: Sequence[dict[str, Any]]) -> str:
    """Markdown, with a line for each family."""

    def cell(row: dict[str, Any]) -> str:
        times = [
            f"{max(row[null]):.2f}" + " (missed)" * (max(row[null]) > most)
            for null, most in TARGETS.items()
        ]
        return " | ".join([*times, "fails" if row["peer"] is None else f"{row['peer']:,.1f}"])

    sizes = rows[0]["sizes"]
    lines = [
        f"| `{free['family']}` | {cell(free)} | {cell(known)} |"
        for free, known in zip(rows[::2], rows[1::2], strict=True)
    ]
    return "\n".join(
        [
            "| family | all free: true | false | SciPy | `loc` known: true | false | SciPy |",
            "|---|" + "--:|" * 6,
            *lines,
            "",
            "Seconds of processor time for the default call on a true and on a clearly false null, "
            f"the longest of n = {', '.join(f'{n:,}' for n in sizes)}. The targets are "
            f"{TARGETS['true']:g} and {TARGETS['false']:g}. SciPy's `goodness_of_fit` is at n = "
            f"{sizes[0]:,} alone, and is extrapolated to its 9,999 resamples from {PEER_RESAMPLES} "
            "of them, or from 999 where those are quick.",
        ]
    )
