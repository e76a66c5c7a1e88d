"""Draws the power of every test in each case of the power comparison."""

import csv

from workflow.assessment.power_comparison.figure import power_by_case
from workflow.engine.job import current_job, write
from workflow.figures.style import svg, use_style

job = current_job()
use_style()
with open(job.input.table, newline="", encoding="utf-8") as file:
    rows = list(csv.DictReader(file))
write(job.output.published, svg(power_by_case(rows, "published")))
write(job.output.held_out, svg(power_by_case(rows, "held out")))
