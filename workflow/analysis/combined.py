"""What it costs to test several orders at once, and what it costs to stake all on one of them."""

from statistics import fmean
from typing import Any

from workflow.analysis.power_table import Cell, Estimate


def shortfalls(tests: dict[str, dict[Cell, Estimate]]) -> dict[str, Any]:
    """How far each of one family's tests falls below the best single order, over its cells."""
    singles = [cells for order, cells in tests.items() if order.isdigit()]
    best = {
        cell: max(cells[cell].power for cells in singles) for cell in singles[0] if not cell.is_null
    }
    rows = []
    for order, cells in tests.items() if best else ():
        losses = {cell: power - cells[cell].power for cell, power in best.items()}
        worst = max(losses, key=losses.__getitem__)
        rows.append(
            {
                "order": order,
                "mean": fmean(losses.values()),
                "largest": losses[worst],
                "cell": worst.parameters(),
            }
        )
    return {"cells": len(best), "tests": rows}
