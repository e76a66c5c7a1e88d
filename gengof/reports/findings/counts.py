"""What stands out in counts, from any model: their variance, and their number of zeros.

Each is a sum over the counts. Its standard error allows for the fit, and is taken under the model
and from the data. The larger counts, so that neither a rare event nor one wild count makes a
finding.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.hypotheses.diagnostics import SampleDiagnostics
from gengof.laws.covariance import Outcomes
from gengof.reports.findings.finding import CLEAR, Finding

# If the fit leaves less than this share of a feature's variance, it has all but matched it.
_ABSORBED = 0.01
# Among fewer possible values than this, an excess of zeros is another word for location or spread.
_FEWEST_VALUES = 6


class _Counts(NamedTuple):
    """Counts y that were seen so many `times`, and what the model says of each."""

    y: Floats
    times: Floats
    mean: Floats
    variance: Floats
    skewness: Floats
    chance_of_zero: Floats


@np.errstate(all="ignore")
def count_findings(diagnostics: SampleDiagnostics) -> list[Finding]:
    observations, _, _, distribution = diagnostics.recorded
    if distribution.logpmf is None or distribution.moments is None:
        return []
    y, times = observations.values[0], observations.weights[0]
    if not distribution.varies:
        y, times = observations.table()
    of_model = *distribution.moments(), np.exp(distribution.logpmf(np.zeros((1, y.size))))
    counts = _Counts(y, times, *(np.broadcast_to(each, (1, y.size))[0] for each in of_model))

    outcomes = diagnostics.covariance if diagnostics.model.free else None
    assert outcomes is None or isinstance(outcomes, Outcomes)
    found = []
    if outcomes is not None and np.all((counts.variance > 0) & (counts.variance < math.inf)):
        found.append(_dispersion(diagnostics, counts, outcomes))
    low, high = diagnostics.model.support
    if np.all(low == 0) and (diagnostics.is_fitted or np.max(high) + 1 >= _FEWEST_VALUES):
        found.append(_zeros(diagnostics, counts, outcomes))
    error = math.sqrt(diagnostics.inflation)
    scaled = [replace(each, z_score=each.z_score / error) for each in found if each is not None]
    return [each for each in scaled if each.z_score >= CLEAR]


def _dispersion(
    diagnostics: SampleDiagnostics, counts: _Counts, outcomes: Outcomes
) -> Finding | None:
    """By each distribution's orthogonal polynomial of degree 2, from which a mean takes nothing."""
    if np.count_nonzero(outcomes.scores.any(axis=(1, 2))) > 1:  # a second parameter fits the spread
        return None
    y, times, mean, variance, skewness, _ = counts
    n = times.sum()
    unfitted = 1 - diagnostics.model.n_fitted / n  # one less the mean leverage
    bend = np.nan_to_num(skewness * np.sqrt(variance), posinf=0)
    # A rare count says little about its variance, so each is weighed by variance / (variance + 1).
    terms = ((y - mean) ** 2 - bend * (y - mean) - unfitted * variance) / (variance + 1)
    weights = unfitted * variance / (variance + 1)
    total = times @ weights
    ratio = max(1 + times @ terms / total, 0.0)

    whole, left = outcomes.variances(_squared_deviations(outcomes))
    if left <= _ABSORBED * whole:
        return None
    under_model = math.sqrt(n * unfitted * left) / total
    from_data = math.sqrt(times @ (terms - (ratio - 1) * weights) ** 2) / total
    # A variance errs further upwards than downwards, which these two scales allow for.
    if ratio > 1:
        z = math.log(ratio) / max(under_model, from_data / ratio)
    else:
        z = 2 * (1 - math.sqrt(ratio)) / max(under_model, from_data)

    if diagnostics.model.varies:
        detail = f"about {ratio:.{3 if 0.9 < ratio < 1.1 else 2}g} times what the model says"
        detail = detail if abs(ratio - 1) >= 0.01 else "within 1% of what the model says"
    else:
        own = times @ (y - times @ y / n) ** 2 / (n - 1)
        if (own > variance[0]) != (ratio > 1):  # the fit did not match the mean
            return None
        detail = _apart(own, variance[0], "and the fitted distribution has")
    words = (
        f"the counts are {'over' if ratio > 1 else 'under'}dispersed (their variance is {detail})"
    )
    return Finding("spread", 1 if ratio > 1 else -1, words, float(z))


def _squared_deviations(outcomes: Outcomes) -> Floats:
    """Each outcome's from its own stratum's mean, weighed as the data's are."""
    assert outcomes.values is not None
    chances = outcomes.masses / outcomes.masses.sum(axis=1, keepdims=True)
    squares = (outcomes.values - np.sum(outcomes.values * chances, axis=1, keepdims=True)) ** 2
    return squares / (np.sum(squares * chances, axis=1, keepdims=True) + 1)


def _zeros(
    diagnostics: SampleDiagnostics, counts: _Counts, outcomes: Outcomes | None
) -> Finding | None:
    retained = 1.0
    if outcomes is not None:
        assert outcomes.values is not None
        whole, left = outcomes.variances(1.0 * (outcomes.values == 0))
        retained = left / whole if whole else 1.0
    if retained <= _ABSORBED:
        return None
    z = _excess_of_zeros(counts, counts.chance_of_zero, retained)
    if not diagnostics.is_fitted:
        beyond_the_mean = _excess_given_the_mean(counts)
        z = min(z, beyond_the_mean, key=abs) if z * beyond_the_mean > 0 else 0.0

    seen = counts.times @ (counts.y == 0)
    expected = counts.times @ counts.chance_of_zero
    source = "the fitted distribution" if diagnostics.is_fitted else "the null"
    words = (
        f"there are too {'many' if z > 0 else 'few'} zeros ({seen:,.0f}, where "
        f"{'the model' if diagnostics.model.varies else source} expects "
        f"{expected:{',.0f' if expected >= 10 else '.2g'}})"
    )
    return Finding("zeros", 1 if z > 0 else -1, words, abs(z))


def _excess_of_zeros(counts: _Counts, chances: Floats, retained: float) -> float:
    """In standard errors. Zeros beyond those expected bring a variance of their own."""
    excess = counts.times @ ((counts.y == 0) - chances)
    surplus = max(excess, 0.0)
    variance = retained * counts.times @ (chances * (1 - chances))
    variance += surplus * (1 - surplus / counts.times.sum())
    # Half a count is taken off, since few zeros may be expected.
    return float(np.sign(excess) * max(abs(excess) - 0.5, 0) / np.sqrt(np.maximum(variance, 1)))


def _excess_given_the_mean(counts: _Counts) -> float:
    """The same against the null tilted to the data's mean, so that lower counts are not "zeros".

    For Poisson counts that is the fitted distribution, and for others it is to first order.
    """
    y, times, mean, variance, _, chances = counts
    tilt = times @ (y - mean) / (times @ variance)
    chances = np.minimum(chances * np.exp(-mean * tilt), 1)
    # A zero's covariance with the count is minus its chance times the mean.
    growth = times @ y / (times @ mean)
    explained = growth * (times @ (chances * mean)) ** 2 / (times @ variance)
    retained = 1 - explained / (times @ (chances * (1 - chances)) + 1e-300)
    return float(np.nan_to_num(_excess_of_zeros(counts, chances, max(float(retained), _ABSORBED))))


def _apart(first: float, second: float, between: str) -> str:
    """Two numbers, with the digits that tell them apart."""
    digits = next((d for d in range(3, 12) if f"{first:.{d}g}" != f"{second:.{d}g}"), 12)
    return f"{first:.{digits}g}, {between} {second:.{digits}g}"
