"""Runs R's goftest and kSamples. Where R or the package is not installed, the answer is None."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

_ABSENT = 77

_BEST_TIME = """{{
  call <- function() {expression}
  lap <- function(k) sum(system.time(for (i in seq_len(k)) call(), gcFirst = FALSE)[1:2]) / k
  call()
  repeats <- ceiling(0.2 / max(lap(1), 2e-4))
  min(replicate(5, lap(repeats)))
}}"""


def evaluate(expression: str, x: ArrayLike, package: str) -> list[float] | None:
    if not shutil.which("Rscript"):
        return None
    with tempfile.TemporaryDirectory() as folder:
        np.asarray(x, dtype=float).tofile(Path(folder, "x"))
        Path(folder, "run.R").write_text(
            f'if (!requireNamespace("{package}", quietly = TRUE)) quit(status = {_ABSENT})\n'
            f'x <- readBin("x", "double", {np.size(x)})\n'
            f'cat(sprintf("%.17g", {expression}))\n'
        )
        done = subprocess.run(["Rscript", "run.R"], cwd=folder, stdout=subprocess.PIPE, text=True)
    if done.returncode == _ABSENT:
        return None
    done.check_returncode()
    return [float(word.replace("NA", "nan")) for word in done.stdout.split()]


def seconds(call: str, x: ArrayLike) -> float | None:
    """The least CPU time of a call such as `goftest::ad.test(x)`, once it is warm."""
    found = evaluate(_BEST_TIME.format(expression=call), x, call.partition("::")[0])
    return found[0] if found else None
