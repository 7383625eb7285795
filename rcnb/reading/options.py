"""What a user may say about how to read a table, and which column an option means."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from rcnb.core.definition import ModelSpec
from rcnb.core.doubts import Choice, Doubt
from rcnb.core.errors import InputError
from rcnb.core.text import Text
from rcnb.reading import map_arithmetic, rules
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.headers import key, mentions, split_bracket, stem
from rcnb.reading.table import Column, Table, listing
from rcnb.reading.values import computed_cells, largest_cells, mark_of
from rcnb.reading.vocabulary import SUMMED_FACES

MEMBER, LOAD_CASE, PLACE = "member", "load_case", "place"  # what --map calls these columns of a file of forces
MISSING_CASES = "missing load cases"  # for --leave-out
_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_NO_MARK = Text(
    "Unknown decimal mark {typed!r}. Allowed: point, comma.",
    "小数点の指定 {typed!r} は不明です。point か comma を指定します。",
)
_NO_MAPPING = Text(
    "{name} must be a mapping such as {example}, not {given!r}.",
    "{name} には {example} のような辞書を指定します（{given!r} は使えません）。",
)
_NAMES = {
    "case": Text("name of the member", "部材名"),
    MEMBER: Text("name of the member", "部材名"),
    LOAD_CASE: Text("load case", "荷重ケース"),
    PLACE: Text("place along the member", "部材内の位置"),
}
# What the user states by an option.
_IS = Text("{columns} is the {meaning}", "{columns}が{meaning}である")
_LARGEST_IS = Text("the largest of {columns} is the {meaning}", "{columns}のうち最大のものが{meaning}である")
_TOGETHER = Text("{columns} together are the {meaning}", "{columns}の組が{meaning}である")
_ONE_FACE = Text(
    "{columns} has the bars of ONE face alone, the one in tension", "{columns}が引張側の片面だけの鉄筋である"
)
_IN_UNIT = Text("{statement}, in {unit}", "単位は {unit} で、{statement}")
_NOT_USED = Text("{place} is not to be used", "{place}を使わない")
_NONE = Text("no column is the {meaning}", "{meaning}の列がない")
_ALL = Text("every case has the same {meaning}", "{meaning}が全ケースで同じ")
_SOME = Text("another column is the {meaning}", "他の列が{meaning}である")


@dataclass(frozen=True)
class ReadOptions:
    sheet: str | int | None = None  # a name, or a number from 1
    map: Mapping[str, str] = field(default_factory=dict)  # input: "header", or "header [unit]"; "" for no column
    set: Mapping[str, object] = field(default_factory=dict)  # input: the value of every row
    encoding: str | None = None
    decimal: str | None = None  # "point" or "comma"
    combine: Mapping[str, str] | str | None = None  # the load combinations by name, or "none"
    leave_out: Sequence[str] = ()  # load cases, and lines such as "forces.csv row 7"
    defaults: tuple[str, ...] = ()  # the inputs that a template fills in where the table does not
    elsewhere: tuple[str, ...] = ()  # the inputs that a file of forces gives, and this table must not
    flags: Mapping[str, str] = field(default_factory=dict)  # input: the option that names its column, in place of --map
    with_check: bool = True  # without it, columns that may be a demand or a factor are neither read nor asked about

    def __post_init__(self) -> None:
        if self.decimal is not None and self.decimal not in _MARKS:
            raise InputError(_NO_MARK.fill(typed=self.decimal))
        for name, example in (("map", '{"fc": "fcm,cyl"}'), ("set", '{"fc": 24}')):
            if not isinstance(getattr(self, name), Mapping):
                raise InputError(_NO_MAPPING.fill(name=name, example=example, given=getattr(self, name)))
        if not (self.combine in (None, "none") or isinstance(self.combine, Mapping)):
            example = '{"ULS": "1.1 D + 1.2 L"} or "none"'
            raise InputError(_NO_MAPPING.fill(name="combine", example=example, given=self.combine))
        if isinstance(self.leave_out, str):
            object.__setattr__(self, "leave_out", (self.leave_out,))

    @property
    def mark(self) -> str | None:
        return _MARKS.get(self.decimal or "")


def headed(columns: Sequence[Column], asked: str) -> list[Column]:
    """The columns that answer to a header by the closest test that any passes."""
    tests: list[Callable[[Column], bool]] = [
        lambda column: column.header == asked,
        lambda column: stem(column.header) == tidy(asked),
        lambda column: key(asked) in (key(column.header), key(stem(column.header))),
        lambda column: asked in column.labels or key(asked) == key(" ".join(column.labels)),
        lambda column: asked == column.place.en,
    ]
    for test in tests if asked else ():
        for is_part in (False, True):
            found = [column for column in columns if (column.whole is not None) == is_part and test(column)]
            if found:
                return found
    return []


@dataclass(frozen=True)
class Mapper:
    """Turns the options into one table's columns, and its columns into the options that would settle a doubt."""

    definition: ModelSpec
    options: ReadOptions
    table: Table
    columns: Sequence[Column]  # with the parts of those that hold several things

    def mapped(self, name: str, several: bool = False) -> tuple[list[Column], str | None] | Doubt:
        """The columns that `--map "name=..."` means, and the unit that it gives them, if any."""
        target, option = self.options.map[name].strip(), self.options.flags.get(name, f"--map {name}")
        before, unit = split_bracket(target)
        for text, given in ((target, None), *([(before, unit)] if unit is not None else [])):
            for asked in ([text], *([re.split(r"\s*[,、]\s*", text)] if several else [])):
                found = [headed(self.columns, part) for part in asked]
                for part, columns in zip(asked, found, strict=True) if all(found) else ():
                    if len(columns) > 1:
                        choices = [self.use(name, column) for column in columns]
                        fields = {"option": option, "count": len(columns), "header": part}
                        return self.doubt(rules.SAME_HEADER, columns[0], choices, None, **fields)
                if all(found):
                    return [columns[0] for columns in found], given
        computed = self._computed(name, target) if name in self.definition.inputs else None
        if computed:
            return computed
        headers = ", ".join(repr(column.header) for column in self.columns if column.header)
        return rules.NO_SUCH_COLUMN.doubt(self.table.file, option=option, header=before or target, headers=headers)

    def _computed(self, name: str, target: str) -> tuple[list[Column], str] | None:
        """A column of its own for `D/2`."""

        def only(asked: str) -> Column | None:
            found = headed(self.columns, asked)
            return found[0] if len(found) == 1 else None

        found = map_arithmetic.parse(target, only)
        if found is None:
            return None
        unit = found.result_unit({n: c.unit for n, c in found.columns.items()}, self.definition.symbols[name].unit)
        operands = tuple(found.columns.values())
        mark = self.options.mark or mark_of(operands, self.table.grid.separator)
        cells = computed_cells(found.columns, found.compute, mark)
        return [
            Column(operands[0].position, found.text, cells=cells, across=self.table.across, operands=operands)
        ], unit

    def largest(self, columns: Sequence[Column]) -> Column:
        """A column of its own, with the number that is largest in size in each row."""
        cells = largest_cells(columns, self.options.mark or mark_of(columns, self.table.grid.separator))
        header, across = ", ".join(column.header or column.place.en for column in columns), self.table.across
        return Column(columns[0].position, header, cells=cells, across=across, operands=columns, is_largest=True)

    def doubt(
        self,
        rule: rules.Rule,
        about: Column | Sequence[Column],
        choices: Sequence[Choice] = (),
        rows: Sequence[int] | None = None,
        **fields: object,
    ) -> Doubt:
        """A doubt about some columns. Its cell is that of the `word` in question, or else of the first header."""
        columns = [about] if isinstance(about, Column) else about
        cell = self.table.header_cell(columns[0], str(fields.get("word", "")))
        place = listing((column.title for column in columns), (" and ", "と") if len(columns) == 2 else (", ", "、"))
        return rule.doubt(self.table.file, place, choices, rows, cell, **fields)

    def meaning(self, name: str) -> Text:
        return self.definition.symbols[name].meaning if name in self.definition.inputs else _NAMES[name]

    @cached_property
    def _counts(self) -> Counter[str]:
        return Counter(column.header for column in self.columns)

    def reference(self, column: Column) -> str:
        """What to type for a column: its header, unless that is not its alone, or a shell would change it."""
        is_clear = column.header and self._counts[column.header] == 1 and not re.search(r'["$`!\\=]', column.header)
        return " ".join(column.header.split()) if is_clear else column.place.en

    def use(self, name: str, *columns: Column, unit: str = "") -> Choice:
        targets = [self.reference(column) for column in columns]
        if len(columns) > 1:
            targets = [c.place.en if re.search("[,、]", t) else t for c, t in zip(columns, targets, strict=True)]
        titles, target = listing(column.title for column in columns), ",".join(targets)
        several = _TOGETHER if name in _NAMES else _LARGEST_IS
        meaning = (several if len(columns) > 1 else _IS).fill(columns=titles, meaning=self.meaning(name))
        if len(columns) == 1 and self.may_sum_faces(name, columns[0].typed):
            meaning = _ONE_FACE.fill(columns=titles)
        if unit:
            target, meaning = f"{target} [{unit}]", _IN_UNIT.fill(statement=meaning, unit=unit)
        if name in self.options.flags:
            return Choice(self.options.flags[name].lstrip("-"), "", target, meaning, unit)
        return Choice("map", name, target, meaning, unit)

    def may_sum_faces(self, name: str, text: str) -> bool:
        """Whether a header speaks of both faces, over an input that is the bars of one."""
        spec = self.definition.inputs.get(name)
        return bool(spec and spec.either_face) and mentions(text, SUMMED_FACES)

    def dismiss(self, column: Column) -> Choice:
        target = self.reference(column)
        is_a_name = key(target) in map(key, (*self.definition.inputs, *_NAMES))
        return Choice("map", column.place.en if is_a_name else target, "", _NOT_USED.fill(place=column.title))

    def none(self, name: str) -> Choice:
        return Choice("map", name, "", _NONE.fill(meaning=self.meaning(name)))

    def some_column(self, name: str) -> Choice:
        return Choice("map", name, "HEADER", _SOME.fill(meaning=self.meaning(name)))

    def for_all(self, name: str, value: str = "VALUE") -> Choice:
        return Choice("set", name, value, _ALL.fill(meaning=self.meaning(name)))

    def leave_out(self, place: Text) -> Choice:
        """A line such as `row 7`, or a word."""
        return Choice("leave_out", "", f"{self.table.file} {place.en}", _NOT_USED.fill(place=place))

    def statement(self, name: str, columns: Sequence[Column], unit: str | None) -> Text:
        columns = columns[0].operands if columns[0].is_largest else columns
        return self.use(name, *columns, unit=unit or "").meaning
