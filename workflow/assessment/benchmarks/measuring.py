"""Times competing calls side by side, and measures what they allocate."""

import os
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Hashable, Mapping
from typing import TypeVar

Call = Callable[[], object]
Name = TypeVar("Name", bound=Hashable)


def race(
    calls: Mapping[Name, Call], rounds: int, clock: Callable[[], float] = time.process_time
) -> dict[Name, float]:
    """The least time that each call takes, once it is warm.

    The calls take turns, so that a slow spell of the machine falls on all of them. A quick one is
    repeated until its turn lasts 30 ms.
    """

    def lap(call: Call, repeats: int) -> float:
        start = clock()
        for _ in range(repeats):
            call()
        return (clock() - start) / repeats

    for call in calls.values():
        call()
    best = {name: lap(call, 1) for name, call in calls.items()}
    for _ in range(rounds - 1):
        for name, call in calls.items():
            best[name] = min(best[name], lap(call, 1 + int(0.03 / max(best[name], 1e-6))))
    return best


def seconds_of(call: Call) -> float:
    start = time.process_time()
    call()
    return time.process_time() - start


def wall_time(code: str, cache: str) -> float:
    """Of a new Python process, which keeps its compiled kernels in the folder `cache`."""
    environment = os.environ | {"NUMBA_CACHE_DIR": cache}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", code], env=environment, check=True, capture_output=True)
    return time.perf_counter() - start


def peak_bytes(call: Call) -> int:
    """The most memory that the call holds at once, besides its arguments."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
