"""The twenty common families after a fit, on both sides of each size at which "auto" changes.

Each has all its parameters free and then `loc` known, at ordinary and at difficult shapes. A
family's settings are pooled, since a bootstrap for each of thousands of samples would take hours.
"""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

import numpy as np
from scipy import stats

from workflow.assessment.audit.fit_shapes import REQUIRED, member
from workflow.assessment.audit.fit_trials import SHORT, Trial, levels, soundness, trials
from workflow.assessment.audit.study import FEWEST_FOR_A_LEVEL, Rate, Study, scaled

AT_ZERO = {"loc": 0.0}
_FORMULA = {"norm", "logistic", "gumbel_r", "vonmises"}
_FORMULA_AT_ZERO = {
    "norm", "vonmises", "expon", "lognorm", "gamma", "weibull_min", "fisk", "invgauss", "rayleigh",
}  # fmt: skip
_POWERS = {"lognorm", "weibull_min", "fisk", "pareto"}  # with loc known, the shape does not matter
# The size at each side, for a fit by a formula and for any other.
SIDES = {"small": (20, 20), "last simulated": (99, 499), "first asymptotic": (100, 500)}


def _of_family(
    name: str, side: str, rng: np.random.Generator, effort: float
) -> Iterator[list[Trial]]:
    """Where all samples share a null distribution, the default call itself tests many."""
    for known in ({}, AT_ZERO):
        n = SIDES[side][name not in (_FORMULA_AT_ZERO if known else _FORMULA)]
        if not REQUIRED[name][0] or (known and name in _POWERS):
            yield trials(member(name, REQUIRED[name][0]), known, n, scaled(1000, effort), rng)
            continue
        for shapes in REQUIRED[name]:
            yield trials(member(name, shapes), known, n, scaled(40, effort, 4), rng, **SHORT)


def common(side: str, rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    pooled: list[Trial] = []
    for name in REQUIRED:
        settings = list(_of_family(name, side, rng, effort))
        found = [each for setting in settings for each in setting]
        yield from soundness(name, found)
        if len(found) >= FEWEST_FOR_A_LEVEL:
            yield from levels(name, found)
        pooled += [each for setting in settings for each in setting[: scaled(40, effort, 4)]]
    yield from levels("all settings alike", pooled)


def one_setting(
    law: Any, known: dict[str, float], n: int, count: int, rng: np.random.Generator, effort: float
) -> Iterator[Rate]:
    found = trials(law, known, n, scaled(count, effort), rng, **SHORT)
    yield from soundness("the fit", found)
    yield from levels("the test", found)


_ROUNDED = [
    ("norm", (), {}), ("gamma", (0.7,), AT_ZERO), ("weibull_min", (2,), AT_ZERO),
    ("expon", (), {}), ("gamma", (3,), {}), ("t", (4,), {}), ("genextreme", (-0.1,), {}),
    ("genpareto", (-0.3,), AT_ZERO),
]  # fmt: skip


def rounded(sizes: tuple[int, ...], rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    """To a half and to a tenth of the distance between the quartiles."""
    found = []
    for n, (name, shapes, known) in product(sizes, _ROUNDED):
        law = member(name, shapes)
        for step in np.ptp(law.ppf([0.25, 0.75])) * np.array([0.5, 0.1]):
            found += trials(law, known, n, scaled(20, effort, 2), rng, resolution=step, **SHORT)
    yield from list(soundness("the fit", found))[1:]
    yield from levels("the test", found)


def rounded_angles(rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    for cells in (8, 36):
        options, found = {"resolution": 2 * np.pi / cells, **SHORT}, []
        for kappa, n in ((0.5, 30), (2, 40), (5, 30)):
            found += trials(stats.vonmises(kappa), {}, n, scaled(300, effort), rng, **options)
        yield from levels(f"{cells} cells", found)


_FLAT, _J, _U = stats.vonmises(0.01), stats.pearson3(3, 900, 400), stats.beta(0.5, 0.5)
STUDIES = [
    *(Study(f"twenty families, {side}", partial(common, side), 110) for side in SIDES),
    Study("Pearson III, J-shaped, n = 1,000", partial(one_setting, _J, {}, 1000, 800), 30),
    Study("beta, U-shaped, n = 5,000", partial(one_setting, _U, {}, 5000, 800), 60),
    Study("von Mises, flat, n = 99", partial(one_setting, _FLAT, AT_ZERO, 99, 1500), 4, True),
    Study("von Mises, flat, n = 100", partial(one_setting, _FLAT, AT_ZERO, 100, 800), 30),
    Study("von Mises, rounded", rounded_angles, 13),
    *(
        Study(f"rounded, n = {sizes}", partial(rounded, sizes), 36)
        for sizes in ((40, 199, 499), (200, 500, 3000))
    ),
]
