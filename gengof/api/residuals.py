"""Does each observation follow the distribution that a model, or a forecast, gives it?"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from gengof import arguments
from gengof.api import series
from gengof.api.ensembles import checked_ensemble
from gengof.api.one_sample import METHODS
from gengof.api.recorded import follow_sample, stated_lattice
from gengof.calibration.plan import checked_plan
from gengof.compiled import Floats
from gengof.families.base import Family
from gengof.families.combination import combined_test
from gengof.laws.covariance import whitener
from gengof.models.base import Model
from gengof.models.regression.forecasts import Forecasts, Scores
from gengof.models.regression.from_statsmodels import BINARY, is_from_statsmodels, read_result
from gengof.models.specified import specified
from gengof.reports.results import TestResult
from gengof.samples.conversion import is_censored, numbers
from gengof.samples.data import Data, read
from gengof.samples.observations import Observations
from gengof.samples.scales import PLAIN
from gengof.thresholds import ROWS_PER_SQUARED_RANK


def residual_test(
    model: Any,
    laws: Any = None,
    *,
    scores: Any = None,
    family: str | Family | None = None,
    order: int | Sequence[int] | str = 1,
    resolution: float | None = None,
    rounding: str = "nearest",
    method: str = "auto",
    n_resamples: int = 9999,
    rng: Any = None,
    nan_policy: str = "raise",
    workers: int = 1,
    dependent: bool = False,
    ensemble: Any = None,
) -> TestResult:
    """Test whether each response has the distribution that a model or a forecast gives it.

    Parameters
    ----------
    model : statsmodels result, or array_like
        A fitted OLS, WLS, GLM, Poisson or NegativeBinomial model, whose estimated coefficients the
        test allows for. With `laws`, the observations themselves.
    laws : SciPy distribution or list of them, optional
        One set of parameters for each observation, as in ``stats.poisson(means)``. Unless `scores`
        is given, the parameters must not come from these observations.
    scores : array_like or callable, optional
        For `laws` that were fitted by maximum likelihood: the derivatives of each observation's
        log-likelihood at the estimates, a column for each parameter. A function that returns them
        for any responses y, at the same estimates, gives better p-values in small samples.
    family : str or Family, optional
        The family of statistics. The default is "ad", for Anderson-Darling, or "watson-truncated"
        on a circle.
    order : int, tuple of int, or "auto"
        "auto" is one test against every kind of misfit, and the best choice unless you suspect one
        kind. Order 1, the default, is the classical test, and sees location best. Order 2 sees
        spread and 3 skew; on a circle order m sees the m-th harmonic. A tuple makes one test of
        several.
    resolution : float, optional
        The step to which the responses were rounded. A model is then fitted anew to the cells.
    rounding : {"nearest", "down", "up"}
        How they were rounded.
    method : {"auto", "limit", "corrected", "simulation"}
        A simulation draws responses from the model, and fits it to each set again.
    n_resamples : int
        The most resamples for a Monte Carlo p-value. method="auto" stops early once the answer is
        settled, and takes fewer where they are costly.
    rng : int or numpy.random.Generator, optional
        The source of random numbers. Without it, method="auto" uses a fixed seed, so that the same
        data give the same answer.
    nan_policy : {"raise", "omit"}
        For missing observations that come with `laws`.
    workers : int
        Threads for many samples, or for a simulation; -1 means every core. The result does not
        depend on it.
    dependent : bool
        Whether the residuals are a stationary series, in the order of the rows.
    ensemble : array_like, optional
        In place of `laws`: forecasts as draws, with a row for each observation and a column for
        each member. Ties are allowed. With `resolution`, the members are rounded as y is.

    Returns
    -------
    TestResult
        Its findings, distance and plots are those of the normal scores Φ⁻¹(cdf). If all the `laws`
        are one distribution, it is the result of `one_sample`.

    See Also
    --------
    one_sample : Test values that share one distribution.

    Notes
    -----
    Each response is taken through its own cdf, :math:`u_i = F_i(y_i)`, as for quantile residuals
    [2]_. A count stands for the whole interval that its cdf jumps over, so no random number is
    added. For an ensemble, the rank of the observation among the members takes that place [3]_. The
    statistics are those of [1]_, and the p-value allows for the estimated coefficients.

    The residuals are pooled, so this checks the kind of distribution. It can miss a wrong mean
    function.

    References
    ----------
    All but the first are quoted from its bibliography, or from other software's documentation.

    .. [1] Hwang, H.-K. and Kuriki, S. (2024). Integrated empirical measures and generalizations of
           classical goodness-of-fit statistics. arXiv:2404.06040.
    .. [2] Dunn, P. K. and Smyth, G. K. (1996). Randomized quantile residuals. J. Comput. Graph.
           Statist. 5, 236-244.
    .. [3] Hamill, T. M. (2001). Interpretation of rank histograms for verifying ensemble forecasts.
           Mon. Wea. Rev. 129, 550-560.

    Examples
    --------
    >>> import numpy as np
    >>> from scipy import stats
    >>> import gengof
    >>> means = np.linspace(2, 12, 400)
    >>> y = stats.nbinom(3, 3 / (3 + means)).rvs(random_state=1)
    >>> gengof.residual_test(y, stats.poisson(means), order=2).pvalue < 0.001
    True
    """
    test = combined_test(family, order, None)
    plan = checked_plan(method, METHODS, n_resamples, rng, workers)
    arguments.one_of(nan_policy, "nan_policy", ("raise", "omit"))
    resolution = arguments.optional_length(resolution, "resolution")
    notes: list[str] = []
    own: Model
    if ensemble is not None:
        if laws is not None or scores is not None or is_from_statsmodels(model):
            raise TypeError("ensemble= stands for the whole forecast; give it with y alone")
        observed = _observed(model, nan_policy, notes)
        own = of_draws = checked_ensemble(
            observed, model, ensemble, resolution, rounding, nan_policy, notes
        )
        y, counts, resolution, rounding = of_draws.ranks, None, None, "nearest"
    elif is_from_statsmodels(model):
        if laws is not None or scores is not None:
            raise TypeError("a fitted model brings its own distributions and scores; give it alone")
        own = regression = read_result(model, notes, bool(dependent))
        y, counts = regression.regression.y, regression.regression.counts
    elif laws is None:
        raise TypeError(
            "residual_test needs a fitted statsmodels result, or observations with forecasts as "
            f"in residual_test(y, stats.poisson(means)) or their ensemble=, not a "
            f"{type(model).__name__} alone"
        )
    else:
        own, y = _forecasts(model, laws, scores, resolution, nan_policy, notes)
        counts = None
    rows = None if counts is None else [counts[None]]
    data = Data(["the residuals"], [y[None]], rows, (), PLAIN, False, None, keeps_order=own.varies)
    if dependent is not False:
        data = series.checked(data, dependent, plan, notes)
    lattice = stated_lattice(data, resolution, rounding, None, test.is_auto, notes)
    return follow_sample(data, own, lattice, test, plan, notes)


def _observed(source: Any, nan_policy: str, notes: list[str]) -> Data:
    if is_censored(source) and source.num_censored():
        raise ValueError(
            "y is censored, but CensoredData sorts its values by their kind of censoring, so they "
            "cannot be paired with their distributions. Take each limit through its own cdf, and "
            "test the CensoredData of those with one_sample"
        )
    data = read(["y"], [source], None, 0, nan_policy, notes)
    if data.shape:
        raise ValueError(f"y must be one-dimensional, but has the shape {np.shape(source)}")
    return data


def _forecasts(
    source: Any, laws: Any, scores: Any, resolution: float | None, nan_policy: str, notes: list[str]
) -> tuple[Model, Floats]:
    """The model, and the observations that are not missing."""
    data = _observed(source, nan_policy, notes)
    kept = ~np.isnan(data.rows[0][0])
    y = data.rows[0][0, kept]
    forecasts = Forecasts(laws, kept)
    low, high = forecasts.support
    with np.errstate(all="ignore"):
        is_invalid = np.isnan(forecasts.null.cdf(y)) | np.isnan(low)
    if is_invalid.any():
        row = np.flatnonzero(kept)[is_invalid][0]
        raise ValueError(f"the distribution of y[{row}] has invalid or missing parameters")
    if forecasts.is_discrete and np.all(high - low <= 1):
        raise ValueError(BINARY)
    if scores is None:
        return (
            forecasts if forecasts.common is None else specified(forecasts.common, None, None)
        ), y

    checked: Scores
    checked = (
        partial(_call_scores, scores, kept) if callable(scores) else _checked_scores(scores, kept)
    )
    rank = _check_maximum(checked(y) if callable(checked) else checked)
    forecasts.allow_for(checked, rank)
    # From these sizes on, the audit's topic `residuals` finds the level near enough.
    fewest = max(ROWS_PER_SQUARED_RANK * rank**2, 30 if callable(scores) else 200)
    if y.size < fewest or forecasts.null.informative(Observations(y[None], None, resolution)) < 15:
        notes.append(
            "The asymptotic distribution is all that scores= allows, and in so small a sample it "
            "is approximate."
        )
    return forecasts, y


def _call_scores(function: Callable[[Floats], Any], kept: np.ndarray, y: Floats) -> Floats:
    whole = np.full(kept.size, np.nan)
    whole[kept] = y
    return _checked_scores(function(whole), kept)


def _checked_scores(source: Any, kept: np.ndarray) -> Floats:
    scores = numbers(source, "scores")
    if scores.ndim not in (1, 2) or len(scores) != kept.size or not scores.size:
        raise ValueError(
            f"scores must have a row for each of the {kept.size:,} observations and a column for "
            f"each parameter, but has the shape {scores.shape}"
        )
    scores = scores.reshape(kept.size, -1)[kept]
    if not np.isfinite(scores).all():
        raise ValueError("scores must all be finite")
    return scores


def _check_maximum(scores: Floats) -> int:
    """The number of parameters, given that their scores add up to zero as at a maximum."""
    standard = scores.sum(axis=0) @ whitener(scores.T @ scores)
    if not 0 < standard.size < len(scores) - 1:
        raise ValueError(
            f"scores has {standard.size} independent columns for {len(scores)} observations; it "
            "needs at least one, and two fewer than the observations"
        )
    if standard @ standard > 0.05:
        raise ValueError(
            "each column of scores must add up to zero, as it does at a maximum of the likelihood. "
            "The fit may be penalized or unconverged, or a parameter may lie on the edge of its "
            "range: leave out the column of such a one"
        )
    return standard.size
