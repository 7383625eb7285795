"""The cases' names. Where a member is the sum of its segments, they also say which rows are added up.

A mark names a section, and a place names a member: two columns of one mark, or two faces of one column, are never added.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from rcnb.core.text import Text
from rcnb.reading.cells.numbers import is_blank, tidy
from rcnb.reading.tables.binding import Binding
from rcnb.reading.tables.columns import MOST_LISTED, TableColumn, first_few
from rcnb.reading.tables.headers import key, keys, stem
from rcnb.reading.tables.mapping import reference
from rcnb.reading.tables.values import without_dittos
from rcnb.reading.tables.vocabulary import DOUBTFUL_PLACES, HEIGHTS, PLACES, SEGMENT_HEIGHTS, SEGMENT_NUMBERS

_GRID_POINT = re.compile(
    r"[A-Za-z]+\d*[-,/ ]?[A-Za-z]+\d+|[A-Za-z][-/]\d+|.*[面通].*|[東西南北]側?|north|south|east|west", re.I
)
_NO_NAME = Text(
    "{lines} has no case. Segments are added up by case, so each needs one.",
    "{lines}にケース名がありません。区間はケースごとに合計するため、各区間に必要です。",
)
_CONTINUED = Text(
    "A case without a name goes on with the member before it, and has its {headers}.",
    "名前のないケースは直前の部材の続きとし、{headers} はその部材と同じとした。",
)
_BY_PLACE = Text(
    "Rows of one name that differ in {column} are taken as separate members.",
    "同じ名前でも{column}が異なるものは別の部材とした。",
)
_BY_RESTART = Text(
    "Where {column} starts again under one name, another member is taken to begin.",
    "同じ名前の中で{column}が繰り返す箇所から、別の部材とした。",
)
_UNCLEAR = Text(
    "{column} varies within {name!r} in a way that may mean several members, which must not be added up. Give each "
    "member a name of its own; or, to add up all rows of one name, give {option}.",
    "「{name}」の中で{column}の値から、複数の部材を含む可能性があります（別の部材は合計できません）。部材ごとに別の名前を"
    "付けるか、同じ名前をすべて合計するなら {option} と指定してください。",
)
_NONE_NAMED = Text(
    "No row names its case, so each is a member alone. --set case=NAME makes them one.",
    "ケース名がないため、各行を別の部材としました。1つの部材にするには --set case=名前 と指定します。",
)
_ALL_DIFFER = Text(
    'Each row has its own name in {column}, and so is a member alone. To add segments up, give --map "case=HEADER".',
    '{column}の名前がすべて異なるため、各行を別の部材としました。区間を合計するには --map "case=見出し" と指定します。',
)
_NEARLY_SAME = Text(
    "Some names differ only in letter case or width. They are separate members.",
    "大文字・小文字や全角・半角だけが異なる名前があります。これらは別の部材としました。",
)


def _headed(binding: Binding, words: tuple[str, ...]) -> list[TableColumn]:
    named = binding.bound["case"].column if "case" in binding.bound else None
    return [c for c in binding.layout.columns if key(stem(c.header)) in keys(words) and c is not named]


def _filled_down(cells: Sequence[str]) -> list[str]:
    filled: list[str] = []
    for cell in without_dittos(cells):
        filled.append(tidy(cell) or (filled[-1] if filled else ""))
    return filled


def _goes_on(binding: Binding, opens: list[bool]) -> bool:
    """Whether the table shows that a row without a name goes on with the member before it, and is no member whose name
    was forgotten: by segments that are numbered on, or by places along a member that lacks its section too."""
    if binding.definition.segmented:
        counted = [tidy(cell) for column in _headed(binding, SEGMENT_NUMBERS)[:1] for cell in column.cells]
        if not counted or not all(cell.isascii() and cell.isdigit() for cell in counted):
            return False
        return all(
            new or int(now) == int(last) + 1 for new, (last, now) in zip(opens[1:], pairwise(counted), strict=True)
        )
    has_places = any(all(map(str.strip, column.cells)) for column in _headed(binding, DOUBTFUL_PLACES))
    required = [bound for name, bound in binding.bound.items() if name in binding.definition.lacking(())]
    return has_places and any(_filled(bound.column) == opens for bound in required)


def _filled(column: TableColumn) -> list[bool]:
    return [bool(cell.strip()) for cell in column.cells]


def continue_members(binding: Binding) -> None:
    """Saved as text, what was merged along a member's segments or places stands in the first of them alone."""
    if "case" not in binding.bound or all(binding.bound["case"].column.cells):
        return
    opens = _filled(binding.bound["case"].column)
    if not opens[0] or not _goes_on(binding, opens):
        return
    headers = []
    for bound in binding.bound.values():
        for column in filter(None, (*bound.columns, bound.column.whole)):
            if _filled(column) == opens:
                cells = list(column.cells)
                for index, is_first in enumerate(opens):
                    cells[index] = cells[index] if is_first else cells[index - 1]
                column.cells = cells
                headers.append((column.whole or column).header)
    binding.guesses.append(_CONTINUED.fill(headers=", ".join(filter(None, dict.fromkeys(headers)))))


def _rows_by_name(names: list[str]) -> dict[str, list[int]]:
    rows: dict[str, list[int]] = {}
    for index, name in enumerate(names):
        rows.setdefault(name, []).append(index)
    return rows


def _ask(binding: Binding, column: TableColumn, name: str) -> None:
    option = binding.options.naming("case", reference(binding.columns, binding.bound["case"].column))
    binding.faults.append(_UNCLEAR.fill(column=column.title, name=name, option=option))


def _by_place(binding: Binding, names: list[str]) -> list[str]:
    sure, marks, places = _headed(binding, PLACES), names, [""] * len(names)
    is_numbered = bool(_headed(binding, SEGMENT_NUMBERS + SEGMENT_HEIGHTS))
    for column in sure + _headed(binding, DOUBTFUL_PLACES):
        cells = _filled_down(column.cells)
        pairs = Counter(zip(names, cells, strict=True))
        if len(pairs) == len(set(names)) or all(key(cell) in HEIGHTS or is_blank(cell) for cell in cells):
            continue
        if column in sure or all(map(_GRID_POINT.fullmatch, cells)):
            binding.guesses.append(_BY_PLACE.fill(column=column.title))
            places = [f"{place} {cell}".strip() for place, cell in zip(places, cells, strict=True)]
            names = [f"{place} {mark}".strip() for place, mark in zip(places, marks, strict=True)]
        elif not is_numbered and max(pairs.values()) > 1:
            _ask(binding, column, Counter(name for name, _ in pairs).most_common(1)[0][0])
    return names


def _by_restart(binding: Binding, names: list[str]) -> list[str]:
    numbers = _headed(binding, SEGMENT_NUMBERS)
    column = next(iter(numbers or _headed(binding, SEGMENT_HEIGHTS)), None)
    if column is None:
        return names
    cells, parted, taken = [tidy(cell) for cell in without_dittos(column.cells)], list(names), set(names)
    for name, rows in _rows_by_name(names).items():
        runs: list[list[int]] = [[]]
        for row in rows:
            if not is_blank(cells[row]) and any(cells[row] == cells[other] for other in runs[-1]):
                runs.append([])
            runs[-1].append(row)
        if len(runs) == 1:
            continue
        is_interleaved = any(cells[one] == cells[other] for one, other in pairwise(rows))
        if len({cells[run[0]] for run in runs}) > 1 and (numbers or is_interleaved):
            _ask(binding, column, name)
        for count, run in enumerate(runs, 1):
            title = f"{name} ({count})"
            while title in taken:
                title += "'"
            for row in run:
                parted[row] = title
    if parted != names:
        binding.guesses.append(_BY_RESTART.fill(column=column.title))
    return parted


def _members(binding: Binding, names: list[str]) -> list[str]:
    """Rows of one name are added up, so the user is told of whatever may group them wrongly."""
    bound = binding.bound.get("case")
    is_free = bound is not None and "case" not in binding.mapped and all(names)
    is_guess = is_free and bound is not None and key(bound.column.header) != "case"
    if is_guess:
        names = _by_place(binding, names)
    if is_free:
        names = _by_restart(binding, names)
    if not any(names):
        binding.notes.append(_NONE_NAMED)
    elif is_guess and bound and len(set(bound.column.cells)) == len(names):
        binding.notes.append(_ALL_DIFFER.fill(column=bound.column.title))
    elif len({tidy(name).casefold() for name in names}) < len(set(names)):
        binding.notes.append(_NEARLY_SAME)
    return names


def case_names(binding: Binding, is_ours: bool) -> list[str]:
    """A name for each row. `is_ours` says that it is a result table, whose names are settled."""
    layout, bound = binding.layout, binding.bound.get("case")
    count = len(layout.row_numbers)
    cells = without_dittos(bound.column.cells) if bound else [str(binding.options.set.get("case", ""))] * count
    names = [cell.strip() for cell in cells]
    if binding.definition.segmented and any(names) and not all(names):
        empty = [number for number, name in zip(layout.row_numbers, names, strict=True) if not name]
        binding.faults.append(_NO_NAME.fill(lines=first_few(list(map(layout.line, empty[:MOST_LISTED])), len(empty))))
    if binding.definition.segmented and count > 1 and not is_ours:
        names = _members(binding, names)
    return [name or layout.line(number).en for name, number in zip(names, layout.row_numbers, strict=True)]
