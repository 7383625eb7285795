"""Where the readings lie among a file's cells: under a preamble, headings and units, and above any notes."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import chain, product

import numpy as np
from numpy.typing import NDArray

from rcnb.core.entry import quote
from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.grid import Grid
from rcnb.reading.cells.numbers import AmbiguousNumberError, decimal_mark, is_blank, parse_number, tidy
from rcnb.reading.cells.sheet import Rescaled, Unreadable
from rcnb.reading.headers import is_unit, split_header
from rcnb.reading.heading import is_of_units
from rcnb.reading.locate import find_header, header_columns
from rcnb.reading.records.channels import VOCABULARY, Channel, channel, signals_in
from rcnb.reading.records.rows import (
    NO_READING,
    check_commas,
    filled_width,
    is_number,
    is_summary,
    is_word,
    rejoined,
    sample,
    take_off_units,
)
from rcnb.reading.records.words import ANOTHER_RECORD, UNITS
from rcnb.reading.table import Column, cell_at, sheet_line

_LONGEST_PREAMBLE = 2000  # rows
_CHUNK = 2000  # cells that are converted at once
_LIKE_A_NUMBER = re.compile(r"[(△▲+-]? ?[.,]?\d")
_NO_COLUMNS = Text(
    "it has no two columns of numbers, for displacement and load.", "変位と荷重に当たる数値の列が2つありません。"
)
_PLAIN = {mark: re.compile(rf"[\d eE+{mark or ''}-]*", re.ASCII) for mark in (".", ",", None)}


def _is_of_units(row: Sequence[str]) -> bool:
    cells = [cell for cell in row if not is_blank(cell)]
    units = sum(is_of_units(cell, VOCABULARY) for cell in cells)
    return units * 2 >= max(len(cells), 1) and len({*map(VOCABULARY.name_of, cells)} - {None}) < 2


class RecordLayout:
    """`columns` are those of numbers. `body` has the rows from `start`, and `left_out` the numbers of other rows
    that could be taken for readings. `count` is the number of points that a file in the PEER format announces."""

    def __init__(self, grid: Grid) -> None:
        check_commas(grid)
        self._cell_units = take_off_units(grid)
        self._grid, self._sample, rows = grid, sample(grid), grid.rows
        counts: Counter[int] = Counter()
        for row in self._sample:
            counts.update(place for place, cell in enumerate(row) if is_number(cell))
        self._places = sorted(place for place, count in counts.items() if count * 4 >= len(self._sample))
        if len(self._places) < 2:
            raise FileError(_NO_COLUMNS)
        self._width = Counter(map(len, self._sample)).most_common(1)[0][0]
        self._counted = sum(not re.search(r"\d", row[0]) for row in self._sample) * 2 < len(self._sample)
        self._tagged = sum(map(is_summary, self._sample)) * 2 > len(self._sample)  # as in a log of peaks and valleys
        self.warnings = list(grid.notes)

        readings, wordy = self._first_rows()
        self.start = wordy[-1] + 1 if wordy else readings[0]
        self.columns, first_heading = self._headings(wordy)
        self._peer([at for at in range(readings[0]) if filled_width(rows[at])])
        above = rows[: min(first_heading, self.start)]
        self.title = self._title(above)
        self.above = {number: " ".join(row) for number, row in enumerate(above, 1) if filled_width(row)}

        stop = len(rows)
        notes = [at for at in readings if at < self.start]
        while self.start < stop and self._is_note(rows[self.start]):
            notes.append(self.start)
            self.start += 1
        while self.start < stop and self._is_note(rows[stop - 1]):
            stop -= 1
            notes.append(stop)
        self.left_out = sorted(at + 1 for at in notes if filled_width(rows[at]))
        self.body = rows[self.start : stop]
        self._check_widths()

    def _first_rows(self) -> tuple[list[int], list[int]]:
        """The readings, up to the first three that follow each other, and the rows above that may be headings."""
        readings, wordy, run = [], [], 0
        for at, row in enumerate(self._grid.rows[:_LONGEST_PREAMBLE]):
            if self._is_reading(row):
                readings.append(at)
                run += 1
            elif self._is_heading(row):
                wordy.append(at)
                run = 0
            if run == 3:
                break
        if not readings:
            raise FileError(_NO_COLUMNS)
        return readings, [at for at in wordy if at < readings[-1]]

    def _title(self, rows: list[list[str]]) -> str:
        words = [tidy(cell) for cell in chain.from_iterable(rows) if is_word(cell)]
        return " ".join(words if self._grid.separator == " " else words[:1])[:120]

    def _cells_of(self, row: Sequence[str]) -> Sequence[str]:
        return rejoined(row, self._width) if self._grid.separator == " " else row

    def _is_labelled(self, row: Sequence[str]) -> bool:
        """Max or Mean in any cell, or any word in a first column that otherwise counts or gives the time."""
        if is_summary(row) and not self._tagged:
            return True
        return self._counted and is_word(row[0]) and not re.search(r"\d", row[0])

    def _is_reading(self, row: Sequence[str]) -> bool:
        numbers = sum(is_number(cell_at(row, place)) for place in self._places)
        return numbers >= 2 and not self._is_labelled(row) and not self._is_heading(row)

    def _is_heading(self, row: Sequence[str]) -> bool:
        row = self._cells_of(row)
        words = list(filter(is_word, (cell_at(row, place) for place in self._places)))
        if not any(map(is_number, row)) and (len(words) > 1 or any(is_unit(word, UNITS) for word in words)):
            return True
        return len(words) * 2 > len(self._places) or signals_in(words) == 2

    def _is_note(self, row: Sequence[str]) -> bool:
        cells = [cell_at(row, place) for place in self._places]
        lost = sum(bool(NO_READING.fullmatch(cell)) for cell in cells) > 1
        return not (lost or any(map(is_number, cells))) or self._is_labelled(row)

    def _lined_up(self, wordy: list[int]) -> dict[int, Sequence[str]]:
        """The rows of words whose cells stand above the columns of numbers. Some columns may have no heading."""
        rows = {}
        for at in wordy[-20:]:
            row = self._cells_of(self._grid.rows[at])
            if self._grid.separator == " ":  # headings line up with the numbers only if there are as many
                fits = len(row) == self._width
            else:
                fits = len(row) > self._places[-1] or self._grid.separator is None or signals_in(row) == 2
            if fits:
                rows[at] = row
        return rows

    def _headings(self, wordy: list[int]) -> tuple[list[Channel], int]:
        """The columns, from the row that names them best and the rows of units; and the first of those rows."""
        rows = self._lined_up(wordy)
        self._heading_width = max(map(len, rows.values()), default=0)
        shift = (
            self._place_short_headings() if self._grid.separator and 0 < self._heading_width <= self._places[-1] else []
        )
        numbers = sorted(rows, reverse=True)  # of rows that name as much, the nearest to the readings is the header
        cells = [[cell_at([*shift, *rows[at]], place) for place in self._places] for at in numbers]
        of_units = [index for index, row in enumerate(cells) if _is_of_units(row)]
        found = find_header(Grid(cells), VOCABULARY)
        if not found.score:
            found = found._replace(at=min({*range(len(cells))} - {*of_units}, default=0))
        below = found.at - 1
        if not of_units and below >= 0 and not signals_in(cells[below]):  # units that we do not know
            of_units = [below] if not any(split_header(cell, UNITS).unit for cell in cells[found.at]) else []
        block = {found.at, *(at for at, row in enumerate(cells) if not of_units and signals_in(row) == 2)}
        columns = [Column(index, "") for index in range(len(self._places))]
        if cells:
            columns = header_columns(found, sorted(block, reverse=True), len(self._places))
        units = cells[of_units[0]] if of_units and of_units[0] != found.at else []
        channels = []
        for one, place in zip(columns, self._places, strict=True):
            unit = self._cell_units.get(place) or cell_at(units, one.position) or one.unit_cell
            channels.append(channel(replace(one, position=place, unit_cell=unit)))
        return channels, numbers[max([*block, *of_units[:1]])] if cells else self.start

    def _place_short_headings(self) -> list[str]:
        """The empty cells to put before headings that are fewer than the cells of a row. R has none for row numbers."""
        first = [cell_at(row, 0).strip() for row in self._grid.rows[self.start : self.start + 3]]
        shift = [""] if first == ["1", "2", "3"] and self._heading_width == self._width - 1 else []
        self.warnings.append(
            Text(
                "There are fewer headings than columns. The first heading is taken for column {number}.",
                "見出しの数が列の数より少ない。最初の見出しを第 {number} 列のものとみなした。",
            ).fill(number=len(shift) + 1)
        )
        if any("." in cell for cell in chain.from_iterable(self._sample)):  # or else commas may be decimal marks
            self._heading_width = min(len(row) for row in self._sample)
        else:
            self._heading_width += len(shift)
        return shift

    def _peer(self, above: list[int]) -> None:
        """A title, the number of points, and then displacement in mm and load in kN."""
        self.count: int | None = None
        rows = self._grid.rows
        lone = {at: tidy(" ".join(rows[at])) for at in above[1:]}
        counts = [at for at, text in lone.items() if re.fullmatch(r"[1-9]\d{0,8}", text, re.ASCII)]
        if not counts or self._cell_units or signals_in([one.name for one in self.columns]) == 2:
            return
        if not any(self._is_heading(rows[at]) for at in above if at > counts[0]):
            self.count, self.start, self._heading_width = int(lone[counts[0]]), counts[0] + 1, 0
            self.warnings = []
            self.columns = [channel(Column(place, "")) for place in self._places]

    def _check_widths(self) -> None:
        """An unquoted comma or space inside a number would shift the cells after it."""
        if self._grid.separator == " ":
            uneven = [at for at, row in enumerate(self.body) if row and not self._is_even(row) and is_number(row[-1])]
            if len(uneven) > max(2, len(self.body) // 20):
                text = Text(
                    "row {row} has {found} cells between its spaces where {width} are expected, and {more:,} more rows "
                    "differ. Save the file with commas or semicolons, and without spaces inside its numbers.",
                    "{row} 行目は空白で区切ると {found} 個のセルになり、{width} 個と合いません（ほかに {more:,} 行）。"
                    "数値の中の空白をなくし、カンマかセミコロンで区切って保存してください。",
                )
                number, found = self.start + uneven[0] + 1, len(self.body[uneven[0]])
                raise FileError(text.fill(row=number, found=found, width=self._width, more=len(uneven) - 1))
        width = self._heading_width or self._width
        if self._grid.separator == "," and max(map(len, self.body), default=0) > width:
            for at, row in enumerate(self.body, self.start + 1):
                if len(row) > width and any(map(is_number, row[width:])) and not self._is_note(row):
                    text = Text(
                        "row {row} has {found} cells where {width} are expected. If its numbers have commas in them, "
                        "save the file with semicolons or tabs; if not, give every column a heading.",
                        "{row} 行目のセルは {found} 個で、{width} 個と合いません。数値にカンマを含む場合はセミコロンかタブで"
                        "区切って保存し、そうでなければすべての列に見出しを付けてください。",
                    )
                    raise FileError(text.fill(row=at, found=filled_width(row), width=width))

    def _is_even(self, row: Sequence[str]) -> bool:
        """Whether a row that was split at spaces has all its cells, and after them at most a remark."""
        return len(row) == self._width or (len(row) > self._width and is_word(row[self._width]))

    def restarts(self, chosen: list[Channel], unread: NDArray[np.intp]) -> list[int]:
        """Of the `unread` places in `body`, those where the headings come again, with the notes just above them.

        Loggers repeat them for each block. Other headings open another table, which must not be joined to this one.
        """

        def cells(row: Sequence[str]) -> tuple[str, ...]:
            row = self._cells_of(row)
            return tuple(cell_at(row, one.place).strip() for one in chosen)

        @cache
        def is_heading(texts: tuple[str, ...]) -> bool:
            named = signals_in(texts) == 2 or any(
                split_header(text, UNITS).unit or is_unit(text, UNITS) for text in texts
            )
            return all(map(is_word, texts)) and (named or is_summary(texts) or texts in known)

        known = set(map(cells, self._grid.rows[: self.start]))
        found: set[int] = set()
        for at in unread.tolist():
            texts = cells(self.body[at])
            if not is_heading(texts):
                continue
            if texts not in known:
                raise ANOTHER_RECORD.error("", sheet_line(self.start + at + 1), headings=", ".join(map(quote, texts)))
            found.add(at)
            above = at - 1
            while above >= 0 and above not in found and self._is_note(self.body[above]):
                found.add(above)
                above -= 1
        return sorted(found)

    def lines(self) -> NDArray[np.intp]:
        """The places in `body` that are not empty lines. A row of empty cells is a gap, and an empty line is not."""
        filled = np.fromiter(map(len, self.body), int, len(self.body)) > 1
        short = np.flatnonzero(~filled)
        filled[short] = [bool(filled_width(self.body[at])) for at in short.tolist()]
        return np.flatnonzero(filled)

    def cells(self, one: Channel) -> list[str]:
        place = one.place
        if self._grid.separator == " ":  # a missing cell has shifted the others
            return [row[place] if self._width > place and self._is_even(row) else "" for row in self.body]
        return [row[place] if len(row) > place else "" for row in self.body]

    def mark(self, chosen: list[Channel]) -> str | None:
        """The decimal mark, as all the columns show it or else as the chosen ones do."""
        for columns in (self.columns, chosen):
            cells = (cell_at(row, one.place) for row, one in product(self._sample, columns))
            mark = decimal_mark(cells, self._grid.separator)
            if mark:
                return mark
        return None

    def _fault(self, at: int, one: Channel, fault: Text) -> FileError:
        text = Text("row {row}, {column}: {fault}", "{row} 行目、{column}: {fault}")
        return FileError(text.fill(row=self.start + at + 1, column=one.title, fault=fault))

    def numbers(self, one: Channel, mark: str | None) -> NDArray[np.float64]:
        """NaN where a cell is not a number, or is struck out."""
        cells, values = self.cells(one), np.full(len(self.body), np.nan)
        for start in range(0, len(cells), _CHUNK):
            chunk = cells[start : start + _CHUNK]
            if _PLAIN[mark].fullmatch("".join(chunk)):
                plain = [cell.replace(",", ".") or "nan" for cell in chunk] if mark == "," or "" in chunk else chunk
                with suppress(ValueError):
                    values[start : start + _CHUNK] = list(map(float, plain))
                    continue
            for at, cell in enumerate(chunk, start):
                try:
                    values[at] = parse_number(cell, mark)
                except AmbiguousNumberError as error:
                    raise self._fault(at, one, error.text) from None
        # A stray one is a gap. Many are a notation, such as (1.5) for -1.5, and skipping them would misread the record.
        odd = [at for at in np.flatnonzero(np.isnan(values)).tolist() if _LIKE_A_NUMBER.match(tidy(cells[at]))]
        if len(odd) > max(2, len(cells) // 100):
            text = Text(
                "{cell} is not a plain number, and nor are {more:,} more. Write them as in -1.5.",
                "{cell} は数値として読めません（ほかに {more:,} 個）。-1.5 のように書いてください。",
            )
            raise self._fault(odd[0], one, text.fill(cell=quote(cells[odd[0]]), more=len(odd) - 1))
        if self._grid.separator is None:
            for at, cell in enumerate(cells):
                if isinstance(cell, Rescaled):
                    text = Text("{cell} {reason}.", "{cell} {reason}。")
                    raise self._fault(at, one, text.fill(cell=quote(cell), reason=cell.reason))
                if isinstance(cell, Unreadable):
                    values[at] = np.nan
        return values
