"""A notebook's parameters. papermill only warns of a name that it does not know, so it is refused here."""

import ast
from collections.abc import Mapping, Sequence
from typing import Any

from rcnb.core.definition import ModelSpec
from rcnb.core.errors import InputError, unknown

_INJECTED = "# Parameters\n"  # how papermill opens the cell that it adds


def _assigned(source: str) -> set[str]:
    try:
        statements = ast.parse(source).body
    except SyntaxError:
        return set()
    targets = (s.targets if isinstance(s, ast.Assign) else [s.target] for s in statements
               if isinstance(s, ast.Assign | ast.AnnAssign))  # fmt: skip
    return {node.id for group in targets for target in group for node in ast.walk(target) if isinstance(node, ast.Name)}


def _passed_and_declared(cells: list[str]) -> tuple[set[str], set[str]]:
    """The names in the last cell that papermill added, and those that the cells before it assign."""
    added = [index for index, source in enumerate(cells) if source.startswith(_INJECTED)]
    declared = {name for source in cells[: added[-1]] for name in _assigned(source)} if added else set()
    # With nothing declared before it, the cell is the user's own and merely has that heading.
    return (_assigned(cells[added[-1]]), declared) if declared else (set(), set())


def _refuse_unknown(namespace: Mapping[str, Any], inputs: Sequence[str], also: Sequence[str]) -> None:
    passed, declared = _passed_and_declared(list(namespace.get("_ih", [])))  # IPython's input history
    known = [*inputs, *sorted(declared.difference(inputs))]
    for name in sorted(passed - {*known, *also}):
        raise InputError(unknown("parameter", name, known))


def check_parameters(namespace: Mapping[str, Any]) -> None:
    """In a notebook, `rcnb.check_parameters(globals())` raises InputError for a parameter that it does not declare."""
    _refuse_unknown(namespace, (), ())


def read_parameters(definition: ModelSpec, namespace: Mapping[str, Any]) -> dict[str, Any]:
    """The model's inputs among a notebook's variables."""
    _refuse_unknown(namespace, list(definition.inputs), ("case", "lang", "units", "details"))
    # A name retyped in the parameters cell itself leaves its input out.
    absent = {name.lower().replace("_", ""): name for name in definition.inputs if name not in namespace}
    for name in namespace:
        meant = absent.get(name.lower().replace("_", ""))
        if meant and not name.startswith("_") and name not in definition.inputs:
            raise InputError(f"Unknown parameter {name!r}. Did you mean {meant}?")
    return {name: namespace[name] for name in definition.inputs if name in namespace}
