"""Checks of what a model's author writes, each with the remedy."""

import keyword
import re
from collections.abc import Collection, Sequence
from string import Formatter
from typing import Any

from rcnb.core.definition import CONSTANT
from rcnb.core.errors import InputError, unknown
from rcnb.core.expr import Expr, Term, term
from rcnb.core.text import Text
from rcnb.core.units import check_unit

Words = str | tuple[str, str]

# A notebook's other parameters, and what a Result has of its own. This list never grows: a name that rcnb adds
# must give way to a model that already has it.
RESERVED = frozenset(
    {"case", "lang", "units", "details", "model", "rcnb", "result", "status", "message", "between", "self"}
    | {"code", "codes", "drawing", "errors", "plot", "save", "scatter", "sensitivity", "sheet", "to_frame", "total"}
    | {"value", "warnings", "working"}
)
_CONDITIONS = {"<", "<=", ">", ">=", "and", "or", "not", "is", "given"}


def text(words: object, what: str) -> Text:
    pair = (words, words) if isinstance(words, str) else words
    if not (isinstance(pair, tuple) and len(pair) == 2 and all(isinstance(half, str) and half for half in pair)):
        raise InputError(f'{what} must be words in quotes, or a pair ("English", "Japanese"), not {words!r}.')
    return Text(*pair)


def equation(eq: object) -> str | Text:
    """An equation's number, or a pair of words for what else a step rests on."""
    return text(eq, "eq") if isinstance(eq, tuple) else str(eq)


def model_name(name: object) -> str:
    if not (isinstance(name, str) and re.fullmatch(r"[a-z][a-z0-9-]*", name)):
        raise InputError(f'The name must be small letters, digits and hyphens, as in "my-model", not {name!r}.')
    return name


def symbol_name(name: object, is_attribute: bool) -> str:
    if not (isinstance(name, str) and re.fullmatch(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*", name)):
        raise InputError(f'A name must be in quotes, of letters, digits and underscores, as in "f_y", not {name!r}.')
    if is_attribute and (name in RESERVED or keyword.iskeyword(name)):
        raise InputError(f"The name {name!r} is taken by rcnb or Python. Choose another, such as {name}_1.")
    return name


def unit(written: object) -> str:
    if not isinstance(written, str):
        raise InputError(f'A unit must be in quotes, as in "kN", or "" for a ratio, not {written!r}.')
    check_unit(written)
    return written


def span(ends: Any, what: str) -> tuple[float, float]:
    if not (isinstance(ends, Sequence) and len(ends) == 2 and all(isinstance(end, int | float) for end in ends)):
        raise InputError(f"{what} must be two numbers, as in (10, 5000), not {ends!r}.")
    if not ends[0] <= ends[1]:
        raise InputError(f"{what} must have the lower number first, not {ends!r}.")
    return ends[0], ends[1]


def tested(range_: Any, what: str) -> tuple[float, float] | Text | None:
    """One number, two, or a pair of words."""
    if range_ is None:
        return None
    if isinstance(range_, int | float):
        return range_, range_
    if isinstance(range_, tuple) and all(isinstance(half, str) for half in range_):
        return text(range_, what)
    return span(range_, what)


def one_of(word: object, words: Collection[str], what: str) -> str:
    if not isinstance(word, str) or word not in words:
        raise InputError(unknown(what, word, words))
    return word


def expression(formula: Term, is_condition: bool) -> Expr:
    if isinstance(formula, bool):
        raise InputError("This condition is always the same. Compare with <, <=, > or >=; == is not available.")
    expr = term(formula)
    if is_condition and expr.op not in _CONDITIONS:
        raise InputError("This must be a condition, as in d > 1000.")
    if not is_condition and expr.op in _CONDITIONS:
        raise InputError("This is a condition, not a formula.")
    return expr


def message(words: object, names: Collection[str]) -> Text:
    both = text(words, "The message")
    fields = []
    for half in both:
        for _, constant_unit in CONSTANT.findall(half):
            check_unit(constant_unit)
        parts = Formatter().parse(CONSTANT.sub("", half))
        fields.append({f"{field}:{form}" if form else field for _, field, form, _ in parts if field is not None})
    for field in fields[0] | fields[1]:
        if field not in names:
            raise InputError(unknown("name in the message's {braces}", field, names))
    if fields[0] != fields[1]:
        raise InputError("The English and the Japanese message must have the same names in {braces}.")
    return both
