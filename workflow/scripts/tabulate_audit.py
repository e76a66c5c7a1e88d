"""Joins the audit's chunks into one table."""

from workflow.assessment.audit.running import COLUMNS
from workflow.engine.job import current_job, read_json, write_csv

job = current_job()
write_csv(job.output[0], COLUMNS, (r for path in job.input.chunks for r in read_json(path)["rows"]))
