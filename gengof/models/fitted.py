"""The model of any family that the argument `fit` may name."""

import math
from typing import Any

from gengof.models.base import Model
from gengof.models.continuous.family import as_family, is_circular
from gengof.models.continuous.model import continuous_model
from gengof.models.discrete.family import DiscreteFamily, as_discrete
from gengof.models.discrete.model import DiscreteModel
from gengof.models.truncation import Truncation


def general_model(
    fit: Any,
    known: Any,
    period: float | None,
    is_default: bool,
    truncation: Truncation | None = None,
) -> Model:
    """`is_default` says that the user left the method to us, and so has not agreed to wait."""
    if discrete := as_discrete(fit):
        if period is not None:
            raise ValueError(f"period= is for continuous data, but {discrete.name} is discrete")
        return DiscreteModel(DiscreteFamily(discrete, known, truncation))
    distribution = as_family(fit)
    if period is None and is_circular(distribution):
        period = 2 * math.pi
    return continuous_model(distribution, known, period, is_default, truncation)
