"""Times gengof beside its peers."""

from pathlib import Path

from workflow.assessment.benchmarks.report import markdown
from workflow.assessment.benchmarks.suite import measure
from workflow.engine.job import current_job, generator, read_json, write, write_json

job = current_job()
last_run = Path("results/provenance.json")
provenance = read_json(last_run) if last_run.exists() else None
results = measure(job.params.families, provenance, generator(job.params.seed, "benchmarks"))
write_json(job.output.numbers, {"format_version": 1, **results})
write(job.output.tables, markdown(results))
