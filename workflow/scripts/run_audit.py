"""Runs one chunk of one topic of the audit."""

from workflow.assessment.audit.running import chunk, rows, studies
from workflow.engine.job import current_job, simulated, write_json

job = current_job()
topic, number = job.wildcards.topic, int(job.wildcards.chunk)
found = []
for study in chunk(studies(topic), number, job.params.chunks):
    measured = list(rows(topic, study, job.params.seed, job.params.effort))
    simulated(max((row["samples"] for row in measured), default=0))
    found += measured
write_json(job.output[0], {"format_version": 1, "rows": found})
