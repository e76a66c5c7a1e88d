"""Routes to the right answer that share no code with the library, and the tests' common tools."""

import csv
from functools import cache
from pathlib import Path

import mpmath as mp
import numpy as np
from hypothesis import settings

ROOT = Path(__file__).parents[1]
FAMILIES = ["ad", "cvm", "cvm-truncated", "watson", "watson-truncated"]
CIRCULAR = FAMILIES[3:]

seeded = settings(derandomize=True, deadline=None, max_examples=25, database=None)


def rows(path):
    with open(ROOT / path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def column(name, key, **where):
    chosen = [r for r in rows(f"data/{name}.csv") if all(r[k] == v for k, v in where.items())]
    return np.array([float(r[key]) for r in chosen if r[key] not in ("", "NA")])


def assert_level(pvalues, level=0.05, allowed=0.0):
    """The rejection rate is within `allowed` of the level, give or take 3.5 standard errors."""
    error = np.sqrt(level * (1 - level) / np.size(pvalues))
    found = np.mean(np.asarray(pvalues) <= level)
    assert abs(found - level) <= allowed + 3.5 * error, f"level {found:.4f} ± {error:.4f}"


def eigenvalues(family, order, count):
    k = np.arange(1.0, count + 1)
    if family == "ad":
        return 1 / np.prod([k + j for j in range(2 * order)], axis=0)
    skipped = order - 1 if "truncated" in family else 0
    frequencies = 2 * (np.ceil(k / 2) + skipped) if family in CIRCULAR else k + skipped
    return (np.pi * frequencies) ** (-2.0 * order)


@cache
def _legendre(degree, integrations):
    """The shifted Legendre polynomial by Rodrigues' formula, integrated; highest power first."""
    with mp.workdps(60):
        powers = {
            degree + j: mp.binomial(degree, j) * (-1) ** (degree - j) for j in range(degree + 1)
        }
        shift = integrations - degree
        moved = {
            p + shift: c * mp.factorial(p) / mp.factorial(p + shift) for p, c in powers.items()
        }
        scale = mp.sqrt(2 * degree + 1) / mp.factorial(degree)
        return [scale * moved.get(p, 0) for p in range(max(moved), -1, -1)]


def template(family, m, t, x):
    """τ_m(t; x) at the working precision."""
    t, x = mp.mpf(t), mp.mpf(x)
    if family == "ad":
        smooth = (mp.polyval(_legendre(k, 0), t) * mp.polyval(_legendre(k, m), x) for k in range(m))
        return (t <= x) * (x - t) ** (m - 1) / mp.factorial(m - 1) - mp.fsum(smooth)

    def wave(y):
        left_out = range(1, m if "truncated" in family else 1)
        terms = (2 * mp.cospi(2 * k * y - mp.mpf(m) / 2) / (2 * k * mp.pi) ** m for k in left_out)
        return -mp.bernpoly(m, y) / mp.factorial(m) - mp.fsum(terms)

    if family in CIRCULAR:
        return wave(x - t + (t > x))
    return 2 ** (m - 1) * (wave((x - t) / 2 + (t > x)) + wave((x + t) / 2))


def weight(family, m, x):
    return (x * (1 - x)) ** -m if family == "ad" else 1


def statistic(family, m, u):
    """The defining integral, gap by gap, in 60 digits."""
    with mp.workdps(60):
        edges = {mp.mpf(point) for point in (*u, 0, 0.25, 0.5, 0.75, 1)}
        if family == "ad":  # no piece may be long beside its distance from a pole of the weight
            nearest = min(min(edge, 1 - edge) for edge in edges if 0 < edge < 1)
            steps = [mp.mpf(4) ** -j for j in range(2, 2 - int(mp.log(nearest, 4)))]
            edges |= {*steps, *(1 - step for step in steps)}
        edges, total = sorted(edges), 0
        for left, right in zip(edges, edges[1:], strict=False):
            for node, share in zip(*np.polynomial.legendre.leggauss(20), strict=True):
                x = left + (right - left) * (1 + mp.mpf(node)) / 2
                process = mp.fsum(template(family, m, t, x) for t in u)
                total += process**2 * weight(family, m, x) * share * (right - left) / 2
        return float(total / len(u))
