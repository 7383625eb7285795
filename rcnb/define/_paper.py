"""From a finished Definition to the Paper that the rest of rcnb works with."""

import traceback
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import Example
from rcnb.core.expr import Number
from rcnb.core.paper import Paper, Practice
from rcnb.core.text import Text, figures
from rcnb.core.units import Locale
from rcnb.define._case import Case
from rcnb.define._definition import Definition
from rcnb.define._program import settle_borrowed
from rcnb.graphics.sweep import main_plot

_DRIFTED = Text(
    "This model fails its own example {example}: {label} should be {expected}, and is {computed}. Do not rely on it.",
    "このモデルは自身の計算例 {example} と一致しない。{label} は {expected} となるべきところ {computed} である。結果は信頼できない。",
)


def only_definition(values: Iterable[object]) -> Definition:
    """The one model among a file's variables. Its code formulas do not count."""
    found = {id(value): value for value in values if isinstance(value, Definition) and value._lender is None}
    if len(found) != 1:
        raise InputError(f"must make one Definition, and makes {len(found)}. `rcnb scaffold FILE.py` shows how.")
    return found.popitem()[1]


def warn_if_drifted(m: Definition) -> None:
    """A model that does not give the numbers of its own example says so in every result."""
    for example in m._examples:
        for one in example.compare(m._spec):
            if one.verdict == "drifted":
                words = _DRIFTED.fill(
                    example=repr(example.name),
                    label=one.label,
                    expected=one.known.instead or one.known.value,
                    computed=figures(one.computed),
                )
                m._spec.drifted = words
                en, ja = (half.replace("{", "(").replace("}", ")") for half in words)
                m.warn(Number(1) > 0, (en, ja), always=True)
                return


def _figure(m: Definition, draw: Callable[[Case, Locale], Any]) -> Callable[[Evaluation, Locale], Any]:
    def figure(member: Evaluation, say: Locale) -> Any:
        try:
            return draw(Case(member, m._examples), say)
        except Exception as error:  # it is the author's program, and may raise anything
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno for frame in frames if frame.name == draw.__name__]
            place = f", in line {lines[-1]}" if lines else ""
            cause = f"{type(error).__name__}: {error}"
            raise InputError(f"{draw.__name__}() of {m._spec.name} failed{place}. {cause}") from error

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
    if not m._spec.headline:
        subject = f"has a code formula, {m._spec.name}, that does" if m._lender else "does"
        raise InputError(f"{subject} not say which step is its answer. Add a line such as m.answer(V).")
    if m._lender and m._spec in m._lender.codes and m._spec.answer.unit != m._lender.answer.unit:
        raise InputError(f"has a code formula, {m._spec.name}, whose answer is not in the unit of the model's.")
    examples = m._examples or ([start] if start else [])
    if not examples:
        raise InputError("has no worked example. Add m.example(...): starter tables and explorers begin from it.")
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
