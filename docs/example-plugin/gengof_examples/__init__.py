"""Two statistics with known eigenvalues, given to gengof without them."""

from dataclasses import dataclass

import numpy as np

import gengof


class HenzeNikitin(gengof.Family):
    """Henze and Nikitin's statistic: B is the integral of the empirical process from 0 to x."""

    orders = (1,)

    def template(self, order: int, t: np.ndarray, x: np.ndarray) -> np.ndarray:
        return np.maximum(x - t, 0) - x**2 / 2


@dataclass
class WeightedCramerVonMises(gengof.Family):
    """The Cramér-von Mises statistic with the weight x^β. A negative β stresses the lower tail."""

    beta: float = -0.5
    orders = (1,)

    def template(self, order: int, t: np.ndarray, x: np.ndarray) -> np.ndarray:
        return (t <= x) - x

    def weight(self, order: int, x: np.ndarray) -> np.ndarray:
        return x**self.beta
