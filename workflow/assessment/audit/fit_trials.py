"""Tests true nulls after a fit, and checks each fit against the parameters that drew its sample.

The criterion at the true parameters is a bound that any optimum must reach. It is stated anew
here, with SciPy's functions and from the notes that the result carries.
"""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

import gengof
from workflow.assessment.audit.study import Rate, level, share

# With 19 resamples the level 0.05 is exact, and a sample costs 20 fits.
SHORT = {"n_resamples": 19}
# A fit may fall short by this much log-likelihood, which no test can notice.
_SLACK = 0.02
_CENSORED = {
    "with the smallest value counted": (True, False),
    "with the largest value counted": (False, True),
    "with the smallest and the largest value counted": (True, True),
}


class Trial(NamedTuple):
    """What became of one sample."""

    pvalue: float = np.nan
    method: str = ""
    falls_short: bool = False
    refusal: str = ""


def criterion(law: Any, x: np.ndarray, censored: tuple[bool, bool]) -> np.ndarray:
    """The log-likelihood of sorted rows, whose first or last value may be censored."""
    logs = law.logpdf(x)
    if censored[0]:
        logs[:, :1] = np.log(law.cdf(x[:, :1]))
    if censored[1]:
        logs[:, -1:] = np.log(law.sf(x[:, -1:]))
    return logs.sum(axis=1)


def falls_short(law: Any, x: np.ndarray, known: dict[str, float], result: Any) -> np.ndarray:
    """Where the notes name several criteria for the rows, a row must reach one of them."""
    notes = [note for note in result.notes if "counted as censored" in note]
    named = [ends for words, ends in _CENSORED.items() if any(words in note for note in notes)]
    if not any(note.startswith("The ") for note in notes):
        named.append((False, False))
    fitted = law.dist(**known, **{name: v[:, None] for name, v in result.parameters.items()})
    with np.errstate(all="ignore"):
        reached = [criterion(fitted, x, ends) > criterion(law, x, ends) - _SLACK for ends in named]
    return ~np.any(reached, axis=0)


def trials(
    law: Any, known: dict[str, float], n: int, count: int, rng: np.random.Generator, **options: Any
) -> list[Trial]:
    """Of `count` samples from the truth, which are rounded if the options have a resolution."""
    (alone,) = _tested(law, np.array([[0.5]]), known, {})
    if "leaves nothing to test" not in alone.refusal:  # whatever the data; so draw none
        return [alone] * count
    x = np.sort(law.rvs((count, n), random_state=rng))
    if step := options.get("resolution"):
        x = step * np.round(x / step)
    with warnings.catch_warnings(action="ignore"):
        return _tested(law, x, known, options | ({"rng": rng} if "n_resamples" in options else {}))


def _tested(law: Any, x: np.ndarray, known: dict[str, float], options: Any) -> list[Trial]:
    try:
        result = gengof.one_sample(x, fit=law.dist, known=known, axis=1, **options)
    except ValueError as fault:
        if len(x) == 1:
            return [Trial(refusal=str(fault).split(". ")[0])]
        return [
            each for half in np.array_split(x, 2) for each in _tested(law, half, known, options)
        ]
    short = (
        np.zeros(len(x), bool) if "resolution" in options else falls_short(law, x, known, result)
    )
    methods = np.broadcast_to(result.method, len(x))
    return [Trial(*row) for row in zip(result.pvalue, methods, short, strict=True)]


def soundness(label: str, found: Sequence[Trial], may_refuse: bool = False) -> Iterator[Rate]:
    causes = "; ".join(sorted({each.refusal for each in found} - {""}))
    if fitted := [each.falls_short for each in found if not each.refusal]:
        yield share(f"{label}: fits below the truth", fitted, 0, high=0, remark=causes)
    if not may_refuse:
        refused = [bool(each.refusal) for each in found]
        yield share(f"{label}: refused", refused, 0, high=0, remark=causes)


def levels(label: str, found: Iterable[Trial]) -> Iterator[Rate]:
    tested = [each for each in found if not each.refusal]
    methods = " and ".join(sorted({each.method for each in tested}))
    yield level([each.pvalue for each in tested], label, remark=methods)
