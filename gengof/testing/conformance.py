"""Runs the conformance checks on a family. A fault in the family is a failed row, never a crash."""

import traceback
from collections.abc import Callable, Sequence
from inspect import getmodule
from pathlib import Path

import numpy as np

from gengof.families.base import Family
from gengof.families.choice import as_family, several_orders
from gengof.testing.checks import CHECKS, Discrepancy, Skipped, centring
from gengof.testing.report import Report, Row


def check_family(family: str | Family, orders: int | Sequence[int] | None = None) -> Report:
    """Check a family in a test suite, and fail with what to mend.

    Parameters
    ----------
    family : str or Family
        The family of statistics, or its name.
    orders : int or sequence of int, optional
        The default is every order that the family supports.

    Returns
    -------
    Report
        If no check failed.

    Raises
    ------
    AssertionError
        If one did.

    See Also
    --------
    examine_family : The same, without raising.

    Notes
    -----
    Each formula that the family gives is held against a numerical computation from its template and
    weight, which define the statistic as in [1]_. The level is checked by simulation.

    References
    ----------
    .. [1] Hwang, H.-K. and Kuriki, S. (2024). Integrated empirical measures and generalizations of
           classical goodness-of-fit statistics. arXiv:2404.06040.

    Examples
    --------
    >>> import gengof.testing
    >>> gengof.testing.check_family("cvm", orders=1).ok
    True
    """
    __tracebackhide__ = True
    report = examine_family(family, orders)
    if not report.ok:
        raise AssertionError(f"family {report.family!r} does not conform\n{report}")
    return report


def examine_family(family: str | Family, orders: int | Sequence[int] | None = None) -> Report:
    """Hold every part of a family against its template and weight.

    Parameters
    ----------
    family : str or Family
        The family of statistics, or its name.
    orders : int or sequence of int, optional
        The default is every order that the family supports.

    Returns
    -------
    Report
        With a row for each check and order. The same family always gets the same report.

    See Also
    --------
    check_family : The same, but it raises if a check fails.

    Notes
    -----
    Each formula that the family gives is held against a numerical computation from its template and
    weight, which define the statistic as in [1]_. The level is checked by simulation.

    References
    ----------
    .. [1] Hwang, H.-K. and Kuriki, S. (2024). Integrated empirical measures and generalizations of
           classical goodness-of-fit statistics. arXiv:2404.06040.

    Examples
    --------
    >>> import gengof.testing
    >>> report = gengof.testing.examine_family("cvm", orders=1)
    >>> report.ok, [row.check for row in report.rows if row.verdict == "skipped"]
    (True, ['rotation'])
    """
    chosen = as_family(family)
    rows = []
    for order in several_orders(chosen, list(chosen.orders) if orders is None else orders)[1]:
        rows.append(first := _run(centring, chosen, order))
        for check in CHECKS[1:]:
            if first.verdict == "failed":
                reason = "they rest on the template, which must be mended first."
                rows.append(Row(check.__name__, order, "skipped", None, None, reason))
            else:
                rows.append(_run(check, chosen, order))
    return Report(chosen.name, tuple(rows))


def _run(check: Callable[[Family, int], Discrepancy], family: Family, order: int) -> Row:
    name = check.__name__
    try:
        with np.errstate(all="ignore"):
            error, tolerance, advice, doubt = check(family, order)
    except Skipped as skipped:
        return Row(name, order, "skipped", None, None, str(skipped))
    except (Exception, SystemExit) as fault:
        return Row(name, order, "failed", None, None, _describe(fault, family))
    error, tolerance = float(error), float(tolerance)
    if error <= tolerance:
        return Row(name, order, "passed", error, tolerance, "")
    if error <= doubt < 1e-2:
        reason = f"the check's own integral is good only to {doubt:.0e}, for this template."
        return Row(name, order, "skipped", error, tolerance, reason)
    return Row(name, order, "failed", error if np.isfinite(error) else None, tolerance, advice)


def _describe(fault: BaseException, family: Family) -> str:
    """The fault, with the line of the family's own code on which it arose."""
    home, message = getmodule(type(family)), " ".join(str(fault).split()).rstrip(".")
    for frame, line in reversed(list(traceback.walk_tb(fault.__traceback__))):
        if home and frame.f_globals is vars(home):
            code = frame.f_code
            place = f"{Path(code.co_filename).name}, line {line}"
            return f"`{code.co_name}` raised {type(fault).__name__} ({place}): {message}."
    known = isinstance(fault, ValueError | TypeError)
    return f"{message}." if known else f"{type(fault).__name__}: {message}."
