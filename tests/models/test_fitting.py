"""Estimates from every kind of observation, against SciPy and against the true parameters."""

import numpy as np
import pytest
from definitions import seeded
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from gengof.models.continuous import fitting
from gengof.models.continuous.family import ContinuousFamily
from gengof.models.newton import minimize
from gengof.samples.observations import Observations
from workflow.assessment.audit.fit_shapes import REQUIRED, member
from workflow.assessment.audit.fit_trials import criterion

AT_ZERO = {"loc": 0}


def assert_reaches_the_truth(law, known, x):
    model = ContinuousFamily(law.dist, known, 2 * np.pi if law.dist.name == "vonmises" else None)
    found = fitting.estimate(model, Observations(x))
    fitted = law.dist(**model.known, **found.parameters)
    with np.errstate(all="ignore"):
        for row, ends in enumerate(found.censored_extremes):
            assert criterion(fitted, x, ends)[row] > criterion(law, x, ends)[row] - 0.01


@pytest.mark.parametrize("name", REQUIRED)
def test_no_common_fit_falls_below_the_truth(name):
    for shapes in REQUIRED[name]:
        law = member(name, shapes)
        for known, n in (({}, 25), ({}, 400), (AT_ZERO, 60)):
            assert_reaches_the_truth(law, known, np.sort(law.rvs((3, n), random_state=n)))


@pytest.mark.parametrize(
    "law",
    [
        stats.arcsine(), stats.weibull_max(0.5), stats.johnsonsb(0, 0.4), stats.truncnorm(-1, 2),
        stats.exponnorm(1.5), stats.laplace_asymmetric(2), stats.dgamma(3), stats.rice(0),
    ],
    ids=lambda law: law.dist.name,
)  # fmt: skip
def test_nor_does_one_of_a_family_without_formulas(law):
    assert_reaches_the_truth(law, {}, np.sort(law.rvs((2, 80), random_state=1)))


@seeded
@given(
    st.sampled_from(["gamma", "genextreme", "beta", "t"]), st.floats(-100, 100), st.floats(-99, 99)
)
def test_a_search_does_not_depend_on_the_units(name, power, shift):
    x, model = (
        np.sort(member(name, REQUIRED[name][0]).rvs((1, 80), random_state=2)),
        ContinuousFamily(getattr(stats, name), None, None),
    )
    placed = [
        model.call("cdf", y, fitting.estimate(model, Observations(y), None).parameters)
        for y in (x, (x + shift) * 10**power)
    ]
    assert placed[1] == pytest.approx(placed[0], abs=1e-4)


@pytest.mark.parametrize(
    ("law", "known"),
    [
        (stats.genextreme(-0.2), {}), (stats.genextreme(0.2), {}), (stats.skewnorm(2), {}),
        (stats.genpareto(-0.2), AT_ZERO), (stats.fisk(3), AT_ZERO), (stats.invgauss(2), AT_ZERO),
    ],
    ids=lambda value: getattr(getattr(value, "dist", None), "name", ""),
)  # fmt: skip
def test_where_no_end_is_steep_the_fit_is_scipys(law, known):
    x = np.sort(law.rvs(200, random_state=3))
    found = fitting.estimate(ContinuousFamily(law.dist, known, None), Observations(x[None]))
    best = law.dist.logpdf(x, *law.dist.fit(x, **{f"f{k}": v for k, v in known.items()})).sum()
    assert law.dist.logpdf(x, **found.parameters).sum() == pytest.approx(best, abs=1e-4)
    assert not found.censored_extremes.any()


def test_the_fitted_end_of_a_pareto_law_maximizes_the_censored_likelihood():
    x = np.sort(stats.pareto(2, scale=3).rvs((1, 40), random_state=4))

    def misfit(b, scale):
        return -criterion(stats.pareto(b, scale=scale), x, (True, False))[0]

    with np.errstate(all="ignore"):
        best = optimize.minimize(lambda p: misfit(*p), [2, 2.9], method="Nelder-Mead")
    found = fitting.estimate(
        ContinuousFamily(stats.pareto, AT_ZERO, None), Observations(x), None
    ).parameters
    assert misfit(**found) == pytest.approx(best.fun, abs=1e-4)


@pytest.mark.parametrize(
    ("law", "known"),
    [
        (stats.weibull_min(1.5), AT_ZERO), (stats.lognorm(0.8), AT_ZERO), (stats.expon(), AT_ZERO),
        (stats.gamma(2), AT_ZERO), (stats.fisk(3), AT_ZERO), (stats.norm(1, 0.4), {}),
        (stats.weibull_min(3), {}),
    ],
    ids=lambda value: getattr(getattr(value, "dist", None), "name", ""),
)  # fmt: skip
def test_censored_rows_are_fitted_as_scipy_fits_them(law, known):
    rng = np.random.default_rng(5)
    x = np.sort(law.rvs((2, 80), random_state=rng))
    kind, low, high = rng.integers(6, size=x.shape), x.copy(), x.copy()
    high[x > 1.5], low[x > 1.5] = np.inf, 1.5
    low[(kind == 0) & (x < 0.8)], high[(kind == 0) & (x < 0.8)] = -np.inf, 0.8
    middle = (kind == 1) & (x > 0.5) & (x < 1.5)
    low[middle], high[middle] = 0.5, 1.5
    model, observations = (
        ContinuousFamily(law.dist, known, None),
        Observations(x, None, None, (low, high)),
    )
    found = fitting.estimate(model, observations, None).parameters

    a, b = low[1], high[1]
    data = stats.CensoredData(interval=np.column_stack([a, b]))
    peer = law.dist(
        *law.dist.fit(data, *law.args[: law.dist.numargs], **{f"f{k}": v for k, v in known.items()})
    )
    with np.errstate(divide="ignore"):
        best = np.where(a == b, peer.logpdf(a), np.log(peer.cdf(b) - peer.cdf(a))).sum()
    assert model.log_likelihood(observations, found)[1] == pytest.approx(best, abs=1e-4)


@pytest.mark.parametrize(
    ("law", "step"),
    [(stats.genextreme(0.1), 0.02), (stats.t(8), 0.1), (stats.gamma(3), 0.5)],
    ids=["genextreme", "t", "gamma"],
)
def test_a_table_of_a_trillion_is_fitted_to_within_its_standard_errors(law, step):
    values = step * np.arange(*np.round(law.ppf([1e-14, 1 - 1e-14]) / step))
    shares = np.diff(law.cdf(values[:-1] + step / 2), prepend=0, append=1)
    counts = np.random.default_rng(6).multinomial(10**12, shares).astype(float)
    table = Observations(values[None, counts > 0], counts[None, counts > 0], step)
    model = ContinuousFamily(law.dist, None, None)
    truth = {k: np.array([[v]]) for k, v in zip(model.free, (*law.args, 0.0, 1.0), strict=True)}
    found = [fitting.estimate(model, table, start).parameters for start in (None, truth)]
    cold, warm, true = (model.log_likelihood(table, p)[0] for p in (*found, truth))
    assert 0 < 2 * (cold - true) < stats.chi2(3).isf(1e-4) and warm == pytest.approx(cold, abs=0.1)


def test_a_shape_that_runs_to_a_limit_is_pinned():
    """The best gamma law for data that lean to the left is the normal."""
    leaning = stats.gamma(8).ppf((np.arange(50) + 0.5) / 50)
    rows = Observations(np.array([leaning, -leaning[::-1]]))
    assert fitting.estimate(
        ContinuousFamily(stats.gamma, None, None), rows
    ).at_boundary.tolist() == [
        [False],
        [True],
    ]


def test_newton_finds_the_bottom_of_rosenbrocks_valley_and_owns_up_to_none():
    def objective(rows, point):
        x, y = point.T
        return np.where(rows == 2, -x, 1e4 * (y - x * x) ** 2 + 100 * (1 - x) ** 2)

    point, _, gain = minimize(objective, np.array([[-1.2, 1.0], [2.0, 2.0], [0.0, 0.0]]))
    assert point[:2] == pytest.approx(np.ones((2, 2)), abs=1e-3)
    assert np.array_equal(gain > 0.01, [False, False, True])
