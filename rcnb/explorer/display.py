"""The answer, plot, drawing and working. They reach the page in one message, so they always belong together."""

import math
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from html import escape
from itertools import islice
from typing import Any

import numpy as np

from rcnb.core import codes
from rcnb.core.assessment import Assessment, CheckResult
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale, with_unit
from rcnb.explorer.controls import plain_label, symbol_html
from rcnb.explorer.plots import plot
from rcnb.explorer.state import State
from rcnb.export.html import from_markdown
from rcnb.views import markdown as md
from rcnb.views import verdict
from rcnb.views.answer import Headline, answer_text, headline, messages
from rcnb.views.codes import CodeRow, code_header, code_rows
from rcnb.views.inputs import value_text
from rcnb.views.sheet import caveats
from rcnb.views.steps import working

_MOST_DIFFERENCES = 4
_FORMULA = re.compile(r"\$\$(.+?)\$\$", re.DOTALL)
_PHONE_ROOM = 22  # em
_FIGURES = Text("Demand {demand}, design strength {strength}", "作用 {demand}、設計耐力 {strength}")
_IDLE = Text(
    "{names} is not used, as its check is not chosen. It is kept.",
    "{names} は、その照査が選ばれていないため使いません。値は残っています。",
)
_DROPPED = Text("No longer taken from {example}: {values}.", "「{example}」の次の値は使われなくなりました: {values}。")


@lru_cache(maxsize=1024)
def _html(block: str) -> str:
    return str(from_markdown(block))


def narrowed(block: str) -> str:
    """With its formulas broken into lines that fit a phone."""
    from rcnb.export import breaks

    def broken(found: re.Match[str]) -> str:
        rows = breaks.rows(found[1], _PHONE_ROOM)
        if len(rows) == found[1].count("\\\\") + 1 and "gathered" not in breaks.aligned(rows):
            return found[0]
        return "$$\n" + breaks.aligned(rows).replace(r"\qquad =", "=") + "\n$$"

    return _FORMULA.sub(broken, block)


def _values(member: Evaluation, name: str, say: Locale) -> str:
    symbol = member.definition.symbols[name]
    if not symbol.choices and np.isnan(member[name]).all():
        return say("empty", "空欄")
    texts = [value_text(segment, symbol, say).partition(" (")[0] or "–" for segment in member.rows()]
    if len(set(texts)) == 1:
        texts = texts[:1]
    return f"{', '.join(texts)} {say.unit(symbol.unit).label}".strip()


def _differences(state: State, member: Evaluation, pinned: Evaluation) -> str:
    """The inputs of the pinned case that are not those of the present one."""
    definition, say, found = member.definition, state.say, []
    if member.size != pinned.size:
        found.append(say("segments: ", "区間数: ") + str(pinned.size))
    for name in definition.inputs:
        is_of_the_check = name in definition.check_inputs and name not in definition.material_factors
        if is_of_the_check or name not in pinned.given:
            continue
        if member.given[name].any() or pinned.given[name].any():
            then = _values(pinned, name, say)
            if then != _values(member, name, say):
                found.append(f"{symbol_html(state, name)} = {escape(then)}")
    if len(found) > _MOST_DIFFERENCES:
        found[_MOST_DIFFERENCES:] = ["…"]
    return f" ({'; '.join(found)})" if found else ""


def _beside_pinned(state: State, member: Evaluation, pinned: Evaluation) -> str:
    answer, say = member.definition.answer, state.say
    text = escape(answer_text(pinned.row(0), answer, say)) or say("no value", "値なし")
    line = f"{say('Pinned', '固定したケース')}: {md.label(answer.name)} = {text}{_differences(state, member, pinned)}"
    now, before = member.row(0)[answer.name], pinned.row(0)[answer.name]
    if not answer.choices and before and math.isfinite(now / before):
        line += f" · {say('this case', 'このケース')} <b>{now / before - 1:+.1%}</b>"
    return line


def _codes_line(rows: list[CodeRow], say: Locale) -> str:
    """The codes' values, to be seen with the answer. Their remarks are in the table under the working."""
    parts = []
    for row in rows:
        value = row.value.partition(" = ")[2] or say("does not apply", "適用外")
        parts.append(
            f'<span title="{escape(plain_label(row.remark))}">{escape(row.title)}: <b>{escape(value)}</b></span>'
        )
    return " · ".join(parts)


def _table_row(tag: str, cells: Iterable[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{md.label(cell)}</{tag}>" for cell in cells) + "</tr>"


def _codes_table(rows: list[CodeRow], member: Evaluation, say: Locale) -> list[str]:
    """As the sheet's, but without Markdown, which would be converted again at every move of a slider."""
    if not rows:
        return []
    table = _table_row("th", code_header(member.definition, say)) + "".join(_table_row("td", row) for row in rows)
    heading = say("Beside the design codes", "規準式との比較")
    return [f"<h2>{heading}</h2><table>{table}</table><p>{escape(say(codes.CAUTION))}</p>"]


def _sentence(text: str, state: State) -> str:
    return md.sentence(text, state.definition, state.say)


def _model_answer(member: Evaluation, head: Headline, say: Locale) -> str:
    meaning = say(member.definition.answer.meaning)
    value = head.answer.removeprefix(f"{md.capital(meaning)}: ")
    return f'<strong class="rcnb-headline">{md.label(value)}</strong> <span class="rcnb-meaning">{md.label(meaning)}</span>'


def _verdict(assessment: Assessment, governing: CheckResult, say: Locale) -> str:
    """The mark, and then one ratio, one demand and one design strength."""
    found = verdict.printed(governing, say)
    mark = f"<b>{say(verdict.MARKS[assessment.tick])}</b> {say('utilisation', '照査値')} {found.utilisation}"
    figures = _FIGURES.fill(demand=verdict.demand_text(found), strength=with_unit(found.strength, found.unit))
    return (
        f'<span class="rcnb-verdict rcnb-{assessment.verdict} rcnb-tick-{assessment.tick}">{mark}</span> '
        f'<span class="rcnb-figures-of-check">{md.label(say(figures))}</span>'
    )


def _checks_table(assessment: Assessment, say: Locale) -> str:
    """An explorer has no load cases, so their column is left out."""
    name, _, *figures = verdict.checks_header(say)
    table = _table_row("th", [name, *figures])
    for check in assessment.checks:
        name, _, *figures = verdict.check_cells(check, say)
        if check is assessment.governing:
            table += _table_row("td", [f"▸ {name}", *figures]).replace("<tr>", '<tr class="rcnb-governs">')
        else:
            table += _table_row("td", [name, *figures])
    return f'<table class="rcnb-checks">{table}</table>'


def _measured(member: Evaluation, say: Locale) -> list[str]:
    """The test's own value, while the member is the specimen at the strengths that it had."""
    example, definition = member.example, member.definition
    is_factored = any(member.given[name].any() for name in definition.material_factors)
    if example is None or example.measured is None or member.case_name is None or is_factored:
        return []
    text = f"{say('Measured in the test', '実験値')}: {say.amount(example.measured, definition.answer.unit)}"
    if "back-calculated" in example.origins.values():
        text += say(" (some inputs are back-calculated)", "（入力の一部は逆算値）")
    return [text]


def _paragraphs(lines: list[tuple[str, str]]) -> str:
    return "".join(f'<p class="rcnb-{kind}">{line}</p>' for kind, line in lines if line)


def _answer(state: State, member: Evaluation, rows: list[CodeRow]) -> str:
    """The verdict leads, with all that qualifies it. A phone shows only a few lines of what is under `about`."""
    say, head = state.say, headline(member, state.say)
    assessment, answer = head.assessment, _model_answer(member, head, say)
    has_demand = bool(assessment.checks) and member.given["demand"].any()
    if assessment.governing is None:
        if has_demand:
            answer += f' <span class="rcnb-tag">{say(verdict.MARKS[assessment.tick])}</span>'
        lead = [("first", answer), *(("warning", f"⚠ {_sentence(one, state)}") for one in head.warnings)]
        lead.append(("aside", _sentence(head.borrowed, state)))
    else:
        lead = [("first", _verdict(assessment, assessment.governing, say))]
        said = []
        for one in sorted(assessment.qualifiers, key=lambda one: one.kind != "borrowed"):
            if one.words(say) not in said:
                said.append(one.words(say))
                lead.append(("warning" if one.kind == "warning" else "reason", f"⚠ {_sentence(said[-1], state)}"))
        lead.append(("second", answer))
    table = _checks_table(assessment, say) if has_demand and len(assessment.checks) > 1 else ""
    about = [
        ("covers", _sentence(say(" ", "").join([head.covers, head.evidence]), state)),
        ("beside", " · ".join(map(md.label, [*head.beside, *_measured(member, say)]))),
        ("codes rcnb-aside", _codes_line(rows, say)),
    ]
    if state.pinned is not None:
        about.append(("pinned", _beside_pinned(state, member, state.pinned)))
    return f'{_paragraphs(lead)}{table}<div class="rcnb-about">{_paragraphs(about)}</div>'


def _working(member: Evaluation, rows: list[CodeRow], say: Locale, is_narrow: bool) -> Iterator[str]:
    definition = member.definition
    yield _html(say("## Working", "## 計算"))
    for block in working(member, say):
        yield _html(narrowed(block) if is_narrow else block)
    yield from _codes_table(rows, member, say)
    limits = caveats(definition, messages(member, "note", say), say)
    yield _html(say("## Limits", "## 適用上の注意"))
    yield _html(md.bullets(md.sentence(one, definition, say) for one in limits))
    yield _html(f"{say('Source', '出典')}: {md.literal(say(definition.source))}")


def _notice(words: str, action: str, label: str, say: Locale) -> str:
    close = f'<button type="button" data-do="dismiss" aria-label="{say("Close", "閉じる")}">×</button>'
    return f'<p class="rcnb-notice">{words} <button type="button" data-do="{action}">{label}</button> {close}</p>'


def notices(state: State) -> str:
    """What went without a touch of the user's, with the button that brings it back."""
    say, lender, found = state.say, state.paper.example(state.lender), ""
    if state.dropped and lender is not None:
        was = lender.evaluate(state.definition)
        values = "; ".join(f"{symbol_html(state, name)} = {escape(_values(was, name, say))}" for name in state.dropped)
        words = say(_DROPPED.fill(values=values, example=escape(say(lender.title))))
        found += _notice(words, "put_back", say("Put back", "戻す"), say)
    idle = [name for name in state.idle if state.own[name] is not None]
    if idle:
        every = state.model.with_checks(state.model.definition.check_names, idle).definition.symbols
        names = md.label(md.capital(", ".join(say(every[name].meaning) for name in idle if name in every)))
        found += f'<p class="rcnb-notice">{say(_IDLE.fill(names=names))}</p>'
    if state.offered is not None:
        words = say("You entered other values last time.", "前回入力した値が残っています。")
        found += _notice(words, "take_offer", say("Use them", "その値を使う"), say)
    return found


def refusal(errors: Iterable[str], say: Locale) -> dict[str, Any]:
    """`errors` are HTML."""
    answer = f'<p><strong class="rcnb-headline">{say("No result", "結果なし")}</strong></p>'
    answer += "".join(f'<p class="rcnb-error">⚠ {error}</p>' for error in errors)
    return {"answer": answer, "plot": None, "drawing": "", "working": []}


def content(state: State) -> dict[str, Any]:
    """All that the display shows. With a bad input, that is the reason and nothing else."""
    member, say = state.member, state.say
    if state.refusal is not None:  # it quotes a link, letter for letter
        return refusal(map(escape, state.errors), say)
    if member is None or state.errors:
        return refusal([_sentence(error, state) for error in state.errors], say)
    rows, drawing = code_rows(member.row(0), say), state.paper.drawing
    return {
        "answer": _answer(state, member, rows),
        "plot": plot(state.paper, member, state.pinned, state.sweep, say).json,
        "drawing": drawing(member, say).svg if drawing else "",
        "working": list(islice(_working(member, rows, say, state.is_narrow), state.blocks_in_view)),
        "is_partial": state.blocks_in_view is not None,
    }
