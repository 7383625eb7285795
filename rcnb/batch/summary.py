"""What became of each member of a batch, as plain texts for its index and for the summary of its book."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rcnb.core.definition import ModelSpec
from rcnb.core.paper import Paper
from rcnb.core.text import Text, figures, short
from rcnb.core.units import Locale
from rcnb.reading.tables.cases import CaseTable
from rcnb.reading.tables.forces_columns import is_load_case
from rcnb.views import columns
from rcnb.views import markdown as md
from rcnb.views.answer import design_strength, utilisation_text
from rcnb.views.comparison import unprinted

NONE = "–"
NOT_CHECKED = Text("not checked", "未照査")
_NOTHING_CHECKED = Text(
    "Nothing was checked: no member has both a demand and a result.",
    "照査は行っていない（設計断面力と結果のそろった部材がない）。",
)
_NOTHING_TO_CHECK = Text(
    "Nothing was checked: this model gives values, and no verdict.",
    "照査は行っていない（このモデルは値を算定するもので、判定を行わない）。",
)


class Checked(NamedTuple):
    """A member against its demand, in the documented unit."""

    demand: float
    strength: float
    structure_factor: float
    utilisation: float
    verdict: str  # OK or NG


class Outcome(NamedTuple):
    """What became of one member."""

    member: int  # its position in the table
    name: str  # with its row, where neither its name nor its load case tells it from another
    load_case: str
    status: str
    answer: float  # in the documented unit; NaN for none
    strength: float  # the same
    checked: Checked | None
    messages: list[str]
    remarks: list[str]  # on the origin of its inputs


class MemberName(NamedTuple):
    name: str
    load_case: str
    in_full: str  # which no other member of the table has


def _load_cases(table: CaseTable, results: Mapping[str, Any]) -> Sequence[str]:
    """For each row: the one that governs among its forces, or else the one that the table itself names."""
    if "load_case" in results and "load_case" not in table.definition.symbols:
        return list(results["load_case"])
    for header in table.others:
        if is_load_case(header):
            return table.columns[header]
    return [""] * len(table.names)


def member_names(table: CaseTable, results: Mapping[str, Any], say: Locale) -> list[MemberName]:
    load_cases, firsts = _load_cases(table, results), [rows[0] for rows in table.members]
    by_name = Counter(table.names[row] for row in firsts)
    by_both = Counter((table.names[row], load_cases[row]) for row in firsts)
    names = []
    for row in firsts:
        name, load_case = table.names[row], load_cases[row]
        if by_name[name] == 1:
            names.append(MemberName(name, load_case, name))
        elif load_case and by_both[name, load_case] == 1:
            names.append(MemberName(name, load_case, say(f"{name} ({load_case})", f"{name}（{load_case}）")))
        else:
            assert table.trail  # it was read from a table
            line = say(table.trail.layout.line(table.row_numbers[row]))
            name = say(f"{name} ({line})", f"{name}（{line}）")
            names.append(MemberName(name, load_case, name))
    return names


def _worst_first(outcome: Outcome) -> tuple[int, float]:
    if outcome.status == "error":
        return 0, 0
    if outcome.checked:
        return 1, -outcome.checked.utilisation
    return 2, 0


@dataclass
class Summary:
    """`covers`, `model_warning` and `notes` are escaped, and read the same as Markdown and as HTML."""

    definition: ModelSpec
    say: Locale
    outcomes: list[Outcome] = field(default_factory=list)  # in the table's order
    omissions: list[str] = field(default_factory=list)  # in plain text

    @property
    def covers(self) -> list[str]:
        """What the verdicts cover, and the evidence for them."""
        check = self.definition.member_check
        if check is None or not self.verdicts:
            return []
        return [self._sentence(self.say(text)) for text in (check.covers, self.definition.evidence_line) if text]

    @property
    def model_warning(self) -> str:
        return self._sentence(self.say(self.definition.drifted)) if self.definition.drifted else ""

    def _sentence(self, text: str) -> str:
        return md.sentence(text, self.definition, self.say)

    def notes(self, one: Outcome) -> list[str]:
        """Its warnings as its sheet words them, or its errors, which quote what was typed. Then its remarks."""
        write = md.literal if one.status == "error" else self._sentence
        return [*map(write, one.messages), *map(self._sentence, one.remarks)]

    @property
    def verdicts(self) -> Counter[str]:
        return Counter(one.checked.verdict for one in self.outcomes if one.checked)

    @property
    def worst_first(self) -> list[Outcome]:
        """With demands: members with no result, then by falling utilisation. Without, the table's own order."""
        return sorted(self.outcomes, key=_worst_first) if self.verdicts else self.outcomes

    @property
    def has_load_cases(self) -> bool:
        return any(one.load_case for one in self.outcomes)

    @property
    def has_structure_factor(self) -> bool:
        return any(one.checked and one.checked.structure_factor != 1 for one in self.outcomes)

    def conclusion(self) -> str:
        """One sentence on the verdicts."""
        say, verdicts, total = self.say, self.verdicts, len(self.outcomes)
        if not verdicts:
            return say(_NOTHING_CHECKED if self.definition.has_check else _NOTHING_TO_CHECK)
        ok, ng, rest = verdicts["OK"], verdicts["NG"], total - verdicts.total()
        counts = say(f"Of {total}: {ng} NG, {ok} OK", f"全 {total} 件のうち NG {ng} 件、OK {ok} 件")
        if rest:
            counts += say(f", {rest} not checked", f"、未照査 {rest} 件")
        return counts + say(".", "である。")

    def headings(self) -> list[str]:
        """Of the cells between a member's name and its verdict. They are labels, whose symbols are to be set."""
        say, answer = self.say, self.definition.answer
        headings = []
        if self.has_load_cases:
            headings.append(
                say("Governing load case", "決定荷重ケース") if self._names_differ else say("Load case", "荷重ケース")
            )
        if not self.verdicts:
            symbol = md.spoken(answer.name, self.definition, say)
            return [
                *headings,
                columns.heading(f"{md.capital(say(answer.meaning))} {symbol}", say.unit(answer.unit).label),
            ]
        unit = say.unit(self._demand_unit).label
        headings.append(columns.heading(say("Demand", "設計断面力"), unit))
        headings.append(columns.heading(say("Design strength", "設計耐力"), unit))
        if self.has_structure_factor:
            headings.append(say("Structure factor", "構造物係数"))
        return [*headings, say("Utilisation", "照査値")]

    @property
    def _names_differ(self) -> bool:
        return len({one.name for one in self.outcomes}) == len(self.outcomes)

    @property
    def _demand_unit(self) -> str:
        return self.definition.symbols["demand"].unit

    def _figure(self, value: float, unit: str) -> str:
        return NONE if math.isnan(value) else figures(self.say.convert(value, unit))

    def rows(self, outcomes: list[Outcome]) -> list[list[str]]:
        """The cells under `headings`."""
        is_checked, has_factor, has_load_cases = bool(self.verdicts), self.has_structure_factor, self.has_load_cases
        rows = []
        for one in outcomes:
            cells = [one.load_case or NONE] if has_load_cases else []
            if is_checked:
                cells += self._check_cells(one, has_factor)
            else:
                cells.append(self._figure(one.answer, self.definition.answer.unit))
            rows.append(cells)
        return rows

    def _check_cells(self, one: Outcome, has_factor: bool) -> list[str]:
        demand = factor = utilisation = NONE
        if one.checked:
            demand = short(self.say.convert(one.checked.demand, self._demand_unit))
            factor, utilisation = short(one.checked.structure_factor), utilisation_text(one.checked.utilisation)
        strength = self._figure(one.strength, self._demand_unit)
        return [demand, strength, factor, utilisation] if has_factor else [demand, strength, utilisation]

    def method(self) -> str:
        """How the columns give the verdict."""
        factor = self.say("structure factor × ", "構造物係数 × ") if self.has_structure_factor else ""
        return self.say(
            f"Utilisation = {factor}|demand| / design strength. It is OK up to 1.",
            f"照査値 = {factor}|設計断面力| / 設計耐力 であり、1 以下を OK とする。",
        )


def summarise(paper: Paper, table: CaseTable, results: Mapping[str, Any], say: Locale) -> Summary:
    """`results` is the result table, in which a member whose notebook failed has no result."""
    ev, definition = table.evaluation, paper.definition
    summary, answers = Summary(definition, say), ev[definition.answer.name]
    summary.omissions = [say(omission) for omission in table.omissions]
    strengths = design_strength(ev)
    drifted = say(definition.drifted) if definition.drifted else ""  # it is said once, above them all
    verdicts = ev["verdict"] if definition.has_check else [""] * len(table.names)
    for member, (name, load_case, _) in enumerate(member_names(table, results, say)):
        rows = table.members[member]
        statuses, first = [results["status"][row] for row in rows], rows[0]
        status = next(level for level in ("error", "warning", "ok") if level in statuses)
        messages = []
        for row in rows:
            if results["status"][row] == "error":
                messages.append(results["message"][row])
            elif status == "warning":
                messages += ev.messages(row, "warning", say)
        messages = [message for message in dict.fromkeys(messages) if message != drifted]
        example = paper.example(table.names[first])
        remarks = unprinted([example], say) if example else []
        if table.trail:
            remarks += [say(caution) for caution in table.trail.cautions.get(first, [])]
        answer = strength = math.nan
        checked = None
        if status != "error":
            answer, strength = float(answers[first]), float(strengths[first])
        if status != "error" and verdicts[first]:
            factor = float(ev["gamma_i"][first]) if "gamma_i" in definition.check_inputs else 1.0
            checked = Checked(
                float(ev["demand"][first]), strength, factor, float(ev["utilisation"][first]), verdicts[first]
            )
        summary.outcomes.append(Outcome(member, name, load_case, status, answer, strength, checked, messages, remarks))
    return summary
