"""Which tests count, and how they are grouped. A condition is read by pattern, and nothing in it is run."""

import math
import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from rcnb.cases.table import CaseTable
from rcnb.core.arithmetic import over, under
from rcnb.core.entry import quote
from rcnb.core.errors import InputError, nearest
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.reading.cells.numbers import decimal_mark, is_blank, split_number, tidy
from rcnb.reading.headers import clean_unit, size_of, split_bracket

_SIGN = re.compile(r"(<=|>=|!=|==|<|>|=)")
_SPELLINGS = {"≤": "<=", "≦": "<=", "≥": ">=", "≧": ">=", "≠": "!="}
_ORDERS: dict[str, Callable[[Any, Any], Any]] = {
    "<": under,
    ">": over,
    "<=": lambda left, right: ~over(left, right),
    ">=": lambda left, right: ~under(left, right),
}
_MOST_LISTED = 12
_EMPTY = Text("(empty)", "（空欄）")
_FORMS = Text(
    '{condition} is no condition. Write one such as "fc >= 30", "1 <= a/d <= 2" or "Shape = C|S". '
    "For several, give each by itself.",
    '{condition} は条件として読めません。"fc >= 30"、"1 <= a/d <= 2"、"Shape = C|S" のように書いてください。'
    "複数の条件は1つずつ指定します。",
)


class Variable(NamedTuple):
    """Something that each test has: a column, a quantity of the model, or the ratio of two."""

    source: Text  # what its name was taken to mean
    unit: str
    numbers: Any  # NaN for a test that has none
    texts: list[str]  # "" for a test that has none


def _plain(text: str) -> str:
    return " ".join(tidy(text).split())


def _number(text: str, unit: str, mark: str | None) -> float:
    """In `unit`, or NaN for text that is no such number."""
    parts = split_number(text, mark)
    if parts is None:
        return math.nan
    number, written_unit = float(parts[0]), clean_unit(parts[1])
    if written_unit in ("", unit):
        return number
    return number * (size_of(written_unit, unit) or math.nan)


def _unit_in(header: str) -> str:
    """Nothing for brackets that hold a remark, as in "fc (cylinder)"."""
    unit = clean_unit(split_bracket(header)[1] or "")
    try:
        return unit if size_of(unit, unit) else ""
    except (ValueError, AttributeError, TypeError, ArithmeticError):  # pint's errors derive from these
        return ""


def _from_numbers(source: Text, unit: str, numbers: Any) -> Variable:
    return Variable(source, unit, numbers, ["" if math.isnan(number) else f"{number:.6g}" for number in numbers])


def _in_unit_of(one: Variable, other: Variable) -> Any | None:
    """The numbers of `one`, or None if the two have units of different kinds."""
    if not one.unit or not other.unit or one.unit == other.unit:
        return one.numbers
    size = size_of(one.unit, other.unit)
    return None if size is None else one.numbers * size


def _joined(texts: Sequence[Text], between: Text) -> Text:
    return Text(between.en.join(one.en for one in texts), between.ja.join(one.ja for one in texts))


def _listed(words: Sequence[str]) -> str:
    return ", ".join(map(quote, words[:_MOST_LISTED])) + (", ..." if len(words) > _MOST_LISTED else "")


class Variables:
    """Finds what a name means: an input that the table gives, else a column, else another quantity of the model."""

    def __init__(self, table: CaseTable, cases: Evaluation, mark: str | None) -> None:
        self._table, self._cases, self._mark = table, cases, mark
        self._columns = {"case": table.names, **table.columns}

    def _of_model(self, name: str) -> Variable:
        symbol = self._cases.definition.symbols[name]
        values = np.broadcast_to(self._cases[name], self._cases.shape)
        source = Text("{name} of the model", "モデルの {name}").fill(name=f"{name} [{symbol.unit}]".removesuffix(" []"))
        if symbol.choices:
            return self._from_cells(source, "", list(values))
        numbers = []
        for rows in self._table.members:
            known = [values[row] for row in rows if not math.isnan(values[row])]
            numbers.append(known[0] if known else math.nan)
        return _from_numbers(source, symbol.unit, np.array(numbers))

    def _from_cells(self, source: Text, unit: str, cells: Sequence[str]) -> Variable:
        texts = []
        for rows in self._table.members:
            filled = [cells[row] for row in rows if not is_blank(cells[row])]
            texts.append(filled[0] if filled else "")
        mark = self._mark or decimal_mark(texts)
        numbers = np.array([_number(text, unit, mark) for text in texts])
        return Variable(source, unit, numbers, [_plain(text) for text in texts])

    def _header(self, name: str) -> str | None:
        """The header that is the name, or is so without its unit, or in another letter case."""
        spellings: list[Callable[[str], str]] = [_plain, lambda header: _plain(split_bracket(header)[0])]
        for fold in (str, str.casefold):
            for spelling in spellings:
                found = [header for header in self._columns if fold(spelling(header)) == fold(name)]
                if len(found) > 1:
                    message = Text(
                        "{name} may be any of the columns {found}. Write its whole header.",
                        "{name} に該当する列が複数あります: {found}。見出しを省略せずに書いてください。",
                    )
                    raise InputError(message.fill(name=quote(name), found=_listed(found)))
                if found:
                    return found[0]
        return None

    def _single(self, name: str) -> Variable | None:
        if name in self._cases.given and self._cases.given[name].any():
            return self._of_model(name)
        is_of_model = name in self._cases.definition.symbols
        header = self._header(name)
        if header is not None and (not is_of_model or _plain(split_bracket(header)[0]) == name):
            source = Text("the column {header}", "列 {header}").fill(header=repr(_plain(header)))
            return self._from_cells(source, _unit_in(header), self._columns[header])
        return self._of_model(name) if is_of_model else None

    def _ratio(self, name: str) -> Variable | None:
        for slash in re.finditer("/", name):
            top, bottom = self._single(name[: slash.start()].strip()), self._single(name[slash.end() :].strip())
            if top and bottom:
                divisors, unit = _in_unit_of(bottom, top), top.unit if not bottom.unit else ""
                with np.errstate(all="ignore"):
                    ratios = top.numbers / (bottom.numbers if divisors is None else divisors)
                source = Text("{top} over {bottom}", "{top} ÷ {bottom}").fill(top=top.source, bottom=bottom.source)
                return _from_numbers(source, unit, np.where(np.isfinite(ratios), ratios, np.nan))
        return None

    def find(self, name: str) -> Variable | None:
        return self._single(_plain(name)) or self._ratio(_plain(name))

    def get(self, name: str) -> Variable:
        found = self.find(name)
        if found is not None:
            return found
        headers = [_plain(header) for header in self._columns]
        guess = nearest(name, [*headers, *self._cases.definition.symbols])
        message = Text(
            "{name} is no column, no quantity of the model, and no ratio of two of those.{hint} The columns: {headers}.",
            "{name} は、列名、モデルの量、それらの比のいずれでもありません。{hint}列名: {headers}。",
        )
        hint = Text(" Did you mean {guess}?", "{guess} ではありませんか。").fill(guess=guess) if guess else ""
        raise InputError(message.fill(name=quote(name.strip()), hint=hint, headers="; ".join(headers)))


class Choice(NamedTuple):
    """What one condition keeps."""

    condition: str
    holds: Any  # for each test
    note: Text


def _is_one_of(variable: Variable, written: str, notes: list[Text]) -> Any:
    holds = np.zeros(len(variable.texts), bool)
    for value in written.split("|"):
        text = _plain(value).strip("\"'")
        same = np.array([cell == text for cell in variable.texts])
        number = _number(text, variable.unit, ".")
        if not math.isnan(number):
            same |= ~np.isnan(variable.numbers) & ~over(variable.numbers, number) & ~under(variable.numbers, number)
        if text and not same.any():
            message = Text("No test has {text}; there are {found}.", "{text} の実験はありません。値は {found} です。")
            notes.append(message.fill(text=quote(text), found=_listed(list(dict.fromkeys(variable.texts)))))
        holds |= same
    return holds


def _sides(variables: Variables, sides: list[str], condition: str) -> tuple[list[Any], list[Variable]]:
    """The numbers of each side of a comparison, in one unit; and the sides that are no constants."""
    found = [variables.find(side) for side in sides]
    for side, variable in zip(sides, found, strict=True):
        if variable is None and split_number(side, ".") is None:
            variables.get(side)
    named = [variable for variable in found if variable is not None]
    if not named:
        raise InputError(_FORMS.fill(condition=quote(condition)))
    numbers = []
    for side, variable in zip(sides, found, strict=True):
        values = _number(side, named[0].unit, ".") if variable is None else _in_unit_of(variable, named[0])
        if values is None or (variable is None and math.isnan(values)):
            message = Text(
                "In {condition}, {side} cannot be compared with {first}. Write a number with a decimal point, "
                "and a unit only if it is of the same kind.",
                "{condition} の {side} は {first} と比較できません。数値には小数点を用い、単位は同じ種類のものに限ります。",
            )
            raise InputError(message.fill(condition=quote(condition), side=quote(side), first=named[0].source))
        numbers.append(values)
    return numbers, named


def choose(variables: Variables, condition: str) -> Choice:
    text = _plain(condition)
    for typed, sign in _SPELLINGS.items():
        text = text.replace(typed, sign)
    parts = [part.strip() for part in _SIGN.split(text)]
    sides, signs = parts[::2], parts[1::2]
    notes: list[Text] = []
    if signs in (["="], ["=="], ["!="]) and sides[0]:
        named = [variables.get(sides[0])]
        holds = _is_one_of(named[0], sides[1], notes)
        if signs == ["!="]:
            holds = ~holds
    elif len(signs) in (1, 2) and set(signs) <= set(_ORDERS) and all(sides):
        numbers, named = _sides(variables, sides, condition)
        known = ~np.isnan(sum(numbers))
        holds = known
        for sign, (left, right) in zip(signs, pairwise(numbers), strict=True):
            holds = holds & _ORDERS[sign](left, right)
        if not known.all():
            notes.append(Text("No number: {n}.", "数値のないもの: {n} 件。").fill(n=(~known).sum()))
    else:
        raise InputError(_FORMS.fill(condition=quote(condition)))
    note = Text(
        '"{condition}" holds for {kept} of {all} tests, read from {sources}. {more}',
        "「{condition}」を満たす実験は {all} 件中 {kept} 件（{sources}による）。{more}",
    ).fill(
        condition=text,
        kept=holds.sum(),
        all=holds.size,
        sources=_joined([one.source for one in named], Text(" and ", "、")),
        more=_joined(notes, Text(" ", "")),
    )
    return Choice(condition, holds, Text(note.en.strip(), note.ja))


def _bands(variable: Variable, written: str) -> list[tuple[Text, Any]]:
    words = [word.strip() for word in written.split(",")]
    edges = [_number(word, variable.unit, ".") for word in words]
    if any(map(math.isnan, edges)) or edges != sorted(set(edges)):
        message = Text(
            'The edges of the bands, {edges}, must be rising numbers, as in "a/d: 1, 1.5, 2".',
            '区分の境界 {edges} は、"a/d: 1, 1.5, 2" のように昇順の数値で指定してください。',
        )
        raise InputError(message.fill(edges=quote(written.strip())))
    labels = [Text("under {high}", "{high} 未満").fill(high=words[0])]
    for low, high in pairwise(words):
        labels.append(Text("{low} to under {high}", "{low} 以上 {high} 未満").fill(low=low, high=high))
    labels.append(Text("{low} and over", "{low} 以上").fill(low=words[-1]))
    band = sum(~under(variable.numbers, edge) for edge in edges)
    unknown = np.isnan(variable.numbers)
    return [*((label, ~unknown & (band == number)) for number, label in enumerate(labels)), (_EMPTY, unknown)]


def grouped(variables: Variables, by: str) -> list[tuple[Text, Any]]:
    """Each group's label and its tests: by the values of "NAME", or in the bands of "NAME: 1, 1.5, 2"."""
    name, colon, edges = _plain(by).rpartition(":")
    if colon and variables.find(by) is None:
        return _bands(variables.get(name), edges)
    variable = variables.get(by)
    texts = np.array(variable.texts, object)
    values = dict.fromkeys(texts[np.argsort(variable.numbers, kind="stable")])  # numbers rising, then as they come
    return [(Text(value, value) if value else _EMPTY, texts == value) for value in values]
