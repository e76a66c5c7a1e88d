"""Keeps Numba's compiled kernels in step with their source.

Numba recompiles a kernel when its own file changes, but not when a kernel that it calls does. A job
that was rerun for such an edit would then give the old results.
"""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import gengof

_HOLDS_A_KERNEL = re.compile(rb"^@(kernel|vector_kernel|inline)\b", re.MULTILINE)


def refresh(library: Path, families: Iterable[Mapping[str, Any]]) -> None:
    """Drop stale code, and compile the statistics here, or each of the first jobs would at once."""
    if is_fresh(library):
        return
    for path in sorted(library.rglob("*.nb[ic]"), key=lambda path: path.suffix != ".nbi"):
        path.unlink(missing_ok=True)
    for family in families:
        for order in () if family["plugin"] else family["orders"]:
            with suppress(Exception):  # the jobs that meet this fault will report it
                gengof.statistic([0.2, 0.3, 0.7], family["name"], order)


def is_fresh(library: Path) -> bool:
    """Whether there is compiled code, and all of it is newer than every kernel's source."""
    sources = [path for path in library.rglob("*.py") if _HOLDS_A_KERNEL.search(path.read_bytes())]
    # Unlike the time of modification, this also moves when an older file is put back.
    changed = max(path.stat().st_ctime_ns for path in sources)
    return min((path.stat().st_ctime_ns for path in library.rglob("*.nbc")), default=0) >= changed
