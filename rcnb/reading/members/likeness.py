"""Columns that may be a demand or a safety factor. To pass one over could give OK to a member that fails."""

import re

import numpy as np
from numpy.typing import NDArray

from rcnb.core.headers import HeaderWords
from rcnb.reading.cells.numbers import split_number, tidy
from rcnb.reading.headers import key, mentions, size_of, spelling, stem, unit_of
from rcnb.reading.members.columns import holds_grades, is_other_action
from rcnb.reading.members.words import Headers
from rcnb.reading.table import Column
from rcnb.reading.values import with_minus
from rcnb.reading.vocabulary import FACTOR_WORDS, FACTORS, IMPACT_WORDS, NOT_A_DEMAND, PHYSICAL_FACTORS

_FACTOR_RANGE = (0.01, 6)  # which leaves out a bar's diameter and a unit weight
_USUAL_LETTERS = {"S", "F"}  # as often a spacing, a slab or a floor
_GAMMA = re.compile(r"gamma[a-z0-9]{0,3}")


def some_numbers(column: Column) -> NDArray[np.float64]:
    found = (split_number(cell, ".") for cell in with_minus(column.sample))
    return np.array([float(parts[0]) for parts in found if parts])


def _texts(column: Column) -> list[str]:
    return [] if column.is_record else list(dict.fromkeys([column.header, *column.labels]))


def may_be_demand(headers: Headers, column: Column) -> bool:
    """By its header, its unit and its cells."""
    definition, texts = headers.definition, _texts(column)
    if not definition.has_check or not texts:
        return False
    unit, words = column.unit, headers.words["demand"]
    if any(headers.name_of(stem(text)) == "demand" for text in texts if text not in column.above):
        return not (spelling(column.header) == "SD" and holds_grades(column)) and bool(column.distinct)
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
    return bool(is_like) and bool(some_numbers(column).any())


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


def may_be_factor(headers: Headers, column: Column) -> bool:
    """One that is 1 throughout would change nothing."""
    texts = _texts(column)
    if not headers.definition.has_check or column.unit not in ("", "%"):
        return False
    headings = column.above[-1:] if texts else ()
    if "i" in map(stem, texts):  # an impact factor, and no node's number
        fractions = some_numbers(column)
        return bool(fractions.any() and ((fractions >= 0) & (fractions < 1)).all())
    if not any(names_factor(headers, text) for text in (*texts, *headings)) or mentions(
        " ".join(texts), PHYSICAL_FACTORS
    ):
        return False
    numbers = some_numbers(column)
    is_percent = column.unit == "%" or any("%" in tidy(cell) for cell in column.sample)
    if is_percent and mentions(column.header, IMPACT_WORDS):
        numbers = numbers / 100
    return are_factors(numbers)


def are_factors(numbers: NDArray[np.float64]) -> bool:
    return bool(((numbers >= _FACTOR_RANGE[0]) & (numbers <= _FACTOR_RANGE[1]) & (numbers != 1)).any())
