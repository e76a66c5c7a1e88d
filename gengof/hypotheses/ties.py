"""Whether it matters that rounded values are taken as exact.

Ties add steps to the empirical cdf, which a statistic of order 1 sees in proportion to their
weight. Rounding also moves the values next to an end of the support by a large share of their
distance from it, which any statistic may see, and Zhang's most. So each statistic is worked out
again with the values spread over their cells, and the two are compared.
"""

import math
from collections.abc import Callable

import numpy as np

from gengof import thresholds
from gengof.compiled import Floats
from gengof.families.combination import CombinedTest, Member
from gengof.hypotheses.base import NullDistribution
from gengof.hypotheses.sample_case import SampleCase
from gengof.hypotheses.statistic import statistics_of, truncated_statistics
from gengof.models.base import Model
from gengof.models.transform import Transformed, transform
from gengof.samples.grid import evident_lattice
from gengof.samples.observations import INSIDE_A_CELL, Observations, tabulated
from gengof.samples.rounding import Lattice
from gengof.samples.sorting import rises_strictly
from gengof.warning import warn

# The members that the user's test has under a null distribution.
Members = Callable[[NullDistribution], CombinedTest]

# Lighter ties are looked into only if they are among this many values at either end.
_SLIGHT_TIES = 0.002
_OUTER_VALUES = 8
# With this many values expected in a cell, the two extreme ones tie in one sample of twenty.
_CROWDED_CELL = 0.1
# Responses that are coarse enough to matter show a tie among this many.
_FIRST_RESPONSES = 4096
# A warning speaks of all the rows at once, so only this many of the most tied are looked into.
_ROWS_FOR_A_WARNING = 16
_NO_ROWS = np.zeros(0, dtype=int)


def suspect_rows(observations: Observations, model: Model) -> np.ndarray:
    """Those whose rounding might matter, the most tied first. Most data have none."""
    if model.varies:
        first = observations.values[0, :_FIRST_RESPONSES]
        is_suspect = np.unique(first).size < first.size or _reaches_end(observations, model)[0]
        return np.flatnonzero([is_suspect])
    exact = observations.exact()
    if not exact.values.size:
        return _NO_ROWS
    if exact.counts is None and rises_strictly(exact.values, *map(float, model.support)):
        return _NO_ROWS
    weights = exact.tie_weights(observations.n)
    is_suspect = (weights > _SLIGHT_TIES) | _reaches_end(exact, model) | _has_outer_ties(exact)
    is_suspect |= (weights > 0) & any(model.fitted_ends)
    return np.flatnonzero(is_suspect)[np.argsort(-weights[is_suspect], kind="stable")]


def _reaches_end(exact: Observations, model: Model) -> np.ndarray:
    """For each row, whether a value lies on or beyond an end. A circle has none."""
    x = exact.values if model.varies else exact.values[:, [0, -1]]
    is_at_end = (x <= model.support[0]) | (x >= model.support[1])
    return np.any(is_at_end, axis=1) & (model.period is None)


def _has_outer_ties(exact: Observations) -> np.ndarray:
    ends = slice(_OUTER_VALUES), slice(-_OUTER_VALUES, None)
    if exact.counts is not None:
        return np.hstack([exact.counts[:, end] for end in ends]).max(axis=1) > 1
    return np.hstack([np.diff(exact.values[:, end]) for end in ends]).min(axis=1, initial=1) == 0


def lattice_of_row(observations: Observations, model: Model) -> Lattice | None:
    """That on which the exact values of one row evidently lie. On a circle it must close up."""
    exact = observations.exact()
    if model.varies:
        exact = tabulated(exact.values, exact.weights, None)
    lattice = evident_lattice(*exact.table())
    if lattice is None or model.period is None:
        return lattice
    cells = round(model.period / lattice.step)
    closed = lattice._replace(step=model.period / max(cells, 1))
    return None if closed.strays(exact.values).size else closed


def plainly_matters(observations: Observations, model: Model, lattice: Lattice) -> bool:
    """Whether one row's rounding matters to some member of any test, as is seen without a fit."""
    exact = observations.exact()
    if not model.may_jump and _is_rounded_to_end(exact, model, lattice):
        return True
    if model.varies or model.may_jump:  # the ties that count are those of the transform
        return False
    merged = tabulated(lattice.nearest(exact.values), exact.weights, None)
    return bool(merged.tie_weights(observations.n)[0] > _tolerated(model))


def _is_rounded_to_end(exact: Observations, model: Model, lattice: Lattice) -> bool:
    """Whether a value lies on an end or beyond it, though its cell reaches into the support."""
    x, (start, stop) = exact.values, model.support
    outside = np.maximum(start - x, x - stop)
    return model.period is None and bool(
        np.any((outside >= 0) & (outside < INSIDE_A_CELL * lattice.step))
    )


def is_far_outside(observations: Observations, model: Model, lattice: Lattice) -> bool:
    """Whether some value's whole cell lies outside the support, so that no rounding can help."""
    x, (start, stop) = observations.exact().values, model.support
    return bool(np.any(np.maximum(start - x, x - stop) >= INSIDE_A_CELL * lattice.step))


def _is_regression(model: Model) -> bool:
    return model.varies and model.n_fitted > 0


def _tolerated(model: Model) -> float:
    return thresholds.TOLERATED_TIES_AFTER_A_FIT if model.n_fitted else thresholds.TOLERATED_TIES


def matters(case: SampleCase, row: int, lattice: Lattice, members: Members) -> bool:
    """Whether rounding to the lattice changes the test of a row that is taken as exact."""
    model, rows = case.model, slice(row, row + 1)
    is_heavy = case.tie_weights[row] > _tolerated(model)
    if _is_regression(model):  # covariates spread the rounding errors like noise
        return bool(is_heavy)
    null = case.null(rows)
    test = members(null)
    if is_heavy and any(member.order == 1 for member in test.members):
        return True
    exact = case.transformed(rows)
    rounded = exact.observations._replace(resolution=lattice.step)
    spread = transform(exact.distribution, rounded)
    if test.is_auto and _is_crowded_at_fitted_end(spread, model):
        return True
    of = truncated_statistics if model.varies else statistics_of
    pairs = zip(test.members, of(test, exact)[:, 0], of(test, spread)[:, 0], strict=True)
    return not all(
        _shift(member, before, after, null, rounded.n) <= thresholds.TOLERATED_SHIFT
        for member, before, after in pairs
    )


def _is_crowded_at_fitted_end(spread: Transformed, model: Model) -> bool:
    """There a tie would matter. To wait for one would sort the samples by their extreme values,
    and so by what the test looks at. The outermost cell is left out, since the end cuts it.
    """
    expected = (spread.high - spread.low)[0] * spread.observations.n
    outer = expected[1:_OUTER_VALUES], expected[-_OUTER_VALUES:-1]
    ends = zip(model.fitted_ends, outer, strict=True)
    return any(is_fitted and cells.min() > _CROWDED_CELL for is_fitted, cells in ends)


def _shift(member: Member, before: float, after: float, null: NullDistribution, n: int) -> float:
    """The change in a statistic, roughly as one in a z-score."""
    family, order = member
    if not family._has_asymptotics:
        return abs(before - after) / family._null_spread(n)  # type: ignore[attr-defined]
    try:
        retained = max(null.retained(member), thresholds.LEAST_RETAINED)
    except ValueError:  # there is no asymptotic distribution to ask
        retained = thresholds.LEAST_RETAINED
    change = abs(math.sqrt(max(before, 0)) - math.sqrt(max(after, 0)))
    return change / math.sqrt(retained * family.trace(order))


def check(case: SampleCase, members: Members, may_repeat: bool, notes: list[str]) -> None:
    """Warn if values that are taken as exact should not be.

    Without an evident lattice there are no cells to spread them over, and their weight decides,
    unless values `may_repeat`.
    """
    model = case.model
    if model.varies and case.tie_weights[0] > _tolerated(model):
        suspects = np.zeros(1, dtype=int)  # residuals may tie where the responses do not
    else:
        suspects = _NO_ROWS if _is_regression(model) else suspect_rows(case.recorded, model)
    for row in suspects[:_ROWS_FOR_A_WARNING]:
        is_heavy = case.tie_weights[row] > _tolerated(model)
        observations = case.recorded.rows(slice(row, row + 1))
        lattice = lattice_of_row(observations, model)
        if matters(case, row, lattice, members) if lattice else is_heavy and not may_repeat:
            warn(_warning(observations.exact(), model, lattice), notes)
            return


def _warning(exact: Observations, model: Model, lattice: Lattice | None) -> str:
    subject = "The residuals have" if _is_regression(model) else "The data have"
    start = f"{subject} enough ties to make the p-value too small."
    if lattice is not None:
        if not model.varies and not exact.tie_weights(exact.n)[0] and _reaches_end(exact, model)[0]:
            start = "A value on an end of the support makes the p-value too small."
        return (
            f"{start} If they are rounded, give the step as resolution=, which may be "
            f"{lattice.step:.6g}."
        )
    if model.varies:
        return (
            f"{start} A continuous distribution cannot give them: the responses may be counts, or "
            "rows may repeat. If they are rounded, give the step as resolution=."
        )
    return f"{start} {_remedy(np.unique(exact.values))}"


def _remedy(values: Floats) -> str:
    """For values that show no lattice beyond doubt. A step is offered if it would be accepted."""
    if values.size == 1:
        return "If they are rounded, give the step as resolution=."
    step = float(np.diff(values).min())
    if step > 1e-9 * np.ptp(values) and not Lattice(values[0], step).strays(values).size:
        return f"If they are rounded, give the step as resolution=, which may be {step:.6g}."
    return (
        "A continuous distribution cannot give them. If they are rounded, all to one step, give it "
        "as resolution=; if the distribution has atoms, give its cdf as the null."
    )
