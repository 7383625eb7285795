"""A file of forces as the rows that a table of cases takes: one for each member, load case and place."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcnb.cases.load_cases import IN_FILE, ForceColumn, ForceRows
from rcnb.cases.table import CaseTable
from rcnb.core.doubts import Doubt
from rcnb.core.source import SourceCell
from rcnb.core.text import Text
from rcnb.reading import rules
from rcnb.reading.forces.columns import ForceColumns, has_numbers, names_of
from rcnb.reading.forces.join import Join, join, member_column, name_of, no_members
from rcnb.reading.forces.rows import Rows, load_cases, picked, sort_rows, stated_types
from rcnb.reading.forces.words import ACROSS, SHEAR, bare, end_of, kind_of, place_of, split_label
from rcnb.reading.headers import key, keys, size_of, split_unit_cell
from rcnb.reading.load_names import are_parts
from rcnb.reading.options import LOAD_CASE, MEMBER, PLACE
from rcnb.reading.table import Column, first_few, listing, unheaded_after
from rcnb.reading.units import FoundUnit, Said, doubts_of_lines, find_unit
from rcnb.reading.values import EITHER_WAY, UNEVEN, filled_down, mark_of, read_column, scaled, with_minus
from rcnb.reading.vocabulary import NODES, STATIONS
from rcnb.views.columns import heading

_EMPTY = Text(
    "the force is empty. Write 0, or - if there is none.", "断面力が空欄である。0 か、該当しなければ - を入力する。"
)
_LARGEST = Text(
    "The {meaning} is the largest in size of {columns}.", "{meaning}には {columns} のうち絶対値が最大のものを用いた。"
)
_FILLED = Text(
    "A row with nothing in {column} is taken for the member above it.",
    "{column}が空欄の行は、直前の行と同じ部材とした。",
)
_TOOK = Text(
    "Took {taken}. {count:,} load cases are joined to {members:,} members.",
    "{taken} と読み、{count:,} 行の荷重ケースを {members:,} 部材に対応付けました。",
)
_AS = Text("{label} as {name}", "{label} → {name}")
_NOT_CHECKED = Text("Not checked: {labels}.", "照査していない断面力: {labels}。")
_RESPELT = Text(
    "Joined despite their width or letter case: {pairs}.",
    "全角・半角や大文字・小文字の違いを無視して対応付けました: {pairs}。",
)
_LEFT_OUT = Text("Not load cases, and left out: {lines}.", "荷重ケースではないため除外しました: {lines}。")
_NO_MEMBER = Text("Not in the schedule, and so not checked: {names}.", "部材表にないため照査していません: {names}。")
_OMITTED = Text(
    "{file} also has forces for members that are not in the schedule, and were not checked: {names}.",
    "{file} の次の部材は部材表になく、照査していない: {names}。",
)
_NO_FORCE = Text("No load case for: {names}.", "荷重ケースのない部材: {names}。")

Indices = NDArray[np.intp]


class Forces(NamedTuple):
    """A file of forces, as it was read and joined to the schedule."""

    rows: ForceRows
    are_single: Mapping[str, bool]  # of the load cases whose type the file states
    has_load_cases: bool  # the file names them
    doubts: Sequence[Doubt]
    statements: Sequence[Text]
    notes: Sequence[Text]  # for the terminal
    left_out: Sequence[Text]
    omissions: Sequence[Text]


class Numbers(NamedTuple):
    """Of one column, in each of the table's rows."""

    values: NDArray[np.float64]
    problems: Mapping[int, Text]


class Spread(NamedTuple):
    """The rows that a file's rows become: one for each zone of a member, each end of it, and each sign of a ±."""

    cases: Indices  # the case of the file that each is from
    owners: Indices
    parts: Indices  # which of the ends, or the load cases, that have columns of their own
    signs: NDArray[np.float64]


class LazyTexts(Sequence[str]):
    """Texts that are made only when they are asked for, as a file may have millions of rows."""

    def __init__(self, count: int, text: Callable[[int], str]) -> None:
        self._count, self._text = count, text

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, at: Any) -> Any:
        return self._text(range(self._count)[at])


def _unit(found: ForceColumns, name: str, column: Column) -> FoundUnit:
    mapper, documented = found.mapper, found.mapper.definition.symbols[name].unit
    labels = [*map(split_label, column.own_labels), split_unit_cell(column.unit_cell)]
    # A file has one system of units.
    nearby = [(other.unit, other.title) for other in found.forces if other.unit and other.unit[:2] != documented[:2]]
    said = Said(name, column, list(map(found.words.understood, labels)), found.given.get(name), name in found.given)
    return find_unit(
        mapper, said._replace(siblings=() if name in found.undecided else found.chosen[name], nearby=nearby)
    )


def _numbers(found: ForceColumns, name: str, column: Column, unit: FoundUnit, mark: str | None) -> Numbers:
    cells = scaled(with_minus(column.cells), unit.multiplier, mark)
    entry, _ = read_column(found.mapper.definition.inputs[name], cells, unit.unit, "sure", mark)
    problems = {}
    for at in np.flatnonzero(np.isnan(entry.values)).tolist():
        if entry.problems is not None and entry.problems[at] is not None:
            problems[at] = entry.problems[at]
        elif name == "demand" and (entry.given[at] or not column.cells[at].strip()):
            problems[at] = _EMPTY
    return Numbers(entry.values, problems)


def _parts(found: ForceColumns) -> dict[str, dict[str, Column]]:
    """The column of each input, by each end or load case that has columns of its own."""
    parts: dict[str, dict[str, Column]] = {}
    for name, columns in found.inputs.items():
        ends = [end_of(column.header) for column in columns]
        for column, end in zip(columns if len(columns) > 1 else (), ends, strict=False):
            part = end if all(ends) and len(set(ends)) == len(ends) else column.title.en
            parts.setdefault(part, {})[name] = column
    lone = {name: columns[0] for name, columns in found.inputs.items() if len(columns) == 1}
    return {part: own | lone for part, own in parts.items()} or {"": lone}


def _spread(found: ForceColumns, rows: Rows, joined: Join, parts: int) -> Spread:
    first = {one: at[0] if at else -1 for one, at in joined.members.items()}
    owners = np.fromiter(map(first.__getitem__, joined.keys), np.intp, len(joined.keys))
    cases, zoned = np.arange(len(owners)), {one: at[1:] for one, at in joined.members.items() if len(at) > 1}
    if zoned:
        more = np.array([(case, at) for case, one in enumerate(joined.keys) for at in zoned.get(one, ())])
        cases, owners = np.append(cases, more[:, 0]), np.append(owners, more[:, 1])
    spread = Spread(
        cases.repeat(parts), owners.repeat(parts), np.tile(np.arange(parts), len(cases)), np.ones(len(cases) * parts)
    )
    either_way = set()
    for column in (column for columns in found.inputs.values() for column in columns):
        text = "".join(column.cells)
        if "±" in text or "+" in text:
            either_way |= {case for case, cell in enumerate(picked(column.cells, rows.cases)) if EITHER_WAY.match(cell)}
    if not either_way:
        return spread
    again = np.isin(spread.cases, list(either_way))
    cases, owners, ends = (np.append(one, one[again]) for one in spread[:3])
    return Spread(cases, owners, ends, np.append(spread.signs, -spread.signs[again]))


def _force_column(
    found: ForceColumns, columns: Sequence[Column | None], numbers: Mapping[Column, Numbers], rows: Rows, spread: Spread
) -> ForceColumn:
    """`columns` has the one of each part."""
    table, at = found.mapper.table, np.asarray(rows.cases)[spread.cases]
    values, problems = np.full(len(at), np.nan), dict[int, Text]()
    for part, column in enumerate(columns):
        if column is None:
            continue
        own, faults = spread.parts == part, {**numbers[column].problems, **dict.fromkeys(rows.uneven, UNEVEN)}
        values[own] = numbers[column].values[at[own]]
        problems |= {row: faults[at[row]] for row in np.flatnonzero(own & np.isin(at, list(faults))).tolist()}
        for row in np.flatnonzero(own & (spread.signs < 0)).tolist():
            values[row] *= -1 if EITHER_WAY.match(column.cells[at[row]]) else 1

    def cell(row: int) -> SourceCell:
        return table.source(columns[spread.parts[row]] or next(filter(None, columns)), int(at[row]))

    return ForceColumn(values, cell, problems)


def _larger_forces(
    found: ForceColumns, name: str, unit: FoundUnit, force: ForceColumn, rows: Rows, spread: Spread, mark: str | None
) -> Iterator[Doubt]:
    """An unused column of the same kind, such as the other axis of shear, or one that goes on under no header."""
    mapper, taken = found.mapper, found.chosen[name]

    def kind(column: Column) -> object:
        return kind_of(column.header) or (SHEAR if ACROSS.fullmatch(bare(column.header)) else None)

    def greatest(values: NDArray[np.float64]) -> NDArray[np.float64]:
        sizes = np.zeros(spread.owners.max() + 2)
        np.fmax.at(sizes, spread.owners, np.abs(values))
        return sizes[:-1]

    unheaded = list(filter(has_numbers, unheaded_after(taken, mapper.columns)))
    titles, is_named = listing(c.title for c in taken), any(found.words.headers.name_of(c.header) for c in taken)
    for column in found.free:
        is_alike = found.words.input_of(column.header) == name or (kind(column) and kind(column) == kind(taken[0]))
        is_part = name == "demand" and not is_named and are_parts([one.header for one in (*taken, column)])
        choices = [mapper.use(name, *taken, column), mapper.dismiss(column)]
        if is_part and is_alike and column in found.forces and name not in found.undecided and not taken[0].operands:
            yield mapper.doubt(rules.PART_OF_FORCE, column, choices, taken=titles)
        elif (column in found.forces and is_alike) or column in unheaded:
            own = FoundUnit(column.unit) if size_of(column.unit, mapper.definition.symbols[name].unit) else unit
            values = _numbers(found, name, column, own, mark).values[np.asarray(rows.cases)[spread.cases]]
            if members := np.flatnonzero(greatest(values) > greatest(force.values) * (1 + 1e-9)).tolist():
                yield mapper.doubt(rules.LARGER_FORCE, column, choices, members, taken=titles)


def _names_and_places(
    found: ForceColumns, rows: Rows, joined: Join, spread: Spread, parts: Sequence[Mapping[str, Column]]
) -> tuple[Sequence[str], Sequence[str], bool]:
    """Of each row: its load case and its place; and whether the file names load cases. Without them, a row is named
    by its column or its line. Forces of different places, or of different axes, are never added."""
    table, named = found.mapper.table, load_cases(found, rows)
    labels = [(own.get("demand") or next(iter(own.values()))).header if len(parts) > 1 else "" for own in parts]
    ends = [place_of(label) if end_of(label) else label if named else "" for label in labels]
    stations = [c for c in found.free if names_of(c) & keys(STATIONS + NODES) and c not in joined.columns]
    stations = [*joined.places, *(found.chosen.get(PLACE, ()) if PLACE in found.mapper.options.map else stations)]
    cells = [filled_down(picked(column.cells, rows.cases)) for column in stations if found.mapper.options.combine]

    def name(row: int) -> str:
        case = spread.cases[row]
        return (named and named[case]) or labels[spread.parts[row]] or table.line(rows.cases[case]).en

    def place(row: int) -> str:
        return " ".join([*(column[spread.cases[row]].strip() for column in cells), ends[spread.parts[row]]]).strip()

    count, is_as_typed = len(spread.cases), named and len(named) == len(spread.cases) and "" not in named
    has_names = named is not None or (len(parts) > 1 and not any(map(end_of, labels)))
    return named if named and is_as_typed else LazyTexts(count, name), LazyTexts(count, place), has_names


def _others(found: ForceColumns, joined: Join) -> dict[str, Column]:
    """The columns to show beside each load case, by a header of their own."""
    others: dict[str, Column] = {}
    skipped = {*joined.columns, *found.chosen.get(LOAD_CASE, ()), *found.chosen["demand"]}
    for column in (c for c in found.mapper.columns if c not in skipped and not c.whole):
        label = heading(column.header, split_unit_cell(column.unit_cell).unit)
        others[label if label and label not in others else f"{label} {column.place.en}".strip()] = column
    return others


def _sheet_notes(found: ForceColumns, rows: Rows, joined: Join) -> Iterator[Text]:
    headers = found.words.headers
    for name, columns in found.inputs.items():
        matches = [headers.match(bare(column.header)) for column in columns]
        if headers.words[name].assumption and any(match and match.kind == "assumed" for match in matches):
            yield Text(headers.words[name].assumption[0], headers.words[name].assumption[-1])
        if len(columns) > 1:
            yield _LARGEST.fill(
                meaning=found.mapper.meaning(name), columns=listing(column.header for column in columns)
            )
    yield from (*([_FILLED.fill(column=joined.columns[-1].title)] if rows.is_filled else []), *joined.notes)


def _told(found: ForceColumns, rows: Rows, joined: Join, forces: ForceRows, names: Sequence[str]) -> list[list[Text]]:
    """How the file was read, what of it was not, and what of that a client must be told."""
    demand = forces.forces["demand"]
    counts = np.bincount(
        np.append(forces.owners[~np.isnan(demand.values)], forces.owners[list(demand.problems)]) + 1,
        minlength=len(names) + 1,
    )
    roles = {**found.chosen, MEMBER: joined.columns}
    taken = [
        _AS.fill(label=c.header or c.place, name=name)
        for name in (MEMBER, LOAD_CASE, *found.inputs)
        for c in roles.get(name, ())
    ]
    count = sum(map(bool, map(joined.members.__getitem__, joined.keys)))
    notes = [_TOOK.fill(taken=listing(taken), count=count, members=np.count_nonzero(counts[1:]))]
    notes += [*found.mapper.table.grid.notes, *forces.notes]
    notes += [_NOT_CHECKED.fill(labels=", ".join(forces.not_checked))] if forces.not_checked else []
    marks = {one if isinstance(one, str) else one[-1]: names[at[0]] for one, at in joined.members.items() if at}
    respelt = [f"{mark} → {name}" for mark, name in marks.items() if mark.strip() != name and key(mark) == key(name)]
    notes += [_RESPELT.fill(pairs=first_few(respelt))] if respelt else []
    strangers = [name_of(one) for one, at in joined.members.items() if not at]
    unchecked = [names[at] for at in np.flatnonzero(counts[1:] == 0).tolist()]
    left_out = [_LEFT_OUT.fill(lines=first_few([remark.quoted for remark in rows.left_out]))] if rows.left_out else []
    left_out += [
        text.fill(names=first_few(some)) for text, some in ((_NO_MEMBER, strangers), (_NO_FORCE, unchecked)) if some
    ]
    omissions = [_OMITTED.fill(file=forces.file, names=first_few(strangers))] if strangers else []
    return [*([IN_FILE.fill(file=forces.file, note=note) for note in some] for some in (notes, left_out)), omissions]


def _statements(found: ForceColumns) -> Iterator[Text]:
    mapper = found.mapper
    said = [mapper.statement(name, found.chosen[name], unit) for name, unit in found.given.items()]
    said += [mapper.dismiss(column).meaning for column in found.dismissed]
    said += [mapper.none(name).meaning for name in found.words.inputs[1:] if mapper.options.map.get(name) == ""]
    return (IN_FILE.fill(file=mapper.table.file, note=one) for one in said)


def _doubts_of_names(found: ForceColumns, member: Column, rows: Rows, joined: Join) -> Iterator[Doubt]:
    table = found.mapper.table
    yield from (*rows.doubts, *joined.doubts)
    for column in found.free:
        if column is not member and key(column.header) == key(member.header) != "":
            yield rules.TWO_TABLES.doubt(table.file, column.title)
    if rows.uneven:  # such a row may have lost its name
        lost = [
            at for at, one in zip(rows.cases, joined.keys, strict=True) if at in rows.uneven and not joined.members[one]
        ]
        if lost:
            yield rules.UNEVEN_ROW.doubt(table.file, table.line(lost[0]))


def read_forces(found: ForceColumns, schedule: CaseTable) -> Forces:
    """Raises DoubtsError where the members cannot be told."""
    member = member_column(found, schedule)
    if member in found.chosen.get(LOAD_CASE, ()):  # a column headed `case`
        found = found._replace(chosen={name: columns for name, columns in found.chosen.items() if name != LOAD_CASE})
    rows = sort_rows(found, member)
    table = replace(found.mapper.table, left_out=tuple(rows.left_out))
    found = found._replace(mapper=replace(found.mapper, table=table))
    joined = join(found, member, rows, schedule)
    doubts = list(_doubts_of_names(found, member, rows, joined))
    if not any(joined.members.values()):
        raise rules.stopped([*doubts, no_members(found, schedule, member)])

    used = [column for columns in found.inputs.values() for column in columns]
    mark = found.mapper.options.mark or mark_of(used, table.grid.separator)
    mark = mark or mark_of([*used, *found.forces], table.grid.separator)
    parts = list(_parts(found).values())
    spread = _spread(found, rows, joined, len(parts))
    forces, notes = {}, list(_sheet_notes(found, rows, joined))
    for name, columns in found.inputs.items():
        units = {column: _unit(found, name, column) for column in columns}
        numbers = {column: _numbers(found, name, column, unit, mark) for column, unit in units.items()}
        forces[name] = _force_column(found, [own.get(name) for own in parts], numbers, rows, spread)
        doubts += [doubt for unit in units.values() for doubt in unit.doubts]
        doubts += _larger_forces(found, name, units[columns[0]], forces[name], rows, spread, mark)
        notes += [unit.note for unit in units.values() if unit.note]
    doubts += doubts_of_lines(found.mapper, used, doubts)

    names, places, has_names = _names_and_places(found, rows, joined, spread, parts)
    shown = _others(found, joined)

    def others(row: int) -> dict[str, str]:
        return {header: str(column.cells[rows.cases[spread.cases[row]]]) for header, column in shown.items()}

    not_checked = [column.header for column in found.forces if column not in (*used, *joined.columns)]
    result = ForceRows(table.file, spread.owners, names, forces, others, places, not_checked, notes)
    told = _told(found, rows, joined, result, schedule.names)
    return Forces(result, stated_types(found, rows), has_names, doubts, list(_statements(found)), *told)
