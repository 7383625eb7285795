"""Where the readings lie among a file's cells: under a preamble, headings and units, and above any notes."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import islice, pairwise

import numpy as np

from rcnb.cells.grid import Grid
from rcnb.cells.numbers import AmbiguousNumberError, decimal_mark, is_blank, parse_number, split_number, tidy
from rcnb.core.entry import quote
from rcnb.core.errors import FileError
from rcnb.records.columns import DISPLACEMENT, LOAD, Column, bare, column, is_named, is_unit, size
from rcnb.records.cycles import Indices, Values

Row = Sequence[str]

_LONGEST_PREAMBLE = 2000  # rows
_SAMPLE = 200  # rows
_CHUNK = 2000  # cells that are converted at once
_NO_READING = re.compile(
    r"[+-]?(nan|n/?a|null|none|inf|over\w*|open|err\w*|burn\w*)|#.*|=.*|\W+|欠測|断線", re.IGNORECASE
)
_SUMMARY = re.compile(
    r"(max(imum)?|min(imum)?|mean|ave?g?|average|total|sum|最大値?|最小値?|平均値?|合計)[.:]?", re.IGNORECASE
)
_LIKE_A_NUMBER = re.compile(r"[(△▲+-]? ?[.,]?\d")
_TWO_HALVES = re.compile(r"\d+([eE][+-]?\d+)?[\t; ]+[+-]?\d[\d\s]*")
_PLAIN = {mark: re.compile(rf"[\d eE+{mark or ''}-]*", re.ASCII) for mark in (".", ",", None)}


def _is_number(cell: str) -> bool:
    return len(cell) < 60 and parse_number(cell) is not None


def _is_word(cell: str) -> bool:
    return not (is_blank(cell) or _is_number(cell) or _NO_READING.fullmatch(tidy(cell)))


def _cell(row: Row, place: int) -> str:
    return row[place] if place < len(row) else ""


def _width(row: Row) -> int:
    return max((place + 1 for place, cell in enumerate(row) if cell.strip()), default=0)


def _rejoined(row: Row, width: int) -> list[str]:
    """Headings that were split at spaces, with each unit back beside its name."""
    cells: list[str] = []
    for word in row:
        if cells and not is_unit(cells[-1]) and (word[0] in "([（" or (len(word) > 1 and is_unit(word))):
            cells[-1] += f" {word}"
        elif word.strip("#%"):
            cells.append(word)
    ends = [place + 1 for place, cell in enumerate(cells) if column(0, cell).unit]
    if len(cells) > width == len(ends):  # names of several words, each closed by its unit
        return [" ".join(cells[start:end]) for start, end in pairwise([0, *ends])]
    return cells


def _is_summary(row: Row) -> bool:
    return any(_SUMMARY.fullmatch(tidy(cell)) for cell in row)


def _spread(grid: Grid) -> list[Row]:
    spread = np.unique(np.linspace(0, len(grid.rows) - 1, _SAMPLE).astype(int))
    places = np.unique(np.minimum(np.r_[spread, spread + 1], len(grid.rows) - 1))  # pairs, as every other may be empty
    return [grid.rows[at] for at in places]


def sample(grid: Grid) -> list[Row]:
    """Rows of two numbers or more, from all along the sheet. A sheet without any holds no record."""
    return [row for row in _spread(grid) if len(list(islice(filter(_is_number, row), 2))) == 2]


def _check_commas(grid: Grid) -> None:
    """Split at its decimal commas, `1,5 2,5` would be the numbers 1 and 5, with `5 2` between them."""
    rows = sample(grid) if grid.separator == "," else []
    split = [row for row in rows if any(_TWO_HALVES.fullmatch(cell) and not _is_number(cell) for cell in row[1:-1])]
    if len(split) * 2 > len(rows) and not any("." in cell for row in split for cell in row[1:]):
        raise FileError(
            f"it is not clear where the columns part in {quote(','.join(split[0]))}. Save it with decimal points, or "
            "with semicolons between the columns and no spaces inside the numbers."
        )


def _take_off_units(grid: Grid) -> dict[int, str]:
    """For each column whose cells mostly end in one length or force, as `1.5 mm`: that unit, now gone from them."""
    found: Counter[tuple[int, str]] = Counter()
    rows = [row for row in _spread(grid) if _width(row)]
    for row in rows:
        for place, cell in enumerate(row):
            if len(cell) < 60 and not cell[-1:].isdigit() and (parts := split_number(cell, ".")):
                found[place, parts[1]] += 1
    usual = (key for key, count in found.items() if count * 2 > len(rows))
    units = {place: unit for place, unit in usual if size(bare(unit), DISPLACEMENT) or size(bare(unit), LOAD)}
    for place, unit in units.items():
        for row in grid.rows:
            if place < len(row) and (number := tidy(row[place]).removesuffix(unit).strip())[-1:].isdigit():
                row[place] = number
    return units


class Layout:
    """`columns` are those of numbers. `body` has the rows from `start`, and `left_out` the numbers of other rows
    that could be taken for readings. `count` is the number of points that a file in the PEER format announces."""

    def __init__(self, grid: Grid) -> None:
        _check_commas(grid)
        self._cell_units = _take_off_units(grid)
        self._grid, self._sample, rows = grid, sample(grid), grid.rows
        counts = Counter(place for row in self._sample for place, cell in enumerate(row) if _is_number(cell))
        self._places = sorted(place for place, count in counts.items() if count * 4 >= len(self._sample))
        none = FileError("it has no two columns of numbers, for displacement and load.")
        if len(self._places) < 2:
            raise none
        self._width = Counter(map(len, self._sample)).most_common(1)[0][0]
        self._counted = sum(not re.search(r"\d", row[0]) for row in self._sample) * 2 < len(self._sample)
        self._tagged = sum(map(_is_summary, self._sample)) * 2 > len(self._sample)  # as in a log of peaks and valleys

        readings: list[int] = []
        wordy: list[int] = []
        run = 0
        for at, row in enumerate(rows[:_LONGEST_PREAMBLE]):
            if self._is_reading(row):
                readings.append(at)
                if (run := run + 1) == 3:
                    break
            elif self._is_heading(row):
                wordy.append(at)
                run = 0
        if not readings:
            raise none
        wordy = [at for at in wordy if at < readings[-1]]
        self.start = wordy[-1] + 1 if wordy else readings[0]
        self.columns, first_heading = self._headings(wordy)
        self._peer([at for at in range(readings[0]) if _width(rows[at])])
        titles = (tidy(cell) for row in rows[: min(first_heading, self.start)] for cell in row if _is_word(cell))
        self.title = next(titles, "")[:120] if grid.separator != " " else " ".join(titles)[:120]

        stop = len(rows)
        self.left_out = [at + 1 for at in readings if at < self.start]
        while self.start < stop and self._is_note(rows[self.start]):
            self.left_out += [self.start + 1] if _width(rows[self.start]) else []
            self.start += 1
        while self.start < stop and self._is_note(rows[stop - 1]):
            self.left_out += [stop] if _width(rows[stop - 1]) else []
            stop -= 1
        self.left_out.sort()
        self.body = rows[self.start : stop]
        self._check_widths()

    def _is_labelled(self, row: Row) -> bool:
        """Max or Mean in any cell, or any word in a first column that otherwise counts or gives the time."""
        if _is_summary(row) and not self._tagged:
            return True
        return self._counted and _is_word(row[0]) and not re.search(r"\d", row[0])

    def _is_reading(self, row: Row) -> bool:
        numbers = sum(_is_number(_cell(row, place)) for place in self._places)
        return numbers >= 2 and not self._is_labelled(row) and not self._is_heading(row)

    def _is_heading(self, row: Row) -> bool:
        row = _rejoined(row, self._width) if self._grid.separator == " " else row
        words = [cell for place in self._places if _is_word(cell := _cell(row, place))]
        if any(map(is_unit, words)) and not any(map(_is_number, row)):
            return True
        return len(words) * 2 > len(self._places) or self._roles(words) == 2

    def _is_note(self, row: Row) -> bool:
        cells = [_cell(row, place) for place in self._places]
        lost = sum(bool(_NO_READING.fullmatch(cell)) for cell in cells) > 1
        return not (lost or any(map(_is_number, cells))) or self._is_labelled(row)

    @staticmethod
    def _roles(cells: Row) -> int:
        return sum(any(is_named(column(0, cell), role) for cell in cells) for role in (DISPLACEMENT, LOAD))

    def _headings(self, wordy: list[int]) -> tuple[list[Column], int]:
        """The columns, from the row that names them best and the last row of units; and the first of those rows."""
        rows = {at: self._grid.rows[at] for at in wordy[-20:]}
        if self._grid.separator == " ":  # headings line up with the numbers only if there are as many
            rows = {at: cells for at, row in rows.items() if len(cells := _rejoined(row, self._width)) == self._width}
        rows = {at: row for at, row in rows.items() if len(row) > self._places[-1]}

        def share_of_units(row: Row) -> float:
            cells = [row[place] for place in self._places if not is_blank(row[place])]
            return sum(map(is_unit, cells)) / max(len(cells), 1)

        of_units = [at for at, row in rows.items() if share_of_units(row) >= 0.5 and self._roles(row) < 2][-1:]

        def merit(at: int) -> tuple[int, bool, int]:
            cells = [rows[at][place] for place in self._places]
            return self._roles(cells), any(is_unit(column(0, cell).unit) for cell in cells), at

        of_names = sorted(rows.keys() - of_units, key=merit)[-1:]
        if of_names and not of_units and not merit(of_names[0])[1]:  # units that we do not know, under their names
            of_units = [at for at in rows if at == of_names[0] + 1 and not self._roles(rows[at])]
        names, units = (rows[found[0]] if found else [] for found in (of_names, of_units))
        self._heading_width = max(len(names), len(units))
        columns = [
            column(place, _cell(names, place), self._cell_units.get(place) or _cell(units, place))
            for place in self._places
        ]
        return columns, min([*of_names, *of_units, self.start])

    def _peer(self, above: list[int]) -> None:
        """A title, the number of points, and then displacement in mm and load in kN."""
        self.count: int | None = None
        rows = self._grid.rows
        lone = {at: tidy(" ".join(rows[at])) for at in above[1:]}
        counts = [at for at, text in lone.items() if re.fullmatch(r"[1-9]\d{0,8}", text, re.ASCII)]
        if not counts or self._cell_units or self._roles([one.heading for one in self.columns]) == 2:
            return
        if not any(self._is_heading(rows[at]) for at in above if at > counts[0]):
            self.count, self.start, self._heading_width = int(lone[counts[0]]), counts[0] + 1, 0
            self.columns = [column(place, "") for place in self._places]

    def _check_widths(self) -> None:
        """An unquoted comma or space inside a number would shift the cells after it."""
        if self._grid.separator == " ":
            uneven = [at for at, row in enumerate(self.body) if row and not self._is_even(row) and _is_number(row[-1])]
            if len(uneven) > max(2, len(self.body) // 20):
                raise FileError(
                    f"row {self.start + uneven[0] + 1} has {len(self.body[uneven[0]])} cells between its spaces where "
                    f"{self._width} are expected, and {len(uneven) - 1:,} more rows differ. Save the file with commas "
                    "or semicolons, and without spaces inside its numbers."
                )
        width = self._heading_width or self._width
        if self._grid.separator == "," and max(map(len, self.body), default=0) > width:
            for at, row in enumerate(self.body, self.start + 1):
                if len(row) > width and any(map(_is_number, row[width:])) and not self._is_note(row):
                    raise FileError(
                        f"row {at} has {_width(row)} cells where {width} are expected. If its numbers have commas in "
                        "them, save the file with semicolons or tabs."
                    )

    def _is_even(self, row: Row) -> bool:
        """Whether a row that was split at spaces has all its cells, and after them at most a remark."""
        return len(row) == self._width or (len(row) > self._width and _is_word(row[self._width]))

    def restarts(self, chosen: list[Column], unread: Indices) -> list[int]:
        """Of the `unread` places in `body`, those where the headings come again, with the notes just above them.

        Loggers repeat them for each block. Other headings open another table, which must not be joined to this one.
        """

        def cells(row: Row) -> tuple[str, ...]:
            row = _rejoined(row, self._width) if self._grid.separator == " " else row
            return tuple(_cell(row, one.place).strip() for one in chosen)

        @cache
        def is_heading(texts: tuple[str, ...]) -> bool:
            named = self._roles(texts) == 2 or any(is_unit(column(0, text).unit or text) for text in texts)
            return all(map(_is_word, texts)) and (named or _is_summary(texts) or texts in known)

        known = set(map(cells, self._grid.rows[: self.start]))
        found: set[int] = set()
        for at in unread.tolist():
            if is_heading(texts := cells(self.body[at])):
                if texts not in known:
                    raise FileError(
                        f"row {self.start + at + 1} starts another table, headed {', '.join(map(quote, texts))}. "
                        "Keep one record to a file or sheet."
                    )
                above = at
                while above >= 0 and above not in found and (above == at or self._is_note(self.body[above])):
                    found.add(above)
                    above -= 1
        return sorted(found)

    def lines(self) -> Indices:
        """The places in `body` that are not empty lines. A row of empty cells is a gap, and an empty line is not."""
        filled = np.fromiter(map(len, self.body), int, len(self.body)) > 1
        short = np.flatnonzero(~filled)
        filled[short] = [bool(_width(self.body[at])) for at in short.tolist()]
        return np.flatnonzero(filled)

    def cells(self, one: Column) -> list[str]:
        place = one.place
        if self._grid.separator == " ":  # a missing cell has shifted the others
            return [row[place] if self._width > place and self._is_even(row) else "" for row in self.body]
        return [row[place] if len(row) > place else "" for row in self.body]

    def mark(self, chosen: list[Column]) -> str | None:
        """The decimal mark, as the chosen columns show it or else as all do."""
        own, every = (
            [_cell(row, c.place) for row in self._sample for c in columns] for columns in (chosen, self.columns)
        )
        return decimal_mark(every, self._grid.separator) or decimal_mark(own, self._grid.separator)

    def numbers(self, one: Column, mark: str | None) -> Values:
        """NaN where a cell is not a number."""
        cells, values = self.cells(one), np.full(len(self.body), np.nan)
        for start in range(0, len(cells), _CHUNK):
            chunk = cells[start : start + _CHUNK]
            if _PLAIN[mark].fullmatch("".join(chunk)):
                plain = [cell.replace(",", ".") or "nan" for cell in chunk] if mark == "," or "" in chunk else chunk
                try:
                    values[start : start + _CHUNK] = list(map(float, plain))
                    continue
                except ValueError:
                    pass
            for at, cell in enumerate(chunk, start):
                try:
                    values[at] = parse_number(cell, mark)
                except AmbiguousNumberError as error:
                    raise FileError(f"row {self.start + at + 1}, column {one.quoted}: {error}") from None
        # A stray one is a gap. Many are a notation, such as (1.5) for -1.5, and skipping them would misread the record.
        odd = [at for at in np.flatnonzero(np.isnan(values)).tolist() if _LIKE_A_NUMBER.match(tidy(cells[at]))]
        if len(odd) > max(2, len(cells) // 100):
            raise FileError(
                f"row {self.start + odd[0] + 1}, column {one.quoted}: {quote(cells[odd[0]])} is not a plain number, "
                f"and nor are {len(odd) - 1:,} more. Write them as in -1.5."
            )
        return values
