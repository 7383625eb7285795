"""The LaTeX reader of an expression. Brackets follow from the tree, so none is ever dropped."""

import math
import re
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from rcnb.core.expr import LOOKUPS, Expr, Number, Symbol, Unknown
from rcnb.core.text import as_typed
from rcnb.core.units import SUPERSCRIPTS, pretty

_SUM, _SLASH, _PRODUCT, _FRACTION, _ATOM = range(5)
RELATIONS = {"<": r"\lt", "<=": r"\le", ">": r"\gt", ">=": r"\ge"}
OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<"}
_FUNCTIONS = {name: f"\\{name}" for name in ("ln", "exp", "sin", "cos", "tan", "min", "max")} | {"atan": r"\tan^{-1}"}


class Piece(NamedTuple):
    text: str
    width: float  # roughly, in digits
    binds: int = _ATOM


def number(text: str, degrees: bool = False) -> Piece:
    """A number from core.text, such as `-221.0e3`."""
    mantissa, _, power = text.partition("e")
    piece = Piece(rf"{mantissa} \times 10^{{{power}}}", len(text) + 4, _PRODUCT) if power else Piece(text, len(text))
    if degrees:
        piece = _bracket(piece) if power else piece
        return Piece(piece.text + r"^{\circ}", piece.width + 1, _FRACTION)
    return piece


def amount(text: str, unit: str) -> Piece:
    piece = number(text, unit == "deg")
    if unit in ("", "deg"):
        return piece
    label = pretty(unit).replace("·", r"}{\cdot}\text{").replace("%", r"\%")
    for power, raised in SUPERSCRIPTS.items():
        label = label.replace(raised, rf"}}^{{{power}}}\text{{")
    label = rf"\text{{{label}}}".replace(r"\text{}", "")
    return Piece(rf"{piece.text}\ {label}", piece.width + len(unit) + 1)


def symbol(one: Symbol) -> Piece:
    return Piece(one.latex, 0.6 + 0.8 * len(re.sub(r"\\mathrm|[_{}]", "", re.sub(r"\\(?!mathrm)\w+", "x", one.latex))))


def _bracket(piece: Piece, left: str = "(", right: str = ")") -> Piece:
    if r"\frac" in piece.text or r"\sqrt" in piece.text:
        left, right = rf"\left{left}", rf"\right{right}"
    return Piece(f"{left}{piece.text}{right}", piece.width + 2)


def _operand(piece: Piece, binds: int, leading: bool = False) -> Piece:
    """Brackets round what binds too loosely, and round a minus sign that does not open its formula."""
    return _bracket(piece) if piece.binds < binds or (piece.text.startswith("-") and not leading) else piece


def _exponent(value: float) -> str:
    fraction = Fraction(value).limit_denominator(12)
    recurring = len(repr(value)) > 12 and float(fraction) == value
    return f"{fraction.numerator}/{fraction.denominator}" if recurring else as_typed(value)


class Writer:
    """Writes formulas with symbols, or, given `leaf`, with the numbers that it supplies."""

    def __init__(self, leaf: Callable[[Symbol], Piece] | None = None) -> None:
        self._leaf = leaf

    def __call__(self, expr: Expr, in_fraction: bool = False) -> Piece:
        if isinstance(expr, Symbol):
            if self._leaf is None:
                return symbol(expr)
            piece = self._leaf(expr)
            return _bracket(piece) if piece.text.startswith("-") else piece
        if isinstance(expr, Number):
            if expr.value == math.pi:
                return Piece(r"\pi", 1)
            typed = repr(expr.value)
            return number(typed if len(typed) < 10 and "e" not in typed else as_typed(expr.value))
        if isinstance(expr, Unknown):
            x, balance = symbol(expr.equation.unknown), Writer()(expr.equation.written)
            return Piece(rf"\{{{x.text} : {balance.text} = 0\}}", x.width + balance.width + 8)
        op, (x, *rest) = expr.op, [self(arg, in_fraction or expr.op == "/") for arg in expr.args]
        if op in ("+", "-"):
            y = _operand(rest[0], _SLASH)
            return Piece(f"{x.text} {op} {y.text}", x.width + y.width + 2.5, _SUM)
        if op == "*":
            x, y = _operand(x, _PRODUCT, leading=True), _operand(rest[0], _PRODUCT)
            crossed = self._leaf is not None or y.text[0].isdigit()
            sign = r" \times " if crossed else r"\,"
            return Piece(f"{x.text}{sign}{y.text}", x.width + y.width + (2.5 if crossed else 0.3), _PRODUCT)
        if op == "/" and in_fraction and x.binds == rest[0].binds == _ATOM:  # stacked twice, it is too small to read
            return Piece(f"{x.text}/{rest[0].text}", x.width + rest[0].width + 1, _SLASH)
        if op == "/":
            return Piece(rf"\frac{{{x.text}}}{{{rest[0].text}}}", max(x.width, rest[0].width) + 0.5, _FRACTION)
        if op == "^":
            x, power = _operand(x, _ATOM), expr.args[1]
            exponent = _exponent(power.value) if isinstance(power, Number) else rest[0].text
            return Piece(f"{x.text}^{{{exponent}}}", x.width + 0.7 * len(exponent), _FRACTION)
        if op == "neg":
            x = _operand(x, _PRODUCT)
            return Piece(f"-{x.text}", x.width + 1.5, _PRODUCT)
        if op in ("sqrt", "root"):
            degree = f"[{rest[0].text}]" if rest else ""
            return Piece(rf"\sqrt{degree}{{{x.text}}}", x.width + 2.5, _FRACTION)
        if op == "abs":
            bare = self._leaf(expr.args[0]) if self._leaf and isinstance(expr.args[0], Symbol) else x
            return Piece(rf"\left\lvert {bare.text}\right\rvert ", x.width + 2)
        if op in ("bar_size", "bar_layer"):
            return Piece(rf"\mathrm{{{op.removeprefix('bar_')}}}({x.text})", x.width + 7)
        if op in LOOKUPS:
            pairs = r",\ ".join(
                rf"{key.text} \to {value.text}" for key, value in zip(rest[::2], rest[1::2], strict=True)
            )
            return Piece(rf"\mathrm{{table}}({x.text};\ {pairs})", sum(p.width + 2 for p in (x, *rest)) + 6)
        if op == "total":
            return Piece(rf"\sum {x.text}", x.width + 3, _SUM)
        inside = _bracket(Piece(r",\ ".join(p.text for p in (x, *rest)), sum(p.width + 1 for p in (x, *rest))))
        return Piece(_FUNCTIONS[op] + inside.text, inside.width + 3, _FRACTION)

    def wrapped(self, expr: Expr, width: float) -> list[Piece]:
        """A formula as one line, or as several where it is a sum too long for one."""
        whole = self(expr)
        if whole.width <= width or expr.op not in ("+", "-"):
            return [whole]
        lines, term = self.wrapped(expr.args[0], width), _operand(self(expr.args[1]), _PRODUCT)
        term = Piece(f"{expr.op} {term.text}", term.width + 2.5)
        if lines[-1].width + term.width > width:
            return [*lines, term]
        return [*lines[:-1], Piece(f"{lines[-1].text} {term.text}", lines[-1].width + term.width)]
