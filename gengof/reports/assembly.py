"""Gathers the p-values of a test's rows into its result."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from gengof.calibration.references import PValues
from gengof.compiled import Floats
from gengof.families.combination import CombinedTest
from gengof.hypotheses.base import Case, Hypothesis
from gengof.reports.explanation import Components, Explanation, Source
from gengof.reports.pvalue_text import PValueText
from gengof.reports.results import TestResult
from gengof.samples.data import Data


class Part(NamedTuple):
    """The p-values of some of the data's rows, which stand `within` a case."""

    indices: np.ndarray
    case: Case
    within: slice
    test: CombinedTest
    pvalues: PValues
    method: str

    def shares(self) -> dict[Any, Floats]:
        """Each member's part in the combined evidence."""
        if len(self.test.members) == 1 and not self.test.is_auto:
            return {}
        terms = np.minimum(self.test.log_terms(self.pvalues.log_pvalues), np.finfo(float).max)
        weights = np.exp(terms - terms.max(axis=0))
        return dict(zip(self.test.labels, weights / weights.sum(axis=0), strict=True))


def assemble(
    data: Data,
    hypothesis: Hypothesis,
    test: CombinedTest,
    asked: str,
    parts: Sequence[Part],
    notes: list[str],
) -> TestResult:
    title = hypothesis.title
    if rounding := _rounding(hypothesis, parts):
        title += f", {rounding}"
    if data.is_series:
        title += "; dependence allowed for"
    sources = [Source(part.indices, part.case, part.within.start or 0) for part in parts]
    labels = None if data.labels is None else tuple(data.labels)
    components = Components(Explanation(title, test.lead, data.shape, data.scale, sources, labels))
    if parts and not data.shape:
        found = _of_one(parts[0])
        components._explanation.pvalue_texts[0] = _text(parts[0], found[1], found[4])
    else:
        found = _of_many(data, hypothesis, asked, parts)
    statistic, pvalue, method, parameters, error, shares = found
    return TestResult(
        statistic, pvalue, _sizes(data), test.family, test.order, method, parameters,
        components, error, shares, tuple(dict.fromkeys(notes)),
        _effective_sizes(data, parts) if data.is_series else None,
    )  # fmt: skip


def _rounding(hypothesis: Hypothesis, parts: Sequence[Part]) -> str | None:
    """What the user stated, or what every row showed. The notes tell of rows that differ."""
    if hypothesis.lattice is not None:
        return hypothesis.lattice.words
    found = set()
    for part in parts:
        if part.case.lattice is None or not part.case.lattice.is_inferred:
            return None
        found.add(part.case.lattice.words)
    return found.pop() if len(found) == 1 else None


def _of_one(part: Part) -> tuple[Any, ...]:
    """The statistic, p-value, method, parameters, standard error and shares, as plain numbers."""
    pvalues = part.pvalues
    return (
        pvalues.statistic.item(),
        pvalues.pvalue.item(),
        part.method,
        {name: value.item() for name, value in part.case.parameters.items()},
        None if pvalues.standard_error is None else pvalues.standard_error.item(),
        {label: share.item() for label, share in part.shares().items()},
    )


def _text(part: Part, pvalue: float, error: float | None) -> PValueText:
    caveats = part.pvalues.caveats
    why_zero = ""
    if pvalue == 0 and part.case.ruled_out is not None and part.case.ruled_out.any():
        why_zero = "a value is impossible under the null hypothesis"
    elif pvalue == 0 and part.pvalues.statistic.item() == np.inf:
        why_zero = "the statistic is infinite"
    caveat = caveats[0] if caveats and not why_zero else None
    return PValueText(pvalue, part.method, error, part.pvalues.resamples, caveat, why_zero)


def _of_many(
    data: Data, hypothesis: Hypothesis, asked: str, parts: Sequence[Part]
) -> tuple[Any, ...]:
    """The same as arrays, with NaN for a row that was not tested."""

    def gathered(values: Iterable[Any], blank: Any = np.nan) -> Any:
        whole = np.full(len(data.rows[0]), blank)
        for part, value in zip(parts, values, strict=True):
            whole[part.indices] = blank if value is None else value
        return whole.reshape(data.shape) if data.shape else whole.item()

    methods = {part.method for part in parts} or {asked}
    errors, shares = [p.pvalues.standard_error for p in parts], [part.shares() for part in parts]
    return (
        gathered(part.pvalues.statistic for part in parts),
        gathered(part.pvalues.pvalue for part in parts),
        min(methods) if len(methods) == 1 else gathered((part.method for part in parts), None),
        {
            name: gathered(part.case.parameters[name][part.within, 0] for part in parts)
            for name in hypothesis.parameter_names
        },
        gathered(errors) if any(error is not None for error in errors) else None,
        {
            label: gathered(each.get(label) for each in shares)
            for label in dict.fromkeys(label for each in shares for label in each)
        },
    )


def _effective_sizes(data: Data, parts: Sequence[Part]) -> Any:
    """Laid out as the sizes are. Each row of series is a part by itself."""
    sizes = np.full((len(data.rows[0]), len(data.rows)), np.nan)
    for part in parts:
        sizes[part.indices] = part.case.effective_sizes(part.within)
    found = [each.reshape(data.shape) if data.shape else each.item() for each in sizes.T]
    return found[0] if len(found) == 1 else tuple(found)


def _sizes(data: Data) -> Any:
    """For each sample a number, or an array if its rows differ; for groups a tuple of them."""
    if data.counts is None and not data.has_gaps:
        found: list[Any] = [rows.shape[1] for rows in data.rows]
    else:
        sizes = data.sizes()
        if data.spoiled is not None:
            sizes[:, data.spoiled] = [[x.shape[1]] for x in data.rows] if len(sizes) > 1 else 0
        found = [each.reshape(data.shape) if np.ptp(each) else int(each[0]) for each in sizes]
    return found[0] if len(found) == 1 else tuple(found)
