"""A record in the reader's language and units: load against displacement, or joint moment against drift."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

import numpy as np

from rcnb.core.text import Text, figures
from rcnb.core.units import Locale, pretty, with_unit
from rcnb.records import joint
from rcnb.records.reduction import Point, Reduction


class Measure(NamedTuple):
    key: str
    label: str
    unit: str
    scale: float  # from the unit that a Record holds it in

    @property
    def heading(self) -> str:
        return f"{self.label} [{pretty(self.unit)}]" if self.unit else self.label

    def number(self, value: float | None) -> str:
        return "-" if value is None or np.isnan(value) else figures(value * self.scale)

    def amount(self, value: float | None) -> str:
        return "-" if value is None else with_unit(self.number(value), self.unit)


class RecordView:
    def __init__(self, record: Reduction, say: Locale) -> None:
        self.record, self.say = record, say

        def quantity(key: str, label: Text, documented: str, scale: float = 1.0) -> Measure:
            return Measure(key, say(label), say.unit(documented).name, say.convert(scale, documented))

        self.length = self.x = quantity("displacement", Text("Displacement", "変位"), "mm")
        self.y = quantity("load", Text("Load", "荷重"), "kN")
        L = record._L
        if L:
            self.x = Measure("drift", say("Drift", "層間変形角"), "rad", joint.drift(1, 0, L))
            self.y = quantity("moment", Text("Joint moment", "接合部モーメント"), "kN*m", joint.joint_moment(1, 1, L))
        secant = say("Secant stiffness", "割線剛性")
        self.stiffness: Measure = Measure(
            "stiffness", secant, f"{self.y.unit}/{self.x.unit}", self.y.scale / self.x.scale
        )
        self.energy = quantity("energy", Text("Energy", "エネルギー"), "kN*m")
        self.damping: Measure = Measure("damping", say("Equivalent damping", "等価粘性減衰定数"), "%", 100.0)

    def point(self, point: Point | None, otherwise: str = "-") -> str:
        if point is None:
            return otherwise
        y, x = self.y.amount(point["load"]), self.x.amount(point["displacement"])
        return self.say(Text("{y} at {x}", "{y}（{x}）").fill(y=y, x=x))

    @property
    def extremes(self) -> str:
        return f"{self.y.amount(self.record.load_max)}, {self.y.amount(self.record.load_min)}"

    def per_cycle(self) -> list[tuple[Measure, Any]]:
        """The columns of the table of cycles, in the units that a Record holds."""
        cycles = self.record.cycles
        found = []
        for side, sign in (("positive", "⁺"), ("negative", "⁻")):
            for axis, key, symbol in zip((self.x, self.y), ("displacement", "load"), self.symbols, strict=True):
                at_tip = axis._replace(key=f"{axis.key}_{side}", label=f"{symbol}{sign}")
                found.append((at_tip, [cycle[side][key] for cycle in cycles]))
        summed = self.energy._replace(key="energy_cumulative", label="ΣΔW")
        named = (
            self.stiffness._replace(label="K"),
            self.energy._replace(label="ΔW"),
            summed,
            self.damping._replace(label="h_eq"),
        )
        found += [(quantity, [cycle[quantity.key] for cycle in cycles]) for quantity in named]
        return [(quantity, np.array(values, dtype=float)) for quantity, values in found]

    @property
    def symbols(self) -> tuple[str, str]:
        return ("R", "M") if self.record._L else ("δ", "P")

    def columns(self) -> dict[str, Any]:
        columns = {
            key: [cycle[key] for cycle in self.record.cycles] for key in ("cycle", "first_row", "last_row", "complete")
        }
        return columns | {f"{q.key} [{q.unit}]": values * q.scale for q, values in self.per_cycle()}

    def cycle_table(self, most: int | None = None) -> tuple[list[str], list[list[str]]]:
        """Headings and rows. A cycle that the record does not finish has a star."""
        columns = self.per_cycle()
        rows = []
        for at, cycle in enumerate(self.record.cycles[:most]):
            number = str(cycle["cycle"]) if cycle["complete"] else f"{cycle['cycle']}*"
            rows.append([number, *(quantity.number(values[at]) for quantity, values in columns)])
        return [self.say("Cycle", "サイクル"), *(quantity.heading for quantity, _ in columns)], rows

    def cycle_notes(self) -> list[str]:
        record, say, notes = self.record, self.say, []
        if not record.cycles[-1]["complete"]:
            notes.append(say("* The record ends before this cycle does.", "* このサイクルの途中で記録が終わっている。"))
        rest = record.energy - record.cycles[-1]["energy_cumulative"]
        if abs(rest) > 1e-6 * abs(record.energy):
            amount = self.energy.amount(rest)
            notes.append(
                say(
                    Text(
                        "After the last cycle, the energy changes by {amount}.",
                        "最終サイクル以降のエネルギーの増分は {amount} である。",
                    ).fill(amount=amount)
                )
            )
        return notes

    def _columns(self, names: list[str]) -> str:
        """One without a heading is known by its number."""
        numbered = Text("column {number}", "第 {number} 列")
        return ", ".join(
            re.sub(r"^column (\d+)", lambda found: self.say(numbered.fill(number=found[1])), name) for name in names
        )

    def source(self) -> list[tuple[str, str]]:
        """Where the numbers come from. The values hold the user's own text."""
        record, say, readings = self.record, self.say, self.record._readings
        facts = [(say("Record", "記録"), readings.name), (say("Title", "表題"), readings.title)]
        facts += [(say("Displacement from", "変位の列"), self._columns(readings.x_names))]
        facts += [(say("Load from", "荷重の列"), self._columns(readings.y_names))]
        facts += [(say("Between the loads, L", "載荷点間距離 L"), say.amount(record._L, "mm") if record._L else "")]
        return [(key, value) for key, value in facts if value]

    def results(self) -> list[tuple[str, str]]:
        record, say = self.record, self.say
        facts = [
            (say("Points", "測定点数"), f"{record.points:,}"),
            (say("Gaps", "欠測"), f"{record.gaps:,}"),
            (say("Cycles", "サイクル数"), f"{len(record.cycles):,}"),
            (say("Energy absorbed", "吸収エネルギー"), self.energy.amount(record.energy)),
        ]
        for side, words in (("positive", say("positive", "正側")), ("negative", say("negative", "負側"))):
            if record.peak[side]:
                fallen = self.point(record.fall_to_80[side], say("not reached", "未到達"))
                facts.append(
                    (say(Text("Peak, {words}", "最大耐力（{words}）").fill(words=words)), self.point(record.peak[side]))
                )
                facts.append(
                    (say(Text("Fallen to 80%, {words}", "80%耐力低下点（{words}）").fill(words=words)), fallen)
                )
        if record.bulging:
            label = say("Implied bulging strain, upper estimate", "横はらみ率（上限の目安）")
            facts.append((label, figures(record.bulging["eps_x"])))
        return facts
