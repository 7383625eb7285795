"""Where the table of forces is: its sheet, and its header."""

from collections.abc import Sequence
from itertools import chain

from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.grid import Grid
from rcnb.reading.tables.column_units import states_units
from rcnb.reading.tables.columns import TableLayout
from rcnb.reading.tables.forces_headers import TITLE_MARK, ForceHeaders
from rcnb.reading.tables.forces_names import names_members
from rcnb.reading.tables.heading import NameOf, words_of
from rcnb.reading.tables.layout import find_layout, is_value

_TITLE_ROWS = 200
_NO_TABLE = Text(
    "no header of a force has numbers under it. Each row should have a member, a load case and a force; name the "
    'force\'s column with --map "demand=HEADER".',
    '数値の続く断面力の見出しが見つかりません。各行に部材、荷重ケース、断面力を並べ、--map "demand=見出し" で列を指定してください。',
)
_SHEETS = Text(
    "the sheets {sheets} each have a table of forces. Name all that count, as in {options}.",
    "シート {sheets} のそれぞれに断面力の表があります。{options} のように、照査に用いるシートをすべて指定してください。",
)


def _in_columns(grid: Grid) -> Grid:
    """A listing whose columns part at spaces has too few numbers in a row to be told as one."""
    if grid.separator is None or any(len(row) > 1 for row in grid.rows):
        return grid
    return grid._replace(rows=["".join(row).split() for row in grid.rows], separator=" ")


def _is_header(rows: list[list[str]], index: int, name_of: NameOf, members: Sequence[str]) -> bool:
    """Whether a row that names a force is the header, and not a title such as `Shear forces`."""
    texts = words_of(rows[index])
    if len(texts) == 1:  # a heading over the labels of some columns
        below = words_of(rows[index + 1]) if index + 1 < len(rows) else []
        return not rows[index][0].strip() and len(below) > 1 and not any(map(name_of, below))
    if any(names_members(text, members) for text in texts):
        return True
    return not any(text.endswith((":", "：")) or states_units(text) or is_value(text) for text in texts)


def _find_layout(grid: Grid, name_of: NameOf, members: Sequence[str]) -> TableLayout | None:
    """A header may name just one force. So may a title or a load case, and those are kept from passing for it."""
    rows = list(grid.rows)
    for index, row in enumerate(rows[:_TITLE_ROWS]):
        if any(map(name_of, words_of(row))):
            if _is_header(rows, index, name_of, members):
                break
            rows[index] = [cell + TITLE_MARK if cell.strip() else cell for cell in row]
    else:
        return None
    cases = [row for row in rows[index + 1 : index + _TITLE_ROWS] if any(map(is_value, row))]
    if not cases:
        return None
    in_cases = set(chain(*cases)).difference(rows[index])

    def name_in_header(cell: str) -> str | None:
        return None if TITLE_MARK in cell or cell in in_cases else name_of(cell)

    return find_layout(grid._replace(rows=rows), name_in_header)


def find_table(grids: list[Grid], words: ForceHeaders) -> TableLayout:
    """The one sheet's table that has forces and members."""
    members, grids = words.headers.words["case"].likely, list(map(_in_columns, grids))
    for name_of in (words.name_of, words.any_force):
        layouts = list(filter(None, (_find_layout(grid, name_of, members) for grid in grids)))
        with_members = [one for one in layouts if any(names_members(column.header, members) for column in one.columns)]
        layouts = with_members or layouts
        if len(layouts) > 1:
            sheets = [layout.grid.sheet for layout in layouts]
            options = " ".join(f'--forces "FILE#{sheet}"' for sheet in sheets)
            raise FileError(_SHEETS.fill(sheets=", ".join(map(repr, sheets)), options=options))
        if layouts:
            return layouts[0]
    raise FileError(_NO_TABLE)
