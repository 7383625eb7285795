"""Columns that may be a demand or a safety factor. To pass one over could give OK to a member that fails."""

import re

import numpy as np
from numpy.typing import NDArray

from rcnb.cases.table import GIVEN, NOT_USED
from rcnb.core.evaluation import Evaluation
from rcnb.core.headers import HeaderWords
from rcnb.core.text import Text
from rcnb.reading.cells.numbers import AmbiguousNumberError, split_number, tidy
from rcnb.reading.tables.advice import Adviser
from rcnb.reading.tables.columns import TableColumn, listing
from rcnb.reading.tables.headers import key, mentions, size_of, spelling, stem, unit_of
from rcnb.reading.tables.matching import Headers
from rcnb.reading.tables.naming import holds_grades, is_other_action
from rcnb.reading.tables.vocabulary import FACTOR_WORDS, FACTORS, NOT_A_DEMAND, PHYSICAL_FACTORS

_FACTOR_RANGE = (0.01, 6)  # which leaves out a bar's diameter and a unit weight
_USUAL_LETTERS = {"S", "F"}  # as often a spacing, a slab or a floor
_GAMMA = re.compile(r"gamma[a-z0-9]{0,3}")
_IMPACT = re.compile(r"(衝撃係数|impact factor)\D{0,8}0\.\d*[1-9]", re.IGNORECASE)
_FACTOR_OUTSIDE = Text(
    "{place} seems to give a safety factor, {word}, outside the table. Give the factors that apply with --set, as in "
    "--set {name}=VALUE; 1 says that none does.",
    "表の外の{place}に安全係数（{word}）があるようです。適用する係数を --set {name}=値 のように指定してください"
    "（適用しなければ値は 1）。",
)
_MAY_BE_DEMAND = Text(
    "{column} may be the demand, or something else such as a test result. {doubt}If it is the demand, give {option}; "
    "if not, {dismissal}.",
    "{column}は作用する断面力かもしれませんが、実験値など別の値かもしれません。{doubt}断面力であれば {option}、"
    "違えば {dismissal} と指定してください。",
)
_LARGER = Text(
    "{column} may be a demand too, and in {line} it is larger than {taken}. Choose the one to check with {options}.",
    "{column}も作用する断面力かもしれず、{line}では{taken}より大きな値です。照査に使う列を {options} で選んでください。",
)
_SMALLER = Text(
    "The force in {column} may be a demand too. It is nowhere larger than the one that is checked.",
    "{column}も断面力の可能性があるが、どのケースでも照査した断面力以下である。",
)
_ELSEWHERE = Text(
    '{column} may be {name}, which the file of forces gives. To use the forces and not this column, give --map "{name}=".',
    '{column}は {name} のようですが、{name} は断面力のファイルから与えられます。この列を使わないなら --map "{name}=" と'
    "指定してください。",
)
_MAY_BE_FACTOR = Text(
    "{column} may be a safety factor, and would not be applied. {options}If the demand has it already, or it is not to "
    "be applied, give {dismissal}.",
    "{column}は安全係数のようですが、このままでは適用されません。{options}断面力に含まれている場合や適用しない場合は "
    "{dismissal} と指定してください。",
)
_FACTOR_OPTIONS = Text(
    "To apply it as {names}, give {option} or the like. ", "{names} として適用するなら {option} のように、"
)


def _numbers(cells: list[str]) -> NDArray[np.float64]:
    found = []
    for cell in cells:
        try:
            parts = split_number(cell, None)
        except AmbiguousNumberError:
            parts = split_number(cell, ".")
        if parts:
            found.append(float(parts[0]))
    return np.array(found)


def _texts(column: TableColumn) -> list[str]:
    """Its header and labels, unless a result table has marked it as not used."""
    if column.header.endswith((NOT_USED, GIVEN)):
        return []
    return list(dict.fromkeys([column.header, *column.labels]))


def may_be_demand(headers: Headers, column: TableColumn) -> bool:
    """By its header, its unit and its cells."""
    definition, texts = headers.definition, _texts(column)
    if not definition.has_check or not texts:
        return False
    unit, words = unit_of(column.header) or column.unit, headers.words["demand"]
    if any(headers.name_of(stem(text)) == "demand" for text in texts if text not in column.above):
        return not (spelling(column.header) == "SD" and holds_grades(column)) and bool(column.sample(1))
    if unit and not size_of(unit, definition.symbols["demand"].unit):
        return False
    if column.labels and is_other_action(headers, column.labels[-1]):
        return False
    texts += [heading for heading in column.above if headers.name_of(heading) == "demand"]
    named = [text for text in texts if headers.knows(text, "demand") or headers.name_of(text) == "demand"]
    if any(mentions(text, NOT_A_DEMAND) or "/" in stem(text) for text in texts if text not in named):
        return False
    results = [symbol.name for symbol in definition.all_results if len(symbol.name) > 1]
    if any(stem(text) in results for text in texts):  # as the user had worked it out
        return False
    is_like = named or any(mentions(text, words.telling) or _has_symbol(text, words) for text in texts)
    return bool(is_like) and bool(_numbers(column.sample()).any())


def _has_symbol(text: str, words: HeaderWords) -> bool:
    """Vd1, Vd(L2) and 長期 Q: a known symbol, told from its like by a number or a word."""
    letters = re.findall(r"[A-Za-z][A-Za-z_]*", stem(text) if unit_of(text) else tidy(text))
    symbols = {spelling(word) for word in (*words.sure, *words.likely, *words.doubtful)} - _USUAL_LETTERS
    known = [one for one in letters if spelling(one) in symbols]
    return bool(known) and all(len(one) < 3 or one in known for one in letters)


def names_factor(headers: Headers, text: str) -> bool:
    """Whether a header reads as a safety factor's."""
    results = []
    for symbol in headers.definition.all_results:
        results += [key(symbol.name), *map(key, symbol.meaning)]
    typed = stem(text)
    if key(typed) in results or mentions(text, PHYSICAL_FACTORS):
        return False
    return spelling(typed) in FACTORS or _GAMMA.fullmatch(key(typed)) is not None or mentions(text, FACTOR_WORDS)


def may_be_factor(headers: Headers, column: TableColumn) -> bool:
    """One that is 1 throughout would change nothing."""
    texts = _texts(column)
    if not headers.definition.has_check or (unit_of(column.header) or column.unit) not in ("", "%"):
        return False
    headings = column.above[-1:] if texts else []
    if "i" in map(stem, texts):  # an impact factor, and no node's number
        fractions = _numbers(column.sample())
        return bool(fractions.any() and ((fractions >= 0) & (fractions < 1)).all())
    if not any(names_factor(headers, text) for text in texts + headings) or mentions(" ".join(texts), PHYSICAL_FACTORS):
        return False
    numbers = _numbers(column.sample())
    return bool(((numbers >= _FACTOR_RANGE[0]) & (numbers <= _FACTOR_RANGE[1]) & (numbers != 1)).any())


def _second_demand(adviser: Adviser, ev: Evaluation, column: TableColumn) -> None:
    binding, other = adviser.binding, adviser.read("demand", column)
    taken = binding.bound["demand"].column
    checked = np.nan_to_num(np.abs(ev.entries["demand"].values))
    larger = other.given & ~(np.abs(other.values) <= checked * (1 + 1e-9))
    if larger.any():
        first, second = adviser.option("demand", taken), adviser.option("demand", column)
        options = Text(f"{first} or {second}", f"{first} または {second}")
        fault = _LARGER.fill(column=column.title, line=adviser.line(larger), taken=taken.title, options=options)
        binding.faults.append(fault)
    else:
        binding.guesses.append(_SMALLER.fill(column=column.title))


def ask_about_demands(adviser: Adviser, ev: Evaluation, spare: list[TableColumn]) -> list[TableColumn]:
    """Add a question for each spare column that may be a demand, and give those columns."""
    binding, asked = adviser.binding, []
    for column in spare:
        match = binding.match_of(column)
        name = match.name if match else ""
        if may_be_demand(binding.headers, column):
            name = "demand"
        if name in binding.options.elsewhere and column.sample(1):
            binding.faults.append(_ELSEWHERE.fill(column=column.title, name=name))
        elif name != "demand" or "demand" in binding.ties or not column.sample(1):
            continue
        elif "demand" in binding.bound:
            _second_demand(adviser, ev, column)
        else:
            options = {"option": adviser.option(name, column), "dismissal": adviser.dismissal(column)}
            binding.faults.append(_MAY_BE_DEMAND.fill(column=column.title, doubt=adviser.doubt(name), **options))
        asked.append(column)
    return asked


def _factor_advice(adviser: Adviser, factors: list[str], column: TableColumn) -> Text | str:
    """A factor under 1 is of another format, and would raise the strength here."""
    binding = adviser.binding
    names = [name for name in factors if not binding.has(name) and adviser.fits(name, column)]
    names = [name for name in names if binding.headers.knows(column.header, name)] or names
    if not names or (_numbers(column.sample()) < 1).any():
        return ""
    either = listing((Text(name, name) for name in names), (" or ", "、"))
    example = next((name for name in ("gamma_i", "gamma_b") if name in names), names[0])
    return _FACTOR_OPTIONS.fill(names=either, option=adviser.option(example, column))


def ask_about_factors(adviser: Adviser, ev: Evaluation, spare: list[TableColumn]) -> list[TableColumn]:
    """The same for safety factors, also in a title. Without a demand there is no verdict that they could change."""
    binding, definition = adviser.binding, adviser.definition
    if "demand" not in binding.options.elsewhere and not np.any(ev.given["demand"]):
        return []
    factors = [name for name in definition.inputs if name in definition.check_inputs - {"demand"}]
    asked = [column for column in spare if may_be_factor(binding.headers, column)]
    for column in asked:
        advice = _factor_advice(adviser, factors, column)
        fault = _MAY_BE_FACTOR.fill(column=column.title, options=advice, dismissal=adviser.dismissal(column))
        binding.faults.append(fault)
    if any(name in binding.settled for name in factors):
        return asked
    for remark in binding.layout.remarks:
        impact = _IMPACT.search(tidy(remark.text))
        if impact:
            binding.faults.append(_FACTOR_OUTSIDE.fill(place=remark.place, word=impact[1], name=factors[-1]))
        for word, number in remark.named_numbers():
            is_factor = names_factor(binding.headers, word) and not binding.headers.match(word)
            if is_factor and re.match(r"[1-5]\.\d*[1-9]", number):
                binding.faults.append(_FACTOR_OUTSIDE.fill(place=remark.place, word=word, name=factors[-1]))
    return asked
