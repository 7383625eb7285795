"""What became of each member of a batch, as plain texts for its index and for the summary of its book."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from rcnb.batch.edition import CHANGE_SIGN, Edition
from rcnb.cases.table import CaseTable
from rcnb.core.assessment import Assessment
from rcnb.core.definition import ModelSpec
from rcnb.core.paper import Paper
from rcnb.core.text import Text, figures
from rcnb.core.units import Locale, coherent
from rcnb.views import columns, verdict
from rcnb.views import markdown as md
from rcnb.views.comparison import unprinted
from rcnb.views.verdict import NONE

_NOTHING_CHECKED = Text(
    "Nothing was checked: no member has both a demand and a result.",
    "照査は行っていない（設計断面力と結果のそろった部材がない）。",
)
_NOTHING_TO_CHECK = Text(
    "Nothing was checked: this model gives values, and no verdict.",
    "照査は行っていない（このモデルは値を算定するもので、判定を行わない）。",
)
_CONCLUSION = Text("Of {total}: {tally}.", "全 {total} 件のうち {tally}である。")
_METHOD = Text(
    "Utilisation = {factor}|demand| / design strength. It is OK up to 1.",
    "照査値 = {factor}|設計断面力| / 設計耐力 であり、1 以下を OK とする。",
)
_MARKED = Text(
    "{sign} marks a member that is new or has changed since revision {name}.",
    "{sign} は版 {name} から追加または変更された部材を示す。",
)
_IN_BRACKETS = Text("{name} ({which})", "{name}（{which}）")


class Outcome(NamedTuple):
    """What became of one member."""

    member: int  # its position in the table
    name: str  # with its row, where neither its name nor its load case tells it from another
    load_case: str
    status: str
    answer: float  # in the documented unit; NaN for none
    assessment: Assessment
    messages: list[str]  # its errors; or else what qualifies its verdict, or its warnings if it has none
    remarks: list[str]  # on the origin of its inputs


class MemberName(NamedTuple):
    name: str
    load_case: str
    in_full: str  # which no other member of the table has


def _load_cases(table: CaseTable) -> Sequence[str]:
    """For each row: the one that governs among its forces, or else the one that the table itself names."""
    if table.load_case_header:
        return table.columns[table.load_case_header]
    return [""] * len(table.names)


def member_names(table: CaseTable, say: Locale) -> list[MemberName]:
    load_cases, firsts = _load_cases(table), [rows[0] for rows in table.members]
    by_name = Counter(table.names[row] for row in firsts)
    by_both = Counter((table.names[row], load_cases[row]) for row in firsts)
    names = []
    for row in firsts:
        name, load_case = table.names[row], load_cases[row]
        if by_name[name] == 1:
            names.append(MemberName(name, load_case, name))
        elif load_case and by_both[name, load_case] == 1:
            names.append(MemberName(name, load_case, say(_IN_BRACKETS.fill(name=name, which=load_case))))
        else:
            assert table.trail  # it was read from a table
            line = say(table.trail.line(table.row_numbers[row]))
            name = say(_IN_BRACKETS.fill(name=name, which=line))
            names.append(MemberName(name, load_case, name))
    return names


def _highest_utilisation_first(outcome: Outcome) -> tuple[int, float]:
    if outcome.assessment.governing:
        return 1, -outcome.assessment.governing.utilisation
    return (0 if outcome.status == "error" else 2), 0


def _largest_answer_first(outcome: Outcome) -> float:
    return -math.inf if math.isnan(outcome.answer) else -outcome.answer


@dataclass
class Summary:
    """`covers`, `model_warning` and `notes` are escaped, and read the same as Markdown and as HTML."""

    definition: ModelSpec
    say: Locale
    outcomes: list[Outcome]  # in the table's order
    omissions: list[str] = field(default_factory=list)  # in plain text
    combinations: Mapping[str, str] = field(default_factory=dict)  # as the user wrote them
    statements: list[str] = field(default_factory=list)  # by which the user settled doubts
    edition: Edition | None = None

    @cached_property
    def ticks(self) -> Counter[str]:
        return Counter(one.assessment.tick for one in self.outcomes)

    @property
    def is_checked(self) -> bool:
        return self.ticks["unchecked"] < len(self.outcomes)

    @property
    def role(self) -> str:
        """Of the box around the conclusion. It is no kind of OK while a member was not checked."""
        if self.ticks["ng"]:
            return "verdict-ng"
        if self.ticks["unchecked"] or self.omissions or not self.outcomes:
            return ""
        return "verdict-conditional" if self.ticks["conditional"] else "verdict-ok"

    @property
    def covers(self) -> list[str]:
        """What the verdicts cover, and the evidence for them."""
        for one in self.outcomes:
            if one.assessment.governing:
                texts = verdict.covers(self.definition, self.say), verdict.evidence(self.definition, self.say)
                return [self._sentence(text) for text in texts if text]
        return []

    @property
    def model_warning(self) -> str:
        return self._sentence(self.say(self.definition.drifted)) if self.definition.drifted else ""

    def _sentence(self, text: str) -> str:
        return md.sentence(text, self.definition, self.say)

    def notes(self, one: Outcome) -> list[str]:
        """Its messages as its sheet words them, but for errors, which quote what was typed. Then its remarks."""
        write = md.literal if one.status == "error" else self._sentence
        return [*map(write, one.messages), *map(self._sentence, one.remarks)]

    @property
    def is_ranked_by_answer(self) -> bool:
        """Without verdicts, an answer of which less is better, such as a survey's deformation, ranks the members."""
        answer = self.definition.answer
        is_harmful = coherent(answer.unit, "si").name == "mm" or answer.name in self.definition.at_most
        return is_harmful and not self.is_checked

    @property
    def worst_first(self) -> list[Outcome]:
        if self.is_checked:
            return sorted(self.outcomes, key=_highest_utilisation_first)
        return sorted(self.outcomes, key=_largest_answer_first) if self.is_ranked_by_answer else self.outcomes

    @cached_property
    def _ranks(self) -> dict[float, int]:
        """By answer, so that equal ones share their rank."""
        ranks: dict[float, int] = {}
        for rank, answer in enumerate(
            sorted((one.answer for one in self.outcomes if one.status != "error"), reverse=True), 1
        ):
            ranks.setdefault(answer, rank)
        return ranks

    @cached_property
    def _has_load_cases(self) -> bool:
        return any(one.load_case for one in self.outcomes)

    @cached_property
    def _has_structure_factor(self) -> bool:
        return any(one.assessment.governing and one.assessment.governing.factor != 1 for one in self.outcomes)

    @cached_property
    def check_names(self) -> list[str]:
        """If there are several."""
        checks = self.definition.checks
        return [check.name for check in checks] if len(checks) > 1 and self.is_checked else []

    @cached_property
    def _unit(self) -> str | None:
        """Of every demand in the table; None where they differ, as a moment and a shear do."""
        units = {one.assessment.governing.unit for one in self.outcomes if one.assessment.governing}
        return units.pop() if len(units) == 1 else None

    def conclusion(self) -> str:
        """One sentence on the verdicts."""
        if not self.is_checked:
            return self.say(_NOTHING_CHECKED if self.definition.has_check else _NOTHING_TO_CHECK)
        return self.say(_CONCLUSION.fill(total=len(self.outcomes), tally=verdict.tally(self.ticks.elements())))

    def mark(self, one: Outcome) -> str:
        """That it is new or has changed since the last issue."""
        return self.say(self.edition.marks.get(one.member, "")) if self.edition else ""

    def about_marks(self) -> str:
        if not self.edition or not self.edition.marks:
            return ""
        return self.say(_MARKED.fill(sign=CHANGE_SIGN, name=self.edition.since))

    def text_headings(self) -> list[str]:
        """Of the cells after a member's name."""
        say, headings = self.say, []
        if self.check_names:
            headings.append(say("Governing check", "決定照査"))
        if self._has_load_cases and len({one.name for one in self.outcomes}) == len(self.outcomes):
            headings.append(say("Governing load case", "決定荷重ケース"))
        elif self._has_load_cases:
            headings.append(say("Load case", "荷重ケース"))
        return headings

    def texts(self, one: Outcome) -> list[str]:
        governing, cells = one.assessment.governing, []
        if self.check_names:
            cells.append(governing.name if governing else NONE)
        if self._has_load_cases:
            cells.append((governing and governing.load_case) or one.load_case or NONE)
        return cells

    def number_headings(self) -> list[str]:
        """Of the cells before its verdict. They are labels, whose symbols are to be set."""
        say, answer = self.say, self.definition.answer
        if not self.is_checked:
            symbol = md.spoken(answer.name, self.definition, say)
            heading = columns.heading(f"{md.capital(say(answer.meaning))} {symbol}", say.unit(answer.unit).label)
            return [heading, say("Rank", "順位")] if self.is_ranked_by_answer else [heading]
        unit = "" if self._unit is None else say.unit(self._unit).label
        headings = [columns.heading(say("Demand", "設計断面力"), unit)]
        headings.append(columns.heading(say("Design strength", "設計耐力"), unit))
        if self._has_structure_factor:
            headings.append(say("Structure factor", "構造物係数"))
        return [*headings, say("Utilisation", "照査値")]

    def numbers(self, one: Outcome) -> list[str]:
        say, assessment = self.say, one.assessment
        if not self.is_checked:
            answer = NONE if math.isnan(one.answer) else figures(say.convert(one.answer, self.definition.answer.unit))
            return [answer, str(self._ranks.get(one.answer, NONE))] if self.is_ranked_by_answer else [answer]
        found, unit = verdict.Figures(NONE, NONE, NONE, NONE, ""), ""
        if assessment.governing:
            found = verdict.printed(assessment.governing, say)
            unit = "\u00a0" + say.unit(assessment.governing.unit).label if self._unit is None else ""
        elif len(assessment.checks) == 1:  # it has a strength, which its engineer may want
            found = verdict.printed(assessment.checks[0], say)._replace(factor=NONE, utilisation=NONE)
        cells = [found.demand + unit, found.strength + unit]
        return [*cells, found.factor, found.utilisation] if self._has_structure_factor else [*cells, found.utilisation]

    def method(self) -> str:
        """How the columns give the verdict."""
        factor = Text("structure factor × ", "構造物係数 × ") if self._has_structure_factor else ""
        return self.say(_METHOD.fill(factor=factor))


def _messages(
    table: CaseTable, results: Mapping[str, Any], rows: list[int], found: Assessment, say: Locale
) -> list[str]:
    errors = [results["message"][row] for row in rows if results["status"][row] == "error"]
    if errors:
        return errors
    if found.governing:
        return verdict.reasons(found, say)
    return [message for row in rows for message in table.evaluation.messages(row, "warning", say)]


def outcomes_of(paper: Paper, table: CaseTable, results: Mapping[str, Any], say: Locale) -> list[Outcome]:
    """`results` is the result table, in which a member whose notebook failed has no result."""
    definition, outcomes = table.definition, []
    answers = table.evaluation[definition.answer.name]
    drifted = say(definition.drifted) if definition.drifted else ""  # it is said once, above them all
    for member, (name, load_case, _) in enumerate(member_names(table, say)):
        rows = table.members[member]
        status, first = worst_status(results, rows), rows[0]
        answer, assessment = math.nan, Assessment()
        if status != "error":
            answer, assessment = float(answers[first]), table.assessment(member)
        messages = list(dict.fromkeys(_messages(table, results, rows, assessment, say)))
        if drifted in messages and not assessment.governing:
            messages.remove(drifted)
        example = paper.example(table.names[first])
        remarks = unprinted([example], say) if example else []
        if table.trail:
            remarks += [say(caution) for caution in table.trail.cautions.get(first, [])]
        outcomes.append(Outcome(member, name, load_case, status, answer, assessment, messages, remarks))
    return outcomes


def worst_status(results: Mapping[str, Any], rows: list[int]) -> str:
    statuses = [results["status"][row] for row in rows]
    return next(status for status in ("error", "warning", "ok") if status in statuses)
