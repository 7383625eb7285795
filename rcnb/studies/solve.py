"""The limiting value of one input, for one member or for arrays of them."""

from collections.abc import Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from typing import Any, NamedTuple

import numpy as np

from rcnb.core import entry
from rcnb.core.assessment import assess
from rcnb.core.definition import Input, ModelSpec
from rcnb.core.entry import Entry
from rcnb.core.errors import InputError, unknown
from rcnb.core.evaluation import Evaluation, Finding
from rcnb.core.expr import Symbol
from rcnb.core.text import DIGITS, Text, rounded
from rcnb.core.units import Locale, computed_text, with_unit
from rcnb.studies import search
from rcnb.studies.study import less_is_better
from rcnb.views.sweep import Solved

_AT_ONCE = 100  # members, so that the arrays of a scan stay small
_MOST_DIGITS = 15

_NO_EFFECT = Text(
    "{name} has no effect on {result} in this case.", "このケースでは {name} は {result} に影響しません。"
)
_NO_TARGET = Text("The target for {result} is empty.", "{result} の目標値が空欄です。")
_NO_VALUE = Text("No value of {name} gives {result}. {why}", "どの {name} でも {result} は求まりません。{why}")
_OUT_OF_REACH = Text(
    "No {name} from {low} to {high} gives {goal}. The best is {best}, at {name} = {at}.{beyond}",
    "{name} が {low}～{high} の範囲では {goal} になりません。最良は {name} = {at} での {best} です。{beyond}",
)
_BEYOND = Text(" Beyond that: {why}", "それより先: {why}")
_AT_THE_END = Text(
    "That value of {name} is the end of the range that was searched, so the target does not set it.",
    "この {name} は探索範囲の端の値であり、目標値で決まった値ではない。",
)
_AT_A_LIMIT = Text(
    "A limit of the model sets {name}, and the target does not. Just beyond that value: {why}",
    "この {name} はモデルの限界で決まった値であり、目標値で決まった値ではない。その先では: {why}",
)
_GREATER_FAIL = Text(
    "Not every greater {name} will do. Values that fail lie from {low} to {high}.",
    "これより大きい {name} がすべて目標を満たすわけではない。{low}～{high} に目標を満たさない値がある。",
)
_SMALLER_FAIL = Text(
    "Not every smaller {name} will do. Values that fail lie from {low} to {high}.",
    "これより小さい {name} がすべて目標を満たすわけではない。{low}～{high} に目標を満たさない値がある。",
)
_SIZE_KEPT = Text(
    "{name} is found as an amount. The bars keep the size and the layers of {bars}.",
    "{name} は鉄筋量として求めた。鉄筋の径と段は {bars} のままとしている。",
)


class OutOfReachError(InputError):
    """No value of the input will do."""


class Goal(NamedTuple):
    """A result, and the target that it must meet."""

    result: Symbol
    target: Any  # in the documented unit: a number, or an array
    at_most: bool  # as against at least

    @property
    def sign(self) -> int:
        """With it, more is better."""
        return -1 if self.at_most else 1

    def is_met_by(self, value: Any) -> Any:
        return self.sign * value >= self.sign * self.target


class Solution(NamedTuple):
    case: Solved
    goal: Goal
    least: Any  # it is the least value that will do, as against the greatest
    notes: list[Finding]  # what set the value, and whether values on its safe side fail. The case has them too


def _numbers(symbol: Symbol, raw: object, what: Text) -> Any:
    read = entry.read(Input(symbol, symbol.meaning, limits=(-np.inf, np.inf)), raw)
    is_a_blank_in_an_array = np.isnan(read.values) & (np.ndim(read.values) > 0) & (read.problems is None)
    if (np.isfinite(read.values) | is_a_blank_in_an_array).all():
        return read.values
    if read.problems is None:
        raise InputError(
            Text("{what} is empty, or no finite number.", "{what}が空欄か、有限の数値ではありません。").fill(what=what)
        )
    problem = next(filter(None, read.problems.flat))
    reason = Text(problem.en.partition(" Allowed")[0], problem.ja.partition("許容範囲")[0])
    raise InputError(
        Text("{what} cannot be read. {reason}", "{what}を読めません。{reason}").fill(what=what, reason=reason)
    )


def _limits(spec: Input) -> tuple[float, float]:
    """Of a force, only the size counts."""
    low, high = spec.limits
    is_force = spec.symbol.name == "demand" or spec.envelope
    return (0, high) if is_force and low == -high else (low, high)


def _range(spec: Input, between: Any) -> tuple[float, float]:
    if between is None:
        return _limits(spec)
    if not isinstance(between, tuple | list) or len(between) != 2 or any(map(np.ndim, between)):
        message = Text(
            "between must be (low, high), not {typed!r}.", "between は (下限, 上限) の形で指定します: {typed!r}"
        )
        raise InputError(message.fill(typed=between))
    low, high = (float(_numbers(spec.symbol, end, Text("An end of between", "between の値"))) for end in between)
    if not spec.limits[0] <= low < high <= spec.limits[1]:
        message = Text(
            "between = {typed!r} must rise, and lie within {allowed}.",
            "between = {typed!r} は、{allowed} の範囲内で下限、上限の順に指定してください。",
        )
        raise InputError(message.fill(typed=between, allowed=entry.allowed(spec)))
    return low, high


def numeric_results(definition: ModelSpec) -> dict[str, Symbol]:
    """Those that can have a target."""
    return {one.name: one for one in definition.all_results if one.name not in definition.inputs and not one.choices}


def goal_for(definition: ModelSpec, result: Symbol, target: object) -> Goal:
    what = Text("The target for {name}", "{name} の目標値").fill(name=result.name)
    return Goal(result, _numbers(result, target, what), less_is_better(definition, result))


def _goal(definition: ModelSpec, name: str, arguments: Mapping[str, Any]) -> Goal:
    results = numeric_results(definition)
    for key in arguments:
        if key not in results and key not in definition.inputs:
            kind = Text("input or result of {model}", " {model} の入力や結果").fill(model=definition.name)
            raise InputError(unknown(kind, key, [*definition.inputs, *results]))
    targets = [key for key in arguments if key in results]
    if len(targets) != 1:
        message = Text(
            "Give one result with its target, as in {answer}=500, and not {count}.{more}",
            "目標値は {answer}=500 のように1つ指定してください（指定された数: {count}）。{more}",
        )
        more = Text(" To meet a demand, add utilisation=1.", "設計断面力に対して求めるには utilisation=1 を加えます。")
        raise InputError(
            message.fill(answer=definition.answer.name, count=len(targets), more=more if definition.has_check else "")
        )
    forces = {"demand", *(check.force for check in definition.checks)}
    has_force = name in forces or any(arguments.get(force) is not None for force in forces)
    if definition.has_check and targets == ["utilisation"] and not has_force:
        raise InputError(
            Text(
                "A utilisation needs a demand. Add one, as in demand=350.",
                "照査値を目標とするには作用する断面力が必要です。demand=350 のように追加してください。",
            )
        )
    return goal_for(definition, results[targets[0]], arguments[targets[0]])


def _shape(base: Evaluation, goal: Goal, arguments: Mapping[str, Any]) -> tuple[int, ...]:
    """Of the members and their targets together."""
    message = Text(
        "The targets for {name} do not pair with the inputs: their shapes or indexes differ.",
        "{name} の目標値と入力とで、配列の形またはインデックスが異なります。",
    ).fill(name=goal.result.name)
    indexes = [value.index for value in arguments.values() if hasattr(type(value), "iloc")]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise InputError(message)
    try:
        return np.broadcast_shapes(base.shape, np.shape(goal.target))
    except ValueError:
        raise InputError(message) from None


class _Curves:
    """The result of some of the members against the input: a row for each, signed so that more is better."""

    def __init__(self, base: Evaluation, shape: tuple[int, ...], members: slice, name: str, goal: Goal) -> None:
        def column(values: Any) -> Any:
            if np.ndim(values) == 0:
                return values
            return np.broadcast_to(values, shape).flat[members][:, np.newaxis]

        self.targets = np.broadcast_to(goal.target, shape).flat[members]
        self._others = {key: Entry(*map(column, one)) for key, one in base.entries.items()}
        self._base, self._name, self._goal = base, name, goal

    def cases(self, x: Any) -> Evaluation:
        return self._base.changed({**self._others, self._name: Entry(x, ~np.isnan(x))}, None)

    def __call__(self, x: Any) -> Any:
        y = self._goal.sign * self.cases(x)[self._goal.result.name]
        return np.broadcast_to(y, (len(self.targets), x.shape[1]))


def _why_none(cases: Evaluation, index: int) -> Text:
    reasons = []
    for say in (Locale("en"), Locale("ja")):
        messages = cases.messages(index, "error", say) or cases.messages(index, "warning", say)
        reasons.append(" ".join(messages) or say("An input is missing.", "入力が不足している。"))
    return Text(*reasons)


def goal_text(goal: Goal, target: float, say: Locale) -> str:
    return f"{goal.result.name} {'≤' if goal.at_most else '≥'} {say.amount(target, goal.result.unit)}"


class _Found(NamedTuple):
    """Each field has an element for each member."""

    values: Any
    least: Any
    problems: Any  # why there is no value, or None
    is_flat: Any
    set_by: Any  # what sets the value, where the target does not; or None
    missed_low: Any
    missed_high: Any


def _find(curves: _Curves, spec: Input, goal: Goal, span: tuple[float, float], say: Locale) -> _Found:
    name, unit, result = spec.symbol.name, spec.symbol.unit, goal.result
    x, y = search.scan(curves, *_limits(spec))
    is_flat, least = search.is_flat(x, y), search.more_helps(x, y)
    if span != _limits(spec):
        x, y = search.scan(curves, *span)
    edges = search.edges(curves, x, y, goal.sign * curves.targets, least)
    values = np.where(is_flat, np.nan, edges.value)

    # One more case of each member, which has no result and can say why.
    gaps = np.where(np.isnan(values), edges.gap_after_best, edges.before)
    gaps = np.where(np.isnan(edges.best_y), x[:, x.shape[1] // 2], gaps)
    beyond = curves.cases(gaps[:, np.newaxis])
    problems, set_by = np.full((2, len(values)), None)
    for member in np.flatnonzero(np.isnan(values) | edges.at_the_end | edges.at_a_gap).tolist():
        if np.isnan(curves.targets[member]):
            problems[member] = _NO_TARGET.fill(result=result.name)
        elif is_flat[member]:
            problems[member] = _NO_EFFECT.fill(name=name, result=result.name)
        elif edges.at_the_end[member]:
            set_by[member] = _AT_THE_END.fill(name=name)
        elif edges.at_a_gap[member]:
            set_by[member] = _AT_A_LIMIT.fill(name=name, why=_why_none(beyond, member))
        elif np.isnan(edges.best_y[member]):
            problems[member] = _NO_VALUE.fill(name=name, result=result.name, why=_why_none(beyond, member))
        else:
            problems[member] = _OUT_OF_REACH.fill(
                name=name,
                low=say.amount(span[0], unit),
                high=say.amount(span[1], unit),
                goal=goal_text(goal, curves.targets[member], say),
                best=f"{result.name} = {say.amount(goal.sign * edges.best_y[member], result.unit)}",
                at=say.amount(edges.best_x[member], unit),
                beyond="" if np.isnan(gaps[member]) else _BEYOND.fill(why=_why_none(beyond, member)),
            )
    missed = np.sort([edges.missed_from, edges.missed_to], axis=0)
    return _Found(values, least, problems, is_flat, set_by, missed[0], missed[1])


def _notes(found: _Found, spec: Input, base: Evaluation) -> list[Finding]:
    name, unit = spec.symbol.name, spec.symbol.unit

    def set_by(_: Evaluation, index: int, say: Locale) -> str:
        return say(found.set_by.flat[index])

    def missed(_: Evaluation, index: int, say: Locale) -> str:
        low, high = (computed_text(ends.flat[index], unit, say) for ends in (found.missed_low, found.missed_high))
        return say((_GREATER_FAIL if found.least.flat[index] else _SMALLER_FAIL).fill(name=name, low=low, high=high))

    notes = [
        Finding("note", found.set_by.astype(bool), set_by, (name,)),
        Finding("note", ~np.isnan(found.missed_low), missed, (name,)),
    ]
    if name in base.sized_like:
        kept = _SIZE_KEPT.fill(name=name, bars=base.sized_like[name].text)
        notes.append(Finding("note", np.True_, lambda _, __, say: say(kept), (name,)))
    return [note for note in notes if note.where.any()]


def solve(
    definition: ModelSpec, name: str, arguments: Mapping[str, Any], between: Any = None, say: Locale | None = None
) -> Solution:
    """`arguments` has the other inputs, and one result with its target.

    One member for which no value will do raises InputError. In arrays, such a member has the error as its finding.
    """
    numeric = [key for key, spec in definition.inputs.items() if not spec.symbol.choices]
    if name not in numeric:
        raise InputError(unknown(Text("input to solve for", "数値の入力"), name, numeric))
    spec, goal = definition.inputs[name], _goal(definition, name, arguments)
    span = _range(spec, between)
    inputs = {key: value for key, value in arguments.items() if key != goal.result.name}
    as_given = Evaluation(definition, inputs)
    base, shape = as_given.vary(**{name: None}), _shape(as_given, goal, arguments)
    count = int(np.prod(shape))
    if not count:
        raise InputError(Text("The arrays are empty.", "配列が空です。"))

    parts = []
    for start in range(0, count, _AT_ONCE):
        curves = _Curves(base, shape, slice(start, start + _AT_ONCE), name, goal)
        parts.append(_find(curves, spec, goal, span, say or Locale()))
    found = _Found(*(np.concatenate(field).reshape(shape) for field in zip(*parts, strict=True)))
    if not shape and found.problems.item():
        raise (InputError if found.is_flat else OutOfReachError)(found.problems.item())

    answer = Entry(found.values[()], np.True_, found.problems if found.problems.astype(bool).any() else None)
    case = Solved(definition, {**inputs, name: answer}, None, base.sized_like)
    case.solved, case.targets = name, (goal.result, goal.target)
    notes = _notes(found, spec, base)
    # A member with no value has one error, which repeats any other.
    case.findings = [one for one in case.findings if one.severity != "error" or one.names == (name,)] + notes
    return Solution(case, goal, found.least[()], notes)


def _rounded_away(value: str, digits: int, upwards: bool) -> str:
    return f"{Context(digits, ROUND_CEILING if upwards else ROUND_FLOOR).plus(Decimal(value)).normalize():f}"


def as_printed(found: Solution, say: Locale) -> tuple[str, Evaluation]:
    """The value of one member in as few digits as meet the target when it is typed back; and the case so typed."""
    case, goal, name = found.case, found.goal, found.case.solved
    documented = case.definition.symbols[name].unit
    value, unit = say.convert(case[name], documented), say.unit(documented).name
    for digits in range(DIGITS, _MOST_DIGITS + 1):
        # First without the last digits, which are left over from the search: 2400, and not 2399.
        for written in (f"{value:.10g}", repr(value)):
            text = with_unit(_rounded_away(written, digits, bool(found.least)), unit)
            typed = case.vary(**{name: text})
            if goal.is_met_by(typed[goal.result.name]):
                return text, typed
    return with_unit(repr(case[name]), documented), case


def summary(found: Solution, say: Locale) -> tuple[list[str], Evaluation]:
    """The lines for a terminal, and the case that they print."""
    goal, name = found.goal, found.case.solved
    text, typed = as_printed(found, say)
    if found.least:
        line = Text("That is the least that gives {goal}.", "{goal} となる最小の値です。")
    else:
        line = Text("That is the greatest that gives {goal}.", "{goal} となる最大の値です。")
    reached, target = (say.convert(value, goal.result.unit) for value in (typed[goal.result.name], goal.target))
    digits = DIGITS
    while digits < _MOST_DIGITS and not goal._replace(target=target).is_met_by(float(rounded(reached, digits))):
        digits += 1
    lines = [
        f"{name} = {text}",
        say(line.fill(goal=goal_text(goal, float(goal.target), say))),
        f"{goal.result.name} = {with_unit(rounded(reached, digits), say.unit(goal.result.unit).name)}",
    ]
    assessment = assess(typed)
    if assessment.governing and len(assessment.checks) > 1:
        lines.append(say(Text("{check} governs.", "{check} で決まります。").fill(check=assessment.governing.name)))
    return lines, typed
