"""Measures the level of the library's tests for small samples, fitted models, groups and ties."""

from workflow.analysis.levels import data_sets, measure
from workflow.engine.job import current_job, simulated, write_json

job = current_job()
levels = measure(job.wildcards.part, job.params.samples, job.params.seed)
simulated(data_sets(levels))
write_json(job.output[0], {"format_version": 1, **levels})
