"""What every script needs: its job, files that appear whole or not at all, and random streams."""

import csv
import hashlib
import io
import json
import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.random import Generator

PARTIAL = ".partial-"


def current_job() -> Any:
    """The running script's `snakemake` object. From here on, what is printed goes to its log."""
    job = sys.modules["__main__"].snakemake
    with open(job.log[0], "wb") as log:
        os.dup2(log.fileno(), sys.stdout.fileno())
        os.dup2(log.fileno(), sys.stderr.fileno())
    return job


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
