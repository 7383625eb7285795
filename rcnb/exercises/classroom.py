"""A class's folder: `handouts` for the students, and all the rest for the teacher."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from markupsafe import Markup

from rcnb import live
from rcnb.batch.folder import file_stems, write_folder
from rcnb.cases.writer import csv_bytes
from rcnb.core.errors import UserError
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import Example
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.exercises import class_file, handout, steps
from rcnb.exercises.form import handout_form
from rcnb.exercises.numbers import Exercise
from rcnb.exercises.page_style import LICENCES, inline_style, maths_font
from rcnb.export import html
from rcnb.system import shipped
from rcnb.views import markdown as md
from rcnb.views.answer import answer_text
from rcnb.views.columns import input_columns, result_columns
from rcnb.views.sheet import sheet

DEFAULT_SEED = "1"


def _answers(paper: Paper, exercises: list[Exercise], say: Locale) -> bytes:
    definition = paper.definition
    inputs = {name: [one.inputs.get(name) for one in exercises] for name in definition.inputs}
    cases, names = Evaluation(definition, inputs), [one.student.name for one in exercises]
    results = result_columns(cases, say)
    if definition.has_check and not cases.given["demand"].any():
        del results["utilisation"], results["verdict"]
    return csv_bytes({"case": names, **input_columns(cases, say), **results})


def _solution(paper: Paper, exercise: Exercise, case: Evaluation, say: Locale) -> bytes:
    """The calculation sheet. As an example of the paper's, its inputs show as illustrative."""
    name = exercise.student.name
    own = replace(paper, examples=[Example(name, exercise.inputs, origin="illustrative")])
    return html.page("solution.html", say, "../", title=name, body=html.from_document(sheet(own, case, name, say, {})))


def _beside_handouts(runtime: Mapping[str, bytes]) -> dict[str, bytes | Path]:
    assets = html.assets()
    files: dict[str, bytes | Path] = {f"handouts/{name}": assets[name] for name in (maths_font(), LICENCES)}
    return files | {f"handouts/assets/runtime/{name}": content for name, content in runtime.items()}


def _same_numbers(exercises: list[Exercise], seed: str, out: Path, graded: bool) -> list[Text]:
    """A practice handout shows its solution, which is the key to a graded set with the same numbers."""
    with suppress(OSError):
        for path in sorted(out.resolve().parent.glob(f"*/{class_file.NAME}")):
            with suppress(UserError):
                other = class_file.read_class(path.parent)
                if other.graded != graded and any(one.inputs == exercises[0].inputs for one in other.exercises):
                    message = Text(
                        "Warning: {other} has the same numbers, so the practice set's solutions are the graded set's "
                        "answers. Write one of them again with another --seed.",
                        "警告: {other} と数値が同じため、練習用の解答例が採点用の答えになります。"
                        "どちらかを別の --seed で作成し直してください。",
                    )
                    return [message.fill(other=path.parent)]
    if graded and seed == DEFAULT_SEED:
        message = Text(
            "Warning: with the default seed, a practice set for these students has the same numbers, and shows the "
            "answers. Give a graded set its own --seed.",
            "警告: シードが既定値のため、同じ学生の練習用の問題と数値が同じになり、答えがわかってしまいます。"
            "採点用には別の --seed を指定してください。",
        )
        return [message]
    return []


def write_exercises(
    paper: Paper,
    exercises: list[Exercise],
    seed: str,
    out: Path,
    say: Locale,
    graded: bool = False,
    runtime: Mapping[str, bytes] | None = None,
) -> list[Text]:
    """`runtime` is the files that let a handout check its answers. Returns what the teacher must be told."""
    definition = paper.definition
    files = {**html.assets(), **_beside_handouts(runtime or {})}
    script = Markup(live.script("keep.js") + (shipped.PAGES / "problem.js").read_text(encoding="utf-8"))
    style = inline_style(with_font=False)
    sheets, rows = [], []
    for exercise, stem in zip(exercises, file_stems(one.student.name for one in exercises), strict=True):
        name, case = exercise.student.name, Evaluation(definition, exercise.inputs)
        form = handout_form(paper, case, say, name, stem, graded)
        sheets.append({"student": name, "form": form, "closing": html.from_markdown(handout.closing(case, say))})
        files[f"handouts/{stem}.html"] = html.page(
            "exercise.html", say, "", title=name, sheets=sheets[-1:], style=style, script=script, runtime=bool(runtime)
        )
        files[f"handouts/{stem}.ipynb"] = handout.notebook(paper, exercise, case, say, graded)
        files[f"solutions/{stem}.html"] = _solution(paper, exercise, case, say)
        rows.append((name, stem, answer_text(case, definition.answer, say)))

    title, answer = say(definition.title), Markup(md.label(definition.answer.name))
    asked = [steps.as_keyword(step.symbol.name) for step in steps.asked(Evaluation(definition, exercises[0].inputs))]
    files[class_file.NAME] = class_file.ClassSet(paper.code, say, exercises, asked, graded).as_bytes()
    files["answers.csv"] = _answers(paper, exercises, say)
    files["print.html"] = html.page(
        "exercise.html", say, "", title=title, sheets=sheets, style=style, script="", runtime=False
    )
    files["index.html"] = html.page("class.html", say, "", title=title, seed=seed, answer=answer, rows=rows)
    remarks = write_folder(out, f"{definition.name} exercises", files)
    return [*remarks, *_same_numbers(exercises, seed, out, graded)]
