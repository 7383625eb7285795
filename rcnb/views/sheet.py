"""The calculation sheet of one member."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from rcnb._version import __version__
from rcnb.core.definition import ModelSpec, Severity, Step
from rcnb.core.evaluation import Evaluation, computed_text
from rcnb.core.expr import Symbol
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.graphics.chart import Chart
from rcnb.views import comparison, inputs
from rcnb.views import markdown as md
from rcnb.views.blocks import Document
from rcnb.views.codes import code_blocks
from rcnb.views.steel import bars_step
from rcnb.views.working import governing, work

ERRATA = Text("Errata and gaps in the paper", "論文の誤記と欠落")


def messages(member: Evaluation, severity: Severity, say: Locale) -> list[str]:
    """A member's messages. One that holds for only some of its segments says which."""
    where: dict[str, list[str]] = {}
    for index in range(member.size):
        for message in member.messages(index, severity, say):
            where.setdefault(message, []).append(str(index + 1))
    return [
        message if len(numbers) == member.size else say("Segment ", "区間 ") + f"{', '.join(numbers)}: {message}"
        for message, numbers in where.items()
    ]


def equation_label(eq: str | Text, say: Locale) -> str:
    if isinstance(eq, Text) or not eq:
        return say(eq)
    return say(f"{'eqs.' if ',' in eq else 'eq.'} {eq}", f"式({eq})")


def answer_text(case: Evaluation, symbol: Symbol, say: Locale) -> str:
    """A result with its unit, or nothing where it has no value."""
    value = case[symbol.name]
    if symbol.choices:
        return say(symbol.choices[value]) if value else ""
    if math.isnan(value):
        return ""
    return say.amount(value, symbol.unit) if case.given.get(symbol.name) else computed_text(value, symbol.unit, say)


def caveats(definition: ModelSpec, notes: list[str], say: Locale) -> list[str]:
    """What every reader must be told, with `notes` in their place among it."""
    evidence = [say("Evidence: ", "根拠: ") + say(definition.evidence)] if definition.evidence else []
    return [say(definition.disclaimer), *evidence, *notes, *map(say, definition.limits)]


def traced(case: Evaluation) -> set[str]:
    """The names of all that the results and warnings of this case rest on."""
    definition, found = case.definition, set()
    todo = [symbol.name for symbol in definition.results if symbol.name not in definition.inputs]
    todo += [name for finding in case.findings_at(0, "warning") for name in finding.names]
    while todo:
        name = todo.pop()
        if name not in found and not math.isnan(case.values[name]):
            found.add(name)
            if name in definition.steps and not case.given.get(name):
                todo += [symbol.name for symbol in governing(case, definition.steps[name]).symbols]
    return found


def _step(case: Evaluation, step: Step, say: Locale, segments: list[Evaluation]) -> str:
    working = work(case, step, say, segments)
    caption = md.label(md.capital(say(step.symbol.meaning)))
    if step.symbol.choices:
        caption += f": **{answer_text(case, step.symbol, say)}**"
    if label := equation_label(working.eq, say):
        caption += f" <em>({label})</em>" if say.lang == "en" else f" <em>{label}</em>"
    governs = (
        say(f"In the {name}, ${term}$ governs.", f"{name} は ${term}$ で決まります。") for name, term in working.governs
    )
    return "\n\n".join([caption, f"$$\n{working.latex}\n$$", *governs])


def working(member: Evaluation, say: Locale, only: Iterable[str] | None = None) -> Iterator[str]:
    """The steps that were taken, under their headings; or just the steps named in `only`."""
    definition, segments = member.definition, member.rows()
    parts: list[tuple[Evaluation, bool | None, str]] = [(segments[0], None, "")]
    if len(segments) > 1:
        parts = [(one, False, say("Segment ", "区間 ") + str(number)) for number, one in enumerate(segments, 1)]
        parts.append((segments[0], True, ""))
    for case, summed, title in parts:
        shown = traced(case) if only is None else {n for n in only if not math.isnan(case.values[n])}
        steel = [] if summed else [bars_step(case, spec) for n, spec in definition.inputs.items() if n in shown]
        headed = only is None and next(iter(definition.steps)) in definition.sections  # or "Steel" would cover all
        heading = title or (say("Steel", "鉄筋量") if any(steel) and headed else "")
        for found in filter(None, steel):
            yield from [f"### {heading}"] if heading else []
            yield _step(*found, say, segments)
            heading = ""
        for name, step in definition.steps.items():
            if summed not in (None, step.summed):
                continue
            if name in definition.sections and not title and only is None:
                heading = say(definition.sections[name])
            if name in shown and not case.given.get(name):
                yield from [f"### {heading}"] if heading else []
                yield _step(case, step, say, segments)
                heading = ""


def _answer(case: Evaluation, say: Locale, warnings: int) -> str:
    definition = case.definition
    answer, *others = definition.headline
    value = answer_text(case, answer, say)
    if value and say.units == "si" and any(step.system == "kgf" for step in definition.steps.values()):
        value += f" ({answer_text(case, answer, Locale(say.lang, 'kgf'))})"  # as the paper prints it
    headline = f"{md.label(answer.name)} = {value}" if value else say("no value", "値なし")
    lines = [f"**{md.label(md.capital(say(answer.meaning)))}: {headline}**"]
    beside = [
        f"{md.label(md.capital(say(symbol.meaning)))}: {text}"
        for symbol in others
        if (text := answer_text(case, symbol, say))
    ]
    lines += [" · ".join(beside)] if beside else []
    if definition.has_check and case["verdict"]:
        used = answer_text(case, definition.symbols["utilisation"], say)
        lines.append(
            say(f"**{case['verdict']}**: the utilisation is {used}.", f"**{case['verdict']}**: 照査値は {used} です。")
        )
    if warnings:
        count = "a warning" if warnings == 1 else f"{warnings} warnings"
        lines.append(
            say(
                f"⚠ **This case has {count}.** See the end of the sheet.",
                f"⚠ **警告が {warnings} 件あります**。末尾を確認してください。",
            )
        )
    return "\n>\n".join(f"> {line}" for line in lines)


def _blocks(
    paper: Paper, member: Evaluation, name: str | None, say: Locale, details: Mapping[str, Any]
) -> Iterator[str | Chart]:
    definition, segments = paper.definition, member.rows()
    example, warnings = paper.example(name), messages(member, "warning", say)
    changed = example.differences(member) if example else []

    yield f"# {say(definition.title)}"
    facts = [(say("Case", "ケース"), name)] if name else []
    facts += [*details.items(), (say("Source", "出典"), say(definition.source))]
    yield md.bullets(f"**{md.literal(key) or '-'}**: {md.literal(value)}" for key, value in facts)
    yield _answer(segments[0], say, len(warnings))
    if paper.drawing:
        yield paper.drawing(member, say).markdown

    yield say("## Inputs", "## 入力")
    used = {name for segment in segments for name in traced(segment)}
    used |= {s.name for item in definition.program if not isinstance(item, Step) for s in item.condition.symbols()
             if s.name in definition.inputs and member.given[s.name].any()}  # fmt: skip
    yield from inputs.tables(segments, inputs.origins(member, example), used, say)
    if changed:
        listed = md.literal(", ".join(changed))
        yield say(
            f"Changed from the worked example of this name: {listed}.", f"同名の計算例から変更した入力: {listed}。"
        )

    yield say("## Working", "## 計算")
    yield from working(member, say)
    yield say("## Plot", "## 図")
    yield paper.plot(member, say)

    yield from code_blocks(segments[0], say)
    if example and example.known and not changed:
        yield say("## Beside the paper", "## 論文との比較")
        yield from comparison.blocks(comparison.compare(paper, say, [example]), say, with_cases=False)
    if warnings:
        yield say("## Warnings", "## 警告")
        yield "\n>\n".join(f"> ⚠ {md.prose(warning)}" for warning in warnings)
    yield say("## Limits", "## 適用上の注意")
    yield md.bullets(map(md.prose, caveats(definition, messages(member, "note", say), say)))
    if example and definition.errata:
        yield f"## {say(ERRATA)}"
        yield md.bullets(md.prose(say(erratum)) for erratum in definition.errata)
    yield "---"
    yield say(
        f"rcnb {__version__}, {definition.name}. Numbers are carried at full precision and printed to four figures, "
        "or more where digits cancel.",
        f"rcnb {__version__}、{definition.name}。数値は丸めずに計算し、有効数字4桁（桁落ちがある場合はそれ以上）で表示しています。",
    )


def sheet(paper: Paper, member: Evaluation, name: str | None, say: Locale, details: Mapping[str, Any]) -> Document:
    return Document(f"{paper.definition.name} calculation sheet", _blocks(paper, member, name, say, details))
