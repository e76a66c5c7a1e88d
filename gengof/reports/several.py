"""Several tests as one table, with p-values adjusted by the method of Holm (1979).

Of m tests, it multiplies the smallest p-value by m, the next by m − 1, and so on, and keeps their
order. If each null whose adjusted p-value is below a level is rejected, the chance of any false
rejection is at most that level, however the tests depend on each other.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gengof.compiled import Floats
from gengof.reports.pvalue_text import PValueText
from gengof.thresholds import SIGNIFICANCE


def holm(pvalues: ArrayLike) -> Floats:
    """A test without a p-value does not count.

    >>> holm([0.25, 0.0625, float("nan"), 0.5]).tolist()
    [0.5, 0.1875, nan, 0.5]
    """
    flat = np.ravel(pvalues)
    order = np.argsort(flat)[: np.count_nonzero(~np.isnan(flat))]
    adjusted = np.full(flat.size, np.nan)
    adjusted[order] = np.maximum.accumulate(flat[order] * np.arange(order.size, 0, -1)).clip(max=1)
    return adjusted.reshape(np.shape(pvalues))


def table(heading: str, names: Sequence[str], rows: Sequence[dict[str, str] | str]) -> list[str]:
    """Each row has its entries by their titles, or else the reason why it has none."""
    entries = [row for row in rows if not isinstance(row, str)]
    widths = {title: max(len(title), *(len(row[title]) for row in entries)) for title in entries[0]}
    name_width = max(map(len, [heading, *names]))

    def line(name: str, row: dict[str, str] | str) -> str:
        if isinstance(row, str):
            return f"{name.ljust(name_width)}  not tested: {row}"
        cells = (row[title].rjust(width) for title, width in widths.items())
        return "  ".join([name.ljust(name_width), *cells])

    return [line(heading, {title: title for title in widths}), *map(line, names, rows)]


def entries(text: PValueText, adjusted: float, tests: int) -> dict[str, str]:
    return {
        "p-value": text.relation().removeprefix("= "),
        "Holm": text.adjusted(adjusted, tests).removeprefix("= "),
        "method": text.short_method,
    }


def too_few_resamples(
    names: Sequence[str], texts: Sequence[PValueText], adjusted: Sequence[float]
) -> str | None:
    """A warning if the least p-value that the resamples allow does not survive the adjustment."""
    rows = zip(names, texts, adjusted, strict=True)
    floored = [repr(name) for name, text, p in rows if p > SIGNIFICANCE and text.none_as_extreme]
    if not floored:
        return None
    return (
        f"No resample was as extreme as {', '.join(floored[:5])}, but there are too few for "
        f"{len(names)} tests; pass n_resamples={round(2 * len(names) / SIGNIFICANCE)} or more."
    )


def decision(names: Sequence[str], adjusted: Floats) -> str:
    count = int(np.count_nonzero(~np.isnan(adjusted)))
    allowing = f"at the {SIGNIFICANCE:.0%} level, allowing for {count} test{'s' * (count > 1)}"
    if found := [name for name, p in zip(names, adjusted, strict=True) if p <= SIGNIFICANCE]:
        return f"The null hypothesis is rejected {allowing}, for: {', '.join(found)}."
    return f"The null hypothesis is not rejected for any {allowing}."


def differences(names: Sequence[str], adjusted: Floats, findings: Sequence[Any]) -> list[str]:
    return [
        f"What differs in {name}: {'; '.join(map(str, found))}."
        for name, pvalue, found in zip(names, adjusted, findings, strict=True)
        if found and pvalue <= SIGNIFICANCE
    ]


def by_text(remarks: Sequence[tuple[str, str]], count: int) -> list[str]:
    """Each remark once, after the names that it concerns, unless these are all `count` of them."""
    concerned = defaultdict(list)
    for name, text in remarks:
        concerned[text].append(repr(name))
    return [
        text if len(names) == count > 1 else f"{', '.join(names)}: {text}"
        for text, names in concerned.items()
    ]
