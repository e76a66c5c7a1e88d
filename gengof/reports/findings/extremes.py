"""What a sample's extreme values show: that they lie far out, or keep off an end of the null."""

import numpy as np

from gengof.models.transform import Transformed
from gengof.reports.findings.contrasts import with_null
from gengof.reports.findings.finding import CLEAR
from gengof.reports.findings.measures import LOCATION, PLAIN, SPREAD, TRIMMED, Measures

# No value is far within this many trimmed spreads, which for a normal distribution are 3.5
# deviations.
_FAR = 10
# Data that were only shifted, and are moved back, pass this many standard errors once in 60.
_UNMENDED = 2.4


def far_values(sample: Measures, null: Measures) -> tuple[str, float]:
    """Values beyond where the null would reach, had it the data's centre and spread.

    They are counted in words, which are empty if there are none; and the z-score follows.
    """
    data, distribution, n = sample.masses, null.masses, sample.masses.n
    stretch = sample.values[SPREAD, TRIMMED] / null.values[SPREAD, TRIMMED]
    if not data.is_sample or not 0 < stretch < np.inf:
        return "", 0.0
    origin, unit = distribution.frame()
    x = ((data.values - origin) / unit - sample.values[LOCATION, TRIMMED]) / stretch
    parts, z_score = [], 0.0
    for side, word in ((1, "above"), (-1, "below")):
        # Where the extreme of n values usually lies, and what it passes once in 2,000 samples.
        levels = 0.5 + side * (0.5 - np.array([0.5, 5e-4]) / data.weights.sum())
        usual, fence = (distribution.quantiles(levels) - origin) / unit - null.values[
            LOCATION, TRIMMED
        ]
        if abs(fence - usual) < 0.3 * null.values[SPREAD, TRIMMED]:  # the null ends here
            continue
        moves = null.influence[LOCATION, TRIMMED] + fence * null.influence[SPREAD, TRIMMED]
        error = np.sqrt(moves**2 @ distribution.shares / n * (1 + 12 / n))
        beyond = side * (x - usual) / np.hypot(fence - usual, 3.3 * error)
        is_far = (beyond > 1) & (side * x > _FAR * null.values[SPREAD, TRIMMED])
        if count := int(data.weights[is_far].sum()):
            parts.append(f"{count:,} value{'s' * (count > 1)} far {word}")
            z_score = max(z_score, CLEAR * float(np.sqrt(beyond.max())))
    return " and ".join(parts) + " the rest" * bool(parts), z_score


def bare_ends(transformed: Transformed, sample: Measures, null: Measures) -> tuple[float, float]:
    """Scores of location and of spread from the ends of a bounded null.

    Data that keep off both ends are less spread out. Data that keep off one have moved, if moving
    them back mends the first two components, the mean, and the spread given the mean.
    """
    from scipy.special import ndtri_exp

    if transformed.low is not transformed.high:
        return 0.0, 0.0
    data, distribution = sample.masses, null.masses
    unseen = np.array([transformed.low[0, 0], 1 - transformed.high[0, -1]]).clip(1e-300, 1 - 1e-16)
    scores = -ndtri_exp(data.n * np.log1p(-unseen))
    lower, upper = np.maximum(scores, 0) * np.isfinite(np.ravel(transformed.distribution.support))
    if min(lower, upper) > 2:
        return 0.0, -float(np.hypot(lower, upper))
    if min(lower, upper) > 1.3 or max(lower, upper) < CLEAR:
        return 0.0, 0.0
    end = 0 if lower > upper else -1
    shift = data.values[end] - distribution.quantiles(np.array([1, data.n]) / (data.n + 1))[end]
    u = (
        2
        * np.interp(
            data.values - shift,
            distribution.values,
            np.cumsum(distribution.shares) - distribution.shares / 2,
        )
        - 1
    )
    misfit = data.n * (3 * (u @ data.shares) ** 2 + 1.25 * ((3 * u**2 - 1) @ data.shares) ** 2)
    values = sample.values.copy()
    values[LOCATION] -= shift / distribution.frame()[1]
    back = with_null(sample._replace(values=values), null, np.ones((4, 3)))
    overshoot = -np.sign(shift) * back.own[LOCATION, PLAIN]
    if not misfit < 6.5 or overshoot > _UNMENDED or abs(back.balance) > _UNMENDED:
        return 0.0, 0.0
    return float(max(lower, upper) * np.sign(shift)), 0.0
