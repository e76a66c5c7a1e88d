"""The statistic as a quadratic form in the counts of cells.

Cut [0, 1] into cells of probability p_j. In the limit the standardized counts are independent
normals Z_j, and each component is a linear form ξ_k = Σ_j L_kj Z_j with L_kj = ∫_cell f_k / √p_j.
Rounding fixes the cells; for continuous data they are merely a fine grid. Far tails are estimated
from this form, since they depend on which cells hold the excess. `covariance.py` allows for a fit.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gengof.compiled import Floats
from gengof.families.base import Family, per_family
from gengof.laws.chi_square import ChiSquareSum
from gengof.laws.limit import ChiSquareTerms, spectrum, tail, with_tail
from gengof.laws.principal_axes import principal_axes
from gengof.polynomials import composite_gauss

# Crowded at the ends, where scores and polynomials vary fastest.
GRID = np.sin(np.linspace(0, np.pi / 2, 2049)) ** 2
_TERMS = 128


@dataclass(frozen=True, eq=False)
class Cells:
    """Cell edges from 0 to 1, and how each moves with each fitted parameter.

    `slopes` has a row for each parameter. Only the directions matter, so its scales are arbitrary.
    """

    edges: Floats
    slopes: Sequence[Floats] | Floats = ()
    # For counts, the one that each cell stands for.
    values: Floats | None = None

    def slopes_at(self, levels: Floats) -> Floats:
        rows = [np.interp(levels, self.edges, each) for each in self.slopes]
        return np.reshape(rows, (len(rows), levels.size))

    def form(self, family: Family, order: int) -> "QuadraticForm":
        """The statistic as a function of Z, if nothing is fitted."""
        if self.edges is GRID:
            loadings = _grid_loadings(family, order)
        else:
            loadings = _integrals(family, order, self.edges) / np.sqrt(np.diff(self.edges))
        rest = later_terms(family, order, np.sum(loadings**2, axis=1))
        matrix = np.sqrt(spectrum(family, order)[: len(loadings), None]) * loadings
        return QuadraticForm(matrix, rest, family.trace(order))


CONTINUOUS = Cells(GRID)


def distinct_edges(edges: Floats) -> np.ndarray:
    """Which of the sorted edges to keep, so that no cell between 0 and 1 is empty."""
    return (np.diff(edges, prepend=0.0) > 1e-11) & (edges < 1 - 1e-11)


@dataclass(frozen=True, eq=False)
class QuadraticForm:
    """|matrix Z|² plus independent terms, for a statistic whose usual size is `scale`."""

    matrix: Floats
    rest: ChiSquareTerms
    scale: float

    def distribution(self, degrees: int = 1) -> ChiSquareSum:
        return weighted_chi_squares(self.matrix @ self.matrix.T, self.rest, self.scale, degrees)

    def leading(self, count: int) -> Floats:
        """The rows of the matrix along its `count` main directions."""
        return principal_axes(self.matrix @ self.matrix.T, count)[1].T @ self.matrix


def later_terms(family: Family, order: int, variances: Floats) -> ChiSquareTerms:
    """The components after those with these variances keep about as much as the last 16 do."""
    rest = tail(family, order, variances.size)
    return ChiSquareTerms(rest.weights, float(np.mean(variances[-16:])) * rest.degrees)


def weighted_chi_squares(
    covariance: Floats, rest: ChiSquareTerms, scale: float, degrees: int = 1
) -> ChiSquareSum:
    """The distribution of the squared length of a normal vector, plus the independent `rest`."""
    values = np.linalg.eigvalsh(covariance)[::-1]
    check_testable(values, scale)
    # With a very rare cell, the later terms keep their mean, but must not outweigh the first.
    weights = np.minimum(rest.weights, values[0] / 10)
    rest = ChiSquareTerms(weights, rest.degrees * (rest.weights / weights))
    return with_tail(values[values > 1e-14 * values[0]], rest, degrees)


def check_testable(weights: np.ndarray, scale: float) -> None:
    """For the falling weights of a statistic whose usual size is `scale`."""
    if not weights.size or weights[0] < 1e-14 * scale:
        raise ValueError(
            "the data can take too few distinct values to leave anything to test at this order"
        )


@per_family
def _grid_loadings(family: Family, order: int) -> Floats:
    """Each row is given back the little variance that averaging over the grid's cells took."""
    loadings = _integrals(family, order, GRID) / np.sqrt(np.diff(GRID))
    return loadings / np.maximum(np.linalg.norm(loadings, axis=1, keepdims=True), 0.9)


def _integrals(family: Family, order: int, edges: Floats) -> Floats:
    fine = np.union1d(edges, GRID)
    t, weights = composite_gauss(fine, 2)
    count = min(_TERMS, spectrum(family, order).size)
    pieces = np.einsum("kjq,jq->kj", family.basis(order, count, t), weights)
    return np.add.reduceat(pieces, np.searchsorted(fine, edges[:-1]), axis=1)
