"""Worked examples, and the comparison of their known numbers with what the model computes."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np

from rcnb.core.definition import ModelSpec
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Expr, Symbol
from rcnb.core.text import Text
from rcnb.core.units import factor, shown

Verdict = Literal["agrees", "known difference", "drifted"]

ORIGINS = {
    "given": Text("given", "入力"),
    "default": Text("default", "既定値"),
    "computed": Text("computed", "計算値"),
    "assumed": Text("assumed", "仮定"),
    "printed": Text("printed", "論文記載値"),
    "recomputed": Text("recomputed", "再計算値"),
    "back-calculated": Text("back-calculated", "逆算値"),
    "illustrative": Text("illustrative", "例示用"),
}


class Known(NamedTuple):
    """A number that an example must give.

    `value` is text, so that its digits set the tolerance: half of the last one. Where the model does
    not give the printed number, `instead` pins what it does give and `reason` says why.
    """

    quantity: Expr
    value: str
    origin: str = "printed"  # or "recomputed": worked out apart from this library
    label: str = ""  # for a quantity that is a formula
    documented: str = ""  # the documented unit of such a formula
    unit: str | None = None  # the unit that it is printed in, if that is another
    roundings: int = 1  # how many rounded printed numbers it is made of
    at_most: bool = False
    instead: str = ""
    reason: Text | None = None

    @property
    def tolerance(self) -> float:
        return self.roundings * 10.0 ** int(Decimal(self.instead or self.value).as_tuple().exponent) / 2


class Comparison(NamedTuple):
    example: Example
    known: Known
    label: str
    unit: str
    computed: float
    verdict: Verdict


@dataclass(frozen=True, eq=False)
class Example:
    """A case from a paper. Lists as inputs are the segments of one member."""

    name: str
    inputs: Mapping[str, Any]
    known: Sequence[Known] = ()
    origin: str = "printed"  # of every input that `origins` does not name
    origins: Mapping[str, str] = field(default_factory=dict)
    measured: float | None = None  # the test's value of the model's answer, in its documented unit
    japanese_name: str = ""

    @property
    def title(self) -> Text:
        """Its name, for people to read."""
        return Text(self.name, self.japanese_name or self.name)

    def origin_of(self, name: str) -> str:
        return self.origins.get(name, self.origin)

    def evaluate(self, definition: ModelSpec) -> Evaluation:
        return _evaluated(self, definition, len(definition.symbols) + len(definition.program))

    def differences(self, case: Evaluation) -> list[str]:
        """The inputs in which a case departs from this example."""
        own = self.evaluate(case.definition)

        def same(name: str) -> bool:
            given = own.given[name].any(), case.given[name].any()
            if not any(given):
                return True
            mine, theirs = np.ravel(own.values[name]), np.ravel(case.values[name])
            alike = mine.size == theirs.size or 1 in (mine.size, theirs.size)
            if name in case.definition.steps and not all(given):
                return False
            return alike and np.allclose(mine, theirs, rtol=1e-9, atol=0, equal_nan=True)

        return [name for name in case.definition.inputs if not same(name)]

    def compare(self, definition: ModelSpec) -> list[Comparison]:
        case = self.evaluate(definition)
        return [self._compare(case, known) for known in self.known]

    def _compare(self, case: Evaluation, known: Known) -> Comparison:
        label, documented = known.label, known.documented
        if isinstance(known.quantity, Symbol):
            label, documented = label or known.quantity.name, known.quantity.unit
        unit = documented if known.unit is None else known.unit
        computed = float(case.row(0).compute(known.quantity)) / shown(documented).size / factor(unit, documented)
        verdict: Verdict = "known difference" if known.instead else "agrees"
        if case.failed.any():
            computed, holds = math.nan, False
        elif known.at_most:
            holds = computed <= float(known.value)
        else:
            holds = abs(computed - float(known.instead or known.value)) <= known.tolerance
        return Comparison(self, known, label, unit, computed, verdict if holds else "drifted")


@lru_cache(maxsize=256)
def _evaluated(example: Example, definition: ModelSpec, _declared: int) -> Evaluation:
    """`_declared` is in the key, as a model grows while its file is run."""
    segments = any(isinstance(value, list) for value in example.inputs.values())
    return Evaluation(definition, example.inputs, 0 if segments else None)
