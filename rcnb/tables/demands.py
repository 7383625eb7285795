"""Columns that may be a demand or a safety factor. To pass one over could give OK to a member that fails."""

import re

import numpy as np
from numpy.typing import NDArray

from rcnb.cells.numbers import AmbiguousNumberError, split_number
from rcnb.tables.columns import TableColumn
from rcnb.tables.headers import GIVEN, NOT_USED, key, keys, mentions, size_of, spelling, stem, unit_of
from rcnb.tables.matching import Headers
from rcnb.tables.naming import holds_grades
from rcnb.tables.vocabulary import FACTOR_WORDS, FACTORS, NOT_A_DEMAND, PHYSICAL_FACTORS

_FACTOR_RANGE = (0.01, 6)  # which leaves out a bar's diameter and a unit weight
_GAMMA = re.compile(r"gamma[a-z0-9]{0,3}")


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
    if unit and not size_of(unit, definition.symbols["demand"].unit):
        return False
    named = [text for text in texts if headers.knows(text, "demand") or headers.name_of(text) == "demand"]
    if any(mentions(text, NOT_A_DEMAND) for text in texts if text not in named):
        return False
    if any(len(stem(text)) > 1 and stem(text) in definition.steps for text in texts):  # a result, as the user had it
        return False
    if spelling(column.header) == "SD" and holds_grades(column):
        return False
    is_like = named or any(mentions(text, words.telling) for text in texts)
    # Vd1, Vd(L2) and 長期 Q: a known symbol, told from its like by a number or a word.
    symbols = {spelling(word) for word in (*words.sure, *words.likely, *words.doubtful) if word.isascii()}
    for text in texts:
        first = re.search(r"[A-Za-z][A-Za-z_]*", text if not unit_of(text) else stem(text))
        rest = re.findall(r"[A-Za-z]{3,}", text[first.end() :]) if first else []
        is_like = is_like or (first and not rest and spelling(first[0]) in symbols and spelling(first[0]) not in "SF")
    return bool(is_like) and bool(_numbers(column.sample()).any())


def names_factor(headers: Headers, text: str) -> bool:
    """Whether a header reads as a safety factor's."""
    results = []
    for name, step in headers.definition.steps.items():
        results += [name, *step.symbol.meaning]
    typed = key(stem(text))
    if typed in keys(tuple(results)) or mentions(text, PHYSICAL_FACTORS):
        return False
    return typed in keys(FACTORS) or _GAMMA.fullmatch(typed) is not None or mentions(text, FACTOR_WORDS)


def may_be_factor(headers: Headers, column: TableColumn) -> bool:
    """One that is 1 throughout would change nothing."""
    texts = _texts(column)
    if not headers.definition.has_check or (unit_of(column.header) or column.unit) not in ("", "%"):
        return False
    if not any(names_factor(headers, text) for text in texts) or mentions(" ".join(texts), PHYSICAL_FACTORS):
        return False
    numbers = _numbers(column.sample())
    return bool(((numbers >= _FACTOR_RANGE[0]) & (numbers <= _FACTOR_RANGE[1]) & (numbers != 1)).any())
