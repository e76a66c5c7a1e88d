"""Counts that are 0 with the probability w, and otherwise follow another distribution.

SciPy has no such families, so these two are written as it would have them. They have the
parameters of its `poisson` and `nbinom`, and then w, as in statsmodels.
"""

from typing import Any

import numpy as np
from scipy import stats

from gengof.compiled import Floats


def inflated(method: str, x: Any, plain: Floats, w: Any) -> Floats:
    """The "pmf", "logpmf", "cdf" or "sf" at x, from that without the further zeros."""
    if method == "logpmf":
        return np.logaddexp(np.log1p(-w) + plain, np.log(w * (x == 0)))
    of_zero = {"pmf": x == 0, "cdf": x >= 0, "sf": x < 0}[method]
    return w * of_zero + (1 - w) * plain


class _ZeroInflated(stats.rv_discrete):
    plain: Any

    def _argcheck(self, *shapes: Any) -> Any:
        return ~np.isnan(self.plain.support(*shapes[:-1])[0]) & (shapes[-1] >= 0) & (shapes[-1] < 1)

    def _pmf(self, x: Any, *shapes: Any) -> Floats:
        return inflated("pmf", x, self.plain.pmf(x, *shapes[:-1]), shapes[-1])

    def _cdf(self, x: Any, *shapes: Any) -> Floats:
        return inflated("cdf", x, self.plain.cdf(x, *shapes[:-1]), shapes[-1])

    def _sf(self, x: Any, *shapes: Any) -> Floats:
        return inflated("sf", x, self.plain.sf(x, *shapes[:-1]), shapes[-1])

    def _ppf(self, q: Any, *shapes: Any) -> Floats:
        beyond = np.maximum(q - shapes[-1], 0) / (1 - shapes[-1])
        return np.maximum(self.plain.ppf(beyond, *shapes[:-1]), 0)

    def _rvs(self, *shapes: Any, size: Any = None, random_state: Any = None) -> Any:
        counts = self.plain.rvs(*shapes[:-1], size=size, random_state=random_state)
        return counts * (random_state.random(size) >= shapes[-1])

    def _munp(self, n: int, *shapes: Any) -> Floats:
        return (1 - shapes[-1]) * self.plain.moment(n, *shapes[:-1])


class _ZeroInflatedPoisson(_ZeroInflated):
    plain = stats.poisson


class _ZeroInflatedNegativeBinomial(_ZeroInflated):
    plain = stats.nbinom


ZERO_INFLATED = {
    "zipoisson": _ZeroInflatedPoisson(name="zipoisson", shapes="mu, w"),
    "zinbinom": _ZeroInflatedNegativeBinomial(name="zinbinom", shapes="n, p, w"),
}
