"""What stands out where much is censored: the share of the values below a few places.

A mean or a variance depends on what was censored, and cannot be known. The cdf at a place can. With
censoring to one side it has the Kaplan-Meier estimate. Otherwise only the values that surely lie on
one side of the place are counted. "Location" is named if the median differs, and "spread" if both
sides hold too much, or both too little.
"""

import math
from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.hypotheses.diagnostics import SampleDiagnostics
from gengof.laws.covariance import Outcomes
from gengof.recording.current_status import cdf_bounds, is_current_status
from gengof.recording.kaplan_meier import KaplanMeier, kaplan_meier
from gengof.reports.censored_cdf import maybe_below, surely_below
from gengof.reports.findings.finding import CLEAR, Finding
from gengof.samples.censoring import Intervals, intervals_of

_LEVELS = np.array([0.03, 0.1, 0.25, 0.5, 0.75, 0.9, 0.97])
# A fit is taken to leave at least this share of the variance of a gap.
_LEAST_KEPT = 0.25
_FEWEST_AT_RISK = 5


class _Gap(NamedTuple):
    """The `share` of the values below a `place`, or a bound on it, against the null's `level`."""

    place: float
    level: float
    share: float
    z: float
    is_bound: bool

    @property
    def _digits(self) -> int:
        """Those that it takes to show the gap in percent."""
        return max(0, math.ceil(-math.log10(abs(self.share - self.level) / 0.03)))

    @property
    def where(self) -> str:
        return f"below {float(f'{self.place:.{4 + self._digits}g}'):.15g}"

    def shares(self, between: str = "") -> str:
        qualifier = ("at least" if self.z > 0 else "at most") if self.is_bound else "about"
        share, level = (f"{each:.{self._digits}%}" for each in (self.share, self.level))
        return f"{qualifier} {share}{between}, against {level}"

    def __str__(self) -> str:
        return self.shares(f" lie {self.where}")


def share_findings(diagnostics: SampleDiagnostics) -> list[Finding]:
    gaps = _gaps(diagnostics)
    clear = sorted((gap for gap in gaps if abs(gap.z) >= CLEAR), key=lambda gap: -abs(gap.z))
    found = [] if diagnostics.is_fitted else _location_and_spread(clear)
    if found:
        return found
    other = "the fitted distribution" if diagnostics.is_fitted else "the null"
    for sign, amount in ((1, "many"), (-1, "few")):
        for gap in [gap for gap in clear if sign * gap.z > 0][:1]:
            words = f"too {amount} values lie {gap.where} for {other} ({gap.shares()})"
            found.append(Finding("share", sign, words, abs(gap.z)))
    return found


def _location_and_spread(clear: list[_Gap]) -> list[Finding]:
    found = []
    # Over half the values lie on one side of a place, and not of the null: the medians differ.
    for gap in clear:
        sign = np.sign(gap.z)
        beyond_half = sign * (gap.share - 0.5) / abs(gap.share - gap.level) * abs(gap.z)
        if sign * (0.5 - gap.level) > -1e-9 and beyond_half > CLEAR - 1e-6:
            words = (
                f"location (the data are {'lower' if sign > 0 else 'higher'} than the null: {gap})"
            )
            found.append(Finding("location", -int(sign), words, abs(gap.z)))
            break
    lower = next((gap for gap in clear if gap.level < 0.4), None)
    upper = next((gap for gap in clear if gap.level > 0.6), None)
    if lower and upper and lower.z * upper.z < 0:
        amount = "more" if lower.z > 0 else "less"
        words = f"spread (the data are {amount} spread out than the null: {lower}; and {upper})"
        z_score = min(abs(lower.z), abs(upper.z))
        found.append(Finding("spread", 1 if lower.z > 0 else -1, words, z_score))
    return found


def _gaps(diagnostics: SampleDiagnostics) -> list[_Gap]:
    observations, _, _, null = diagnostics.recorded
    intervals = intervals_of(observations)
    if is_current_status(intervals):
        return _of_current_status(diagnostics, intervals)
    one_sided = kaplan_meier(intervals)
    places = _places(diagnostics, intervals, one_sided)
    levels = null.cdf_at(places[None])[0]
    places, levels = (each[(levels > 0) & (levels < 1)] for each in (places, levels))
    if one_sided is None:
        shares = levels.clip(surely_below(intervals, places), maybe_below(intervals, places))
        expected, own = (p * (1 - p) / observations.n for p in (levels, shares))
    else:
        shares, expected, own = _by_kaplan_meier(diagnostics, one_sided, places)
    outcomes = diagnostics.covariance
    assert isinstance(outcomes, Outcomes)
    absorbed = np.sum(outcomes.errors_of_cdf(levels) ** 2, axis=0) / observations.n
    variances = np.maximum(expected, own) * np.maximum(1 - absorbed / expected, _LEAST_KEPT)
    # Half a value is taken off, since few may be expected.
    sizes = np.maximum(np.abs(shares - levels) - 0.5 / observations.n, 0) / np.sqrt(variances)
    rows = np.column_stack([places, levels, shares, sizes * np.sign(shares - levels)]).tolist()
    return [_Gap(place, level, share, z, one_sided is None) for place, level, share, z in rows]


def _of_current_status(diagnostics: SampleDiagnostics, intervals: Intervals) -> list[_Gap]:
    """The bounds hold everywhere at once, so any gap that they leave is clear."""
    null, times = diagnostics.recorded.distribution, np.unique(intervals.points())
    places = np.unique(null.quantiles_among(_LEVELS, times).clip(times[0], times[-1]))
    levels = null.cdf_at(places[None])[0]
    low, high = cdf_bounds(intervals, places, places)
    gaps = np.where(low <= high, levels.clip(low, high) - levels, 0.0)
    # The shares have a standard error of at least 1 / (2√n).
    scores = np.sign(gaps) * CLEAR + 2 * gaps * math.sqrt(intervals.counts.sum())
    rows = np.column_stack([places, levels, levels + gaps, scores])[gaps != 0].tolist()
    return [_Gap(place, level, share, z, True) for place, level, share, z in rows]


def _places(
    diagnostics: SampleDiagnostics, intervals: Intervals, one_sided: KaplanMeier | None
) -> Floats:
    """The null's quantiles, moved to where the data can see. Their values have no other say."""
    limits = np.concatenate(intervals.where(~intervals.exact)[:2])
    limits = np.unique(limits[np.isfinite(limits)])
    places = diagnostics.recorded.distribution.quantiles_among(
        _LEVELS, np.union1d(limits, intervals.points())
    )
    if diagnostics.lattice:
        places = diagnostics.lattice.nearest(places) + diagnostics.lattice.step / 2
    if one_sided is not None:
        # As far as a few are at risk; or to the end, if all that are left are censored there.
        enough = np.count_nonzero(one_sided.at_risk >= _FEWEST_AT_RISK)
        last = one_sided.times[max(int(enough) - 1, 0)]
        is_limit = one_sided.sign * last in limits
        beyond = one_sided.sign * places > last
        return np.unique(
            np.append(places[~beyond], [one_sided.sign * last] * int(is_limit and beyond.any()))
        )
    if not intervals.exact.any():
        places = limits[np.abs(limits[:, None] - places).argmin(axis=0)]
    else:
        places = places.clip(intervals.high.min(), max(intervals.low.max(), intervals.high.min()))
    return np.unique(places)


def _by_kaplan_meier(
    diagnostics: SampleDiagnostics, found: KaplanMeier, places: Floats
) -> tuple[Floats, Floats, Floats]:
    """The estimate of the cdf; and its variance under the null, and as the data give it."""
    observations, _, _, null = diagnostics.recorded

    def survival(times: Floats) -> Floats:
        below = null.cdf_at(found.sign * times[None])[0]
        return np.maximum(1 - below if found.sign > 0 else below, 1e-300)

    at = found.sign * places
    index = found.times.searchsorted(at)
    # The variance of the logarithm is the null's hazard, summed over the numbers at risk.
    hazards = np.append(0, -np.log(survival(found.times)))
    at_risk = np.maximum(found.at_risk, 1)
    sums = np.append(0, np.cumsum(np.diff(hazards) / at_risk[:-1]))
    under_null = survival(at)
    expected = sums[index] + (-np.log(under_null) - hazards[index]) / at_risk[index]
    shares = 1 - found.survival[index] if found.sign > 0 else found.survival[index]
    # Censoring can only add to the variance of a plain share.
    expected = np.maximum(under_null**2 * expected, under_null * (1 - under_null) / observations.n)
    return shares, expected, found.survival[index] ** 2 * found.greenwood[index]
