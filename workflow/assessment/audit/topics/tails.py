"""Small p-values of continuous data, against fully specified nulls and between groups."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import gengof
from workflow.assessment.audit import tilted_ranks, tilting
from workflow.assessment.audit.study import Rate, Study, scaled

_WAVES = [("watson-truncated", order) for order in (1, 2, 3)]
_IN_SLICE = ("ad, order 3, n = 10", "ad, order 1, n = 20 + 20", "line, order auto, n = 30")


def _directions(family: str | None, order: Any, period: float | None) -> list[tilting.Direction]:
    if family is not None:
        orders = [1, 2, 3] if order == "auto" else np.atleast_1d(order).tolist()
        return [each for m in orders for each in tilting.leading(family, m)]
    found = [each for member in _WAVES for each in tilting.leading(*member)]
    if period is None:
        found += [each for m in (1, 2, 3, 4) for each in tilting.hermite(m)]
        found += tilting.leading("ad", 2)
    return found


def tail(
    sizes: tuple[int, ...],
    family: str | None,
    order: Any,
    period: float | None,
    rng: np.random.Generator,
    effort: float,
) -> Iterator[Rate]:
    is_single = isinstance(order, int)
    count = scaled(min(6000 if is_single else 20_000, 10**7 // sum(sizes)), effort, 1500)
    directions = _directions(family, order, period)
    options: dict[str, Any] = {"family": family, "order": order, "period": period, "axis": 1}
    if len(sizes) == 1:
        u, weights = tilting.draw(rng, directions, sizes[0], count, outliers=family is None)
        result = gengof.one_sample(u, **options)
    else:
        groups, weights = tilted_ranks.draw(rng, directions, sizes, count)
        result = gengof.k_sample([group / sum(sizes) for group in groups], **options)
    # One order against a fully specified null is also promised to be at most three times the truth.
    yield from tilting.tail_rates(result.pvalue, weights, (is_single and len(sizes) == 1) / 3)


def _study(
    sizes: tuple[int, ...], family: str | None, order: Any, period: float | None = None
) -> Study:
    name = f"{family or ('circle' if period else 'line')}, order {order}, n = "
    name += " + ".join(map(str, sizes))
    seconds = (0.7 + min(sum(sizes), 150) / 100) * (1 if isinstance(order, int) else 2)
    return Study(name, partial(tail, sizes, family, order, period), seconds, name in _IN_SLICE)


_ORDERS = {
    "ad": range(1, 9),
    "cvm-truncated": range(1, 9),
    "watson-truncated": range(1, 9),
    "cvm": (2, 8),
    "watson": (2, 8),
}
_GROUPS = [(20, 20), (49, 49), (50, 50), (10, 300), (50, 1000), (15, 15, 15), (50, 60, 200)]

STUDIES = [
    *(
        _study((n,), family, order)
        for family, orders in _ORDERS.items()
        for order in orders
        for n in ((10, 20, 50, 150, 600) if order <= 2 or family == "ad" else (10, 100))
    ),
    *(_study((n,), "ad", (1, 2, 3)) for n in (10, 29, 30, 150)),
    *(_study((n,), None, "auto") for n in (10, 30, 100, 499, 500, 3000)),
    *(_study((n,), None, "auto", 1) for n in (10, 30, 100)),
    *(_study((n,), "ad", "auto") for n in (15, 60)),
    *(
        _study(sizes, family, order)
        for family, order in [("ad", 1), ("ad", 2), ("ad", 8), ("watson-truncated", 2)]
        for sizes in _GROUPS
    ),
    *(_study(sizes, "ad", (1, 2, 3)) for sizes in [(20, 20), (50, 500)]),
    *(_study(sizes, None, "auto") for sizes in [(20, 20), (10, 300), (200, 200), (200, 800)]),
    _study((30, 30, 60), None, "auto"),
    _study((30, 30), None, "auto", 1),
]
