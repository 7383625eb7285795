"""The calculation sheet of one member."""

from collections.abc import Iterator, Mapping
from typing import Any

from rcnb._version import __version__
from rcnb.core.assessment import assess
from rcnb.core.definition import ModelSpec
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import Example
from rcnb.core.paper import Paper
from rcnb.core.source import BY_HAND, TEMPLATE
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.graphics.chart import Chart
from rcnb.views import comparison, inputs, source
from rcnb.views import markdown as md
from rcnb.views.answer import headline_blocks, messages
from rcnb.views.blocks import Document
from rcnb.views.codes import code_blocks
from rcnb.views.steps import balances, working

ERRATA = Text("Errata and gaps in the paper", "論文の誤記と欠落")
_CHANGED = Text("Changed from the worked example of this name: {names}.", "同名の計算例から変更した入力: {names}。")
FOOTER = Text(
    "rcnb {version}, {model}. Numbers are carried at full precision and printed to four figures, or more where digits cancel.",
    "rcnb {version}、{model}。数値は丸めずに計算し、有効数字4桁（桁落ちがある場合はそれ以上）で表示している。",
)


def caveats(definition: ModelSpec, notes: list[str], say: Locale) -> list[str]:
    """What every reader must be told, with `notes` in their place among it."""
    evidence = [say("Evidence: ", "根拠: ") + say(definition.evidence)] if definition.evidence else []
    return [say(definition.disclaimer), *evidence, *notes, *map(say, definition.limits)]


def _is_from_a_table(member: Evaluation) -> bool:
    """Then its details are the table's other columns. A notebook alone also has a source, for its template's values."""
    if member.source is None:
        return False
    files = {cell.file for cells in member.source.cells.values() for cell in cells}
    return not files or bool(files - {TEMPLATE, BY_HAND})


def _facts(member: Evaluation, name: str | None, say: Locale, details: Mapping[str, Any]) -> str:
    facts: list[tuple[str, Any]] = []
    if name:
        is_example = member.example is not None and member.example.name == name
        facts.append((say("Case", "ケース"), say(member.example.title) if is_example else name))
    if not _is_from_a_table(member):
        facts += details.items()
    elif member.source and member.source.load_cases:
        governing = assess(member).governing
        load_case = governing.load_case if governing else member.source.load_case_names()["demand"]
        facts.append((say("Governing load case", "決定荷重ケース"), load_case))
    facts.append((say("Source", "出典"), say(member.definition.source)))
    return md.marked("facts", md.bullets(f"**{md.literal(key) or '-'}**: {md.literal(value)}" for key, value in facts))


def _inputs(
    member: Evaluation, name: str | None, example: Example | None, say: Locale, details: Mapping[str, Any]
) -> Iterator[str]:
    definition = member.definition
    yield say("## Inputs", "## 入力")
    yield from inputs.as_tables(inputs.input_rows(member, say, example), say)
    changed = example.differences(member) if example and example is not member.example else []
    if changed:
        listed = md.sentence(", ".join(changed), definition, say)
        yield say(_CHANGED.fill(names=listed))
    if member.source:
        notes = source.note_lines(member, member.source, say)
        if notes:
            yield md.bullets(notes)
        if _is_from_a_table(member):
            yield from source.not_used({key: text for key, text in details.items() if text != name}, say)
        yield from source.forces(member, member.source, say)


def _blocks(
    paper: Paper, member: Evaluation, name: str | None, say: Locale, details: Mapping[str, Any]
) -> Iterator[str | Chart]:
    definition, first = member.definition, member.row(0)
    example = member.example or paper.example(name)
    differences = example.differences(member) if example else []

    yield f"# {md.prose(say(definition.title))}"
    yield _facts(member, name, say, details)
    yield from headline_blocks(member, say)
    if paper.drawing:
        yield md.marked("drawing", paper.drawing(member, say).markdown)
    yield from _inputs(member, name, example, say, details)

    yield say("## Working", "## 計算")
    yield from working(member, say)
    yield from balances(first, say)
    yield say("## Plot", "## 図")
    yield paper.plot(member, say)

    yield from code_blocks(first, say)
    if example and example.known and not differences:
        yield say("## Beside the paper", "## 論文との比較")
        yield from comparison.blocks(comparison.compare(paper, say, [example]), say, with_cases=False)
    yield say("## Limits", "## 適用上の注意")
    limits = caveats(definition, messages(member, "note", say), say)
    yield md.bullets(md.sentence(limit, definition, say) for limit in limits)
    if example and definition.errata and definition.check_inputs.issuperset(differences):
        yield f"## {say(ERRATA)}"
        yield md.bullets(md.sentence(say(erratum), definition, say) for erratum in definition.errata)
    if member.source:
        yield from source.load_cases(member, member.source, say)
    yield "---"
    yield md.marked("footer", say(FOOTER.fill(version=__version__, model=definition.name)))


def sheet(paper: Paper, member: Evaluation, name: str | None, say: Locale, details: Mapping[str, Any]) -> Document:
    return Document(f"{paper.definition.name} calculation sheet", _blocks(paper, member, name, say, details))
