"""Turns a weighted template φ(t; x) = τ(t; x) √w(x) into piecewise polynomials.

[0, 1] is cut into panels, which are halved until polynomials fit. Where t and x lie in different
panels φ is smooth, and one polynomial serves. Where they share a panel φ may jump at t = x, so the
triangles t < x and t > x get one each. All coefficients refer to the orthonormal Legendre
polynomials of a panel's own coordinate.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from gengof.compiled import Floats
from gengof.families import panel_sweep
from gengof.families.panel_sweep import TERMS
from gengof.polynomials import gauss, legendre

Template = Callable[[Floats, Floats], Floats]

# Nodes lie on a grid of 1/512 of a panel, so down to a width of 2^-44 they are exact doubles.
_GRID = 512
DEPTH = 44
MAX_DEPTH = 192
_MAX_PANELS = 280
_TOLERANCE = 1e-10  # for one panel's error in the statistic, relative to the statistic's mean


@dataclass(frozen=True)
class Table:
    """φ on all pairs of panels. Index pairs run (t, x)."""

    edges: Floats
    apart: Floats  # (panels × TERMS)², zero where t and x share a panel
    below: Floats  # (panels, TERMS, TERMS), for t ≤ x in one panel
    above: Floats  # the same for t > x
    singular_at_zero: bool

    def statistic(self, u: Floats) -> Floats:
        """∫ B² w for each sorted row of u."""
        values = np.empty(len(u))
        for start in range(0, len(u), 256):
            rows = u[start : start + 256]
            values[start : start + 256] = panel_sweep.integrate_square(
                rows, self.edges, *self._start(rows, np.ones(rows.shape)), *gauss(TERMS)
            )
        return values / u.shape[1]

    def weighted_sum(self, t: Floats, masses: Floats, x: Floats) -> Floats:
        """Σ_j mass_j φ(t_j; x) for each row of masses, where t and x are sorted."""
        rows = np.broadcast_to(t, masses.shape)
        return panel_sweep.evaluate(t, masses, x, self.edges, *self._start(rows, masses))

    def _start(self, t: Floats, masses: Floats) -> tuple[Floats, Floats]:
        """The sum's polynomial at the left of each panel, and its change on passing a point."""
        moments = panel_sweep.moments(t, masses, self.edges)
        flat = moments.reshape(len(t), -1)
        first, last = np.searchsorted(self.edges[1:-1], [t[:, 0].min(), t[:, -1].max()], "right")
        used = slice(first * TERMS, (last + 1) * TERMS)
        start = (flat[:, used] @ self.apart[used]).reshape(moments.shape)
        start += np.matmul(moments.transpose(1, 0, 2), self.above).transpose(1, 0, 2)
        return start, self.below - self.above

    def operator(self) -> Floats:
        """The matrix of φ in the orthonormal basis of piecewise polynomials."""
        blocks = self.apart.copy().reshape(len(self.below), TERMS, -1, TERMS)
        panel = np.arange(len(self.below))
        for values, t, x, weights in self._triangles():
            blocks[panel, :, panel, :] += (values[:, None, :] * (t * weights)) @ x.T
        roots = np.repeat(np.sqrt(np.diff(self.edges)), TERMS)
        return blocks.reshape(self.apart.shape) * np.outer(roots, roots)

    @cached_property
    def panel_traces(self) -> Floats:
        """∬ φ² over all t, and the x of each panel."""
        widths = np.diff(self.edges)
        apart = (np.repeat(widths, TERMS) @ self.apart**2).reshape(-1, TERMS).sum(axis=1)
        within = sum(values**2 @ weights for values, _, _, weights in self._triangles())
        return widths * (apart + widths * within)

    @property
    def trace(self) -> float:
        return float(self.panel_traces.sum())

    def _triangles(self) -> list[tuple[Floats, Floats, Floats, Floats]]:
        """For each triangle's quadrature rule: φ, the polynomials in t and in x, the weights."""
        nodes, weights = gauss(2 * TERMS)
        larger = legendre(TERMS, np.repeat(nodes, nodes.size))
        smaller = legendre(TERMS, np.outer(nodes, nodes).ravel())
        area = np.outer(weights * nodes, weights).ravel()
        return [
            (((coefficients @ x) * t).sum(axis=1), t, x, area)
            for coefficients, t, x in ((self.below, smaller, larger), (self.above, larger, smaller))
        ]


def tabulate(template: Template, depth: int) -> Table:
    """Fit `template`, or raise ValueError saying what keeps it from being a statistic."""
    template = _finite(template)
    inner = np.linspace(1 / 16, 15 / 16, 57)
    scale = float(np.mean(template(gauss(64)[0][:, None], inner) ** 2))
    if scale == 0:
        scale = float(np.mean(template(gauss(64)[0][:, None], gauss(63)[0]) ** 2))
    if scale == 0:
        raise ValueError("the template, or the weight, is zero everywhere")
    cuts = _noise_depth(template, scale, upper=False), _noise_depth(template, scale, upper=True)
    edges = _graded(np.linspace(0, 1, 17), *cuts)
    while True:
        table, rough = _fit(template, edges, cuts, scale)
        reached = -np.log2(edges[1]), -np.log2(1 - edges[-2])
        if table.panel_traces[0] > 1e-9 * table.trace and rough[0] and reached[0] >= depth:
            depth = min(2 * depth, MAX_DEPTH)
        lower, upper = (
            0 if cut or not flagged else min(int(2 * level), limit)
            for cut, flagged, level, limit in zip(
                cuts, rough[[0, -1]], reached, (depth, DEPTH), strict=True
            )
        )
        halve = (rough & (np.diff(edges) > edges[1:] * 2.0 ** (1 - DEPTH)))[1:-1]
        middles = (edges[1:-2] + edges[2:-1])[halve] / 2
        finer = _graded(np.concatenate([edges, middles]), lower, upper)
        if finer.size == edges.size:
            _require_statistic(table, rough)
            return table
        if finer.size > _MAX_PANELS:
            raise ValueError(
                "the template could not be resolved: it must be smooth in t and x except at "
                "t = x and at the ends, and be computed to about ten digits"
            )
        edges = finer


def _finite(template: Template) -> Template:
    def checked(t: Floats, x: Floats) -> Floats:
        values = template(t, x)
        if not np.isfinite(values).all():
            raise ValueError("inside (0, 1) the template must be finite, the weight finite and ≥ 0")
        return values

    return checked


def _graded(edges: Floats, lower: int, upper: int) -> Floats:
    """Add edges at 2^-5, …, 2^-lower from 0, and likewise from 1."""
    near_zero, near_one = (0.5 ** np.arange(5, level + 1) for level in (lower, upper))
    return np.unique(np.concatenate([edges, near_zero, 1 - near_one]))


def _noise_depth(template: Template, scale: float, *, upper: bool) -> int:
    """The j at which to drop the x within 2^-j of an end, or 0 to keep them all.

    A template that vanishes at an end by cancellation leaves rounding noise there, which a singular
    weight blows up. It shows as an integrand that falls to nothing and then rises again.
    """
    levels = np.arange(4, DEPTH + 1)
    distance = 0.5**levels
    t = np.concatenate([gauss(24)[0], distance / 3, 1 - distance / 3])[:, None]
    # Offsets that are not dyadic, since a cancellation can be exact on a dyadic number.
    offsets = distance[:, None] * np.array([0.73, 0.87, 0.97])
    squares = template(t[..., None], 1 - offsets if upper else offsets) ** 2
    envelope = squares.max(axis=(0, 2)) * distance
    least = int(np.argmin(envelope))
    noisy = envelope[least] < 1e-9 * scale and envelope[least:].max() > 1e-13 * scale
    return int(levels[least]) if noisy and envelope[-1] > 100 * envelope[least] else 0


@cache
def _nodes() -> tuple[Floats, Floats, Floats]:
    """Interpolation nodes in a panel, and (smaller, larger) fitting nodes in its triangle."""
    line = np.round(gauss(TERMS)[0] * _GRID) / _GRID
    dense = np.unique(np.clip(np.round(gauss(40)[0] * _GRID), 1, _GRID - 1))
    smaller, larger = (dense[index] for index in np.triu_indices(dense.size, 1))
    diagonal = np.arange(1, _GRID - 1, 5)
    smaller, larger = np.append(smaller, diagonal), np.append(larger, diagonal + 1)
    return line, smaller / _GRID, larger / _GRID


def _fit(
    template: Template, edges: Floats, cuts: tuple[int, int], scale: float
) -> tuple[Table, np.ndarray]:
    """The table on these panels, and which panels are too rough for their polynomials."""
    line, smaller, larger = _nodes()
    left, widths = edges[:-1, None], np.diff(edges)
    panel = np.arange(widths.size)
    kept = np.ones(widths.size)
    kept[[0, -1]] = [not cuts[0], not cuts[1]]

    points = (left + widths[:, None] * line).ravel()
    inverse = np.linalg.inv(legendre(TERMS, line))
    values = template(points[:, None], points).reshape(-1, TERMS) @ inverse
    apart = (inverse.T @ values.reshape(panel.size, TERMS, -1)).reshape(
        panel.size, TERMS, panel.size, TERMS
    )
    apart[panel, :, panel, :] = 0
    apart *= kept[:, None]

    squares = apart**2
    size = np.sqrt(squares.sum(axis=(1, 3)))
    error_in_x = np.sqrt(squares[..., -2:].sum(axis=(1, 3)))
    error_in_t = np.sqrt(squares[:, -2:].sum(axis=(1, 3)))
    error = np.maximum(
        (error_in_x * size).max(axis=0) * widths, (error_in_t * size) @ widths * np.sqrt(widths)
    )

    total_degree = np.add.outer(np.arange(TERMS), np.arange(TERMS)) < TERMS
    triangles = np.zeros((2, panel.size, TERMS, TERMS))
    for fitted, (t, x) in zip(triangles, ((smaller, larger), (larger, smaller)), strict=True):
        values = template(left + widths[:, None] * t, left + widths[:, None] * x).T * kept
        design = (legendre(TERMS, t)[:, None] * legendre(TERMS, x))[total_degree].T
        coefficients = np.linalg.lstsq(design, values, rcond=1e-14)[0]
        fitted[:, total_degree] = coefficients.T
        residual = np.abs(design @ coefficients - values).max(axis=0)
        error = np.maximum(error, residual * np.abs(values).max(axis=0) * widths)

    rough = error > _TOLERANCE * scale
    flat = apart.reshape(points.size, points.size)
    return Table(edges, flat, triangles[0], triangles[1], bool(rough[0]) and not cuts[0]), rough


def _require_statistic(table: Table, rough: np.ndarray) -> None:
    if (table.panel_traces * rough)[[0, -1]].max() > 1e-6 * table.trace:
        raise ValueError("the weight is so singular at an end that ∬ τ² w does not converge")
    constant = np.zeros((len(table.below), TERMS))
    constant[:, 0] = np.sqrt(np.diff(table.edges))
    if np.sum((constant.ravel() @ table.operator()) ** 2) > 1e-11 * table.trace:
        raise ValueError(
            "the template is not centred: it must integrate to zero over t for every x, "
            "so subtract its mean ∫ τ(t; x) dt"
        )
