"""Other alternatives and sample sizes, which had no part in tuning order="auto".

They were written down before the tuning. To keep their worth, do not choose members or weights by
them. One member, "watson-truncated 3" on a line, was added after their three waves had been seen.
"""

from collections.abc import Mapping

import numpy as np
from scipy import special, stats

from workflow.assessment.power_comparison import models
from workflow.assessment.power_comparison.designs import Case, Circle, Design, Fit, Groups
from workflow.assessment.power_comparison.distributions import (
    Draw,
    density,
    law,
    mapped,
    mixture,
    side_by_side,
    truncated,
    von_mises,
)
from workflow.assessment.power_comparison.published import EXPONENTIAL, NORMAL, UNIFORM


def _cases(design: Design, rows: Mapping[str, Draw]) -> list[Case]:
    return [Case(name, design, draw) for name, draw in rows.items()]


def _two_normals(weight: float, mean: float, deviation: float) -> Draw:
    """The standard normal distribution, and another with that weight."""
    return mixture((1 - weight, NORMAL), (weight, law(stats.norm(mean, deviation))))


def fully_specified() -> list[Case]:
    def on_normal(draw: Draw) -> Draw:
        return mapped(special.ndtr, draw)

    small = {
        "normal, shifted and wider": on_normal(law(stats.norm(0.3, 1.25))),
        "normal, narrower": on_normal(law(stats.norm(0, 0.65))),
        "normal, logistic": on_normal(law(stats.logistic(0, 0.75))),
        "uniform, power law": law(stats.beta(1.6, 1)),
    }
    large = {
        "normal, skewed": on_normal(law(stats.pearson3(0.9))),
        "normal, Laplace": on_normal(law(stats.laplace(0, 0.5**0.5))),
        "normal, contaminated": on_normal(_two_normals(0.05, 0, 3)),
        "uniform, three waves": density(lambda x: 1 + 0.5 * np.cos(6 * np.pi * x)),
        "uniform, dip": density(lambda x: 1 - 0.9 * np.exp(-(((x - 0.3) / 0.1) ** 2))),
        "uniform, a few near 0": mixture((0.92, UNIFORM), (0.08, law(stats.beta(0.5, 10)))),
    }
    return _cases(Design(30), small) + _cases(Design(120), large)


def two_samples() -> list[Case]:
    small = {
        "Cauchy, shift": side_by_side(law(stats.cauchy()), law(stats.cauchy(1.3)), 25),
        "normal, shifted and wider": side_by_side(NORMAL, law(stats.norm(0.7, 1.7)), 25),
        "logistic, wider": side_by_side(law(stats.logistic()), law(stats.logistic(0, 2.2)), 25),
        "exponential, later start": side_by_side(EXPONENTIAL, law(stats.expon(0.4)), 25),
    }
    large = {
        "normal, skewed": side_by_side(NORMAL, law(stats.pearson3(1.7)), 60),
        "normal, some respond": side_by_side(NORMAL, _two_normals(0.2, 2.5, 1), 60),
        "lognormal, shift": side_by_side(
            law(stats.lognorm(1)), law(stats.lognorm(1, scale=1.5)), 60
        ),
        "exponential, Weibull": side_by_side(EXPONENTIAL, law(stats.weibull_min(1.5)), 60),
        "uniform, three waves": side_by_side(
            UNIFORM, density(lambda x: 1 + 0.9 * np.cos(6 * np.pi * x)), 60
        ),
    }
    return _cases(Groups(50, 25), small) + _cases(Groups(200, 60), large)


def fitted() -> list[Case]:
    exponential = {
        "exponential, lognormal": law(stats.lognorm(0.8)),
        "exponential, Lomax": law(stats.lomax(2.5)),
        "exponential, half-normal": law(stats.halfnorm()),
        "exponential, two rates": mixture((1, EXPONENTIAL), (1, law(stats.expon(scale=6)))),
    }
    weibull = {
        "Weibull, lognormal": law(stats.lognorm(1)),
        "Weibull, Gompertz": law(stats.gompertz(0.3)),
        "Weibull, two rates": mixture((1, EXPONENTIAL), (1, law(stats.expon(scale=12)))),
    }
    return _cases(Fit(40, models.EXPONENTIAL), exponential) + _cases(
        Fit(80, models.WEIBULL), weibull
    )


def normality() -> list[Case]:
    small = {
        "lognormal(0.4)": law(stats.lognorm(0.4)),
        "half-normal": law(stats.halfnorm()),
        "two modes": _two_normals(0.5, 4, 1),
        "contaminated": _two_normals(0.1, 0, 4),
        "arcsine": law(stats.arcsine()),
    }
    large = {
        "skew-normal(2)": law(stats.skewnorm(2)),
        "t(10)": law(stats.t(10)),
        "triangular": law(stats.triang(0.5)),
        "truncated at ±2": truncated(NORMAL, 2),
        "a shoulder": _two_normals(0.25, 2.2, 1),
    }
    return _cases(Fit(35, models.NORMAL), small) + _cases(Fit(200, models.NORMAL), large)


def circle() -> list[Case]:
    small = {
        "cardioid": density(lambda x: 1 + 0.7 * np.cos(2 * np.pi * x)),
        "a narrow mode on a floor": mixture((0.7, UNIFORM), (0.3, von_mises(20, [0]))),
        "an empty third": law(stats.uniform(0, 2 / 3)),
        "two modes at a right angle": von_mises(1.2, [0, 90]),
    }
    large = {
        "sawtooth": density(lambda x: 0.55 + 0.9 * x),
        "two narrow modes on a floor": mixture((0.75, UNIFORM), (0.25, von_mises(15, [0, 150]))),
        "four even modes": von_mises(6, [0, 90, 180, 270]),
    }
    return _cases(Circle(30), small) + _cases(Circle(120), large)


def suites() -> dict[str, list[Case]]:
    return {
        "given law": fully_specified(),
        "two samples": two_samples(),
        "fitted": fitted(),
        "normality": normality(),
        "circle": circle(),
    }
