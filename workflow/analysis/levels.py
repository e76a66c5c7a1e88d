"""How often the library's tests reject a true null, in the settings that the original leaves out.

`samples` is the number of data sets in the slowest rows, those that are tested one at a time. Rows
that can be tested in one call get a multiple of it. Each row has a random stream of its own.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from math import sqrt
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

import gengof
from workflow.engine.job import generator

LEVEL = 0.05
TOLERANCE = 0.006  # how near the true level is meant to be
ORDERS = (1, 2, 3)
RESAMPLES = 39  # where each data set needs its own; p = 2/40 is then exactly the level
BATCHED = 10  # times as many data sets, where one call tests them all

Row = dict[str, Any]


def rate(rejected: Any) -> Row:
    samples = np.size(rejected)
    level = int(np.count_nonzero(rejected)) / samples
    return {"level": level, "standard_error": sqrt(level * (1 - level) / samples)}


def _row(samples: int, methods: Any, rejected: dict[int, Any], **setting: Any) -> Row:
    return {
        **setting,
        "samples": samples,
        "methods": sorted({str(method) for method in methods}),
        "orders": {str(order): rate(each) for order, each in rejected.items()},
    }


def _batch_row(x: Any, options: Row, **setting: Any) -> Row:
    results = {m: gengof.one_sample(x, order=m, axis=1, **options) for m in ORDERS}
    methods = [method for result in results.values() for method in np.ravel(result.method)]
    return _row(len(x), methods, {m: r.pvalue <= LEVEL for m, r in results.items()}, **setting)


def small_samples(samples: int, seed: int) -> Row:
    """The true tail beyond the limit law's critical values, and beyond the corrected ones."""
    n, tails, rows = 10, (0.1, 0.05, 0.01, 0.001), []
    u = np.sort(generator(seed, "small samples").random((250 * samples, n)))
    for family in ("ad", "watson-truncated", "cvm-truncated"):
        for order in ORDERS:
            statistics = gengof.statistic(u, family, order, axis=1)
            row: Row = {"family": family, "order": order}
            for name, size in (("limit", None), ("corrected", n)):
                points = gengof.null_distribution(family, order, n=size).isf(tails)
                row[name] = [rate(statistics >= point) for point in points]
            rows.append(row)
    return {"n": n, "samples": len(u), "tails": tails, "rows": rows}


def monotone_rejections(statistics: Any, rejects: Callable[[int], bool], run: int) -> Any:
    """Which samples a costly test rejects, if its critical value hardly varies between them.

    The samples are ranked by statistic, and tested outwards from the nominal critical rank until
    `run` in a row are rejected above it and accepted below. The others go with their side.
    """
    ranking = np.argsort(-statistics, kind="stable")
    start = round(LEVEL * ranking.size)
    rejected = np.zeros(ranking.size, dtype=bool)
    rejected[ranking[:start]] = True
    for side, expected in ((ranking[:start][::-1], True), (ranking[start:], False)):
        agreeing = 0
        for index in side:
            rejected[index] = rejects(index)
            agreeing = agreeing + 1 if rejected[index] == expected else 0
            if agreeing == run:
                break
    return rejected


def _screened(x: Any, options: Row, rng: np.random.Generator) -> Any:
    quick = gengof.one_sample(x, axis=1, method="simulation", n_resamples=1, rng=rng, **options)
    return monotone_rejections(
        quick.statistic,
        lambda index: gengof.one_sample(x[index], **options).pvalue <= LEVEL,
        run=3 + len(x) // 200,
    )


def _shape_row(x: Any, options: Row, rng: np.random.Generator, **setting: Any) -> Row:
    """For a model whose null law depends on the fitted shape, and so on the sample."""
    method = gengof.one_sample(x[0], n_resamples=1, **options).method
    if method == "simulation":
        return _batch_row(x, options | {"n_resamples": RESAMPLES, "rng": rng}, **setting)
    rejected = {order: _screened(x, options | {"order": order}, rng) for order in ORDERS}
    return _row(len(x), [method], rejected, **setting)


class Model(NamedTuple):
    name: str
    truth: Any
    known: dict[str, float] | None = None
    shape_matters: bool = False


ON_THE_LINE = (
    Model("normal", stats.norm()),
    Model("lognormal", stats.lognorm(0.5), {"loc": 0}),
    Model("exponential", stats.expon(), {"loc": 0}),
    Model("Weibull", stats.weibull_min(1.5), {"loc": 0}),
    Model("Gumbel", stats.gumbel_r()),
    Model("logistic", stats.logistic()),
    Model("gamma, shape 2", stats.gamma(2), {"loc": 0}, shape_matters=True),
)
ON_THE_CIRCLE = (Model("von Mises, κ = 2", stats.vonmises(2), shape_matters=True),)


def fitted(models: Sequence[Model], samples: int, seed: int) -> list[Row]:
    rows = []
    for model, n in product(models, (10, 20, 100)):
        rng = generator(seed, "fitted", model.name, n)
        options = {"fit": model.truth.dist.name, "known": model.known}
        if model.shape_matters:
            x = model.truth.rvs((samples, n), random_state=rng)
            rows.append(_shape_row(x, options, rng, setting=model.name, n=n))
        else:
            x = model.truth.rvs((BATCHED * samples, n), random_state=rng)
            rows.append(_batch_row(x, options, setting=model.name, n=n))
    return rows


def two_sample_variants(samples: int, seed: int) -> Row:
    """How much each variant changes with the sign of the data, and its level by the limit law."""
    n, rows = (10, 10), []
    pairs = generator(seed, "variants").random((samples, 2, n[0]))
    for variant, order in product(("published", "symmetric"), ORDERS):
        test = partial(gengof.k_sample, order=order, variant=variant)
        statistics = np.array([test(pair).statistic for pair in pairs])
        mirrored = np.array([test(-pair).statistic for pair in pairs[: samples // 4]])
        own = statistics[: mirrored.size]
        change = np.median(np.abs(mirrored - own) / own)
        rejected = statistics >= gengof.null_distribution("ad", order).isf(LEVEL)
        row = {"variant": variant, "order": order, "change": round(float(change), 6)}
        rows.append(row | rate(rejected))
    return {"n": n, "samples": samples, "rows": rows}


def several_samples(samples: int, seed: int) -> list[Row]:
    designs = (
        ("continuous", (6, 6), stats.uniform(), None),
        ("continuous", (10, 20, 30), stats.uniform(), None),
        ("continuous", (50, 50), stats.uniform(), None),
        ("on a circle", (20, 20), stats.vonmises(1), 2 * np.pi),
        ("Poisson, mean 3", (20, 20), stats.poisson(3), None),
    )
    rows = []
    for setting, sizes, law, period in designs:
        rng = generator(seed, "several samples", setting, *sizes)
        pooled = law.rvs((samples, sum(sizes)), random_state=rng)
        groups = [np.split(row, np.cumsum(sizes)[:-1]) for row in pooled]
        options: Row = {"period": period}
        if hasattr(law, "pmf"):  # each pattern of ties has a permutation law of its own
            options |= {"n_resamples": RESAMPLES, "rng": rng}
        methods, rejected = set(), {order: np.zeros(samples, dtype=bool) for order in ORDERS}
        for order in ORDERS:
            for index, each in enumerate(groups):
                result = gengof.k_sample(each, order=order, **options)
                rejected[order][index] = result.pvalue <= LEVEL
                methods.add(result.method)
        rows.append(_row(samples, methods, rejected, setting=setting, n=sizes))
    return rows


def ties(samples: int, seed: int) -> list[Row]:
    """Discrete and rounded data; `naive` is order 1 with the data taken as continuous."""
    settings = (
        ("Poisson, mean 3", 20, stats.poisson(3), None, None),
        ("Poisson, mean 3", 1000, stats.poisson(3), None, None),
        ("binomial, 5 trials at 0.3", 50, stats.binom(5, 0.3), None, None),
        ("standard normal, rounded to 0.5", 50, stats.norm(), 0.5, None),
        ("uniform angles, rounded to 30°", 100, stats.uniform(0, 360), 30, 360),
    )
    rows = []
    for setting, n, law, step, period in settings:
        count = samples if n > 100 else BATCHED * samples
        x = law.rvs((count, n), random_state=generator(seed, "ties", setting, n))
        if step is not None:
            x = step * np.round(x / step)
        options = {"null": None if period else law, "resolution": step, "period": period}
        family = "watson" if period else "ad"
        naive = gengof.statistic(law.cdf(x), family, axis=1)
        critical = gengof.null_distribution(family, n=n).isf(LEVEL)
        rows.append(_batch_row(x, options, setting=setting, n=n, naive=rate(naive >= critical)))
    return rows


PARTS: dict[str, dict[str, Callable[[int, int], Any]]] = {
    "fitted-line": {"fitted": partial(fitted, ON_THE_LINE)},
    "fitted-circle": {"fitted": partial(fitted, ON_THE_CIRCLE)},
    "specified": {
        study.__name__: study
        for study in (small_samples, several_samples, two_sample_variants, ties)
    },
}


def measure(part: str, samples: int, seed: int) -> Row:
    """One of the parts of the study, which cost about the same."""
    measured = {name: study(samples, seed) for name, study in PARTS[part].items()}
    return {"level": LEVEL, "tolerance": TOLERANCE, "resamples": RESAMPLES, **measured}


def data_sets(measured: Row) -> int:
    """How many data sets a part simulated."""
    studies = [each for each in measured.values() if isinstance(each, dict | list)]
    return sum(row["samples"] for s in studies for row in (s if isinstance(s, list) else [s]))
