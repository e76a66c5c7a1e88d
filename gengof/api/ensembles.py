"""The argument `ensemble`, checked against the observations."""

from typing import Any

import numpy as np

from gengof.api.recorded import stated_lattice
from gengof.compiled import Floats
from gengof.models.regression.ensemble import Ensemble
from gengof.samples.conversion import numbers
from gengof.samples.data import Data
from gengof.samples.grid import evident_lattice
from gengof.samples.precision import in_single_precision
from gengof.samples.rounding import STRAY
from gengof.warning import warn

# Rounding one side alone shifts an ensemble's statistic by up to about 0.04 n (step / sd)²,
# and by far less with few members. It is warned of from this value of n (step / sd)².
_ROUNDING_MATTERS = 25
_MEMBERS_LOOKED_AT = 10


def checked_ensemble(
    data: Data,
    source: Any,
    draws: Any,
    resolution: float | None,
    rounding: str,
    nan_policy: str,
    notes: list[str],
) -> Ensemble:
    """`data` holds the observations, as they were read from `source`."""
    y, members = data.rows[0][0], numbers(draws, "ensemble")
    if members.ndim != 2 or len(members) != y.size or not members.size:
        hint = "; transpose it" * (members.ndim == 2 and members.shape[1] == y.size)
        raise ValueError(
            f"ensemble must have a row for each of the {y.size:,} observations and a column for "
            f"each member, but has the shape {members.shape}{hint}"
        )
    if np.isinf(members).any():
        raise ValueError("ensemble holds an infinite value; remove it or replace it")
    if nan_policy == "raise" and np.isnan(members).any() and not np.ma.isMaskedArray(draws):
        raise ValueError(
            "ensemble holds missing values (NaN); pass nan_policy='omit' to leave them out"
        )
    if lattice := stated_lattice(data, resolution, rounding, None, False, notes):
        # A member on the edge of a cell may be rounded already, and goes the way that y did.
        y, members = lattice.middles(y), lattice.nearest(members + 1e-3 * lattice.offset)
    elif any(getattr(each, "dtype", None) == np.float32 for each in (source, draws)):
        # At the finer precision, the same decimal would no longer tie with itself.
        y, members = in_single_precision(y), in_single_precision(members)
    kept = ~np.isnan(y) & ~np.isnan(members).all(axis=1)
    model = Ensemble(y[kept], members[kept]) if kept.any() else None
    if model is None or not model.informative:
        raise ValueError(
            "no observation has a member that differs from it, so nothing is left to test"
        )
    if resolution is None:
        _check_rounded_alike(y[kept], members[kept], notes)
    _check_paired(source, draws, notes)
    return model


def _check_paired(source: Any, draws: Any, notes: list[str]) -> None:
    if not (hasattr(source, "iloc") and hasattr(draws, "iloc")):  # not both from pandas
        return
    if not source.index.equals(draws.index) and set(source.index) == set(draws.index):
        warn(
            "The observations and the ensemble have the same index in different orders, but rows "
            "are paired by position. Sort both by their index.",
            notes,
        )


def _check_rounded_alike(y: Floats, members: Floats, notes: list[str]) -> None:
    some = members[:, :_MEMBERS_LOOKED_AT]
    sides = {"observations": y, "members": some[~np.isnan(some)]}
    for name, other in ("observations", "members"), ("members", "observations"):
        values, counts = np.unique(sides[name], return_counts=True)
        if (lattice := evident_lattice(values, counts.astype(float))) is None:
            continue
        others = np.unique(sides[other])
        are_rounded = np.abs(lattice.nearest(others) - others) < STRAY * lattice.step
        variance = np.nanmean(((some - y[:, None]) / lattice.step) ** 2) / 2
        if are_rounded.mean() < 0.5 and y.size > _ROUNDING_MATTERS * variance:
            remedy = "Give that as resolution=" if other == "members" else "Round both alike"
            warn(
                f"The {name} seem to be rounded to {lattice.step:.6g} and the {other} not, which "
                f"may make the p-value too small. {remedy}.",
                notes,
            )
