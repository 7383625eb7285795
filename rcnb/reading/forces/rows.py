"""The rows of a file of forces: which are load cases, and of what member as the file names it."""

import re
from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rcnb.core.doubts import Doubt
from rcnb.core.entry import quote
from rcnb.core.text import Text
from rcnb.reading import rules
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.cells.sheet import SPREADSHEET_ERROR, Uncalculated
from rcnb.reading.forces.columns import NUMBER, ForceColumns
from rcnb.reading.headers import clean_unit, key, keys
from rcnb.reading.heading import is_of_units
from rcnb.reading.locate import NOTE, is_total, is_value
from rcnb.reading.options import LOAD_CASE
from rcnb.reading.table import Column, Remark, words_of
from rcnb.reading.values import filled_down, is_plain, without_dittos
from rcnb.reading.vocabulary import COMBINED_TYPES, DITTO, SINGLE_TYPES

# The load case of the rows under it, as in `Load case: wind` and `name=Beams case=L+E`.
_BLOCK = re.compile(
    r"(?:^\W*(?:荷重ケース|荷重組合せ|ケース|load case|combination|case)\s*[:：= ]|\s(?:ケース|case)\s*[:：=])\s*(.{1,60})$",
    re.I,
)
CASE, REMARK, SUBHEADING, TOTAL, OTHER_TABLE = range(5)  # what a row may be


class Rows(NamedTuple):
    """Each index is one of the table's rows."""

    cases: Sequence[int]
    names: Sequence[str]  # of each case's member
    left_out: Sequence[Remark]
    uneven: set[int]  # the rows whose cells do not line up
    is_filled: bool  # an empty name stood for the one above
    doubts: Sequence[Doubt]


def picked(cells: Sequence[str], rows: Sequence[int]) -> Sequence[str]:
    return cells if len(rows) == len(cells) else [cells[row] for row in rows]


def _unlike_cases(found: ForceColumns, member: Column) -> list[int]:
    """Nearly every row has a number for its demand and a name that is no total, and is not looked at further."""
    demand, totals = found.chosen["demand"][0], set(filter(is_total, set(member.cells)))
    if not totals and is_plain(demand.cells) and {"", "-"}.isdisjoint(demand.cells):
        return []
    odd = {cell for cell in set(demand.cells) if not NUMBER.fullmatch(tidy(cell))}
    return [
        at
        for at, (name, cell) in enumerate(zip(member.cells, demand.cells, strict=True))
        if cell in odd or name in totals
    ]


def _kind(found: ForceColumns, member: Column, at: int, names: set[str], is_between: bool) -> int:
    """To lose a row could be to lose the load case that governs, so one that bears on a member is kept."""
    table, used = found.mapper.table, [column for columns in found.inputs.values() for column in columns]
    row, name = table.grid.rows[table.row_numbers[at] - 1], member.cells[at].strip()
    words, cells = words_of(row), {column: column.cells[at].strip() for column in used}
    forces = [cell for cell in cells.values() if cell not in ("", name)]
    repeats = [
        cell in (*c.labels, *c.above, c.unit_cell) or (c.unit and clean_unit(cell) == c.unit)
        for c, cell in cells.items()
    ]
    if not words or (forces and all(repeats)) or (not forces and _BLOCK.search(" ".join(words))):
        return REMARK
    is_header = name in member.labels and not any(map(is_value, row))
    if (is_header and forces) or any(is_of_units(cell, found.words.vocabulary) for cell in forces):
        return OTHER_TABLE
    if is_total(name):
        return TOTAL if forces and (is_between or len(names - {""}) == 1) else REMARK
    is_note = bool(NOTE.match(tidy(words[0]))) and key(name) not in names - {""}
    if words == [name]:
        return SUBHEADING if "" in names and not is_note else REMARK
    if is_header or is_note:
        return REMARK
    has_load = any(column.cells[at].strip() for column in found.chosen.get(LOAD_CASE, ()))
    is_member = (
        key(name) in names - {""} or name in DITTO or (has_load and (is_between or not name or name[-1].isdigit()))
    )
    return CASE if forces or is_member or (at in table.short and any(map(is_value, row[1:]))) else REMARK


def _nameless(found: ForceColumns, member: Column, cells: Sequence[str], rows: Sequence[int]) -> Doubt | None:
    """Where a force could be another member's. In a table that repeats its names, an empty one is a slip, and may be
    that of the member below."""
    distinct, table = dict.fromkeys(cells), found.mapper.table
    wrong = [cell for cell in distinct if isinstance(cell, Uncalculated) or SPREADSHEET_ERROR.fullmatch(cell)]
    empty = [cell for cell in distinct if not cell.strip()]
    if empty:
        written = [cell for cell in cells if cell.strip()]
        repeats = any(cell.strip() and cell == above for above, cell in pairwise(without_dittos(cells)))
        if repeats or (len(set(written)) < len(written) and 2 * len(written) > len(cells)) or not cells[0].strip():
            wrong += empty
    if not wrong:
        return None
    typed = Text(" ({typed})", "（{typed}）").fill(typed=quote(wrong[0])) if wrong[0].strip() else ""
    return rules.WHOSE_FORCE.doubt(
        table.file, table.line(rows[cells.index(wrong[0])]), column=member.title, found=typed
    )


def sort_rows(found: ForceColumns, member: Column) -> Rows:
    table, mapper = found.mapper.table, found.mapper
    every, odd = range(len(table.row_numbers)), _unlike_cases(found, member)
    plain = sorted(set(every).difference(odd)) if odd else every
    names = set(map(key, set(picked(member.cells, plain))))
    between = {at: bool(plain) and plain[0] < at < plain[-1] for at in odd}
    kinds = {at: _kind(found, member, at, names, between[at]) for at in odd}
    named = [at for at in every if kinds.get(at, CASE) in (CASE, SUBHEADING)] if odd else every
    cases = [at for at in named if kinds.get(at) != SUBHEADING] if odd else every
    doubts, left_out = [], []
    for at in (at for at, kind in kinds.items() if kind not in (CASE, SUBHEADING)):
        number = table.row_numbers[at]
        if words_of(table.grid.rows[number - 1]):
            left_out.append(Remark(table.line(at), number, table.grid.rows[number - 1], between[at]))
        if kinds[at] == TOTAL:
            doubts.append(rules.SUBTOTAL.doubt(table.file, table.line(at), [mapper.leave_out(table.line(at))]))
        elif kinds[at] == OTHER_TABLE and not any(doubt.rule == rules.TWO_TABLES.name for doubt in doubts):
            doubts.append(rules.TWO_TABLES.doubt(table.file, table.line(at)))
    if not cases:
        raise rules.NO_CASES.error(table.file, Text("row {n}", "{n} 行目").fill(n=table.header_numbers[0]))
    typed = picked(member.cells, named)
    doubts += filter(None, [_nameless(found, member, typed, named)])
    filled = filled_down(typed)
    if len(cases) < len(named):
        filled = [name for at, name in zip(named, filled, strict=True) if kinds.get(at) != SUBHEADING]
    last = max(column.position for column in (*found.forces, *found.chosen["demand"]))
    uneven = {*table.uneven, *(at for at, length in table.short.items() if length <= last)}
    return Rows(cases, filled, left_out, uneven, "" in set(map(str.strip, set(typed))), doubts)


def stated_types(found: ForceColumns, rows: Rows) -> dict[str, bool]:
    """Whether each load case is a single load, where a column such as CaseType says so."""
    types = dict.fromkeys(keys(SINGLE_TYPES), True) | dict.fromkeys(keys(COMBINED_TYPES), False)
    for column in found.free:
        if any(types.get(key(cell)) for cell in column.sample):
            pairs = set(zip(load_cases(found, rows) or (), picked(column.cells, rows.cases), strict=False))
            return {name: types[key(cell)] for name, cell in pairs if key(cell) in types}
    return {}


def load_cases(found: ForceColumns, rows: Rows) -> Sequence[str] | None:
    """Each case's, from their column or else from the title of its block; None if the file names none."""
    table = found.mapper.table
    columns = [filled_down(picked(column.cells, rows.cases)) for column in found.chosen.get(LOAD_CASE, ())]
    if columns:
        cells = columns[0] if len(columns) == 1 else list(map(" ".join, zip(*columns, strict=True)))
        return cells if all(cell == cell.strip() for cell in set(cells)) else list(map(str.strip, cells))
    blocks = {one.number: title[1] for one in (*table.titles, *rows.left_out) if (title := _BLOCK.search(one.text))}
    numbers, titles = list(blocks), ["", *blocks.values()]
    return [titles[bisect(numbers, table.row_numbers[at])] for at in rows.cases] if blocks else None
