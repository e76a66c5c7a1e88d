"""Runs the conformance checks on a plugin. What they find is reported, and stops nothing."""

import math
from typing import Any

from gengof.testing import examine_family
from workflow.engine.faults import contained, publishable
from workflow.engine.job import current_job, write_json

job = current_job()
family = job.params.family


def number(value: float | None) -> float | None:
    return float(f"{value:.3g}") if value is not None and math.isfinite(value) else None


def work() -> dict[str, Any]:
    rows = [
        {
            "check": row.check,
            "order": row.order,
            "verdict": row.verdict,
            "error": number(row.error),
            "tolerance": number(row.tolerance),
            "message": publishable(row.message),
        }
        for row in examine_family(family["name"], family["orders"]).rows
    ]
    return {"rows": rows}


report = {"format_version": 1, "family": family["name"], "rows": [], **contained(family, work)}
write_json(job.output[0], report)
