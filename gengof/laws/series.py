"""Hwang and Kuriki's own formulas for the asymptotic upper tails.

They start from a family's closed-form MGF and share nothing with the contour integral behind
`null_distribution`, so they serve to check it. Both alternate, and lose digits as x nears 0.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gengof.compiled import Floats
from gengof.families.base import Family
from gengof.families.choice import one_order

_MAX_TERMS = 200


def smirnov_slepian_sf(family: str | Family, order: int, x: ArrayLike) -> Any:
    r"""The asymptotic upper tail by Smirnov and Slepian's series, for distinct eigenvalues.

    Parameters
    ----------
    family : str or Family
        The family of statistics, such as "ad", "cvm" or "watson-truncated".
    order : int
        Order 1 is the classical statistic.
    x : array_like
        Values of the statistic. Those too near 0 for the series to converge are refused.

    Returns
    -------
    float or ndarray
        P(T > x).

    See Also
    --------
    gengof.null_distribution : The same tail by a route that serves every family.

    Notes
    -----
    With the moment generating function :math:`M` and its singularities :math:`s_k` [2]_ [3]_,

    .. math::

       P(T > x) = \frac{1}{\pi} \sum_k (-1)^{k-1} \int_{s_{2k-1}}^{s_{2k}} |M(s)| e^{-sx} ds / s

    It needs the family's closed form of :math:`M`, as in [1]_.

    References
    ----------
    All but the first are quoted from its bibliography, or from other software's documentation.

    .. [1] Hwang, H.-K. and Kuriki, S. (2024). Integrated empirical measures and generalizations of
           classical goodness-of-fit statistics. arXiv:2404.06040.
    .. [2] Smirnov, N. V. (1937). On the distribution of the ω²-criterion of von Mises. Math.
           Sbornik 2, 973-993.
    .. [3] Slepian, D. (1958). Fluctuations of random noise power. Bell System Tech. J. 37, 163-184.

    Examples
    --------
    >>> from gengof.laws import smirnov_slepian_sf
    >>> round(float(smirnov_slepian_sf("ad", 1, 2.492)), 3)
    0.05
    """
    family, order = one_order(family, order)
    x, poles = _arguments(x, family.eigenvalues(order, 2 * _MAX_TERMS))
    if np.any(np.diff(poles) < 1e-9 * poles[1:]):
        raise ValueError(f"family {family.name!r} has repeated eigenvalues; use watson_series_sf")
    total = np.zeros(x.shape)
    for k, (low, high) in enumerate(zip(poles[::2], poles[1::2], strict=False)):
        if x.min() * (low - poles[0]) > 45:
            break
        # The midpoint rule in θ, for log s = a − b cos θ, absorbs the inverse roots at the poles.
        half = np.log(high / low) / 2
        count = 48 + int(8 * np.sqrt(min(x.max() * low, 750) * half) + 24 * half)
        angles = (np.arange(count) + 0.5) * np.pi / count
        s = low * np.exp(half * (1 - np.cos(angles)))
        heights = np.abs(family.mgf(order, s + 0j)) * half * np.sin(angles) / count
        total += (-1) ** k * (np.exp(-np.multiply.outer(x, s)) @ heights)
    return total[()]


def watson_series_sf(family: str | Family, order: int, x: ArrayLike) -> Any:
    r"""The asymptotic upper tail of a Watson family, as a sum of exponentials.

    Parameters
    ----------
    family : str or Family
        The family of statistics, such as "ad", "cvm" or "watson-truncated".
    order : int
        Order 1 is the classical statistic.
    x : array_like
        Values of the statistic. Those too near 0 for the series to converge are refused.

    Returns
    -------
    float or ndarray
        P(T > x).

    See Also
    --------
    gengof.null_distribution : The same tail by a route that serves every family.

    Notes
    -----
    The eigenvalues come in pairs, so the moment generating function has only poles, and their
    residues give the series [1]_. At order 1 it is :math:`2 \sum_k (-1)^{k-1} e^{-2 \pi^2 k^2 x}`
    [2]_.

    References
    ----------
    All but the first are quoted from its bibliography, or from other software's documentation.

    .. [1] Hwang, H.-K. and Kuriki, S. (2024). Integrated empirical measures and generalizations of
           classical goodness-of-fit statistics. arXiv:2404.06040.
    .. [2] Watson, G. S. (1961). Goodness-of-fit tests on a circle. Biometrika 48, 109-114.

    Examples
    --------
    >>> from gengof.laws import watson_series_sf
    >>> round(float(watson_series_sf("watson", 1, 0.187)), 3)
    0.05
    """
    family, order = one_order(family, order)
    if not hasattr(family, "_series_coefficients"):
        raise ValueError(f"family {family.name!r} has no Watson series; use smirnov_slepian_sf")
    x, poles = _arguments(x, family.eigenvalues(order, 2 * _MAX_TERMS)[::2])
    poles = poles[x.min() * (poles - poles[0]) < 60]
    return np.exp(-np.multiply.outer(x, poles)) @ family._series_coefficients(order, poles.size)


def _arguments(x: ArrayLike, eigenvalues: Floats) -> tuple[Floats, Floats]:
    x, poles = np.asarray(x, dtype=float), 0.5 / eigenvalues
    smallest = max(60 / (poles[-2] - poles[0]), 1e-6 * eigenvalues[0])
    if not np.all(x >= smallest):
        raise ValueError(f"x must be at least {smallest:.2g} for the series to converge")
    return x, poles
