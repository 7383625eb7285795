"""Which columns of a forces file hold the demand, and which the other forces."""

import re
from collections.abc import Mapping

from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.tables.column_units import refuse_units_between, stated_unit
from rcnb.reading.tables.columns import TableColumn, TableLayout, listing
from rcnb.reading.tables.forces_headers import END, LOAD_CASES, ForceHeaders, bare, kind_of, units_in, without_units
from rcnb.reading.tables.headers import clean_unit, key, keys, size_of, split_bracket, stem
from rcnb.reading.tables.mapping import headed

_NUMBER = re.compile(r"[-+(△▲]? ?[.,]?\d")

_WHICH = Text(
    "it is not clear which column is {name}: {columns}. Give {one}, or {every} to take the largest of them.",
    "どの列が {name} か判別できません（{columns}）。{one} と指定するか、最大のものを採る場合は {every} と指定してください。",
)
_PERHAPS = Text(
    "no column is surely the demand. If one of {columns} is, name it as in {one}.",
    "照査に用いる断面力の列を特定できません。{columns}のいずれかであれば、{one} のように指定してください。",
)
_NO_SUCH_COLUMN = Text(
    "there is no column {header!r}, which --map gives for {name}. Its columns are {columns}.",
    "--map で {name} に指定された列 {header!r} がありません。列は {columns} です。",
)
_TWO_SUCH_COLUMNS = Text(
    "{columns} are all headed {header!r}. Name those that are meant, as in {option}.",
    "{columns}の見出しがいずれも {header!r} です。{option} のように列を指定してください。",
)
_WRONG_UNIT = Text(
    "{column} is in {unit!r}, which does not convert to {documented}. Give its unit, as in {option}.",
    "{column}の単位 {unit!r} は {documented} に換算できません。{option} のように単位を指定してください。",
)
_TWO_UNITS = Text(
    "{column} is headed both {units}. Give its unit, as in {option}.",
    "{column}には単位が複数あります（{units}）。{option} のように単位を指定してください。",
)
_OTHER_UNIT = Text(
    "{column} names no unit, and {other} is in {unit}. Give its unit, as in {option}.",
    "{column}に単位がなく、{other}の単位は {unit} です。{option} のように単位を指定してください。",
)
_NO_UNIT = Text(
    "{column} names no unit, and is read in {unit}.", "{column}は単位の記載がないため {unit} として読んだ。"
)


def map_option(name: str, target: str) -> str:
    return f'--map "{name}={target}"'


def is_load_case(header: str) -> bool:
    return key(header) in keys(LOAD_CASES)


def has_numbers(column: TableColumn) -> bool:
    sample = column.sample()
    numbers = [cell for cell in sample if _NUMBER.match(tidy(cell)) or cell.startswith(("#", "="))]
    return len(numbers) * 4 >= max(len(sample), 1)


def find_columns(layout: TableLayout, labels: Mapping[TableColumn, str], name: str, target: str) -> list[TableColumn]:
    """The columns that --map names: by header or as `column C`, and several with commas between."""
    for parts in ([target], re.split("[,、]", target)):
        found = [_headed(layout, labels, part.strip()) for part in parts]
        if not all(found):
            continue
        for part, columns in zip(parts, found, strict=True):
            if len(columns) > 1:
                option = map_option(name, ",".join(column.place.en for column in columns))
                places = listing(column.place for column in columns)
                raise FileError(_TWO_SUCH_COLUMNS.fill(columns=places, header=part, option=option))
        return [columns[0] for columns in found]
    raise FileError(_NO_SUCH_COLUMN.fill(header=target, name=name, columns=", ".join(filter(None, labels.values()))))


def _headed(layout: TableLayout, labels: Mapping[TableColumn, str], text: str) -> list[TableColumn]:
    for found in (
        [column for column in layout.columns if text and text == labels[column]],
        headed(layout.columns, text) if text else [],
        [column for column in layout.columns if text and key(text) == key(without_units(labels[column]))],
    ):
        if found:
            return found
    return []


class ForceColumns:
    """`chosen` has the columns of the demand and of each input that is enveloped. `forces` has every force's."""

    def __init__(
        self, layout: TableLayout, words: ForceHeaders, labels: Mapping[TableColumn, str], free: list[TableColumn]
    ) -> None:
        self._layout, self._words, self._labels = layout, words, labels
        self._given_units: dict[str, str] = {}
        numeric = list(filter(has_numbers, free))
        self.forces = [column for column in numeric if self._is_force(column)]
        self.chosen: dict[str, list[TableColumn]] = {}
        for name in words.inputs:
            if words.mapped.get(name):
                self.chosen[name] = self._mapped(name, words.mapped[name])
        for name in words.inputs:
            if name not in self.chosen and (name == "demand" or name not in words.mapped):
                rest = [column for column in free if column not in self.used]
                found = self._by_header(name, rest)
                if found or name == "demand":
                    self.chosen[name] = found or [self._only_force(numeric)]

    @property
    def used(self) -> list[TableColumn]:
        return [column for columns in self.chosen.values() for column in columns]

    def _is_force(self, column: TableColumn) -> bool:
        label = self._labels[column]
        if self._words.name_of(label) or self._words.any_force(label):
            return True
        return any(size_of(unit, kind) for unit in self._units(column) for kind in ("kN", "kN*m"))

    def _target(self, column: TableColumn) -> str:
        """How --map can name a column."""
        label = self._labels[column]
        is_unique = list(self._labels.values()).count(label) == 1
        return label if label and is_unique and not re.search('[,、"]', label) else column.place.en

    def _titles(self, columns: list[TableColumn]) -> Text:
        text = Text("{place} ({label!r})", "{place}（{label}）")
        return listing(text.fill(place=column.place, label=self._labels[column]) for column in columns)

    def _mapped(self, name: str, target: str) -> list[TableColumn]:
        before, unit = split_bracket(target)
        try:
            return find_columns(self._layout, self._labels, name, target)
        except FileError:
            if not unit:
                raise
        self._given_units[name] = clean_unit(unit)
        return find_columns(self._layout, self._labels, name, before)

    def _by_header(self, name: str, columns: list[TableColumn]) -> list[TableColumn]:
        """Several columns are taken unasked only if they are one force at the ends of the member."""
        found = [column for column in columns if self._words.input_of(self._labels[column]) == name]
        found = [column for column in found if has_numbers(column)] or found
        if not any(self._words.input_of(self._labels[column], surely=True) for column in found):
            return []
        own_name = [column for column in found if key(stem(self._labels[column])) == key(name)]
        if len(own_name) == 1:
            return own_name
        labels = [self._labels[column] for column in found]
        doubt = self._words.headers.words[name].doubt
        at_ends = [column for column in found if END.search(tidy(self._labels[column]))]
        alike = [column for column in at_ends if bare(self._labels[column]) == bare(labels[0])]
        if len(found) > 1 and (alike != found or len(set(labels)) < len(labels) or doubt):
            one = map_option(name, ",".join(map(self._target, alike if alike and not doubt else found[:1])))
            every = map_option(name, ",".join(map(self._target, found)))
            raise self._question(name, _WHICH.fill(name=name, columns=self._titles(found), one=one, every=every))
        return found

    def _question(self, name: str, question: Text) -> FileError:
        doubt = self._words.headers.words[name].doubt
        return FileError(listing([question, Text(*doubt)], (" ", "")) if doubt else question)

    def assumptions(self) -> list[Text]:
        """What the model assumes where a column has one of its less certain headers."""
        headers, found = self._words.headers, []
        for name, columns in self.chosen.items():
            matches = [headers.match(bare(self._labels[column])) for column in columns]
            if headers.words[name].assumption and any(match and match.kind == "assumed" for match in matches):
                found.append(Text(*headers.words[name].assumption))
        return found

    def _only_force(self, numeric: list[TableColumn]) -> TableColumn:
        """A header such as P is the demand if the file has no other force, and it names no other kind, nor an axis."""
        definition, doubt = self._words.headers.definition, self._words.headers.words["demand"].doubt
        label = self._labels[self.forces[0]] if len(self.forces) == 1 else ""
        if label and not (kind_of(label) or doubt or re.search(r"\bF_?[xyz123]", label, re.IGNORECASE)):
            return self.forces[0]
        columns = self.forces or numeric or self._layout.columns
        fitting = [
            c for c in columns if any(size_of(unit, definition.symbols["demand"].unit) for unit in self._units(c))
        ]
        columns = fitting or columns
        one = map_option("demand", "HEADER" if len(columns) > 1 else self._target(columns[0]))
        question = _PERHAPS.fill(columns=self._titles(columns), one=one)
        raise self._question("demand", question)

    def _units(self, column: TableColumn) -> list[str]:
        """Whatever in a column's header is a unit, or may be; or else in the nearest heading that has any."""
        found = [column.unit]
        for label in column.labels:
            if label not in column.above:
                found += units_in(label)
        for heading in reversed(column.above):
            if (
                not any(found)
                and heading not in self._layout.columns[0].above
                and not re.search("[,、]", tidy(heading))
            ):
                found = units_in(heading)
        return list(dict.fromkeys(filter(None, map(clean_unit, found))))

    def unit(self, name: str, column: TableColumn) -> tuple[str, Text | None]:
        """The unit of a column's plain numbers, and a note where that is not in its header."""
        documented = self._words.headers.definition.symbols[name].unit
        targets = ",".join(map(self._target, self.chosen[name]))
        option = map_option(name, f"{targets} [UNIT]")
        units = [self._given_units[name]] if name in self._given_units else self._units(column)
        for unit in units:
            if not size_of(unit, documented):
                raise FileError(_WRONG_UNIT.fill(column=column.title, unit=unit, documented=documented, option=option))
        if len({size_of(unit, documented) for unit in units}) > 1:
            raise FileError(_TWO_UNITS.fill(column=column.title, units=", ".join(units), option=option))
        if units:
            if name not in self._given_units:
                refuse_units_between(self._layout, column, units[0], documented, option)
            return units[0], None
        unit, note = stated_unit(self._layout, column, name, documented, option)
        has_own = any(map(str.isalpha, "".join(column.sample(1))))
        if unit or has_own or any(documented in tidy(text) for text in self._around(column)):
            return unit, note
        for other in self.forces:  # a file has one system of units
            for its_unit in self._units(other):
                if not its_unit.startswith(documented[:2]):
                    raise FileError(
                        _OTHER_UNIT.fill(column=column.title, other=other.title, unit=its_unit, option=option)
                    )
        return "", _NO_UNIT.fill(column=column.title, unit=documented)

    def _around(self, column: TableColumn) -> list[str]:
        return [*column.above, *(remark.text for remark in self._layout.remarks)]
