"""Design-code formulas beside a model's answer."""

import math
from typing import Any, NamedTuple

import numpy as np

from rcnb import codes
from rcnb.core.definition import ModelSpec
from rcnb.core.evaluation import Evaluation, computed_text
from rcnb.core.text import figures
from rcnb.core.units import Locale
from rcnb.views import markdown as md
from rcnb.views.columns import heading


class CodeRow(NamedTuple):
    """In plain text."""

    title: str
    value: str
    ratio: str  # to the model's answer
    remark: str


def _remark(ev: Evaluation, index: int, say: Locale) -> str:
    if errors := ev.messages(index, "error", say):
        return say("Does not apply. ", "適用外。") + errors[0].partition(say(" Allowed:", "許容範囲:"))[0]
    return " ".join([*ev.messages(index, "warning", say), *ev.messages(index, "note", say)])


def code_rows(case: Evaluation, say: Locale) -> list[CodeRow]:
    rows, ours = [], case[case.definition.answer.name]
    for code in codes.beside(case.definition):
        ev, answer = codes.evaluate(code, case), code.answer
        value = ev[answer.name]
        text = "–" if math.isnan(value) else f"{answer.name} = {computed_text(value, answer.unit, say)}"
        ratio = figures(value / ours, 3) if ours > 0 and not math.isnan(value) else ""
        rows.append(CodeRow(say(code.title), text, ratio, _remark(ev, 0, say)))
    return rows


def code_header(definition: ModelSpec, say: Locale) -> list[str]:
    return [say("Code", "規準"), say("Value", "値"), f"÷ {definition.answer.name}", say("Remarks", "備考")]


def code_blocks(case: Evaluation, say: Locale) -> list[str]:
    rows = [
        [md.label(title), md.label(value), ratio, md.prose(remark)]
        for title, value, ratio, remark in code_rows(case, say)
    ]
    if not rows:
        return []
    table = md.table([md.label(cell) for cell in code_header(case.definition, say)], "lrrl", rows)
    return [say("## Beside the design codes", "## 規準式との比較"), table, md.prose(say(codes.CAUTION))]


def code_headings(code: ModelSpec, say: Locale) -> tuple[str, str]:
    return heading(code.name, say.unit(code.answer.unit).name), f"{code.name} remarks"


def code_columns(ev: Evaluation, say: Locale) -> dict[str, Any]:
    """For each code, its answer and its remarks. A case that the model refuses may still have one."""
    columns: dict[str, Any] = {}
    for code in codes.beside(ev.definition):
        theirs = codes.evaluate(code, ev)
        values = np.broadcast_to(say.convert(theirs[code.answer.name], code.answer.unit), ev.shape).ravel()
        remarks = np.array([_remark(theirs, index, say) for index in range(theirs.size)], dtype=object)
        remarks = np.broadcast_to(remarks.reshape(theirs.shape), ev.shape).ravel()
        columns.update(zip(code_headings(code, say), (values, remarks), strict=True))
    return columns
