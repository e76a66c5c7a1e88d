"""Eigenvectors that are the same on every processor.

Rounding errors decide an eigenvector's sign, and how those of equal eigenvalues are turned. A
simulation along them would then give each processor other draws from the same seed. So of all the
valid choices, the one is taken that lies nearest to a fixed matrix (an orthogonal Procrustes fit).
"""

import numpy as np

from gengof.compiled import Floats

# Eigenvalues this near, relatively, count as equal. Rounding cannot mix the vectors of any others.
_EQUAL = 1e-6
# So many further axes are turned too, in case the last wanted eigenvalue is one of several equal.
_FURTHER = 4


def principal_axes(covariance: Floats, count: int) -> tuple[Floats, Floats]:
    """All the eigenvalues, falling, and as columns the eigenvectors of the first `count`."""
    values, vectors = np.linalg.eigh(covariance)
    values, vectors = values[::-1], vectors[:, ::-1][:, : count + _FURTHER]
    leading = values[: vectors.shape[1]]
    groups = np.cumsum(np.append(True, -np.diff(leading) > _EQUAL * np.abs(leading[1:])))
    fixed = np.random.default_rng(0).standard_normal(vectors.shape)
    left, _, right = np.linalg.svd(vectors.T @ fixed * (groups[:, None] == groups))
    return values, (vectors @ (left @ right))[:, :count]
