"""The columns of a workbook, in order: their headings, and the library's values to store in them."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rcnb.cases.table import LOAD_CASE, CaseTable
from rcnb.core import entry
from rcnb.core.assessment import NO_FACTOR, assess, conditions, ticks
from rcnb.core.bars import Bars
from rcnb.core.definition import Input, Step
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Cases, Symbol, Unknown
from rcnb.core.text import Text, short
from rcnb.core.units import Locale
from rcnb.views import reference
from rcnb.views.columns import heading, result_heading
from rcnb.views.steps import equation_label
from rcnb.workbook import messages, tick
from rcnb.workbook.formulas import NO_VALUE
from rcnb.workbook.notation import BarCells, is_plain_grade, stored_key
from rcnb.workbook.row import FAILURE, RowFormulas, area_on_show, found, on_show, residual, root_count, typed
from rcnb.workbook.stream import Cell


@dataclass(frozen=True)
class WorkbookColumn:
    key: str
    name: str
    style: str
    cells: Iterable[Cell]  # or what is stored beside the formula. It is read once, as the rows are written
    width: float
    group: str = ""
    meaning: str = ""
    basis: str = ""  # an input's limits and default; a step's equation number
    folded: bool = False


def length(text: str) -> int:
    """In the widths of a digit. A Japanese character takes two."""
    return len(text) if text.isascii() else sum(2 if ord(letter) > 0x2E7F else 1 for letter in text)


def _fit(texts: Iterable[str], least: int, most: int) -> int:
    return min(max(least, max(map(length, texts), default=0) + 2), most)


def _name_width(name: str) -> int:
    return _fit([name + " "], 12, 30)  # with room for the filter's arrow


def _bars_at(ev: Evaluation, name: str, index: int) -> Bars | None:
    bars = ev.entries[name].bars
    return None if bars is None else ev.at(bars, index)


def notated_inputs(ev: Evaluation) -> set[str]:
    """The inputs that some case writes as bars or as a grade."""
    names = set()
    for name, read in ev.entries.items():
        has_bars = read.bars is not None and any(read.bars.flat)
        has_grade = read.units is not None and any(isinstance(unit, entry.Grade) for unit in read.units.flat)
        if has_bars or has_grade:
            names.add(name)
    return names


def _as_typed(table: CaseTable, name: str, index: int, problem: Text) -> str:
    """The cell that an input could not be read from: the one that its problem quotes, or that is under its name."""
    cells = {header: cells[index] for header, cells in table.columns.items() if header not in table.others}
    for text in cells.values():
        if text.strip() and (entry.quote(text) in problem.en or entry.quote(text.strip()) in problem.en):
            return text
    for header, text in cells.items():
        if text.strip() and re.match(rf"{name}\b", header.strip()):
            return text
    return problem.en


def input_cell(table: CaseTable, spec: Input, index: int, say: Locale) -> Cell:
    ev, symbol = table.evaluation, spec.symbol
    read = ev.entries[symbol.name]
    if not ev.at(read.given, index):
        return None
    if read.problems is not None and ev.at(read.problems, index):
        text = _as_typed(table, symbol.name, index, ev.at(read.problems, index))
        takes_text = spec.bars or spec.grade or symbol.choices
        if takes_text and entry.read(spec, text).problems is None:  # refused for how it was stored, such as struck out
            return f"? {text}"
        return text
    bars = _bars_at(ev, symbol.name, index)
    if bars:
        return bars.text
    unit = None if read.units is None else ev.at(read.units, index)
    if isinstance(unit, entry.Grade) and is_plain_grade(unit, spec.grade):
        return str(unit)
    value = say.convert(float(ev.at(read.values, index)), symbol.unit)
    if not math.isfinite(value):
        return str(value)
    return list(symbol.choices)[int(value)] if symbol.choices else float(f"{value:.15g}")


def _equation(step: Step, say: Locale) -> str:
    labels = [step.eq]
    if isinstance(step.expr, Cases):
        labels += [eq for _, _, eq in step.expr.branches]
    text = " / ".join(dict.fromkeys(equation_label(eq, say) for eq in labels if eq))
    if step.system == "kgf":
        text += say("\nin kgf and cm", "\nkgf、cm の式")
    return text


class WorkbookLayout:
    """`failed` has, by row, why a case's report could not be made. `fixed` is what `tick.fixed_texts` gives for
    `assessed`, the table's cases with all that qualifies them.
    """

    def __init__(
        self,
        table: CaseTable,
        assessed: Evaluation,
        row: RowFormulas,
        say: Locale,
        failed: Mapping[int, str],
        fixed: Mapping[str, Mapping[int, str]],
    ) -> None:
        self._table, self._row, self._say, self._failed, self._fixed = table, row, say, failed, fixed
        self._definition, self._ev, self._count = table.definition, table.evaluation, len(table.names)
        self._assessed, self._status = assessed, np.ravel(assessed.status())
        self._is_blank = np.array(self._each(self._ev.failed))
        self._is_blank[list(failed)] = True
        self._ticks = ticks(assessed).astype(object)
        for rows in table.members if self._definition.segmented else ():
            self._ticks[rows] = assess(assessed, rows).tick
        self._ticks[self._is_blank] = "unchecked"

    @property
    def member_ticks(self) -> list[str]:
        return [self._ticks[rows[0]] for rows in self._table.members]

    def _each(self, values: Any) -> Any:
        return np.broadcast_to(values, self._count)

    def _stored(self, values: Any) -> Iterator[Cell]:
        for value, is_blank in zip(self._each(values), self._is_blank, strict=True):
            if is_blank:
                yield None
            elif isinstance(value, str):
                yield value or NO_VALUE
            else:
                yield float(value) if math.isfinite(value) else NO_VALUE

    def _input(self, spec: Input) -> WorkbookColumn:
        symbol, say, ev = spec.symbol, self._say, self._ev
        basis = [messages.allowed(spec, say)]
        if symbol.name in self._row.notated:
            basis.append(say("or ", "または ") + messages.forms(spec))
        default = reference.default_text(self._definition, spec, say)
        if spec.default is not None and not symbol.choices:
            default = short(say.convert(spec.default, symbol.unit))
            if spec.assumed:
                default += say(" (assumed)", "（仮定）")
        is_computed = symbol.name in self._definition.steps and symbol.name not in self._definition.replaceable
        if spec.default is not None or is_computed:
            default = say("if empty: ", "空欄なら ") + default
        name, is_given = heading(symbol.name, say.unit(symbol.unit).name), np.any(ev.entries[symbol.name].given)
        cells: Iterable[Cell] = itertools.repeat(None)
        if is_given:
            cells = (input_cell(self._table, spec, index, say) for index in range(self._count))
        steel = ev.entries[symbol.name].bars
        written = [] if steel is None else [bars.text for bars in steel.flat if bars]
        return WorkbookColumn(
            key=typed(symbol.name),
            name=name,
            style="input",
            cells=cells,
            width=max(_name_width(name), _fit(written, 0, 30)),
            group=say(spec.group),
            meaning=say(symbol.meaning),
            basis="\n".join([*basis, default]),
            folded=spec.extra and not is_given,
        )

    def _is_idle(self, name: str) -> bool:
        """Whether a step, or the value used for an input, matters only with extra inputs that no case gives."""
        definition, ev = self._definition, self._ev
        spec, step = definition.inputs.get(name), definition.steps.get(name)
        if step is None:
            return spec is not None and spec.extra and not ev.given[name].any()
        if step.extra and not ev.has_extras:
            return True
        reads_extra = any(definition.inputs[source].extra for source in definition.sources(name))
        return (step.extra or (reads_extra and not step.result)) and not np.isfinite(ev.values[name]).any()

    def _step(self, symbol: Symbol, group: str) -> WorkbookColumn:
        definition, say = self._definition, self._say
        step, style, basis = definition.steps.get(symbol.name), "working", ""
        if step:
            basis = _equation(step, say)
            if symbol.name in definition.inputs:
                basis += say("\nunless given", "\n入力がないとき")
            if step.result:
                style = "answer" if symbol.name == definition.answer.name else "result"
        name = result_heading(definition, symbol, say)
        return WorkbookColumn(
            key=on_show(symbol.name),
            name=name,
            style=style,
            cells=self._stored(say.convert(self._ev[symbol.name], symbol.unit)),
            width=_name_width(name),
            group=group,
            meaning=say(symbol.meaning),
            basis=basis,
            folded=self._is_idle(symbol.name),
        )

    def _of_bars(self, name: str, part: str) -> Iterator[Cell]:
        for index in range(self._count):
            bars = _bars_at(self._ev, name, index)
            value = getattr(bars, part) if bars else None
            is_number = isinstance(value, int | float) and math.isfinite(value)
            yield value if is_number or isinstance(value, str) else NO_VALUE

    def _area(self, name: str, group: str) -> WorkbookColumn:
        say = self._say
        areas = [math.nan if area == NO_VALUE else area for area in self._of_bars(name, "area")]
        title = heading(f"{name}_area", say.unit("mm2").name)
        cells = self._stored(say.convert(np.array(areas, dtype=float), "mm2"))
        meaning = say("area of the bars", "鉄筋の断面積")
        return WorkbookColumn(area_on_show(name), title, "working", cells, _name_width(title), group, meaning)

    def _steps(self) -> list[WorkbookColumn]:
        definition, say, visible = self._definition, self._say, self._row.visible
        columns, group = [], say("Values used", "使用する値")
        for name, spec in definition.inputs.items():
            if area_on_show(name) in visible:
                columns.append(self._area(name, group))
            if name not in definition.steps and on_show(name) in visible:
                columns.append(self._step(spec.symbol, group))
        group = say("Steps", "計算")
        for name, step in definition.steps.items():
            group = say(definition.sections.get(name, group))
            columns.append(self._step(step.symbol, group))
        return columns

    def _in_view(self) -> list[WorkbookColumn]:
        """The name, the verdict and the answer, which stay on the screen."""
        definition, say, names = self._definition, self._say, self._table.names
        status = np.where(self._is_blank, "error", self._status)
        columns = [
            WorkbookColumn("case", "case", "text", names, _fit(names, 12, 32), meaning=say("name", "ケース名")),
            WorkbookColumn("status", "status", "status", map(str, status), 10, meaning=say("range", "適用範囲")),
        ]
        if definition.has_check:
            words = self._stored(np.array([tick.WORDS[one] for one in self._ticks], dtype=object))
            columns.append(WorkbookColumn("check", "check", "status", words, 17, meaning=say("verdict", "判定")))
            ratio = self._step(definition.symbols["utilisation"], "")
            columns.append(replace(ratio, key="ratio", name="ratio", width=10, basis="utilisation"))
        title = heading("answer", say.unit(definition.answer.unit).name)
        answer = self._step(definition.answer, "")
        return [*columns, replace(answer, key="answer", name=title, basis=definition.answer.name, width=13)]

    def _reasons(self) -> Iterator[str]:
        holds = {"warning": np.zeros(self._count, dtype=bool)}
        for finding in self._assessed.findings:
            if finding.severity == "warning" and finding.outside != "doubt":
                holds["warning"] |= np.broadcast_to(finding.where, self._assessed.shape).ravel()
        for kind in ("doubt", "borrowed"):
            holds[kind] = np.isin(np.arange(self._count), list(self._fixed.get(kind, ())))
        holds["no factor"] = dict(conditions(self._assessed))[NO_FACTOR].copy()
        for rows in self._table.members if self._definition.segmented else ():
            for where in holds.values():
                where[rows] = where[rows].any()
        for index, one in enumerate(self._ticks):
            kinds = [kind for kind, where in holds.items() if where[index] and one != "unchecked"]
            yield tick.reason_text(kinds, self._say)

    def _beside_the_tick(self) -> list[WorkbookColumn]:
        """Why an OK is conditional, and each chosen check."""
        definition, say = self._definition, self._say
        if not definition.has_check:
            return []
        group, meaning = say("Verdict", "判定"), say("what qualifies the verdict", "判定の条件")
        columns = [WorkbookColumn("reason", "reason", "message", self._reasons(), 19, group, meaning)]
        if self._table.forces:
            names, meaning = self._table.columns[LOAD_CASE], say("governing load case", "決定荷重ケース")
            basis = say("as it was read", "読込み時のもの")
            columns.append(
                WorkbookColumn(LOAD_CASE, LOAD_CASE, "text", names, _fit(names, 12, 24), group, meaning, basis)
            )
        if definition.chosen:
            width = _fit(definition.chosen, 12, 30)
            columns.append(replace(self._step(definition.symbols[definition.governs], group), width=width))
            for check in definition.checks:  # its name takes two lines, so that three fit on the first page
                column = self._step(definition.symbols[check.utilisation], group)
                columns.append(replace(column, width=_fit([check.name], 12, 30)))
        return columns

    def _load_case(self, name: str, group: str) -> WorkbookColumn:
        """Each force is the member's worst, so each has a load case of its own."""
        forces, say = self._table.forces, self._say
        assert forces is not None
        names = [forces.name(case) if case >= 0 else "" for case in self._table.governing[name].tolist()]
        meaning = say(
            Text("load case of the {force}", "{force}の荷重ケース").fill(force=self._definition.symbols[name].meaning)
        )
        return WorkbookColumn(
            f"load case of {name}", f"{name}_load_case", "text", names, _fit(names, 18, 24), group, meaning
        )

    def _inputs(self) -> list[WorkbookColumn]:
        say, columns = self._say, []
        for name, spec in self._definition.inputs.items():
            if name in self._table.governing:
                columns.append(self._load_case(name, say(spec.group)))
            columns.append(self._input(spec))
        for kind, texts in self._fixed.items():
            name, words = tick.FIXED[kind]
            cells, group = map(texts.get, range(self._count)), say("As it was read", "読込み時の指摘")
            columns.append(WorkbookColumn(tick.fixed_key(kind), name, "failure", cells, 24, group, say(words)))
        if self._failed:
            reasons = (self._failed.get(index) for index in range(self._count))
            meaning = say(
                "why its report failed; empty this to see the result",
                "計算書を作成できなかった理由。空欄にすると計算する",
            )
            columns.append(WorkbookColumn(FAILURE, FAILURE, "failure", reasons, 24, say("Report", "計算書"), meaning))
        return columns

    def _unknowns(self) -> Iterator[WorkbookColumn]:
        """For each, its value as rcnb found it, and what is left of its balance."""
        say = self._say
        group = say("Found by iteration", "収束計算による値")
        for name, step in self._definition.steps.items():
            if not isinstance(step.expr, Unknown):
                continue
            values = self._each(say.convert(self._ev.documented(name), step.symbol.unit))
            title = heading(f"{name}_found", say.unit(step.symbol.unit).name)
            cells = (float(value) if math.isfinite(value) else None for value in values)
            basis = say("does not follow a change", "入力の変更には追従しない")
            meaning = say(step.symbol.meaning)
            yield WorkbookColumn(found(name), title, "input", cells, _name_width(title), group, meaning, basis)
            title = heading(f"{name}_residual", say.unit(step.expr.equation.unit).name)
            zeros = (0.0 if math.isfinite(value) else NO_VALUE for value in values)
            meaning = say("left over in its balance", "釣合い式の残差")
            yield WorkbookColumn(residual(name), title, "residual", zeros, _name_width(title), group, meaning)

    def _checks(self) -> list[WorkbookColumn]:
        """Nothing is stored for their formulas."""
        cells: dict[str, Iterable[Cell]] = {key: itertools.repeat(None) for key in self._row.hidden}
        for name in self._definition.inputs:
            if area_on_show(name) in self._row.visible:
                for part in ("text", *BarCells._fields):
                    cells[stored_key(name, part)] = self._of_bars(name, part)
        for name, count in self._ev.root_counts.items():
            cells[root_count(name)] = map(float, self._each(count))
        group = self._say("Checks", "検査")
        return [WorkbookColumn(key, f"({key})", "plain", cells[key], 14, group, folded=True) for key in cells]

    def _messages(self) -> Iterator[str]:
        for index, status in enumerate(self._status):
            if index in self._failed:
                yield self._failed[index]
                continue
            yield "" if status == "ok" else " ".join(self._assessed.messages(index, status, self._say))

    def _notes(self) -> Iterator[str]:
        for index in range(self._count):
            yield "" if index in self._failed else " ".join(self._ev.messages(index, "note", self._say))

    def columns(self) -> list[WorkbookColumn]:
        table, say = self._table, self._say
        inputs, steps = [*self._inputs(), *self._unknowns()], self._steps()
        beside = self._beside_the_tick()
        steps = [step for step in steps if step.key not in {column.key for column in beside}]
        groups = [column.group for column in inputs]
        meaning = say("errors and warnings", "エラーと警告")
        columns = [
            *self._in_view(),
            *beside,
            *sorted(inputs, key=lambda column: (column.folded, groups.index(column.group))),
            WorkbookColumn("message", "message", "message", self._messages(), 64, meaning=meaning),
            *self._checks(),
            *sorted(steps, key=lambda column: column.folded),
        ]
        for place, header in enumerate(table.others):
            cells = table.columns[header]
            columns.append(WorkbookColumn(f"own column {place}", header, "own", cells, _fit([header, *cells], 10, 80)))
        if "notes" in self._row.visible:
            meaning = say("limits of this case", "注記")
            columns.append(WorkbookColumn("notes", "notes", "message", self._notes(), 110, meaning=meaning))
        return columns
