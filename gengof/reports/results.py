"""The result of a test, and its report."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, is_dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from gengof.reports import several, text
from gengof.reports.distance import Distance
from gengof.reports.explanation import Components
from gengof.reports.frames import frame_of_result
from gengof.reports.wording import name_of_test
from gengof.thresholds import SIGNIFICANCE

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class TestResult:
    """What a test found. It prints as a report, and unpacks as ``statistic, pvalue``.

    Attributes
    ----------
    statistic : float
        For several orders, or "auto", it is minus the logarithm of a mean of the members' p-values.
    pvalue : float
        With all its digits. The report gives only those that are known.
    n : int
        The number of values used; for k samples, a tuple.
    family : str
        The family of statistics.
    order : int, tuple of int, or "auto"
        The order of the test.
    method : str
        "limit" for the asymptotic distribution, "corrected" for that with a correction for n,
        "simulation" or "permutation". If another estimate took over far in the tail, a note says
        so.
    parameters : dict
        The fitted parameters, by SciPy's names.
    components : sequence of Component
        The statistic's leading components.
    standard_error : float or None
        The Monte Carlo error of a simulated p-value.
    shares : dict
        For a combined test, the part of the evidence that each member gave. They add up to 1.
    notes : tuple of str
        Whatever qualifies the result.
    effective_n : float or None
        With ``dependent=True``, the number of independent values that would tell as much about the
        location or the spread, whichever is less. For k samples, a tuple.

    See Also
    --------
    Finding : An entry of ``findings``.
    Distance : The ``distance``.
    Component : An entry of ``components``.

    Notes
    -----
    The numbers are arrays if many samples were tested, along an axis or by group. A Monte Carlo
    p-value counts the sample among its resamples [1]_, and ``pvalue_holm`` is by the method of
    [2]_. The findings, the distance and the components are worked out when they are first asked
    for.

    References
    ----------
    Quoted from the documentation of other software.

    .. [1] Phipson, B. and Smyth, G. K. (2010). Permutation p-values should never be zero. Stat.
           Appl. Genet. Mol. Biol. 9.
    .. [2] Holm, S. (1979). A simple sequentially rejective multiple test procedure. Scand. J.
           Statist. 6, 65-70.

    Examples
    --------
    >>> import gengof
    >>> result = gengof.two_sample([1, 2, 3, 4, 5], [6, 7, 8, 9, 10])
    >>> statistic, pvalue = result
    >>> round(pvalue, 4), result.method, result.distance.value
    (0.0079, 'permutation', 1.0)
    """

    __test__ = False  # not a test case, whatever pytest makes of the name

    statistic: Any
    pvalue: Any
    n: Any
    family: str
    order: int | tuple[int, ...] | str
    method: Any
    parameters: dict[str, Any]
    components: Components
    standard_error: Any
    shares: dict[Any, Any]
    notes: tuple[str, ...]
    effective_n: Any = None

    def __iter__(self) -> Iterator[Any]:
        return iter((self.statistic, self.pvalue))

    @property
    def findings(self) -> Any:
        """What can be said of how the data differ: a tuple, clearest first.

        Each has a ``feature`` and a ``direction``, and prints as words. There are none unless the
        p-value is 0.05 or less. Along an axis, this is an array of tuples.
        """
        return self.components._explanation.findings(np.less_equal(self.pvalue, SIGNIFICANCE))

    @property
    def distance(self) -> Distance:
        """The largest gap between the cdfs: a `Distance`, with its 95% confidence interval."""
        return self.components._explanation.distance

    @property
    def labels(self) -> tuple[Any, ...] | None:
        """Those of the groups, or of a pandas table's columns, if each had a test of its own."""
        return self.components._explanation.labels

    @property
    def reasons(self) -> tuple[str | None, ...] | None:
        """If each group had a test of its own: why it could not be tested, or None."""
        return self.components._explanation.reasons

    @property
    def pvalue_holm(self) -> Any:
        """The p-values of several tests, adjusted for their number by Holm's method."""
        return several.holm(self.pvalue)[()]

    def to_frame(self) -> Any:
        """A pandas table with a row for each test, whose columns are named as the fields."""
        return frame_of_result(self)

    def to_dict(self) -> dict[str, Any]:
        """The fields, the findings and the distance as plain numbers, strings, lists and dicts.

        This, or its JSON, is the way to store a result. A pickle only carries it between processes
        of one version.
        """
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        if self.effective_n is None:
            del values["effective_n"]
        values["components"] = list(self.components)
        if self.reasons is not None:
            values |= {
                "labels": text.names_of(self),
                "pvalue_holm": self.pvalue_holm,
                "reasons": self.reasons,
            }
        return _plain({**values, "findings": self.findings, "distance": self.distance})

    def plot(self, label: str | None = None, names: Sequence[str] | None = None) -> "Figure":
        """Draw a histogram, the process B(x), the components and a quantile plot.

        A true null leaves each band 5% of the time. `label` names the data, and `names` the groups.
        If each group had a test of its own, each gets a histogram and a quantile plot.
        """
        from gengof.reports.figures.plots import plot_groups, plot_result

        heading = f"Goodness-of-fit test ({name_of_test(self.family, self.order)})"
        explanation = self.components._explanation
        if self.reasons is not None:
            return plot_groups(
                explanation, heading, label, names or text.names_of(self), self.pvalue_holm
            )
        if np.ndim(self.pvalue) or math.isnan(self.pvalue):
            raise ValueError("plot needs the result of one sample, without missing values")
        pvalue = text.pvalue_text(self).relation()
        return plot_result(explanation, f"{heading}: p {pvalue}", label, names)

    def __repr__(self) -> str:
        return text.plain_text(self)

    def _repr_html_(self) -> str:
        """For a notebook."""
        return text.as_html(self)


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        pairs = ((each.name, getattr(value, each.name)) for each in fields(value) if each.repr)
        return {name: _plain(item) for name, item in pairs if item is not None}
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if not isinstance(value, np.ndarray | np.generic):
        return value
    if value.dtype.kind in "mM":
        return np.reshape([str(each) for each in value.flat], value.shape).tolist()
    return _plain(value.tolist()) if value.dtype.kind == "O" else value.tolist()
