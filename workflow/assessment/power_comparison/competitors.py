"""The competing statistics for one sample. A large value always speaks against the null.

Each function takes sorted samples, one a row, and returns each statistic by its test's name.
"""

import numpy as np
from scipy import special, stats

from workflow.simulation.draws import Floats

Statistics = dict[str, Floats]

CELLS = 10  # of Pearson's test
COMPONENTS = 10  # the most that Ledwina's test may choose

# The coefficients of each orthonormal Legendre polynomial, in the powers of 2u − 1.
_LEGENDRE = np.array(
    [
        np.sqrt(2 * k + 1) * np.pad(special.legendre(k).coef[::-1], (0, COMPONENTS - k))
        for k in range(1, COMPONENTS + 1)
    ]
)


def distances(u: Floats) -> Statistics:
    """Between the empirical cdf of u and the uniform one."""
    n = u.shape[1]
    gaps = u - (np.arange(n) + 0.5) / n
    above, below = gaps.max(axis=1) + 0.5 / n, 0.5 / n - gaps.min(axis=1)
    squares = np.einsum("ij,ij->i", gaps, gaps) + 1 / (12 * n)
    return {
        "Kolmogorov-Smirnov": np.maximum(above, below),
        "Kuiper": above + below,
        "Cramér-von Mises": squares,
        "Watson": squares - n * gaps.mean(axis=1) ** 2,
    }


def on_the_line(u: Floats, covariance: Floats | None = None) -> Statistics:
    """For the null's cdf at the data. After a fit, `covariance` is the Legendre components'."""
    n = u.shape[1]
    rank, middle = np.arange(1, n + 1), (np.arange(n) + 0.5) / n
    inside = np.clip(u, 1e-300, 1 - 1e-15)
    lower, upper = np.log(inside), np.log(1 - inside)
    odds = upper - lower - np.log((n - 0.5) / (rank - 0.75) - 1)
    entropy = special.entr(middle) + special.entr(1 - middle)
    cells = (CELLS * inside).astype(int) + CELLS * np.arange(len(u))[:, np.newaxis]
    counts = np.bincount(cells.ravel(), minlength=CELLS * len(u)).reshape(-1, CELLS)
    components = _legendre_sums(u) / np.sqrt(n)
    if covariance is not None:
        components = np.linalg.solve(np.linalg.cholesky(covariance), components)
    return distances(u) | {
        "Anderson-Darling": -n - 2 * (lower @ middle + upper @ (1 - middle)),
        "Pearson": ((counts - n / CELLS) ** 2).sum(axis=1) * CELLS / n,
        "Ledwina": smooth_statistic(components, n),
        "Zhang ZA": -(lower @ (1 / (n - rank + 0.5)) + upper @ (1 / (rank - 0.5))),
        "Zhang ZC": np.einsum("ij,ij->i", odds, odds),
        "Zhang ZK": -n * (entropy + middle * lower + (1 - middle) * upper).min(axis=1),
    }


def legendre(u: Floats) -> Floats:
    """The orthonormal polynomials on [0, 1] at the points u, a row for each degree from 1 on."""
    return _LEGENDRE @ (2 * u - 1) ** np.arange(COMPONENTS + 1)[:, np.newaxis]


def _legendre_sums(u: Floats) -> Floats:
    """Their sums over each sample, from the sums of powers, which are quicker to form."""
    x, power, sums = 2 * u - 1, np.ones_like(u), []
    for _ in range(COMPONENTS + 1):
        sums.append(power.sum(axis=1))
        power *= x
    return _LEGENDRE @ sums


def smooth_statistic(components: Floats, n: int) -> Floats:
    """The sum of squares of the leading components, as many of them as Schwarz's rule (BIC) picks.

    `components` has a row for each degree, and a column for each sample.
    """
    sums = np.cumsum(components**2, axis=0)
    penalties = np.log(n) * np.arange(1, len(sums) + 1)[:, np.newaxis]
    return sums[np.argmax(sums - penalties, axis=0), np.arange(sums.shape[1])]


def of_normality(x: Floats) -> Statistics:
    n = x.shape[1]
    z = (x - x.mean(axis=1, keepdims=True)) / x.std(axis=1, keepdims=True)
    squares = z * z
    skewness, excess = (squares * z).mean(axis=1), (squares * squares).mean(axis=1) - 3
    return {
        "Shapiro-Wilk": 1 - (z @ _shapiro_weights(n)) ** 2 / n,
        "D'Agostino-Pearson": stats.normaltest(x, axis=1).statistic,
        "Jarque-Bera": n * (skewness**2 / 6 + excess**2 / 24),
    }


def _shapiro_weights(n: int) -> Floats:
    """Royston's approximation for n > 5: normal scores, with the outer two of each end adjusted."""
    scores = special.ndtri((np.arange(1, n + 1) - 0.375) / (n + 0.25))
    adjustments = [
        [-3.582633, 5.682633, -1.752461, -0.293762, 0.042981, 0],
        [-2.706056, 4.434685, -2.071190, -0.147981, 0.221157, 0],
    ]
    outer = scores[-2:] / np.linalg.norm(scores) + [np.polyval(a, n**-0.5) for a in adjustments]
    inner = scores[2:-2] / np.linalg.norm(scores[2:-2]) * np.sqrt(1 - 2 * outer @ outer)
    return np.concatenate([-outer[::-1], inner, outer])


def on_the_circle(turns: Floats) -> Statistics:
    n, angles = turns.shape[1], 2 * np.pi * turns
    found = distances(turns)
    return {
        "Rayleigh": np.abs(np.exp(1j * angles).sum(axis=1)) ** 2 / n,
        "Watson": found["Watson"],
        "Kuiper": found["Kuiper"],
        "Hermans-Rasson": _hermans_rasson(angles),
    }


def _hermans_rasson(angles: Floats) -> Floats:
    """(1/n) Σ_ij [| |d| − π | − π/2 − 2.895 (|sin d| − 2/π)], where d = θ_i − θ_j.

    Both sums over pairs follow from running sums, once the angles are folded to [0, π) and sorted.
    For folded angles a ≥ b, |sin d| = sin(a − b). The first term is π/2 − (a − b), and changes its
    sign if just one of the two was folded.
    """
    n, folded = angles.shape[1], angles % np.pi
    order = np.argsort(folded, axis=1, kind="stable")
    a = np.take_along_axis(folded, order, axis=1)
    sign = np.take_along_axis(np.where(angles < np.pi, 1.0, -1.0), order, axis=1)
    arcs = sign * (np.cumsum(sign, axis=1) * (np.pi / 2 - a) + np.cumsum(sign * a, axis=1))
    sin, cos = np.sin(a), np.cos(a)
    sines = sin * np.cumsum(cos, axis=1) - cos * np.cumsum(sin, axis=1)
    linear = 2 * arcs.sum(axis=1) - n * np.pi / 2  # a point with itself counts once
    return (linear - 2.895 * (2 * sines.sum(axis=1) - 2 * n**2 / np.pi)) / n
