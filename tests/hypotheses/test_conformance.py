"""What every hypothesis must do. A new one adds a line to EXAMPLES."""

import importlib
import pickle
import pkgutil
from typing import NamedTuple

import numpy as np
import pytest
from scipy import stats

import gengof.hypotheses
from gengof.families.combination import combined_test
from gengof.hypotheses.base import ALL_ROWS, Hypothesis
from gengof.hypotheses.groups.hypothesis import SameDistribution
from gengof.hypotheses.one_sample import OneSample
from gengof.models.choice import model_of
from gengof.models.specified import specified
from gengof.samples.censoring import Intervals
from gengof.samples.observations import Observations
from gengof.samples.rounding import WHOLE_NUMBERS


class Example(NamedTuple):
    """`draw(rng, shape)` gives rows for which the hypothesis is true."""

    hypothesis: Hypothesis
    draw: object
    samples: int = 1
    stop: float | None = None  # values above it are censored


def normal(rng, shape):
    return rng.normal(3, 2, shape)


def angles(rng, shape):
    return rng.vonmises(1, 2, shape)


def counts(rng, shape):
    return rng.poisson(3, shape).astype(float)


def stepped(x):
    return stats.norm.cdf(x, 3, 2) * (x >= 2)


def given(null, period=None, lattice=None):
    return OneSample(specified(null, period, lattice), lattice)


def fitted(name, lattice=None):
    return OneSample(model_of(name, None, None, True), lattice)


EXAMPLES = {
    "given": Example(given(stats.norm(3, 2)), normal),
    "given, rounded": Example(given(stats.norm(3, 2), None, WHOLE_NUMBERS), normal),
    "given, discrete": Example(given(stats.poisson(3)), counts),
    "given, an atom": Example(given(stepped), lambda *a: normal(*a).clip(2)),
    "given, circle": Example(given(stats.vonmises(2, 1), 2 * np.pi), angles),
    "fitted": Example(fitted("norm"), normal),
    "fitted, rounded": Example(fitted("norm", WHOLE_NUMBERS), normal),
    "fitted, circle": Example(fitted("vonmises"), angles),
    "fitted, counts": Example(fitted("poisson"), counts),
    "censored": Example(given(stats.norm(3, 2)), normal, stop=3.0),
    "censored, fitted": Example(fitted("norm"), normal, stop=3.0),
    "groups": Example(SameDistribution("abc", "symmetric", None), normal, 3),
    "groups, tied": Example(SameDistribution("ab", "published", None), counts, 2),
    "groups, circle": Example(SameDistribution("ab", "symmetric", 2 * np.pi), angles, 2),
}
each_example = pytest.mark.parametrize("example", EXAMPLES.values(), ids=EXAMPLES)


def observed(example, rows, n=150):
    rng, hypothesis = np.random.default_rng(1), example.hypothesis
    drawn = [hypothesis.prepare(example.draw(rng, (rows, n))) for _ in range(example.samples)]
    step = hypothesis.lattice.step if hypothesis.lattice else None
    return [Observations(np.sort(x), None, step) for x in drawn]


def cases_of(example, samples):
    """Censored data come one row at a time."""
    if example.stop is None:
        yield from example.hypothesis.cases(samples, [])
        return
    for row in range(len(samples[0].values)):
        x, counts = samples[0].rows(slice(row, row + 1)).table()
        low, high = np.minimum(x, example.stop), np.where(x < example.stop, x, np.inf)
        (case,) = example.hypothesis.cases([Intervals(low, high, counts).observations(None)], [])
        case.rows = row
        yield case


def two_orders(example):
    return combined_test(None, (1, 2), example.hypothesis.period)


def statistics_of(example, samples):
    rows = len(samples[0].values)
    found, times = np.empty((2, rows)), np.zeros(rows)
    for case in cases_of(example, samples):
        values = case.statistics(two_orders(example), ALL_ROWS, 1, [])
        found[:, case.rows] = values.reshape(found[:, case.rows].shape)
        times[case.rows] += 1
    assert np.all(times == 1) and np.all(found >= 0)
    return found


def test_every_hypothesis_has_an_example():
    for module in pkgutil.walk_packages(gengof.hypotheses.__path__, "gengof.hypotheses."):
        importlib.import_module(module.name)
    covered = {type(example.hypothesis) for example in EXAMPLES.values()}
    assert set(Hypothesis.__subclasses__()) <= covered


@each_example
def test_preparing_leaves_the_data_alone_and_needs_doing_only_once(example):
    x = example.draw(np.random.default_rng(2), (2, 30))
    x.flags.writeable = False
    prepared = example.hypothesis.prepare(x)
    assert example.hypothesis.title.startswith("null: ")
    np.testing.assert_allclose(example.hypothesis.prepare(prepared), prepared, atol=1e-12)


@each_example
def test_a_row_is_the_same_in_a_batch_alone_and_as_a_table(example):
    samples = observed(example, 3)
    row = [each.rows(slice(1, 2)) for each in samples]
    tables = [Observations(*np.array(each.table())[:, None], each.resolution) for each in row]
    for alone in (row, tables):
        expected = statistics_of(example, samples)[:, 1:2]
        np.testing.assert_allclose(statistics_of(example, alone), expected, rtol=1e-6)


@each_example
def test_the_data_the_resamples_and_the_limit_agree(example):
    """Three routes to the null distribution of each statistic."""
    samples, test = observed(example, 100 if example.stop else 300), two_orders(example)
    null = next(cases_of(example, samples)).null(slice(1))
    rng = np.random.default_rng(3)
    draws = null.sampler(test, rng).draw(rng, 600)
    assert 0 < null.setting(test).n <= 150 and null.work(test) > 0
    limits = null.asymptotics(test, False).members
    for data, drawn, limit in zip(statistics_of(example, samples), draws, limits, strict=True):
        assert stats.ks_2samp(data, drawn).pvalue > 1e-4
        assert stats.kstest(drawn, limit.cdf).pvalue > 1e-4


@each_example
def test_a_case_survives_pickling_and_shows_its_data(example):
    case = next(cases_of(example, observed(example, 1)))
    copy = pickle.loads(pickle.dumps(case))
    found = [each.statistics(two_orders(example), ALL_ROWS, 1, []) for each in (copy, case)]
    assert np.array_equal(*found)
    assert copy.diagnostics(0).period == example.hypothesis.period
    assert list(case.parameters) == list(example.hypothesis.parameter_names)
