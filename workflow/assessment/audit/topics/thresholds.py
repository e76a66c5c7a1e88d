"""The default call's level on both sides of each size at which it changes its method.

An asymptotic distribution is at its worst where it first serves. These are fully specified nulls
and groups; the topic `fits` has fitted families.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import gengof
from workflow.assessment.audit.study import Rate, Study, level, scaled, small_level

Draw = Callable[[np.random.Generator, tuple[int, int]], np.ndarray]
_GAMMA = stats.gamma(2, scale=3)


def _zeros_and_gamma(x: np.ndarray) -> np.ndarray:
    return np.where(x >= 0, 0.3 + 0.7 * _GAMMA.cdf(x), 0.0)


def _uniform(rng: np.random.Generator, shape: tuple[int, int]) -> np.ndarray:
    return rng.random(shape)


# How to draw each kind of data, and how to state its null.
_DATA: dict[str, tuple[Draw, dict[str, Any]]] = {
    "continuous": (_uniform, {}),
    "circle": (_uniform, {"period": 1}),
    "Poisson": (lambda rng, shape: rng.poisson(3, shape), {"null": stats.poisson(3)}),
    "rounded": (
        lambda rng, shape: np.round(2 * rng.normal(0.2, 1, shape)) / 2,
        {"null": stats.norm(0.2), "resolution": 0.5},
    ),
    "days of the year": (
        lambda rng, shape: np.round(rng.uniform(0, 365.25, shape)),
        {"period": 365.25, "resolution": 1},
    ),
    "an atom": (
        lambda rng, shape: rng.gamma(2, 3, shape) * (rng.random(shape) > 0.3),
        {"null": _zeros_and_gamma},
    ),
}


def of_setting(
    data: str, sizes: tuple[int, ...], order: Any, rng: np.random.Generator, effort: float
) -> Iterator[Rate]:
    draw, options = _DATA[data]
    count = min(40_000, (10**7 if draw is _uniform else 10**6) // sum(sizes))
    if len(sizes) > 1 and data == "Poisson":  # each pattern of ties has a null of its own
        count = 800
    samples = [draw(rng, (scaled(count, effort, 100), size)) for size in sizes]
    if len(sizes) == 1:
        result = gengof.one_sample(samples[0], order=order, axis=1, **options)
    else:
        result = gengof.k_sample(samples, order=order, axis=1, period=options.get("period"))
    yield level(result.pvalue, remark=", ".join(sorted(set(np.ravel(result.method)))))
    yield from small_level(result.pvalue)


def of_table(n: int, order: Any, rng: np.random.Generator, effort: float) -> Iterator[Rate]:
    """Poisson counts as frequency tables."""
    law, values = stats.poisson(3), np.arange(40)
    counts = rng.multinomial(n, law.pmf(values), scaled(800, effort))
    x = np.broadcast_to(values, counts.shape)
    yield level(gengof.one_sample(x, law, counts=counts, order=order, axis=1).pvalue)


_SETTINGS: list[tuple[str, list[tuple[int, ...]], list[Any]]] = [
    ("continuous", [(9,), (10,)], [*range(1, 9)]),
    ("continuous", [(29,), (30,)], [(1, 2, 3), (2, 5, 8)]),
    ("continuous", [(5,), (20,), (100,), (499,), (500,), (2000,)], ["auto"]),
    ("circle", [(9,), (10,), (29,), (30,)], [1, 4, "auto"]),
    ("Poisson", [(20,), (644,), (645,)], [1, 3, 8, "auto"]),
    ("rounded", [(30,), (620,), (625,)], [1, 2, "auto"]),
    ("days of the year", [(50,), (600,)], [1, "auto"]),
    ("an atom", [(15,), (100,), (714,), (715,)], [1, 3, "auto"]),
    ("continuous", [(20, 20), (49, 49), (50, 50), (10, 1000), (50, 1000)], [1, 2, 8, (1, 2, 3)]),
    ("continuous", [(20, 20), (199, 199), (200, 200), (20, 30, 200), (200, 200, 600)], ["auto"]),
    ("continuous", [(5,) * 30, (50,) * 10], [1, 3]),
    ("circle", [(20, 20), (50, 50)], [1, "auto"]),
    ("Poisson", [(30, 40), (999, 1000), (1000, 1000)], [2]),
    ("Poisson", [(30, 40)], ["auto"]),
]
STUDIES = [
    Study(
        f"{data}, order {order}, n = {' + '.join(map(str, sizes))}",
        partial(of_setting, data, sizes, order),
        15 if len(sizes) > 1 and data == "Poisson" else 0.5 + min(sum(sizes), 300) / 200,
        (data, sizes, order) in (("an atom", (100,), "auto"), ("continuous", (50, 50), 2)),
    )
    for data, all_sizes, orders in _SETTINGS
    for order in orders
    for sizes in all_sizes
]
STUDIES += [
    Study(f"Poisson table, order {order}, n = 1e12", partial(of_table, 10**12, order), 6)
    for order in (1, 8, "auto")
]
