"""Parses distributions such as `gamma(a=2, scale=3)` and numbers such as `2*pi`.

The text is turned into a syntax tree and never run. The tree may hold one name of a SciPy
distribution, numbers, `pi` and the four arithmetic operations.
"""

import ast
import difflib
import math
import operator
import re
import warnings
from typing import Any

_LONGEST = 300
_OPERATIONS: dict[type, Any] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
}


def parse_number(text: str) -> float:
    """
    >>> parse_number("360 / (2pi)")
    57.29577951308232
    """
    try:
        return _finite(float(text))
    except ValueError:
        return _number(_tree(text, "a number"))


def parse_known(text: str) -> list[tuple[str, float]]:
    pairs = [part.partition("=") for part in text.split(",")]
    if not all(name.strip() and sign for name, sign, _ in pairs):
        raise ValueError(f"give NAME=VALUE, such as loc=0, and not {text!r}")
    return [(name.strip(), parse_number(value)) for name, _, value in pairs]


def parse_distribution(text: str, *, may_be_fitted: bool = False) -> Any:
    """A frozen SciPy distribution.

    >>> float(parse_distribution("gamma(a=2, scale=3)").mean())
    6.0
    """
    example = "a distribution such as 'gamma(a=2, scale=3)'"
    tree = _tree(re.sub(r"^\s*(?:scipy\.)?stats\.", "", text), example)
    head = tree.func if isinstance(tree, ast.Call) else tree
    if not isinstance(head, ast.Name):
        raise ValueError(f"{text!r} is not {example}")
    from gengof.models.discrete.zero_inflated import ZERO_INFLATED

    family = ZERO_INFLATED.get(head.id) or _scipy_family(head.id)
    shapes = (family.shapes or "").replace(",", " ").split()
    continuous = hasattr(family, "pdf")
    names = [*shapes, "loc", *["scale"] * continuous]
    if not isinstance(tree, ast.Call):
        spelled = ", ".join(f"{name}=..." for name in (names if continuous else shapes))
        fit = f", or estimate them with --fit {family.name}" * (may_be_fitted and continuous)
        raise ValueError(
            f"{family.name} is a family of distributions; give its parameters, as in "
            f"{'--null ' * may_be_fitted}'{family.name}({spelled})'{fit}"
        )
    given = dict(zip(names, map(_number, tree.args), strict=False))
    given |= {str(keyword.arg): _number(keyword.value) for keyword in tree.keywords}
    if len(given) < len(tree.args) + len(tree.keywords) or not {*shapes} <= {*given} <= {*names}:
        needed = f"; it needs {', '.join(shapes)}" if shapes else ""
        raise ValueError(f"the parameters of {family.name} are {', '.join(names)}{needed}")
    if continuous and len(tree.args) > len(shapes) and given["loc"]:
        _warn_of_shift(text, family, given)
    return family(**given)


def _warn_of_shift(text: str, family: Any, given: dict[str, float]) -> None:
    """Where textbooks have a scale, a rate or an end, SciPy has `loc` and a width."""
    from gengof.warning import DataWarning

    loc = given["loc"]
    if family.name == "uniform":
        end = loc + given.get("scale", 1)
        reading = f"runs from {loc:g} to {end:g}, as the second number is the width"
    elif family.a == 0 and "scale" not in given:
        reading = f"is shifted by {loc:g}, as that number is loc and no scale or rate"
    else:
        return
    message = f"{text} {reading}. Write loc=... and scale=... to be explicit."
    warnings.warn(message, DataWarning, stacklevel=3)


def _scipy_family(name: str) -> Any:
    from scipy import stats

    kinds = stats.rv_continuous | stats.rv_discrete
    families = {key: value for key, value in vars(stats).items() if isinstance(value, kinds)}
    if name.lower() not in families:
        near = difflib.get_close_matches(name.lower(), families, n=3) or [
            "norm",
            "gamma",
            "poisson",
        ]
        raise ValueError(f"{name!r} is not a SciPy distribution; try {', '.join(near)}")
    return families[name.lower()]


def _tree(text: str, expected: str) -> ast.expr:
    if len(text) > _LONGEST:
        raise ValueError(f"it is over {_LONGEST} characters long")
    source = text.strip().replace("π", "pi").replace("−", "-")
    source = re.sub(r"(?<![\w.])([\d.]+)\s*pi\b", r"(\1*pi)", source)
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError, MemoryError, RecursionError):
        raise ValueError(f"{text!r} is not {expected}") from None


def _number(node: ast.expr) -> float:
    match node:
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
            return _finite(value)
        case ast.Name(id="pi"):
            return math.pi
        case ast.UnaryOp(op=sign, operand=operand) if type(sign) in _OPERATIONS:
            return _OPERATIONS[type(sign)](_number(operand))
        case ast.BinOp(left=left, op=operation, right=right) if type(operation) in _OPERATIONS:
            try:
                return _finite(_OPERATIONS[type(operation)](_number(left), _number(right)))
            except ZeroDivisionError:
                raise ValueError(f"{ast.unparse(node)!r} divides by zero") from None
    raise ValueError(
        f"{ast.unparse(node)!r} is not a number; use digits with a decimal point, pi and + - * /"
    )


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise ValueError("a number must be finite")
    return value if abs(value) < 2**53 else float(value)
