"""Fits polynomials to φ(t; x) on given panels, and says how far to trust them.

Where t and x lie in different panels one polynomial serves. Where they share a panel φ may jump at
t = x, so the triangles t < x and t > x get one each. All coefficients refer to the orthonormal
Legendre polynomials of a panel's own coordinate.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from gengof.compiled import Floats
from gengof.families.numerical.ends import Template
from gengof.families.numerical.panel_sweep import TERMS
from gengof.polynomials import gauss, legendre

# Nodes lie on a grid of 1/512 of a panel, so down to a width of 2^-44 they are exact doubles.
_GRID = 512
_LINE = np.round(gauss(TERMS)[0] * _GRID) / _GRID
_FROM_VALUES = np.linalg.inv(legendre(TERMS, _LINE))
_TOTAL_DEGREE = np.add.outer(np.arange(TERMS), np.arange(TERMS)) < TERMS


class Unresolved(ValueError):
    """No panels make φ a piecewise polynomial."""


class PanelFit(NamedTuple):
    """Index pairs run (t, x). Errors are relative to the statistic."""

    apart: Floats  # (panels, TERMS, panels, TERMS), zero where t and x share a panel
    below: Floats  # (panels, TERMS, TERMS), for t ≤ x in one panel
    above: Floats  # the same for t > x
    error: Floats  # for each panel, what halving it could mend
    noise: float  # what rounding within the template costs, which halving cannot mend


def nodes(edges: Floats) -> Floats:
    """The points of each panel at which φ is interpolated."""
    return edges[:-1, None] + np.diff(edges)[:, None] * _LINE


def interpolate(values: Floats) -> Floats:
    """The coefficients of values given at `nodes` along the last axis."""
    return (values.reshape(-1, TERMS) @ _FROM_VALUES).reshape(values.shape)


def finite(values: Floats) -> Floats:
    if not np.isfinite(values).all():
        raise ValueError("inside (0, 1) the template must be finite, the weight finite and ≥ 0")
    return values


def uncentred() -> ValueError:
    return ValueError(
        "the template is not centred: it must integrate to zero over t for every x, "
        "so subtract its mean ∫ τ(t; x) dt"
    )


def fit(template: Template, edges: Floats, kept: Floats, scale: float) -> PanelFit:
    """φ, taken as zero for the x of panels that are not `kept`. `scale` is T's usual size."""
    widths, points = np.diff(edges), nodes(edges)
    panel = np.arange(widths.size)
    values = finite(template(points[:, :, None, None], points))
    in_x = interpolate(values)
    apart = (_FROM_VALUES.T @ in_x.reshape(panel.size, TERMS, -1)).reshape(values.shape)
    apart[panel, :, panel, :] = 0
    apart *= kept[:, None]

    # A break beyond a panel's outermost node shows only at its very edge.
    sides = just_inside(edges)
    at_sides = legendre(TERMS, (sides - edges[:-1, None]) / widths[:, None])
    missed_x = np.einsum("ijk,kjs->ijs", in_x[:, TERMS // 2], at_sides)
    missed_x -= finite(template(points[:, TERMS // 2, None, None], sides))
    in_t = interpolate(values[..., TERMS // 2].transpose(0, 2, 1))
    missed_t = np.einsum("ijk,kis->ijs", in_t, at_sides)
    missed_t -= finite(template(sides[:, None], points[:, TERMS // 2, None]))

    def norm(coefficients: Floats) -> Floats:
        return np.sqrt(np.einsum("iajb,iajb->ij", coefficients, coefficients))

    size, noise = norm(apart), _rounding(template, edges) * kept
    errors = [
        np.maximum(norm(apart[..., -2:]), np.abs(missed_x).max(axis=2) / 128),
        np.maximum(norm(apart[:, -2:]), np.abs(missed_t).max(axis=2) / 16),
    ]
    errors = [np.maximum(each - 10 * noise, 0) * kept for each in errors]
    # A point near a singular end has a large statistic, and its errors count against that.
    usual = scale + size**2 @ widths
    error_x, error_t = (each * (size + each) * widths / usual[:, None] for each in errors)
    error_x[panel, panel] = error_t[panel, panel] = 0

    below, above, residual, largest = _fit_triangles(template, edges, kept)
    within = np.maximum(residual - 10 * noise.max(axis=0), 0) * largest * widths / usual
    error = np.maximum.reduce([error_x.max(axis=0), error_t.sum(axis=1), within])
    lost = np.sqrt(np.sum((widths @ (noise * (size + noise)) * widths) ** 2)) / (widths @ usual)
    return PanelFit(apart, below, above, error, float(lost))


def just_inside(edges: Floats) -> Floats:
    """Two points for each panel, clear of the value that φ may take on an edge itself."""
    gaps = np.minimum(4 * np.spacing(edges[1:]), np.diff(edges) / _GRID)
    sides = np.stack([edges[:-1] + gaps, edges[1:] - gaps], axis=1)
    sides[0, 0] = edges[1] * 2.0**-20
    sides[-1, 1] = 1 - max((1 - edges[-2]) * 2.0**-20, 2.0**-53)
    return sides


def _rounding(template: Template, edges: Floats) -> Floats:
    """The size of φ's rounding errors on each pair of panels, from fourth differences."""
    left, widths, unit = edges[:-1, None], np.diff(edges)[:, None], np.spacing(edges[1:, None]) / 2
    steps = np.maximum(np.round(widths * 7.3e-6 / unit), 1) * unit
    steps[1:] = np.maximum(np.round(steps / np.spacing(left)), 1)[1:] * np.spacing(left)[1:]
    t, x = (left + widths * (np.array([0.11, 0.33, 0.59, 0.81]) + shift) for shift in (0, 0.07))
    difference = sum(
        factor * finite(template((t + k * steps)[:, :, None, None], x + k * steps))
        for k, factor in enumerate((1, -4, 6, -4, 1))
    )
    samples = np.abs(difference).transpose(0, 2, 1, 3).reshape(len(t), len(t), -1)
    return np.sort(samples)[..., -5] / np.sqrt(70)  # a break may spoil four of the sixteen


@cache
def _triangle() -> tuple[Floats, Floats, Floats, Floats]:
    """The (smaller, larger) nodes of a triangle, and its design matrix as orthogonal factors."""
    dense = np.unique(np.clip(np.round(gauss(40)[0] * _GRID), 1, _GRID - 1))
    rows, columns = np.triu_indices(dense.size, 1)
    diagonal = np.arange(1, _GRID - 1, 5)
    smaller = np.append(dense[rows], diagonal).astype(float) / _GRID
    larger = np.append(dense[columns], diagonal + 1).astype(float) / _GRID
    design = (legendre(TERMS, smaller)[:, None] * legendre(TERMS, larger))[_TOTAL_DEGREE].T
    return smaller, larger, *np.linalg.qr(design)


def _fit_triangles(
    template: Template, edges: Floats, kept: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """Both triangles' coefficients, and each panel's largest residual and largest value."""
    left, widths = edges[:-1, None], np.diff(edges)[:, None]
    smaller, larger, orthogonal, triangular = _triangle()
    pair = left + widths * smaller, left + widths * larger
    # Close to the diagonal, where a break beside t = x would hide from the nodes.
    close = _LINE[4::4], _LINE[4::4] + 2.0**-24
    close_pair = left + widths * close[0], left + widths * close[1]
    at_close = (legendre(TERMS, close[0])[:, None] * legendre(TERMS, close[1]))[_TOTAL_DEGREE].T

    triangles = np.zeros((2, kept.size, TERMS, TERMS))
    residual, largest = np.zeros((2, kept.size))
    for fitted, turn in zip(triangles, (1, -1), strict=True):
        values = finite(template(*pair[::turn])).T * kept
        projected = orthogonal.T @ values
        coefficients = np.linalg.solve(triangular, projected)
        fitted[:, _TOTAL_DEGREE] = coefficients.T
        missed = at_close @ coefficients - template(*close_pair[::turn]).T * kept
        missed = np.where(widths.T > 2.0**-16, missed / 128, 0)
        errors = np.vstack([orthogonal @ projected - values, finite(missed)])
        residual = np.maximum(residual, np.abs(errors).max(axis=0))
        largest = np.maximum(largest, np.abs(values).max(axis=0))
    return triangles[0], triangles[1].transpose(0, 2, 1).copy(), residual, largest + residual


def break_within(template: Template, left: float, right: float) -> list[float]:
    """A break of the panel that halving it would not reach, in a list; or an empty list."""
    if right - left <= right * 2.0**-24:
        return []
    found = _find_break(template, left, right)
    nearest = np.abs(found - np.array([left, (left + right) / 2, right])).min()
    return [found] if nearest > (right - left) * 2.0**-16 else []


def _find_break(template: Template, left: float, right: float) -> float:
    """Where in a panel φ jumps or bends for a fixed t or x; failing that, the panel's middle."""
    beside = (right - left) * 2.0**-12  # for a template that is zero unless t is near x
    far = np.append(gauss(12)[0], [left - beside, right + beside])
    far = far[(far < left) | (far > right)][:, None]
    found, margin = (left + right) / 2, (right - left) * 2.0**-24
    left, right = left + margin, right - margin
    for _ in range(16):
        z = np.unique(np.linspace(left, right, 129))
        values = np.vstack([template(far, z), template(z, far)])
        if z.size < 129:  # these are neighbouring doubles
            return float(z[np.argmax(np.abs(np.diff(values)).max(axis=0)) + 1])
        fourth = np.abs(np.diff(values, 4)).max(axis=0)
        peak = int(np.argmax(fourth))
        if not fourth[peak] > 1e3 * np.median(fourth) + 1e-14 * np.abs(values).max():
            break
        left, found, right = z[peak], z[peak + 2], z[peak + 4]
    return float(found)
