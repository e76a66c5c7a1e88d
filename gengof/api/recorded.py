"""One sample as it was recorded: what `resolution` and `rounding` say, and what its values show."""

from functools import partial
from typing import Any

import numpy as np

from gengof import arguments
from gengof.api.path import follow
from gengof.calibration.members import with_members
from gengof.calibration.plan import Plan
from gengof.families.combination import CombinedTest
from gengof.hypotheses import ties
from gengof.hypotheses.one_sample import OneSample
from gengof.models.base import Model
from gengof.reports.results import TestResult
from gengof.samples.data import Data
from gengof.samples.grid import evident_lattice
from gengof.samples.observations import Observations
from gengof.samples.rounding import OFFSETS, Lattice, inferred_note, lattice_of


def follow_sample(
    data: Data,
    model: Model,
    lattice: Lattice | None,
    asked: CombinedTest,
    plan: Plan,
    notes: list[str],
    may_infer: bool = True,
) -> TestResult:
    """With order="auto", the data may show their own rounding."""
    members = partial(with_members, asked=asked, method=plan.method)
    hypothesis = OneSample(model, lattice, members, may_infer and asked.is_auto, data.is_series)
    return follow(data, hypothesis, asked, plan, notes)


def rounding_matters(
    exact: Observations, model: Model, lattice: Lattice, asked: CombinedTest
) -> bool:
    """By the rule of order="auto", for one sample."""
    if not ties.suspect_rows(exact, model).size:
        return False
    members = partial(with_members, asked=asked, method="auto")
    return OneSample(model, None, members).matters(exact, lattice)


def stated_lattice(
    data: Data,
    resolution: Any,
    rounding: str,
    period: float | None,
    may_infer: bool,
    notes: list[str],
) -> Lattice | None:
    """None if the user did not say that the data are rounded."""
    if resolution is None and isinstance(rounding, str) and rounding == "nearest":
        return None
    arguments.one_of(rounding, "rounding", tuple(OFFSETS))
    step = arguments.optional_length(resolution, "resolution")
    evident = lattice_in(data) if step is None and may_infer else None
    if evident is not None:
        step = evident.step
        notes.append(inferred_note(step))
    if step is None:
        reason = ", since the data show none" if may_infer else ""
        raise ValueError(f"rounding={rounding!r} needs the step as resolution={reason}")
    lattice = lattice_of(data.present(), data.sizes().max(), step, period, notes)
    return lattice.rounded(rounding)._replace(is_inferred=evident is not None)


def lattice_in(data: Data) -> Lattice | None:
    """That on which all the values that are not censored evidently lie."""
    is_seen = ~np.isnan(data.rows[0])
    if data.limits is not None:
        is_seen &= np.equal(*data.limits)
    values, which = np.unique(data.rows[0][is_seen], return_inverse=True)
    counts = np.bincount(which, None if data.counts is None else data.counts[0][is_seen])
    return evident_lattice(values, counts.astype(float))
