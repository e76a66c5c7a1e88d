"""A figure's first panel: a histogram, roses, or for groups and censored data the cdfs."""

from collections.abc import Iterator
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from gengof.compiled import Floats
from gengof.hypotheses.diagnostics import GroupDiagnostics, SampleDiagnostics
from gengof.reports.censored_cdf import censored_cdf
from gengof.reports.figures.histogram import draw_histogram
from gengof.reports.findings.masses import Masses

COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_DASHES = ("-", "--", "-.", ":")
_MOST_POINTS = 4000
_MOST_NAMES = 14


def styles() -> Iterator[tuple[str, str]]:
    """A colour and a dash for each group."""
    return zip(cycle(COLOURS), cycle(_DASHES), strict=False)


def draw_sample(axes: Axes, diagnostics: SampleDiagnostics, distribution: Masses) -> None:
    if (period := diagnostics.period) is not None:
        x, counts = diagnostics.transformed.observations.table()
        origin = float(np.ravel(diagnostics.transformed.distribution.support[0])[0])
        is_discrete = diagnostics.transformed.distribution.logpmf is not None
        edges = _sectors(origin, period, diagnostics.transformed.observations.resolution)
        shares = np.histogram(x, edges, weights=counts / counts.sum())[0]
        bars = _rose(axes, edges, shares, period, COLOURS[0], True)
        below = diagnostics.transformed.distribution.cdf(
            (np.ceil(edges - 1e-9) - 1 if is_discrete else edges)[None]
        )
        outline = _rose(axes, edges, np.diff(below[0]), period, "black", False, "--")
        _rose_legend(axes, [bars, outline], ["data", "null"])
        return
    if not diagnostics.is_censored:
        draw_histogram(axes, diagnostics, (COLOURS[0], 0.6))
        return
    estimate = censored_cdf(diagnostics)
    x = estimate.values
    lines = [_staircase(axes, x, estimate.cdf[1:], estimate.cdf[0], color=COLOURS[0])]
    # The null is drawn wherever it, or the data, are to be seen.
    ends = distribution.quantiles([0.005, 0.995])
    shown = (distribution.values >= min(x[0], ends[0])) & (
        distribution.values <= max(x[-1], ends[1])
    )
    shown[distribution.shares.argmax()] = True
    null = _staircase(
        axes, distribution.values[shown], np.cumsum(distribution.shares)[shown], color="black"
    )
    null.set(linestyle="--", linewidth=1.2)
    lines.append(null)
    kept = _thinned(x.size)
    bounds = estimate.low[1:][kept], estimate.high[1:][kept]
    lines.append(axes.fill_between(x[kept], *bounds, step="post", alpha=0.15, linewidth=0))
    names = ["estimate", "null", "95% confidence band of the cdf"]
    axes.legend(lines, names, loc="lower right", frameon=False)
    axes.set_ylabel("cumulative probability")


def draw_groups(axes: Axes, diagnostics: GroupDiagnostics, names: list[str]) -> None:
    lines = []
    for counts, (colour, dash) in zip(diagnostics.counts, styles(), strict=False):
        values, shares = diagnostics.values[counts > 0], counts[counts > 0] / counts.sum()
        if diagnostics.period is None:
            lines.append(_staircase(axes, values, shares.cumsum(), color=colour, linestyle=dash))
        else:
            edges = _sectors(-1e-9 * diagnostics.period, diagnostics.period, None)
            shares = np.histogram(values, edges, weights=shares)[0]
            lines.append(_rose(axes, edges, shares, diagnostics.period, colour, False, dash))
    if diagnostics.period is None:
        axes.set_ylabel("cumulative probability")
    if len(names) > _MOST_NAMES:
        return
    if diagnostics.period is None:
        axes.legend(lines, names, loc="lower right", frameon=False, fontsize="small")
    else:
        _rose_legend(axes, lines, names)


def _thinned(size: int) -> np.ndarray:
    return np.unique(np.linspace(0, size - 1, min(size, _MOST_POINTS)).round().astype(int))


def _staircase(
    axes: Axes, values: Floats, heights: Floats, start: float = 0.0, **style: Any
) -> Any:
    shown = _thinned(values.size)
    steps = np.append(values[0], values[shown]), np.append(start, heights[shown])
    return axes.step(*steps, where="post", **style)[0]


def _sectors(origin: float, period: float, resolution: float | None) -> Floats:
    """About 18 sectors, each a whole number of rounding steps."""
    count = 24 if period == 24 else 18
    if resolution is not None:
        cells = round(period / resolution)
        fitting = [k for k in range(2, min(cells, 72) + 1) if cells % k == 0] or [count]
        count = min(fitting, key=lambda k: abs(k - count))
    return np.linspace(origin, origin + period, count + 1)


def _rose(
    axes: Any,
    edges: Floats,
    shares: Floats,
    period: float,
    colour: str,
    fill: bool,
    dash: str = "-",
) -> Any:
    """A rose diagram in which area, not radius, shows the share."""
    angles = 2 * np.pi / period * np.linspace(edges[:-1], edges[1:], 8, axis=1).ravel()
    radii = np.repeat(np.sqrt(np.maximum(shares, 0)), 8)
    axes.set(theta_zero_location="N", theta_direction=-1, yticks=[])
    ticks = np.arange(4) / 4
    axes.set_xticks(2 * np.pi * ticks, [f"{period * tick:.3g}" for tick in ticks])
    closed = np.append(angles, angles[0]), np.append(radii, radii[0])
    if fill:
        return axes.fill(*closed, color=colour, alpha=0.6)[0]
    return axes.plot(*closed, color=colour, linestyle=dash, linewidth=1.2)[0]


def _rose_legend(axes: Axes, handles: list[Any], names: list[str]) -> None:
    axes.set_ylim(bottom=0)
    axes.legend(handles, names, loc="upper left", bbox_to_anchor=(-0.3, 1.1), frameon=False)
