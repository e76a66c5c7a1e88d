"""Pictures of the real data sets."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from workflow.figures.style import WIDTH, panels

_BARS: dict[str, Any] = {"color": "#9cc3e0", "edgecolor": "#17466b", "linewidth": 0.5}
_NULL: dict[str, Any] = {"color": "black", "linestyle": "--", "linewidth": 1}


def roses(data: dict[str, Any]) -> Figure:
    """The area of a sector is its count; the dashed circle is what uniformity would give."""
    figure = Figure(figsize=(WIDTH, 2.5), layout="constrained")
    dials = (
        ("turtles", 360, "Headings of turtles", r"${}\!^\circ$"),
        ("icu", 24, "Arrivals at intensive care", "{}:00"),
    )
    edges = np.linspace(0, 1, 25)
    for place, (name, period, title, tick) in enumerate(dials, start=1):
        panel = figure.add_subplot(1, 2, place, polar=True, theta_offset=np.pi / 2)
        counts, _ = np.histogram(data[name] % period, edges * period)
        panel.bar(2 * np.pi * edges[:-1], np.sqrt(counts), np.pi / 12, align="edge", **_BARS)
        panel.plot(np.linspace(0, 2 * np.pi, 100), np.full(100, np.sqrt(counts.mean())), **_NULL)
        labels = [tick.format(period * quarter // 4) for quarter in range(4)]
        panel.set_xticks(np.arange(4) * np.pi / 2, labels)
        panel.set(theta_direction=-1, yticks=[], axisbelow=True)
        panel.set_title(title, y=1.14)  # above the label of the top tick
        panel.tick_params(pad=4)
    return figure


def on_the_line(data: dict[str, Any], examples: dict[str, Any]) -> Figure:
    figure, (penguins, gravity, failures) = panels([3], 2.1)

    lengths, fit = data["penguins"], examples["penguins"]["parameters"]
    edges = np.arange(lengths.min() - 0.5, lengths.max() + 3, 3)
    penguins.hist(lengths, edges.tolist(), density=True, **_BARS)
    x = np.linspace(edges[0] - 5, edges[-1] + 5, 100)
    bell = np.exp(-(((x - fit["loc"]) / fit["scale"]) ** 2) / 2)
    penguins.plot(x, bell / (fit["scale"] * np.sqrt(2 * np.pi)), **_NULL)
    penguins.set(title="Penguins", xlabel="flipper length, mm", ylabel="density")

    for (period, values), colour, dash in zip(
        data["gravity"].items(), ("#0072B2", "#D53E00"), ("-", ":"), strict=True
    ):
        gravity.ecdf(values, label=period, color=colour, linestyle=dash)
    gravity.legend(handlelength=1.5, loc="upper left")
    gravity.set(title="Gravity", xlabel="deviation", ylabel="share at or below")

    hours = np.sort(data["air_conditioning"])
    failures.step(hours, np.arange(hours.size, 0, -1) / hours.size, color="#0072B2")
    scale = examples["air_conditioning"]["parameters"]["scale"]
    failures.plot(hours, np.exp(-hours / scale), **_NULL)
    failures.set(title="Air conditioning", xlabel="hours", ylabel="share at or above", yscale="log")
    return figure
