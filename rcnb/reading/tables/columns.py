"""A table as its columns, whichever way it runs on its sheet."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rcnb.core.text import Text
from rcnb.reading.cells.grid import Grid, column_letter
from rcnb.reading.cells.numbers import tidy

MOST_LISTED = 10


def listing(texts: Iterable[Text], between: tuple[str, str] = (", ", "、")) -> Text:
    texts = list(texts)
    return Text(between[0].join(text.en for text in texts), between[1].join(text.ja for text in texts))


def first_few(texts: Sequence[Text], count: int) -> Text:
    """A list of `count` things, of which `texts` are the first."""
    shown = listing(texts[:MOST_LISTED])
    if count <= MOST_LISTED:
        return shown
    return Text("{shown} and {more} more", "{shown} ほか {more} 件").fill(shown=shown, more=count - MOST_LISTED)


def sheet_row(number: int) -> Text:
    return Text(f"row {number}", f"{number} 行目")


def sheet_column(position: int) -> Text:
    return Text(f"column {column_letter(position)}", f"{column_letter(position)} 列")


@dataclass(eq=False)
class TableColumn:
    """The cells under one header. Where the members run across the sheet, that is a row of it."""

    position: int  # on the sheet, from 0
    header: str  # as typed
    labels: list[str] = field(default_factory=list)  # the texts of its header rows, from the top, without units
    unit: str = ""  # from a row of units
    group: str = ""  # the heading above its labels, or the nearest to the left of that
    is_grouped: bool = False  # that heading is right above it
    above: list[str] = field(default_factory=list)  # the headings that it shares with other columns, from the top
    cells: Sequence[str] = ()
    across: bool = False
    whole: TableColumn | None = None  # the column of pairs, such as 800×1400, of which this is one side

    @property
    def place(self) -> Text:
        """`column C`, as a message and --map name it."""
        return sheet_row(self.position + 1) if self.across else sheet_column(self.position)

    @property
    def title(self) -> Text:
        """`column C ('幅')`."""
        if not self.header:
            return self.place
        return Text("{place} ({header!r})", "{place}（{header}）").fill(place=self.place, header=self.header)

    def sample(self, most: int = 40) -> list[str]:
        """Some of its different cells that are not empty."""
        cells = dict.fromkeys(self.cells[:2000])
        if len(cells) == 1:
            cells = dict.fromkeys(self.cells)
        return [cell for cell in cells if cell.strip()][:most]


class Remark(NamedTuple):
    """A line that is neither header nor case."""

    place: Text
    text: str
    between: bool = False  # it has cases both before and after it

    def named_numbers(self) -> list[tuple[str, str]]:
        """Each word and number of a line such as `Fc = 24, γi 1.2`."""
        return re.findall(r"([^\s=:,、]{2,30}?)(?:\s*[=:]\s*|\s+)(\d[\d.]*)", tidy(self.text[:500]))


@dataclass(eq=False)
class TableLayout:
    grid: Grid
    columns: list[TableColumn]
    row_numbers: list[int]  # of the cases, from 1; where they run across, the numbers of their columns
    remarks: list[Remark]
    left_out: list[Remark]  # those that come after the header
    uneven: list[int]  # the cases, by index, whose cells do not line up with the header
    short: dict[int, int]  # the cases, by index, whose line of a text file ends early, and how many cells it has
    across: bool = False

    def line(self, number: int) -> Text:
        """`row 5`: where the case of that number stands."""
        return sheet_column(number - 1) if self.across else sheet_row(number)

    def cell(self, column: TableColumn, index: int) -> str:
        """`Sheet1!C5`: where a case's value was typed. A merged value is in the first cell that it covers."""
        row, position = self.row_numbers[index] - 1, column.position
        if self.across:
            row, position = position, row
        rows = self.grid.rows
        while (row, position) in self.grid.copies:
            if position and rows[row][position - 1] == rows[row][position] and (self.across or not row):
                position -= 1
            elif rows[row - 1][position : position + 1] == [rows[row][position]] or not position:
                row -= 1
            else:
                position -= 1
        reference = f"{column_letter(position)}{row + 1}"
        return f"{self.grid.sheet}!{reference}" if self.grid.sheet else reference
