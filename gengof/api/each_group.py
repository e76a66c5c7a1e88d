"""One test for each group. Each gets just the test that it would get alone."""

import math
from collections.abc import Callable
from typing import Any

from gengof import progress, warning
from gengof.reports.grouped import gathered
from gengof.reports.results import TestResult
from gengof.reports.several import by_text, holm, too_few_resamples
from gengof.reports.text import pvalue_text
from gengof.samples.data import Data, EmptySample, read
from gengof.samples.grouping import labelled, matching_counts, name_of


def each_group(
    groups: Any, counts: Any, nan_policy: str, test: Callable[[Data, list[str]], TestResult]
) -> TestResult:
    """A group that cannot be tested is a row with the reason, unless none can be."""
    notes: list[str] = []
    pairs = labelled(groups, notes)
    if not pairs:
        raise ValueError("x holds no group")
    names = [name_of(label) for label, _ in pairs]
    own_counts = matching_counts(counts, names)
    rows: list[TestResult | str] = []
    sizes, warnings = [], []
    for index in progress.steps(range(len(pairs)), "Testing"):
        own_notes: list[str] = []
        times = None if own_counts is None else [own_counts[index]]
        try:
            data = read(
                [f"group {names[index]!r}"], [pairs[index][1]], times, 0, nan_policy, own_notes
            )
        except EmptySample:
            rows.append("it has no values")
            sizes.append(0)
            continue
        if data.shape:
            raise ValueError(
                f"group {names[index]!r} has several columns; choose one, as in "
                "frame.groupby('site')['mass']"
            )
        data.names = ["x"]
        sizes.append(data.sizes().item())
        with warning.collected() as messages:
            rows.append(_attempt(test, data, own_notes))
        warnings += [(names[index], message) for message in messages]

    tested = sum(isinstance(row, TestResult) for row in rows)
    if not tested:
        reasons = by_text(list(zip(names, map(str, rows), strict=True)), len(rows))
        raise ValueError(f"no group could be tested: {'; '.join(reasons)}")
    for message in by_text(warnings, tested):
        warning.warn(message, [])  # the groups' own notes have it
    results = {name: row for name, row in zip(names, rows, strict=True) if not isinstance(row, str)}
    texts = [pvalue_text(each) for each in results.values()]
    if too_few := too_few_resamples(list(results), texts, list(holm([t.pvalue for t in texts]))):
        warning.warn(too_few, notes)
    return gathered([label for label, _ in pairs], rows, sizes, notes)


def _attempt(
    test: Callable[[Data, list[str]], TestResult], data: Data, notes: list[str]
) -> TestResult | str:
    try:
        result = test(data, notes)
    except ValueError as fault:
        return str(fault)
    return "values are missing" if math.isnan(result.pvalue) else result
