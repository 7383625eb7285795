"""The chosen columns as a table of cases: each value with its cell, the user's own columns, and how it was all read."""

import numbers
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from rcnb.cases.table import GIVEN, NOT_USED, CaseTable, OtherFace
from rcnb.core import entry
from rcnb.core.doubts import Doubt
from rcnb.core.entry import Entry, Grade, quote
from rcnb.core.errors import InputError
from rcnb.core.source import SourceCell
from rcnb.core.text import Text, as_typed
from rcnb.reading.cells.grid import column_letter
from rcnb.reading.cells.numbers import Stored, decimal_mark, is_blank
from rcnb.reading.headers import key, keys, split_bracket, split_unit_cell, stem, unit_of
from rcnb.reading.members.choices import Choices, Use
from rcnb.reading.members.names import case_names
from rcnb.reading.members.questions import Trial, ask, is_overruled
from rcnb.reading.members.steel import composed, on_both_faces
from rcnb.reading.members.words import FACES
from rcnb.reading.table import Column, Table, first_few, listing, sheet_line
from rcnb.reading.units import doubts_of_lines
from rcnb.reading.values import UNEVEN, mark_of, read_column, scaled, with_minus, with_problem, without_impossible
from rcnb.reading.vocabulary import LOAD_CASES
from rcnb.views.columns import heading

# For the terminal.
_ENCODING = Text(
    "Read as {encoding} text; if names look wrong, give --encoding.",
    "文字コード {encoding} で読みました。文字化けする場合は --encoding を指定してください。",
)
_ACROSS = Text("Each column is taken as a case.", "各列を1つのケースとして読みました。")
_TOOK = Text("Took {pairs}.", "見出しを次のように読みました: {pairs}。")
_PAIR = Text("{headers} as {name}", "{headers} → {name}")
_HALF = Text("{half} of {whole}", "{whole} の {half}")
_DEFAULTS = Text("Without a column, and so at the default: {names}.", "列がないため既定値を用いた入力: {names}。")
_LEFT_OUT = Text("Not cases, and left out: {lines}.", "ケースではないため除外しました: {lines}。")
_OVERRULED = Text(
    "Not used, as --map or --set says: {column}.", "{column}は --map または --set の指定により使いません。"
)
_RECORDS = Text(
    "Only a record, so that an edit there changes nothing: {headers}. Edit the columns that have the inputs' own names.",
    "次の列は記録であり、書き換えても計算は変わりません: {headers}。入力名が見出しの列を書き換えてください。",
)
_FACES_DIFFER = Text(
    "The faces have different bars, and the weaker is checked.", "面により鉄筋が異なるため、弱い側で照査した。"
)
_IN_LINES = Text("{lines}: {note}", "{lines}: {note}")
# For the sheets too, which have an input's meaning and not its name.
_ASSUMED = Text(
    "{header!r} is taken as the {meaning}. {assumption}", "「{header}」を{meaning}として用いた。{assumption}"
)
_LESS = Text("The {meaning} is {header!r} less the {other}.", "{meaning}は「{header}」から{other}を引いて求めた。")
_ONE_GRADE = Text(
    "The one grade in {header!r} is taken for the {meanings}.", "「{header}」の種別を{meanings}に用いた。"
)
_ONE_FACE = Text(
    "Only the bars of one face are given, in {header!r}.", "鉄筋は片側の面（「{header}」）の記載のみである。"
)
_PASSED_OVER = Text(
    "{header!r} is taken as the {meaning}, and {other!r} is not.{doubt}",
    "{meaning}には「{other}」ではなく「{header}」の値を用いた。{doubt}",
)
_SMALLER = Text(
    "The force in {column} may be a demand too. It is nowhere larger than the one that is checked.",
    "{column}も断面力の可能性があるが、どのケースでも照査した断面力以下である。",
)
_SHORT = Text(
    "The row ends before the header does, so it has no {meanings}.",
    "行のセルが見出しより少なく、{meanings}は空欄として扱った。",
)
_IMPOSSIBLE = Text(
    "{typed} cannot be the {meaning}, which is not needed and was left empty.",
    "{typed} は{meaning}としてあり得ない値であり、必須の入力ではないため空欄として扱った。",
)
_BRACKETED = Text(
    "A number in brackets is taken as a negative {meaning}.", "括弧付きの数値は負の{meaning}として読んだ。"
)
_ROUND_BARS = Text(
    "The bars {bars} are round, and the grade {grade} is one of deformed bars. Round bars may be weaker.",
    "{bars} は丸鋼であるが、種別 {grade} は異形鉄筋のものである。丸鋼の強度はこれより低いおそれがある。",
)

RowNotes = dict[Text, list[int]]  # each note, and the cases that it is about


class Values(NamedTuple):
    """One input's."""

    entry: Entry
    texts: Sequence[str]  # its cells, with their numbers written plainly
    notes: RowNotes
    other_face: tuple[Entry, Sequence[str]] | None = None


@dataclass(frozen=True, eq=False)
class Trail:
    """Where each input was read, and what was guessed on the way."""

    table: Table
    named: Sequence[Column]  # all its columns, each with the header that --map knows it by
    columns: Mapping[str, Sequence[Column]]  # by input
    fixed: Mapping[str, str]  # the inputs of --set, as typed
    notes: list[Text]  # for every case
    row_notes: Mapping[int, Sequence[Text]]
    cautions: Mapping[int, Sequence[Text]]  # as those, and for the summary too

    def line(self, number: int) -> Text:
        return sheet_line(number, self.table.across)

    def place(self, number: int, names: Sequence[str]) -> Text:
        positions = sorted({column.position for name in names for column in self.columns.get(name, ())})
        cells = ", ".join(str(p + 1) if self.table.across else column_letter(p) for p in positions)
        word = Text("row", "行目") if self.table.across else Text("column", "列")
        form = Text("{line}, {word}{s} {cells}: ", "{line} {cells} {word}: ") if cells else Text("{line}: ", "{line}: ")
        place = form.fill(line=self.line(number), word=word, s="s" * (len(positions) > 1), cells=cells)
        return place._replace(en=place.en[0].upper() + place.en[1:])

    def of(self, rows: list[int]) -> dict[str, Any]:
        cells = {
            name: [self.table.source(c, row) for row in rows for c in columns] for name, columns in self.columns.items()
        }
        cells = {
            name: [*{one.cell: one for one in found if not is_blank(one.typed)}.values()]
            for name, found in cells.items()
        }
        cells |= {name: [SourceCell("--set", "", name, typed)] for name, typed in self.fixed.items()}
        notes = [
            *self.notes,
            *(note for row in rows for by_row in (self.row_notes, self.cautions) for note in by_row.get(row, ())),
        ]
        return {
            "cells": {name: [one._asdict() for one in found] for name, found in cells.items() if found},
            "notes": [list(note) for note in dict.fromkeys(notes)],
        }


def as_cell(value: Any) -> str:
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return Stored(str(value).removesuffix(".0"))
    return "" if value is None else str(value)


def _read(choices: Choices, name: str, use: Use, mark: str | None) -> Values:
    spec, notes, other_face = choices.definition.inputs[name], RowNotes(), None
    cells, others = composed(spec, use.steel, mark) if use.steel else (use.column.cells, ())
    cells = list(map(on_both_faces, cells)) if use.on_both_faces else cells
    if spec.limits[0] < 0 and not spec.symbol.choices:  # a ± meets the weaker direction, if there is one
        typed, cells = cells, with_minus(cells, "-" if name == "demand" and choices.definition.sign_matters else "")
        if cells is not typed:
            notes[_BRACKETED.fill(meaning=spec.symbol.meaning)] = [
                at for at, c in enumerate(typed) if c[:1] in ("(", "（")
            ]
    if any(others):
        notes[_FACES_DIFFER] = [row for row, other in enumerate(others) if other]
        other_face = read_column(spec, others, use.unit, use.cell_kind, mark)
    found, texts = read_column(spec, scaled(cells, use.multiplier, mark), use.unit, use.cell_kind, mark)
    if choices.is_spare_input(name):
        found, rows = without_impossible(spec, found, but_numbers=stem(use.column.header) == name)
        for row in rows:
            notes.setdefault(_IMPOSSIBLE.fill(meaning=spec.symbol.meaning, typed=quote(cells[row])), []).append(row)
    return Values(found, texts, notes, other_face)


def _fixed(choices: Choices, name: str, cell: str) -> Values:
    """A value for every row."""
    count, mark = len(choices.table.row_numbers), choices.options.mark or decimal_mark([cell])
    sign = "-" if name == "demand" and choices.definition.sign_matters else ""
    found, (text,) = read_column(choices.definition.inputs[name], with_minus([cell], sign), "", "sure", mark)
    if found.problems is not None:
        raise InputError(Text("--set {problem}", "--set {problem}").fill(problem=found.problems[0]))
    return Values(entry.picked(found, np.zeros(count, dtype=int)), [text] * count, {})


def _less(total: Values, other: Values | None) -> Values:
    """An input whose column has its sum with another. Without that other it is empty, and its case says so."""
    values = (total.entry.values - (other.entry.values if other else np.nan)).round(9)
    given = ~np.isnan(values) | (False if total.entry.problems is None else total.entry.problems.astype(bool))
    return Values(Entry(values, given, total.entry.problems), ["" if np.isnan(v) else as_typed(v) for v in values], {})


def _values(choices: Choices, fixed: Mapping[str, str], mark: str | None) -> dict[str, Values]:
    found = {name: _read(choices, name, use, mark) for name, use in choices.uses.items() if name != "case"}
    found |= {name: _fixed(choices, name, cell) for name, cell in fixed.items()}
    for name in (name for name, use in choices.uses.items() if use.kind == "summed"):
        found[name] = _less(found[name], found.get(choices.headers.words[name].summed_with[0]))
    found = {name: found[name] for name in choices.definition.inputs if name in found}
    for name in list(found)[:1] if choices.table.uneven else ():
        found[name] = found[name]._replace(entry=with_problem(found[name].entry, choices.table.uneven, UNEVEN))
    return found


class Own(NamedTuple):
    """A column of the result table. It must read back without options. So a unit joins its header; an input that came by
    --map or --set, or from several columns, gets one under its own name; and a column that gave way to that says so."""

    header: str
    cells: Sequence[str]
    role: str = ""  # "other" if it is no input; "aside" if it only completes some bars, or is not needed


def _stands_alone(choices: Choices, name: str, use: Use) -> bool:
    """Whether its header alone would give the input this column again."""
    match = choices.columns.match(use.column)
    if match is None or match.name != name or use.column.whole or use.kind == "summed" or use.multiplier != 1:
        return False
    if match.kind != "grade" and choices.headers.match(use.column.header) is None:  # it took its heading's word
        return False
    if use.steel and [place for bars in use.steel for place in bars.parts if place[1] != "spacing"] != [(1, "bars")]:
        return False
    return not choices.is_mapped(name) or (
        split_bracket(use.column.header)[0] == name and match.rest.unit in ("", use.unit)
    )


def _with_unit(column: Column, unit: str) -> str:
    """Also with a word of the row of units that is not understood, so that its doubt is not lost."""
    header, under = column.header or column.place.en, split_unit_cell(column.unit_cell)
    unit = "" if unit_of(header) and unit_of(header) == unit else unit
    return heading(header, ", ".join(filter(None, (unit, *under.left_over))))


def _own_columns(choices: Choices, values: Mapping[str, Values]) -> Iterator[Own]:
    used: dict[Column, dict[str, Use]] = {column: {} for column in choices.columns.wholes}
    for name, use in choices.uses.items():
        for column in use.columns if not use.column.operands else ():
            used[column.whole or column][name] = use
    pairs = {column.whole for column in choices.columns.all}
    for column, uses in used.items():
        match, named = choices.columns.match(column), uses.pop("case", None)
        name, use = next(iter(uses.items()), ("", Use(column)))
        if named and (not column.header or (match and (match.name, match.kind) == ("case", "sure"))):
            continue
        if not uses:
            winner = choices.uses.get(match.name) if match and match.name != "case" else None
            # It may have won only by the heading that it stood under.
            is_beaten = match and winner and match.kind == winner.kind == "likely" and winner.column.above
            is_misleading = is_overruled(choices, column) or (
                winner and is_beaten and not winner.column.same_cells(column)
            )
            is_twin = match and winner and match.kind == "sure" and winner.column.header == column.header
            mark = NOT_USED if (is_misleading or is_twin) and not column.is_record else ""
            yield Own(_with_unit(column, column.unit) + mark, column.cells, "other")
        elif len(uses) == 1 and _stands_alone(choices, name, use):
            if column is use.column:
                header = column.header if match and match.rest.unit else _with_unit(column, use.unit)
                yield Own(
                    header, values[name].texts, "aside" if choices.is_spare_input(name) and header != name else ""
                )
            else:
                yield Own(_with_unit(column, column.unit), column.cells, "aside")
        else:
            is_known = choices.columns.offers[column] or column in pairs
            yield Own(
                (column.header or column.place.en) + GIVEN if is_known else _with_unit(column, column.unit),
                column.cells,
            )
            for name, use in uses.items():
                if column.position == max(one.position for one in use.columns):
                    unit = "" if use.kind == "summed" else use.unit or ("mm2" if use.kind == "area" else "")
                    yield Own(heading(name, unit), values[name].texts)
    yield from (
        Own(heading(name, use.unit), values[name].texts) for name, use in choices.uses.items() if use.column.operands
    )
    yield from (Own(name, values[name].texts) for name in choices.options.set if name != "case")


def _by_header(columns: Iterator[Own]) -> dict[str, Own]:
    found: dict[str, Own] = {}
    counts: dict[str, int] = {}
    for column in columns:
        header = column.header
        while header in found or header == "case":
            counts[column.header] = counts.get(column.header, 1) + 1
            header = f"{column.header} ({counts[column.header]})"
        found[header] = column
    return found


def _meanings(choices: Choices, names: Sequence[str]) -> Text:
    return listing(map(choices.mapper.meaning, names), (" and the ", "と"))


def _assumptions(choices: Choices) -> Iterator[Text]:
    """What taking these columns assumes."""
    grades: dict[Column, list[str]] = {}
    for name, use in (item for item in choices.uses.items() if item[0] != "case"):
        words, match = choices.headers.words[name], choices.columns.match(use.column)
        fields = {"header": use.column.header, "meaning": choices.mapper.meaning(name)}
        if match and (match.name, match.kind) == (name, "assumed") and words.assumption:
            yield _ASSUMED.fill(assumption=Text(words.assumption[0], words.assumption[-1]), **fields)
        if use.kind == "summed":
            yield _LESS.fill(other=choices.mapper.meaning(words.summed_with[0]), **fields)
        if use.kind in FACES and len(use.steel) == 1:
            yield _ONE_FACE.fill(**fields)
        if choices.definition.inputs[name].grade:
            grades.setdefault(use.column, []).append(name)
        for offer in choices.offers(name) if words.doubt and name != "demand" and not choices.is_mapped(name) else ():
            if not offer.column.same_cells(use.column):
                yield _PASSED_OVER.fill(other=offer.column.header, doubt=choices.headers.doubt(name), **fields)
    for column, names in grades.items():
        if len(names) > 1:
            yield _ONE_GRADE.fill(header=column.header, meanings=_meanings(choices, names))


def _short_rows(choices: Choices) -> RowNotes:
    notes, ends = RowNotes(), {name: max(c.position for c in use.columns) for name, use in choices.uses.items()}
    for row, length in choices.table.short.items():
        names = [name for name, end in ends.items() if end >= length and name != "case"]
        if names:
            notes.setdefault(_SHORT.fill(meanings=_meanings(choices, names)), []).append(row)
    return notes


def _round_bars(choices: Choices, entries: Mapping[str, Entry]) -> RowNotes:
    """Under a grade that holds for all the bars."""
    notes, specs = RowNotes(), choices.definition.inputs
    steels = {name: use.column for name, use in choices.uses.items() if name in specs and specs[name].grade == "steel"}
    grades = entries[next(iter(steels))].units if len(steels) > len(set(steels.values())) == 1 else None
    for found in (one for one in entries.values() if one.bars is not None and grades is not None):
        for row, (bars, grade) in enumerate(
            zip(found.bars, np.broadcast_to(np.asarray(grades), len(found.bars)), strict=True)
        ):
            is_deformed = isinstance(grade, Grade) and not grade.upper().startswith("SR")
            if is_deformed and bars and any(group.is_round for group in bars.groups):
                notes.setdefault(_ROUND_BARS.fill(bars=bars.text, grade=grade), []).append(row)
    return notes


def _by_row(notes: RowNotes) -> dict[int, list[Text]]:
    found: dict[int, list[Text]] = {}
    for note, rows in notes.items():
        for row in rows:
            found.setdefault(row, []).append(note)
    return found


def _how_taken(choices: Choices) -> Iterator[Text]:
    """Each header that is not an input's own name."""
    for name, use in choices.uses.items():
        headers = " + ".join(" ".join(column.header.split()) or column.place.en for column in use.columns)
        if use.column.whole:
            yield _PAIR.fill(headers=_HALF.fill(half=headers, whole=use.column.whole.header), name=name)
        elif use.column.operands or [stem(column.header) for column in use.columns] != [name]:
            yield _PAIR.fill(headers=use.column.header if use.column.operands else headers, name=name)


def _notes(trial: Trial, guesses: Sequence[Text], row_notes: RowNotes) -> Iterator[Text]:
    """For the terminal: how the table was read."""
    choices, table, specs = trial.choices, trial.choices.table, trial.choices.definition.inputs
    if table.grid.encoding and not table.grid.encoding.startswith("utf") and not choices.options.encoding:
        yield _ENCODING.fill(encoding=table.grid.encoding)
    yield from (*([_ACROSS] if table.across else []), *table.grid.notes)
    if pairs := list(_how_taken(choices)):
        yield _TOOK.fill(pairs=listing(pairs))
    yield from (*guesses, *choices.notes)
    overruled = [*choices.dismissed, *(column for column in trial.unused if column not in set(trial.free))]
    yield from (_OVERRULED.fill(column=c.title) for c in sorted(overruled, key=lambda c: c.position) if not c.whole)
    absent = [name for name in trial.wanted if name not in (*trial.entries, *choices.options.defaults)]
    defaults = [n for n in absent if specs[n].default is not None and (not specs[n].extra or "demand" in trial.entries)]
    if defaults:
        yield _DEFAULTS.fill(names=", ".join(defaults))
    yield from [_IN_LINES.fill(lines=table.lines(rows), note=note) for note, rows in row_notes.items() if rows][:10]
    if records := [column.header for column in table.columns if column.header.endswith(GIVEN)]:
        yield _RECORDS.fill(headers=", ".join(records))


def _statements(choices: Choices) -> Iterator[Text]:
    for name, target in choices.options.map.items():
        if name in choices.uses:
            yield choices.mapper.statement(name, [choices.uses[name].column], choices.uses[name].given)
        elif not target and name in choices.headers.words and name not in choices.options.elsewhere:
            yield choices.mapper.none(name).meaning
    yield from (choices.mapper.dismiss(c).meaning for c in choices.columns.all if c in choices.dismissed)


def case_table(choices: Choices, is_ours: bool) -> tuple[CaseTable, list[Doubt]]:
    """With all its doubts, which are not yet in it. `is_ours` says that the table is one of results."""
    table, inputs = choices.table, {name: use.columns for name, use in choices.uses.items() if name != "case"}
    used = [column for columns in inputs.values() for column in columns]
    mark = choices.options.mark or mark_of(used, table.grid.separator)
    fixed = {name: as_cell(value) for name, value in choices.options.set.items() if name != "case"}
    values, names = _values(choices, fixed, mark), case_names(choices, is_ours)
    entries, own = {name: one.entry for name, one in values.items()}, _by_header(_own_columns(choices, values))
    row_notes = {note: rows for one in values.values() for note, rows in one.notes.items()} | _short_rows(choices)
    cautions, guesses = _round_bars(choices, entries), [*choices.guesses, *names.guesses, *_assumptions(choices)]
    on_sheets, faces = {note: rows for note, rows in row_notes.items() if note != _FACES_DIFFER}, {}
    for name, one in values.items():
        if one.other_face:
            faces[name] = OtherFace(*one.other_face, next(h for h, column in own.items() if column.cells is one.texts))
    others = [header for header, column in own.items() if column.role == "other"]
    cases = CaseTable(
        choices.definition,
        names.names,
        table.row_numbers,
        {header: column.cells for header, column in own.items()},
        others,
        entries,
        asides=[header for header, column in own.items() if column.role == "aside"],
        trail=Trail(table, choices.columns.all, inputs, fixed, guesses, _by_row(on_sheets), _by_row(cautions)),
        statements=list(_statements(choices)),
        load_case_header=next((header for header in others if key(header) in keys(LOAD_CASES)), ""),
        other_faces=faces,
    )
    trial = Trial(choices, entries, cases.evaluation, mark)
    doubts = [*choices.doubts, *names.doubts, *ask(trial)]
    doubts += doubts_of_lines(choices.mapper, used, doubts)
    asked = {doubt.cell for doubt in doubts}
    smaller = [
        column for column in trial.demands if "demand" in choices.uses and table.header_cell(column) not in asked
    ]
    guesses += [_SMALLER.fill(column=column.title) for column in smaller]
    cases.notes += [*_notes(trial, guesses, row_notes | cautions), *names.notes]
    if table.left_out:
        cases.left_out.append(_LEFT_OUT.fill(lines=first_few([remark.quoted for remark in table.left_out])))
    return cases, doubts
