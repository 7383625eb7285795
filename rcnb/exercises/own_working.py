"""The working done again with a student's own figures, wherever they gave one."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from rcnb.core.arithmetic import compute
from rcnb.core.definition import Step
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Expr, Symbol
from rcnb.core.units import coherent


class OwnWorking:
    """Each array has an element for each segment. Values are in N, mm and degrees."""

    def __init__(self, member: Evaluation) -> None:
        self.member = member
        self.values = {name: self.by_segment(values).astype(float) for name, values in member.values.items()}
        self.rests_on_a_mistake = {name: np.zeros(member.size, bool) for name in member.values}
        self.answered = {name: np.zeros(member.size, bool) for name in member.values}

    def by_segment(self, values: Any) -> Any:
        return np.array(np.broadcast_to(values, self.member.shape)).ravel()

    def _compute(self, expr: Expr, system: str, changes: Mapping[str, Any]) -> Any:
        def lookup(op: str, symbol: Symbol) -> Any:
            if op not in ("symbol", "total"):
                return self.by_segment(self.member.compute(Expr(op, symbol), system))
            values = changes.get(symbol.name, self.values[symbol.name]) / coherent(symbol.unit, system).size
            return values.sum() if op == "total" else values

        with np.errstate(all="ignore"):
            return np.broadcast_to(compute(expr, lookup), self.member.size)

    def work(self, step: Step, expr: Expr, system: str, changes: Mapping[str, Any] | None = None) -> Any:
        """What a formula for this step gives, with its constants taken to hold for `system`."""
        with np.errstate(all="ignore"):
            return self._compute(expr, system, changes or {}) * coherent(step.symbol.unit, system).size

    def carry_on(self, step: Step) -> None:
        """Work a step out from the figures so far."""
        name, sources = step.symbol.name, step.expr.symbols()
        values = self.work(step, step.expr, step.system)
        if step.only is not None:
            values = np.where(self._compute(step.only, "si", {}), values, np.nan)
            sources += step.only.symbols()
        given = self.by_segment(self.member.given.get(name, False))
        self.values[name] = np.where(given, self.values[name], values)
        for symbol in sources:
            mistaken = self.rests_on_a_mistake[symbol.name]
            self.rests_on_a_mistake[name] |= ~given & (mistaken.any() if step.summed else mistaken)

    def take(self, name: str, where: int | slice, value: float, is_right: bool) -> None:
        """Go on with the student's figure."""
        self.values[name][where] = value
        self.rests_on_a_mistake[name][where] = not is_right
        self.answered[name][where] = True
