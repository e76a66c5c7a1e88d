"""A misfit of rounded values may come from a wrong step, or a wrong way of rounding."""

import math

import numpy as np

from gengof.families.combination import alone
from gengof.families.registry import get_family
from gengof.hypotheses.bootstrap import Bootstrap
from gengof.hypotheses.statistic import is_truncated, statistics_of
from gengof.models.base import Model
from gengof.models.transform import Transformed, transform
from gengof.recording.limits import rounded_otherwise
from gengof.samples.grid import evident_lattice
from gengof.samples.observations import Observations, tabulated
from gengof.samples.rounding import Lattice
from gengof.warning import warn

# Another way of rounding is offered if it makes the data 20 times as likely, and then leaves the
# classical test a p-value above this.
_LOG_LIKELIHOOD_GAIN = math.log(20)
_LEAST_PVALUE_TO_OFFER = 0.001


def advise(
    model: Model, row: Observations, transformed: Transformed, lattice: Lattice, notes: list[str]
) -> None:
    """The user's step and way of rounding stand, whatever the values show."""
    exact = row.exact()
    evident = evident_lattice(*tabulated(exact.values, exact.weights, None).table())
    if evident is not None and evident.step > 1.5 * lattice.step:
        warn(
            f"The values lie on a coarser grid than resolution={lattice.step:g}, which can make "
            f"the p-value too small. Their step may be {evident.step:.6g}.",
            notes,
        )
    # Where the location is fitted, no way of rounding makes a difference.
    has_location = "loc" in model.free or (model.varies and model.n_fitted)
    if lattice.offset or has_location or model.period is not None:
        return
    needed = _log_likelihood(transformed) + _LOG_LIKELIHOOD_GAIN
    for rounding in ("down", "up"):
        other = lattice.rounded(rounding)
        if _fits(model, rounded_otherwise(row, other), other, needed):
            notes.append(
                f"The data fit far better as values that were rounded {rounding}. If they were, "
                f"give rounding={rounding!r}."
            )


def _log_likelihood(transformed: Transformed) -> float:
    """That of one row of intervals."""
    chances = np.maximum(transformed.high - transformed.low, np.finfo(float).tiny)
    return float(np.sum(transformed.observations.weights * np.log(chances)))


def _fits(model: Model, row: Observations, lattice: Lattice, needed: float) -> bool:
    test = alone(get_family("ad"), 1)
    try:
        estimates = model.estimate(row, [])
        transformed = transform(model.distribution(estimates), row)
        if not _log_likelihood(transformed) > needed:
            return False
        null = Bootstrap(model, estimates, row, lattice, is_truncated(transformed))
        (limit,) = null.asymptotics(test, False).members
    except ValueError:
        return False
    return bool(limit.sf(statistics_of(test, transformed).item()) > _LEAST_PVALUE_TO_OFFER)
