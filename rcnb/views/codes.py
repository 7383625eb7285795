"""Design-code formulas beside a model's answer."""

import math
from typing import Any, NamedTuple

import numpy as np

from rcnb.core import codes
from rcnb.core.definition import ModelSpec
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text, figures
from rcnb.core.units import Locale, computed_text
from rcnb.views import markdown as md
from rcnb.views.columns import code_headings

_DIVIDED = Text("The ratios divide by {name} = {value}. {caution}", "比の分母は {name} = {value} である。{caution}")
_DIVIDED_UNFACTORED = Text(
    "The ratios divide by {name} = {value}, which is without material factors. {caution}",
    "比の分母は、材料係数を用いない {name} = {value} である。{caution}",
)


class CodeRow(NamedTuple):
    """In plain text."""

    title: str
    value: str
    ratio: str  # to the model's answer
    remark: str


def _remark(ev: Evaluation, index: int, say: Locale) -> str:
    errors = ev.messages(index, "error", say)
    if errors:
        return say("Does not apply. ", "適用外。") + errors[0].partition(say(" Allowed:", "許容範囲:"))[0]
    limits = [say(limit) for limit in ev.definition.limits]
    return " ".join([*ev.messages(index, "warning", say), *ev.messages(index, "note", say), *limits])


def code_rows(case: Evaluation, say: Locale) -> list[CodeRow]:
    rows, ours = [], case.unfactored()[case.definition.answer.name]
    for code in case.definition.codes:
        ev, answer = codes.evaluate(code, case), code.answer
        value = ev[answer.name]
        text = "–" if math.isnan(value) else f"{answer.name} = {computed_text(value, answer.unit, say)}"
        ratio = figures(value / ours, 3) if ours > 0 and not math.isnan(value) else ""
        rows.append(CodeRow(say(code.title), text, ratio, _remark(ev, 0, say)))
    return rows


def code_header(definition: ModelSpec, say: Locale) -> list[str]:
    return [say("Code", "規準"), say("Value", "値"), f"÷ {definition.answer.name}", say("Remarks", "備考")]


def code_caution(case: Evaluation, say: Locale) -> str:
    """What stands under the rows. It has the number that the ratios divide by."""
    answer, plain = case.definition.answer, case.unfactored()
    if not plain[answer.name] > 0:
        return say(codes.CAUTION)
    words = _DIVIDED if plain is case else _DIVIDED_UNFACTORED
    value = computed_text(plain[answer.name], answer.unit, say)
    return say(words.fill(name=answer.name, value=value, caution=codes.CAUTION))


def code_blocks(case: Evaluation, say: Locale) -> list[str]:
    rows = []
    for code, row in zip(case.definition.codes, code_rows(case, say), strict=True):
        rows.append([md.label(row.title), md.label(row.value), row.ratio, md.sentence(row.remark, code, say)])
    if not rows:
        return []
    table = md.table([md.label(cell) for cell in code_header(case.definition, say)], "lrrl", rows)
    return [
        say("## Beside the design codes", "## 規準式との比較"),
        table,
        md.sentence(code_caution(case, say), case.definition, say),
    ]


def code_columns(ev: Evaluation, say: Locale) -> dict[str, Any]:
    """For each code, its answer and its remarks. A case that the model refuses may still have one."""
    columns: dict[str, Any] = {}
    for code in ev.definition.codes:
        theirs = codes.evaluate(code, ev)
        values = np.broadcast_to(say.convert(theirs[code.answer.name], code.answer.unit), ev.shape).ravel()
        remarks = np.array([_remark(theirs, index, say) for index in range(theirs.size)], dtype=object)
        remarks = np.broadcast_to(remarks.reshape(theirs.shape), ev.shape).ravel()
        columns.update(zip(code_headings(code, say), (values, remarks), strict=True))
    return columns
