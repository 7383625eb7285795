"""The head of a calculation: its answer, its verdict with what that covers, and its warnings."""

import math
from typing import Any, NamedTuple

import numpy as np

from rcnb.core.definition import Severity
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Symbol
from rcnb.core.text import DIGITS, Text, figures
from rcnb.core.units import Locale, computed_text, shown
from rcnb.views import markdown as md

VERDICT_MARKS = {"OK": "✓ OK", "NG": "× NG"}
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
_BORROWED = Text(
    "Not given, and taken from the worked example {example}: {names}.",
    "入力がなく、計算例「{example}」の値を用いたもの: {names}。",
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


def utilisation_text(value: float) -> str:
    """With enough figures that an NG does not read 1.000."""
    digits = DIGITS
    while value > 1 and float(figures(value, digits)) <= 1 and digits < 13:
        digits += 1
    return figures(value, digits if float(figures(value, digits)) > 1 else DIGITS)


def design_strength(ev: Evaluation) -> Any:
    """What the demand is set against, in its unit. NaN where there is none."""
    check = ev.definition.member_check
    if check is None:
        return np.full(ev.shape, np.nan)[()]
    with np.errstate(all="ignore"):
        values = ev.compute(check.design_strength) / shown(ev.definition.symbols["demand"].unit).size
    return np.broadcast_to(np.where(ev.failed, np.nan, values), ev.shape)[()]


def answer_text(case: Evaluation, symbol: Symbol, say: Locale) -> str:
    """A result with its unit, or nothing where it has no value."""
    value, definition = case[symbol.name], case.definition
    if symbol.choices:
        return say(symbol.choices[value]) if value else ""
    if math.isnan(value):
        return ""
    if case.given.get(symbol.name):
        return say.amount(value, symbol.unit)
    if definition.has_check and symbol.name == "utilisation":
        return utilisation_text(value)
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


def _verdict_line(case: Evaluation, say: Locale) -> str:
    unit = case.definition.symbols["demand"].unit
    words = Text(
        "The utilisation is {ratio}, for a demand of {demand} and a design strength of {strength}.",
        "照査値は {ratio} である（作用 {demand}、設計耐力 {strength}）。",
    )
    demand = say.amount(case["demand"], unit)
    if "gamma_i" in case.definition.check_inputs and case["gamma_i"] != 1:
        demand += f" × {say.amount(case['gamma_i'], '')}"
    strength = computed_text(float(design_strength(case)), unit, say)
    return say(words.fill(ratio=utilisation_text(case["utilisation"]), demand=demand, strength=strength))


def headline(member: Evaluation, say: Locale) -> Headline:
    definition, case = member.definition, member.row(0)
    answer, *others = definition.headline
    value = answer_text(case, answer, say)
    if value and say.units == "si" and any(step.system == "kgf" for step in definition.steps.values()):
        value += f" ({answer_text(case, answer, Locale(say.lang, 'kgf'))})"  # as the paper prints it
    value = f"{md.spoken(answer.name, definition, say)} = {value}" if value else say("no value", "値なし")
    check = definition.member_check
    beside = _labelled(case, [*others, *(check.beside if check else ())], say)
    factors = [name for name in definition.inputs if name in definition.material_factors and case.given[name]]
    if factors:
        listed = ", ".join(f"{name} = {say.amount(case[name], '')}" for name in factors)
        beside.append(say(_AT_DESIGN_STRENGTHS.fill(factors=listed)))

    verdict = line = covers = evidence = borrowed = ""
    if check and case["verdict"]:
        verdict, line, covers = case["verdict"], _verdict_line(case, say), say(check.covers)
        evidence = say(definition.evidence_line) if definition.evidence_line else ""
    elif check and member.source and not case.given["demand"]:
        line = say(NOT_CHECKED)
    if member.borrowed and member.case_name is None:
        borrowed = say(_BORROWED.fill(example=member.example.name, names=", ".join(member.borrowed)))
    return Headline(
        answer=f"{md.capital(say(answer.meaning))}: {value}",
        beside=beside,
        verdict=verdict,
        verdict_line=line,
        covers=covers,
        evidence=evidence,
        borrowed=borrowed,
        warnings=messages(member, "warning", say),
    )


def headline_blocks(member: Evaluation, say: Locale) -> list[str]:
    """The headline as marked block quotes."""
    head, definition = headline(member, say), member.definition

    def sentence(text: str) -> str:
        return md.sentence(text, definition, say)

    lines = [f"**{md.label(head.answer)}**", " · ".join(map(md.label, head.beside)), sentence(head.borrowed)]
    if not head.verdict:
        lines.append(sentence(head.verdict_line))
    blocks = [md.marked("answer", md.quote(lines))]
    if head.verdict:
        mark, line = VERDICT_MARKS[head.verdict], sentence(head.verdict_line)
        first = f"**{mark}** {line}" if head.verdict == "OK" else f"**{mark}: {line}** "
        scope = sentence(say(" ", "").join([head.covers, head.evidence]))
        blocks.append(md.marked(f"verdict-{head.verdict.lower()}", md.quote([first.strip(), scope])))
    if head.warnings:
        blocks.append(md.marked("warnings", md.quote(f"⚠ {sentence(warning)}" for warning in head.warnings)))
    return blocks
