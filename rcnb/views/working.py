"""One step as a checker sees it: formula, numbers put in, result.

The printed result must follow from the printed numbers. So the arithmetic is done again here on the
rounded numbers, and they get more digits until it does.
"""

import copy
import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, reduce
from operator import add
from typing import NamedTuple

import numpy as np

from rcnb.core.arithmetic import compute
from rcnb.core.balances import TOLERANCE, largest_term, unknown_of
from rcnb.core.checks import passes
from rcnb.core.definition import Step
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import LOOKUPS, Cases, Expr, Number, Symbol, Unknown, replaced, table_of
from rcnb.core.text import DIGITS, Text, as_typed, rounded, short
from rcnb.core.units import Locale, Unit, coherent, computed_text, shown
from rcnb.views import latex
from rcnb.views import markdown as md
from rcnb.views.latex import OPPOSITE, RELATIONS, Piece, Writer
from rcnb.views.steel import with_bars_read
from rcnb.views.verdict import utilisation_text

_LINE = 74  # digits that fit across a page
_MOST_DIGITS = 15
_TABLE_COLUMNS = 8
_symbolic = Writer()
_FOUND = Text(
    "Found by iteration between {low} and {high}, so that {balance}.",
    "{balance} となる値を、{low}～{high} の範囲で収束計算により求めた。",
)
_BY_THE_SAME = Text("by the same equations", "同じ式による")


class Governing(NamedTuple):
    """A step's formula once its branches are chosen."""

    expr: Expr
    facts: list[Expr]  # the comparisons that chose them, each turned so that it is true
    eq: str | Text
    symbols: list[Symbol]  # all that it reads, choices included
    is_alias: bool = False  # it merely stands for another symbol, which formulas then show in its place
    tables: tuple[Expr, ...] = ()  # the lookups that were made
    root: Unknown | None = None  # if the step is an unknown, which has no formula to show


class Working(NamedTuple):
    eq: str | Text
    latex: str
    governs: list[tuple[str, str]]  # for each min or max: its name, and the term that governs in LaTeX
    remarks: tuple[str, ...] = ()  # Markdown to follow: the tables that it looked in, or how an unknown was found
    formula: str = ""  # `symbol = formula` on one line; empty where there is nothing to work out
    numbers: tuple[str, ...] = ()  # the working without that formula, as unbroken lines


@lru_cache(maxsize=1024)
def _has_branches(expr: Expr) -> bool:
    return any(isinstance(node, Cases) or node.op in LOOKUPS for node in expr.walk())


def _chosen(case: Evaluation, step: Step) -> Governing:
    if not _has_branches(step.expr):
        return Governing(step.expr, [], step.eq, [])
    facts: list[Expr] = []
    read: list[Symbol] = []
    tables: list[Expr] = []
    eq = step.eq

    def choose(expr: Expr) -> Expr:
        nonlocal eq
        if isinstance(expr, Cases):
            for condition, value, own_eq in expr.branches:
                if condition is not None and condition.op != "given":
                    read.extend(condition.symbols())
                    facts.extend(_true_comparisons(case, condition, step.system))
                if condition is None or case.compute(condition, step.system):
                    eq = own_eq or eq
                    return choose(value)
        expr = expr.with_args([choose(arg) for arg in expr.args])
        if expr.op not in LOOKUPS:
            return expr
        tables.append(expr)
        read.extend(expr.symbols())
        interpolation, where = _interpolation(expr, float(case.compute(expr.args[0], step.system)))
        facts.extend(where)
        return interpolation

    def written_out(fact: Expr) -> Expr:
        return fact.with_args([choose(side) for side in fact.args])

    with np.errstate(all="ignore"):
        expr = choose(step.expr)
        for place, fact in enumerate(facts):  # a condition may hold a table too, whose facts join the list
            facts[place] = written_out(fact)
    return Governing(expr, facts, eq, read, tables=tuple(tables))


def _interpolation(table: Expr, value: float) -> tuple[Expr, list[Expr]]:
    """The formula for the stretch of a table that holds this value, and the comparison that chose a held end."""
    x, (keys, values) = table.args[0], table_of(table)
    if table.op == "lookup_held" and value <= keys[0]:
        return Number(values[0]), [x <= keys[0]]
    if table.op == "lookup_held" and value >= keys[-1]:
        return Number(values[-1]), [x >= keys[-1]]
    after = bisect_right(keys, value, 1, len(keys) - 1)
    x_1, x_2, y_1, y_2 = map(Number, (keys[after - 1], keys[after], values[after - 1], values[after]))
    return y_1 + (y_2 - y_1) * ((x - x_1) / (x_2 - x_1)), []


def _table_blocks(table: Expr, step: Step, say: Locale) -> Iterator[str]:
    """A long table is set in several pieces."""
    x, (keys, values) = table.args[0], table_of(table)
    across = f"${_symbolic(x).text}$"
    if isinstance(x, Symbol) and coherent(x.unit, step.system).label:
        across += f" ({coherent(x.unit, step.system).label})"
    label = say("value", "表の値")
    if step.expr.op in LOOKUPS and step.expr.args[1:] == table.args[1:]:
        unit = coherent(step.symbol.unit, step.system).label
        label = f"${step.symbol.latex}$" + (f" ({unit})" if unit else "")
    for start in range(0, len(keys), _TABLE_COLUMNS):
        top, bottom = ([as_typed(one) for one in row[start : start + _TABLE_COLUMNS]] for row in (keys, values))
        yield md.table([across, *top], "l" + "r" * len(top), [[label, *bottom]])


def _true_comparisons(case: Evaluation, condition: Expr, system: str) -> Iterator[Expr]:
    for node in condition.walk():
        if node.op in RELATIONS and not any(np.isnan(case.values[symbol.name]) for symbol in node.symbols()):
            yield node if case.compute(node, system) else Expr(OPPOSITE[node.op], *node.args)


def _stands_for(case: Evaluation, step: Step) -> Symbol | None:
    """The symbol that a step comes to with nothing to work out, as f_cd comes to fc without a material factor."""
    name, inputs = step.symbol.name, case.definition.inputs
    if case.given.get(name) or not isinstance(step.expr, Symbol | Cases):
        return None
    if step.result and not (name in inputs and inputs[name].extra):
        return None
    chosen = _chosen(case, step)
    return chosen.expr if isinstance(chosen.expr, Symbol) and not chosen.facts and not chosen.symbols else None


def without_aliases(case: Evaluation, expr: Expr) -> Expr:
    """The formula as the sheet of this case has it."""
    steps = case.definition.steps

    def shown_as(symbol: Symbol) -> Symbol:
        other = _stands_for(case, steps[symbol.name]) if symbol.name in steps else None
        return symbol if other is None else shown_as(other)

    return replaced(expr, shown_as)


def governing(case: Evaluation, step: Step) -> Governing:
    if step.repeats:
        original, changes, worked = step.repeats
        if all(case.compute(symbol) == case.compute(value) for symbol, value in changes.items()):
            return Governing(original, [], "", [original])
        if not (case.compute(worked) if isinstance(worked, Expr) else worked):
            return Governing(step.symbol, [], _BY_THE_SAME, [])
    if isinstance(step.expr, Unknown):
        written = step.expr.equation.written if _is_original(case, step) else step.expr
        ends = [symbol for end in step.expr.args[:2] for symbol in end.symbols()]
        return Governing(step.symbol, [], step.eq, [*ends, *written.symbols()], root=step.expr)
    chosen = _chosen(case, step)
    expr = without_aliases(case, chosen.expr)
    facts = [without_aliases(case, fact) for fact in chosen.facts]
    read = [one for symbol in chosen.symbols for one in without_aliases(case, symbol).symbols()]
    is_alias = _stands_for(case, step) is not None
    return Governing(expr, facts, chosen.eq, [*read, *expr.symbols()], is_alias, chosen.tables)


def _is_original(case: Evaluation, step: Step) -> bool:
    """Whether an unknown is the one that a balance of the model names, and no copy of it for other inputs."""
    return any(unknown_of(case.definition, balance) is step.symbol for balance in case.definition.balances)


def _how_found(case: Evaluation, step: Step, root: Unknown, say: Locale) -> Iterator[str]:
    """A copy of an unknown is put back here and now, as the model's own steps and balance are not for its inputs."""
    equation, unit, inner = root.equation, step.symbol.unit, []
    low, high = (computed_text(float(case.compute(end)) / shown(unit).size, unit, say) for end in root.args[:2])
    balance, is_copy = equation.written, not _is_original(case, step)
    if is_copy:
        case = copy.copy(case)
        case.values = dict(case.values)
        new = dict(zip(equation.reads, root.args[len(root.args) - len(equation.reads) :], strict=True))
        inputs = {old: one for old, one in new.items() if isinstance(one, Symbol) and one.name in case.given}
        rest = {old: one for old, one in new.items() if old not in inputs} | {equation.unknown: step.symbol}

        def in_copy(expr: Expr) -> Expr:
            return replaced(
                replaced(expr, lambda one: rest.get(one, one)), lambda one: inputs.get(one, one), inside=True
            )

        for old, expr, system in equation.written_steps:
            rest[old] = symbol = Symbol(f"[{old.name}]", old.unit, old.meaning, old.latex, old.choices)
            inner.append(Step(symbol, in_copy(expr), system=system))
            case.values[symbol.name] = case.compute(inner[-1].expr, system) * coherent(old.unit, system).size
        balance = in_copy(balance)
    sum_ = Step(Symbol("", equation.unit, step.symbol.meaning, ""), balance)
    words = _FOUND.fill(low=low, high=high, balance=f"${_symbolic(governing(case, sum_).expr).text} = 0$")
    yield md.marked("governs", say(words))
    if is_copy:
        for block in (*(work(case, one, say, []).latex for one in inner), put_back(case, sum_, say, is_root=True)):
            yield f"$$\n{block}\n$$"


class _UnitsError(Exception):
    """The formula's constants hold for other units than those tried."""


def _scale(expr: Expr, size: Callable[[str], float]) -> float | None:
    """The size of the unit that `expr` comes out in, if its symbols are in units of `size`. Zero has any."""
    if isinstance(expr, Symbol):
        return size(expr.unit)
    if isinstance(expr, Number):
        return 1.0 if expr.value else None
    scales = [_scale(arg, size) for arg in expr.args]
    first, last = scales[0], expr.args[-1]
    if expr.op in ("*", "/"):
        return None if first is None or scales[1] is None else first * scales[1] ** (1 if expr.op == "*" else -1)
    if expr.op == "sqrt":
        return first and math.sqrt(first)
    if expr.op in ("^", "root") and isinstance(last, Number):
        return first and float(first ** (last.value if expr.op == "^" else 1 / last.value))
    known = [scale for scale in scales if scale is not None]
    if expr.op in ("^", "ln", "exp", "sin", "cos", "tan", "atan"):
        known.append(1.0)
    if not all(math.isclose(scale, known[0]) for scale in known):
        raise _UnitsError
    return known[0] if known else None


def _units_for(step: Step, chosen: Governing, system: str) -> tuple[Callable[[str, str], Unit], str]:
    """The sheet's own units if the formula holds in them; else N and mm or kgf and cm; else its own."""
    for unit_of in (shown, coherent):

        def size(unit: str, unit_of: Callable[[str, str], Unit] = unit_of) -> float:
            return unit_of(unit, system).size / coherent(unit, step.system).size

        try:
            for fact in chosen.facts:
                _scale(fact, size)
            scale = _scale(chosen.expr, size)
        except _UnitsError:
            continue
        if scale is None or math.isclose(scale, size(step.symbol.unit)):
            return unit_of, system
    return coherent, step.system


def _text(value: float, documented: str, unit: Unit, system: str, digits: int = DIGITS, typed: bool = False) -> str:
    """A value in `unit`. A force in N keeps the digits that it has in kN, with a power of ten."""
    usual = shown(documented, system)
    text, power = (short if typed else rounded)(value / usual.size, digits), round(math.log10(usual.size / unit.size))
    mantissa, _, own = text.partition("e")
    power += int(own or 0)
    return f"{mantissa}e{power}" if power and value else mantissa


def _last_digit(printed: str) -> float:
    return 10.0 ** (math.floor(math.log10(abs(float(printed)))) + 1 - DIGITS) if float(printed) else 0


def _agrees(worked: float, printed: str) -> bool:
    """Whether it rounds to the printed result, give or take one in the last of DIGITS figures."""
    return abs(worked - float(printed)) <= 1.49 * _last_digit(printed)


def _rounds_to(worked: float, printed: str) -> bool:
    """A 5 after the last figure could be rounded either way, and does not count."""
    return abs(worked - float(printed)) <= 0.4999 * _last_digit(printed)


def _enough_digits(good: Callable[[int], bool]) -> int:
    return next((digits for digits in range(DIGITS, _MOST_DIGITS) if good(digits)), _MOST_DIGITS)


def _chain(left: Piece, sides: Iterable[list[Piece]]) -> list[str]:
    """`left = side = side ...` as rows of an aligned block. A side that repeats the last is left out."""
    rows: list[str] = []
    width, last = 0.0, left.text
    for first, *more in sides:
        if first.text == last and not more:
            continue
        last = first.text
        if rows and not more and width + first.width + 3 <= _LINE:
            rows[-1] += f" = {first.text}"
            width += first.width + 3
        else:
            rows += [f"{'' if rows else left.text} &= {first.text}", *(rf"&\qquad {line.text}" for line in more)]
            width = left.width + (more or [first])[-1].width + 5
    return rows


def _conversion(symbol: Symbol, value: float, source: tuple[Unit, str], target: tuple[Unit, str]) -> list[Piece]:
    """A change of unit system, in the open: times or over the exact size of the kgf unit."""
    result = _text(value, symbol.unit, *target)
    ratio = source[0].size / target[0].size
    digits = _enough_digits(lambda n: _agrees(float(_text(value, symbol.unit, *source, n)) * ratio, result))
    start = latex.amount(_text(value, symbol.unit, *source, digits), source[0].name)
    stand_in = Symbol("x", "", symbol.meaning, "x")
    size = float(as_typed(ratio if source[1] == "kgf" else 1 / ratio))
    expr = Expr("*" if source[1] == "kgf" else "/", stand_in, int(size) if size.is_integer() else size)
    sum_ = Writer(lambda _: latex.number(_text(value, symbol.unit, *source, digits)))(expr)
    return [start, sum_, latex.amount(result, target[0].name)]


def _spread(expr: Expr, segments: list[Evaluation], values: dict[str, float]) -> Expr:
    """Write each total out as the sum of its segments, whose values go into `values`."""
    if expr.op == "total":
        (whole,) = expr.symbols()
        parts = [Symbol(f"{whole.name}[{i}]", whole.unit, whole.meaning, whole.latex) for i in range(len(segments))]
        values.update({part.name: float(s.values[whole.name]) for part, s in zip(parts, segments, strict=True)})
        # In runs, so that the tree stays shallow for any number of segments.
        total: Expr = reduce(add, (reduce(add, parts[i : i + 40]) for i in range(0, len(parts), 40)))
        return total
    return Expr(expr.op, *(_spread(arg, segments, values) for arg in expr.args)) if expr.args else expr


@lru_cache(maxsize=1024)
def _formula(expr: Expr) -> list[Piece]:
    return _symbolic.wrapped(expr, _LINE)


def work(case: Evaluation, step: Step, say: Locale, segments: list[Evaluation]) -> Working:
    """The working of one step for one case. `segments` are what a total adds up."""
    chosen = governing(case, step)
    symbol, value = step.symbol, float(case.values[step.symbol.name])
    if chosen.expr is symbol or chosen.expr.op == "bar_size":  # there is nothing to work out
        usual = say.unit(symbol.unit)
        amount = latex.amount(_text(value, symbol.unit, usual, say.units), usual.name)
        line = _one_line(symbol, [amount])
        remarks = tuple(_how_found(case, step, chosen.root, say)) if chosen.root is not None else ()
        return Working(chosen.eq, _aligned(_chain(latex.symbol(symbol), [[amount]])), [], remarks, "", (line,))
    if any(balance.expr is symbol and _holds(case, balance) for balance in case.definition.balances):
        whole = put_back(case, step, say, is_root=True)  # its value is only what rounding leaves
        return Working(chosen.eq, whole, [], numbers=(rf"{symbol.latex} \approx 0",))
    if any(node.op in ("bar_size", "bar_layer") for node in chosen.expr.walk()):
        case, expr = with_bars_read(case, chosen.expr)
        chosen = chosen._replace(expr=expr, symbols=[*chosen.symbols, *expr.symbols()])
    unit_of, system = _units_for(step, chosen, say.units)
    values = {one.name: float(case.values[one.name]) for one in chosen.symbols}
    expr = _spread(chosen.expr, segments, values) if step.summed else chosen.expr
    symbols = {one.name: one for part in (*chosen.facts, expr) for one in part.symbols()}
    unit = unit_of(symbol.unit, system)
    result = _text(value, symbol.unit, unit, system)
    verdict = _verdict_of(case, symbol)
    if verdict:
        result = utilisation_text(value, verdict)

    def printed(digits: int) -> dict[str, str]:
        return {
            name: _text(values[name], one.unit, unit_of(one.unit, system), system, digits, bool(case.given.get(name)))
            for name, one in symbols.items()
        }

    def redo(part: Expr, texts: dict[str, str]) -> float:
        with np.errstate(all="ignore"):
            return float(compute(part, lambda _, one: np.float64(texts[one.name])))

    def adds_up(digits: int) -> bool:
        texts = printed(digits)
        if verdict and bool(redo(passes(expr), texts)) != (verdict == "OK"):
            return False
        if expr.op in ("min", "max"):  # the result is one of the printed terms, so it must be that term, rounded
            term = redo(expr.with_args([_constant(arg, redo(arg, texts), digits, texts) for arg in expr.args]), texts)
            if not _rounds_to(term, result) and not math.isclose(term, value / unit.size, rel_tol=1e-12):
                return False
        return _agrees(redo(expr, texts), result) and all(redo(fact, texts) for fact in chosen.facts)

    digits = _enough_digits(adds_up)
    texts = printed(digits)
    numeric = Writer(lambda one: latex.number(texts[one.name], one.unit == "deg"))

    rows: list[str] = []
    lines: list[str] = []
    for one in symbols.values():
        there = unit_of(one.unit, system)
        if system != say.units and there != say.unit(one.unit):
            conversion = _conversion(one, values[one.name], (say.unit(one.unit), say.units), (there, system))
            rows += _chain(latex.symbol(one), ([side] for side in conversion))
            lines.append(_one_line(one, conversion))
    for fact in chosen.facts:
        left, right = (_both_ways(side, numeric) for side in fact.args)
        lines.append(rf"{left} \ {RELATIONS[fact.op]}\ {right}")
        rows.append(f"&{lines[-1]}")

    governs: list[tuple[str, str]] = []

    def settle(part: Expr) -> Expr:
        """The formula with the terms of each min and max worked out."""
        if part.op not in ("min", "max"):
            return Expr(part.op, *map(settle, part.args)) if part.args else part
        terms = [redo(arg, texts) for arg in part.args]
        winner = part.args[terms.index(min(terms) if part.op == "min" else max(terms))]
        governs.append((part.op, _symbolic(winner).text))
        return Expr(part.op, *(_constant(arg, term, digits, texts) for arg, term in zip(part.args, terms, strict=True)))

    formula = ""
    if not symbol.choices:
        sides = [] if isinstance(expr, Number) else [_formula(chosen.expr)]
        formula = _one_line(symbol, [_symbolic(chosen.expr)]) if sides else ""
        in_numbers = [expr] if expr.args else []
        if any(node.op in ("min", "max") for node in expr.walk()):
            in_numbers.append(settle(expr))
        amounts, usual = [latex.amount(result, unit.name)], say.unit(symbol.unit)
        if system == say.units and unit != usual:
            amounts.append(latex.amount(_text(value, symbol.unit, usual, system), usual.name))
        sides += [numeric.wrapped(one, _LINE) for one in in_numbers] + [[amount] for amount in amounts]
        rows += _chain(latex.symbol(symbol), sides)
        lines.append(_one_line(symbol, [*map(numeric, in_numbers), amounts[-1]]))
        if system != say.units and unit != usual:
            conversion = _conversion(symbol, value, (unit, system), (usual, say.units))
            rows += _chain(latex.symbol(symbol), ([side] for side in conversion))
            lines.append(_one_line(symbol, conversion))
    tables = tuple(block for table in chosen.tables for block in _table_blocks(table, step, say))
    return Working(chosen.eq, _aligned(rows), governs, tables, formula, tuple(lines))


def _verdict_of(case: Evaluation, symbol: Symbol) -> str:
    """If it is a utilisation, the verdict that its printed figures must show."""
    checks = case.definition.checks
    if not checks or symbol.name not in ("utilisation", *(check.utilisation for check in checks)):
        return ""
    return "OK" if case.compute(passes(symbol)) else "NG"


def _one_line(symbol: Symbol, sides: Iterable[Piece]) -> str:
    return " = ".join(dict.fromkeys([symbol.latex, *(side.text for side in sides)]))


def _aligned(rows: list[str]) -> str:
    return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"


def _holds(case: Evaluation, balance: Step) -> bool:
    size = largest_term(case.definition, balance.expr)
    if size is None or unknown_of(case.definition, balance) is not None:
        return True
    return abs(float(case.compute(balance.expr))) <= TOLERANCE * float(case.compute(size))


def put_back(case: Evaluation, step: Step, say: Locale, is_root: bool = False) -> str:
    """A sum that must come to zero: its formula, its numbers, and what is left over from their rounding."""
    holds = is_root or _holds(case, step)
    size = largest_term(case.definition, step.expr) if step.system == "si" else None
    if isinstance(step.expr, Symbol) and step.expr.name in case.definition.steps and not step.symbol.name:
        step = case.definition.steps[step.expr.name]
    chosen = governing(case, step)
    expr, documented = chosen.expr, step.symbol.unit
    unit_of, system = _units_for(step, chosen, say.units)
    texts = {}
    for one in expr.symbols():
        typed = bool(case.given.get(one.name))
        texts[one.name] = _text(float(case.values[one.name]), one.unit, unit_of(one.unit, system), system, typed=typed)
    left_over = float(compute(expr, lambda _, one: np.float64(texts[one.name]))) * unit_of(documented, system).size
    usual = say.unit(documented)
    largest = usual.size if size is None else float(case.compute(size))
    decimals = max(DIGITS - 1 - math.floor(math.log10(largest / usual.size)), 0) if largest > 0 else 0
    result = latex.amount(f"{left_over / usual.size:z.{decimals}f}", usual.name)
    relation = r"\approx" if holds else r"\ne"
    end = Piece(f"{result.text} {relation} 0", result.width + 4)
    numbers = Writer(lambda one: latex.number(texts[one.name], one.unit == "deg")).wrapped(expr, _LINE)
    left = latex.symbol(step.symbol) if step.symbol.name else Piece(r"\Sigma", 2)
    return _aligned(_chain(left, [_formula(expr), numbers, [end]]))


def _constant(part: Expr, value: float, digits: int, texts: dict[str, str]) -> Expr:
    """`part` as the one number that it comes to."""
    if not part.args:
        return part
    stand_in = Symbol(f"[{len(texts)}]", "", Text("", ""), "")
    texts[stand_in.name] = rounded(value, digits + 1)
    return stand_in


def _both_ways(side: Expr, numeric: Writer) -> str:
    formula, numbers = _symbolic(side).text, numeric(side).text
    return formula if formula == numbers else f"{formula} = {numbers}"
