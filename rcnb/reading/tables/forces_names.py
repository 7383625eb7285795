"""Whose each row of a forces file is: the column that names the member, and the join to the schedule."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from rcnb.core.entry import quote
from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.cells.sheet import SPREADSHEET_ERROR, Uncalculated
from rcnb.reading.tables.columns import TableColumn, TableLayout, listing
from rcnb.reading.tables.forces_columns import map_option
from rcnb.reading.tables.headers import key, keys, stem
from rcnb.reading.tables.mapping import reference
from rcnb.reading.tables.values import without_dittos

_MEMBERS = ("elem", "element", "element no", "element id", "frame", "member no", "node", "panel", "要素", "要素番号", "要素名",
            "部材No", "部材ID", "部材名称", "節点", "節点番号", "パネル")  # fmt: skip
_COUNTERS = (
    "no",
    "nr",
    "id",
    "番号",
    "case",
    "case no",
    "case id",
    "case name",
    "ケース",
    "ケース名",
    "ケース番号",
    "検討ケース",
)


_WHICH = Text(
    "{columns} each have names of the schedule. Say which is the member, as in {option}.",
    "{columns}のいずれにも部材表の名前があります。{option} のように部材の列を指定してください。",
)
_NO_COLUMN = Text(
    'no column has the names of the schedule ({names}). Name the column of members with --map "member=HEADER", or the '
    'schedule\'s column of names with --map "case=HEADER".{found}',
    '部材表の名前（{names}）がある列がありません。部材の列を --map "member=見出し" で、部材表の名前の列を '
    '--map "case=見出し" で指定してください。{found}',
)
_FOUND = Text(" In this file, {column} has {names}.", "このファイルの{column}は {names} です。")
_NO_NAME = Text(
    "{line} has a force, and no member in {column}. Give it its member, or 〃 for the one above.",
    "{line}の{column}に部材名がありません。部材名か、上と同じであれば 〃 を入力してください。",
)
_BAD_NAME = Text(
    "{line} has {name} for its member, so it is not known whose force it is. Mend that cell.",
    "{line}の部材名が {name} のため、どの部材の断面力か判別できません。セルを修正してください。",
)
_SEVERAL = Text(
    "{name} may be any of {count} members of the schedule ({names}). Give each a name of its own in both files; or, if "
    'both have a column that tells them apart, name it too, as in --map "member=storey,mark".',
    "{name} は部材表の {count} 部材（{names}）のどれか判別できません。両方のファイルで別々の名前を付けるか、両方に区別できる列が"
    'あれば --map "member=階,符号" のように併せて指定してください。',
)
_NEARLY = Text(
    "{name} is not in the schedule, and may be its {other}. Spell them alike; or, if it is another member, take its rows out.",
    "{name} は部材表にありませんが、{other} と同じ部材の可能性があります。表記をそろえるか、別の部材であればその行を除いてください。",
)


def folded(name: str) -> str:
    """A name whatever its width and letter case."""
    return " ".join(tidy(name).casefold().split())


def _loose(name: str) -> str:
    """G-01 and G1 alike, but not G1-1 and G11."""
    text = re.sub(r"(?<!\d)[-_. ー]+|[-_. ー]+(?!\d)", "", re.sub(r"(?<=\d)\.0$", "", folded(name)))
    return re.sub(r"(?<!\d)0+(?=\d)", "", text)


def _some(names: Iterable[str]) -> str:
    return ", ".join(map(quote, list(dict.fromkeys(names))[:3]))


def names_members(header: str, words: Iterable[str]) -> bool:
    """Whether a header is one of `words`, a model's for its cases, and not as likely a counter's or a load case's."""
    return key(header) in keys((*words, *_MEMBERS)) - keys(_COUNTERS)


def member_column(
    layout: TableLayout, free: list[TableColumn], words: Sequence[str], schedule: Sequence[str]
) -> TableColumn:
    """Of the columns headed as members are, or else of any, the one that has the schedule's names."""
    known = set(map(_loose, schedule))
    headed = [column for column in free if names_members(stem(column.header), words)]
    counters = [column for column in free if key(column.header) in keys(_COUNTERS)]
    worded = {name for name in known if not name.isdigit()}  # any column may have the numbers 1, 2 and 3
    for columns, names in ((headed, known), ([] if headed else counters, known), (free, worded)):
        found = [column for column in columns if any(_loose(cell) in names for cell in dict.fromkeys(column.cells))]
        if len({tuple(column.cells) for column in found}) > 1:
            option = map_option("member", reference(layout.columns, found[0]))
            raise FileError(_WHICH.fill(columns=listing(column.title for column in found), option=option))
        if found:
            return found[0]
    if len(headed) == 1 and any(_loose(remark.text) in known for remark in layout.left_out):  # as subheadings
        return headed[0]
    hint = _FOUND.fill(column=headed[0].title, names=_some(headed[0].sample())) if headed else ""
    raise FileError(_NO_COLUMN.fill(names=_some(schedule), found=hint))


def filled_down(cells: Sequence[str]) -> Sequence[str]:
    """An empty cell stands for the one above it, as a merged cell is saved as text."""
    filled, above = [], ""
    for cell in without_dittos(cells):
        if cell.strip():
            above = cell
        filled.append(above)
    return filled


def member_names(layout: TableLayout, column: TableColumn) -> Sequence[str]:
    """The name in each row. Raises FileError where a force could be another member's."""
    cells, distinct = column.cells, dict.fromkeys(column.cells)
    for cell in distinct:
        if isinstance(cell, Uncalculated) or SPREADSHEET_ERROR.fullmatch(cell):
            line = layout.line(layout.row_numbers[cells.index(cell)])
            raise FileError(_BAD_NAME.fill(line=line, name=quote(cell)))
    if all(map(str.strip, distinct)):
        return without_dittos(cells)
    # In a table that repeats its names, an empty one is a slip, and may be that of the member below.
    repeats = any(cell.strip() and cell == above for above, cell in pairwise(without_dittos(cells)))
    written = [cell for cell in cells if cell.strip()]
    repeats = repeats or (len(set(written)) < len(written) and 2 * len(written) > len(cells))
    if repeats or not cells[0].strip():
        index = next(index for index, cell in enumerate(cells) if not cell.strip())
        raise FileError(_NO_NAME.fill(line=layout.line(layout.row_numbers[index]), column=column.title))
    return filled_down(cells)


def join(names: Iterable[str], schedule: Sequence[str]) -> dict[str, int]:
    """The place in the schedule of each name, or -1. Raises FileError where a name may be more than one member's."""
    exact, alike = defaultdict(list), defaultdict(list)
    for place, name in enumerate(schedule):
        exact[name.strip()].append(place)
        alike[folded(name)].append(place)
    nearly = {_loose(name): name for name in schedule}
    places = {}
    for name in names:
        found = exact.get(name.strip()) or alike.get(folded(name)) or [-1]
        if len(found) > 1:
            raise FileError(
                _SEVERAL.fill(name=quote(name), count=len(found), names=_some(schedule[at] for at in found))
            )
        if found == [-1]:
            # G1(i) and 2F G1 may be G1. G1' and G1-2 are members of their own.
            parts = [part for part in re.split(r"[^\w'’′-]+|[-_](?=[a-z])", folded(name)) if not part.isdigit()]
            for part in map(_loose, [name, *parts]):
                if part in nearly:
                    raise FileError(_NEARLY.fill(name=quote(name), other=quote(nearly[part])))
        places[name] = found[0]
    return places
