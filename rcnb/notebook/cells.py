"""What a cell of Python assigns, read without running it."""

import ast
import math
from typing import Any, NamedTuple

INJECTED = "# Parameters\n"  # how papermill opens the cell that it adds
COMPUTED = object()  # in place of a value that only running the cell would give


class Assignment(NamedTuple):
    """The last one of a name in a cell."""

    value: Any
    annotation: str
    comment: str
    is_repeated: bool  # an earlier line gives the name a value too


def _literal(node: ast.expr | None) -> Any:
    if node is None:
        return COMPUTED
    if isinstance(node, ast.Call) and ast.unparse(node) in ("float('nan')", "float('inf')", "float('-inf')"):
        return float(ast.literal_eval(node.args[0]))  # as papermill writes them
    if isinstance(node, ast.List) and node.elts:
        items = [_literal(item) for item in node.elts]
        return COMPUTED if any(item is COMPUTED for item in items) else items
    try:
        return ast.literal_eval(node)
    except (ValueError, TypeError, RecursionError):
        return COMPUTED


def _parsed(source: str) -> ast.Module:
    """A line of IPython's own, such as %matplotlib, assigns nothing."""
    lines = ["" if line.startswith(("%", "!")) else line for line in source.split("\n")]
    for text in (source, "\n".join(lines)):
        try:
            return ast.parse(text)
        except (SyntaxError, ValueError):
            continue
    return ast.Module([], [])


def _stored_names(node: ast.AST) -> list[str]:
    """Not those within a function, a class or a comprehension, which stay there."""
    if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef | ast.Lambda | ast.comprehension):
        return []
    if isinstance(node, ast.Name):
        return [node.id] if isinstance(node.ctx, ast.Store) else []
    return [name for child in ast.iter_child_nodes(node) for name in _stored_names(child)]


def assignments(source: str) -> dict[str, Assignment]:
    lines, found = source.split("\n"), {}
    for statement in _parsed(source).body:
        value, annotation, targets = COMPUTED, "", []
        if isinstance(statement, ast.Assign):
            value, targets = _literal(statement.value), statement.targets
        elif isinstance(statement, ast.AnnAssign):
            if statement.value is None:
                continue
            value, targets, annotation = (
                _literal(statement.value),
                [statement.target],
                ast.unparse(statement.annotation),
            )
        if not all(isinstance(target, ast.Name) for target in targets):
            value = COMPUTED
        last_line = lines[(statement.end_lineno or 1) - 1].encode("utf-8")  # ast counts columns in bytes
        comment = last_line[statement.end_col_offset :].decode("utf-8").partition("#")[2].strip()
        for name in _stored_names(statement):
            found[name] = Assignment(value, annotation, comment, name in found)
    return found


def names_read(source: str) -> set[str]:
    nodes = ast.walk(_parsed(source))
    return {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)}


def is_nan(value: object) -> bool:
    return isinstance(value, float) and math.isnan(value)
