"""What the studies share."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from rcnb.core.definition import ModelSpec
from rcnb.core.entry import Entry
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Symbol
from rcnb.core.units import coherent
from rcnb.graphics.chart import Chart
from rcnb.views.blocks import Document

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Study(Document):
    """Shows itself in a notebook. `plot()` is its first plot, as a plotly figure."""

    def plot(self) -> Figure:
        return next(block for block in self._blocks if isinstance(block, Chart)).figure()


def less_is_better(definition: ModelSpec, result: Symbol) -> bool:
    """As of a deformation or a utilisation."""
    return coherent(result.unit, "si").name == "mm" or result.name in definition.at_most


def _worked_out_at(member: Evaluation, name: str) -> float:
    """The place among the steps at which an input gets its value; -1 if it is a number from the start."""
    definition, steps = member.definition, list(member.definition.steps)
    if member.entries[name].bars is not None:
        section = definition.bars_wait_for(definition.inputs[name])
        return -0.5 if section is None else steps.index(section) + 0.5
    return steps.index(name) if name in steps and not member.given[name].all() else -1


def scaled(member: Evaluation, factors: Mapping[str, Any]) -> Evaluation:
    """A row of copies of one member for each set of factors on its inputs. Its segments share a factor.

    An input that is worked out from others first follows their factors, and then takes its own.
    """
    rows = np.arange(len(next(iter(factors.values()))))[:, None]
    places = {name: _worked_out_at(member, name) for name in factors}
    copies = member
    for place in sorted(set(places.values())):
        changes = {}
        for name in factors:
            if places[name] == place:
                values = np.asarray(factors[name])[:, None] * copies.documented(name)
                changes[name] = Entry(values, ~np.isnan(values))  # a segment may have no value for it
        copies = copies.changed(changes, rows)
    return copies


def answers(copies: Evaluation) -> Any:
    return copies[copies.definition.answer.name][:, 0]
