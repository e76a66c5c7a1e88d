"""The numerical Karhunen-Loève decomposition of a tabulated template.

The singular values of φ(t; x) are the √λ_k, and its singular functions the f_k(t) and g_k(x).
Decomposing φ, and not the covariance kernel, keeps twice as many digits of a small eigenvalue.
"""

import numpy as np
from numpy.typing import ArrayLike

from gengof.compiled import Floats
from gengof.families.panel_sweep import TERMS
from gengof.families.tabulation import Table
from gengof.polynomials import legendre

_KEPT = 128
_SEARCHED = 192


class Decomposition:
    """The leading eigenvalues with their functions, as piecewise polynomials."""

    def __init__(self, table: Table) -> None:
        self._edges = table.edges
        operator = table.operator()
        # Subspace iteration. Any start that is not orthogonal to the answer will do.
        space = np.random.default_rng(0).standard_normal((len(operator), _SEARCHED))
        for _ in range(2):
            space = np.linalg.qr(operator.T @ np.linalg.qr(operator @ space)[0])[0]
        left, values, right = np.linalg.svd(operator @ space, full_matrices=False)
        count = min(_KEPT, int(np.sum(values > 1e-10 * values[0])))
        self.eigenvalues = values[:count] ** 2
        self._left, self._right = left.T[:count], right[:count] @ space.T
        # The signs are arbitrary; these make each f_k positive near t = 1.
        signs = np.where(self.basis(count, 0.999) < 0, -1.0, 1.0)[:, None]
        self._left, self._right = self._left * signs, self._right * signs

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
