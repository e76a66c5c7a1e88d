"""The asymptotic distribution Σ λ_k χ²_k, from a family's eigenvalues alone.

The infinite sum is replaced by a short one with the same distribution to rounding. The first
eigenvalues stay as they are. Each further octave of them is replaced by the six-point Gauss rule of
their own counting measure, which has fractional degrees of freedom, and the last term stands for
the rest.
"""

from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import Family, per_family
from gengof.laws.chi_square import ChiSquareSum

_LISTED = 16384
_EXACT = 64


class ChiSquareTerms(NamedTuple):
    weights: Floats
    degrees: Floats


NO_TERMS = ChiSquareTerms(np.empty(0), np.empty(0))


@per_family
def asymptotic_distribution(family: Family, order: int, degrees: int) -> ChiSquareSum:
    """Every eigenvalue has `degrees` degrees of freedom: 1, or k − 1 for k samples."""
    head = spectrum(family, order)[:_EXACT]
    return with_tail(head, tail(family, order, head.size), degrees)


def with_tail(
    head: Floats, rest: ChiSquareTerms, degrees: int, noncentrality: Floats | None = None
) -> ChiSquareSum:
    shifts = 0.0 if noncentrality is None else np.append(noncentrality, 0 * rest.weights)
    counts = degrees * np.append(np.ones(head.size), rest.degrees)
    return ChiSquareSum(np.append(head, rest.weights), counts, shifts)


@per_family
def spectrum(family: Family, order: int) -> Floats:
    """The eigenvalues that the family knows, checked, since every p-value rests on them."""
    values = np.asarray(family.eigenvalues(order, _LISTED), dtype=float)
    where = f"family {family.name!r} at order {order}"
    if values.ndim != 1 or not values.size or not values[0] > 0 or not np.all(values >= 0):
        raise ValueError(f"{where}: the eigenvalues must be a flat array of positive numbers")
    if np.any(np.diff(values) > 1e-9 * values[:-1]):
        raise ValueError(f"{where}: the eigenvalues must not increase")
    if values.sum() > family.trace(order) * (1 + 1e-6):
        raise ValueError(
            f"{where}: the eigenvalues add up to {values.sum():.8g}, more than the statistic's "
            f"mean, {family.trace(order):.8g}"
        )
    return values[values > 1e-100 * values[0]]


@per_family
def tail(family: Family, order: int, skipped: int) -> ChiSquareTerms:
    """A few terms that stand for all the eigenvalues after the first `skipped`."""
    values, trace = spectrum(family, order), family.trace(order)
    known, missing = values.size, trace - values.sum()
    power = 2.0
    if known >= 16:  # the last of a numerical spectrum are the least accurate
        last = known if known == _LISTED else known // 2
        power = max(np.log(values[last // 2 - 1] / values[last - 1]) / np.log(2), 1.05)
    if missing < 1e-9 * trace:  # the difference is mostly rounding
        missing = values[-1] * known / (power - 1) if known == _LISTED else 0.0
    elif known < _LISTED:  # continue the eigenvalues as a power of k
        shape = (np.arange(known + 1, _LISTED + 1) / (known + 1)) ** -min(power, 16)
        beyond = shape[-1] * _LISTED / (power - 1)
        scale = missing / (shape.sum() + beyond)
        values, missing = np.append(values, scale * shape), scale * beyond

    blocks = [NO_TERMS]
    while skipped < values.size:
        blocks.append(_gauss_rule(values[skipped : 2 * skipped]))
        skipped *= 2
    if missing:
        weight = values[-1] * (power - 1) / (2 * power - 1)  # matches the variance too
        blocks.append(ChiSquareTerms(np.array([weight]), np.array([missing / weight])))
    return ChiSquareTerms(*(np.concatenate(part) for part in zip(*blocks, strict=True)))


def _gauss_rule(values: Floats) -> ChiSquareTerms:
    if values.size <= 6:
        return ChiSquareTerms(values, np.ones(values.size))
    polynomials = np.linalg.qr(np.polynomial.chebyshev.chebvander(2 * values / values[0] - 1, 5))[0]
    nodes, vectors = np.linalg.eigh(polynomials.T @ (values[:, None] * polynomials))
    return ChiSquareTerms(np.maximum(nodes, values.min()), values.size * vectors[0] ** 2)
