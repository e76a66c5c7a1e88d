"""Writes the versions that the colophon states."""

from workflow.engine.job import current_job, write_json

job = current_job()
write_json(job.output[0], {"format_version": 1, **job.params.versions})
