"""Finds families by name in the entry-point group `gengof.families`.

A plugin is imported only when it is asked for, so a broken one breaks nothing else.
"""

from __future__ import annotations

import difflib
from copy import copy
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

    from gengof.families.base import Family

GROUP = "gengof.families"


@dataclass(frozen=True)
class Plugin:
    """An installed family of statistics, usable or not.

    Attributes
    ----------
    name : str
        That of the entry point.
    package, version : str
        Those of the package that installs it.
    family : Family or None
        None if it cannot be used.
    error : str or None
        Why it cannot be used.

    See Also
    --------
    plugins : Lists them.

    Examples
    --------
    >>> import gengof
    >>> [each.error for each in gengof.plugins() if each.name == "cvm"]
    [None]
    """

    name: str
    package: str
    version: str
    family: Family | None
    error: str | None


def families() -> list[str]:
    """The names of the installed families of statistics.

    Returns
    -------
    list of str
        In alphabetical order, plugins included.

    See Also
    --------
    get_family : One of them, by its name.
    plugins : Their packages, versions and faults.

    Notes
    -----
    None of them is imported, so a broken plugin is listed too. The five that are built in are those
    of [1]_.

    References
    ----------
    .. [1] Hwang, H.-K. and Kuriki, S. (2024). Integrated empirical measures and generalizations of
           classical goodness-of-fit statistics. arXiv:2404.06040.

    Examples
    --------
    >>> import gengof
    >>> "watson-truncated" in gengof.families()
    True
    """
    return sorted({entry.name for entry in _entry_points()})


def get_family(name: str) -> Family:
    """The installed family of statistics that has this name.

    Parameters
    ----------
    name : str
        Such as "ad", or the name of a plugin's entry point.

    Returns
    -------
    Family
        The same object for each call.

    Raises
    ------
    ValueError
        If there is no such family, or if its plugin is broken.

    See Also
    --------
    families : The names.

    Notes
    -----
    A plugin is imported when it is first asked for. None displaces a built-in family, which are
    those of [1]_.

    References
    ----------
    .. [1] Hwang, H.-K. and Kuriki, S. (2024). Integrated empirical measures and generalizations of
           classical goodness-of-fit statistics. arXiv:2404.06040.

    Examples
    --------
    >>> import gengof
    >>> gengof.get_family("ad").eigenvalues(order=1, count=3).round(4)
    array([0.5   , 0.1667, 0.0833])
    """
    if not isinstance(name, str):
        raise TypeError(f"family must be a name such as 'ad', not {name!r}")
    return _load(name)


def plugins() -> list[Plugin]:
    """Every installed family of statistics, with its package, version, and any fault.

    Returns
    -------
    list of Plugin
        One for each entry point in the group ``gengof.families``.

    See Also
    --------
    families : Only the names.

    Notes
    -----
    It imports them all. The built-in families, those of [1]_, are entry points like any other.

    References
    ----------
    .. [1] Hwang, H.-K. and Kuriki, S. (2024). Integrated empirical measures and generalizations of
           classical goodness-of-fit statistics. arXiv:2404.06040.

    Examples
    --------
    >>> import gengof
    >>> [each.package for each in gengof.plugins() if each.name == "ad"]
    ['gengof']
    """
    found = []
    for entry in _entry_points():
        family, error = None, None
        try:
            family = _load(entry.name)
            if entry not in _claimants(entry.name):
                family, error = None, f"the name {entry.name!r} belongs to gengof; rename it"
        except ValueError as fault:
            error = str(fault)
        found.append(Plugin(entry.name, *_origin(entry), family, error))
    return sorted(found, key=lambda plugin: (plugin.name, plugin.package))


def _entry_points() -> list[EntryPoint]:
    from importlib.metadata import entry_points

    return list(entry_points(group=GROUP))


def _origin(entry: EntryPoint) -> tuple[str, str]:
    return (entry.dist.name, entry.dist.version) if entry.dist else ("unknown", "unknown")


def _claimants(name: str) -> list[EntryPoint]:
    """The entry points with a claim to the name. No plugin displaces a built-in family."""
    entries = [entry for entry in _entry_points() if entry.name == name]
    return [entry for entry in entries if _origin(entry)[0] == "gengof"] or entries


@cache
def _load(name: str) -> Family:
    from gengof.families.base import Family

    entries = _claimants(name)
    if not entries:
        known = families()
        nearest = difflib.get_close_matches(name.lower(), known, n=1, cutoff=0.4)
        hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
        raise ValueError(f"unknown family {name!r}; the families are {', '.join(known)}.{hint}")
    packages = " and ".join(sorted(" ".join(_origin(entry)) for entry in entries))
    if len(entries) > 1:
        raise ValueError(f"family {name!r} is defined by both {packages}; uninstall or rename one")
    try:
        loaded = entries[0].load()
        family = loaded() if isinstance(loaded, type) and issubclass(loaded, Family) else loaded
        if not isinstance(family, Family):
            raise TypeError(f"{entries[0].value} is not a subclass of gengof.Family")
        family = copy(family)  # an instance may be registered under two names
    except (Exception, SystemExit) as fault:
        raise ValueError(
            f"family {name!r} of the package {packages} is broken: {type(fault).__name__}: {fault}"
        ) from fault
    object.__setattr__(family, "name", name)  # also where the family is a frozen dataclass
    return family
