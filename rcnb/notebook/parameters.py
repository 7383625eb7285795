"""A notebook's parameters: which are the user's own, and which the worked example's.

papermill only warns of a name that it does not know, so that is refused here.
"""

import ast
from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from rcnb.core import entry, source
from rcnb.core.definition import Input, ModelSpec
from rcnb.core.errors import InputError, unknown
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import Example
from rcnb.core.filling import evaluate_member, warn_of_stale
from rcnb.core.paper import Paper

_INJECTED = "# Parameters\n"  # how papermill opens the cell that it adds


class _History(NamedTuple):
    """What the cells that have run assign, each by name."""

    passed: dict[str, ast.expr | None]  # in the last cell that papermill added
    declared: dict[str, ast.expr | None]  # in the cells before it, or in all if there is none


def _assigned(cell: str) -> dict[str, ast.expr | None]:
    try:
        statements = ast.parse(cell).body
    except SyntaxError:
        return {}
    found = {}
    for statement in statements:
        if isinstance(statement, ast.Assign | ast.AnnAssign):
            for target in statement.targets if isinstance(statement, ast.Assign) else [statement.target]:
                found.update({node.id: statement.value for node in ast.walk(target) if isinstance(node, ast.Name)})
    return found


def _history(namespace: Mapping[str, Any]) -> _History:
    cells = list(namespace.get("_ih", []))  # IPython's input history
    added = [index for index, cell in enumerate(cells) if cell.startswith(_INJECTED)]
    declared: dict[str, ast.expr | None] = {}
    for cell in cells[: added[-1]] if added else cells:
        declared |= _assigned(cell)
    if added and not declared:  # the cell is the user's own, and merely has that heading
        return _History({}, _assigned(cells[added[-1]]))
    return _History(_assigned(cells[added[-1]]) if added else {}, declared)


def _refuse_unknown(history: _History, inputs: Sequence[str], also: Sequence[str]) -> None:
    known = [*inputs, *sorted(history.declared.keys() - set(inputs))]
    for name in sorted(history.passed.keys() - {*known, *also, source.PARAMETER}):
        raise InputError(unknown("parameter", name, known))


def check_parameters(namespace: Mapping[str, Any]) -> None:
    """In a notebook, `rcnb.check_parameters(globals())` raises InputError for a parameter that it does not declare."""
    _refuse_unknown(_history(namespace), (), ())


def is_a_report(namespace: Mapping[str, Any]) -> bool:
    """Whether the notebook is a report template, or was given its parameters by papermill."""
    return "details" in namespace or bool(_history(namespace).passed)


def _refuse_retyped(definition: ModelSpec, namespace: Mapping[str, Any]) -> None:
    """A name retyped in the parameters cell itself leaves its input out."""
    absent = [name for name, spec in definition.inputs.items() if name not in namespace and not spec.extra]
    spellings = {name.lower().replace("_", ""): name for name in absent}
    for name in namespace:
        meant = spellings.get(name.lower().replace("_", ""))
        if meant and not name.startswith("_") and name not in definition.inputs:
            raise InputError(f"Unknown parameter {name!r}. Did you mean {meant}?")


def _values(definition: ModelSpec, namespace: Mapping[str, Any], history: _History) -> dict[str, Any]:
    """The model's inputs among a notebook's variables.

    A notebook that is older than an extra input may have an `h` or a `cover` of its own. So unless one was passed, it
    counts only if its value could be that input's; and not at all in a run from a table, which has said everything.
    """
    values = {name: namespace[name] for name in definition.inputs if name in namespace}
    extras = {name for name, spec in definition.inputs.items() if spec.extra}
    for name in extras.intersection(values).difference(history.passed):
        surely_ours = values.keys() >= extras or name in definition.check_inputs
        if source.PARAMETER in history.passed or not (surely_ours or _could_be(definition.inputs[name], values[name])):
            del values[name]
    return values


def _could_be(spec: Input, value: Any) -> bool:
    read = entry.read(spec, value)
    return read.problems is None and bool(np.all((spec.limits[0] <= read.values) & (read.values <= spec.limits[1])))


def _is_the_examples(spec: Input, value: Any, example: Example) -> bool:
    own = example.inputs.get(spec.symbol.name)
    if own is None and value is not None and spec.default is not None and not spec.symbol.choices:
        own = spec.default
    ours, theirs = entry.read(spec, own), entry.read(spec, value)
    if theirs.problems is not None or theirs.bars is not None or ours.bars is not None:
        return isinstance(value, str) and value == own
    same_shape = np.shape(ours.values) == np.shape(theirs.values)
    return same_shape and bool(np.allclose(ours.values, theirs.values, rtol=1e-9, atol=0, equal_nan=True))


def _declared_example(paper: Paper, namespace: Mapping[str, Any], history: _History) -> Example | None:
    """The worked example that the parameters cell is named after."""
    if "case" not in history.passed:
        return paper.example(namespace.get("case"))
    name = history.declared.get("case")
    return paper.example(name.value) if isinstance(name, ast.Constant) and isinstance(name.value, str) else None


def _warn_of_leftovers(paper: Paper, member: Evaluation, values: Mapping[str, Any], passed: Collection[str]) -> None:
    """A cell that was edited into the user's own member may still hold a value that only fits the specimen."""
    inputs, example = paper.definition.inputs, paper.showcase
    kept = [name for name in values if name not in passed and _is_the_examples(inputs[name], values[name], example)]
    warn_of_stale(member, example, kept)


def read_parameters(paper: Paper, namespace: Mapping[str, Any]) -> tuple[Evaluation, object]:
    """The member that a notebook's variables give, and its name."""
    definition, history = paper.definition, _history(namespace)
    _refuse_unknown(history, list(definition.inputs), ("case", "lang", "units", "details"))
    _refuse_retyped(definition, namespace)
    values, name = _values(definition, namespace, history), namespace.get("case")
    example = _declared_example(paper, namespace, history)
    if example is None:
        member = evaluate_member(definition, values)
        if history.declared:
            _warn_of_leftovers(paper, member, values, history.passed)
    else:
        own = {}
        for key, value in values.items():
            if key in history.passed or not _is_the_examples(definition.inputs[key], value, example):
                own[key] = value
        # Without papermill the cell is in plain sight, and what was left in it is meant.
        member = evaluate_member(definition, own)
        if not history.passed or not own or member.missing.difference(own):
            member = paper.member(own, example)
        if "case" not in history.passed:
            name = member.case_name
    if source.PARAMETER in namespace:
        member.source = source.read_source(namespace[source.PARAMETER])
    return member, name
