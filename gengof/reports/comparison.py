"""The result of a comparison of fits: its rows, its table, and what can be concluded from it."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from gengof.models.base import listed
from gengof.reports.frames import frame
from gengof.reports.results import TestResult
from gengof.reports.text import pvalue_text
from gengof.reports.wording import name_of_test
from gengof.samples.observations import Observations
from gengof.thresholds import SIGNIFICANCE

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# An AIC within this of the best is, by the usual convention, about as good.
CLOSE = 2.0
_FIELDS = (
    *("name", "parameters", "known", "log_likelihood", "aic", "delta_aic", "aicc", "bic"),
    *("pvalue", "reason"),
)
_SCIPYS_DEFAULTS = {"loc": 0.0, "scale": 1.0}


@dataclass(frozen=True, repr=False)
class Fit:
    r"""One row of a comparison: a fitted family, its criteria and its test.

    Attributes
    ----------
    name : str
        SciPy's name of the family.
    parameters : dict
        The estimates, and those `known` values that are not SciPy's defaults.
    law : frozen SciPy distribution
        The fitted distribution, before any truncation.
    log_likelihood, aic, delta_aic : float
        NaN if the row is not ranked. `delta_aic` is the excess over the best row's AIC.
    bic, aicc : float
        Schwarz's criterion, and the AIC corrected for a small sample. Censored values count in n.
    result : TestResult or None
        The family's test, with its ``findings`` and ``distance``. None if the fit failed.
    pvalue : float
        That of the test.
    reason : str or None
        Why the row is not ranked.

    See Also
    --------
    compare_fits : Makes the rows.
    Comparison : Holds them.

    Notes
    -----
    With :math:`k` fitted parameters, the AIC is :math:`2k - 2 \log L` [1]_, the BIC is
    :math:`k \log n - 2 \log L`, and the AICc adds :math:`2k(k + 1) / (n - k - 1)` to the AIC.

    References
    ----------
    Quoted from the documentation of other software.

    .. [1] Akaike, H. (1974). A new look at the statistical model identification. IEEE Trans.
           Automat. Control 19, 716-723.

    Examples
    --------
    >>> import numpy as np
    >>> from scipy import stats
    >>> import gengof
    >>> x = stats.expon(scale=2).ppf((np.arange(200) + 0.5) / 200)
    >>> fits = gengof.compare_fits(x, ["norm", "expon"])
    >>> fits[0].name, round(float(fits[0].law.mean()), 1)
    ('expon', 2.0)
    """

    distribution: Any
    known: dict[str, float]
    result: TestResult | None = None
    log_likelihood: float = math.nan
    delta_aic: float = math.nan
    reason: str | None = None
    # Whether an end of the support is fitted, so that the estimates are not quite the maximum.
    is_approximate: bool = False
    # The name, with the known parameters if another row has the same family.
    label: str = ""

    @property
    def name(self) -> str:
        return self.distribution.name

    @property
    def parameters(self) -> dict[str, float]:
        if self.result is None:
            return {}
        given = {k: v for k, v in self.known.items() if v != _SCIPYS_DEFAULTS.get(k)}
        return self.result.parameters | given

    @property
    def law(self) -> Any:
        if self.result is None:
            raise ValueError(f"{self.name} was not fitted: {self.reason}")
        return self.distribution(**self.parameters)

    @property
    def aic(self) -> float:
        return 2 * (len(self.result.parameters) if self.result else 0) - 2 * self.log_likelihood

    @property
    def bic(self) -> float:
        if self.result is None:
            return math.nan
        return len(self.result.parameters) * math.log(self.result.n) - 2 * self.log_likelihood

    @property
    def aicc(self) -> float:
        if self.result is None:
            return math.nan
        count = len(self.result.parameters)
        left = self.result.n - count - 1
        return self.aic + (2 * count * (count + 1) / left if left > 0 else math.inf)

    @property
    def pvalue(self) -> float:
        return math.nan if self.result is None else self.result.pvalue

    @property
    def _pvalue_in_words(self) -> str:
        assert self.result is not None
        return pvalue_text(self.result).relation()

    def to_dict(self) -> dict[str, Any]:
        """As plain numbers, strings, lists and dictionaries."""
        result = None if self.result is None else self.result.to_dict()
        return {n: getattr(self, n) for n in _FIELDS} | {"result": result}

    def __repr__(self) -> str:
        if self.reason is not None:
            return f"<{self.label}, not ranked: {self.reason}>"
        pvalue = self._pvalue_in_words
        return f"<{self.label}: {_values(self.parameters)}; AIC {self.aic:.1f}, p {pvalue}>"


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Sequence[Fit]):
    """The fits, best first, and those that are not ranked last. It prints as a table.

    Attributes
    ----------
    fits : tuple of Fit
        The rows, which indexing gives too.
    conclusions : tuple of str
        Whether any distribution fits, and whether the leaders can be told apart.
    notes : tuple of str
        Whatever qualifies the comparison.

    See Also
    --------
    compare_fits : Makes it.
    Fit : One row.

    Notes
    -----
    The rows are ranked by AIC [1]_. By convention, the data cannot tell apart families whose AICs
    lie within 2. The table gives each kind of finding once, under the best fit that has it.

    References
    ----------
    Quoted from the documentation of other software.

    .. [1] Akaike, H. (1974). A new look at the statistical model identification. IEEE Trans.
           Automat. Control 19, 716-723.

    Examples
    --------
    >>> import numpy as np
    >>> from scipy import stats
    >>> import gengof
    >>> x = stats.expon(scale=2).ppf((np.arange(200) + 0.5) / 200)
    >>> fits = gengof.compare_fits(x, ["norm", "expon"])
    >>> fits.conclusions[0]
    'expon has the lowest AIC, and is not rejected at the 5% level.'
    """

    fits: tuple[Fit, ...]
    notes: tuple[str, ...]
    _observations: Observations = field(repr=False)

    def __getitem__(self, index: Any) -> Any:
        return self.fits[index]

    def __len__(self) -> int:
        return len(self.fits)

    @property
    def conclusions(self) -> tuple[str, ...]:
        rows = [fit for fit in self.fits if fit.reason is None]
        if not rows:
            return ("No candidate can be ranked.",)
        best, passing = rows[0].label, [fit.label for fit in self.fits if fit.pvalue > SIGNIFICANCE]
        if not passing:
            each = "each" if all(fit.result for fit in self.fits) else "each that could be fitted"
            said = [
                f"None of these distributions fits: {each} is rejected at the 5% level. "
                f"{best} has the lowest AIC, and its distance says how far off it is."
            ]
        elif best in passing:
            said = [f"{best} has the lowest AIC, and is not rejected at the 5% level."]
        else:
            verb = "is" if len(passing) == 1 else "are"
            said = [
                f"{best} has the lowest AIC, but is rejected at the 5% level; "
                f"{listed(passing)} {verb} not."
            ]
        if len(close := [fit.label for fit in rows if fit.delta_aic <= CLOSE + 1e-6]) > 1:
            said.append(
                f"The data cannot tell {listed(close)} apart: their AICs lie within {CLOSE:g}."
            )
        if len(rows) > 1 and passing:
            said.append(
                "Each p-value is for its own family alone. That of the best family ignores that it "
                "was selected, and so tends to be too large."
            )
        return tuple(said)

    def to_dict(self) -> dict[str, Any]:
        """As plain numbers, strings, lists and dictionaries."""
        return {
            "n": self._observations.n,
            "resolution": self._observations.resolution,
            "fits": [fit.to_dict() for fit in self.fits],
            "conclusions": list(self.conclusions),
            "notes": list(self.notes),
        }

    def to_frame(self) -> Any:
        """A pandas table with a row for each fit, whose columns are named as its fields."""
        columns = {name: [getattr(fit, name) for fit in self.fits] for name in _FIELDS}
        columns["distance"] = [
            fit.result.distance.value if fit.result else math.nan for fit in self
        ]
        return frame(columns, [fit.label for fit in self.fits])

    def plot(self, label: str | None = None) -> "Figure":
        """Draw the leading distributions over the data, their gaps from it, and the ranking."""
        from gengof.reports.figures.comparison_plot import plot_fits

        if not (rows := [fit for fit in self.fits if fit.reason is None]):
            raise ValueError("no candidate can be ranked, so there is nothing to draw")
        return plot_fits(rows, self._observations, label, CLOSE)

    def __repr__(self) -> str:
        heading = f"Comparison of fits to {self._observations.n:,} values"
        for result in [fit.result for fit in self.fits if fit.result][:1]:
            heading += f"; tests by {name_of_test(result.family, result.order)}"
        names = ("family", "AIC", "ΔAIC", "AICc", "BIC", "p-value", "distance", "parameters")
        cells = [names, *(_cells(fit) for fit in self.fits)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = [heading]
        told: set[tuple[str, int]] = set()
        for fit, (name, *numbers, parameters) in zip([None, *self.fits], cells, strict=True):
            aligned = map(str.rjust, numbers, widths[1:])
            lines.append("  ".join([name.ljust(widths[0]), *aligned, parameters]).rstrip())
            remarks = _remarks(fit, told) if fit else ()
            lines += [_wrapped(remark, "    ", "    ") for remark in remarks]
        sentences = [*self.conclusions, *(f"Note: {note}" for note in self.notes)]
        return "\n".join([*lines, *(_wrapped(each, "", "  ") for each in sentences)])


def ranked(fits: list[Fit], observations: Observations, notes: list[str]) -> Comparison:
    """In order of AIC. Those that have none keep their order, at the end."""
    fits = sorted(fits, key=lambda fit: math.inf if fit.reason else fit.aic)
    names, best = [fit.name for fit in fits], fits[0].aic
    for index, fit in enumerate(fits):
        given = ", ".join(f"{name}={value:g}" for name, value in fit.known.items())
        label = f"{fit.name}({given})" if names.count(fit.name) > 1 and given else fit.name
        fits[index] = replace(fit, delta_aic=fit.aic - best, label=label)
    if ends := [fit.label for fit in fits if fit.is_approximate and not fit.reason]:
        notes.append(
            f"For {listed(ends)} an end of the support is fitted, and kept off the data. The AIC "
            "is then not that of the likelihood's very maximum, and is only a rough guide."
        )
    results = [fit.result for fit in fits if fit.result]
    if len(results) > 1:  # what all the tests note is about the data
        notes += [note for note in results[0].notes if all(note in r.notes for r in results)]
    if fits[0].result and not fits[0].reason:
        notes += [f"{fits[0].label}: {n}" for n in fits[0].result.notes if n not in notes]
    return Comparison(tuple(fits), tuple(dict.fromkeys(notes)), observations)


def _values(parameters: dict[str, float]) -> str:
    """A location gets the digits that its scale calls for."""
    ratio = abs(parameters.get("loc", 0)) / parameters.get("scale", math.inf)
    more = min(int(math.log10(max(ratio, 1))), 11)
    return ", ".join(f"{k} = {v:.{4 + more * (k == 'loc')}g}" for k, v in parameters.items())


def _cells(fit: Fit) -> tuple[str, ...]:
    criteria = fit.aic, fit.delta_aic, fit.aicc, fit.bic
    ranks = ["-" if fit.reason else f"{each:.1f}" for each in criteria]
    if fit.result is None:
        return fit.label, *ranks, "-", "-", ""
    pvalue = fit._pvalue_in_words.removeprefix("= ")
    return fit.label, *ranks, pvalue, f"{fit.result.distance.value:.3f}", _values(fit.parameters)


def _remarks(fit: Fit, told: set[tuple[str, int]]) -> list[str]:
    """Each kind of finding stands once, under the best fit that has it, and is added to `told`."""
    remarks = [] if fit.reason is None else [f"not ranked: {fit.reason}"]
    for finding in fit.result.findings if fit.result else ():
        if (kind := (finding.feature, finding.direction)) not in told:
            told.add(kind)
            remarks.append(str(finding))
    return remarks


def _wrapped(text: str, first: str, later: str) -> str:
    return textwrap.fill(
        text, 88, initial_indent=first, subsequent_indent=later, break_on_hyphens=False
    )
