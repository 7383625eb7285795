"""What a sheet says of the tables that its member came from: notes, forces, load cases, and what was not used."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from rcnb.core.assessment import Assessment, assess_load_cases
from rcnb.core.evaluation import Evaluation
from rcnb.core.expr import Symbol
from rcnb.core.source import Source, Term
from rcnb.core.text import Text, as_typed, short
from rcnb.core.units import Locale
from rcnb.views import markdown as md
from rcnb.views import verdict
from rcnb.views.columns import heading

_STATED = Text("Stated by the user: {statement}", "利用者による指定: {statement}")
_FACES = Text(
    "The faces have different bars. The weaker face, with {taken}, is worked out; the other has {other}.",
    "面により鉄筋が異なる。弱い側の {taken} の面について計算した（反対側の面は {other}）。",
)
_FROM = Text("{meaning}: {value}, from the load case {name}.", "{meaning}: {value}（荷重ケース {name}）")
_ENVELOPE = Text(
    "Each is the greatest in size among the load cases, so they may come from different ones. That is on the safe side.",
    "それぞれ全荷重ケースで絶対値が最大のものであり、荷重ケースが異なることがある（安全側）。",
)
_READ_FROM = Text(
    "Read from {file}, and listed worst first. The working is for the case that governs.",
    "{file} による。照査値の大きい順に示す。計算は決定ケースについて示した。",
)
_WITH_ENVELOPE = Text(
    " Each is checked with the member's greatest {forces}.", "各ケースの照査には、部材の最大の{forces}を用いた。"
)
_NOT_CHECKED = Text(" Not checked: {forces}.", "照査していない断面力: {forces}。")


def note_lines(member: Evaluation, source: Source, say: Locale) -> list[str]:
    lines = [say(note) for note in source.notes]
    for name, other in source.other_face.items():
        bars = member.entries[name].bars
        taken = bars.flat[0].text if bars is not None and bars.flat[0] else short(member.row(0)[name])
        lines.append(say(_FACES.fill(taken=taken, other=other)))
    lines += [say(_STATED.fill(statement=statement)) for statement in source.statements]
    return [md.prose(line) for line in lines]


def _figure(value: float, symbol: Symbol, say: Locale) -> str:
    """With digits to spare, as a sum's terms may cancel."""
    return short(say.convert(value, symbol.unit), 6)


def _sum_rows(symbol: Symbol, terms: Sequence[Term], total: float, name: str, say: Locale) -> list[list[str]]:
    rows = []
    for term in terms:
        value, share = _figure(term.value, symbol, say), _figure(term.factor * term.value, symbol, say)
        rows.append(["", md.literal(term.load), md.literal(term.cell), as_typed(term.factor), value, share])
    rows[0][0] = md.label(heading(md.capital(say(symbol.meaning)), say.unit(symbol.unit).label))
    return [*rows, ["", f"**{md.literal(name)}**", "", "", "", f"**{_figure(total, symbol, say)}**"]]


def forces(member: Evaluation, source: Source, say: Locale) -> Iterator[str]:
    """The load case of each force; and for a combination, its sum term by term."""
    case, symbols = member.row(0), member.definition.symbols
    names = {force: name for force, name in source.load_case_names().items() if force in symbols}
    if source.sums:
        rows = []
        for force, name in names.items():
            total = sum(term.factor * term.value for term in source.sums[force])
            rows += _sum_rows(symbols[force], source.sums[force], round(total, 9), name, say)
        yield say("### Forces of the governing combinations", "### 決定組合せの断面力")
        header = say("Force|Load case|Cell|Factor|Value|Factor × value", "断面力|荷重ケース|セル|係数|値|係数 × 値")
        yield md.table(header.split("|"), "lllrrr", rows)
    elif len(names) > 1:
        lines = []
        for force, name in names.items():
            meaning, value = md.capital(say(symbols[force].meaning)), say.amount(case[force], symbols[force].unit)
            lines.append(md.literal(say(_FROM.fill(meaning=meaning, value=value, name=name))))
        yield md.bullets(lines)
    if len(names) > 1:
        yield say(_ENVELOPE)


def _severity(assessment: Assessment) -> float:
    return assessment.governing.utilisation if assessment.governing else math.inf


def load_cases(member: Evaluation, source: Source, say: Locale) -> Iterator[str]:
    assessments, definition = assess_load_cases(member), member.definition
    if not assessments:
        return
    own = dict.fromkeys(["demand", *(check.force for check in definition.checks if check.force in source.governing_of)])
    shown = [definition.symbols[name] for name in (own if not source.sums else {**own, **source.governing_of})]
    others = list(dict.fromkeys(header for one in source.load_cases for header in one.others))
    rows: list[list[str]] = []
    for one, found in sorted(zip(source.load_cases, assessments, strict=True), key=lambda pair: -_severity(pair[1])):
        name, mark = md.literal(one.name), say(verdict.MARKS[found.tick]).replace(" ", "\u00a0")
        if not rows:
            name = f"**{name}** " + say("(governs)", "（決定ケース）")
        values = {"demand": one.demand, **one.forces}
        cells = [_figure(values[force.name], force, say) if force.name in values else "" for force in shown]
        ratio = verdict.printed(found.governing, say).utilisation if found.governing else ""
        texts = [md.literal(one.others.get(header, "")) for header in others]
        rows.append([name, md.literal(one.cell), *cells, ratio, f"**{mark}**" if found.tick == "ng" else mark, *texts])
    header = [
        say("Load case", "荷重ケース"),
        say("Sum (place)", "組合せ（位置）") if source.sums else say("Cell", "セル"),
    ]
    for force in shown:
        meaning = say("Demand", "作用") if force.name == "demand" else md.capital(say(force.meaning))
        header.append(md.literal(heading(meaning, say.unit(force.unit).label)))
    header += [say("Utilisation", "照査値"), say("Verdict", "判定"), *map(md.literal, others)]

    words = say(_READ_FROM.fill(file=source.forces_file))
    read = definition.read_by("utilisation")
    held = [say(definition.symbols[name].meaning) for name in source.governing_of if name in read and name not in own]
    if held:
        words += say(_WITH_ENVELOPE.fill(forces=say(" and ", "と").join(held)))
    if source.not_checked:
        words += say(_NOT_CHECKED.fill(forces=", ".join(source.not_checked)))
    yield say("## Load cases", "## 荷重ケース")
    yield md.literal(words)
    yield md.table(header, "ll" + "r" * (len(shown) + 1) + "l" + "r" * len(others), rows)


def not_used(details: Mapping[str, Any], say: Locale) -> Iterator[str]:
    if details:
        listed = say("; ", "、").join(
            f"{md.literal(key) or '-'}: {md.literal(value)}" for key, value in details.items()
        )
        yield say("**Columns that were not used** in the calculation: ", "**計算に使用していない列**: ") + listed
