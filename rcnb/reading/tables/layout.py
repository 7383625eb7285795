"""Where the table is on a sheet: its header rows, its cases, and the titles and notes around them."""

import re
from collections.abc import Sequence
from itertools import islice, zip_longest

from rcnb.cases.writer import unguard_all
from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.grid import Grid
from rcnb.reading.cells.limits import LONGEST_CELL, MOST_CELLS, TOO_LARGE
from rcnb.reading.cells.numbers import is_blank, tidy
from rcnb.reading.cells.sheet import Unreadable
from rcnb.reading.tables.column_units import states_units
from rcnb.reading.tables.columns import Remark, TableColumn, TableLayout, sheet_column, sheet_row
from rcnb.reading.tables.headers import key, keys
from rcnb.reading.tables.heading import NameOf, cell_at, is_unit, read_heading, words_of
from rcnb.reading.tables.matching import split_layer
from rcnb.reading.tables.vocabulary import DITTO, TOTALS, UNIT_COLUMN

ROWS_SEARCHED = 10_000  # for the header
NOTE = re.compile(r"[※*#(]|注|備考|出典|単位|(notes?|remarks?|source|units?)\b", re.IGNORECASE)
_VALUE = re.compile(r"[+-]?[.,]?\d|[Dd]\d+ ?@|#[A-Z/]{3}")
_OPENS_NUMBER = frozenset("-0123456789０１２３４５６７８９")
_ENOUGH_CASES = 50  # under a header, to look for no better one
_TWO_TABLES = Text(
    "{line} has other headers or units than the table before it. Give each table a sheet or a file of its own.",
    "{line}の見出しまたは単位が、その前の表と異なります。表ごとにシートかファイルを分けてください。",
)
_NO_CASES = Text("there are no cases under the header in {line}.", "{line}の見出しに続くケースがありません。")
_LONG_CELL = Text(
    "{place} has a cell of more than {most:,} characters.", "{place}に {most:,} 文字を超えるセルがあります。"
)


def is_value(cell: str) -> bool:
    if isinstance(cell, Unreadable):
        return True
    return _VALUE.match(tidy(cell)) is not None and (cell[-1].isdigit() or not split_layer(tidy(cell))[1])


def _shape(name: str) -> str:
    """What B1 and B12 have in common."""
    return re.sub(r"\d+", "0", name.strip())


class Finder:
    """Finds the table on one sheet. `across` says that the grid is a sheet turned on its side."""

    def __init__(self, grid: Grid, name_of: NameOf, across: bool = False) -> None:
        self.grid, self.name_of, self.across = grid, name_of, across
        self.filled = [index for index, row in enumerate(grid.rows) if (row and row[0].strip()) or "".join(row).strip()]
        self.top = 0  # the main row of the header, as a place in `filled`
        self.named: dict[int, str] = {}  # what the header names, by position
        cases = 0
        for place in range(min(len(self.filled), ROWS_SEARCHED)):
            row, named = self._row(place), self._names(place)
            if len(set(named.values())) > self.score:
                self.top, self.named, cases = place, named, 0
            elif self.score > 2 and sum(map(is_value, row)) >= self.score - 1:
                break
            elif any(is_value(cell_at(row, position)) for position in self.named):
                cases += 1
                if cases == _ENOUGH_CASES:
                    break

    @property
    def score(self) -> int:
        return len(set(self.named.values()))

    @property
    def header(self) -> list[str]:
        return [cell.strip() for cell in self._row(self.top)]

    @property
    def place(self) -> Text:
        return self._line(self.filled[self.top])

    def _row(self, place: int) -> list[str]:
        return self.grid.rows[self.filled[place]]

    def _line(self, index: int) -> Text:
        return sheet_column(index) if self.across else sheet_row(index + 1)

    def _above(self, place: int) -> list[str]:
        return self.grid.rows[self.filled[place] - 1] if self.filled[place] else []

    def _own_names(self, row: Sequence[str]) -> dict[int, str]:
        names = {position: self.name_of(cell) for position, cell in enumerate(row) if cell}
        return {position: name for position, name in names.items() if name}

    def _names(self, place: int) -> dict[int, str]:
        """What a row names, alone or with the row above it."""
        row, above = self._row(place), self._above(place)
        named = self._own_names(row)
        if any(map(is_value, row)) or any(map(is_value, above)):
            return named
        heading = ""
        for position, cell in enumerate(row):
            heading = cell_at(above, position).strip() or heading
            joined = self.name_of(f"{heading} {cell}") if heading and cell.strip() and not is_unit(cell) else None
            if joined and (position in named or joined != self.name_of(heading)):
                named[position] = joined
        return self._own_names(above) | named if named else named

    def _is_heading(self, row: list[str], inputs: Sequence[int]) -> bool:
        """Whether a row has names or units where a case has numbers."""
        cells = [cell_at(row, position) for position in inputs if cell_at(row, position).strip() not in ("", "1")]
        count = sum(is_unit(cell) or self.name_of(cell) is not None for cell in cells)
        return count > sum(map(is_value, cells)) * 2

    def _has_labels(self, place: int) -> bool:
        """Whether a row without any value goes on with the header, as one of labels under merged headings does."""
        row = self._row(place)
        if self.filled[place - 1] != self.filled[place] - 1 or any(map(is_value, row)):
            return False
        labels = [
            cell for p, cell in enumerate(row) if cell.strip() and (self.filled[place], p) not in self.grid.copies
        ]
        if len(labels) < 2:
            return False
        first = next(position for position, cell in enumerate(self._row(self.top)) if cell.strip())
        return cell_at(row, first).strip() in ("", self._row(self.top)[first].strip()) or bool(self._names(place))

    def _header_rows(self) -> list[int]:
        """The places of the rows of labels, symbols and units."""
        inputs = list(self.named)
        first = last = self.top
        for place in range(self.top + 1, min(self.top + 5, len(self.filled))):
            if self._is_heading(self._row(place), inputs) or (last == place - 1 and self._has_labels(place)):
                last = place
            elif any(is_value(cell_at(self._row(place), position)) for position in inputs):
                break
        while first and self.filled[first - 1] == self.filled[first] - 1:
            above = self._row(first - 1)
            if not self._may_be_headings(self.filled[first - 1]) or not self._is_heading(above, inputs):
                break
            if states_units(above[0] + "," + cell_at(above, 1)) and len(words_of(above)) < 4:  # Units: kN, cm
                break
            first -= 1
        places = list(range(first, last + 1))
        for place in range(last + 1, len(self.filled)) if self.across else ():  # the units may stand after the members
            words = words_of(self._row(place))
            if words and (key(words[0]) in UNIT_COLUMN or all(map(is_unit, words))):
                places.append(place)
        return places

    def _may_be_headings(self, index: int) -> bool:
        return len(words_of(self.grid.rows[index])) > 1 and not any(map(is_value, self.grid.rows[index]))

    def _columns(self, block: list[int], width: int) -> list[TableColumn]:
        above = [self.filled[block[0]] - 1]
        if above[0] > 0 and all(self._may_be_headings(index) for index in (above[0], above[0] - 1)):
            above.insert(0, above[0] - 1)
        indices = [*above, *(self.filled[place] for place in block)]
        rows, merged = [], []
        for index in indices:
            row = self.grid.rows[index] if index >= 0 else []
            texts = [cell_at(row, position).strip() for position in range(width)]
            rows.append(list(unguard_all(texts)) if self.grid.separator else texts)
            merged.append(any((index, p) in self.grid.copies and texts[p] == texts[p - 1] for p in range(1, width)))
        return read_heading(rows[: len(above)], rows[len(above) :], block.index(self.top), merged, self.name_of)

    def _is_remark(self, index: int, inputs: list[int], shapes: set[str], is_last: bool) -> bool:
        row = self.grid.rows[index]
        words = words_of(row)
        cells = [
            cell_at(row, p) for p in inputs if (index, p) not in self.grid.copies and not is_blank(cell_at(row, p))
        ]
        values = sum(is_value(cell) or cell in DITTO for cell in cells)
        if not words or key(words[0]) in keys(TOTALS):
            return True
        if _shape(words[0]) in shapes or values > 1:
            return False
        if len(words) == 1:  # a lone number is a case that lacks the rest, but "1) Cylinder strength" is a note
            return not values or len(words[0]) > 12
        if NOTE.match(tidy(words[0])):
            return True
        apart = not "".join(self.grid.rows[index - 1]).strip()
        return is_last and ((apart and len(inputs) > 1) or (not values and len(cells) < 3))

    def _cases(self, block: list[int], body: list[int], columns: list[TableColumn]) -> list[int]:
        """The rows after the header, without notes, subheadings, totals and repeats of the header."""
        rows = self.grid.rows
        inputs = [column.position for column in columns if column.position in self.named or self.name_of(column.header)]
        first = next(column.position for column in columns if column.header)
        # Nearly every row is plainly a case, and is not looked at further.
        usual = rows[body[len(body) // 2]] if body else []
        probes = [position for position in inputs if cell_at(usual, position)[:1].isdigit()]
        probes = probes if len(probes) > 1 else inputs
        one, two, totals = probes[0], probes[min(2, len(probes) - 1)], {word[0] for word in TOTALS}
        copies = self.grid.copies
        doubtful = []
        for index in body:
            row = rows[index]
            if (
                len(row) <= two
                or not (row[one][:1] in _OPENS_NUMBER and row[two][:1] in _OPENS_NUMBER)
                or row[one] == row[two] == "-"
                or (row[first][:1].lower() in totals and key(row[first]) in keys(TOTALS))
                or (copies and (index, two) in copies)
            ):
                doubtful.append(index)
        if not doubtful:
            return body
        unsure = set(doubtful)
        shapes = {_shape(cell_at(rows[index], first)) for index in islice((i for i in body if i not in unsure), 1000)}
        heading = [words_of(self._row(place)) for place in block]
        enough = min(2, len(inputs))
        last = next((i for i in reversed(body) if sum(is_value(cell_at(rows[i], p)) for p in inputs) >= enough), -1)
        dropped = set()
        for index in doubtful:
            words = words_of(rows[index])
            if words in heading:
                dropped.add(index)
            elif len(words) > 1 and index < last and self._is_heading(rows[index], inputs):
                raise FileError(_TWO_TABLES.fill(line=self._line(index)))
            elif self._is_remark(index, inputs, shapes, index > last):
                dropped.add(index)
        return [index for index in body if index not in dropped]

    def _is_subtotal(self, index: int) -> bool:
        return any(key(cell) in keys(TOTALS) for cell in self.grid.rows[index] if not cell[:1].isdigit())

    def _ragged(self, rows: list[list[str]], width: int) -> tuple[list[int], dict[int, int]]:
        """The rows with a separator too many, as in an unquoted 1,200, and those that end early."""
        lengths = set(map(len, rows))
        if self.grid.separator is None or self.across or lengths == {width}:
            return [], {}
        if self.grid.separator == " ":
            return [index for index, row in enumerate(rows) if len(row) != width], {}
        uneven, short = [], {}
        for index, row in enumerate(rows):
            if len(row) < width:
                short[index] = len(row)
            elif len(row) > width and (width in lengths or "".join(row[width:]).strip()):
                uneven.append(index)
        return uneven, short

    def _fill(self, columns: list[TableColumn], rows: list[list[str]]) -> None:
        by_column = zip_longest(*rows, fillvalue="")
        for column in columns:
            column.across = self.across
            cells: Sequence[str] = next(by_column, ("",) * len(rows))
            if max(map(len, (column.header, *cells))) > LONGEST_CELL:
                raise FileError(_LONG_CELL.fill(place=column.place, most=LONGEST_CELL))
            if self.grid.separator and cell_at(self._row(self.top), column.position).startswith(" "):  # a, b, c
                cells = [cell.strip() if cell.startswith(" ") else cell for cell in cells]
            column.cells = unguard_all(cells) if self.grid.separator else cells

    def _remarks(self, indices: Sequence[int], cases: list[int]) -> list[Remark]:
        remarks = []
        for index in indices:
            text = " ".join(words_of(self.grid.rows[index]))
            if text:
                remarks.append(Remark(self._line(index), text, cases[0] < index < cases[-1]))
        return remarks

    def layout(self, is_ours: bool = False, has_segments: bool = False) -> TableLayout:
        """`is_ours` says that it is a result table, in which every row is a case."""
        grid, block = self.grid, [self.top] if is_ours else self._header_rows()
        width = max(map(len, grid.rows[self.filled[block[0]] :]))
        if width * len(self.filled) > MOST_CELLS:
            raise FileError(TOO_LARGE)
        columns = self._columns(block, width)
        body = self.filled[block[0] :]
        for place in reversed(block):
            del body[place - block[0]]
        cases = body if is_ours else self._cases(block, body, columns)
        if has_segments and not is_ours:  # a subtotal under a member's own name would count as a segment
            cases = [index for index in cases if not self._is_subtotal(index)]
        if not cases:
            raise FileError(_NO_CASES.fill(line=self.place))
        rows = [grid.rows[index] for index in cases]
        self._fill(columns, rows)
        left_out = self._remarks(sorted(set(body) - set(cases)), cases) if len(body) > len(cases) else []
        uneven, short = self._ragged(rows, max(len(self._row(place)) for place in block))
        return TableLayout(
            grid=grid,
            columns=[column for column in columns if column.header or "".join(column.cells).strip()],
            row_numbers=[index + 1 for index in cases],
            remarks=self._remarks(self.filled[: block[0]], cases) + left_out,
            left_out=left_out,
            uneven=uneven,
            short=short,
        )


def find_layout(grid: Grid, name_of: NameOf) -> TableLayout | None:
    """The table with a row for each case whose headers name most, or None if no header names anything."""
    finder = Finder(grid, name_of)
    return finder.layout() if finder.score else None
