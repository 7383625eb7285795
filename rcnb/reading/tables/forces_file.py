"""A forces file as a table: its rows, and the numbers in its columns of forces."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcnb.core.entry import Entry, quote
from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.numbers import decimal_mark, tidy
from rcnb.reading.tables.columns import MOST_LISTED, Remark, TableColumn, TableLayout, first_few, listing
from rcnb.reading.tables.demands import may_be_factor
from rcnb.reading.tables.forces_columns import ForceColumns, find_columns, has_numbers
from rcnb.reading.tables.forces_headers import LOAD_CASES, TITLE_MARK, ForceHeaders
from rcnb.reading.tables.forces_names import filled_down, member_column, member_names
from rcnb.reading.tables.headers import clean_unit, key, keys, mentions
from rcnb.reading.tables.heading import cell_at, is_unit, words_of
from rcnb.reading.tables.layout import NOTE, is_value
from rcnb.reading.tables.mapping import headed, reference
from rcnb.reading.tables.options import ReadOptions
from rcnb.reading.tables.values import is_plain, read_column
from rcnb.reading.tables.vocabulary import DITTO, TOTALS

MEMBER, LOAD_CASE = "member", "load_case"  # what --map calls these columns
_SAMPLE = 20_000  # rows that show the decimal mark
_BLOCK = re.compile(
    r"\W*(?:荷重ケース|荷重組合せ|ケース|load case|combination|case)\s*[:：= ]\s*(.{1,60})", re.IGNORECASE
)
_NEGATIVE = re.compile(r"\s*(?:[△▲]\s*([\d.,]+)|\(([\d.,]+)\)|([\d.,]+)-)\s*")

_TWO_TABLES = Text(
    "{place} seems to begin another table, or to give another unit. Put all load cases under one header.",
    "{place}から別の表か別の単位が始まっているようです。すべての荷重ケースを1つの見出しの下にまとめてください。",
)
_BY_LOAD_CASE = Text(
    "{column} may be {what}, which cannot differ between load cases. Give it in the schedule or by --set, or apply it "
    'to the forces; then say that this column is not used, with --map "{target}=".',
    "{column}は{what}の可能性がありますが、荷重ケースごとには指定できません。部材表か --set で与えるか断面力に乗じたうえで、"
    '--map "{target}=" でこの列を使わないことを指定してください。',
)
_SUBTOTAL = Text(
    "{line} is a total that may be one member's. If it is a load case, give it its member; if not, take it out.",
    "{line}は1つの部材の合計の可能性があります。荷重ケースであれば部材名を入力し、そうでなければ除いてください。",
)
_UNEVEN = Text(
    "its cells do not line up with the header. A number with a comma in it needs quotation marks.",
    "セル数が見出しと合わない。カンマを含む数値は引用符で囲む。",
)
_EMPTY = Text(
    "the force is empty. Write 0, or - if there is none.", "断面力が空欄である。0 か、該当しなければ - を入力する。"
)
_LARGEST = Text(
    "{name} is the largest in size of {columns}.", "{meaning}には {columns} のうち絶対値が最大のものを用いた。"
)
_FILLED = Text(
    "A row with nothing in {column} is taken for the member above it.",
    "{column}が空欄の行は、直前の行と同じ部材とした。",
)
_LEFT_OUT = Text("Not load cases, and left out: {lines}.", "荷重ケースではないため除外しました: {lines}。")


class Forces(NamedTuple):
    """One input in each row."""

    values: NDArray[np.float64]  # the largest in size of its columns; NaN where there is none
    places: NDArray[np.intp]  # which of its columns that is
    problems: dict[int, tuple[TableColumn, Text]]  # by row


def _repeats_header(cell: str, column: TableColumn) -> bool:
    return cell.strip() in column.labels or (is_unit(cell) and clean_unit(cell) == column.unit)


def _signed(cells: Sequence[str]) -> Sequence[str]:
    """With a minus for the other ways of writing one: ▲45, (45) and 45-."""
    signed = []
    for cell in cells:
        negative = _NEGATIVE.fullmatch(cell) if type(cell) is str else None
        signed.append("-" + "".join(negative.groups("")) if negative else cell)
    return signed


class ForcesTable:
    """The load cases of a file. `notes` bear on every member's result."""

    def __init__(self, layout: TableLayout, words: ForceHeaders, options: ReadOptions) -> None:
        self.layout, self._words, self._options = layout, words, options
        titles = layout.columns[0].above
        self.labels = {column: words.label(column, titles) for column in layout.columns}
        self._mapped = {}
        for name in (MEMBER, LOAD_CASE):
            if words.mapped.get(name):
                self._mapped[name] = find_columns(layout, self.labels, name, words.mapped[name])
        named = [*self._mapped.get(MEMBER, ()), *self._mapped.get(LOAD_CASE, ())]
        self.columns = ForceColumns(layout, words, self.labels, [c for c in layout.columns if c not in named])
        self._free = [column for column in layout.columns if column not in (*named, *self.columns.used)]
        self._last_force = max(column.position for column in (*self.columns.used, *self.columns.forces))
        self._subheadings: set[int] = set()  # the numbers of the rows that only name a member
        self._uneven: set[int] = set()  # and of those whose cells do not line up
        self.notes = self.columns.assumptions()
        self.members: list[TableColumn] = []
        self.load_case: TableColumn | None = None

    def refuse_inputs(self, dismissed: list[str]) -> list[str]:
        """Ask about a column of factors or of another input. Gives those of `dismissed` that settle one."""
        headers, columns, settled = self._words.headers, self.layout.columns, []
        for column in self._free:
            match = headers.match(column.header)
            if may_be_factor(headers, column):
                what = Text("a factor", "係数")
            elif (
                match
                and match.kind == "sure"
                and match.name not in ("case", *self._words.inputs)
                and has_numbers(column)
            ):
                what = Text(match.name, f" {match.name} ")
            else:
                continue
            if what.en in headers.definition.inputs and column in self.columns.forces:  # such as N, beside an input N
                continue
            found = [typed for typed in dismissed if column in headed(columns, typed)]
            if not found:
                target = reference(columns, column)
                target = column.place.en if target in headers.definition.inputs else target
                raise FileError(_BY_LOAD_CASE.fill(column=column.title, what=what, target=target))
            settled += found
        return settled

    def names(self, schedule: Sequence[str]) -> Sequence[str]:
        """Find the columns of the member and of the load case. Gives each row's member, as typed."""
        words = self._words.headers.words["case"]
        others = [column for column in self._free if column not in self.columns.forces]
        self.members = self._mapped.get(MEMBER) or [member_column(self.layout, others, words.likely, schedule)]
        for column in others:
            if column not in self.members and key(column.header) == key(self.members[-1].header) != "":
                raise FileError(_TWO_TABLES.fill(place=column.title))
        self.load_case = self._load_case([column for column in self._free if column not in self.members])
        self._restore_rows()
        *places, marks = self.members
        names = member_names(self.layout, marks)
        if not all(map(str.strip, set(marks.cells))):
            self.notes.append(_FILLED.fill(column=marks.title))
        if places:
            return [" ".join(parts) for parts in zip(*(filled_down(c.cells) for c in places), names, strict=True)]
        return names

    def _load_case(self, free: list[TableColumn]) -> TableColumn | None:
        if LOAD_CASE in self._words.mapped:
            return next(iter(self._mapped.get(LOAD_CASE, ())), None)
        by_key = {key(column.header): column for column in free}
        for word in (*LOAD_CASES, "case", "case name", "ケース", "ケース名", "case no", "ケース番号"):
            if key(word) in by_key:
                return by_key[key(word)]
        for column in free:
            if (
                mentions(column.header, ("load", "case", "荷重", "ケース", "組合"))
                and column not in self.columns.forces
            ):
                return column
        return None

    def _is_load_case(self, row: list[str], remark: Remark, names: set[str]) -> bool:
        """Whether a row that passed for a note or a total is a load case, as a member's own total is."""
        member, used = self.members[-1], self.columns.used
        name = cell_at(row, member.position).strip()
        if name in member.labels or all(_repeats_header(cell_at(row, column.position), column) for column in used):
            return False
        if any(is_unit(cell_at(row, column.position)) for column in used):
            raise FileError(_TWO_TABLES.fill(place=remark.place))
        has_force = any(cell_at(row, column.position).strip() not in ("", name) for column in used)
        if key(name) in keys(TOTALS):
            if has_force and (remark.between or len(names - {""}) == 1):
                raise FileError(_SUBTOTAL.fill(line=remark.place))
            return False
        if name and (key(name) in names or name in DITTO):
            return len(words_of(row)) > 1
        if NOTE.match(tidy(remark.text)):
            return False
        is_named = self.load_case is not None and bool(cell_at(row, self.load_case.position).strip())
        return has_force or (not name and is_named) or (self._is_short(row) and any(map(is_value, row[1:])))

    def _is_short(self, row: list[str]) -> bool:
        return self.layout.grid.separator is not None and len(row) <= self._last_force

    def _restore_rows(self) -> None:
        """Take back the rows that were left out and bear on a member. To lose one could lose the one that governs."""
        layout, member, rows = self.layout, self.members[-1], self.layout.grid.rows
        numbers = layout.row_numbers
        self._uneven = {numbers[index] for index in layout.uneven}
        self._uneven |= {numbers[index] for index in layout.short if self._is_short(rows[numbers[index] - 1])}
        if not layout.left_out:
            return
        left_out = {remark.place: remark for remark in layout.left_out}
        names, restored = set(map(key, set(member.cells))), []
        for number in sorted(set(range(1, len(rows) + 1)).difference(numbers)):
            remark, row = left_out.get(layout.line(number)), rows[number - 1]
            if remark is None:
                continue
            is_name_alone = words_of(row) == [cell_at(row, member.position).strip()]
            if is_name_alone and "" in names and not NOTE.match(tidy(remark.text)):  # the rows under it are its own
                self._subheadings.add(number)
            elif not self._is_load_case(row, remark, names):
                continue
            elif self._is_short(row):
                self._uneven.add(number)
            restored.append(number)
            del left_out[remark.place]
        if restored:
            self.layout = replace(layout, row_numbers=sorted([*numbers, *restored]), left_out=list(left_out.values()))
            for column in layout.columns:
                cells = dict(zip(numbers, column.cells, strict=True))
                cells |= {number: cell_at(rows[number - 1], column.position) for number in restored}
                column.cells = [cells[number] for number in self.layout.row_numbers]

    def refuse_shifted_names(self, unknown: NDArray[np.bool_]) -> None:
        """A row whose cells do not line up may have lost its name. `unknown` marks the rows that have no member."""
        for row in np.flatnonzero(unknown).tolist() if self._uneven else ():
            number = self.layout.row_numbers[row]
            if number in self._uneven:
                raise FileError(
                    Text("{line}: {fault}", "{line}: {fault}").fill(line=self.layout.line(number), fault=_UNEVEN)
                )

    def block_titles(self) -> dict[int, str]:
        """The load cases that are named in a line above their rows, as in `Load case: wind`, by its number."""
        rows, titles = self.layout.grid.rows, {}
        for number in sorted(set(range(1, len(rows) + 1)).difference(self.layout.row_numbers)):
            found = _BLOCK.fullmatch(" ".join(words_of(rows[number - 1])).replace(TITLE_MARK, ""))
            if found:
                titles[number] = found[1]
        return titles

    def left_out(self) -> list[Text]:
        remarks = self.layout.left_out
        lines = [
            Text("{place} ({text})", "{place}（{text}）").fill(place=r.place, text=quote(r.text))
            for r in remarks[:MOST_LISTED]
        ]
        return [_LEFT_OUT.fill(lines=first_few(lines, len(remarks)))] if remarks else []

    def _mark(self) -> str | None:
        separator = self.layout.grid.separator
        if self._options.mark or (separator != ";" and all(is_plain(column.cells) for column in self.columns.used)):
            return self._options.mark or "."
        cells: list[str] = []
        for column in {*self.columns.used, *self.columns.forces}:
            cells += _signed([cell for cell in set(column.cells[:_SAMPLE]) if type(cell) is str])
        return decimal_mark(cells, separator)

    def _entry(self, name: str, column: TableColumn) -> Entry:
        unit, note = self.columns.unit(name, column)
        if note:
            self.notes.append(note)
        cells = column.cells
        if not is_plain(cells) or "-\n" in "\n".join([*cells, ""]):
            cells = _signed(cells)
        return read_column(self._words.headers.definition.inputs[name], cells, unit, "sure", self._mark())[0]

    def read(self, name: str) -> Forces:
        columns, numbers = self.columns.chosen[name], self.layout.row_numbers
        if len(columns) > 1:
            meaning = self._words.headers.definition.symbols[name].meaning
            labels = listing(Text(self.labels[column], self.labels[column]) for column in columns)
            self.notes.append(_LARGEST.fill(name=name, meaning=meaning, columns=labels))
        entries = [self._entry(name, column) for column in columns]
        problems: dict[int, tuple[TableColumn, Text]] = {}
        for column, found in zip(columns, entries, strict=True):
            for row in np.flatnonzero(np.isnan(found.values)).tolist():
                if numbers[row] in self._subheadings:
                    continue
                if is_unit(column.cells[row]):
                    raise FileError(_TWO_TABLES.fill(place=self.layout.line(numbers[row])))
                if found.problems is not None and found.problems[row] is not None:
                    problems.setdefault(row, (column, found.problems[row]))
                elif name == "demand" and (found.given[row] or not column.cells[row].strip()):
                    problems.setdefault(row, (column, _EMPTY))
        for row in np.flatnonzero(np.isin(numbers, list(self._uneven))).tolist() if self._uneven else ():
            problems[row] = columns[0], _UNEVEN
        values = np.array([found.values for found in entries])
        places = np.nan_to_num(np.abs(values), nan=-1).argmax(axis=0)
        return Forces(values[places, np.arange(len(numbers))], places, problems)
