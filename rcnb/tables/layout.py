"""Where the table is on a sheet: its header rows, its cases, and the titles and notes around them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import NamedTuple

from rcnb.cells.grid import Grid, column_letter
from rcnb.cells.limits import LONGEST_CELL, MOST_CELLS, MOST_TITLE_ROWS
from rcnb.cells.numbers import is_blank, tidy
from rcnb.cells.workbook import Uncalculated
from rcnb.core.errors import FileError
from rcnb.tables.headers import UNIT, Headers, Match, clean_unit, key
from rcnb.tables.vocabulary import DITTO, TOTALS, listed
from rcnb.tables.writer import unguard_all

_VALUE = re.compile(r"[+-]?[.,]?\d|[Dd]\d+ ?@|#[A-Z/]{3}")
_NOTE = re.compile(r"[※*#(]|注|備考|出典|単位|(notes?|remarks?|source|units?)\b", re.IGNORECASE)


@dataclass(eq=False)
class Column:
    position: int
    header: str  # as typed
    match: Match | None
    unit: str  # from a row of units
    group: str  # the text above it, or the nearest to the left of that
    is_grouped: bool  # that text is right above it
    cells: Sequence[str] = ()

    @property
    def title(self) -> str:
        """For a message."""
        return f"{column_letter(self.position)} ({self.header!r})" if self.header else column_letter(self.position)


class Layout(NamedTuple):
    columns: list[Column]
    row_numbers: list[int]
    remarks: list[tuple[int, str]]  # the rows that are neither header nor case, with their text
    left_out: list[tuple[int, str]]  # those of them that come after the header
    uneven: list[int]  # the cases, by index, whose cells do not line up with the header


def _cell(row: Sequence[str], position: int) -> str:
    return row[position] if position < len(row) else ""


def _is_value(cell: str) -> bool:
    return isinstance(cell, Uncalculated) or _VALUE.match(tidy(cell)) is not None


def _is_unit(cell: str) -> bool:
    return UNIT.fullmatch(clean_unit(cell)) is not None or tidy(cell) in ("[-]", "(-)")


def _words(row: Sequence[str]) -> list[str]:
    """A row's texts, with a merged one counted once."""
    return list(dict.fromkeys(cell.strip() for cell in row if not is_blank(cell)))


class Finder:
    """Finds the table of one model on one sheet. `mapped` are the headers that the user has pointed to."""

    def __init__(self, grid: Grid, headers: Headers, mapped: Sequence[str]) -> None:
        self.grid, self.headers, self.mapped = grid, headers, {key(header) for header in mapped} - {""}
        self.filled = [index for index, row in enumerate(grid.rows) if (row and row[0].strip()) or "".join(row).strip()]
        self.score, self.top = 0, 0  # of the header row, and its place in `filled`
        for place, index in enumerate(self.filled[:MOST_TITLE_ROWS]):
            score = len({name for cell in grid.rows[index] if (name := self._input(cell))})
            if score > self.score:
                self.score, self.top = score, place
            elif self.score > 2 and sum(map(_is_value, grid.rows[index])) >= self.score - 1:
                break

    def _input(self, cell: str) -> str | None:
        if not cell or cell[0].isdigit():
            return key(cell) if key(cell) in self.mapped else None
        if self.mapped and self.mapped & {key(cell), key(self.headers.stem(cell))}:
            return key(cell)
        match = self.headers.match(cell)
        return match.name if match and match.name != "case" else None

    def _row(self, place: int) -> list[str]:
        return self.grid.rows[self.filled[place]]

    def _is_heading(self, row: list[str], inputs: list[int]) -> bool:
        """Whether a row has names or units where a case has numbers."""
        cells = [cell for position in inputs if (cell := _cell(row, position)).strip() not in ("", "1")]
        count = sum(_is_unit(cell) or self._input(cell) is not None for cell in cells)
        return count > sum(map(_is_value, cells)) * 2

    def _header_rows(self) -> range:
        """The places of the rows of labels, symbols and units."""
        inputs = [position for position, cell in enumerate(self._row(self.top)) if self._input(cell)]
        first = last = self.top
        for place in range(self.top + 1, min(self.top + 5, len(self.filled))):
            if self._is_heading(self._row(place), inputs):
                last = place
            elif any(_is_value(_cell(self._row(place), position)) for position in inputs):
                break
        while first and self.filled[first - 1] == self.filled[first] - 1:
            above = self._row(first - 1)
            if len(_words(above)) < 2 or any(map(_is_value, above)) or not self._is_heading(above, inputs):
                break
            first -= 1
        return range(first, last + 1)

    def _columns(self, block: range, width: int) -> list[Column]:
        rows = [self._row(self.top), *(self._row(place) for place in block if place != self.top)]
        above = self.grid.rows[self.filled[block[0]] - 1] if self.filled[block[0]] else []
        inputs = [position for position, cell in enumerate(rows[0]) if self._input(cell)]
        unit_rows = [row for row in rows[1:] if any(_is_unit(_cell(row, position)) for position in inputs)]
        columns, group = list[Column](), ""
        for position in range(width):
            texts = [text for row in rows if (text := _cell(row, position).strip())]
            if self.grid.separator:
                texts = list(unguard_all(texts))
            group = _cell(above, position).strip() or group
            labels = [text for text in texts if self._input(text)] or texts
            if not labels and len(_words(above)) > 1:  # a header merged over two rows, saved as text
                labels = _words([_cell(above, position)])
            header = labels[0] if labels else ""
            match, unit = self.headers.match(header), ""
            for text in (text for text in texts if text != header):
                other = self.headers.match(text)
                if other and match and "sure" == other.kind == match.kind and other.name != match.name:
                    raise FileError(f"column {column_letter(position)} is headed both {header!r} and {text!r}.")
                if other:
                    unit = other.unit or unit
                elif any(text == _cell(row, position).strip() for row in unit_rows):
                    unit = columns[-1].unit if columns and text in listed(DITTO) else clean_unit(text)
                elif self._input(header) and _is_unit(rest := tidy(text).removeprefix(self.headers.stem(text))):
                    unit = clean_unit(rest)
            columns.append(Column(position, header, match, unit, group, bool(_cell(above, position).strip())))
        return columns

    def _is_remark(self, index: int, inputs: list[int], shapes: set[str], is_last: bool) -> bool:
        row = self.grid.rows[index]
        words = _words(row)
        cells = [_cell(row, p) for p in inputs if (index, p) not in self.grid.copies and not is_blank(_cell(row, p))]
        values = sum(_is_value(cell) or cell in listed(DITTO) for cell in cells)
        if not words or key(words[0]) in map(key, listed(TOTALS)):
            return True
        if _shape(words[0]) in shapes or values > 1:
            return False
        if len(words) == 1:  # a lone number is a case that lacks the rest, but "1) Cylinder strength" is a note
            return not values or len(words[0]) > 12
        apart = not "".join(self.grid.rows[index - 1]).strip()
        return bool(_NOTE.match(tidy(words[0]))) or (is_last and (apart or (not values and len(cells) < 3)))

    def _cases(self, block: range, columns: list[Column]) -> list[int]:
        """The rows after the header, without notes, subheadings, totals and repeats of the header."""
        rows, body = self.grid.rows, self.filled[block[-1] + 1 :]
        inputs = [column.position for column in columns if self._input(column.header)]
        first = next(column.position for column in columns if column.header)
        # Nearly every row is plainly a case, and is not looked at further.
        one, two, totals = inputs[0], inputs[min(2, len(inputs) - 1)], {word[0] for word in listed(TOTALS)}
        doubtful = [
            index
            for index in body
            if len(row := rows[index]) <= two
            or not (row[one][:1].isdigit() and row[two][:1].isdigit())
            or (row[first][:1].lower() in totals and key(row[first]) in map(key, listed(TOTALS)))
            or (index, two) in self.grid.copies
        ]
        if self.headers.definition.segmented:  # a subtotal under a member's own name would count as a segment
            sums = set(map(key, listed(TOTALS)))
            body = [index for index in body if sums.isdisjoint(key(c) for c in rows[index] if not c[:1].isdigit())]
        if not doubtful:
            return body
        unsure = set(doubtful)
        shapes = {_shape(_cell(rows[index], first)) for index in islice((i for i in body if i not in unsure), 1000)}
        heading = [_words(self._row(place)) for place in block]
        last = next((i for i in reversed(body) if sum(_is_value(_cell(rows[i], p)) for p in inputs) > 1), -1)
        dropped = set()
        for index in doubtful:
            if _words(rows[index]) in heading:
                dropped.add(index)
            elif len(_words(rows[index])) > 1 and index < last and self._is_heading(rows[index], inputs):
                raise FileError(
                    f"row {index + 1} has other headers or units than the table above it. "
                    "Give each table a sheet or a file of its own."
                )
            elif self._is_remark(index, inputs, shapes, index > last):
                dropped.add(index)
        return [index for index in body if index not in dropped]

    def _uneven(self, rows: list[list[str]]) -> list[int]:
        """A separator too many, as in an unquoted 1,200, moves every cell after it."""
        width = len(self._row(self.top))
        lengths = set(map(len, rows))
        if self.grid.separator == " ":
            return [index for index, row in enumerate(rows) if len(row) != width]
        if self.grid.separator is None or max(lengths) <= width:
            return []
        return [
            i for i, row in enumerate(rows) if len(row) > width and (width in lengths or "".join(row[width:]).strip())
        ]

    def layout(self, is_ours: bool) -> Layout:
        """`is_ours` says that it is a result table, in which every row is a case."""
        block, grid = self._header_rows(), self.grid
        if is_ours:
            block = range(self.top, self.top + 1)
        width = max(map(len, grid.rows[self.filled[block[0]] :]))
        if width * len(self.filled) > MOST_CELLS:
            raise FileError(f"it has more than the limit of {MOST_CELLS:,} cells.")
        columns = self._columns(block, width)
        body = self.filled[block[-1] + 1 :]
        cases = body if is_ours else self._cases(block, columns)
        if not cases:
            raise FileError(f"there are no cases under the header in row {self.filled[self.top] + 1}.")
        rows = [grid.rows[index] for index in cases]
        for column, cells in zip_longest(columns, zip_longest(*rows, fillvalue=""), fillvalue=("",) * len(rows)):
            assert isinstance(column, Column) and isinstance(cells, tuple)
            if max(map(len, (column.header, *cells))) > LONGEST_CELL:
                raise FileError(
                    f"column {column_letter(column.position)} has a cell of more than {LONGEST_CELL:,} characters."
                )
            if _cell(self._row(self.top), column.position).startswith(" "):  # a, b, c
                cells = tuple(cell.strip() if cell.startswith(" ") else cell for cell in cells)
            column.cells = unguard_all(cells) if grid.separator else cells

        def texts(indices: Sequence[int]) -> list[tuple[int, str]]:
            return [(index + 1, " ".join(words)) for index in indices if (words := _words(grid.rows[index]))]

        left_out = texts(sorted(set(body) - set(cases))) if len(body) > len(cases) else []
        return Layout(
            [column for column in columns if column.header or "".join(column.cells).strip()],
            [index + 1 for index in cases],
            texts(self.filled[: block[0]]) + left_out,
            left_out,
            self._uneven(rows),
        )

    @property
    def header(self) -> list[str]:
        return [cell.strip() for cell in self._row(self.top)]

    def runs_down(self) -> bool:
        """Whether the inputs are named down a column."""
        columns = zip_longest(*(self.grid.rows[index][:5] for index in self.filled[:50]), fillvalue="")
        return any(len(set(map(self._input, cells)) - {None}) > max(self.score, 2) for cells in columns)


def _shape(name: str) -> str:
    """What B1 and B12 have in common."""
    return re.sub(r"\d+", "0", name.strip())
