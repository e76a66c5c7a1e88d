"""Builds the reference that `choice` names, and takes a case's p-values from it."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gengof.batches import POINTS
from gengof.calibration import drawing
from gengof.calibration.choice import EVERY_OUTCOME, RESAMPLES, choose
from gengof.calibration.corrected_asymptotics import (
    BULK,
    PlainAsymptotics,
    TailCorrectedAsymptotics,
)
from gengof.calibration.far_tail import FarTail
from gengof.calibration.members import with_members
from gengof.calibration.plan import Plan
from gengof.calibration.references import AsymptoticReference, Caveat, PValues, Reference
from gengof.families.base import per_family
from gengof.families.combination import CombinedTest, Member, alone
from gengof.hypotheses.base import ALL_ROWS, Case, NullDistribution
from gengof.laws.distribution import StatisticDistribution


class Run(NamedTuple):
    """Rows of a case that share a test and a reference."""

    rows: slice
    null: NullDistribution
    test: CombinedTest


def runs(case: Case, asked: CombinedTest, plan: Plan) -> Iterable[Run]:
    """Each row gets the members and the method that it would get alone."""
    if case.separate_nulls:
        return _separate_runs(case, asked, plan)
    null = case.null()
    return [Run(ALL_ROWS, null, with_members(null, asked, plan.method))]


def _separate_runs(case: Case, asked: CombinedTest, plan: Plan) -> Iterator[Run]:
    """Neighbours that are resampled alike are drawn together, which saves time if their bootstraps
    are short. But the default call gives each row a seed of its own.
    """
    may_join = case.takes_turns and not plan.repeatable and not plan.is_careful
    waiting: list[Run] = []
    for row in range(case.separate_nulls):
        null = case.null(slice(row, row + 1))
        run = Run(slice(row, row + 1), null, with_members(null, asked, plan.method))
        setting = null.setting(run.test)
        is_joinable = may_join and choose(setting, run.test, plan) == RESAMPLES
        is_full = (len(waiting) + 1) * setting.n * plan.n_resamples > POINTS
        if waiting and (is_full or not is_joinable or run.test is not waiting[0].test):
            yield _joined(case, waiting)
            waiting = []
        if is_joinable:
            waiting.append(run)
        else:
            yield run
    if waiting:
        yield _joined(case, waiting)


def _joined(case: Case, neighbours: list[Run]) -> Run:
    if len(neighbours) == 1:
        return neighbours[0]
    rows = slice(neighbours[0].rows.start, neighbours[-1].rows.stop)
    return Run(rows, case.null(rows), neighbours[0].test)


def pvalues_of(case: Case, run: Run, plan: Plan, notes: list[str]) -> tuple[PValues, str]:
    """The p-values of a run, and the method that gave them."""
    rows, null, test = run
    statistics = case.statistics(test, rows, plan.workers, notes)
    found = reference(null, test, plan)
    as_resampled = case.as_resampled(null, test, rows, notes) if found.is_drawn else None
    pvalues = found.pvalues(statistics if as_resampled is None else as_resampled)
    if as_resampled is not None and len(statistics) == 1:
        pvalues = pvalues._replace(statistic=statistics[0])
    if plan.method == "limit" and null.setting(test).requirement.n == math.inf:
        notes.append(
            "For this fit the asymptotic distribution does not hold, so the p-value may be far "
            "off. method='auto' resamples instead."
        )
    if case.ruled_out is not None:
        pvalues.pvalue[case.ruled_out[rows]] = 0.0
        if pvalues.standard_error is not None:
            pvalues.standard_error[case.ruled_out[rows]] = 0.0
    if case.ruled_out is None or not case.ruled_out[rows].all():
        notes += [caveat.note for caveat in pvalues.caveats]
    return pvalues, found.method


def reference(null: NullDistribution, test: CombinedTest, plan: Plan) -> Reference:
    if null.owners > 1:  # they were joined since each is resampled
        return drawing.reference(null, test, plan)
    build = _deterministic if null.key is None else _remembered
    found = build(test, null, plan.method, plan.n_resamples)
    return found[0] if found else drawing.reference(null, test, plan)


def _deterministic(
    test: CombinedTest, null: NullDistribution, method: str, n_resamples: int
) -> list[Reference]:
    """The reference if it takes no random numbers, and else none."""
    setting = null.setting(test)
    route = choose(setting, test, Plan(method, n_resamples, None))
    if route == RESAMPLES:
        return []
    if route == EVERY_OUTCOME:
        return [drawing.every_outcome(null, test)]
    marginals, combined = null.asymptotics(test, route == "corrected")
    if method != "auto" and not test.is_auto:
        plain = [_plain(each, route, setting.n) for each in marginals]
        return [AsymptoticReference(route, test, plain, combined)]

    # Splitting serves the promise of at most three times the truth, which is for one order alone.
    may_split = route == "corrected" and not test.is_auto
    corrected = [
        _with_splitting(alone(*member), null, member, marginal)
        if may_split and null.key is not None
        else TailCorrectedAsymptotics(marginal, FarTail(null, member, 0, may_split))
        for member, marginal in zip(test.members, marginals, strict=True)
    ]
    if method == "auto" and setting.requirement.has_rare_cells:
        bounded = (each for each in corrected if not each.tail.member.is_unbounded)
        if any(each.sound_to > BULK for each in bounded):
            return []
    return [AsymptoticReference(route, test, corrected, combined)]


_remembered = per_family(_deterministic)


@per_family
def _with_splitting(
    _: CombinedTest, null: NullDistribution, member: Member, marginal: StatisticDistribution
) -> TailCorrectedAsymptotics:
    """An order's tail is simulated once, whether it is tested alone or with others."""
    return TailCorrectedAsymptotics(marginal, FarTail(null, member, 0, True))


def _plain(marginal: StatisticDistribution, route: str, n: float) -> PlainAsymptotics:
    """The tests hold the correction for n to its bounds from n = 10, and down to p = 0.001."""
    if route != "corrected" or n >= 1000:
        return PlainAsymptotics(marginal)
    if n < 10:
        note = "Below n = 10 the correction for n is a rough approximation."
        return PlainAsymptotics(marginal, 2.0, Caveat(note))
    note = "Below 0.001 the correction for n is an approximation."
    return PlainAsymptotics(marginal, 0.001, Caveat(note, 0.001))
