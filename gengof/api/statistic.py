"""The statistic of data that are already on [0, 1]."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gengof import arguments
from gengof.batches import in_batches
from gengof.compiled import Floats
from gengof.families.base import Family
from gengof.families.choice import one_order
from gengof.families.combination import Member
from gengof.samples.conversion import convert, plain_values
from gengof.samples.data import as_rows
from gengof.samples.sorting import sorted_rows


def statistic(
    u: ArrayLike,
    family: str | Family = "ad",
    order: int = 1,
    *,
    axis: int | None = 0,
    workers: int = 1,
) -> Any:
    r"""How far a sample is from uniform on [0, 1], without a p-value.

    Parameters
    ----------
    u : array_like
        Numbers in [0, 1], such as the null's cdf at the data. Sorted rows are not sorted again.
    family : str or Family
        The family of statistics, such as "ad", "cvm" or "watson-truncated".
    order : int
        Order 1 is the classical statistic.
    axis : int or None
        The axis along which the samples lie; None takes all values as one sample.
    workers : int
        Threads to share many samples; -1 means every core. The result does not depend on it.

    Returns
    -------
    float or ndarray
        The statistic of each sample.

    See Also
    --------
    null_distribution : Its distribution under the null hypothesis.
    one_sample : The whole test, for raw data.

    Notes
    -----
    For the family's template :math:`\tau` and weight :math:`w`, it is [1]_

    .. math:: T = \int_0^1 B(x)^2 w(x) dx, \qquad B(x) = n^{-1/2} \sum_i \tau(u_i; x).

    References
    ----------
    .. [1] Hwang, H.-K. and Kuriki, S. (2024). Integrated empirical measures and generalizations of
           classical goodness-of-fit statistics. arXiv:2404.06040.

    Examples
    --------
    >>> import gengof
    >>> round(gengof.statistic([0.1, 0.4, 0.7], "cvm"), 6)
    0.06
    """
    member = Member(*one_order(family, order))
    converted = convert(u, "u")
    if converted.masked is not None:
        raise ValueError("u has masked values; pass u.compressed(), or use one_sample")
    rows, shape = as_rows(plain_values(converted, "u"), axis, "u")

    def work(batch: slice) -> Floats:
        ordered = sorted_rows(rows[batch])
        for end in (ordered[:, -1].max(), ordered[:, 0].min()):
            if not 0 <= end <= 1:
                found = "NaN" if np.isnan(end) else f"{end:.17g}"
                raise ValueError(
                    f"u must lie in [0, 1], but holds {found}; to test raw data, use one_sample"
                )
        return member.statistic(ordered, precise=True)

    values = in_batches(work, len(rows), rows.shape[1], arguments.threads(workers))
    return values.reshape(shape) if shape else float(values[0])
