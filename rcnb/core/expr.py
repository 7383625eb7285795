"""Expression trees, built by ordinary operators. They keep the paper's order of terms."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple, NoReturn

from rcnb.core.errors import InputError, unknown
from rcnb.core.text import Text

# NumPy's names for the operators, which it calls when one of its numbers stands on the left.
_OPERATORS = {
    "add": "+", "subtract": "-", "multiply": "*", "divide": "/", "power": "^",
    "less": "<", "less_equal": "<=", "greater": ">", "greater_equal": ">=",
}  # fmt: skip
_IN_PLACE_OF_NUMPY = {
    "sqrt": "sqrt(x)", "cbrt": "root(x, 3)", "square": "x**2", "hypot": "sqrt(x**2 + y**2)", "absolute": "abs(x)",
    "fabs": "abs(x)", "exp": "exp(x)", "log": "ln(x)", "log10": "ln(x) / ln(10)", "log2": "ln(x) / ln(2)",
    "sin": "sin(degrees)", "cos": "cos(degrees)", "tan": "tan(degrees)", "arctan": "atan(x)", "arctan2": "atan(y / x)",
    "radians": "sin(degrees)", "deg2rad": "sin(degrees)", "degrees": "atan(x)", "rad2deg": "atan(x)",
    "minimum": "minimum(x, y)", "fmin": "minimum(x, y)", "min": "minimum(x, y)",
    "maximum": "maximum(x, y)", "fmax": "maximum(x, y)", "max": "maximum(x, y)",
    "clip": "minimum(maximum(x, low), high)", "where": "cases(when(condition, x), otherwise(y))",
    "interp": "lookup(x, {0.5: 0.4, 1.0: 0.6})",
}  # fmt: skip
FOR_A_TABLE = Text(
    "For a table, write lookup(x, {0.5: 0.4, 1.0: 0.6}), from rcnb.define. For words, write cases(when(x.is_(...), ...), ...).",
    "数表には rcnb.define の lookup(x, {0.5: 0.4, 1.0: 0.6}) を、選択肢には cases(when(x.is_(...), ...), ...) を使ってください。",
)


class FormulaError(InputError, TypeError):
    """A formula is written in a way that rcnb cannot print."""


def _not_numpy(name: str) -> FormulaError:
    if name in _IN_PLACE_OF_NUMPY:
        message = Text(
            "NumPy's {name} cannot print its working. Write {instead}, with the functions of rcnb.define.",
            "NumPy の {name} は計算過程を表示できません。rcnb.define の関数で {instead} と書いてください。",
        )
        return FormulaError(message.fill(name=name, instead=_IN_PLACE_OF_NUMPY[name]))
    message = Text(
        "NumPy's {name} cannot print its working. rcnb.define has {functions}.",
        "NumPy の {name} は計算過程を表示できません。rcnb.define には {functions} があります。",
    )
    functions = "sqrt, root, ln, exp, sin, cos, tan, atan, minimum, maximum, lookup, cases"
    return FormulaError(message.fill(name=name, functions=functions))


class Expr:
    """A formula or a condition. `op` names the operation and `args` are its operands."""

    __slots__ = ("_symbols", "args", "op")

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
        raise FormulaError(
            Text(
                "A formula has no value yet, so Python's if, and, or, min and max cannot use it. "
                "Write cases(...), &, |, minimum(...) or maximum(...).",
                "式はまだ値を持たないため、Python の if、and、or、min、max には使えません。"
                "cases(...)、&、|、minimum(...)、maximum(...) を使ってください。",
            )
        )

    def __array_ufunc__(self, function: Any, method: str, *operands: Any, **_: Any) -> Expr:
        if method != "__call__" or function.__name__ not in _OPERATORS:
            raise _not_numpy(function.__name__)
        plain = (one.item() if getattr(one, "shape", None) == () else one for one in operands)
        return Expr(_OPERATORS[function.__name__], *plain)

    def __array_function__(self, function: Any, *_: Any) -> NoReturn:
        raise _not_numpy(function.__name__)

    def with_args(self, args: Sequence[Expr]) -> Expr:
        """The same operation on other operands. It is the same object if they are the same."""
        if all(new is old for new, old in zip(args, self.args, strict=True)):
            return self
        if isinstance(self, Cases):
            parts = iter(args)
            return Cases(
                *(Branch(None if test is None else next(parts), next(parts), eq) for test, _, eq in self.branches)
            )
        if isinstance(self, Unknown):
            return Unknown(self.equation, *args)
        return Expr(self.op, *args)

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
LOOKUPS = ("lookup", "lookup_held")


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
            kind = Text("choice of {name}", " {name} の選択肢").fill(name=self.name)
            raise InputError(unknown(kind, word, self.choices))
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
            raise FormulaError(
                Text(
                    "cases(...) takes when(...) branches and ends with one otherwise(...).",
                    "cases(...) には when(...) を並べ、最後に otherwise(...) を1つ置いてください。",
                )
            )
        self.branches = tuple((branch.condition, term(branch.value), branch.eq) for branch in branches)
        super().__init__("cases", *(part for c, v, _ in self.branches for part in (c, v) if part is not None))


cases = Cases


class Equation(NamedTuple):
    """A balance as a function of its unknown. Its formulas read only `unknown`, `known` and the steps before them."""

    unknown: Symbol
    known: tuple[Symbol, ...]  # these stand for all that does not depend on the unknown
    steps: tuple[tuple[Symbol, Expr], ...]
    residual: Expr
    unit: str  # that of the balance
    # The same as the model's author wrote it, for a sheet.
    written: Expr
    written_steps: tuple[tuple[Symbol, Expr, str], ...]  # each with its system of units
    reads: tuple[Symbol, ...]  # all else that those read


class Unknown(Expr):
    """The lowest root of an equation.

    The operands are the two ends, a formula for each of its `known`, and then one for each of its `reads`.
    """

    __slots__ = ("equation",)

    def __init__(self, equation: Equation, *args: Term) -> None:
        super().__init__("unknown", *args)
        self.equation = equation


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
    return expr.with_args([replaced(arg, new, inside=inside) for arg in expr.args])


def term(value: object) -> Expr:
    if isinstance(value, Expr):
        return value
    if isinstance(value, Real):  # NumPy's numbers too, which would print with their type
        return Number(value if isinstance(value, int) else float(value))
    message = Text(
        "A formula is made of inputs, steps and numbers, not {value}. {hint}",
        "式に使えるのは入力、ステップ、数値で、{value} は使えません。{hint}",
    )
    if isinstance(value, Mapping):
        raise FormulaError(message.fill(value=Text("a dict", "辞書"), hint=FOR_A_TABLE))
    if isinstance(value, list | tuple):
        hint = Text(
            "Give the terms one by one, as in minimum(x, y, z).", "minimum(x, y, z) のように項を並べてください。"
        )
        raise FormulaError(message.fill(value=Text("a list", "リスト"), hint=hint))
    raise FormulaError(Text(*(half.strip() for half in message.fill(value=repr(value), hint=""))))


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


def minimum(x: Term, y: Term | None = None, *more: Term) -> Expr:
    """The least of any number of terms."""
    return term(x) if y is None and not more else Expr("min", x, term(y), *more)


def maximum(x: Term, y: Term | None = None, *more: Term) -> Expr:
    """The greatest of any number of terms."""
    return term(x) if y is None and not more else Expr("max", x, term(y), *more)


def lookup(x: Term, table: Mapping[float, float], *, beyond: str = "refuse") -> Expr:
    """The value of a table such as {0.5: 0.4, 1.0: 0.6} at x, interpolated linearly. Its numbers are in N and mm.

    Outside the table there is no result, unless `beyond="hold"` keeps the value at its nearer end.
    """
    if beyond not in ("refuse", "hold"):
        raise InputError(unknown(Text("choice of beyond", " beyond の選択肢"), beyond, ("refuse", "hold")))
    numbers = [number for pair in table.items() for number in pair] if isinstance(table, Mapping) else []
    if len(numbers) < 4 or not all(isinstance(number, Real) and math.isfinite(number) for number in numbers):
        raise FormulaError(
            Text(
                "lookup(...) takes a table of two or more pairs of numbers, as in lookup(x, {0.5: 0.4, 1.0: 0.6}).",
                "lookup(...) には、lookup(x, {0.5: 0.4, 1.0: 0.6}) のように数値の組を2つ以上持つ表を渡してください。",
            )
        )
    in_order = [number for pair in sorted(table.items()) for number in pair]
    return Expr("lookup_held" if beyond == "hold" else "lookup", x, *in_order)


def table_of(expr: Expr) -> tuple[list[float], list[float]]:
    """The two rows of a lookup's table."""
    numbers = [arg.value for arg in expr.args[1:] if isinstance(arg, Number)]
    return numbers[::2], numbers[1::2]


def given(symbol: Symbol) -> Expr:
    """Whether the user gave this input."""
    return Expr("given", symbol)


def bar_size(symbol: Symbol) -> Expr:
    """In mm, the number in the name of the largest bar. It has no value unless this input is written as bars."""
    return Expr("bar_size", symbol)


def bar_layer(symbol: Symbol) -> Expr:
    """How far in from their outer layer the centroid of these bars lies, in layer spacings: 4/11 for 7/4-D32."""
    return Expr("bar_layer", symbol)


def root_count(symbol: Symbol) -> Expr:
    """How many roots the balance of this unknown has between its ends."""
    return Expr("root_count", symbol)


def total(symbol: Symbol) -> Expr:
    """The sum over the segments of one member."""
    return Expr("total", symbol)
