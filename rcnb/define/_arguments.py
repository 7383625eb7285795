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


def without_braces(words: Text) -> Text:
    """For a message, in which braces would name a quantity."""
    return Text(*(half.replace("{", "(").replace("}", ")") for half in words))


def text(words: object, what: str) -> Text:
    """`what` is the name of the argument."""
    pair = (words, words) if isinstance(words, str) else words
    if not (isinstance(pair, tuple) and len(pair) == 2 and all(isinstance(half, str) and half for half in pair)):
        message = Text(
            '{what} must be words in quotes, or a pair ("English", "Japanese"), not {words!r}.',
            '{what} には、引用符で囲んだ文字列か ("英語", "日本語") の組を指定してください。{words!r} は使えません。',
        )
        raise InputError(message.fill(what=what, words=words))
    return Text(*pair)


def equation(eq: object) -> str | Text:
    """An equation's number, or a pair of words for what else a step rests on."""
    return text(eq, "eq") if isinstance(eq, tuple) else str(eq)


def model_name(name: object) -> str:
    if not (isinstance(name, str) and re.fullmatch(r"[a-z][a-z0-9-]*", name)):
        message = Text(
            'The name must be small letters, digits and hyphens, as in "my-model", not {name!r}.',
            '名前は "my-model" のように英小文字、数字、ハイフンで書いてください。{name!r} は使えません。',
        )
        raise InputError(message.fill(name=name))
    return name


def symbol_name(name: object, is_attribute: bool) -> str:
    if not (isinstance(name, str) and re.fullmatch(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*", name)):
        message = Text(
            'A name must be in quotes, of letters, digits and underscores, as in "f_y", not {name!r}.',
            '名前は "f_y" のように、英字、数字、アンダースコアを引用符で囲んで書いてください。{name!r} は使えません。',
        )
        raise InputError(message.fill(name=name))
    if is_attribute and (name in RESERVED or keyword.iskeyword(name)):
        message = Text(
            "The name {name!r} is taken by rcnb or Python. Choose another, such as {name}_1.",
            "{name!r} という名前は rcnb または Python が使っています。{name}_1 など別の名前にしてください。",
        )
        raise InputError(message.fill(name=name))
    return name


def unit(written: object) -> str:
    if not isinstance(written, str):
        message = Text(
            'A unit must be in quotes, as in "kN", or "" for a ratio, not {unit!r}.',
            '単位は "kN" のように引用符で囲み、無次元なら "" としてください。{unit!r} は使えません。',
        )
        raise InputError(message.fill(unit=written))
    check_unit(written)
    return written


def span(ends: Any, what: str, name: str) -> tuple[float, float]:
    """The argument `what` of the quantity `name`."""
    if not (isinstance(ends, Sequence) and len(ends) == 2 and all(isinstance(end, int | float) for end in ends)):
        message = Text(
            "{what} of {name} must be two numbers, as in (10, 5000), not {ends!r}.",
            "{name} の {what} には (10, 5000) のように2つの数値を指定してください。{ends!r} は使えません。",
        )
        raise InputError(message.fill(what=what, name=name, ends=ends))
    if not ends[0] <= ends[1]:
        message = Text(
            "{what} of {name} must have the lower number first, not {ends!r}.",
            "{name} の {what} は、小さい方の数値を先に書いてください。{ends!r} は使えません。",
        )
        raise InputError(message.fill(what=what, name=name, ends=ends))
    return ends[0], ends[1]


def tested(range_: Any, name: str) -> tuple[float, float] | Text | None:
    """One number, two, or a pair of words."""
    if range_ is None:
        return None
    if isinstance(range_, int | float):
        return range_, range_
    if isinstance(range_, tuple) and all(isinstance(half, str) for half in range_):
        return text(range_, "tested")
    return span(range_, "tested", name)


def one_of(word: object, words: Collection[str], what: str | Text) -> str:
    """`what` is the name of the argument, or the kind of thing in words."""
    if not isinstance(word, str) or word not in words:
        kind = what if isinstance(what, Text) else Text("{what}", " {what} ").fill(what=what)
        raise InputError(unknown(kind, word, words))
    return word


def expression(formula: Term, is_condition: bool) -> Expr:
    if isinstance(formula, bool):
        raise InputError(
            Text(
                "This condition is always the same. Compare with <, <=, > or >=; == is not available.",
                "この条件は常に同じ値になります。<、<=、>、>= で比較してください。== は使えません。",
            )
        )
    expr = term(formula)
    if is_condition and expr.op not in _CONDITIONS:
        raise InputError(
            Text("This must be a condition, as in d > 1000.", "ここには d > 1000 のような条件を書いてください。")
        )
    if not is_condition and expr.op in _CONDITIONS:
        raise InputError(Text("This is a condition, not a formula.", "これは条件で、値を求める式ではありません。"))
    return expr


def message(words: object, names: Collection[str]) -> Text:
    both = text(words, "message")
    fields = []
    for half in both:
        for _, constant_unit in CONSTANT.findall(half):
            check_unit(constant_unit)
        parts = Formatter().parse(CONSTANT.sub("", half))
        fields.append({f"{field}:{form}" if form else field for _, field, form, _ in parts if field is not None})
    for field in fields[0] | fields[1]:
        if field not in names:
            raise InputError(unknown(Text("name in the message's braces", "メッセージの波括弧内の名前"), field, names))
    if fields[0] != fields[1]:
        raise InputError(
            Text(
                "The English and the Japanese message must have the same names in braces.",
                "英語と日本語のメッセージで、波括弧内の名前をそろえてください。",
            )
        )
    return both
