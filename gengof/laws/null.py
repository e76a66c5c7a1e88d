"""The public way to a statistic's null distribution."""

from gengof.arguments import positive_integer
from gengof.families.base import Family
from gengof.families.choice import one_order
from gengof.laws.distribution import StatisticDistribution
from gengof.laws.finite import corrected_distribution
from gengof.laws.limit import asymptotic_distribution


def null_distribution(
    family: str | Family = "ad", order: int = 1, *, n: int | None = None
) -> StatisticDistribution:
    r"""The distribution of the statistic under a fully specified, continuous null.

    Parameters
    ----------
    family : str or Family
        The family of statistics, such as "ad", "cvm" or "watson-truncated".
    order : int
        Order 1 is the classical statistic.
    n : int, optional
        The sample size, for the correction of order 1/n. The default is the asymptotic
        distribution. The correction is meant for n ≥ 10, and for p-values down to 0.001.

    Returns
    -------
    StatisticDistribution
        With methods such as ``sf``, ``isf`` and ``rvs``, as in SciPy.

    See Also
    --------
    statistic : The statistic itself.

    Notes
    -----
    The asymptotic distribution is that of :math:`\sum_k \lambda_k Z_k^2`, with independent standard
    normal :math:`Z_k` and the family's eigenvalues [1]_. For "cvm" at order 1, the correction for n
    is that of [2]_. Neither holds after a fit, or with ties.

    References
    ----------
    All but the first are quoted from its bibliography, or from other software's documentation.

    .. [1] Hwang, H.-K. and Kuriki, S. (2024). Integrated empirical measures and generalizations of
           classical goodness-of-fit statistics. arXiv:2404.06040.
    .. [2] Csörgő, S. and Faraway, J. J. (1996). The exact and asymptotic distributions of
           Cramér-von Mises statistics. J. Roy. Statist. Soc. B 58, 221-234.

    Examples
    --------
    >>> import gengof
    >>> gengof.null_distribution("ad", 1).isf([0.05, 0.01]).round(6)
    array([2.492367, 3.878125])
    """
    family, order = one_order(family, order)
    if n is None:
        return asymptotic_distribution(family, order, 1)
    return corrected_distribution(family, order, positive_integer(n, "n"))
