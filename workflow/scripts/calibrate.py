"""Simulates one family under the null, for its critical values."""

from typing import Any

import numpy as np

from workflow.engine.faults import contained
from workflow.engine.job import current_job, replacing, simulated, write_json
from workflow.simulation.calibration import calibrate

job = current_job()
family, reference = job.params.family, np.empty(0)


def work() -> dict[str, Any]:
    global reference
    values, reference = calibrate(family, **job.params.study)
    simulated(family["null_replications"], shared_as="null")
    return values


write_json(job.output.points, {"format_version": 1, **contained(family, work)})
with replacing(job.output.reference) as path:
    np.save(path, reference)
