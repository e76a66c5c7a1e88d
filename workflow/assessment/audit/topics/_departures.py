"""Alternatives on a line whose true features are known.

A claim is a feature and a sign, such as "spread+". `main` lists the claims that name the main
departure, and `true` those that hold besides. Any other is false, even one that holds by some
measures only: a skewed distribution with the null's mean is not "lower". `robustly` lists what
holds by medians and quartiles alone; it is forgiven only in samples too small to show the shape.

`n` is where the power of the test at `order` reaches 0.99.
"""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

import gengof

Draw = Callable[[np.random.Generator, tuple[int, int]], np.ndarray]
# Takes a generator, the shape (n, samples), a distribution of the data, and options of the test.
Setting = Callable[..., gengof.TestResult]


class Departure(NamedTuple):
    name: str
    setting: Setting
    law: Any
    order: int
    n: int
    main: str
    true: str = ""
    robustly: str = ""

    def test(self, rng: np.random.Generator, n: int, samples: int) -> gengof.TestResult:
        return self.setting(rng, (n, samples), self.law, order=self.order, method="limit")


def draw(law: Any, rng: np.random.Generator, shape: tuple[int, ...]) -> np.ndarray:
    return law.rvs(size=shape, random_state=rng) if hasattr(law, "rvs") else law(rng, shape)


def against(null: Any = None, **given: Any) -> Setting:
    """One sample, against a fully specified null or a fit."""

    def test(rng: np.random.Generator, shape: Any, law: Any, **options: Any) -> gengof.TestResult:
        x = draw(law, rng, shape)
        x = np.round(x) if "resolution" in given else x
        return gengof.one_sample(x, null, **given, **options)

    return test


def beside(other: Any, *multiples: float, **given: Any) -> Setting:
    """The first of several groups. The others follow `other`, and have these multiples of n."""

    def test(rng: np.random.Generator, shape: Any, law: Any, **options: Any) -> gengof.TestResult:
        others = [draw(other, rng, (round(m * shape[0]), shape[1])) for m in multiples or [1]]
        groups = dict(zip("abcde", [draw(law, rng, shape), *others], strict=False))
        return gengof.k_sample(groups, **given, **options)

    return test


def ensemble(members: int) -> Setting:
    """Standard normal members. The results are laid out as those along an axis."""

    def test(rng: np.random.Generator, shape: Any, law: Any, **options: Any) -> Any:
        results = [
            gengof.residual_test(y, ensemble=rng.normal(size=(y.size, members)), **options)
            for y in draw(law, rng, shape).T
        ]
        findings = np.fromiter((each.findings for each in results), object)
        return SimpleNamespace(
            pvalue=np.array([each.pvalue for each in results]), findings=findings
        )

    return test


def with_outliers(*places: float) -> Draw:
    """One standard normal value in 40 is moved to one of the places."""

    def sample(rng: np.random.Generator, shape: tuple[int, int]) -> np.ndarray:
        x = rng.normal(size=shape)
        x[::40] += np.resize(places, len(x[::40]))[:, None]
        return x

    return sample


def humps(gap: float, share: float = 0.5) -> Draw:
    """Two normal groups, so many standard deviations apart."""
    return lambda rng, shape: rng.normal(size=shape) + gap * (rng.random(shape) < share)


def rounded_humps(rng: np.random.Generator, shape: tuple[int, int]) -> np.ndarray:
    return humps(4)(rng, shape).round(1)


def heaped_at_tens(rng: np.random.Generator, shape: tuple[int, int]) -> np.ndarray:
    """Skewed whole numbers, of which a fifth are written as the nearest multiple of ten."""
    x = rng.gamma(4, 5, shape)
    return np.where(rng.random(shape) < 0.2, x.round(-1), x.round())


def heaped(rng: np.random.Generator, shape: tuple[int, int]) -> np.ndarray:
    """Skewed values, half of them written as whole numbers and half with one decimal."""
    x = rng.gamma(4, size=shape)
    return np.where(rng.random(shape) < 0.5, x.round(), x.round(1))


def table(*shares: float) -> Any:
    return stats.rv_discrete(values=(range(len(shares)), shares))


norm, expon, uniform, t, skewed = stats.norm, stats.expon, stats.uniform, stats.t, stats.pearson3
NORMAL, FITTED, GROUPS = against(norm()), against(fit="norm"), beside(norm())
UNIT_T5, UNIT_UNIFORM = t(5, scale=0.6**0.5), uniform(-(3**0.5), 12**0.5)
THREE, FOUR, FIVE = table(0.25, 0.5, 0.25), table(*[0.25] * 4), table(0.1, 0.2, 0.4, 0.2, 0.1)
COIN, WAITS = stats.bernoulli(0.5), against(fit="expon", known={"loc": 0})
ROUNDED, D = against(norm(), resolution=1), Departure
# Whatever mean, variance, skewness and kurtosis say of a normal distribution with outliers above.
DRAGGED = "location+ spread+ skew+"

DEPARTURES = [
    D("specified, small shift", NORMAL, norm(0.3), 1, 227, "location+"),
    D("specified, shift", NORMAL, norm(-1), 1, 21, "location-"),
    D("specified, wider", NORMAL, norm(0, 1.3), 2, 183, "spread+"),
    D("specified, wider, order 1", NORMAL, norm(0, 1.5), 1, 111, "spread+"),
    D("specified, much wider", NORMAL, norm(0, 3), 1, 14, "spread+"),
    D("specified, narrower", NORMAL, norm(0, 0.7), 2, 91, "spread-"),
    D("specified, much narrower", NORMAL, norm(0, 0.2), 1, 15, "spread-"),
    D("specified, shifted and wider", NORMAL, norm(0.5, 1.4), 1, 67, "location+ spread+"),
    D("specified, far and narrow", NORMAL, norm(3, 0.3), 1, 10, "location+", "spread-"),
    D("specified, skewed", NORMAL, skewed(1), 3, 227, "skew+", "tails+", "location- spread-"),
    D("specified, very skewed", NORMAL, skewed(-2), 1, 101, "skew-", "tails+", "location+ spread-"),
    D("specified, t(3)", NORMAL, t(3), 2, 332, "tails+ spread+"),
    D("specified, t(5) of variance 1", NORMAL, UNIT_T5, 1, 1046, "tails+", "", "spread-"),
    D("specified, uniform of variance 1", NORMAL, UNIT_UNIFORM, 4, 250, "tails-"),
    D("specified, outliers", NORMAL, with_outliers(8), 1, 81, "tails+", DRAGGED),
    D("exponential, scaled", against(expon()), expon(0, 1.4), 1, 221, "location+ spread+"),
    D("exponential, shifted", against(expon()), expon(0.2), 1, 75, "location+"),
    D("exponential, gamma of its mean", against(expon()), stats.gamma(2, 0, 0.5), 2, 110,
      "spread- skew-", "tails-", "location+"),
    D("beta, narrower", against(stats.beta(2, 2)), stats.beta(4, 4), 2, 110, "spread-", "tails+"),
    D("uniform, narrowed", against(uniform()), uniform(0.1, 0.8), 2, 74, "spread-"),
    D("beta, shifted", against(stats.beta(2, 5)), stats.beta(2, 5, 0.05), 1, 151, "location+"),
    D("Cauchy, shifted", against(stats.cauchy()), stats.cauchy(0.7), 1, 122, "location+"),
    D("Cauchy, wider", against(stats.cauchy()), stats.cauchy(0, 2), 2, 81, "spread+"),
    D("rounded, shifted", ROUNDED, norm(0.4), 1, 134, "location+"),
    D("rounded, narrower", ROUNDED, norm(0, 0.5), 2, 36, "spread-"),
    D("two values", against(COIN), stats.bernoulli(0.7), 1, 111, "location+"),
    D("three values", against(THREE), table(0.35, 0.3, 0.35), 2, 111, "spread+"),
    D("four values", against(FOUR), table(0.15, 0.35, 0.35, 0.15), 2, 111, "spread-", "tails+"),
    D("five values", against(FIVE), table(0.05, 0.15, 0.35, 0.3, 0.15), 1, 183,
      "location+", "spread- skew-"),
    D("fitted, skewed", FITTED, skewed(1), 1, 183, "skew+", "tails+"),
    D("fitted, lognormal", FITTED, stats.lognorm(1), 1, 32, "skew+", "tails+"),
    D("fitted, t(3)", FITTED, t(3), 1, 206, "tails+"),
    D("fitted, Laplace", FITTED, stats.laplace(), 1, 206, "tails+"),
    D("fitted, uniform", FITTED, uniform(), 1, 137, "tails-"),
    D("fitted, two humps", FITTED, humps(4), 1, 200, "modes+", "tails-"),
    D("fitted, unequal humps", FITTED, humps(5, 0.25), 1, 200, "modes+", "skew+ tails- tails+"),
    D("fitted, two humps, to one decimal", FITTED, rounded_humps, 1, 200, "modes+", "tails-"),
    D("fitted, heaped at tens", FITTED, heaped_at_tens, 1, 200, "skew+", "tails+"),
    D("fitted, a flat top", FITTED, humps(2), 1, 1700, "tails-"),
    D("fitted, rounded unevenly", FITTED, heaped, 1, 200, "skew+", "tails+"),
    D("fitted, coarsely rounded", against(fit="norm", resolution=1), skewed(1), 1, 300,
      "", "skew+ tails+"),  # a step of one deviation must make no modes, but hides much of the skew
    D("ensemble, biased", ensemble(10), norm(0.5), 1, 100, "location+"),
    D("ensemble, far off", ensemble(10), norm(-2), 1, 10, "location-"),
    D("ensemble, too narrow", ensemble(20), norm(0, 1.5), 2, 120, "spread+"),
    D("ensemble, too wide", ensemble(50), norm(0, 0.6), 2, 70, "spread-"),
    D("fitted, outliers", FITTED, with_outliers(8), 1, 19, "tails+", DRAGGED),
    D("fitted exponential", WAITS, stats.weibull_min(1.5), 1, 81, "spread- skew-", "tails-"),
    D("groups, small shift", GROUPS, norm(0.4), 1, 250, "location+"),
    D("groups, shift", GROUPS, norm(-1.3), 1, 27, "location-"),
    D("groups, wider", GROUPS, norm(0, 1.6), 2, 122, "spread+"),
    D("groups, much narrower", GROUPS, norm(0, 0.25), 1, 33, "spread-"),
    D("unequal groups, wider", beside(norm(), 10), norm(0, 2), 1, 44, "spread+"),
    D("unequal groups, far and narrow", beside(norm(), 10), norm(3, 0.3), 1, 10,
      "location+", "spread-"),
    D("groups, skewed", GROUPS, skewed(1.5), 3, 183, "skew+", "tails+", "location- spread-"),
    D("groups, t(5) of variance 1", GROUPS, UNIT_T5, 1, 2354, "tails+", "", "spread-"),
    D("groups, outliers", GROUPS, with_outliers(8, -8), 4, 1000, "tails+", "spread+"),
    D("exponential groups, scaled", beside(expon()), expon(0, 1.7), 1, 183, "location+ spread+"),
    D("Cauchy groups, shifted", beside(stats.cauchy()), stats.cauchy(1), 1, 122, "location+"),
    D("groups, two values", beside(COIN), stats.bernoulli(0.7), 1, 215, "location+"),
    D("groups, three values", beside(THREE), table(0.4, 0.2, 0.4), 2, 95, "spread+"),
    D("three groups, shift", beside(norm(), 1, 1), norm(0.7), 1, 81, "location+"),
    D("four groups, wider", beside(norm(), 1, 1, 1), norm(0, 1.6), 2, 111, "spread+"),
]  # fmt: skip
