"""Applies the tests to the real data sets, and draws the data."""

from pathlib import Path

from workflow.analysis.examples import load, run_examples
from workflow.engine.job import current_job, write, write_json
from workflow.figures.data import on_the_line, roses
from workflow.figures.style import svg, use_style

job = current_job()
data = load(Path("data"))
examples = run_examples(data)
write_json(job.output.examples, {"format_version": 1, **examples})

use_style()
write(job.output.circle, svg(roses(data)))
write(job.output.line, svg(on_the_line(data, examples)))
