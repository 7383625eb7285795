"""The unit of a column that is used, and the doubts of whatever in its header and titles is not understood."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rcnb.core.definition import Input
from rcnb.core.doubts import Choice, Doubt
from rcnb.core.text import Text, as_typed
from rcnb.reading import rules
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.headers import Header, key, may_be_unit, size_of, split_header, split_unit_cell, stem
from rcnb.reading.locate import NOTE, is_total, is_value
from rcnb.reading.options import Mapper
from rcnb.reading.table import Column, Remark, cell_at, words_of
from rcnb.reading.titles import multipliers_in, states_units, units_in, unknown_units_in
from rcnb.reading.vocabulary import LIKELY_UNITS, SHORT_WORDS, UNIT_COLUMN

_PLAIN = re.compile(r"[±△▲(+-]? ?[.,]?\d[\d.,'’ ]*(?:[eE][+-]?\d+)?[)-]?")
_READ_IN = Text(
    "{header!r} is read in {unit}, as {place} says.", "「{header}」は{place}の記載により {unit} 単位で読んだ。"
)
_WORD = Text("word {word}", "「{word}」の記載")
_HEADING = Text("the heading {text!r}", "見出し「{text}」")


class Said(NamedTuple):
    """What is said of one input's column."""

    name: str
    column: Column
    headers: Sequence[Header]  # its labels, parsed, with only those words left over that its reader does not know
    given: str | None = None  # the unit that the user states
    is_mapped: bool = False
    is_strict: bool = False  # any word that is left over may be its unit
    siblings: Sequence[Column] = ()  # the input's columns, if it has several
    is_part: bool = False  # of bars that several columns make up, which --map cannot name
    nearby: Sequence[tuple[str, Text]] = ()  # units of other columns, which it may share, and where they stand


class FoundUnit(NamedTuple):
    unit: str = ""  # "" for the documented one
    multiplier: float = 1
    doubts: Sequence[Doubt] = ()
    note: Text | None = None  # where the unit stands apart from the column


def fits(unit: str, spec: Input) -> bool:
    """Whether a column of this input can be in `unit`."""
    if not unit or spec.symbol.choices:
        return not unit
    return any(size_of(unit, kind) for kind in (spec.symbol.unit, *(["mm2"] if spec.bars else [])))


def is_force(documented: str) -> bool:
    return documented in ("kN", "kN*m", "kN/m")


def has_plain_numbers(column: Column) -> bool:
    """Whether some cell needs the column's unit."""

    def has_any(cells: Iterable[str]) -> bool:
        return any(_PLAIN.fullmatch(tidy(cell)) for cell in cells)

    return has_any(column.sample) or has_any(set(column.cells))


def unit_choices(mapper: Mapper, name: str, columns: Sequence[Column], *more: str) -> list[Choice]:
    """One for each likely unit, in one order whatever the file says."""
    spec = mapper.definition.inputs[name]
    units = [*LIKELY_UNITS.get(spec.symbol.unit, [spec.symbol.unit]), *(["mm2"] if spec.bars else []), *more]
    return [mapper.use(name, *columns, unit=unit) for unit in dict.fromkeys(units)]


def _unit_choices(mapper: Mapper, said: Said, *more: str) -> list[Choice]:
    return unit_choices(mapper, said.name, said.siblings or [said.column], *more)


def _hints(mapper: Mapper, said: Said) -> dict[str, Text]:
    """Units that stand near a column, and where."""
    table, hints = mapper.table, dict[str, Text]()
    for remark in table.remarks:
        hints |= {unit: remark.place for unit in units_in(remark.text) if len(unit) > 1}
    for other in table.columns:
        if key(other.header) in UNIT_COLUMN:
            hints |= {unit: other.title for cell in other.distinct for unit in units_in(cell)}
    before = [other for other in table.columns if other.position < said.column.position and other.unit_cell]
    if before and before[-1].unit:  # a unit that was merged across columns is saved in the first alone
        hints[before[-1].unit] = before[-1].title
    return hints


def _from_around(mapper: Mapper, said: Said, documented: str) -> FoundUnit:
    """The unit of a column that has none of its own: that of its heading, or of a line such as `Units: cm`."""
    column, stated = said.column, dict[str, Text]()
    for remark in mapper.table.remarks if documented else ():
        stated |= dict.fromkeys(units_in(remark.text), remark.place) if states_units(remark.text) else {}
    group = {unit: _HEADING.fill(text=column.group) for unit in units_in(column.group)}
    places = {**(_hints(mapper, said) if documented else {}), **group, **stated}
    sizes = {unit: size_of(unit, documented) for unit in places if size_of(unit, documented)}
    unit = next((unit for unit, size in sizes.items() if size != 1), "")
    if unit and len(set(sizes.values())) == 1 and (unit in stated or (unit in group and column.is_grouped)):
        return FoundUnit(unit, note=_READ_IN.fill(header=column.header, unit=unit, place=places[unit]))
    for other, place in [(unit, places[unit])] if unit else () if sizes else said.nearby[:1]:
        choices = _unit_choices(mapper, said)
        return FoundUnit(doubts=[mapper.doubt(rules.UNIT_NEARBY, column, choices, other=place, unit=other)])
    return FoundUnit(documented if sizes else "")


def _multiplier(mapper: Mapper, said: Said, headers: list[Header], documented: str) -> Doubt | None:
    """Its own, or for a column without a unit one in a heading, or in a title with a unit of its kind."""
    column = said.column
    found = [(column.typed, header) for header in headers]
    found += [(text, split_header(text)) for text in column.above if text not in mapper.table.columns[0].above]
    if not any(header.unit for header in headers):
        found += [
            (remark.text, one) for remark in mapper.table.remarks for one in multipliers_in(remark.text) if one.unit
        ]
    for text, header in found:
        if header.multiplier != 1 and (not header.unit or header in headers or size_of(header.unit, documented)):
            unit = next((one.unit for one in (header, *headers) if one.unit), "")
            sizes = (header.multiplier, 1 / header.multiplier)
            more = [f"{as_typed(size)} {unit}".strip() for size in sizes if unit or not documented]
            return mapper.doubt(rules.MULTIPLIER, column, _unit_choices(mapper, said, *more), text=text)
    return None


def _between(mapper: Mapper, said: Said, unit: str, documented: str) -> Iterator[Doubt]:
    for remark in mapper.table.left_out if documented else ():
        for other in units_in(remark.text) if remark.between and states_units(remark.text) else ():
            if size_of(other, documented) not in (None, size_of(unit or documented, documented)):
                choices = _unit_choices(mapper, said)
                yield mapper.doubt(rules.UNIT_BETWEEN, said.column, choices, other=remark.place, unit=other)


def unknown_words(mapper: Mapper, said: Said, unit: str | None) -> Iterator[Doubt]:
    """`unit` is None where the cells need none. To name the column settles each word that cannot be a unit."""
    column, columns = said.column, mapper.table.columns
    of_force = is_force(mapper.definition.symbols[said.name].unit)
    words = [word for header in said.headers for word in header.left_over]
    words += [column.typed for header in said.headers if header.multiplier != 1]
    titles = [word for text in columns[0].above for word in split_header(text).left_over]
    if unit == "":  # of a heading, only what may be a unit; and of a title, only for a force
        around = [
            word for text in column.above for word in split_header(text).left_over if of_force or word not in titles
        ]
        words += [word for word in around if may_be_unit(word) and not re.search(r"\d", word)]
    has_unit_row = of_force or any(split_unit_cell(other.unit_cell).unit for other in columns)
    under = split_unit_cell(column.unit_cell).left_over if has_unit_row else ()
    for word in dict.fromkeys(words):
        is_short = word.lower() in SHORT_WORDS
        may_scale = unit is not None and (may_be_unit(word) or (not unit and word in under and not is_short))
        choices = _unit_choices(mapper, said) if may_scale or unit == "" else [mapper.use(said.name, column)]
        if said.is_part:
            choices = [mapper.leave_out(_WORD.fill(word=word))]
        in_units_place = word in tidy(column.header + column.unit_cell) or (of_force and word not in titles)
        if unit == "" and in_units_place and (may_scale or (said.is_strict and not said.is_mapped)):
            yield mapper.doubt(rules.UNKNOWN_UNIT, column, choices, word=word)
        elif mapper.may_sum_faces(said.name, word) and not said.is_mapped:
            choices += [] if said.is_part else [mapper.some_column(said.name)]
            yield mapper.doubt(rules.SUMMED_FACES, column, choices, word=word)
        elif may_scale or not said.is_mapped:
            yield mapper.doubt(rules.UNKNOWN_WORD, column, choices, word=word, meaning=mapper.meaning(said.name))


def find_unit(mapper: Mapper, said: Said) -> FoundUnit:
    spec, column = mapper.definition.inputs[said.name], said.column
    documented = spec.symbol.unit

    def stop(rule: rules.Rule, **fields: object) -> FoundUnit:
        return FoundUnit(doubts=[mapper.doubt(rule, column, _unit_choices(mapper, said), None, **fields)])

    if said.given is not None:
        given = split_unit_cell(said.given).as_one_of(documented)
        if given.left_over or not fits(given.unit, spec):
            return stop(rules.WRONG_UNIT, unit=said.given[:70], documented=documented or "-")
        return FoundUnit(given.unit, given.multiplier)
    headers = [header.as_one_of(documented) for header in said.headers]
    said, units = said._replace(headers=headers), [*dict.fromkeys(header.unit for header in headers if header.unit)]
    if spec.symbol.choices or not has_plain_numbers(column):  # as mm over a column of bars
        return FoundUnit(
            next((unit for unit in units if fits(unit, spec)), ""), doubts=list(unknown_words(mapper, said, None))
        )
    for unit in units:
        if not fits(unit, spec):
            return stop(rules.WRONG_UNIT, unit=unit[:70], documented=documented or "-")
    if len({size_of(unit, documented) or size_of(unit, "mm2") for unit in units}) > 1:
        return stop(rules.TWO_UNITS, one=units[0], other=units[1])
    multiplier = _multiplier(mapper, said, headers, documented)
    if multiplier:
        return FoundUnit(doubts=[multiplier])
    found = FoundUnit(units[0]) if units else _from_around(mapper, said, documented)
    doubts = list(unknown_words(mapper, said, found.unit))
    if not any(doubt.stops for doubt in doubts):
        doubts += [*_between(mapper, said, units[0] if units else "", documented)] or found.doubts
    is_own_name = key(stem(column.header)) == key(said.name) or said.name in mapper.options.flags
    if is_force(documented) and not (found.unit or doubts or is_own_name) and set(column.distinct) != {"0"}:
        doubts.append(mapper.doubt(rules.NO_UNIT, column, _unit_choices(mapper, said), unit=documented))
    return found._replace(unit=found.unit if units or found.note else "", doubts=doubts)


def _holds_more(remark: Remark, positions: set[int], header: list[list[str]]) -> bool:
    """Whether a row that was left out is no heading, note, total or repeat of the header."""
    words = words_of(remark.cells)
    if words in header or any(map(is_total, words)) or (NOTE.match(tidy(words[0])) and not words[0].startswith("(")):
        return False
    cells = [cell_at(remark.cells, position).strip() for position in positions if position]
    if len(words) == 1:
        return words[0] in cells and words[0] != remark.cells[0].strip() and may_be_unit(words[0].strip("()[]（）"))
    return any(is_value(cell) for cell in cells if cell)


def doubts_of_lines(mapper: Mapper, used: Sequence[Column], raised: Sequence[Doubt]) -> Iterator[Doubt]:
    """Of the lines around the cases. One of the doubts `raised` so far may have quoted a multiplier already."""
    table, has_doubt = mapper.table, any(doubt.rule == rules.MULTIPLIER.name for doubt in raised)
    rows = [] if table.across else table.grid.rows
    header = [words_of(rows[number - 1]) for number in table.header_numbers if rows]
    for remark in table.remarks:
        choices = [mapper.leave_out(remark.place)]
        scales = [f"{one.words} {one.unit}".strip() for one in multipliers_in(remark.text) if not has_doubt]
        words = [] if words_of(remark.cells) in header else scales + unknown_units_in(remark.text)
        if words:
            yield rules.TITLE_WORD.doubt(table.file, remark.quoted, choices, cell=remark.place.en, word=words[0])
        elif remark not in table.titles and _holds_more(remark, {column.position for column in used}, header):
            yield rules.LEFT_OUT_ROW.doubt(table.file, remark.quoted, choices, cell=remark.place.en)
