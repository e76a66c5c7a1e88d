"""What the default comparison of fits costs, for each kind of data."""

import time
from typing import Any

import numpy as np
from scipy import stats

import gengof


def measure(rng: np.random.Generator, n: int = 1000) -> list[dict[str, Any]]:
    """Seconds to make and print the table, once a first comparison has loaded the library."""
    lifetimes, stops = rng.weibull(1.5, n), rng.uniform(0, 1.4, n)
    samples = {
        "real": rng.standard_t(5, n),
        "positive": rng.gamma(2, size=n),
        "within [0, 1]": rng.beta(2, 5, n),
        "counts": rng.negative_binomial(3, 0.5, n),
        "large whole numbers": rng.poisson(300, n),
        "censored at random": stats.CensoredData.right_censored(
            np.minimum(lifetimes, stops), lifetimes > stops
        ),
    }
    str(gengof.compare_fits(rng.normal(size=n), "norm"))
    rows = []
    for name, x in samples.items():
        start = time.process_time()
        str(fits := gengof.compare_fits(x))
        rows.append(
            {"data": name, "n": n, "laws": len(fits), "seconds": time.process_time() - start}
        )
    return rows
