"""Draws a result: the data against the null, the process B(x), the components, and the quantiles.

Lines differ in dash as well as colour, so the figure reads in grey and with any colour vision.
Names that come from the user are drawn as plain text.
"""

from collections.abc import Sequence
from functools import partial
from itertools import groupby
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from gengof.compiled import Floats
from gengof.hypotheses.diagnostics import GroupDiagnostics, SampleDiagnostics
from gengof.reports.components import Component
from gengof.reports.evidence import SampleEvidence
from gengof.reports.explanation import Explanation
from gengof.reports.figures import bands, overview
from gengof.reports.figures.bands import Curve
from gengof.reports.figures.cumulative_counts import CumulativeCounts, cumulative_counts
from gengof.reports.figures.overview import COLOURS, styles
from gengof.reports.figures.ticks import thin_long_labels
from gengof.reports.findings import masses
from gengof.reports.findings.masses import Masses
from gengof.reports.wording import format_value
from gengof.samples.scales import Scale

PLAIN_TEXT: Any = {
    "text.parse_math": False,
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
}
_BAND: dict[str, Any] = {"color": "0.87", "linewidth": 0}
_BAND_NAME = "95% band of the null, everywhere at once"
_MARKERS = "os^Dv"
_MOST_GROUPS = 8


class ShownOnce(Figure):
    """A notebook shows a cell's value, and then every figure that is still open."""

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        if "inline" in plt.get_backend():
            plt.close(self)
        return {}


def plot_result(
    explanation: Explanation, heading: str, label: str | None, names: Sequence[str] | None
) -> Figure:
    evidence = explanation.evidence
    diagnostics, member = evidence.diagnostics, (evidence.family, evidence.order)
    if isinstance(diagnostics, GroupDiagnostics) and names and len(names) != len(diagnostics.names):
        raise ValueError(f"names must name all {len(diagnostics.names)} groups")
    cumulative = cumulative_counts(diagnostics)
    with plt.rc_context(PLAIN_TEXT):
        figure = plt.figure(figsize=(10, 8), layout="constrained", FigureClass=ShownOnce)
        data = figure.add_subplot(2, 2, 1, polar=diagnostics.period is not None)
        process, components, quantiles = (figure.add_subplot(2, 2, place) for place in (3, 4, 2))
        label = _label(label, explanation.scale, diagnostics.period)
        if isinstance(diagnostics, SampleDiagnostics):
            label = diagnostics.units or label
            _draw_sample(data, quantiles, diagnostics, cumulative)
            titles = "Data and null", "the null's quantile", "x, the null's probability"
        else:
            names = list(names or diagnostics.names)
            overview.draw_groups(data, diagnostics, names)
            _quantiles(quantiles, _group_quantiles(diagnostics, cumulative), names)
            titles = "The groups", "the pooled quantile", "x, the pooled rank over N"
        data.set(title=titles[0], xlabel=data.get_xlabel() or label)
        quantiles.set(title="The quantiles", xlabel=titles[1], ylabel=label)
        thin_long_labels(data, quantiles)
        if _is_time(explanation.scale):
            _mark_times([data.xaxis, quantiles.xaxis, quantiles.yaxis], explanation.scale)
        _process(process, bands.process(cumulative, *member))
        process.set(title=f"The process at order {evidence.order}", xlabel=titles[2])
        errors = None
        if isinstance(evidence, SampleEvidence):
            errors = evidence.errors * np.sqrt(cumulative.inflation)
        limit = bands.component_limit(cumulative, *member, errors)
        _components(components, explanation.components, limit)
        figure.suptitle(f"{heading}\n{explanation.title}")
    return figure


def plot_groups(
    explanation: Explanation,
    heading: str,
    label: str | None,
    names: Sequence[str],
    adjusted: Floats,
) -> Figure:
    """For one test of each group. Of many, those with the smallest `adjusted` p-values."""
    if len(names) != adjusted.size:
        raise ValueError(f"names must name all {adjusted.size} groups")
    is_shown = np.isin(np.arange(adjusted.size), np.argsort(adjusted, kind="stable")[:_MOST_GROUPS])
    shown = list(explanation.diagnostics(is_shown))
    texts = explanation.pvalue_texts
    across = 1 if len(shown) <= 3 else 2
    down = -(-len(shown) // across)
    with plt.rc_context(PLAIN_TEXT):
        size = 8 * across, 0.6 + 2.9 * down
        figure = plt.figure(figsize=size, layout="constrained", FigureClass=ShownOnce)
        for place, (index, diagnostics) in enumerate(shown):
            assert isinstance(diagnostics, SampleDiagnostics)
            is_polar = diagnostics.period is not None
            data = figure.add_subplot(down, 2 * across, 2 * place + 1, polar=is_polar)
            quantiles = figure.add_subplot(down, 2 * across, 2 * place + 2)
            _draw_sample(data, quantiles, diagnostics, cumulative_counts(diagnostics))
            own_label = _label(label, explanation.scale, diagnostics.period)
            pvalue = texts[index].adjusted(adjusted[index], len(texts))
            data.set(title=f"{names[index]}: Holm's p {pvalue}", xlabel=own_label)
            quantiles.set(title=names[index], xlabel="the null's quantile", ylabel=own_label)
            thin_long_labels(data, quantiles)
        some = f"; {len(shown)} of {adjusted.size} groups" * (len(shown) < adjusted.size)
        figure.suptitle(f"{heading}{some}\n{explanation.title}")
    return figure


def _label(given: str | None, scale: Scale, period: float | None) -> str:
    label = given or scale.unit or ("value" if period is None else "angle")
    return label if scale.origin is None or _is_time(scale) else f"{label} less {scale.origin}"


def _draw_sample(
    data: Axes, quantiles: Axes, diagnostics: SampleDiagnostics, cumulative: CumulativeCounts
) -> None:
    null = masses.of_null(diagnostics.transformed)
    overview.draw_sample(data, diagnostics, null)
    shown = "data, completed by the null" if diagnostics.is_censored else "data"
    _quantiles(quantiles, {0: _sample_quantiles(diagnostics, null, cumulative)}, [shown])


def _order_statistics(values: Floats, counts: np.ndarray, ranks: Floats) -> Floats:
    return values[np.cumsum(counts).searchsorted(ranks - 0.5).clip(0, values.size - 1)]


def _sample_quantiles(
    diagnostics: SampleDiagnostics, distribution: Masses, cumulative: CumulativeCounts
) -> Curve:
    n, (low, high) = cumulative.sizes[0], bands.count_bounds(cumulative)
    if diagnostics.overlaps:  # each point is spread over its interval, as in the cumulative counts
        last = (
            cumulative.levels[-1:] if diagnostics.units else 1
        )  # scores beyond it are drawn there
        values = distribution.quantiles(np.append(cumulative.levels * (1 - 1e-9), last))
        table = values, np.diff(cumulative.data[0], prepend=0, append=n)
        low, high = np.floor(low + 0.5 * bool(diagnostics.units)), high + 0.5
    else:
        table = diagnostics.transformed.observations.table()
    sample = partial(_order_statistics, *table)
    return bands.quantiles(distribution, cumulative.levels, n, low[0], high[0], sample)


def _group_quantiles(
    diagnostics: GroupDiagnostics, cumulative: CumulativeCounts
) -> dict[int, Curve]:
    """Of many groups, those that come nearest to leaving their bands, or leave them furthest."""
    blocks, (low, high) = (
        diagnostics.counts.sum(axis=0, dtype=float),
        bands.count_bounds(cumulative),
    )
    pooled, curves = Masses(diagnostics.values, blocks, blocks.sum(), True), {}
    excess = np.abs(2 * cumulative.data - low - high) / (high - low + 1e-9)
    for group in np.sort(np.argsort(-excess.max(axis=1, initial=0))[: len(_MARKERS)]).tolist():
        sample = partial(_order_statistics, diagnostics.values, diagnostics.counts[group])
        n = cumulative.sizes[group]
        curves[group] = bands.quantiles(
            pooled, cumulative.levels, n, low[group], high[group], sample
        )
    return curves


def _quantiles(axes: Axes, curves: dict[int, Curve], names: Sequence[str]) -> None:
    """Points outside their band are filled."""
    x, y = (np.concatenate([curve[part] for curve in curves.values()]) for part in (0, 1))
    least, most = min(x.min(), y.min()), max(x.max(), y.max())
    room = 0.08 * (most - least) or 0.5
    handles, labels = [], [names[group] for group in curves]
    for (group, curve), marker in zip(curves.items(), _MARKERS, strict=False):
        colour = COLOURS[group % len(COLOURS)]
        style = _BAND if len(curves) == 1 else {"color": colour, "alpha": 0.13, "linewidth": 0}
        band = axes.fill_between(curve.x, curve.low, curve.high, **style)
        dots: dict[str, Any] = {
            "marker": marker,
            "linestyle": "",
            "markersize": 3.5,
            "color": colour,
        }
        handles += axes.plot(curve.x, curve.y, fillstyle="none", markeredgewidth=0.6, **dots)
        outside = (curve.y < curve.low - 1e-7 * room) | (curve.y > curve.high + 1e-7 * room)
        axes.plot(curve.x[outside], curve.y[outside], **dots)
    axes.plot(*[[x.min(), x.max()]] * 2, "k--", linewidth=0.8)
    axes.set_ylim(least - room, most + room)
    if len(curves) > 1:
        title = f"the {len(curves)} of {len(names)} that differ most" * (len(names) > len(curves))
        labels = [*labels, "95% bands; filled points are outside"]
    else:
        title, labels = "", [f"{labels[0]}; filled if outside the band", _BAND_NAME]
    axes.legend(
        [*handles, band], labels, title=title, loc="upper left", frameon=False, fontsize="small"
    )


def _is_time(scale: Scale) -> bool:
    return isinstance(scale.origin, np.datetime64 | np.timedelta64)


def _mark_times(axes: Sequence[Any], scale: Scale) -> None:
    """The test measures dates and durations from an origin."""
    for axis in axes:
        axis.set_major_locator(MaxNLocator(3, integer=True))
        width = float(np.ptp(axis.get_view_interval()))
        axis.set_major_formatter(FuncFormatter(lambda x, _, w=width: format_value(x, w, scale)))
        axis.set_tick_params(labelsize="small", labelrotation=15)


def _process(axes: Axes, curve: Curve) -> None:
    band = axes.fill_between(curve.x, curve.low, curve.high, **_BAND)
    for path, (colour, dash) in zip(curve.y, styles(), strict=False):
        axes.plot(curve.x, path, color=colour, linestyle=dash)
    axes.axhline(0, color="0.5", linewidth=0.6)
    axes.legend([band], [_BAND_NAME], loc="upper left", frameon=False, fontsize="small")
    axes.set(ylabel="B(x) √w(x)", xlim=(0, 1))
    axes.margins(y=0.15)


def _components(axes: Axes, components: Sequence[Component], limit: float) -> None:
    axes.axhspan(-limit, limit, **_BAND)
    values = [each.value for each in components]
    axes.bar(range(len(values)), values, color=COLOURS[0], width=0.6)
    # Neighbours that see the same feature, as a sine and a cosine do, share one label.
    runs = [list(run) for _, run in groupby(components, key=lambda each: each.feature)]
    axes.set_xticks(
        [np.mean([each.index - 1 for each in run]) for run in runs],
        [run[0].feature.replace("shape of ", "") for run in runs],
    )
    axes.axhline(0, color="0.5", linewidth=0.6)
    axes.set(title="The leading components", ylabel="standardized value")
    axes.margins(y=0.15)
