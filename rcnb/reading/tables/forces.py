"""A schedule of members, joined by name to a table of their load cases."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from rcnb.cases.load_cases import IN_FILE, ForceRows
from rcnb.cases.table import CaseTable
from rcnb.core.definition import ModelSpec
from rcnb.core.errors import FileError, InputError
from rcnb.core.text import Text
from rcnb.reading.cells.grid import Grid, about, read_grids, without_collecting
from rcnb.reading.tables.columns import MOST_LISTED, TableColumn, first_few, listing
from rcnb.reading.tables.forces_file import LOAD_CASE, MEMBER, ForcesTable
from rcnb.reading.tables.forces_headers import ForceHeaders
from rcnb.reading.tables.forces_names import filled_down, join
from rcnb.reading.tables.forces_sheet import find_table
from rcnb.reading.tables.headers import key, stem
from rcnb.reading.tables.load_cases import force_rows
from rcnb.reading.tables.matching import Headers
from rcnb.reading.tables.options import ReadOptions
from rcnb.reading.tables.reader import file_name, frame_grid, read_table

if TYPE_CHECKING:
    from pandas import DataFrame

    TableSource = str | PathLike[str] | DataFrame

_NO_CHECK = Text(
    "{model} has no check against a demand, so it takes no --forces.",
    "{model} には照査がないため、--forces は使えません。",
)
_SEGMENTS = Text(
    "{model} adds up the segments of a member, and load cases cannot be given for those. Give each a demand in the table.",
    "{model} は部材の区間を合計するモデルのため、荷重ケースは使えません。表に demand の列を設けてください。",
)
_SET_TOO = Text(
    "--forces gives the demand. Leave out --set demand.",
    "demand は --forces で与えられます。--set demand を外してください。",
)
_BOTH_STDIN = Text("Only one of the tables can be standard input.", "標準入力にできる表は1つだけです。")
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
_NO_MEMBER = Text("Not in the schedule, and so not checked: {names}.", "部材表にないため照査していません: {names}。")
_OMITTED = Text(
    "{file} also has forces for members that are not in the schedule, and were not checked: {names}.",
    "{file} の次の部材は部材表になく、照査していない: {names}。",
)
_NO_FORCE = Text("No load case for: {names}.", "荷重ケースのない部材: {names}。")
_NOTHING_JOINED = Text(
    "none of its members ({theirs}) is in the schedule ({ours}). If another column of the schedule has these names, give "
    '--map "case=HEADER".',
    '部材（{theirs}）がいずれも部材表（{ours}）にありません。部材表の別の列にこの名前があれば、--map "case=見出し" を指定してください。',
)


def _listed(names: Sequence[str]) -> Text:
    return first_few([Text(name, name) for name in names[:MOST_LISTED]], len(names))


@dataclass(eq=False)
class CheckedMembers(CaseTable):
    """A table with forces."""

    @property
    def load_case(self) -> Sequence[str]:
        return self.columns[LOAD_CASE]


def split_sheet(source: str) -> tuple[str, str | None]:
    """The file and the sheet of `book.xlsx#Sheet2`."""
    path, mark, sheet = source.rpartition("#")
    if mark and not Path(source).exists() and Path(path).is_file():
        return path, sheet
    return source, None


def _grids(source: TableSource, encoding: str | None) -> list[Grid]:
    if not isinstance(source, str | PathLike):
        return [frame_grid(source)]
    path, sheet = split_sheet(fspath(source))
    return read_grids(path, sheet=sheet, encoding=encoding)


def _schedule_names(schedule: CaseTable, columns: list[TableColumn]) -> Sequence[str]:
    """Where several columns name a member, the schedule's columns of the same headers, or else its names."""
    if len(columns) == 1:
        return schedule.names
    own = {key(stem(header)): cells for header, cells in schedule.columns.items()}
    parts = [filled_down(own.get(key(stem(column.header)), schedule.names)) for column in columns]
    return [" ".join(cells) for cells in zip(*parts, strict=True)]


def _join(members: CaseTable, table: ForcesTable, file: str) -> ForceRows:
    """Adds to the members' notes how the file was read."""
    theirs = table.names(members.names)
    ours = _schedule_names(members, table.members)
    places = join(dict.fromkeys(theirs), ours)
    if max(places.values()) < 0:
        raise FileError(_NOTHING_JOINED.fill(theirs=_listed(list(places)), ours=_listed(ours)))
    owners = np.fromiter(map(places.__getitem__, theirs), np.intp, len(theirs))
    table.refuse_shifted_names(owners < 0)
    load_cases = force_rows(table, file, owners)

    taken = [_AS.fill(label=table.labels[column] or column.place, name=MEMBER) for column in table.members]
    if table.load_case:
        taken.append(_AS.fill(label=table.labels[table.load_case], name=LOAD_CASE))
    for name, columns in table.columns.chosen.items():
        taken += [_AS.fill(label=table.labels[column], name=name) for column in columns]
    demand = load_cases.forces["demand"]
    has_force = np.isin(
        np.arange(len(ours)), [*np.unique(owners[~np.isnan(demand.values)]), *owners[list(demand.problems)]]
    )
    notes = [_TOOK.fill(taken=listing(taken), count=int((owners >= 0).sum()), members=int(has_force.sum()))]
    notes += [*table.layout.grid.notes, *dict.fromkeys(table.notes)]
    if load_cases.not_checked:
        notes.append(_NOT_CHECKED.fill(labels=", ".join(load_cases.not_checked)))
    respelt = [f"{name} → {ours[at]}" for name, at in places.items() if at >= 0 and name.strip() != ours[at].strip()]
    if respelt:
        notes.append(_RESPELT.fill(pairs=_listed(respelt)))
    left_out = table.left_out()
    if min(places.values()) < 0:
        strangers = _listed([name for name, at in places.items() if at < 0])
        left_out.append(_NO_MEMBER.fill(names=strangers))
        members.omissions.append(_OMITTED.fill(file=file, names=strangers))
    if not has_force.all():
        left_out.append(_NO_FORCE.fill(names=_listed([ours[at] for at in np.flatnonzero(~has_force).tolist()])))
    members.notes += [IN_FILE.fill(file=file, note=note) for note in notes]
    members.left_out += [IN_FILE.fill(file=file, note=note) for note in left_out]
    return load_cases


def _read_schedule(cases: TableSource, definition: ModelSpec, options: ReadOptions, settled: list[str]) -> CaseTable:
    """`settled` are the headers that --map says are not used, and that the forces file has. The schedule may too."""
    try:
        return read_table(cases, definition, options)
    except InputError:
        if not settled:
            raise
    own = {name: target for name, target in options.map.items() if name not in settled}
    return read_table(cases, definition, replace(options, map=own))


def read_members(
    cases: TableSource,
    definition: ModelSpec,
    options: ReadOptions,
    forces: TableSource | Sequence[TableSource] | None = None,
) -> CaseTable:
    """A table of cases; or with `forces`, one table or a list, a schedule whose members each get their governing load case.

    Raises FileError for a table that cannot be read or joined. A force that cannot be read fails its member alone.
    """
    if forces is None:
        return read_table(cases, definition, options)
    sources: list[Any] = list(forces) if isinstance(forces, list | tuple) else [forces]
    if not sources:
        raise InputError("forces is an empty list. Give at least one table, or None.")
    if not definition.has_check or definition.segmented:
        raise InputError((_SEGMENTS if definition.has_check else _NO_CHECK).fill(model=definition.name))
    if "demand" in options.set:
        raise InputError(_SET_TOO)
    if [one for one in (cases, *sources) if isinstance(one, str)].count("-") > 1:
        raise InputError(_BOTH_STDIN)
    ours = [name for name, spec in definition.inputs.items() if name == "demand" or spec.envelope]
    ours += [name for name in (MEMBER, LOAD_CASE) if name not in definition.inputs]
    mapped = {name: str(target or "") for name, target in options.map.items() if name in ours}
    mapped |= {name: "" for name in options.set if name in ours}
    words = ForceHeaders(Headers(definition), mapped)
    labels = [one if isinstance(one, str | PathLike) else "the DataFrame of forces" for one in sources]
    tables, settled = [], []
    elsewhere: list[str] = []
    with without_collecting():
        for source, label in zip(sources, labels, strict=True):
            with about(label):
                table = ForcesTable(find_table(_grids(source, options.encoding), words), words, options)
                settled += table.refuse_inputs([name for name, target in options.map.items() if not target])
            tables.append(table)
            elsewhere += table.columns.chosen
        # An empty --map "demand=" is for the schedule: its own column is not used.
        rest = {name: to for name, to in options.map.items() if name not in ours or (not to and name in words.inputs)}
        schedule = _read_schedule(cases, definition, replace(options, map=rest, elsewhere=tuple(elsewhere)), settled)
        files = []
        for source, label, table in zip(sources, labels, tables, strict=True):
            with about(label):
                files.append(_join(schedule, table, file_name(source)))
        members = CheckedMembers(**{one.name: getattr(schedule, one.name) for one in fields(schedule)})
        return members.with_forces(
            files, None if isinstance(options.combine, str) else options.combine, options.leave_out
        )
