"""The probability integral transform, which takes each observation to an interval of [0, 1].

An exact value of a continuous distribution goes to the point F(x). A rounded or censored value goes
to the image of its interval, and a count or a value on an atom to the stretch that F jumps over.
Under the null, the true value's image is uniform. No random number is drawn to pick a point.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.families.kernels.ends import span
from gengof.models import atoms
from gengof.models.circle import one_turn
from gengof.models.distributions import Distribution, standard_normal
from gengof.polynomials import gauss
from gengof.samples.angles import wrap
from gengof.samples.observations import FEW_POINTS, Observations, tabulated
from gengof.samples.rounding import Lattice
from gengof.samples.sorting import is_sorted, places_in_runs

# A cdf alone cannot come nearer to 1 than this, and so is held as far from 0.
RESOLVED = 2.0**-53
# The normal score of the smallest probability that a double holds.
_FARTHEST_SCORE = 38.5


class Transformed(NamedTuple):
    """Observations, and the interval that a distribution gives each. For points, `low is high`."""

    observations: Observations
    low: Floats
    high: Floats
    distribution: Distribution

    def rows(self, which: slice | np.ndarray) -> "Transformed":
        """For a distribution that is the same in every row."""
        low = self.low[which]
        high = low if self.are_points else self.high[which]
        return Transformed(self.observations.rows(which), low, high, self.distribution)

    @property
    def are_points(self) -> bool:
        return self.low is self.high

    @property
    def may_overlap(self) -> bool:
        """Whether the intervals of different values may overlap, and so have no order."""
        if self.distribution.varies:
            return not self.are_points
        return self.observations.limits is not None

    @property
    def is_written_out(self) -> bool:
        """Whether each point is taken by itself, and not a large count as an even density."""
        if self.may_overlap:
            return False
        counts = self.observations.counts
        return counts is None or self.observations.n <= max(FEW_POINTS, 8 * counts.size)

    def points(self) -> Floats:
        """Sorted rows with one entry for each point.

        The c points that share an interval are spaced evenly in it, as continuous data would be
        on average.
        """
        repeat = self.observations.repeat
        if self.are_points:
            return repeat(self.low)
        places = places_in_runs(repeat(self.observations.values))
        u = repeat(self.low) + repeat(self.high - self.low) * places
        return u if is_sorted(u) else np.maximum.accumulate(u, axis=1)

    def quadrature(self) -> tuple[Floats, Floats]:
        """Points t and masses, such that Σ mass f(t) is the first row's sum of a smooth f."""
        if self.is_written_out:
            u = self.rows(slice(1)).points()[0]
            return u, np.ones(u.size)
        nodes, weights = gauss(16)
        t = self.low[0, :, None] + (self.high - self.low)[0, :, None] * nodes
        return t.ravel(), np.outer(self.observations.weights[0], weights).ravel()

    @property
    def knows_tails(self) -> bool:
        """Whether the distribution can tell tail probabilities that its cdf rounds to 0 or 1."""
        distribution = self.distribution
        are_exact = self.observations.resolution is None and self.observations.limits is None
        on_atoms = distribution.may_jump and are_exact and not self.are_points
        return distribution.logcdf is not None and distribution.logsf is not None and not on_atoms


def transform(distribution: Distribution, observations: Observations) -> Transformed:
    if distribution.period is not None:
        distribution, observations = _within_one_turn(distribution, observations)
    x = observations.values
    are_ordered = observations.limits is None and not distribution.varies

    checked = partial(_checked, distribution, x, are_ordered)

    if observations.limits is not None or observations.resolution is not None:
        low, high = (checked(distribution.cdf_at(end)) for end in observations.bounds())
        high = np.maximum(low, high)
    elif distribution.logpmf is not None:
        high = checked(distribution.cdf(x))
        low = checked(np.maximum(high - np.exp(distribution.logpmf(x)), 0))
    else:
        low = high = checked(distribution.cdf(x))
    if distribution.may_jump and observations.resolution is None:
        low, high = _with_atoms(distribution, observations, low, high)
    return Transformed(observations, low, high, distribution)


def _with_atoms(
    distribution: Distribution, observations: Observations, low: Floats, high: Floats
) -> tuple[Floats, Floats]:
    if observations.limits is None:
        return atoms.sides(distribution, observations.values, high) or (low, high)
    is_exact = np.equal(*observations.limits)
    x = observations.values[is_exact]
    if x.size and (ends := atoms.sides(distribution, x, high[is_exact])):
        low = low.copy()
        low[is_exact], high[is_exact] = ends
    return low, high


def _within_one_turn(
    distribution: Distribution, observations: Observations
) -> tuple[Distribution, Observations]:
    """Each row's turn starts where its own fitted distribution does."""
    period, step = distribution.period, observations.resolution
    assert period is not None
    lattice = Lattice(observations.values.item(0), step) if step else None
    distribution = one_turn(distribution, lattice)
    origin = distribution.support[0]
    if observations.limits is not None:
        low, high = observations.limits
        middles = (low + high) / 2
        turns = wrap(middles, origin, period) - middles
        return distribution, observations._replace(limits=(low + turns, high + turns))
    x = wrap(observations.values, origin, period)
    x = lattice.nearest(x) if lattice else x
    if observations.counts is None:
        return distribution, observations._replace(values=np.sort(x))
    return distribution, tabulated(x, observations.counts, step)


def _checked(distribution: Distribution, x: Floats, are_ordered: bool, u: Floats) -> Floats:
    """Forgive a cdf its rounding errors, and nothing more. NaN never becomes a number."""
    u = np.ascontiguousarray(u, dtype=float)
    if distribution.is_uniform:
        return u
    smallest, largest = span(u) if are_ordered else (u.min(), u.max())
    is_in_order = not are_ordered or (is_sorted(u) and u.shape[1] > 1)
    if is_in_order and smallest >= 0 and largest <= 1:
        return u
    label = distribution.label
    if (is_wrong := ~((u > -1e-12) & (u < 1 + 1e-12))).any():
        hint = ""
        if label.startswith("vonmises") and distribution.varies:
            hint = "; for angles, test cdf(y) % 1 with one_sample and period=1"
        elif label.startswith("vonmises"):
            hint = "; angles need period="
        raise ValueError(
            f"null is not a cdf with values in [0, 1]: {label} gives {u[is_wrong][0]:.6g} "
            f"at {x[is_wrong][0]:.6g}{hint}"
        )
    rising = np.maximum.accumulate(u, axis=1) if are_ordered else u
    if (falls := rising - u > 1e-7).any():
        raise ValueError(f"null is not a cdf: {label} falls on the way to {x[falls][0]:.6g}")
    return np.clip(rising, 0, 1)


@np.errstate(all="ignore")
def log_tails(
    distribution: Distribution, observations: Observations, places: Floats | None
) -> tuple[Floats, Floats]:
    """log u and log(1 − u), each from its own tail, at these `places` from 0 to 1 in the intervals.

    The distribution must know its tails. For exact values of a continuous one, `places` is None.
    """
    logcdf, logsf = distribution.logcdf, distribution.logsf
    assert logcdf is not None and logsf is not None
    x = observations.values
    if places is None:
        tails = [logcdf(x), logsf(x)]
    elif distribution.logpmf is not None and observations.limits is None:
        mass = distribution.logpmf(x)
        u = distribution.cdf(x) - (1 - places) * np.exp(mass)
        lower = np.fmax(np.log(u), np.log(places) + mass)
        return lower, np.logaddexp(logsf(x), np.log1p(-places) + mass)
    else:
        below, above = observations.bounds()
        tails = [
            np.logaddexp(np.log1p(-places) + log(below), np.log(places) + log(above))
            for log in (logcdf, logsf)
        ]
    # Where SciPy's tail underflows inside the support, the density is as good a guide. It is kept
    # below log 1e-16, at which the tail would not have been lost.
    is_lost = np.isinf(tails) & (x > distribution.support[0]) & (x < distribution.support[1])
    log_density = distribution.logpdf or distribution.logpmf
    if is_lost.any() and log_density is not None:
        tails = list(np.where(is_lost, np.clip(log_density(x), -1e300, -37.0), tails))
    return tails[0], tails[1]


def as_normal_scores(transformed: Transformed) -> Transformed:
    """Observations with distributions of their own, on the one scale that they share: Φ⁻¹(cdf).

    They come sorted, and against the standard normal distribution.
    """
    from scipy.special import ndtri, ndtri_exp

    observations, low, high, distribution = transformed
    if not distribution.varies:
        return transformed
    if not transformed.are_points:
        order = np.argsort(low + high)
        low = np.minimum(np.take_along_axis(low, order, axis=1), 1 - 2 * RESOLVED)
        high = np.maximum(np.take_along_axis(high, order, axis=1), 1e-300)
        counts = None if observations.counts is None else observations.counts[:, order[0]]
        scores = Observations(ndtri((low + high) / 2), counts, None, (ndtri(low), ndtri(high)))
        return Transformed(scores, low, high, standard_normal())

    if distribution.normal_scores is not None:
        z = distribution.normal_scores(observations.values)
    else:
        z = ndtri(high)
        is_far = (z < -30) | (z > 4)  # there the cdf's value has lost digits
        if is_far.any() and transformed.knows_tails:
            log_cdf, log_sf = log_tails(distribution, observations, None)
            z[is_far] = np.sign(z[is_far]) * -ndtri_exp(np.minimum(log_cdf, log_sf)[is_far])
    return of_normal_scores(z, observations.counts)


def of_normal_scores(z: Floats, counts: Floats | None) -> Transformed:
    scores = Observations(np.sort(z)) if counts is None else tabulated(z, counts, None)
    is_infinite = np.isinf(scores.values)
    scores.values[is_infinite] = np.copysign(_FARTHEST_SCORE, scores.values[is_infinite])
    if is_infinite.any():  # finite scores may lie further out still
        return of_normal_scores(scores.values, scores.counts)
    return transform(standard_normal(), scores)
