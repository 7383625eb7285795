"""Which inputs matter: the change in the answer when each in turn is a little lower and a little higher."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.graphics.chart import Chart
from rcnb.graphics.style import BLUE, ORANGE
from rcnb.studies.study import Study, answers, scaled
from rcnb.views import markdown as md

if TYPE_CHECKING:
    from pandas import DataFrame


def _swing(changes: tuple[float, float]) -> float:
    """One side that has no result ranks first: nothing matters more."""
    return max(math.inf if math.isnan(change) else abs(change) for change in changes)


class Sensitivity(Study):
    """The inputs, ranked by how far they move the answer."""

    def __init__(self, member: Evaluation, change: float, say: Locale) -> None:
        definition, answer = member.definition, member.definition.answer
        if not (isinstance(change, float | np.floating) and 0 < change < 1):
            message = Text(
                "change = {change!r} is impossible. Allowed: a fraction between 0 and 1, such as 0.1.",
                "change = {change!r} は指定できません。0.1 のように、0と1の間の比で指定してください。",
            )
            raise InputError(message.fill(change=change))
        base = member.row(0)[answer.name]
        if not abs(base) > 0:
            message = Text(
                "{name} is zero or has no value in this case, so it has no relative change.",
                "このケースでは {name} が0か値なしのため、変化率を求められません。",
            )
            raise InputError(message.fill(name=answer.name))
        found, zero = {}, []
        for name, spec in definition.inputs.items():
            held = member.given[name].any() or (spec.default is not None and not spec.extra)
            if spec.symbol.choices or not held:
                continue
            if not np.any(np.abs(member[name]) > 0):
                zero.append(name)
                continue
            lower, higher = (answers(scaled(member, {name: [1 - change, 1 + change]})) / base - 1).tolist()
            if any(abs(one) > 1e-12 for one in (lower, higher)) or (math.isnan(lower) and math.isnan(higher)):
                found[name] = (lower, higher)
        self._ranked = dict(sorted(found.items(), key=lambda item: -round(_swing(item[1]), 9)))

        sides = f"−{100 * change:g}%", f"+{100 * change:g}%"
        axis = Text("change in {name} [%]", "{name} の変化 [%]").fill(name=answer.name)
        chart = Chart(say, (say(axis), ""), ("", ""))
        for side, colour in enumerate((ORANGE, BLUE)):
            values = [100 * changes[side] for changes in self._ranked.values()]
            chart.ranked_bars(list(self._ranked), values, say("input ", "入力 ") + sides[side], colour)
        none = say("no result", "結果なし")
        rows = (
            [md.label(name), md.label(say(definition.symbols[name].meaning))]
            + [none if math.isnan(one) else f"{100 * one:+z.1f}%" for one in changes]
            for name, changes in self._ranked.items()
        )
        table = md.table([say("Input", "入力"), say("Meaning", "意味"), *sides], "llrr", rows)
        note = say(
            "One input changes at a time, and the others stay as they were given. Those with no effect are left out.",
            "入力を1つずつ変え、他は入力した値のままとしています。影響のない入力は省いています。",
        )
        if zero:
            also = Text(" So are those that are zero: {names}.", "値が0の入力も省いています: {names}。")
            note += say(also.fill(names=", ".join(zero)))
        super().__init__("sensitivity", [chart, table, md.label(note)])

    def to_frame(self) -> DataFrame:
        """By input, most telling first: the relative change of the answer with it `lower` and `higher`."""
        from pandas import DataFrame

        return DataFrame.from_dict(self._ranked, orient="index", columns=["lower", "higher"])
