"""When a sum that must come to zero does so."""

from rcnb.core.definition import ModelSpec, Step
from rcnb.core.expr import Branch, Cases, Expr, Symbol, Unknown, maximum

TOLERANCE = 5e-4  # of the largest term; less than this is lost in a sheet's four figures
_DEEPEST = 3  # steps that are looked into


def unknown_of(definition: ModelSpec, balance: Step) -> Symbol | None:
    """The unknown that a balance fixes, if it fixes one."""
    for step in definition.steps.values():
        if isinstance(step.expr, Unknown) and step.expr.equation.written is balance.expr:
            return step.expr.equation.unknown
    return None


def largest_term(definition: ModelSpec, expr: Expr, depth: int = _DEEPEST) -> Expr | None:
    """The size of the terms that cancel in a balance, also within the steps that it names. None if nothing is added."""

    def size(part: Expr) -> Expr:
        inside = largest_term(definition, part, depth)
        return abs(part) if inside is None else inside

    if isinstance(expr, Symbol):
        step = definition.steps.get(expr.name)
        if step is None or step.system != "si" or expr.name in definition.inputs or not depth:
            return None
        return largest_term(definition, step.expr, depth - 1)
    if expr.op in ("+", "-"):
        return maximum(*map(size, expr.args))
    if isinstance(expr, Cases):
        if all(largest_term(definition, value, depth) is None for _, value, _ in expr.branches):
            return None
        return Cases(*(Branch(test, size(value)) for test, value, _ in expr.branches))
    if expr.op not in ("*", "/", "neg", "abs"):
        return None
    first, *rest = expr.args
    inside = largest_term(definition, first, depth)
    if inside is not None:
        return abs(Expr(expr.op, inside, *rest))
    inside = largest_term(definition, rest[0], depth) if expr.op == "*" else None
    return None if inside is None else abs(first * inside)
