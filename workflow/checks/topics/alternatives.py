"""Sections 2.5 and 3.4: local alternatives, and the distributions of the power study."""

from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from workflow.checks.check import Axis, Topic, reals
from workflow.checks.definitions import legendre
from workflow.checks.numerics import (
    Number,
    cos,
    exp,
    line_quad,
    mp,
    normal_cdf,
    pi,
    real,
    sqrt,
    value,
)

topic = Topic("Alternatives", alpha=Axis(reals("2"), reals("-1", "-5")))

# Each model's centres, in sixths of a turn, and weights.
MIXTURES = {
    "I": {0: Fraction(1)},
    "II": {0: Fraction(1, 2), 3: Fraction(1, 2)},
    "III": {0: Fraction(1, 3), 2: Fraction(1, 3), 4: Fraction(1, 3)},
    "I+II": {0: Fraction(2, 3), 3: Fraction(1, 3)},
    "I+III": {0: Fraction(1, 2), 2: Fraction(1, 4), 4: Fraction(1, 4)},
    "I'+II": {0: Fraction(1, 4), 1: Fraction(1, 2), 3: Fraction(1, 4)},
}


@cache
def local_mean(k: int, shift: int, spread: int) -> Number:
    """E ξ_k for normal data with mean shift/√N and variance 1 + spread/√N, at N = 10^24."""
    root = real(10) ** 12
    mean, deviation = shift / root, sqrt(1 + spread / root)
    return root * line_quad(
        lambda z: value(legendre(k), x=normal_cdf(z)) * mp.npdf(z, mean, deviation), 4, 10
    )


def _skew_normal(at: Number, location: Number, scale: Number, alpha: Number) -> Number:
    z = (at - location) / scale
    return 2 / scale * mp.npdf(z) * normal_cdf(alpha * z)


@cache
def _standard_moments(alpha: Number) -> list[Number]:
    density = cache(lambda z: _skew_normal(z, 0, 1, alpha))
    steps = 2 * (int(abs(alpha)) + 1)
    return [line_quad(lambda z, n=n: z**n * density(z), steps, 13) for n in range(3)]  # type: ignore[misc]


def _moments(location: Number, scale: Number, alpha: Number) -> list[Number]:
    """The mass, mean and variance of (40)."""
    mass, first, second = _standard_moments(alpha)
    return [mass, location + scale * first, scale**2 * (second - first**2)]


def _standardized(alpha: Number) -> list[Number]:
    delta = alpha / sqrt(1 + alpha**2)
    scale = 1 / sqrt(1 - 2 * delta**2 / pi)
    return _moments(-scale * delta * sqrt(2 / pi), scale, alpha)


def _mixture(model: str, angle: Number, kappa: Number) -> Number:
    parts = (exp(kappa * cos(angle - pi * c / 3)) * w for c, w in MIXTURES[model].items())
    return sum(parts) / (2 * pi * mp.besseli(0, kappa))


def count_modes(model: str, kappa: float) -> int:
    angles = np.linspace(0, 2 * np.pi, 3600, endpoint=False)
    height: Any = sum(
        float(weight) * np.exp(kappa * np.cos(angles - np.pi * centre / 3))
        for centre, weight in MIXTURES[model].items()
    )
    return int(np.sum((height > np.roll(height, 1)) & (height >= np.roll(height, -1))))


def mode_thresholds() -> dict[str, float]:
    """For each model, the first multiple of 0.05 at which κ gives a mode for each component."""
    return {
        model: next(n / 20 for n in range(1, 1000) if count_modes(model, n / 20) == len(parts))
        for model, parts in MIXTURES.items()
    }


topic.rounded(
    "local-means",
    "contiguous",
    "The three constants of the local means",
    lambda shift, spread: [0.977 * shift, 0.616 * spread, 0.183 * shift],
    lambda shift, spread: [local_mean(k, shift, spread) for k in (1, 2, 3)],
    "quadrature against the shifted and widened normal density",
    shift=[1, 0],
    spread=[0, 1],
)
topic.analytic(
    "skew-normal-moments",
    "skew-normal",
    "Mass, mean and variance of the skew-normal distribution",
    lambda p, q, alpha: [
        1,
        p + q * alpha / sqrt(1 + alpha**2) * sqrt(2 / pi),
        q**2 * (1 - 2 * alpha**2 / (1 + alpha**2) / pi),
    ],
    lambda p, q, alpha: _moments(p, q, alpha),
    "quadrature",
)
topic.analytic(
    "skew-normal-standardized",
    "after skew-normal",
    "The parameters that give mean 0 and variance 1",
    _standardized,
    lambda: [1, 0, 1],
    "those moments, by quadrature",
)
topic.analytic(
    "skew-normal-mirrored",
    "after skew-normal",
    "$(-alpha, -mu)$ gives the mirror image of $(alpha, mu)$",
    lambda p, q, alpha: _skew_normal(-1 / p, -p, q, -alpha),
    lambda p, q, alpha: _skew_normal(1 / p, p, q, alpha),
    "the density",
)
topic.analytic(
    "von-mises-mass",
    "subsec:power-w",
    "The von Mises density and the six mixtures have mass 1",
    lambda kappa: [
        sum(exp(kappa * cos(pi * n / 24 - 1)) for n in range(48))
        * (pi / 24)
        / (2 * pi * mp.besseli(0, kappa)),
        *(sum(parts.values()) for parts in MIXTURES.values()),
    ],
    lambda: 1,
    "one",
    kappa=reals("0", "3"),
)
topic.analytic(
    "mixture-weights",
    "subsec:power-w",
    "Three models are mixtures of the others, and all are uniform at $kappa = 0$",
    lambda p, q: [
        _mixture("I", p, q) / 3 + 2 * _mixture("II", p, q) / 3,
        _mixture("I", p, q) / 4 + 3 * _mixture("III", p, q) / 4,
        _mixture("I", p - pi / 3, q) / 2 + _mixture("II", p, q) / 2,
        1 / (2 * pi),
    ],
    lambda p, q: [
        *(_mixture(model, p, q) for model in ("I+II", "I+III", "I'+II")),
        [_mixture(model, p, 0) for model in MIXTURES],
    ],
    "the densities of the table",
)
topic.exact(
    "mixture-modes",
    "subsec:power-w",
    "The numbers of modes, for large $kappa$",
    lambda: [1, 2, 3, 2, 3, 3],
    lambda kappa: [count_modes(model, kappa) for model in MIXTURES],
    "a count of the local maxima of the density",
    kappa=[20, 100],
)
