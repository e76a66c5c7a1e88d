"""Tests several columns, and reports them as one table with Holm-adjusted p-values.

Of m tests, Holm's method multiplies the smallest p-value by m, the next by m - 1, and so on, and
keeps their order. If each adjusted p-value below a level is called a finding, the chance of any
false finding is at most that level, however the columns depend on each other.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import click

from gengof.cli import output, reading
from gengof.cli.errors import BadInput, as_flags, warn, warnings_about

if TYPE_CHECKING:
    from gengof import TestResult
    from gengof.tables.sample import Sample, Untested

_LEVEL = 0.05


@dataclass
class _Tested:
    sample: Sample
    result: TestResult
    adjusted: float = 1.0

    @property
    def column(self) -> str:
        return self.sample.column


def holm(pvalues: Sequence[float]) -> list[float]:
    """
    >>> holm([0.25, 0.0625, 0.5])
    [0.5, 0.1875, 0.5]
    """
    adjusted, highest = list(pvalues), 0.0
    for rank, index in enumerate(sorted(range(len(pvalues)), key=pvalues.__getitem__)):
        highest = max(highest, (len(pvalues) - rank) * pvalues[index])
        adjusted[index] = min(highest, 1.0)
    return adjusted


def report(
    samples: list[Sample | Untested],
    run: Callable[[Sample], TestResult],
    source: str,
    notes: list[str],
    as_json: bool,
) -> None:
    """`notes` concern the whole file. It is an error if no column can be tested."""
    rows = [_attempt(sample, run) for sample in samples]
    tested = [row for row in rows if isinstance(row, _Tested)]
    if not tested:
        untested = [row for row in rows if not isinstance(row, _Tested)]
        reasons = _by_text([(row.column, row.reason) for row in untested], len(rows))
        raise BadInput("\n".join([f"{source}: no column could be tested", *reasons]))
    for row, adjusted in zip(tested, holm([row.result.pvalue for row in tested]), strict=True):
        row.adjusted = float(adjusted)
    _warn_of_floor(tested)
    if as_json:
        results = list(map(_fields, rows))
        output.echo_json({"adjustment": "holm", "results": results, "notes": notes})
        return
    own = [(row.column, note) for row in tested for note in row.result.notes]
    lines = [*_heading(tested, len(rows), source), *_table(rows), _verdict(tested)]
    click.echo("\n".join([*lines, *(f"Note: {n}" for n in notes + _by_text(own, len(tested)))]))


def _attempt(sample: Sample | Untested, run: Callable[[Sample], TestResult]) -> _Tested | Untested:
    from gengof.tables.sample import Untested

    if isinstance(sample, Untested):
        return sample
    with warnings_about(repr(sample.column)):
        for message in sample.remarks.warnings:
            warn(message)
        try:
            result = run(sample)
        except (ValueError, TypeError, ArithmeticError, RuntimeError) as fault:
            return Untested(sample.column, as_flags(str(fault)))
    if math.isnan(result.pvalue):  # it would spoil the order of the others
        return Untested(sample.column, "the p-value is undefined")
    return _Tested(sample, result)


def _warn_of_floor(tested: list[_Tested]) -> None:
    """A simulated p-value is at least one over the resamples, which Holm then multiplies."""
    floored = [
        row.column
        for row in tested
        if row.adjusted > _LEVEL
        and math.isclose(row.result.standard_error or -1, row.result.pvalue)
    ]
    if floored:
        needed = round(2 * len(tested) / _LEVEL)
        warn(
            f"No resample was as extreme as {', '.join(map(repr, floored[:5]))}, but there are too "
            f"few for {len(tested)} tests; pass --resamples {needed} or more."
        )


def _fields(row: _Tested | Untested) -> dict[str, Any]:
    if not isinstance(row, _Tested):
        nothing = dict.fromkeys(["statistic", "pvalue", "pvalue_holm"])
        return {"column": row.column, **nothing, "error": row.reason}
    single = {**row.result.to_dict(), **reading.fields(row.sample)}
    return {"column": row.column, **single, "pvalue_holm": row.adjusted, "error": None}


def _heading(tested: list[_Tested], n_columns: int, source: str) -> list[str]:
    title, null = str(tested[0].result).splitlines()[:2]
    if by := tested[0].sample.by:
        null = f"null: the groups by {by!r} have the same law"
    counted = f"{len(tested)} of " * (len(tested) < n_columns) + str(n_columns)
    return [f"Data: {source}: {counted} column{'s' * (n_columns > 1)} tested", title, null]


def _table(rows: list[_Tested | Untested]) -> list[str]:
    entries = [_entries(row) if isinstance(row, _Tested) else {} for row in rows]
    titles = list(next(filter(None, entries)))
    widths = {t: max(len(t), *(len(each.get(t, "")) for each in entries)) for t in titles}
    name_width = max(len("column"), *(len(row.column) for row in rows))

    def line(name: str, texts: dict[str, str]) -> str:
        return "  ".join([name.ljust(name_width), *(texts[t].rjust(widths[t]) for t in titles)])

    return [line("column", {title: title for title in titles})] + [
        line(row.column, texts)
        if isinstance(row, _Tested)
        else f"{row.column.ljust(name_width)}  not tested: {row.reason}"
        for row, texts in zip(rows, entries, strict=True)
    ]


def _entries(row: _Tested) -> dict[str, str]:
    import numpy as np

    sample, result = row.sample, row.result
    entries = {"n": str(sample.size())}
    if sample.members:
        entries["groups"] = str(len(sample.members))
    if sample.bounds is not None:
        entries["censored"] = str(sample.size(sample.bounds != 0))
    if result.effective_n is not None:
        entries["effective"] = f"{np.sum(result.effective_n):.0f}"
    return entries | {
        "missing": str(sample.n_missing),
        "statistic": f"{result.statistic:.5g}",
        "p-value": _shown(result.pvalue),
        "Holm": _shown(row.adjusted),
        "method": result.method,
    }


def _shown(pvalue: float) -> str:
    return "< 1e-300" if pvalue < 1e-300 else f"{pvalue:.4g}"


def _verdict(tested: list[_Tested]) -> str:
    allowing = (
        f"at the {_LEVEL:.0%} level, allowing for {len(tested)} test{'s' * (len(tested) > 1)}"
    )
    if found := [row.column for row in tested if row.adjusted <= _LEVEL]:
        return f"Evidence against the null {allowing}: {', '.join(found)}."
    return f"No evidence against the null {allowing}."


def _by_text(remarks: list[tuple[str, str]], n_columns: int) -> list[str]:
    """Each remark once, after the columns that it concerns, unless these are all."""
    columns = defaultdict(list)
    for column, text in remarks:
        columns[text].append(repr(column))
    return [
        text if len(names) == n_columns > 1 else f"{', '.join(names)}: {text}"
        for text, names in columns.items()
    ]
