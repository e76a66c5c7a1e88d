"""Do two or more samples come from the same law?"""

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
    """Test whether x and y come from the same law. The arguments are those of `k_sample`.

    In place of both, x may be a pandas groupby with two groups.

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
    """Test whether two or more samples come from the same law, by their ranks. Ties are allowed.

    Parameters
    ----------
    samples : sequence or mapping of array_like, or a pandas groupby
        The keys name the groups in the report. Dates and durations are compared like numbers.
    family, order, period, n_resamples, rng, nan_policy, workers
        As in `one_sample`.
    variant : {"symmetric", "published"}
        "published" is Hwang and Kuriki's formula, which from order 2 on, or with ties, changes when
        the data change sign. "symmetric" uses mid-ranks, and does not.
    method : {"auto", "limit", "permutation"}
        Permutations are all taken if they are few, and else sampled. "auto" uses the limit law for
        large groups.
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
