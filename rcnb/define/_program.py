"""Putting steps and checks into a ModelSpec, each in its place."""

from collections.abc import Callable

from rcnb.core.definition import Check, ModelSpec, Repeat, Step
from rcnb.core.errors import InputError
from rcnb.core.expr import Expr, Number, Symbol, Unknown, cases, given, otherwise, replaced, root_count, when
from rcnb.core.text import Text, latex_of

TWICE = Text("{model} declares {name} twice.", "{model} で {name} が2回宣言されています。")
_SEVERAL_ROOTS = Text(
    "More than one {name} meets its balance. The lowest is used: {value}.",
    "釣合い式を満たす {name} が複数ある。最小の {value} を用いている。",
)
_ALSO_BORROWED = Text(
    "{model} has a {name} of its own, and also uses that of {lender}. Rename one.",
    "{model} は独自の {name} を持ちながら、{lender} の {name} も使っています。一方の名前を変えてください。",
)


def add_step(spec: ModelSpec, step: Step) -> None:
    name = step.symbol.name
    spec.steps[name] = step = step._replace(summed=spec.is_summed(step.expr))
    # The formula of an input may come after checks of that input, which must then wait for it.
    waiting = [item for item in spec.program if isinstance(item, Check) and name in read_by(spec, item)]
    spec.program[:] = [item for item in spec.program if not any(item is check for check in waiting)]
    spec.program += [step, *waiting]
    if isinstance(step.expr, Unknown):  # one that is repeated or borrowed
        message = _SEVERAL_ROOTS.fill(name=name, value=f"{{{name}}}")
        spec.program.append(Check("warning", root_count(step.symbol) > 1, message, spec.name))


def _values_in(expr: Expr) -> list[str]:
    if isinstance(expr, Symbol):
        return [expr.name]
    return [] if expr.op == "given" else [name for arg in expr.args for name in _values_in(arg)]


def read_by(spec: ModelSpec, check: Check) -> set[str]:
    """The values that it reads, with the section of any bars, as they have no value before it."""
    names = {*check.fields, *_values_in(check.condition)}
    for name in list(names):
        steel = spec.inputs[name].bars if name in spec.inputs else None
        if steel and steel.section is not None:
            names.update(symbol.name for symbol in steel.section.symbols())
    return names


def add_refusal(spec: ModelSpec, check: Check) -> None:
    """As early as it can be told, so that this reason is given, and not the lack of a number further on."""
    names, place = read_by(spec, check), 0
    for index, item in enumerate(spec.program):
        if isinstance(item, Step) and item.symbol.name in names:
            place = index + 1
    for item in spec.program[place:]:
        if not (isinstance(item, Check) and item.severity == "error"):
            break
        place += 1
    spec.program.insert(place, check)


def replace_step(spec: ModelSpec, step: Step) -> None:
    old = spec.steps[step.symbol.name]
    spec.steps[step.symbol.name] = step
    spec.program[:] = [step if item is old else item for item in spec.program]


def borrow(spec: ModelSpec, lender: ModelSpec, symbol: Symbol) -> None:
    """Take an input or a step of another model as it is, with all that it reads, so that it is still written once."""
    name = symbol.name
    if spec.symbols.get(name) is symbol:
        return
    if name in spec.symbols:
        raise InputError(_ALSO_BORROWED.fill(model=spec.name, name=name, lender=lender.name))
    spec.symbols[name] = symbol
    if name in lender.inputs:
        declared = lender.inputs[name]
        if declared.bars and declared.bars.section is not None:
            for part in declared.bars.section.symbols():
                borrow(spec, lender, part)
        is_extra = declared.extra and declared.needed is False
        spec.inputs[name] = declared._replace(tested=None, extra=is_extra, either_face=False)
        return
    step = lender.steps[name]
    for part in (*step.expr.symbols(), *(() if step.only is None else step.only.symbols())):
        borrow(spec, lender, part)
    add_step(spec, step._replace(result=False, eq=Text("as in {model}", "{model} と同じ").fill(model=lender.name)))


def without_factors(expr: Expr, lender: ModelSpec) -> Expr:
    """A formula at the strengths as given, and with no partial factor in it."""

    def is_factor(part: Expr) -> bool:
        return isinstance(part, Symbol) and part.name != "demand" and part.name in lender.check_inputs

    for strength, design in lender.design_strengths.items():
        if expr is design:
            return lender.symbols[strength]
    if is_factor(expr):
        return Number(1)
    if expr.op in ("*", "/") and is_factor(expr.args[1]):
        return without_factors(expr.args[0], lender)
    args = [without_factors(arg, lender) for arg in expr.args]
    return expr.with_args(args)


def settle_borrowed(spec: ModelSpec, lender: ModelSpec) -> None:
    """Borrowed inputs come first, in the lender's order. One is required if what could excuse it was not borrowed."""
    borrowed = {name: spec.inputs[name] for name in lender.inputs if spec.symbols.get(name) is lender.symbols[name]}
    for name in borrowed:
        needed = lender.inputs[name].needed
        if isinstance(needed, Expr) and not all(symbol.name in borrowed for symbol in needed.symbols()):
            needed = True
        borrowed[name] = borrowed[name]._replace(needed=needed)
    spec.inputs = borrowed | {name: one for name, one in spec.inputs.items() if name not in borrowed}
    spec.headers |= {name: words for name, words in lender.headers.items() if name in borrowed or name == "case"}


def repeated(spec: ModelSpec, symbol: Symbol, repeat: Repeat, only: Expr | None, label: str) -> Step:
    """Add the working of a step over again, with some inputs changed. Returns its last step, which is not added.

    That has no value where the model would refuse the changed member.
    """
    suffix = symbol.name.removeprefix(repeat.original.name).strip("_")
    copies: dict[Symbol, Expr] = dict(repeat.changes)

    def changed(old: Symbol) -> Expr:
        if old not in copies:
            copies[old] = copy_of(spec.steps[old.name]) if old.name in spec.steps else old
        return copies[old]

    def copy_of(step: Step) -> Symbol:
        old, expr = step.symbol, replaced(step.expr, changed)
        if expr is step.expr:
            return old
        if old.name in spec.inputs:
            expr = cases(when(given(old), old), otherwise(expr))
        name = f"{old.name}_{suffix}"
        if name in spec.symbols:
            raise InputError(TWICE.fill(model=spec.name, name=name))
        meaning = Text("{meaning} ({label})", "{meaning}（{label}）").fill(meaning=old.meaning, label=label)
        spec.symbols[name] = new = Symbol(name, old.unit, meaning, _with_subscript(old, suffix), old.choices)
        add_step(spec, Step(new, expr, step.eq, step.system, _both(only, step.only, changed), result=False))
        return new

    original = spec.steps[repeat.original.name]
    expr, holds = replaced(original.expr, changed), _both(only, original.only, changed)
    for check in [item for item in spec.program if isinstance(item, Check) and item.severity == "error"]:
        if repeat.original.name not in check.names:
            condition = replaced(check.condition, changed)
            if condition is not check.condition:
                holds = ~condition if holds is None else holds & ~condition
    if not isinstance(expr, Unknown):
        has_a_number = abs(expr) >= 0
        holds = has_a_number if holds is None else holds & has_a_number
    return Step(symbol, expr, original.eq, original.system, holds, repeats=repeat)


def _with_subscript(symbol: Symbol, suffix: str) -> str:
    if symbol.latex == latex_of(symbol.name):
        return latex_of(f"{symbol.name}_{suffix}")
    return f"{{{symbol.latex}}}" + latex_of(f"x_{suffix}")[1:]


def _both(outer: Expr | None, own: Expr | None, changed: Callable[[Symbol], Expr]) -> Expr | None:
    if own is None:
        return outer
    own = replaced(own, changed)
    return own if outer is None else outer & own
