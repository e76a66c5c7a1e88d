"""The numerical Karhunen-Loève decomposition of a tabulated template.

The singular values of φ(t; x) are the √λ_k, and its singular functions the f_k(t) and g_k(x).
Decomposing φ, and not the covariance kernel, keeps twice as many digits of a small eigenvalue.
"""

from collections.abc import Callable
from copy import deepcopy
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from gengof.compiled import Floats
from gengof.families.numerical.convolution import Convolution
from gengof.families.numerical.panel_sweep import TERMS
from gengof.families.numerical.table import Table
from gengof.polynomials import composite_gauss, legendre

_KEPT = 128
_SEARCHED = 192


class Decomposition:
    """The leading eigenvalues with their functions, as piecewise polynomials."""

    def __init__(self, table: Table | Convolution) -> None:
        self._edges = table.edges
        operator = table.operator()
        # Subspace iteration. Any start that is not orthogonal to the answer will do.
        space = np.random.default_rng(0).standard_normal((len(operator), _SEARCHED))
        for _ in range(3):
            space = np.linalg.qr(operator.T @ np.linalg.qr(operator @ space)[0])[0]
        left, values, right = np.linalg.svd(operator @ space, full_matrices=False)
        # Functions are kept beyond the last eigenvalue that stands clear of rounding, for a family
        # that lists more eigenvalues itself. What they are makes no difference to any distribution.
        self.eigenvalues = values[:_KEPT][values[:_KEPT] > 1e-10 * values[0]] ** 2
        self._left, self._right = left.T[:_KEPT], right[:_KEPT] @ space.T
        # The signs are arbitrary; these make each f_k positive near t = 1.
        signs = np.where(self.basis(_KEPT, 0.999) < 0, -1.0, 1.0)[:, None]
        self._left, self._right = self._left * signs, self._right * signs

    def aligned(self, functions: Callable[[int, Floats], Floats], *, are_basis: bool) -> Self:
        """With the signs, and the rotation where eigenvalues are equal, of a family's own f or g.

        Without this a family's f_k would not belong to the numerical g_k, or the other way round.
        """
        points, weights = (array.ravel() for array in composite_gauss(self._edges, TERMS))
        given = np.asarray(functions(self.eigenvalues.size, points))[: self.eigenvalues.size]
        count = len(given)
        found = self._evaluate((self._left if are_basis else self._right)[:count], points)
        equal = np.isclose(self.eigenvalues[:count, None], self.eigenvalues[:count], 1e-4, 0)
        left, _, right = np.linalg.svd((given * weights) @ found.T * equal)
        turned = deepcopy(self)
        for coefficients in (turned._left, turned._right):
            coefficients[:count] = left @ right @ coefficients[:count]
        return turned

    def basis(self, count: int, t: ArrayLike) -> Floats:
        return self._evaluate(self._left[:count], np.asarray(t, dtype=float))

    def eigenfunctions(self, count: int, x: ArrayLike) -> Floats:
        return self._evaluate(self._right[:count], np.asarray(x, dtype=float))

    def _evaluate(self, coefficients: Floats, points: Floats) -> Floats:
        flat = points.ravel()
        panels = np.searchsorted(self._edges[1:-1], flat, side="right")
        values = np.empty((len(coefficients), flat.size))
        for panel in np.unique(panels):
            inside = panels == panel
            left, right = self._edges[panel : panel + 2]
            local = legendre(TERMS, (flat[inside] - left) / (right - left)) / np.sqrt(right - left)
            values[:, inside] = coefficients[:, panel * TERMS : (panel + 1) * TERMS] @ local
        return values.reshape(len(coefficients), *points.shape)
