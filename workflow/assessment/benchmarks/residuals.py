"""What a test of residuals costs, beside the fit of the model itself."""

from functools import partial
from typing import Any

import numpy as np
import statsmodels.api as sm

import gengof
from workflow.assessment.benchmarks.measuring import peak_bytes, race

COEFFICIENTS = 10


def _fit(name: str, y: np.ndarray, design: np.ndarray) -> Any:
    model = sm.OLS(y, design) if name == "OLS" else sm.GLM(y, design, sm.families.Poisson())
    return model.fit()


def measure(rng: np.random.Generator, n: int = 10**6) -> list[dict[str, Any]]:
    """For each model: seconds to build and fit it, and to test it; and the test's bytes a row.

    The memory is measured at a quarter of the size too, to show that it is linear.
    """
    design = sm.add_constant(rng.normal(size=(n, COEFFICIENTS - 1)))
    predictor = design @ np.append(1.0, np.full(COEFFICIENTS - 1, 0.15))
    responses = {"OLS": rng.normal(predictor), "Poisson GLM": rng.poisson(np.exp(predictor))}
    rows = []
    for name, y in responses.items():
        sizes = (n // 4, n)
        tests = [partial(gengof.residual_test, _fit(name, y[:k], design[:k])) for k in sizes]
        seconds = race({"fit": partial(_fit, name, y, design), "test": tests[-1]}, 1)
        per_row = [peak_bytes(test) / size for test, size in zip(tests, sizes, strict=True)]
        ratio = seconds["test"] / seconds["fit"]
        rows.append({"model": name, "n": n, **seconds, "ratio": ratio, "bytes_per_row": per_row})
    return rows
