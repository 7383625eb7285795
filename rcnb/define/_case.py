"""One member, as a model's drawing and plot see it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from rcnb.core.bars import Bars
from rcnb.core.errors import InputError, unknown
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import Example
from rcnb.core.text import Text


class Specimen(NamedTuple):
    name: str
    case: Case
    measured: float


class Case:
    """`c.d` and `c["d"]` are an input or a step in its unit: NaN for no value, and an array for several segments.

    Where the model has a quantity with the name of one of these methods, the quantity wins.
    """

    def __init__(self, evaluation: Evaluation, examples: Sequence[Example] = ()) -> None:
        self._evaluation, self._examples = evaluation, examples

    def __getattribute__(self, name: str) -> Any:
        if not name.startswith("_") and name in self._evaluation.values:
            return self._evaluation[name]
        return super().__getattribute__(name)

    def __getitem__(self, name: str) -> Any:
        if name not in self._evaluation.values:
            raise InputError(unknown(Text("input or step", "入力またはステップ"), name, self._evaluation.values))
        return self._evaluation[name]

    def is_given(self, name: str) -> bool:
        """Whether the user gave this input."""
        return bool(self._evaluation.given[name].any())

    def vary(self, **changes: Any) -> Case:
        """The same member with some inputs changed. Arrays give a curve."""
        return Case(self._evaluation.vary(**changes), self._examples)

    def segments(self) -> list[Case]:
        """Each segment on its own, with the member's totals. A member without segments is its only one."""
        return [Case(row, self._examples) for row in self._evaluation.rows()]

    def bars(self, name: str) -> Bars | None:
        """The bars that an input was written as, if it was: their `groups` have number, size, layer and spacing."""
        steel = self._evaluation.entries[name].bars
        written: Bars | None = None if steel is None else steel.flat[0]
        return written if written and written.groups else None

    def words(self, name: str, word: str | None = None) -> Text:
        """In both languages, the meaning of a choice's or a state's present word, or of another of its words."""
        return self._evaluation.definition.symbols[name].choices[word or self[name]]

    def tests(self, *alike: str) -> list[Specimen]:
        """The examples that have a measured value, and the same values as this member for the inputs `alike`."""
        found = []
        for example in self._examples:
            if example.measured is not None:
                test = Case(example.evaluate(self._evaluation.definition))
                if np.allclose([test[name] for name in alike], [self[name] for name in alike], rtol=1e-6, atol=0):
                    found.append(Specimen(example.name, test, example.measured))
        return found
