"""What every script needs: its job, files that appear whole or not at all, and random streams."""

import atexit
import csv
import fcntl
import hashlib
import io
import json
import os
import re
import sys
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.random import Generator

PARTIAL = ".partial-"
JOBS_LOCK = Path(".snakemake/gengof-jobs.lock")

_samples: Counter[str] = Counter()


def current_job() -> Any:
    """The running script's `snakemake` object. From here on, what is printed goes to its log."""
    job = sys.modules["__main__"].snakemake
    with open(job.log[0], "wb") as log:
        os.dup2(log.fileno(), sys.stdout.fileno())
        os.dup2(log.fileno(), sys.stderr.fileno())
    # Held until the process ends, so that a new run waits for the jobs that outlive a killed one.
    with suppress(OSError):  # a cluster's file system may have no locks
        fcntl.flock(os.open(JOBS_LOCK, os.O_RDWR | os.O_CREAT, 0o666), fcntl.LOCK_SH)
    atexit.register(_record_usage, job, time.time())
    return job


def simulated(samples: int, shared_as: str = "") -> None:
    """Note, for the provenance file, that this job simulated and tested that many more samples.

    Jobs that test the same samples give them one name, so that the total counts them once.
    """
    _samples[shared_as] += int(samples)


def _record_usage(job: Any, started: float) -> None:
    usage = {
        "rule": job.rule,
        "wildcards": dict(job.wildcards.items()),
        "host": os.uname().nodename,
        "started": timestamp(started),
        "seconds": round(time.time() - started, 2),
        "cpu_seconds": round(sum(os.times()[:4]), 2),
        "memory_mb": _peak_memory(),
        "simulated_samples": _samples.total(),
        "shared_samples": {name: count for name, count in _samples.items() if name},
    }
    write_json(usage_path(job.log[0]), usage)


def _peak_memory() -> int | None:
    """In megabytes, on Linux. `getrusage` would count the memory of Snakemake, the parent."""
    status = Path("/proc/self/status")
    found = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(found[1]) // 1024 if found else None


def usage_path(log: str) -> Path:
    return Path(log).with_suffix(".usage.json")


def timestamp(seconds: float) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(seconds))


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """A temporary path with the same suffix, renamed to `path` once it has been written."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f"{PARTIAL}{os.getpid()}-{path.name}")
    try:
        yield partial
        with open(partial, "r+b") as file:
            os.fsync(file.fileno())  # some file systems report a full disk only now
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write(path: str | Path, content: str | bytes) -> None:
    with replacing(path) as partial:
        partial.write_bytes(content.encode() if isinstance(content, str) else content)


def write_json(path: str | Path, value: Any) -> None:
    write(path, json.dumps(value, indent=1, ensure_ascii=False, allow_nan=False) + "\n")


def write_csv(path: str | Path, columns: Sequence[str], rows: Iterable[Mapping[str, Any]]) -> None:
    """A column that a row lacks, or holds as None, is left empty."""
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    write(path, text.getvalue())


def read_json(path: str | Path) -> Any:
    return json.loads(Path(path).read_bytes())


def generator(seed: int, *purpose: str | float) -> "Generator":
    """The random stream of the config's seed and a purpose, such as ("levels", "ad", 20)."""
    import numpy as np

    words = [word if isinstance(word, str) else float(word) + 0.0 for word in purpose]
    key = hashlib.sha256(json.dumps([seed, *words]).encode()).digest()
    return np.random.Generator(np.random.PCG64(int.from_bytes(key)))
