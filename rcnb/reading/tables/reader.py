"""Reads a case table: file, cells, table (`layout`, `across`), inputs (`naming`, `binding`), numbers (`values`), `checks`."""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from rcnb.cases.table import GIVEN, CaseTable, OtherFace
from rcnb.core import entry
from rcnb.core.definition import ModelSpec
from rcnb.core.entry import Entry, quote
from rcnb.core.errors import FileError, InputError
from rcnb.core.text import Text
from rcnb.core.units import SYSTEMS, Locale
from rcnb.reading.cells.grid import Grid, about, read_grids, without_collecting
from rcnb.reading.cells.numbers import Stored, decimal_mark
from rcnb.reading.tables import naming, trail
from rcnb.reading.tables.across import find_labels, layout_across
from rcnb.reading.tables.advice import Adviser
from rcnb.reading.tables.binding import Binding
from rcnb.reading.tables.cautions import note_cautions
from rcnb.reading.tables.checks import Checker, wanted_inputs
from rcnb.reading.tables.columns import MOST_LISTED, TableLayout, first_few, listing
from rcnb.reading.tables.forces_columns import is_load_case
from rcnb.reading.tables.headers import key, split_bracket, stem
from rcnb.reading.tables.layout import ROWS_SEARCHED, Finder
from rcnb.reading.tables.mapping import resolved
from rcnb.reading.tables.matching import headers_of
from rcnb.reading.tables.members import case_names, continue_members
from rcnb.reading.tables.options import ReadOptions
from rcnb.reading.tables.own_columns import OwnColumns
from rcnb.reading.tables.steel import composed
from rcnb.reading.tables.values import is_plain, picked, read_column, with_problem, without_impossible
from rcnb.views.columns import result_heading, result_headings

if TYPE_CHECKING:
    from pandas import DataFrame

_UNEVEN = Text(
    "The row's cells do not line up with the header. A number with a comma in it needs quotation marks.",
    "この行のセル数が見出しと合わない。カンマを含む数値は引用符で囲む。",
)
_NO_HEADER = Text(
    "no row{searched} has the headers of {model} ({needed}). Name the columns with --map, or start from "
    "`rcnb new {model} FILE`.",
    "{searched}{model} の見出し（{needed}）がある行が見つかりません。--map で列を指定するか、`rcnb new {model} FILE` の表から"
    "始めてください。",
)
_SEARCHED = Text(f" of the first {ROWS_SEARCHED:,}", f"先頭の {ROWS_SEARCHED:,} 行に ")
_TWO_WAYS = Text(
    "the inputs are named both along {row} and down {column}, so the members may be its rows or its columns. Give "
    "each table a sheet or a file of its own.",
    "入力の名前が{row}にも{column}にも並んでおり、部材が行か列か判別できません。表ごとにシートかファイルを分けてください。",
)
_IN_SHEET = Text("sheet {sheet!r}: {fault}", "シート「{sheet}」: {fault}")
_SHEETS = Text(
    "the sheets {sheets} each have a table of cases. Choose with --sheet NAME.",
    "シート {sheets} のそれぞれにケースの表があります。--sheet 名前 で選んでください。",
)
_ALSO_CASES = Text(
    "it has cases too; give --sheet to read it.", "こちらにもケースがあります。読むには --sheet で指定します。"
)
_READ_SHEET = Text("Read the sheet {sheet!r}.", "シート「{sheet}」を読みました。")
_NOT_READ = Text("Not read: {fault}", "読まなかったもの: {fault}")
_ACROSS = Text("Each column is taken as a case.", "各列を1つのケースとして読みました。")
_ENCODING = Text(
    "Read as {encoding} text; if names look wrong, give --encoding.",
    "文字コード {encoding} で読みました。文字化けする場合は --encoding を指定してください。",
)
_DEFAULTS = Text("Without a column, and so at the default: {names}.", "列がないため既定値を用いた入力: {names}。")
_LEFT_OUT = Text("Not cases, and left out: {lines}.", "ケースではないため除外しました: {lines}。")
_REPLACED = Text(
    "Only a record, so that an edit there changes nothing: {headers}. Edit the columns that have the inputs' own names.",
    "次の列は記録であり、書き換えても計算は変わりません: {headers}。入力名が見出しの列を書き換えてください。",
)
_LINE = Text("{place} ({text})", "{place}（{text}）")


def read_table(
    source: str | PathLike[str] | DataFrame, definition: ModelSpec, options: ReadOptions | None = None
) -> CaseTable:
    """Raises FileError for a table that cannot be read. A cell that cannot be read fails its case alone."""
    reader = _Reader(definition, options or ReadOptions(), file_name(source))
    if not isinstance(source, str | PathLike):
        with about("the DataFrame"):
            return reader.read([frame_grid(source)])
    with about(source), without_collecting():
        sheet = None if reader.options.sheet is None else str(reader.options.sheet)
        return reader.read(read_grids(source, sheet=sheet, encoding=reader.options.encoding))


def file_name(source: object) -> str:
    """What a sheet calls the file that a value was read from."""
    if not isinstance(source, str | PathLike):
        return "DataFrame"
    return "stdin" if source == "-" else Path(source).name.encode("utf-8", "replace").decode("utf-8")


def from_values(definition: ModelSpec, values: dict[str, str]) -> CaseTable:
    """One case, from texts by name, which are read as the keywords of a model are."""
    columns: dict[str, Sequence[str]] = {name: [text] for name, text in values.items() if name != "case"}
    entries = {name: entry.read(definition.inputs[name], cells) for name, cells in columns.items()}
    return CaseTable(definition, [values.get("case") or "row 2"], [2], columns, [], entries)


def _as_cell(value: Any) -> str:
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return Stored(str(value).removesuffix(".0"))
    return str(value)


def frame_grid(frame: DataFrame) -> Grid:
    """A DataFrame as the sheet that it would be saved as, with its header in row 1."""
    from pandas import DataFrame

    if not isinstance(frame, DataFrame):
        raise InputError(f"A case table is a file's path or a DataFrame, not a {type(frame).__name__}.")
    if any(frame.index.names):
        frame = frame.reset_index(drop=all(name in frame.columns for name in frame.index.names))
    elif frame.index.inferred_type == "string" and "case" not in frame.columns:
        frame = frame.reset_index(names="case")
    header = [list(map(str, frame.columns.get_level_values(level))) for level in range(frame.columns.nlevels)]
    columns = []
    for _, cells in frame.items():
        columns.append(["" if empty else _as_cell(value) for value, empty in zip(cells, cells.isna(), strict=True)])
    return Grid([*header, *map(list, zip(*columns, strict=True))])


def _our_results(header: list[str], definition: ModelSpec) -> set[str]:
    """The result columns, if this is a table that rcnb wrote. A user's own V_y is too few to pass for one."""
    usual: set[str] = set()
    every: set[str] = set()
    for say in (Locale(units=units) for units in SYSTEMS):
        found = {result_heading(definition, symbol, say) for symbol in definition.results} & set(header)
        usual = max(usual, found, key=len)
        every.update(result_headings(definition, say))
    if len(usual) * 3 <= len(definition.results) * 2 or (len(usual) < 2 and not {"status", "message"} <= set(header)):
        return set()
    return every - {"status", "message"}


def _without_results(layout: TableLayout, results: set[str], definition: ModelSpec) -> TableLayout:
    """Ours stand together at the end. Before them, a column of the same name is the user's."""
    dropped = set(results)
    for column in layout.columns:
        if column.header == "status" and set(column.cells) <= {"ok", "warning", "error", ""}:
            dropped |= {"status", "message"}
    usual = {result_heading(definition, symbol, Locale(units=u)) for u in SYSTEMS for symbol in definition.results}
    first = next(place for place, column in enumerate(layout.columns) if column.header in usual)
    while first and layout.columns[first - 1].header in dropped and "_used" in layout.columns[first - 1].header:
        first -= 1
    kept = layout.columns[:first] + [column for column in layout.columns[first:] if column.header not in dropped]
    return replace(layout, columns=kept)


def _decimal_mark(binding: Binding) -> str | None:
    columns = []
    for name, bound in binding.bound.items():
        columns += bound.columns if name != "case" else []
    separator = binding.layout.grid.separator
    if separator != ";" and all(is_plain(column.cells) for column in columns):
        return "."
    cells: set[str] = set()
    for column in columns:
        cells.update(cell for cell in column.cells if type(cell) is str)
    return decimal_mark(cells, separator)


class _Reader:
    def __init__(self, definition: ModelSpec, options: ReadOptions, file: str) -> None:
        self.definition, self.file, self.headers = definition, file, headers_of(definition)
        self.options, self.dismissed = resolved(self.headers, options)
        self._mapped: set[str] = set()
        for target in filter(None, self.options.map.values()):
            self._mapped |= {key(target), key(split_bracket(target)[0])} - {""}
        self._named = partial(naming.name_of, self.headers)

    def _name_of(self, cell: str) -> str | None:
        """The input that a header names; or a header that --map points to, which stands for its input."""
        if self._mapped and self._mapped & {key(cell), key(stem(cell))}:
            return key(cell)
        return None if not cell or (cell[0].isdigit() and cell[-1].isdigit()) else self._named(cell)

    def _is_whole(self, finder: Finder) -> bool:
        given = {
            *" ".join(finder.named.values()).split(),
            *self.options.map,
            *self.options.set,
            *self.options.elsewhere,
        }
        return finder.score > 1 and not self.definition.lacking(given)

    def _finder(self, grid: Grid) -> Finder:
        """Of the headers along a row and those down a column, the ones that make a table."""
        along, down = Finder(grid, self._name_of), find_labels(grid, self._name_of)
        if self._is_whole(along) and self._is_whole(down):
            raise FileError(_TWO_WAYS.fill(row=along.place, column=down.place))
        if self._is_whole(along):
            return along
        return down if self._is_whole(down) or down.score > max(along.score, 2) else along

    def read(self, grids: list[Grid]) -> CaseTable:
        finders = sorted(((self._finder(grid), grid) for grid in grids), key=lambda found: -found[0].score)
        tables, faults = {}, []
        for finder, grid in [found for found in finders if found[0].score > 2] or finders[:1]:
            try:
                tables[grid.sheet] = self._read_sheet(finder, grid)
            except FileError as error:
                faults.append(_IN_SHEET.fill(sheet=grid.sheet, fault=error.text) if len(grids) > 1 else error.text)
        if not tables:
            raise FileError(faults[0])
        turned = [grid.sheet for finder, grid in finders if finder.across and grid.sheet in tables]
        for sheet in turned:  # a list of inputs is often no schedule, and a table of rows comes first
            is_schedule = not np.all(tables[sheet].evaluation.failed)
            if len(tables) > 1 and (not is_schedule or set(tables) - set(turned)):
                del tables[sheet]
                faults += [_IN_SHEET.fill(sheet=sheet, fault=_ALSO_CASES)] if is_schedule else []
        if len(tables) > 1:
            raise FileError(_SHEETS.fill(sheets=", ".join(map(repr, tables))))
        sheet, table = tables.popitem()
        if len(grids) > 1:
            table.notes.insert(0, _READ_SHEET.fill(sheet=sheet))
        table.left_out += [_NOT_READ.fill(fault=fault) for fault in faults]
        return table

    def _read_sheet(self, finder: Finder, grid: Grid) -> CaseTable:
        definition = self.definition
        if not finder.score:
            searched = _SEARCHED if len(finder.filled) > ROWS_SEARCHED else ""
            needed = ", ".join(definition.lacking(()))
            raise FileError(_NO_HEADER.fill(searched=searched, model=definition.name, needed=needed))
        results = set() if finder.across else _our_results(finder.header, definition)
        if finder.across:
            layout = layout_across(grid, finder, definition.segmented)
        elif results:
            layout = _without_results(finder.layout(is_ours=True), results, definition)
        else:
            layout = finder.layout(has_segments=definition.segmented)
        binding = Binding(layout, self.headers, self.options, self.dismissed)
        continue_members(binding)
        table, mark = self._table(binding, is_ours=bool(results))
        Checker(binding, table.evaluation, Adviser(binding, table.entries, mark)).run()
        if binding.faults:
            raise FileError(listing(dict.fromkeys(binding.faults), ("\n", "\n")))
        self._report(table, binding)
        return table.settled()

    def _table(self, binding: Binding, is_ours: bool) -> tuple[CaseTable, str | None]:
        specs, layout = self.definition.inputs, binding.layout
        mark = self.options.mark or _decimal_mark(binding)
        inputs = {name: bound for name, bound in binding.bound.items() if name != "case"}
        source = trail.Trail(
            self.definition, self.file, layout, {name: bound.columns for name, bound in inputs.items()}
        )
        entries, texts, faces = {}, {}, {}
        for name, bound in inputs.items():
            cells = bound.column.cells
            if bound.steel:
                cells, others = composed(specs[name], bound.steel, mark)
                if any(others):
                    binding.notes += trail.note_faces(source, [row for row, other in enumerate(others) if other])
                    faces[name] = read_column(specs[name], others, bound.unit, bound.cell_kind, mark)
            entries[name], texts[name] = read_column(specs[name], cells, bound.unit, bound.cell_kind, mark)
            if binding.is_spare_input(name):
                is_meant = stem(bound.column.header) == name
                entries[name], rows = without_impossible(specs[name], entries[name], but_numbers=is_meant)
                binding.notes += trail.note_passed_over(source, name, rows)
        for name, value in self.options.set.items():
            if name != "case":
                source.fixed[name] = "" if value is None else _as_cell(value)
                entries[name], texts[name] = self._fixed(name, source.fixed[name], len(layout.row_numbers))
        entries = {name: entries[name] for name in specs if name in entries}
        if layout.uneven and entries:
            first = next(iter(entries))
            entries[first] = with_problem(entries[first], layout.uneven, _UNEVEN)
        own = OwnColumns(binding, texts)
        names = case_names(binding, is_ours)
        table = CaseTable(self.definition, names, layout.row_numbers, own.cells, own.others, entries)
        table.asides, table.trail = own.asides, source
        table.load_case_header = next((header for header in own.others if is_load_case(header)), "")
        for name, (found, cells) in faces.items():
            header = next(header for header, own_cells in own.cells.items() if own_cells is texts[name])
            table.other_faces[name] = OtherFace(found, cells, header)
        return table, mark

    def _fixed(self, name: str, cell: str, count: int) -> tuple[Entry, list[str]]:
        """A value for every row."""
        spec = self.definition.inputs[name]
        found, (text,) = read_column(spec, [cell], "", "sure", self.options.mark or decimal_mark([cell]))
        if found.problems is not None:
            raise InputError(Text("--set {problem}", "--set {problem}").fill(problem=found.problems[0]))
        return picked(found, np.zeros(count, dtype=int)), [text] * count

    def _report(self, table: CaseTable, binding: Binding) -> None:
        """Say how the table was read."""
        layout, grid = binding.layout, binding.layout.grid
        assert isinstance(table.trail, trail.Trail)
        table.trail.notes = binding.guesses + trail.assumptions(binding)
        if grid.encoding and not grid.encoding.startswith("utf") and not self.options.encoding:
            table.notes.append(_ENCODING.fill(encoding=grid.encoding))
        if layout.across:
            table.notes.append(_ACROSS)
        table.notes += [*grid.notes, *trail.how_taken(binding), *table.trail.notes, *binding.notes]
        defaults = []
        for name in wanted_inputs(table.evaluation):
            spec = self.definition.inputs[name]
            if name not in table.entries and spec.default is not None and (not spec.extra or "demand" in table.entries):
                defaults.append(name)
        if defaults:
            table.notes.append(_DEFAULTS.fill(names=", ".join(defaults)))
        if layout.left_out:
            lines = [_LINE.fill(place=one.place, text=quote(one.text)) for one in layout.left_out[:MOST_LISTED]]
            table.left_out.append(_LEFT_OUT.fill(lines=first_few(lines, len(layout.left_out))))
        table.notes += trail.note_short_rows(table.trail) + note_cautions(table.trail, table.evaluation)
        replaced = [column.header for column in layout.columns if column.header.endswith(GIVEN)]
        if replaced:
            table.notes.append(_REPLACED.fill(headers=", ".join(replaced)))
