"""The power study's result files, as a look-up from a test and an alternative to an estimate."""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple


class Cell(NamedTuple):
    """One alternative. A parameter that does not apply to it is None."""

    mu: float | None = None
    sigma: float | None = None
    alpha: float | None = None
    model: str | None = None
    kappa: float | None = None

    @property
    def study(self) -> str:
        if self.model is not None:
            return "mixture"
        return "normal" if self.alpha is None else "skew"

    @property
    def is_null(self) -> bool:
        return self.kappa == 0 or (self.mu == 0 and self.sigma == 1 and not self.alpha)

    def rounded(self) -> "Cell":
        """The same cell, whether its numbers come from the config or from a file."""
        values: list[Any] = [round(x, 9) if isinstance(x, float) else x for x in self]
        return Cell(*values)

    def parameters(self) -> dict[str, float | str]:
        return {name: value for name, value in self._asdict().items() if value is not None}


@dataclass(frozen=True)
class Estimate:
    power: float
    replications: int


# By family, then order as it is written ("1", or "1,2,3" for a combined test), then cell.
PowerTable = dict[str, dict[str, dict[Cell, Estimate]]]


def read_power(*paths: str | Path) -> PowerTable:
    table: PowerTable = {}
    for path in paths:
        with open(path, newline="", encoding="utf-8") as file:
            for row in csv.DictReader(file):
                mu, sigma, alpha, kappa = (
                    float(row[name]) if row[name] else None
                    for name in ("mu", "sigma", "alpha", "kappa")
                )
                cells = table.setdefault(row["family"], {}).setdefault(row["order"], {})
                cell = Cell(mu, sigma, alpha, row["model"] or None, kappa).rounded()
                cells[cell] = Estimate(float(row["power"]), int(row["replications"]))
    return table
