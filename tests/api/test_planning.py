"""Power and sample size, against tests applied one by one and against each other."""

import tracemalloc

import numpy as np
import pytest
from scipy import stats

import gengof

NORMAL = stats.norm(0, 1)


def test_simulated_power_is_that_of_scipys_test():
    x = np.random.default_rng(38).normal(0.3, 1, (50, 10_000))
    expected = np.mean(stats.cramervonmises(x, "norm").pvalue <= 0.1)
    result = gengof.power(
        stats.norm(0.3, 1), 50, null=NORMAL, family="cvm", significance=0.1, rng=1
    )
    assert result.standard_error == pytest.approx(
        np.sqrt(expected * (1 - expected) / 1e4), rel=0.05
    )
    assert abs(result.power - expected) < 4 * np.sqrt(2) * result.standard_error


@pytest.mark.parametrize(
    ("law", "n"), [(NORMAL, 4), (NORMAL, 60), (stats.poisson(3), 40), (stats.Normal(), 20)]
)
def test_the_power_against_the_null_is_the_level(law, n):
    result = gengof.power(law, n, null=law, order=2, rng=2)
    assert abs(result.power - 0.05) < 4 * result.standard_error


@pytest.mark.parametrize(
    ("alternative", "options"),
    [
        (stats.norm(0.12, 1), {"null": NORMAL}),
        (stats.norm(0, 1.1), {"null": NORMAL, "order": 2}),
        (stats.norm(0, 0.9), {"null": NORMAL, "order": (1, 2, 3)}),
        (stats.beta(1.1, 1.1), {"family": "cvm-truncated", "order": 2}),
        (stats.vonmises(0.2), {"period": 2 * np.pi}),
    ],
)
def test_asymptotic_power_agrees_with_simulation(alternative, options):
    simulated = gengof.power(alternative, 300, rng=3, **options)
    asymptotic = gengof.power(alternative, 300, method="asymptotic", **options)
    assert 0.15 < simulated.power < 0.85 and asymptotic.standard_error == 0
    assert abs(asymptotic.power - simulated.power) < 0.005 + 3.5 * simulated.standard_error


@pytest.mark.parametrize(
    ("alternative", "order"),
    [
        (stats.norm(0.1, 1), 1),
        (stats.norm(0, 1.4), 2),
        (lambda rng, shape: rng.normal(1, 1, shape), 1),
    ],
)
def test_the_sample_size_just_reaches_the_power(alternative, order):
    n = gengof.sample_size(alternative, 0.9, null=NORMAL, order=order)
    below, at = (
        gengof.power(alternative, size, null=NORMAL, order=order, rng=4).power
        for size in (n - 1, n)
    )
    assert type(n) is int and below - 0.015 < 0.9 < at + 0.015  # 3.5 errors of a difference


def test_memory_does_not_grow_with_the_replications_and_threads_change_nothing():
    def run(count, workers=1):
        return gengof.power(stats.beta(1.2, 1), 50, n_resamples=count, rng=5, workers=workers)

    assert run(10_000) == run(10_000, workers=2)
    tracemalloc.start()
    run(100_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100_000 * 50 * 8 / 4


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gengof.power(NORMAL, 0), "n must be at least 1"),
        (lambda: gengof.power(NORMAL, 10, significance=5), "significance"),
        (lambda: gengof.power(stats.norm, 10), "alternative must be one fully specified"),
        (lambda: gengof.power(stats.norm(0, -1), 10), "invalid parameters"),
        (lambda: gengof.power(lambda rng, shape: np.zeros(3), 10), "in the shape"),
        (lambda: gengof.power(lambda *_: 0, 10, method="asymptotic"), "needs a SciPy"),
        (lambda: gengof.power(stats.norm(0.3, 1), 50), "null="),
        (lambda: gengof.sample_size(stats.norm(0.3, 1)), "null="),
        (lambda: gengof.power(stats.vonmises(0.5), 80, period=360), "scale=57.29"),
        (lambda: gengof.sample_size(stats.vonmises(0.5), period=24), "scale=3.81"),
        (lambda: gengof.sample_size(NORMAL, null=NORMAL), "the alternative is the null"),
        (lambda: gengof.sample_size(NORMAL, 0.01, null=NORMAL), "must exceed"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


OUTLIERS = stats.Mixture([stats.Normal(), stats.Normal(mu=0, sigma=30)], weights=[0.99, 0.01])


def test_outliers_do_not_mislead_planning():
    with pytest.warns(gengof.DataWarning, match="not right for this alternative"):
        gengof.power(OUTLIERS, 400, null=NORMAL, method="asymptotic")
    n = gengof.sample_size(OUTLIERS, null=NORMAL, n_resamples=1500)
    # The classical formula, on samples drawn here.
    rng, i = np.random.default_rng(6), np.arange(n)
    x = np.sort(rng.normal(0, np.where(rng.random((2000, n)) < 0.01, 30, 1)))
    statistics = -n - (NORMAL.logcdf(x) + NORMAL.logsf(x[:, ::-1])) @ (2 * i + 1) / n
    assert abs(np.mean(statistics > 2.492) - 0.8) < 0.04


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("period", [2 * np.pi, 360])
def test_a_scaled_law_on_a_circle_keeps_its_power(period):
    law = stats.wrapcauchy(0.05, scale=period / (2 * np.pi))
    for method in ("simulation", "asymptotic"):
        assert abs(gengof.power(law, 50, period=period, method=method, rng=7).power - 0.068) < 0.01


def test_a_subclass_keeps_its_attributes():
    class Shifted(stats.rv_continuous):
        def __init__(self, mu=0, **options):
            super().__init__(**options)
            self.mu = mu

        def _cdf(self, x):
            return NORMAL.cdf(x - self.mu)

        def _ppf(self, q):
            return NORMAL.ppf(q) + self.mu

    x = np.random.default_rng(8).normal(5, 1, 50)
    expected = stats.cramervonmises(x, "norm", args=(5, 1)).statistic
    for null in (Shifted(5).cdf, Shifted(5)):
        assert gengof.one_sample(x, null, family="cvm").statistic == pytest.approx(expected)
    found = gengof.power(Shifted(5), 20, null=stats.norm(5), n_resamples=2000, rng=9)
    assert abs(found.power - 0.05) < 4 * found.standard_error


@pytest.mark.parametrize(
    ("alternative", "n", "options"),
    [
        (stats.t(4), 60, {"fit": "norm"}),
        (stats.lognorm(0.7), 80, {"fit": "gamma", "known": {"loc": 0}}),
        (stats.nbinom(4, 0.6), 60, {"fit": "poisson", "order": 2}),
    ],
)
def test_the_power_of_a_fit_is_how_often_it_is_rejected(alternative, n, options):
    x = alternative.rvs((n, 400), random_state=1)
    rate = np.mean(gengof.one_sample(x, n_resamples=199, rng=1, **options).pvalue <= 0.05)
    found = gengof.power(alternative, n, n_resamples=3000, rng=2, **options)
    assert found.power == pytest.approx(rate, abs=3.5 * np.hypot(0.025, found.standard_error))


def test_the_power_of_groups_is_that_of_scipys_statistic():
    groups, sizes = [stats.norm(), stats.norm(0.45)], (60, 90)
    x, y = (
        each.rvs((size, 1500), random_state=size) for each, size in zip(groups, sizes, strict=True)
    )
    rate = np.mean(stats.cramervonmises_2samp(x, y).pvalue <= 0.05)
    found = gengof.power(groups, sizes, family="cvm", rng=1)
    assert (found.power, found.n) == (pytest.approx(rate, abs=0.04), sizes)
    tied = gengof.power([stats.poisson(3)] * 3, 20, n_resamples=500, rng=1)
    assert tied.power == pytest.approx(0.05, abs=0.035)


@pytest.mark.parametrize(
    ("alternative", "options"),
    [(stats.expon(), {"fit": "norm"}), ([stats.norm(), stats.norm(0.55)], {})],
)
def test_the_sample_size_of_a_fit_or_of_groups_gives_the_power(alternative, options):
    n = gengof.sample_size(alternative, 0.9, n_resamples=2000, **options)
    assert gengof.power(alternative, n, rng=5, **options).power == pytest.approx(0.9, abs=0.03)


@pytest.mark.parametrize(
    ("alternative", "n", "options", "message"),
    [
        ([stats.norm()], 10, {}, "two groups"),
        ([stats.norm()] * 2, [5, 6, 7], {}, "each of the 2 groups"),
        ([stats.norm()] * 2, 10, {"fit": "norm"}, "neither"),
        ([stats.norm()] * 2, 10, {"method": "asymptotic"}, "no asymptotic power"),
        (stats.t(3), 10, {"fit": "norm", "method": "asymptotic"}, "no asymptotic power"),
        (stats.t(3), 2, {"fit": "norm"}, "at least 3"),
        (stats.expon(), 20, {"fit": "poisson"}, "whole numbers"),
        (stats.t(3), 20, {"known": {"loc": 0}}, "fit="),
    ],
)
def test_what_cannot_be_planned_is_refused(alternative, n, options, message):
    with pytest.raises(ValueError, match=message):
        gengof.power(alternative, n, **options)


def test_a_rounded_alternative_gets_a_warning():
    with pytest.warns(gengof.DataWarning, match="before it is rounded"):
        gengof.power(lambda rng, shape: rng.normal(0, 2, shape).round(), 50, fit="norm", rng=1)
