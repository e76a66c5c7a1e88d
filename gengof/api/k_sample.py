"""Do two or more samples come from the same distribution?"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from gengof import arguments
from gengof.api import series
from gengof.api.path import follow
from gengof.calibration.plan import checked_plan
from gengof.families.base import Family
from gengof.families.combination import combined_test
from gengof.hypotheses.groups.hypothesis import VARIANTS, SameDistribution
from gengof.reports.results import TestResult
from gengof.samples.angles import check_angle_units
from gengof.samples.data import read
from gengof.samples.grouping import is_groupby, matching_counts, named_samples

METHODS = ("auto", "limit", "permutation")


def two_sample(
    x: ArrayLike,
    y: ArrayLike | None = None,
    *,
    family: str | Family | None = None,
    order: int | Sequence[int] | str = 1,
    period: float | None = None,
    variant: str = "symmetric",
    method: str = "auto",
    n_resamples: int = 9999,
    rng: Any = None,
    nan_policy: str = "raise",
    workers: int = 1,
    axis: int | None = 0,
    counts: Iterable[ArrayLike] | Mapping[Any, ArrayLike] | None = None,
    dependent: bool = False,
) -> TestResult:
    """Test whether two samples come from the same distribution, by their ranks.

    Parameters
    ----------
    x, y : array_like
        The samples, which must be independent of each other. In place of both, x may be a pandas
        groupby with two groups.
    family : str or Family, optional
        The family of statistics. The default is "ad", for Anderson-Darling, or "watson-truncated"
        on a circle.
    order : int, tuple of int, or "auto"
        "auto" is one test against every kind of misfit, and the best choice unless you suspect one
        kind. Order 1, the default, is the classical test, and sees location best. Order 2 sees
        spread and 3 skew; on a circle order m sees the m-th harmonic. A tuple makes one test of
        several.
    period : float, optional
        The length of the circle for angles or times of day, such as 360 or 24.
    variant : {"symmetric", "published"}
        "published" is Hwang and Kuriki's formula, which from order 2 on, or with ties, changes when
        the data change sign. "symmetric" uses mid-ranks, and does not.
    method : {"auto", "limit", "permutation"}
        Permutations are all taken if they are few, and else sampled. "auto" uses the asymptotic
        distribution for large groups.
    n_resamples : int
        The most resamples for a Monte Carlo p-value. method="auto" stops early once the answer is
        settled, and takes fewer where they are costly.
    rng : int or numpy.random.Generator, optional
        The source of random numbers. Without it, method="auto" uses a fixed seed, so that the same
        data give the same answer.
    nan_policy : {"raise", "omit", "propagate"}
        Whether a missing value is an error, is left out, or makes the result NaN.
    workers : int
        Threads for many samples, or for a simulation; -1 means every core. The result does not
        depend on it.
    axis : int or None
        The axis along which each group's values lie. By default there is one test for each column,
        to which `nan_policy` applies by itself.
    counts : sequence or mapping of array_like, optional
        For each sample, how many times each of its values was seen.
    dependent : bool
        Whether each sample is a stationary series, in the order of time. Their dependence may
        differ, but they must be independent of each other.

    Returns
    -------
    TestResult
        The p-value, what differs and by how much. It prints as a report.

    See Also
    --------
    k_sample : The same test for more samples.

    Notes
    -----
    By default the statistic is the two-sample Anderson-Darling statistic [2]_, which [1]_ extend to
    any order. Ties are allowed.

    References
    ----------
    All but the first are quoted from its bibliography, or from other software's documentation.

    .. [1] Hwang, H.-K. and Kuriki, S. (2024). Integrated empirical measures and generalizations of
           classical goodness-of-fit statistics. arXiv:2404.06040.
    .. [2] Pettitt, A. N. (1976). A two-sample Anderson-Darling rank statistic. Biometrika 63,
           161-168.

    Examples
    --------
    >>> import gengof
    >>> result = gengof.two_sample([1, 2, 3, 4, 5], [6, 7, 8, 9, 10])
    >>> round(result.pvalue * 252)   # the data and their mirror image, of 252 arrangements
    2
    """
    samples: Any = {"x": x, "y": y}
    if y is None:
        if not is_groupby(x):
            raise TypeError("two_sample needs the samples x and y, or a pandas groupby of two")
        samples = x
        if (found := sum(len(group) > 0 for _, group in samples)) != 2:
            raise ValueError(f"two_sample needs two groups, not {found}; k_sample takes more")
    return k_sample(
        samples, family=family, order=order, period=period, variant=variant, method=method,
        n_resamples=n_resamples, rng=rng, nan_policy=nan_policy, workers=workers, axis=axis,
        counts=counts, dependent=dependent,
    )  # fmt: skip


def k_sample(
    samples: Iterable[ArrayLike] | Mapping[Any, ArrayLike],
    *,
    family: str | Family | None = None,
    order: int | Sequence[int] | str = 1,
    period: float | None = None,
    variant: str = "symmetric",
    method: str = "auto",
    n_resamples: int = 9999,
    rng: Any = None,
    nan_policy: str = "raise",
    workers: int = 1,
    axis: int | None = 0,
    counts: Iterable[ArrayLike] | Mapping[Any, ArrayLike] | None = None,
    dependent: bool = False,
) -> TestResult:
    """Test whether two or more samples come from the same distribution, by their ranks.

    Parameters
    ----------
    samples : sequence or mapping of array_like, or a pandas groupby
        The keys name the groups in the report. Dates and durations are compared like numbers.
    family : str or Family, optional
        The family of statistics. The default is "ad", for Anderson-Darling, or "watson-truncated"
        on a circle.
    order : int, tuple of int, or "auto"
        "auto" is one test against every kind of misfit, and the best choice unless you suspect one
        kind. Order 1, the default, is the classical test, and sees location best. Order 2 sees
        spread and 3 skew; on a circle order m sees the m-th harmonic. A tuple makes one test of
        several.
    period : float, optional
        The length of the circle for angles or times of day, such as 360 or 24.
    variant : {"symmetric", "published"}
        "published" is Hwang and Kuriki's formula, which from order 2 on, or with ties, changes when
        the data change sign. "symmetric" uses mid-ranks, and does not.
    method : {"auto", "limit", "permutation"}
        Permutations are all taken if they are few, and else sampled. "auto" uses the asymptotic
        distribution for large groups.
    n_resamples : int
        The most resamples for a Monte Carlo p-value. method="auto" stops early once the answer is
        settled, and takes fewer where they are costly.
    rng : int or numpy.random.Generator, optional
        The source of random numbers. Without it, method="auto" uses a fixed seed, so that the same
        data give the same answer.
    nan_policy : {"raise", "omit", "propagate"}
        Whether a missing value is an error, is left out, or makes the result NaN.
    workers : int
        Threads for many samples, or for a simulation; -1 means every core. The result does not
        depend on it.
    axis : int or None
        The axis along which each group's values lie. By default there is one test for each column,
        to which `nan_policy` applies by itself.
    counts : sequence or mapping of array_like, optional
        For each sample, how many times each of its values was seen.
    dependent : bool
        Whether each sample is a stationary series, in the order of time. Their dependence may
        differ, but they must be independent of each other.

    Returns
    -------
    TestResult
        The p-value, what differs and by how much. It prints as a report.

    See Also
    --------
    two_sample : The same test for two samples.
    one_sample : Test each group against a distribution or a family.

    Notes
    -----
    The statistic adds up, over the samples, each one's size times its squared distance from the
    pooled sample [2]_, at any order [1]_. Ties are allowed. No increasing transformation of the
    data changes the result, so the test hardly weighs how far out an outlier lies.

    References
    ----------
    All but the first are quoted from its bibliography, or from other software's documentation.

    .. [1] Hwang, H.-K. and Kuriki, S. (2024). Integrated empirical measures and generalizations of
           classical goodness-of-fit statistics. arXiv:2404.06040.
    .. [2] Scholz, F. W. and Stephens, M. A. (1987). K-sample Anderson-Darling tests. J. Amer.
           Statist. Assoc. 82, 918-924.

    Examples
    --------
    >>> import gengof
    >>> groups = {"narrow": range(-4, 5), "wide": [-30, -20, -10, 10, 20, 30], "other": [-2.5, 1.5]}
    >>> gengof.k_sample(groups, order=2).pvalue < 0.01
    True
    """
    period = arguments.optional_length(period, "period")
    test = combined_test(family, order, period)
    plan = checked_plan(method, METHODS, n_resamples, rng, workers)
    arguments.one_of(variant, "variant", VARIANTS)
    notes: list[str] = []
    names, sources = named_samples(samples, notes)
    data = read(names, sources, matching_counts(counts, names), axis, nan_policy, notes)
    if dependent is not False:
        data = series.checked(data, dependent, plan, notes)
    if period is not None:
        if data.scale.origin is not None:
            raise TypeError(
                "period= needs plain numbers in its own unit; divide times by a unit such as "
                "np.timedelta64(1, 'h'), and take large integers modulo the period"
            )
        check_angle_units(data.present(), period, notes)
    return follow(data, SameDistribution(names, variant, period), test, plan, notes)
