"""Counts one family's rejections of every alternative, over one chunk of the replications."""

from typing import Any

import numpy as np

from workflow.engine.faults import contained, sound
from workflow.engine.job import current_job, read_json, simulated, write_json
from workflow.simulation.rejections import Tests, count_rejections

job = current_job()
family, replications = job.params.family, range(*job.params.replications)
calibration, reference = read_json(job.input.points), np.load(job.input.reference)


def work() -> dict[str, Any]:
    tests = Tests(sound(calibration)["critical"], reference)
    counts, samples = count_rejections(
        family, tests, job.params.grids, job.params.seed, job.params.sample_size, replications
    )
    simulated(samples, shared_as=f"{', '.join(job.params.grids)} from {replications.start}")
    return {"replications": len(replications), "rejections": counts}


write_json(job.output[0], {"format_version": 1, **contained(family, work)})
