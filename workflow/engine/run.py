"""The start and the end of a run: the jobs' environment, the lock, and the closing lines."""

import fcntl
import os
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from workflow.archive import checksums
from workflow.engine import kernels, provenance
from workflow.engine.job import JOBS_LOCK, PARTIAL

LOCK = Path(".snakemake/gengof.lock")
_STARTED = time.time()


def prepare(root: Path, is_main_process: bool) -> None:
    """Make jobs behave alike, whether or not the virtual environment was activated."""
    if not root.samefile("."):
        raise SystemExit(f"Run snakemake in {root}; to build elsewhere, copy that folder.")
    for name, first in (("PYTHONPATH", root), ("PATH", Path(sys.executable).parent)):
        os.environ[name] = os.pathsep.join(filter(None, [str(first), os.environ.get(name)]))
    os.environ.update(PYTHONHASHSEED="0", PYTHONUTF8="1", MPLBACKEND="agg", GENGOF_QUIET="1")
    os.environ.pop("NUMBA_CACHE_DIR", None)  # a cache elsewhere could not be kept fresh
    if is_main_process and checksums.is_archive(root):
        _say(checksums.report(root)[1])  # now, since a missing file may stop the run early


def start(families: Iterable[Mapping[str, Any]]) -> None:
    """Take the folder, clear what a killed run left in it, and renew the compiled kernels."""
    take_folder()
    for folder in ("results", "data/expected"):
        for leftover in Path(folder).rglob(f"{PARTIAL}*"):
            leftover.unlink(missing_ok=True)
    kernels.precompile(Path("gengof"), families)


def take_folder() -> None:
    """Lock the folder for this process. The system frees the lock however the process ends."""
    lock = os.open(LOCK, os.O_RDWR | os.O_CREAT, 0o666)
    try:
        if not _try_lock(lock):
            raise SystemExit(
                "Another run is working in this folder. Wait for it to end, or stop it."
            )
        with open(JOBS_LOCK, "ab") as jobs:
            if not _try_lock(jobs.fileno()):
                _say("Jobs of a killed run are still working here. Waiting for them to end.")
                fcntl.flock(jobs, fcntl.LOCK_EX)
    except OSError as fault:  # a cluster's file system may have no locks
        _say(f"Warning: no lock on this folder ({fault.strerror}). Start no second run in it.")


def finish(
    dag: Any,
    published: Sequence[str],
    config: Mapping[str, Any],
    versions: Mapping[str, Any],
    succeeded: bool,
) -> None:
    """Say how the results compare, and, after a whole run, write the provenance file."""
    makers = [job for job in dag.jobs if not set(job.output).isdisjoint(published)]
    whole = {path for job in makers for path in job.output}.issuperset(published)
    if whole and not any(dag.needrun(job) and not dag.finished(job) for job in makers):
        logs = [job.log[0] for job in dag.bfs(dag.dependencies, *makers)]
        provenance.record(Path("results/provenance.json"), logs, config, versions, _STARTED)
        if checksums.is_archive(Path()):
            _say(checksums.report(Path())[1], checksums.compare_rebuilt(Path()))
    for job in dag.jobs:
        log = Path(job.log[0]) if job.rule.name == "verify_results" else None
        if log and log.exists() and (succeeded or log.stat().st_mtime > _STARTED):
            _say(log.read_text(encoding="utf-8").rstrip())


def _try_lock(descriptor: int) -> bool:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def _say(*lines: str) -> None:
    print(*lines, sep="\n", file=sys.stderr, flush=True)
