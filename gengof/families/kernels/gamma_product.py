"""The finite products for the asymptotic distributions' moment generating functions.

Hwang and Kuriki reach each of their products of sines and cosines by pairing the factors of a
product of gamma functions. The latter is what is evaluated here: the sum of the log-gammas follows
the branch of the square root by itself, and there is no 0/0 at s = 0.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gengof.compiled import Floats


def gamma_product(
    s: NDArray[Any], arguments: NDArray[Any], at_zero: Floats, power: float, pole: float
) -> NDArray[Any]:
    """(Π Γ(arguments) / Π Γ(at_zero))^power; for real s it is real, and infinite from `pole` on."""
    from scipy.special import loggamma

    with np.errstate(over="ignore", invalid="ignore"):
        values = np.exp(power * (loggamma(arguments).sum(axis=-1) - loggamma(at_zero).sum()))
    return values if np.iscomplexobj(s) else np.where(s >= pole, np.inf, values.real)[()]
