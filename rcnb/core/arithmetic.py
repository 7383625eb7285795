"""The numerical reader of an expression: NumPy, on scalars and arrays alike."""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from rcnb.core.expr import ABOUT_A_SYMBOL, Cases, Expr, Number, Symbol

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
    "^": operator.pow,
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
    "min": np.minimum,
    "max": np.maximum,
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
    """The value of `expr`. `lookup(op, symbol)` answers for the op `symbol`, and those ABOUT_A_SYMBOL."""
    if isinstance(expr, Symbol):
        return lookup("symbol", expr)
    if isinstance(expr, Number):
        return np.float64(expr.value)
    if isinstance(expr, Cases):
        return _first_that_holds(expr, 0, lookup)
    if expr.op in ABOUT_A_SYMBOL:
        return lookup(expr.op, expr.symbols()[0])
    if expr.op == "and":  # most checks are of an input that is not given, and cost nothing then
        first = compute(expr.args[0], lookup)
        return first & compute(expr.args[1], lookup) if first.any() else np.False_
    return _OPERATIONS[expr.op](*[compute(arg, lookup) for arg in expr.args])


def _first_that_holds(expr: Cases, index: int, lookup: Lookup) -> Any:
    condition, value, _ = expr.branches[index]
    holds = np.True_ if condition is None else compute(condition, lookup)
    if holds.all():
        return compute(value, lookup)
    rest = _first_that_holds(expr, index + 1, lookup)
    return np.where(holds, compute(value, lookup), rest) if holds.any() else rest
