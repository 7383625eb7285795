"""The least steel of a list with which each member of a table passes.

All the bars are tried on all the members at once. What that proposes is then put into the table, as if it were typed
there, because other bars can make another face the weaker, or another load case the worst.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from rcnb.cases.table import GIVEN, CaseTable
from rcnb.core.assessment import conditions
from rcnb.core.checks import OTHER_FACE
from rcnb.core.definition import Check, ModelSpec
from rcnb.core.entry import EMPTY, Entry, either, picked
from rcnb.core.errors import InputError, unknown
from rcnb.core.evaluation import Evaluation, Finding
from rcnb.core.expr import ABOUT_A_SYMBOL, Expr, Symbol
from rcnb.core.text import Text, figures
from rcnb.core.units import Locale, computed_text
from rcnb.studies.bar_lists import BarList, bar_list
from rcnb.studies.solve import Goal, goal_for, goal_text, numeric_results
from rcnb.views.columns import heading
from rcnb.views.verdict import covers

_CHOSEN = "_chosen"
_AT_ONCE = 1000  # members
_PROBES = 16  # amounts, over all that are allowed, at which a warning is looked for

_NO_BARS = Text("No input of {model} can be written as bars.", "{model} には配筋で表せる入力がありません。")
_SEGMENTED = Text(
    "Bars cannot be chosen for {model}, whose members have segments.",
    "{model} は部材が区間に分かれるため、配筋を選定できません。",
)
_BY_RANGE_ALONE = Text(
    "{model} has no check. The bars are the least that give a result with no warning on their amount, with no "
    "safety factor. "
    'To hold a result to a limit, add --target "{answer}=...".',
    "{model} には照査がない。結果が得られ、鉄筋量に関する警告のない最小の配筋を選定した（安全係数は含まない）。"
    '結果に制限を設けるには --target "{answer}=..." を指定する。',
)
_IN_THE_WAY = Text(
    "None in the list will do: {check} stands in the way. Its best utilisation is {best}, with {bars}.",
    "候補に適合する配筋がない。{check} を満たさず、照査値は最良でも {best}（{bars}）である。",
)
_TARGET_MISSED = Text(
    "None in the list gives {goal}. The best is {best}, with {bars}.",
    "候補に {goal} となる配筋がない。最良は {best}（{bars}）である。",
)
_NONE = Text("None in the list will do.", "候補に適合する配筋がない。")
_ONLY_WITH_A_WARNING = Text(
    "{bars} would pass, but with this warning: {why}", "{bars} は満たすが、次の警告がある: {why}"
)
_ONLY_OUTSIDE_THE_RULES = Text(
    "{bars} would pass, but not the limits on ratio and spacing.", "{bars} は満たすが、鉄筋比と間隔の制限に適合しない。"
)
_NO_RESULT = Text("No bars were chosen. With {bars}: {why}", "配筋は選定していない。{bars} の場合: {why}")
_NO_DEMAND = Text("The member has no demand.", "設計断面力がない。")
_TURNS = Text("The {meaning} turns from {before} to {after}.", "{meaning}が{before}から{after}に変わる。")
_FILLED_IN = Text(
    "The table gives no bars here, so this row's results are with {bars}.",
    "表に配筋がないため、この行の結果は {bars} によるものである。",
)


class Chosen(NamedTuple):
    table: CaseTable  # as it was read; but a member that needs the bars and had none has the chosen ones, or the best
    results: dict[str, Any]  # its result table, with the columns of the choice
    bars: list[str]  # for each member; empty where none will do
    messages: list[str]
    notes: list[Text | str]


class _Standing(NamedTuple):
    """How cases stand. Each field has the shape of the cases."""

    passes: Any
    score: Any  # the highest of the utilisation and of each target's like; NaN where there is nothing to judge


def _standing(cases: Evaluation, goals: Sequence[Goal]) -> _Standing:
    definition = cases.definition
    passes, score = ~np.broadcast_to(cases.failed, cases.shape), np.zeros(cases.shape)
    if definition.has_check:
        is_checked = cases.given["demand"] | (not goals)
        passes = passes & (~is_checked | (cases["verdict"] == "OK"))
        score = np.where(is_checked, cases["utilisation"], score)
    else:
        passes = passes & np.isfinite(cases[definition.answer.name])
        score = np.where(passes, score, np.nan)
    for goal in goals:
        value = cases[goal.result.name]
        with np.errstate(all="ignore"):
            score = np.maximum(score, (goal.target / value) ** goal.sign)
        passes = passes & goal.is_met_by(value)
    return _Standing(passes, score)


def _rules_on_the_amount(definition: ModelSpec, name: str) -> list[Check]:
    """The warnings that depend on how much steel there is, and not only on the size of its bars."""
    moved = {name}

    def reads(expr: Expr) -> bool:
        if isinstance(expr, Symbol):
            return expr.name in moved
        return (expr.op == "total" or expr.op not in ABOUT_A_SYMBOL) and any(map(reads, expr.args))

    for key, step in definition.steps.items():
        if reads(step.expr):
            moved.add(key)
    rules = [item for item in definition.program if isinstance(item, Check) and item.severity == "warning"]
    return [rule for rule in rules if reads(rule.condition)]


class _Trials:
    """Every bar of the list in every member of the table: a row for each member, and a column for each bar."""

    def __init__(self, table: CaseTable, name: str, listed: BarList, goals: Sequence[Goal]) -> None:
        self._table, self._name, self._goals = table, name, goals
        self._bars = np.fromiter(listed.bars, object)
        rules = _rules_on_the_amount(table.definition, name)
        count, shape = len(table.names), (len(table.names), len(listed.bars))
        self.passes, self.allowed, self.warned, self._failed = (np.zeros(shape, bool) for _ in range(4))
        self.score = np.full(shape, np.nan)
        self._avoidable: list[tuple[Check, Any]] = [(rule, np.zeros(count, bool)) for rule in rules]
        for start in range(0, count, _AT_ONCE):
            members = np.arange(start, min(start + _AT_ONCE, count))
            self._probe(members)
            cases = self._cases(members, self._entry(np.arange(shape[1])[np.newaxis]))
            self.passes[members], self.score[members] = _standing(cases, goals)
            self.allowed[members], self._failed[members] = listed.allowed(cases, name), cases.failed
            for _, where in self.warnings(cases, members[:, np.newaxis]):
                self.warned[members] |= where

    def _entry(self, places: Any) -> Entry:
        return Entry(np.full(places.shape, np.nan), np.ones(places.shape, bool), bars=self._bars[places])

    def _cases(self, members: Any, steel: Entry) -> Evaluation:
        entries = {key: picked(one, members[:, np.newaxis]) for key, one in self._table.entries.items()}
        entries.pop(self._name + OTHER_FACE, None)
        if not any(np.ndim(one.values) for one in entries.values()):
            steel = steel._replace(values=np.broadcast_to(steel.values, (len(members), steel.values.shape[1])))
        return Evaluation(self._table.definition, entries | {self._name: steel}, None, {self._name: self._bars[0]})

    def _probe(self, members: Any) -> None:
        """A warning that comes with any amount, as that of stirrups that are too strong to yield, is not of the amount."""
        low, high = self._table.definition.inputs[self._name].limits
        cases = self._cases(members, Entry(np.geomspace(low or high / 1000, high, _PROBES)[np.newaxis]))
        for rule, avoidable in self._avoidable:
            is_free = ~np.broadcast_to(cases.failed, cases.shape)
            for found in cases.findings:
                if found.rule is rule:
                    is_free = is_free & ~found.where
            avoidable[members] = is_free.any(axis=1)

    def warnings(self, cases: Evaluation, members: Any) -> list[tuple[Finding, Any]]:
        """Those on the amount of steel, each with where it holds."""
        return [
            (found, found.where & avoidable[members])
            for rule, avoidable in self._avoidable
            for found in cases.findings
            if found.rule is not None and found.rule.message == rule.message
        ]

    def typed_in(self, places: Any) -> CaseTable:
        """The table with one of the bars in each member."""
        return self._table.with_inputs({self._name: self._entry(places)})

    def settle(self) -> tuple[Any, Any, CaseTable]:
        """Whether each member has a choice; the place of its bars, or else of its best; and the table with those."""
        members = np.arange(len(self.passes))
        heaviest = np.where(self._failed, 0, np.arange(len(self._bars))).max(axis=1)  # of those that are possible
        while True:
            will_do = self.passes & self.allowed & ~self.warned
            has_choice = will_do.any(axis=1)
            is_fair = self.allowed & ~self.warned & ~np.isnan(self.score)
            among = np.where(is_fair.any(axis=1, keepdims=True), is_fair, ~np.isnan(self.score))
            best = np.where(among, self.score, np.inf).argmin(axis=1)
            best = np.where(among.any(axis=1), best, heaviest)
            places = np.where(has_choice, will_do.argmax(axis=1), best)
            table = self.typed_in(places)
            standing = _standing(table.evaluation, self._goals)
            self.passes[members, places] &= standing.passes
            for _, where in self.warnings(table.evaluation, members):
                self.warned[members, places] |= where
            is_worse = standing.score > self.score[members, places] * (1 + 1e-9)
            self.score[members, places] = np.where(is_worse, standing.score, self.score[members, places])
            still_does = self.passes[members, places] & ~self.warned[members, places]
            if np.where(has_choice, still_does, ~is_worse).all():
                return has_choice, places, table


def _over_one(utilisation: float) -> str:
    """With digits enough to show that it fails."""
    digits = 4
    while digits < 15 and float(figures(utilisation, digits)) == 1:
        digits += 1
    return figures(utilisation, digits)


def _in_the_way(best: CaseTable, member: int, bars: str, goals: Sequence[Goal], say: Locale) -> Text | None:
    """`best` has the member with the bars that come nearest."""
    cases = best.evaluation
    assessment = best.assessment(member)
    if assessment.governing and assessment.verdict == "NG":
        check = assessment.governing
        return _IN_THE_WAY.fill(check=check.name, best=_over_one(check.utilisation), bars=bars)
    for goal in goals:
        value = cases[goal.result.name][member]
        if not np.isnan(value) and not goal.is_met_by(value):
            amount = computed_text(value, goal.result.unit, say)
            return _TARGET_MISSED.fill(goal=goal_text(goal, goal.target, say), best=amount, bars=bars)
    return None


def _why_none(
    trials: _Trials, best: CaseTable, places: Any, listed: BarList, members: Any, goals: Sequence[Goal], say: Locale
) -> dict[int, str]:
    """For each of the `members`, which have no choice."""
    nearly = trials.passes & trials.allowed
    nearly_places = np.where(nearly.any(axis=1), nearly.argmax(axis=1), trials.passes.argmax(axis=1))
    warned = trials.typed_in(nearly_places).evaluation if nearly[members].any() else None
    reasons = {}
    for member in members.tolist():
        bars, lightest = (listed.bars[place[member]].text for place in (places, nearly_places))
        if np.isnan(trials.score[member]).all():
            cases = best.evaluation
            why = cases.messages(member, "error", say) or cases.messages(member, "warning", say)
            if cases.definition.has_check and not cases.at(cases.given["demand"] | cases.failed, member):
                why = [one.say(cases, member, say) for one in cases.findings_at(member, "warning") if one.outside]
                reasons[member] = " ".join([say(_NO_DEMAND), *why])
            else:
                reasons[member] = say(_NO_RESULT.fill(bars=bars, why=" ".join(why)))
            continue
        words = [_in_the_way(best, member, bars, goals, say) or _NONE]
        if warned is not None and nearly[member].any():
            found = trials.warnings(warned, np.arange(warned.size))
            why = [one.say(warned, member, say) for one, where in found if where[member]]
            words.append(_ONLY_WITH_A_WARNING.fill(bars=lightest, why=" ".join(dict.fromkeys(why))))
        elif trials.passes[member].any():
            words.append(_ONLY_OUTSIDE_THE_RULES.fill(bars=lightest))
        reasons[member] = " ".join(map(say, words))
    return reasons


def _words_of(definition: ModelSpec) -> list[Symbol]:
    """The results in words that stand with the answer, such as the failure mode."""
    model = definition.unchosen or definition
    beside = [*model.headline, *(symbol for check in model.checks for symbol in check.beside)]
    return [symbol for symbol in dict.fromkeys(beside) if symbol.choices and symbol.name != "verdict"]


def _remarks(before: Evaluation, after: Evaluation, say: Locale) -> list[str]:
    """For each member with its chosen bars: what changes in kind, and what qualifies its verdict."""
    remarks: list[list[str]] = [[] for _ in range(after.size)]
    for symbol in _words_of(after.definition):
        for member, (old, new) in enumerate(zip(before[symbol.name], after[symbol.name], strict=True)):
            if old and new and old != new:
                old, new = (say(word, symbol.choices[word].ja) for word in (old, new))
                remarks[member].append(say(_TURNS.fill(meaning=symbol.meaning, before=old, after=new)))
    for member, message in enumerate(after.message(say)):
        remarks[member] += [message] if message else []
    for reason, holds in conditions(after) if after.definition.has_check else ():
        for member in np.flatnonzero(holds & after.given["demand"]).tolist():
            remarks[member].append(say(reason))
    return [" ".join(words) for words in remarks]


def _columns(cases: Evaluation, has_choice: Any, goals: Sequence[Goal], say: Locale) -> dict[str, Any]:
    definition = cases.definition
    symbols = [definition.symbols["utilisation"] if definition.has_check else definition.answer]
    if definition.chosen:
        symbols.append(definition.symbols[definition.governs])
    columns = {}
    for symbol in [*symbols, *(goal.result for goal in goals), *_words_of(definition)]:
        values = cases[symbol.name]
        values = (
            np.where(has_choice, values, "")
            if symbol.choices
            else np.where(has_choice, say.convert(values, symbol.unit), np.nan)
        )
        columns[heading(symbol.name + _CHOSEN, say.unit(symbol.unit).name)] = values
    return columns


def bars_for(definition: ModelSpec, name: str, among: str | None) -> BarList:
    """Raises InputError unless bars can be chosen for that input."""
    steel = [key for key, spec in definition.inputs.items() if spec.bars and not key.endswith(OTHER_FACE)]
    if not steel:
        raise InputError(_NO_BARS.fill(model=definition.name))
    if name not in steel:
        raise InputError(unknown(Text("input that can be bars", "配筋の入力"), name, steel))
    if definition.segmented:
        raise InputError(_SEGMENTED.fill(model=definition.name))
    has_depth = "d" in definition.symbols and definition.symbols["d"].unit == "mm"
    return bar_list(definition.inputs[name], among, has_depth)


def choose(
    table: CaseTable, name: str, among: str | None, targets: Mapping[str, str], say: Locale, codes: bool = False
) -> Chosen:
    """`targets` has results that must meet a value too, as in `solve`."""
    definition, listed = table.definition, bars_for(table.definition, name, among)
    results = numeric_results(definition)
    for key in targets:
        if key not in results:
            raise InputError(
                unknown(Text("result of {model}", " {model} の結果").fill(model=definition.name), key, results)
            )
    goals = [goal_for(definition, results[key], value) for key, value in targets.items()]
    notes: list[Text | str] = [listed.words]
    if definition.has_check:
        notes.append(covers(definition, say))
    if not definition.has_check and not goals:
        notes.append(_BY_RANGE_ALONE.fill(model=definition.name, answer=definition.answer.name))

    trials = _Trials(table, name, listed, goals)
    has_choice, places, typed = trials.settle()
    bars = [listed.bars[place].text if found else "" for place, found in zip(places, has_choice, strict=True)]
    messages = _remarks(table.evaluation, typed.evaluation, say)
    for member, reason in _why_none(trials, typed, places, listed, np.flatnonzero(~has_choice), goals, say).items():
        messages[member] = reason

    own = table.entries.get(name, EMPTY)
    is_filled = ~own.given & table.evaluation.failed
    if is_filled.any():
        table = table.with_inputs({name: either(is_filled, typed.entries[name], own)})
        for member in np.flatnonzero(is_filled).tolist():
            filled_in = _FILLED_IN.fill(bars=listed.bars[places[member]].text)
            messages[member] = f"{messages[member]} {say(filled_in)}".strip()
    added = {name + _CHOSEN: bars, **_columns(typed.evaluation, has_choice, goals, say), "message" + _CHOSEN: messages}
    columns = {
        header + GIVEN if header in added else header: cells for header, cells in table.results(say, codes).items()
    }
    ending = {header: columns.pop(header) for header in ("status", "message")}
    return Chosen(table, columns | added | ending, bars, messages, notes)
