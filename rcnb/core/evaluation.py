"""Runs a definition on one case or on arrays, and keeps what was found on the way."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from rcnb.core import entry
from rcnb.core.arithmetic import compute, over, roots_of, under
from rcnb.core.bars import Bars
from rcnb.core.definition import Check, Input, ModelSpec, Severity, Step
from rcnb.core.entry import Entry
from rcnb.core.errors import InputError, unknown
from rcnb.core.expr import Expr, Symbol, Unknown
from rcnb.core.source import Source
from rcnb.core.text import Text
from rcnb.core.units import Locale, coherent, computed_text, shown

_STATUS = np.array(["ok", "warning", "error"], dtype=object)
_NO_NUMBER = Text("The formula for {name} gives no number for these inputs.", "この入力では {name} を計算できない。")
_NO_TOTAL = Text(
    "Another segment of this member has no result, so the member has no total.",
    "同じ部材の他の区間に結果がないため、合計は求められない。",
)
_NOT_SHARED = Text(
    "{name} differs between the segments of one member. Give one value.",
    "同じ部材の区間で {name} が異なる。値は1つとすること。",
)
_UNEQUAL_SHAPES = Text("The arrays do not broadcast together: {sizes}.", "配列の形状が合いません: {sizes}。")
_UNEQUAL_INDEXES = Text(
    "{first} and {second} are Series with different indexes, so it is not clear which values belong together. "
    "Take them from one DataFrame, or pass .to_numpy() to pair them by position.",
    "{first} と {second} はインデックスの異なる Series で、値の対応が決まりません。同じ DataFrame から取り出すか、"
    ".to_numpy() を渡して位置で対応させてください。",
)
_OF_A_CHECK = Text(
    "{name} counts only in the check {check}, which is not among those chosen.",
    "{name} は照査 {check} でのみ用いますが、その照査が選択されていません。",
)
_OTHER_FACE = Text("With the bars of the other face: {message}", "反対側の面の鉄筋による場合: {message}")


class Finding(NamedTuple):
    """An error, warning or note, and the cases that it holds for."""

    severity: Severity
    where: Any
    say: Callable[[Evaluation, int, Locale], str]  # the message for the case at a flat index
    names: tuple[str, ...]  # the quantities that it is about
    rule: Check | None = None  # of the model, if one raised it
    outside: str = ""  # "doubt" or "warning" if the model did not find it, and then `say` has its own cases


class Evaluation:
    """A definition's values for given inputs. It never raises for a bad value: see `failed`.

    `ev["V_y"]` and `ev.V_y` are in the documented unit, with NaN for a result that has no value.
    `members` numbers the member that each segment belongs to; without it each is a member alone.
    `sized_like` has the bars whose size and layers an input keeps, while its amount is varied as a number.
    """

    example: Any = None  # the worked Example that filled in `borrowed`
    borrowed: Sequence[str] = ()
    case_name: str | None = None  # the example's, as long as this is still that member
    source: Source | None = None

    sized_like: Mapping[str, Bars] = MappingProxyType({})

    def __init__(
        self,
        definition: ModelSpec,
        inputs: Mapping[str, Any],
        members: Any = None,
        sized_like: Mapping[str, Bars] | None = None,
    ) -> None:
        self.sized_like = dict(sized_like or {})
        for name in inputs:
            if name not in definition.inputs:
                raise InputError(unknown_input(definition, name))
        _refuse_unequal_indexes(inputs)
        self.definition = definition
        self.inputs = dict(inputs)  # as they were written
        self.members = members
        self.missing: set[str] = set()  # the inputs that are needed and have no value
        self.entries = {name: entry.read(spec, inputs.get(name)) for name, spec in definition.inputs.items()}
        self.shape = self._common_shape()
        self.values: dict[str, Any] = {}  # in N, mm and degrees, and only as large as each needs to be
        self.given: dict[str, Any] = {}
        self.findings: list[Finding] = []
        self.failed: Any = np.False_
        self._refused: Any = np.False_  # by the model itself, which has then said why
        self._sums: dict[str, Any] = {}
        self.root_counts: dict[str, Any] = {}  # by unknown: how many roots its balance has
        waiting: dict[str | None, list[Input]] = {}
        with np.errstate(all="ignore"):
            for name, spec in definition.inputs.items():
                self._admit(spec)
                if self.entries[name].bars is not None:
                    waiting.setdefault(definition.bars_wait_for(spec), []).append(spec)
                for ready in waiting.pop(None, []):
                    self._from_bars(ready)
            for item in definition.program:
                if isinstance(item, Step):
                    self._take(item)
                    for ready in waiting.pop(item.symbol.name, []):
                        self._from_bars(ready)
                else:
                    self._apply(item)

    def _common_shape(self) -> tuple[int, ...]:
        shapes = {name: np.shape(one.values) for name, one in self.entries.items() if np.ndim(one.values)}
        try:
            return np.broadcast_shapes(*shapes.values(), np.shape(self.members))
        except ValueError:
            sizes = ", ".join(f"{name} has shape {shape}" for name, shape in shapes.items())
            raise InputError(_UNEQUAL_SHAPES.fill(sizes=sizes)) from None

    def _find(
        self, severity: Severity, where: Any, say: Callable[..., str], *names: str, rule: Check | None = None
    ) -> None:
        if where.any():
            self.findings.append(Finding(severity, where, say, names, rule))
            if severity == "error":
                self.failed = self.failed | where

    def _admit(self, spec: Input) -> None:
        name = spec.symbol.name
        values, given, problems, _, steel = self.entries[name]
        given = np.asarray(given)[()]
        needed = np.bool_(spec.needed) if isinstance(spec.needed, bool) else self.compute(spec.needed)
        # An input that is not needed may be 0 for empty, but for one that is optional and can truly be 0.
        if not needed.all() and not (spec.needed is False and spec.limits[0] <= 0):
            blank = ~needed & (values == 0)
            if blank.any():
                given, values = given & ~blank, np.where(blank, np.nan, values)[()]
        readable = given
        if problems is not None:
            unreadable = given & problems.astype(bool)
            readable = given & ~unreadable
            self._find("error", unreadable, partial(_say_unreadable, spec), name)
        if steel is not None:
            readable = readable & ~steel.astype(bool)
        self._hold_to_limits(spec, values, readable, computed=False)
        if spec.grade == "steel":
            self._find("warning", entry.is_no_grade(self.entries[name]), partial(_say_no_grade, name), name)
        if not given.all():
            if spec.default is not None:
                values = np.where(given, values, spec.default)[()]
            elif name not in self.definition.steps:
                self._find_missing(spec, ~given & needed)
        if spec.shared and self.members is not None:
            values, given = self._share(name, values)
        size = shown(spec.symbol.unit).size
        self.values[name], self.given[name] = values if size == 1 else values * size, given

    def _find_missing(self, spec: Input, where: Any) -> None:
        name = spec.symbol.name
        if where.any():
            self.missing.add(name)
            message = entry.missing(spec, self.definition.alternatives(name))
            self._find("error", where, lambda _, __, say: entry.said(spec, message, say), name)

    def _of_bars(self, name: str, part: str) -> Any:
        """A number of the bars that an input is written as. NaN where it is not bars."""
        steel = self.entries[name].bars
        if steel is None:
            return np.float64(getattr(self.sized_like.get(name), part, np.nan))
        return np.array([getattr(one, part, np.nan) for one in steel.flat], float).reshape(steel.shape)[()]

    def _from_bars(self, spec: Input) -> None:
        name, written = spec.symbol.name, self.entries[spec.symbol.name]
        amount, size = self._of_bars(name, "area"), shown(spec.symbol.unit).size
        is_bars = ~np.isnan(amount)
        no_section: Any = np.False_  # which has an error of its own
        if spec.bars and spec.bars.section is not None:
            sizes = {symbol.name for symbol in spec.bars.section.symbols()}
            for found in self.findings:
                if found.severity == "error" and sizes.intersection(found.names):
                    no_section = no_section | found.where
            section = self.compute(spec.bars.section)
            amount = amount / (section * self._of_bars(name, "spacing") if spec.bars.spaced else section)
        self.entries[name] = written._replace(values=np.where(is_bars, amount / size, written.values)[()])
        self.values[name] = np.where(is_bars, amount, self.values[name])[()]
        no_section = no_section | (np.isnan(amount) & self.failed)
        self._hold_to_limits(spec, amount / size, is_bars & ~no_section, computed=False)

    def _hold_to_limits(self, spec: Input, values: Any, where: Any, computed: bool) -> None:
        low, high = spec.limits
        if not where.any() or not values.size or (low <= values.min() and values.max() <= high):
            return
        outside = where & (np.isnan(values) | under(values, low) | over(values, high))
        self._find("error", outside, partial(_say_out_of_limits, spec, computed), spec.symbol.name)

    def _share(self, name: str, values: Any) -> tuple[Any, Any]:
        """A value given for any segment holds for the whole member."""
        members, values = (np.broadcast_to(x, self.shape) for x in (self.members, values))
        low, high = np.full((2, members.max(initial=0) + 1), np.nan)
        np.fmin.at(low, members, values)
        np.fmax.at(high, members, values)
        self._find("error", over(high, low)[members], lambda _, __, say: say(_NOT_SHARED.fill(name=name)), name)
        return np.where(np.isnan(values), high[members], values), ~np.isnan(high[members])

    def _take(self, step: Step) -> None:
        name, unit = step.symbol.name, step.symbol.unit
        spec = self.definition.inputs.get(name)
        if spec and self.given[name].all():
            return
        condition = self.definition.wanted(step)
        wanted = np.True_ if condition is None else self.compute(condition)
        value: Any = np.float64("nan")
        if isinstance(step.expr, Unknown):  # with no root, a refusal of its own follows
            value, count = roots_of(step.expr, [self.compute(arg) for arg in step.expr.args])
            self.values[name], self.root_counts[name] = np.where(wanted, value, np.nan)[()], count * wanted
            return
        if wanted.any() or step.summed:
            value = self.compute(step.expr, step.system)
            if step.system != "si":
                value = value * coherent(unit, step.system).size
            if not wanted.all():
                value = np.where(wanted, value, np.nan)[()]
        if spec:
            computed = wanted & ~self.given[name]
            if spec.needed is False:
                computed = computed & ~np.isnan(value)
            elif name in self.definition.replaceable:
                self._find_missing(spec, computed & np.isnan(value) & ~self._refused)
            self._hold_to_limits(spec, value / shown(unit).size, computed & ~self.failed, computed=True)
            value = np.where(self.given[name], self.values[name], value)[()]
        elif step.result and wanted.any() and not step.summed and not np.isfinite(value.sum()):
            lost = wanted & ~np.isfinite(value) & ~self.failed
            self._find("error", lost, lambda _, __, say: say(_NO_NUMBER.fill(name=name)), name)
        self.values[name] = value

    def _apply(self, check: Check) -> None:
        holds = self.compute(check.condition)
        if holds.any():
            if check.severity == "error":
                self._refused = self._refused | (holds & ~self.failed)
            say = partial(_say_check, check, check.fields)
            self._find(check.severity, holds & ~self.failed, say, *check.names, rule=check)

    def _sum(self, name: str) -> Any:
        if name not in self._sums:
            sums = np.where(self.failed, np.nan, self.values[name])[()]
            if self.members is not None:
                members, sums, failed = (np.broadcast_to(x, self.shape) for x in (self.members, sums, self.failed))
                if not self._sums:
                    broken = np.bincount(members.ravel(), failed.ravel())[members] > 0
                    self._find("warning", broken & ~failed, lambda _, __, say: say(_NO_TOTAL))
                sums = np.bincount(members.ravel(), sums.ravel())[members]
            self._sums[name] = sums
        return self._sums[name]

    def compute(self, expr: Expr, system: str = "si") -> Any:
        """The value of a formula in N and mm, or in kgf and cm."""

        def lookup(op: str, symbol: Symbol) -> Any:
            if op == "given":
                return self.given[symbol.name]
            if op == "root_count":
                return self.root_counts[symbol.name]
            if op == "bar_size":
                return self._of_bars(symbol.name, "size") / coherent("mm", system).size
            if op == "bar_layer":
                return self._of_bars(symbol.name, "layer")
            value = self._sum(symbol.name) if op == "total" else self.values[symbol.name]
            return value if system == "si" else value / coherent(symbol.unit, system).size

        return compute(expr, lookup)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def at(self, values: Any, index: int) -> Any:
        """One case's element of an array that broadcasts to the cases."""
        if np.ndim(values) == 0:
            return values[()]
        return (values if values.shape == self.shape else np.broadcast_to(values, self.shape)).flat[index]

    def documented(self, name: str) -> Any:
        """A value in its documented unit, also for a case that has no result."""
        return self.values[name] / shown(self.definition.symbols[name].unit).size

    def results(self) -> list[Symbol]:
        """Those that a table of these cases has."""
        if self.has_extras:
            return self.definition.all_results
        # A step over again, such as the joint without its step, needs no extra input.
        steps = self.definition.steps.values()
        return [step.symbol for step in steps if step.result and (not step.extra or step.repeats)]

    @property
    def has_extras(self) -> bool:
        return any(spec.extra and self.given[name].any() for name, spec in self.definition.inputs.items())

    @property
    def within_range(self) -> bool:
        """No error, and no warning from the source's own formula. Those that read an extra step are of its use."""
        definition = self.definition
        extra = {name for name, step in definition.steps.items() if step.extra and name not in definition.inputs}
        for found in self.findings:
            of_its_use = found.outside == "doubt" or not extra.isdisjoint(found.names)
            if found.severity == "error" or (found.severity == "warning" and not of_its_use):
                return False
        return True

    def warn(self, message: Text, *names: str) -> None:
        """A warning for every case that comes from outside the model."""
        self.findings.append(Finding("warning", np.True_, partial(_say_text, message), names, outside="warning"))

    def doubt(self, messages: Text | Mapping[int, Text], cases: Sequence[int] | None = None) -> None:
        """An open doubt of the reading, for all cases or for some. A mapping has a message for each of its cases."""
        if not isinstance(messages, Text):
            cases = list(messages)
        where: Any = np.True_
        if cases is not None:
            where = np.zeros(self.shape, dtype=bool)
            where.flat[list(cases)] = True
        if where.any():
            self.findings.append(Finding("warning", where, partial(_say_text, messages), (), outside="doubt"))

    def warn_of_other_face(self, other: Evaluation) -> None:
        """The weaker face is worked out, but the other may be the one that yields first, or that leaves the range."""
        for found in other.findings:
            if found.severity != "warning" or found.rule is None:
                continue
            where = found.where
            for own in self.findings:
                if own.rule is found.rule:
                    where = where & ~own.where
            if where.any():
                say = partial(_say_of_other_face, found, other)
                self.findings.append(Finding("warning", where, say, (), outside="warning"))

    def take_source(self, source: Source) -> None:
        """Where this one member was read, with what qualifies it there."""
        self.source = source
        if source.other_face:
            self.warn_of_other_face(self.vary(**source.other_face))
        for message in source.doubts:
            self.doubt(message)

    def __getitem__(self, name: str) -> Any:
        symbol = self.definition.symbols[name]
        size = shown(symbol.unit).size
        values = self.values[name] if size == 1 else self.values[name] / size
        if name in self.definition.steps and name not in self.definition.replaceable and self.failed.any():
            values = np.where(self.failed, np.nan, values)
        if self.shape:
            values = np.broadcast_to(values, self.shape)
        if symbol.choices:
            words = np.array([*symbol.choices, ""], dtype=object)
            return words[np.where(np.isnan(values), -1, values).astype(int)]
        return values if self.shape else float(values)

    def __getattr__(self, name: str) -> Any:
        if name in self.__dict__.get("values", ()):
            return self[name]
        raise AttributeError(name)

    def row(self, index: int) -> Evaluation:
        """The case at a flat index, on its own. It keeps its member's totals."""
        one, pick = copy.copy(self), partial(self.at, index=index)
        one.shape, one.members, one.failed = (), None, pick(self.failed)
        one.values, one.given, one._sums = (
            {name: pick(values) for name, values in table.items()} for table in (self.values, self.given, self._sums)
        )
        one.root_counts = {name: pick(count) for name, count in self.root_counts.items()}
        one.entries = {
            name: Entry(pick(e.values), pick(e.given), *(_object_at(self, part, index) for part in e[2:]))
            for name, e in self.entries.items()
        }
        one.findings = []
        for found in self.findings:
            if pick(found.where):
                say = partial(_say_of_case, found, index) if found.outside else found.say
                one.findings.append(found._replace(where=np.True_, say=say))
        return one

    def rows(self) -> list[Evaluation]:
        return [self.row(index) for index in range(self.size)]

    def vary(self, /, **changes: Any) -> Evaluation:
        """The same inputs with some changed, for a sweep."""
        return self.changed(changes, self.members)

    def changed(self, changes: Mapping[str, Any], members: Any) -> Evaluation:
        sized_like = dict(self.sized_like)
        for name in changes:
            steel = self.entries[name].bars if name in self.entries else None
            if steel is not None and steel.size == 1 and steel.item():
                sized_like[name] = steel.item()
        return Evaluation(self.definition, {**self.entries, **changes}, members, sized_like)

    def as_one_member(self) -> Evaluation:
        """The same cases as the segments of one member."""
        return self if self.members is not None else self.changed({}, 0)

    def unfactored(self) -> Evaluation:
        """The same cases at the strengths as given."""
        factors = [name for name in self.definition.material_factors if self.given[name].any()]
        return self.vary(**dict.fromkeys(factors)) if factors else self

    def findings_at(self, index: int, severity: Severity) -> list[Finding]:
        """What holds for one case. A case without a result has only its errors."""
        if severity != "error" and self.at(self.failed, index):
            return []
        return [found for found in self.findings if found.severity == severity and self.at(found.where, index)]

    def messages(self, index: int, severity: Severity, locale: Locale) -> list[str]:
        return [found.say(self, index, locale) for found in self.findings_at(index, severity)]

    def _levels(self) -> Any:
        warned = np.zeros(self.shape, dtype=bool)
        for found in self.findings:
            if found.severity == "warning":
                warned |= found.where
        return np.where(self.failed, 2, warned)

    def status(self) -> Any:
        """`ok`, `warning` or `error` for each case."""
        return _STATUS[self._levels()]

    def message(self, locale: Locale) -> Any:
        """Each case's errors, or else its warnings, as one text."""
        levels = self._levels().ravel()
        texts = np.full(levels.shape, "", dtype=object)
        for index in np.flatnonzero(levels).tolist():
            texts[index] = " ".join(self.messages(index, "error" if levels[index] == 2 else "warning", locale))
        return texts.reshape(self.shape)[()]


def _refuse_unequal_indexes(inputs: Mapping[str, Any]) -> None:
    """pandas pairs Series by label and NumPy by position, so those that differ have two meanings."""
    series = [(name, value.index) for name, value in inputs.items() if hasattr(type(value), "iloc")]
    for name, index in series[1:]:
        if not index.equals(series[0][1]):
            raise InputError(_UNEQUAL_INDEXES.fill(first=series[0][0], second=name))


def unknown_input(definition: ModelSpec, name: str) -> Text:
    for check, code in definition.code_checks.items():
        if code.in_check and name in code.in_check.inputs:
            return _OF_A_CHECK.fill(name=name, check=check)
    return unknown(Text("input of {model}", " {model} の入力").fill(model=definition.name), name, definition.inputs)


def _say_text(messages: Text | Mapping[int, Text], _: Evaluation, index: int, say: Locale) -> str:
    return say(messages if isinstance(messages, Text) else messages[index])


def _say_of_case(found: Finding, index: int, ev: Evaluation, _: int, say: Locale) -> str:
    return found.say(ev, index, say)


def _say_of_other_face(found: Finding, other: Evaluation, _: Evaluation, index: int, say: Locale) -> str:
    return say(_OTHER_FACE.fill(message=found.say(other, index, say)))


def _say_no_grade(name: str, ev: Evaluation, index: int, say: Locale) -> str:
    return say(entry.no_grade(name, ev.at(ev.entries[name].units, index)))


def _object_at(ev: Evaluation, objects: Any, index: int) -> Any:
    return None if objects is None else np.fromiter([ev.at(objects, index)], object).reshape(())


def _say_unreadable(spec: Input, ev: Evaluation, index: int, say: Locale) -> str:
    return entry.said(spec, ev.at(ev.entries[spec.symbol.name].problems, index), say)


def _say_out_of_limits(spec: Input, computed: bool, ev: Evaluation, index: int, say: Locale) -> str:
    name = spec.symbol.name
    values, _, _, units, steel = ev.entries[name]
    computed = computed or (steel is not None and ev.at(steel, index) is not None)
    if computed:
        value, unit = ev.at(ev.values[name], index) / shown(spec.symbol.unit).size, None
    else:
        value, unit = ev.at(values, index), None if units is None else ev.at(units, index)
    return entry.said(spec, entry.out_of_limits(spec, float(value), unit, computed), say)


def _say_check(check: Check, fields: list[str], ev: Evaluation, index: int, say: Locale) -> str:
    def text(name: str) -> str:
        unit = ev.definition.symbols[name].unit
        value = float(ev.at(ev.values[name], index)) / shown(unit).size
        if name in ev.given and (name not in ev.definition.steps or ev.at(ev.given[name], index)):
            return say.amount(value, unit)
        return computed_text(value, unit, say)

    return check.words(say).format_map({name: text(name) for name in fields})
