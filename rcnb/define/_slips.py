"""Slips of a model's author that rcnb can see. Each is said on the sheet, and by `rcnb verify`."""

import re
from collections.abc import Sequence

from rcnb.core.balances import TOLERANCE, largest_term, unknown_of
from rcnb.core.definition import Check, ModelSpec, Step
from rcnb.core.examples import Example
from rcnb.core.expr import Expr, Number, Symbol
from rcnb.core.text import Text, figures
from rcnb.core.units import coherent, pretty
from rcnb.define._arguments import without_braces
from rcnb.define._program import add_step

_Dimension = tuple[int, ...]
_BASE_UNITS = ("N", "mm", "deg")

_DRIFTED = Text(
    "This model fails its own example {example}: {label} should be {expected}, and is {computed}. Do not rely on it.",
    "このモデルは自身の計算例 {example} と一致しない。{label} は {expected} となるべきところ {computed} である。結果は信頼できない。",
)
_WRONG_UNIT = Text(
    "The formula for {name} gives {found}, which cannot be {declared}. Is a term missing, or a unit wrong?",
    "{name} の式の単位は {found} で、{declared} にはならない。項の抜けか、単位の誤りがないか確認すること。",
)
_UNLIKE_TERMS = Text(
    "The formula for {name} joins {one} with {other}. Is a term missing, or a unit wrong?",
    "{name} の式は、単位の異なる {one} と {other} を加減または比較している。項の抜けか、単位の誤りがないか確認すること。",
)
_UNTESTED = Text(
    "No example of this model tests its answer, {name}.", "このモデルの計算例は、答えである {name} を検証していない。"
)
_OUT_OF_BALANCE = Text(
    "The balance “{meaning}” does not hold: {left} is left over. Do not rely on the result.",
    "釣合い式「{meaning}」が成立せず、{left} の残差がある。結果は信頼できない。",
)


class _UnlikeTermsError(Exception):
    """Its arguments are the dimensions of two terms of a sum."""


def always_warn(spec: ModelSpec, words: Text) -> None:
    spec.program.append(Check("warning", Number(1) > 0, without_braces(words)))


def _warn_if_drifted(spec: ModelSpec, examples: Sequence[Example]) -> None:
    """A model that does not give the numbers of its own example says so in every result."""
    for example in examples:
        for one in example.compare(spec):
            if one.verdict == "drifted":
                expected, computed = one.known.instead or one.known.value, figures(one.computed)
                spec.drifted = _DRIFTED.fill(
                    example=repr(example.name), label=one.label, expected=expected, computed=computed
                )
                always_warn(spec, spec.drifted)
                return


def _dimension_of_unit(unit: str) -> _Dimension | None:
    """The powers of N, mm and deg. None for a unit with anything else in it, such as day."""
    powers = dict.fromkeys(_BASE_UNITS, 0)
    for sign, name, power in re.findall(r"([*/]?)([^\W\d]+)(\d?)", coherent(unit, "si").name):
        if name not in powers:
            return None
        powers[name] += int(power or 1) * (-1 if sign == "/" else 1)
    return tuple(powers.values())


def _unit_text(dimension: _Dimension) -> Text:
    if not any(dimension):
        return Text("a ratio", "無次元")
    over, under = [], []
    for name, power in zip(_BASE_UNITS, dimension, strict=True):
        written = name if abs(power) == 1 else f"{name}{abs(power)}"
        if power > 0:
            over.append(written)
        elif power < 0:
            under.append(written)
    text = pretty("/".join(["*".join(over) or "1", *under]))
    return Text(text, text)


def _dimension(expr: Expr) -> _Dimension | None:
    """None where a bare number or a function is in it, as an empirical formula's constants have units of their own."""
    if isinstance(expr, Symbol):
        return _dimension_of_unit(expr.unit)
    if expr.op not in ("+", "-", "*", "/", "neg", "abs", "min", "max", "total"):
        return None
    parts = [part for part in map(_dimension, expr.args) if part is not None]
    if len(parts) < len(expr.args):
        return None
    if expr.op in ("*", "/"):
        return tuple(x + y if expr.op == "*" else x - y for x, y in zip(*parts, strict=True))
    for part in parts:
        if part != parts[0]:
            raise _UnlikeTermsError(parts[0], part)
    return parts[0]


def _wrong_unit(step: Step) -> Text | None:
    symbol = step.symbol
    name = symbol.name or symbol.meaning
    if any(isinstance(node, Number) for node in step.expr.walk()):
        return None
    try:
        found, declared = _dimension(step.expr), _dimension_of_unit(symbol.unit)
    except _UnlikeTermsError as error:
        return _UNLIKE_TERMS.fill(name=name, one=_unit_text(error.args[0]), other=_unit_text(error.args[1]))
    if found is None or declared is None or found == declared:
        return None
    return _WRONG_UNIT.fill(name=name, found=_unit_text(found), declared=pretty(symbol.unit) or _unit_text(declared))


def wrong_unit(spec: ModelSpec) -> Text | None:
    """Of the first step whose unit cannot be its formula's. Those after it are often wrong only because of it."""
    for step in (*spec.steps.values(), *spec.balances):
        words = _wrong_unit(step)
        if words:
            return words
    return None


def _warn_of_balances(spec: ModelSpec) -> None:
    """A warning for each case in which a balance does not hold. One that finds an unknown holds, or there is no result."""
    for number, balance in enumerate(spec.balances, 1):
        size = largest_term(spec, balance.expr)
        if size is None or unknown_of(spec, balance) is not None:
            continue
        meaning = Text("left over: {meaning}", "残差: {meaning}").fill(meaning=balance.symbol.meaning)
        left = Symbol(f"_left_over_{number}", balance.symbol.unit, meaning, r"\Sigma")
        spec.symbols[left.name] = left
        add_step(spec, Step(left, balance.expr, balance.eq, result=False))
        message = _OUT_OF_BALANCE.fill(meaning=without_braces(balance.symbol.meaning), left=f"{{{left.name}}}")
        spec.program.append(Check("warning", abs(left) > TOLERANCE * size, message))


def untested(spec: ModelSpec, examples: Sequence[Example]) -> Text | None:
    """That no example expects the answer, or anything that follows from it."""
    for example in examples:
        if any(
            spec.answer.name in spec.read_by(one.name) for known in example.known for one in known.quantity.symbols()
        ):
            return None
    return _UNTESTED.fill(name=spec.answer.name)


def say_slips(spec: ModelSpec, examples: Sequence[Example]) -> None:
    """An answer that no example tests is a limit, and no warning: the model may well be right."""
    _warn_if_drifted(spec, examples)
    for one in (spec, *spec.formulas):
        words = wrong_unit(one)
        if words:
            always_warn(one, words)
        _warn_of_balances(one)
    words = untested(spec, examples)
    if words:
        spec.limits.insert(0, words)
