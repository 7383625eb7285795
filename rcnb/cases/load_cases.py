"""Each member's load cases: the rows of its files of forces, or their combinations."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcnb.cases import combinations
from rcnb.cases.combinations import Places, Sums
from rcnb.core.doubts import Choice, Doubt
from rcnb.core.entry import Entry
from rcnb.core.errors import InputError, unknown
from rcnb.core.source import SourceCell
from rcnb.core.text import Text

IN_FILE = Text("{file}: {note}", "{file}: {note}")
NO_OWN_FORCE = Text(
    "{file} has no load case for this member, so it is not checked.",
    "{file} にこの部材の荷重ケースがないため、照査していない。",
)
_AT_CELL = Text("{file}, {cell}: {problem}", "{file} の {cell}: {problem}")
_NONE_HERE = Text("{file} has no load case for this member.", "{file} にはこの部材の荷重ケースがない。")
_LACKS = Text(
    "The combination {name} needs the load case {load}, which this member does not have{place}. So it is not checked.",
    "組合せ {name} に必要な荷重ケース {load} がこの部材{place}にないため、照査していない。",
)
_AT_PLACE = Text(" at {place}", "の位置 {place} ")
_UNUSED = Text(
    "No combination uses the load case {load} of {file}, so it is not checked.",
    "{file} の荷重ケース {load} はどの組合せにも含まれず、照査していない。",
)
_BLANK = Text(
    "The load case {load} has no {name} where others have one. It is taken as 0 in the combinations.",
    "荷重ケース {load} には、他のケースにある {name} がない。組合せでは 0 とした。",
)
_LEFT_OUT = Text("The load case {load} is left out.", "荷重ケース {load} は照査の対象外とする。")
_IS_LEFT_OUT = Text("it is not to be checked", "照査の対象外とする")
_USED_AND_LEFT_OUT = Text(
    "The load case {load} is left out, and is also in the combination {name}. Choose one.",
    "荷重ケース {load} は対象外に指定されていますが、組合せ {name} に含まれています。どちらかにしてください。",
)


class ForceColumn(NamedTuple):
    """One force in each row."""

    values: NDArray[np.float64]  # in the input's documented unit, with their signs; NaN where there is none
    cell: Callable[[int], SourceCell]  # of a row
    problems: Mapping[int, Text] = {}  # by row: why it cannot be read, which fails its member


@dataclass(frozen=True, eq=False)
class ForceRows:
    """A file of forces as it was read: a row for each member, load case and place."""

    file: str
    owners: NDArray[np.intp]  # each row's position in the schedule, or -1
    load_cases: Sequence[str]
    forces: Mapping[str, ForceColumn]  # by input; there is always a demand
    others: Callable[[int], Mapping[str, str]]  # the rest of a row as typed, by header
    places: Sequence[str] = ()  # each row's end or station, if the file has them
    not_checked: Sequence[str] = ()  # the headers of its other forces
    notes: Sequence[Text] = ()  # for the sheet of each member that it has


def _numbered(words: Iterable[str]) -> tuple[dict[str, int], NDArray[np.intp]]:
    numbers: dict[str, int] = {}
    return numbers, np.array([numbers.setdefault(word, len(numbers)) for word in words], dtype=np.intp)


class LoadCases:
    """Those of all members, known by their number. `owners` has the member of each, and `values` its forces.

    `combine` has each combination's text by its name. `leave_out` names load cases that are not to be checked.
    """

    def __init__(
        self, files: Sequence[ForceRows], members: int, combine: Mapping[str, str], leave_out: Sequence[str]
    ) -> None:
        self.files, self.members, self.combine = files, members, dict(combine)
        self.file = ", ".join(one.file for one in files)
        self.doubts: list[Doubt] = []
        self.statements: list[Text] = []
        self.unchecked: dict[int, Text] = {}  # by member: why it has no force
        self._starts = [0, *accumulate(len(one.owners) for one in files)]
        self._row_owners = np.concatenate([one.owners for one in files])
        self._row_values = {}
        for name in dict.fromkeys(name for one in files for name in one.forces):
            parts = [
                one.forces[name].values if name in one.forces else np.full(len(one.owners), np.nan) for one in files
            ]
            self._row_values[name] = np.concatenate(parts)
        self._left_out = [self._leave_out(typed) for typed in leave_out]
        self.owners, self.values = self._row_owners, self._row_values
        self._sums: list[Sums] = []
        if combine:
            self._add_up()
        self._order = np.argsort(self.owners, kind="stable")
        self._firsts = np.searchsorted(self.owners[self._order], np.arange(members + 1))

    # The rows of all files, numbered through

    def _row(self, row: int) -> tuple[ForceRows, int]:
        place = bisect_right(self._starts, row) - 1
        return self.files[place], row - self._starts[place]

    @cached_property
    def _loads(self) -> tuple[dict[str, int], NDArray[np.intp]]:
        """The number of each load case's name, and that of each row."""
        return _numbered(name for one in self.files for name in one.load_cases)

    def _place(self, row: int) -> str:
        file, row = self._row(row)
        return file.places[row] if len(file.places) else ""

    def _cell(self, name: str, row: int) -> str:
        """With its file's name, if there are several."""
        file, row = self._row(row)
        cell = file.forces[name].cell(row).cell if name in file.forces else ""
        return f"{file.file} {cell}" if len(self.files) > 1 and "!" not in cell else cell

    def _leave_out(self, typed: str) -> str:
        numbers, loads = self._loads
        load = combinations.find_load(typed, list(numbers))
        if load is None:
            raise InputError(unknown(combinations.LOAD_CASE, typed, numbers))
        self._row_owners = np.where(loads == numbers[load], -1, self._row_owners)
        self.statements.append(_LEFT_OUT.fill(load=load))
        return load

    # Combinations

    def _add_up(self) -> None:
        numbers, loads = self._loads
        sums = [one for name, text in self.combine.items() for one in combinations.parse(name, text, list(numbers))]
        needed_by: dict[str, str] = {}
        for one in sums:
            for load in one.loads:
                needed_by.setdefault(load, one.name)
                if load in self._left_out:
                    raise InputError(_USED_AND_LEFT_OUT.fill(load=load, name=one.name))
        is_used = np.isin(loads, [numbers[load] for load in needed_by])
        rows = np.flatnonzero(is_used & (self._row_owners >= 0))
        names, place_of = _numbered(name for one in self.files for name in one.places or [""] * len(one.owners))
        keys = self._row_owners[rows] * len(names) + place_of[rows]
        _, first_rows, numbered = np.unique(keys, return_index=True, return_inverse=True)
        places = Places(numbered, loads[rows], numbers)

        for load, name in needed_by.items():
            for row in rows[first_rows[~places.has(load)]].tolist():
                place = _AT_PLACE.fill(place=self._place(row)) if self._place(row) else ""
                self.unchecked.setdefault(int(self._row_owners[row]), _LACKS.fill(name=name, load=load, place=place))
        load, name = next(iter(needed_by.items()))
        for member in np.setdiff1d(self._row_owners[self._row_owners >= 0], self._row_owners[rows]).tolist():
            self.unchecked[member] = _LACKS.fill(name=name, load=load, place="")
        self._doubt_unused([load for load in numbers if load not in needed_by])
        self._doubt_blanks(rows)

        for one in sums:
            self._sums.append(Sums(one, rows[places.sums(one).rows]))
        self._sum_starts = [0, *accumulate(one.rows.shape[1] for one in self._sums)]
        owners = np.concatenate([self._row_owners[one.rows[0]] for one in self._sums])
        self.owners = np.where(np.isin(owners, list(self.unchecked)), -1, owners)
        self.values = {}
        for name, values in self._row_values.items():
            # Rounding takes off the last bits that a sum adds, so that 1.1 × 260 reads 286.
            self.values[name] = np.concatenate([one.of(values) for one in self._sums]).round(9)

    def _doubt_unused(self, unused: list[str]) -> None:
        numbers, loads = self._loads
        for load in unused:
            rows = np.flatnonzero((loads == numbers[load]) & (self._row_owners >= 0))
            if rows.size:
                file, row = self._row(int(rows[0]))
                choice = Choice("leave_out", "", load, _IS_LEFT_OUT)
                cell, message = file.forces["demand"].cell(row).cell, _UNUSED.fill(load=load, file=file.file)
                members = np.unique(self._row_owners[rows]).tolist()
                self.doubts.append(Doubt("unused load case", False, file.file, cell, message, (choice,), members))

    def _doubt_blanks(self, rows: NDArray[np.intp]) -> None:
        numbers, loads = self._loads
        for name, values in self._row_values.items():
            is_blank = np.isnan(values[rows])
            blanks = rows[is_blank & np.isin(self._row_owners[rows], self._row_owners[rows[~is_blank]])]
            for number in np.unique(loads[blanks]).tolist() if name != "demand" else ():
                own = blanks[loads[blanks] == number]
                message = _BLANK.fill(load=list(numbers)[number], name=name)
                file, cell = self._row(int(own[0]))[0].file, self._cell(name, int(own[0]))
                members = np.unique(self._row_owners[own]).tolist()
                self.doubts.append(Doubt("blank force", False, file, cell, message, (), members))

    def _terms(self, case: int) -> tuple[Sums, list[int]]:
        place = bisect_right(self._sum_starts, case) - 1
        return self._sums[place], self._sums[place].rows[:, case - self._sum_starts[place]].tolist()

    # By member

    def worst(self, severity: NDArray[np.float64]) -> NDArray[np.intp]:
        """Each member's load case of the greatest severity, the first of equals; -1 if none has one."""
        cases = self._order[self._firsts[0] :]
        owners, severity = self.owners[cases], np.nan_to_num(severity[cases], nan=-1)
        starts, greatest = self._firsts - self._firsts[0], np.full(self.members, -1.0)
        has_some = np.diff(starts) > 0
        greatest[has_some] = np.maximum.reduceat(severity, starts[:-1][has_some])
        at = np.flatnonzero((severity == greatest[owners]) & (severity >= 0))
        members, first = np.unique(owners[at], return_index=True)
        worst = np.full(self.members, -1, dtype=np.intp)
        worst[members] = cases[at[first]]
        return worst

    @cached_property
    def largest(self) -> dict[str, NDArray[np.intp]]:
        """By force: each member's load case of the greatest size."""
        return {name: self.worst(np.abs(values)) for name, values in self.values.items()}

    def entry(self, name: str, governing: NDArray[np.intp]) -> Entry:
        """A force for each member. One that cannot be read leaves its member with none."""
        values = np.append(self.values[name], np.nan)[governing]
        given, problems = ~np.isnan(values), np.full(self.members, None)
        for start, file in zip(self._starts, self.files, strict=False):
            column = file.forces.get(name)
            for row, problem in sorted(column.problems.items()) if column else ():
                member = self._row_owners[start + row]
                if column and member >= 0 and problems[member] is None:
                    problems[member] = _AT_CELL.fill(file=file.file, cell=column.cell(row).cell, problem=problem)
                    values[member], given[member] = np.nan, True
        return Entry(values, given, problems if any(problems) else None)

    def why_unchecked(self, member: int) -> Text:
        return self.unchecked.get(member) or NO_OWN_FORCE.fill(file=self.file)

    def name(self, case: int) -> str:
        if self._sums:
            return self._terms(case)[0].combination.name
        file, row = self._row(case)
        return file.load_cases[row]

    def _stored(self, case: int) -> dict[str, Any]:
        forces = {name: float(values[case]) for name, values in self.values.items() if not np.isnan(values[case])}
        stored: dict[str, Any] = {"name": self.name(case), "demand": forces.pop("demand"), "forces": forces}
        if self._sums:
            sums, rows = self._terms(case)
            place = self._place(rows[0])
            return stored | {"cell": f"{sums.combination.formula} ({place})" if place else sums.combination.formula}
        file, row = self._row(case)
        return stored | {"cell": self._cell("demand", case), "others": dict(file.others(row))}

    def source(self, member: int, governing: Mapping[str, int]) -> dict[str, Any]:
        """One member's part of `core.source`. `governing` has its load case for each force that it has."""
        own = self._order[self._firsts[member] : self._firsts[member + 1]]
        own = own[~np.isnan(self.values["demand"][own])].tolist()
        if "demand" not in governing:
            return {"cells": {}, "notes": []}
        cells, sums = {}, {}
        for name, case in governing.items():
            if self._sums:
                found, rows = self._terms(case)
                values = np.nan_to_num(self._row_values[name][rows]).tolist()
                terms = zip(found.combination.factors, found.combination.loads, values, rows, strict=True)
                sums[name] = [[factor, load, value, self._cell(name, row)] for factor, load, value, row in terms]
                cells[name] = [SourceCell(self.file, "", self.name(case), "")._asdict()]
            else:
                file, row = self._row(case)
                cells[name] = [file.forces[name].cell(row)._asdict()]
        notes = []
        for file in self.files:
            if len(self.files) > 1 and member not in file.owners:
                notes.append(_NONE_HERE.fill(file=file.file))
            else:
                notes += [IN_FILE.fill(file=file.file, note=note) for note in dict.fromkeys(file.notes)]
        places = {name: own.index(case) for name, case in governing.items() if case in own}
        return {
            "cells": cells,
            "notes": [list(note) for note in notes],
            "load_cases": [self._stored(case) for case in own],
            "governing": places.pop("demand"),
            "governing_of": places,
            "sums": sums,
            "forces_file": self.file,
            "not_checked": list(dict.fromkeys(label for file in self.files for label in file.not_checked)),
        }
