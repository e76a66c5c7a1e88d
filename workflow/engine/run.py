"""Sets up a run: the jobs' environment, the lock on the folder, and what a crash left behind."""

import fcntl
import os
import sys
from pathlib import Path

from workflow.engine.job import PARTIAL

LOCK = Path(".snakemake/gengof.lock")


def prepare(root: Path) -> None:
    """Make jobs behave alike, whether or not the virtual environment was activated."""
    if not root.samefile("."):
        raise SystemExit(f"Run snakemake in {root}; to build elsewhere, copy that folder.")
    for name, first in (("PYTHONPATH", root), ("PATH", Path(sys.executable).parent)):
        os.environ[name] = os.pathsep.join(filter(None, [str(first), os.environ.get(name)]))
    os.environ.update(PYTHONHASHSEED="0", PYTHONUTF8="1", MPLBACKEND="agg")


def start() -> None:
    """Take the folder for this process. The system frees the lock however the process ends."""
    descriptor = os.open(LOCK, os.O_RDWR | os.O_CREAT, 0o666)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise SystemExit(
            "Another run is working in this folder. Wait for it to end, or stop it."
        ) from None
    for leftover in Path("results").rglob(f"{PARTIAL}*"):
        leftover.unlink(missing_ok=True)
