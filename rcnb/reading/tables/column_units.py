"""A unit that a title, a note, a heading or a column of units gives to a column that has none of its own."""

import re

from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.tables.columns import TableColumn, TableLayout
from rcnb.reading.tables.headers import UNIT, clean_unit, key, size_of
from rcnb.reading.tables.vocabulary import UNIT_COLUMN

_STATEMENT = re.compile(
    r"\bunits?\s*(?:[:=]|are\b|in\b)|単位(?:\s|[:=は(]|[a-z])|寸法\s*[:=は(\[a-z]"
    r"|\b(?:dimensions|lengths|sizes|maße)\s*(?:[:\[(]|(?:are\s+)?in\b)",
    re.I,
)
# A unit that follows no number. "in" counts only where it cannot be the English word.
_UNIT_IN_TEXT = re.compile(
    rf"(?<![a-z/\d])(?<!\d )(?:{UNIT.pattern})(?![a-z/\d])(?<!\bin)|(?:(?<=[:,] )|(?<=[-(]))in\b(?! \w)", re.I | re.A
)
_READ_IN = Text(
    "{header!r} is read in {unit}, as {place} says.", "「{header}」は{place}の記載により {unit} 単位で読んだ。"
)
_NO_UNIT = Text(
    "{column} has no unit, and {place} speaks of {unit}. {remedy}",
    "{column}に単位がなく、{place}には {unit} とあります。{remedy}",
)
_BETWEEN = Text(
    "{place} speaks of {unit} between the cases, so it is not clear which values of {column} are in that unit. Give "
    "each table a sheet of its own, or write the unit in the cells; or, if all are in one unit, give {option}.",
    "ケースの途中の{place}に {unit} とあり、{column}のどの値がこの単位か判別できません。表ごとにシートを分けるか、"
    "セルに単位を書いてください。すべて同じ単位なら {option} と指定します。",
)


def unit_remedy(option: str) -> Text:
    return Text(f"Mend it, or give the unit with {option}.", f"修正するか、{option} のように単位を指定してください。")


def _units_in(text: str) -> list[str]:
    return [clean_unit(unit) for unit in _UNIT_IN_TEXT.findall(tidy(text[:500]))]


def states_units(text: str) -> bool:
    """Whether a line says what the units are, as `Units: cm` does."""
    return _STATEMENT.search(tidy(text[:500])) is not None and bool(_units_in(text))


def _has_plain_numbers(column: TableColumn) -> bool:
    return any(re.fullmatch(r"[+-]?[\d.,]+", tidy(cell)) for cell in column.cells)


def refuse_units_between(layout: TableLayout, column: TableColumn, own: str, documented: str, option: str) -> None:
    """Raises FileError if a line between the cases states another unit than the column's `own`."""
    for remark in layout.remarks:
        if not (documented and remark.between and states_units(remark.text)):
            continue
        for unit in _units_in(remark.text):
            size = size_of(unit, documented)
            if size and size != size_of(own or documented, documented) and _has_plain_numbers(column):
                raise FileError(_BETWEEN.fill(place=remark.place, unit=unit, column=column.title, option=option))


def _hints(layout: TableLayout, column: TableColumn) -> dict[str, Text]:
    """Units that stand near a column, and where."""
    hints: dict[str, Text] = {}
    for remark in layout.remarks:
        hints |= {unit: remark.place for unit in _units_in(remark.text) if len(unit) > 1}
    before = [other for other in layout.columns if other.position < column.position and other.unit]
    if before:  # a unit that was merged across columns is saved in the first alone
        hints[before[-1].unit] = Text("the unit of {column}", "{column}の単位欄").fill(column=before[-1].title)
    for other in layout.columns:
        if key(other.header) in UNIT_COLUMN:
            for cell in set(other.cells):
                hints |= dict.fromkeys(_units_in(cell), other.title)
    return hints


def stated_unit(
    layout: TableLayout, column: TableColumn, name: str, documented: str, option: str = ""
) -> tuple[str, Text | None]:
    """The unit, or "" for the documented one, and a note of where it comes from. Raises FileError where that is not
    clear, naming `option` as the remedy."""
    option = option or f'--map "{name}={column.header} [{documented or "-"}]"'
    refuse_units_between(layout, column, "", documented, option)
    group = next(reversed(_units_in(column.group)), "")
    places: dict[str, Text] = {}
    if UNIT.fullmatch(group):
        places[group] = Text("the heading {text!r}", "見出し「{text}」").fill(text=column.group)
    stated: dict[str, Text] = {}
    if documented:
        places |= _hints(layout, column)
        for remark in layout.remarks:
            if states_units(remark.text):
                stated |= dict.fromkeys(_units_in(remark.text), remark.place)
    sizes = {unit: size_of(unit, documented) for unit in {**stated, **places} if size_of(unit, documented)}
    unit = next((unit for unit, size in sizes.items() if size != 1), "")
    if not unit or not _has_plain_numbers(column):
        return "", None
    place = {**places, **stated}[unit]
    if len(set(sizes.values())) == 1 and (unit in stated or (unit == group and column.is_grouped)):
        return unit, _READ_IN.fill(header=column.header, unit=unit, place=place)
    raise FileError(_NO_UNIT.fill(column=column.title, place=place, unit=unit, remedy=unit_remedy(option)))
