"""The numerical reader of an expression: NumPy, on scalars and arrays alike."""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from rcnb.core.expr import ABOUT_A_SYMBOL, LOOKUPS, Cases, Expr, Number, Symbol, Unknown, table_of
from rcnb.core.roots import Roots, find_roots

# Values this close count as equal. Without it 0.1 * 0.1 would be over 0.01, and the same member
# written in other units could land on the other side of a limit or a branch.
_TIE = 1e-12


def over(x: Any, y: Any) -> Any:
    return x > y + _TIE * abs(y)


def under(x: Any, y: Any) -> Any:
    return x < y - _TIE * abs(y)


def _divide(x: Any, y: Any) -> Any:
    """A factor that is left at 1 costs an array nothing."""
    return x if y.ndim == 0 and y == 1 else x / y


def _power(x: Any, y: Any) -> Any:
    """A square root is several times quicker than a power."""
    return x * np.sqrt(x) if y.ndim == 0 and y == 1.5 else x**y


def _root(x: Any, degree: Any) -> Any:
    if degree == 3:
        return np.cbrt(x)
    return np.sqrt(np.sqrt(x)) if degree == 4 else x ** (1 / degree)


# Every comparison with a missing value (NaN) is false.
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "^": _power,
    "neg": operator.neg,
    "abs": np.abs,
    "sqrt": np.sqrt,
    "root": _root,
    "ln": np.log,
    "exp": np.exp,
    "sin": lambda x: np.sin(np.radians(x)),
    "cos": lambda x: np.sin(np.radians(90 - x)),  # so that cos(90) is 0, and not 6e-17
    "tan": lambda x: np.tan(np.radians(x)),
    "atan": lambda x: np.degrees(np.arctan(x)),
    "min": lambda *terms: reduce(np.minimum, terms),
    "max": lambda *terms: reduce(np.maximum, terms),
    "<": under,
    ">": over,
    "<=": lambda x, y: x <= y + _TIE * abs(y),
    ">=": lambda x, y: x >= y - _TIE * abs(y),
    "is": operator.eq,
    "or": np.logical_or,
    "not": np.logical_not,
}

Lookup = Callable[[str, Symbol], Any]


def compute(expr: Expr, lookup: Lookup) -> Any:
    """The value of `expr`. `lookup(op, symbol)` answers for the ops `symbol` and `root_count`, and those ABOUT_A_SYMBOL."""
    if isinstance(expr, Symbol):
        return lookup("symbol", expr)
    if isinstance(expr, Number):
        return np.float64(expr.value)
    if isinstance(expr, Cases):
        return _first_that_holds(expr, 0, lookup)
    if expr.op in ABOUT_A_SYMBOL or expr.op == "root_count":
        return lookup(expr.op, expr.symbols()[0])
    if expr.op in LOOKUPS:
        return _interpolated(expr, compute(expr.args[0], lookup))
    if isinstance(expr, Unknown):
        return roots_of(expr, [compute(arg, lookup) for arg in expr.args]).lowest
    if expr.op == "and":  # most checks are of an input that is not given, and cost nothing then
        first = compute(expr.args[0], lookup)
        return first & compute(expr.args[1], lookup) if first.any() else np.False_
    return _OPERATIONS[expr.op](*[compute(arg, lookup) for arg in expr.args])


def _interpolated(expr: Expr, x: Any) -> Any:
    keys, values = table_of(expr)
    found = np.interp(x, keys, values)
    if expr.op == "lookup_held":
        return found
    return np.where(under(x, keys[0]) | over(x, keys[-1]), np.nan, found)[()]


def roots_of(expr: Unknown, operands: list[Any]) -> Roots:
    """`operands` are the values of its args. The arrays that it gives have the shape that those broadcast to."""
    equation, shape = expr.equation, np.broadcast_shapes(*map(np.shape, operands))
    low, high = (np.broadcast_to(end, shape).ravel() for end in operands[:2])
    known = {}
    for symbol, value in zip(equation.known, operands[2:], strict=False):
        known[symbol.name] = np.broadcast_to(value, shape).ravel() if np.ndim(value) else value

    def residual(x: Any, cases: Any) -> Any:
        values = {name: value[cases] if np.ndim(value) else value for name, value in known.items()}
        values[equation.unknown.name] = x

        def lookup(_: str, symbol: Symbol) -> Any:
            return values[symbol.name]

        for symbol, formula in equation.steps:
            values[symbol.name] = compute(formula, lookup)
        result = compute(equation.residual, lookup)
        return result if result.shape == x.shape else np.broadcast_to(result, x.shape)

    return Roots(*(part.reshape(shape)[()] for part in find_roots(residual, low, high)))


def _first_that_holds(expr: Cases, index: int, lookup: Lookup) -> Any:
    condition, value, _ = expr.branches[index]
    holds = np.True_ if condition is None else compute(condition, lookup)
    if holds.all():
        return compute(value, lookup)
    rest = _first_that_holds(expr, index + 1, lookup)
    return np.where(holds, compute(value, lookup), rest) if holds.any() else rest
