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
from rcnb.core.source import PARAMETER, VERSION
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.reading.tables.headers import GIVEN, NOT_USED
from rcnb.reading.tables.trail import Trail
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
    notes: list[Text] = field(default_factory=list)  # how the file was read
    left_out: list[Text] = field(default_factory=list)  # what was not read
    omissions: list[Text] = field(default_factory=list)  # what of that a client must be told
    asides: list[str] = field(default_factory=list)  # of those that are used, and that a frame also keeps as typed
    trail: Trail | None = None  # None where the inputs come from no table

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
        place = say(self.trail.place(self.row_numbers[index], error.names)) if self.trail else ""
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

    def source(self, rows: list[int]) -> dict[str, Any]:
        """Where one member's inputs were read, in the format of `core.source`."""
        return self.trail.of(rows) if self.trail else {"version": VERSION}

    def parameters(self, rows: list[int]) -> dict[str, Any]:
        """One member's inputs as a notebook takes them. Empty ones are None, so that no default of the
        notebook's stands in for them; where segments differ, a list."""
        parameters: dict[str, Any] = {"case": self.names[rows[0]]}
        first = next(iter(self.definition.inputs))  # it stays a list, to keep the count of segments
        for name, spec in self.definition.inputs.items():
            values = [self._parameter(name, row) for row in rows]
            if len(set(values)) > 1 or (name == first and len(rows) > 1):
                parameters[name] = values
            elif values[0] is not None or not spec.extra:
                parameters[name] = values[0]
        parameters["details"] = {}
        for header in self.others:
            texts = dict.fromkeys(str(self.columns[header][row]) for row in rows)
            if any(texts):
                parameters["details"][header.removesuffix(NOT_USED)] = "; ".join(filter(None, texts))
        if self.trail:
            parameters[PARAMETER] = self.source(rows)
        return parameters

    def _parameter(self, name: str, row: int) -> float | str | None:
        ev = self.evaluation
        one = Entry(*(None if part is None else ev.at(part, row) for part in ev.entries[name]))
        return as_parameter(self.definition.inputs[name], one)

    def _frame_names(self) -> list[str]:
        """The inputs that were read, and those that were worked out from bars, which a frame holds only as a ratio."""
        definition, names = self.definition, set(self.entries)
        as_bars = {name for name, found in self.entries.items() if found.bars is not None}
        names.update(name for name in definition.replaceable if as_bars.intersection(definition.sources(name)))
        return [name for name in definition.inputs if name in names]

    def frame(self) -> DataFrame:
        """Raises InputError, with every cell that has no value that a DataFrame could hold."""
        from pandas import DataFrame

        ev, problems = self.evaluation, set()
        columns: dict[str, Any] = {"case": list(self.names)}
        for name in self._frame_names():
            values, given = ev.entries[name].values, ev.entries[name].given
            for index in np.flatnonzero(given & np.isnan(values)).tolist():
                errors = ev.findings_at(index, "error")
                for error in [error for error in errors if name in error.names] or errors:
                    problems.add((index, self._located(index, error, Locale())))
            symbol = self.definition.symbols[name]
            if name in self.definition.replaceable and any(found.bars is not None for found in self.entries.values()):
                values = np.broadcast_to(np.where(given, values, ev[name]), ev.shape)
            if symbol.choices:
                values = [None if np.isnan(value) else list(symbol.choices)[int(value)] for value in values]
            columns[name] = values
        if problems:
            raise InputError("\n".join(message for _, message in sorted(problems)))
        for header, cells in self.columns.items():
            if header in self.others or header in self.asides:
                columns[header] = list(cells)
        return DataFrame(columns)
