"""The answer, plot, drawing and working. They reach the page in one message, so they always belong together."""

import math
from collections.abc import Iterable
from functools import lru_cache
from html import escape
from typing import Any

import numpy as np

from rcnb.core import codes
from rcnb.core.evaluation import Evaluation
from rcnb.core.units import Locale
from rcnb.explorer.controls import symbol_html
from rcnb.explorer.plots import plot
from rcnb.explorer.state import State
from rcnb.export.html import from_markdown
from rcnb.views import markdown as md
from rcnb.views.codes import CodeRow, code_header, code_rows
from rcnb.views.inputs import value_text
from rcnb.views.sheet import answer_text, caveats, messages, working

_MOST_DIFFERENCES = 4


@lru_cache(maxsize=1024)
def _html(block: str) -> str:
    return str(from_markdown(block))


def _notices(kind: str, texts: list[str]) -> str:
    return "".join(f'<p class="rcnb-{kind}">⚠ {escape(text)}</p>' for text in texts)


def _values(member: Evaluation, name: str, say: Locale) -> str:
    symbol = member.definition.symbols[name]
    if not symbol.choices and np.isnan(member[name]).all():
        return say("empty", "空欄")
    texts = [value_text(segment, symbol, say).partition(" (")[0] or "–" for segment in member.rows()]
    return f"{texts[0] if len(set(texts)) == 1 else ', '.join(texts)} {say.unit(symbol.unit).label}".strip()


def _beside_pinned(state: State, member: Evaluation, pinned: Evaluation) -> str:
    say, definition, answer = state.say, member.definition, member.definition.answer
    differences = [
        f"{symbol_html(name)} = {escape(then)}"
        for name in definition.inputs
        if name not in state.definition.check_inputs
        and (member.given[name].any() or pinned.given[name].any())
        and (then := _values(pinned, name, say)) != _values(member, name, say)
    ]
    if member.size != pinned.size:
        differences.insert(0, say("segments: ", "区間数: ") + str(pinned.size))
    listed = "; ".join(differences[:_MOST_DIFFERENCES]) + ("; …" if len(differences) > _MOST_DIFFERENCES else "")
    text = answer_text(pinned.row(0), answer, say) or say("no value", "値なし")
    line = f"{say('Pinned', '固定したケース')}: {md.label(answer.name)} = {text}" + (f" ({listed})" if listed else "")
    now, before = member.row(0)[answer.name], pinned.row(0)[answer.name]
    if not answer.choices and before and math.isfinite(now / before):
        line += f" · {say('this case', 'このケース')} <b>{now / before - 1:+.1%}</b>"
    return f'<p class="rcnb-pinned">{line}</p>'


def _verdict(case: Evaluation, say: Locale) -> str:
    if not (case.definition.has_check and case["verdict"]):
        return ""
    used = case.definition.symbols["utilisation"]
    words = f"<b>{case['verdict']}</b> {say(used.meaning)} {answer_text(case, used, say)}"
    return f' <span class="rcnb-verdict rcnb-{case["verdict"]}">{words}</span>'


def _codes_line(rows: list[CodeRow], say: Locale) -> str:
    """The codes' values, to be seen with the answer. Their remarks are in the table under the working."""
    parts = (
        f'<span title="{escape(row.remark)}">{escape(row.title)}: '
        f"<b>{escape(row.value.partition(' = ')[2]) or say('does not apply', '適用外')}</b></span>"
        for row in rows
    )
    return f'<p class="rcnb-codes rcnb-aside">{" · ".join(parts)}</p>' if rows else ""


def _codes_table(rows: list[CodeRow], member: Evaluation, say: Locale) -> list[str]:
    """As the sheet's, but without Markdown, which would be converted again at every move of a slider."""

    def line(tag: str, cells: Iterable[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{md.label(cell)}</{tag}>' for cell in cells)}</tr>"

    if not rows:
        return []
    table = line("th", code_header(member.definition, say)) + "".join(line("td", row) for row in rows)
    heading = say("Beside the design codes", "規準式との比較")
    return [f"<h2>{heading}</h2><table>{table}</table><p>{escape(say(codes.CAUTION))}</p>"]


def _answer(state: State, member: Evaluation, rows: list[CodeRow]) -> str:
    say, case, example = state.say, member.row(0), state.example
    answer, *others = state.definition.headline
    value = answer_text(case, answer, say)
    headline = f"{md.label(answer.name)} = {value}" if value else say("no value", "値なし")
    beside = [
        f"{md.label(md.capital(say(symbol.meaning)))}: <b>{text}</b>"
        for symbol in others
        if (text := answer_text(case, symbol, say))
    ]
    if example and example.measured is not None and set(example.differences(member)) <= state.definition.check_inputs:
        beside.append(f"{say('Measured in the test', '実験値')}: <b>{say.amount(example.measured, answer.unit)}</b>")
        if "back-calculated" in example.origins.values():
            beside[-1] += say(" (some inputs are back-calculated)", "（入力の一部は逆算値）")
    return (
        f'<p><strong class="rcnb-headline">{headline}</strong> '
        f'<span class="rcnb-meaning">{md.label(say(answer.meaning))}</span>{_verdict(case, say)}</p>'
        f'<p class="rcnb-beside">{" · ".join(beside)}</p>'
        + _codes_line(rows, say)
        + ("" if state.pinned is None else _beside_pinned(state, member, state.pinned))
        + _notices("warning", messages(member, "warning", say))
    )


def _working(member: Evaluation, rows: list[CodeRow], say: Locale) -> list[str]:
    definition = member.definition
    limits = caveats(definition, messages(member, "note", say), say)
    steps = [say("## Working", "## 計算"), *working(member, say)]
    closing = [
        say("## Limits", "## 適用上の注意"),
        md.bullets(map(md.prose, limits)),
        f"{say('Source', '出典')}: {md.literal(say(definition.source))}",
    ]
    return [*map(_html, steps), *_codes_table(rows, member, say), *map(_html, closing)]


def refusal(errors: list[str], say: Locale) -> dict[str, Any]:
    headline = f'<p><strong class="rcnb-headline">{say("No result", "結果なし")}</strong></p>'
    return {"answer": headline + _notices("error", errors), "plot": None, "drawing": "", "working": []}


def content(state: State) -> dict[str, Any]:
    """All that the display shows. With a bad input, that is the reason and nothing else."""
    member, say = state.member, state.say
    if member is None or state.errors:
        return refusal(state.errors, say)
    rows, drawing = code_rows(member.row(0), say), state.paper.drawing
    return {
        "answer": _answer(state, member, rows),
        "plot": plot(state.paper, member, state.pinned, state.sweep, say).json,
        "drawing": drawing(member, say).svg if drawing else "",
        "working": _working(member, rows, say),
    }
