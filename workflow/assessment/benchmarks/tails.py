"""How far off each package's p-value is in the far tail, beside an integral in 30 digits."""

import math
from typing import Any

import mpmath as mp
import numpy as np
from scipy import optimize, stats

import gengof
from workflow.assessment.benchmarks import r_peers

# So many points that the peers' corrections for n vanish beside their errors.
_N = 10**6
_STATISTICS = {"cvm": (1.0, 4.0, 12.0), "ad": (6.0, 20.0, 60.0)}


def true_sf(family: str, x: float) -> float:
    """Smirnov's first integral. From these x on, the second is below 1e-12 of it."""
    with mp.workdps(30):
        low, high = (mp.pi**2, 4 * mp.pi**2) if family == "cvm" else (2, 6)

        def determinant(y: Any) -> Any:
            if family == "cvm":
                return mp.sinc(mp.sqrt(y))
            return -mp.cospi(mp.sqrt(1 + 4 * y) / 2) / (mp.pi * y)

        def integrand(angle: Any) -> Any:
            y = low + (high - low) * mp.sin(angle) ** 2
            decay = mp.exp(-x * (y - low) / 2)
            return decay * (high - low) * mp.sin(2 * angle) / y / mp.sqrt(-determinant(y))

        integral = mp.quad(integrand, mp.linspace(0, mp.pi / 2, 9), method="gauss-legendre")
        return float(integral * mp.exp(-x * low / 2) / mp.pi)


def measure() -> list[dict[str, Any]]:
    rows = []
    for family, statistics in _STATISTICS.items():
        for x in statistics:
            u, truth = _sample(family, x), true_sf(family, x)
            in_r = r_peers.evaluate(f"goftest::{family}.test(x)$p.value", u, "goftest")
            found = {
                "gengof": gengof.one_sample(u, family=family, method="limit").pvalue,
                "scipy": stats.cramervonmises(u, "uniform").pvalue if family == "cvm" else None,
                "goftest": in_r[0] if in_r else None,
            }
            errors = {name: _error(pvalue, truth) for name, pvalue in found.items()}
            rows.append({"family": family, "statistic": x, "pvalue": truth, **errors})
    return rows


def _sample(family: str, statistic: float) -> np.ndarray:
    even = (np.arange(_N) + 0.5) / _N
    power = optimize.brentq(
        lambda a: gengof.statistic(even**a, family) - statistic, 1, 2, xtol=1e-15
    )
    return even**power


def _error(pvalue: float | None, truth: float) -> float | str | None:
    if pvalue is None:
        return None
    return "NaN" if math.isnan(pvalue) else abs(float(pvalue) / truth - 1)
