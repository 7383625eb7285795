"""A schedule with a column for each member. It is turned on its side, and then read as any table is."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from rcnb.core.text import Text
from rcnb.reading import rules
from rcnb.reading.cells.grid import Grid
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.cells.sheet import Unreadable
from rcnb.reading.headers import Vocabulary, key, keys
from rcnb.reading.locate import LAYER, NOTE, HeaderRow, find_header, is_value, table_under
from rcnb.reading.table import Remark, Table, cell_at, sheet_line, words_of
from rcnb.reading.titles import states_units
from rcnb.reading.vocabulary import CASE, DITTO, SAME_AS_LEFT

_LABEL_COLUMNS, _LABEL_ROWS = 8, 300  # where the inputs' names are looked for


class UnclearDitto(Unreadable):
    __slots__ = ()
    reason = Text(
        "may mean the cell above or the member before; write the value, or 同左",
        "は上のセルと左の部材のどちらを指すか判別できない。値を書くか、同左 とする",
    )


def _turned(grid: Grid, rows: list[list[str]]) -> Grid:
    copies = {(position, row) for row, position in grid.copies if row < len(rows) and rows[row]}
    return grid._replace(rows=[list(cells) for cells in zip_longest(*rows, fillvalue="")], copies=copies)


def find_labels(grid: Grid, vocabulary: Vocabulary) -> HeaderRow:
    """The inputs that are named down the first columns of a sheet."""
    corner = [row[:_LABEL_COLUMNS] for row in grid.rows[:_LABEL_ROWS]]
    return find_header(_turned(grid._replace(copies=()), corner), vocabulary, across=True)


def _names_cases(row: list[str]) -> bool:
    return any(key(cell) in keys(("case", *CASE.sure, *CASE.likely)) for cell in row[:_LABEL_COLUMNS])


def _is_layer(row: list[str]) -> bool:
    return any(LAYER.search(tidy(label)) for label in words_of(row)[:1])


def _table_rows(grid: Grid, labels: HeaderRow) -> list[int]:
    """From the row of the members' names to the last that has a label and a value, without subheadings and notes."""
    rows, after_labels = grid.rows, labels.at + 1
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


def _refuse_misfits(grid: Grid, kept: list[int], file: str) -> None:
    usual = Counter(len(grid.rows[index]) for index in kept).most_common(1)[0][0]
    opening = grid.rows[kept[0]]
    for index in kept:
        row = grid.rows[index]
        if grid.separator and "".join(row[max(usual, len(opening)) :]).strip():
            raise rules.UNEVEN_ROW.error(file, sheet_line(index + 1))
        is_repeat = index != kept[0] and words_of(row)[:1] == words_of(opening)[:1] and (index, 0) not in grid.copies
        if is_repeat and _names_cases(row):
            raise rules.TWO_TABLES.error(file, sheet_line(index + 1))


def _without_dittos(cells: Sequence[str]) -> list[str]:
    filled: list[str] = []
    for cell in cells:
        if cell.strip() == SAME_AS_LEFT and filled:
            filled.append(filled[-1])
        else:
            filled.append(UnclearDitto(cell) if cell in DITTO else cell)
    return filled


def table_across(grid: Grid, labels: HeaderRow, file: str) -> Table:
    kept = _table_rows(grid, labels)
    _refuse_misfits(grid, kept, file)
    rows = [grid.rows[index] if index in kept else [] for index in range(kept[-1] + 1)]
    table = table_under(find_header(_turned(grid, rows), labels.vocabulary, across=True), file)
    others = [index for index, row in enumerate(grid.rows) if index not in kept and words_of(row)]
    subheadings, subheading = {}, ""
    for index in range(kept[0], kept[-1] + 1):  # on a row of its own, as 上端筋 over 1段目
        if index not in kept:
            subheading = "".join(words_of(grid.rows[index])[:1])
        subheadings[index] = (subheading,) if subheading else ()
    columns = tuple(
        replace(one, cells=_without_dittos(one.cells), above=(*subheadings.get(one.position, ()), *one.above))
        for one in table.columns
    )
    around = [Remark(sheet_line(index + 1), index + 1, [" ".join(words_of(grid.rows[index]))]) for index in others]
    titles = (*(remark for remark in around if remark.number <= kept[0]), *table.titles)
    left_out = (*(remark for remark in around if remark.number > kept[0]), *table.left_out)
    return replace(table, grid=grid, columns=columns, titles=titles, left_out=left_out)
