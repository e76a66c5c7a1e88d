"""An exact value on an end of the support, where the density is finite, is data like any other.

Its probability integral transform is 0 or 1, at which most statistics are infinite. But a value
that lay a little further in would have the same likelihood, and be recorded alike.
"""

import numpy as np

from gengof.families.kernels.ends import span
from gengof.models.base import NO_ESTIMATES, Model
from gengof.samples.observations import Observations

# Shares of the way to the next value. The first changes no estimate, and the second is where the
# extreme value is expected to lie, given the next one.
FOR_THE_FIT = 1e-9
FOR_THE_TRANSFORM = 0.5


def is_on_closed_end(observations: Observations, model: Model) -> bool:
    x = observations.uncensored()
    if observations.resolution is not None or not x.size:
        return False
    if not model.varies:
        (smallest, largest), (start, stop) = span(x), model.support
        if start < smallest and largest < stop:
            return False
    return any(np.any(x == end) and model.closed_ends[k] for k, end in enumerate(model.support))


def moved_inside(observations: Observations, model: Model, share: float) -> Observations:
    """Each value on a closed end moves this share of the way to the next one in its row.

    Among forecasts, that is where its own distribution leaves the probability 1 / (n + 1) beyond.
    """
    x, limits = observations.values, observations.limits
    is_exact = True if limits is None else np.equal(*limits)
    for end, is_closed, inwards in zip(model.support, model.closed_ends, (1, -1), strict=True):
        if not is_closed:
            continue
        if model.varies:
            levels = np.full(x.shape, (inwards / (observations.n + 1)) % 1)
            gaps = np.abs(model.distribution(NO_ESTIMATES).quantiles(levels, x) - end)
        else:
            depths = inwards * (x - end)
            gaps = np.min(depths, axis=1, where=depths > 0, initial=np.inf, keepdims=True)
        moves = np.maximum(share * gaps, 4 * np.spacing(abs(end)))
        x = np.where((x == end) & is_exact & np.isfinite(gaps), end + inwards * moves, x)
    if limits is not None:
        limits = np.where(is_exact, x, limits[0]), np.where(is_exact, x, limits[1])
    return observations._replace(values=x, limits=limits)
