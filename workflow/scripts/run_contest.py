"""Compares the power of order="auto" with that of competing tests."""

from workflow.assessment.power_comparison import held_out, published, table
from workflow.assessment.power_comparison.designs import ORDER
from workflow.assessment.power_comparison.members import MEMBERS
from workflow.assessment.power_comparison.scoring import LEVEL, compete
from workflow.engine.job import current_job, simulated, write_csv, write_json

job = current_job()
tuned, tuned_nulls = compete(published.suites(), job.params.replications, job.params.seed)
apart, apart_nulls = compete(held_out.suites(), job.params.replications, job.params.seed)
nulls = tuned_nulls + apart_nulls

simulated(sum(each.samples for each in nulls))
simulated(sum(each.replications for suite in [*tuned.values(), *apart.values()] for each in suite))

rows = [*table.rows("published", tuned), *table.rows("held out", apart)]
write_csv(job.output.table, table.COLUMNS, rows)
write_json(
    job.output.summary,
    {
        "format_version": 1,
        "order": ORDER,
        "members": MEMBERS,
        "level": LEVEL,
        "replications": job.params.replications,
        "targets": table.targets(tuned),
        "published": table.summary(tuned),
        "held_out": table.summary(apart),
        "levels": table.levels(nulls),
    },
)
