"""The asymptotic distribution of a statistic for stationary series.

The statistic is still Σ λ_k ξ_k², and only the covariance of ξ changes: to the long-run covariance
of the rows whose sum ξ is. It is estimated along the leading principal axes of the covariance for
independent values, and so with any fit projected out. The later axes are inflated as the last of
those are. The weighted sum of chi-squares is divided by an independent chi-square for the
estimate's own error, with degrees of freedom by Satterthwaite's rule.

Of k groups with the shares p_l, each has a long-run covariance Σ_l of its own. Their k − 1
contrasts are given the mean covariance, Σ_l (1 − p_l) Σ_l / (k − 1), which is exact for two groups.
The degrees of freedom are then set so that the statistic has its estimated variance.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.families.combination import CombinedTest, Member, alone
from gengof.laws.combined import DRAWS, CombinedDistribution
from gengof.laws.covariance import Covariance, square_root
from gengof.laws.joint import JointDistributions
from gengof.laws.limit import NO_TERMS, ChiSquareTerms
from gengof.laws.principal_axes import principal_axes
from gengof.laws.projected import QuadraticForm, check_testable, later_terms
from gengof.laws.ratio import ChiSquareRatio
from gengof.laws.serial import SerialDependence
from gengof.laws.truncated_series import series_of
from gengof.samples.series import Series

# The later axes hold a thirteenth of the Anderson-Darling statistic, and less at higher orders.
_LEADING = 12
_LAST = 4
# Weights that agree this closely are a sine's and a cosine's.
_ALIKE = 1e-3
# The estimated covariance errs by far more than so many joint draws of the members do.
_JOINT_DRAWS = DRAWS // 10


class Axes(NamedTuple):
    """For independent values, a statistic is Σ weight χ²(1) over these, plus the `rest`."""

    weights: Floats
    rest: ChiSquareTerms
    # For the states of a series, a row of their parts in the sum along each axis.
    rows: Callable[[Series], Floats]


def axes_of(covariance: Covariance, member: Member, is_truncated: bool) -> Axes:
    test = alone(*member)
    own = covariance.of(test)
    roots = np.sqrt(series_of(test).eigenvalues)
    rest = NO_TERMS if is_truncated else later_terms(*member, np.diag(own))
    weights, rest, directions = _leading(own * np.outer(roots, roots), rest, member)
    return Axes(weights, rest, partial(covariance.rows, test, roots[:, None] * directions))


def axes_of_form(form: QuadraticForm, shares: Floats, member: Member) -> Axes:
    """For a statistic of the counts in cells, which have these shares."""
    weights, rest, directions = _leading(form.matrix @ form.matrix.T, form.rest, member)
    table = form.matrix.T @ directions / np.sqrt(shares)[:, None]
    edges = np.cumsum(shares)[:-1]
    return Axes(weights, rest, lambda series: table[edges.searchsorted(series.low)])


def _leading(
    weighted: Floats, rest: ChiSquareTerms, member: Member
) -> tuple[Floats, ChiSquareTerms, Floats]:
    """The largest eigenvalues, all the other terms, and the eigenvectors of the former."""
    values, vectors = principal_axes(weighted, _LEADING)
    check_testable(values, member.family.trace(member.order))
    count = min(_LEADING, np.count_nonzero(values > 1e-9 * values[0]))
    later = np.maximum(values[count:], 0)
    rest = ChiSquareTerms(
        np.append(later, rest.weights), np.append(np.ones(later.size), rest.degrees)
    )
    return values[:count], rest, vectors[:, :count]


def _kinds(axes: Sequence[Axes]) -> np.ndarray:
    """A number for each axis, which two share if their weights are equal."""
    are_new = [np.append(True, -np.diff(np.log(each.weights)) > _ALIKE) for each in axes]
    return np.cumsum(np.concatenate(are_new))


def distributions(
    test: CombinedTest, axes: Sequence[Axes], samples: Sequence[SerialDependence]
) -> JointDistributions:
    """For one sample or for groups, given the axes of each member."""
    estimates = [
        sample.long_run((each.rows(sample.series) for each in axes), _kinds(axes))
        for sample in samples
    ]
    inflations = np.array([each.covariance for each in estimates])
    degrees = np.array([each.degrees for each in estimates])
    sizes = np.array([sample.series.n for sample in samples])
    shares = sizes / sizes.sum() if sizes.size > 1 else np.zeros(1)

    starts = np.cumsum([0, *(each.weights.size for each in axes)])
    blocks = [slice(*ends) for ends in pairwise(starts)]
    members = [
        _of_member(each, inflations[:, block, block], degrees[:, block], shares)
        for each, block in zip(axes, blocks, strict=True)
    ]
    if len(members) == 1:
        return JointDistributions(members, None)
    roots = np.sqrt(np.concatenate([each.weights for each in axes]))
    matrix = roots[:, None] * square_root(np.tensordot(1 - shares, inflations, 1))
    forms = [QuadraticForm(matrix[block], NO_TERMS, 1.0) for block in blocks]
    contrasts = max(sizes.size - 1, 1)
    return JointDistributions(members, CombinedDistribution(test, forms, contrasts, _JOINT_DRAWS))


def _of_member(axes: Axes, inflations: Floats, degrees: Floats, shares: Floats) -> ChiSquareRatio:
    """The arrays have a first axis over the samples. A single sample has the share 0."""
    covariances = inflations * np.sqrt(np.outer(axes.weights, axes.weights))
    total = np.tensordot(1 - shares, covariances, 1)
    # Half the variance of the estimate of the statistic's mean.
    errors = (1 - shares)[:, None] / np.sqrt(degrees)
    of_estimate = np.einsum("gj,gjk,gk->", errors, covariances**2, errors)
    contrasts = np.sum(total**2) / _half_variance(covariances, degrees, shares, _kinds([axes]))
    weights = np.maximum(np.linalg.eigvalsh(total), 0) / contrasts
    counts = np.full(weights.size, contrasts)
    if rest := axes.rest.weights @ axes.rest.degrees:
        last = np.diagonal(inflations, axis1=1, axis2=2)[:, -_LAST:].mean(axis=1)
        weight = axes.rest.weights**2 @ axes.rest.degrees / rest
        weights = np.append(weights, weight * ((1 - shares) @ last) / contrasts)
        counts = np.append(counts, contrasts * rest / weight)
    return ChiSquareRatio(weights, counts, np.trace(total) ** 2 / of_estimate)


def _half_variance(
    covariances: Floats, degrees: Floats, shares: Floats, kinds: np.ndarray
) -> float:
    """That of the statistic. The square of an estimated covariance is too large by its variance."""

    def of(matrices: Floats) -> float:
        pooled = np.tensordot(shares, matrices, 1)
        return (1 - 2 * shares) @ np.sum(matrices**2, axis=(1, 2)) + np.sum(pooled**2)

    identity = np.eye(degrees.shape[1])
    are_alike = kinds[:, None] == kinds
    variances = np.diagonal(covariances, axis1=1, axis2=2) @ are_alike / are_alike.sum(axis=1)
    noise = variances[:, :, None] * variances[:, None] * (1 - identity)
    noise /= np.maximum(degrees[:, :, None], degrees[:, None])
    excess = (1 - shares) ** 2 @ noise.sum(axis=(1, 2))
    return max(of(covariances) - excess, of(variances[:, None] * identity))
