"""The one way from files to a table of cases.

    file -> Grid -> Table -> Columns -> Choices -> Cases
            cells   locate   members.columns, .choices, .cases; and for a file of forces, those of `forces`

Each stage gives a new value and its doubts, and calls no later one. All the doubts of all the files come in one run.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rcnb.cases.table import CaseTable
from rcnb.core import entry
from rcnb.core.definition import ModelSpec
from rcnb.core.doubts import Doubt, DoubtsError
from rcnb.core.errors import InputError
from rcnb.core.text import Text
from rcnb.reading import rules
from rcnb.reading.cells.grid import Grid, about, read_grids, without_collecting
from rcnb.reading.forces.cases import read_forces
from rcnb.reading.forces.columns import choose_columns
from rcnb.reading.forces.loads import ARE_DESIGN_FORCES, doubts_of_loads
from rcnb.reading.forces.words import ForceHeaders
from rcnb.reading.members.cases import Trail, as_cell
from rcnb.reading.members.choices import resolved, unknown_input
from rcnb.reading.members.sheets import Reading, read_sheets
from rcnb.reading.members.words import Headers, headers_of
from rcnb.reading.options import LOAD_CASE, MEMBER, MISSING_CASES, PLACE, ReadOptions, headed

if TYPE_CHECKING:
    from pandas import DataFrame

    TableSource = str | PathLike[str] | DataFrame

_NO_TABLE = Text(
    "A case table is a file's path or a DataFrame, not a {kind}.",
    "ケースの表にはファイルのパスか DataFrame を指定します（{kind} は使えません）。",
)
_NO_FORCES = Text(
    "forces is an empty list. Give at least one table, or None.",
    "forces が空です。表を1つ以上、または None を指定します。",
)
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
_NO_LOADS = Text(
    "--combine adds up load cases, and needs --forces.",
    "--combine で荷重ケースを組み合わせるには --forces が必要です。",
)
_NOT_LEFT_OUT = Text(
    "--leave-out {typed!r} is no load case of --forces, and no doubt names it.",
    "--leave-out {typed!r} は --forces の荷重ケースでも、確認事項で示した箇所でもありません。",
)


def file_name(source: object) -> str:
    """What a sheet calls the file that a value was read from."""
    if not isinstance(source, str | PathLike):
        return "DataFrame"
    return "stdin" if source == "-" else Path(source).name.encode("utf-8", "replace").decode("utf-8")


def split_sheet(source: str) -> tuple[str, str | None]:
    """The file and the sheet of `book.xlsx#Sheet2`."""
    path, mark, sheet = source.rpartition("#")
    return (path, sheet) if mark and not Path(source).exists() and Path(path).is_file() else (source, None)


def frame_grid(frame: DataFrame) -> Grid:
    """A DataFrame as the sheet that it would be saved as, with its header in row 1."""
    from pandas import DataFrame

    if not isinstance(frame, DataFrame):
        raise InputError(_NO_TABLE.fill(kind=type(frame).__name__))
    if any(frame.index.names):
        frame = frame.reset_index(drop=all(name in frame.columns for name in frame.index.names))
    elif frame.index.inferred_type == "string" and "case" not in frame.columns:
        frame = frame.reset_index(names="case")
    header = [list(map(str, frame.columns.get_level_values(level))) for level in range(frame.columns.nlevels)]
    columns = []
    for _, cells in frame.items():
        columns.append(["" if empty else as_cell(value) for value, empty in zip(cells, cells.isna(), strict=True)])
    return Grid([*header, *map(list, zip(*columns, strict=True))])


def _grids(source: TableSource, sheet: str | int | None, encoding: str | None) -> list[Grid]:
    if not isinstance(source, str | PathLike):
        return [frame_grid(source)]
    path, named = split_sheet(fspath(source)) if sheet is None else (source, str(sheet))
    with about(source):
        return read_grids(path, sheet=named, encoding=encoding)


def from_values(definition: ModelSpec, values: dict[str, str]) -> CaseTable:
    """One case, from texts by name, which are read as the keywords of a model are."""
    columns: dict[str, Sequence[str]] = {name: [text] for name, text in values.items() if name != "case"}
    entries = {name: entry.read(definition.inputs[name], cells) for name, cells in columns.items()}
    return CaseTable(definition, [values.get("case") or "row 2"], [2], columns, [], entries)


def _schedule(source: TableSource, headers: Headers, options: ReadOptions, dismissed: set[str]) -> Reading:
    """`dismissed` are the headers that --map says are not used, and that a file of forces has."""
    options = resolved(headers, options)
    table, doubts = read_sheets(_grids(source, options.sheet, options.encoding), headers, options, file_name(source))
    if table and isinstance(table.trail, Trail):
        for name in options.map:
            if name not in (*headers.words, *dismissed) and not headed(table.trail.named, name):
                raise unknown_input(headers, "--map", name)
    return table, doubts


def _sentence(clause: Text) -> Text:
    opened = re.sub(r"^(column|row|word|each|no|a|the) ", lambda word: word[0].capitalize(), clause.en)
    return Text("{clause}.", "{clause}。").fill(clause=clause._replace(en=opened))


def _settled(table: CaseTable | None, doubts: Sequence[Doubt], options: ReadOptions) -> tuple[CaseTable, list[str]]:
    """The table with its open doubts and the user's statements; and the entries of `leave_out` that settle none.

    Raises DoubtsError if a doubt stops.
    """
    left, still, statements = [str(typed) for typed in options.leave_out if typed != MISSING_CASES], [], []
    for doubt in doubts:
        for choice in (choice for choice in doubt.choices if choice.option == "leave_out"):
            if spellings := {choice.value, choice.value.removeprefix(f"{doubt.file} ")}.intersection(options.leave_out):
                statements.append(choice.meaning)
                left = [typed for typed in left if typed not in spellings]
                break
        else:
            still.append(doubt)
    if table is None or any(doubt.stops for doubt in still):
        raise rules.stopped(still)
    statements = [_sentence(one) for one in dict.fromkeys([*table.statements, *statements])]
    if still or statements:
        table = replace(table, doubts=list({doubt.message: doubt for doubt in still}.values()), statements=statements)
    return table, left


def read_table(source: TableSource, definition: ModelSpec, options: ReadOptions | None = None) -> CaseTable:
    """Raises FileError for a table that cannot be read. A cell that cannot be read fails its case alone."""
    options = options or ReadOptions()
    if options.combine and options.combine != "none":
        raise InputError(_NO_LOADS)
    with without_collecting():
        table, left = _settled(*_schedule(source, headers_of(definition), options, set()), options)
    if left:
        raise InputError(_NOT_LEFT_OUT.fill(typed=left[0]))
    return table.settled()


def _sources(cases: TableSource, definition: ModelSpec, options: ReadOptions, forces: Any) -> list[TableSource]:
    sources = list(forces) if isinstance(forces, list | tuple) else [forces]
    if not sources:
        raise InputError(_NO_FORCES)
    if not definition.has_check or definition.segmented:
        raise InputError((_SEGMENTS if definition.has_check else _NO_CHECK).fill(model=definition.name))
    if "demand" in options.set:
        raise InputError(_SET_TOO)
    if [one for one in (cases, *sources) if isinstance(one, str)].count("-") > 1:
        raise InputError(_BOTH_STDIN)
    return sources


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
    sources, headers = _sources(cases, definition, options, forces), headers_of(definition)
    inputs = ["demand", *(name for name, spec in definition.inputs.items() if spec.envelope)]
    roles = [*inputs, *(name for name in (MEMBER, LOAD_CASE, PLACE) if name not in definition.inputs)]
    # An empty --map is for both files: "demand=" says that the schedule's own column is not used.
    theirs = {name: str(to or "").strip() for name, to in options.map.items() if name in roles or not to}
    theirs |= {name: "" for name in options.set if name in roles}
    ours = {name: to for name, to in options.map.items() if name not in roles or (not to and name in inputs)}
    words, chosen, files, doubts = ForceHeaders(headers, theirs), [], [], list[Doubt]()
    with without_collecting():
        for source in sources:
            try:
                grids, file = _grids(source, None, options.encoding), file_name(source)
                chosen.append(choose_columns(grids, words, replace(options, map=theirs), file))
            except DoubtsError as error:
                doubts += error.doubts
        elsewhere = tuple(dict.fromkeys(["demand", *(name for one in chosen for name in one.inputs)]))
        dismissed = {name for name in theirs for one in chosen if headed(one.dismissed, name)}
        schedule, own = _schedule(cases, headers, replace(options, map=ours, elsewhere=elsewhere), dismissed)
        doubts += [*own, *(doubt for one in chosen for doubt in one.doubts)]
        for one in chosen:
            try:
                files += [read_forces(one, schedule)] if schedule and "demand" in one.chosen else []
            except DoubtsError as error:
                doubts += error.doubts
        if schedule:
            for found in files:
                doubts += found.doubts
                schedule.statements += found.statements
                schedule.notes += found.notes
                schedule.left_out += found.left_out
                schedule.omissions += found.omissions
            named = [found.rows for found in files if found.has_load_cases]
            stated = {name: is_single for found in files for name, is_single in found.are_single.items()}
            doubts += doubts_of_loads(named, stated, schedule.names, options)
            schedule.statements += [ARE_DESIGN_FORCES] if options.combine == "none" else []
        schedule, load_cases = _settled(schedule, doubts, options)
        combine = options.combine if isinstance(options.combine, Mapping) else None
        return schedule.with_forces([found.rows for found in files], combine, load_cases)
