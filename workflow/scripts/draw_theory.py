"""Draws the templates, the limit densities and paths of the limit processes."""

from workflow.engine.job import current_job, write
from workflow.figures import theory
from workflow.figures.style import svg, use_style

job = current_job()
use_style()
for name, path in zip(job.params.families, job.output.templates, strict=True):
    write(path, svg(theory.templates(name, (1, 2, 3, 4), theory.CLASSES[name][1])))
write(job.output.densities, svg(theory.densities()))
write(job.output.paths, svg(theory.sample_paths(job.params.seed)))
