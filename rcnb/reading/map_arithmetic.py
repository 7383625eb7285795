"""Arithmetic on columns, as in --map "r_i=D/2". It is parsed, and never run."""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from rcnb.core.errors import InputError
from rcnb.core.text import Text

_Column = TypeVar("_Column")
_Value = Callable[[Mapping[str, Any]], Any]  # from the numbers of each name

_LONGEST, _DEEPEST = 300, 20
_SPELLINGS = str.maketrans({"×": "*", "÷": "/", "−": "-"})
_OPERATIONS = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}
_NUMBER = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?(?=\s*(?:[-+*/^)]|$))", re.ASCII)
_QUOTED = re.compile(r"'([^']+)'|\"([^\"]+)\"")
_END_OF_NAME = re.compile(r"[-+*/^)]|$")
_UNIT = re.compile(r"(.*)\[([^\[\]]*)\]")
_NOT_READ = Text(
    "{text!r} is neither a column nor arithmetic on columns: {reason}. Use headers, numbers, pi, + - * / ^ and "
    'round brackets, as in "D/2".',
    '{text!r} は列名としても列の計算式としても読めません。{reason}。"D/2" のように、見出し、数値、pi、+ - * / ^、丸括弧で書きます。',
)
_WHICH_UNIT = Text(
    "{text!r} uses the numbers of {name} as they are typed, in {unit}. Add the unit of its result in square brackets, "
    "or [-] for a ratio.",
    "{text!r} は {name} の数値を単位 {unit} のまま使います。計算結果の単位を角括弧で付けてください（比の場合は [-]）。",
)


@dataclass(frozen=True)
class Arithmetic(Generic[_Column]):
    text: str  # without its unit
    unit: str | None  # of the result, as it was written in square brackets at the end; "" for [-]
    columns: dict[str, _Column]  # by the name that the text has for each
    _value: _Value

    def compute(self, numbers: Mapping[str, Any]) -> Any:
        """`numbers` has an array for each name of `columns`, as typed. NaN where one is NaN, or there is no result."""
        with np.errstate(all="ignore"):
            values = self._value(numbers)
        known = np.all([np.isfinite(column) for column in numbers.values()], axis=0)
        return np.where(known & np.isfinite(values), values, np.nan)

    def result_unit(self, units: Mapping[str, str | None], documented: str) -> str:
        """`units` has each column's own. Nothing is converted, so one that is not the input's needs the user's word."""
        if self.unit is not None:
            return self.unit
        for name, unit in units.items():
            if unit and unit != documented:
                raise InputError(_WHICH_UNIT.fill(text=self.text, name=name, unit=unit))
        return documented


def _applied(sign: str, left: _Value, right: _Value) -> _Value:
    return lambda numbers: _OPERATIONS[sign](left(numbers), right(numbers))


def _constant(value: float) -> _Value:
    return lambda _: np.float64(value)


class _Parser(Generic[_Column]):
    def __init__(self, text: str, find: Callable[[str], _Column | None]) -> None:
        self.text, self._rest, self._find, self._depth = text, text.strip(), find, 0
        self.columns: dict[str, _Column] = {}

    def _error(self, reason: Text) -> InputError:
        return InputError(_NOT_READ.fill(text=self.text.strip(), reason=reason))

    def _skip(self, count: int) -> None:
        self._rest = self._rest[count:].lstrip()

    def _take(self, *signs: str) -> str:
        for sign in signs:
            if self._rest.startswith(sign):
                self._skip(len(sign))
                return sign
        return ""

    def whole(self) -> _Value:
        if len(self.text) > _LONGEST:
            raise self._error(Text("it is too long", "長すぎます"))
        value = self._sum()
        if self._rest:
            raise self._error(Text("{rest!r} is left over", "{rest!r} が余ります").fill(rest=self._rest))
        if not self.columns:
            raise self._error(Text("it names no column", "列名が含まれていません"))
        return value

    def _sum(self) -> _Value:
        value = self._product()
        while sign := self._take("+", "-"):
            value = _applied(sign, value, self._product())
        return value

    def _product(self) -> _Value:
        value = self._power()
        while sign := self._take("*", "/"):
            value = _applied(sign, value, self._power())
        return value

    def _power(self) -> _Value:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise self._error(Text("it is nested too deeply", "入れ子が深すぎます"))
        if self._take("-"):
            value = _applied("*", _constant(-1), self._power())
        else:
            value = self._operand()
            if self._take("^", "**"):
                value = _applied("^", value, self._power())
        self._depth -= 1
        return value

    def _column(self, name: str) -> _Value | None:
        column = self._find(name) if name else None
        if column is None:
            return None
        self.columns[name] = column
        return lambda numbers: numbers[name]

    def _operand(self) -> _Value:
        if number := _NUMBER.match(self._rest):
            self._skip(number.end())
            return _constant(float(number[0]))
        quoted = _QUOTED.match(self._rest)
        if quoted:
            names = [(quoted[1] or quoted[2], quoted.end())]
        else:  # a header may hold signs, as a/d does
            names = [(self._rest[: end.start()].strip(), end.start()) for end in _END_OF_NAME.finditer(self._rest)]
        for name, end in reversed(names):
            if value := self._column(name):
                self._skip(end)
                return value
        name, end = names[0]
        if name in ("pi", "π"):
            self._skip(end)
            return _constant(math.pi)
        if self._take("("):
            inner = self._sum()
            if not self._take(")"):
                raise self._error(Text("a bracket is not closed", "括弧が閉じていません"))
            return inner
        if not name:
            raise self._error(Text("a number or a header is missing", "数値または見出しが抜けています"))
        raise self._error(Text("no column is {name!r}", "{name!r} という列はありません").fill(name=name))


def parse(text: str, find: Callable[[str], _Column | None]) -> Arithmetic[_Column] | None:
    """None if the text has no sign of arithmetic. `find` gives the column that a name means, or None. Raises InputError.

    Call it only for a text that is not itself a column.
    """
    text, unit = unicodedata.normalize("NFKC", text).translate(_SPELLINGS).strip(), None
    if with_unit := _UNIT.fullmatch(text):
        text, unit = with_unit[1].strip(), with_unit[2].strip().removeprefix("-")
    if not any(sign in text for sign in _OPERATIONS):
        return None
    parser = _Parser(text, find)
    value = parser.whole()
    return Arithmetic(text, unit, parser.columns, value)
