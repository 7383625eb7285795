"""Which sheet has the table of members, and which way it runs. Each is then taken through the stages."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from rcnb.cases.table import CaseTable
from rcnb.core.definition import ModelSpec
from rcnb.core.doubts import Choice, Doubt, DoubtsError
from rcnb.core.text import Text
from rcnb.core.units import SYSTEMS, Locale
from rcnb.reading import rules
from rcnb.reading.across import find_labels, table_across
from rcnb.reading.cells.grid import Grid
from rcnb.reading.headers import Vocabulary, key, split_bracket, stem
from rcnb.reading.locate import HeaderRow, find_header, is_total, table_under
from rcnb.reading.members.cases import case_table
from rcnb.reading.members.choices import choose
from rcnb.reading.members.columns import name_columns, name_of
from rcnb.reading.members.names import continued
from rcnb.reading.members.words import Headers
from rcnb.reading.options import ReadOptions
from rcnb.reading.table import Table, sheet_line
from rcnb.views.columns import result_heading, result_headings

_SEARCHED = Text(" of the first {count:,}", "先頭の {count:,} 行に ")
_IN_SHEET = Text("{file}, sheet {sheet!r}", "{file} のシート「{sheet}」")
_IS_THE_SHEET = Text("the sheet {sheet!r} is meant", "シート「{sheet}」を使う")
_READ_SHEET = Text("Read the sheet {sheet!r}.", "シート「{sheet}」を読みました。")
_NOT_READ = Text("Not read: sheet {sheet!r}: {fault}", "読まなかったもの: シート「{sheet}」: {fault}")
_ALSO_CASES = Text(
    "it has cases too; give --sheet to read it.", "こちらにもケースがあります。読むには --sheet で指定します。"
)

Reading = tuple[CaseTable | None, Sequence[Doubt]]  # there is no table only where a doubt stops


def _vocabulary(headers: Headers, options: ReadOptions) -> Vocabulary:
    """A header that --map points to stands for its input."""
    mapped = {key(text) for target in options.map.values() for text in (target, split_bracket(target)[0])} - {""}

    @lru_cache(maxsize=8192)
    def named(cell: str) -> str | None:
        if mapped and mapped & {key(cell), key(stem(cell))}:
            return key(cell)
        return None if not cell or (cell[0].isdigit() and cell[-1].isdigit()) else name_of(headers, cell)

    return Vocabulary(named)


def _header(grid: Grid, headers: Headers, options: ReadOptions, file: str) -> HeaderRow:
    """Of the headers along a row and those down a column, the ones that make a table."""

    def is_whole(found: HeaderRow) -> bool:
        given = {
            *" ".join(found.named.values()).split(),
            *options.map,
            *options.set,
            *options.elsewhere,
            *options.defaults,
        }
        return found.score > 1 and not headers.definition.lacking(given)

    vocabulary = _vocabulary(headers, options)
    along, down = find_header(grid, vocabulary), find_labels(grid, vocabulary)
    if is_whole(along) and is_whole(down):
        raise rules.TWO_WAYS.error(file, sheet_line(along.at + 1), other=sheet_line(down.at + 1, is_column=True))
    return down if not is_whole(along) and (is_whole(down) or down.score > max(along.score, 2)) else along


def _our_results(found: HeaderRow, definition: ModelSpec) -> set[str]:
    """The usual result columns, if this is a table that rcnb wrote. A user's own V_y is too few to pass for one."""
    header = {cell.strip() for cell in found.grid.rows[found.at]}
    each = [
        {result_heading(definition, symbol, Locale(units=u)) for symbol in definition.results} & header for u in SYSTEMS
    ]
    usual = max(each, key=len)
    is_ours = len(usual) * 3 > len(definition.results) * 2 and (len(usual) > 1 or {"status", "message"} <= header)
    return usual if is_ours and not found.across else set()


def _without_results(table: Table, usual: set[str], definition: ModelSpec) -> Table:
    """Ours stand together at the end. Before them, a column of the same name is the user's."""
    dropped = {header for units in SYSTEMS for header in result_headings(definition, Locale(units=units))}
    if any(c.header == "status" and set(c.cells) <= {"ok", "warning", "error", ""} for c in table.columns):
        dropped |= {"status", "message"}
    first = next(place for place, column in enumerate(table.columns) if column.header in usual)
    early = [symbol.name for symbol in definition.headline if definition.steps[symbol.name].extra]
    leading = {header for header in dropped if "_used" in header or stem(header) in early}
    while first and table.columns[first - 1].header in leading:
        first -= 1
    return replace(
        table, columns=(*table.columns[:first], *(c for c in table.columns[first:] if c.header not in dropped))
    )


def _read_sheet(found: HeaderRow, grid: Grid, headers: Headers, options: ReadOptions, file: str) -> Reading:
    definition = headers.definition
    if not found.score:
        searched = _SEARCHED.fill(count=found.vocabulary.searched) if len(grid.rows) > found.vocabulary.searched else ""
        fields = {"searched": searched, "model": definition.name, "needed": ", ".join(definition.lacking(()))}
        return None, [rules.NO_HEADER.doubt(file, "", (), None, "", **fields)]
    results = _our_results(found, definition)
    try:
        if found.across:
            table = table_across(grid, found, file)
        elif results:
            table = table_under(found._replace(vocabulary=found.vocabulary._replace(most_rows=1, every_row=True)), file)
            table = _without_results(table, results, definition)
        else:  # a subtotal under a member's own name would count as a segment
            rows = enumerate(grid.rows if definition.segmented else ())
            subtotals = (at for at, row in rows if any(is_total(cell) for cell in row if not cell[:1].isdigit()))
            table = table_under(found, file, frozenset(subtotals))
    except DoubtsError as error:
        return None, error.doubts
    choices = choose(table, name_columns(table, headers), headers, options)
    if filled := continued(choices):
        choices = choose(filled[0], name_columns(filled[0], headers), headers, options)
        choices = replace(choices, guesses=[*choices.guesses, filled[1]])
    return case_table(choices, is_ours=bool(results))


def read_sheets(grids: Sequence[Grid], headers: Headers, options: ReadOptions, file: str) -> Reading:
    """`options` have each input under its own name."""
    found = sorted(((_header(grid, headers, options, file), grid) for grid in grids), key=lambda one: -one[0].score)
    found = [one for one in found if one[0].score > 2] or found[:1]
    readings = {grid.sheet: _read_sheet(header, grid, headers, options, file) for header, grid in found}
    stops = {sheet: next((d.message for d in doubts if d.stops), None) for sheet, (_, doubts) in readings.items()}
    tables = {sheet: table for sheet, (table, _) in readings.items() if table and not stops[sheet]}
    faults = {sheet: stop for sheet, stop in stops.items() if stop}
    turned = [grid.sheet for header, grid in found if header.across and grid.sheet in tables]
    for sheet in turned:  # a list of inputs is often no schedule, and a table of rows comes first
        is_schedule = not np.all(tables[sheet].evaluation.failed)
        if len(tables) > 1 and (not is_schedule or set(tables) - set(turned)):
            del tables[sheet]
            faults |= {sheet: _ALSO_CASES} if is_schedule else {}
    if len(tables) > 1:
        choices = [Choice("sheet", "", str(sheet), _IS_THE_SHEET.fill(sheet=sheet)) for sheet in tables]
        return None, [rules.SEVERAL_SHEETS.doubt(file, "", choices, sheets=", ".join(map(repr, tables)))]
    sheet = next(iter(tables or readings))
    table, doubts = readings[sheet]
    if table and len(grids) > 1:
        table.notes.insert(0, _READ_SHEET.fill(sheet=sheet))
        table.left_out += [
            _NOT_READ.fill(sheet=other, fault=fault) for other, fault in faults.items() if other != sheet
        ]
    if len(grids) > 1:
        where = _IN_SHEET.fill(file=file, sheet=sheet)
        doubts = [
            d._replace(message=Text(*(w + m.removeprefix(file) for w, m in zip(where, d.message, strict=True))))
            for d in doubts
        ]
    return table, doubts
