"""How kernels are compiled, and the array type that they share."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from numba.core import cgutils, types
from numba.extending import intrinsic
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def _compiler(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    options.update(nogil=True, error_model="numpy")

    def decorate(function: Callable[..., Any]) -> Any:
        try:
            return numba.njit(cache=True, **options)(function)
        except RuntimeError:  # no folder can be written to: compile anew in each process
            return numba.njit(**options)(function)

    return decorate


# Keeps the order of additions, which compensated sums rely on.
kernel = _compiler(fastmath={"contract"})
# May reorder additions, which lets a sum run on vector instructions.
vector_kernel = _compiler(fastmath={"contract", "reassoc", "nsz"})
# Pasted into its caller.
inline = _compiler(inline="always")


@intrinsic
def _stack_doubles(_: Any) -> Any:
    def allocate(context: Any, builder: Any, *_: Any) -> Any:
        return cgutils.alloca_once(builder, context.get_data_type(types.float64), size=16)

    return types.CPointer(types.float64)(), allocate


@inline
def registers() -> Floats:
    """Sixteen zeros on the stack, which the compiler can keep in registers."""
    values = numba.carray(_stack_doubles(), 16)  # type: ignore[call-arg]
    for index in range(16):
        values[index] = 0.0
    return values


@inline
def add_compensated(total: float, lost: float, term: float) -> tuple[float, float]:
    """Kahan's step: the new total, and the part of it that rounding lost."""
    term += lost
    updated = total + term
    return updated, term - (updated - total)
