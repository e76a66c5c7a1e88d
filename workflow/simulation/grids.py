"""The cells of the power study, from the config's `alternatives`."""

from collections.abc import Mapping
from itertools import product
from typing import Any

Cell = dict[str, Any]  # the columns of power.csv that apply to one alternative


def cells(grids: Mapping[str, Any]) -> list[Cell]:
    """Every alternative of these grids once, in the order of the result tables."""
    normal = {
        pair
        for name in ("normal_by_mu", "normal_by_sigma")
        if name in grids
        for pair in product(*_axes(grids[name], "mu", "sigma"))
    }
    found: list[Cell] = [{"mu": mu, "sigma": sigma} for mu, sigma in sorted(normal)]
    if grid := grids.get("skew_normal"):
        triples = product(*_axes(grid, "mu", "sigma", "alpha"))
        found += [{"mu": mu, "sigma": sigma, "alpha": alpha} for mu, sigma, alpha in triples]
    if grid := grids.get("von_mises"):
        pairs = product(grid["models"], *_axes(grid, "kappa"))
        found += [{"model": model["name"], "kappa": kappa} for model, kappa in pairs]
    return found


def grids_for(circular: bool, alternatives: Mapping[str, Any]) -> dict[str, Any]:
    """The grids on the circle, or those on the line."""
    return {name: grid for name, grid in alternatives.items() if (name == "von_mises") == circular}


def _axes(grid: Mapping[str, Any], *names: str) -> list[list[float]]:
    return [sorted(value + 0.0 for value in grid[name]) for name in names]
