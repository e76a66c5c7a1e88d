"""How often a true null leaves the bands of a figure: 5% of the time, within 1.5 points.

The bands are read off the figure of one sample. Many more samples, whose figures would have those
same bands, are then set against them, with their curves computed here from the definitions. For
groups these are permutations, and for a fit to tied data, samples that give the same fit.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from scipy import stats

import gengof
from workflow.assessment.audit.study import Rate, Study, scaled, share

SAMPLES, NORMAL = 4000, stats.norm()
Arrays = tuple[np.ndarray, ...]


def _bands(result: gengof.TestResult) -> tuple[Arrays, list[Arrays], float]:
    """The process's x, low and high; those of each group's quantiles; the components' bound."""

    def edges(polygon: Any) -> Arrays:
        x, y = polygon.get_paths()[0].vertices.T
        size = (x.size - 3) // 2
        return x[1 : size + 1], y[1 : size + 1], y[size + 2 : -1][::-1]

    figure: Any = result.plot()
    _, process, components, quantiles = figure.axes
    plt.close(figure)
    bound = components.patches[0].get_height() / 2
    return edges(process.collections[0]), list(map(edges, quantiles.collections)), bound


def _leaves(curves: np.ndarray, band: Arrays) -> np.ndarray:
    return np.any((curves < band[1] - 1e-7) | (curves > band[2] + 1e-7), axis=1)


def _rate(panel: str, leaves: Any) -> Rate:
    return share(f"a true null leaves the band of the {panel}", leaves, 0.05, 0.035, 0.065)


def _process(x: np.ndarray, rows: np.ndarray, values: Any, levels: Any) -> np.ndarray:
    """Anderson and Darling's. Ties are spread evenly between the `levels` of the `values`."""
    if values is None:
        cdfs = np.array([row.searchsorted(x, "right") for row in rows])
    else:
        counts = (np.append(0, row.searchsorted(values, "right")) for row in rows)
        cdfs = np.array([np.interp(x, np.append(0, levels), each) for each in counts])
    return (cdfs - rows.shape[1] * x) / np.sqrt(rows.shape[1] * x * (1 - x))


def _continuous(law: Any, n: int, fit: dict[str, Any], rng: Any, effort: float) -> Iterator[Rate]:
    x = np.sort(law.rvs((scaled(SAMPLES, effort), n), random_state=rng))
    options: dict[str, Any] = fit or {"null": law}
    test: Any = partial(gengof.one_sample, method="limit", axis=-1, **options)
    shown, u = law, law.cdf(x)
    if fit:
        estimates = _ESTIMATES[fit["fit"]](x)
        u = law.dist.cdf(x, **estimates)
        shown = law.dist(**{name: column[0, 0] for name, column in estimates.items()})
    process, (quantiles,), bound = _bands(test(x[0]))
    yield _rate("quantiles", _leaves(u[1:], tuple(shown.cdf(quantiles))))
    yield _rate("process", _leaves(_process(process[0], u[1:], None, None), process))
    if not fit:
        yield _rate("components", np.abs([c.value for c in test(x).components]).max(0) > bound)


def _gamma(x: np.ndarray) -> dict[str, np.ndarray]:
    """Thom's approximation to the likelihood's maximum, good to 0.1% from a shape of 2 on."""
    mean = x.mean(axis=1, keepdims=True)
    gap = np.log(mean) - np.log(x).mean(axis=1, keepdims=True)
    shape = (1 + np.sqrt(1 + 4 * gap / 3)) / (4 * gap)
    return {"a": shape, "scale": mean / shape}


_ESTIMATES: dict[str, Callable[[np.ndarray], dict[str, np.ndarray]]] = {
    "norm": lambda x: {"loc": x.mean(1, keepdims=True), "scale": x.std(1, keepdims=True)},
    "expon": lambda x: {"scale": x.mean(1, keepdims=True)},
    "gamma": _gamma,
}


def _tied(draw: Any, law: Any, options: dict[str, Any], rng: Any, effort: float) -> Iterator[Rate]:
    """Whole numbers. `law` is made from the result's estimates."""
    x = np.sort(draw(rng, scaled(SAMPLES, effort)))
    result = gengof.one_sample(x[0], method="limit", **options)
    process, (quantiles,), _ = _bands(result)
    values = np.arange(-40, 60)
    levels = law(**result.parameters).cdf(values + 0.5)
    yield _rate("quantiles", _leaves(x[1:], quantiles))
    yield _rate("process", _leaves(_process(process[0], x[1:], values, levels), process))


def _rounded_alike(rng: np.random.Generator, count: int) -> np.ndarray:
    """Samples of 60 whose mean and variance are all but the same."""
    x = rng.normal(size=(count, 60))
    x = (x - x.mean(axis=1, keepdims=True)) / x.std(axis=1, keepdims=True)
    x = np.round(4 * x + 0.3)
    return x[np.argsort(np.abs(x.mean(axis=1) - 0.3) + np.abs(x.std(axis=1) - 4.01))]


def _groups(law: Any, sizes: list[int], rng: Any, effort: float) -> Iterator[Rate]:
    pooled = law.rvs(sum(sizes), random_state=rng)
    dealt = rng.permuted(np.tile(pooled, (scaled(SAMPLES, effort), 1)), axis=1)
    groups = [np.sort(each) for each in np.split(dealt, np.cumsum(sizes)[:-1], axis=1)]
    process, quantiles, _ = _bands(gengof.k_sample([each[0] for each in groups], method="limit"))
    values, counts = np.unique(pooled, return_counts=True)
    levels = np.cumsum(counts) / pooled.size
    paths = [
        _process(process[0], each, values, levels) / np.sqrt(1 - each.shape[1] / pooled.size)
        for each in groups
    ]
    yield _rate("quantiles", np.any(list(map(_leaves, groups, quantiles)), axis=0))
    yield _rate("process", np.any([_leaves(each, process) for each in paths], axis=0))


FROM_ZERO, POISSON = {"known": {"loc": 0}}, stats.poisson(6)
RUNS: dict[str, Any] = {
    "specified, n = 10": partial(_continuous, NORMAL, 10, {}),
    "specified, n = 100": partial(_continuous, stats.expon(), 100, {}),
    "specified, n = 1000": partial(_continuous, NORMAL, 1000, {}),
    "fitted normal, n = 15": partial(_continuous, NORMAL, 15, {"fit": "norm"}),
    "fitted normal, n = 200": partial(_continuous, NORMAL, 200, {"fit": "norm"}),
    "fitted normal, n = 600": partial(_continuous, NORMAL, 600, {"fit": "norm"}),
    "fitted exponential, n = 30": partial(
        _continuous, stats.expon(), 30, {"fit": "expon", **FROM_ZERO}
    ),
    "fitted gamma, n = 50": partial(_continuous, stats.gamma(4), 50, {"fit": "gamma", **FROM_ZERO}),
    "Poisson, n = 80": partial(
        _tied, lambda rng, count: rng.poisson(6, (count, 80)), lambda: POISSON, {"null": POISSON}
    ),
    "rounded, n = 200": partial(
        _tied,
        lambda rng, count: rng.normal(size=(count, 200)).round(),
        lambda: NORMAL,
        {"null": NORMAL, "resolution": 1},
    ),
    "fitted Poisson, n = 60": partial(
        _tied,
        lambda rng, count: rng.multinomial(300, [1 / 60] * 60, count),
        stats.poisson,
        {"fit": "poisson"},
    ),
    "fitted and rounded, n = 60": partial(
        _tied, _rounded_alike, stats.norm, {"fit": "norm", "resolution": 1}
    ),
    "groups of 20 and 30": partial(_groups, NORMAL, [20, 30]),
    "groups of 300 and 900": partial(_groups, NORMAL, [300, 900]),
    "tied groups of 60, 80 and 100": partial(_groups, POISSON, [60, 80, 100]),
}
STUDIES = [Study(name, run, 1.3, name == "specified, n = 100") for name, run in RUNS.items()]
