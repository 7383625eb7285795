"""A problem as a form in a page. problem.js only carries what is typed; `check` and `solution` run in the browser."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from markupsafe import Markup

from rcnb.core import entry
from rcnb.core.definition import Step
from rcnb.core.dice import Student
from rcnb.core.evaluation import Evaluation
from rcnb.core.paper import Paper
from rcnb.core.units import Locale
from rcnb.exercises import handout, steps
from rcnb.exercises.answers import sure_pattern
from rcnb.exercises.marking import KINDS, marks
from rcnb.exercises.numbers import draw_exercises
from rcnb.exercises.problem import Problem, Verdict, inputs_tables, rules, unit_or_words
from rcnb.export import html

ANSWERS_FORMAT = "rcnb-answers"
ANSWERS_VERSION = 1


def _given(member: Evaluation) -> dict[str, Any]:
    """The inputs as JSON, with a list for several segments."""
    inputs = {}
    for name, spec in member.definition.inputs.items():
        if member.given[name].any():
            values = [entry.as_parameter(spec, segment.entries[name]) for segment in member.rows()]
            inputs[name] = values if member.size > 1 else values[0]
    return inputs


def _question(member: Evaluation, step: Step, say: Locale) -> dict[str, Any]:
    words = [say(words) for words in step.symbol.choices.values()]
    if words and steps.may_be_none(step):
        words.append(say("none", "なし"))
    return {
        "name": steps.as_keyword(step.symbol.name),
        "text": html.from_markdown(handout.question(member, step, say)),
        "unit": unit_or_words(step, say),
        "words": words,
        "label": say(step.symbol.meaning),
        "sure": sure_pattern(step.symbol, say),
        "segments": range(1, member.size + 1) if steps.by_segment(member, step) else [None],
    }


def _form(member: Evaluation, asked: Sequence[Step], say: Locale, data: Mapping[str, Any], **fields: Any) -> Markup:
    problem = {"inputs": _given(member), "lang": say.lang, "units": say.units, **data}
    page = html.page(
        "problem.html",
        say,
        "",
        problem=json.dumps(problem, ensure_ascii=False),
        questions=[_question(member, step, say) for step in asked],
        can_check="paper" in data,
        **fields,
    )
    return Markup(page.decode("utf-8"))


def problem_form(paper: Paper, member: Evaluation, say: Locale, find: Sequence[str] | None = None) -> Markup:
    """For a page that has problem.css, problem.js and the runtime. `find` names the steps to ask for."""
    asked = steps.asked(member)
    if find is not None:
        names = steps.named(member, find).values()
        asked = [step for name, step in member.definition.steps.items() if name in names]
    opening = html.from_markdown("\n\n".join([*inputs_tables(member, say, asked), rules(asked, say)]))
    return _form(member, asked, say, {"paper": paper.code}, opening=opening, hand_in=False)


def handout_form(paper: Paper, member: Evaluation, say: Locale, student: str, stem: str, graded: bool) -> Markup:
    """One student's. It can be saved as a file to hand in. A graded one knows nothing of the model but its name."""
    heading = {"format": ANSWERS_FORMAT, "version": ANSWERS_VERSION, "student": student, "model": paper.definition.name}
    data: dict[str, Any] = {"file": {"name": f"{stem}.answers.json", "heading": heading}}
    if not graded:
        data["paper"] = paper.code
    opening = html.from_markdown(handout.opening(member, student, say))
    return _form(member, steps.asked(member), say, data, opening=opening, hand_in=True)


def drawn(paper: Paper, seed: str, lang: str = "en", units: str = "si") -> str:
    """The form of a problem with new numbers."""
    (exercise,) = draw_exercises(paper, [Student("reader", "reader")], str(seed))
    return str(problem_form(paper, paper.member(exercise.inputs), Locale(lang, units)))


def check(paper: Paper, inputs: Mapping[str, Any], answers: Mapping[str, Any], lang: str, units: str) -> dict[str, Any]:
    """The verdict as HTML, and the mark of each field in their order."""
    member, say = paper.member(inputs), Locale(lang, units)
    found = marks(member, {name: answers[key] for key, name in steps.named(member, answers).items()}, say)
    blank = {mark.step.symbol.name: mark.step for mark in found if mark.kind == "blank"}
    verdict = Verdict(found, list(blank.values()), say, in_symbols=True)
    return {
        "verdict": str(html.from_markdown(str(verdict._blocks[0]))),
        "passed": bool(verdict),
        "marks": [{"kind": mark.kind, "words": say(KINDS[mark.kind])} for mark in found],
    }


def solution(paper: Paper, inputs: Mapping[str, Any], lang: str, units: str) -> str:
    return str(html.from_markdown(Problem(paper.member(inputs), Locale(lang, units)).solution().markdown))
