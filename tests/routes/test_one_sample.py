"""One problem, put in two ways, has one answer: for every model, recording scheme and order."""

import zlib

import numpy as np
import pytest
from answers import assert_same_answer
from scipy import stats

import gengof
from workflow.assessment.audit.problems import ORDERS, Problem, Sample, problems

N, MISFIT = 80, 0.9
QUICK = {"n_resamples": 199}
pytestmark = pytest.mark.filterwarnings("error::gengof.DataWarning")


def each_problem(turn, wanted=lambda problem: True):
    chosen = [each for each in problems(turn) if not each.refusal and wanted(each)]
    return pytest.mark.parametrize("problem", chosen, ids=[each.name for each in chosen])


def generator(problem):
    return np.random.default_rng(zlib.crc32(problem.name.encode()))


def drawn(problem, n=N, misfit=MISFIT):
    return problem.draw(n, generator(problem), misfit)


def is_uncensored(problem):
    return not problem.recording.censors


def is_exact_and_continuous(problem):
    is_continuous = not problem.model.is_discrete and "atom" not in problem.model.name
    return is_continuous and not problem.recording.rounds and problem.recording.name != "inspected"


@pytest.mark.parametrize("problem", [p for p in problems(0) if p.refusal], ids=lambda p: p.name)
def test_what_cannot_be_tested_is_refused_with_its_reason(problem):
    with pytest.raises(ValueError, match=problem.refusal):
        problem.test(drawn(problem))


@each_problem(None, is_uncensored)
def test_along_an_axis_and_in_a_loop(problem):
    """The first column is as unlike the others as the model allows, and must not speak for them."""
    rng = generator(problem)
    columns = [problem.draw(N, rng, misfit) for misfit in (0.0, 0.0, MISFIT)]
    upper_part = problem.model.truth.ppf(rng.uniform(0.55, 0.9, N))
    columns[0] = problem.recording.record(upper_part, problem.model, rng)
    table = np.column_stack([each.low for each in columns])
    together = problem.test(Sample(table, table, columns[0].resolution), **QUICK)
    for index, column in enumerate(columns):
        assert_same_answer(together, problem.test(column, **QUICK), index=index)


@pytest.mark.parametrize("order", ORDERS)
def test_a_sparse_column_does_not_choose_the_members_for_the_others(order):
    rng = np.random.default_rng(1)
    table = np.column_stack([rng.poisson(0.05, 600), rng.negative_binomial(12, 0.8, (600, 3))])
    together = gengof.one_sample(table, fit="poisson", order=order, **QUICK)
    for index, column in enumerate(table.T):
        alone = gengof.one_sample(column, fit="poisson", order=order, **QUICK)
        assert_same_answer(together, alone, index=index)


def tabulated(sample):
    """The distinct values, and their counts in the form that `counts=` takes."""
    (low, high), counts = np.unique([sample.low, sample.high], axis=1, return_counts=True)
    if not sample.is_censored:
        return Sample(low, high, sample.resolution), counts
    parts = {
        "uncensored": low == high,
        "left": np.isinf(low),
        "right": np.isinf(high),
        "interval": np.isfinite(high - low) & (low < high),
    }
    return Sample(low, high, sample.resolution), {name: counts[at] for name, at in parts.items()}


@each_problem(1)
def test_a_table_and_its_repeated_values(problem):
    sample = drawn(problem)
    table, counts = tabulated(sample)
    assert_same_answer(problem.test(table, counts=counts, **QUICK), problem.test(sample, **QUICK))


@each_problem(2)
def test_another_order_of_the_rows(problem):
    sample = drawn(problem)
    shuffled = sample.rows(generator(problem).permutation(N))
    assert_same_answer(problem.test(shuffled, **QUICK), problem.test(sample, **QUICK))


@each_problem(3, lambda problem: problem.model.in_unit)
def test_another_unit(problem):
    sample, factor = drawn(problem), 2.54e-3
    resolution = sample.resolution and sample.resolution * factor
    scaled = Sample(sample.low * factor, sample.high * factor, resolution)
    found = problem.test(scaled, **problem.model.in_unit(factor), **QUICK)
    assert_same_answer(found, problem.test(sample, **QUICK), tolerance=1e-3)


@each_problem(None, is_exact_and_continuous)
def test_a_very_fine_resolution_and_none(problem):
    sample, step = drawn(problem), 2.0**-24
    if "period" in problem.model.options:
        step *= problem.model.options["period"]
    low, high = (
        np.where(sample.low == sample.high, step * np.round(end / step), end) for end in sample[:2]
    )
    found = problem.test(Sample(low, high, step), **QUICK)
    assert_same_answer(found, problem.test(sample, **QUICK), tolerance=1e-3)


@each_problem(None, lambda p: is_exact_and_continuous(p) and "period" not in p.model.options)
def test_a_narrow_interval_and_its_point(problem):
    sample = drawn(problem)
    narrow = Sample(sample.low, np.where(sample.low == sample.high, sample.low + 1e-6, sample.high))
    assert_same_answer(problem.test(narrow, **QUICK), problem.test(sample, **QUICK), tolerance=1e-3)


@each_problem(0, lambda p: is_uncensored(p) and "period" not in p.model.options)
def test_a_limit_beyond_all_the_data_and_no_censoring(problem):
    sample = drawn(problem)
    stopped = stats.CensoredData.right_censored(sample.low, sample.low > sample.low.max())
    assert_same_answer(problem.test(sample, x=stopped, **QUICK), problem.test(sample, **QUICK))


@each_problem(1, lambda p: is_uncensored(p) and "period" not in p.model.options)
def test_one_censored_value_among_many_changes_little(problem):
    """The members of order="auto" are released, and differ for censored data; so order 1 serves."""
    problem = Problem(problem.model, problem.recording, 1)
    sample = drawn(problem, 600)
    high = np.where(np.arange(600) == np.argsort(sample.low)[300], np.inf, sample.high)
    found, expected = (problem.test(each, **QUICK) for each in (sample._replace(high=high), sample))
    assert found.statistic == pytest.approx(expected.statistic, rel=0.15)
    assert found.distance.value == pytest.approx(expected.distance.value, abs=0.005)
    assert max(found.pvalue, expected.pvalue) <= 0.01
    features = [[(f.feature, f.direction) for f in each.findings[:1]] for each in (found, expected)]
    assert features[0] == features[1]


@each_problem(2)
def test_the_asymptotic_distribution_and_the_bootstrap_at_large_n(problem):
    """With order="auto", the two have other members by design: Zhang's has no limit."""
    order = (1, 2) if problem.order == "auto" else problem.order
    sample = drawn(problem, 1500, 0.06)
    limit = problem.test(sample, order=order, method="limit")
    if (problem.model.name, problem.recording.name) == ("shifted exponential", "rounded"):
        # The likelihood has a kink where the fitted end meets a cell's edge, at any n.
        assert "does not hold" in " ".join(limit.notes)
        assert problem.test(sample, order=order, **QUICK).method == "simulation"
        return
    resampled = problem.test(sample, order=order, method="simulation", n_resamples=299, rng=1)
    error = np.sqrt(limit.pvalue * (1 - limit.pvalue) / 299)
    assert resampled.pvalue == pytest.approx(limit.pvalue, abs=4 * error + 0.01)
