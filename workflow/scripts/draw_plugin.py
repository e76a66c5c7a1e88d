"""Draws a plugin's templates and power curves. If the plugin fails, the figure says so."""

import traceback

from workflow.analysis.power_table import read_power
from workflow.engine.job import current_job, write
from workflow.figures import power, theory
from workflow.figures.style import in_rows, notice, svg, use_style

job = current_job()
use_style()
name, family = job.wildcards.family, job.params.family

try:
    templates = svg(theory.templates(name, family["orders"]))
except Exception as fault:
    traceback.print_exc()
    templates = svg(notice(f"The template could not be drawn: it raised {type(fault).__name__}."))
write(job.output.templates, templates)

if tests := read_power(job.input.power).get(name):
    chosen = power.short_form(job.params.alternatives, family["circular"])
    contents = [(panel, tests) for panel in chosen]
    curves = power.draw(contents, in_rows(len(chosen), 3), job.params.level)
else:
    curves = notice("The plugin failed in the power study.")
write(job.output.power, svg(curves))
