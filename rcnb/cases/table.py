"""A table of cases, once it has been read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, Self

import numpy as np
from numpy.typing import NDArray

from rcnb.cases import worst
from rcnb.cases.load_cases import ForceRows, LoadCases
from rcnb.core import entry
from rcnb.core.assessment import Assessment, assess, ticks
from rcnb.core.checks import OTHER_FACE, checks_parameter, with_checks
from rcnb.core.definition import ModelSpec
from rcnb.core.doubts import Doubt
from rcnb.core.entry import Entry, as_parameter
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation, Finding, unknown_input
from rcnb.core.source import PARAMETER, VERSION
from rcnb.core.text import Text, as_typed, joined
from rcnb.core.units import LANGUAGES, Locale
from rcnb.views.codes import code_columns
from rcnb.views.columns import heading, result_columns

if TYPE_CHECKING:
    from pandas import DataFrame

NOT_USED, GIVEN = " (not used)", " (given)"  # what a result table adds to a header that would mislead
LOAD_CASE = "load_case"


class Origin(Protocol):
    """Where a table's cases were read."""

    @property
    def cautions(self) -> Mapping[int, Sequence[Text]]:
        """By case: remarks on its inputs that a summary repeats."""

    def line(self, number: int) -> Text:
        """`row 3`, for the case of that row number."""

    def place(self, number: int, names: Sequence[str]) -> Text:
        """`Row 3, column C: `, before a message on some of its inputs."""

    def of(self, rows: list[int]) -> dict[str, Any]:
        """The `cells` and `notes` of one member, in the format of `core.source`."""


class OtherFace(NamedTuple):
    """The bars of a member's other face, for the cases whose faces differ."""

    entry: Entry  # not given for the rest
    cells: Sequence[str]  # as the result table would repeat them
    header: str  # of the table's column that has the first face's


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
    trail: Origin | None = None  # None where the inputs come from no table
    doubts: list[Doubt] = field(default_factory=list)  # that are open, and qualify
    statements: list[Text] = field(default_factory=list)  # by which the user settled others
    load_case_header: str = ""  # of the user's own column that names each case's load case
    other_faces: dict[str, OtherFace] = field(default_factory=dict)  # by input
    forces: LoadCases | None = None
    governing: dict[str, NDArray[np.intp]] = field(default_factory=dict)  # by force: each member's load case, or -1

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
        ev = Evaluation(self.definition, self.entries, numbers)
        for name, face in self.other_faces.items():
            ev.warn_of_other_face(ev.vary(**{name: entry.either(face.entry.given, face.entry, self.entries[name])}))
        for doubt in self.doubts:
            ev.doubt(doubt.with_advice, doubt.rows)
        ev.doubt(self._unchecked)
        return ev

    @cached_property
    def _unchecked(self) -> dict[int, Text]:
        """By member: why the forces give it no demand."""
        if self.forces is None:
            return {}
        members = np.flatnonzero(~self.entries["demand"].given).tolist()
        return {member: self.forces.why_unchecked(member) for member in members}

    # Other tables from this one

    def with_forces(
        self, files: Sequence[ForceRows], combine: Mapping[str, str] | None = None, leave_out: Sequence[str] = ()
    ) -> Self:
        """Each member with the forces that govern it. They stand after the schedule's own columns."""
        forces = LoadCases(files, len(self.names), combine or {}, leave_out)
        added = [LOAD_CASE, *(self._force_heading(name) for name in forces.values)]
        table = replace(
            self,
            forces=forces,
            columns={header + GIVEN if header in added else header: cells for header, cells in self.columns.items()},
            others=[header + GIVEN if header in added else header for header in self.others],
            doubts=[*self.doubts, *forces.doubts],
            statements=[*self.statements, *forces.statements],
            load_case_header=LOAD_CASE,
        )
        table.columns[LOAD_CASE] = [""] * len(self.names)
        return table.settled()

    def with_inputs(self, changes: Mapping[str, Any]) -> Self:
        """The same members with other values, one for all or one for each. `columns` stays as it was typed."""
        entries, faces = dict(self.entries), dict(self.other_faces)
        for name, value in changes.items():
            if name not in self.definition.inputs:
                raise InputError(unknown_input(self.definition, name))
            entries[name] = entry.spread(entry.read(self.definition.inputs[name], value), len(self.names))
            if faces.pop(name, None):
                entries.pop(name + OTHER_FACE, None)
        return replace(self, entries=entries, other_faces=faces).settled()

    def settled(self) -> Self:
        """With each member on its weaker face, and under its worst load case. A reader calls this last."""
        table = self
        if self.forces:
            table = table._with_governing(self.forces.largest)
        if self.forces and self.definition.sign_matters:
            table = table._with_governing(self.forces.largest | {"demand": table._worst_demands()})
        for name in self.other_faces:
            table = table._on_weaker_face(name)
        if self.forces is None:
            return table
        cases = worst.governing_cases(table.evaluation, table.governing)
        has_demand = ~np.isnan(table.entries["demand"].values)
        table.columns[LOAD_CASE] = [
            self.forces.name(case) if case >= 0 else "" for case in np.where(has_demand, cases, -1).tolist()
        ]
        return table

    def _worst_demands(self) -> NDArray[np.intp]:
        """Each member's load case of the highest utilisation on either face, as the weaker may differ by direction."""
        assert self.forces
        severity = worst.utilisations(self.definition, self.entries, self.forces)
        for name, face in self.other_faces.items():
            entries = self.entries | {name: entry.either(face.entry.given, face.entry, self.entries[name])}
            severity = np.fmax(severity, worst.utilisations(self.definition, entries, self.forces))
        return self.forces.worst(severity)

    def _force_heading(self, name: str) -> str:
        return heading(name, self.definition.symbols[name].unit)

    def _with_governing(self, governing: Mapping[str, NDArray[np.intp]]) -> Self:
        assert self.forces
        entries, columns = dict(self.entries), dict(self.columns)
        for name, cases in governing.items():
            entries[name] = self.forces.entry(name, cases)
            values = entries[name].values.tolist()
            columns[self._force_heading(name)] = ["" if np.isnan(value) else as_typed(value) for value in values]
        entries = {name: entries[name] for name in self.definition.inputs if name in entries}
        return replace(self, entries=entries, columns=columns, governing=dict(governing))

    def _on_weaker_face(self, name: str) -> Self:
        """Of several checks, one may be weaker on the other face, so they get its bars too."""
        face, chosen = self.other_faces[name], self.definition.chosen or None
        definition = with_checks(self.definition, chosen)
        entries = {key: value for key, value in self.entries.items() if key in definition.inputs}
        first, cells = entries[name], self.columns[face.header]
        swap = face.entry.given & worst.is_weaker(definition, entries, name, face.entry)
        entries[name], other = entry.either(swap, face.entry, first), entry.either(swap, first, face.entry)
        if len(definition.checks) > 1 and definition.inputs[name].either_face:
            entries[name + OTHER_FACE] = other
        return replace(
            self,
            definition=with_checks(definition, chosen, entries),
            entries=entries,
            columns=self.columns | {face.header: np.where(swap, face.cells, cells).tolist()},
            other_faces=self.other_faces
            | {name: OtherFace(other, np.where(swap, cells, face.cells).tolist(), face.header)},
        )

    # What is printed

    def _load_cases_of(self, row: int) -> dict[str, int]:
        return {name: int(cases[row]) for name, cases in self.governing.items() if cases[row] >= 0}

    def assessment(self, member: int) -> Assessment:
        rows, names = self.members[member], {}
        if self.forces:
            names = {name: self.forces.name(case) for name, case in self._load_cases_of(rows[0]).items()}
        elif self.load_case_header:
            names = {"demand": self.columns[self.load_case_header][rows[0]]}
        return assess(self.evaluation, rows, names)

    def ticks(self) -> list[str]:
        """Each member's, as its assessment has it."""
        if self.definition.segmented:
            return [self.assessment(member).tick for member in range(len(self.members))]
        return list(ticks(self.evaluation).tolist())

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
        forces = {self._force_heading(name): name for name in self.governing}
        own: dict[str, Any] = {}
        for header, cells in self.columns.items():
            if header in forces:  # in the units of the results
                name, unit = forces[header], self.definition.symbols[forces[header]].unit
                own[heading(name, say.unit(unit).name)] = say.convert(self.entries[name].values, unit)
            else:
                own[header + GIVEN if header in computed else header] = cells
        return {"case": self.names, **own, **computed}

    def source(self, rows: list[int]) -> dict[str, Any]:
        """Where one member's inputs were read, in the format of `core.source`."""
        source: dict[str, Any] = {"cells": {}, "notes": [], **(self.trail.of(rows) if self.trail else {})}
        if self.forces:
            forces = self.forces.source(rows[0], self._load_cases_of(rows[0]))
            source |= forces | {"cells": source["cells"] | forces["cells"], "notes": source["notes"] + forces["notes"]}
        doubts = []
        for found in self.evaluation.findings:
            for row in rows if found.outside == "doubt" else ():
                if self.evaluation.at(found.where, row):
                    doubts.append(Text(*(found.say(self.evaluation, row, Locale(lang)) for lang in LANGUAGES)))
        faces = {}
        for name, face in self.other_faces.items():
            if face.entry.given[rows[0]]:
                faces[name] = as_parameter(self.definition.inputs[name], entry.picked(face.entry, rows[0]))
        more = {
            "doubts": [list(message) for message in dict.fromkeys(doubts)],
            "statements": [list(statement) for statement in self.statements],
            "other_face": faces,
        }
        return source | {"version": VERSION} | {key: value for key, value in more.items() if value}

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
        if self.definition.chosen:
            parameters[checks_parameter(self.definition)] = list(self.definition.chosen)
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
                    problems.add((index, Text(*(self._located(index, error, Locale(lang)) for lang in LANGUAGES))))
            symbol = self.definition.symbols[name]
            if name in self.definition.replaceable and any(found.bars is not None for found in self.entries.values()):
                values = np.broadcast_to(np.where(given, values, ev[name]), ev.shape)
            if symbol.choices:
                values = [None if np.isnan(value) else list(symbol.choices)[int(value)] for value in values]
            columns[name] = values
        if problems:
            raise InputError(joined((message for _, message in sorted(problems)), "\n", "\n"))
        for header, cells in self.columns.items():
            if header in self.others or header in self.asides:
                columns[header] = list(cells)
        if self.forces:
            columns[LOAD_CASE] = list(self.columns[LOAD_CASE])
        return DataFrame(columns)
