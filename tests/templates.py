"""Families as their authors would write them, for the tests of the numerical defaults."""

from functools import cache

import gengof


def family(template, weight=None, **members):
    """A family of one order, from functions of (t, x) and of x."""
    members = {"orders": (1,), "template": lambda _, order, t, x: template(t, x), **members}
    if weight:
        members["weight"] = lambda _, order, x: weight(x)
    return type("Mine", (gengof.Family,), members)()


def step(t, x):
    """The template of the classical statistics."""
    return (t <= x) - x


def borrowing(name, *methods):
    """A built-in family's template and weight, and only these of its formulas."""
    known = gengof.get_family(name)

    def forward(method):
        return lambda _, *arguments: getattr(known, method)(*arguments)

    members = {method: forward(method) for method in ("template", "weight", *methods)}
    return type("Borrowed", (gengof.Family,), {"circular": known.circular, **members})()


bare = cache(borrowing)
