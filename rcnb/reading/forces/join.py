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
from rcnb.reading.forces.words import without_end
from rcnb.reading.headers import key, keys, stem
from rcnb.reading.options import LOAD_CASE, MEMBER, Mapper
from rcnb.reading.table import MOST_LISTED, Column, first_few
from rcnb.reading.values import filled_down
from rcnb.reading.vocabulary import BUILDINGS, COUNTERS, DOUBTFUL_PLACES, GRID_LINES, NODES, STOREYS, ZONES

_FOUND = Text(" In this file, {column} has {names}.", "このファイルの{column}は {names} です。")
_IN_SCHEDULE = Text("another column of the schedule has these names", "部材表の別の列にこの名前がある")
_ARE_OTHERS = Text("the forces of {names} are of other members", "{names} の断面力が別の部材のものである")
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


def name_of(one: str | Key) -> str:
    return one if isinstance(one, str) else " ".join(one)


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


def _own_column(schedule: CaseTable, column: Column) -> Sequence[str] | None:
    """The schedule's cells under the same header, or under another word for the same kind of place."""
    words = [key(stem(column.header)), *_place_words(column)]
    own = {key(stem(header)): cells for header, cells in schedule.columns.items()}
    return next((filled_down(own[word]) for word in words if word in own), None)


def _place_words(column: Column) -> list[str]:
    kinds = [words for words in (STOREYS, BUILDINGS, GRID_LINES) if names_of(column) & keys(words)]
    return [key(word) for words in kinds for word in words]


def member_column(found: ForceColumns, schedule: CaseTable) -> Column:
    """Of the columns headed as members are, or else of any, the one that has the schedule's names. Raises DoubtsError."""
    mapper, known = found.mapper, set(map(_loose, schedule.names))
    worded = {name for name in known if not name.isdigit()}  # any column may have the numbers 1, 2 and 3
    if MEMBER in found.chosen:
        return max(
            reversed(found.chosen[MEMBER]), key=lambda column: not known.isdisjoint(map(_loose, column.distinct))
        )
    free = [column for column in (*found.free, *found.chosen.get(LOAD_CASE, ())) if column not in found.forces]
    nodes = [column for column in free if names_of(column) & keys(NODES)]
    headed = [column for column in free if names_of(column) & found.words.members and column not in nodes]
    counters = [column for column in free if key(column.header) in keys(COUNTERS)]
    for columns, names in ((headed or nodes or counters, known), (nodes, worded), (free, worded)):
        having = [column for column in columns if any(_loose(cell) in names for cell in dict.fromkeys(column.cells))]
        if any(not column.same_cells(having[0]) for column in having[1:]):
            raise rules.stopped([mapper.doubt(rules.WHICH_MEMBER, having, [mapper.use(MEMBER, c) for c in having])])
        if having:
            return having[0]
    raise rules.stopped([no_members(found, schedule, headed[0] if headed else None)])


def no_members(found: ForceColumns, schedule: CaseTable, column: Column | None) -> Doubt:
    more = _FOUND.fill(column=column.title, names=_some(column.sample)) if column and column.sample else ""
    choices = [found.mapper.some_column(MEMBER), Choice("map", "case", "HEADER", _IN_SCHEDULE)]
    return rules.NO_MEMBERS.doubt(found.mapper.table.file, _some(schedule.names), choices, more=more)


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
    nearly, doubts, ends = {_loose(name): name for name in ours}, [], dict[str, str]()
    for name in (name for name in rows if not rows[name]):  # G1(i) and 2F G1 may be G1. G1' and G1-2 are other members.
        parts = [part for part in re.split(r"[^\w'’′-]+|[-_](?=[a-z])", _folded(name)) if not part.isdigit()]
        others = [nearly[part] for part in map(_loose, [name, *parts]) if part in nearly]
        doubts += [rules.NEARLY_NAMED.doubt(file, quote(name), other=quote(other)) for other in others[:1]]
        if not others and (whole := without_end(name)) and _loose(whole) in nearly:
            ends[name] = nearly[_loose(whole)]
    if ends:
        names, members = first_few(list(map(quote, ends))), list(dict.fromkeys(ends.values()))
        choice = Choice("leave_out", "", f"{file} other members", _ARE_OTHERS.fill(names=names))
        touched = sorted(row for member in members for row in exact[member.strip()])
        doubts.insert(0, rules.MEMBERS_END.doubt(file, names, [choice], touched, members=first_few(members)))
    return rows, doubts


def _by_places(
    mapper: Mapper, joined: Join, theirs: Mapping[Column, Sequence[str]], ours: Mapping[Column, Sequence[str]]
) -> Join:
    """A join by marks, narrowed to the same places. A place that the forces lack may be spelt another way there."""
    places = {column: list(map(_place, cells)) for column, cells in ours.items()}
    known = {column: set(map(_place, set(cells))) for column, cells in theirs.items()}
    full_keys = list(zip(*theirs.values(), map(str, joined.keys), strict=True))
    members: dict[str | Key, Sequence[int]] = {}
    for one in dict.fromkeys(full_keys):
        differing = {}
        for at in joined.members[one[-1]]:
            differing[at] = [c for c, place in zip(theirs, one, strict=False) if places[c][at] != _place(place)]
        same = [at for at, columns in differing.items() if not columns]
        members[one] = same or [
            at for at, columns in differing.items() if all(places[c][at] not in known[c] for c in columns)
        ]
    doubts, used = list(joined.doubts), sorted({at for some in members.values() for at in some})
    for column in ours:
        strays = [at for at in used if places[column][at] and places[column][at] not in known[column]]
        if strays:
            storeys, choice = (
                first_few(list(dict.fromkeys(ours[column][at] for at in strays))),
                mapper.use(MEMBER, *joined.columns),
            )
            doubts.append(mapper.doubt(rules.OTHER_STOREY, column, [choice], strays, storeys=storeys))
    return joined._replace(columns=[*ours, *joined.columns], keys=full_keys, members=members, doubts=doubts)


def join(found: ForceColumns, mark: Column, rows: Rows, schedule: CaseTable) -> Join:
    """By the mark, and by each place that both files have."""
    file, mapped = found.mapper.table.file, found.chosen.get(MEMBER, ())
    places = [column for column in mapped or filter(_place_words, found.free) if column is not mark]
    theirs = {column: filled_down(picked(column.cells, rows.cases)) for column in places}
    ours = {column: cells for column in places if (cells := _own_column(schedule, column))}
    lacking, columns, names = [column for column in places if column not in ours], [mark], rows.names
    if mapped and lacking:  # the schedule has the whole name in one cell
        columns, lacking = [column for column in mapped if column not in ours], []
        names = list(map(" ".join, zip(*(theirs.get(column, rows.names) for column in columns), strict=True)))
    own_marks = _own_column(schedule, mark) if mapped and ours else None
    by_mark, doubts = _marks(file, dict.fromkeys(names), own_marks or schedule.names)
    notes = [_ALL_STOREYS.fill(column=column.title) for column in lacking if len(set(theirs[column])) > 1]
    joined = Join(columns, names, dict(by_mark.items()), doubts[:MOST_LISTED], notes, lacking)
    if ours:
        joined = _by_places(found.mapper, joined, {column: theirs[column] for column in ours}, ours)
    several = {one: some for one, some in joined.members.items() if len(some) > 1}
    zoned = [name_of(one) for one, some in several.items() if _are_zones(schedule, some)]
    if zoned:
        joined = joined._replace(notes=[*notes, _ZONES.fill(names=first_few(zoned))])
    twice = [(name_of(one), len(some)) for one, some in several.items() if not _are_zones(schedule, some)]
    doubts = [rules.SAME_NAME.doubt(file, quote(name), count=count) for name, count in twice[:MOST_LISTED]]
    return joined._replace(doubts=[*joined.doubts, *doubts])
