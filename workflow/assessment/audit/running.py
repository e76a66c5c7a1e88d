"""Finds the studies, shares them out among the chunks, and writes what they measured as rows.

To run some alone: python -m workflow.assessment.audit.running TOPIC [EFFORT [PART OF A NAME]]
"""

import importlib
import sys
import time
from collections.abc import Iterator, Sequence
from math import inf
from pathlib import Path
from typing import Any

from workflow.assessment.audit.study import Study
from workflow.engine.job import generator

COLUMNS = (
    *("topic", "study", "claim", "nominal", "rate", "standard_error", "low", "high", "samples"),
    *("verdict", "remark", "detects_below", "detects_above"),
)
TOPICS = sorted(path.stem for path in Path(__file__).with_name("topics").glob("[!_]*.py"))


def studies(topic: str) -> list[Study]:
    return importlib.import_module(f"workflow.assessment.audit.topics.{topic}").STUDIES


def chunk(found: Sequence[Study], number: int, chunks: int) -> list[Study]:
    """Neighbours stay together, since they share distributions; each chunk takes about as long."""
    total, before, taken = sum(study.seconds for study in found), 0.0, []
    for study in found:
        if int(chunks * (before + study.seconds / 2) / total) == number:
            taken.append(study)
        before += study.seconds
    return taken


def rows(topic: str, study: Study, seed: int, effort: float) -> Iterator[dict[str, Any]]:
    """Each study has a random stream of its own, so no row depends on the chunks.

    A rate from so few samples that nothing could fail it is no evidence, and is left out.
    """
    for rate in study.run(generator(seed, "audit", topic, study.name), effort):
        below, above = rate.detects
        if rate.holds and below is None and above is None:
            continue
        fields = rate._asdict() | {"detects_below": below, "detects_above": above}
        fields = {k: float(f"{v:.4g}") if isinstance(v, float) else v for k, v in fields.items()}
        fields["high"] = None if rate.high == inf else fields["high"]
        fields |= {"topic": topic, "study": study.name}
        fields["verdict"] = "holds" if rate.holds else "FAILS"
        yield {column: fields[column] for column in COLUMNS}


def describe(row: dict[str, Any]) -> str:
    return (
        f"{row['verdict']}: {row['study']}: {row['claim']}: {row['rate']} ± "
        f"{row['standard_error']} of {row['samples']}, bounds {row['low']} to {row['high']} "
        f"{row['remark']}"
    ).strip()


def verdict(table: Sequence[dict[str, Any]]) -> tuple[bool, str]:
    failed = [describe(row) for row in table if row["verdict"] != "holds"]
    if not failed:
        return True, f"Audit: all {len(table):,} rates keep their bounds."
    return False, "\n  ".join([f"Audit: {len(failed)} of {len(table):,} rates fail.", *failed])


def _main(topic: str, effort: str = "1", name: str = "") -> None:
    for study in studies(topic):
        if name in study.name:
            start = time.process_time()
            print(*map(describe, rows(topic, study, 0, float(effort))), sep="\n")
            print(f"  {time.process_time() - start:.1f} s; declared {study.seconds:g}", flush=True)


if __name__ == "__main__":
    _main(*sys.argv[1:])
