"""The questions that the reader asks. It advises a --map only where the column's values fit the input."""

from typing import Any

import numpy as np

from rcnb.core.entry import Entry, allowed
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.reading.tables.binding import Binding
from rcnb.reading.tables.columns import TableColumn, listing
from rcnb.reading.tables.headers import after_stem, fits, key, stem, unit_of
from rcnb.reading.tables.mapping import reference
from rcnb.reading.tables.values import picked, possible, read_column

_ROWS_TRIED = 50
_AND, _OR = (" and ", "と"), (" or ", " または ")
_SEVERAL = Text(
    "there are {count} columns for {name}: {columns}{detail}. {doubt}{remedy}",
    "{name} の列が {count} つあります: {columns}{detail}。{doubt}{remedy}",
)
_CHOOSE = Text("Remove one, or choose with {options}.", "一方を削除するか、{options} で選んでください。")
_NONE_FITS = Text("The values of neither fit it.", "どちらの値もこの入力には合いません。")
_LOOKS_LIKE = Text(
    "{column} looks like {name} ({meaning}). {doubt}If it is {name}, rename it or give {option}; if not, {otherwise}.",
    "{column}は {name}（{meaning}）のようです。{doubt}{name} であれば見出しを変えるか {option} と指定し、違えば{otherwise}。",
)
_WRONG_UNIT = Text(
    "{column} looks like {name}, but {unit!r} is not a unit of it. If it is {name}, rename it or give {option}; "
    "if not, {otherwise}.",
    "{column}は {name} のようですが、「{unit}」はその単位ではありません。{name} であれば見出しを変えるか {option} と指定し、"
    "違えば{otherwise}。",
)
_WRONG_VALUES = Text(
    "{column} looks like {name} ({meaning}), but its values do not fit it (allowed: {allowed}). If it is {name}, mend "
    "them or their unit, and rename it; if not, {otherwise}.",
    "{column}は {name}（{meaning}）のようですが、値が合いません（許容範囲: {allowed}）。{name} であれば値か単位を直して"
    "見出しを変え、違えば{otherwise}。",
)
_SAY_NONE = Text('say so with --map "{name}="', ' --map "{name}=" と指定してください')
_ADD_COLUMN = Text("add a column for {name}, or --set it", " {name} の列を追加するか --set で与えてください")


class Adviser:
    def __init__(self, binding: Binding, entries: dict[str, Entry], mark: str | None) -> None:
        self.binding, self.definition, self.mark = binding, binding.definition, mark
        self.entries = entries

    def read(self, name: str, column: TableColumn, rows: slice = slice(None)) -> Entry:
        """A column as if it were mapped to an input."""
        match = self.binding.match_of(column)
        unit = (match.unit if match else unit_of(column.header)) or column.unit
        return read_column(self.definition.inputs[name], column.cells[rows], unit, "sure", self.mark)[0]

    def misfit(self, name: str, column: TableColumn) -> float:
        """0 if the model takes a column's values as they are, 1 if it warns of them, and 2 if it refuses them; the
        mean over some cases."""
        if name == "case":
            return 0
        first = next((index for index, cell in enumerate(column.cells) if cell.strip()), 0)
        rows = slice(first, first + _ROWS_TRIED)
        found = self.read(name, column, rows)
        if not found.given.any():
            return 0
        entries = {}
        for other, entry in self.entries.items():
            bound = self.binding.bound.get(other)
            if not (bound and bound.column is column and self.definition.inputs[other].extra):
                entries[other] = picked(entry, rows)
        trial = Evaluation(self.definition, {**entries, name: found})
        levels = np.where(possible(self.definition.inputs[name], found), 0, 2)
        for finding in trial.findings:
            if name in finding.names and finding.severity != "note":
                levels = np.maximum(levels, finding.where * (2 if finding.severity == "error" else 1))
        return float(levels[found.given].mean())

    def fits(self, name: str, column: TableColumn) -> bool:
        return self.misfit(name, column) < 1.5

    def option(self, name: str, column: TableColumn) -> str:
        return self.binding.options.naming(name, reference(self.binding.columns, column))

    def dismissal(self, column: TableColumn) -> str:
        """The option that says that a column is not used."""
        target = reference(self.binding.columns, column)
        is_unclear = "=" in target or key(target) in map(key, self.definition.inputs)
        return f'--map "{column.place.en if is_unclear else target}="'

    def line(self, where: Any) -> Text:
        """The place of the first case for which something holds."""
        layout = self.binding.layout
        return layout.line(layout.row_numbers[int(np.argmax(where))])

    def meaning(self, name: str) -> Text:
        meaning = self.definition.symbols[name].meaning
        return Text("{name} ({meaning})", "{name}（{meaning}）").fill(name=name, meaning=meaning)

    def doubt(self, name: str) -> Text:
        """What the model has to say to whoever must answer, with a space after it."""
        doubt = self.binding.headers.words[name].doubt
        return Text(doubt[0] + " ", doubt[-1]) if doubt else Text("", "")

    def choice(self, name: str, columns: list[TableColumn], detail: Text | str = "") -> Text:
        misfits = {column: self.misfit(name, column) for column in columns}
        for column in columns:  # of two that fit alike, the one that could be nothing else
            others = (other for other in self.definition.inputs if other != name and not self.binding.has(other))
            misfits[column] += 0.1 if any(self.binding.headers.doubts(column.header, other) for other in others) else 0
        best = [column for column in columns if misfits[column] == min(misfits.values()) < 1.5]
        options = [Text(option, option) for option in (self.option(name, column) for column in best)]
        return _SEVERAL.fill(
            count=Text("two", "2") if len(columns) == 2 else len(columns),
            name=name,
            columns=listing((column.title for column in columns), _AND),
            detail=detail,
            doubt=self.doubt(name),
            remedy=_CHOOSE.fill(options=listing(options, _OR)) if best else _NONE_FITS,
        )

    def near_miss(self, name: str, column: TableColumn, required: bool) -> Text:
        spec = self.definition.inputs.get(name)
        meaning = spec.symbol.meaning if spec else Text("the member's name", "部材名")
        otherwise = (_ADD_COLUMN if required else _SAY_NONE).fill(name=name)
        fields = {"column": column.title, "name": name, "meaning": meaning, "otherwise": otherwise}
        unit = after_stem(column.header)
        if spec and unit and key(stem(column.header)) == key(name) and not fits(unit, spec):
            option = self.binding.options.naming(name, f"{column.header} [{spec.symbol.unit or '-'}]")
            return _WRONG_UNIT.fill(unit=unit, option=option, **fields)
        if spec and not self.fits(name, column):
            return _WRONG_VALUES.fill(allowed=allowed(spec), **fields)
        return _LOOKS_LIKE.fill(doubt=self.doubt(name), option=self.option(name, column), **fields)
