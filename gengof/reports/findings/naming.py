"""What may be said of how data differ: every finding is put together here.

A finding is a claim about the true distribution, made from the data alone, so no order has a say.
Samples and nulls become `masses`, their `measures` are set side by side in `contrasts`, and
`agreement` decides which features can be named. Angles, counts and heavily censored values
have findings of their own.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gengof.compiled import Floats
from gengof.hypotheses.diagnostics import Diagnostics, GroupDiagnostics, SampleDiagnostics
from gengof.reports.estimates import masses_of
from gengof.reports.findings import circle as circle_findings
from gengof.reports.findings import extremes, humps, masses
from gengof.reports.findings.agreement import clear_features
from gengof.reports.findings.completion import completed
from gengof.reports.findings.contrasts import among, with_null
from gengof.reports.findings.counts import count_findings
from gengof.reports.findings.finding import CLEAR, Finding
from gengof.reports.findings.forecasts import forecast_findings
from gengof.reports.findings.masses import Masses
from gengof.reports.findings.measures import (
    LOCATION,
    MOMENT,
    PLAIN,
    SKEW,
    SPREAD,
    SUBSAMPLE,
    TAILS,
    measure,
)
from gengof.reports.findings.shares import share_findings
from gengof.reports.wording import COMPARISONS, clear_among, compared
from gengof.samples.scales import Scale

FEATURES = tuple(COMPARISONS)
# A fit that leaves less than this share of a measure's variance has absorbed its feature.
_ABSORBED = 0.15
# A distribution is coarse if one value holds more than this share of it.
_COARSE = 0.3
_FEWEST_FOR_SHAPE = 12
# Each group that is searched for modes adds to the chance of a false one.
_MOST_GROUPS_FOR_MODES = 3


def findings_of(diagnostics: Diagnostics, scale: Scale) -> tuple[Finding, ...]:
    """Clearest first."""
    if isinstance(diagnostics, SampleDiagnostics):
        found = [*_impossible(diagnostics), *_of_sample(diagnostics, scale)]
    elif diagnostics.period is None:
        found = _with_modes(_of_groups(diagnostics), _modes_of_groups(diagnostics, scale))
    else:
        found = circle_findings.of_groups(diagnostics)
    return tuple(sorted(found, key=lambda finding: -finding.z_score))


def _impossible(diagnostics: SampleDiagnostics) -> Iterator[Finding]:
    if diagnostics.ruled_out:
        observations = diagnostics.recorded.observations
        is_below = np.any(
            observations.uncensored() + observations.leeway < diagnostics.model.support[0]
        )
        yield Finding("support", -1 if is_below else 1, "a value that the null cannot give", np.inf)


def _of_sample(diagnostics: SampleDiagnostics, scale: Scale) -> list[Finding]:
    """What may be said depends on what the data are: angles, censored values or counts."""
    if diagnostics.period is not None:
        return circle_findings.of_sample(diagnostics)
    if diagnostics.is_censored:
        whole = completed(diagnostics)
        return share_findings(diagnostics) if whole is None else _of_sample(whole, scale)
    if diagnostics.model.n_members is not None:
        return forecast_findings(diagnostics)
    found = count_findings(diagnostics)
    has_extra_zeros = any(each.feature == "zeros" and each.direction > 0 for each in found)
    data = _deflated(masses_of(diagnostics), diagnostics.inflation)
    null = masses.of_null(diagnostics.transformed)
    # A wrong variance, or wrong zeros, bend counts in every other way too.
    if not found:
        found = _features(diagnostics, data, null, {LOCATION, SPREAD, SKEW, TAILS})
    elif not diagnostics.model.free:  # or its variance has been looked at
        found += _features(diagnostics, data, null, {LOCATION, SPREAD})
    if diagnostics.overlaps:
        return found
    observations = diagnostics.transformed.observations
    rounding = humps.apparent_rounding(*observations.table(), observations.resolution)
    if diagnostics.dependence is not None:  # a fit does not take the dependence out of a density
        data = _deflated(masses_of(diagnostics), diagnostics.dependence.of_cdf.item())
    if has_extra_zeros and data.values.size > 1:  # they are named already, and are no mode
        data = data.reweighted(data.weights * (data.values != 0))
    modes = humps.more_modes(data, null, rounding, scale)
    if modes and diagnostics.units:
        modes = replace(modes, words=f"{modes.words} among the {diagnostics.units}s")
    return _with_modes(found, modes)


def _with_modes(found: list[Finding], modes: Finding | None) -> list[Finding]:
    """Several modes explain a skew or light tails, and come first."""
    if modes is None:
        return found
    others = [each for each in found if each.feature not in ("skew", "tails")]
    z_score = max((each.z_score for each in found), default=modes.z_score)
    return [replace(modes, z_score=z_score), *others]


def _modes_of_groups(diagnostics: GroupDiagnostics, scale: Scale) -> Finding | None:
    """In the first group that has several, unless the largest other one may have as many."""
    counts, values = diagnostics.counts, diagnostics.values
    rounding = humps.apparent_rounding(values, counts.sum(axis=0, dtype=float))
    largest = np.argsort(-counts.sum(axis=1), kind="stable")[:_MOST_GROUPS_FOR_MODES]
    tables = [
        _deflated(masses.of_counts(values, counts[i]), diagnostics.inflations[i]) for i in largest
    ]
    for group, table in zip(largest.tolist(), tables, strict=True):
        other = tables[table is tables[0]]
        modes = humps.more_modes(table, other, rounding, scale, diagnostics.names[group])
        if modes and 2 * other.n >= table.n:
            return replace(modes, direction=-1 if (len(counts), group) == (2, 1) else 1)
    return None


def _features(
    diagnostics: SampleDiagnostics, data: Masses, distribution: Masses, allowed: set[int]
) -> list[Finding]:
    size = int(np.clip(data.n, 1, SUBSAMPLE))
    sample, null = (measure(each, *distribution.frame(), size) for each in (data, distribution))

    kept = np.ones((4, 3)) if diagnostics.is_plain else null.kept(diagnostics.covariance)
    fitted = {each for each in allowed if np.any(kept[each, PLAIN:] < _ABSORBED)}
    fitted |= {FEATURES.index(name) for name in diagnostics.fitted_features}
    allowed = (allowed & _possible([data, distribution])) - fitted
    contrast = with_null(sample, null, kept)
    if diagnostics.is_plain:
        rank = _mean_rank(diagnostics, distribution) / math.sqrt(diagnostics.inflation)
        ends = extremes.bare_ends(diagnostics.transformed, sample, null)
        contrast = contrast._replace(rank=rank, ends=ends)

    coarse = _is_coarse([data, distribution])
    clear = clear_features(contrast, allowed, coarse, CLEAR, fitted=fitted)
    subject = f"the {diagnostics.units}s are" if diagnostics.units else "the data are"
    other = (
        "the fitted distribution" if diagnostics.is_fitted and not diagnostics.units else "the null"
    )
    skews = sample.values[SKEW, PLAIN], null.values[SKEW, PLAIN]
    found = {
        each: compared(FEATURES[each], z, subject, other, None, skews) for each, z in clear.items()
    }
    may_be_heavy = clear.get(TAILS, 1) > 0 and not contrast.effect[TAILS, MOMENT] < 0
    if TAILS in allowed and may_be_heavy and not coarse:
        far, z_score = extremes.far_values(sample, null)
        if far:
            z_score = max(z_score, clear.get(TAILS, 0))
            found[TAILS] = compared("tails", z_score, subject, f"{other}, with {far}")
    return list(found.values())


def _deflated(sample: Masses, inflation: float) -> Masses:
    """The same values, but as precise as their effective number."""
    return sample._replace(n=sample.n / inflation)


def _of_groups(diagnostics: GroupDiagnostics) -> list[Finding]:
    """For each feature, the group in which it is clearest. Tiny groups may be left out."""
    sizes, blocks = (
        diagnostics.counts.sum(axis=1, dtype=float),
        diagnostics.counts.sum(axis=0, dtype=float),
    )
    if blocks.size < 2:
        return []
    inflations = diagnostics.inflations
    mean_ranks = _mean_ranks(diagnostics, sizes, blocks) / np.sqrt(inflations.max())
    size = int(min(SUBSAMPLE, np.sort(sizes / inflations)[(sizes.size - 1) // 2]))
    taken, pooled = np.flatnonzero(sizes >= size), masses.of_counts(diagnostics.values, blocks)
    tables = [
        _deflated(
            masses.of_counts(diagnostics.values, diagnostics.counts[group]), inflations[group]
        )
        for group in taken
    ]
    measures = [measure(table, *pooled.frame(), size) for table in tables]
    contrasts = among(measures, mean_ranks[taken])

    needed, clearest = clear_among(sizes.size), dict[int, tuple[float, int]]()
    leads = np.abs([[each.lead(feature) for feature in range(SPREAD, 4)] for each in contrasts])
    unsettled = taken.size > 2 and bool(np.any(leads > needed - 0.5))
    for index, contrast in enumerate(contrasts[: 1 if sizes.size == 2 else None]):
        sides = tables if taken.size == 2 else [tables[index], pooled]
        clear = clear_features(contrast, _possible(sides), _is_coarse(sides), needed, unsettled)
        for feature, z in clear.items():
            if abs(z) > abs(clearest.get(feature, (0, 0))[0]):
                clearest[feature] = z, index
    found = []
    for feature, (z, index) in clearest.items():
        name, other = diagnostics.names[int(taken[index])], diagnostics.names[1]
        if sizes.size > 2:
            values = np.sign(z) * np.array([each.values[feature, PLAIN] for each in measures])
            others = np.delete(values, index)
            is_apart = taken.size == sizes.size and values[index] - others.max() > np.ptp(others)
            other = "the rest" if is_apart else "the rest on average"
        skews = np.array([each.values[SKEW, PLAIN] for each in measures])
        pair = skews[index], np.delete(skews, index).mean()
        found.append(compared(FEATURES[feature], z, f"{name} is", other, name, pair))
    return found


def _possible(sides: list[Masses]) -> set[int]:
    """With c distinct values there are only c − 1 features; and a few values have no shape."""
    pooled = max(side.values.size for side in sides)
    if pooled <= 2:
        values = np.sort(np.concatenate([side.values for side in sides]))
        pooled = 1 + int(np.sum(np.diff(values) > 1e-7 * np.ptp(values)))
    shapes = min(side.values.size for side in sides)
    if min(side.n for side in sides) < _FEWEST_FOR_SHAPE:
        shapes = 0
    return {LOCATION, *range(min(pooled - 1, SKEW)), *range(min(shapes - 1, 4))}


def _is_coarse(sides: list[Masses]) -> bool:
    return any(side.shares.max() > _COARSE and side.n > 2 / _COARSE for side in sides)


def _mean_rank(diagnostics: SampleDiagnostics, distribution: Masses) -> float:
    """The mean of the null's mid-cdf at the data, in the larger of two standard errors."""
    transformed, n = diagnostics.transformed, diagnostics.transformed.observations.n
    counts = transformed.observations.counts
    u, weights = (
        (transformed.low[0] + transformed.high[0]) / 2,
        None if counts is None else counts[0],
    )
    mean = np.average(u, weights=weights)
    own = np.average((u - mean) ** 2, weights=weights) * n / max(n - 1, 1)
    return float(
        (mean - 0.5) / np.sqrt(max((1 - np.sum(distribution.shares**3)) / 12, own, 1e-15) / n)
    )


def _mean_ranks(diagnostics: GroupDiagnostics, sizes: Floats, blocks: Floats) -> Floats:
    """Each group's mean mid-rank, in the permutations' standard error or Welch's, if larger."""
    total = sizes.sum()
    scores = (np.cumsum(blocks) - blocks / 2) / total - 0.5
    sums, squares = np.transpose([[row @ scores, row @ scores**2] for row in diagnostics.counts])
    own = squares - sums**2 / sizes
    others = squares.sum() - squares - sums**2 / (total - sizes)
    share = sizes / total
    welch = (1 - share) ** 2 * own * sizes / np.maximum(sizes - 1, 1) + share**2 * others
    return sums / np.sqrt(np.maximum(squares.sum() / (total - 1) * sizes * (1 - share), welch))
