"""Design-code formulas to set beside the models, declared as the models are.

Each module has `BESIDE`, the model's name, and `CODES`. A formula borrows that model's inputs, and its
answer is in the unit of the model's. Where it refuses a case, it does not apply.
"""

import pkgutil
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np

from rcnb.core.definition import ModelSpec
from rcnb.core.entry import Entry
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text

CAUTION = Text(
    "Code formulas are for comparison, with the strengths as given and partial factors of 1. They were checked "
    "against open-source implementations where there is one, not against the printed standards, and are no code check.",
    "規準式は比較のためのもので、入力された強度を用い、安全係数は1としています。公開されている実装がある場合はそれと照合して"
    "いますが、規準の原文とは照合しておらず、規準による照査ではありません。",
)
_PURPOSE = Text("A design-code formula, to set beside a paper's model.", "論文のモデルと比較するための規準式です。")


def declare(name: str, title: tuple[str, str], source: tuple[str, str]) -> ModelSpec:
    return ModelSpec(name, Text(*title), Text(*source), _PURPOSE, disclaimer=CAUTION)


@cache
def by_model() -> dict[str, list[ModelSpec]]:
    modules = (import_module(f"{__name__}.{module.name}") for module in pkgutil.iter_modules(__path__))
    return {module.BESIDE: module.CODES for module in modules if hasattr(module, "CODES")}


def beside(definition: ModelSpec) -> list[ModelSpec]:
    """The formulas for a model. A user's own model has none, whatever its name."""
    return [code for code in by_model().get(definition.name, []) if code.lender is definition]


def evaluate(code: ModelSpec, ev: Evaluation) -> Evaluation:
    """A code formula for the cases of its model. An input of the code that the model computes comes from there."""
    inputs: dict[str, Any] = {}
    for name in code.inputs:
        if name in ev.entries:
            inputs[name] = ev.entries[name]
        elif name in ev.definition.steps:
            inputs[name] = Entry(np.asarray(ev[name])[()], ~ev.failed)
    return Evaluation(code, inputs)
