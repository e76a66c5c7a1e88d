"""Joins the simulations into the tables of critical values and power, and lists the families."""

from functools import partial
from typing import Any

from workflow.engine.faults import contained, sound
from workflow.engine.job import current_job, read_json, write_csv, write_json
from workflow.simulation import tables
from workflow.simulation.grids import cells, grids_for

job = current_job()


def rows_of(family: dict[str, Any], calibration: str) -> dict[str, Any]:
    points = sound(read_json(calibration))["points"]
    rows = {"critical": tables.critical_rows(family, points, job.params.sample_size)}
    if family["power"]:
        chunks = (sound(read_json(path)) for path in job.params.chunks[family["name"]])
        grids = grids_for(family["circular"], job.params.alternatives)
        rows["power"], rows["combined"] = tables.power_rows(family, cells(grids), chunks)
    return rows


studied = [
    (family, contained(family, partial(rows_of, family, calibration)))
    for family, calibration in zip(job.params.families, job.input.calibrations, strict=True)
]
for name in ("critical", "power", "combined"):
    columns = tables.CRITICAL_COLUMNS if name == "critical" else tables.POWER_COLUMNS
    write_csv(job.output[name], columns, [row for _, rows in studied for row in rows.get(name, ())])

families = [family | {"error": rows["error"]} for family, rows in studied]
roster = {"format_version": 1, "families": families, "left_out": job.params.left_out}
write_json(job.output.families, roster)
