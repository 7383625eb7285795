"""Reads a case table: file, cells (`grid`), table (`layout`), inputs (`binding`), numbers (`values`), `checks`."""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np

from rcnb.cells.grid import Grid, about, column_letter, read_grids, without_collecting
from rcnb.cells.numbers import Stored, decimal_mark, tidy
from rcnb.core import entry
from rcnb.core.definition import ModelSpec
from rcnb.core.entry import Entry, quote
from rcnb.core.errors import FileError, InputError
from rcnb.core.text import Text
from rcnb.core.units import SYSTEMS, Locale
from rcnb.tables.binding import Binding, input_names
from rcnb.tables.cases import CaseTable
from rcnb.tables.checks import check_columns, wanted_inputs
from rcnb.tables.headers import GIVEN, NOT_USED, Headers, key, split_bracket
from rcnb.tables.layout import Column, Finder, Layout
from rcnb.tables.options import ReadOptions
from rcnb.tables.values import is_plain, read_column, with_problem, with_spacing, without_dittos
from rcnb.tables.vocabulary import STOREY, listed
from rcnb.views.columns import code_headings, heading, result_heading

if TYPE_CHECKING:
    from pandas import DataFrame

_UNEVEN = Text(
    "The row's cells do not line up with the header. A number with a comma in it needs quotation marks.",
    "この行のセル数が見出しと合いません。カンマを含む数値は引用符で囲んでください。",
)
_MOST_LISTED = 10


def read_table(
    source: str | PathLike[str] | DataFrame, definition: ModelSpec, options: ReadOptions | None = None
) -> CaseTable:
    """Raises FileError for a table that cannot be read. A cell that cannot be read fails its case alone."""
    options = options or ReadOptions()
    mapped, fixed = (input_names(definition, f"--{o}", dict(getattr(options, o))) for o in ("map", "set"))
    for name in sorted(name for name in fixed if mapped.get(name)):
        raise InputError(f"{name} has both --map and --set. Give one.")
    options = replace(options, map={name: str(header or "") for name, header in mapped.items()}, set=fixed)
    if not isinstance(source, str | PathLike):
        with about("the DataFrame"):
            return _from_grids([_frame_grid(source)], definition, options)
    with about(source), without_collecting():
        sheet = None if options.sheet is None else str(options.sheet)
        return _from_grids(read_grids(source, sheet=sheet, encoding=options.encoding), definition, options)


def from_values(definition: ModelSpec, values: dict[str, str]) -> CaseTable:
    """One case, from texts by name, which are read as the keywords of a model are."""
    columns: dict[str, Sequence[str]] = {name: [text] for name, text in values.items() if name != "case"}
    entries = {name: entry.read(definition.inputs[name], cells) for name, cells in columns.items()}
    return CaseTable(definition, [values.get("case") or "row 2"], [2], columns, [], entries)


def _as_cell(value: Any) -> str:
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return Stored(str(value).removesuffix(".0"))
    return str(value)


def _frame_grid(frame: DataFrame) -> Grid:
    """A DataFrame as the sheet that it would be saved as, with its header in row 1."""
    from pandas import DataFrame

    if not isinstance(frame, DataFrame):
        raise InputError(f"A case table is a file's path or a DataFrame, not a {type(frame).__name__}.")
    if any(frame.index.names):
        frame = frame.reset_index(drop=all(name in frame.columns for name in frame.index.names))
    elif frame.index.inferred_type == "string" and "case" not in frame.columns:
        frame = frame.reset_index(names="case")
    header = [list(map(str, frame.columns.get_level_values(level))) for level in range(frame.columns.nlevels)]
    columns = (
        ["" if empty else _as_cell(value) for value, empty in zip(cells, cells.isna(), strict=True)]
        for _, cells in frame.items()
    )
    return Grid([*header, *map(list, zip(*columns, strict=True))])


def _from_grids(grids: list[Grid], definition: ModelSpec, options: ReadOptions) -> CaseTable:
    headers = Headers(definition)
    mapped = [text for target in options.map.values() for text in (target, split_bracket(target)[0])]
    finders = sorted((Finder(grid, headers, mapped) for grid in grids), key=lambda finder: -finder.score)
    likely = [finder for finder in finders if finder.score > 2] or finders[:1]
    tables, faults = {}, []
    for finder in likely:
        try:
            tables[finder.grid.sheet] = _read(finder, options)
        except FileError as error:
            faults.append(f"sheet {finder.grid.sheet!r}: {error}" if len(grids) > 1 else str(error))
    if not tables:
        raise FileError(faults[0])
    if len(tables) > 1:
        raise FileError(
            f"the sheets {', '.join(map(repr, tables))} each have a table of cases. Choose with --sheet NAME."
        )
    sheet, table = tables.popitem()
    if len(grids) > 1:
        table.notes.insert(0, f"Read the sheet {sheet!r}.")
    table.left_out += [f"Not read: {fault}" for fault in faults]
    return table


def _our_results(header: list[str], definition: ModelSpec) -> set[str]:
    """The result columns, if this is a table that rcnb wrote. A user's own V_y is too few to pass for one."""
    systems = ({result_heading(definition, s, Locale(units=units)) for s in definition.results} for units in SYSTEMS)
    found = max((headings & set(header) for headings in systems), key=len)
    if len(found) * 3 <= len(definition.results) * 2 or (len(found) < 2 and not {"status", "message"} <= set(header)):
        return set()
    says = [Locale(units=units) for units in SYSTEMS]
    return found.union(*(code_headings(code, say) for code in definition.codes for say in says))


def _without_results(layout: Layout, results: set[str]) -> Layout:
    dropped = set(results)
    for column in layout.columns:
        if results and column.header == "status" and set(column.cells) <= {"ok", "warning", "error", ""}:
            dropped |= {"status", "message"}
    return layout._replace(columns=[column for column in layout.columns if column.header not in dropped])


def _read(finder: Finder, options: ReadOptions) -> CaseTable:
    definition, grid = finder.headers.definition, finder.grid
    if finder.runs_down():
        raise FileError("the inputs are named down a column. Transpose the table, so that each case is a row.")
    if not finder.score:
        needed = ", ".join(filter(definition.is_required, definition.inputs))
        raise FileError(
            f"no row has the headers of {definition.name} ({needed}). Name the columns with --map, "
            f"or start from `rcnb new {definition.name} FILE`."
        )
    results = _our_results(finder.header, definition)
    layout = _without_results(finder.layout(is_ours=bool(results)), results)
    binding = Binding(layout, finder.headers, options)
    inputs = {name: bound for name, bound in binding.bound.items() if name != "case"}
    mark = options.mark or _mark([bound.column for bound in inputs.values()], grid.separator)
    entries, texts = {}, {}
    for name, (column, unit, kind) in inputs.items():
        cells = column.cells
        if spacing := binding.spacing_for(name):
            cells = with_spacing(cells, unit, kind, *spacing, mark)
        entries[name], texts[name] = read_column(definition.inputs[name], cells, unit, kind, mark)
    for name, value in options.set.items():
        if name != "case":
            entries[name], texts[name] = _fixed(definition, name, value, options.mark, len(layout.row_numbers))
    entries = {name: entries[name] for name in definition.inputs if name in entries}
    if layout.uneven and entries:
        first = next(iter(entries))
        entries[first] = with_problem(entries[first], layout.uneven, _UNEVEN)

    columns, others = _own_columns(binding, texts, options)
    table = CaseTable(definition, _names(binding, options), layout.row_numbers, columns, others, entries)
    table.places = {name: column_letter(column.position) for name, (column, *_) in inputs.items()}
    wanted = wanted_inputs(table)
    check_columns(table, binding, wanted, mark)
    if grid.encoding and not grid.encoding.startswith("utf") and not options.encoding:
        table.notes.append(f"Read as {grid.encoding} text; if names look wrong, give --encoding.")
    table.notes += binding.notes
    defaults = [name for name in wanted if name not in entries and definition.inputs[name].default is not None]
    if defaults:
        table.notes.append(f"Without a column, and so at the default: {', '.join(defaults)}.")
    if layout.left_out:
        rows = [f"row {number} ({quote(text)})" for number, text in layout.left_out[:_MOST_LISTED]]
        more = len(layout.left_out) - len(rows)
        table.left_out.append(f"Not cases, and left out: {', '.join(rows)}{f' and {more} more' if more else ''}.")
    return table


def _mark(columns: list[Column], separator: str | None) -> str | None:
    if separator != ";" and all(is_plain(column.cells) for column in columns):
        return "."
    return decimal_mark({cell for column in columns for cell in column.cells if type(cell) is str}, separator)


def _fixed(definition: ModelSpec, name: str, value: object, mark: str | None, count: int) -> tuple[Entry, list[str]]:
    """A value for every row."""
    spec, cell = definition.inputs[name], "" if value is None else _as_cell(value)
    found, (text,) = read_column(spec, [cell], "", "sure", mark or decimal_mark([cell]))
    if found.problems is not None:
        raise InputError(f"--set {found.problems[0].en}")
    return Entry(*(None if part is None else np.repeat(part, count) for part in found)), [text] * count


def _names(binding: Binding, options: ReadOptions) -> list[str]:
    row_numbers, bound = binding.layout.row_numbers, binding.bound.get("case")
    cells = without_dittos(bound.column.cells) if bound else [str(options.set.get("case", ""))] * len(row_numbers)
    names = [cell.strip() for cell in cells]
    if binding.definition.segmented and any(names) and not all(names):
        empty = [str(number) for number, name in zip(row_numbers, names, strict=True) if not name]
        binding.faults.append(
            f"row {', '.join(empty[:_MOST_LISTED])} has no case. Segments are added up by case, so each needs one."
        )
    if binding.definition.segmented and len(names) > 1:
        names = _members(binding, names)
    return [name or f"row {number}" for name, number in zip(names, row_numbers, strict=True)]


def _members(binding: Binding, names: list[str]) -> list[str]:
    """Rows of one name are added up, so the user is told of whatever may group them wrongly."""
    bound = binding.bound.get("case")
    is_guess = bound is not None and key(bound.column.header) != "case" and "case" not in binding.mapped
    for column in binding.layout.columns if is_guess and all(names) else ():
        if key(column.header) in listed(STOREY):
            storeys: list[str] = list(
                accumulate(without_dittos(column.cells), lambda above, cell: cell or above, initial="")
            )[1:]
            if len(set(zip(storeys, names, strict=True))) > len(set(names)):
                binding.notes.append(f"Each storey of column {column.title} is taken as a member of its own.")
                names = [f"{storey} {name}".strip() for storey, name in zip(storeys, names, strict=True)]
    if not any(names):
        binding.notes.append("No row names its case, so each is a member alone. --set case=NAME makes them one.")
    elif is_guess and bound and len(set(names)) == len(names):
        binding.notes.append(
            f"Each row has its own name in column {bound.column.title}, and so is a member alone. "
            'To add segments up, give --map "case=HEADER".'
        )
    elif len({tidy(name).casefold() for name in names}) < len(set(names)):
        binding.notes.append("Some names differ only in letter case or width. They are separate members.")
    return names


def _own_columns(
    binding: Binding, texts: dict[str, Sequence[str]], options: ReadOptions
) -> tuple[dict[str, Sequence[str]], list[str]]:
    """The user's columns for the result table, and the headers of those that are not inputs.

    They must read back without options. So a unit joins its header, an input that came by --map or --set gets a
    column under its own name, and a column that gave way to one of those says so.
    """
    columns: dict[str, Sequence[str]] = {}
    others = []

    def add(header: str, cells: Sequence[str]) -> str:
        titles = (header if count == 1 else f"{header} ({count})" for count in range(1, len(columns) + 3))
        title = next(title for title in titles if title not in columns and title != "case")
        columns[title] = cells
        return title

    for column in binding.layout.columns:
        match, header = column.match, column.header or f"column {column_letter(column.position)}"
        uses = {name: bound for name, bound in binding.bound.items() if bound.column is column}
        named = uses.pop("case", None)
        if named and match and (match.name, match.kind) == ("case", "sure"):
            continue
        if len(uses) == 1 and match and match.name in uses and not _needs_renaming(binding, match.name):
            unit = uses[match.name].unit
            add(header if match.unit else heading(header, unit), texts[match.name])
        elif uses:
            add(header + GIVEN if match else heading(header, column.unit), column.cells)
            for name, bound in uses.items():
                area = "mm2" if bound.kind == "area" else ""
                add(heading(name, bound.unit or area), texts[name])
        else:
            overruled = bool(
                match and match.name in binding.settled and (match.kind == "sure" or match.name != "case")
            ) or any(not target and binding.headers.resembles(header, name) for name, target in options.map.items())
            repeated = bool(match and match.kind == "sure" and heading(header, column.unit) in columns)
            if overruled:
                binding.notes.append(f"Column {column.title} is not used, as --map or --set takes its place.")
            others.append(add(heading(header, column.unit) + NOT_USED * (overruled or repeated), column.cells))
    for name in options.set:
        if name != "case":
            add(name, texts[name])
    return columns, others


def _needs_renaming(binding: Binding, name: str) -> bool:
    """Whether it took --map to read this column so."""
    bound = binding.mapped.get(name)
    if bound is None or bound.column.match is None:
        return False
    return split_bracket(bound.column.header)[0] != name or bound.column.match.unit not in ("", bound.unit)
