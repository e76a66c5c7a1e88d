"""True regressions and forecasts, as the arguments of `residual_test`.

Each model has three coefficients, and each sample covariates of its own. statsmodels fits it anew.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import statsmodels.api as sm
from scipy import stats

FAMILIES, LOG = sm.families, sm.families.links.Log()
COEFFICIENTS = np.array([1.0, 0.4, -0.3])
# From random numbers, a design and means, to the arguments of the test.
Maker = Callable[[np.random.Generator, np.ndarray, np.ndarray], dict[str, Any]]


def _ols(rng: np.random.Generator, x: np.ndarray, means: np.ndarray) -> dict[str, Any]:
    return {"model": sm.OLS(rng.normal(np.log(means)), x).fit()}


def _gamma(rng: np.random.Generator, x: np.ndarray, means: np.ndarray) -> dict[str, Any]:
    weights = rng.uniform(0.5, 3, means.size)
    y = rng.gamma(2 * weights, means / (2 * weights))
    return {"model": sm.GLM(y, x, FAMILIES.Gamma(LOG), var_weights=weights).fit()}


def _inverse_gaussian(rng: np.random.Generator, x: np.ndarray, means: np.ndarray) -> dict[str, Any]:
    """statsmodels' own iterations diverge on a few samples, which leave no model to test."""
    while True:
        with suppress(ValueError):
            result = sm.GLM(rng.wald(means, 8), x, FAMILIES.InverseGaussian(LOG)).fit()
            if result.converged:
                return {"model": result}


def poisson(
    rng: np.random.Generator, x: np.ndarray, means: np.ndarray, dispersion: float = 0
) -> dict[str, Any]:
    if dispersion:
        means = rng.gamma(1 / dispersion, dispersion * means)
    return {"model": sm.Poisson(rng.poisson(means), x).fit(disp=0, start_params=COEFFICIENTS)}


def _binomial(rng: np.random.Generator, x: np.ndarray, means: np.ndarray) -> dict[str, Any]:
    trials = rng.integers(2, 9, means.size)
    y = rng.binomial(trials, means / (1 + means))
    return {"model": sm.GLM(np.column_stack([y, trials - y]), x, FAMILIES.Binomial()).fit()}


def _negative_binomial(
    rng: np.random.Generator, x: np.ndarray, means: np.ndarray
) -> dict[str, Any]:
    y, start = rng.poisson(rng.gamma(2, means / 2)), np.append(COEFFICIENTS, 0.5)
    return {"model": sm.NegativeBinomial(y, x).fit(start, disp=0, maxiter=200)}


def _forecasts(rng: np.random.Generator, x: np.ndarray, means: np.ndarray) -> dict[str, Any]:
    return {"model": rng.poisson(means), "laws": stats.poisson(means)}


def _scored(rng: np.random.Generator, x: np.ndarray, means: np.ndarray) -> dict[str, Any]:
    result = poisson(rng, x, means)["model"]
    scores = result.model.score_obs(result.params)
    return {"model": result.model.endog, "laws": stats.poisson(result.predict()), "scores": scores}


def _normal_forecasts(rng: np.random.Generator, x: np.ndarray, means: np.ndarray) -> dict[str, Any]:
    return {"model": rng.normal(means, np.sqrt(means)), "laws": stats.norm(means, np.sqrt(means))}


def _ensemble(
    rng: np.random.Generator, x: np.ndarray, means: np.ndarray, members: int, has_ties: bool
) -> dict[str, Any]:
    """The observation is one more member."""
    draws = (rng.poisson if has_ties else rng.normal)(means, size=(members + 1, means.size))
    return {"model": draws[0], "ensemble": draws[1:].T}


def arguments(make: Maker, n: int, rng: np.random.Generator) -> dict[str, Any]:
    x = sm.add_constant(rng.normal(size=(n, 2)))
    return make(rng, x, np.exp(x @ COEFFICIENTS))


# The route, the name, and the maker.
MODELS: list[tuple[str, str, Maker]] = [
    ("regression", "OLS", _ols),
    ("regression", "gamma with weights", _gamma),
    ("regression", "inverse Gaussian", _inverse_gaussian),
    ("regression of counts", "Poisson", poisson),
    ("regression of counts", "binomial", _binomial),
    ("regression of counts", "negative binomial", _negative_binomial),
    ("regression of counts", "Poisson by its scores", _scored),
    ("forecasts", "normal forecasts", _normal_forecasts),
    ("forecasts", "Poisson forecasts", _forecasts),
    ("ensembles", "20 members", partial(_ensemble, members=20, has_ties=False)),
    ("ensembles", "10 members with ties", partial(_ensemble, members=10, has_ties=True)),
]
