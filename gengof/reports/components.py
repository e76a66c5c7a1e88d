"""The leading components ξ_k of a statistic, which tell what kind of misfit it has found.

What a component sees is read off its basis function: one that changes sign once sees location,
twice spread, three times skew, and on a circle 2j times sees the j-th harmonic.
"""

from dataclasses import dataclass

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import Family, per_family
from gengof.laws.limit import spectrum

_ON_A_LINE = {1: "location", 2: "spread", 3: "skew", 4: "tails"}


@dataclass(frozen=True)
class Component:
    r"""One ξ_k, scaled so that it is about standard normal under the null.

    Attributes
    ----------
    index : int
        k, counted from 1 in the family's basis at the test's (lowest) order.
    value : float
        With its sign. For k samples it is that of the first group if there are two, and else the
        root of a chi-square, signed by the group that differs most.
    pvalue : float
        Two-sided, from the asymptotic distribution, and not adjusted for looking at several.
    feature : str
        What the component sees, such as "spread" or "harmonic 2". One whose feature a fit has
        absorbed sees only a "shape of degree k". Any gross misfit inflates them all, so read
        what differs from the result's ``findings``.

    See Also
    --------
    TestResult : Holds them as ``components``.

    Notes
    -----
    The statistic is :math:`\sum_k \lambda_k \xi_k^2`, with :math:`\xi_k = n^{-1/2} \sum_i f_k(u_i)`
    before any scaling [1]_.

    References
    ----------
    Quoted from the documentation of other software.

    .. [1] Durbin, J. and Knott, M. (1972). Components of Cramér-von Mises statistics. I. J. Roy.
           Statist. Soc. B 34, 290-307.

    Examples
    --------
    >>> import numpy as np
    >>> from scipy import stats
    >>> import gengof
    >>> x = stats.norm(0, 1.5).ppf((np.arange(100) + 0.5) / 100)
    >>> result = gengof.one_sample(x, stats.norm(0, 1))
    >>> [each.feature for each in result.components if each.pvalue < 0.001]
    ['spread', 'tails']
    """

    index: int
    value: float
    pvalue: float
    feature: str


@per_family
def features(family: Family, order: int) -> list[str]:
    count = min(6 if family.circular else 4, spectrum(family, order).size)
    found = []
    for values in family.basis(order, count, (np.arange(1000) + 0.5) / 1000):
        signs = np.sign(values[np.abs(values) > 1e-3])
        changes = int(np.sum(signs[1:] != signs[:-1]))
        if family.circular:
            found.append(f"harmonic {(changes + 1) // 2}")
        else:
            found.append(_ON_A_LINE.get(changes, f"shape of degree {changes}"))
    return found


def as_shape(feature: str) -> str:
    """What is left to see for a component whose own feature has been fitted."""
    degrees = {name: degree for degree, name in _ON_A_LINE.items()}
    return f"shape of degree {degrees[feature]}" if feature in degrees else feature


def basis_sums(family: Family, order: int, t: Floats, masses: Floats, power: int = 1) -> Floats:
    """Σ_i mass_i f_k(t_i)^power for the leading k, with a column for each row of masses."""
    count, total = len(features(family, order)), np.zeros(())
    for start in range(0, t.size, 2**15):
        part = slice(start, start + 2**15)
        values = family.basis(order, count, t[part]) ** power
        total = total + values @ masses[:, part].T
    return total
