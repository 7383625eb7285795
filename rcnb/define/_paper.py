"""From a finished Definition to the Paper that the rest of rcnb works with."""

import traceback
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import Example
from rcnb.core.paper import Paper, Practice
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.define._case import Case
from rcnb.define._definition import Definition
from rcnb.define._program import settle_borrowed
from rcnb.graphics.sweep import main_plot

# Each follows the name of the file.
_NOT_ONE = Text(
    "must make one Definition, and makes {count}. `rcnb scaffold FILE.py` shows how.",
    "には Definition が1つ必要ですが、{count} 個あります。書き方は `rcnb scaffold FILE.py` を参照してください。",
)
_NO_ANSWER = Text(
    "does not say which step is its answer. Add a line such as m.answer(V).",
    "には答えとなるステップの指定がありません。m.answer(V) のような行を加えてください。",
)
_CODE_HAS_NO_ANSWER = Text(
    "has a code formula, {code}, that does not say which step is its answer. Add a line such as m.answer(V).",
    "の規準式 {code} には答えとなるステップの指定がありません。m.answer(V) のような行を加えてください。",
)
_CODE_HAS_OTHER_UNIT = Text(
    "has a code formula, {code}, whose answer is not in the unit of the model's.",
    "の規準式 {code} は、答えの単位がモデルの答えと異なります。",
)
_NO_EXAMPLE = Text(
    "has no worked example. Add m.example(...): starter tables and explorers begin from it.",
    "には計算例がありません。m.example(...) を加えてください。ひな形の表とエクスプローラーは計算例から始まります。",
)
_NO_BALANCE = Text(
    "has no balance for its unknown {name}. Add m.balance(..., finds={name}).",
    "には未知数 {name} の釣合い式がありません。m.balance(..., finds={name}) を加えてください。",
)
_FIGURE_FAILED = Text(
    "{function}() of {model} failed{place}. {cause}", "{model} の {function}() が失敗しました{place}。{cause}"
)


def only_definition(values: Iterable[object]) -> Definition:
    """The one model among a file's variables. Its code formulas do not count."""
    found = {id(value): value for value in values if isinstance(value, Definition) and value._lender is None}
    if len(found) != 1:
        raise InputError(_NOT_ONE.fill(count=len(found)))
    return found.popitem()[1]


def _figure(m: Definition, draw: Callable[[Case, Locale], Any]) -> Callable[[Evaluation, Locale], Any]:
    def figure(member: Evaluation, say: Locale) -> Any:
        try:
            return draw(Case(member, m._examples), say)
        except Exception as error:  # it is the author's program, and may raise anything
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno for frame in frames if frame.name == draw.__name__]
            place = Text(", in line {line}", "（{line} 行目）").fill(line=lines[-1]) if lines else ""
            cause = f"{type(error).__name__}: {error}"
            message = _FIGURE_FAILED.fill(function=draw.__name__, model=m._spec.name, place=place, cause=cause)
            raise InputError(message) from error

    return figure


def _start_of_code(code: Definition, model: Definition, main: Example) -> Example:
    """A code formula with no example of its own starts from the model's, with what the model computes for it."""
    member = main.evaluate(model._spec).row(0)
    inputs = {name: value for name, value in main.inputs.items() if name in code._spec.inputs}
    for name in code._spec.lacking(inputs):
        inputs[name] = member[name] if name in member.values else None
    origins = {name: origin for name, origin in main.origins.items() if name in inputs}
    return replace(main, inputs=inputs, known=(), origins=origins, measured=None)


def make_paper(m: Definition, code: str, code_of: Callable[[str], str], start: Example | None = None) -> Paper:
    """`code` is the Python that gives the model in a notebook, and `code_of(name)` that for one of its code formulas."""
    if m._unknown is not None:
        raise InputError(_NO_BALANCE.fill(name=m._unknown.name))
    if not m._spec.headline:
        raise InputError(_CODE_HAS_NO_ANSWER.fill(code=m._spec.name) if m._lender else _NO_ANSWER)
    if m._lender and m._spec in m._lender.codes and m._spec.answer.unit != m._lender.answer.unit:
        raise InputError(_CODE_HAS_OTHER_UNIT.fill(code=m._spec.name))
    examples = m._examples or ([start] if start else [])
    if not examples:
        raise InputError(_NO_EXAMPLE)
    main, suits, practice = m._main or examples[0], m._suits, None
    if m._draw:
        practice = Practice(m._draw, lambda case: suits is None or bool(suits(Case(case, examples))))
    codes = []
    for one in m._codes:
        settle_borrowed(one._spec, m._spec)
        codes.append(make_paper(one, code_of(one._spec.name), code_of, _start_of_code(one, m, main)))
    return Paper(
        definition=m._spec,
        examples=examples,
        showcase=main,
        drawing=_figure(m, m._drawing) if m._drawing else None,
        plot=_figure(m, m._plot) if m._plot else main_plot,
        code=code,
        practice=practice,
        codes=codes,
    )
