"""Tests several columns or groups, and reports them as one table with Holm-adjusted p-values."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gengof.cli import output, reading
from gengof.cli.errors import BadInput, as_flags, warn, warnings_about

if TYPE_CHECKING:
    from gengof import TestResult
    from gengof.tables.sample import Sample, Untested


@dataclass
class _Row:
    """A column, or one `group` of it. It has a result, or else a reason."""

    name: str
    column: str
    group: str | None
    sample: Sample | None = None
    result: Any = None
    reason: str | None = None
    adjusted: float = math.nan


def report(
    samples: list[Sample | Untested],
    run: Callable[[Sample], TestResult],
    source: str,
    notes: list[str],
    each_group: bool,
    plot: Path | None,
    as_json: bool,
) -> None:
    """`notes` concern the whole file. It is an error if nothing can be tested."""
    from gengof.reports import several
    from gengof.reports.text import pvalue_text

    rows = [row for sample in samples for row in _rows(sample, each_group, len(samples) > 1)]
    for row in rows:
        _attempt(row, run)
    kind = "group" if each_group else "column"
    tested = [row for row in rows if row.result is not None]
    if not tested:
        reasons = several.by_text([(row.name, str(row.reason)) for row in rows], len(rows))
        raise BadInput("\n".join([f"{source}: no {kind} could be tested", *reasons]))
    adjusted = several.holm([row.result.pvalue for row in tested])
    for row, pvalue in zip(tested, adjusted.tolist(), strict=True):
        row.adjusted = pvalue
    names = [row.name for row in tested]
    texts = [pvalue_text(row.result) for row in tested]
    if message := several.too_few_resamples(names, texts, adjusted.tolist()):
        warn(as_flags(message))
    if plot:
        _save_plot(tested, plot)
    if as_json:
        results = list(map(_fields, rows))
        output.echo_json({"adjustment": "holm", "results": results, "notes": notes})
        return
    own = [(row.name, note) for row in tested for note in row.result.notes]
    lines = [
        *_heading(tested, len(rows), source, kind),
        *several.table(
            kind,
            [row.name for row in rows],
            [row.reason or _entries(row, len(tested)) for row in rows],
        ),
        several.decision(names, adjusted),
        *(several.differences(names, adjusted, _findings(tested)) if each_group else ()),
        *(f"Note: {note}" for note in notes + several.by_text(own, len(tested))),
    ]
    click.echo("\n".join(lines))


def _findings(tested: list[_Row]) -> list[Any]:
    return [row.result.findings for row in tested]


def _rows(sample: Sample | Untested, each_group: bool, names_column: bool) -> list[_Row]:
    from gengof.tables.sample import Untested

    column = sample.column
    if isinstance(sample, Untested):
        return [_Row(column, column, None, reason=sample.reason)]
    with warnings_about(repr(column)):
        for message in sample.remarks.warnings:
            warn(message)
    if not each_group:
        return [_Row(column, column, None, sample)]
    return [
        _Row(f"{column}, {group}" if names_column else group, column, group, sample.of_group(group))
        for group in sample.members
    ]


def _attempt(row: _Row, run: Callable[[Sample], TestResult]) -> None:
    if row.sample is None:
        return
    with warnings_about(repr(row.name)):
        try:
            result = run(row.sample)
        except (ValueError, TypeError, ArithmeticError, RuntimeError) as fault:
            row.reason = as_flags(str(fault))
            return
    if math.isnan(result.pvalue):
        row.reason = "the p-value is undefined"
    else:
        row.result = result


def _save_plot(tested: list[_Row], path: Path) -> None:
    from gengof.reports.grouped import gathered

    results = [row.result for row in tested]
    together = gathered([row.name for row in tested], results, [each.n for each in results], [])
    output.save_plot(together, tested[0].column, path)


def _fields(row: _Row) -> dict[str, Any]:
    names = {"column": row.column} | ({} if row.group is None else {"group": row.group})
    if row.result is None or row.sample is None:
        return names | dict.fromkeys(["statistic", "pvalue", "pvalue_holm"]) | {"error": row.reason}
    single = row.result.to_dict() | reading.fields(row.sample)
    return names | single | {"pvalue_holm": row.adjusted, "error": None}


def _heading(tested: list[_Row], count: int, source: str, kind: str) -> list[str]:
    from gengof.reports.text import heading

    first = tested[0]
    title, null = heading(first.result)
    by = first.sample.by if first.sample else None
    if by and first.group is None:
        null = f"Null hypothesis: the groups by {by!r} have the same distribution"
    counted = f"{len(tested)} of " * (len(tested) < count) + f"{count} {kind}{'s' * (count > 1)}"
    if first.group is not None:
        counted += f" of {first.column!r}" * (first.name == first.group) + f" by {by!r}"
    return [f"Data: {source}: {counted} tested", title, null]


def _entries(row: _Row, tests: int) -> dict[str, str]:
    import numpy as np

    from gengof.reports import several
    from gengof.reports.text import pvalue_text

    sample, result = row.sample, row.result
    assert sample is not None
    entries = {"n": str(sample.size())}
    if sample.members:
        entries["groups"] = str(len(sample.members))
    if sample.bounds is not None:
        entries["censored"] = str(sample.size(sample.bounds != 0))
    if result.effective_n is not None:
        entries["effective"] = f"{np.sum(result.effective_n):.0f}"
    if row.group is None:
        entries["missing"] = str(sample.n_missing)
    return entries | several.entries(pvalue_text(result), row.adjusted, tests)
