"""Times the command on a large workbook, beside one pass of openpyxl over its cells.

The command also tests the column, and openpyxl only reads it.
"""

import json
import os
import tempfile
import time
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl
from click.testing import CliRunner

N_ROWS = 200_000
TARGET = 5


def measure(rng: np.random.Generator, n_rows: int = N_ROWS) -> dict[str, Any]:
    """The sheet has a serial number, one of three labels, and a normal draw with nine decimals."""
    values = rng.normal(size=n_rows).round(9).tolist()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "large.xlsx"
        _write(path, values)
        command = metadata.entry_points(group="console_scripts")["gengof"].load()
        arguments = ["test", str(path), "--column", "x", "--fit", "norm", "--json"]
        start = _cpu_seconds()
        ours = json.loads(CliRunner().invoke(command, arguments).stdout)
        middle = _cpu_seconds()
        theirs = _read_with_openpyxl(path)
        end = _cpu_seconds()
    estimates = ours["parameters"]["loc"], ours["parameters"]["scale"]
    if theirs != values or not np.allclose(estimates, (np.mean(values), np.std(values)), 1e-9, 0):
        raise RuntimeError("the workbook was not read as it was written")
    return {
        "work": f"a workbook of {n_rows:,} rows",
        "peer": "openpyxl, read-only",
        "seconds": middle - start,
        "peer_seconds": end - middle,
        "ratio": (end - middle) / (middle - start),
        "target": TARGET,
    }


def _cpu_seconds() -> float:
    """With those of the process in which gengof loads the sheet."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def _write(path: Path, values: list[float]) -> None:
    book = openpyxl.Workbook()
    for row in [("id", "site", "x"), *((i, "abc"[i % 3], x) for i, x in enumerate(values))]:
        book.active.append(row)
    book.save(path)


def _read_with_openpyxl(path: Path) -> list[float]:
    book = openpyxl.load_workbook(path, read_only=True, data_only=True, keep_links=False)
    book.active.reset_dimensions()
    rows = [row[2].value for row in book.active.iter_rows()]
    book.close()
    return rows[1:]
