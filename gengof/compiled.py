"""How kernels are compiled and cached, and the array type that they share.

Numba keeps a compiled kernel for as long as the date of its own file stands. But the kernel also
holds the functions and constants that it takes from other files. So its cache is stamped here with
the contents of its file and of all that this imports, and no edit or upgrade leaves it stale.
"""

import hashlib
import os
import re
import sys
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import cgutils, event, types
from numba.core.runtime import rtsys
from numba.extending import intrinsic
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_PACKAGE = Path(__file__).parent
_IMPORT = re.compile(r"^from gengof([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _imported_files(path: Path) -> list[Path]:
    stems = []
    for module, names in _IMPORT.findall(path.read_text("utf-8")):
        stem = _PACKAGE.joinpath(*module.split("."))
        stems += [stem, *(stem / name for name in re.findall(r"\w+", names))]
    return [file for stem in stems if (file := stem.with_suffix(".py")).is_file()]


@cache
def _stamp(path: Path) -> str:
    files, pending = set(), [path]
    while pending:
        if (file := pending.pop()) not in files:
            files.add(file)
            pending += _imported_files(file)
    return hashlib.sha256(b"".join(file.read_bytes() for file in sorted(files))).hexdigest()


class _Notice(event.Listener):
    """Says once that kernels are being compiled, which makes the first use seconds slower."""

    is_given = False

    def on_start(self, started: Any) -> None:
        module = started.data["dispatcher"].py_func.__module__
        if self.is_given or not module.startswith("gengof."):
            return
        self.is_given = True
        # Only a notebook's stream is its user's. Any other stand-in is read by a program.
        stream = sys.stderr if "ipykernel" in sys.modules else sys.__stderr__
        if stream and not os.environ.get("GENGOF_QUIET"):
            print(
                "gengof is compiling its kernels; later runs reuse them.", file=stream, flush=True
            )

    def on_end(self, ended: Any) -> None:
        return


event.register("numba:compile", _Notice())


def _load(cache: Any, signature: Any, context: Any) -> Any:
    """A kernel from the cache. Numba would first set up its whole compiler, which takes a third of
    a second, though these kernels need only its allocator. It does so itself if it must compile.
    """
    try:
        rtsys.initialize(context)
        return cache._load_overload(signature, context)
    except (AttributeError, TypeError, OSError):  # Numba has changed, or the files have
        return type(cache).load_overload(cache, signature, context)


def _compiler(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    options.update(nogil=True, error_model="numpy", no_cfunc_wrapper=True)

    def decorate(function: Callable[..., Any]) -> Any:
        try:
            compiled: Any = numba.njit(cache=True, **options)(function)
            if not numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
                index, source = compiled._cache._cache_file, Path(function.__code__.co_filename)
                del index._source_stamp  # fails if Numba has renamed it
                index._source_stamp = _stamp(source)
                compiled._cache.load_overload = partial(_load, compiled._cache)
            return compiled
        except (RuntimeError, AttributeError, OSError):
            # No folder can be written to, or no stamp can be set: compile anew in each process.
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
