"""Each member's load cases, and the one that governs."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcnb.core.entry import Entry
from rcnb.core.text import Text
from rcnb.reading.tables.columns import TableColumn
from rcnb.reading.tables.forces_file import Forces, ForcesTable
from rcnb.reading.tables.forces_names import filled_down
from rcnb.reading.tables.trail import typed_header
from rcnb.reading.tables.vocabulary import DITTO
from rcnb.views.columns import heading

IN_FILE = Text("{file}: {note}", "{file}: {note}")
_AT_CELL = Text("{file}, {cell}: {problem}", "{file} の {cell}: {problem}")
NO_OWN_FORCE = Text(
    "{file} has no load case for this member, so it is not checked.",
    "{file} にこの部材の荷重ケースがないため、照査していない。",
)
_NONE_HERE = Text("{file} has no load case for this member.", "{file} にはこの部材の荷重ケースがない。")


class LoadCases:
    """The rows of a forces file by member. `owners` has each row's place in the schedule, or -1."""

    def __init__(self, table: ForcesTable, file: str, owners: NDArray[np.intp], count: int) -> None:
        self.table, self.file, self._owners = table, file, owners
        self.forces = {name: table.read(name) for name in table.columns.chosen}
        self._order = np.argsort(owners, kind="stable")
        self._starts = np.searchsorted(owners[self._order], np.arange(count + 1))
        self.governing = {name: self._largest(forces) for name, forces in self.forces.items()}

    def rows(self, member: int) -> NDArray[np.intp]:
        return self._order[self._starts[member] : self._starts[member + 1]]

    def _largest(self, forces: Forces) -> list[int | None]:
        """Each member's row of the greatest size, the first of equals."""
        sizes, largest = np.nan_to_num(np.abs(forces.values), nan=-1), list[int | None]()
        for member in range(len(self._starts) - 1):
            rows = self.rows(member)
            row = int(rows[sizes[rows].argmax()]) if len(rows) else None
            largest.append(None if row is None or sizes[row] < 0 else row)
        return largest

    def entry(self, name: str) -> Entry:
        """A value for each member. One force that cannot be read leaves its member with none."""
        forces = self.forces[name]
        values = np.array([np.nan if row is None else forces.values[row] for row in self.governing[name]])
        given, problems = ~np.isnan(values), np.full(len(values), None)
        for row, (column, problem) in sorted(forces.problems.items()):
            member = self._owners[row]
            if member >= 0 and problems[member] is None:
                cell = self.table.layout.cell(column, row)
                problems[member] = _AT_CELL.fill(file=self.file, cell=cell, problem=problem)
                values[member], given[member] = np.nan, True
        return Entry(values, given, problems if any(problems) else None)

    def _column(self, name: str, row: int) -> TableColumn:
        return self.table.columns.chosen[name][int(self.forces[name].places[row])]

    @cached_property
    def _names(self) -> Sequence[str]:
        column = self.table.load_case
        if column is None:
            return ()
        distinct = set(column.cells)
        return (
            column.cells if distinct.isdisjoint(DITTO) and all(map(str.strip, distinct)) else filled_down(column.cells)
        )

    @cached_property
    def _block_titles(self) -> dict[int, str]:
        return self.table.block_titles()

    def name(self, row: int) -> str:
        """Without a column of load cases, that of its block of rows, or else of its column or its row."""
        if self._names and self._names[row].strip():
            return self._names[row].strip()
        above = [title for number, title in self._block_titles.items() if number < self.table.layout.row_numbers[row]]
        if above:
            return above[-1]
        if len(self.table.columns.chosen["demand"]) > 1:
            return self.table.labels[self._column("demand", row)]
        return self.table.layout.line(self.table.layout.row_numbers[row]).en

    @cached_property
    def not_checked(self) -> list[str]:
        table = self.table
        spared = (*table.columns.chosen["demand"], *table.members, table.load_case)
        return [
            table.labels[column]
            for column in table.layout.columns
            if column in (*table.columns.forces, *table.columns.used) and column not in spared
        ]

    @cached_property
    def _others(self) -> dict[str, TableColumn]:
        """The columns to show beside each load case, by a header of their own."""
        table, others = self.table, {}
        demands = table.columns.chosen["demand"]
        for column in table.layout.columns:
            if column not in (*table.members, table.load_case) and [column] != demands:
                label = heading(table.labels[column], column.unit)
                others[label if label and label not in others else f"{label} {column.place.en}".strip()] = column
        return others

    def source(self, member: int) -> dict[str, Any]:
        """What this file gives of one member's `core.source`."""
        layout, demands, cells = self.table.layout, self.forces["demand"].values, {}
        for name, rows in self.governing.items():
            row = rows[member]
            if row is not None:
                column = self._column(name, row)
                typed, header = str(column.cells[row]), typed_header(column)
                cells[name] = [{"file": self.file, "cell": layout.cell(column, row), "header": header, "typed": typed}]
        governing = self.governing["demand"][member]
        if governing is None:
            return {"cells": cells, "notes": [list(_NONE_HERE.fill(file=self.file))], "load_cases": []}
        own = [row for row in self.rows(member).tolist() if np.isfinite(demands[row]) or row == governing]
        load_cases = [
            {
                "name": self.name(row),
                "demand": float(demands[row]),
                "cell": layout.cell(self._column("demand", row), row),
                "others": {header: str(column.cells[row]) for header, column in self._others.items()},
            }
            for row in own
        ]
        return {
            "cells": cells,
            "notes": [list(IN_FILE.fill(file=self.file, note=note)) for note in dict.fromkeys(self.table.notes)],
            "load_cases": load_cases,
            "governing": own.index(governing),
        }
