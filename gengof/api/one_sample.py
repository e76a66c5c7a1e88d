"""Does a sample follow a fully specified null, or some member of a given family?"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gengof import arguments
from gengof.api import series, truncating
from gengof.api.each_group import each_group
from gengof.api.recorded import follow_sample, stated_lattice
from gengof.calibration.plan import checked_plan
from gengof.families.base import Family
from gengof.families.combination import combined_test
from gengof.models.base import Model
from gengof.models.choice import model_of
from gengof.models.specified import specified
from gengof.models.truncation import Truncation
from gengof.reports.results import TestResult
from gengof.samples.angles import check_angle_units
from gengof.samples.data import Data, read
from gengof.samples.grouping import is_groupby

METHODS = ("auto", "limit", "corrected", "simulation")


def one_sample(
    x: Any,
    null: Any = None,
    *,
    fit: Any = None,
    known: Mapping[str, float] | None = None,
    family: str | Family | None = None,
    order: int | Sequence[int] | str = 1,
    period: float | None = None,
    resolution: float | None = None,
    rounding: str = "nearest",
    method: str = "auto",
    n_resamples: int = 9999,
    rng: Any = None,
    axis: int | None = 0,
    nan_policy: str = "raise",
    workers: int = 1,
    counts: Any = None,
    dependent: bool = False,
    truncation: tuple[float | None, float | None] | None = None,
) -> TestResult:
    r"""Test whether a sample comes from a given distribution, or from a family of them.

    Parameters
    ----------
    x : array_like, or a mapping or pandas groupby of them
        The data. Masked values are left out. Censored values come as ``scipy.stats.CensoredData``.
        Groups get a test each, and the result has arrays with an entry for each.
    null : SciPy distribution or callable, optional
        A fully specified distribution, continuous or discrete, or a cdf. Its parameters must not
        come from the data; `fit` is for that. The default is uniform on [0, 1], or on the circle.
    fit : str or SciPy family, optional
        A family, continuous or discrete, whose parameters are estimated by maximum likelihood.
        For a discrete one `loc` is 0, and a binomial needs ``known={"n": ...}``. Besides SciPy's
        there are "zipoisson" and "zinbinom", which are zero-inflated.
    known : dict, optional
        The parameters of `fit` that are not estimated, as in ``{"loc": 0}``.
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
    resolution : float, optional
        The step to which the data were rounded. Without it, order="auto" takes the step from data
        that lie on an evident grid, wherever that matters; a numbered order only warns.
    rounding : {"nearest", "down", "up"}
        How they were rounded: "down" as for ages, or "up" as for days counted from 1.
    method : {"auto", "limit", "corrected", "simulation"}
        How the p-value is found: by the asymptotic distribution, by that with a correction for n,
        or by resampling. "auto" resamples wherever the others are not accurate.
    n_resamples : int
        The most resamples for a Monte Carlo p-value. method="auto" stops early once the answer is
        settled, and takes fewer where they are costly.
    rng : int or numpy.random.Generator, optional
        The source of random numbers. Without it, method="auto" uses a fixed seed, so that the same
        data give the same answer.
    axis : int or None
        The axis along which the samples lie; None takes all values as one sample.
    nan_policy : {"raise", "omit", "propagate"}
        Whether a missing value is an error, is left out, or makes the result NaN.
    workers : int
        Threads for many samples, or for a simulation; -1 means every core. The result does not
        depend on it.
    counts : array_like, optional
        For a frequency table, how many times each value of x was seen. The cost follows the
        table's length, not its total. For censored data it maps the names of their parts to
        counts, as in ``{"uncensored": [...], "right": [...]}``.
    dependent : bool
        Whether the values are a stationary series, in the order of time. The test is then one of
        its marginal distribution, and the result gives the effective sample size. A missing value
        is left out, and its neighbours count as next to each other.
    truncation : (low, high), optional
        Only values above `low` and at most `high` could be seen, as with losses above a deductible.
        Either may be None. The parameters are those of the distribution before truncation.

    Returns
    -------
    TestResult
        The p-value, the estimates, what differs and by how much. It prints as a report.

    Raises
    ------
    ValueError, TypeError
        If the data cannot be tested as asked. The message gives the cause and a remedy.

    Warns
    -----
    DataWarning
        If the answer may mislead, as with heavy ties or rows that are not independent.

    See Also
    --------
    compare_fits : Fit, test and rank several families.
    k_sample : Compare groups with each other.
    residual_test : Test a regression or forecasts.

    Notes
    -----
    With :math:`u_i = F(x_i)`, the statistic of a numbered order is

    .. math:: T = \sum_k \lambda_k \xi_k^2, \qquad \xi_k = n^{-1/2} \sum_i f_k(u_i),

    where the eigenvalues :math:`\lambda_k` and the orthonormal :math:`f_k` depend on the family and
    the order [1]_. For "ad" at order 1 it is the statistic of [2]_. The p-value allows for fitted
    parameters, by the asymptotic theory of [3]_ or by a parametric bootstrap [4]_.

    order="auto" combines such statistics with components of a smooth test [5]_ and, after a fit,
    with the likelihood-ratio statistic of [6]_. The statistic of any combined test is minus the
    logarithm of a mean of its members' p-values, and is not the sum above.

    References
    ----------
    All but the first are quoted from its bibliography, or from other software's documentation.

    .. [1] Hwang, H.-K. and Kuriki, S. (2024). Integrated empirical measures and generalizations of
           classical goodness-of-fit statistics. arXiv:2404.06040.
    .. [2] Anderson, T. W. and Darling, D. A. (1952). Asymptotic theory of certain "goodness of fit"
           criteria based on stochastic processes. Ann. Math. Statist. 23, 193-212.
    .. [3] Durbin, J. (1973). Distribution theory for tests based on the sample distribution
           function. SIAM.
    .. [4] Stute, W., González Manteiga, W. and Presedo Quindimil, M. (1993). Bootstrap based
           goodness-of-fit tests. Metrika 40, 243-256.
    .. [5] Neyman, J. (1937). "Smooth test" for goodness of fit. Skand. Aktuarietidskr. 20, 149-199.
    .. [6] Zhang, J. (2002). Powerful goodness-of-fit tests based on the likelihood ratio. J. Roy.
           Statist. Soc. B 64, 281-294.

    Examples
    --------
    >>> import numpy as np
    >>> from scipy import stats
    >>> import gengof
    >>> x = stats.norm(0, 1.5).ppf((np.arange(60) + 0.5) / 60)
    >>> result = gengof.one_sample(x, stats.norm(0, 1), order=2)
    >>> result.pvalue < 0.001, result.components[0].feature
    (True, 'spread')
    >>> gengof.one_sample(x, fit="norm", order=2).pvalue > 0.5
    True
    """
    plan = checked_plan(method, METHODS, n_resamples, rng, workers)
    period = arguments.optional_length(period, "period")
    # With a method or a few resamples of their own, users have agreed to wait for a slow family.
    is_default = plan.method == "auto" and plan.n_resamples >= 999
    window = None if truncation is None else truncating.checked_truncation(truncation, period)
    fitted = fitted_model(null, fit, known, period, is_default, window)
    period = period if fitted is None else fitted.period
    test = combined_test(family, order, period, has_origin=fit is not None)

    def of_data(data: Data, notes: list[str]) -> TestResult:
        if dependent is not False:
            data = series.checked(data, dependent, plan, notes)
        if period is not None:
            _check_angles(data, period, notes)
        lattice = stated_lattice(data, resolution, rounding, period, test.is_auto, notes)
        model = fitted or specified(null, period, lattice, window)
        if window:
            if not lattice and test.is_auto and not model.is_discrete:
                lattice = truncating.shown_lattice(data, notes)
            if (seen := truncating.as_seen(window, data, lattice, notes)) != window:
                fitted_there = fitted_model(null, fit, known, period, is_default, seen)
                model = fitted_there or specified(null, period, lattice, seen)
        return follow_sample(data, model, lattice, test, plan, notes)

    if type(x) is not np.ndarray and (isinstance(x, Mapping) or is_groupby(x)):
        return each_group(x, counts, nan_policy, of_data)
    notes: list[str] = []
    return of_data(
        read(["x"], [x], None if counts is None else [counts], axis, nan_policy, notes), notes
    )


def fitted_model(
    null: Any,
    fit: Any,
    known: Any,
    period: float | None,
    is_default: bool,
    window: Truncation | None = None,
) -> Model | None:
    """That of the argument `fit`, if it is given."""
    if fit is None:
        if known is not None:
            raise ValueError("known= names parameters of fit=, which is not given")
        return None
    if null is not None:
        raise ValueError("give either null=, with given parameters, or fit=; not both")
    return model_of(fit, known, period, is_default, window)


def _check_angles(data: Data, period: float, notes: list[str]) -> None:
    if data.limits is not None:
        raise ValueError(
            "censored data on a circle cannot be tested: a circle has no above or below. "
            "Cut it where no interval lies across, and test the data on a line"
        )
    check_angle_units(data.present(), period, notes)
