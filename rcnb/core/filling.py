"""A worked example with a user's inputs in it. What the user gives always takes effect."""

from collections.abc import Mapping, Sequence
from typing import Any

from rcnb.core.definition import ModelSpec
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import Example
from rcnb.core.text import Text

_STALE = Text(
    "{name} is that of the worked example, and does not follow the change of {changed}. Give your own, or leave it "
    "empty and give what it is computed from.",
    "{name} は計算例の値のままで、{changed} の変更に追随していない。値を入力するか、空欄にして算定に必要な値を入力すること。",
)


def evaluate_member(definition: ModelSpec, inputs: Mapping[str, Any]) -> Evaluation:
    segments = definition.segmented and any(isinstance(value, list) for value in inputs.values())
    return Evaluation(definition, inputs, 0 if segments else None)


def _computed_from(definition: ModelSpec, name: str) -> list[str]:
    """The inputs that are there to compute this one, as p_m for x_m; or else all that it is computed from."""
    sources = definition.sources(name)
    return [source for source in sources if definition.inputs[source].needed is not True] or sources


def _is_empty(definition: ModelSpec, name: str, value: Any) -> bool:
    """An input that cannot be 0 may be written so for empty."""
    if isinstance(value, int | float | str) and name in definition.inputs:
        return value == "" or (value == 0 and definition.inputs[name].limits[0] > 0)
    return value is None


def _borrowed(definition: ModelSpec, example: Example, inputs: Mapping[str, Any]) -> dict[str, Any]:
    """The example's values that stay."""
    given = {name for name, value in inputs.items() if not _is_empty(definition, name, value)}
    kept = {name: value for name, value in example.inputs.items() if name not in inputs and value is not None}
    for name in definition.steps:
        if name in kept and given.intersection(_computed_from(definition, name)):
            if definition.follows(name, given.union(kept) - {name}):
                del kept[name]
        elif name in given and example.inputs.get(name) is None:
            # The example computed it. What it was computed from would now contradict the user's value.
            for source in definition.sources(name):
                needed = definition.inputs[source].needed
                if not isinstance(needed, bool) and [one.name for one in needed.symbols()] == [name]:
                    kept.pop(source, None)
    return kept


def warn_of_stale(member: Evaluation, example: Example, names: Sequence[str]) -> None:
    """Of each of the example's values `names` that stays, though what it belongs to has changed."""
    definition, differences = member.definition, example.differences(member)
    given = [name for name in definition.inputs if member.given[name].any()]
    for name in names:
        if name in definition.steps and name in given:
            sources = definition.sources(name, given)
            if name in definition.replaceable:  # its bars count only by their size, which a ratio does not have
                sources = [source for source in sources if not definition.inputs[source].bars]
            changed = [source for source in sources if source in differences and source in given]
            if changed:
                member.warn(_STALE.fill(name=name, changed=", ".join(changed)), name)


def filled_in(definition: ModelSpec, example: Example, inputs: Mapping[str, Any]) -> Evaluation:
    borrowed = _borrowed(definition, example, inputs)
    member = evaluate_member(definition, {**borrowed, **inputs})
    member.example, member.borrowed = example, list(borrowed)
    warn_of_stale(member, example, member.borrowed)
    if definition.check_inputs.issuperset(example.differences(member)):
        member.case_name = example.name
    return member
