"""A column's cells as the values of one input."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from rcnb.core import entry
from rcnb.core.definition import Input
from rcnb.core.entry import Entry
from rcnb.core.text import Text
from rcnb.reading.cells.limits import LONGEST_VALUE
from rcnb.reading.cells.numbers import (
    AmbiguousNumberError,
    Stored,
    decimal_mark,
    is_blank,
    parse_number,
    split_number,
    tidy,
)
from rcnb.reading.cells.sheet import SPREADSHEET_ERROR, Unreadable
from rcnb.reading.headers import clean_unit, key, size_of
from rcnb.reading.table import Column
from rcnb.reading.vocabulary import DITTO, NO_STEEL

_Made = TypeVar("_Made")

_NOT_PLAIN = re.compile(r"[^0-9.eE+-]")
_NEGATIVE = re.compile(r"[△▲]\s*(\d.*)|\((\d[^()]*)\)\s*([A-Za-z].*)?|([\d.,]+)-")
EITHER_WAY = re.compile(r"\s*(?:±|\+/?-)\s*")
UNEVEN = Text(
    "The row's cells do not line up with the header. A number with a comma in it needs quotation marks.",
    "この行のセル数が見出しと合わない。カンマを含む数値は引用符で囲む。",
)
_REASONS = {
    "error": Text("is a spreadsheet error", "は表計算ソフトのエラー値である"),
    "long": Text("is longer than {most} characters", "は {most} 文字を超えている").fill(most=LONGEST_VALUE),
    "mark": Text(
        "may have a decimal mark or a thousands separator; give --decimal point or --decimal comma",
        "は小数点か桁区切りか判別できない。--decimal point または --decimal comma を指定する",
    ),
    "bars": Text(
        "may be a count, an area or a ratio; write the bars (4-D29, 2-D13@100), or add a unit (mm2, %)",
        "は本数・断面積・鉄筋比のどれか判別できない。4-D29、2-D13@100 のように書くか、単位（mm2、%）を付ける",
    ),
}


class Ambiguous(Unreadable):
    __slots__ = ()
    reason = _REASONS["mark"]


class NoResult(Unreadable):
    __slots__ = ()
    reason = Text("gives no number by the arithmetic of --map", "からは --map の計算式で数値が得られない")


def without_dittos(cells: Sequence[str]) -> Sequence[str]:
    """A ditto mark stands for the cell above it."""
    marks = set(DITTO)
    if marks.isdisjoint(cells):
        return cells
    filled: list[str] = []
    for cell in cells:
        filled.append(filled[-1] if cell in marks and filled and not isinstance(cell, Unreadable) else cell)
    return filled


def filled_down(cells: Sequence[str]) -> Sequence[str]:
    """So does an empty cell, as a merged one is saved as text."""
    distinct = set(cells)
    if distinct.isdisjoint(DITTO) and all(map(str.strip, distinct)):
        return cells
    filled: list[str] = []
    for cell in without_dittos(cells):
        filled.append(cell if cell.strip() or not filled else filled[-1])
    return filled


def with_minus(cells: Sequence[str], either_way: str = "") -> Sequence[str]:
    """With a minus for the other ways of writing one: ▲45, (45) and 45-. `either_way` is the sign for ±45."""
    if is_plain(cells) and "-\n" not in "\n".join([*cells, ""]):
        return cells

    def signed(cell: str) -> str:
        text = tidy(cell) if type(cell) is str else ""
        negative, both = _NEGATIVE.fullmatch(text), EITHER_WAY.match(text)
        if negative:
            return "-" + " ".join(filter(None, negative.groups()))
        return either_way + text[both.end() :] if both else cell

    return each_once(signed, cells)


def scaled(cells: Sequence[str], multiplier: float, mark: str | None) -> Sequence[str]:
    """Each plain number times a multiplier."""

    def times(cell: str) -> str:
        try:
            number = None if isinstance(cell, Unreadable) else parse_number(cell, mark)
        except AmbiguousNumberError:
            return Ambiguous(cell)
        return cell if number is None else Stored(f"{number * multiplier:.15g}")

    return cells if multiplier == 1 else each_once(times, cells)


def numbers_in(cells: Sequence[str], mark: str | None) -> NDArray[np.float64]:
    """Of each cell that is a plain number, and NaN for the others."""

    def number(cell: str) -> float | None:
        try:
            return None if isinstance(cell, Unreadable) else parse_number(cell, mark)
        except AmbiguousNumberError:
            return None

    return np.array(each_once(number, with_minus(without_dittos(cells))), dtype=float)


def computed_cells(
    columns: Mapping[str, Column], compute: Callable[[Mapping[str, Any]], Any], mark: str | None
) -> list[str]:
    """Empty where a cell that it needs is empty."""
    values = compute({name: numbers_in(column.cells, mark) for name, column in columns.items()})
    cells: list[str] = []
    for value, *typed in zip(values.tolist(), *(column.cells for column in columns.values()), strict=True):
        if np.isfinite(value):
            cells.append(Stored(f"{value:.15g}"))
        else:
            cells.append("" if any(map(is_blank, typed)) else NoResult(", ".join(typed)))
    return cells


def largest_cells(columns: Sequence[Column], mark: str | None) -> list[str]:
    """An empty cell is passed over. Any other that is no plain number fails its case, as it might be the largest."""
    texts = [with_minus(without_dittos(column.cells)) for column in columns]
    numbers = np.transpose([numbers_in(cells, mark) for cells in texts]).tolist()
    cells: list[str] = []
    for row, typed in zip(numbers, zip(*texts, strict=True), strict=True):
        values = [value for value, cell in zip(row, typed, strict=True) if not is_blank(cell)]
        if not np.isfinite(values).all():
            cells.append(NoResult(", ".join(typed)))
        else:
            cells.append(Stored(f"{max(values, key=abs):.15g}") if values else "")
    return cells


def mark_of(columns: Sequence[Column], separator: str | None) -> str | None:
    """The decimal mark that some columns show."""
    if separator != ";" and all(is_plain(column.cells) for column in columns):
        return "."
    cells = {cell for column in columns for cell in column.cells if type(cell) is str}
    return decimal_mark(with_minus(list(cells)), separator)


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
        for words in (word, *label):
            if key(cell) in (key(words), key(re.split("[,、]", words)[0])):
                return word
    return cell


def _clean(spec: Input, cell: str, unit: str, kind: str, mark: str | None) -> tuple[str, str | Text]:
    """A cell as a result table shows it, and as `entry.read` takes it or else the reason that it is unreadable."""
    if isinstance(cell, Unreadable):
        return cell, cell.reason
    if len(cell) > LONGEST_VALUE or SPREADSHEET_ERROR.fullmatch(cell):
        return cell, _REASONS["long" if len(cell) > LONGEST_VALUE else "error"]
    if is_blank(cell) or (kind == "bars" and cell.strip().lower() in NO_STEEL):
        return "", ""
    if spec.symbol.choices:
        return cell.strip(), _choice(spec, cell)
    try:
        parts = split_number(cell, mark)
    except AmbiguousNumberError:
        parts = _possible_reading(spec, cell, unit)
        if parts is None:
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
    if kind == "bars" and not unit:
        return number, _REASONS["bars"]
    return number, f"{number} {unit or 'mm2'}"


def read_column(
    spec: Input, cells: Sequence[str], unit: str, kind: str, mark: str | None
) -> tuple[Entry, Sequence[str]]:
    """The values, and the cells with their numbers written plainly, so that a result table reads back the same."""
    cells = without_dittos(cells)
    is_value = kind not in ("area", "bars")
    if is_value and (mark == "." or "." not in "".join(cells)) and set(map(type, cells)) <= {str, Stored}:
        quick = _plain(spec, cells, unit)
        if quick:
            return quick, cells
    places: dict[tuple[str, type], int] = {}
    index = [places.setdefault((cell, type(cell)), len(places)) for cell in cells]
    cleaned = [_clean(spec, cell, unit, kind, "." if form is Stored else mark) for cell, form in places]
    texts = [shown for shown, _ in cleaned]
    readable = all(isinstance(text, str) for _, text in cleaned)
    found = _plain(spec, texts, unit) if readable and is_value else None
    if found is None:
        found = entry.read(spec, [text if isinstance(text, str) else "?" for _, text in cleaned])
        for place, (shown, reason) in enumerate(cleaned):
            if isinstance(reason, Text):
                found.problems[place] = entry.problem(spec, entry.quote(shown), reason)
    return entry.picked(found, np.array(index)), [texts[place] for place in index]


def each_once(make: Callable[..., _Made], *columns: Sequence[str]) -> list[_Made]:
    """`make` of each case's cells, worked out once for those that repeat. Equal texts differ by their type."""
    return list(map(lru_cache(maxsize=None, typed=True)(make), *columns))


def possible(spec: Input, found: Entry) -> Any:
    """Where an entry is bars, or a value that the input can have."""
    low, high = spec.limits
    within = (low <= found.values) & (found.values <= high)
    if found.bars is not None:
        return within | np.array([bars is not None for bars in found.bars])
    return within


def with_problem(found: Entry, rows: Sequence[int], problem: Text) -> Entry:
    """The same entry, unreadable in some rows."""
    values, given = found.values.copy(), found.given.copy()
    problems = np.full(len(values), None) if found.problems is None else found.problems.copy()
    for row in rows:
        values[row], given[row], problems[row] = np.nan, True, problem
    return found._replace(values=values, given=given, problems=problems)


def without_impossible(spec: Input, found: Entry, but_numbers: bool) -> tuple[Entry, list[int]]:
    """The same entry, empty where it cannot be the input, and those rows. `but_numbers` leaves a number to fail."""
    impossible = found.given & ~possible(spec, found) & (found.values != 0)
    if but_numbers:
        impossible &= np.isnan(found.values)
    if not impossible.any():
        return found, []
    values = np.where(impossible, np.nan, found.values)
    return Entry(values, found.given & ~impossible, None, found.units), np.flatnonzero(impossible).tolist()
