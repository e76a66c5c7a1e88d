"""Reports every command's errors and warnings as plain lines, in the command line's own terms.

A command raises `ValueError` as the library does, or `BadInput` for a message that is to be shown
word for word. Either ends the program with status 2 and no traceback.

A warning is shown if it is given to `warn`, or has a category that gengof defines. Those of other
libraries speak to programmers, and are dropped.
"""

import io
import logging
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

_WARNINGS, _SUBJECT = "gengof.warnings", "gengof.subject"
_ARGUMENTS = (
    "null|fit|known|family|order|period|resolution|rounding|method|variant|significance|power|"
    "truncation"
)
_RESPELLINGS = [
    (r"\bdependent=True\b", "--dependent"),
    (r"\bperiod=6\.283185307179586\b", "period=2pi"),
    (r"\bknown=\{'(\w+)': ([^,}]+)\}", r"--known \1=\2"),
    (rf"""(?<![-\w])({_ARGUMENTS})=(['"])([\w-]+)\2""", r"--\1 \3"),
    (rf"(?<![-\w])({_ARGUMENTS})=(?=[\w-]|\.\d)", r"--\1 "),
    (rf"(?<![-\w])({_ARGUMENTS})=", r"--\1"),
    (rf"^({_ARGUMENTS}|n) must\b", r"--\1 must"),
    (r"\bn_resamples(?:=(?!\w))?", "--resamples"),
    (r"\brng(?:=(?!\w))?(?!\w)", "--seed"),
    (r"^x (holds|is)\b", r"the column \1"),
]


class BadInput(click.ClickException):
    exit_code = 2


def as_flags(message: str) -> str:
    """Respell the Python arguments that a message of the library names.

    >>> as_flags("with period= use fit='vonmises'")
    'with --period use --fit vonmises'
    >>> as_flags("give known={'loc': -1}")
    'give --known loc=-1'
    """
    for pattern, flag in _RESPELLINGS:
        message = re.sub(pattern, flag, message)
    return " ".join(message.split())


def warn(message: str) -> None:
    """Print a warning on standard error, once."""
    if not was_warned(message):
        warnings_given().append(_with_subject(message))
        click.echo(f"Warning: {_with_subject(message)}", err=True)


def was_warned(message: str) -> bool:
    return _with_subject(message) in warnings_given()


@contextmanager
def warnings_about(subject: str) -> Iterator[None]:
    """Open each warning with what it concerns, such as one of several columns."""
    meta = click.get_current_context().meta
    meta[_SUBJECT] = f"{subject}: "
    try:
        yield
    finally:
        del meta[_SUBJECT]


def _with_subject(message: str) -> str:
    return click.get_current_context().meta.get(_SUBJECT, "") + message


def warnings_given() -> list[str]:
    return click.get_current_context().meta.setdefault(_WARNINGS, [])


class PlainGroup(click.Group):
    def make_context(self, *args: Any, **kwargs: Any) -> click.Context:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):  # a name must not crash a narrow code page
                stream.reconfigure(errors="backslashreplace")
        with _short_errors():
            return super().make_context(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        with _short_errors(), _only_own_warnings(ctx), _no_logged_warnings():
            return super().invoke(ctx)


@contextmanager
def _only_own_warnings(ctx: click.Context) -> Iterator[None]:
    def show(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
        if _is_own(category):
            with ctx.scope(cleanup=False):  # a warning may come from another thread
                warn(as_flags(str(message)))

    with warnings.catch_warnings(action="ignore"):
        warnings.filterwarnings("always", category=UserWarning)
        warnings.showwarning = show
        yield


def _is_own(category: type[Warning]) -> bool:
    """Told by the module's name, since to import `DataWarning` would load NumPy for `--help`."""
    return any(each.__module__.partition(".")[0] == "gengof" for each in category.__mro__)


@contextmanager
def _no_logged_warnings() -> Iterator[None]:
    """Python prints what libraries log, as Matplotlib does of fonts, unless a handler is set."""
    handler = logging.NullHandler()
    logging.root.addHandler(handler)
    try:
        yield
    finally:
        logging.root.removeHandler(handler)


@contextmanager
def _short_errors() -> Iterator[None]:
    try:
        yield
    except click.exceptions.NoArgsIsHelpError:
        raise
    except click.UsageError as fault:
        command = fault.ctx.command_path if fault.ctx else "gengof"
        message = " ".join(fault.format_message().split())
        raise BadInput(f"{message}\nSee '{command} --help'.") from None
    except (click.ClickException, click.exceptions.Exit, click.Abort, BrokenPipeError):
        raise
    except OSError as fault:
        where = f"{fault.filename}: " if fault.filename else ""
        raise BadInput(f"{where}{fault.strerror or fault}") from None
    except MemoryError:
        raise BadInput("there is not enough memory for this task") from None
    except (ValueError, TypeError) as fault:
        raise BadInput(as_flags(str(fault))) from None
    except Exception as fault:  # a fault in a plugin, or in gengof
        raise BadInput(f"{type(fault).__name__}: {' '.join(str(fault).split())}") from None
