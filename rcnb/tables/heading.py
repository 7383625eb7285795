"""The rows of a header as each column's labels, headings and unit."""

from collections.abc import Callable, Sequence

from rcnb.cells.numbers import is_blank, tidy
from rcnb.tables.columns import TableColumn
from rcnb.tables.headers import UNIT, clean_unit, key, unit_of
from rcnb.tables.vocabulary import DITTO, UNIT_COLUMN

NameOf = Callable[[str], str | None]  # the quantity that a header names, if it names one


def cell_at(row: Sequence[str], position: int) -> str:
    return row[position] if 0 <= position < len(row) else ""


def is_unit(cell: str) -> bool:
    return UNIT.fullmatch(clean_unit(cell)) is not None or tidy(cell) in ("[-]", "(-)")


def words_of(row: Sequence[str]) -> list[str]:
    """A row's texts, with a merged one counted once."""
    return list(dict.fromkeys(cell.strip() for cell in row if not is_blank(cell)))


def _spread(rows: list[list[str]], merged: list[bool]) -> list[list[str]]:
    """Each heading in every column that it covers. Saved as text, a merged heading is in the first of them alone."""
    spread = [list(row) for row in rows]
    for level, row in enumerate(rows[:-1]):
        if merged[level]:
            continue
        heading = ""
        for position, text in enumerate(row):
            has_label = any(lower[position] not in ("", text) for lower in rows[level + 1 :])
            opens_group = any(upper[position] not in ("", cell_at(upper, position - 1)) for upper in rows[:level])
            if text:
                heading = text if has_label else ""
            elif has_label and not opens_group:
                spread[level][position] = heading
            else:
                heading = ""
    return spread


def _header(column: TableColumn, main: str, name_of: NameOf) -> str:
    """The label that names a quantity, with its heading if it needs that; or else the one in the main row."""
    for label in (main, *column.labels):
        if label and label not in column.above and name_of(label):
            return label
    label = column.labels[-1] if column.labels else ""
    for heading in reversed(column.above):
        if label and heading != label and (heading == main or name_of(f"{heading} {label}")):
            return f"{heading} {label}"
    named = [label for label in column.labels if name_of(label)]
    return next(filter(None, (*named, main, *column.labels)), "")


def read_heading(
    above: list[str], rows: list[list[str]], main: int, merged: list[bool], name_of: NameOf
) -> list[TableColumn]:
    """`rows` are the header's, all of one width, and `main` is the place of the one that names most.

    `above` is the row before them, which may hold headings or a title. `merged` says of it, and then of each row,
    whether it has merged cells.
    """
    width = len(above)
    named = [p for p in range(width) if any(row[p] and name_of(row[p]) for row in rows)] or range(width)
    has_units = [place != main and any(is_unit(row[p]) for p in named) for place, row in enumerate(rows)]
    levels, merges, unit_rows = [above], merged[:1], []
    for row, is_merged, of_units in zip(rows, merged[1:], has_units, strict=True):
        if of_units:
            unit_rows.append(row)
            row = [text if text and not is_unit(text) and name_of(text) else "" for text in row]
        levels.append(row)
        merges.append(is_merged)
    spread = _spread(levels, merges)

    columns: list[TableColumn] = []
    for position in range(width):
        column = TableColumn(position, "", labels=list(dict.fromkeys(filter(None, (r[position] for r in levels[1:])))))
        if not column.labels and above[position] and len(words_of(above)) > 1:  # merged over two rows, saved as text
            column.labels = [above[position]]
        for level, row in enumerate(spread):
            text = row[position]
            is_shared = level == 0 or text in (cell_at(row, position - 1), cell_at(row, position + 1))
            if text and is_shared and column.labels and text != column.labels[-1]:
                column.above.append(text)
                if not unit_of(column.group) or unit_of(text):
                    column.group, column.is_grouped = text, bool(levels[level][position])
        if not column.group and columns and not above[position] and columns[-1].group in above:
            column.group = columns[-1].group
        for text in (row[position] for row in unit_rows):
            if text in DITTO and columns:
                column.unit = columns[-1].unit
            elif text and text not in column.labels and column.labels:
                column.unit = "" if key(text) in UNIT_COLUMN else clean_unit(text)
            elif text and not column.labels:
                column.labels = [text]
        column.header = _header(column, rows[main][position], name_of)
        for label in column.labels:
            if label != column.header and label not in column.above:
                column.unit = column.unit or unit_of(label)
        columns.append(column)
    return columns
