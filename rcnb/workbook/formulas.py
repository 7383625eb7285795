"""The spreadsheet reader of an expression. It uses only functions that Excel 2007 and LibreOffice have.

A cell without a value holds text, so that arithmetic on it is an error, as it is NaN in NumPy.
"""

import math
import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from string import Formatter
from typing import NamedTuple

from rcnb.core.arithmetic import _TIE
from rcnb.core.expr import ABOUT_A_SYMBOL, LOOKUPS, Cases, Expr, Number, Symbol, table_of

NO_VALUE = "–"  # not "", which some spreadsheets take for 0
NONE = f'"{NO_VALUE}"'  # the same, in a formula

_SIGNED, _SUM, _PRODUCT, _POWER, _ATOM = range(5)
_BINDS = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}
_CALLS = {
    "abs": "ABS({})",
    "sqrt": "SQRT({})",
    "ln": "LN({})",
    "exp": "EXP({})",
    "sin": "SIN(RADIANS({}))",
    "cos": "SIN(RADIANS(90-({})))",  # as the library has it, so that cos(90) is 0
    "tan": "TAN(RADIANS({}))",
    "atan": "DEGREES(ATAN({}))",
    "and": "AND({},{})",
    "or": "OR({},{})",
    "not": "NOT({})",
}
_LONGEST_LITERAL = 250  # Excel refuses a file with over 255 characters between two quotes


class Fragment(NamedTuple):
    """Part of a formula, and how tightly it holds together."""

    text: str
    binds: int = _ATOM


Lookup = Callable[[str, Symbol], Fragment]


def number(value: float) -> Fragment:
    if math.isnan(value):
        return Fragment("NA()")
    return Fragment(f"{value:.15G}", _SIGNED if value < 0 else _ATOM)


def listed(values: Sequence[float]) -> str:
    return "{" + ",".join(number(value).text for value in values) + "}"


def string(words: str) -> str:
    parts = re.findall(f".{{1,{_LONGEST_LITERAL}}}", words, re.DOTALL) or [""]
    return "&".join('"' + part.replace('"', '""') + '"' for part in parts)


def sentence(template: str, field: Callable[[str], str]) -> str:
    """A formula for a text in which `{name}` stands for the formula `field(name)`."""
    parts = []
    for words, name, _, _ in Formatter().parse(template):
        if words:
            parts.append(string(words))
        if name:
            parts.append(field(name))
    return "&".join(parts)


def rounded(cell: str, digits: int) -> str:
    """To so many significant figures. TEXT would need a format code in the user's own language."""
    return f"IFERROR(ROUND({cell},{digits - 1}-INT(LOG10(ABS({cell})))),{cell})"


def _operand(piece: Fragment, binds: int) -> str:
    return piece.text if piece.binds >= binds else f"({piece.text})"


def scaled(piece: Fragment, size: float, per: float) -> Fragment:
    """`piece` times `size` over `per`, written with one constant that is over 1."""
    if size == per:
        return piece
    sign, constant = ("*", size / per) if size > per else ("/", per / size)
    return Fragment(f"{_operand(piece, _PRODUCT)}{sign}{number(constant).text}", _PRODUCT)


def compare(x: Fragment, relation: str, y: Fragment | float) -> str:
    """A comparison with the library's tolerance. It is false where either side has no value."""
    sign = 1 if relation in (">", "<=") else -1
    if isinstance(y, Fragment):
        margin = f"{number(sign * _TIE).text}*ABS({y.text})"
    else:
        margin = number(sign * _TIE * abs(y) + 0.0).text
        y = number(y)
    return f"IFERROR({_operand(x, _SUM)}-{_operand(y, _PRODUCT)}{relation}{margin},FALSE)"


def formula(expr: Expr, lookup: Lookup, words: Sequence[str] = ()) -> Fragment:
    """The formula for `expr`. `lookup(op, symbol)` answers for the ops `symbol` and `root_count`, and those ABOUT_A_SYMBOL.

    With `words`, the value of `expr` is a position among them, and the formula gives the word.
    """
    if isinstance(expr, Symbol):
        return lookup("symbol", expr)
    if isinstance(expr, Number):
        return Fragment(string(words[int(expr.value)])) if words else number(expr.value)
    if isinstance(expr, Cases):
        text = ""
        for condition, value, _ in reversed(expr.branches):
            then = formula(value, lookup, words).text
            text = then if condition is None else f"IF({formula(condition, lookup).text},{then},{text})"
        return Fragment(text if len(expr.branches) > 1 else f"({text})")
    if expr.op in ABOUT_A_SYMBOL or expr.op == "root_count":
        return lookup(expr.op, expr.symbols()[0])
    if expr.op == "is":
        word = formula(expr.args[1], lookup, list(expr.symbols()[0].choices))
        return Fragment(f"{formula(expr.args[0], lookup).text}={word.text}", _SIGNED)
    if expr.op in LOOKUPS:
        return _interpolation(expr, formula(expr.args[0], lookup))
    return _operation(expr, [formula(arg, lookup) for arg in expr.args])


def _interpolation(expr: Expr, x: Fragment) -> Fragment:
    """The table is in the formula: the value where the stretch that holds x begins, and its slope from there."""
    keys, values = table_of(expr)
    slopes = [(y_2 - y_1) / (x_2 - x_1) for (x_1, y_1), (x_2, y_2) in pairwise(zip(keys, values, strict=True))]
    held = f"MEDIAN({number(keys[0]).text},{_operand(x, _SUM)}+0,{number(keys[-1]).text})"
    start, value, slope = (f"LOOKUP({held},{listed(keys)},{listed(row)})" for row in (keys, values, [*slopes, 0]))
    text = f"{value}+({held}-{start})*{slope}"
    if expr.op == "lookup_held":
        return Fragment(text, _SUM)
    return Fragment(f"IF(OR({compare(x, '<', keys[0])},{compare(x, '>', keys[-1])}),NA(),{text})")


def _operation(expr: Expr, operands: list[Fragment]) -> Fragment:
    op, x, y = expr.op, operands[0], operands[-1]
    if op in _CALLS:
        return Fragment(_CALLS[op].format(*(operand.text for operand in operands)))
    if op in _BINDS:
        return Fragment(f"{_operand(x, _BINDS[op])}{op}{_operand(y, _BINDS[op] + 1)}", _BINDS[op])
    if op == "neg":  # Excel reads -A1^2 as (-A1)^2
        return Fragment(f"-{_operand(x, _ATOM)}", _SIGNED)
    if op == "^":
        return Fragment(f"{_operand(x, _ATOM)}^{_operand(y, _ATOM)}", _POWER)
    if op == "root":
        return Fragment(f"{_operand(x, _ATOM)}^(1/{y.text})", _POWER)
    if op in ("min", "max"):  # they would skip a bare cell that has no value
        terms = []
        for arg, piece in zip(expr.args, operands, strict=True):
            is_bare = piece.binds == _ATOM and not isinstance(arg, Number)
            terms.append(f"{piece.text}+0" if is_bare else piece.text)
        return Fragment(f"{op.upper()}({','.join(terms)})")
    limit = expr.args[1]
    return Fragment(compare(x, op, limit.value if isinstance(limit, Number) else y))
