"""Evidence of modes on a circle.

Harmonic m is not m modes: one sharp mode has every harmonic. So the density is estimated with
wrapped normal kernels, which never add a mode, and a peak counts if it clearly rises above the
troughs on both sides. Several bandwidths are tried, as in SiZer (Chaudhuri and Marron 1999). Weak
modes that are evenly spaced are found together, where their pattern fits the data clearly better
than any other number of modes does.

The thresholds are tuned. The audit's `findings` studies on the circle hold them together: at most
5% of rejections may come with a false finding.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.reports.findings.finding import CLEAR

_HARMONICS = np.arange(1, 97)
_GRID_POINTS = 720
# More angles than this are binned, into as many bins.
_BINS = 2**14
_FEWEST_PER_MODE = 5

_BANDWIDTHS = 0.8 / np.sqrt(2) ** np.arange(8)  # in radians
# At each bandwidth, chance gives a second peak this prominence in under 1% of uniform samples.
_NEEDED_PROMINENCE = (1.3, 1.5, 1.7, 2.0, 2.5, 2.8, 3.05, 3.3)
# A peak that falls short by less than this is not named, but is suspected.
_SUSPECT_WITHIN = 0.7
# Down to here, a narrower kernel locates the same modes better; below, it mostly adds noise.
_FINEST_FOR_LOCATING = 0.19
# Against taking the gaps between rounded values for troughs: the least bandwidth in rounding steps,
# and the most that n times the squared amplitude of their ripple may be.
_LEAST_STEPS = 0.75
_MOST_RIPPLE = 0.01
# A peak less high than this above the lowest point is not worth measuring.
_LEAST_HEIGHT = 0.5
# Nearby heights are correlated. No more than this is credited, lest a ripple count as a peak.
_MOST_CORRELATION = 0.5
# Against a peak that merges two modes. It is seen again at a third of the bandwidth, but at least
# 0.6 rounding steps, and must not lie 1.5 below both of its flanks within 1.5 bandwidths.
_REFINEMENT = 3
_LEAST_REFINED_STEPS = 0.6
_DEEPEST_DIP = 1.5
_FLANK_BANDWIDTHS = 1.5

# Patterns of evenly spaced modes are cosines. Up to `_FEW_MODES` may also be wrapped normal bumps,
# whose j-th overtone has the relative weight sharpness^((j² − 1) / 2).
_MOST_EVEN_MODES = 8
_FEW_MODES = 3
_SHARPNESSES = (0.0, 0.5, 0.85)
_OVERTONES = 12
_SHARPNESS_PENALTY = 2  # a sharper bump has more ways to fit noise
# A cosine's score is Rayleigh's statistic, χ² on 2 degrees of freedom under uniformity. So chance
# exceeds these with probability exp(−score / 2): 0.004, and 0.0003 for the bolder claim of many.
_NEEDED_FOR_FEW = 11
_NEEDED_FOR_MANY = 16
# Scores are about 2 log likelihood ratios, so the best pattern is 3.5 times as likely as the next.
_NEEDED_LEAD = 2.5
# Against calling uneven modes even. Of the first six harmonics, those that the pattern lacks may
# in sum exceed their mean by this many standard deviations.
_CHECKED_HARMONICS = 6
_STRAY_DEVIATIONS = 2.75
# The first alone must stay below its 4% point, or else be a small share of the pattern's score.
_STRAY_FIRST = 6.5
_STRAY_FIRST_SHARE = 0.1


class Modes(NamedTuple):
    """Directions in radians, with a z-score. There may be more modes, which may be `suspected`."""

    at: Floats
    z_score: float
    suspected: bool


def harmonics(angles: Floats, shares: Floats, widths: Floats | None = None) -> np.ndarray:
    """The trigonometric moments E exp(i m θ), m = 1, 2, …. A share may be spread over a width."""
    if angles.size > _BINS:  # the bins turn with the data
        mean = np.angle(np.exp(1j * angles) @ shares)
        bins = np.round((angles - mean) * _BINS / (2 * np.pi)).astype(np.int64) % _BINS
        spectrum = np.fft.rfft(np.bincount(bins, shares, _BINS))[_HARMONICS].conj()
        return spectrum * np.exp(1j * _HARMONICS * mean)
    factors = np.broadcast_to(np.exp(1j * angles), (_HARMONICS.size, angles.size))
    damping = 1 if widths is None else np.sinc(np.outer(_HARMONICS, widths) / (2 * np.pi))
    return (np.cumprod(factors, axis=0) * damping) @ shares


def modes(means: np.ndarray, n: float, step: float) -> Modes:
    """From the harmonics of n angles, which are at least `step` apart unless they are equal."""
    # Every grid starts where the data say, so that the user's origin changes nothing.
    strongest = int(np.abs(means[:_MOST_EVEN_MODES]).argmax())
    origin = np.angle(means[strongest]) / (strongest + 1)
    means = means * np.exp(-1j * _HARMONICS * origin)

    directions, suspected = kernel_modes(means, n, step, _NEEDED_PROMINENCE)
    is_unaliased = _HARMONICS * step < np.pi + 1e-9  # higher harmonics only repeat these
    even = _evenly_spaced(means * is_unaliased, n)
    if even.size > max(directions.size, 1):
        directions = even
    if n < _FEWEST_PER_MODE * directions.size:
        directions = directions[:0]
    z = np.abs(means[: 2 * directions.size]).max(initial=0) * np.sqrt(2 * n)
    return Modes(directions + origin, max(float(z), CLEAR), suspected > directions.size)


def kernel_modes(
    means: np.ndarray, n: float, step: float, prominences_needed: Iterable[float]
) -> tuple[Floats, int]:
    """The clear peaks at the bandwidth that shows most, and the most suspected at any."""
    directions = np.empty(0)
    suspected = 0
    for bandwidth, needed in zip(_BANDWIDTHS, prominences_needed, strict=True):
        if step and _shows_rounding(bandwidth, n, step):
            break
        peaks, prominences = _peaks(_heights(means, n, bandwidth), bandwidth)
        suspected = max(suspected, int(np.sum(prominences > needed - _SUSPECT_WITHIN)))
        clear = peaks[prominences > needed]
        locates_better = clear.size == directions.size > 1 and bandwidth > _FINEST_FOR_LOCATING
        is_better = clear.size > directions.size or locates_better
        if is_better and _are_single(clear, means, n, bandwidth, step):
            directions = clear * 2 * np.pi / _GRID_POINTS
    return directions, suspected


def _shows_rounding(bandwidth: float, n: float, step: float) -> bool:
    """Rounding puts a ripple of frequency 2π / step in the density, which the kernel must damp."""
    squared_ripple = np.exp(-((2 * np.pi * bandwidth / step) ** 2))
    return bandwidth < _LEAST_STEPS * step or n * squared_ripple > _MOST_RIPPLE


def _series(terms: np.ndarray) -> Floats:
    """The real part of Σ terms_m exp(−i m θ), on the grid."""
    return np.fft.irfft(np.append(0, terms.conj()), _GRID_POINTS) * _GRID_POINTS / 2


def _heights(means: np.ndarray, n: float, bandwidth: float) -> Floats:
    """The root of the kernel estimate, scaled to a variance of about ½ whatever the density.

    An estimate g, relative to the uniform density, has a variance of about g √π / (n bandwidth).
    """
    density = 1 + 2 * _series(means * np.exp(-((_HARMONICS * bandwidth) ** 2) / 2))
    return np.sqrt(np.maximum(density, 0) * 2 * n * bandwidth / np.sqrt(np.pi))


def _are_single(
    peaks: np.ndarray, means: np.ndarray, n: float, bandwidth: float, step: float
) -> bool:
    """Whether the peaks stay high under a narrower kernel; one that merges two modes sinks."""
    finer = max(bandwidth / _REFINEMENT, _BANDWIDTHS[-1] / 2, _LEAST_REFINED_STEPS * step)
    heights = _heights(means, n, finer)
    reach = int(_FLANK_BANDWIDTHS * bandwidth * _GRID_POINTS / (2 * np.pi))
    around = heights[(peaks[:, None] + np.arange(-reach, reach + 1)) % _GRID_POINTS]
    lower_flanks = np.minimum(around[:, :reach].max(axis=1), around[:, reach:].max(axis=1))
    return bool(np.all(lower_flanks - heights[peaks] < _DEEPEST_DIP))


def _peaks(heights: Floats, bandwidth: float) -> tuple[np.ndarray, Floats]:
    """The peaks' grid points, and their prominences.

    A prominence is the rise above the trough that leads to a higher peak, in units of √2 standard
    errors of that rise.
    """
    lowest = int(heights.argmin())
    profile = np.append(np.roll(heights, -lowest), heights[lowest])  # cut open at the lowest point
    inner = profile[1:-1]
    peaks = 1 + np.flatnonzero((inner > profile[:-2]) & (inner >= profile[2:]))
    peaks = peaks[profile[peaks] > profile[0] + _LEAST_HEIGHT]
    prominences = np.empty(peaks.size)
    for index, peak in enumerate(peaks):
        trough = _higher_trough(profile, peak)
        gap = abs(peak - trough)
        distance = min(gap, _GRID_POINTS - gap) * 2 * np.pi / _GRID_POINTS
        correlation = min(np.exp(-((distance / bandwidth) ** 2) / 4), _MOST_CORRELATION)
        prominences[index] = (profile[peak] - profile[trough]) / np.sqrt(2 * (1 - correlation))
    return (peaks + lowest) % _GRID_POINTS, prominences


def _higher_trough(profile: Floats, peak: int) -> int:
    """Each side has a lowest point between the peak and higher ground. This is the higher one."""
    higher_before = np.flatnonzero(profile[:peak] >= profile[peak])
    higher_after = np.flatnonzero(profile[peak:] > profile[peak])
    start = higher_before[-1] if higher_before.size else 0
    end = peak + higher_after[0] if higher_after.size else _GRID_POINTS
    left = start + profile[start:peak].argmin()
    right = peak + profile[peak : end + 1].argmin()
    return int(right if profile[right] > profile[left] else left)


def _evenly_spaced(means: np.ndarray, n: float) -> Floats:
    """The directions of the evenly spaced modes that fit best; none unless they clearly do."""
    patterns = [_best_pattern(means, n, count) for count in range(1, _MOST_EVEN_MODES + 1)]
    scores, phases = np.transpose(patterns)
    count = int(scores.argmax()) + 1
    runner_up, score = np.sort(scores)[-2:]
    is_significant = score > (_NEEDED_FOR_FEW if count <= _FEW_MODES else _NEEDED_FOR_MANY)
    is_unrivalled = runner_up < score - _NEEDED_LEAD
    if not (is_significant and is_unrivalled and _is_even(means, n, count, score)):
        return np.empty(0)
    return (phases[count - 1] + 2 * np.pi * np.arange(count)) / count


def _best_pattern(means: np.ndarray, n: float, count: int) -> tuple[float, float]:
    """The score and phase of `count` equal bumps: the largest z² over rotations and sharpnesses."""
    overtones = means[count - 1 :: count][:_OVERTONES]
    exponents = np.arange(1, overtones.size + 1) ** 2 / 2 - 0.5
    best_score = phase = 0.0
    for sharpness in _SHARPNESSES if count <= _FEW_MODES else _SHARPNESSES[:1]:
        weights = sharpness**exponents
        z = _series(overtones * weights) * np.sqrt(2 * n / (weights @ weights))
        score = z.max() ** 2 - _SHARPNESS_PENALTY * sharpness
        if score > best_score:
            best_score = score
            phase = float(z.argmax() * 2 * np.pi / _GRID_POINTS)
    return best_score, phase


def _is_even(means: np.ndarray, n: float, count: int, score: float) -> bool:
    """Evenly spaced modes leave only noise in the harmonics that are no multiple of their count."""
    is_stray = _HARMONICS[:_CHECKED_HARMONICS] % count > 0
    stray = 2 * n * np.abs(means[:_CHECKED_HARMONICS][is_stray]) ** 2  # χ², 2 degrees each
    mean, deviation = 2 * stray.size, 2 * np.sqrt(stray.size)
    if not stray.sum() < mean + _STRAY_DEVIATIONS * deviation:  # so too for one mode, with none
        return False
    return bool(stray[0] < max(_STRAY_FIRST, _STRAY_FIRST_SHARE * score))
