"""The cases' names. Where a member is the sum of its segments, they also say which rows are added up.

A mark names a section, and a place names a member: two columns of one mark, or two faces of one column, are never added.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from rcnb.core.doubts import Doubt
from rcnb.core.text import Text
from rcnb.reading import rules
from rcnb.reading.cells.numbers import is_blank, tidy
from rcnb.reading.headers import key, keys, stem
from rcnb.reading.members.choices import Choices
from rcnb.reading.table import Column, Table
from rcnb.reading.values import filled_down, without_dittos
from rcnb.reading.vocabulary import DOUBTFUL_PLACES, HEIGHTS, PLACES, SEGMENT_HEIGHTS, SEGMENT_NUMBERS, ZONES

_GRID_POINT = re.compile(
    r"[A-Za-z]+\d*[-,/ ]?[A-Za-z]+\d+|[A-Za-z][-/]\d+|.*[面通].*|[東西南北]側?|north|south|east|west", re.I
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


class Names(NamedTuple):
    names: Sequence[str]
    doubts: Sequence[Doubt] = ()
    guesses: Sequence[Text] = ()  # for the terminal and every sheet
    notes: Sequence[Text] = ()  # for the terminal


def _headed(choices: Choices, words: tuple[str, ...]) -> list[Column]:
    named = choices.uses["case"].column if "case" in choices.uses else None
    return [c for c in choices.columns.wholes if key(stem(c.header)) in keys(words) and c is not named]


def _filled(column: Column) -> list[bool]:
    return [bool(cell.strip()) for cell in column.cells]


def _goes_on(choices: Choices, opens: list[bool]) -> bool:
    """Whether the table shows that a row without a name goes on with the member before it, and is no member whose name
    was forgotten: by segments that are numbered on, by the name of a zone, or by places along a member that lacks its
    section too."""
    if choices.definition.segmented:
        counted = [tidy(cell) for column in _headed(choices, SEGMENT_NUMBERS)[:1] for cell in column.cells]
        if not counted or not all(cell.isascii() and cell.isdigit() for cell in counted):
            return False
        steps = zip(opens[1:], pairwise(counted), strict=True)
        return all(new or int(now) == int(last) + 1 for new, (last, now) in steps)
    for column in choices.columns.wholes:
        if all(new or key(cell) in keys(ZONES) for new, cell in zip(opens, column.cells, strict=True)):
            return True
    has_places = any(all(_filled(column)) for column in _headed(choices, DOUBTFUL_PLACES))
    required = [use for name, use in choices.uses.items() if name in choices.definition.lacking(())]
    return has_places and any(_filled(use.column) == opens for use in required)


def continued(choices: Choices) -> tuple[Table, Text] | None:
    """Saved as text, what was merged along a member's segments or zones stands in the first of them alone.

    Gives the table with those cells filled in, and a note; or None if there are none.
    """
    if "case" not in choices.uses or all(choices.uses["case"].column.cells):
        return None
    opens = _filled(choices.uses["case"].column)
    if not opens[0] or all(opens) or not _goes_on(choices, opens):
        return None
    used = [column.whole or column for use in choices.uses.values() for column in use.columns]
    used += [column.whole or column for column, offers in choices.columns.offers.items() if offers]
    merged = {column.position: column.header for column in used if _filled(column) == opens}
    columns = [replace(c, cells=filled_down(c.cells)) if c.position in merged else c for c in choices.table.columns]
    headers = ", ".join(filter(None, merged.values()))
    return replace(choices.table, columns=tuple(columns)), _CONTINUED.fill(headers=headers)


def _unclear(choices: Choices, column: Column, name: str) -> Doubt:
    return choices.mapper.doubt(
        rules.ONE_NAME, column, [choices.mapper.use("case", choices.uses["case"].column)], name=name
    )


def _by_place(choices: Choices, marks: Sequence[str]) -> Names:
    sure, names, places, doubts, guesses = _headed(choices, PLACES), marks, [""] * len(marks), [], []
    is_numbered = bool(_headed(choices, SEGMENT_NUMBERS + SEGMENT_HEIGHTS))
    for column in sure + _headed(choices, DOUBTFUL_PLACES):
        cells = list(map(tidy, filled_down(column.cells)))
        pairs = Counter(zip(names, cells, strict=True))
        if len(pairs) == len(set(names)) or all(key(cell) in HEIGHTS or is_blank(cell) for cell in cells):
            continue
        if column in sure or all(map(_GRID_POINT.fullmatch, cells)):
            guesses.append(_BY_PLACE.fill(column=column.title))
            places = [f"{place} {cell}".strip() for place, cell in zip(places, cells, strict=True)]
            names = [f"{place} {mark}".strip() for place, mark in zip(places, marks, strict=True)]
        elif not is_numbered and max(pairs.values()) > 1:
            doubts.append(_unclear(choices, column, Counter(name for name, _ in pairs).most_common(1)[0][0]))
    return Names(names, doubts, guesses)


def _by_restart(choices: Choices, found: Names) -> Names:
    numbers = _headed(choices, SEGMENT_NUMBERS)
    column = next(iter(numbers or _headed(choices, SEGMENT_HEIGHTS)), None)
    if column is None:
        return found
    cells, parted, taken = list(map(tidy, without_dittos(column.cells))), list(found.names), set(found.names)
    rows_by_name: dict[str, list[int]] = {}
    for row, name in enumerate(found.names):
        rows_by_name.setdefault(name, []).append(row)
    doubts = list(found.doubts)
    for name, rows in rows_by_name.items():
        runs: list[list[int]] = [[]]
        for row in rows:
            if not is_blank(cells[row]) and any(cells[row] == cells[other] for other in runs[-1]):
                runs.append([])
            runs[-1].append(row)
        is_interleaved = any(cells[one] == cells[other] for one, other in pairwise(rows))
        if len({cells[run[0]] for run in runs}) > 1 and (numbers or is_interleaved):
            doubts.append(_unclear(choices, column, name))
        for count, run in enumerate(runs if len(runs) > 1 else (), 1):
            title = f"{name} ({count})"
            while title in taken:
                title += "'"
            for row in run:
                parted[row] = title
    guesses = [_BY_RESTART.fill(column=column.title)] if parted != list(found.names) else []
    return Names(parted, doubts, [*found.guesses, *guesses])


def _of_segments(choices: Choices, names: list[str]) -> Names:
    """Rows of one name are added up, so the user is told of whatever may group them wrongly."""
    found, column = Names(names), choices.uses["case"].column if "case" in choices.uses else None
    is_free = column is not None and not choices.is_mapped("case") and all(names)
    is_guess = is_free and column is not None and key(column.header) != "case"
    found = _by_place(choices, names) if is_guess else found
    found = _by_restart(choices, found) if is_free else found
    if not any(names):
        return found._replace(notes=[_NONE_NAMED])
    if is_guess and column and len(set(column.cells)) == len(names):
        return found._replace(notes=[_ALL_DIFFER.fill(column=column.title)])
    is_nearly_same = len({tidy(name).casefold() for name in found.names}) < len(set(found.names))
    return found._replace(notes=[_NEARLY_SAME] if is_nearly_same else [])


def case_names(choices: Choices, is_ours: bool) -> Names:
    """A name for each row. `is_ours` says that it is a result table, whose names are settled."""
    table, use, segmented = choices.table, choices.uses.get("case"), choices.definition.segmented
    fixed = [str(choices.options.set.get("case", ""))] * len(table.row_numbers)
    names = list(map(str.strip, without_dittos(use.column.cells) if use else fixed))
    found = _of_segments(choices, names) if segmented and len(names) > 1 and not is_ours else Names(names)
    if all(names):
        return found
    doubts, empty = list(found.doubts), [index for index, name in enumerate(names) if not name]
    if segmented and any(names):
        doubts.append(rules.NAMELESS_SEGMENT.doubt(table.file, table.lines(empty)))
    elif choices.options.elsewhere and use and names[0]:
        lines, before = table.lines(empty), [index - 1 for index in empty if names[index - 1]]
        doubts.append(
            rules.NAMELESS_ROW.doubt(table.file, lines, [choices.mapper.leave_out(table.line(empty[0]))], before)
        )
    return found._replace(names=[name or table.line(at).en for at, name in enumerate(found.names)], doubts=doubts)
