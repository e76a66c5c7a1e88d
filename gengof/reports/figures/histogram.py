"""A sample's histogram, with the density of a distribution over it."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from gengof.compiled import Floats
from gengof.hypotheses.diagnostics import SampleDiagnostics
from gengof.models.distributions import Distribution
from gengof.reports.estimates import masses_of, spread_counts
from gengof.samples.grid import evident_lattice

_MOST_BINS = 60
_MOST_RANK_BINS = 25
# Values further than this many interquartile ranges from the quartiles are left outside.
_REACH = 6
# An interval is spread over all its values. A tail that holds less of an observation is cut off.
_LEAST_IN_A_TAIL = 0.01
# A far value is shown all the same if it holds more than this share of the data.
_MOST_LEFT_OUT = 0.05
_CURVE_POINTS = 300


def draw_bars(
    axes: Axes, values: Floats, counts: Floats, step: float | None, colour: Any
) -> Floats:
    """For distinct rising values, and gives the bars' edges. Far values would crowd the others."""
    shares = counts / counts.sum()
    first, third = values[np.cumsum(shares).searchsorted([0.25, 0.75])]
    reach = _REACH * max(third - first, 2 * (step or 0)) or np.inf
    is_shown = (values >= first - reach) & (values <= third + reach)
    is_shown |= (shares > _MOST_LEFT_OUT) & (counts > 1)  # as the zeros of zero-inflated counts
    through = np.cumsum(counts)
    is_shown &= (through > _LEAST_IN_A_TAIL) & (through[-1] - through + counts > _LEAST_IN_A_TAIL)
    low, high = values[is_shown][[0, -1]]
    width = (high - low) / min(_MOST_BINS, 3 * counts.sum() ** (1 / 3)) or np.ptp(values) / 20 or 1
    if step:  # a bar takes a whole number of steps
        width = step * max(round(width / step), 1)
        low, high = low - step / 2, high + step / 2
    edges = low + width * np.arange(max(np.ceil((high - low) / width - 1e-9), 1) + 1)
    edges[-1] = max(edges[-1], high)
    heights = np.histogram(values, edges, weights=shares)[0] / width
    outside = round(counts[(values < edges[0]) | (values > edges[-1])].sum())
    name = "data" + f" ({outside:,} more beyond)" * bool(outside)
    axes.stairs(heights, edges, fill=True, color=colour, label=name)
    is_probability = width == step == 1
    axes.set(ylim=(0, 1.3 * heights.max()), ylabel="probability" if is_probability else "density")
    if step == 1:
        axes.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    return edges


def draw_density(
    axes: Axes, distribution: Distribution, edges: Floats, step: float | None, **style: Any
) -> None:
    """As a curve; or where values come in steps or may lie on atoms, as a point for each bar."""

    def heights(edges: Floats) -> Floats:
        at = np.floor(edges) if distribution.is_discrete and step else edges
        return np.diff(distribution.cdf_or(at[None], np.nan)[0]) / np.diff(edges)

    of_bars = heights(edges)
    if (
        distribution.is_discrete
        or distribution.may_jump
        or np.isclose(edges[1] - edges[0], step or 0, atol=0)
    ):
        axes.plot((edges[1:] + edges[:-1]) / 2, of_bars, marker=".", **style)
    else:
        fine = np.linspace(edges[0], edges[-1], _CURVE_POINTS)
        axes.plot((fine[1:] + fine[:-1]) / 2, heights(fine), **style)
    axes.set_ylim(0, max(axes.get_ylim()[1], 1.3 * np.nanmax(of_bars, initial=0)))


def draw_histogram(axes: Axes, diagnostics: SampleDiagnostics, colour: Any) -> None:
    """For values that are not censored, with the null."""
    null: dict[str, Any] = {"color": "black", "linestyle": "--", "linewidth": 1.2, "label": "null"}
    if (members := diagnostics.model.n_members) is not None:
        ranks = np.unique(
            np.linspace(0, members + 1, min(members + 1, _MOST_RANK_BINS) + 1).round()
        )
        through = spread_counts(diagnostics.recorded, ranks / (members + 1))[0]
        heights = np.diff(through) / np.diff(ranks)
        axes.stairs(heights, ranks + 0.5, fill=True, color=colour, label="observations")
        axes.axhline(through[-1] / (members + 1), **null)
        axes.set(ylim=(0, 1.3 * heights.max()), xlabel="rank among the members", ylabel="count")
    else:
        observations, _, _, distribution = diagnostics.transformed
        values, counts = (
            masses_of(diagnostics)[:2] if diagnostics.overlaps else observations.table()
        )
        are_counts = distribution.is_discrete and not np.any(values % 1)
        step = 1.0 if are_counts else observations.resolution or _step_of_ties(values, counts)
        draw_density(
            axes, distribution, draw_bars(axes, values, counts, step, colour), step, **null
        )
    axes.legend(frameon=False, fontsize="small")


def _step_of_ties(values: Floats, counts: Floats) -> float | None:
    """Bars that do not follow an unstated rounding would be uneven."""
    lattice = evident_lattice(values, counts) if counts.max() > 1 else None
    return lattice.step if lattice else None
