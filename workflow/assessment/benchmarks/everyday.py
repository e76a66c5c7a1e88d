"""The calls that people make most, each with its defaults, beside the call that they use today."""

import tempfile
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

import gengof
from workflow.assessment.benchmarks import residuals, workbooks
from workflow.assessment.benchmarks.measuring import Call, race, seconds_of, wall_time

Row = dict[str, Any]


def works(rng: np.random.Generator) -> list[tuple[str, Call, str, Call, float]]:
    """Each one's name, our call, the peer's name and call, and the ratio to reach."""
    small, large, null = rng.normal(size=100), rng.normal(size=10**6), stats.norm()
    pairs = {
        "two samples of 200": (rng.normal(size=(2, 200)), 3),
        "two samples of 5,000": (rng.normal(size=(2, 5000)), 3),
        "2,000 columns of 100 + 100": (rng.normal(size=(2, 100, 2000)), 2),
    }
    normality = partial(gengof.one_sample, small, fit="norm")
    return [
        ('`fit="norm"`, n = 100', normality, "shapiro", partial(stats.shapiro, small), 1.5),
        *(
            (name, partial(gengof.two_sample, *pair), "cramervonmises_2samp",
             partial(stats.cramervonmises_2samp, *pair), target)
            for name, (pair, target) in pairs.items()
        ),
        *(
            (f'`order="auto"`, n = {x.size:,}', partial(gengof.one_sample, x, null, order="auto"),
             "cramervonmises", partial(stats.cramervonmises, x, null.cdf), 1)
            for x in (small, large)
        ),
    ]  # fmt: skip


def _row(work: str, seconds: float, peer: str, peer_seconds: float, target: float) -> Row:
    times = {"seconds": seconds, "peer_seconds": peer_seconds}
    return {"work": work, "peer": peer, **times, "ratio": peer_seconds / seconds, "target": target}


def measure(rng: np.random.Generator) -> list[Row]:
    rows = []
    for name, ours, peer_name, peer, target in works(rng):
        seconds = race({"ours": ours, "peer": peer}, 10)
        rows.append(_row(name, seconds["ours"], peer_name, seconds["peer"], target))
    for each in residuals.measure(rng):
        name = f"residuals of {each['n']:,} rows, {each['model']}"
        rows.append(_row(name, each["test"], "the model's fit", each["fit"], 0.5))
    workbooks.measure(rng, 50)  # so that the command has loaded what it needs
    return [*rows, workbooks.measure(rng), *_large(rng), *_scripts()]


def _large(rng: np.random.Generator, n: int = 10**6) -> Iterator[Row]:
    """These may take some times as long as their peers, so their targets are below 1."""
    lives, stops = rng.weibull(1.5, n), rng.uniform(0, 2, n)
    data = stats.CensoredData.right_censored(np.minimum(lives, stops), lives > stops)
    seconds = race(
        {
            "ours": lambda: str(gengof.one_sample(data, fit="weibull_min", known={"loc": 0})),
            "peer": lambda: stats.weibull_min.fit(data, floc=0),
        },
        2,
    )
    work = f"a censored Weibull fit and its report, n = {n:,}"
    yield _row(work, seconds["ours"], "weibull_min.fit", seconds["peer"], 1 / 2)

    plain = partial(gengof.one_sample, rng.normal(size=n), fit="norm")
    seconds = race({"ours": partial(plain, dependent=True), "peer": plain}, 3)
    work = f"`dependent=True`, n = {n:,}"
    yield _row(work, seconds["ours"], "dependent=False", seconds["peer"], 1 / 10)


def _scripts() -> Iterator[Row]:
    """From starting Python to printing a test of normality, by the clock."""
    sample = "import numpy; x = numpy.random.default_rng(0).normal(size=100)"
    ours = f"{sample}; import gengof; print(gengof.one_sample(x, fit='norm', order='auto'))"
    peer = f"{sample}; from scipy import stats; print(stats.shapiro(x))"
    cold, cached, theirs = [], [], []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as cache:
            cold.append(wall_time(ours, cache))
            cached += [wall_time(ours, cache) for _ in range(2)]
            theirs += [wall_time(peer, cache) for _ in range(2)]
    yield _row("a script with one test of normality", min(cached), "shapiro", min(theirs), 1 / 1.5)
    yield _row(
        "the same, before its kernels are compiled", min(cold), "shapiro", min(theirs), 1 / 3
    )


def new_size(rng: np.random.Generator) -> float:
    """The most that order="auto" takes for its first sample of a size, with or without misfit."""
    test = partial(gengof.one_sample, null=stats.norm(), order="auto")
    for n in (50, 600):  # what every size shares is made here
        test(rng.normal(1, 1, n))
    samples = [rng.normal(shift, 1, n + shift) for n in (11, 101, 498, 5000) for shift in (0, 1)]
    return max(seconds_of(partial(test, x)) for x in samples)
