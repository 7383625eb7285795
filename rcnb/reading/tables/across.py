"""A schedule with a column for each member. It is turned on its side, and then read as any table is."""

from collections import Counter
from dataclasses import replace
from itertools import zip_longest

from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.grid import Grid
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.cells.sheet import Unreadable
from rcnb.reading.tables.column_units import states_units
from rcnb.reading.tables.columns import Remark, TableLayout, sheet_row
from rcnb.reading.tables.headers import key, keys
from rcnb.reading.tables.heading import NameOf, cell_at, words_of
from rcnb.reading.tables.layout import NOTE, Finder, is_value
from rcnb.reading.tables.matching import split_layer
from rcnb.reading.tables.vocabulary import CASE, DITTO, SAME_AS_LEFT

_LABEL_COLUMNS, _LABEL_ROWS = 8, 300  # where the inputs' names are looked for
_UNEVEN = Text(
    "{line} has more cells than the other rows. A number with a comma in it needs quotation marks.",
    "{line}のセル数が他の行より多くなっています。カンマを含む数値は引用符で囲んでください。",
)
_REPEATED = Text(
    "{line} starts a second block of members. Put all members side by side, or give each block a sheet of its own.",
    "{line}から2つ目の部材の表が始まっています。全部材を横に並べるか、表ごとにシートを分けてください。",
)


class UnclearDitto(Unreadable):
    __slots__ = ()
    reason = Text(
        f"may mean the cell above or the member before; write the value, or {SAME_AS_LEFT}",
        f"は上のセルと左の部材のどちらを指すか判別できない。値を書くか、{SAME_AS_LEFT} とする",
    )


def _turned(grid: Grid, rows: list[list[str]]) -> Grid:
    copies = {(position, row) for row, position in grid.copies if row < len(rows) and rows[row]}
    return grid._replace(rows=[list(cells) for cells in zip_longest(*rows, fillvalue="")], copies=copies)


def find_labels(grid: Grid, name_of: NameOf) -> Finder:
    """The inputs that are named down the first columns of a sheet."""
    corner = [row[:_LABEL_COLUMNS] for row in grid.rows[:_LABEL_ROWS]]
    return Finder(_turned(grid._replace(copies=()), corner), name_of, across=True)


def _names_cases(row: list[str]) -> bool:
    return any(key(cell) in keys(("case", *CASE.sure, *CASE.likely)) for cell in row[:_LABEL_COLUMNS])


def _is_layer(row: list[str]) -> bool:
    return any(split_layer(tidy(label))[1] for label in words_of(row)[:1])


def _table_rows(grid: Grid, labels: Finder) -> list[int]:
    """From the row of the members' names to the last that has a label and a value, without subheadings and notes."""
    rows, after_labels = grid.rows, labels.filled[labels.top] + 1
    first, last = min(labels.named), max(labels.named)
    members = [position for position, cell in enumerate(rows[first]) if position >= after_labels and cell.strip()]
    for index in reversed(range(first)):
        filled = sum(bool(cell_at(rows[index], position).strip()) for position in members)
        is_title = len(words_of(rows[index])) < 2 and bool("".join(rows[index][:after_labels]).strip())
        if is_title or not filled:
            continue
        if filled * 2 < len(members) or states_units(" ".join(rows[index])):
            break
        first = index
        if _names_cases(rows[index]) or not "".join(rows[index - 1]).strip():
            break
    kept = []
    for index in range(first, len(rows)):
        words = words_of(rows[index])
        over_layers = index < last and _is_layer(rows[index + 1]) and not _is_layer(rows[index])
        is_lone = len(words) < 2 and (index not in labels.named or over_layers) and index != first
        has_values = any(is_value(cell_at(rows[index], position)) for position in members)
        is_note = words and NOTE.match(tidy(words[0])) and not has_values
        is_note = is_note and (index > last or states_units(" ".join(words)))
        if not is_lone and not is_note:
            kept.append(index)
    return kept


def _refuse_misfits(grid: Grid, kept: list[int]) -> None:
    usual = Counter(len(grid.rows[index]) for index in kept).most_common(1)[0][0]
    opening = grid.rows[kept[0]]
    for index in kept:
        row = grid.rows[index]
        if grid.separator and "".join(row[max(usual, len(opening)) :]).strip():
            raise FileError(_UNEVEN.fill(line=sheet_row(index + 1)))
        is_repeat = index != kept[0] and words_of(row)[:1] == words_of(opening)[:1] and (index, 0) not in grid.copies
        if is_repeat and _names_cases(row):
            raise FileError(_REPEATED.fill(line=sheet_row(index + 1)))


def _without_dittos(cells: list[str]) -> list[str]:
    filled: list[str] = []
    for cell in cells:
        if cell.strip() == SAME_AS_LEFT and filled:
            filled.append(filled[-1])
        else:
            filled.append(UnclearDitto(cell) if cell in DITTO else cell)
    return filled


def layout_across(grid: Grid, labels: Finder, has_segments: bool) -> TableLayout:
    kept = _table_rows(grid, labels)
    _refuse_misfits(grid, kept)
    rows: list[list[str]] = [[] for _ in range(kept[-1] + 1)]
    for index in kept:
        rows[index] = grid.rows[index]
    layout = Finder(_turned(grid, rows), labels.name_of, across=True).layout(has_segments=has_segments)
    for column in layout.columns:
        column.cells = _without_dittos(list(column.cells))
    around, after = [], []
    for index in sorted(set(range(len(grid.rows))) - set(kept)):
        if words_of(grid.rows[index]):
            around.append(Remark(sheet_row(index + 1), " ".join(words_of(grid.rows[index]))))
            if index > kept[0]:
                after.append(around[-1])
    subheading = ""
    for index in range(kept[0], kept[-1] + 1):  # on a row of its own, as 上端筋 over 1段目
        if index not in kept:
            subheading = "".join(words_of(grid.rows[index])[:1])
        for column in layout.columns:
            if column.position == index and subheading:
                column.above.insert(0, subheading)
    return replace(layout, grid=grid, across=True, remarks=around + layout.remarks, left_out=after + layout.left_out)
