"""Draws a comparison: the leading fits over the data, their gaps from its cdf, and the ranking.

Censored data have no histogram, so they are shown by the estimate of their cdf.
"""

from collections.abc import Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from gengof.compiled import Floats
from gengof.hypotheses.diagnostics import SampleDiagnostics
from gengof.models.distributions import Distribution
from gengof.reports.censored_cdf import CdfEstimate
from gengof.reports.estimates import own_estimate
from gengof.reports.figures.histogram import draw_bars, draw_density
from gengof.reports.figures.overview import styles
from gengof.reports.figures.plots import PLAIN_TEXT, ShownOnce
from gengof.reports.figures.ticks import thin_long_labels
from gengof.samples.observations import Observations

_MOST_FITS = 4
_MOST_POINTS = 2000
_GREY = "0.8"


def plot_fits(
    fits: Sequence[Any], observations: Observations, label: str | None, close: float
) -> Figure:
    """`fits` are the ranked rows of a comparison, and `close` the AIC that tells nothing apart."""
    diagnostics = fits[0].result.components._explanation.evidence.diagnostics
    estimate = _estimate(diagnostics)
    leaders = [
        (fit, {"color": colour, "linestyle": dash})
        for fit, (colour, dash) in zip(fits[:_MOST_FITS], styles(), strict=False)
    ]
    is_whole = any(hasattr(fit.distribution, "pmf") for fit in fits)
    step = 1.0 if is_whole else observations.resolution
    with plt.rc_context(PLAIN_TEXT):
        figure = plt.figure(figsize=(12, 4), layout="constrained", FigureClass=ShownOnce)
        data, gaps, ranking = figure.subplots(1, 3, width_ratios=(4, 4, 2))
        if observations.limits is None:
            edges = draw_bars(data, *observations.table(), step, _GREY)
            for fit, style in leaders:
                draw_density(data, _distribution(fit), edges, step, label=fit.label, **style)
        else:
            _cdfs(data, estimate, leaders)
        data.legend(frameon=False)
        data.set(title="The data and the leading distributions", xlabel=label or "value")
        _gaps(gaps, estimate, step, leaders)
        gaps.set(title="The data's cdf less the distribution's", xlabel=label or "value")
        gaps.set_xlim(data.get_xlim())
        thin_long_labels(data, gaps)
        _ranking(ranking, fits, [style["color"] for _, style in leaders], close)
    return figure


def _estimate(diagnostics: SampleDiagnostics) -> CdfEstimate:
    if (estimate := own_estimate(diagnostics)) is not None:
        return estimate
    values, counts = diagnostics.transformed.observations.table()
    cdf = np.append(0, np.cumsum(counts)) / counts.sum()
    return CdfEstimate(values, cdf, cdf, cdf, counts.sum())


def _distribution(fit: Any) -> Distribution:
    """The fitted one as it was tested, and so after any truncation."""
    return fit.result.components._explanation.evidence.diagnostics.recorded.distribution


def _shown(estimate: CdfEstimate) -> tuple[Floats, Floats]:
    """Values within the estimate's reach, and the cdf at each."""
    inside = (estimate.values >= estimate.reach[0]) & (estimate.values <= estimate.reach[1])
    kept = np.flatnonzero(inside & np.isfinite(estimate.values))
    kept = kept[np.linspace(0, kept.size - 1, min(kept.size, _MOST_POINTS)).round().astype(int)]
    return estimate.values[kept], estimate.cdf[kept + 1]


def _cdfs(axes: Axes, estimate: CdfEstimate, leaders: list) -> None:
    values, cdf = _shown(estimate)
    axes.step(values, cdf, where="post", color="0.65", linewidth=3, label="data, estimated")
    x = np.linspace(values[0], values[-1], 400)
    for fit, style in leaders:
        axes.plot(x, _distribution(fit).cdf_at(x[None])[0], label=fit.label, **style)
    axes.set_ylabel("cumulative probability")


def _gaps(axes: Axes, estimate: CdfEstimate, step: float | None, leaders: list) -> None:
    values, cdf = _shown(estimate)
    axes.axhline(0, color="0.5", linewidth=0.6)
    for fit, style in leaders:
        fitted = _distribution(fit).cdf_at(values[None] + (step or 0) / 2)[0]
        axes.plot(values, cdf - fitted, linewidth=1.2, **style)


def _ranking(axes: Axes, fits: Sequence[Any], colours: list[str], close: float) -> None:
    places, behind = np.arange(len(fits)), [fit.delta_aic for fit in fits]
    axes.axvspan(0, close, color="0.92", linewidth=0)
    axes.scatter(behind, places, c=[*colours, *["0.4"] * len(fits)][: len(fits)], clip_on=False)
    axes.set_yticks(places, [f"{fit.label}, p {fit._pvalue_in_words}" for fit in fits])
    axes.set_xscale("symlog", linthresh=close, linscale=0.5)
    axes.xaxis.set_major_formatter("{x:g}")
    if max(behind) > 1000:  # a label at every power of ten would touch the next
        axes.set_xticks([0, *100.0 ** np.arange(1, np.log10(2 * max(behind)) / 2)])
    axes.set(xlim=(-0.25 * close, 2 * max(*behind, 2 * close)), ylim=(len(fits) - 0.5, -0.5))
    axes.set(title="The ranking", xlabel=f"ΔAIC; grey: within {close:g}")
