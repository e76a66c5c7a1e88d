"""Gives gengof's own warnings, and silences SciPy's, without disturbing any other thread.

`warnings.catch_warnings` swaps filters that all threads share, and may leave the wrong ones behind.
What is switched on here is a context variable, which each thread has for itself.
"""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any

_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)
_is_silenced: ContextVar[bool] = ContextVar("is_silenced", default=False)


class DataWarning(UserWarning):
    """The test ran, but the data suggest that an argument is missing or wrong.

    See Also
    --------
    TestResult : Its ``notes`` keep the warning's text.

    Notes
    -----
    It is given for heavy ties, angles in the wrong unit, rows that are not independent and the
    like. The message names the argument that allows for the cause.

    Examples
    --------
    >>> import warnings
    >>> import gengof
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always", gengof.DataWarning)
    ...     _ = gengof.one_sample([1, 3, 2, 3, 2, 4, 2, 3] * 9, fit="norm")
    >>> "resolution=" in str(caught[0].message)
    True
    """


def warn(message: str, notes: list[str]) -> None:
    """Warn at the caller's own line, and keep the message for the report."""
    notes.append(message)
    if (collected := _collected.get()) is not None:
        collected.append(message)
        return
    level = 2
    frame = sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("gengof."):
        level += 1
        frame = frame.f_back
    warnings.warn(message, DataWarning, stacklevel=level)


@contextmanager
def collected() -> Iterator[list[str]]:
    """Within this, the messages of `warn` go into a list instead of being shown."""
    messages: list[str] = []
    token = _collected.set(messages)
    try:
        yield messages
    finally:
        _collected.reset(token)


class _WhileSilenced:
    """Stands where a filter has its pattern, and matches any message of a silenced thread."""

    def match(self, message: str) -> bool:
        return _is_silenced.get()


_FILTER: Any = ("ignore", _WhileSilenced(), Warning, None, 0)


@contextmanager
def silenced() -> Iterator[None]:
    """Within this, no warning of this thread is shown."""
    filters: Any = warnings.filters
    filters.insert(0, _FILTER)
    token = _is_silenced.set(True)
    try:
        yield
    finally:
        _is_silenced.reset(token)
        with suppress(ValueError):  # the filters may have been reset meanwhile
            filters.remove(_FILTER)
