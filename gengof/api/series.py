"""Samples in the order of time: what dependent=True asks of them, and when it is offered."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gengof import thresholds
from gengof.calibration.plan import Plan
from gengof.hypotheses.base import Case, Hypothesis
from gengof.hypotheses.dependent import SeriesCase
from gengof.hypotheses.serial_order import depends_on_order, warn_of_dependence
from gengof.reports.assembly import Part
from gengof.samples.data import Data

# Along an axis, only so many of the rejected rows are looked into.
_ROWS_FOR_A_WARNING = 16


def checked(data: Data, dependent: Any, plan: Plan, notes: list[str]) -> Data:
    """The data as series, if they are `dependent` and can be taken so."""
    if not isinstance(dependent, bool | np.bool_):
        raise TypeError(f"dependent must be True or False, not {dependent!r}")
    if not dependent:
        return data
    needs = "dependent=True needs the values in the order of time"
    if data.limits is not None:
        raise ValueError(
            f"{needs}, but censored data, as CensoredData, are sorted by their kind of censoring"
        )
    if data.counts is not None:
        raise ValueError(f"{needs}, which a frequency table has lost; give one value for each time")
    if plan.method not in ("auto", "limit"):
        raise ValueError(
            f"method={plan.method!r} takes the values as independent; with dependent=True, use "
            "method='auto'"
        )
    if data.has_gaps:
        notes.append("Missing values are left out, and their neighbours count as next in time.")
    return replace(data, is_series=True)


def as_series(case: Case, data: Data, rows: np.ndarray, hypothesis: Hypothesis) -> SeriesCase:
    """For a case of these rows of the data."""
    values = [data.in_order(row) for row in rows]
    subjects = [_subjects(data, row) for row in rows]
    for samples, names in zip(values, subjects, strict=True):
        for x, subject in zip(samples, names, strict=True):
            _check_series(x if case.residuals is None else case.residuals[0], subject)
    return SeriesCase(case, values, subjects, hypothesis.period is not None)


def _check_series(x: np.ndarray, subject: str) -> None:
    if x.size < thresholds.SHORTEST_SERIES:
        raise ValueError(
            f"the series is too short for dependent=True: it needs {thresholds.SHORTEST_SERIES} "
            f"values to estimate the dependence of {subject}, and has {x.size}"
        )
    if np.all(x[1:] >= x[:-1]) or np.all(x[1:] <= x[:-1]):
        fault = "never change" if x[0] == x[-1] else "are sorted, or are a pure trend"
        raise ValueError(
            f"dependent=True needs a stationary series in the order of time, but the values of "
            f"{subject} {fault}"
        )


def _subjects(data: Data, row: int) -> list[str]:
    """What messages call each sample of a row."""
    if len(data.names) == 1:
        own = "the data" if data.names[0] == "x" else data.names[0]
        return [data.name_of_row(row) if data.shape else own]
    return [f"{name} in {data.name_of_row(row)}" if data.shape else name for name in data.names]


def may_be_dependence(part: Part, data: Data) -> bool:
    """Whether some row was rejected, whose values have an order and were taken as independent."""
    pvalues = part.pvalues.pvalue
    least = pvalues.item() if pvalues.size == 1 else pvalues.min()
    return least <= thresholds.SIGNIFICANCE and data.counts is None and not data.is_series


def check_order(
    parts: Sequence[Part], data: Data, hypothesis: Hypothesis, notes: list[str]
) -> None:
    """Warn once, of the first rejected sample whose neighbouring values are not independent."""
    looks = len(data.rows) * min(len(data.rows[0]), _ROWS_FOR_A_WARNING)
    left = _ROWS_FOR_A_WARNING
    for part in parts:
        for index, pvalue in enumerate(part.pvalues.pvalue.tolist()):
            if pvalue > thresholds.SIGNIFICANCE:
                continue
            for sample, values in enumerate(data.in_order(part.indices.item(index))):
                is_suspect = depends_on_order(part.case, values, looks)
                if is_suspect and _warn(part, index, sample, data, hypothesis, notes):
                    return
            if not (left := left - 1):
                return


def _warn(
    part: Part, index: int, sample: int, data: Data, hypothesis: Hypothesis, notes: list[str]
) -> bool:
    """Of one sample in one of a part's rows, unless a value that the null cannot give decided."""
    case, row = part.case, part.indices.item(index)
    within = (part.within.start or 0) + index
    if case.ruled_out is not None and case.ruled_out[within]:
        return False
    series = case.series(within, data.in_order(row)[sample])
    is_circular = hypothesis.period is not None
    return warn_of_dependence(_subjects(data, row)[sample], series, is_circular, notes)
