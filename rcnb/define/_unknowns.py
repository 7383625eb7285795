"""An unknown and the balance that fixes it become one step, whose formula is the root of that balance."""

import math
from collections.abc import Iterator

from rcnb.core.definition import CONSTANT, Check, ModelSpec, Step
from rcnb.core.errors import InputError
from rcnb.core.expr import Cases, Equation, Expr, Number, Symbol, Unknown, cases, otherwise, root_count, table_of, when
from rcnb.core.text import Text, as_typed
from rcnb.core.units import coherent, shown, with_unit
from rcnb.define._arguments import without_braces
from rcnb.define._program import read_by

_NO_PART = Text(
    "This balance does not depend on {name}, so it cannot fix it.",
    "この釣合い式は {name} によらないため、{name} を決められません。",
)
_IN_AN_INPUT = Text(
    "The input {input} depends on the unknown {name}. Call unless_given for it after the balance.",
    "入力 {input} が未知数 {name} に依存しています。unless_given は balance の後で呼んでください。",
)
_IN_A_TOTAL = Text(
    "The balance for {name} holds a total that depends on {name}. Each segment must find its own.",
    "{name} の釣合い式に、{name} に依存する total があります。未知数は区間ごとに求められるものに限ります。",
)
_NO_ROOT = Text(
    "No {name} between {low} and {high} meets the balance “{meaning}”.",
    "釣合い式「{meaning}」を満たす {name} は、{low}～{high} の範囲にない。",
)
_SEVERAL_ROOTS = Text(
    "More than one {name} between {low} and {high} meets the balance “{meaning}”. The lowest is used: {value}.",
    "釣合い式「{meaning}」を満たす {name} が、{low}～{high} の範囲に複数ある。最小の {value} を用いている。",
)
_OFF_THE_TABLE = Text(
    "{value} is outside the table for {name}, which runs from {first} to {last}.",
    "{value} は {name} の数表の範囲（{first}～{last}）の外である。",
)


def in_si(expr: Expr, system: str) -> Expr:
    """A formula whose constants hold for `system`, so that it can read values in N and mm."""
    if system == "si":
        return expr
    if isinstance(expr, Symbol) or expr.op in ("total", "bar_size"):
        size = coherent("mm" if expr.op == "bar_size" else expr.symbols()[0].unit, system).size
        return expr if size == 1 else expr / size
    if expr.op in ("given", "is", "bar_layer"):
        return expr
    return expr.with_args([in_si(arg, system) for arg in expr.args])


def _whole_formula(step: Step) -> Expr:
    """A step in N and mm, with no value where it has none."""
    expr = in_si(step.expr, step.system)
    if step.system != "si":
        expr = expr * coherent(step.symbol.unit, step.system).size
    return expr if step.only is None else cases(when(step.only, expr), otherwise(math.nan))


def _reads(step: Step) -> set[str]:
    return {symbol.name for symbol in (*step.expr.symbols(), *(() if step.only is None else step.only.symbols()))}


def _dependents(spec: ModelSpec, x: Symbol) -> list[str]:
    """The unknown, and the steps that depend on it, in their order."""
    names = [x.name]
    for name, step in spec.steps.items():
        if not _reads(step).isdisjoint(names):
            if name in spec.inputs:
                raise InputError(_IN_AN_INPUT.fill(input=name, name=x.name))
            names.append(name)
    return names


def _as_root(spec: ModelSpec, x: Symbol, balance: Step, dependents: list[str]) -> Unknown:
    needed = _reads(balance)
    for name in reversed(dependents[1:]):
        if name in needed:
            needed |= _reads(spec.steps[name])
    if x.name not in needed:
        raise InputError(_NO_PART.fill(name=x.name))
    known: dict[Expr, Symbol] = {}

    def with_stand_ins(expr: Expr) -> Expr:
        """What does not depend on the unknown is worked out once, and not at every trial."""
        if isinstance(expr, Number):
            return expr
        if all(symbol.name not in dependents for symbol in expr.symbols()):
            return known.setdefault(expr, Symbol(f"known {len(known) + 1}", "", Text("", ""), ""))
        if expr.op == "total":
            raise InputError(_IN_A_TOTAL.fill(name=x.name))
        return expr.with_args([with_stand_ins(arg) for arg in expr.args])

    inner = [spec.steps[name] for name in dependents[1:] if name in needed]
    steps = tuple((step.symbol, with_stand_ins(_whole_formula(step))) for step in inner)
    residual = with_stand_ins(balance.expr)
    written = tuple((step.symbol, step.expr, step.system) for step in inner)
    reads = {one: None for step in (*inner, balance) for one in step.expr.symbols() if one.name not in dependents}
    equation = Equation(
        x, tuple(known.values()), steps, residual, balance.symbol.unit, balance.expr, written, tuple(reads)
    )
    return Unknown(equation, *spec.steps[x.name].expr.args, *known, *reads)


def fix(spec: ModelSpec, x: Symbol, balance: Step) -> None:
    """Give the unknown's step its formula. It moves, with all that reads it, behind the other steps that it needs."""
    dependents = _dependents(spec, x)
    root = _as_root(spec, x, balance, dependents)
    spec.steps[x.name] = spec.steps[x.name]._replace(expr=root)
    before: list[Step | Check] = []
    after: list[Step | Check] = []
    for item in spec.program:
        if isinstance(item, Check):
            (before if read_by(spec, item).isdisjoint(dependents) else after).append(item)
        elif item.symbol.name in dependents:
            step = spec.steps[item.symbol.name]
            spec.steps[item.symbol.name] = step = step._replace(summed=spec.is_summed(step.expr))
            after.append(step)
        else:
            before.append(item)
    start = list(spec.steps).index(x.name)
    spec.program[:] = before + after
    spec.steps = {item.symbol.name: item for item in spec.program if isinstance(item, Step)}
    if x.name in spec.sections:  # its heading stays where it was
        spec.sections.setdefault(list(spec.steps)[start], spec.sections.pop(x.name))

    low, high = (_end_text(end, x.unit) for end in root.args[:2])
    meaning = without_braces(balance.symbol.meaning)
    fields = {"name": x.name, "low": low, "high": high, "meaning": meaning, "value": f"{{{x.name}}}"}
    place = next(place for place, item in enumerate(spec.program) if item is spec.steps[x.name]) + 1
    spec.program[place:place] = [
        Check("error", ~(abs(x) >= 0), _NO_ROOT.fill(**fields)),
        Check("warning", root_count(x) > 1, _SEVERAL_ROOTS.fill(**fields), spec.name),
    ]


def _end_text(end: Expr, unit: str) -> str:
    """An end is a number, or has a name."""
    return _amount(end.value, unit, "si") if isinstance(end, Number) else f"{{{end.symbols()[0].name}}}"


def _lookups(expr: Expr, where: Expr | None) -> Iterator[tuple[Expr, Expr | None]]:
    """Each table that refuses what is outside it, with the condition under which its branch is taken."""
    if isinstance(expr, Cases):
        for test, value, _ in expr.branches:
            if test is None:
                yield from _lookups(value, where)
            else:
                yield from _lookups(test, where)
                yield from _lookups(value, test if where is None else where & test)
                where = ~test if where is None else where & ~test
        return
    for arg in expr.args:
        yield from _lookups(arg, where)
    if expr.op == "lookup":
        yield expr, where


def table_refusals(step: Step, wanted: Expr | None) -> Iterator[Check]:
    """No result where a step looks outside its table. `wanted` is where the step is worked out."""
    for table, where in _lookups(step.expr, None):
        x, (keys, _) = table.args[0], table_of(table)
        outside = (x < keys[0]) | (x > keys[-1])
        outside = in_si(outside if where is None else where & outside, step.system)
        value, first, last = Text("The value to look up", "表を引く値"), as_typed(keys[0]), as_typed(keys[-1])
        if isinstance(x, Symbol):
            value = Text("{name} = {{{name}}}", "{name} = {{{name}}}").fill(name=x.name)
            first, last = (_amount(key, x.unit, step.system) for key in (keys[0], keys[-1]))
        message = _OFF_THE_TABLE.fill(value=value, name=step.symbol.name, first=first, last=last)
        yield Check("error", outside if wanted is None else wanted & outside, message)


def _amount(key: float, unit: str, system: str) -> str:
    """As a message has a constant, so that it is printed in the reader's units."""
    number = as_typed(key * coherent(unit, system).size / shown(unit).size)
    constant = f"{{{number} {unit}}}"
    return constant if CONSTANT.fullmatch(constant) else with_unit(number, unit)
