"""The statistic of data that are already on [0, 1]."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gengof.compiled import Floats
from gengof.families.base import Family
from gengof.families.choice import one_order
from gengof.inference import arguments
from gengof.inference.batches import in_batches
from gengof.inference.sorting import sorted_rows


def statistic(
    u: ArrayLike,
    family: str | Family = "ad",
    order: int = 1,
    *,
    axis: int | None = 0,
    workers: int = 1,
) -> Any:
    """How far the sample u is from uniform on [0, 1]: ∫ B(x)² w(x) dx.

    Parameters
    ----------
    u : array_like
        Numbers in [0, 1], such as the null's cdf at the data. Sorted rows are not sorted again.
    family : str or Family
    order : int
    axis : int or None
        The axis along which the samples lie; None takes all values as one sample.
    workers : int
        Threads to share many samples; -1 means every core. The result does not depend on it.

    Examples
    --------
    >>> import gengof
    >>> round(gengof.statistic([0.1, 0.4, 0.7], "cvm"), 6)
    0.06
    """
    chosen, order = one_order(family, order)
    if np.ma.is_masked(u):
        raise ValueError("u has masked values; pass u.compressed(), or use one_sample")
    rows, shape = arguments.as_rows(arguments.numbers(u, "u"), axis, "u")

    def work(batch: slice) -> Floats:
        ordered = sorted_rows(rows[batch])
        for end in (ordered[:, -1].max(), ordered[:, 0].min()):
            if not 0 <= end <= 1:
                found = "NaN" if np.isnan(end) else f"{end:.17g}"
                raise ValueError(
                    f"u must lie in [0, 1], but holds {found}; to test raw data, use one_sample"
                )
        return checked(chosen._precise_statistic(order, ordered), chosen, len(ordered))

    values = in_batches(work, len(rows), rows.shape[1], arguments.threads(workers))
    return values.reshape(shape) if shape else float(values[0])


def checked(values: Any, family: Family, count: int) -> Floats:
    """A plugin's own statistic may be wrong in shape, or NaN; neither must become a p-value."""
    values = np.asarray(values, dtype=float)
    if values.shape != (count,) or np.count_nonzero(np.isnan(values)):
        raise ValueError(f"family {family.name!r}: statistic must return one number for each row")
    return values
