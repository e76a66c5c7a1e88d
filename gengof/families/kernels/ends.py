"""A quick look at the ends of sorted rows."""

import numpy as np

from gengof.compiled import Floats


def span(rows: Floats) -> tuple[float, float]:
    """The smallest and the largest value of one or more sorted rows."""
    if len(rows) == 1:  # the everyday case, which a reduction would slow by microseconds
        return rows.item(0), rows.item(-1)
    return float(np.fmin.reduce(rows[:, 0])), float(np.fmax.reduce(rows[:, -1]))


def may_touch_ends(u: Floats, low: float, high: float) -> bool:
    """False only if no point is below `low`, or at least `high`."""
    if not u.size:
        return False
    smallest, largest = span(u)
    return not (smallest >= low and largest < high)
