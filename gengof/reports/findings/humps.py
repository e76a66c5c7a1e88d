"""Modes on a line. The bulk of the values is laid on half a circle, where `modes.py` finds them.

Far values are left out, so that a few outliers make no mode. No kernel is narrower than the step
to which the values seem rounded. Heaps at numbers that people seem to have preferred make none.
"""

from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.models.base import listed
from gengof.reports.findings.finding import CLEAR, Finding
from gengof.reports.findings.masses import Masses
from gengof.reports.findings.modes import harmonics, kernel_modes
from gengof.reports.wording import format_value
from gengof.samples.scales import Scale

_BULK = [0.01, 0.99]
# But it ends within this share of the core's width from the core, which leaves outliers out. An
# exponential distribution's 99% point is 0.55 away.
_CORE = [0.05, 0.95]
_BEYOND_CORE = 0.6
# Values are kept this far from the bulk's middle, in radians, which keeps the two ends apart.
_REACH = 2.4
# At each bandwidth, about 2% of uniform samples of 100 have a second peak of this prominence. No
# distribution with one mode has more. A small sample needs the second number over n more, since it
# is rejected mostly when it happens to look uneven.
_NEEDED_PROMINENCE = np.array([0.6, 0.6, 1.0, 1.45, 1.95, 2.35, 2.65, 2.95])
_MORE_IF_SMALL = 15
_FEWEST_PER_MODE = 5
# A cluster with less of the data is reported as outliers, which are commonly up to 5% of a sample.
_LEAST_SHARE = 0.06
# A peak of a null's density rises by this share at least, which is more than its table's error.
_LEAST_RISE = 0.02
# A smaller share in that table is the difference of two equal levels of the cdf.
_ROUNDING_ERROR = 1e-13
# A value is preferred if it is seen this many times as often as both its neighbours, and 3 more.
_PREFERRED = 2
# One is apart if its count is this many times the next one's, and its gap so many usual gaps.
_APART = 5
# Chance makes a few values look so. Their spacing is a step only if they hold this share.
_LEAST_PREFERRED = 0.15
# Milder preferences, and a change of units between two roundings, leave ripples up to ten steps
# long, of about a fifth of the density. A kernel must be wide enough to damp them, or else the data
# count as at most so many values, in which such ripples are lost in the noise.
_LONGEST_RIPPLE = 10
_MOST_BESIDE_RIPPLES = 600


class Rounding(NamedTuple):
    """A step, which is 0 if none shows, and the values that people seem to have preferred."""

    step: float
    preferred: Floats


def _bulk(masses: Masses) -> Floats:
    start, stop = masses.quantiles(_CORE)
    margin = _BEYOND_CORE * (stop - start)
    return np.clip(masses.quantiles(_BULK), start - margin, stop + margin)


def modes_of(masses: Masses, step: float) -> tuple[Floats, int]:
    """The places of the clear modes, and how many are suspected."""
    low, high = _bulk(masses)
    if not 0 < high - low < np.inf:
        return np.empty(0), 0
    middle, to_radians = low / 2 + high / 2, np.pi / (high - low)
    angles = (masses.values - middle) * to_radians
    is_kept = np.abs(angles) < _REACH
    shares = masses.shares[is_kept]
    means = harmonics(angles[is_kept], shares / shares.sum())
    n = masses.n * shares.sum()
    needed = _NEEDED_PROMINENCE + _MORE_IF_SMALL / n
    found, suspected = kernel_modes(means, n, _LONGEST_RIPPLE * step * to_radians, needed)
    if step:
        finer, more = kernel_modes(means, min(n, _MOST_BESIDE_RIPPLES), step * to_radians, needed)
        found = finer if finer.size >= found.size else found
        suspected = max(suspected, more)
    if n < _FEWEST_PER_MODE * found.size:
        return np.empty(0), suspected
    places = np.sort(middle + ((found + np.pi) % (2 * np.pi) - np.pi) / to_radians)
    nearest = np.searchsorted((places[1:] + places[:-1]) / 2, masses.values)
    held = np.bincount(nearest, masses.shares, places.size)[: places.size]
    return places[held >= _LEAST_SHARE], suspected


def _peaks_of(null: Masses, step: float) -> int:
    """The number of modes in the bulk of a distribution. An atom is spread over the data's step."""
    from scipy.signal import find_peaks

    assert null.widths is not None
    low, high = null.quantiles(_BULK)
    widths = null.widths + null.step
    widths = np.where(widths > 0, widths, step + 1e-12 * (high - low))
    is_used = (null.values >= low) & (null.values <= high) & (null.shares > _ROUNDING_ERROR)
    logs = np.log(null.shares / widths)[is_used]
    logs += 1e-9 * np.arange(logs.size)  # or each of several equal ripples would count as a peak
    return find_peaks(np.pad(logs, 1, constant_values=-1e9), prominence=_LEAST_RISE)[0].size


def _larger_neighbours(counts: Floats) -> Floats:
    return np.maximum(np.append(counts[1:], 0), np.append(0, counts[:-1]))


def _are_apart(values: Floats, counts: Floats) -> np.ndarray:
    """An extreme value that is common and far from the rest, as zeros may be, is no heap."""
    are_apart = np.zeros(values.size, dtype=bool)
    if values.size > 2:
        gaps = np.diff(values)
        ends, neighbours = [0, -1], [1, -2]
        is_common = counts[ends] >= _APART * counts[neighbours]
        are_apart[ends] = is_common & (gaps[ends] >= _APART * np.median(gaps))
    return are_apart


def apparent_rounding(values: Floats, counts: Floats, resolution: float | None = None) -> Rounding:
    """For distinct rising values. The step is the coarsest spacing that their ties suggest."""
    steps = [resolution or 0.0]
    is_preferred = counts >= _PREFERRED * _larger_neighbours(counts) + 3
    is_apart = _are_apart(values, counts)
    is_preferred &= ~is_apart
    preferred = values[is_preferred]
    if np.count_nonzero(is_tied := (counts > 1) & ~is_apart) > 1:
        gaps = np.diff(values)
        nearest = np.minimum(np.append(gaps, np.inf), np.append(np.inf, gaps))[is_tied]
        # A fixed number of significant digits makes the step grow with the value.
        steps.append(np.quantile(nearest, 0.98, weights=counts[is_tied], method="inverted_cdf"))
    if preferred.size > 2 and counts[is_preferred].sum() >= _LEAST_PREFERRED * counts.sum():
        steps.append(np.median(np.diff(preferred)))
    return Rounding(float(max(steps)), preferred)


def _without_heaps(sample: Masses, preferred: Floats) -> Masses:
    """A preferred value keeps only as much weight as its larger neighbour has."""
    lowered = np.minimum(_larger_neighbours(sample.weights), sample.weights)
    is_preferred = np.isin(sample.values, preferred)
    return sample.reweighted(np.where(is_preferred, lowered, sample.weights))


def more_modes(
    sample: Masses, other: Masses, rounding: Rounding, scale: Scale, group: str | None = None
) -> Finding | None:
    """If the sample has several modes, and more than the null or the other groups may have."""
    step, preferred = rounding
    at, _ = modes_of(sample, step)
    if at.size < 2:
        return None
    if preferred.size and modes_of(_without_heaps(sample, preferred), step)[0].size < 2:
        return None
    if (modes_of(other, step)[1] if other.is_sample else _peaks_of(other, step)) >= at.size:
        return None
    places = listed([format_value(each, np.ptp(at) / 2, scale) for each in at])
    words = f"at least {at.size} modes{f' in {group}' * bool(group)} (near {places})"
    return Finding("modes", 1, words, CLEAR, group, tuple(scale.restore(float(x)) for x in at))
