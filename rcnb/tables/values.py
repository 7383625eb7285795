"""A column's cells as the values of one input."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from rcnb.cells.limits import LONGEST_VALUE
from rcnb.cells.numbers import AmbiguousNumberError, Stored, is_blank, split_number, tidy
from rcnb.cells.workbook import Uncalculated
from rcnb.core import entry
from rcnb.core.definition import Input
from rcnb.core.entry import Entry
from rcnb.core.text import Text
from rcnb.tables.headers import clean_unit, key, size_of
from rcnb.tables.vocabulary import DITTO, NO_STEEL, listed

_NOT_PLAIN = re.compile(r"[^0-9.eE+-]")
_ERROR = re.compile(r"#[A-Z][A-Z/0_]+[!?]?")
_REASONS = {
    "formula": Text(
        "is a formula without a stored value; open the workbook in a spreadsheet, and save it",
        "は計算結果が保存されていない数式です。表計算ソフトで開いて保存し直してください",
    ),
    "error": Text("is a spreadsheet error", "は表計算ソフトのエラー値です"),
    "long": Text(f"is longer than {LONGEST_VALUE} characters", f"は {LONGEST_VALUE} 文字を超えています"),
    "mark": Text(
        "may have a decimal mark or a thousands separator; give --decimal point or --decimal comma",
        "は小数点か桁区切りか判別できません。--decimal point または --decimal comma を指定してください",
    ),
    "bars": Text(
        "may be a count, an area or a ratio; write the bars (4-D29, 2-D13@100), or add a unit (mm2, %)",
        "は本数・断面積・鉄筋比のどれか判別できません。4-D29、2-D13@100 のように書くか、単位（mm2、%）を付けてください",
    ),
}


def without_dittos(cells: Sequence[str]) -> Sequence[str]:
    """A ditto mark stands for the cell above it."""
    marks = set(listed(DITTO))
    if marks.isdisjoint(cells):
        return cells
    filled: list[str] = []
    for cell in cells:
        filled.append(filled[-1] if cell in marks and filled else cell)
    return filled


def is_plain(cells: Sequence[str]) -> bool:
    """Whether the cells have only the characters of a number as Python writes it."""
    return not _NOT_PLAIN.search("".join(cells))


def _in_unit(values: Any, size: float) -> Any:
    """Rounded as `entry.read` rounds, so that 2.14 % is 0.0214."""
    return values if size == 1 else np.array([float(f"{value * size:.15g}") for value in values.tolist()])


def _plain(spec: Input, cells: Sequence[str], unit: str) -> Entry | None:
    """The quick way, for a column of plain numbers and empty cells."""
    size = size_of(unit, spec.symbol.unit) if unit else 1
    if size is None or spec.symbol.choices or not is_plain(cells):
        return None
    try:
        values = np.fromiter(map(float, [cell or "nan" for cell in cells] if "" in cells else cells), float, len(cells))
    except ValueError:
        return None
    given = ~np.isnan(values)
    return Entry(_in_unit(values, size), given, None, None if size == 1 else np.array([None, unit])[given.astype(int)])


def _possible_reading(spec: Input, cell: str, unit: str) -> tuple[str, str] | None:
    """Of the two readings of 29,600, the only one that the input can have."""
    low, high = spec.limits
    possible = []
    for number, rest in filter(None, (split_number(cell, mark) for mark in ".,")):
        size = size_of(clean_unit(rest) or unit or spec.symbol.unit, spec.symbol.unit)
        if size is None or low <= float(number) * size <= high:
            possible.append((number, rest))
    return possible[0] if len(possible) == 1 else None


def _choice(spec: Input, cell: str) -> str:
    """A choice may be written as the sheet prints it."""
    for word, label in spec.symbol.choices.items():
        if key(cell) in (key(text) for words in (word, *label) for text in (words, re.split("[,、]", words)[0])):
            return word
    return cell


def _clean(spec: Input, cell: str, unit: str, kind: str, mark: str | None) -> tuple[str, str | Text]:
    """A cell as a result table shows it, and as `entry.read` takes it or else the reason that it is unreadable."""
    if isinstance(cell, Uncalculated):
        return cell, _REASONS["formula"]
    if len(cell) > LONGEST_VALUE or _ERROR.fullmatch(cell):
        return cell, _REASONS["long" if len(cell) > LONGEST_VALUE else "error"]
    if is_blank(cell) or (kind == "bars" and cell.strip().lower() in listed(NO_STEEL)):
        return "", ""
    if spec.symbol.choices:
        return cell.strip(), _choice(spec, cell)
    try:
        parts = split_number(cell, mark)
    except AmbiguousNumberError:
        if (parts := _possible_reading(spec, cell, unit)) is None:
            return cell, _REASONS["mark"]
    if parts is None:
        return cell, cell
    number, rest = parts
    if rest:
        shown = tidy(cell) if tidy(cell).startswith(number) else f"{number} {rest}"
        known = clean_unit(rest)
        return shown, f"{number} {known}" if known and known != rest and size_of(known, spec.symbol.unit) else shown
    if float(number) == 0 or not (unit or kind in ("area", "bars")):
        return number, number
    return number, _REASONS["bars"] if kind == "bars" and not unit else f"{number} {unit or 'mm2'}"


def with_spacing(
    cells: Sequence[str], unit: str, kind: str, spacings: Sequence[str], their_unit: str, mark: str | None
) -> list[str]:
    """Bars or an area, joined to their spacing as in 2-D13@100. What is not plainly both is left to fail as it is."""

    def joined(cell: str, spacing: str) -> str:
        try:
            amount, gap = split_number(cell, mark), split_number(spacing, mark)
        except AmbiguousNumberError:
            return cell
        if gap is None or is_blank(cell) or "@" in tidy(cell) or (amount and not float(amount[0])):
            return cell
        if amount and not amount[1]:
            if kind == "bars" and not unit:
                return cell
            cell = f"{amount[0]} {unit or 'mm2'}"
        return f"{cell}@{gap[0]}{gap[1] or their_unit}"

    return list(map(joined, without_dittos(cells), without_dittos(spacings)))


def read_column(
    spec: Input, cells: Sequence[str], unit: str, kind: str, mark: str | None
) -> tuple[Entry, Sequence[str]]:
    """The values, and the cells with their numbers written plainly, so that a result table reads back the same."""
    cells = without_dittos(cells)
    if (
        kind in ("sure", "likely")
        and (mark == "." or "." not in "".join(cells))
        and (quick := _plain(spec, cells, unit))
    ):
        return quick, cells
    places: dict[tuple[str, type], int] = {}
    index = [places.setdefault((cell, type(cell)), len(places)) for cell in cells]
    cleaned = [_clean(spec, cell, unit, kind, "." if form is Stored else mark) for cell, form in places]
    texts = [shown for shown, _ in cleaned]
    readable = all(isinstance(text, str) for _, text in cleaned)
    found = _plain(spec, texts, unit) if readable and kind in ("sure", "likely") else None
    if found is None:
        found = entry.read(spec, [text if isinstance(text, str) else "?" for _, text in cleaned])
        for place, (shown, reason) in enumerate(cleaned):
            if isinstance(reason, Text):
                found.problems[place] = entry.problem(spec, entry.quote(shown), reason)
    picks = np.array(index)
    return Entry(*(None if part is None else part[picks] for part in found)), [texts[place] for place in index]


def with_problem(found: Entry, rows: list[int], problem: Text) -> Entry:
    """The same entry, unreadable in some rows."""
    values, given = found.values.copy(), found.given.copy()
    problems = np.full(len(values), None) if found.problems is None else found.problems.copy()
    for row in rows:
        values[row], given[row], problems[row] = np.nan, True, problem
    return found._replace(values=values, given=given, problems=problems)
