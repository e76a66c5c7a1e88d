"""Chooses the panels on which a weighted template φ(t; x) = τ(t; x) √w(x) is tabulated.

Panels are cut at breaks, halved until polynomials fit, and graded towards a singular end. What
cannot be resolved, or is no statistic, is refused with the reason.
"""

import numpy as np

from gengof.compiled import Floats
from gengof.families.numerical.convolution import Convolution, is_convolution
from gengof.families.numerical.ends import SingularEnd, Template
from gengof.families.numerical.panel_fit import (
    PanelFit,
    Unresolved,
    break_within,
    finite,
    fit,
    uncentred,
)
from gengof.families.numerical.panel_sweep import TERMS
from gengof.families.numerical.table import Table
from gengof.polynomials import gauss, legendre

_DEPTH = 44  # the last panel is 2^-44 wide; only at 0 do doubles allow a narrower one
_MAX_DEPTH = 176
_MAX_PANELS = 250
_LARGEST_SHARE = (
    1 / 6
)  # of the mean in one panel; with more, the eigenfunctions vary too fast there
# The shares of the mean that may lie in a last panel. Only that in x is made up for.
_MOST_BEYOND_IN_X, _MOST_BEYOND_IN_T = 2e-3, 2.5e-6
_TOLERANCE = 1e-10  # for one panel's error, relative to the statistic
_WORST = 1e-8  # for what no further panel can mend


def tabulate(template: Template) -> Table | Convolution:
    """PanelFit `template`, or raise ValueError saying what keeps it from being a statistic."""
    try:
        return _on_panels(template)
    except Unresolved:
        if not is_convolution(template):
            raise
    return Convolution(template)


def _on_panels(template: Template) -> Table:
    t, x = gauss(64)[0][:, None], np.linspace(1 / 16, 15 / 16, 57) + 1e-3
    scale = float(np.mean(finite(template(t, x)) ** 2))
    scale = scale or float(np.mean(finite(template(t, gauss(1023)[0])) ** 2))
    if scale == 0:
        raise ValueError("the template, or the weight, is zero everywhere")
    cuts = _noise_depth(template, scale, 0.0), _noise_depth(template, scale, 1.0)
    edges, depth = _graded(np.linspace(0, 1, 17), *cuts), _DEPTH
    while True:
        kept = np.ones(edges.size - 1)
        kept[[0, -1]] = [not cuts[0], not cuts[1]]
        fitted = fit(template, edges, kept, scale)
        finer = _refined(template, edges, fitted.error > _TOLERANCE, depth)
        if finer.size == edges.size:
            table = _assemble(template, edges, fitted, scale)
            shares = {end.place: _shares_beyond(table, end) for end in table.ends}
            in_x, in_t = shares.get(0.0, (0.0, 0.0))
            if (in_x > 1e-4 or in_t > _MOST_BEYOND_IN_T) and depth < _MAX_DEPTH:
                depth *= 2
                finer = _graded(edges, depth, 0)
            else:
                _require_statistic(table, fitted, shares)
                heavy = table.panel_traces > _LARGEST_SHARE * table.trace
                if not heavy.any():
                    return table
                finer = np.union1d(edges, (edges[:-1] + edges[1:])[heavy] / 2)
        if finer.size > _MAX_PANELS:
            raise _unresolved(edges, fitted)
        edges = finer


def _shares_beyond(table: Table, end: SingularEnd) -> tuple[float, float]:
    """The shares of ∬ φ² from the x, and from the t, of a singular end's last panel."""
    in_x, in_t = table.trace_beyond(end), end.square_beyond(table.last_width(end))
    if np.isinf(in_x):
        raise _divergent(end.place)
    if np.isinf(in_t):
        raise ValueError(
            f"the template is so singular at t = {end.place:g} that ∬ τ² w does not converge"
        )
    return in_x / table.trace, in_t / table.trace


def _graded(edges: Floats, lower: int, upper: int) -> Floats:
    """Add edges at 2^-5, …, 2^-lower from 0, and likewise from 1."""
    near_zero, near_one = (0.5 ** np.arange(5, level + 1) for level in (lower, upper))
    return np.unique(np.concatenate([edges, near_zero, 1 - near_one]))


def _refined(template: Template, edges: Floats, rough: np.ndarray, depth: int) -> Floats:
    lower = min(int(-2.4 * np.log2(edges[1])), depth) if rough[0] else 0
    upper = min(int(-2.4 * np.log2(1 - edges[-2])), _DEPTH) if rough[-1] else 0
    divisible = rough & (np.diff(edges) > edges[1:] * 2.0 ** (1 - _DEPTH))
    added = []
    for panel in np.flatnonzero(divisible[1:-1]) + 1:
        left, right = edges[panel : panel + 2]
        added += [(left + right) / 2, *break_within(template, left, right)]
    return _graded(np.append(edges, added), lower, upper)


def _noise_depth(template: Template, scale: float, place: float) -> int:
    """The j at which to drop the x within 2^-j of an end, or 0 to keep them all.

    A template that vanishes at an end by cancellation leaves rounding noise there, which a singular
    weight blows up. It shows as an integrand that falls to nothing and then rises again.
    """
    levels = np.arange(4, _DEPTH + 1)
    distance = 0.5**levels
    t = np.concatenate([gauss(24)[0], distance / 3, 1 - distance / 3])[:, None]
    # Offsets that are not dyadic, since a cancellation can be exact on a dyadic number.
    offsets = distance[:, None] * np.array([0.73, 0.87, 0.97])
    squares = finite(template(t[..., None], np.abs(place - offsets))) ** 2
    envelope = squares.max(axis=(0, 2)) * distance
    least = int(np.argmin(envelope))
    noisy = 0 < envelope[least] < 1e-7 * scale and envelope[least:].max() > 1e-13 * scale
    return int(levels[least]) if noisy and envelope[-1] > 100 * envelope[least] else 0


def _assemble(template: Template, edges: Floats, fitted: PanelFit, scale: float) -> Table:
    """The table. In the last panel of a singular end φ is a constant with the right ∫ φ² dx."""
    ends = []
    for place, last, beside in ((0.0, 0, 1), (1.0, -1, -2)):
        if fitted.error[last] > _TOLERANCE:
            end = SingularEnd.measure(template, place, abs(place - edges[beside]), scale)
            if end.inner <= -1:
                raise _divergent(place)
            column = fitted.apart[:, :, beside] @ legendre(TERMS, place)
            column[last] = 0
            fitted.apart[:, :, last] = fitted.below[last] = fitted.above[last] = 0
            fitted.apart[:, :, last, 0] = column / np.sqrt(1 + end.inner)
            ends.append(end)
    flat = fitted.apart.reshape((edges.size - 1) * TERMS, -1)
    jumps = _jumps(template, edges, scale)
    return Table(template, edges, flat, fitted.below, fitted.above, tuple(ends), jumps)


def _jumps(template: Template, edges: Floats, scale: float) -> Floats:
    """The doubles around each edge at which φ is not continuous in t."""
    t = np.clip(edges[:, None] + np.maximum(np.spacing(edges), 1e-300)[:, None] * np.r_[-4:5], 0, 1)
    spread = np.ptp(template(t[..., None], gauss(30)[0]), axis=1).max(axis=1)
    return np.unique(t[~(spread < 1e-7 * np.sqrt(scale))])


def _require_statistic(
    table: Table, fitted: PanelFit, shares: dict[float, tuple[float, float]]
) -> None:
    for place, (in_x, in_t) in shares.items():
        if in_x > _MOST_BEYOND_IN_X or in_t > _MOST_BEYOND_IN_T:
            culprit = "weight" if in_x > _MOST_BEYOND_IN_X else "template"
            hint = "; doubles reach nearer to 0, so mirror the statistic" if place else ""
            raise ValueError(
                f"the {culprit} is too singular at {place:g} to be resolved: "
                f"{100 * max(in_x, in_t):.2g}% of ∬ τ² w lies beyond the last panel{hint}"
            )
    if fitted.error[1:-1].max() > _WORST:
        raise _unresolved(table.edges, fitted)
    if fitted.noise > _WORST:
        raise ValueError(
            f"the template loses too many digits to rounding (about {fitted.noise:.0e} of the "
            "statistic); compute it in double precision, and without subtracting nearly equal terms"
        )
    constant = np.zeros((len(table.below), TERMS))
    constant[:, 0] = np.sqrt(np.diff(table.edges))
    if np.sum((constant.ravel() @ table.operator()) ** 2) > 1e-13 * table.trace:
        raise uncentred()


def _divergent(place: float) -> ValueError:
    return ValueError(f"the weight is so singular at {place:g} that ∬ τ² w does not converge")


def _unresolved(edges: Floats, fitted: PanelFit) -> ValueError:
    worst = int(np.argmax(fitted.error[1:-1])) + 1
    return Unresolved(
        f"the template could not be resolved near {edges[worst]:.4g}. With its weight it must be "
        "good to ten digits, and smooth except for jumps and kinks at t = x, at a few fixed t or "
        "x, and at the ends; or else a function of (x - t) % 1. Any other needs formulas for "
        "eigenvalues, trace, basis, eigenfunctions, covariance and statistic"
    )
