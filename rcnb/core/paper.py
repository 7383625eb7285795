"""All that rcnb knows of one paper, and how its worked examples fill in what a user leaves out."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from rcnb.core.checks import with_checks
from rcnb.core.definition import ModelSpec
from rcnb.core.dice import Dice
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import Example
from rcnb.core.filling import evaluate_member, filled_in
from rcnb.core.units import Locale


class Practice(NamedTuple):
    draw: Callable[[Dice], Mapping[str, Any]]  # the inputs of one exercise
    suits: Callable[[Evaluation], bool]  # false for a case that would make a poor one


@dataclass(frozen=True, eq=False)
class Paper:
    """A definition with its worked examples and its two figures, each made for one evaluated member."""

    definition: ModelSpec
    examples: Sequence[Example]
    showcase: Example  # the one that templates and starter tables begin with
    drawing: Callable[[Evaluation, Locale], Any] | None  # gives a graphics Drawing
    plot: Callable[[Evaluation, Locale], Any]  # gives a graphics Chart
    code: str  # the Python that gives this model in a notebook, on any machine that has rcnb
    practice: Practice | None = None
    codes: Sequence["Paper"] = ()  # its code formulas, each as a model of its own

    def with_checks(self, names: str | Sequence[str] | None, given: Collection[str] = ()) -> "Paper":
        """The same, with its verdict on the checks that the user chose. `given` names the inputs that will be given."""
        definition = with_checks(self.definition, names, given)
        return self if definition is self.definition else replace(self, definition=definition)

    def example(self, name: str | None) -> Example | None:
        return next((example for example in self.examples if example.name == name), None)

    def member(self, inputs: Mapping[str, Any], example: Example | str | None = None) -> Evaluation:
        """The user's own member, if `inputs` lack nothing and no example is named; else an example with them in it.

        None is an input that the user emptied. Lists are the segments of one member, where the model has segments.
        """
        if isinstance(example, str):
            example = self.example(example)
        if example is None and inputs:
            own = evaluate_member(self.definition, inputs)
            if not own.missing.difference(inputs):
                return own
        return filled_in(self.definition, example or self.showcase, inputs)
