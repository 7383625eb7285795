"""The rows of a header as each column's labels, headings and cell in the row of units."""

import re
from collections.abc import Sequence

from rcnb.reading.cells.numbers import is_blank, tidy
from rcnb.reading.headers import Vocabulary, is_unit, key, split_header, split_unit_cell, unit_of
from rcnb.reading.table import Column, cell_at, words_of
from rcnb.reading.vocabulary import DITTO, UNIT_COLUMN

_ALSO_SYMBOLS = ("t", "T", "N", "M", "V", "S", "ft", "Pa")  # units, but not in a row of symbols


def is_of_units(cell: str, vocabulary: Vocabulary) -> bool:
    """Whether a cell belongs in a row of units: a unit, a multiplier, or any word in brackets."""
    if is_unit(cell, vocabulary.units):
        return True
    if re.fullmatch(r"\(?[\d.,]*\)?", tidy(cell)):  # (45) is a negative number
        return False
    if re.match(r"[x×*]|10\^|1/10", tidy(cell)) and split_unit_cell(cell).multiplier != 1:
        return True
    return not split_header(cell).words


def under_heading(heading: str, label: str) -> str:
    """The two as one header, in which a label such as N does not read as a unit."""
    return f"{label} ({heading})" if is_unit(label) else f"{heading} {label}"


def _spread(rows: list[list[str]], merged: list[bool]) -> list[list[str]]:
    """Each heading in every column that it covers. Saved as text, a merged heading is in the first of them alone."""
    spread = [list(row) for row in rows]
    for level, row in enumerate(rows[:-1]):
        heading = ""
        for position, text in enumerate(() if merged[level] else row):
            has_label = any(lower[position] not in ("", text) for lower in rows[level + 1 :])
            opens_group = any(upper[position] not in ("", cell_at(upper, position - 1)) for upper in rows[:level])
            if text:
                heading = text if has_label else ""
            elif has_label and not opens_group:
                spread[level][position] = heading
            else:
                heading = ""
    return spread


def _header(labels: Sequence[str], above: Sequence[str], main: str, vocabulary: Vocabulary) -> str:
    """The label that names something, with its heading if it needs that; or else the one in the main row."""
    for label in (main, *labels):
        if label and label not in above and vocabulary.name_of(label):
            return label
    label = labels[-1] if labels else ""
    for heading in reversed(above):
        if label and heading != label and (heading == main or vocabulary.name_of(f"{heading} {label}")):
            return under_heading(heading, label)
    return next(filter(None, (*filter(vocabulary.name_of, labels), main, *labels)), "")


def _split_units(
    row: list[str], named: list[int], is_main: bool, vocabulary: Vocabulary
) -> tuple[list[str], list[str]]:
    """A row's labels, and its units. In a row of units, a text that names nothing is a unit, if an unknown one."""
    units = {text for text in row if text and is_of_units(text, vocabulary)}
    cells = [row[position] for position in named if not is_blank(row[position])]
    sure = sum(cell in units and cell not in _ALSO_SYMBOLS for cell in cells)
    names = sum(cell not in units and bool(vocabulary.name_of(cell)) for cell in cells)
    if not is_main and units.intersection(cells) and sure >= names and (sure or units.issuperset(words_of(row))):
        units |= {text for text in row if not vocabulary.name_of(text)}
    else:
        units -= set(_ALSO_SYMBOLS)
    return ["" if text in units else text for text in row], [text if text in units else "" for text in row]


def read_heading(
    above: list[list[str]], rows: list[list[str]], main: int, merged: list[bool], vocabulary: Vocabulary
) -> list[Column]:
    """`rows` are the header's, all of one width, and `main` is the place of the one that names most.

    `above` are the rows before them, which may hold headings or a title. `merged` says of each of those, and then of
    each of `rows`, whether it has merged cells.
    """
    width = len(rows[0])
    named = [p for p in range(width) if any(row[p] and vocabulary.name_of(row[p]) for row in rows)]
    split = [_split_units(row, named or list(range(width)), at == main, vocabulary) for at, row in enumerate(rows)]
    levels = [*above, *(labels for labels, _ in split)]
    spread, wide, last_above = _spread(levels, merged), [row for row in above if len(words_of(row)) > 1], set(above[-1])

    columns: list[Column] = []
    for position in range(width):
        labels = [texts[position] for texts, _ in split if texts[position]]
        units = [texts[position] for _, texts in split if texts[position]]
        labels = labels or [row[position] for row in wide if row[position]][-1:]  # merged down, and saved as text
        if not labels and units:
            labels = [units.pop(0)]
        headings: list[str] = []
        group, is_grouped = "", False
        for level, row in enumerate(spread):
            text = row[position]
            is_shared = level < len(above) or text in (cell_at(row, position - 1), cell_at(row, position + 1))
            if text and is_shared and labels and text != labels[-1] and text not in headings:
                headings.append(text)
                if not unit_of(group) or unit_of(text):
                    group, is_grouped = text, bool(levels[level][position])
        if not group and columns and not above[-1][position] and columns[-1].group in last_above:
            group = columns[-1].group
        units = [columns[-1].unit_cell if text in DITTO and columns else text for text in units]
        unit_cell = " ".join(
            dict.fromkeys(text for text in units if text not in labels and key(text) not in UNIT_COLUMN)
        )
        header = _header(labels, headings, split[main][0][position], vocabulary)
        columns.append(Column(position, header, (*dict.fromkeys(labels),), unit_cell, (*headings,), group, is_grouped))
    return columns
