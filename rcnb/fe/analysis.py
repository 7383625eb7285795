"""The result of an analysis: a few numbers, and a sheet that shows where they come from."""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Symbol
from rcnb.core.text import Text, figures
from rcnb.core.units import Locale
from rcnb.graphics.chart import Chart
from rcnb.graphics.drawing import Drawing
from rcnb.views import markdown as md
from rcnb.views.blocks import Document
from rcnb.views.inputs import origins, tables


class AnalysisValue(NamedTuple):
    name: str
    value: float | bool | None  # in the documented unit; None or NaN where there is none
    unit: str
    meaning: Text

    def written(self, say: Locale) -> str:
        """To three figures, which is more than such an analysis is good for."""
        if isinstance(self.value, bool):
            return say("yes", "はい") if self.value else say("no", "いいえ")
        if self.value is None:
            return say("none", "なし")
        return figures(say.convert(self.value, self.unit), 3)


class AnalysisSheet(NamedTuple):
    """All that an analysis has to show."""

    member: Evaluation
    used: Collection[str]  # the inputs that matter
    numbers: Sequence[AnalysisValue]
    warnings: Sequence[str]
    drawing: Drawing | None
    charts: Sequence[Chart | str]
    assumptions: Sequence[Text]


Number, Sheet = AnalysisValue, AnalysisSheet  # as stored pickles name them


def _with_none_for_nan(number: AnalysisValue) -> AnalysisValue:
    if number.value is not None and math.isnan(number.value):
        return number._replace(value=None)
    return number


def to_five_figures(values: Any) -> Any:
    """A curve to five figures of its largest value. Its small values would otherwise show the solver's last bits."""
    return np.round(values, 4 - math.floor(math.log10(abs(values).max()))) + 0.0


class Analysis(Document):
    """Shows itself in a notebook. Its numbers are attributes in the documented units, and None where there is none."""

    def __init__(self, sheet: AnalysisSheet, say: Locale, case: object) -> None:
        numbers = [_with_none_for_nan(number) for number in sheet.numbers]
        notes = [Text(note, note) for note in sheet.member.messages(0, "note", say)]
        self._sheet, self._say = sheet._replace(numbers=numbers, assumptions=[*notes, *sheet.assumptions]), say
        self.warnings = list(sheet.warnings)
        member = sheet.member
        self._heading = say(member.definition.title)
        if case is not None:
            self._heading += f": {case}"
        self._origins = {
            name: origin for name, origin in origins(member, None).items() if name in sheet.used or member.given[name]
        }
        super().__init__(self._heading, self._make_blocks())

    def _make_blocks(self) -> Iterator[str | Chart]:
        sheet, say = self._sheet, self._say
        yield f"### {md.literal(self._heading)}"
        rows = [
            [md.label(say(number.meaning)), f"`{number.name}`", number.written(say), say.unit(number.unit).label]
            for number in sheet.numbers
        ]
        yield md.table(say("Result|Name|Value|Unit", "結果|名前|値|単位").split("|"), "llrl", rows)
        for warning in self.warnings:
            yield f"> **{say('Warning', '警告')}:** {md.prose(warning)}"
        if sheet.drawing:
            yield sheet.drawing.markdown
        yield from sheet.charts
        yield f"#### {say('Inputs', '入力')}"
        yield from tables([sheet.member], self._origins, set(sheet.used), say)
        yield f"#### {say('Assumptions and limits', '仮定と適用限界')}"
        yield md.bullets(md.prose(say(text)) for text in sheet.assumptions)

    @property
    def _assumed(self) -> list[Symbol]:
        symbols = self._sheet.member.definition.symbols
        return [symbols[name] for name, origin in self._origins.items() if origin == "assumed"]

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_"):  # pickle asks for private names before there is a sheet
            for number in self._sheet.numbers:
                if number.name == name:
                    return number.value
        raise AttributeError(f"This analysis has no {name!r}.")

    def __dir__(self) -> list[str]:
        return sorted([*super().__dir__(), *(number.name for number in self._sheet.numbers)])

    def to_dict(self) -> dict[str, Any]:
        """What `rcnb flow --json` prints: numbers and assumed inputs in the chosen units, warnings and limits."""
        say, member = self._say, self._sheet.member
        numbers: dict[str, Any] = {}
        units = {}
        for name, value, unit, _ in self._sheet.numbers:
            numbers[name] = say.convert(value, unit) if isinstance(value, float) else value
            units[name] = unit
        assumed = {}
        for symbol in self._assumed:
            given = member[symbol.name]
            assumed[symbol.name] = given if symbol.choices else say.convert(given, symbol.unit)
            units[symbol.name] = symbol.unit
        return {
            **numbers,
            "assumed": assumed,
            "units": {name: say.unit(unit).name for name, unit in units.items() if unit},
            "warnings": self.warnings,
            "limits": [say(text) for text in self._sheet.assumptions],
        }


def formula_warnings(formula: Evaluation, say: Locale) -> list[str]:
    """What the model says of this member, marked as being about the formula."""
    if formula.failed:
        return [say("The formula has no result: ", "算定式は結果なし: ") + formula.messages(0, "error", say)[0]]
    return [say("Of the formula: ", "算定式について: ") + message for message in formula.messages(0, "warning", say)]
