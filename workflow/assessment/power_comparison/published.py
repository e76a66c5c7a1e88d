"""The suites that others wrote, on which the members of order="auto" were chiefly tuned.

The numbered cases are Wolfgang Rolke's, at the benchmark values of his R packages Rgof 3.1.0 and
R2sample 4.1.0. His one-sample case 20 is left out, since its estimator does not match its null.
The alternatives to normality are from the designs of Desgagné and Lafaye de Micheaux and of Gel,
Miao and Gastwirth. The circle has five distributions of Landler and others, and Hwang and Kuriki's
six mixtures, each at the κ of the power study at which the best single order has a power nearest
0.7.
"""

import numpy as np
from scipy import special, stats

from workflow.assessment.power_comparison import models
from workflow.assessment.power_comparison.designs import Case, Circle, Design, Fit, Groups
from workflow.assessment.power_comparison.distributions import (
    Draw,
    Shape,
    density,
    law,
    mapped,
    mixture,
    side_by_side,
    truncated,
    von_mises,
    with_exactly,
)
from workflow.simulation.draws import Floats

UNIFORM, NORMAL, EXPONENTIAL = law(stats.uniform()), law(stats.norm()), law(stats.expon())
_BUMP = law(stats.norm(0.5, 0.05))


def _between(low: float, high: float) -> Draw:
    return law(stats.uniform(low, high - low))


def _linear(slope: float) -> Draw:
    return density(lambda x: 1 + slope * (2 * x - 1))


def _quadratic(depth: float) -> Draw:
    return density(lambda x: 1 + depth * (x - 0.5) ** 2)


def _wave(height: float) -> Draw:
    return density(lambda x: 1 + height * np.sin(4 * np.pi * x))


def fully_specified() -> list[Case]:
    uniform, normal, exponential = np.asarray, special.ndtr, stats.expon.cdf

    def beta(x: Floats) -> Floats:
        return x * x * (3 - 2 * x)

    right, left = _between(2, 3), _between(-3, -2)
    rows = [
        ("uniform, slope", uniform, _linear(0.229)),
        ("uniform, parabola", uniform, _quadratic(2.5)),
        ("uniform, bump", uniform, with_exactly(UNIFORM, (44, _BUMP))),
        ("uniform, wave", uniform, _wave(0.292)),
        ("beta, narrower", beta, law(stats.beta(2.5, 2.5))),
        ("beta, skewed", beta, law(stats.beta(2, 2.25))),
        ("normal, shift", normal, law(stats.norm(0.133))),
        ("normal, wider", normal, law(stats.norm(0, 1.133))),
        ("normal, t(50)", normal, law(stats.t(50))),
        ("normal, outliers above", normal, with_exactly(NORMAL, (14, right))),
        ("normal, outliers on both sides", normal, with_exactly(NORMAL, (11, left), (11, right))),
        ("exponential, shorter", exponential, law(stats.expon(scale=1 / 1.15))),
        ("exponential, longer", exponential, law(stats.expon(scale=1.125))),
        ("exponential, bump", exponential, with_exactly(EXPONENTIAL, (36, _BUMP))),
        ("truncated exponential, slope", stats.truncexpon(1).cdf, _linear(-0.708)),
    ]
    return [
        Case(f"{number} {name}", Design(500), mapped(cdf, draw))
        for number, (name, cdf, draw) in enumerate(rows, start=1)
    ]


def fitted() -> list[Case]:
    exponential, cut_off = Fit(500, models.EXPONENTIAL), Fit(1000, models.TRUNCATED_EXPONENTIAL)
    return [
        Case("16 normal, t(19)", Fit(500, models.NORMAL), truncated(law(stats.t(19)), 10)),
        Case("17 exponential, Weibull", exponential, law(stats.weibull_min(1.117))),
        Case("18 truncated exponential, slope", cut_off, mapped(np.exp, _linear(-0.771))),
        Case("19 exponential, gamma", exponential, law(stats.gamma(1.2))),
    ]


def _gamma_and_its_normal(rng: np.random.Generator, shape: Shape) -> Floats:
    """The second group is normal with the first one's sample mean and deviation."""
    x = rng.gamma(11.06, size=(shape[0], shape[1] // 2))
    mean, deviation = x.mean(axis=1, keepdims=True), x.std(axis=1, ddof=1, keepdims=True)
    return np.hstack([x, rng.normal(mean, deviation, x.shape)])


def two_samples() -> list[Case]:
    def pair(first: Draw, second: Draw) -> Draw:
        return side_by_side(first, second, 500)

    beta = law(stats.beta(2, 2))
    far = with_exactly(NORMAL, (8, _between(-5, -3)), (8, _between(3, 5)))
    modes = with_exactly(law(stats.norm(-0.625)), (250, law(stats.norm(0.625))))
    step = mixture((0.4, _between(0, 0.5)), (0.6, _between(0.5, 1)))
    peak = density(lambda x: 0.625 + 1.5 * np.minimum(x, 1 - x))
    rows = {
        "uniform, slope": pair(UNIFORM, _linear(0.312)),
        "uniform, parabola": pair(UNIFORM, _quadratic(4)),
        "uniform, bump": pair(UNIFORM, with_exactly(UNIFORM, (63, _BUMP))),
        "uniform, wave": pair(UNIFORM, _wave(0.379)),
        "beta, narrower": pair(beta, law(stats.beta(2.75, 2.75))),
        "beta, skewed": pair(beta, law(stats.beta(2, 2.375))),
        "normal, shift": pair(NORMAL, law(stats.norm(0.2))),
        "normal, wider": pair(NORMAL, law(stats.norm(0, 1.188))),
        "normal, t(20)": pair(NORMAL, truncated(law(stats.t(20)), 6)),
        "normal, outliers above": pair(NORMAL, with_exactly(NORMAL, (9, law(stats.norm(5))))),
        "normal, outliers on both sides": pair(NORMAL, far),
        "exponential, shorter": pair(EXPONENTIAL, law(stats.expon(scale=1 / 1.208))),
        "exponential, longer": pair(EXPONENTIAL, law(stats.expon(scale=1.2))),
        "exponential, bump": pair(EXPONENTIAL, with_exactly(EXPONENTIAL, (63, _BUMP))),
        "gamma, normal": _gamma_and_its_normal,
        "normal, mixture": pair(NORMAL, modes),
        "uniform, step": pair(UNIFORM, step),
        "uniform, part beta": pair(UNIFORM, with_exactly(UNIFORM, (234, beta))),
        "chi-square, noncentral": pair(law(stats.chi2(5)), law(stats.ncx2(5, 0.625))),
        "uniform, peak": pair(UNIFORM, peak),
    }
    return [
        Case(f"{number} {name}", Groups(1000, 500), draw)
        for number, (name, draw) in enumerate(rows.items(), start=1)
    ]


def normality(n: int) -> list[Case]:
    rows = {
        "t(3)": stats.t(3),
        "t(6)": stats.t(6),
        "logistic": stats.logistic(),
        "Laplace": stats.laplace(),
        "uniform": stats.uniform(),
        **{f"beta({a}, {b})": stats.beta(a, b) for a, b in [(2, 2), (1.5, 1.5), (2, 1), (2, 5)]},
        "chi-square(4)": stats.chi2(4),
        "chi-square(10)": stats.chi2(10),
        "gamma(15)": stats.gamma(15),
        "Gumbel": stats.gumbel_r(),
        "Weibull(2)": stats.weibull_min(2),
    }
    design = Fit(n, models.NORMAL)
    return [Case(name, design, law(each)) for name, each in rows.items()]


def circle() -> list[Case]:
    return [
        Case("one mode", Circle(15), von_mises(1, [0])),
        Case("two opposite modes", Circle(200), von_mises(1, [0, 180])),
        Case("two uneven modes", Circle(50), von_mises(1, [0, -120])),
        Case("three even modes", Circle(300), von_mises(1, [0, 120, -120])),
        Case("three uneven modes", Circle(300), von_mises(1, [0, -90, 120])),
        Case("model I", Circle(100), von_mises(0.5, [0])),
        Case("model II", Circle(100), von_mises(1.5, [0, 180])),
        Case("model III", Circle(100), von_mises(3, [0, 120, 240])),
        Case("model I+II", Circle(100), von_mises(1.25, [0, 180], [2, 1])),
        Case("model I+III", Circle(100), von_mises(2.5, [0, 120, 240], [2, 1, 1])),
        Case("model I'+II", Circle(100), von_mises(0.75, [0, 60, 180], [1, 2, 1])),
    ]


def suites() -> dict[str, list[Case]]:
    return {
        "given law": fully_specified(),
        "two samples": two_samples(),
        "fitted": fitted(),
        **{f"normality, n = {n}": normality(n) for n in (20, 50, 100)},
        "circle": circle(),
    }
