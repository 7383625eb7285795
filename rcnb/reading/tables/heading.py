"""The rows of a header as each column's labels, headings and unit."""

from collections.abc import Callable, Sequence

from rcnb.reading.cells.numbers import is_blank, tidy
from rcnb.reading.tables.columns import TableColumn
from rcnb.reading.tables.headers import UNIT, clean_unit, key, unit_of
from rcnb.reading.tables.vocabulary import DITTO, UNIT_COLUMN

NameOf = Callable[[str], str | None]  # the quantity that a header names, if it names one
_ALSO_SYMBOLS = ("t", "N", "M", "ft", "Pa")  # units, but not in a row of symbols


def cell_at(row: Sequence[str], position: int) -> str:
    return row[position] if 0 <= position < len(row) else ""


def is_unit(cell: str) -> bool:
    return UNIT.fullmatch(clean_unit(cell)) is not None or tidy(cell) in ("[-]", "(-)")


def words_of(row: Sequence[str]) -> list[str]:
    """A row's texts, with a merged one counted once."""
    return list(dict.fromkeys(cell.strip() for cell in row if not is_blank(cell)))


def under_heading(heading: str, label: str) -> str:
    """The two as one header, in which a label such as N does not read as a unit."""
    return f"{label} ({heading})" if is_unit(label) else f"{heading} {label}"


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
            return under_heading(heading, label)
    named = [label for label in column.labels if name_of(label)]
    return next(filter(None, (*named, main, *column.labels)), "")


def _split_units(row: list[str], named: list[int], is_main: bool, name_of: NameOf) -> tuple[list[str], list[str]]:
    """A row's labels, and its units. In a row of units, a text that names nothing is a unit, if an unknown one."""
    cells = [row[position] for position in named if row[position] and not is_blank(row[position])]
    count = sum(is_unit(cell) and cell not in _ALSO_SYMBOLS for cell in cells)
    is_of_units = (
        not is_main and any(map(is_unit, cells)) and count >= sum(not is_unit(c) and bool(name_of(c)) for c in cells)
    )
    is_of_units = is_of_units and (count > 0 or all(map(is_unit, words_of(row))))
    labels, units = [], []
    for text in row:
        is_label = not is_unit(text) or (text in _ALSO_SYMBOLS and not is_of_units)
        if is_of_units and is_label:
            is_label = name_of(text) is not None
        labels.append(text if is_label else "")
        units.append("" if is_label else text)
    return labels, units


def read_heading(
    above: list[list[str]], rows: list[list[str]], main: int, merged: list[bool], name_of: NameOf
) -> list[TableColumn]:
    """`rows` are the header's, all of one width, and `main` is the place of the one that names most.

    `above` are the rows before them, which may hold headings or a title. `merged` says of each of those, and then of
    each of `rows`, whether it has merged cells.
    """
    width = len(rows[0])
    named = [p for p in range(width) if any(row[p] and name_of(row[p]) for row in rows)] or list(range(width))
    split = [_split_units(row, named, place == main, name_of) for place, row in enumerate(rows)]
    levels = [*above, *(labels for labels, _ in split)]
    spread = _spread(levels, merged)

    columns: list[TableColumn] = []
    for position in range(width):
        labels = [texts[position] for texts, _ in split if texts[position]]
        units = [texts[position] for _, texts in split if texts[position]]
        if not labels:  # merged over two rows, and saved as text
            labels = [row[position] for row in above if row[position] and len(words_of(row)) > 1][-1:]
        if not labels and units:
            labels = [units.pop(0)]
        column = TableColumn(position, "", labels=list(dict.fromkeys(labels)))
        for level, row in enumerate(spread):
            text = row[position]
            is_shared = level < len(above) or text in (cell_at(row, position - 1), cell_at(row, position + 1))
            if text and is_shared and labels and text != labels[-1] and text not in column.above:
                column.above.append(text)
                if not unit_of(column.group) or unit_of(text):
                    column.group, column.is_grouped = text, bool(levels[level][position])
        if not column.group and columns and not above[-1][position] and columns[-1].group in above[-1]:
            column.group = columns[-1].group
        for text in units:
            if text in DITTO and columns:
                column.unit = columns[-1].unit
            elif text not in labels and key(text) not in UNIT_COLUMN:
                column.unit = clean_unit(text)
        column.header = _header(column, split[main][0][position], name_of)
        for label in column.labels:
            if label != column.header and label not in column.above:
                column.unit = column.unit or unit_of(label)
        columns.append(column)
    return columns
