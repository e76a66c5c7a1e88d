"""Fails if any rate of the audit is out of its bounds."""

import csv
import sys

from workflow.assessment.audit.running import verdict
from workflow.engine.job import current_job, write

job = current_job()
with open(job.input.table, newline="", encoding="utf-8") as file:
    holds, text = verdict(list(csv.DictReader(file)))
print(text)
if not holds:
    sys.exit(1)
write(job.output[0], text + "\n")
