"""The power comparison's figure: a line for each case, with every test's power on it.

gengof is the blue disc, and each competitor a grey tick. Where a competitor does better, a red bar
runs from gengof to the best of them, so the cases lost are what the eye sees first.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from workflow.assessment.power_comparison.names import COMBINATION, OURS
from workflow.figures.style import GREY, WIDTH, add_legend, line

Panel = dict[str, dict[str, float]]  # by case, and then by test

_LINE = 0.112  # inches, for a case
_HEADING = 2.0  # lines, for a suite's title
_TITLES = {"given law": "Fully specified null"}  # the key is part of the stored format


def power_by_case(rows: Iterable[Mapping[str, Any]], part: str) -> Figure:
    """From the rows of contest.csv. The suites of one part run down two columns."""
    panels: dict[str, Panel] = {}
    for row in (row for row in rows if row["part"] == part):
        # The published suites state their sizes, but for the circle's.
        sized = part != "published" or row["suite"] == "circle"
        case = f"{row['case']} ({row['n']})" if sized else row["case"]
        powers = panels.setdefault(row["suite"], {}).setdefault(case, {})
        powers[row["test"]] = 100 * float(row["power"])

    names = list(panels)

    def length(suites: list[str]) -> float:
        return sum(len(panels[name]) + _HEADING for name in suites)

    cut = min(range(1, len(names)), key=lambda k: max(length(names[:k]), length(names[k:])))
    columns = names[:cut], names[cut:]
    longest = max(map(length, columns))
    figure = Figure(figsize=(WIDTH, 0.75 + _LINE * longest), layout="constrained")
    for axes, column in zip(figure.subplots(1, 2), columns, strict=True):
        _draw_column(axes, {name: panels[name] for name in column})
        axes.set_ylim(longest + 0.8, 0.8)
    with rc_context({"legend.handlelength": 1.2, "legend.handletextpad": 0.4}):
        add_legend(figure, figure.axes)
    return figure


def _draw_column(axes: Axes, panels: Mapping[str, Panel]) -> None:
    height, labels = 0.0, {}
    for suite, cases in panels.items():
        height += _HEADING
        title = _TITLES.get(suite, suite[0].upper() + suite[1:])
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
        axes.text(0, height - 0.1, title, va="center", bbox=box)
        for case, powers in cases.items():
            height += 1
            labels[height] = case.replace("±", r"$\pm$")
            _draw_case(axes, height, powers)
    axes.set_yticks(list(labels), labels.values(), fontsize=7)
    axes.set(xlim=(-2, 102), xticks=range(0, 101, 25), xlabel="power, in percent")
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.grid(True)
    axes.set_axisbelow(True)


def _draw_case(axes: Axes, height: float, powers: Mapping[str, float]) -> None:
    ours, best = powers[OURS], max(powers.values())
    singles = [power for test, power in powers.items() if test not in (OURS, COMBINATION)]
    axes.plot(ours, height, "o", color=line(1)["color"], zorder=4, label=OURS)
    axes.plot(
        singles, [height] * len(singles), "|", color=GREY, ms=5, mew=0.7, label="a competitor"
    )
    if COMBINATION in powers:
        hollow: dict[str, Any] = {"color": "black", "mfc": "none", "ms": 3.2, "mew": 0.6}
        axes.plot(powers[COMBINATION], height, "D", zorder=3, label=COMBINATION, **hollow)
    if best > ours:
        bar: dict[str, Any] = {"color": line(2)["color"], "lw": 1.8, "solid_capstyle": "butt"}
        axes.plot([ours, best], [height] * 2, label="power lost", **bar)
