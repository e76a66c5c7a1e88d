"""Fitted discrete families: estimates against SciPy and statsmodels, exact p-values, and edges."""

import itertools
import math

import numpy as np
import pytest
from definitions import column, seeded
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import gengof
from gengof.models.discrete.family import DiscreteFamily
from gengof.samples.observations import Observations

VISITS, RECORDS = column("doctor_visits", "visits"), column("doctor_visits", "records")
QUICK = {"n_resamples": 99, "rng": 0}


def log_likelihood(name, x, counts, parameters, known=None):
    columns = {key: np.array([[value]]) for key, value in parameters.items()}
    model = DiscreteFamily(getattr(stats, name), known)
    return model.log_likelihood(Observations(x[None], counts[None]), columns).item()


def test_horse_kicks():
    """Bortkiewicz (1898). Lockhart, Spinelli and Stephens's like statistic gives p = 0.94."""
    result = gengof.one_sample(range(5), counts=[109, 65, 22, 3, 1], fit="poisson", **QUICK)
    assert result.parameters == {"mu": pytest.approx(0.61)} and result.pvalue > 0.85
    fully_specified = gengof.one_sample(
        np.repeat(range(5), [109, 65, 22, 3, 1]), stats.poisson(0.61)
    )
    assert result.statistic == pytest.approx(fully_specified.statistic)


def test_doctor_visits_against_statsmodels():
    from statsmodels.discrete.discrete_model import NegativeBinomial, Poisson

    y = VISITS.repeat(RECORDS.astype(int))
    ones = np.ones((y.size, 1))
    theirs = Poisson(y, ones).fit(disp=0)
    ours = gengof.one_sample(VISITS, counts=RECORDS, fit="poisson").parameters
    assert ours["mu"] == pytest.approx(np.exp(theirs.params[0]))
    assert log_likelihood("poisson", VISITS, RECORDS, ours) == pytest.approx(theirs.llf)

    theirs = NegativeBinomial(y, ones).fit([1, 1.5], method="newton", disp=0)
    ours = gengof.one_sample(y, fit="nbinom").parameters
    assert ours["n"] == pytest.approx(1 / theirs.params[1])
    assert stats.nbinom.mean(**ours) == pytest.approx(np.exp(theirs.params[0]))
    assert log_likelihood("nbinom", VISITS, RECORDS, ours) == pytest.approx(theirs.llf)


@pytest.mark.parametrize(
    ("name", "truth", "known"),
    [
        ("binom", {"p": 0.3}, {"n": 10}),
        ("geom", {"p": 0.3}, {"loc": -1}),
        ("nbinom", {"p": 0.3}, {"n": 2.5}),
        ("nbinom", {"n": 2.5}, {"p": 0.3}),
        ("nbinom", {"n": 0.05, "p": 1e-4}, {}),
        ("betabinom", {"a": 2, "b": 3}, {"n": 12}),
        ("zipf", {"a": 2.0}, {}),
        ("dlaplace", {"a": 0.5}, {"loc": 3}),
    ],
)
def test_estimates_maximize_scipys_likelihood(name, truth, known):
    family = getattr(stats, name)
    x = family.rvs(size=300, random_state=1, **truth, **known)
    ours = gengof.one_sample(x, fit=family, known=known, method="limit").parameters

    def misfit(logs):
        return -family.logpmf(x, **dict(zip(truth, np.exp(logs), strict=True)), **known).sum()

    best = optimize.minimize(misfit, np.log(list(truth.values())), method="Nelder-Mead", tol=1e-7)
    np.testing.assert_allclose(list(ours.values()), np.exp(best.x), rtol=1e-4)
    assert log_likelihood(name, x, np.ones(300), ours, known) == pytest.approx(-best.fun)


@pytest.mark.parametrize(
    ("name", "known", "law"),
    [
        ("poisson", {}, stats.poisson(1.5)),
        ("binom", {"n": 5}, stats.binom(5, 0.3)),
        ("geom", {"loc": -1}, stats.geom(0.4, loc=-1)),
        ("nbinom", {"n": 3}, stats.nbinom(3, 2 / 3)),
    ],
)
def test_small_samples_get_the_exact_conditional_pvalue(name, known, law):
    """Every sample of four with the sum 6 is listed, and weighed by the fitted law."""
    samples = np.array([x for x in itertools.product(range(7), repeat=4) if sum(x) == 6])
    samples = samples[law.pmf(samples).all(axis=1)]
    values = gengof.one_sample(samples, law, axis=1, method="limit").statistic
    result = gengof.one_sample([0, 0, 1, 5], fit=name, known=known, n_resamples=9999, rng=0)
    exact = np.average(values > result.statistic - 1e-9, weights=law.pmf(samples).prod(axis=1))
    assert result.pvalue == pytest.approx(exact, abs=4 * math.sqrt(exact / 9999))


@pytest.mark.parametrize("sign", [-1, 1])
def test_next_to_its_edge_a_negative_binomials_draws_have_the_limit_law(sign):
    """Only on one side is the variance fitted, and the two limit laws differ much at order 2."""
    values = np.arange(12)
    counts = np.round(2000 * stats.poisson.pmf(values, 3))
    counts[2:5] += 5 * np.array([sign, -2 * sign, sign]) + [-8, 0, 0]
    counts[[0, 6]] += 6 * sign
    options = {"counts": counts, "fit": "nbinom", "order": 2}
    limit = gengof.one_sample(values, **options)
    drawn = gengof.one_sample(values, **options, method="simulation", n_resamples=1999, rng=0)
    assert bool(limit.notes) == (sign < 0) and limit.method == "limit"
    assert drawn.pvalue == pytest.approx(limit.pvalue, abs=4 * drawn.standard_error)


def test_underdispersed_counts_end_at_the_poisson_limit():
    x = np.random.default_rng(0).binomial(10, 0.7, 200)
    result = gengof.one_sample(x, fit="nbinom", order=2, **QUICK)
    assert stats.nbinom.stats(**result.parameters) == pytest.approx([x.mean()] * 2)
    assert result.pvalue == 0.01 and "negative binomial's limit" in result.notes[0]
    expected = stats.poisson.logpmf(x, x.mean()).sum()
    assert log_likelihood("nbinom", x, np.ones(200), result.parameters) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "law"), [("poisson", stats.poisson(3)), ("nbinom", stats.nbinom(4, 0.6))]
)
def test_a_trillion_counts(name, law):
    values = np.arange(60)[::-1]
    counts = np.random.default_rng(0).multinomial(10**12, law.pmf(values))
    limit = gengof.one_sample(values, counts=counts, fit=name)
    drawn = gengof.one_sample(values, counts=counts, fit=name, method="simulation", **QUICK)
    assert limit.method == "limit" and limit.pvalue == pytest.approx(drawn.pvalue, abs=0.2)
    assert limit.pvalue > 0.001 and limit.n == 10**12
    counts[-1] += 2 * 10**7
    assert gengof.one_sample(values, counts=counts, fit=name).pvalue < 1e-3


@seeded
@given(st.lists(st.integers(0, 30), min_size=3, max_size=40).filter(any), st.integers(-5, 5))
def test_a_table_or_a_shift_changes_nothing(x, shift):
    values, counts = np.unique(x, return_counts=True)
    raw = gengof.one_sample(x, fit="poisson", order=(1, 2), **QUICK)
    table = gengof.one_sample(
        values + shift, counts=counts, fit="poisson", known={"loc": shift}, order=(1, 2), **QUICK
    )
    assert table.pvalue == pytest.approx(raw.pvalue) and 0 < raw.pvalue <= 1


def test_columns_are_tested_one_by_one():
    x = np.random.default_rng(0).poisson([1, 5], (30, 2)).astype(float)
    x[0, 0] = np.nan
    both = gengof.one_sample(x, fit="poisson", nan_policy="omit", n_resamples=99)
    assert both.pvalue[1] == gengof.one_sample(x[:, 1], fit="poisson", n_resamples=99).pvalue
    np.testing.assert_allclose(both.parameters["mu"], np.nanmean(x, axis=0))
    with pytest.raises(ValueError, match=r"index 1: .*every value is 0"):
        gengof.one_sample([[1, 0], [2, 0], [3, 0]], fit="poisson")


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        ([0, 0, 0], {"fit": "nbinom"}, "every value is 0"),
        ([4, 4, 4], {"fit": "binom", "known": {"n": 4}}, "every value is 4"),
        ([1, 2, 3], {"fit": "binom"}, r"known=\{'n'"),
        ([1, 2, 7], {"fit": "binom", "known": {"n": 5}}, "7 is outside its support"),
        ([1, 2, 3], {"fit": "binom", "known": {"n": 4.5}}, "invalid parameters"),
        ([0, 1, 1], {"fit": "binom", "known": {"n": 1}}, "only 2 distinct values"),
        ([0, 1, 2], {"fit": "geom"}, "'loc': -1"),
        ([-1, 1, 2], {"fit": "poisson"}, "-1 is outside"),
        ([1, 2.5, 3], {"fit": "poisson"}, "whole numbers, but x holds 2.5"),
        ([1, 2], {"fit": "nbinom"}, "more than 2 are needed"),
        ([1, 2], {"fit": "poisson", "known": {"mu": 1}}, "nothing to fit"),
        ([1, 2], {"fit": "poisson", "known": {"scale": 1}}, "mu, loc"),
        ([1, 2], {"fit": "poisson", "resolution": 1}, "resolution= is for continuous"),
        ([1, 2], {"fit": "poisson", "period": 7}, "period= is for continuous"),
        ([1, 2], {"fit": "poisson", "method": "corrected"}, "does not apply"),
        ([1, 2], {"fit": "geometric"}, "did you mean fit='geom'"),
    ],
)
def test_refusals(x, options, message):
    with pytest.raises(ValueError, match=message):
        gengof.one_sample(x, **options)
