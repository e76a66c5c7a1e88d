"""Forecasts that are given as draws: the members of an ensemble, or a posterior's predictions.

If the forecast is right, the observation and its M members are exchangeable. Given their pooled
values, the observation is then any one of them with equal probability, and that is its exact
distribution. With r members below it and s equal to it, its probability integral transform is the
interval from r to r + s + 1, over M + 1. The histogram of those is the forecasters' rank histogram.

Only order matters, so each observation is replaced by its r.
"""

from functools import partial

import numpy as np

from gengof import thresholds
from gengof.compiled import Floats
from gengof.models.base import Estimates
from gengof.models.distributions import Distribution
from gengof.models.regression.forecasts import Forecasts
from gengof.samples.observations import Observations


class Ensemble(Forecasts):
    def __init__(self, y: Floats, members: Floats) -> None:
        """`members` has a row for each observation. Those that are NaN are left out."""
        pooled = np.sort(np.column_stack([y, members]))
        sizes = np.count_nonzero(~np.isnan(pooled), axis=1)
        places = np.arange(pooled.shape[1], dtype=np.int32)
        is_first = np.diff(pooled, prepend=-np.inf) > 0
        # For each place in a row: where its run of ties starts, and where it stops.
        starts = np.maximum.accumulate(places * is_first, axis=1)
        is_last = np.roll(is_first | np.isnan(pooled), -1, axis=1)
        stops = np.minimum.accumulate(np.where(is_last, places + 1, places.size)[:, ::-1], axis=1)
        stops = stops[:, ::-1]
        self._probabilities = (stops - starts) / sizes[:, None]
        distribution = Distribution(
            "ensemble",
            cdf=partial(_at, np.minimum(stops / sizes[:, None], 1)),
            support=(0.0, sizes - 1.0),
            logpmf=partial(_log_at, self._probabilities),
            ppf=partial(_quantiles, starts, sizes),
        )
        super().__init__(distribution, np.ones(y.size, dtype=bool))
        self.ranks = np.count_nonzero(members < y[:, None], axis=1).astype(float)
        self.n_members = members.shape[1]
        others = f"{self.n_members:,} members" if self.n_members > 1 else "one member"
        self.title = f"each observation is like the {others} of its ensemble"
        # How many observations can be expected outside the commonest value of their row.
        is_counted = places < sizes[:, None]
        self.informative = float(
            np.sum(1 - self._probabilities.max(1, where=is_counted, initial=0))
        )

    def requirement(
        self, estimates: Estimates, observations: Observations
    ) -> thresholds.Requirement:
        is_enough = self.informative >= thresholds.OWN_INTERVALS.informative
        return thresholds.OWN_INTERVALS if is_enough else thresholds.NO_LIMIT


def _at(table: np.ndarray, places: Floats) -> Floats:
    return table[np.arange(len(table)), np.clip(places, 0, table.shape[1] - 1).astype(np.intp)]


def _log_at(table: Floats, places: Floats) -> Floats:
    return np.log(_at(table, places))


def _quantiles(starts: np.ndarray, sizes: np.ndarray, levels: Floats) -> Floats:
    return _at(starts, np.minimum(levels * sizes, sizes - 1)).astype(float)
