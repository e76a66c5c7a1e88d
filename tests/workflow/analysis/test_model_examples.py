"""What the paper says in words of the fitted models must be what the tests find."""

import numpy as np
import pytest
from definitions import ROOT
from scipy import stats

from workflow.analysis.examples import column
from workflow.analysis.model_examples import run_model_examples

DATA = ROOT / "data"


@pytest.fixture(scope="module")
def fits():
    found = run_model_examples(DATA)
    return {name: {fit["name"]: fit for fit in each["fits"]} for name, each in found.items()}


def findings(fit):
    return {(each["feature"], each["direction"]) for each in fit["findings"]}


def test_no_law_fits_the_visits_and_the_findings_say_why(fits):
    visits = fits["visits"]
    assert all(fit["pvalue"] < 0.001 for fit in visits.values())
    assert findings(visits["poisson"]) == {("spread", 1), ("zeros", 1)}
    assert findings(visits["nbinom"]) == {("zeros", -1)}


def test_the_poisson_distance_is_the_largest_gap_between_the_cdfs(fits):
    values, counts = (column(DATA / "doctor_visits.csv", name) for name in ("visits", "records"))
    law = stats.poisson(np.average(values, weights=counts))
    gap = np.abs(np.cumsum(counts) / counts.sum() - law.cdf(values)).max()
    assert fits["visits"]["poisson"]["distance"]["value"] == pytest.approx(gap)


def test_weibull_is_well_ahead_for_the_senators_and_yet_rejected(fits):
    best, second, *_ = fits["senators"].values()
    assert best["name"] == "weibull_min"
    assert second["delta_aic"] > 10
    assert best["pvalue"] < 0.001


def test_three_laws_are_alike_for_the_failures_and_the_exponential_passes(fits):
    failures = fits["air_conditioning"]
    close = {name for name, fit in failures.items() if fit["delta_aic"] <= 2}
    assert close == {"expon", "weibull_min", "gamma"}
    assert failures["expon"]["pvalue"] > 0.05


def test_each_model_of_spending_does_better_than_the_last(fits):
    linear, logarithms, gamma = fits["food"].values()
    assert linear["pvalue"] < 0.001 < logarithms["pvalue"] <= 0.05 < gamma["pvalue"]
    assert findings(linear) == {("tails", 1)}


def test_dependence_leaves_the_skew_of_el_nino_and_little_of_the_change(fits):
    normality, periods = fits["el_nino"].values()
    assert normality["pvalue"] < 0.001 and findings(normality) == {("skew", 1)}
    assert periods["if_independent"] < 1e-8 and 0.01 < periods["pvalue"] <= 0.05
    assert not findings(periods)


def test_the_scatter_of_spending_grows_with_income():
    income, food = (column(DATA / "engel.csv", name) for name in ("income", "food"))
    residuals = food - np.polyval(np.polyfit(income, food, 1), income)
    rich = income > np.median(income)
    assert residuals[rich].std() > 1.5 * residuals[~rich].std()
