"""Runs a definition on one case or on arrays, and keeps what was found on the way."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from rcnb.core import bars, entry
from rcnb.core.arithmetic import compute, over, under
from rcnb.core.definition import Check, Input, ModelSpec, Severity, Step
from rcnb.core.entry import Entry
from rcnb.core.errors import InputError, unknown
from rcnb.core.expr import Expr, Symbol
from rcnb.core.text import Text, rounded
from rcnb.core.units import Locale, coherent, shown, with_unit

_STATUS = np.array(["ok", "warning", "error"], dtype=object)
_NO_NUMBER = Text("The formula for {name} gives no number for these inputs.", "この入力では {name} を計算できません。")
_NO_TOTAL = Text(
    "Another segment of this member has no result, so the member has no total.",
    "同じ部材の他の区間に結果がないため、合計は求められません。",
)
_NOT_SHARED = Text(
    "{name} differs between the segments of one member. Give one value.",
    "同じ部材の区間で {name} が異なります。値を1つにしてください。",
)


class Finding(NamedTuple):
    """An error, warning or note, and the cases that it holds for."""

    severity: Severity
    where: Any
    say: Callable[[Evaluation, int, Locale], str]  # the message for the case at a flat index
    names: tuple[str, ...]  # the quantities that it is about


class Evaluation:
    """A definition's values for given inputs. It never raises for a bad value: see `failed`.

    `ev["V_y"]` and `ev.V_y` are in the documented unit, with NaN for a result that has no value.
    `members` numbers the member that each segment belongs to; without it each is a member alone.
    """

    def __init__(self, definition: ModelSpec, inputs: Mapping[str, Any], members: Any = None) -> None:
        for name in inputs:
            if name not in definition.inputs:
                raise InputError(unknown(f"input of {definition.name}", name, definition.inputs))
        self.definition = definition
        self.members = members
        self.entries = {name: entry.read(spec, inputs.get(name)) for name, spec in definition.inputs.items()}
        self.shape = self._common_shape()
        self.values: dict[str, Any] = {}  # in N, mm and degrees, and only as large as each needs to be
        self.given: dict[str, Any] = {}
        self.findings: list[Finding] = []
        self.failed: Any = np.False_
        self._sums: dict[str, Any] = {}
        with np.errstate(all="ignore"):
            for spec in definition.inputs.values():
                self._admit(spec)
            for item in definition.program:
                if isinstance(item, Step):
                    self._take(item)
                else:
                    self._apply(item)

    def _common_shape(self) -> tuple[int, ...]:
        shapes = {name: np.shape(one.values) for name, one in self.entries.items() if np.ndim(one.values)}
        try:
            return np.broadcast_shapes(*shapes.values(), np.shape(self.members))
        except ValueError:
            sizes = ", ".join(f"{name} has shape {shape}" for name, shape in shapes.items())
            raise InputError(f"The arrays do not broadcast together: {sizes}.") from None

    def _find(self, severity: Severity, where: Any, say: Callable[..., str], *names: str) -> None:
        if where.any():
            self.findings.append(Finding(severity, where, say, names))
            if severity == "error":
                self.failed = self.failed | where

    def _admit(self, spec: Input) -> None:
        name = spec.symbol.name
        if spec.bars and self.entries[name].bars is not None:
            self.entries[name] = self._from_bars(spec.bars, self.entries[name])
        values, given, problems, *_ = self.entries[name]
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
            self._find("error", unreadable, lambda ev, i, say: say(ev.at(ev.entries[name].problems, i)), name)
        if self.entries[name].bars is not None:  # where their section is unreadable, that has its own error
            readable = readable & ~(np.isnan(values) & self.failed)
        self._hold_to_limits(spec, values, readable, computed=False)
        if not given.all():
            if spec.default is not None:
                values = np.where(given, values, spec.default)[()]
            elif name not in self.definition.steps:
                self._find("error", ~given & needed, lambda _, __, say: say(entry.missing(spec)), name)
        if spec.shared and self.members is not None:
            values, given = self._share(name, values)
        size = shown(spec.symbol.unit).size
        self.values[name], self.given[name] = values if size == 1 else values * size, given

    def _from_bars(self, steel: bars.Steel, written: Entry) -> Entry:
        area, spacing = (
            np.array([getattr(one, part, np.nan) for one in written.bars.flat], float).reshape(written.bars.shape)
            for part in ("area", "spacing")
        )
        section = None if steel.section is None else self.compute(steel.section)
        amount = bars.amount(area, spacing if steel.spaced else None, section)
        return written._replace(values=np.where(np.isnan(area), written.values, amount)[()])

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
        value = self.compute(step.expr, step.system)
        if step.system != "si":
            value = value * coherent(unit, step.system).size
        wanted: Any = np.True_
        if step.only is not None:
            wanted = self.compute(step.only)
            value = value if wanted.all() else np.where(wanted, value, np.nan)[()]
        if spec:
            given = self.given[name]
            if isinstance(spec.needed, Expr):
                wanted = self.compute(spec.needed)
            self._hold_to_limits(spec, value / shown(unit).size, wanted & ~given & ~self.failed, computed=True)
            value = np.where(given, self.values[name], np.where(wanted, value, np.nan))[()]
        elif step.result and not step.summed and not np.isfinite(value.sum()):
            lost = wanted & ~np.isfinite(value) & ~self.failed
            self._find("error", lost, lambda _, __, say: say(_NO_NUMBER.fill(name=name)), name)
        self.values[name] = value

    def _apply(self, check: Check) -> None:
        holds = self.compute(check.condition)
        if holds.any():
            self._find(check.severity, holds & ~self.failed, partial(_say_check, check, check.fields), *check.names)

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

    def __getitem__(self, name: str) -> Any:
        symbol = self.definition.symbols[name]
        size = shown(symbol.unit).size
        values = self.values[name] if size == 1 else self.values[name] / size
        if name in self.definition.steps and self.failed.any():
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
        one.entries = {
            name: Entry(pick(e.values), pick(e.given), *(_object_at(self, part, index) for part in e[2:]))
            for name, e in self.entries.items()
        }
        one.findings = [found._replace(where=np.True_) for found in self.findings if pick(found.where)]
        return one

    def rows(self) -> list[Evaluation]:
        return [self.row(index) for index in range(self.size)]

    def vary(self, **changes: Any) -> Evaluation:
        """The same inputs with some changed, for a sweep."""
        return Evaluation(self.definition, {**self.entries, **changes}, self.members)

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


def _object_at(ev: Evaluation, objects: Any, index: int) -> Any:
    return None if objects is None else np.fromiter([ev.at(objects, index)], object).reshape(())


def _say_out_of_limits(spec: Input, computed: bool, ev: Evaluation, index: int, say: Locale) -> str:
    name = spec.symbol.name
    values, _, _, units, steel = ev.entries[name]
    computed = computed or (steel is not None and ev.at(steel, index) is not None)
    if computed:
        value, unit = ev.at(ev.values[name], index) / shown(spec.symbol.unit).size, None
    else:
        value, unit = ev.at(values, index), None if units is None else ev.at(units, index)
    return say(entry.out_of_limits(spec, float(value), unit, computed))


def computed_text(value: float, documented: str, say: Locale) -> str:
    """As Locale.amount, but always to four figures."""
    return with_unit(rounded(say.convert(value, documented)), say.unit(documented).name)


def _say_check(check: Check, fields: list[str], ev: Evaluation, index: int, say: Locale) -> str:
    def text(name: str) -> str:
        unit = ev.definition.symbols[name].unit
        value = float(ev.at(ev.values[name], index)) / shown(unit).size
        return say.amount(value, unit) if name in ev.given else computed_text(value, unit, say)

    return say(check.message).format_map({name: text(name) for name in fields})
