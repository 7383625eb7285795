"""Design-code formulas beside a model.

A formula borrows that model's inputs, and its answer is in the unit of the model's. Where it refuses a case, it does
not apply.
"""

from typing import Any

import numpy as np

from rcnb.core.definition import ModelSpec
from rcnb.core.entry import Entry
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text

CAUTION = Text(
    "Code formulas are for comparison, with the strengths as given and partial factors of 1. rcnb has not checked "
    "them against the printed standards, and they are no code check.",
    "規準式は比較のためのもので、入力された強度を用い、安全係数は1としている。rcnb は原文と照合しておらず、"
    "規準による照査ではない。",
)


def evaluate(code: ModelSpec, ev: Evaluation) -> Evaluation:
    """A code formula for the cases of its model. An input of the code that the model computes comes from there."""
    ev = ev.unfactored()
    inputs: dict[str, Any] = {}
    for name in code.inputs:
        if name in ev.entries and (name not in ev.definition.steps or ev.given[name].all()):
            inputs[name] = ev.entries[name]
        elif name in ev.entries:
            values = ev.documented(name)
            inputs[name] = Entry(values, ~np.isnan(values))
        elif name in ev.definition.steps:
            inputs[name] = Entry(np.asarray(ev[name])[()], ~ev.failed)
    return Evaluation(code, inputs)
