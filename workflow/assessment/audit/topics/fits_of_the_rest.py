"""Every other continuous family in SciPy: a fit reaches the truth's criterion, or is refused.

Each setting has few samples, so the level is measured over many families together.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product

import numpy as np

from workflow.assessment.audit.fit_shapes import FAMILIES, REQUIRED, member, shapes_of
from workflow.assessment.audit.fit_trials import SHORT, Trial, levels, soundness, trials
from workflow.assessment.audit.study import Rate, Study, scaled

REST = [name for name in FAMILIES if name not in REQUIRED]


def simulated(names: Sequence[str], rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    pooled: list[Trial] = []
    for name in names:
        found: list[Trial] = []
        for shapes, known in product(shapes_of(name), ({}, {"loc": 0.0})):
            found += trials(member(name, shapes), known, 100, scaled(4, effort, 1), rng, **SHORT)
        yield from soundness(name, found, may_refuse=True)
        pooled += found
    yield from levels("all", pooled)


def at_the_change(rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    """One setting for each family, at the first size that takes the asymptotic distribution.

    That is n = 1,000, or 5,000 if an end of the support is fitted. A smaller effort takes fewer
    families.
    """
    found: list[Trial] = []
    for name in rng.permutation(REST)[: scaled(len(REST), effort, 4)]:
        truth = member(name, shapes_of(name)[rng.integers(len(shapes_of(name)))])
        known = {"loc": 0.0} if rng.random() < 0.5 else {}
        fixed = np.isinf(truth.support()) | (np.equal(truth.support(), 0) & bool(known))
        found += trials(truth, known, 1000 if fixed.all() else 5000, 10, rng, **SHORT)
    yield from soundness("all", found, may_refuse=True)
    yield from levels("all", found)


STUDIES = [
    Study("ninety families, n = 100", partial(simulated, REST), 150),
    Study("ninety families, first asymptotic", at_the_change, 150),
]
