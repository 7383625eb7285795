"""Declare a model of your own. `rcnb scaffold my_model.py` writes one to start from.

Formulas work in N, mm and degrees. A `unit` is what users type and see: "", "mm", "mm2", "N/mm2", "kN",
"kN*m" or "deg". Wherever words are asked for, give English, or a pair ("English", "Japanese").
"""

from __future__ import annotations

import keyword
import re
from collections.abc import Mapping, Sequence
from string import Formatter
from typing import Any

from rcnb.core import definition as _core
from rcnb.core.bars import Steel
from rcnb.core.errors import InputError, unknown
from rcnb.core.examples import Example, Known
from rcnb.core.expr import (
    Expr,
    Symbol,
    Term,
    atan,
    cases,
    cos,
    exp,
    ln,
    maximum,
    minimum,
    otherwise,
    root,
    sin,
    sqrt,
    tan,
    term,
    when,
)
from rcnb.core.text import Text
from rcnb.core.units import Locale, shown
from rcnb.result import Result

__all__ = ["Definition", "atan", "cases", "cos", "exp", "ln", "maximum", "minimum", "otherwise", "root", "sin", "sqrt",
           "tan", "when"]  # fmt: skip

_Words = str | tuple[str, str]
_RESERVED = {"case", "lang", "units", "details", "model", "rcnb", "result", "status", "message", "between", "self"}
_UNITS = ("", "mm", "mm2", "N/mm2", "kN", "kN*m", "deg")
_DISCLAIMER = Text(
    "This is a user's own model. rcnb has not checked it against its source, and has added no safety factor to it.",
    "利用者が定義したモデルです。rcnb は出典との照合を行っておらず、安全係数も加えていません。",
)
_CONDITIONS = {"<", "<=", ">", ">=", "and", "or", "not", "is", "given"}


def _text(words: object, what: str) -> Text:
    pair = (words, words) if isinstance(words, str) else words
    if not (isinstance(pair, tuple) and len(pair) == 2 and all(isinstance(half, str) and half for half in pair)):
        raise InputError(f'{what} must be words in quotes, or a pair ("English", "Japanese"), not {words!r}.')
    return Text(*pair)


def _unit(unit: str) -> str:
    if unit not in _UNITS:
        allowed = ", ".join(f'"{one}"' for one in _UNITS)
        raise InputError(f"The unit {unit!r} is not one of {allowed}. Users can still type MPa, cm or tf with a value.")
    return unit


def _span(span: Any, what: str) -> tuple[float, float]:
    if not (isinstance(span, Sequence) and len(span) == 2 and all(isinstance(end, int | float) for end in span)):
        raise InputError(f"{what} must be two numbers, as in (10, 5000), not {span!r}.")
    if not span[0] <= span[1]:
        raise InputError(f"{what} must have the lower number first, not {span!r}.")
    return span[0], span[1]


class Definition:
    """A model, declared in the order of its paper: inputs, steps, checks, the answer, worked examples."""

    def __init__(self, name: str, *, title: _Words, source: _Words) -> None:
        if not (isinstance(name, str) and re.fullmatch(r"[a-z][a-z0-9-]*", name)):
            raise InputError(f'The name must be small letters, digits and hyphens, as in "my-model", not {name!r}.')
        heading = _text(title, "title")
        self._core = _core.ModelSpec(name, heading, _text(source, "source"), heading, _DISCLAIMER)
        self._refusals: list[_core.Check] = []
        self._examples: list[Example] = []

    def _name(self, name: object) -> str:
        if not (isinstance(name, str) and re.fullmatch(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*", name)):
            raise InputError(
                f'A name must be in quotes, of letters, digits and underscores, as in "f_y", not {name!r}.'
            )
        if name in _RESERVED or keyword.iskeyword(name) or hasattr(Result, name):
            raise InputError(f"The name {name!r} is taken by rcnb or Python. Choose another, such as {name}_1.")
        return name

    def _formula(self, formula: Term, condition: bool = False) -> Expr:
        if isinstance(formula, bool):
            raise InputError("This condition is always the same. Compare with <, <=, > or >=; == is not available.")
        expr = term(formula)
        if (expr.op in _CONDITIONS) != condition:
            raise InputError(
                "This must be a condition, as in d > 1000." if condition else "This is a condition, not a formula."
            )
        for symbol in expr.symbols():
            if self._core.symbols.get(symbol.name) is not symbol:
                raise InputError(f"{symbol.name} belongs to another model.")
        return expr

    def _message(self, message: _Words) -> Text:
        text = _text(message, "The message")
        fields = [
            {(field, spec) for _, field, spec, _ in Formatter().parse(half) if field is not None} for half in text
        ]
        for field, spec in fields[0] | fields[1]:
            if field not in self._core.symbols or spec:
                raise InputError(
                    unknown("name in the message's {braces}", field + f":{spec}" * bool(spec), self._core.symbols)
                )
        if fields[0] != fields[1]:
            raise InputError("The English and the Japanese message must have the same names in {braces}.")
        return text

    def input(
        self,
        name: str,
        unit: str,
        meaning: _Words,
        *,
        limits: tuple[float, float],
        default: float | None = None,
        tested: tuple[float, float] | None = None,
    ) -> Symbol:
        """An input. Outside `limits` it is refused; outside `tested` the result has a warning."""
        low, high = _span(limits, f"limits of {name}")
        if default is not None and not (isinstance(default, int | float) and low <= default <= high):
            raise InputError(f"The default of {name} must be a number within its limits, not {default!r}.")
        span = None if tested is None else _span(tested, f"tested of {name}")
        steel = Steel() if unit == "mm2" else None
        symbol = self._core.input(
            self._name(name),
            _unit(unit),
            _text(meaning, "meaning"),
            (low, high),
            default=default,
            tested=span,
            bars=steel,
        )
        if span:
            size, ends = shown(unit).size, f"{span[0]:g}～{span[1]:g} {unit}".strip()
            self._core.warn(
                (symbol < span[0] * size) | (symbol > span[1] * size),
                f"{name} = {{{name}}} is outside the tested {ends.replace('～', ' to ')}.",
                f"{name} = {{{name}}} は実験の範囲 {ends} の外です。",
            )
        return symbol

    def step(self, name: str, formula: Term, unit: str, meaning: _Words, *, eq: str = "") -> Symbol:
        """A result. `eq` is its equation number in the source."""
        return self._core.step(
            self._name(name), self._formula(formula), _unit(unit), _text(meaning, "meaning"), str(eq)
        )

    def warn(self, condition: Expr, message: _Words) -> None:
        """A result with a warning where `condition` holds. `{d}` in the message stands for d, with its unit."""
        self._core.warn(self._formula(condition, condition=True), *self._message(message))

    def refuse(self, condition: Expr, message: _Words) -> None:
        """No result where `condition` holds."""
        check = _core.Check("error", self._formula(condition, condition=True), self._message(message))
        # As early as it can be told, so that the user's reason is given, and not a later one of ours.
        program, names = self._core.program, check.names
        steps = (i for i, item in enumerate(program, 1) if isinstance(item, _core.Step) and item.symbol.name in names)
        place = max(steps, default=0)
        while place < len(program) and any(program[place] is earlier for earlier in self._refusals):
            place += 1
        program.insert(place, check)
        self._refusals.append(check)

    def limit(self, words: _Words) -> None:
        """An assumption or limit that every sheet states."""
        self._core.limit(*_text(words, "The limit"))

    def answer(self, step: Symbol) -> None:
        """The step that is the model's answer. A force or a moment must be over zero, and can take a `demand`."""
        if not (isinstance(step, Symbol) and step.name in self._core.steps) or self._core.headline:
            raise InputError("answer(...) is called once, with what step(...) gave back, and without quotes.")
        self._core.answers(step)
        if step.unit in ("kN", "kN*m"):
            name = step.name
            self._core.refuse(
                step <= 0, f"{name} = {{{name}}} is not over zero.", f"{name} = {{{name}}} は正の値ではありません。"
            )
            self._core.check(step)

    def example(self, name: str, *, inputs: Mapping[str, Any], expect: Mapping[str, str], origin: str) -> None:
        """A worked example for `rcnb verify`.

        `expect` has results as text, such as {"V": "98.5"}: half of the last digit is the tolerance.
        `origin` is "printed" if the numbers are the source's, or "illustrative" if they are your own.
        """
        if origin not in ("printed", "illustrative"):
            raise InputError(unknown("origin", origin, ["printed", "illustrative"]))
        known = []
        for key, value in expect.items():
            if key not in self._core.steps:
                raise InputError(unknown("result in expect", key, self._core.steps))
            if not (isinstance(value, str) and re.fullmatch(r"-?\d+\.?\d*(e-?\d+)?", value)):
                raise InputError(
                    f'Write the expected {key} as a number in quotes, as in "98.50": its digits set the tolerance.'
                )
            known.append(Known(self._core.symbols[key], value, "printed" if origin == "printed" else "recomputed"))
        example = Example(_text(name, "The name").en, dict(inputs), known, origin)
        case = example.evaluate(self._core)
        if case.shape or case.failed:
            reasons = " ".join(case.messages(0, "error", Locale())) or "Give one value for each input."
            raise InputError(f"The example {name!r} has no result. {reasons}")
        self._examples.append(example)
