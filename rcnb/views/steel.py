"""The steps that read bars as they were written: their area, their size and their centroid."""

import copy
from functools import reduce
from operator import add

from rcnb.core import bars
from rcnb.core.definition import Input, Step
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Expr, Number, Symbol
from rcnb.core.text import Text


def _written(case: Evaluation, name: str) -> bars.Bars | None:
    boxed = case.entries[name].bars
    return None if boxed is None else boxed[()]


def _with_room(case: Evaluation) -> tuple[Evaluation, bars.Named]:
    """A copy of the case, and the function that gives it one more value under a symbol."""
    case = copy.copy(case)
    case.values = dict(case.values)

    def named(latex: str, unit: str, value: float) -> Expr:
        case.values[f"[{latex}]"] = value
        return Symbol(f"[{latex}]", unit, Text("", ""), latex)

    return case, named


def bars_step(case: Evaluation, spec: Input) -> tuple[Evaluation, Step] | None:
    """The step for an input that was written as bars, and the case with the values that the step reads."""
    written = _written(case, spec.symbol.name)
    if written is None or spec.bars is None:
        return None
    case, named = _with_room(case)
    deformed = any(not group.is_round for group in written.groups)
    formula = bars.as_formula(written, spec.bars.section, named)
    return case, Step(spec.symbol, formula, Text("JIS G 3112", "JIS G 3112") if deformed else "", result=False)


def with_bars_read(case: Evaluation, expr: Expr) -> tuple[Evaluation, Expr]:
    """The formula with the size and the centroid of bars written out, and the case with the values that it reads."""
    case, named = _with_room(case)

    def read(part: Expr) -> Expr:
        if part.op not in ("bar_size", "bar_layer"):
            return Expr(part.op, *map(read, part.args)) if part.args else part
        name = part.symbols()[0].name
        written = _written(case, name) or case.sized_like[name]
        if part.op == "bar_size":
            return named(rf"\mathrm{{D{written.size:g}}}", "mm", written.size)
        areas = [bars.group_area(group, named) for group in written.groups]
        moments = [group.layer * area for group, area in zip(written.groups, areas, strict=True) if group.layer]
        return reduce(add, moments) / reduce(add, areas) if moments else Number(0)

    return case, read(expr)
