"""Expression trees, built by ordinary operators. They keep the paper's order of terms."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple, NoReturn

from rcnb.core.errors import InputError, unknown
from rcnb.core.text import Text


class Expr:
    """A formula or a condition. `op` names the operation and `args` are its operands."""

    __slots__ = ("_symbols", "args", "op")
    __array_ufunc__ = None  # a NumPy number on the left hands over to the operators below

    def __init__(self, op: str, *args: Term) -> None:
        self.op = op
        self.args = tuple(map(term, args))
        self._symbols: tuple[Symbol, ...] | None = None

    def __add__(self, other: Term) -> Expr:
        return Expr("+", self, other)

    def __radd__(self, other: float) -> Expr:
        return Expr("+", other, self)

    def __sub__(self, other: Term) -> Expr:
        return Expr("-", self, other)

    def __rsub__(self, other: float) -> Expr:
        return Expr("-", other, self)

    def __mul__(self, other: Term) -> Expr:
        return Expr("*", self, other)

    def __rmul__(self, other: float) -> Expr:
        return Expr("*", other, self)

    def __truediv__(self, other: Term) -> Expr:
        return Expr("/", self, other)

    def __rtruediv__(self, other: float) -> Expr:
        return Expr("/", other, self)

    def __pow__(self, other: Term) -> Expr:
        return Expr("^", self, other)

    def __rpow__(self, other: float) -> Expr:
        return Expr("^", other, self)

    def __neg__(self) -> Expr:
        return Expr("neg", self)

    def __abs__(self) -> Expr:
        return Expr("abs", self)

    def __lt__(self, other: Term) -> Expr:
        return Expr("<", self, other)

    def __le__(self, other: Term) -> Expr:
        return Expr("<=", self, other)

    def __gt__(self, other: Term) -> Expr:
        return Expr(">", self, other)

    def __ge__(self, other: Term) -> Expr:
        return Expr(">=", self, other)

    def __and__(self, other: Expr) -> Expr:
        return Expr("and", self, other)

    def __or__(self, other: Expr) -> Expr:
        return Expr("or", self, other)

    def __invert__(self) -> Expr:
        return Expr("not", self)

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "A formula has no value yet, so Python's if, and, or, min and max cannot use it. "
            "Write cases(...), &, |, minimum(...) or maximum(...)."
        )

    def walk(self) -> Iterator[Expr]:
        """This node and all below it, left to right."""
        yield self
        for arg in self.args:
            yield from arg.walk()

    def symbols(self) -> tuple[Symbol, ...]:
        """The symbols in the formula, each once."""
        if self._symbols is None:
            self._symbols = tuple({node.name: node for node in self.walk() if isinstance(node, Symbol)}.values())
        return self._symbols


Term = Expr | float

ABOUT_A_SYMBOL = ("given", "total", "bar_size", "bar_layer")  # the ops that read more than a symbol's value


class Number(Expr):
    """A constant. It prints as it was typed: 4.0 stays 4.0."""

    __slots__ = ("value",)

    def __init__(self, value: float) -> None:
        super().__init__("number")
        self.value = value


class Symbol(Expr):
    """A named quantity. With `choices` it stands for a word, held as that word's position."""

    __slots__ = ("choices", "latex", "meaning", "name", "unit")

    def __init__(
        self, name: str, unit: str, meaning: Text, latex: str, choices: Mapping[str, Text] | None = None
    ) -> None:
        super().__init__("symbol")
        self.name, self.unit, self.meaning, self.latex = name, unit, meaning, latex
        self.choices = dict(choices or {})

    def is_(self, word: str) -> Expr:
        if word not in self.choices:
            raise InputError(unknown(f"choice of {self.name}", word, self.choices))
        return Expr("is", self, list(self.choices).index(word))


class Branch(NamedTuple):
    """One line of `cases`. The last has no condition. `eq` is its own equation number, if it has one."""

    condition: Expr | None
    value: Term
    eq: str = ""


class Cases(Expr):
    """The value of the first branch whose condition holds."""

    __slots__ = ("branches",)

    def __init__(self, *branches: Branch) -> None:
        if [branch.condition is None for branch in branches] != [False] * (len(branches) - 1) + [True]:
            raise TypeError("cases(...) takes when(...) branches and ends with one otherwise(...).")
        self.branches = tuple((branch.condition, term(branch.value), branch.eq) for branch in branches)
        super().__init__("cases", *(part for c, v, _ in self.branches for part in (c, v) if part is not None))


cases = Cases


def when(condition: Expr, value: Term, eq: str = "") -> Branch:
    return Branch(condition, value, eq)


def otherwise(value: Term, eq: str = "") -> Branch:
    return Branch(None, value, eq)


def replaced(expr: Expr, new: Callable[[Symbol], Expr], *, inside: bool = False) -> Expr:
    """The formula with `new(symbol)` for each symbol. It is the same object if nothing changes.

    With `inside`, the symbol of given, bar_size, bar_layer and is_ is replaced too, where `new` gives a symbol for it.
    """
    if isinstance(expr, Symbol):
        return new(expr)
    if expr.op in ABOUT_A_SYMBOL or expr.op == "is":
        is_replaced = inside and expr.op != "total" and isinstance(new(expr.symbols()[0]), Symbol)
        if not is_replaced:
            return expr
    args = [replaced(arg, new, inside=inside) for arg in expr.args]
    if all(arg is old for arg, old in zip(args, expr.args, strict=True)):
        return expr
    if not isinstance(expr, Cases):
        return Expr(expr.op, *args)
    parts = iter(args)
    return Cases(*(Branch(None if test is None else next(parts), next(parts), eq) for test, _, eq in expr.branches))


def term(value: Term) -> Expr:
    if isinstance(value, Expr):
        return value
    if isinstance(value, int | float):
        return Number(value)
    raise TypeError(f"A formula is made of inputs, steps and numbers, not {value!r}.")


def sqrt(x: Term) -> Expr:
    return Expr("sqrt", x)


def root(x: Term, degree: int) -> Expr:
    return Expr("root", x, degree)


def ln(x: Term) -> Expr:
    return Expr("ln", x)


def exp(x: Term) -> Expr:
    return Expr("exp", x)


def sin(degrees: Term) -> Expr:
    return Expr("sin", degrees)


def cos(degrees: Term) -> Expr:
    return Expr("cos", degrees)


def tan(degrees: Term) -> Expr:
    return Expr("tan", degrees)


def atan(x: Term) -> Expr:
    """The angle, in degrees."""
    return Expr("atan", x)


def minimum(x: Term, y: Term) -> Expr:
    return Expr("min", x, y)


def maximum(x: Term, y: Term) -> Expr:
    return Expr("max", x, y)


def given(symbol: Symbol) -> Expr:
    """Whether the user gave this input."""
    return Expr("given", symbol)


def bar_size(symbol: Symbol) -> Expr:
    """In mm, the number in the name of the largest bar. It has no value unless this input is written as bars."""
    return Expr("bar_size", symbol)


def bar_layer(symbol: Symbol) -> Expr:
    """How far in from their outer layer the centroid of these bars lies, in layer spacings: 4/11 for 7/4-D32."""
    return Expr("bar_layer", symbol)


def total(symbol: Symbol) -> Expr:
    """The sum over the segments of one member."""
    return Expr("total", symbol)
