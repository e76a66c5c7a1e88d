"""The paper's real-data examples: which data, which hypothesis, and what each order finds."""

import csv
from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import gengof

ORDERS = (1, 2, 3, (1, 2, 3))


def column(path: Path, name: str, **where: str) -> Any:
    """The measured values of a column, in the rows that match `where`."""
    with open(path, newline="", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if where.items() <= row.items()]
    return np.array([float(row[name]) for row in rows if row[name] not in ("", "NA")])


def load(data: Path) -> dict[str, Any]:
    flippers = partial(column, data / "penguins.csv", "flipper_length_mm")
    gravity = partial(column, data / "gravity.csv", "g_deviation")
    islands = ("Biscoe", "Dream", "Torgersen")
    return {
        "turtles": column(data / "turtles.csv", "direction_deg"),
        "icu": column(data / "icu_arrivals.csv", "hour"),
        "penguins": flippers(),
        "islands": {island: flippers(species="Adelie", island=island) for island in islands},
        "gravity": {period: gravity(period=period) for period in ("early", "late")},
        "air_conditioning": column(data / "air_conditioning.csv", "hours"),
    }


_TESTS: dict[str, Callable[..., gengof.TestResult]] = {
    "turtles": partial(gengof.one_sample, period=360),
    "icu": partial(gengof.one_sample, period=24),
    "penguins": partial(gengof.one_sample, fit="norm", resolution=1),
    "islands": gengof.k_sample,
    "gravity": gengof.k_sample,
    "air_conditioning": partial(gengof.one_sample, fit="expon", known={"loc": 0}),
}


def _summary(values: Any) -> dict[str, float]:
    return {"median": float(np.median(values)), "deviation": float(np.std(values, ddof=1))}


def run_examples(data: dict[str, Any]) -> dict[str, Any]:
    examples = {}
    for name, values in data.items():
        results = [_TESTS[name](values, order=order) for order in ORDERS]
        fields = ("order", "statistic", "pvalue", "method", "standard_error")
        groups = values if isinstance(values, dict) else {}
        examples[name] = {
            "n": results[0].n,
            "parameters": results[0].parameters,
            "components": [asdict(component) for component in results[0].components],
            "tests": [{key: getattr(result, key) for key in fields} for result in results],
            "groups": {group: _summary(each) for group, each in groups.items()},
        }
    return examples
