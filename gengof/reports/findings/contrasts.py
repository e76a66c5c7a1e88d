"""How a sample's measures differ from the null's, or a group's from those of the other groups."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.reports.findings.measures import LOCATION, PLAIN, SPREAD, TAILS, TRIMMED, Measures

# Found by simulation: in a sample of n, a variance exceeds its limit by these multiples of 1/n and
# 1/n². The latter also cover the long tails that trimmed ratios have in small samples.
_EXCESS = np.array([[0, 0, 0], [1, 1, 2], [0, 4, 8], [0, 9, 16]])
_SQUARED_EXCESS = np.array([[0, 0, 0], [0, 0, 25], [0, 0, 250], [0, 50, 1500]])
# The L-moment measure of tails of Student's t with about 2.5 degrees of freedom.
_HEAVY = 0.26
# A null is lopsided if its measures of location and spread have this correlation, as a gamma
# distribution of shape 20 about has. In a small sample the data's own errors are too unsure to make
# use of it.
_LOPSIDED = 0.3
_FEWEST_FOR_BALANCE = 30


class Contrast(NamedTuple):
    """Arrays [feature, way], with NaN where a measure is of no use.

    `effect` is the difference, or for spread the logarithm of the ratio. `alike` is that in
    standard errors if both sides have one shape and spread, and `own` if each has what it shows.
    `rank` is a further score of location; `ends` has one of location and one of spread.
    Against a null that is skewed to one `side`, a sample's mean and spread err together, and
    `balance` is the score of spread given the mean. Both are 0 elsewhere.
    """

    effect: Floats
    alike: Floats
    own: Floats
    rank: float = 0.0
    ends: tuple[float, float] = (0.0, 0.0)
    balance: float = 0.0
    side: float = 0.0

    def lead(self, feature: int, scores: Floats | None = None) -> float:
        """The clearest measure of a feature. Moments only bear witness, being far from normal."""
        found = np.nan_to_num((self.alike if scores is None else scores)[feature, PLAIN:])
        return float(found[np.abs(found).argmax()])


def with_null(data: Measures, null: Measures, kept: Floats) -> Contrast:
    """`kept` is the share of each variance that a fit leaves."""
    n = data.masses.n
    share = kept * _excess(n) / n + 1 / null.masses.n
    own = data.variances * share * n / max(n - 1, 1e-9)
    effect, difference = _differences(data.values, null.values, null.values, _power(null))
    # A tail as heavy as that of Student's t with under three degrees of freedom swamps any sum.
    quantiles = null.masses.quantiles([0.5, 0.01, 0.99, 1e-5, 1 - 1e-5])
    near, far = np.abs(quantiles[1:] - quantiles[0]).reshape(2, 2)
    if np.any((near > 0) & (far > 12 * near.max())):
        effect[:, :TRIMMED] = difference[:, :TRIMMED] = np.nan
    with np.errstate(all="ignore"):
        alike = difference / np.sqrt(null.variances * share)
        contrast = Contrast(effect, alike, _as_normal(effect / np.sqrt(own), n - 1))
        errors = np.sqrt(null.variances[:, PLAIN])
        location, spread = (difference[:, PLAIN] / errors)[[LOCATION, SPREAD]]
        products = null.influence[LOCATION, PLAIN] * null.influence[SPREAD, PLAIN]
        correlation = products @ null.masses.shares / (errors[LOCATION] * errors[SPREAD])
    if not (_LOPSIDED < abs(correlation) < 0.999 and n >= _FEWEST_FOR_BALANCE):
        return contrast
    variance = (1 - correlation**2) / n + 1 / null.masses.n
    balance = (spread - correlation * location) / np.sqrt(variance)
    return contrast._replace(balance=balance, side=np.sign(correlation))


def among(groups: Sequence[Measures], ranks: Floats) -> list[Contrast]:
    """Each group against the mean of the others' measures, which no mixing of them distorts."""
    sizes = np.array([group.masses.n for group in groups])[:, None, None]
    values = np.array([group.values for group in groups])
    variances = np.array([group.variances for group in groups])
    if np.sort(np.nan_to_num(values[:, TAILS, PLAIN]))[-2] > _HEAVY:
        values[..., :TRIMMED] = np.nan

    def others(terms: Floats) -> Floats:
        """For each group, the sum over the others. NaN counts for nothing."""
        terms = np.where(np.isnan(terms), 0, terms)
        return terms.sum(axis=0) - terms

    with np.errstate(all="ignore"):
        weights = np.where(np.isnan(values), 0, sizes)
        rest, degrees = others(weights * values) / others(weights), sizes.sum() - len(groups)
        pooled = np.nansum(weights * values, axis=0) / weights.sum(axis=0)
        power = np.min([_power(group) for group in groups], axis=0)
        effect, difference = _differences(values, rest, pooled, power)

        scaled, excess = variances.copy(), _excess(sizes)
        scaled[:, SPREAD] *= (values[:, SPREAD] / pooled[SPREAD]) ** np.maximum(2 * power - 1, 0)
        common = np.nansum(sizes * scaled, axis=0) / np.sum((sizes - 1) * np.isfinite(scaled), 0)
        alike = common * (excess / sizes + others(weights * excess) / others(weights) ** 2)
        alike = _as_normal(difference / np.sqrt(alike), degrees)

        each = variances * excess / (sizes - 1)
        of_rest = others(weights**2 * each) / others(weights) ** 2
        welch = (each + of_rest) ** 2 / (each**2 / (sizes - 1) + of_rest**2 / (degrees - sizes + 1))
        own = _as_normal(effect / np.sqrt(each + of_rest), welch)
    return [Contrast(*parts) for parts in zip(effect, alike, own, ranks, strict=True)]


def _excess(n: Any) -> Floats:
    return 1 + _EXCESS / n + _SQUARED_EXCESS / n**2


def _power(measures: Measures) -> Floats:
    """The power of each measure of spread that is nearly normal: the root, for normal data."""
    influence, shares = measures.influence[SPREAD], measures.masses.shares
    with np.errstate(all="ignore"):
        skewness = (influence**2 * influence) @ shares / (influence**2 @ shares) ** 1.5
    return np.interp(np.nan_to_num(skewness, nan=2.0), [0, 2, 2.9, 4], [2, 0.5, 0.5, 0.05])


def _differences(first: Floats, second: Floats, pooled: Floats, power: Floats) -> tuple[Any, Any]:
    """The effects; and the same with spreads compared in their `power`."""
    with np.errstate(all="ignore"):
        effect, difference = first - second, first - second
        a, b = first[..., SPREAD, :] / pooled[SPREAD], second[..., SPREAD, :] / pooled[SPREAD]
        effect[..., SPREAD, :] = np.log(a / b)
        difference[..., SPREAD, :] = (a**power - b**power) / power
    return effect, difference


def _as_normal(t: Floats, degrees: Floats | float) -> Floats:
    """Wallace's normal score of Student's t."""
    size = np.sqrt(degrees * np.log1p(t**2 / degrees))
    return np.sign(t) * size * (8 * degrees + 1) / (8 * degrees + 3)
