"""Checks the original's formulas, and stops the workflow at a verdict that was not expected."""

from workflow.checks.catalogue import CHECKS
from workflow.checks.check import Run
from workflow.checks.report import checks_report, coverage_report, surprises
from workflow.checks.topics.alternatives import mode_thresholds
from workflow.engine.job import current_job, write_json

job = current_job()
checks = checks_report(CHECKS, Run(job.params.seed, job.params.thorough))
coverage = coverage_report(checks["checks"])
if faults := surprises(checks["checks"], coverage["results"]):
    raise SystemExit("\n".join(faults))

write_json(job.output.checks, {**checks, "mode_thresholds": mode_thresholds()})
write_json(job.output.coverage, coverage)
