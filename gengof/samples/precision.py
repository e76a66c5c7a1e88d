"""Where floating point parts two values that were recorded as one."""

from typing import Any

import numpy as np

from gengof.compiled import Floats

# Arithmetic splits a tie by less than this share of the value. If larger numbers have cancelled, as
# in a change from one reading to the next, it does so by less than the second share of the spread.
_NOISE_OF_VALUE = 1e-13
_NOISE_OF_SPREAD = 1e-10


@np.errstate(over="ignore")
def are_split_by_arithmetic(values: Floats) -> np.ndarray:
    """For each gap between distinct rising values, whether rounding errors could have made it."""
    # The spread is that of the middle half, which a fill value such as 1e20 does not widen.
    outer = max(1, values.size // 4)
    middle = values[outer:-outer]
    spread = middle[-1] - middle[0] if middle.size else 0.0
    return np.diff(values) <= _NOISE_OF_VALUE * np.abs(values[1:]) + _NOISE_OF_SPREAD * spread


@np.errstate(over="ignore")
def in_single_precision(values: Any) -> Floats:
    """The doubles that these values become if they are stored as float32."""
    return np.asarray(values, np.float32).astype(float)
