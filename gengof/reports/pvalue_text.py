"""A p-value in words: to no more digits than are known, and under the method that gave it.

Where a method cannot reach a p-value, the text gives the bound that it does establish, and then
says how the smaller value was estimated.
"""

import math
from typing import NamedTuple

from gengof.calibration.references import Caveat
from gengof.thresholds import SIGNIFICANCE

_METHODS = {
    "limit": "asymptotic distribution",
    "corrected": "asymptotic distribution corrected for n",
}
# Below this, doubles soon cannot hold a probability.
_SMALLEST = 1e-300


class PValueText(NamedTuple):
    """What the p-value of one test rests on, and its text."""

    pvalue: float
    method: str
    standard_error: float | None = None
    resamples: int = 0
    caveat: Caveat | None = None
    # Why the p-value is exactly 0, if it is.
    why_zero: str = ""

    @property
    def _is_beyond(self) -> bool:
        """Whether it lies below what its method can establish."""
        return self.caveat is not None and self.pvalue < self.caveat.known_to

    @property
    def none_as_extreme(self) -> bool:
        return bool(self.resamples) and math.isclose(self.pvalue * (self.resamples + 1), 1)

    @property
    def _estimator(self) -> str:
        """What took the method's place in the far tail, if anything."""
        return self.caveat.estimator if self.caveat else ""

    @property
    def notes_told(self) -> tuple[str, ...]:
        """The result's notes that the text makes needless."""
        return (self.caveat.note,) if self.caveat and (self._is_beyond or self._estimator) else ()

    def relation(self) -> str:
        """As "= 0.03" or "< 0.001"."""
        return self.adjusted(self.pvalue, 1)

    def adjusted(self, pvalue: float, tests: int) -> str:
        """The relation of `pvalue`, which is this one as adjusted for so many tests."""
        if self.why_zero:
            return "= 0"
        if self._is_beyond and self.caveat:
            bound = _rounded_up(max(tests * self.caveat.known_to, pvalue), 1)
            is_telling = float(bound) <= SIGNIFICANCE or tests == 1
            return f"< {bound}" if is_telling else f"= {_rounded(max(pvalue, _SMALLEST), 1)}"
        if pvalue < _SMALLEST:
            return f"< {_SMALLEST:g}"
        if self.none_as_extreme:
            return f"<= {_rounded_up(pvalue, 2)}"
        if self._estimator and not self.standard_error:
            return f"= {_rounded(pvalue, 1)}"
        relative_error = (self.standard_error or 0) / self.pvalue
        return f"= {_rounded(pvalue, _known_digits(pvalue, pvalue * relative_error))}"

    @property
    def short_method(self) -> str:
        if self.why_zero:
            return "certain"
        return self._estimator or ("asymptotic" if self.method in _METHODS else self.method)

    @property
    def source(self) -> str:
        if self.why_zero:
            return self.why_zero
        name = self._estimator or _METHODS.get(self.method, self.method)
        if self._is_beyond and self.caveat:
            value = f"{self.pvalue:.1g}" if self.pvalue >= _SMALLEST else f"less than {_SMALLEST:g}"
            return f"{name}; {self.caveat.beyond.format(value)}"
        if self.none_as_extreme:
            return f"{name}; none of {self.resamples:,} resamples was as extreme"
        return f"{name}, standard error {self.standard_error:.1g}" if self.standard_error else name

    def __str__(self) -> str:
        return f"p {self.relation()} ({self.source})"


def _known_digits(pvalue: float, error: float) -> int:
    """Two significant digits, or one if the second is finer than the standard error's first."""
    if not 0 < error < math.inf:
        return 2
    return 2 if math.floor(math.log10(error)) < math.floor(math.log10(pvalue)) else 1


def _rounded_up(bound: float, digits: int) -> str:
    """A bound stays one.

    >>> _rounded_up(4.1e-5, 1), _rounded_up(0.001, 1), _rounded_up(1 / 75, 2)
    ('5e-05', '0.001', '0.014')
    """
    unit = 10.0 ** (math.floor(math.log10(bound)) + 1 - digits)
    return f"{math.ceil(bound / unit - 1e-9) * unit:.{digits}g}"


def _rounded(pvalue: float, digits: int) -> str:
    """With more digits only where rounding would carry it across the level.

    >>> _rounded(0.03002, 2), _rounded(0.0503, 2), _rounded(4.4e-5, 1), _rounded(0.9991, 2)
    ('0.030', '0.0503', '4e-05', '1')
    """
    while (float(f"{pvalue:.{digits}g}") <= SIGNIFICANCE) != (pvalue <= SIGNIFICANCE):
        digits += 1
    text = f"{pvalue:#.{digits}g}".replace(".e", "e")
    return "1" if float(text) == 1 else text
