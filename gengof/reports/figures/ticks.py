"""Keeps the labels of a horizontal axis apart. Matplotlib leaves room for four digits or so."""

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

_LONGEST_THAT_FITS = 4
# About so many characters fit along a panel, with those between the labels.
_CHARACTERS = 42


def thin_long_labels(*panels: Axes) -> None:
    for axes in panels:
        locator = axes.xaxis.get_major_locator()
        labels = axes.xaxis.get_major_formatter().format_ticks(list(locator()))
        longest = max(map(len, labels), default=0)
        if isinstance(locator, MaxNLocator) and longest > _LONGEST_THAT_FITS:
            locator.set_params(nbins=max(_CHARACTERS // (longest + 2), 2))
