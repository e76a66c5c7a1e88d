"""The one path of every test.

data → observations → hypothesis (fit, transform) → statistics → p-values → result
"""

from collections.abc import Iterator

from gengof import progress
from gengof.api import series
from gengof.calibration.plan import Plan
from gengof.calibration.pvalues import pvalues_of, runs
from gengof.families.combination import CombinedTest
from gengof.hypotheses.base import Hypothesis
from gengof.reports.assembly import Part, assemble
from gengof.reports.results import TestResult
from gengof.samples.data import Data
from gengof.samples.observations import UnfitSample


def follow(
    data: Data, hypothesis: Hypothesis, asked: CombinedTest, plan: Plan, notes: list[str]
) -> TestResult:
    parts = _parts(data, hypothesis, asked, plan, notes)
    if data.shape:
        parts = _counted(parts, len(data.rows[0]))
    return assemble(data, hypothesis, asked, plan.method, list(parts), notes)


def _parts(
    data: Data, hypothesis: Hypothesis, asked: CombinedTest, plan: Plan, notes: list[str]
) -> Iterator[Part]:
    resolution = hypothesis.lattice.step if hypothesis.lattice else None
    rejected: list[Part] = []
    for rows, samples in data.observations(hypothesis.prepare, resolution, plan.workers):
        try:
            for case in hypothesis.cases(samples, notes):
                if data.is_series:
                    case = series.as_series(case, data, rows[case.rows], hypothesis)
                for run in runs(case, asked, plan):
                    pvalues, method = pvalues_of(case, run, plan, notes)
                    case.advise(run.test, run.rows, pvalues.pvalue, notes)
                    indices = rows[case.rows][run.rows]
                    part = Part(indices, case, run.rows, run.test, pvalues, method)
                    if series.may_be_dependence(part, data):
                        rejected.append(part)
                    yield part
        except UnfitSample as fault:
            where = f"{data.name_of_row(rows[fault.row])}: " if data.shape else ""
            raise ValueError(f"{where}{fault}") from None
    if rejected:
        series.check_order(rejected, data, hypothesis, notes)


def _counted(parts: Iterator[Part], total: int) -> Iterator[Part]:
    with progress.bar("Testing", total) as advance:
        done = 0
        for part in parts:
            advance(done := done + len(part.indices))
            yield part
