"""The asymptotic covariance of the components ξ_k = n^(-1/2) Σ_i c_ik, for every model and scheme.

Here c_ik is the mean of f_k over the interval of [0, 1] in which observation i is known to lie. A
maximum-likelihood fit takes from ξ its projection on the scores s (Durbin 1973):

    Cov ξ = E c cᵀ − C J⁻¹ Cᵀ,      C = E c sᵀ,      J = E s sᵀ.

The statistic Σ λ_k ξ_k² is then a sum of chi-squares, weighted by the eigenvalues of Λ^½ Cov ξ Λ^½.
For exact values and no fit, Cov ξ is the identity, and the weights are the λ_k themselves.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import per_family
from gengof.families.combination import CombinedTest, Member, alone
from gengof.laws.combined import CombinedDistribution
from gengof.laws.interval_means import IntervalMeans
from gengof.laws.joint import JointDistributions, draws_for
from gengof.laws.limit import NO_TERMS
from gengof.laws.projected import GRID, Cells, QuadraticForm, later_terms, weighted_chi_squares
from gengof.laws.truncated_series import series_of
from gengof.polynomials import composite_gauss
from gengof.samples.series import Series

# Variances below this share of the largest are rounding errors of the subtraction above.
_NOISE = 1e-13


class Covariance(ABC):
    """A source of Cov ξ, from which the asymptotic distributions follow."""

    @abstractmethod
    def of(self, test: CombinedTest) -> Floats:
        """The covariance of all the components in the test's `series_of`."""

    @abstractmethod
    def rows(self, test: CombinedTest, directions: Floats, series: Series) -> Floats:
        """For each state of a series, c − C J⁻¹ s along the columns of `directions`.

        These are the rows whose covariance `of` gives. `dependent.py` takes their long-run one.
        """

    def retained(self, member: Member, is_truncated: bool) -> float:
        """The statistic's asymptotic mean, over that for exact values and no fit."""
        test = alone(*member)
        variances = np.diag(self.of(test))
        rest = NO_TERMS if is_truncated else later_terms(*member, variances)
        mean = series_of(test).eigenvalues @ variances + rest.weights @ rest.degrees
        return float(mean / member.family.trace(member.order))

    def distributions(self, test: CombinedTest, is_truncated: bool) -> JointDistributions:
        """Those of the whole statistics, or of their series if that `is_truncated`."""
        series = series_of(test)
        covariance = self.of(test)
        roots = np.sqrt(series.eigenvalues)
        members = []
        for (family, order), block in zip(test.members, series.blocks(), strict=True):
            own = covariance[block, block]
            rest = NO_TERMS if is_truncated else later_terms(family, order, np.diag(own))
            weighted = own * np.outer(roots[block], roots[block])
            members.append(weighted_chi_squares(weighted, rest, family.trace(order)))
        if len(members) == 1:
            return JointDistributions(members, None)
        matrix = roots[:, None] * square_root(covariance)
        forms = [QuadraticForm(matrix[block], NO_TERMS, 1.0) for block in series.blocks()]
        return JointDistributions(members, CombinedDistribution(test, forms, 1, draws_for(test)))


@dataclass(frozen=True, eq=False)
class Outcomes(Covariance):
    """All that may be seen of an observation: intervals of [0, 1], with probabilities and scores.

    The arrays have a row for each stratum of observations with like distributions, and so one row
    if all have the same. The `masses` add up to 1 over all the strata. The score of the parameters
    is Σ_j scores[j] × design[j], in which `design` holds a regression's covariates, averaged over
    each stratum.
    """

    low: Floats
    high: Floats
    masses: Floats
    scores: Floats
    design: Floats
    information: Floats
    # Whether the intervals are only a fine grid that stands for exact values.
    are_exact: bool = False
    # For counts, the count that each outcome stands for.
    values: Floats | None = None
    # Where all observations have one distribution: its cells, as they are before any censoring.
    cells: Cells | None = None
    # For a regression, the stratum of each observation.
    strata: np.ndarray | None = None

    @cached_property
    def whitener(self) -> Floats:
        return whitener(self.information)

    def of(self, test: CombinedTest) -> Floats:
        means = series_of(test).means
        if self.are_exact:
            moments = _moments_of_exact_values(test)
        else:
            possible = self.masses > 0
            ends = self.low[possible], self.high[possible]
            moments = means.second_moments(*ends, self.masses[possible])
        return (
            self._less_the_fit(moments, self._with_scores(means)) if self.scores.size else moments
        )

    def _with_scores(self, means: IntervalMeans) -> Floats:
        """At [j, stratum, k], the stratum's part in E c_k × scores[j]."""
        weights = self.scores * self.masses
        if len(self.masses) == 1:
            return means.weighted_sums(self.low[0], self.high[0], weights[:, 0])[:, None]
        return np.array([means.row_sums(self.low, self.high, each) for each in weights])

    def rows(self, test: CombinedTest, directions: Floats, series: Series) -> Floats:
        """A mid-rank stands for the outcome that holds it."""
        means = series_of(test).means.along(directions)
        are_ranks = series.low is series.high
        # The outcomes of all the strata are searched at once, each stratum a unit further on.
        cuts = np.append((self.high[:, :-1] + self.low[:, 1:]) / 2, np.ones((len(self.low), 1)), 1)
        cuts += np.arange(len(cuts))[:, None]
        middles = (series.low + series.high) / 2
        if not are_ranks and self.strata is not None:
            middles += self.strata
        outcomes = cuts.ravel().searchsorted(middles)
        if are_ranks and not self.are_exact:
            rows = means.means(self.low[0, outcomes], self.high[0, outcomes])
        else:
            rows = means.means(series.low, series.high)
        if not self.scores.size:
            return rows

        slopes = self._cross(self._with_scores(means)) @ self.whitener @ self.whitener.T
        fitted = np.einsum("jgo,jgk->gok", self.scores, self.design @ slopes.T)
        if are_ranks:  # they belong to no one stratum
            fitted = np.tensordot(self.masses.sum(axis=1), fitted, 1)
        return rows - fitted.reshape(-1, means.size)[outcomes]

    def variances(self, terms: Floats) -> tuple[float, float]:
        """n times the variance of the mean of some terms, one for each outcome.

        The first is with the parameters known, and the second with them fitted.
        """
        shares = self.masses.sum(axis=1, keepdims=True)
        centred = terms - np.sum(terms * self.masses, axis=1, keepdims=True) / shares
        whole = np.sum(centred**2 * self.masses)
        sums = np.sum(self.scores * self.masses * centred, axis=2, keepdims=True)
        return float(whole), self._less_the_fit(np.array([[whole]]), sums).item()

    def _cross(self, sums: Floats) -> Floats:
        """C, from sums such as those of `_with_scores`."""
        return np.tensordot(sums, self.design, axes=([0, 1], [0, 1]))

    def _less_the_fit(self, moments: Floats, sums: Floats) -> Floats:
        projected = self._cross(sums) @ self.whitener
        left = moments - projected @ projected.T
        is_absorbed = np.diag(left) < _NOISE * np.diag(moments).max()
        left[is_absorbed] = 0.0
        left[:, is_absorbed] = 0.0
        return left

    def errors_of_cdf(self, levels: Floats) -> Floats:
        """√n times the error of the fitted cdf where it has these levels, as independent parts."""
        assert self.cells is not None
        return self.whitener.T @ self.cells.slopes_at(levels)


def outcomes_of(cells: Cells, censored: tuple[Floats, Floats, Floats] | None = None) -> Outcomes:
    """For observations with one distribution: its cells, or the `censored` (low, high, masses).

    The score of an interval is the change of its probability, over that probability.
    """
    low, high, masses = censored or (cells.edges[:-1], cells.edges[1:], np.diff(cells.edges))
    scores = (cells.slopes_at(high) - cells.slopes_at(low)) / (high - low)
    return Outcomes(
        low[None],
        high[None],
        masses[None],
        scores[:, None],
        design=np.eye(len(scores))[:, None],
        information=(scores * masses) @ scores.T,
        are_exact=censored is None and cells.edges is GRID,
        values=None if censored or cells.values is None else cells.values[None],
        cells=cells,
    )


@dataclass(frozen=True, eq=False)
class SampleCovariance(Covariance):
    """From a sample of outcomes, each with a row of `scores`, which may be empty.

    What is left of c_i after its regression on the scores is divided by one less its leverage, as
    in the jackknife. Without that, a test at 0.05 rejects twice as often at n = 30.
    """

    low: Floats
    high: Floats
    scores: Floats
    # Those of the data, whose outcomes the sample need not hold.
    observed_scores: Floats

    def rows(self, test: CombinedTest, directions: Floats, series: Series) -> Floats:
        means = series_of(test).means.along(directions)
        whitening = whitener(self.scores.T @ self.scores)
        slopes = means.weighted_sums(self.low, self.high, (self.scores @ whitening).T)
        return means.means(series.low, series.high) - self.observed_scores @ whitening @ slopes

    def of(self, test: CombinedTest) -> Floats:
        means = series_of(test).means
        scores = self.scores @ whitener(self.scores.T @ self.scores)
        slopes = means.weighted_sums(self.low, self.high, scores.T)
        leverages = np.square(scores).sum(axis=1, keepdims=True)
        shrinkage = np.maximum(1 - leverages, 0.25)  # no single row may dominate
        total = np.zeros((means.size, means.size))
        for start in range(0, self.low.size, 2**14):
            rows = slice(start, start + 2**14)
            left = means.means(self.low[rows], self.high[rows]) - scores[rows] @ slopes
            left /= shrinkage[rows]
            total += left.T @ left
        return total / self.low.size


def whitener(information: Floats) -> Floats:
    """A matrix W with Wᵀ J W = I, which has as many columns as J has rank, in any units."""
    scales = np.sqrt(np.diag(information))
    scales[scales == 0] = 1
    values, vectors = np.linalg.eigh(information / np.outer(scales, scales))
    kept = values > _NOISE * values.size
    return vectors[:, kept] / np.sqrt(values[kept]) / scales[:, None]


def square_root(covariance: Floats) -> Floats:
    """The symmetric one, which changes little if the covariance does."""
    values, vectors = np.linalg.eigh(covariance)
    return (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T


def graded_levels(cells: int) -> Floats:
    """Edges from 0 to 1 that are even in the angle, and nearer the ends in the logarithm."""
    body = np.sin(np.linspace(0, np.pi / 2, cells + 1)[1:-1]) ** 2
    ends = np.append(0, np.geomspace(1e-11, body[0], 12)[:-1])
    return np.concatenate([ends, body, 1 - ends[::-1]])


def quadrature(cells: int) -> tuple[Floats, Floats]:
    """Nodes and weights on [0, 1], for functions that are unbounded at the ends."""
    nodes, weights = composite_gauss(graded_levels(cells), 4)
    return nodes.ravel(), weights.ravel()


@per_family
def _moments_of_exact_values(test: CombinedTest) -> Floats:
    """E c cᵀ is the identity within one member's basis, but not between two."""
    series = series_of(test)
    if len(test.members) == 1:
        return np.eye(series.means.size)
    nodes, weights = quadrature(256)
    moments = series.means.second_moments(nodes, nodes, weights)
    for block in series.blocks():
        moments[block, block] = np.eye(block.stop - block.start)
    return moments
