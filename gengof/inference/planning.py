"""How often would the test reject, and how many observations does it need?"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from statistics import NormalDist
from typing import Any

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import Family
from gengof.families.choice import positive_integer
from gengof.inference import arguments, nulls
from gengof.inference.batches import simulate
from gengof.inference.noncentral import NoncentralPower
from gengof.inference.references import Plan
from gengof.inference.specified import Specified

Sampler = Callable[[np.random.Generator, tuple[int, int]], Any]

_LARGEST_N = 10**9
# Up to here `sample_size` simulates, since the large-sample law can be off by a few points.
_SIMULATED_UP_TO = 500


@dataclass(frozen=True)
class PowerResult:
    """The probability of rejecting, and its Monte Carlo error (0 if nothing was simulated)."""

    power: float
    standard_error: float
    n: int
    family: str
    order: int | tuple[int, ...]
    significance: float
    method: str


def power(
    alternative: Any,
    n: int,
    *,
    null: Any = None,
    family: str | Family | None = None,
    order: int | Sequence[int] = 1,
    period: float | None = None,
    significance: float = 0.05,
    method: str = "simulation",
    n_resamples: int = 10_000,
    rng: Any = None,
    workers: int = 1,
) -> PowerResult:
    """The probability that `one_sample` rejects `null` when n values come from `alternative`.

    Parameters
    ----------
    alternative : SciPy distribution or callable
        For a simulation it may also be a function ``(rng, shape)`` that returns such an array.
    n : int
    null, family, order, period, rng, workers
        As in `one_sample`.
    significance : float
    method : {"simulation", "asymptotic"}
        "asymptotic" uses the non-central limit law, which is quick and suits n of 100 or more.
    n_resamples : int
        The number of simulated samples.

    Returns
    -------
    PowerResult

    Examples
    --------
    >>> from scipy import stats
    >>> import gengof
    >>> wider, null = stats.norm(0, 1.2), stats.norm(0, 1)
    >>> [round(gengof.power(wider, 100, null=null, order=order, method="asymptotic").power, 1)
    ...  for order in (1, 2)]
    [0.3, 0.6]
    """
    n, significance = positive_integer(n, "n"), arguments.probability(significance, "significance")
    hypothesis, plan = _setting(null, family, order, period, n_resamples, rng, workers)
    _check_units(alternative, hypothesis.period)
    error = 0.0
    if arguments.one_of(method, "method", ("simulation", "asymptotic")) == "asymptotic":
        value = _noncentral(alternative, hypothesis, plan).power(n, significance)
    else:
        value = _simulated(_sampler(alternative), hypothesis, plan, n, significance)
        error = math.sqrt(value * (1 - value) / plan.n_resamples)
    orders = plan.orders if len(plan.orders) > 1 else plan.orders[0]
    return PowerResult(value, error, n, plan.family.name, orders, significance, method)


def sample_size(
    alternative: Any,
    power: float = 0.8,
    *,
    null: Any = None,
    family: str | Family | None = None,
    order: int | Sequence[int] = 1,
    period: float | None = None,
    significance: float = 0.05,
    method: str = "auto",
    n_resamples: int = 10_000,
    rng: Any = None,
    workers: int = 1,
) -> int:
    """The smallest n at which the test has the given power against `alternative`.

    The arguments are those of `power`. Here `method` may also be "auto", which takes the asymptotic
    answer if that exceeds 500, and otherwise simulates, with a fixed seed unless `rng` is given.

    Examples
    --------
    >>> from scipy import stats
    >>> import gengof
    >>> n = gengof.sample_size(stats.norm(0.1, 1), null=stats.norm(0, 1))
    >>> 800 < n < 900
    True
    """
    target = arguments.probability(power, "power")
    if target <= (significance := arguments.probability(significance, "significance")):
        raise ValueError(f"power must exceed significance={significance:g}, but is {target:g}")
    arguments.one_of(method, "method", ("auto", "simulation", "asymptotic"))
    rng = 0 if rng is None and method == "auto" else rng
    hypothesis, plan = _setting(null, family, order, period, n_resamples, rng, workers)
    _check_units(alternative, hypothesis.period)

    guess, largest = 16, 20_000
    if method == "asymptotic" or (_has_quantiles(alternative) and not hypothesis.in_cells):
        noncentral = _noncentral(alternative, hypothesis, plan)
        guess = _smallest(lambda n: noncentral.power(n, significance) >= target, 64, _LARGEST_N, 0)
        if method == "asymptotic" or (method == "auto" and guess > _SIMULATED_UP_TO):
            return guess
        largest = max(largest, 4 * guess)
    sampler, seed = _sampler(alternative), plan.generator().integers(2**63)

    def suffices(n: int) -> bool:
        same_draws = replace(plan, rng=np.random.default_rng(seed))
        return _simulated(sampler, hypothesis, same_draws, n, significance) >= target

    n = _smallest(suffices, guess, largest, 0.005)
    # The search favours an n whose draws were lucky, so fresh ones have the last word.
    reached = _simulated(
        sampler, hypothesis, replace(plan, n_resamples=4 * plan.n_resamples), n, significance
    )
    if not 0 < reached < 1 or abs(reached - target) > 0.03:
        return n
    # Near the target, the normal quantile of the power is about linear in √n.
    wanted, found, start = map(NormalDist().inv_cdf, (target, reached, significance / 2))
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


def _setting(
    null: Any, family: Any, order: Any, period: Any, n_resamples: Any, rng: Any, workers: Any
) -> tuple[Specified, Plan]:
    period = arguments.optional_length(period, "period")
    plan = Plan(
        *arguments.family_and_orders(family, order, period),
        "auto",
        arguments.resamples(n_resamples),
        arguments.generator(rng),
        arguments.threads(workers),
    )
    return Specified(null, period, None), plan


def _is_von_mises(alternative: Any) -> bool:
    return getattr(getattr(alternative, "dist", None), "name", "") == "vonmises"


def _check_units(alternative: Any, period: float | None) -> None:
    if period is None or not _is_von_mises(alternative):
        return
    scale = period / (2 * math.pi)
    if not np.allclose(nulls.frozen_parameters(alternative).get("scale", 1), scale, rtol=1e-3):
        raise ValueError(
            f"alternative is a von Mises law on another circle than that of period={period:g}; "
            f"give it scale={scale:.8g}, which is period / 2π"
        )


def _has_quantiles(alternative: Any) -> bool:
    return hasattr(alternative, "ppf") or hasattr(alternative, "icdf")


def _noncentral(alternative: Any, hypothesis: Specified, plan: Plan) -> NoncentralPower:
    if not _has_quantiles(alternative) and not isinstance(alternative, str):
        raise TypeError("method='asymptotic' needs a SciPy distribution as the alternative")
    law = nulls.as_null(alternative, "alternative")
    if _is_von_mises(alternative):
        law = replace(law, ppf=None)  # solving for all levels at once is far quicker than its ppf
    return NoncentralPower(law, hypothesis, plan.family, plan.orders)


def _sampler(alternative: Any) -> Sampler:
    if _has_quantiles(alternative) or isinstance(alternative, str):
        nulls.as_null(alternative, "alternative")  # refuses a bare family, or invalid parameters
    if hasattr(alternative, "kwds"):
        return partial(nulls.draw, alternative.dist, nulls.frozen_parameters(alternative))
    if hasattr(alternative, "rvs"):
        return lambda rng, shape: alternative.rvs(size=shape, random_state=rng)
    if hasattr(alternative, "sample"):
        return lambda rng, shape: alternative.sample(shape, rng=rng)
    if not callable(alternative):
        raise TypeError(
            "alternative must be a SciPy distribution, or a function (rng, shape) that draws"
        )
    return alternative


def _simulated(
    sampler: Sampler, hypothesis: Specified, plan: Plan, n: int, significance: float
) -> float:
    """The share of simulated samples that the test rejects, judged as `one_sample` would."""
    # Where that is by simulation, ten times the draws keep the critical value's error small.
    enough = min(max(10 * plan.n_resamples, round(100 / significance)), 10**7)
    reference = hypothesis.reference(replace(plan, n_resamples=enough), n)
    low, high = hypothesis.null.support

    def draw(rng: np.random.Generator, count: int) -> Floats:
        x = arguments.numbers(sampler(rng, (count, n)), "a draw from alternative")
        if x.shape != (count, n) or not np.isfinite(x).all():
            raise ValueError("alternative must return finite numbers in the shape that it is given")
        x = hypothesis.prepare(x)
        x.sort()
        impossible = (x[:, 0] < low) | (x[:, -1] > high)
        if hypothesis.null.logpmf is not None:
            impossible |= hypothesis.null.logpmf(x).min(axis=1) == -np.inf
        statistics = np.full((len(plan.orders), count), np.inf)
        if impossible.any():
            hypothesis.refuse_default("alternative gives values")
        if not impossible.all():
            placed = hypothesis.place(x[~impossible] if impossible.any() else x)
            statistics[:, ~impossible] = placed.statistics(plan.family, plan.orders)
        return statistics

    batches = simulate(draw, plan.n_resamples, n, plan.generator(), plan.workers)
    rejected = sum(int(np.sum(reference.judge(part).pvalue <= significance)) for part in batches)
    return rejected / plan.n_resamples
