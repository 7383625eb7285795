"""Where the table is on a sheet: its header rows, its cases, and the titles and notes around them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice, zip_longest
from typing import NamedTuple

from rcnb.cases.writer import unguard_all
from rcnb.reading import rules
from rcnb.reading.cells.grid import Grid
from rcnb.reading.cells.limits import LONGEST_CELL, check_size
from rcnb.reading.cells.numbers import is_blank, tidy
from rcnb.reading.cells.sheet import Unreadable
from rcnb.reading.headers import Vocabulary, is_unit, key, keys
from rcnb.reading.heading import is_of_units, read_heading
from rcnb.reading.table import Column, Remark, Table, cell_at, sheet_line, words_of
from rcnb.reading.titles import states_units
from rcnb.reading.vocabulary import DITTO, TOTALS, UNIT_COLUMN

NOTE = re.compile(r"[※*#(]|注|備考|出典|単位|(notes?|remarks?|source|units?)\b", re.IGNORECASE)
LAYER = re.compile(
    r"\(?(?:第?([1-9一二三四])[段層][目筋]?|(?:layer|row) ?([1-9])|([1-9])(?:st|nd|rd|th) layer)\)?", re.I
)
_VALUE = re.compile(r"[-+±△▲]?[.,]?\d|[Dd]\d+ ?@|#[A-Z/]{3}")
_OPENS_NUMBER = frozenset("-0123456789０１２３４５６７８９")
_ENOUGH_CASES = 50  # under a header, to look for no better one


class HeaderRow(NamedTuple):
    """The row of a grid that names most. `across` says that the grid is a sheet turned on its side."""

    grid: Grid
    vocabulary: Vocabulary
    at: int  # from 0
    named: Mapping[int, str]  # by position
    across: bool = False

    @property
    def score(self) -> int:
        return len(set(self.named.values()))


def is_value(cell: str) -> bool:
    if isinstance(cell, Unreadable):
        return True
    return _VALUE.match(tidy(cell)) is not None and (cell[-1].isdigit() or not LAYER.search(tidy(cell)))


def is_total(cell: str) -> bool:
    return key(cell) in keys(TOTALS) or key(cell.partition(":")[0]) in keys(TOTALS)


def _filled(rows: list[list[str]], start: int = 0) -> Iterator[int]:
    return (
        at
        for at, row in enumerate(islice(rows, start, None), start)
        if (row and row[0].strip()) or "".join(row).strip()
    )


def _names(rows: list[list[str]], at: int, vocabulary: Vocabulary) -> dict[int, str]:
    """What a row names, alone or with the row above it."""

    def own(row: Sequence[str]) -> dict[int, str]:
        names = {position: vocabulary.name_of(cell) for position, cell in enumerate(row) if cell}
        return {position: name for position, name in names.items() if name}

    row, above = rows[at], rows[at - 1] if at and vocabulary.most_rows > 1 else []
    named, heading = own(row), ""
    if not above or any(map(is_value, row)) or any(map(is_value, above)):
        return named
    for position, cell in enumerate(row):
        heading = cell_at(above, position).strip() or heading
        joined = vocabulary.name_of(f"{heading} {cell}") if heading and cell.strip() and not is_unit(cell) else None
        if joined and (position in named or joined != vocabulary.name_of(heading)):
            named[position] = joined
    return own(above) | named if named else named


def find_header(grid: Grid, vocabulary: Vocabulary, across: bool = False) -> HeaderRow:
    """The first of the rows that name most. Its score is 0 if none names anything. Only the top of the grid is read."""
    best, cases, rows = HeaderRow(grid, vocabulary, 0, {}, across), 0, grid.rows
    for at in islice(_filled(rows), vocabulary.searched):
        row, found = rows[at], best._replace(at=at, named=_names(rows, at, vocabulary))
        values = sum(map(is_value, row))
        if (
            best.score >= vocabulary.enough
            and values >= vocabulary.enough - 1
            and not any(map(is_value, rows[best.at]))
        ):
            break
        is_wider = found.score == best.score == 1 and not values and len(words_of(row)) > len(words_of(rows[best.at]))
        if found.score > best.score or is_wider:  # a title may name one thing too
            best, cases = found, 0
        elif any(is_value(cell_at(row, position)) for position in best.named):
            cases += 1
            if cases == _ENOUGH_CASES:
                break
    return best


def _is_heading(found: HeaderRow, row: list[str]) -> bool:
    """Whether a row has names or units where a case has numbers."""
    cells = [cell_at(row, position) for position in found.named if cell_at(row, position).strip() not in ("", "1")]
    units = [cell for cell in cells if is_of_units(cell, found.vocabulary)]
    names = [cell for cell in cells if cell not in units and found.vocabulary.name_of(cell)]
    return len(units) + len(names) > sum(is_value(cell) for cell in cells if cell not in units) * 2


def _has_labels(found: HeaderRow, at: int) -> bool:
    """Whether a row without any value goes on with the header, as one of labels under merged headings does."""
    row, main = found.grid.rows[at], found.grid.rows[found.at]
    labels = [p for p, cell in enumerate(row) if not is_blank(cell) and (at, p) not in found.grid.copies]
    first = next(position for position, cell in enumerate(main) if cell.strip())
    if any(map(is_value, row)) or not labels:
        return False
    if len(labels) == 1:
        return labels[0] != first and labels[0] in found.named and not NOTE.match(tidy(row[labels[0]]))
    is_under = cell_at(row, first).strip() in ("", main[first].strip())
    return is_under or bool(_names(found.grid.rows, at, found.vocabulary))


def _may_be_headings(row: list[str]) -> bool:
    return len(words_of(row)) > 1 and not any(map(is_value, row))


def header_rows(found: HeaderRow) -> list[int]:
    """The rows of labels, symbols and units, from 0."""
    rows, first, last = found.grid.rows, found.at, found.at
    for at in islice(_filled(rows, last + 1), found.vocabulary.most_rows - 1):
        if _is_heading(found, rows[at]) or (last == at - 1 and _has_labels(found, at)):
            last = at
        elif any(is_value(cell_at(rows[at], position)) for position in found.named):
            break
    while first and found.vocabulary.most_rows > 1:
        above = rows[first - 1]
        is_title = states_units(",".join(above[:2])) and len(words_of(above)) < 4  # Units: kN, cm
        if is_title or not _may_be_headings(above) or not _is_heading(found, above):
            break
        first -= 1
    block = [at for at in range(first, last + 1) if "".join(rows[at]).strip()]
    for at in range(last + 1, len(rows)) if found.across else ():  # the units may stand after the members
        words = words_of(rows[at])
        if words and (key(words[0]) in UNIT_COLUMN or all(map(is_unit, words))):
            block.append(at)
    return block


def header_columns(found: HeaderRow, block: Sequence[int], width: int) -> list[Column]:
    """The columns that the rows `block` head, as yet without cells."""
    grid, above = found.grid, [block[0] - 1 if found.vocabulary.most_rows > 1 else -1]
    if above[0] > 0 and all(map(_may_be_headings, grid.rows[above[0] - 1 : above[0] + 1])):
        above.insert(0, above[0] - 1)
    rows, merged = [], []
    for at in (*above, *block):
        texts = [cell_at(grid.rows[at] if at >= 0 else [], position).strip() for position in range(width)]
        rows.append(list(unguard_all(texts)) if grid.separator else texts)
        merged.append(any((at, p) in grid.copies and texts[p] == texts[p - 1] for p in range(1, width)))
    return read_heading(rows[: len(above)], rows[len(above) :], block.index(found.at), merged, found.vocabulary)


def _shape(name: str) -> str:
    """What B1 and B12 have in common."""
    return re.sub(r"\d+", "0", name.strip())


def _is_remark(grid: Grid, at: int, inputs: list[int], shapes: set[str], is_last: bool) -> bool:
    row, words = grid.rows[at], words_of(grid.rows[at])
    cells = [cell_at(row, p) for p in inputs if (at, p) not in grid.copies and not is_blank(cell_at(row, p))]
    values = sum(is_value(cell) or cell in DITTO for cell in cells)
    if not words or is_total(words[0]):
        return True
    if _shape(words[0]) in shapes or values > 1:
        return False
    if len(words) == 1:  # a lone number is a case that lacks the rest, but "1) Cylinder strength" is a note
        return not values or len(words[0]) > 12
    if NOTE.match(tidy(words[0])):
        return True
    apart = not "".join(grid.rows[at - 1]).strip()
    return is_last and ((apart and len(inputs) > 1) or (not values and len(cells) < 3))


def _unlike_cases(grid: Grid, body: list[int], inputs: list[int], first: int) -> list[int]:
    """Nearly every row is plainly a case, and is not looked at further."""
    rows, copies, totals = grid.rows, grid.copies, {word[0] for word in TOTALS}
    probes = [position for position in inputs if cell_at(rows[body[len(body) // 2]], position)[:1].isdigit()]
    probes = probes if len(probes) > 1 else inputs
    one, two = probes[0], probes[min(2, len(probes) - 1)]
    return [
        at
        for at, row in zip(body, map(rows.__getitem__, body), strict=True)
        if len(row) <= max(two, first)
        or not (row[one][:1] in _OPENS_NUMBER and row[two][:1] in _OPENS_NUMBER)
        or row[one] == row[two] == "-"
        or (row[first][:1].lower() in totals and is_total(row[first]))
        or (copies and (at, two) in copies)
    ]


def _cases(found: HeaderRow, block: list[int], body: list[int], columns: list[Column], file: str) -> list[int]:
    """The rows after the header, without notes, subheadings, totals and repeats of the header."""
    rows, name_of = found.grid.rows, found.vocabulary.name_of
    inputs = [column.position for column in columns if column.position in found.named or name_of(column.header)]
    first = next((column.position for column in columns if column.header), 0)
    unsure = dict.fromkeys(_unlike_cases(found.grid, body, inputs, first))
    if not unsure:
        return body
    shapes = {_shape(cell_at(rows[at], first)) for at in islice((at for at in body if at not in unsure), 1000)}
    heading, enough = [words_of(rows[at]) for at in block], min(2, len(inputs))
    last = next((at for at in reversed(body) if sum(is_value(cell_at(rows[at], p)) for p in inputs) >= enough), -1)
    dropped = set()
    for at in unsure:
        words = words_of(rows[at])
        if words not in heading and len(words) > 1 and at < last and _is_heading(found, rows[at]):
            raise rules.TWO_TABLES.error(file, sheet_line(at + 1, found.across))
        if words in heading or _is_remark(found.grid, at, inputs, shapes, at > last):
            dropped.add(at)
    return [at for at in body if at not in dropped]


def _ragged(found: HeaderRow, rows: list[list[str]], width: int) -> tuple[list[int], dict[int, int]]:
    """The rows with a separator too many, as in an unquoted 1,200, and those that end early."""
    lengths = set(map(len, rows))
    if found.grid.separator is None or found.across or lengths == {width}:
        return [], {}
    if found.grid.separator == " ":
        return [index for index, row in enumerate(rows) if len(row) != width], {}
    longer = [
        i for i, row in enumerate(rows) if len(row) > width and (width in lengths or "".join(row[width:]).strip())
    ]
    return longer, {index: len(row) for index, row in enumerate(rows) if len(row) < width}


def _with_cells(found: HeaderRow, columns: list[Column], rows: list[list[str]], file: str) -> Iterator[Column]:
    by_column, is_text = zip_longest(*rows, fillvalue=""), bool(found.grid.separator)
    for column in columns:
        cells: Sequence[str] = next(by_column, ("",) * len(rows))
        if max(map(len, (column.header, *cells))) > LONGEST_CELL:
            raise rules.LONG_CELL.error(file, sheet_line(column.position + 1, not found.across), most=LONGEST_CELL)
        if is_text and cell_at(found.grid.rows[found.at], column.position).startswith(" "):  # a, b, c
            cells = [cell.strip() if cell.startswith(" ") else cell for cell in cells]
        if column.header or "".join(cells).strip():
            yield replace(column, cells=unguard_all(cells) if is_text else cells, across=found.across)


def remarks_at(grid: Grid, rows: Sequence[int], cases: Sequence[int], across: bool = False) -> tuple[Remark, ...]:
    """`rows` and `cases` are counted from 0."""
    filled = [at for at in rows if words_of(grid.rows[at])]
    return tuple(Remark(sheet_line(at + 1, across), at + 1, grid.rows[at], cases[0] < at < cases[-1]) for at in filled)


def table_under(found: HeaderRow, file: str = "", without: frozenset[int] = frozenset()) -> Table:
    """The table that a header row heads. `without` are rows, from 0, that are known to be no cases. Raises DoubtsError."""
    grid, block = found.grid, header_rows(found)
    after = list(_filled(grid.rows, block[0]))
    width = max(map(len, grid.rows[block[0] :]))
    check_size(len(after), width, len(after) * width)
    for at in block:
        after.remove(at)
    columns = header_columns(found, block, width)
    cases = [at for at in after if at not in without] if without else after
    if cases and not found.vocabulary.every_row:
        cases = _cases(found, block, cases, columns, file)
    if not cases:
        raise rules.NO_CASES.error(file, sheet_line(found.at + 1, found.across))
    rows = [grid.rows[at] for at in cases]
    others = sorted(set(after) - set(cases)) if len(after) > len(cases) else []
    return Table(
        grid,
        file,
        tuple(_with_cells(found, columns, rows, file)),
        [at + 1 for at in block],
        [at + 1 for at in cases],
        remarks_at(grid, range(block[0]), cases, found.across),
        remarks_at(grid, others, cases, found.across),
        *_ragged(found, rows, max(len(grid.rows[at]) for at in block)),
        across=found.across,
    )
