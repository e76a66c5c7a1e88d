"""The results of one test for each group, gathered as if the groups had lain along an axis."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gengof.reports.explanation import Components, Explanation, Source
from gengof.reports.results import TestResult
from gengof.reports.several import by_text
from gengof.samples.grouping import name_of


def gathered(
    labels: Sequence[Any], rows: Sequence[TestResult | str], sizes: Sequence[int], notes: list[str]
) -> TestResult:
    """A row is a result, or the reason why there is none. At least one is a result."""
    results = {index: row for index, row in enumerate(rows) if isinstance(row, TestResult)}

    def column(of: Callable[[TestResult], Any], blank: Any = np.nan) -> np.ndarray:
        found = (of(row) if isinstance(row, TestResult) else None for row in rows)
        return np.array([blank if each is None else each for each in found])

    def optional(name: str) -> np.ndarray | None:
        is_given = any(getattr(each, name) is not None for each in results.values())
        return column(lambda each: getattr(each, name)) if is_given else None

    def keyed(name: str) -> dict[Any, np.ndarray]:
        keys = dict.fromkeys(key for each in results.values() for key in getattr(each, name))
        return {key: column(lambda each, key=key: getattr(each, name).get(key)) for key in keys}  # type: ignore[misc]

    own = {index: each.components._explanation for index, each in results.items()}
    first = next(iter(own.values()))
    sources = [
        Source(np.array([index]), case, row)
        for index, each in own.items()
        for _, case, row in each.sources
    ]
    # Groups may differ in the rounding that they show, of which their notes tell.
    titles = {each.title for each in own.values()}
    title = min(titles) if len(titles) == 1 else re.sub(", rounded[^;]*", "", min(titles))
    reasons = tuple(row if isinstance(row, str) else None for row in rows)
    texts = {index: each.pvalue_texts[0] for index, each in own.items() if each.pvalue_texts}
    explanation = Explanation(
        title, first.lead, (len(rows),), first.scale, sources, tuple(labels), reasons, texts
    )
    methods = {each.method for each in results.values()}
    remarks = [(name_of(labels[i]), note) for i, each in results.items() for note in each.notes]
    any_result = next(iter(results.values()))
    return TestResult(
        statistic=column(lambda each: each.statistic),
        pvalue=column(lambda each: each.pvalue),
        n=np.array(sizes),
        family=any_result.family,
        order=any_result.order,
        method=min(methods) if len(methods) == 1 else column(lambda each: each.method, None),
        parameters=keyed("parameters"),
        components=Components(explanation),
        standard_error=optional("standard_error"),
        shares=keyed("shares"),
        notes=(*notes, *by_text(remarks, len(results))),
        effective_n=optional("effective_n"),
    )
