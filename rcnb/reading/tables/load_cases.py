"""A file of forces as the rows that a table of cases takes."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcnb.cases.load_cases import NO_OWN_FORCE, ForceColumn, ForceRows
from rcnb.core.source import SourceCell
from rcnb.reading.tables.columns import TableColumn
from rcnb.reading.tables.forces_file import ForcesTable
from rcnb.reading.tables.forces_names import filled_down
from rcnb.reading.tables.trail import typed_header
from rcnb.reading.tables.vocabulary import DITTO
from rcnb.views.columns import heading

__all__ = ["NO_OWN_FORCE", "force_rows"]


def force_rows(table: ForcesTable, file: str, owners: NDArray[np.intp]) -> ForceRows:
    rows, forces = _Rows(table, file), {}
    for name, found in rows.forces.items():
        problems = {row: problem for row, (_, problem) in found.problems.items()}
        forces[name] = ForceColumn(found.values, partial(rows.cell, name), problems)
    return ForceRows(file, owners, rows, forces, rows.others, (), rows.not_checked, table.notes)


class _Rows(Sequence[str]):
    """The name of each row's load case, and its cells."""

    def __init__(self, table: ForcesTable, file: str) -> None:
        self.table, self.file = table, file
        self.forces = {name: table.read(name) for name in table.columns.chosen}

    def __len__(self) -> int:
        return len(self.table.layout.row_numbers)

    def __getitem__(self, row: Any) -> Any:
        return self.name(range(len(self))[row])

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

    def others(self, row: int) -> dict[str, str]:
        return {header: str(column.cells[row]) for header, column in self._others.items()}

    def cell(self, name: str, row: int) -> SourceCell:
        problems = self.forces[name].problems
        column = problems[row][0] if row in problems else self._column(name, row)
        return SourceCell(self.file, self.table.layout.cell(column, row), typed_header(column), str(column.cells[row]))
