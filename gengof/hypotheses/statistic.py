"""The statistics of transformed observations, whatever their model and recording scheme.

Points, and intervals that do not overlap, go to the families' own kernels. A censored value counts
with the mean of the template over its interval. So do intervals of observations with distributions
of their own, but for those the statistic is the truncated series, as it is for resampled tables.

Doubles cannot hold u very near 1, so there the statistics take log(1 − u) from the distribution.
"""

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import Family, per_family
from gengof.families.combination import CombinedTest, Member
from gengof.families.kernels.ends import may_touch_ends
from gengof.laws.truncated_series import series_of
from gengof.models.transform import RESOLVED, Transformed, as_normal_scores, log_tails
from gengof.samples.observations import FEW_POINTS
from gengof.samples.sorting import places_in_runs

# Within this distance of 0, log u is taken from the distribution itself.
_NEAR_ZERO = 1e-13
# Overlapping intervals are taken no nearer to an end than this, where 1 − u still has five digits.
_HELD = 2.0**-36
# The logarithm of the smallest double, which a tail that underflows cannot exceed.
_LOG_SMALLEST = -745.0


def is_truncated(transformed: Transformed) -> bool:
    """Whether the statistic of these observations is itself the truncated series."""
    return transformed.distribution.varies and not transformed.are_points


def statistics_of(test: CombinedTest, transformed: Transformed, precise: bool = False) -> Floats:
    """A row for each member. `precise` spends time on digits that no p-value depends on."""
    if transformed.distribution.varies:
        if not transformed.are_points:
            return truncated_statistics(test, transformed)
        u = np.sort(transformed.low)
        if transformed.observations.counts is None and u.min() > 1e-7 and u.max() < 1 - 1e-7:
            return test.statistics(u, precise)
        transformed = as_normal_scores(transformed)
    if transformed.is_written_out:
        return _of_points(test, transformed, precise)
    low, high = _held(transformed) if transformed.may_overlap else transformed[1:3]
    table = low[0], high[0], transformed.observations.weights[0]
    values = np.array([[family._interval_statistic(m, *table)] for family, m in test.members])
    return values + _far_excess(test, transformed) if transformed.may_overlap else values


def truncated_statistics(test: CombinedTest, transformed: Transformed) -> Floats:
    """Σ λ_k ξ_k² over the leading components, and what values very far out add to that."""
    values = series_of(test).statistics(*_held(transformed), transformed.observations.weights)
    return values + _far_excess(test, transformed)


def _of_points(test: CombinedTest, transformed: Transformed, precise: bool) -> Floats:
    u = transformed.points()
    values = test.statistics(u, precise)
    if transformed.distribution.exact:
        return values
    logs = None
    for index, (family, order) in _singular_members(test):
        if may_touch_ends(u, _NEAR_ZERO, 1 - family._near_one):
            rows = (u[:, 0] < _NEAR_ZERO) | (u[:, -1] >= 1 - family._near_one)
            logs = logs or _log_tails_of_points(transformed, u)
            values[index, rows] = family._tail_statistic(order, logs[0][rows], logs[1][rows])
    return values


def _log_tails_of_points(transformed: Transformed, u: Floats) -> tuple[Floats, Floats]:
    if not transformed.knows_tails:
        u = np.clip(u, RESOLVED, 1 - RESOLVED)
        return np.log(u), np.log1p(-u)
    observations = transformed.observations.expanded()
    places = None if transformed.are_points else places_in_runs(observations.values)
    return log_tails(transformed.distribution, observations, places)


def _held(transformed: Transformed) -> tuple[Floats, Floats]:
    """The intervals, with those that lie next to an end moved off it."""
    _, low, high, _ = transformed
    if high.min() >= _HELD and low.max() <= 1 - _HELD:
        return low, high
    are_far = [high < _HELD, low > 1 - _HELD]
    return np.select(are_far, [_HELD, 1 - _HELD], low), np.select(are_far, [_HELD, 1 - _HELD], high)


def _far_excess(test: CombinedTest, transformed: Transformed) -> Floats:
    """What holding took: the statistic of the far values alone, less that of them held."""
    observations, low, high, distribution = transformed
    excess = np.zeros((len(test.members), len(low)))
    is_below = high < _HELD
    is_far = is_below | (low > 1 - _HELD)
    if observations.counts is not None:
        is_far &= observations.counts > 0
    if not is_far.any() or not transformed.knows_tails:
        return excess
    inner_ends = None if transformed.are_points else is_below.astype(float)
    logs = np.where(is_below, *log_tails(distribution, observations, inner_ends))
    logs = np.nan_to_num(logs, nan=_LOG_SMALLEST, neginf=_LOG_SMALLEST)
    counts = observations.weights
    for row in np.flatnonzero(is_far.any(axis=1)):
        far = is_far[row]
        times = np.minimum(counts[row, far], FEW_POINTS // far.sum() + 1).astype(int)
        sides = is_below[row, far].repeat(times)
        true = _both_tails(logs[row, far].repeat(times), sides)
        held = _both_tails(np.full(sides.size, np.log(_HELD)), sides)
        for index, (family, order) in _singular_members(test):
            lost = family._tail_statistic(order, *true) - family._tail_statistic(order, *held)
            excess[index, row] = max(lost.item(), 0) * sides.size / counts[row].sum()
    return excess


def _both_tails(logs: Floats, is_lower: np.ndarray) -> tuple[Floats, Floats]:
    """Rows of log u and log(1 − u), in the order of u, from the logarithms of tiny tails."""
    log_cdf = np.where(is_lower, logs, -np.exp(logs))
    log_sf = np.where(is_lower, -np.exp(logs), logs)
    order = np.argsort(log_cdf - log_sf)
    return log_cdf[None, order], log_sf[None, order]


@per_family
def _singular_members(test: CombinedTest) -> list[tuple[int, Member]]:
    """Those to which a point adds without bound as it nears an end, with their places."""

    def is_singular(family: Family, order: int) -> bool:
        ends = np.array([0.0, 1.0])
        with np.errstate(all="ignore"):
            values = [family.weight(order, ends), family.template(order, ends, 0.4)]
        return not np.isfinite(values).all() or family._has_one_component

    return [(index, member) for index, member in enumerate(test.members) if is_singular(*member)]
