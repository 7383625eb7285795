"""The head of a calculation: its answer, its verdict with what that covers, and its warnings."""

import math
from typing import NamedTuple

import numpy as np

from rcnb.core.assessment import BORROWED, Assessment, assess
from rcnb.core.definition import Severity
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Symbol
from rcnb.core.text import Text
from rcnb.core.units import Locale, computed_text
from rcnb.views import markdown as md
from rcnb.views import verdict

# How a case stands to the model's range, which is no verdict.
STATUS = {
    "ok": Text("in range", "範囲内"),
    "warning": Text("warning", "警告あり"),
    "error": Text("no result", "計算不能"),
}
NOT_CHECKED = Text(
    "No demand was given, so nothing was checked.", "作用する断面力の入力がないため、照査は行っていない。"
)
_AT_DESIGN_STRENGTHS = Text(
    "Worked at the design strengths of the materials, with {factors}.",
    "材料の設計強度を用いて計算している（{factors}）。",
)


class Headline(NamedTuple):
    """In plain text. What does not apply is empty."""

    answer: str  # Shear strength: V_y = 421.1 kN
    beside: list[str]
    verdict: str  # OK or NG
    verdict_line: str  # follows the verdict's mark
    covers: str
    evidence: str
    borrowed: str
    warnings: list[str]
    assessment: Assessment


def messages(member: Evaluation, severity: Severity, say: Locale) -> list[str]:
    """A member's messages. One that holds for only some of its segments says which."""
    where: dict[str, list[str]] = {}
    for index in range(member.size):
        for message in member.messages(index, severity, say):
            where.setdefault(message, []).append(str(index + 1))
    found = []
    for message, numbers in where.items():
        if len(numbers) < member.size:
            message = say("Segment ", "区間 ") + f"{', '.join(numbers)}: {message}"
        found.append(message)
    return found


def answer_text(case: Evaluation, symbol: Symbol, say: Locale) -> str:
    """A result with its unit, or nothing where it has no value."""
    value, definition = case[symbol.name], case.definition
    if definition.has_check and symbol.name == "verdict" and value:
        return say(verdict.MARKS[assess(case).tick])
    if symbol.choices:
        return say(symbol.choices[value]) if value else ""
    if math.isnan(value):
        return ""
    if case.given.get(symbol.name):
        return say.amount(value, symbol.unit)
    if definition.has_check and symbol.name == "utilisation":
        return verdict.utilisation_text(value, case["verdict"])
    text = computed_text(value, symbol.unit, say)
    if symbol.name in definition.one_in and 0 < value < 1:
        return f"1/{1 / value:.0f} ({text})" if value < 0.1 else f"1/{1 / value:.2g} ({text})"
    return text


def _labelled(case: Evaluation, symbols: list[Symbol], say: Locale) -> list[str]:
    found = []
    for symbol in symbols:
        text = answer_text(case, symbol, say)
        if text:
            found.append(f"{md.capital(say(symbol.meaning))}: {text}")
    return found


def headline(member: Evaluation, say: Locale) -> Headline:
    definition, case = member.definition, member.row(0)
    answer, *others = definition.headline
    value = answer_text(case, answer, say)
    if value and say.units == "si" and any(step.system == "kgf" for step in definition.steps.values()):
        value += f" ({answer_text(case, answer, Locale(say.lang, 'kgf'))})"  # as the paper prints it
    value = f"{md.spoken(answer.name, definition, say)} = {value}" if value else say("no value", "値なし")
    for check in (definition.unchosen or definition).checks:
        others += check.beside
    beside = _labelled(case, others, say)
    factors = [name for name in definition.inputs if name in definition.material_factors and case.given[name]]
    if factors:
        listed = ", ".join(f"{name} = {say.amount(case[name], '')}" for name in factors)
        beside.append(say(_AT_DESIGN_STRENGTHS.fill(factors=listed)))

    assessment, covers, evidence, borrowed = assess(member), "", "", ""
    line = verdict.verdict_line(assessment, say)
    if assessment.verdict:
        covers, evidence = verdict.covers(definition, say), verdict.evidence(definition, say)
    elif definition.has_check and member.source and not case.given["demand"] and not member.source.doubts:
        line = say(NOT_CHECKED)
    if member.borrowed and member.case_name is None:
        borrowed = say(BORROWED.fill(example=member.example.title, names=", ".join(member.borrowed)))
    return Headline(
        answer=f"{md.capital(say(answer.meaning))}: {value}",
        beside=beside,
        verdict=assessment.verdict,
        verdict_line=line,
        covers=covers,
        evidence=evidence,
        borrowed=borrowed,
        warnings=messages(member, "warning", say),
        assessment=assessment,
    )


def checks_table(assessment: Assessment, say: Locale) -> str:
    rows = []
    for check in assessment.checks:
        cells = [md.literal(cell) for cell in verdict.check_cells(check, say)]
        rows.append([f"**{cell}**" for cell in cells] if check is assessment.governing else cells)
    return md.table(verdict.checks_header(say), "llrrr", rows)


def headline_blocks(member: Evaluation, say: Locale) -> list[str]:
    """The headline as marked block quotes. A verdict leads, and then the model's own answer is in small type."""
    head, definition = headline(member, say), member.definition
    assessment = head.assessment

    def sentence(text: str) -> str:
        return md.sentence(text, definition, say)

    warnings = [md.marked("warnings", md.quote(f"⚠ {sentence(one)}" for one in head.warnings))] if head.warnings else []
    checks = [checks_table(assessment, say)] if len(assessment.checks) > 1 else []
    if not assessment.verdict:
        lines = [f"**{md.label(head.answer)}**", " · ".join(map(md.label, head.beside))]
        lines += [sentence(head.borrowed), sentence(head.verdict_line)]
        checks = checks if member.given.get("demand", np.False_).any() else []
        return [md.marked("answer", md.quote(lines)), *warnings, *checks]
    mark, line = say(verdict.MARKS[assessment.tick]), md.literal(head.verdict_line)
    first = f"**{mark}: {line}**" if assessment.tick == "ng" else f"**{mark}** {line}"
    reasons = [f"⚠ {sentence(reason)}" for reason in verdict.reasons(assessment, say)]
    scope = sentence(say(" ", "").join([head.covers, head.evidence]))
    box = md.marked(f"verdict-{assessment.tick}", md.quote([first, *reasons, scope]))
    return [box, *checks, " · ".join(map(md.label, [head.answer, *head.beside]))]
