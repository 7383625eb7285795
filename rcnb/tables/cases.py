"""A table of cases, once it has been read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from rcnb.core.definition import ModelSpec
from rcnb.core.entry import Entry, as_parameter
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation, Finding
from rcnb.core.units import Locale
from rcnb.tables.headers import GIVEN
from rcnb.views.codes import code_columns
from rcnb.views.columns import result_columns

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(eq=False)
class CaseTable:
    definition: ModelSpec
    names: Sequence[str]  # as typed
    row_numbers: Sequence[int]  # as the user's spreadsheet numbers them
    columns: dict[str, Sequence[str]]  # the user's own columns as typed, without `case`
    others: list[str]  # the headers of those that are not inputs
    entries: dict[str, Entry]  # by input, with a value for each row
    places: dict[str, str] = field(default_factory=dict)  # the letter of each input's column
    notes: list[str] = field(default_factory=list)  # how the file was read
    left_out: list[str] = field(default_factory=list)  # what was not read

    @cached_property
    def members(self) -> list[list[int]]:
        """The rows of each member. Where a model has segments, they are the rows that share a name."""
        if not self.definition.segmented:
            return [[index] for index in range(len(self.names))]
        rows: dict[str, list[int]] = {}
        for index, name in enumerate(self.names):
            rows.setdefault(name, []).append(index)
        return list(rows.values())

    @cached_property
    def evaluation(self) -> Evaluation:
        numbers = None
        if self.definition.segmented:
            numbers = np.empty(len(self.names), dtype=int)
            for number, rows in enumerate(self.members):
                numbers[rows] = number
        return Evaluation(self.definition, self.entries, numbers)

    def _located(self, index: int, error: Finding, say: Locale) -> str:
        """An error's message, after its row and column."""
        number, letters = self.row_numbers[index], ", ".join(self.places[n] for n in error.names if n in self.places)
        place = say(f"Row {number}: ", f"{number} 行目: ")
        if letters:
            place = say(f"Row {number}, column{'s' * (',' in letters)} {letters}: ", f"{number} 行目 {letters} 列: ")
        return place + error.say(self.evaluation, index, say)

    def results(self, say: Locale, codes: bool = False) -> dict[str, Any]:
        """The result table, by column. An error names its row and column."""
        ev = self.evaluation
        computed = result_columns(ev, say)
        if codes:
            ending = {name: computed.pop(name) for name in ("status", "message")}
            computed |= code_columns(ev, say) | ending
        for index in np.flatnonzero(computed["status"] == "error").tolist():
            errors = ev.findings_at(index, "error")
            computed["message"][index] = " ".join(self._located(index, e, say) for e in errors)
        own = {header + GIVEN if header in computed else header: cells for header, cells in self.columns.items()}
        return {"case": self.names, **own, **computed}

    def parameters(self, rows: list[int]) -> dict[str, Any]:
        """One member's inputs as a notebook takes them. Empty ones are None, so that no default of the
        notebook's stands in for them; where segments differ, a list."""
        parameters: dict[str, Any] = {"case": self.names[rows[0]]}
        for name in self.definition.inputs:
            values = [self._parameter(name, row) for row in rows]
            same = len(set(values)) == 1 and (len(rows) == 1 or name != next(iter(self.definition.inputs)))
            parameters[name] = values[0] if same else values  # the first stays a list, to keep the count
        details = {h: "; ".join(dict.fromkeys(filter(None, (self.columns[h][r] for r in rows)))) for h in self.others}
        return {**parameters, "details": {header: text for header, text in details.items() if text}}

    def _parameter(self, name: str, row: int) -> float | str | None:
        ev = self.evaluation
        one = Entry(*(None if part is None else ev.at(part, row) for part in ev.entries[name]))
        return as_parameter(self.definition.inputs[name], one)

    def frame(self) -> DataFrame:
        """Raises InputError, with every cell that has no value that a DataFrame could hold."""
        from pandas import DataFrame

        ev, columns, problems = self.evaluation, dict[str, Any](case=list(self.names)), []
        for name in self.entries:
            values, given, *_ = ev.entries[name]
            for index in np.flatnonzero(given & np.isnan(values)).tolist():
                errors = ev.findings_at(index, "error")
                errors = [error for error in errors if name in error.names] or errors
                problems += [(index, self._located(index, e, Locale())) for e in errors]
            words = list(self.definition.symbols[name].choices)
            columns[name] = [None if np.isnan(v) else words[int(v)] for v in values] if words else values
        if problems:
            raise InputError("\n".join(message for _, message in sorted(set(problems))))
        return DataFrame({**columns, **{header: list(self.columns[header]) for header in self.others}})
