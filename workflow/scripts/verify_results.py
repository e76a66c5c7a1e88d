"""Compares the fresh results with the expected ones, and fails if they are different."""

from pathlib import Path

from workflow.engine.job import current_job, write
from workflow.verification.release import verify

job = current_job()
agrees, report = verify(Path(), job.params.files, job.params.run)
print(report)
if not agrees:
    raise SystemExit(1)
write(job.output[0], report + "\n")
