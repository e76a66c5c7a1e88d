"""What is true of one run only. No result depends on it, and the archive leaves it out."""

import os
import platform
import subprocess
import time
from collections.abc import Iterable, Mapping, Sequence
from importlib import metadata
from pathlib import Path
from typing import Any

from workflow.engine.job import read_json, timestamp, usage_path, write_json


def record(
    path: Path,
    logs: Iterable[str],
    config: Mapping[str, Any],
    versions: Mapping[str, Any],
    started: float,
) -> None:
    """`logs` are those of the jobs behind the results, whether this run did them or an earlier."""
    jobs = [read_json(file) for file in sorted(map(usage_path, logs)) if file.exists()]
    rules = sorted({job["rule"] for job in jobs})
    own = round(time.process_time(), 2)
    total = totals(jobs)
    facts = {
        "format_version": 1,
        "started": timestamp(started),
        "seconds": round(time.time() - started, 2),
        "host": platform.node(),
        "platform": platform.platform(),
        "processors": os.cpu_count(),
        **_commit(),
        "config": config,
        **versions,
        "packages": dict(sorted((d.name, d.version) for d in metadata.distributions() if d.name)),
        "cpu_seconds": round(total["cpu_seconds"] + own, 2),
        "snakemake_cpu_seconds": own,
        "simulated_samples": total["simulated_samples"],
        "rules": {rule: totals([job for job in jobs if job["rule"] == rule]) for rule in rules},
        "jobs": jobs,
    }
    write_json(path, facts)


def totals(jobs: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """A sample that several jobs tested counts once."""
    alone, shared = 0, dict[str, int]()
    for job in jobs:
        alone += job["simulated_samples"] - sum(job["shared_samples"].values())
        for name, count in job["shared_samples"].items():
            shared[name] = max(shared.get(name, 0), count)
    return {
        "jobs": len(jobs),
        "cpu_seconds": round(sum(job["cpu_seconds"] for job in jobs), 2),
        "simulated_samples": alone + sum(shared.values()),
    }


def _commit() -> dict[str, Any]:
    """Unknown without git, and in a copy that merely lies inside some other repository."""
    commit = _git("rev-parse", "HEAD") if Path(".git").exists() else None
    changes = _git("--no-optional-locks", "status", "--porcelain") if commit else None
    return {"commit": commit, "uncommitted_changes": None if changes is None else bool(changes)}


def _git(*arguments: str) -> str | None:
    try:
        done = subprocess.run(["git", *arguments], capture_output=True, text=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return done.stdout.strip()
