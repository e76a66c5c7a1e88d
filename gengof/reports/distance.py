"""How far the true distribution is from the null, or groups from each other.

The distance is the largest gap between two cdfs. On a circle it is the largest difference in the
probability of an arc, which is the same gap at the origin where it is greatest. Either differs
from its estimate by no more than the estimated cdf does from the true one, whatever the null is and
however it was fitted. The inequality of Dvoretzky, Kiefer and Wolfowitz (1956) bounds that, which
gives the confidence interval.
"""

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from gengof.compiled import Floats
from gengof.hypotheses.diagnostics import Diagnostics, GroupDiagnostics, SampleDiagnostics
from gengof.laws.projected import GRID
from gengof.reports.censored_cdf import CdfEstimate, censored_cdf
from gengof.reports.estimates import margin, spread_counts
from gengof.reports.wording import format_angle, format_estimate, format_value
from gengof.samples.scales import Scale
from gengof.thresholds import SIGNIFICANCE

# Gaps that differ by less than this are equal.
_TIE = 1e-13


@dataclass(frozen=True)
class Distance:
    """The largest gap between the true cdf and the null's, or between those of two groups.

    It is a result's ``distance``, and prints as a sentence. Along an axis, each field is an array.

    Attributes
    ----------
    value : float
        The gap in the data, which is Kolmogorov's statistic. Chance alone makes it about 0.9 / √n.
    low, high : float
        The ends of a 95% confidence interval for the true gap.
    at : float, or as the data are
        Where the gap is in the data. For rounded data it is the edge between two values, and on a
        circle the middle of the arc.
    arc : tuple of float, or None
        On a circle, from where to where the data, or the first of `groups`, are most in excess.
    groups : tuple of str, or None
        The two groups that differ most.

    See Also
    --------
    TestResult : The result that holds it.
    Finding : In what way the data differ.

    Notes
    -----
    The distance is :math:`\\sup_x |F(x) - F_0(x)|`. After a fit, :math:`F_0` is the fitted
    distribution as reported. On a circle it is the largest difference in the probability of an arc,
    which is Kuiper's statistic, and which no origin changes.

    The interval is :math:`\\pm 1.36 / \\sqrt{n}` about the value [1]_, or 1.75 on a circle. It is
    conservative, so it can include 0 though the test rejects. Data that are censored on one side
    get the band of [2]_.

    References
    ----------
    Both are quoted from the documentation of R packages.

    .. [1] Dvoretzky, A., Kiefer, J. and Wolfowitz, J. (1956). Asymptotic minimax character of the
           sample distribution function and of the classical multinomial estimator. Ann. Math.
           Statist. 27, 642-669.
    .. [2] Hall, W. J. and Wellner, J. A. (1980). Confidence bands for a survival curve from
           censored data. Biometrika 67, 133-143.

    Examples
    --------
    A coin that falls heads 50.3% of the time is rejected, and yet is very nearly fair:

    >>> from scipy import stats
    >>> import gengof
    >>> coin = gengof.one_sample([0, 1], stats.bernoulli(0.5), counts=[4_970_000, 5_030_000])
    >>> round(coin.distance.low, 4), round(coin.distance.high, 4)
    (0.0026, 0.0034)
    """

    value: Any
    low: Any
    high: Any
    at: Any
    arc: Any = None
    groups: Any = None
    # The place, in words.
    where: Any = field(default="", repr=False, compare=False)
    # For censored data, the values of which they tell, in words.
    _reach: str = field(default="", repr=False, compare=False)

    def __str__(self) -> str:
        if np.ndim(self.value) or np.isnan(self.value):
            return repr(self)
        gap = f"{format_estimate(self.value, self.low, self.high)}, {self.where}."
        if self.arc is not None:
            return f"Largest difference in the probability of an arc: {gap}"
        reach = f", for values {self._reach}" * bool(self._reach)
        beyond = " Beyond that range the data say nothing." * bool(self._reach)
        return f"Largest gap between the cumulative distributions{reach}: {gap}{beyond}"


def gathered(rows: dict[int, Distance], shape: tuple[int, ...]) -> Distance:
    """The distances of many tests, by flat index, as one of arrays. Other rows are NaN or None."""

    def column(name: str) -> np.ndarray:
        found = np.full(math.prod(shape), None)
        for index, row in rows.items():
            found[index] = getattr(row, name)
        return found.reshape(shape)

    value, low, high = (column(name).astype(float) for name in ("value", "low", "high"))
    first = next(iter(rows.values()), Distance(0, 0, 0, 0.0))
    at = column("at")
    if not isinstance(first.at, int):  # doubles would round large integers
        at = at.astype(np.asarray(first.at).dtype)
    arc, groups = (None if getattr(first, n) is None else column(n) for n in ("arc", "groups"))
    return Distance(value, low, high, at, arc, groups)


def distance_of(diagnostics: Diagnostics, scale: Scale) -> Distance:
    if isinstance(diagnostics, GroupDiagnostics):
        return _of_groups(diagnostics, scale)
    if diagnostics.is_censored:
        return _of_estimate(diagnostics, censored_cdf(diagnostics), scale)
    if diagnostics.overlaps:
        return _of_spread(diagnostics, scale)
    transformed, observations = diagnostics.transformed, diagnostics.transformed.observations
    x, n, half = observations.values[0], observations.n, (observations.resolution or 0) / 2
    counts = np.ones(x.size) if observations.counts is None else observations.counts[0]
    through = np.cumsum(counts)
    low, high = transformed.low[0], transformed.high[0]
    if (given := diagnostics.unmoved) is not None and diagnostics.units is None:
        low, high = (np.where(given == x, each, given > x) for each in (low, high))
        x = given
    # How far the data are ahead of the null just after each value, and behind it just before.
    ahead, behind = through / n - high, low - (through - counts) / n
    size = _effective(diagnostics, n).item()
    if diagnostics.period is not None:
        value, error = ahead.max() + behind.max(), _kuiper(SIGNIFICANCE) / np.sqrt(size)
        arc = _shortest(x[_peaks(behind)] - half, x[_peaks(ahead)] + half, diagnostics.period)
        return _on_circle(value, value - error, value + error, arc, diagnostics.period)
    value = max(ahead.max(), behind.max())
    if ahead.max() >= value - _TIE:
        at = x[ahead.argmax()] + half
    else:
        at = x[index := behind.argmax()] - half
        if (
            transformed.distribution.logpmf is not None
        ):  # the gap opens at the null's value before this one
            level = np.array([min(transformed.low[0, index] * (1 - 1e-9), 1 - 1e-9)])
            at = np.ravel(transformed.distribution.quantiles(level, at, 1.0))[0]
    return _on_line(
        value, value - margin(size), value + margin(size), at, _width(x), scale, diagnostics.units
    )


def _effective(diagnostics: Diagnostics, sizes: Floats | float) -> Floats:
    """So many independent values would estimate each sample's cdf as well."""
    dependence = diagnostics.dependence
    return np.asarray(sizes if dependence is None else sizes / dependence.of_cdf)


def _of_spread(diagnostics: SampleDiagnostics, scale: Scale) -> Distance:
    """With each observation spread over its interval, the gap is largest at an end of one."""
    transformed, x, n = (
        diagnostics.transformed,
        diagnostics.transformed.observations.values[0],
        diagnostics.transformed.observations.n,
    )
    ends = np.append(transformed.low, transformed.high) if x.size <= GRID.size else GRID
    levels = np.unique(np.clip(ends, 1e-15, 1 - 1e-15))
    gaps = np.abs(spread_counts(transformed, levels)[0] / n - levels)
    value, at = (
        gaps.max(),
        transformed.distribution.quantiles(levels[[gaps.argmax()]], 0.0, 1.0).item(),
    )
    size = _effective(diagnostics, n).item()
    return _on_line(
        value, value - margin(size), value + margin(size), at, _width(x), scale, diagnostics.units
    )


def _of_estimate(diagnostics: SampleDiagnostics, estimate: CdfEstimate, scale: Scale) -> Distance:
    """Each step of the estimate against the least and the most that the null is along it."""
    null, half = (
        diagnostics.transformed.distribution,
        (diagnostics.transformed.observations.resolution or 0) / 2,
    )
    starts = np.maximum(np.append(-np.inf, estimate.values + half), estimate.reach[0])
    ends = np.minimum(np.append(estimate.values - half, np.inf), estimate.reach[1])
    kept = starts <= ends + 1e-6 * half
    places = np.array([starts[kept], ends[kept]])
    asked = np.array([places[0], np.nextafter(places[1], -np.inf)])
    finite, levels = np.isfinite(places), (places > 0).astype(float)
    levels[finite] = np.ravel(null.cdf(asked[finite][None]))
    cdf, low, high = estimate.cdf[kept], estimate.low[kept], estimate.high[kept]
    gaps = np.abs(cdf - levels)
    at = places.flat[np.where(finite, gaps, -1).argmax()]
    least, most = np.maximum(low - levels, levels - high), np.maximum(high - levels, levels - low)
    width = _width(estimate.values)
    found = _on_line(gaps.max(), least.max(), most.max(), at, width, scale, diagnostics.units)
    limits = zip(("from", "up to"), estimate.reach, strict=True)
    reach = [
        f"{side} {format_value(end, width, scale)}" for side, end in limits if np.isfinite(end)
    ]
    return replace(found, _reach=" ".join(reach))


def _of_groups(diagnostics: GroupDiagnostics, scale: Scale) -> Distance:
    through = np.cumsum(diagnostics.counts, axis=1, dtype=float)
    sizes, groups = through[:, -1].copy(), len(through)
    cdfs = np.divide(through, sizes[:, None], out=through)
    # A group is furthest ahead of another just after one of its own values.
    ahead = np.empty((groups, groups))
    for group in range(groups):
        at_own = cdfs[:, np.flatnonzero(diagnostics.counts[group])]
        ahead[group] = np.max(at_own[group] - at_own, axis=1)
    pairs = np.triu_indices(groups, 1)
    sizes = _effective(diagnostics, sizes)
    effective, alpha = 1 / (1 / sizes[pairs[0]] + 1 / sizes[pairs[1]]), SIGNIFICANCE / pairs[0].size
    if diagnostics.period is None:
        gaps, errors = np.maximum(ahead, ahead.T)[pairs], margin(effective, alpha)
    else:
        gaps, errors = (ahead + ahead.T)[pairs], _kuiper(alpha) / np.sqrt(effective)
    first, second = (each[_peaks(gaps)[0]] for each in pairs)
    bounds = gaps.max(), (gaps - errors).max(), (gaps + errors).max()
    names, lead = (diagnostics.names[first], diagnostics.names[second]), cdfs[first] - cdfs[second]
    between = f" between {names[0]} and {names[1]}" * (groups > 2)
    if diagnostics.period is None:
        at = diagnostics.values[np.abs(lead).argmax()]
        return _on_line(*bounds, at, _width(diagnostics.values), scale, None, names, between)
    starts = diagnostics.values[(_peaks(-lead) + 1) % lead.size]
    arc = _shortest(starts, diagnostics.values[_peaks(lead)], diagnostics.period)
    return _on_circle(*bounds, arc, diagnostics.period, names, between)


def _on_line(
    value: Any,
    low: Any,
    high: Any,
    at: float,
    width: float,
    scale: Scale,
    units: str | None,
    groups: tuple[str, str] | None = None,
    between: str = "",
) -> Distance:
    where = f"near {f'the {units} ' if units else ''}{format_value(at, width, scale)}{between}"
    return Distance(*_shares(value, low, high), scale.restore(float(at)), None, groups, where)


def _on_circle(
    value: Any,
    low: Any,
    high: Any,
    arc: tuple[float, float],
    period: float,
    groups: tuple[str, str] | None = None,
    between: str = "",
) -> Distance:
    start, end = (float(angle % period) for angle in arc)
    middle = (start + (end - start) % period / 2) % period
    words = [format_angle(angle, period) for angle in (start, end)]
    where = f"at {words[0]}" if words[0] == words[1] else f"from {words[0]} to {words[1]}"
    return Distance(*_shares(value, low, high), middle, (start, end), groups, where + between)


def _shares(value: float, low: float, high: float) -> tuple[float, float, float]:
    value, low, high = np.clip([value, low, high], 0, 1).tolist()
    return value, low, high


def _peaks(gaps: Floats) -> np.ndarray:
    return np.flatnonzero(gaps >= gaps.max() - _TIE)


def _shortest(starts: Floats, ends: Floats, period: float) -> tuple[float, float]:
    """Of several arcs with the same excess, the one that no choice of origin would change."""
    ends = np.sort(ends % period)
    following = ends[ends.searchsorted(starts % period) % ends.size]
    best = np.argmin((following - starts) % period)
    return starts[best], following[best]


def _kuiper(alpha: float) -> float:
    """Kuiper's asymptotic critical value, which is conservative for finite samples."""
    point = 2.0
    for _ in range(12):
        point = np.sqrt(np.log(2 * (4 * point**2 - 1) / alpha) / 2)
    return point


def _width(x: Floats) -> float:
    """A length against which to round a place among the sorted x."""
    return float((x[3 * x.size // 4] - x[x.size // 4]) or (x[-1] - x[0]) or abs(x[0]))
