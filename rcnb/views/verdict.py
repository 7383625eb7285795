"""An Assessment in words and figures, the same for every output."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from rcnb.core.assessment import Assessment, CheckResult
from rcnb.core.definition import ModelSpec
from rcnb.core.text import DIGITS, Text, figures, joined, rounded, short
from rcnb.core.units import Locale, with_unit

# The three shapes differ in black and white too.
MARKS = {
    "ok": Text("✓ OK", "✓ OK"),
    "conditional": Text("△ Conditional OK", "△ 条件付き OK"),
    "ng": Text("× NG", "× NG"),
    "unchecked": Text("not checked", "未照査"),
}
_COUNTS = {
    "ok": Text("{count} OK", "OK {count} 件"),
    "conditional": Text("{count} conditional OK", "条件付き OK {count} 件"),
    "ng": Text("{count} NG", "NG {count} 件"),
    "unchecked": Text("{count} not checked", "未照査 {count} 件"),
}
NONE = "–"
_MOST_DIGITS = 15
_LINE = Text(
    "The utilisation is {ratio}, for a demand of {demand} and a design strength of {strength}.",
    "照査値は {ratio} である（作用 {demand}、設計耐力 {strength}）。",
)
_GOVERNED = Text("{line} It is governed by {check}.", "{line}決定照査は {check} である。")
_SEVERAL = Text("Checked: {titles}. Nothing else is checked.", "照査の対象は、{titles}のみである。")
_BY_SEVERAL = Text("{covers} The formulas: {titles}.", "{covers}用いた式は、{titles}である。")
NOT_COMPARED = Text(
    "No code formula was compared with the printed standard.", "規準式は、いずれも規準の原文とは照合していない。"
)


class Figures(NamedTuple):
    """Without their unit, which is `unit`. One that has no value is a dash."""

    demand: str
    factor: str
    strength: str
    utilisation: str
    unit: str


def utilisation_text(value: float, verdict: str) -> str:
    """With enough figures that an NG does not read 1.000."""
    digits = DIGITS
    while verdict == "NG" and float(figures(value, digits)) <= 1 and digits < _MOST_DIGITS:
        digits += 1
    return figures(value, digits)


def printed(check: CheckResult, say: Locale) -> Figures:
    """With digits enough that a pocket calculator gets the utilisation, and the verdict, from the other three."""
    demand, strength = say.convert(check.demand, check.unit), say.convert(check.strength, check.unit)
    unit = say.unit(check.unit).name
    if not check.verdict:
        demand_text = NONE if math.isnan(demand) else short(demand)
        return Figures(demand_text, short(check.factor), figures(strength) if strength > 0 else NONE, NONE, unit)
    ratio = utilisation_text(check.utilisation, check.verdict)
    last_digit = 10.0 ** -len(ratio.partition(".")[2])
    for digits in range(DIGITS, _MOST_DIGITS + 1):
        texts = short(demand, digits), short(check.factor, digits), figures(strength, digits)
        again = abs(float(texts[0])) * float(texts[1]) / float(texts[2])
        if (again <= 1) == (check.verdict == "OK") and abs(again - float(ratio)) <= 1.49 * last_digit:
            break
    else:  # it is 1 to the last bits, and so the strength is what the demand comes to
        texts = rounded(demand, 12), texts[1], texts[2]
    return Figures(*texts, ratio, unit)


def demand_text(found: Figures) -> str:
    """With its unit, and times the structure factor if that is not 1."""
    demand = with_unit(found.demand, found.unit)
    return demand if found.factor == "1" else f"{demand} × {found.factor}"


def verdict_line(assessment: Assessment, say: Locale) -> str:
    """What follows the mark: one demand, one design strength, one ratio. Empty where there is no verdict."""
    if assessment.governing is None:
        return ""
    found = printed(assessment.governing, say)
    line = _LINE.fill(
        ratio=found.utilisation, demand=demand_text(found), strength=with_unit(found.strength, found.unit)
    )
    return say(_GOVERNED.fill(line=line, check=assessment.governing.name) if len(assessment.checks) > 1 else line)


def covers(definition: ModelSpec, say: Locale) -> str:
    """What the verdict checks, and what it does not."""
    if len(definition.checks) == 1:
        return say(definition.checks[0].covers)
    titles = say("; ", "、").join(say(check.title) for check in definition.checks)
    if definition.unchosen and all(check.force == "demand" for check in definition.checks):
        return say(_BY_SEVERAL.fill(covers=definition.unchosen.checks[0].covers, titles=titles))
    return say(_SEVERAL.fill(titles=titles))


def evidence(definition: ModelSpec, say: Locale) -> str:
    """The gist of the evidence for the checks that the verdict rests on."""
    names, lines = [check.name for check in definition.checks], []
    if definition.name in names and definition.evidence_line:
        lines.append(say(definition.evidence_line))
    if names != [definition.name]:
        lines.append(say(NOT_COMPARED))
    return say(" ", "").join(lines)


def reasons(assessment: Assessment, say: Locale) -> list[str]:
    """What qualifies the verdict, each once, in plain text."""
    return list(dict.fromkeys(qualifier.words(say) for qualifier in assessment.qualifiers))


def tally(ticks: Iterable[str]) -> Text:
    """As in: 1 OK, 2 conditional OK, 0 NG."""
    counts = Counter(ticks)
    parts = [words.fill(count=counts[tick]) for tick, words in _COUNTS.items() if counts[tick] or tick in ("ok", "ng")]
    return joined(parts)


def checks_header(say: Locale) -> list[str]:
    return say("Check|Load case|Demand|Design strength|Utilisation", "照査|荷重ケース|作用|設計耐力|照査値").split("|")


def check_cells(check: CheckResult, say: Locale) -> list[str]:
    found = printed(check, say)
    demand = NONE if found.demand == NONE else demand_text(found)
    strength = NONE if found.strength == NONE else with_unit(found.strength, found.unit)
    return [check.name, check.load_case or NONE, demand, strength, found.utilisation]
