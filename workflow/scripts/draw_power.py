"""Draws the power curves of the built-in families, for each order and for the orders combined."""

from workflow.analysis.power_table import read_power
from workflow.engine.job import current_job, write
from workflow.figures import power
from workflow.figures.style import svg, use_style

job = current_job()
use_style()
grids, level = job.params.alternatives, job.params.level

table = read_power(job.input.power)
for (name, kind), path in zip(job.params.figures, job.output.curves, strict=True):
    write(path, svg(power.as_published(table[name], grids, kind, level)))

table = read_power(job.input.power, job.input.combined)
rows = [
    [(panel, table[name]) for panel in power.short_form(grids, circular)[:3]]
    for circular, name in sorted(job.params.compared.items())
]
for path in job.output.combined:
    write(path, svg(power.draw(sum(rows, []), [len(row) for row in rows], level)))
