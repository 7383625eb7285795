"""Reads an answer as a student writes it."""

import math
import numbers
import re
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from rcnb.core import entry
from rcnb.core.definition import Input
from rcnb.core.expr import Symbol
from rcnb.core.text import Text
from rcnb.core.units import SYSTEMS, Locale, UnitError, coherent, factor, pretty, shown
from rcnb.reading.cells.numbers import is_blank, split_number, tidy

TOLERANCE = 0.01  # twice the most that rounding to three figures can do
_LONGEST = 100
_NO_VALUE = ("none", "なし")
_POWER_OF_TEN = re.compile(r"(?<=[\d.])\s*[×xX*·]\s*10\s*(?:\^|\*\*|(?=-))\s*[({]?([+-]?\d+)[)}]?")
_FRACTION = re.compile(r"([^/]+?)\s*/\s*([\d.,]+)")
_ABOUT = r"(?:[~〜約]|およそ|about |approx\.? |ca\.? )"
# How students type, and the same as a number is written here. They are applied in this order.
_HABITS = [
    (re.compile(pattern, re.IGNORECASE), plain)
    for pattern, plain in (
        (r"^(?:[^,;、()]|\([^()]*\))*(?<![<>!])[=≈≒]\s*", ""),  # V_y = V_c + V_s = 1011
        (rf"^{_ABOUT}\s*", ""),
        (r"\s*(?:程度|くらい|ぐらい)?(?:です|である)?[.。]?$", ""),
        (r"^[ー△▲]\s*(?=[\d.。])", "-"),  # the first is on the key of the minus sign, in Japanese
        (r"(?<=\d)。(?=\d)", "."),
        (r"(?<=\d)、(?=\d)", ","),
        (r"(?<=[\d.])\s*e\s*ー(?=\d)", "e-"),
        (r"(?<=[\d.])\s*e\s*([+-]?\d+)", r"e\1"),
        (r"(?<=[\d.])\s*[\[(【〔]-?[\])】〕]$", ""),
        (r"(?<=[\d.])\s*[\[(【〔]\s*([^\d()\[\]][^()\[\]]*?)\s*[\])】〕]$", r" \1"),  # 583.5 [kN]
    )
]


class InUnit(str):
    """An answer to a form's question that names a unit, which a bare number is then in."""

    unit: str


class Answer(NamedTuple):
    value: float  # in N, mm and degrees; NaN for "none"; for a word, its position
    number: float  # as it was typed
    unit: str  # that it was taken to be in
    denominator: float | None = None  # of a fraction, such as a drift of 1/101

    def agrees_with(self, target: float) -> bool:
        """It is within the tolerance, or it is what `target` rounds to at two figures."""
        if is_close(self.value, target):
            return True
        if not (target and self.value and math.isfinite(target * self.value)):
            return False
        if self.denominator is not None:
            return self.denominator == to_figures(self.denominator * self.value / target, 2)
        return is_close(self.number, to_figures(self.number * target / self.value, 2), 1e-6)


def is_close(value: float, target: float, tolerance: float = TOLERANCE) -> bool:
    return abs(value - target) <= tolerance * abs(target) and math.isfinite(target)


def to_figures(value: float, count: int) -> float:
    """A half goes up, as it does at school."""
    return float(f"{value * (1 + 1e-12):.{count}g}")


def words_of(symbol: Symbol, say: Locale) -> str:
    """What a result that is a word may be."""
    return say(", ", "、").join(say(word, words.ja) for word, words in symbol.choices.items())


def _in_unit(symbol: Symbol, number: float, unit: str, denominator: float | None = None) -> list[Answer]:
    try:
        value = number * factor(unit, symbol.unit) * shown(symbol.unit).size
    except UnitError:
        return []
    return [Answer(value, number, unit, denominator)] if math.isfinite(value) else []


def _from_text(symbol: Symbol, text: str, asked_unit: str) -> list[Answer]:
    """1,027 has two readings."""
    text = _POWER_OF_TEN.sub(r"e\1", text)
    fraction = _FRACTION.fullmatch(text)
    readings = []
    for mark in ".,":
        if fraction:
            top, bottom = split_number(fraction[1], mark), split_number(fraction[2], mark)
            if top and bottom and not top[1] and float(bottom[0]):
                readings += _in_unit(symbol, float(top[0]) / float(bottom[0]), asked_unit, float(bottom[0]))
        elif parts := split_number(text, mark):
            readings += _in_unit(symbol, float(parts[0]), parts[1] or asked_unit)
        if "," not in text:  # a point alone is a decimal point
            break
    return readings


def _word(symbol: Symbol, text: str) -> list[Answer]:
    plain = re.sub(r"[\s_]", "-", text.casefold())
    for position, (word, words) in enumerate(symbol.choices.items()):
        if plain in (re.sub(r"[\s_]", "-", tidy(spelling).casefold()) for spelling in (word, *words)):
            return [Answer(position, position, "")]
    return []


def _from_object(symbol: Symbol, raw: Any, asked_unit: str) -> list[Answer]:
    """A number, or a pint quantity."""
    found = entry.read(Input(symbol, group=Text("", ""), limits=(-math.inf, math.inf)), raw)
    if found.problems is not None or symbol.choices:
        return []
    if isinstance(raw, numbers.Real | Decimal | np.ndarray):
        return _in_unit(symbol, float(found.values), asked_unit)
    unit = symbol.unit if found.units is None else found.units[()]
    return _in_unit(symbol, float(found.values) / factor(unit, symbol.unit), unit)


def readings(symbol: Symbol, raw: Any, say: Locale) -> list[Answer] | None:
    """What it may mean: nothing if it cannot be read, and None if it is no answer yet.

    A bare number is in the unit that was asked for.
    """
    if raw is None or raw is Ellipsis or (isinstance(raw, str) and is_blank(raw)):
        return None
    asked_unit = raw.unit if isinstance(raw, InUnit) else say.unit(symbol.unit).name
    if isinstance(raw, float) and math.isnan(raw):
        return [Answer(math.nan, math.nan, "")]
    if not isinstance(raw, str):
        return _from_object(symbol, raw, asked_unit)
    if len(raw) > _LONGEST:
        return []
    text = tidy(raw).strip("\"'“”「」")
    for habit, plain in _HABITS:
        text = habit.sub(plain, text)
    if symbol.choices and (word := _word(symbol, text)):
        return word
    if text.lower() in _NO_VALUE:
        return [Answer(math.nan, math.nan, "")]
    return [] if symbol.choices else _from_text(symbol, text, asked_unit)


def sure_pattern(symbol: Symbol, say: Locale) -> str:
    """For a page that has no library: the usual ways to write this answer. Whatever it matches, in NFKC, is read."""
    units = {say.unit(symbol.unit).name, *(shown(symbol.unit, system).name for system in SYSTEMS)}
    units |= {coherent(symbol.unit, system).name for system in SYSTEMS}
    units |= {pretty(unit) for unit in units} | ({"%"} if not symbol.unit else set())
    spellings = sorted(re.sub(r"[*^.()]", r"\\\g<0>", tidy(unit)) for unit in units if unit)
    unit = f"(?:{'|'.join(spellings)})"
    number = r"[-+−ー]?(?:(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:[.。]\d+)?|\d+,\d+|\.\d+)(?: ?[eE][-+]?\d\d?| ?[×x*] ?10\^-?\d\d?)?"
    with_unit = rf"{number} *(?:{unit}|\[{unit}\]|\({unit}\))?"
    return rf"(?:[^,;、()<>!]*[=≈≒] *)?{_ABOUT}?(?:{with_unit}|\d+ ?/ ?[1-9]\d*|{'|'.join(_NO_VALUE)})[.。]?"


def why_unreadable(symbol: Symbol, say: Locale) -> Text:
    if symbol.choices:
        return Text("Write one of: {words}.", "{words} のいずれかで答えてください。").fill(words=words_of(symbol, say))
    if not symbol.unit:
        return Text("This cannot be read as a ratio.", "比として読めません。")
    return Text(
        "This cannot be read as a number in {unit}, or in a unit of that kind.",
        "{unit} またはそれに換算できる単位の数値として読めません。",
    ).fill(unit=pretty(say.unit(symbol.unit).name))
