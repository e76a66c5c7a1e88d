"""The level and the uniformity of p-values, pooled for each route, in small and in large samples.

Small samples are resampled, and large ones mostly take an asymptotic distribution. A route gets
enough samples to tell a level of 0.065, or of 0.035, from 0.05.
"""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from workflow.assessment.audit.settings import Setting, settings
from workflow.assessment.audit.study import (
    FEWEST_FOR_A_LEVEL,
    Rate,
    Study,
    level,
    scaled,
    uniformity,
)

SAMPLES = 6000
SMALL = 50
# Large samples are just large enough for the asymptotic distribution, which is then at its worst.
_LARGE = {
    "regression": 500,
    "regression of counts": 300,
    "forecasts": 300,
    "ensembles": 300,
    "groups": 250,
    "groups, tied": 5000,
}
_OTHERWISE_LARGE = 650
# A combined test's asymptotic distribution is simulated for each sample, which takes ten times as
# long as the rest. So it has these weights beside a numbered order's 1, and studies of its own.
_COMBINED_IF_SMALL = 0.08
_COMBINED_IF_LARGE = 0.01


def pooled(
    own: Sequence[Setting], n: int, rng: np.random.Generator, effort: float, samples: int = SAMPLES
) -> Iterator[Rate]:
    """The settings are drawn at random. Each model that gets enough samples has a level too."""
    combined = _COMBINED_IF_SMALL if n == SMALL else _COMBINED_IF_LARGE
    weights = np.array([1 if isinstance(each.order, int) else combined for each in own])
    count = scaled(samples, effort)
    chosen = [own[index] for index in rng.choice(len(own), count, p=weights / weights.sum())]
    pvalues, is_resampled = np.empty(count), np.empty(count, dtype=bool)
    for index, setting in enumerate(chosen):
        result = setting.result(n, rng)
        pvalues[index] = result.pvalue
        is_resampled[index] = result.method in ("simulation", "permutation")
    yield level(pvalues, remark=f"{is_resampled.mean():.0%} resampled")
    yield uniformity(pvalues)
    names = np.array([setting.name for setting in chosen])
    for name in dict.fromkeys(setting.name for setting in own):
        if FEWEST_FOR_A_LEVEL <= np.sum(names == name) < count:
            yield level(pvalues[names == name], name)


ROUTES: dict[str, list[Setting]] = {}
for each in settings():
    ROUTES.setdefault(each.route, []).append(each)
_AUTO = [each for own in ROUTES.values() for each in own if each.order == "auto"]
_IN_SLICE = {("fitted", SMALL), ("fully specified, tied", SMALL)}

STUDIES = [
    *(
        Study(f"{route}, n = {n}", partial(pooled, own, n), 80, (route, n) in _IN_SLICE)
        for route, own in ROUTES.items()
        for n in (SMALL, _LARGE.get(route, _OTHERWISE_LARGE))
    ),
    *(
        Study(f"order auto, n = {n}", partial(pooled, _AUTO, n, samples=samples), 150)
        for n, samples in ((SMALL, 3000), (_OTHERWISE_LARGE, 800))
    ),
]
