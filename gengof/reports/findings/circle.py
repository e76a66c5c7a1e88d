"""What may be said of how angles differ: in their modes, mean direction or concentration.

All of it comes from the harmonics, which only turn with the origin. A mean direction is spoken of
only where there clearly is one.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.hypotheses.diagnostics import GroupDiagnostics, SampleDiagnostics
from gengof.models.base import listed
from gengof.reports.findings import masses
from gengof.reports.findings.finding import CLEAR, Finding
from gengof.reports.findings.modes import Modes, harmonics, modes
from gengof.reports.wording import clear_among, compared, format_angle

# A distribution's table shows its modes as clearly as this many angles would.
_AS_IF = 1e6


class _Angles(NamedTuple):
    """The harmonics of a sample or a null, and the least step between its values in radians."""

    means: np.ndarray
    n: float
    step: float

    @property
    def direction(self) -> float:
        return float(np.angle(self.means[0]))

    @property
    def length(self) -> float:
        return float(abs(self.means[0]))

    @property
    def lean(self) -> float:
        """Rayleigh's statistic, as a number of standard errors."""
        return self.length * np.sqrt(2 * self.n)

    @property
    def peakedness(self) -> float:
        """The mean of cos 2(θ − direction)."""
        return float(np.real(self.means[1] * np.exp(-2j * self.direction)))

    def variances(self) -> Floats:
        """Of the direction, and of the length."""
        across, along = (1 - self.peakedness) / 2, (1 + self.peakedness) / 2 - self.length**2
        degrees_of_freedom = max(self.n - 2, 1e-9)
        return np.maximum([across / max(self.length**2, 1e-300), along], 1e-15) / degrees_of_freedom

    def modes(self) -> Modes:
        return modes(self.means, self.n, self.step)


def _angles(values: Floats, weights: np.ndarray, n: float, period: float, step: float) -> _Angles:
    to_radians, taken = 2 * np.pi / period, weights > 0
    means = harmonics(values[taken] * to_radians, weights[taken] / weights.sum())
    return _Angles(means, n, step * to_radians)


def _step(values: Floats, counts: np.ndarray, period: float) -> float:
    """Tied angles are taken as rounded, to the usual gap between them."""
    if counts.sum() < 1.5 * values.size or values.size < 2:
        return 0.0
    return float(np.min(np.sort(np.diff(values, append=values[0] + period))[values.size // 4 :]))


def of_sample(diagnostics: SampleDiagnostics) -> list[Finding]:
    assert diagnostics.period is not None
    observations, period = diagnostics.transformed.observations, diagnostics.period
    (values, counts), distribution = observations.table(), masses.of_null(diagnostics.transformed)
    step = observations.resolution or _step(values, counts, period)
    if diagnostics.transformed.distribution.logpmf is not None:
        step = float(np.diff(distribution.values).min(initial=period))
    data = _angles(values, counts, observations.n / diagnostics.inflation, period, step)
    assert distribution.widths is not None
    radians = 2 * np.pi / period
    means = harmonics(
        distribution.values * radians, distribution.shares, distribution.widths * radians
    )
    null = _Angles(means, min(distribution.n, 1e15), data.step)

    is_flat = np.all((np.abs(null.means[:8]) < 1e-4) | (np.arange(1, 9) * data.step > np.pi + 1e-9))
    found, count = data.modes(), 0 if is_flat else null._replace(n=_AS_IF).modes().at.size
    if found.at.size > max(count, 1):
        return [_of_modes(found, period)]
    if is_flat:
        return list(_of_one_mode(data, found, period))
    if count > 1:  # a mean direction says little of such a distribution
        return []
    other = "the fitted distribution" if diagnostics.is_fitted else "the null"
    return [
        finding
        for finding in _of_resultants(data, null, period, "the data", other, None, CLEAR)
        if finding.feature not in diagnostics.fitted_features
    ]


def of_groups(diagnostics: GroupDiagnostics) -> list[Finding]:
    assert diagnostics.period is not None
    period, sizes = diagnostics.period, diagnostics.counts.sum(axis=1) / diagnostics.inflations
    step = _step(diagnostics.values, diagnostics.counts.sum(axis=0), period)
    groups = [
        _angles(diagnostics.values, counts, n, period, step)
        for counts, n in zip(diagnostics.counts, sizes, strict=True)
    ]
    total = sizes @ np.array([group.means for group in groups])
    needed, clearest = clear_among(len(groups)), dict[str, Finding]()
    for index, (group, name) in enumerate(zip(groups, diagnostics.names, strict=True)):
        others = sizes.sum() - group.n
        rest = _Angles((total - group.n * group.means) / others, others, group.step)
        other = diagnostics.names[1 - index] if len(groups) == 2 else "the rest together"
        found: list[Finding] = []
        if index == 0 or len(groups) > 2:
            found += _of_resultants(group, rest, period, name, other, name, needed)
        if len(groups) > 2:  # groups that point different ways are together more spread out
            lengths = np.array([each.length for each in groups])
            mean = (sizes @ lengths - group.n * group.length) / others
            error = np.sqrt(group.variances()[1] + rest.variances()[1])
            found = [
                f
                for f in found
                if f.feature != "spread" or abs(group.length - mean) > needed * error
            ]
        found += _of_own_modes(group, rest, period, name, needed, len(groups) == 2 and index == 1)
        for finding in found:
            if (
                finding.feature not in clearest
                or finding.z_score > clearest[finding.feature].z_score
            ):
                clearest[finding.feature] = finding
    return list(clearest.values())


def _of_own_modes(
    group: _Angles, rest: _Angles, period: float, name: str, needed: float, is_second: bool
) -> Iterator[Finding]:
    """Several modes are named only if their harmonic is what sets the group apart."""
    found = group.modes()
    if found.at.size < 2:
        return
    differences = np.abs(group.means - rest.means)[: 2 * found.at.size]
    if differences[1:].max() * np.sqrt(2 / (1 / group.n + 1 / rest.n)) < needed + 0.5:
        return
    theirs = rest.modes()
    if theirs.at.size < found.at.size:
        finding = _of_modes(found, period, f" in {name}")
        yield Finding(
            "modes", -1 if is_second else 1, finding.words, finding.z_score, name, finding.at
        )


def _of_modes(found: Modes, period: float, where: str = "") -> Finding:
    at = sorted(_in_units(angle, period) for angle in found.at)
    places = listed([format_angle(angle, period) for angle in at])
    words = f"at least {len(at)} modes{where} (near {places})"
    return Finding("modes", 1, words, found.z_score, at=tuple(at))


def _of_one_mode(data: _Angles, found: Modes, period: float) -> Iterator[Finding]:
    """Against uniformity. Two modes too close to tell apart would flatten the one peak."""
    if found.at.size == 1 and not found.suspected and _is_one_peak(data, found.at[0]):
        at = _in_units(found.at[0], period)
        words = f"one mode (near {format_angle(at, period)})"
        yield Finding("modes", 1, words, max(found.z_score, data.lean), at=(at,))
    elif data.lean > CLEAR + 0.35:  # it has two degrees of freedom
        at = _in_units(data.direction, period)
        words = f"a preferred direction (the mean is near {format_angle(at, period)})"
        yield Finding("direction", 1, words, data.lean, at=(at,))


def _is_one_peak(data: _Angles, peak: float) -> bool:
    """Whether the harmonics about the peak are as a bell's, and would have shown it if not."""
    degrees = np.arange(2, 5)
    centred = data.means[1:4] * np.exp(-1j * degrees * peak)
    # Bells run from the wrapped normal distribution to one a little sharper than von Mises's.
    blunt, sharp = data.length ** (degrees**2), data.length ** (degrees**1.4)
    errors = (1 - blunt**2) / np.sqrt(2 * data.n) + 1e-9
    misfits = [(blunt - centred.real) * 2.2, centred.real - sharp, np.abs(centred.imag)] / errors
    return bool(data.n >= 50 and data.lean > 6 and misfits.max() < 2.5)


def _of_resultants(
    data: _Angles,
    other: _Angles,
    period: float,
    name: str,
    than: str,
    group: str | None,
    needed: float,
) -> Iterator[Finding]:
    errors = np.sqrt(data.variances() + other.variances())
    if group is None:  # a few angles may lie close together by chance
        as_distribution = np.sqrt(other._replace(n=data.n + 2).variances())
        errors = np.array([errors[0], max(errors[1], as_distribution[1])])
    subject = f"{name} {'are' if group is None else 'is'}"
    turn = float(np.angle(data.means[0] * np.conj(other.means[0])))
    if min(data.lean, other.lean) > CLEAR + 0.35 and abs(turn) > needed * errors[0]:
        at = _in_units(data.direction, period), _in_units(other.direction, period)
        words = (
            f"location ({subject} centred on {format_angle(at[0], period)}, "
            f"and {than} on {format_angle(at[1], period)})"
        )
        yield Finding("location", 1 if turn > 0 else -1, words, abs(turn) / errors[0], group, at)
    # By chance, a resultant is longer than the true one by about this much.
    lengths = [
        np.sqrt(max(each.length**2 - (1 - each.length**2) / max(each.n - 1, 1), 0))
        for each in (data, other)
    ]
    if abs(z := (lengths[1] - lengths[0]) / errors[1]) > needed:
        yield compared("spread", z, subject, than, group)


def _in_units(angle: float, period: float) -> float:
    return float(angle / (2 * np.pi) % 1 * period)
