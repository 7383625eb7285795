"""All that rcnb knows of one paper."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from rcnb.core.definition import ModelSpec
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import Example
from rcnb.core.units import Locale


@dataclass(frozen=True, eq=False)
class Paper:
    """A definition with its worked examples and its two figures, each made for one evaluated member."""

    definition: ModelSpec
    examples: Sequence[Example]
    showcase: Example  # the one that templates and starter tables begin with
    drawing: Callable[[Evaluation, Locale], Any] | None  # gives a graphics Drawing
    plot: Callable[[Evaluation, Locale], Any]  # gives a graphics Chart
    code: str  # the Python that gives this model in a notebook, on any machine that has rcnb

    def example(self, name: str | None) -> Example | None:
        return next((example for example in self.examples if example.name == name), None)
