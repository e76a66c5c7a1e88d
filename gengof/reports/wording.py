"""How numbers and comparisons are written in reports and figures."""

import math
from typing import Any

import numpy as np

from gengof.reports.findings.finding import CLEAR, Finding
from gengof.samples.scales import PLAIN, Scale
from gengof.thresholds import SIGNIFICANCE

COMPARISONS = {
    "location": ("higher", "lower"),
    "spread": ("more spread out", "less spread out"),
    "skew": ("more skewed to the right", "more skewed to the left"),
    "tails": ("heavier-tailed", "lighter-tailed"),
}
_TESTS = {
    "ad": "Anderson-Darling",
    "cvm": "Cramér-von Mises",
    "cvm-truncated": "truncated Cramér-von Mises",
    "watson": "Watson",
    "watson-truncated": "truncated Watson",
}


def compared(
    feature: str,
    z: float,
    subject: str,
    other: str,
    group: str | None = None,
    values: tuple[float, float] = (0.0, 0.0),
) -> Finding:
    """`values` measure the feature in the subject and in the other."""
    comparison = COMPARISONS[feature][int(z < 0)]
    own, others = values
    if feature == "skew" and others * z < 0 and own * np.sign(z) < abs(others) / 2:
        # The other is skewed the opposite way, and the subject hardly in this one, if at all.
        comparison = f"less skewed to the {'right' if z < 0 else 'left'}"
    words = f"{feature} ({subject} {comparison} than {other})"
    return Finding(feature, 1 if z > 0 else -1, words, abs(float(z)), group)


def clear_among(groups: int) -> float:
    """The standard errors that a claim needs if it is about the clearest of several groups."""
    from scipy.special import ndtr, ndtri

    return CLEAR if groups <= 2 else -float(ndtri(ndtr(-CLEAR) / groups))


def format_value(value: float, width: float, scale: Scale = PLAIN) -> str:
    """A value in the data's own terms, to about a hundredth of the `width` of the data."""
    restored: Any = scale.restore(value)
    if isinstance(restored, np.datetime64 | np.timedelta64):
        return _format_time(restored, width)
    if isinstance(restored, int):
        return str(restored)
    if 0 < width < math.inf and math.isfinite(restored):
        restored = round(float(restored), min(2 - math.floor(math.log10(width)), 320))
    return f"{restored + 0.0:.15g}" + (f" {scale.unit}" if scale.unit else "")


def _format_time(time: Any, width: float) -> str:
    """In the coarsest unit of which the data's `width`, in the time's own ticks, holds 30."""
    tick, count = np.datetime_data(time.dtype)
    if tick in ("h", "m", "s", "ms", "us", "ns"):
        for unit in "D", "m", "s", "ms", "us":
            ticks = np.timedelta64(1, unit) / np.timedelta64(count, tick)  # type: ignore[call-overload]
            if 1 < ticks <= width / 30:
                return str(time.astype(f"{time.dtype.kind}8[{unit}]"))
    return str(time)


def format_angle(angle: float, period: float) -> str:
    """Within [0, period), to about a degree."""
    rounded = round(angle % period, math.ceil(math.log10(180 / period)))
    return f"{rounded if rounded < period else 0:.15g}"


def format_estimate(value: float, low: float, high: float) -> str:
    """The interval is rounded outwards, to the digits that tell its ends apart.

    >>> format_estimate(0.0984, 0.0249, 0.1718)
    '0.10 (95% confidence interval 0.02 to 0.18)'
    """
    digits = max(2, 1 - math.floor(math.log10(max(high - low, 1e-12) * 1.0001)))
    digits -= digits > 2 and (high - low) * 10**digits >= 50
    scaled = round(value * 10**digits), math.floor(low * 10**digits), math.ceil(high * 10**digits)
    shown, start, end = (
        f"{each / 10**digits:.{digits}f}" if each % 10**digits else f"{each // 10**digits}"
        for each in scaled
    )
    if value and not scaled[0]:
        shown = f"{value:.1g}"
    return f"{shown} ({1 - SIGNIFICANCE:.0%} confidence interval {start} to {end})"


def name_of_test(family: str, order: int | tuple[int, ...] | str) -> str:
    if family == order:
        return "combined, order auto"
    orders = f"orders {str(order)[1:-1]}" if isinstance(order, tuple) else f"order {order}"
    return f"{_TESTS.get(family, family)}, {orders}"
