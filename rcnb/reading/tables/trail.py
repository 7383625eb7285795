"""Where each input of a table was read, and what was guessed on the way, for the sheet and for the terminal."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from rcnb.core.definition import ModelSpec
from rcnb.core.entry import quote
from rcnb.core.text import Text
from rcnb.reading.cells.grid import column_letter
from rcnb.reading.cells.numbers import is_blank
from rcnb.reading.tables.binding import Binding
from rcnb.reading.tables.columns import MOST_LISTED, TableColumn, TableLayout, first_few, listing
from rcnb.reading.tables.headers import stem
from rcnb.reading.tables.matching import FACES
from rcnb.views.columns import heading

_TOOK = Text("Took {pairs}.", "見出しを次のように読みました: {pairs}。")
_PAIR = Text("{headers} as {name}", "{headers} → {name}")
# What a sheet prints has an input's meaning, and not its name.
_ASSUMED = Text(
    "{header!r} is taken as the {meaning}. {assumption}", "「{header}」を{meaning}として用いた。{assumption}"
)
_ONE_GRADE = Text(
    "The one grade in {header!r} is taken for the {meanings}.", "「{header}」の種別を{meanings}に用いた。"
)
_ONE_FACE = Text(
    "Only the bars of one face are given, in {header!r}.", "鉄筋は片側の面（「{header}」）の記載のみである。"
)
_PASSED_OVER = Text(
    "{header!r} is taken as the {meaning}, and {other!r} is not. {doubt}",
    "{meaning}には「{other}」ではなく「{header}」の値を用いた。{doubt}",
)
_SHORT = Text(
    "This case's row ends before the header does, so it has no {meanings}.",
    "このケースの行は見出しよりセルが少なく、{meanings}は空欄として扱った。",
)
_SHORT_LINES = Text(
    "Fewer cells than the header, and so no {names}: {lines}.",
    "見出しよりセルが少なく、{names} を空欄として扱いました: {lines}。",
)
_IMPOSSIBLE = Text(
    "{typed} cannot be the {meaning}, which is not needed and was left empty.",
    "{typed} は{meaning}としてあり得ない値であり、必須の入力ではないため空欄として扱った。",
)
_IMPOSSIBLE_LINES = Text(
    "{name} is not needed, and is left empty where {column} has no possible value for it: {lines}.",
    "{name} は必須ではないため、{column}の値があり得ないケースでは空欄として扱いました: {lines}。",
)
_FACES_DIFFER = Text(
    "Where the faces have different bars, the weaker is checked: {lines}.",
    "面により鉄筋が異なるケースでは、弱い側の面を照査しました: {lines}。",
)


def typed_header(column: TableColumn) -> str:
    """All the labels over a column, and the unit under them."""
    whole = column.whole or column
    words = " ".join(whole.labels) if whole.header in whole.labels or len(whole.labels) > 1 else whole.header
    return heading(" ".join(words.split()), whole.unit if whole.unit not in words else "")


@dataclass(eq=False)
class Trail:
    definition: ModelSpec
    file: str
    layout: TableLayout
    columns: dict[str, list[TableColumn]]  # by input
    fixed: dict[str, str] = field(default_factory=dict)  # the inputs of --set, as typed
    notes: list[Text] = field(default_factory=list)  # for every case
    row_notes: dict[int, list[Text]] = field(default_factory=dict)
    cautions: dict[int, list[Text]] = field(default_factory=dict)  # as row_notes, and for the summary too

    def line(self, number: int) -> Text:
        return self.layout.line(number)

    def place(self, number: int, names: Iterable[str]) -> Text:
        """`Row 3, column C: `, before a message on some inputs of the case of that number."""
        positions: set[int] = set()
        for name in names:
            positions.update(column.position for column in self.columns.get(name, ()))
        line = self.layout.line(number)
        if self.layout.across:
            cells, word = ", ".join(str(p + 1) for p in sorted(positions)), Text("row", "行目")
        else:
            cells, word = ", ".join(map(column_letter, sorted(positions))), Text("column", "列")
        opening = line.en[0].upper() + line.en[1:]
        if not positions:
            return Text(f"{opening}: ", f"{line.ja}: ")
        plural = "s" if len(positions) > 1 else ""
        return Text(f"{opening}, {word.en}{plural} {cells}: ", f"{line.ja} {cells} {word.ja}: ")

    def of(self, rows: list[int]) -> dict[str, Any]:
        """One member's, in the format of `core.source`."""
        cells: dict[str, list[dict[str, str]]] = {}
        for name, columns in self.columns.items():
            found = {}
            for row in rows:
                for column in columns:
                    typed, cell = (column.whole or column).cells[row], self.layout.cell(column, row)
                    if not is_blank(typed):
                        found[cell] = {
                            "file": self.file,
                            "cell": cell,
                            "header": typed_header(column),
                            "typed": str(typed),
                        }
            if found:
                cells[name] = list(found.values())
        for name, typed in self.fixed.items():
            cells[name] = [{"file": "--set", "cell": "", "header": name, "typed": typed}]
        notes = list(self.notes)
        for row in rows:
            notes += self.row_notes.get(row, []) + self.cautions.get(row, [])
        return {"cells": cells, "notes": [list(note) for note in dict.fromkeys(notes)]}


def how_taken(binding: Binding) -> list[Text]:
    """One line for all the headers that are not an input's own name."""
    pairs = []
    for name, bound in binding.bound.items():
        if [stem(column.header) for column in bound.columns] != [name] or bound.column.whole:
            headers: Text | str = " + ".join(
                " ".join(column.header.split()) or column.place.en for column in bound.columns
            )
            if bound.column.whole:
                headers = Text("{half} of {whole}", "{whole} の {half}").fill(
                    half=headers, whole=bound.column.whole.header
                )
            pairs.append(_PAIR.fill(headers=headers, name=name))
    return [_TOOK.fill(pairs=listing(pairs))] if pairs else []


def _meanings(definition: ModelSpec, names: list[str]) -> Text:
    return listing((definition.symbols[name].meaning for name in names), (" and the ", "と"))


def assumptions(binding: Binding) -> list[Text]:
    """What taking these columns assumes."""
    notes: list[Text] = []
    grades: dict[TableColumn, list[str]] = {}
    for name, spec in binding.definition.inputs.items():
        if name not in binding.bound:
            continue
        bound, words = binding.bound[name], binding.headers.words[name]
        match = binding.match_of(bound.column)
        fields = {"header": bound.column.header, "meaning": spec.symbol.meaning}
        if match and (match.name, match.kind) == (name, "assumed") and words.assumption:
            notes.append(_ASSUMED.fill(assumption=_sentence(words.assumption), **fields))
        if bound.kind in FACES and len(bound.steel) == 1:
            notes.append(_ONE_FACE.fill(**fields))
        if spec.grade:
            grades.setdefault(bound.column, []).append(name)
        if not words.doubt or name in (*binding.mapped, "demand"):
            continue
        for offer in binding.offers:
            if offer.match.name == name and list(offer.column.cells) != list(bound.column.cells):
                notes.append(_PASSED_OVER.fill(other=offer.column.header, doubt=_sentence(words.doubt), **fields))
    for column, names in grades.items():
        if len(names) > 1:
            notes.append(_ONE_GRADE.fill(header=column.header, meanings=_meanings(binding.definition, names)))
    return notes


def _sentence(words: tuple[str, ...]) -> Text:
    """A model may give it in one language."""
    return Text(words[0], words[-1])


def lines_of(layout: TableLayout, rows: list[int]) -> Text:
    return first_few([layout.line(layout.row_numbers[row]) for row in rows[:MOST_LISTED]], len(rows))


def note_short_rows(trail: Trail) -> list[Text]:
    """Note each row that ends before the column of some input. Gives a line for the terminal, if there is any."""
    layout, rows = trail.layout, []
    all_names: dict[str, None] = {}
    for row, length in layout.short.items():
        names = [
            name for name, columns in trail.columns.items() if any(column.position >= length for column in columns)
        ]
        if names:
            note = _SHORT.fill(meanings=_meanings(trail.definition, names))
            trail.row_notes.setdefault(row, []).append(note)
            rows.append(row)
            all_names |= dict.fromkeys(names)
    return [_SHORT_LINES.fill(names=", ".join(all_names), lines=lines_of(layout, rows))] if rows else []


def note_faces(trail: Trail, rows: list[int]) -> list[Text]:
    """A line for the terminal, if there are rows whose faces have different bars."""
    return [_FACES_DIFFER.fill(lines=lines_of(trail.layout, rows))] if rows else []


def note_passed_over(trail: Trail, name: str, rows: list[int]) -> list[Text]:
    """The same, for the rows in which an input that is not needed has no possible value."""
    column = trail.columns[name][0]
    for row in rows:
        trail.row_notes.setdefault(row, []).append(
            _IMPOSSIBLE.fill(meaning=_meanings(trail.definition, [name]), typed=quote(column.cells[row]))
        )
    return [_IMPOSSIBLE_LINES.fill(name=name, column=column.title, lines=lines_of(trail.layout, rows))] if rows else []
