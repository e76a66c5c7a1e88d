"""The result of a test, and its report."""

import html
import math
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, is_dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from gengof.reports import several
from gengof.reports.distance import Distance
from gengof.reports.explanation import Components
from gengof.reports.frames import frame_of_result
from gengof.reports.wording import format_pvalue, name_of_test, share_out
from gengof.samples.grouping import name_of
from gengof.thresholds import SIGNIFICANCE

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_METHODS = {
    "limit": "limit law",
    "corrected": "limit law corrected for n",
    "simulation": "simulation",
    "permutation": "permutation",
}
# Of more groups, a report gives only the total size.
_MOST_SIZES = 8


@dataclass(frozen=True, repr=False)
class TestResult:
    """What a test found. It prints as a report, and unpacks as ``statistic, pvalue``.

    Attributes
    ----------
    statistic, pvalue : float
        Arrays, like the other numbers here, if many samples were tested along an axis. For several
        orders the statistic is minus the logarithm of the harmonic mean of their p-values.
    n : int
        The number of values used; for k samples, a tuple.
    family : str
    order : int or tuple of int
    method : str
        The one used: "limit", "corrected", "simulation" or "permutation".
    parameters : dict
        The fitted parameters, by SciPy's names.
    components : sequence
        The leading ξ_k, each with an ``index``, ``value``, ``pvalue`` and ``feature``.
    standard_error : float or None
        The Monte Carlo error of a simulated p-value.
    shares : dict
        For several orders, the part of the evidence that each gave. They add up to 1.
    notes : tuple of str
        Whatever qualifies the result.
    effective_n : float or None
        With ``dependent=True``, the number of independent values that would tell as much about the
        location or the spread, whichever is less. For k samples, a tuple.
    findings, distance
        What differs, and by how much. Each is worked out when it is first asked for.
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
        """The largest gap between the cdfs: its ``value``, 95% bounds ``low`` and ``high``, and
        its place ``at``."""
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
                "labels": self._names(),
                "pvalue_holm": self.pvalue_holm,
                "reasons": self.reasons,
            }
        return _plain({**values, "findings": self.findings, "distance": self.distance})

    def plot(self, label: str | None = None, names: Sequence[str] | None = None) -> "Figure":
        """Draw the data against the null, the process B(x), the components and a quantile plot.

        A true null leaves each band 5% of the time. `label` names the data, and `names` the groups.
        If each group had a test of its own, each gets a histogram and a quantile plot.
        """
        from gengof.reports.figures.plots import plot_groups, plot_result

        if self.reasons is not None:
            heading = name_of_test(self.family, self.order)
            explanation = self.components._explanation
            return plot_groups(
                explanation, heading, label, names or self._names(), self.pvalue_holm
            )
        if np.ndim(self.pvalue) or math.isnan(self.pvalue):
            raise ValueError("plot needs the result of one sample, without missing values")
        heading = f"{name_of_test(self.family, self.order)}: p {format_pvalue(self.pvalue)}"
        return plot_result(self.components._explanation, heading, label, names)

    def __repr__(self) -> str:
        lines = [self._heading(), self.components._explanation.title]
        lines += self._many() if np.ndim(self.pvalue) else self._numbers()
        sentences = [*self._verdict(), *(f"Note: {note}" for note in self.notes)]
        wrap = textwrap.TextWrapper(88, subsequent_indent="  ", break_on_hyphens=False)
        return "\n".join([*lines, *map(wrap.fill, sentences)])

    def _repr_html_(self) -> str:
        """For a notebook."""
        if self.reasons is not None:
            return f"<pre>{_text(repr(self))}</pre>"
        rows = [("null", self.components._explanation.title.removeprefix("null: "))]
        if np.ndim(self.pvalue):
            rows += [("results", line) for line in self._many()]
        else:
            pvalue = format_pvalue(self.pvalue).removeprefix("= ")
            rows += [("n", self._sizes()), ("statistic", f"{self.statistic:.5g}")]
            rows += [("p-value", f"{pvalue} ({self._method()})"), *self._details()]
        labels = ("verdict", "distance")
        rows += [*zip(labels, self._verdict(), strict=False), *(("note", n) for n in self.notes)]
        left = 'style="text-align: left"'
        cells = (f"<tr><th {left}>{_text(k)}</th><td {left}>{_text(v)}</td></tr>" for k, v in rows)
        return (
            f'<table class="tex2jax_ignore mathjax_ignore"><caption {left}>'
            f"{_text(self._heading())}</caption>{''.join(cells)}</table>"
        )

    def _heading(self) -> str:
        return f"Goodness-of-fit test: {name_of_test(self.family, self.order)}"

    def _names(self) -> list[str]:
        return [name_of(label) for label in self.labels or ()]

    def _of_group(self, index: int) -> dict[str, str]:
        entries = {"n": str(self.n[index])}
        if self.effective_n is not None:
            entries["effective"] = f"{self.effective_n[index]:.0f}"
        return entries | {
            "statistic": f"{self.statistic[index]:.5g}",
            "p-value": format_pvalue(self.pvalue[index]).removeprefix("= "),
            "Holm": format_pvalue(self.pvalue_holm[index]).removeprefix("= "),
            "method": np.broadcast_to(self.method, self.pvalue.shape)[index],
        }

    def _many(self) -> list[str]:
        if self.reasons is not None:
            rows = [reason or self._of_group(index) for index, reason in enumerate(self.reasons)]
            return several.table("group", self._names(), rows)
        count = f"{np.size(self.pvalue)} samples, in the shape {np.shape(self.pvalue)}"
        with np.printoptions(precision=4, threshold=8):
            return [count, f"statistic = {self.statistic}", f"p-value = {self.pvalue}"]

    def _method(self) -> str:
        error = f", standard error {self.standard_error:.2g}" if self.standard_error else ""
        return _METHODS.get(self.method, self.method) + error

    def _sizes(self) -> str:
        if not isinstance(self.n, tuple):
            return str(self.n)
        if len(self.n) > _MOST_SIZES:
            return f"{sum(self.n)} in {len(self.n)} groups"
        return " + ".join(map(str, self.n))

    def _numbers(self) -> list[str]:
        first = (
            f"n = {self._sizes()}, statistic = {self.statistic:.5g}, "
            f"p-value {format_pvalue(self.pvalue)} ({self._method()})"
        )
        return [first, *(f"{label}: {text}" if label else text for label, text in self._details())]

    def _details(self) -> Iterator[tuple[str, str]]:
        """Lines with their labels."""
        if self.standard_error and math.isclose(self.standard_error, self.pvalue):  # count = 0
            yield "", "No resample was as extreme, so the true p-value may be far smaller."
        if self.effective_n is not None:
            sizes = np.ravel(self.effective_n)
            shown = sizes if sizes.size <= _MOST_SIZES else [sizes.sum()]
            yield "effective sample size", " + ".join(f"{each:.0f}" for each in shown)
        if self.parameters:
            pairs = [f"{name} = {value:.6g}" for name, value in self.parameters.items()]
            if len(pairs) > 6:  # the coefficients of a regression
                pairs[4:-1] = [f"{len(pairs) - 5} more"]
            yield "fitted", ", ".join(pairs)
        if self.shares:
            yield "share of the evidence", share_out(self.shares)

    def _verdict(self) -> list[str]:
        """What differs, and by how much."""
        if self.reasons is not None:
            adjusted = self.pvalue_holm
            rows = zip(self._names(), adjusted, self.findings, strict=True)
            return [several.decision(self._names(), adjusted)] + [
                f"What stands out in {name}: {'; '.join(map(str, found))}."
                for name, pvalue, found in rows
                if found and pvalue <= SIGNIFICANCE
            ]
        if np.ndim(self.pvalue) or math.isnan(self.pvalue):
            return []
        if self.pvalue > SIGNIFICANCE:
            return ["No evidence against the null at the 5% level.", str(self.distance)]
        found = "; ".join(map(str, self.findings))
        found = found or f"no one feature; the cdfs part most {self.distance.where}"
        return [f"What stands out: {found}.{self._remedy()}", str(self.distance)]

    def _remedy(self) -> str:
        has_zeros = any((each.feature, each.direction) == ("zeros", 1) for each in self.findings)
        if has_zeros and self.parameters.keys() in ({"mu"}, {"n", "p"}):
            return " The zero-inflated zipoisson or zinbinom may fit."
        return ""


def _text(words: str) -> str:
    """As HTML that is neither markup nor, between dollar signs or backslashes, mathematics."""
    escaped = html.escape(words)
    return escaped.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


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
