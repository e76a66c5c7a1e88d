"""Modes on a line. The bulk of the values is laid on half a circle, where `modes.py` finds them.

Far values are left out, so that a few outliers make no mode. No kernel is narrower than the step
to which the values seem rounded, or than the gap between those that people seem to have preferred.
"""

import numpy as np

from gengof.compiled import Floats
from gengof.models.base import listed
from gengof.reports.findings.finding import CLEAR, Finding
from gengof.reports.findings.masses import Masses
from gengof.reports.findings.modes import harmonics, kernel_modes
from gengof.reports.wording import format_value
from gengof.samples.scales import Scale

_BULK = [0.01, 0.99]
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
# A value is preferred if it is seen this many times as often as both its neighbours, and 3 more.
_PREFERRED = 2


def modes_of(masses: Masses, step: float) -> tuple[Floats, int]:
    """The places of the clear modes, and how many are suspected."""
    low, high = masses.quantiles(_BULK)
    if not 0 < high - low < np.inf:
        return np.empty(0), 0
    middle, to_radians = low / 2 + high / 2, np.pi / (high - low)
    angles = (masses.values - middle) * to_radians
    is_kept = np.abs(angles) < _REACH
    shares = masses.shares[is_kept]
    means = harmonics(angles[is_kept], shares / shares.sum())
    n = masses.n * shares.sum()
    needed = _NEEDED_PROMINENCE + _MORE_IF_SMALL / n
    found, suspected = kernel_modes(means, n, step * to_radians, needed)
    if n < _FEWEST_PER_MODE * found.size:
        return np.empty(0), suspected
    places = np.sort(middle + ((found + np.pi) % (2 * np.pi) - np.pi) / to_radians)
    nearest = np.searchsorted((places[1:] + places[:-1]) / 2, masses.values)
    held = np.bincount(nearest, masses.shares, places.size)[: places.size]
    return places[held >= _LEAST_SHARE], suspected


def _peaks_of(null: Masses, step: float) -> int:
    """The number of modes in the bulk of a distribution. An atom among densities is one."""
    from scipy.signal import find_peaks

    assert null.widths is not None
    low, high = null.quantiles(_BULK)
    widths = null.widths + (step if null.widths.min() == 0 else 0) + 1e-12 * (high - low)
    logs = np.log(null.shares / widths)[(null.values >= low) & (null.values <= high)]
    return find_peaks(np.pad(logs, 1, constant_values=-1e9), prominence=_LEAST_RISE)[0].size


def apparent_step(values: Floats, counts: Floats) -> float:
    """For distinct rising values: the coarsest spacing that their ties suggest, or 0."""
    is_tied = counts > 1
    if np.count_nonzero(is_tied) < 2:
        return 0.0
    gaps = np.diff(values)
    nearest = np.minimum(np.append(gaps, np.inf), np.append(np.inf, gaps))[is_tied]
    # A fixed number of significant digits makes the step grow with the value.
    step = np.quantile(nearest, 0.98, weights=counts[is_tied], method="inverted_cdf")
    neighbours = np.maximum(np.append(counts[1:], 0), np.append(0, counts[:-1]))
    preferred = values[counts >= _PREFERRED * neighbours + 3]
    return float(max(step, np.median(np.diff(preferred)) if preferred.size > 2 else 0))


def more_modes(
    sample: Masses, other: Masses, step: float, scale: Scale, group: str | None = None
) -> Finding | None:
    """If the sample has several modes, and more than the null or the other groups may have."""
    at, _ = modes_of(sample, step)
    if at.size < 2:
        return None
    if (modes_of(other, step)[1] if other.is_sample else _peaks_of(other, step)) >= at.size:
        return None
    places = listed([format_value(each, np.ptp(at) / 2, scale) for each in at])
    words = f"at least {at.size} modes{f' in {group}' * bool(group)} (near {places})"
    return Finding("modes", 1, words, CLEAR, group, tuple(scale.restore(float(x)) for x in at))
