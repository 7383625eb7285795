"""Where the table of forces is, which of its columns hold the demand, and which the other forces."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from rcnb.core.doubts import Choice, Doubt
from rcnb.core.text import Text
from rcnb.reading import rules
from rcnb.reading.cells.grid import Grid
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.forces.words import ACROSS, ALONG, AXIAL, SHEAR, ForceHeaders, bare, end_of, kind_of
from rcnb.reading.headers import is_unit, key, keys, mentions, size_of, stem
from rcnb.reading.heading import under_heading
from rcnb.reading.load_names import are_parts
from rcnb.reading.locate import find_header, is_value, table_under
from rcnb.reading.members.likeness import may_be_factor
from rcnb.reading.options import LOAD_CASE, MEMBER, PLACE, Mapper, ReadOptions, headed
from rcnb.reading.table import Column, Table, cell_at
from rcnb.reading.values import each_once
from rcnb.reading.vocabulary import COUNTERS, LOAD_CASE_WORDS, LOAD_CASES, NOT_A_FORCE

NUMBER = re.compile(r"[-+(△▲±]? ?[.,]?\d[\d.,' ]*(?:[eE][+-]?\d+)?[)-]? ?(?:[A-Za-z·・*]{0,6})")
_IS_THE_SHEET = Text("the sheet {sheet!r} is one of those that count", "シート「{sheet}」も照査に使う")


# Some columns; and if the user must choose among them, the doubt. They are read on, so that all doubts come in one run.
Found = tuple[Sequence[Column], Doubt | None]


class ForceColumns(NamedTuple):
    words: ForceHeaders
    mapper: Mapper  # each of its columns has the headings that it needs in its header
    forces: Sequence[Column]  # of every kind
    chosen: Mapping[str, Sequence[Column]]  # by input; and those that --map gives for member, load_case and place
    given: Mapping[str, str | None]  # the unit that --map states
    dismissed: Sequence[Column]
    doubts: Sequence[Doubt]
    undecided: Sequence[str] = ()  # the inputs whose columns are only candidates

    @property
    def inputs(self) -> dict[str, Sequence[Column]]:
        return {name: self.chosen[name] for name in self.words.inputs if name in self.chosen}

    @property
    def free(self) -> list[Column]:
        """Those that are neither chosen nor dismissed."""
        taken = {*self.dismissed, *(column for columns in self.chosen.values() for column in columns)}
        return [column for column in self.mapper.columns if column not in taken]


def has_numbers(column: Column) -> bool:
    numbers = [cell for cell in column.sample if NUMBER.fullmatch(tidy(cell)) or cell.startswith(("#", "="))]
    return len(numbers) * 4 >= max(len(column.sample), 1) and not any(re.fullmatch(r"[\d.]+[DLE]", n) for n in numbers)


def names_of(column: Column) -> set[str]:
    """The keys by which a column that is no force may be known."""
    return {key(stem(text)) for text in (column.header, " ".join(column.own_labels), *column.own_labels[:1])}


def _in_columns(grid: Grid) -> Grid:
    """A listing whose columns part at spaces has too few numbers in a row to be told as one."""
    if grid.separator is None or any(len(row) > 1 for row in grid.rows):
        return grid
    return grid._replace(rows=["".join(row).split() for row in grid.rows], separator=" ")


def _labelled(column: Column, titles: Sequence[str], words: ForceHeaders) -> Column:
    """With the headings that its header needs. `titles` stand over the whole table."""
    own = column.own_labels or [column.header]
    headings = [text for text in column.above if text not in titles and not is_unit(text) and not is_value(text)]
    headings = [text for text in headings if not re.search("[:：=]", text)]
    if any(map(words.force_of, own)) or mentions(" ".join(own), NOT_A_FORCE):
        headings = [text for text in headings if not words.is_any_force(text) or end_of(text)]
    if not has_numbers(column):
        headings = []
    header = " ".join(" ".join([*map(stem, headings), *own]).split())
    if headings and own[-1] == "N":  # which is no unit
        header = under_heading(header.removesuffix(" N"), "N")
    return replace(column, header=header, is_grouped=column.group in column.above and column.group not in titles)


def _parts(column: Column) -> Iterator[Column]:
    """Of a column such as Bar/Node/Case, whose cells have as many parts."""
    names = [name.strip() for name in column.header.split("/")]
    fitting = [cell for cell in column.sample if cell.count("/") == len(names) - 1]
    for place, name in enumerate(names if len(names) > 1 and len(fitting) * 2 > len(column.sample) else ()):
        cells = each_once(lambda cell, at=place: cell_at(cell.split("/", len(names) - 1), at).strip(), column.cells)
        yield replace(column, header=name, labels=(name,), cells=cells, whole=column)


def _find_table(grids: Sequence[Grid], words: ForceHeaders, file: str) -> Table:
    """The one sheet's table that has forces, and if possible members."""
    merits = {}
    for grid in map(_in_columns, grids):
        found = find_header(grid, words.vocabulary)
        labels = [cell for row in grid.rows[max(found.at - 1, 0) : found.at + 2] for cell in row if not is_value(cell)]
        has_values = any(is_value(cell.lstrip("(")) for row in grid.rows[found.at + 1 : found.at + 200] for cell in row)
        if has_values and set(found.named.values()) - {MEMBER, LOAD_CASE, PLACE}:
            merits[grid.sheet] = (any(map(words.force_of, labels)), MEMBER in found.named.values()), found
    best = {sheet: found for sheet, (merit, found) in merits.items() if merit == max(m for m, _ in merits.values())}
    if not best:
        meaning = Text("another column is the demand", "他の列が照査に用いる断面力である")
        raise rules.NO_FORCES.error(file, "", [Choice("map", "demand", "HEADER", meaning)])
    if len(best) > 1:
        choices = [Choice("forces", "", f"{file}#{sheet}", _IS_THE_SHEET.fill(sheet=sheet)) for sheet in best]
        raise rules.SEVERAL_SHEETS.error(file, "", choices, sheets=", ".join(map(repr, best)))
    return table_under(best.popitem()[1], file)


def _may_hold(found: ForceColumns, name: str, column: Column) -> bool:
    return not column.unit or bool(size_of(column.unit, found.mapper.definition.symbols[name].unit))


def _by_header(found: ForceColumns, name: str) -> Found:
    """Several columns are taken unasked only if they are one force at the ends of the member."""
    words, mapper = found.words, found.mapper
    columns = [column for column in found.free if words.input_of(column.header) == name]
    columns = [column for column in columns if name == "demand" or _may_hold(found, name, column)]
    columns = list(filter(has_numbers, columns)) or columns
    if not any(words.input_of(text, surely=True) for column in columns for text in (column.header, *column.own_labels)):
        return [], None
    own_name = [column for column in columns if key(stem(column.header)) == key(name)]
    if len(columns) == 1 or len(own_name) == 1:
        return own_name or columns, None
    groups: dict[str, list[Column]] = {}
    for column in columns:
        is_end = end_of(column.header) and not words.headers.words[name].doubt
        groups.setdefault(bare(column.header) if is_end else column.place.en, []).append(column)
    if len(groups) == 1 and len({column.header for column in columns}) == len(columns):
        return columns, None
    choices = [mapper.use(name, *group) for group in (*groups.values(), columns)]
    return columns, mapper.doubt(rules.WHICH_FORCE, columns, choices, name=name, more=words.headers.doubt(name))


def _only_force(found: ForceColumns) -> Found:
    """A header such as P is the demand if the file has no other force, and it names no other kind, nor an axis."""
    mapper, headers = found.mapper, found.words.headers
    label = found.forces[0].header if len(found.forces) == 1 else ""
    if label and not (kind_of(label) or headers.words["demand"].doubt or re.search(r"\bF_?[xyz123]", label, re.I)):
        return list(found.forces), None
    columns = found.forces or list(filter(has_numbers, mapper.columns)) or mapper.columns
    fitting = [column for column in columns if _may_hold(found, "demand", column)]
    likely = [column for column in fitting if kind_of(column.header) is not AXIAL]
    choices = [mapper.use("demand", column) for column in likely[:10]] or [mapper.some_column("demand")]
    if are_parts([column.header for column in likely]):
        choices.append(mapper.use("demand", *likely))
    doubt = mapper.doubt(rules.NO_DEMAND, (fitting or columns)[:10], choices, more=headers.doubt("demand"))
    return [column for column in likely[:10] if column in found.forces], doubt


def _load_case(found: ForceColumns) -> list[Column]:
    free = [column for column in found.free if column not in found.forces]
    for word in (*LOAD_CASES, *(word for word in COUNTERS if mentions(word, LOAD_CASE_WORDS))):
        for column in free:
            if key(word) in names_of(column):
                return [column]
    wholes = {column.whole for column in found.mapper.columns}
    return [column for column in free if mentions(column.header, LOAD_CASE_WORDS) and column not in wholes][:1]


def _other_inputs(found: ForceColumns) -> Iterator[Doubt]:
    """A column of factors, or of another input."""
    headers, mapper = found.words.headers, found.mapper
    for column in found.free:
        match = headers.match(column.header)
        is_input = match and match.kind == "sure" and match.name not in ("case", *found.words.inputs)
        if may_be_factor(headers, column):
            yield mapper.doubt(rules.BY_LOAD_CASE, column, [mapper.dismiss(column)], what=Text("a factor", "係数"))
        elif match and is_input and has_numbers(column) and column not in found.forces:  # such as N, beside an input N
            yield mapper.doubt(rules.BY_LOAD_CASE, column, [mapper.dismiss(column)], what=match.name)


def _with(found: ForceColumns, name: str, columns: Sequence[Column], doubt: Doubt | None) -> ForceColumns:
    if doubt:
        found = found._replace(doubts=[*found.doubts, doubt], undecided=[*found.undecided, name])
    return found._replace(chosen={**found.chosen, name: columns}) if columns else found


def _unmapped(found: ForceColumns, name: str) -> Found:
    columns, doubt = _by_header(found, name)
    if not columns and name == "demand":
        return _only_force(found)
    is_shear = any(
        kind_of(c.header) is SHEAR or ACROSS.fullmatch(bare(c.header)) for c in found.chosen.get("demand", ())
    )
    if not columns and is_shear and name == found.words.headers.name_of(AXIAL.usual):  # beside a shear, P is axial
        along = [c for c in found.free if c in found.forces and ALONG.fullmatch(bare(c.header))]
        columns = [column for column in along if len(along) == 1 and _may_hold(found, name, column)]
    return columns, doubt


def choose_columns(grids: Sequence[Grid], words: ForceHeaders, options: ReadOptions, file: str) -> ForceColumns:
    """`options.map` has only what bears on the forces. Raises DoubtsError where there is no table."""
    table = _find_table(grids, words, file)
    columns = [_labelled(column, table.columns[0].above, words) for column in table.columns]
    columns += [part for column in columns for part in _parts(column)]
    mapper, roles = Mapper(words.headers.definition, options, table, columns), (*words.inputs, MEMBER, LOAD_CASE, PLACE)
    dismissed = [c for name, to in options.map.items() if not to and name not in roles for c in headed(columns, name)]
    found = ForceColumns(words, mapper, (), {}, {}, dismissed, ())
    for name in (name for name in roles if options.map.get(name)):
        mapped = mapper.mapped(name, several=True)
        if isinstance(mapped, Doubt):
            found = _with(found, name, (), mapped)
        else:
            found = _with(found, name, mapped[0], None)._replace(given={**found.given, name: mapped[1]})
    named = {column for name in (MEMBER, LOAD_CASE, PLACE) for column in found.chosen.get(name, ())}
    numeric = [
        c for c in columns if c not in named and not c.whole and has_numbers(c) and not names_of(c) & keys(COUNTERS)
    ]
    is_in_force = [any(size_of(c.unit, kind) for kind in ("kN", "kN*m")) if c.unit else False for c in numeric]
    found = found._replace(
        forces=[c for c, has in zip(numeric, is_in_force, strict=True) if has or words.is_any_force(c.header)]
    )
    for name in words.inputs:
        if not options.map.get(name) and (name == "demand" or name not in options.map):
            found = _with(found, name, *_unmapped(found, name))
    if LOAD_CASE not in options.map:
        found = _with(found, LOAD_CASE, _load_case(found), None)
    return found._replace(doubts=[*found.doubts, *_other_inputs(found)])
