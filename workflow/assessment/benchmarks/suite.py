"""Takes every measurement, in one process."""

import platform
import re
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np

from workflow.assessment.benchmarks import comparing, everyday, fits, growth, speed, tails


def measure(
    families: list[str], provenance: dict[str, Any] | None, rng: np.random.Generator
) -> dict[str, Any]:
    """`provenance` is the record of a finished run of the default workflow, if there is one."""
    works = speed.works(rng)
    rows = [speed.measure(work, families) for work in works]
    per_sample = next(
        row["peer_seconds"] / len(work.data)
        for work, row in zip(works, rows, strict=True)
        if work.name == speed.BATCH
    )
    return {
        "processor": _processor(),
        "versions": {"Python": platform.python_version()}
        | {name: metadata.version(name) for name in ("NumPy", "SciPy", "Numba")},
        "speed": rows,
        "everyday": everyday.measure(rng),
        "fits": fits.measure(rng),
        "comparing": comparing.measure(rng),
        "new_size": everyday.new_size(rng),
        "workflow": provenance
        and {
            "samples": provenance["simulated_samples"],
            "seconds": provenance["cpu_seconds"],
            "peer_seconds": provenance["simulated_samples"] * per_sample,
        },
        "sizes": growth.by_size(families, rng),
        "workers": growth.by_workers(rng),
        "first_pvalue": growth.first_pvalue(families),
        "tails": tails.measure(),
    }


def _processor() -> str:
    listing = Path("/proc/cpuinfo")
    found = listing.exists() and re.search(r"model name\s*: (.*)", listing.read_text())
    return found[1] if found else platform.machine()
