"""How often would the test reject, and how many observations does it need?"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

import numpy as np

from gengof import arguments, progress, warning
from gengof.api.one_sample import fitted_model
from gengof.api.study import OfGroups, OfOneSample, Study
from gengof.families.base import Family
from gengof.families.combination import combined_test
from gengof.models.specified import specified

_USUAL_SAMPLES = 10_000
_LARGEST_N = 10**9
# Up to here `sample_size` searches by simulation, since the limit can be off by a few points.
_SIMULATED_UP_TO = 500
# Beyond, a simulation takes about this many points, and is given up below this many samples.
_AFFORDABLE_POINTS, _FEWEST_SAMPLES = 2 * 10**7, 200
# Sizes this near differ in power by about 0.01, which a simulation can hardly tell. The last
# simulation interpolates between them.
_FINEST_SEARCH = 0.03
_OUTLIERS = (
    "The asymptotic power is not right for this alternative: a few far points decide the test. "
    "Use method='simulation'."
)


@dataclass(frozen=True)
class PowerResult:
    """The probability that a test rejects. It prints as one line.

    Attributes
    ----------
    power : float
        The probability of rejecting.
    standard_error : float
        Its Monte Carlo error, or 0 if nothing was simulated.
    n : int or tuple of int
        The sample size, or those of the groups.
    family : str
        The family of statistics.
    order : int, tuple of int, or "auto"
        The order of the test.
    significance : float
        The level of the test.
    method : str
        "simulation" or "asymptotic".

    See Also
    --------
    power : Makes it.

    Examples
    --------
    >>> from scipy import stats
    >>> import gengof
    >>> found = gengof.power(stats.norm(0.5), 100, null=stats.norm(), method="asymptotic")
    >>> found.power > 0.99, found.n
    (True, 100)
    """

    power: float
    standard_error: float
    n: int | tuple[int, ...]
    family: str
    order: int | tuple[int, ...] | str
    significance: float
    method: str

    def __str__(self) -> str:
        error = f", standard error {self.standard_error:.1g}" * (self.standard_error > 0)
        digits = 2 if self.standard_error >= 0.01 else 3
        return f"n = {self.n}, power = {self.power:.{digits}f} ({self.method}{error})"


def power(
    alternative: Any,
    n: int | Sequence[int],
    *,
    null: Any = None,
    family: str | Family | None = None,
    order: int | Sequence[int] | str = 1,
    period: float | None = None,
    significance: float = 0.05,
    method: str = "simulation",
    n_resamples: int = _USUAL_SAMPLES,
    rng: Any = None,
    workers: int = 1,
    fit: Any = None,
    known: Mapping[str, float] | None = None,
) -> PowerResult:
    """The probability that a test rejects its null when n values come from `alternative`.

    Parameters
    ----------
    alternative : SciPy distribution or callable, or a list of them
        For a simulation it may also be a function ``(rng, shape)`` that returns such an array.
        A list has one for each group, and the test is then that of `k_sample`.
    n : int or sequence of int
        The sample size. For groups, the size of each, or one for all.
    null : SciPy distribution or callable, optional
        A fully specified null. The default is uniform on [0, 1], or on the circle.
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
    significance : float
        The level of the test.
    method : {"simulation", "asymptotic"}
        "asymptotic" is quick, and suits n of 100 or more. It warns where outliers make it wrong.
    n_resamples : int
        The number of simulated samples. For a fit or groups, the default stands for as many as
        take about a second, and the standard error tells what that cost.
    rng : int or numpy.random.Generator, optional
        The source of random numbers.
    workers : int
        Threads for many samples, or for a simulation; -1 means every core. The result does not
        depend on it.
    fit : str or SciPy family, optional
        In place of `null`, a family that is fitted to each sample, as "norm" for a test of
        normality.
    known : dict, optional
        The parameters of `fit` that are not estimated.

    Returns
    -------
    PowerResult
        The power, with its Monte Carlo error.

    See Also
    --------
    sample_size : The n that gives a power.

    Notes
    -----
    The asymptotic power takes the statistic's components [2]_ as normal, with their means and
    covariances under the alternative. The statistics are those of [1]_.

    References
    ----------
    All but the first are quoted from its bibliography, or from other software's documentation.

    .. [1] Hwang, H.-K. and Kuriki, S. (2024). Integrated empirical measures and generalizations of
           classical goodness-of-fit statistics. arXiv:2404.06040.
    .. [2] Durbin, J. and Knott, M. (1972). Components of Cramér-von Mises statistics. I. J. Roy.
           Statist. Soc. B 34, 290-307.

    Examples
    --------
    >>> from scipy import stats
    >>> import gengof
    >>> wider, null = stats.norm(0, 1.2), stats.norm(0, 1)
    >>> [round(gengof.power(wider, 100, null=null, order=order, method="asymptotic").power, 1)
    ...  for order in (1, 2)]
    [0.3, 0.6]
    """
    study = _study(alternative, null, fit, known, family, order, period, significance)
    sizes = _checked_sizes(n, study)
    samples, workers = arguments.resamples(n_resamples), arguments.threads(workers)
    rng, error = arguments.generator(rng), 0.0
    if arguments.one_of(method, "method", ("simulation", "asymptotic")) == "asymptotic":
        value = study.asymptotic.power(sizes)
        if not study.asymptotic.holds(sizes):
            warning.warn(_OUTLIERS, [])
    else:
        if samples == _USUAL_SAMPLES:
            samples = int(min(samples, study.affordable(sizes)))
        value, error = study.simulated(sizes, samples, rng, workers)
    study.advise(sizes)
    test = study.test
    return PowerResult(value, error, sizes, test.family, test.order, study.significance, method)


def sample_size(
    alternative: Any,
    power: float = 0.8,
    *,
    null: Any = None,
    family: str | Family | None = None,
    order: int | Sequence[int] | str = 1,
    period: float | None = None,
    significance: float = 0.05,
    method: str = "auto",
    n_resamples: int = _USUAL_SAMPLES,
    rng: Any = None,
    workers: int = 1,
    fit: Any = None,
    known: Mapping[str, float] | None = None,
) -> int:
    """The smallest n at which the test has the given power against `alternative`.

    Parameters
    ----------
    alternative : SciPy distribution or callable, or a list of them
        For a simulation it may also be a function ``(rng, shape)`` that returns such an array.
        A list has one for each group, and the test is then that of `k_sample`.
    power : float
        The wanted probability of rejecting.
    null : SciPy distribution or callable, optional
        A fully specified null. The default is uniform on [0, 1], or on the circle.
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
    significance : float
        The level of the test.
    method : {"auto", "simulation", "asymptotic"}
        How the power is found. "auto" has a fixed seed unless `rng` is given.
    n_resamples : int
        The most simulated samples at each size that is tried.
    rng : int or numpy.random.Generator, optional
        The source of random numbers.
    workers : int
        Threads for many samples, or for a simulation; -1 means every core. The result does not
        depend on it.
    fit : str or SciPy family, optional
        In place of `null`, a family that is fitted to each sample, as "norm" for a test of
        normality.
    known : dict, optional
        The parameters of `fit` that are not estimated.

    Returns
    -------
    int
        The sample size; for groups, that of each.

    See Also
    --------
    power : The power at a sample size.

    Notes
    -----
    The search starts from the asymptotic power of the statistics of [1]_. With method="auto" an
    answer up to 500 is found by simulation, and a larger one stands if a simulation agrees. Above
    100,000 it stands unchecked. A simulated answer has a Monte Carlo error of a few percent.

    References
    ----------
    .. [1] Hwang, H.-K. and Kuriki, S. (2024). Integrated empirical measures and generalizations of
           classical goodness-of-fit statistics. arXiv:2404.06040.

    Examples
    --------
    >>> from scipy import stats
    >>> import gengof
    >>> n = gengof.sample_size(stats.norm(0.1, 1), null=stats.norm(0, 1))
    >>> 800 < n < 900
    True
    """
    target = arguments.probability(power, "power")
    study = _study(alternative, null, fit, known, family, order, period, significance)
    if target <= study.significance:
        raise ValueError(f"power must exceed significance={significance:g}, but is {target:g}")
    arguments.one_of(method, "method", ("auto", "simulation", "asymptotic"))
    rng = arguments.generator(0 if rng is None and method == "auto" else rng)
    asked, workers = arguments.resamples(n_resamples), arguments.threads(workers)

    def samples(n: int) -> int:
        affordable = min(max(_AFFORDABLE_POINTS // n, _FEWEST_SAMPLES), study.affordable(n))
        return int(min(asked, affordable)) if method == "auto" else asked

    study.advise(_SIMULATED_UP_TO)
    with progress.bar("Searching for the sample size", None):
        guess, largest = 16, 20_000
        if method == "asymptotic" or study.has_asymptotics:
            guess = _smallest(lambda n: study.asymptotic.power(n) >= target, 64, _LARGEST_N, 0)
            is_sound, is_large = study.asymptotic.holds(guess), guess > _SIMULATED_UP_TO
            is_costly = guess > _AFFORDABLE_POINTS // _FEWEST_SAMPLES
            if method == "asymptotic" and not is_sound:
                warning.warn(_OUTLIERS, [])
            if method == "asymptotic" or (method == "auto" and is_costly and is_sound):
                return guess
            if method == "auto" and is_large and is_sound:
                found = study.simulated(guess, samples(guess), rng, workers).value
                if abs(found - target) < 0.005 + 3 * math.sqrt(
                    target * (1 - target) / samples(guess)
                ):
                    return guess
            guess, largest = guess if is_sound else 16, max(largest, 4 * guess)
        return _by_simulation(study, target, guess, largest, samples, rng, workers)


def _study(
    alternative: Any,
    null: Any,
    fit: Any,
    known: Any,
    family: Any,
    order: Any,
    period: Any,
    significance: Any,
) -> Study:
    period = arguments.optional_length(period, "period")
    level = arguments.probability(significance, "significance")
    fitted = fitted_model(null, fit, known, period, True)
    period = period if fitted is None else fitted.period
    test = combined_test(family, order, period, has_origin=fitted is not None)
    if not isinstance(alternative, list | tuple | Mapping):
        return OfOneSample(alternative, fitted or specified(null, period, None), test, level)
    if null is not None or fit is not None:
        raise ValueError("groups are compared with each other, and take neither null= nor fit=")
    groups = list(alternative.values() if isinstance(alternative, Mapping) else alternative)
    return OfGroups(groups, period, test, level)


def _checked_sizes(n: Any, study: Study) -> Any:
    if isinstance(study, OfGroups) and np.ndim(n) == 1:
        if len(n) != len(study.alternatives):
            raise ValueError(
                f"n must have a size for each of the {len(study.alternatives)} groups, not {len(n)}"
            )
        return tuple(arguments.positive_integer(each, "n") for each in n)
    if (n := arguments.positive_integer(n, "n")) < study.fewest:
        raise ValueError(
            f"n must be at least {study.fewest} to leave anything to test after the fit"
        )
    return n


def _by_simulation(
    study: Study,
    target: float,
    guess: int,
    largest: int,
    samples: Callable[[int], int],
    rng: np.random.Generator,
    workers: int,
) -> int:
    seed = rng.integers(2**63)

    def suffices(n: int) -> bool:
        """A tenth of the samples is enough, unless the power is near the target."""
        if n < study.fewest:
            return False
        few = samples(n) // 10
        if few >= _FEWEST_SAMPLES:
            rough = study.simulated(n, few, np.random.default_rng(seed), workers).value
            if abs(rough - target) > 2 / math.sqrt(few):
                return rough > target
        return study.simulated(n, samples(n), np.random.default_rng(seed), workers).value >= target

    n = _smallest(suffices, guess, largest, _FINEST_SEARCH)
    # The search favours an n whose draws were lucky, so fresh ones have the last word.
    reached = study.simulated(n, 4 * samples(n), rng, workers).value
    if not 0 < reached < 1 or abs(reached - target) > 0.03:
        return n
    # Near the target, the normal quantile of the power is about linear in √n.
    wanted, found, start = map(NormalDist().inv_cdf, (target, reached, study.significance / 2))
    return math.ceil(n * ((wanted - start) / (found - start)) ** 2) if found > start else n


def _smallest(suffices: Callable[[int], bool], guess: int, largest: int, tolerance: float) -> int:
    low, high, factor = 0, guess, 1.1
    while not suffices(high):
        if high >= largest:
            raise ValueError(
                f"even n = {high:,} does not give that power: the alternative is the null, or this "
                "family and order can hardly tell them apart"
            )
        low, high, factor = high, min(math.ceil(high * factor), largest), min(factor**2, 4)
    if not low and not suffices(nearly := max(int(high / factor), 1)):
        low = nearly
    while high - low > max(1, tolerance * high):
        middle = (low + high) // 2
        low, high = (low, middle) if suffices(middle) else (middle, high)
    return high
