"""Which steps a problem asks for. The list is the same on every branch, so that it gives no branch away."""

import keyword
from collections.abc import Iterable

import numpy as np

from rcnb.core.definition import Step
from rcnb.core.errors import InputError, unknown
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Branch, Cases, Expr, Symbol
from rcnb.core.text import Text
from rcnb.views import markdown as md
from rcnb.views.working import without_aliases

_LONGEST_DETOUR = 3  # steps that a second result may add to the way to the answer


def as_keyword(name: str) -> str:
    """A step's name as Python takes it in a call: `lambda` is written `lambda_`."""
    return f"{name}_" if keyword.iskeyword(name) else name


def as_symbol(symbol: Symbol) -> str:
    """As Markdown: what a sheet calls the step, where a notebook has its keyword."""
    return f"<b>{md.label(symbol.name)}</b>" if symbol.choices else f"${symbol.latex}$"


def by_segment(member: Evaluation, step: Step) -> bool:
    """Whether the step has a value for each of several segments."""
    return member.size > 1 and not step.summed


def _is_stated(condition: Expr) -> bool:
    """Whether the statement settles it with no working: it asks only what is given, or which word was chosen."""
    if condition.op in ("and", "or", "not"):
        return all(map(_is_stated, condition.args))
    return condition.op in ("given", "is")


def _without_settled_branches(member: Evaluation, expr: Expr) -> tuple[Expr, str]:
    if not isinstance(expr, Cases):
        return expr, ""
    left: list[Branch] = []
    for condition, value, eq in expr.branches:
        if condition is None or (_is_stated(condition) and member.compute(condition).all()):
            return (Cases(*left, Branch(None, value, eq)), "") if left else (value, eq)
        if not _is_stated(condition) or member.compute(condition).any():
            left.append(Branch(condition, value, eq))
    raise AssertionError("cases() ends with otherwise().")


def _as_on_the_sheet(member: Evaluation, expr: Expr) -> Expr:
    """With fc for f_cd, where there is no material factor."""
    return without_aliases(member.row(0) if member.shape else member, expr)


def formula(member: Evaluation, step: Step) -> tuple[Expr, str]:
    """The step's formula without the branches that the statement rules out, and the branch's equation number."""
    expr, eq = _without_settled_branches(member, step.expr)
    return _as_on_the_sheet(member, expr), eq


def may_be_none(step: Step) -> bool:
    """Whether it takes some working to see if the step has a value."""
    return step.only is not None and not _is_stated(step.only)


def _has_no_value(member: Evaluation, name: str) -> bool:
    return bool(np.isnan(member.values[name]).all())


def is_open(member: Evaluation, step: Step) -> bool:
    """Whether there is anything to find: it is not given, lacks no optional input, and is no other symbol over again."""
    name = step.symbol.name
    if name in member.given and member.given[name].all():
        return False
    if not _has_no_value(member, name):
        return _as_on_the_sheet(member, step.symbol) is step.symbol
    if step.only is None or not may_be_none(step):
        return False
    return not any(_has_no_value(member, symbol.name) for symbol in step.only.symbols())


def rests_on(member: Evaluation, name: str) -> set[str]:
    """A quantity, and all the steps and inputs that go into it."""
    steps, found, todo = member.definition.steps, set(), [name]
    while todo:
        name = todo.pop()
        if name not in found:
            found.add(name)
            if name in steps and is_open(member, steps[name]):
                step = steps[name]
                todo += [symbol.name for symbol in formula(member, step)[0].symbols()]
                if step.only is not None and may_be_none(step):
                    todo += [symbol.name for symbol in _as_on_the_sheet(member, step.only).symbols()]
    return found


def asked(member: Evaluation) -> list[Step]:
    """The way to the model's answer, and to its other main results where they lie near, in the order of the working."""
    steps = {name: step for name, step in member.definition.steps.items() if is_open(member, step)}
    first, *more = member.definition.headline
    answer = rests_on(member, first.name) & steps.keys()
    others = [
        rests_on(member, one.name) & steps.keys() for one in more if one.name in steps and not steps[one.name].extra
    ]
    wanted = answer.union(*(other for other in others if len(other - answer) <= _LONGEST_DETOUR))
    return [step for name, step in steps.items() if name in wanted]


def named(member: Evaluation, keywords: Iterable[str]) -> dict[str, str]:
    """The name of the step that each keyword means. Raises InputError for one that is no step of this problem."""
    known = {as_keyword(name): name for name, step in member.definition.steps.items() if is_open(member, step)}
    names = {}
    for word in keywords:
        if as_keyword(word) in known:
            names[word] = known[as_keyword(word)]
        elif word in member.given and member.given[word].all():
            message = Text(
                "{word} is given in this problem. The steps to find: {known}.",
                "{word} はこの問題の条件として与えられています。求める値: {known}。",
            )
            raise InputError(message.fill(word=word, known=", ".join(known)))
        else:
            raise InputError(unknown(Text("step of this problem", "設問"), word, known))
    return names
