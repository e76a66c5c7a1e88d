"""Makes the fresh results the expected ones."""

from pathlib import Path

from workflow.engine.job import current_job
from workflow.verification.release import record

job = current_job()
record(Path(), job.input, job.params.run)
