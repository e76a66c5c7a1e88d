"""What a result prints, for a reader who has had one course in statistics.

    Goodness-of-fit test: Anderson-Darling, order 1
    Null hypothesis: expon(loc=0) with scale fitted
    Sample: n = 205; fitted scale = 90.522
    The null hypothesis is rejected at the 5% level: p = 0.030 (asymptotic distribution) ...
    Largest gap between the cumulative distributions: 0.08 (95% confidence interval ...
    What differs: ...

The plain text and a notebook's table have the same lines.
"""

import html
import math
import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np

from gengof.reports import several
from gengof.reports.pvalue_text import PValueText
from gengof.reports.wording import name_of_test
from gengof.samples.grouping import name_of
from gengof.thresholds import SIGNIFICANCE

Result = Any  # a TestResult, whose module imports this one

# Of more groups, a report gives only the total size.
_MOST_SIZES = 8
# Of more parameters, as in a regression, it gives the first four and the last.
_MOST_PARAMETERS = 6
_WRAPPER = textwrap.TextWrapper(88, subsequent_indent="  ", break_on_hyphens=False)


def plain_text(result: Result) -> str:
    lines = [*heading(result), *_table(result), *map(_WRAPPER.fill, _sentences(result))]
    return "\n".join(lines)


def as_html(result: Result) -> str:
    if np.ndim(result.pvalue):
        return f"<pre>{_escaped(plain_text(result))}</pre>"
    title, null = heading(result)
    left = 'style="text-align: left"'
    rows = (f"<tr><td {left}>{_escaped(line)}</td></tr>" for line in [null, *_sentences(result)])
    return (
        f'<table class="tex2jax_ignore mathjax_ignore"><caption {left}>'
        f"{_escaped(title)}</caption>{''.join(rows)}</table>"
    )


def heading(result: Result) -> tuple[str, str]:
    return (
        f"Goodness-of-fit test: {name_of_test(result.family, result.order)}",
        f"Null hypothesis: {result.components._explanation.title.removeprefix('null: ')}",
    )


def names_of(result: Result) -> list[str]:
    return [name_of(label) for label in result.labels or ()]


def pvalue_text(result: Result) -> PValueText:
    """Of a single test. A copy that was given another p-value speaks for that one."""
    found = result.components._explanation.pvalue_texts.get(0)
    if found is None or found.pvalue != result.pvalue:
        return PValueText(result.pvalue, result.method)
    return found


def notes_to_print(result: Result) -> list[str]:
    """Without those that the p-value's own line has told."""
    told = () if np.ndim(result.pvalue) else pvalue_text(result).notes_told
    return [note for note in result.notes if note not in told]


def _table(result: Result) -> list[str]:
    """Of many tests."""
    if result.reasons is not None:
        rows = [reason or _row(result, index) for index, reason in enumerate(result.reasons)]
        return several.table("group", names_of(result), rows)
    if not np.ndim(result.pvalue):
        return []
    count = f"{np.size(result.pvalue)} samples, in the shape {np.shape(result.pvalue)}"
    # Their methods may differ, so none is given below the level to which all are established.
    least = 0.001 if result.effective_n is None else 0.01

    def shown(pvalue: Any) -> str:
        return f"<{least:g}" if pvalue < least else f"{pvalue:.2g}"

    with np.printoptions(threshold=8, formatter={"float_kind": shown}):
        return [count, f"p-values: {result.pvalue}", "to_frame() gives a table of the results."]


def _row(result: Result, index: int) -> dict[str, str]:
    texts = result.components._explanation.pvalue_texts
    entries = {"n": str(result.n[index])}
    if result.effective_n is not None:
        entries["effective"] = f"{result.effective_n[index]:.0f}"
    return entries | several.entries(texts[index], result.pvalue_holm[index], len(texts))


def _sentences(result: Result) -> Iterator[str]:
    if result.reasons is not None:
        names, adjusted = names_of(result), result.pvalue_holm
        yield several.decision(names, adjusted)
        yield from several.differences(names, adjusted, result.findings)
    elif not np.ndim(result.pvalue):
        yield _sample(result)
        if math.isnan(result.pvalue):
            yield "The p-value is nan, since a value is missing."
        else:
            yield from _conclusions(result)
    yield from (f"Note: {note}" for note in notes_to_print(result))


def _sample(result: Result) -> str:
    parts = [f"n = {_sizes(result.n)}"]
    if result.effective_n is not None:
        parts.append(f"effective sample size {_sizes(result.effective_n)}")
    if result.parameters:
        pairs = [f"{name} = {value:.6g}" for name, value in result.parameters.items()]
        if len(pairs) > _MOST_PARAMETERS:
            pairs[4:-1] = [f"{len(pairs) - 5} more"]
        parts.append(f"fitted {', '.join(pairs)}")
    # A combined test's statistic is made of p-values, and tells a reader nothing more.
    if isinstance(result.order, int) and not math.isnan(result.statistic):
        parts.append(f"statistic = {result.statistic:.4g}")
    return "; ".join(parts)


def _sizes(sizes: float | tuple[float, ...]) -> str:
    if not isinstance(sizes, tuple):
        return f"{sizes:.0f}"
    if len(sizes) > _MOST_SIZES:
        return f"{sum(sizes):.0f} in {len(sizes)} groups"
    return " + ".join(f"{each:.0f}" for each in sizes)


def _conclusions(result: Result) -> Iterator[str]:
    """The decision, the size of the difference, and what differs."""
    is_rejected = result.pvalue <= SIGNIFICANCE
    decision = "rejected" if is_rejected else "not rejected"
    pvalue = pvalue_text(result)
    yield f"The null hypothesis is {decision} at the {SIGNIFICANCE:.0%} level: {pvalue}."
    if not is_rejected:
        yield str(result.distance)
        return
    reaches_zero = " The interval reaches 0 since the test is more sensitive than this gap."
    yield str(result.distance) + reaches_zero * (result.distance.low == 0)
    found = "; ".join(map(str, result.findings)) or "no single feature is clear"
    yield f"What differs: {found}.{_remedy(result)}"
    if isinstance(result.order, tuple) and result.shares:
        order = max(result.shares, key=result.shares.__getitem__)
        yield f"Order {order} gives the strongest evidence."


def _remedy(result: Result) -> str:
    has_zeros = any((each.feature, each.direction) == ("zeros", 1) for each in result.findings)
    title = result.components._explanation.title
    if has_zeros and title.startswith(("null: poisson", "null: nbinom")) and result.parameters:
        return " The zero-inflated zipoisson or zinbinom may fit."
    return ""


def _escaped(words: str) -> str:
    """As HTML that is neither markup nor, between dollar signs or backslashes, mathematics."""
    escaped = html.escape(words)
    return escaped.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
