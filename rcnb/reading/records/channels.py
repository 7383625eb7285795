"""Which columns of a record hold displacement and load, and in what units."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from rcnb.core.doubts import Choice, Doubt
from rcnb.core.entry import quote
from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading import titles
from rcnb.reading.cells.numbers import split_number, tidy
from rcnb.reading.headers import LONGEST_HEADER, Header, Vocabulary, any_of, clean_unit, is_unit, parse_header, size_of
from rcnb.reading.records import words
from rcnb.reading.records.words import DISPLACEMENT, LOAD, Signal
from rcnb.reading.table import Column, listing

_MOST_LISTED = 40
_NAMES = {
    signal: re.compile(
        "|".join([*signal.stems, *(rf"\b{one}\b" for one in signal.words), rf"^[{signal.letters}][ _]?\d?$"])
    )
    for signal in (DISPLACEMENT, LOAD)
}
_ALL_WORDS = (*words.PLAIN_WORDS, *DISPLACEMENT.stems, *LOAD.stems, *LOAD.words)
# A signal's word with its ending, a plain word, a gauge's number, or a symbol such as Fh.
_UNDERSTOOD = re.compile(
    rf"{any_of((*DISPLACEMENT.stems, *LOAD.stems))}[a-z]*|(?<![a-z]){any_of(_ALL_WORDS)}(?![a-z])|\d+|^[a-z][a-z]?(?![a-z])",
    re.I,
)
_POSITIONS = frozenset("ABCDNSEWLR")
_LOOSE_PREFIX = re.compile(r"(?<![^\W_])([kKM]) N$", re.ASCII)  # 荷重 K N
_LOOSE_FRACTION = re.compile(r"\s((?:0[.,]0*1|1e[+-]?\d|10-\d)(?:\s+\w+)?)$", re.I)  # Disp 0.01 mm


def signal_of(heading: str) -> str | None:
    """The option of the signal that a heading names."""
    return next((signal.option for signal, names in _NAMES.items() if names.search(tidy(heading).lower())), None)


def _named(heading: str) -> str | None:
    return signal_of(parse_header(heading, _NO_NAMES).words)


VOCABULARY = Vocabulary(_named, enough=2, most_rows=1, units=words.UNITS)
_NO_NAMES = VOCABULARY._replace(name_of=lambda _: None)


class Channel(NamedTuple):
    place: int  # from 0
    labels: tuple[str, ...]  # as they stand in the file, the main one first
    header: Header
    unit_cell: str = ""

    @property
    def name(self) -> str:
        return " ".join([self.header.words, *(f"({word})" for word in self.header.left_over)]).strip()

    @property
    def label(self) -> str:
        name, (_, unit, multiplier, *_) = self.name or f"column {self.place + 1}", self.header
        unit = unit if multiplier == 1 else f"×{multiplier:g} {unit}".strip()
        return f"{name} [{unit}]" if unit else name

    @property
    def title(self) -> Text:
        name = quote(self.label) if self.name else str(self.place + 1)
        return Text("column {name}", "列 {name} ").fill(name=name)

    def size(self, role: Signal) -> float | None:
        """How many mm or kN make one of its unit, or None if it has none of that kind."""
        unit = self.header.unit
        return size_of(unit, role.unit) if unit not in ("", "μ") else None  # which is a strain, and no micron

    def is_named(self, role: Signal) -> bool:
        return _NAMES[role].search(self.header.words.lower()) is not None


def _parsed(label: str, unit_cell: str = "") -> Header:
    """As for any table, after what only loggers write is put right."""
    label = re.sub(r"(?<=[a-zN])(?<!\bin)\.(?=\)?$)", "", " ".join(tidy(label).split()))[:LONGEST_HEADER]
    label = _LOOSE_FRACTION.sub(r" (\1)", _LOOSE_PREFIX.sub(r"\1N", re.sub("_in$", " (in)", label)))
    if len(label) > 1 and is_unit(label, words.UNITS):
        label = f"({clean_unit(label)})"
    header = parse_header(label, _NO_NAMES, unit_cell).as_one_of("mm").as_one_of("kN")
    if _NAMES[DISPLACEMENT].search(header.words.lower()) and (north := re.fullmatch(r"N (\w+)", header.unit)):
        return header._replace(words=f"{header.words} N", unit=north[1])
    return header


def channel(column: Column) -> Channel:
    """A header of several rows may have the name in one, and the unit in another."""
    labels = tuple(" ".join(tidy(label).split()) for label in dict.fromkeys([column.header, *column.own_labels]))
    header = _parsed(column.header, column.unit_cell)
    for other in map(_parsed, labels[1:]):
        differs = header.unit and other.unit and header.unit.lower() != other.unit.lower()
        header = header._replace(
            unit=header.unit or other.unit,
            multiplier=header.multiplier if other.multiplier == 1 else other.multiplier,
            left_over=(*header.left_over, other.unit) if differs else header.left_over,
        )
    return Channel(column.position, labels, header, column.unit_cell)


def signals_in(cells: Sequence[str]) -> int:
    """How many of displacement and load these headings have, by name or else by unit."""
    found = [Channel(0, (), _parsed(cell)) for cell in cells]
    by_name = sum(any(one.is_named(signal) for one in found) for signal in _NAMES)
    return max(by_name, sum(any(one.header.unit and one.size(signal) for one in found) for signal in _NAMES))


def _listed(columns: Sequence[Channel]) -> Text:
    lines = [Text(" Its columns of numbers are:", "数値の列は次のとおりです。")]
    for one in columns[:_MOST_LISTED]:
        label = one.label if one.name or one.header.unit else Text("(no heading)", "（見出しなし）")
        lines.append(Text("  {number}: {label}", "  {number}: {label}").fill(number=one.place + 1, label=label))
    return listing([*lines, "  ..."] if len(columns) > _MOST_LISTED else lines, ("\n", "\n"))


def find(wanted: str | int, columns: Sequence[Channel]) -> Channel:
    """The column with this heading, with or without its unit, or else with this number from 1."""
    text = " ".join(tidy(str(wanted)).split())
    names = {
        one: [one.name, one.label, one.header.words, *(_parsed(label).words for label in one.labels)] for one in columns
    }
    for found in (
        [one for one in columns if text in one.labels],
        [one for one in columns if text in names[one]],
        [one for one in columns if text.casefold() in map(str.casefold, (*one.labels, *names[one]))],
    ):
        if len(found) > 1 and text and isinstance(wanted, str):
            message = Text(
                "{count} columns are headed {text}. Give its number.{columns}",
                "見出し {text} の列が {count} 個あります。列番号で指定してください。{columns}",
            )
            raise FileError(message.fill(count=len(found), text=quote(text), columns=_listed(columns)))
        if found and text and isinstance(wanted, str):
            return found[0]
    for one in columns:
        if text == str(one.place + 1):
            return one
    message = Text("it has no column of numbers {text}.{columns}", "数値の列 {text} がありません。{columns}")
    raise FileError(message.fill(text=quote(text), columns=_listed(columns)))


def choose(
    role: Signal, wanted: Sequence[str | int], count: int, columns: Sequence[Channel], taken: Sequence[Channel]
) -> list[Channel]:
    """The columns asked for; or else those that can be it, by unit or else by name, if there are just `count`."""
    if wanted:
        return [find(one, columns) for one in wanted]
    free = [one for one in columns if one not in taken]
    found = [one for one in free if one.size(role) or (one.is_named(role) and not one.header.unit)]
    found = found or [one for one in free if one.is_named(role)]
    if len(found) == count:
        return found
    if len(columns) == 2 and len(free) == 1 and not any(free[0].labels):
        return free
    twice = Text(", twice each", "2回ずつ") if count > 1 else ""
    raise words.UNCLEAR_COLUMN.error("", word=role.word, twice=twice, columns=_listed(columns))


def stated_size(role: Signal, given: str) -> float:
    """Of the unit that an option gives, such as "0.01 mm" for each count of a dial gauge."""
    text = tidy(given).strip("[]() ")
    times, unit = split_number(text, ".") or ("1", text)
    size = float(times) * (size_of(clean_unit(unit.removesuffix(".")), role.unit) or 0)
    if not 1e-12 <= size <= 1e12:
        message = Text(
            "--{option}-unit {given} must be a unit that converts to {unit}, such as {examples}.",
            "--{option}-unit {given} は {unit} に換算できません。指定の例: {examples}",
        )
        examples = ", ".join(role.likely_units)
        raise FileError(message.fill(option=role.option, given=quote(given), unit=role.unit, examples=examples))
    return size


def doubts(
    one: Channel, role: Signal, above: Mapping[int, str], in_si: bool, asked: Sequence[str | int]
) -> Iterator[Doubt]:
    """About a column whose unit no option gives. `above` has the lines before the headings, by their numbers.

    `in_si` says that the format itself is in mm and kN. Words that the user typed in `asked` need no mention.
    """
    header, size = one.header, one.size(role)
    meaning = Text("the {word} is in that unit", "{word}がその単位").fill(word=role.word)
    choices = [Choice(f"{role.option}_unit", "", f"[{unit}]", meaning, unit) for unit in role.likely_units]
    fields = {"word": role.word, "unit": header.unit or role.unit}
    others = [
        word
        for word in header.left_over
        if not size or (is_unit(word, words.UNITS) and size_of(word, role.unit) != size)
    ]
    if others or header.multiplier != 1 or (header.unit and not size):
        unit = " or ".join(filter(None, (header.unit, *others)))
        unit = unit if header.multiplier == 1 else f"×{header.multiplier:g} {unit}".strip()
        yield words.UNKNOWN_UNIT.doubt("", one.title, choices, word=role.word, unit=quote(unit))
        return
    left_over = [word for word in header.left_over if not is_unit(word, words.UNITS)]
    unknown = re.findall(r"[^\W_]+", _UNDERSTOOD.sub(" ", " ".join((header.words, *left_over))))
    unknown = [word for word in unknown if word not in _POSITIONS and not any(word in str(typed) for typed in asked)]
    if not size and not in_si:
        yield words.NO_UNIT.doubt("", one.title, choices, None, "", **fields)
    elif unknown:
        yield words.UNKNOWN_WORD.doubt("", one.title, choices, None, "", words=quote(" ".join(unknown)), **fields)
    for number, line in above.items():
        units = titles.units_in(line) if titles.states_units(line) or not size else []
        said = [unit for unit in units if size_of(unit, role.unit) not in (None, size or 1)]
        said += [
            found.words for found in titles.multipliers_in(line) if not found.unit or size_of(found.unit, role.unit)
        ]
        said += [] if size else titles.unknown_units_in(line)
        if said:
            yield words.UNIT_IN_TITLE.doubt(
                "", one.title, choices, None, "", row=number, words=quote(said[0]), **fields
            )
            break
