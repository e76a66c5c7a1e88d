"""What planning rests on: a test, and the distributions that the data truly have."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from gengof import thresholds, warning
from gengof.api.noncentral import NoncentralPower
from gengof.api.path import follow
from gengof.batches import simulate
from gengof.calibration.members import with_members
from gengof.calibration.plan import USUAL_RESAMPLES, Plan
from gengof.calibration.pvalues import reference
from gengof.calibration.references import DrawnReference, Reference
from gengof.compiled import Floats
from gengof.families.combination import CombinedTest
from gengof.hypotheses.base import ALL_ROWS, NullDistribution
from gengof.hypotheses.groups.hypothesis import SameDistribution
from gengof.hypotheses.groups.permutations import Permutations
from gengof.hypotheses.one_sample import OneSample
from gengof.hypotheses.sample_case import SampleCase
from gengof.models import distributions
from gengof.models.base import NO_ESTIMATES, Estimates, Model
from gengof.samples import buckets
from gengof.samples.conversion import numbers
from gengof.samples.data import read
from gengof.samples.observations import Observations

# An alternative is taken as rounded if, of so many values, under this share are distinct.
_FOR_TIES = 1000
_FEWEST_DISTINCT = 0.2
_ON_A_CIRCLE = {"vonmises": "von Mises", "wrapcauchy": "wrapped Cauchy"}
# Where each sample needs a fit or permutations of its own, the default call spends about this much
# work on them, but takes no fewer than so many.
_BUDGET = 0.6 * thresholds.WORK_PER_SECOND
_FEWEST_SAMPLES = 400
# Resamples are pooled from the fits to this many samples.
_POOLED_FITS = 100
# Tied samples get this many permutations that are as extreme as the critical value. Against
# infinitely many, that loses one or two points of power.
_PERMUTATIONS_BEYOND = 10
# Setting up the permutations of one tied sample takes about as much work as this.
_WORK_OF_TIES = 5e4
# A value of the alternative comes through SciPy, and is sorted. A sample's statistic has none of
# the short cuts that its permutations share.
_WORK_OF_DRAWING = 3
_SLOWER_THAN_PERMUTED = 6


class Power(NamedTuple):
    value: float
    standard_error: float


def _share(rejected: np.ndarray) -> Power:
    value = float(rejected.mean())
    return Power(value, math.sqrt(value * (1 - value) / rejected.size))


class Alternative:
    """A SciPy distribution, or a function (rng, shape) that draws."""

    def __init__(self, given: Any, period: float | None) -> None:
        self.given = given
        self.has_quantiles = hasattr(given, "ppf") or hasattr(given, "icdf")
        self.name = getattr(getattr(given, "dist", None), "name", "")
        if period is not None and self.name in _ON_A_CIRCLE:
            scale = period / (2 * math.pi)
            if not np.allclose(distributions.frozen_parameters(given).get("scale", 1), scale, 1e-3):
                raise ValueError(
                    f"alternative is a {_ON_A_CIRCLE[self.name]} distribution on another circle "
                    f"than that of period={period:g}; give it scale={scale:.8g}, which is "
                    "period / 2π"
                )

    @cached_property
    def _sampler(self) -> Callable[[np.random.Generator, tuple[int, int]], Any]:
        given = self.given
        if self.has_quantiles or isinstance(given, str):  # refuse a family, or invalid parameters
            distributions.as_distribution(given, "alternative")
        if hasattr(given, "kwds"):
            return partial(distributions.draw, given.dist, distributions.frozen_parameters(given))
        if hasattr(given, "rvs"):
            return lambda rng, shape: given.rvs(size=shape, random_state=rng)
        if hasattr(given, "sample"):
            return lambda rng, shape: given.sample(shape, rng=rng)
        if not callable(given):
            raise TypeError(
                "alternative must be a SciPy distribution, or a function (rng, shape) that draws"
            )
        return given

    def draw(self, rng: np.random.Generator, count: int, n: int) -> Floats:
        x = numbers(self._sampler(rng, (count, n)), "a draw from alternative")
        if x.shape != (count, n) or not np.isfinite(x).all():
            raise ValueError("alternative must return finite numbers in the shape that it is given")
        return x


class Study(ABC):
    test: CombinedTest
    significance: float
    # The smallest n that can be tested.
    fewest = 1

    @property
    def has_asymptotics(self) -> bool:
        return False

    @property
    def asymptotic(self) -> NoncentralPower:
        raise ValueError(
            "a fit, groups, and a null that is discrete or has atoms have no asymptotic power "
            "here; use method='simulation'"
        )

    def advise(self, n: Any) -> None:
        """Warn if a plan for about this n may not hold for the test as it would be run."""
        return

    @abstractmethod
    def affordable(self, n: Any) -> float:
        """How many samples the default call simulates at most."""

    @abstractmethod
    def simulated(self, n: Any, samples: int, rng: np.random.Generator, workers: int) -> Power:
        """The share of simulated samples that the default call of the test rejects."""


class OfOneSample(Study):
    """Where each fit has a null distribution of its own, one resample from each of many fits is
    pooled into one, which costs far less than a bootstrap for each sample.
    """

    def __init__(
        self, alternative: Any, model: Model, test: CombinedTest, significance: float
    ) -> None:
        self.alternative = Alternative(alternative, model.period)
        self.model = model
        self.test = test
        self.significance = significance
        self.fewest = model.n_fitted + 1

    @property
    def has_asymptotics(self) -> bool:
        is_continuous = not (self.model.is_discrete or self.model.n_fitted)
        can_integrate = self.alternative.has_quantiles and is_continuous
        return can_integrate and self._pilot(1).transformed().are_points

    @cached_property
    def asymptotic(self) -> NoncentralPower:  # type: ignore[override]
        given = self.alternative.given
        if not self.alternative.has_quantiles and not isinstance(given, str):
            raise TypeError("method='asymptotic' needs a SciPy distribution as the alternative")
        distribution = distributions.as_distribution(given, "alternative")
        if not self.has_asymptotics:
            return super().asymptotic
        if self.alternative.name == "vonmises":  # solving for all levels at once beats its ppf
            distribution = replace(distribution, ppf=None)
        test = with_members(self._pilot(1000).null(), self.test, "limit")
        return NoncentralPower(distribution, self.model, test, self.significance)

    def advise(self, n: int) -> None:
        if self.model.is_discrete or self.model.may_jump:
            return
        n = min(n, _FOR_TIES)
        x = self.alternative.draw(np.random.default_rng(0), _FOR_TIES // n, n)
        if np.unique(x).size < _FEWEST_DISTINCT * x.size:
            warning.warn(
                "The alternative repeats its values, and the plan counts that as a misfit. A test "
                "with resolution=, or with order='auto', allows for rounding and may have far less "
                "power. To plan that test, give the alternative before it is rounded.",
                [],
            )

    def _drawn(self, rng: np.random.Generator, count: int, n: int) -> tuple[Floats, np.ndarray]:
        """Sorted rows, and which of them hold a value that the model cannot give."""
        model = self.model
        x = buckets.sort(OneSample(model, None).prepare(self.alternative.draw(rng, count, n)))
        is_ruled_out = (x[:, 0] < model.support[0]) | (x[:, -1] > model.support[1])
        if model.is_discrete and not model.n_fitted:
            logpmf: Any = model.distribution(NO_ESTIMATES).logpmf
            is_ruled_out |= logpmf(x).min(axis=1) == -np.inf
        if is_ruled_out.any():
            model.refuse_default("alternative gives values")
        return x, is_ruled_out

    @cached_property
    def _start(self) -> Estimates:
        """The fit to a large sample, from which the others are sought."""
        if not self.model.n_fitted:
            return NO_ESTIMATES
        x = self._drawn(np.random.default_rng(0), 1, 500)[0]
        low, high = self.model.support
        inside = x[(x >= low) & (x <= high)][None]
        try:
            return self.model.estimate(Observations(inside if inside.size > 250 else x), [])
        except ValueError as fault:
            raise ValueError(f"in a sample from the alternative, {fault}") from None

    def _fitted(self, x: Floats) -> SampleCase:
        """Of the rows that can be fitted."""
        observations = Observations(x)
        if (found := self.model.fit_and_transform(observations)) is not None:
            return SampleCase(self.model, observations, None, *found)
        estimates = self.model.refit(observations, self._start.rows(np.zeros(len(x), dtype=int)))
        if estimates.failed.any():
            observations = observations.rows(~estimates.failed)
            estimates = estimates.rows(~estimates.failed)
        return SampleCase(self.model, observations, None, estimates)

    def _pilot(self, n: int) -> SampleCase:
        """Enough samples of n to show whether the null has atoms, or to pool their fits."""
        count = 1 + 300 // n if self.model.may_jump else 1
        if self.model.n_fitted and self.model.standard_member() is None:
            count = int(np.clip(10**6 // n, 2, _POOLED_FITS))
        rng = np.random.default_rng(0)
        x, is_ruled_out = self._drawn(rng, count, n)
        if self.model.n_fitted and is_ruled_out.any():  # samples of the fit stand in for those
            draw = self.model.sampler(self._start, Observations(x[:1]), rng)
            x[is_ruled_out] = np.sort(draw(rng, np.zeros(is_ruled_out.sum(), dtype=int)))
        case = self._fitted(x)
        if not len(case.observations.values):
            raise ValueError(
                f"{self.model.label} cannot be fitted to {n} values of the alternative"
            )
        return case

    def affordable(self, n: int) -> float:
        if not self.model.n_fitted:
            return math.inf
        case = self._pilot(n)
        work = case.null(slice(1)).work(self.test) + _WORK_OF_DRAWING * n
        return max(int(_BUDGET / work / (2 if case.separate_nulls else 1)), _FEWEST_SAMPLES)

    def _calibration(
        self, n: int, samples: int, rng: np.random.Generator, workers: int
    ) -> tuple[NullDistribution, CombinedTest, Reference]:
        pilot = self._pilot(n)
        test = with_members(pilot.null(slice(1)), self.test, "auto")
        null = pilot.null()
        if not pilot.separate_nulls:
            return null, test, reference(null, test, Plan("auto", USUAL_RESAMPLES, None))
        sampler = null.sampler(test, rng)
        total = max(samples, math.ceil(_PERMUTATIONS_BEYOND / self.significance))
        draws = np.hstack(list(simulate(sampler.draw, total, sampler.width, rng, workers)))
        return null, test, DrawnReference(null.drawing, test, draws)

    def simulated(self, n: int, samples: int, rng: np.random.Generator, workers: int) -> Power:
        null, test, calibration = self._calibration(n, samples, rng, workers)

        def pvalues(rng: np.random.Generator, count: int) -> Floats:
            x, is_ruled_out = self._drawn(rng, count, n)
            found = np.zeros(np.count_nonzero(is_ruled_out))
            if is_ruled_out.all():
                return found
            case = self._fitted(x[~is_ruled_out] if found.size else x)
            if not len(case.observations.values):
                return found
            statistics = (
                case.as_resampled(null, test, ALL_ROWS, []) if calibration.is_drawn else None
            )
            if statistics is None:
                statistics = case.statistics(test, ALL_ROWS, 1, [])
            return np.append(found, calibration.pvalues(statistics, self.significance).pvalue)

        found = np.concatenate(list(simulate(pvalues, samples, n, rng, workers)))
        # A sample that cannot be fitted is refused, and so is not rejected.
        found = np.append(found, np.ones(samples - found.size))
        power = _share(found <= self.significance)
        if null.key is not None or not self.model.n_fitted:
            return power
        # The pooled critical value errs too, by a level that this slope turns into power.
        level = self.significance
        slope = np.mean((found > level / 2) & (found <= 1.5 * level)) / level
        of_level = slope * math.sqrt(level * (1 - level) / samples)
        return power._replace(standard_error=math.hypot(power.standard_error, of_level))


class OfGroups(Study):
    """Its n is that of each group, or a size for each."""

    def __init__(
        self, given: Sequence[Any], period: float | None, test: CombinedTest, significance: float
    ) -> None:
        if len(given) < 2:
            raise ValueError(f"alternative must hold at least two groups, not {len(given)}")
        self.alternatives = [Alternative(each, period) for each in given]
        self.test = test
        self.significance = significance
        self._names = [f"group {index}" for index in range(1, len(given) + 1)]
        self._hypothesis = SameDistribution(self._names, "symmetric", period)

    def _sizes(self, n: Any) -> list[int]:
        return np.broadcast_to(n, len(self._names)).tolist()

    @cached_property
    def _plan(self) -> Plan:
        """Tied samples each have permutations of their own, and so get few."""
        rng = np.random.default_rng(0)
        pilot = np.hstack([each.draw(rng, 1, 1000) for each in self.alternatives])
        if np.unique(pilot).size == pilot.size:
            return Plan("auto", USUAL_RESAMPLES, None)
        return Plan("permutation", math.ceil(_PERMUTATIONS_BEYOND / self.significance) - 1, None)

    def affordable(self, n: Any) -> float:
        null = Permutations(self._sizes(n), None, "symmetric")
        work = _SLOWER_THAN_PERMUTED * null.work(with_members(null, self.test, "auto"))
        work += _WORK_OF_DRAWING * sum(null.sizes)
        work += _WORK_OF_TIES * (self._plan.method != "auto")
        return max(int(2 * _BUDGET / work), _FEWEST_SAMPLES)

    def simulated(self, n: Any, samples: int, rng: np.random.Generator, workers: int) -> Power:
        sizes = self._sizes(n)

        def pvalues(rng: np.random.Generator, count: int) -> Floats:
            pairs = zip(self.alternatives, sizes, strict=True)
            groups = [each.draw(rng, count, size) for each, size in pairs]
            data = read(self._names, groups, None, 1, "raise", [])
            plan = self._plan if self._plan.method == "auto" else self._plan._replace(rng=rng)
            with warning.collected():
                return follow(data, self._hypothesis, self.test, plan, []).pvalue

        found = np.concatenate(list(simulate(pvalues, samples, sum(sizes), rng, workers)))
        return _share(found <= self.significance)
