"""What a student is given: the words of a sheet, and a notebook. Neither holds a result."""

import json
from collections.abc import Iterator
from typing import Any

from rcnb.core.definition import Step
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Cases, Number
from rcnb.core.paper import Paper
from rcnb.core.text import Text, as_typed
from rcnb.core.units import KGF, Locale
from rcnb.exercises import steps
from rcnb.exercises.numbers import Exercise
from rcnb.exercises.problem import inputs_tables, rules, wanted
from rcnb.views import markdown as md
from rcnb.views.latex import Writer
from rcnb.views.reference import condition_latex, formula_latex
from rcnb.views.steps import equation_label

_LINE = 58  # digits that fit beside the box for the answer
_ILLUSTRATIVE = Text(
    "These numbers are yours alone. They are illustrative: made up for practice, and not from a test or a structure.",
    "数値は各自で異なります。演習のための例示用の値で、実験や実構造物の値ではありません。",
)
_UNITS = Text(
    "The formulas are in N, mm and degrees unless they say otherwise. Give each result in the unit that is asked for.",
    "特記のない限り、式の単位は N、mm、度です。結果は指定の単位で答えてください。",
)
FOR_STUDENT = Text("Exercise for **{name}**", "演習: **{name}**")
_HOW_TO_WRITE = Text(
    'A bare number is in the unit beside it; a word, or a number with its own unit, goes in quotes: `"12.5 cm"`. '
    "If you hand this notebook in, write numbers there and not variables, and save it: it is marked without being run.",
    '数値のみの場合は右に示す単位とみなします。語句や単位付きの数値は `"12.5 cm"` のように引用符で囲みます。'
    "提出したノートブックは実行せずに採点されるため、変数ではなく数値を書いて保存してください。",
)


def opening(case: Evaluation, student: str, say: Locale) -> str:
    """The title, the given numbers and the rules."""
    definition = case.definition
    blocks = [
        f"# {md.prose(say(definition.title))}",
        say(FOR_STUDENT.fill(name=md.literal(student))),
        "" if definition.purpose == definition.title else md.prose(say(definition.purpose)),
        say("## Given", "## 条件"),
        say(_ILLUSTRATIVE),
        *inputs_tables(case, say, steps.asked(case)),
        say("## Find", "## 求める値"),
        say(" ", "").join([say(_UNITS), rules(steps.asked(case), say)]),
    ]
    return "\n\n".join(filter(None, blocks))


def closing(case: Evaluation, say: Locale) -> str:
    source = md.literal(say(case.definition.source))
    return say(Text("---\n\nSource: {source}. ", "---\n\n出典: {source}。").fill(source=source)) + md.prose(
        say(case.definition.disclaimer)
    )


def _maths(case: Evaluation, step: Step, say: Locale) -> Iterator[str]:
    expr = steps.formula(case, step)[0]
    if isinstance(expr, Number):  # the one branch alone would be the answer
        expr = step.expr
    if isinstance(expr, Cases):
        text = formula_latex(expr, step, say).replace("{otherwise}", say("{otherwise}", "{その他}"))
        text = text.replace(" & ", r" & \quad ")  # MathML sets no space between a value and its condition
        for word, words in step.symbol.choices.items():
            text = text.replace(f"{{{word}}}", f"{{{say(words)}}}")
        yield f"$$\n{step.symbol.latex} = {text}\n$$"
    else:
        lines = r" \\ &\qquad ".join(line.text for line in Writer().wrapped(expr, _LINE))
        yield f"$$\n\\begin{{aligned}}{step.symbol.latex} &= {lines}\\end{{aligned}}\n$$"
    if step.system == "kgf":
        yield say(
            Text(
                "This formula is in kgf and cm; 1 kgf is {kgf} N.", "この式の単位は kgf と cm です（1 kgf = {kgf} N）。"
            ).fill(kgf=KGF)
        )
    if step.only is not None and steps.may_be_none(step):
        yield say("It has a value only where ${}$.", "${}$ のときのみ値があります。").format(
            condition_latex(step.only, say)
        )


def question(case: Evaluation, step: Step, say: Locale, with_keyword: bool = False) -> str:
    """A step's caption, and its formula in symbols. A notebook needs the keyword that the answer is typed after."""
    name = f"`{steps.as_keyword(step.symbol.name)}`" if with_keyword else steps.as_symbol(step.symbol)
    caption = f"{name} {md.label(say(step.symbol.meaning))}"
    if label := equation_label(steps.formula(case, step)[1] or step.eq, say):
        caption += f" <em>({md.label(label)})</em>"
    return "\n\n".join([md.marked("step", caption), *_maths(case, step, say)])


def _call(function: str, arguments: list[tuple[str, str]]) -> str:
    """A call with an argument and its comment on each line."""
    lines = [f"    {argument},  # {' '.join(comment.split())}".removesuffix("  # ") for argument, comment in arguments]
    return "\n".join([f"{function}(", *lines, ")"])


def _code_cells(paper: Paper, exercise: Exercise, case: Evaluation, say: Locale, graded: bool) -> dict[str, str]:
    given = []
    for name, value in exercise.inputs.items():
        written = json.dumps(value, ensure_ascii=False) if isinstance(value, str) else as_typed(value)
        given.append((f"{name}={written}", case.definition.symbols[name].unit))
    given += [(f'lang="{say.lang}"', ""), (f'units="{say.units}"', "")]
    blanks = [(f"{steps.as_keyword(step.symbol.name)}=None", wanted(case, step, say)) for step in steps.asked(case)]
    if graded:
        return {"given": _call("given = dict", given), "answers": _call("answers = dict", blanks)}
    return {
        "model": f"import rcnb\n\nmodel = {paper.code}",
        "problem": _call("problem = model.problem", given),
        "check": _call("problem.check", blanks),
    }


def notebook(paper: Paper, exercise: Exercise, case: Evaluation, say: Locale, graded: bool) -> bytes:
    """It has no outputs, and states the problem in its text, so that it reads before it is run.

    A graded one does not name the model, and so has no self-check and no solution.
    """
    instructions = say(
        "## Check your answers\n\nPut your numbers in place of `None`, and choose Run > Run All Cells. You can check as you go. ",
        "## 答え合わせ\n\n`None` を自分の答えに書き換えて、すべてのセルを実行してください。途中まででも確認できます。",
    )
    if graded:
        instructions = say(
            "## Your answers\n\nPut your numbers in place of `None`. ",
            "## 解答\n\n`None` を自分の答えに書き換えてください。",
        )

    def cell(kind: str, name: str, source: str) -> dict[str, Any]:
        return {"cell_type": kind, "id": name, "metadata": {}, "source": source}

    cells = [
        cell("markdown", "opening", opening(case, exercise.student.name, say)),
        cell(
            "markdown", "find", "\n\n".join(question(case, step, say, with_keyword=True) for step in steps.asked(case))
        ),
        cell("markdown", "how", instructions + say(_HOW_TO_WRITE)),
    ]
    for name, source in _code_cells(paper, exercise, case, say, graded).items():
        cells.append({**cell("code", name, source), "execution_count": None, "outputs": []})
        if name == "model":  # a user's model brings the whole text of its file
            cells[-1]["metadata"] = {"jupyter": {"source_hidden": True}}
    cells.append(cell("markdown", "source", closing(case, say)))
    metadata = {"kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"}}
    content = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return (json.dumps(content, ensure_ascii=False, indent=1) + "\n").encode("utf-8")
