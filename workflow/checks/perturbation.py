"""Puts misprints into a formula, one at a time, to see that its check would notice them.

The formula's source is edited as a typesetter might: a number grows by one, a sign flips, or a
product becomes a quotient. The reference, and the functions that the formula calls, stay the same.
"""

import ast
import copy
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from workflow.checks.check import Side

_SWAPS = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult}


@cache
def _functions(path: str) -> dict[int, ast.Lambda | ast.FunctionDef]:
    """The outermost function that starts on each line."""
    found: dict[int, ast.Lambda | ast.FunctionDef] = {}
    for node in ast.walk(ast.parse(Path(path).read_bytes())):
        if isinstance(node, ast.Lambda | ast.FunctionDef):
            found.setdefault(node.lineno, node)
    return found


def _edited(node: ast.AST) -> ast.expr | None:
    match node:
        case ast.Constant(value=int(number) | float(number)) if not isinstance(number, bool):
            return ast.Constant(number + 1)
        case ast.BinOp(left=left, op=operator, right=right) if type(operator) in _SWAPS:
            return ast.BinOp(left, _SWAPS[type(operator)](), right)
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return operand
    return None


def _variants(node: ast.AST) -> Iterator[tuple[ast.AST, ast.AST, ast.AST]]:
    """Copies of a tree with one edit each, with the part before and after; outer edits first."""
    if (edited := _edited(node)) is not None:
        yield edited, node, edited
    for field, content in ast.iter_fields(node):
        children = content if isinstance(content, list) else [content]
        for index, child in enumerate(children):
            if not isinstance(child, ast.AST) or _is_not_formula(node, field, index):
                continue
            for variant, old, new in _variants(child):
                parent = copy.copy(node)
                changed = [*children[:index], variant, *children[index + 1 :]]
                setattr(parent, field, changed if isinstance(content, list) else variant)
                yield (
                    (parent, node, parent) if isinstance(old, ast.Constant) else (parent, old, new)
                )


def _is_not_formula(node: ast.AST, field: str, index: int) -> bool:
    """Annotations, options, the misprint in a `fix`, and the range of a list of cases."""
    match node:
        case ast.Call(func=ast.Name(id="fix")):
            return (field, index) != ("args", 1)
        case ast.ListComp():
            return field == "generators"
        case ast.keyword(arg="size" | "steps" | "reach"):
            return True
    return field in ("annotation", "returns")


def perturbed(formula: Side) -> Iterator[tuple[str, str, Side]]:
    """Each edit of a function or lambda: the old text, the new text, and the new function."""
    code = formula.__code__
    cells = zip(code.co_freevars, formula.__closure__ or (), strict=True)
    scope = formula.__globals__ | {name: cell.cell_contents for name, cell in cells}
    for tree, old, new in _variants(_functions(code.co_filename)[code.co_firstlineno]):
        source = ast.unparse(tree)
        made: dict[str, Side] = {}
        if isinstance(tree, ast.Lambda):
            source = f"edited = {source}"
        exec(source, scope, made)  # the source is this folder's own
        yield ast.unparse(old), ast.unparse(new), made.popitem()[1]
