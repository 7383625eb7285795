"""A parameters cell: which of its values are the user's own, and which the worked example's that it came with."""

from collections.abc import Collection, Mapping
from difflib import SequenceMatcher
from typing import Any

import numpy as np

from rcnb.core import entry
from rcnb.core.definition import Input, ModelSpec
from rcnb.core.errors import InputError
from rcnb.core.examples import ORIGINS
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.notebook.cells import COMPUTED, Assignment, is_nan

Cell = Mapping[str, Assignment]

SETTINGS = ("case", "checks", "lang", "units", "details")  # the parameters of every template that are no inputs
_MISSPELT = Text(
    "Unknown parameter {name!r}. Did you mean {meant}? A parameter of your own needs a name less like an input's.",
    "{name!r} というパラメーターはありません。{meant} の誤りではありませんか。独自のパラメーターには、入力名と紛らわしくない"
    "名前を付けてください。",
)


def could_be(spec: Input, value: Any) -> bool:
    try:
        read = entry.read(spec, value)
    except InputError:
        return False
    within = (spec.limits[0] <= read.values) & (read.values <= spec.limits[1])
    return read.problems is None and (read.bars is not None or bool(np.all(within)))


def is_same(spec: Input, one: Any, other: Any) -> bool:
    """Whether two ways of writing an input give it the same value."""
    first, second = entry.read(spec, one), entry.read(spec, other)
    if any(part is not None for part in (first.problems, second.problems, first.bars, second.bars)):
        return isinstance(one, str | list) and one == other
    if np.shape(first.values) != np.shape(second.values):
        return False
    return bool(np.allclose(first.values, second.values, rtol=1e-9, atol=0, equal_nan=True))


def _is_misspelt(name: str, meant: str) -> bool:
    """Fc, f_c and fck for fc, or gama_c for gamma_c. D is not d, and gamma_f is another factor."""
    plain, right = (word.lower().replace("_", "") for word in (name, meant))
    if len(right) > 1 and plain in (right, right + "k"):
        return True
    (stem, _, subscript), (right_stem, _, right_subscript) = name.lower().partition("_"), meant.lower().partition("_")
    if subscript != right_subscript or len(right_stem) < 5 or abs(len(stem) - len(right_stem)) > 1:
        return False
    in_common = sum(block.size for block in SequenceMatcher(None, stem, right_stem).get_matching_blocks())
    return stem[:1] == right_stem[:1] and in_common >= max(len(stem), len(right_stem)) - 1


def refuse_misspelt(definition: ModelSpec, values: Mapping[str, Any], used: Collection[str]) -> None:
    """Of a parameters cell's `values`. A name that the code has `used`, as in `fc = Fc + 8`, is meant as it is."""
    for name, value in values.items():
        if name in definition.inputs or name in SETTINGS or name in used or name.startswith("_"):
            continue
        for meant, spec in definition.inputs.items():
            # A notebook may be older than an extra input, and have an L0 of its own.
            if _is_misspelt(name, meant) and (not spec.extra or value is COMPUTED or could_be(spec, value)):
                raise InputError(_MISSPELT.fill(name=name, meant=meant))


def is_added(definition: ModelSpec, cell: Cell, name: str) -> bool:
    """Whether a name was added below the lines that one of our templates or lessons came with."""
    names = list(cell)
    if "lang" not in cell or name not in cell:
        return False
    ours = names[: names.index("lang")]
    return name not in ours and all(spec.extra or one in ours for one, spec in definition.inputs.items())


def is_an_input(definition: ModelSpec, cell: Cell, name: str, value: Any) -> bool:
    """In a run from a table. A template that is older than an extra input may have an `h` or a `cover` of its own."""
    spec = definition.inputs.get(name)
    if spec is None:
        return False
    if not spec.extra or (name in definition.check_inputs and name.startswith("gamma")):
        return True
    if name not in cell or is_added(definition, cell, name):
        return False
    return "lang" in cell or could_be(spec, value)


def is_the_users(paper: Paper, cell: Cell, name: str, value: Any) -> bool:
    """Whether the user wrote this value of an input. One that is as it came, with its comment, is the example's."""
    example = paper.showcase
    if value is None or is_nan(value):
        return False
    came_with = example.inputs.get(name)
    if came_with is None or cell[name].is_repeated or not is_same(paper.definition.inputs[name], value, came_with):
        return True
    has_its_name = "case" in cell and cell["case"].value == example.name
    return not has_its_name and not cell[name].comment.endswith(tuple(ORIGINS[example.origin_of(name)]))


def declares_checks(definition: ModelSpec, cell: Cell, value: Any) -> bool:
    """Whether the cell's `checks` chooses the checks. An older template may have another use for that name."""
    if "checks" not in cell or "checks" in definition.inputs or not definition.has_check:
        return False
    if not is_added(definition, cell, "checks") and "lang" in cell:
        return True
    names = value.split(",") if isinstance(value, str) else value
    return isinstance(names, list | tuple) and any(str(name).strip() in definition.check_names for name in names)
