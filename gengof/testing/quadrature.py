"""Many integrals over [0, 1] at once, by a route that shares nothing with a family's own tables.

An integrand is called as `function(owner, z)`. `z` has a row of nodes for each panel, and `owner`
says to which integral each row belongs. It returns z's shape, after any number of leading axes.
SciPy's adaptive rules take one panel at a time, which is too slow for nested integrals.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Legendre
from numpy.typing import NDArray

from gengof.compiled import Floats

Integrand = Callable[[NDArray[Any], Floats], Floats]

# Lobatto's rule has nodes at a panel's ends, so no jump can hide beyond the outermost node.
_POLYNOMIAL = Legendre.basis(12)
_ROOTS = np.concatenate([[-1.0], _POLYNOMIAL.deriv().roots().real, [1.0]])
_NODES, _WEIGHTS = (_ROOTS + 1) / 2, 1 / (12 * 13 * _POLYNOMIAL(_ROOTS) ** 2)

_TOLERANCE = 1e-11
_HALVINGS = 200
_SHALLOWEST, _DEEPEST = 15, 32  # the octaves 2^-j from which a singular end may be extrapolated


class Integrals(NamedTuple):
    """The last axis runs over the integrals."""

    values: Floats
    errors: Floats


def over_t(function: Integrand, breaks: Floats) -> Integrals:
    """One integral for each row of `breaks`, the points at which it is known not to be smooth."""
    edges = _merged(np.linspace(0, 1, 2 + min(512 // len(breaks), 30)), breaks)
    values, errors = _between(function, edges, np.ones(edges.shape[1] - 1, dtype=bool))
    return Integrals(values.sum(axis=-1), errors.sum(axis=-1))


def over_x(function: Integrand, breaks: Floats, panels: int = 16) -> Integrals:
    """The same for an integrand that may be singular, or drown in rounding, near an end.

    There the octaves' integrals form a geometric series, which is summed from the octave at which
    the result is steadiest. No break may be nearer to an end than 1e-4.
    """
    deep = 0.5 ** np.arange(_DEEPEST, _SHALLOWEST - 2, -1)
    shallow = 0.5 ** np.arange(1, _SHALLOWEST - 1)
    even = np.arange(1, panels) / panels
    edges = _merged(np.concatenate([deep, shallow, even, 1 - shallow, 1 - deep]), breaks)
    inner = slice(deep.size - 1, 1 - deep.size)
    refined = np.zeros(edges.shape[1] - 1, dtype=bool)
    refined[inner] = True
    values, errors = _between(function, edges, refined)
    lower = _series(values[..., : inner.start][..., ::-1])
    upper = _series(values[..., inner.stop :])
    return Integrals(
        values[..., inner].sum(axis=-1) + lower.values + upper.values,
        errors[..., inner].sum(axis=-1) + lower.errors + upper.errors,
    )


def _merged(fixed: Floats, breaks: Floats) -> Floats:
    return np.sort(np.hstack([np.tile(fixed, (len(breaks), 1)), breaks]))


def _series(terms: Floats) -> Integrals:
    ratios = np.nan_to_num(terms[..., 1:] / terms[..., :-1])
    rest = np.where(np.abs(ratios) < 1, terms[..., 1:] * ratios / (1 - ratios), 0)
    sums = np.cumsum(terms, axis=-1)[..., 1:] + rest
    changes = np.abs(np.diff(sums)) * 4
    changes = np.nan_to_num(changes[..., 1:] + changes[..., :-1], nan=np.inf)
    best = np.argmin(changes, axis=-1, keepdims=True)
    return Integrals(*(np.take_along_axis(a, best, -1)[..., 0] for a in (sums[..., 2:], changes)))


def _between(function: Integrand, edges: Floats, refined: NDArray[np.bool_]) -> Integrals:
    """The integral over each gap of each row of edges, halving panels in the `refined` gaps."""
    count, gaps = len(edges), refined.size
    gap: NDArray[Any] = np.flatnonzero(np.diff(edges) > 0)
    left, right = edges[:, :-1].ravel()[gap], edges[:, 1:].ravel()[gap]

    def terms_of(gap: NDArray[Any], left: Floats, right: Floats) -> Floats:
        widths = (right - left)[:, None]
        inset = np.minimum(np.maximum(1e-13 * widths, 2 * np.spacing(right)[:, None]), widths / 2)
        z = np.clip(left[:, None] + widths * _NODES, left[:, None] + inset, right[:, None] - inset)
        return np.moveaxis(function((gap // gaps)[:, None], z) * widths, -2, 0)

    terms = terms_of(gap, left, right)
    whole, counted = terms @ _WEIGHTS, refined[gap % gaps]
    values, errors = np.zeros((2, count * gaps, *whole.shape[1:]))
    scale = np.zeros((count, *whole.shape[1:]))
    # Without the outer nodes, since one beside a singular end can be of any size.
    np.add.at(scale, gap[counted] // gaps, np.abs(terms[counted, ..., 1:-1]) @ _WEIGHTS[1:-1])
    for depth in range(_HALVINGS):
        middle, owner = (left + right) / 2, gap // gaps
        halves = np.tile(gap, 2), np.append(left, middle), np.append(middle, right)
        parts = terms_of(*halves) @ _WEIGHTS
        finer = parts[: gap.size] + parts[gap.size :]
        error = np.abs(finer - whole)
        again = (error > _TOLERANCE * scale[owner]).reshape(gap.size, -1).any(axis=1)
        again &= refined[gap % gaps] & (right - left > right * 2.0**-47) & (depth < _HALVINGS - 1)
        # Rounding noise makes every panel fail, and halving them all would never end.
        again &= np.bincount(owner[again], minlength=count)[owner] <= max(24, 4096 // count)
        np.add.at(values, gap[~again], finer[~again])
        np.add.at(errors, gap[~again], error[~again])
        if not again.any():
            break
        kept = np.tile(again, 2)
        gap, left, right, whole = halves[0][kept], halves[1][kept], halves[2][kept], parts[kept]
    shape = (*values.shape[1:], count, gaps)
    return Integrals(*(np.moveaxis(each, 0, -1).reshape(shape) for each in (values, errors)))
