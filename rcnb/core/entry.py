"""What a user gave for one input, as numbers in the documented unit."""

import math
import numbers
import re
import sys
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from rcnb.core import bars
from rcnb.core.definition import Input
from rcnb.core.errors import InputError
from rcnb.core.expr import Symbol
from rcnb.core.text import Text, as_typed, short
from rcnb.core.units import Locale, UnitError, factor, is_spelt_as_usual, with_unit

_NUMBER_AND_UNIT = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*([^\d\s.,+*/^-].*)?", re.ASCII)
_LONGEST_QUOTE = 40
# A grade names its specified strength in N/mm2.
GRADES = {
    "concrete": re.compile(r"F'?ck? ?[-=]? ?(\d{2,3}(?:\.\d)?)", re.IGNORECASE | re.ASCII),
    "steel": re.compile(r"(?:SDR?|SRR?|KSS|USD) ?-?(\d{3,4}) ?[AB]?", re.IGNORECASE | re.ASCII),
}
JIS_GRADES = (235, 295, 345, 390, 490, 590, 685, 785)  # the numbers that follow SD and SR in JIS G 3112
_NO_GRADE = Text(
    "{name} = {grade} is no grade of JIS, and is taken as {number} N/mm2. Is it a slip for {nearest}?",
    "{name} = {grade} は JIS にない種別で、{number} N/mm2 として計算した。{nearest} の誤記ではないか。",
)
_IRREGULAR = Text("{name} is not a regular array.", "{name} は形のそろった配列ではありません。")
OLD_CONCRETE_GRADE = 120  # from here on, a grade may be an old drawing's, in kgf/cm2
_OLD_GRADE = Text(
    'may be an old grade, in kgf/cm2. Write "{number} kgf/cm2" or "{number} N/mm2"',
    'は kgf/cm2 による旧表記のおそれがある。"{number} kgf/cm2" または "{number} N/mm2" と入力する',
)
_COMMA = Text(
    "is not a number. Leave out a comma between thousands, and write a point before decimals",
    "は数値ではない。桁区切りのカンマは除き、小数点はピリオドで入力する",
)

# The usual slips: for each documented unit, the units that a number out of limits was probably in.
_SLIPS = {
    "mm": [("m", 1e3, Text("metres", "m")), ("cm", 10, Text("centimetres", "cm"))],
    "mm2": [("m2", 1e6, Text("m2", "m2")), ("cm2", 100, Text("cm2", "cm2"))],
    "N/mm2": [
        ("kgf/cm2", factor("kgf/cm2", "N/mm2"), Text("kgf/cm2", "kgf/cm2")),
        ("kN/mm2", 1e3, Text("kN/mm2", "kN/mm2")),
        ("kPa", 1e-3, Text("kPa", "kPa")),
        ("Pa", 1e-6, Text("Pa", "Pa")),
    ],
    "kN": [("N", 1e-3, Text("newtons", "N"))],
    "deg": [("rad", 180 / math.pi, Text("radians", "rad"))],
    "": [("%", 0.01, Text("per cent", "%"))],
}


class Grade(str):
    """Fc27 or SD345, which stands in an Entry where a unit would."""

    __slots__ = ()


class Entry(NamedTuple):
    """One input for one case or many. The arrays broadcast against one another."""

    values: Any  # in the documented unit; NaN where it is empty or unreadable
    given: Any = np.True_
    problems: Any = None  # an object array with a Text where the value is unreadable, or None for none
    units: Any = None  # the unit or Grade that it was written in, where that is not the documented one
    bars: Any = None  # the Bars that it was written as; its value then waits for an Evaluation


EMPTY = Entry(np.float64("nan"), np.False_)


def quote(value: object) -> str:
    text = str(value)
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def allowed(spec: Input) -> Text:
    """What an input may be, for messages and documents."""
    if spec.symbol.choices:
        words = ", ".join(spec.symbol.choices)
        return Text(words, words)
    low, high = spec.limits
    top = f"{high:,} {spec.symbol.unit}".strip()
    return Text("{low:,} to {top}", "{low:,}～{top}").fill(low=low, top=top)


def said(spec: Input, message: Text, say: Locale) -> str:
    """A message about an input, with what is allowed in the unit that is shown."""
    unit = say.unit(spec.symbol.unit).name
    if spec.symbol.choices or unit == spec.symbol.unit:
        return say(message)
    low, high = (f"{float(short(say.convert(end, spec.symbol.unit))):,.12g}" for end in spec.limits)
    return say(message).replace(say(allowed(spec)), with_unit(low + say(" to ", "～") + high, unit))


def problem(spec: Input, value: str, reason: Text) -> Text:
    """A message that names the input, its value and what is allowed."""
    return Text(
        "{name} = {value} {reason}. Allowed: {allowed}.", "{name} = {value} {reason}。許容範囲: {allowed}。"
    ).fill(name=spec.symbol.name, value=value, reason=reason, allowed=allowed(spec))


def missing(spec: Input, alternatives: Sequence[str] = ()) -> Text:
    message = Text(
        "{name} ({meaning}) is needed and was not given. Allowed: {allowed}.",
        "{name}（{meaning}）が必要であるが、入力されていない。許容範囲: {allowed}。",
    ).fill(name=spec.symbol.name, meaning=spec.symbol.meaning, allowed=allowed(spec))
    if not alternatives:
        return message
    return Text("{message} It can also follow from {names}.", "{message}{names} から求めることもできる。").fill(
        message=message, names=", ".join(alternatives)
    )


def as_written(symbol: Symbol, value: float, unit: str) -> str:
    """A value in the unit that the user wrote it in."""
    if isinstance(unit, Grade):
        return str(unit)
    return f"{as_typed(value / factor(unit, symbol.unit))} {unit}"


def out_of_limits(spec: Input, value: float, unit: str | None, computed: bool) -> Text:
    """The message for an impossible value, with the slip that would explain it."""
    symbol, (low, high) = spec.symbol, spec.limits
    if not math.isfinite(value):
        return problem(spec, str(value), Text("is not a finite number", "は有限の数値ではない"))
    if computed:
        reason = Text(
            "follows from the other inputs, and is impossible", "（他の入力からの計算値）はあり得ない値である"
        )
        return problem(spec, with_unit(short(value), symbol.unit), reason)
    impossible = Text("is impossible", "はあり得ない値である")
    if value < 0 <= low:
        impossible = Text("is negative, which is outside the model", "は負の値で、モデルの対象外である")
    if unit:
        return problem(spec, as_written(symbol, value, unit), impossible)
    message = problem(spec, as_typed(value), impossible)
    for name, size, words in _SLIPS.get(symbol.unit, []):
        if value and low <= value * size <= high:
            return Text(
                '{message} Is it in {words}? Then write {mended}, or "{value} {unit}".',
                '{message}単位が {words} ではないか。その場合は {mended} または "{value} {unit}" と入力する。',
            ).fill(message=message, words=words, mended=short(value * size), value=as_typed(value), unit=name)
    return message


def read(spec: Input, raw: Any) -> Entry:
    """Read a number, a text with a unit, a pint quantity, or any array of them. None is empty."""
    if isinstance(raw, Entry):
        return raw
    if raw is None:
        return EMPTY
    if _is_quantity(raw) and not spec.symbol.choices:
        return in_unit(spec, read(spec, raw.magnitude), _unit_of(raw))
    if "numpy.ma" in sys.modules and isinstance(raw, np.ma.MaskedArray):  # it is slow to import
        raw = np.where(np.ma.getmaskarray(raw), np.array(None), raw.data.astype(object))
    if hasattr(type(raw), "isna") and np.ndim(raw) == 1:
        return _read_series(spec, raw)
    if isinstance(raw, list | tuple):
        raw = _quantities_apart(raw)
    if getattr(getattr(raw, "dtype", None), "kind", "O") in "fiu" and not spec.symbol.choices:
        # A copy: a result must not change when the caller reuses the array.
        return Entry(np.array(raw, dtype=float)[()])
    try:
        items = np.array(raw, dtype=object)
    except ValueError:
        raise InputError(_IRREGULAR.fill(name=spec.symbol.name)) from None
    cells = [_read_one(spec, item) for item in items.flat]

    def gather(part: int, dtype: type) -> Any:
        return np.fromiter((cell[part] for cell in cells), dtype, len(cells)).reshape(items.shape)

    objects = (gather(part, object) if any(cell[part] for cell in cells) else None for part in (2, 3, 4))
    return Entry(gather(0, float)[()], gather(1, bool)[()], *objects)


def _read_series(spec: Input, series: Any) -> Entry:
    """In pandas, NaN and NA are how an empty cell is written."""
    if getattr(series.dtype, "kind", "O") in "fiu" and not spec.symbol.choices:
        values = np.array(series.to_numpy(dtype=float, na_value=np.nan))
        empty = np.isnan(values)
        return Entry(values, ~empty) if empty.any() else Entry(values)
    cells = [None if is_empty else cell for cell, is_empty in zip(series, series.isna(), strict=True)]
    return read(spec, np.fromiter(cells, object, len(cells)))


class _Amount:
    """One number of a pint quantity. NumPy would strip the unit from the quantity itself."""

    def __init__(self, number: Any, unit: str) -> None:
        self.number, self.unit = number, unit

    def __str__(self) -> str:
        return f"{self.number} {self.unit}"


def _quantities_apart(raw: Any) -> Any:
    """Nested lists in which each pint quantity, at any depth, has become its single amounts."""
    if isinstance(raw, list | tuple):
        return [item if type(item) in (float, int, str) else _quantities_apart(item) for item in raw]
    if not _is_quantity(raw):
        return raw
    if np.ndim(raw.magnitude) == 0:
        return _Amount(raw.magnitude, _unit_of(raw))
    return [_quantities_apart(part) for part in raw]


def is_no_grade(entry: Entry) -> Any:
    """Where it is written as a JIS grade of steel, with a number that JIS does not have."""
    if entry.units is None:
        return np.False_
    odd = set()
    for unit in set(entry.units.flat):
        if isinstance(unit, Grade) and unit[:2].upper() in ("SD", "SR") and _grade_number(unit) not in JIS_GRADES:
            odd.add(unit)
    if not odd:
        return np.False_
    return np.array([unit in odd for unit in entry.units.flat]).reshape(entry.units.shape)[()]


def _grade_number(grade: str) -> int:
    return int(re.sub(r"\D", "", grade))


def no_grade(name: str, grade: str) -> Text:
    number = _grade_number(grade)
    nearest = min(JIS_GRADES, key=lambda known: abs(known - number))
    return _NO_GRADE.fill(name=name, grade=grade, number=number, nearest=f"{grade[:2].upper()}{nearest}")


def in_unit(spec: Input, entry: Entry, unit: str) -> Entry:
    """Take plain numbers to be in `unit`."""
    try:
        size = factor(unit, spec.symbol.unit)
    except UnitError as error:
        value = f"{as_typed(entry.values)} {unit}" if np.ndim(entry.values) == 0 else f"[...] {unit}"
        return Entry(entry.values * np.nan, entry.given, _boxed(problem(spec, quote(value), error.reason)))
    return entry if size == 1 else entry._replace(values=entry.values * size, units=_boxed(unit))


def spread(entry: Entry, count: int) -> Entry:
    """With an element for each of so many cases."""
    return Entry(*(None if part is None else np.broadcast_to(part, count) for part in entry))


def picked(entry: Entry, cases: Any) -> Entry:
    """The elements at an index, or at an array of them, of an entry that has one for each case."""
    return Entry(*(part[cases] if np.ndim(part) else part for part in entry))


def either(where: Any, one: Entry, other: Entry) -> Entry:
    """The elements of `one` where that holds, and elsewhere those of `other`."""
    parts = []
    for first, second in zip(one, other, strict=True):
        parts.append(None if first is None and second is None else np.where(where, first, second))
    return Entry(*parts)


def _boxed(item: object) -> Any:
    return np.fromiter([item], object).reshape(())


def _is_quantity(raw: object) -> bool:
    return hasattr(type(raw), "magnitude") and hasattr(raw, "unit_items")


def _unit_of(quantity: Any) -> str:
    """A pint quantity's unit as text, so that quantities of any registry convert.

    Typed units are read in any letter case. To pint, Mm is not mm, so such a unit is spelt out.
    """
    symbols = format(quantity.units, "~C")
    return (symbols if is_spelt_as_usual(symbols) else format(quantity.units, "C")).replace("**", "")


def as_parameter(spec: Input, one: Entry) -> float | str | None:
    """One case's entry as a number or a text that reads back the same, and keeps the way it was written."""
    unit, steel = (part.item() if isinstance(part, np.ndarray) else part for part in (one.units, one.bars))
    value = float(one.values)
    if steel:
        return str(steel.text)
    if not one.given or math.isnan(value):
        return None
    if spec.symbol.choices:
        return list(spec.symbol.choices)[int(value)]
    if unit:
        return as_written(spec.symbol, value, unit)
    return int(value) if value.is_integer() else value


def _has_a_mark(text: str) -> bool:
    """①300 and 30² would be read as 1300 and 302. The ² of mm² follows a letter."""
    if text.isascii():
        return False
    before = ""
    for letter in text:
        if letter.isnumeric() and not letter.isdecimal() and not letter.isalpha() and not before.isalpha():
            return True
        before = letter
    return False


def _read_one(spec: Input, item: Any) -> Entry:
    if isinstance(item, str) and _has_a_mark(item):
        reason = Text("has a mark that could be taken for a digit", "には数字と紛らわしい記号が含まれている")
        return Entry(math.nan, True, problem(spec, quote(item), reason))
    text = unicodedata.normalize("NFKC", item).strip().replace("−", "-") if isinstance(item, str) else None
    try:
        steel = bars.parse(text, spec.bars) if text and spec.bars else None
    except bars.BarsError as error:
        return Entry(math.nan, True, problem(spec, quote(item), error.reason))
    return Entry(math.nan, True, bars=steel) if steel else Entry(*_read_value(spec, item, text))


def _read_value(spec: Input, item: Any, text: str | None) -> tuple[float, bool, Text | None, str | None]:
    symbol = spec.symbol
    if item is None or text == "" or type(item).__name__ == "NAType":  # pandas' NA
        return math.nan, False, None, None
    if symbol.choices:
        word = re.sub(r"[\s_]", "-", (text or "").lower())
        if word in symbol.choices:
            return list(symbol.choices).index(word), True, None, None
        return math.nan, True, problem(spec, quote(item), Text("is not a choice", "は選択肢にない")), None
    grade = GRADES[spec.grade].fullmatch(text) if spec.grade and text else None
    if grade and spec.grade == "concrete" and float(grade[1]) >= OLD_CONCRETE_GRADE:
        return math.nan, True, problem(spec, quote(item), _OLD_GRADE.fill(number=grade[1])), None
    if grade:
        return float(grade[1]) * factor("N/mm2", symbol.unit), True, None, Grade(grade[0])
    unit = None
    if isinstance(item, _Amount):
        number, unit = float(item.number), item.unit
    elif _is_quantity(item) and np.ndim(item.magnitude) == 0:
        number, unit = float(item.magnitude), _unit_of(item)
    elif text and (match := _NUMBER_AND_UNIT.fullmatch(text)):
        number, unit = float(match[1]), match[2]
    elif isinstance(item, numbers.Real | Decimal) and not isinstance(item, bool):
        try:
            number = float(item)
        except OverflowError:
            number = math.inf
    elif text and re.search(r"\d,\d", text) and _NUMBER_AND_UNIT.fullmatch(text.replace(",", "")):
        return math.nan, True, problem(spec, quote(item), _COMMA), None
    else:
        return math.nan, True, problem(spec, quote(item), Text("is not a number", "は数値ではない")), None
    try:
        size = 1.0 if unit is None else factor(unit, symbol.unit)
    except UnitError as error:
        return math.nan, True, problem(spec, quote(item), error.reason), None
    # Rounding takes off the last bit that a conversion adds: 2.14 % is 0.0214.
    return (number, True, None, None) if size == 1 else (float(f"{number * size:.15g}"), True, None, unit)
