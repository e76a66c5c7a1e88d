"""The pieces from which the power comparison's alternatives are built.

A `Draw` takes a generator and a shape, (samples, n), and returns one sample in each row. The order
within a row means nothing.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy import integrate

from workflow.simulation.draws import Floats

Shape = tuple[int, int]
Draw = Callable[[np.random.Generator, Shape], Floats]


def law(distribution: Any) -> Draw:
    """From a frozen SciPy distribution."""
    return lambda rng, shape: distribution.rvs(size=shape, random_state=rng)


def truncated(draw: Draw, bound: float) -> Draw:
    """Values beyond ±bound are drawn again."""

    def within(rng: np.random.Generator, shape: Shape) -> Floats:
        x = draw(rng, shape)
        while (outside := np.abs(x) >= bound).any():
            x[outside] = draw(rng, (1, int(outside.sum())))[0]
        return x

    return within


def density(height: Callable[[Floats], Floats]) -> Draw:
    """From a density on [0, 1], given up to a factor, by its tabulated inverse cdf."""
    grid = np.linspace(0, 1, 4097)
    cdf = integrate.cumulative_trapezoid(height(grid), grid, initial=0)
    return lambda rng, shape: np.interp(np.sort(rng.random(shape)), cdf / cdf[-1], grid)


def with_exactly(base: Draw, *parts: tuple[int, Draw]) -> Draw:
    """So many values of each sample come from each part, and the rest from `base`."""

    def draw(rng: np.random.Generator, shape: Shape) -> Floats:
        rest = shape[1] - sum(count for count, _ in parts)
        return np.hstack([part(rng, (shape[0], count)) for count, part in [(rest, base), *parts]])

    return draw


def mixture(*parts: tuple[float, Draw]) -> Draw:
    """Each value picks its part at random, by weights in any unit."""
    weights = np.array([weight for weight, _ in parts], dtype=float)

    def draw(rng: np.random.Generator, shape: Shape) -> Floats:
        picked = rng.choice(len(parts), size=shape, p=weights / weights.sum())
        x = np.empty(shape)
        for index, (_, part) in enumerate(parts):
            chosen = picked == index
            x[chosen] = part(rng, (1, int(chosen.sum())))[0]
        return x

    return draw


def mapped(function: Callable[[Floats], Floats], draw: Draw) -> Draw:
    """A function of each value, such as the null's cdf."""
    return lambda rng, shape: function(draw(rng, shape))


def side_by_side(first: Draw, second: Draw, first_size: int) -> Draw:
    """Two groups in one row, the first group first."""
    return lambda rng, shape: np.hstack(
        [first(rng, (shape[0], first_size)), second(rng, (shape[0], shape[1] - first_size))]
    )


def von_mises(kappa: float, degrees: Sequence[float], weights: Sequence[float] = ()) -> Draw:
    """A mixture with modes in these directions, in turns. The weights are equal unless given."""

    def height(turns: Floats) -> Floats:
        angles = 2 * np.pi * turns[:, np.newaxis] - np.radians(degrees)
        return np.exp(kappa * np.cos(angles)) @ np.array(weights or [1] * len(degrees))

    return density(height)
