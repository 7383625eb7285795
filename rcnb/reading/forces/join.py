"""Whose each row of a file of forces is: the columns that name the member, and the join to the schedule."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rcnb.cases.table import CaseTable
from rcnb.core.doubts import Choice, Doubt
from rcnb.core.entry import quote
from rcnb.core.text import Text
from rcnb.reading import rules
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.forces.columns import ForceColumns, names_of
from rcnb.reading.forces.rows import Rows, picked
from rcnb.reading.headers import key, keys, stem
from rcnb.reading.options import LOAD_CASE, MEMBER
from rcnb.reading.table import Column, first_few
from rcnb.reading.values import filled_down
from rcnb.reading.vocabulary import BUILDINGS, COUNTERS, DOUBTFUL_PLACES, GRID_LINES, NODES, STOREYS, ZONES

_FOUND = Text(" In this file, {column} has {names}.", "このファイルの{column}は {names} です。")
_IN_SCHEDULE = Text("another column of the schedule has these names", "部材表の別の列にこの名前がある")
_ZONES = Text(
    "Each zone of {names} is checked against all the forces of its member.",
    "{names} の各部位は、その部材のすべての断面力で照査した。",
)
_ALL_STOREYS = Text(
    "The schedule does not tell {column} apart, so a mark has the forces of all its rows.",
    "部材表には{column}の区別がないため、同じ符号のすべての行の断面力を用いた。",
)

Key = tuple[str, ...]  # where a member stands, and last its mark


class Join(NamedTuple):
    columns: Sequence[Column]  # that name the member
    keys: Sequence[str | Key]  # of each case
    members: Mapping[str | Key, Sequence[int]]  # by key: its places in the schedule
    doubts: Sequence[Doubt]
    notes: Sequence[Text]
    places: Sequence[Column]  # that say where a member stands, and that the schedule lacks


def _folded(name: str) -> str:
    """A name whatever its width and letter case."""
    return " ".join(tidy(name).casefold().split())


def _loose(name: str) -> str:
    """G-01 and G1 alike, but not G1-1 and G11."""
    text = re.sub(r"(?<!\d)[-_. ー]+|[-_. ー]+(?!\d)", "", re.sub(r"(?<=\d)\.0$", "", _folded(name)))
    return re.sub(r"(?<!\d)0+(?=\d)", "", text)


def _place(name: str) -> str:
    """2F, 2FL, 2階 and Story2 alike."""
    return re.sub(r"^(?:stor[e]?y|level|floor|l)(?=\d)|(?<=[\dr])(?:fl?|階|層)$", "", _loose(name))


def _some(names: Iterable[str]) -> str:
    return ", ".join(map(quote, list(dict.fromkeys(names))[:3]))


def member_column(found: ForceColumns, schedule: Sequence[str]) -> Column:
    """Of the columns headed as members are, or else of any, the one that has the schedule's names. Raises DoubtsError."""
    mapper, known = found.mapper, set(map(_loose, schedule))
    if MEMBER in found.chosen:
        return found.chosen[MEMBER][-1]
    free = [column for column in (*found.free, *found.chosen.get(LOAD_CASE, ())) if column not in found.forces]
    nodes = [column for column in free if names_of(column) & keys(NODES)]
    headed = [column for column in free if names_of(column) & found.words.members and column not in nodes]
    counters = [column for column in free if key(column.header) in keys(COUNTERS) and not headed and not nodes]
    worded = {name for name in known if not name.isdigit()}  # any column may have the numbers 1, 2 and 3
    for columns, names in (
        (headed, known),
        (nodes, worded if headed and not found.words.headers.words["demand"].doubt else known),
        (counters, known),
        (free, worded),
    ):
        having = [column for column in columns if any(_loose(cell) in names for cell in dict.fromkeys(column.cells))]
        if any(not column.same_cells(having[0]) for column in having[1:]):
            raise rules.stopped([mapper.doubt(rules.WHICH_MEMBER, having, [mapper.use(MEMBER, c) for c in having])])
        if having:
            return having[0]
    more = _FOUND.fill(column=headed[0].title, names=_some(headed[0].sample)) if headed else ""
    raise no_members(found, schedule, more)


def no_members(found: ForceColumns, schedule: Sequence[str], more: Text | str = "") -> Exception:
    choices = [found.mapper.some_column(MEMBER), Choice("map", "case", "HEADER", _IN_SCHEDULE)]
    return rules.NO_MEMBERS.error(found.mapper.table.file, _some(schedule), choices, more=more)


def _shared_places(found: ForceColumns, mark: Column, schedule: CaseTable) -> dict[Column, Sequence[str] | None]:
    """Each column that says where a member stands, and the same of the schedule if it has one."""
    own = {key(stem(header)): cells for header, cells in schedule.columns.items()}
    shared: dict[Column, Sequence[str] | None] = {}
    for column in found.chosen[MEMBER][:-1] if MEMBER in found.chosen else found.free:
        words = next(
            (keys(one) for one in (STOREYS, BUILDINGS, GRID_LINES) if names_of(column) & keys(one)), frozenset()
        )
        if column is not mark and (words or MEMBER in found.chosen):
            ours = next((own[header] for header in (key(stem(column.header)), *sorted(words)) if header in own), None)
            shared[column] = ours and filled_down(ours)
    return shared


def _are_zones(schedule: CaseTable, rows: Sequence[int]) -> bool:
    """Whether rows of one name are the parts of one member."""
    for header in schedule.others:
        cells = {key(schedule.columns[header][row]) for row in rows}
        is_place = key(stem(header)) in keys(DOUBTFUL_PLACES) and cells & keys(ZONES)
        if len(cells) == len(rows) and (is_place or cells <= keys(ZONES)):
            return True
    return False


def _marks(file: str, theirs: Iterable[str], ours: Sequence[str]) -> tuple[dict[str, list[int]], list[Doubt]]:
    """The schedule's rows of each mark. An exact match wins, so B1 and b1 may be two members."""
    exact, alike = defaultdict(list), defaultdict(list)
    for row, name in enumerate(ours):
        exact[name.strip()].append(row)
        alike[_folded(name)].append(row)
    rows = {name: exact.get(name.strip()) or alike.get(_folded(name)) or [] for name in theirs}
    nearly, doubts = {_loose(name): name for name in ours}, []
    for name in (name for name in rows if not rows[name]):  # G1(i) and 2F G1 may be G1. G1' and G1-2 are other members.
        parts = [part for part in re.split(r"[^\w'’′-]+|[-_](?=[a-z])", _folded(name)) if not part.isdigit()]
        others = [nearly[part] for part in map(_loose, [name, *parts]) if part in nearly]
        doubts += [rules.NEARLY_NAMED.doubt(file, quote(name), other=quote(other)) for other in others[:1]]
    return rows, doubts


def join(found: ForceColumns, mark: Column, rows: Rows, schedule: CaseTable) -> Join:
    """By the mark, and by each place that both files have. A storey that the forces lack may be spelt another way."""
    file, mapper, shared = found.mapper.table.file, found.mapper, _shared_places(found, mark, schedule)
    theirs = {column: filled_down(picked(column.cells, rows.cases)) for column in shared}
    ours = {column: [_place(cell) for cell in cells] for column, cells in shared.items() if cells}
    names = next(
        (cells for header, cells in schedule.columns.items() if key(stem(header)) == key(stem(mark.header))), None
    )
    is_both = MEMBER in found.chosen and len(found.chosen[MEMBER]) > 1
    if (
        is_both and not names and any(not cells for cells in shared.values())
    ):  # the mark may be the first that --map names
        return join(found._replace(chosen={**found.chosen, MEMBER: [mark]}), mark, rows, schedule)
    by_mark, doubts = _marks(
        file, dict.fromkeys(rows.names), filled_down(names) if is_both and names else schedule.names
    )
    notes = [_ALL_STOREYS.fill(column=c.title) for c, cells in theirs.items() if c not in ours and len(set(cells)) > 1]
    keys_: Sequence[str | Key] = rows.names
    members: dict[str | Key, Sequence[int]] = dict(by_mark.items())
    if ours:
        keys_ = list(zip(*(theirs[column] for column in ours), rows.names, strict=True))
        known = {column: set(map(_place, set(theirs[column]))) for column in ours}
        members = {}
        for one in dict.fromkeys(keys_):
            places = dict(zip(ours, map(_place, one), strict=False))
            same = [at for at in by_mark[one[-1]] if all(ours[c][at] == places[c] for c in ours)]
            members[one] = same or [
                at
                for at in by_mark[one[-1]]
                if all(ours[c][at] == places[c] or ours[c][at] not in known[c] for c in ours)
            ]
        joined = sorted({at for places_ in members.values() for at in places_})
        for column, cells in ours.items():
            if strays := [at for at in joined if cells[at] not in known[column] and cells[at]]:
                storeys = first_few(list(dict.fromkeys((shared[column] or ())[at] for at in strays)))
                doubts.append(
                    mapper.doubt(rules.OTHER_STOREY, column, [mapper.use(MEMBER, mark)], strays, storeys=storeys)
                )
    several = {one if isinstance(one, str) else " ".join(one): at for one, at in members.items() if len(at) > 1}
    zoned = [name for name, at in several.items() if _are_zones(schedule, at)]
    doubts += [
        rules.SAME_NAME.doubt(file, quote(name), count=len(at)) for name, at in several.items() if name not in zoned
    ]
    notes += [_ZONES.fill(names=first_few(zoned))] if zoned else []
    return Join([*ours, mark], keys_, members, doubts[:20], notes, [column for column in shared if column not in ours])
