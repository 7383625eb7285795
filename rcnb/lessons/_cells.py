"""A lesson's source as the cells of a notebook, in one language."""

import json
from typing import Any, NamedTuple

from rcnb import models
from rcnb.core.examples import ORIGINS
from rcnb.core.paper import Paper
from rcnb.core.units import Locale
from rcnb.lessons import _text
from rcnb.lessons.parts import ExplorerPart, ProblemPart
from rcnb.views.reference import default_text


class LessonCell(NamedTuple):
    id: str
    source: str
    is_code: bool = False
    only: str = ""  # "notebook" or "site"
    on_site: ProblemPart | ExplorerPart | None = None  # what a site shows in place of the cell's output
    needs_kernel: bool = False  # so it has no output until the reader runs it


def _literal(value: object) -> str:
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else repr(value)


def _localised(code: str, say: Locale) -> str:
    return code.replace("LANG", _literal(say.lang)).replace("UNITS", _literal(say.units))


def _parameters(paper: Paper, say: Locale) -> str:
    """The main worked example. papermill cannot read a line with a second equals sign, so the comments have none."""
    definition, example = paper.definition, paper.showcase
    lines = [f"case = {_literal(example.name)}"]
    for name, spec in definition.inputs.items():
        value = example.inputs.get(name)
        if value is None and spec.extra:
            continue
        comment = say(spec.symbol.meaning)
        if spec.symbol.unit and not isinstance(value, str):
            comment += f" [{spec.symbol.unit}]"
        origin = default_text(definition, spec, say) if value is None else say(ORIGINS[example.origin_of(name)])
        lines.append(f"{name} = {_literal(value)}  # {comment}; {origin.replace('=', 'is')}")
    lines.append(f'lang = "{say.lang}"  # ' + say('of the output: "en" or "ja"', '出力の言語: "en" または "ja"'))
    lines.append(f'units = "{say.units}"  # ' + say('of the output: "si" or "kgf"', '出力の単位系: "si" または "kgf"'))
    return "\n".join(lines)


def _problem_cells(entry: dict[str, Any], paper: Paper, say: Locale) -> list[LessonCell]:
    number, problem = entry["id"], f"problem_{entry['id']}"
    given = ", ".join(f"{name}={_literal(value)}" for name, value in entry["given"].items())
    blanks = ", ".join(f"{name}=None" for name in entry["find"])
    part = ProblemPart(paper.definition.name, dict(entry["given"]), list(entry["find"]))
    return [
        LessonCell(f"question-{number}", entry["question"][say.lang]),
        LessonCell(
            f"problem-{number}", f"{problem} = model.problem({given}, lang=lang)\n{problem}", True, on_site=part
        ),
        LessonCell(f"check-{number}", f"{problem}.check({blanks})", True, only="notebook"),
        LessonCell(f"solution-{number}", f"lesson.solution({number}, {problem}.solution(), lang=lang)", True),
    ]


def _entry_cells(name: str, entry: dict[str, Any], number: int, say: Locale, lang: str) -> list[LessonCell]:
    """`lang` is how the code names the language at this place."""
    kind, only = entry.get("kind"), entry.get("only", "")
    if kind is None and "code" not in entry:
        return [LessonCell(f"text-{number}", entry[say.lang], only=only)]
    if kind is None:
        code = entry["code"] if isinstance(entry["code"], str) else entry["code"][say.lang]
        code = _localised(code, say)
        return [LessonCell(entry["id"], code, True, only, needs_kernel=entry.get("needs_kernel", False))]

    paper = models.load(name)
    if kind == "mechanism":
        code = (
            f"import rcnb\nfrom rcnb.lessons import Lesson, answer, {_text.read(name)['mechanism']}\n\n"
            f'model, lesson = {paper.code}, Lesson("{name}")\nlesson.mechanism(lang={lang})'
        )
        return [LessonCell("mechanism", code, True)]
    if kind == "explorer":
        part = ExplorerPart(paper.definition.name)
        return [LessonCell("explore", f"model.widget(lang={lang})", True, on_site=part, needs_kernel=True)]
    if kind == "parameters":
        code = "result = model.from_parameters(globals())\nanswer(result, lang=lang, units=units)"
        return [LessonCell("parameters", _parameters(paper, say), True), LessonCell("answer", code, True)]
    if kind == "prediction":
        arguments = [_literal(entry["id"]), f"lang={lang}"]
        if "figure" in entry:
            arguments.insert(1, _localised(entry["figure"], say))
        return [LessonCell(f"predict-{entry['id']}", f"lesson.predict({', '.join(arguments)})", True)]
    return _problem_cells(entry, paper, say)


def cells(name: str, say: Locale) -> list[LessonCell]:
    made: list[LessonCell] = []
    lang = _literal(say.lang)
    for number, entry in enumerate(_text.read(name)["cell"], 1):
        made += _entry_cells(name, entry, number, say, lang)
        if entry.get("kind") == "parameters":
            lang = "lang"
    return made
