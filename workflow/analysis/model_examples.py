"""Real data against fitted models: counts, censored times, a regression and a series.

Every test is the default call with order="auto". Rival families come from `compare_fits`.
"""

import warnings
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats
from statsmodels.genmod import families
from statsmodels.genmod.generalized_linear_model import GLM
from statsmodels.regression.linear_model import OLS

import gengof
from workflow.analysis.examples import column

Row = dict[str, Any]

_OF_COUNTS = ["poisson", ("geom", {"loc": -1}), "nbinom"]
_OF_TIMES = ["expon", "weibull_min", "gamma", "lognorm"]


def _test(result: gengof.TestResult) -> Row:
    return {
        "pvalue": result.pvalue,
        "standard_error": result.standard_error,
        "method": result.method,
        "distance": {end: getattr(result.distance, end) for end in ("value", "low", "high")},
        "findings": [{"feature": f.feature, "direction": f.direction} for f in result.findings],
    }


def _compared(x: Any, candidates: list[Any], **options: Any) -> list[Row]:
    rows = []
    for fit in gengof.compare_fits(x, candidates, order="auto", **options):
        if fit.result is None or fit.reason is not None:
            raise ValueError(f"{fit.name} was not ranked: {fit.reason}")
        ranked = {"name": fit.name, "parameters": fit.parameters, "delta_aic": fit.delta_aic}
        rows.append(ranked | _test(fit.result))
    return rows


def visits(data: Path) -> Row:
    values, counts = (column(data / "doctor_visits.csv", name) for name in ("visits", "records"))
    mean = np.average(values, weights=counts)
    return {
        "n": int(counts.sum()),
        "mean": mean,
        "variance": np.average((values - mean) ** 2, weights=counts),
        "fits": _compared(values, _OF_COUNTS, counts=counts),
    }


def senators(data: Path) -> Row:
    days, ended = (column(data / "senators.csv", name) for name in ("days", "ended"))
    years = stats.CensoredData.right_censored(days / 365.25, ended == 0)
    return {"n": days.size, "censored": years.num_censored(), "fits": _compared(years, _OF_TIMES)}


def air_conditioning(data: Path) -> Row:
    hours = column(data / "air_conditioning.csv", "hours")
    return {"n": hours.size, "fits": _compared(hours, _OF_TIMES)}


def food(data: Path) -> Row:
    income, spent = map(partial(column, data / "engel.csv"), ("income", "food"))
    plain, logs = (np.column_stack([np.ones(x.size), x]) for x in (income, np.log(income)))
    models = {
        "linear": OLS(spent, plain),
        "logarithms": OLS(np.log(spent), logs),
        "gamma_glm": GLM(spent, logs, families.Gamma(families.links.Log())),
    }
    tests = {name: gengof.residual_test(each.fit(), order="auto") for name, each in models.items()}
    return {"n": spent.size, "fits": [{"name": name} | _test(test) for name, test in tests.items()]}


def el_nino(data: Path) -> Row:
    """Each question is asked with the months taken as independent, and as a series."""
    year, anomaly = map(partial(column, data / "el_nino.csv"), ("year", "anomaly"))
    questions = {
        "normality": partial(gengof.one_sample, anomaly, fit="norm"),
        "periods": partial(gengof.two_sample, anomaly[year < 1980], anomaly[year >= 1980]),
    }
    rows = []
    for name, test in questions.items():
        with warnings.catch_warnings(action="ignore", category=gengof.DataWarning):
            plain = test(order="auto")
        series = test(order="auto", dependent=True)
        more = {"effective_n": np.sum(series.effective_n), "if_independent": plain.pvalue}
        rows.append({"name": name} | _test(series) | more)
    return {"n": anomaly.size, "fits": rows}


def run_model_examples(data: Path) -> Row:
    examples = visits, senators, air_conditioning, food, el_nino
    return {each.__name__: each(data) for each in examples}
