"""The working of one member: the steps that its results rest on, under their headings."""

import math
from collections.abc import Iterable, Iterator

from rcnb.core.definition import Step
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.views import markdown as md
from rcnb.views.answer import answer_text
from rcnb.views.steel import bars_step
from rcnb.views.working import governing, put_back, work


def equation_label(eq: str | Text, say: Locale) -> str:
    if isinstance(eq, Text) or not eq:
        return say(eq)
    return say((Text("eqs. {eq}", "式({eq})") if "," in eq else Text("eq. {eq}", "式({eq})")).fill(eq=eq))


def traced(case: Evaluation) -> set[str]:
    """The names of all that the results and warnings of this case rest on."""
    definition, found = case.definition, set()
    todo = [symbol.name for symbol in case.results() if symbol.name not in definition.inputs]
    for check in definition.checks:
        todo += [check.utilisation, *(symbol.name for symbol in check.beside)]
    for finding in case.findings_at(0, "warning"):
        todo += finding.names
    while todo:
        name = todo.pop()
        if name in found or math.isnan(case.values[name]):
            continue
        if name in definition.steps and not case.given.get(name):
            chosen = governing(case, definition.steps[name])
            todo += [symbol.name for symbol in chosen.symbols]
            if chosen.is_alias:
                continue
        found.add(name)
    return found


def caption(step: Step, eq: str | Text, say: Locale, word: str = "") -> str:
    words, label = md.label(md.capital(say(step.symbol.meaning))), md.label(equation_label(eq, say))
    if word:
        words += f": **{md.label(word)}**"
    if label:
        words += f" <em>({label})</em>" if say.lang == "en" else f" <em>{label}</em>"
    return md.marked("step", words)


def _step(case: Evaluation, step: Step, say: Locale, segments: list[Evaluation]) -> str:
    working = work(case, step, say, segments)
    word = answer_text(case, step.symbol, say) if step.symbol.choices else ""
    blocks = [caption(step, working.eq, say, word), f"$$\n{working.latex}\n$$"]
    for name, term in working.governs:
        words = say(
            Text("In the {name}, ${term}$ governs.", "{name} は ${term}$ で決まる。").fill(name=name, term=term)
        )
        blocks.append(md.marked("governs", words))
    return "\n\n".join([*blocks, *working.remarks])


def _steps_of(case: Evaluation, names: set[str], summed: bool | None) -> Iterator[tuple[Text | None, Evaluation, Step]]:
    """Each step to show, with the heading that opens before it. Bars come once their section is known."""
    definition = case.definition
    steel: dict[str | None, list[tuple[Evaluation, Step]]] = {}
    for name, spec in definition.inputs.items():
        found = bars_step(case, spec) if name in names and not summed else None
        if found:
            after = definition.bars_wait_for(spec)
            steel.setdefault(after if after and not case.given.get(after) else None, []).append(found)
    # Without a heading for the first step, one for the steel would cover them all.
    heading = Text("Steel", "鉄筋量") if next(iter(definition.steps)) in definition.sections else None
    for found in steel.get(None, []):
        yield heading, *found
        heading = None
    heading = None
    for name, step in definition.steps.items():
        if summed not in (None, step.summed):
            continue
        heading = definition.sections.get(name, heading)
        if name in names and not case.given.get(name):
            yield heading, case, step
            heading = None
        for found in steel.get(name, []):
            yield None, *found


def taken(member: Evaluation, say: Locale, only: Iterable[str] | None = None) -> Iterator[tuple[str, Evaluation, Step]]:
    """Each step that was taken, or just those in `only`: the heading that opens before it if any, its case, and itself."""
    segments = member.rows()
    parts: list[tuple[Evaluation, bool | None, str]] = [(segments[0], None, "")]
    if len(segments) > 1:
        parts = [(one, False, say("Segment ", "区間 ") + str(number)) for number, one in enumerate(segments, 1)]
        parts.append((segments[0], True, ""))
    for case, summed, title in parts:
        names = traced(case) if only is None else {name for name in only if not math.isnan(case.values[name])}
        for number, (heading, values, step) in enumerate(_steps_of(case, names, summed)):
            opening = ""
            if title and number == 0:
                opening = title
            elif heading and not title and only is None:
                opening = md.label(say(heading))
            yield opening, values, step


def working(member: Evaluation, say: Locale, only: Iterable[str] | None = None) -> Iterator[str]:
    """The steps that were taken, under their headings; or just the steps named in `only`."""
    segments = member.rows()
    for opening, case, step in taken(member, say, only):
        if opening:
            yield f"### {opening}"
        yield _step(case, step, say, segments)


def balances(case: Evaluation, say: Locale) -> Iterator[str]:
    """The results, put back into the equations that they solve."""
    if case.definition.balances:
        yield say("### The results, put back into the equations", "### 釣合い式への代入による検算")
    for step in case.definition.balances:
        yield f"{caption(step, step.eq, say)}\n\n$$\n{put_back(case, step, say)}\n$$"
