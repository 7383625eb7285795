"""The short form: what the members share is said once, and each has a page or two of its own numbers."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from rcnb._version import __version__
from rcnb.core.assessment import assess
from rcnb.core.definition import ModelSpec, Step
from rcnb.core.evaluation import Evaluation
from rcnb.core.source import Source, SourceCell
from rcnb.core.text import Text, as_typed, short
from rcnb.core.units import Locale
from rcnb.views import inputs, source, verdict
from rcnb.views import markdown as md
from rcnb.views.answer import answer_text, checks_table, headline_blocks, messages
from rcnb.views.blocks import Document
from rcnb.views.inputs import InputRow
from rcnb.views.sheet import FOOTER, caveats
from rcnb.views.steps import balances, caption, taken
from rcnb.views.working import Working, work

_SUM_DIGITS = 7  # as the terms of a sum may cancel
_BAR_AREA = re.compile(r"A_\{\\mathrm\{[^}]*\d")  # as in A_{\mathrm{D32}}
_HOW_TO_READ = Text(
    "Each member's page puts its numbers into these formulas, under the same headings. Where there are several for one "
    "symbol, it shows the comparison that chooses. A symbol alone follows from the member's bars, or needs no formula. "
    "Numbers that are put in as mm and N/mm² (or cm and kgf/cm²) give "
    "N (or kgf), and the result is printed in the unit beside it.",
    "各部材のページでは、同じ見出しの下で以下の式に数値を代入している。同じ記号に複数の式がある場合は、選択の根拠となる比較を示す。"
    "記号のみのものは各部材の配筋から求めるか、式を要しない。"
    "mm と N/mm²（または cm と kgf/cm²）で代入した式の値は N（または kgf）であり、結果は併記した単位に換算して示す。",
)
_SEE_GENERAL = Text(
    "Symbols, formulas, shared inputs and limits are under General. rcnb {version}",
    "記号、算定式、共通の入力、適用上の注意は「共通事項」による。rcnb {version}",
)
_LOAD_CASES = Text(
    "Each force is the one that governs among {count} load cases and places, from {file}.",
    "各断面力は、{file} による荷重ケースと位置の {count} 通りのうち最も厳しいものである。",
)
_NOT_CHECKED = Text("Forces that are not checked: {forces}.", "照査していない断面力: {forces}。")


class ShortForm(NamedTuple):
    general: Document
    sheets: dict[int, Document]


class _Worked(NamedTuple):
    heading: str  # of the section that it is in
    step: Step
    working: Working
    word: str  # its result, if that is a word
    is_of_bars: bool  # its formula spells out this member's bars, and so is printed with the member

    @property
    def shared_formula(self) -> str:
        return "" if self.is_of_bars else self.working.formula


class _Shared(NamedTuple):
    """What is said once."""

    inputs: set[str]
    notes: list[str]


class _Member(NamedTuple):
    evaluation: Evaluation
    details: Mapping[str, str]
    inputs: list[InputRow]  # but for those that the working gives
    notes: list[str]  # as Markdown
    worked: list[_Worked]


def _worked(member: Evaluation, say: Locale) -> Iterator[_Worked]:
    heading, segments = "", member.rows()
    for opens, case, step in taken(member, say):
        heading = opens or heading
        if step.symbol.name != member.definition.governs:  # the table of checks shows that
            word = answer_text(case, step.symbol, say) if step.symbol.choices else ""
            if step.symbol.name == "verdict" and member.definition.has_check:
                word = say(verdict.MARKS[assess(member).tick])
            working = work(case, step, say, segments)
            yield _Worked(heading, step, working, word, is_of_bars=bool(_BAR_AREA.search(working.formula)))


def _member(member: Evaluation, details: Mapping[str, str], say: Locale) -> _Member:
    rows = [row for row in inputs.input_rows(member, say) if row.origin != "computed"]
    notes = [md.sentence(note, member.definition, say) for note in messages(member, "note", say)]
    if member.source:
        notes += source.note_lines(member, member.source, say)
        if member.source.not_checked:
            notes.append(md.literal(say(_NOT_CHECKED.fill(forces=", ".join(member.source.not_checked)))))
    return _Member(member, details, rows, notes, list(_worked(member, say)))


def _cells(member: _Member, row: InputRow) -> list[SourceCell]:
    found = member.evaluation.source
    return [one for one in found.cells.get(row.symbol.name, []) if one.cell] if found and row.read_from else []


def _shared_inputs(members: list[_Member]) -> set[str]:
    """Those that are the same for every member, and in no member's own cell."""
    shared = [row for row in members[0].inputs if not _cells(members[0], row) and len(set(row.values)) == 1]
    return {row.symbol.name for row in shared if all(row in member.inputs for member in members)}


def _general_inputs(members: list[_Member], shared: set[str], say: Locale) -> Iterator[str]:
    rows: dict[str, InputRow] = {}
    headers: dict[str, dict[SourceCell, None]] = {}
    for member in members:
        for row in member.inputs:
            rows.setdefault(row.symbol.name, row)
            for cell in _cells(member, row):
                headers.setdefault(row.symbol.name, {})[cell._replace(cell=cell.cell.rpartition("!")[0], typed="")] = (
                    None
                )
            read = member.evaluation.source
            if read and row.symbol.name in read.sums and row.symbol.name not in headers:
                headers[row.symbol.name] = {SourceCell(read.forces_file, "", "", ""): None}
    table = []
    for name, row in rows.items():
        value, origin = md.literal(row.values[0]), inputs.origin_cell(row, say)
        if name not in shared:
            value, origin = say("by member", "部材ごと"), md.literal(inputs.read_from(list(headers.get(name, ())), say))
        if name not in shared and name not in headers:
            origin = say("see each member", "各部材による")
        meaning = md.label(row.meaning if name in shared else say(row.symbol.meaning))
        table.append(
            [
                verdict.NONE if row.symbol.choices else _symbol(row),
                meaning,
                value,
                md.literal(row.unit),
                origin,
                md.literal(row.tested),
            ]
        )
    yield say("## Inputs", "## 入力")
    yield md.table(
        say("Symbol|Meaning|Value|Unit|Origin|Tested", "記号|意味|値|単位|出所|実験の範囲").split("|"), "llrlll", table
    )


def _formulas(members: list[_Member], say: Locale) -> Iterator[str]:
    """Each that some member uses, once."""
    sections: dict[str, dict[str, list[_Worked]]] = {}
    seen = set()
    for member in members:
        for one in member.worked:
            name = one.step.symbol.name
            if (name, one.shared_formula) not in seen and not one.word:
                seen.add((name, one.shared_formula))
                sections.setdefault(one.heading, {}).setdefault(name, []).append(one)
    yield say("## Formulas", "## 算定式")
    yield say(_HOW_TO_READ)
    for heading, steps in sections.items():
        if heading:
            yield f"### {heading}"
        for forms in steps.values():
            for one in [one for one in forms if one.shared_formula] or forms:
                formula = one.shared_formula or one.step.symbol.latex
                yield f"{caption(one.step, one.working.eq, say)}\n\n$$\n{formula}\n$$"


def _general(definition: ModelSpec, members: list[_Member], shared: _Shared, say: Locale) -> Iterator[str]:
    yield f"# {md.prose(say(definition.title))}"
    yield md.marked("facts", md.bullets([f"**{say('Source', '出典')}**: {md.literal(say(definition.source))}"]))
    yield from _general_inputs(members, shared.inputs, say)
    if shared.notes:
        yield md.bullets(shared.notes)
    yield from _formulas(members, say)
    yield say("## Limits", "## 適用上の注意")
    limits = [verdict.covers(definition, say)] if definition.has_check else []
    yield md.bullets(md.sentence(limit, definition, say) for limit in [*limits, *caveats(definition, [], say)])
    yield "---"
    yield md.marked("footer", say(FOOTER.fill(version=__version__, model=definition.name)))


def _head(member: Evaluation, say: Locale) -> Iterator[str]:
    assessment = assess(member)
    if not assessment.verdict:
        yield from headline_blocks(member, say)
        return
    first = f"**{say(verdict.MARKS[assessment.tick])}** {md.literal(verdict.verdict_line(assessment, say))}"
    reasons = [f"⚠ {md.sentence(one, member.definition, say)}" for one in verdict.reasons(assessment, say)]
    yield md.marked(f"verdict-{assessment.tick}", md.quote([first, *reasons]))
    if len(assessment.checks) > 1:
        yield checks_table(assessment, say)


def _symbol(row: InputRow) -> str:
    return md.label(row.meaning) if row.symbol.choices else f"${row.symbol.latex}$"


def _own_inputs(member: _Member, shared: set[str], say: Locale) -> Iterator[str]:
    """Three abreast, each with its cells."""
    rows = [row for row in member.inputs if row.symbol.name not in shared]
    if member.evaluation.size > 1:
        yield from inputs.as_tables(rows, say) if rows else ()
        return
    sums = member.evaluation.source.sums if member.evaluation.source else {}
    forces = member.evaluation.source.load_case_names() if member.evaluation.source else {}
    cells = []
    for row in [row for row in rows if row.symbol.name not in sums]:
        addresses = [one.cell for one in _cells(member, row)]
        if row.symbol.name not in forces:  # General names the schedule's one sheet
            addresses = [address.rpartition("!")[2] for address in addresses]
        where = ", ".join(dict.fromkeys(addresses))
        origin = md.literal(where + row.remark) if where else inputs.origin_cell(row, say)
        value, _, written = row.values[0].partition(" (")
        value = " ".join(filter(None, [value, row.unit, written and f"({written}"]))
        cells.append([_symbol(row), md.literal(value), origin])
    count = -(-len(cells) // 3)
    cells += [["", "", ""]] * (3 * count - len(cells))
    table = [cells[at] + cells[count + at] + cells[2 * count + at] for at in range(count)]
    if table:
        yield md.table(say("Input|Value|Cell", "入力|値|セル").split("|") * 3, "lll" * 3, table)


def _sums(member: Evaluation, read: Source, say: Locale) -> str:
    """Each force that governs, as the sum of its loads."""
    symbols, rows = member.definition.symbols, []
    for force, name in read.load_case_names().items():
        if force not in symbols:
            continue
        unit, terms = symbols[force].unit, []
        for term in read.sums[force]:
            value = short(say.convert(term.value, unit), _SUM_DIGITS)
            value = f"({value})" if term.value < 0 else value
            terms.append(
                f"{'−' if term.factor < 0 else '+'} {as_typed(abs(term.factor))} × {value} [{term.load}: {term.cell}]"
            )
        total = f"{short(say.convert(member.row(0)[force], unit), _SUM_DIGITS)} {say.unit(unit).label}"
        rows.append([f"${symbols[force].latex}$", *map(md.literal, (name, " ".join(terms).removeprefix("+ "), total))])
    header = say("Force|Combination|Factor × value [load: cell]|Sum", "断面力|組合せ|係数 × 値 [荷重: セル]|合計")
    return md.table([md.literal(one) for one in header.split("|")], "lllr", rows)


def _numbers(member: _Member, say: Locale) -> Iterator[str]:
    sections: list[tuple[str, list[str], list[str]]] = []
    for one in member.worked:
        if not sections or sections[-1][0] != one.heading:
            sections.append((one.heading, [], []))
        _, lines, remarks = sections[-1]
        own = [f"${line}$" for line in one.working.numbers]
        if one.working.formula and one.is_of_bars:
            own.insert(max(len(own) - 1, 0), f"${one.working.formula}$")
        if one.word:
            said = f"→ {md.label(say(one.step.symbol.meaning))}: **{md.label(one.word)}**"
            own[-1:] = [" ".join([*own[-1:], said])]
        lines += own
        remarks += one.working.remarks
    for heading, lines, remarks in sections:
        if heading:
            yield f"#### {heading}"
        yield md.marked("lines", md.bullets(lines))
        yield from remarks
    yield from balances(member.evaluation.row(0), say)


def _sheet(member: _Member, shared: _Shared, say: Locale) -> Iterator[str]:
    evaluation, read = member.evaluation, member.evaluation.source
    yield from _head(evaluation, say)
    yield from _own_inputs(member, shared.inputs, say)
    notes = [note for note in member.notes if note not in shared.notes]
    if read and len(read.load_cases) > 1:
        notes.append(md.literal(say(_LOAD_CASES.fill(count=len(read.load_cases), file=read.forces_file))))
    notes += source.not_used(member.details, say)
    if read and read.sums:
        yield _sums(evaluation, read, say)
    elif read:
        yield from source.forces(evaluation, read, say)
    if notes:
        yield md.bullets(notes)
    yield from _numbers(member, say)
    yield "---"
    has_a_code = any(check.name != evaluation.definition.name for check in evaluation.definition.checks)
    footer = [verdict.NOT_COMPARED] if has_a_code else []
    yield md.marked("footer", say(" ", "").join(map(say, [*footer, _SEE_GENERAL.fill(version=__version__)])))


def short_form(
    definition: ModelSpec, given: Mapping[int, tuple[Evaluation, Mapping[str, str]]], say: Locale
) -> ShortForm:
    """`given` has each member with its other columns, by any key. The sheets have the same keys."""
    members = {key: _member(*one, say) for key, one in given.items()}
    listed, shared = list(members.values()), _Shared(set(), [])
    if listed:
        notes = [note for note in listed[0].notes if all(note in member.notes for member in listed)]
        shared = _Shared(_shared_inputs(listed), notes)
    sheets = {key: Document("short sheet", _sheet(member, shared, say)) for key, member in members.items()}
    return ShortForm(Document("general", _general(definition, listed, shared, say)), sheets)
