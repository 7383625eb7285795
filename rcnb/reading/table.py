"""A table as its columns, whichever way it runs on its sheet. Nothing here changes once it is made."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from rcnb.cases.table import GIVEN, NOT_USED
from rcnb.core.entry import quote
from rcnb.core.source import SourceCell
from rcnb.core.text import Text, joined
from rcnb.reading.cells.grid import Grid, column_letter
from rcnb.reading.cells.numbers import is_blank, tidy
from rcnb.reading.headers import clean_unit, split_unit_cell, unit_of
from rcnb.views.columns import heading

MOST_LISTED = 10


def listing(texts: Iterable[Text | str], between: tuple[str, str] = (", ", "、")) -> Text:
    return joined((text if isinstance(text, Text) else Text(text, text) for text in texts), *between)


def first_few(texts: Sequence[Text | str], count: int | None = None) -> Text:
    """A list of `count` things, of which `texts` are the first."""
    shown, more = listing(texts[:MOST_LISTED]), (count or len(texts)) - MOST_LISTED
    return Text("{shown} and {more} more", "{shown} ほか {more} 件").fill(shown=shown, more=more) if more > 0 else shown


def sheet_line(number: int, is_column: bool = False) -> Text:
    """`row 3`, or `column C`."""
    if is_column:
        return Text("column {letter}", "{letter} 列").fill(letter=column_letter(number - 1))
    return Text("row {number}", "{number} 行目").fill(number=number)


def cell_at(row: Sequence[str], position: int) -> str:
    return row[position] if 0 <= position < len(row) else ""


def words_of(row: Sequence[str]) -> list[str]:
    """A row's texts, with a merged one counted once."""
    return list(dict.fromkeys(cell.strip() for cell in row if not is_blank(cell)))


@dataclass(frozen=True, eq=False)
class Column:
    """The cells under one header. Where the members run across the sheet, that is a row of it."""

    position: int  # on the sheet, from 0
    header: str  # as typed: the label that names most, or the one in the header's main row
    labels: tuple[str, ...] = ()  # the texts of its header rows, from the top, without the row of units
    unit_cell: str = ""  # its cell in the row of units, as typed
    above: tuple[str, ...] = ()  # the headings that it shares with other columns, from the top
    group: str = ""  # the heading above its labels, or the nearest to the left of that
    is_grouped: bool = False  # that heading is right above it
    cells: Sequence[str] = ()
    across: bool = False
    whole: Column | None = None  # the column, as of 800×1400, of whose cells this has one part
    operands: Sequence[Column] = ()  # the columns from which --map has this one worked out
    is_largest: bool = False  # it has the largest of those in each row

    @property
    def place(self) -> Text:
        """`column C`, as a message and --map name it."""
        return sheet_line(self.position + 1, not self.across)

    @property
    def title(self) -> Text:
        """`column C ('幅')`."""
        if self.operands:
            return Text(self.header, self.header)
        if not self.header:
            return self.place
        return Text("{place} ({header!r})", "{place}（{header}）").fill(place=self.place, header=self.header)

    @property
    def typed(self) -> str:
        """Its labels, and its cell in the row of units."""
        return " ".join(" ".join((*(self.whole or self).labels, self.unit_cell)).split())

    @property
    def own_labels(self) -> list[str]:
        return [label for label in self.labels if label not in self.above]

    @cached_property
    def unit(self) -> str:
        """From its header, the row of units, or another of its labels; "" if none is a known unit."""
        units = [unit_of(self.header), split_unit_cell(self.unit_cell).unit, *map(unit_of, self.own_labels)]
        return next(filter(None, units), "")

    @property
    def is_record(self) -> bool:
        """Whether a result table has marked it as not to be read."""
        return self.header.endswith((NOT_USED, GIVEN))

    @cached_property
    def distinct(self) -> list[str]:
        """Its different cells that are not empty, from its first rows if it is long."""
        cells = dict.fromkeys(self.cells[:2000])
        return [cell for cell in (dict.fromkeys(self.cells) if len(cells) == 1 else cells) if cell.strip()]

    @property
    def sample(self) -> list[str]:
        return self.distinct[:40]

    def same_cells(self, other: Column) -> bool:
        return list(self.cells) == list(other.cells)


def unheaded_after(taken: Sequence[Column], columns: Sequence[Column]) -> list[Column]:
    """The columns without a header that follow one of these, as under a merged header that was saved as text."""
    found, positions = [], {column.position for column in taken}
    for column in columns:
        if column.position - 1 in positions and re.fullmatch(r"(Unnamed: \d+)?", column.header):
            found.append(column)
            positions.add(column.position)
    return found


class Remark(NamedTuple):
    """A line that is neither header nor case."""

    place: Text
    number: int  # of its row or column, from 1
    cells: Sequence[str]
    between: bool = False  # it has cases both before and after it

    @property
    def text(self) -> str:
        return " ".join(words_of(self.cells))[:500]

    @property
    def quoted(self) -> Text:
        return Text("{place} ({text})", "{place}（{text}）").fill(place=self.place, text=quote(self.text))

    def named_numbers(self) -> list[tuple[str, str]]:
        """Each word and number of a line such as `Fc = 24, γi 1.2`."""
        return re.findall(r"([^\s=:,、]{2,30}?)(?:\s*[=:]\s*|\s+)(\d[\d.]*)", tidy(self.text))


@dataclass(frozen=True, eq=False)
class Table:
    grid: Grid
    file: str  # for messages; "" where the caller names the file
    columns: tuple[Column, ...]
    header_numbers: Sequence[int]  # of the header's rows, from 1
    row_numbers: Sequence[int]  # of the cases, from 1; where they run across, the numbers of their columns
    titles: tuple[Remark, ...] = ()  # before the header
    left_out: tuple[Remark, ...] = ()  # after it
    uneven: Sequence[int] = ()  # the cases, by index, whose cells do not line up with the header
    short: Mapping[int, int] = field(default_factory=dict)  # those whose line of text ends early, and its length
    across: bool = False

    @property
    def remarks(self) -> tuple[Remark, ...]:
        return self.titles + self.left_out

    def line(self, index: int) -> Text:
        """`row 5`: where a case stands."""
        return sheet_line(self.row_numbers[index], self.across)

    def lines(self, indices: Sequence[int]) -> Text:
        return first_few([self.line(index) for index in indices[:MOST_LISTED]], len(indices))

    def cell(self, column: Column, index: int) -> str:
        """`Sheet1!C5`: where a case's value was typed."""
        return self._reference(self.row_numbers[index] - 1, column.position)

    def source(self, column: Column, index: int) -> SourceCell:
        """A case's cell as it was typed, with all the labels over it and the unit under them."""
        whole = column.whole or column
        words = " ".join(whole.labels) if whole.header in whole.labels or len(whole.labels) > 1 else whole.header
        unit = "" if unit_of(words) or whole.unit_cell in words else clean_unit(whole.unit_cell)
        return SourceCell(
            self.file, self.cell(column, index), heading(" ".join(words.split()), unit), str(whole.cells[index])
        )

    def header_cell(self, column: Column, word: str = "") -> str:
        """Where a word of a column's header stands; or else where its header does."""
        lines = [number - 1 for number in self.header_numbers]
        for wanted in filter(None, (word, column.header, *column.labels)):
            for line in lines:
                row, position = (column.position, line) if self.across else (line, column.position)
                if tidy(wanted) in tidy(cell_at(self.grid.rows[row], position)):
                    return self._reference(line, column.position)
        return self._reference(lines[0], column.position) if lines else column.place.en

    def _reference(self, row: int, position: int) -> str:
        """A merged value is in the first cell that it covers."""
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
