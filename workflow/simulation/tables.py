"""The rows of the result tables, from a family's calibration and its chunks."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

import gengof
from workflow.simulation.grids import Cell

Row = dict[str, Any]

POWER_COLUMNS = (
    *("family", "order", "mu", "sigma", "alpha", "model", "kappa"),
    *("replications", "power", "standard_error"),
)
CRITICAL_COLUMNS = (
    *("family", "order", "level", "limit", "corrected", "simulated", "standard_error"),
    *("sample_size", "replications"),
)


def critical_rows(family: Mapping[str, Any], points: Sequence[Row], sample_size: int) -> list[Row]:
    """The simulated points, beside the asymptotic ones without and with the 1/n term."""
    name, rows = family["name"], []
    for point in points:
        row = {"family": name, "sample_size": sample_size, **point}
        for column, n in (("limit", None), ("corrected", sample_size)):
            law = gengof.null_distribution(name, point["order"], n=n)
            row[column] = float(law.isf(point["level"]))
        for column in ("limit", "corrected", "simulated", "standard_error"):
            row[column] = _rounded(row[column], 10)
        rows.append(row | {"replications": family["null_replications"]})
    return rows


def power_rows(
    family: Mapping[str, Any], cells: Sequence[Cell], chunks: Iterable[Mapping[str, Any]]
) -> tuple[list[Row], list[Row]]:
    """The rows of the single orders, and those of the combined test if there are several."""
    orders = [str(order) for order in family["orders"]]
    total, counts = 0, np.zeros((len(cells), len(orders) + 1), dtype=np.int64)
    for chunk in chunks:
        total += chunk["replications"]
        counts += chunk["rejections"]
    if total != family["replications"]:
        raise ValueError(f"the chunks hold {total} of {family['replications']} replications")
    tests = [
        [
            {"family": family["name"], "order": order, **cell, **_estimate(count, total)}
            for cell, count in zip(cells, column, strict=True)
        ]
        for order, column in zip([*orders, ",".join(orders)], counts.T.tolist(), strict=True)
    ]
    return [row for rows in tests[:-1] for row in rows], tests[-1] if len(orders) > 1 else []


def _estimate(count: int, total: int) -> Row:
    """The binomial standard error, which takes the critical value as given."""
    power = count / total
    error = math.sqrt(power * (1 - power) / total)
    return {
        "replications": total,
        "power": _rounded(power, 10),
        "standard_error": _rounded(error, 4),
    }


def _rounded(value: float, digits: int) -> float:
    if not math.isfinite(value):
        raise ValueError(f"a critical value is {value}")
    return float(f"{value:.{digits}g}")
