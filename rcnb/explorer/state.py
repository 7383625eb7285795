"""What an explorer holds: what the user set, the choices of view, and the member that follows. It knows no widget."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from rcnb.catalogue import pickling
from rcnb.core import entry
from rcnb.core.definition import Input, ModelSpec
from rcnb.core.errors import InputError, unknown
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import Example
from rcnb.core.filling import warn_of_stale
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.views.answer import messages

Snapshot = dict[str, Any]  # all that the user entered, as JSON

_MOST_UNDONE = 30
_ONE_VALUE = Text("{name} takes one value here.", "{name} の値は1つだけ入力します。")
_ONE_EACH = Text("{name} takes a value for each segment.", "{name} は区間ごとに値を1つ入力します。")
_NO_FIT = Text(
    "The values that were kept no longer fit the model. {why} Change any input to go on with the others.",
    "保存されていた値は、現在のモデルに合いません。{why}いずれかの入力を変更すると、残りの値で続けられます。",
)
_COUNTS_DIFFER = Text("The numbers of segments differ ({counts}).", "区間の数が異なります（{counts}）。")


def fault(error: Exception) -> Text:
    words = Text("The model cannot show this case. {why}", "このケースは表示できません。{why}")
    return words.fill(why=f"{type(error).__name__}: {error}")


def plain_value(spec: Input, written: Any) -> Any:
    """A number in the documented unit, a choice's word, or None. Bars, and what cannot be read, stay as they are."""
    if isinstance(written, list):
        return [plain_value(spec, one) for one in written]
    read = entry.read(spec, written)
    if read.problems is not None or read.bars is not None or np.ndim(read.values):
        return written
    if not read.given:
        return None
    if spec.symbol.choices:
        return list(spec.symbol.choices)[int(read.values)]
    return float(read.values)


def _is_sequence(value: Any) -> bool:
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0


def _copied(value: Any) -> Any:
    """Any sequence as a new list, which its owner cannot change in place."""
    return list(value) if _is_sequence(value) else value


def _lists(inputs: Mapping[str, Any]) -> dict[str, list[Any]]:
    return {name: value for name, value in inputs.items() if isinstance(value, list)}


def _as_json(value: Any) -> Any:
    """What is no plain number becomes the text that reads as it does, as a pint quantity."""
    if isinstance(value, dict):
        return {name: _as_json(one) for name, one in value.items()}
    if isinstance(value, list):
        return [_as_json(one) for one in value]
    if isinstance(value, numbers.Real) and not isinstance(value, bool) and math.isfinite(value):
        return float(value)
    return None if value is None else str(value)


class Field:
    """An input in a pickle of format 1, which names this class."""


def _from_format_1(stored: dict[str, Any]) -> dict[str, Any]:
    """That format did not keep the user's values apart from the example's."""
    paper, example, own = stored["paper"], stored["example"], {}
    for name, field in stored["fields"].items():
        if repr(field._written) != repr(example.inputs.get(name)):
            own[name] = field._written
    pinned = None if stored["pinned"] is None else {"_paper": paper, "_evaluation": stored["pinned"], "_case": None}
    return {**stored, "code": paper.code, "own": own, "specimen": example.name, "pinned": pinned}


class State:
    """`own` holds what the user set, as it was written; None is an input that the user emptied.

    `inputs` has the worked example's values too, where `Paper.member` lets them fill in. An example's value can also
    get into `own`, as when a segment beside it is edited. `lent` then marks it, for each segment, as still the `lender`'s.
    """

    def __init__(
        self,
        paper: Paper,
        say: Locale,
        inputs: Mapping[str, Any],
        example: str | None = None,
        checks: str | Sequence[str] | None = None,
    ) -> None:
        self.model, self.say = paper, say
        self.paper = paper.with_checks(checks, inputs)
        self._refuse_unknown(inputs, example)
        self.listeners: list[Callable[[], None]] = []
        self.observers: list[Callable[[], None]] = []  # the user's own, which come last as they may be slow or fail

        self.own = {name: _copied(value) for name, value in inputs.items()}
        self.specimen, self.segments = example, 1
        self.lent: dict[str, list[bool]] = {}
        self.lender: str | None = None
        self.dropped: dict[str, Any] = {}  # the lender's values that went with no touch of the user's
        self._opening = dict(self.own)
        self._joined: dict[str, tuple[list[Any], list[bool]]] = {}  # as an input was, while it was by segment

        self.past: list[Snapshot] = []
        self.future: list[Snapshot] = []
        self.offered: Snapshot | None = None  # what was entered on an earlier visit
        self._sliding: tuple[str, int | None] | None = None

        self.case = ""  # the user's own name for the member
        self.sweep: str | None = None  # the input to plot the answer against; None is the model's own plot
        self.pinned: Evaluation | None = None
        self.pinned_snapshot: Snapshot | None = None
        self.is_narrow = False  # the working is read on a phone
        self.blocks_in_view: int | None = None  # of the working, while a slider moves. The others can wait
        self.answers: Any = None  # the id of the last action that a page sent
        self.refusal: Text | None = None  # why the case that was asked for is not the one that is held

        self.inputs: dict[str, Any] = {}
        self.example: Example | None = None  # the one that fills in
        self.member: Evaluation | None = None  # None where the inputs make no one member
        self.errors: list[str] = []
        self.update()

    @property
    def definition(self) -> ModelSpec:
        """With the checks that are chosen, which may bring inputs of their own."""
        return self.paper.definition

    def __getstate__(self) -> dict[str, Any]:
        """As a Result is stored: by the model's code, and what the user gave."""
        names = ("say", "own", "specimen", "case", "sweep", "segments", "lent", "lender")
        return {
            "version": pickling.VERSION,
            "code": self.paper.code,
            "checks": self.definition.chosen,
            **{name: getattr(self, name) for name in names},
            "pinned": None if self.pinned is None else pickling.state_of(self.paper, self.pinned, None),
        }

    def __setstate__(self, stored: dict[str, Any]) -> None:
        from rcnb.catalogue import from_code

        if "version" not in stored:
            stored = _from_format_1(stored)
        State.__init__(self, from_code(stored["code"]), stored["say"], {}, stored["specimen"])
        self.own, self._opening = stored["own"], dict(stored["own"])
        self.paper = self.model.with_checks(stored.get("checks") or None, self.own)
        self.case, self.sweep, self.segments = stored["case"], stored["sweep"], stored["segments"]
        self.lent, self.lender = stored.get("lent", {}), stored.get("lender")
        if stored["pinned"] is not None:
            self.pinned = pickling.from_state(stored["pinned"])[1]
        self.update()

    def _refuse_unknown(self, inputs: Mapping[str, Any], *examples: str | None) -> None:
        model, names = self.definition.name, [one.name for one in self.paper.examples]
        for name in inputs:
            if name not in self.definition.inputs:
                kind = Text("input of {model}", " {model} の入力").fill(model=model)
                raise InputError(unknown(kind, name, self.definition.inputs))
        for example in examples:
            if example is not None and example not in names:
                raise InputError(
                    unknown(Text("example of {model}", "{model} の計算例").fill(model=model), example, names)
                )

    def snapshot(self) -> Snapshot:
        return {
            "own": _as_json(self.own),
            "opening": _as_json(self._opening),
            "dropped": _as_json(self.dropped),
            "lent": dict(self.lent),
            "lender": self.lender,
            "specimen": self.specimen,
            "segments": self.segments,
            "checks": list(self.definition.chosen),
            "idle": self.idle,
        }

    def restore(self, snapshot: Snapshot) -> None:
        """One that no longer fits the model, as after an edit to its file, is refused."""
        try:
            self.paper = self.model.with_checks(snapshot["checks"] or None, snapshot["own"])
            used = {name: value for name, value in snapshot["own"].items() if name not in snapshot["idle"]}
            self._refuse_unknown(used, snapshot["specimen"], snapshot["lender"])
            self.refusal = None
        except InputError as error:
            self.refusal = _NO_FIT.fill(why=error.text)

        def fitting(part: str) -> dict[str, Any]:
            known = [*self.definition.inputs, *snapshot["idle"]]
            return {name: value for name, value in snapshot[part].items() if name in known}

        self.own, self._opening, self.dropped = (_as_json(fitting(part)) for part in ("own", "opening", "dropped"))
        self.lent, self.segments = fitting("lent"), snapshot["segments"]
        self.specimen = snapshot["specimen"] if self.paper.example(snapshot["specimen"]) else None
        self.lender = snapshot["lender"]
        self.example = self._sliding = None
        self.inputs = {}
        self.update()

    def _remember(self, sliding: tuple[str, int | None] | None = None) -> None:
        """Call it before a change, so that it can be undone. The moves of one slider are one change."""
        if sliding is None or sliding != self._sliding:
            self.past = [*self.past, self.snapshot()][-_MOST_UNDONE:]
        self._sliding, self.future = sliding, []
        self.offered = self.refusal = None

    def _go(self, source: list[Snapshot], target: list[Snapshot]) -> None:
        now = self.snapshot()
        while source and source[-1] == now:
            source.pop()
        self.offered = None
        if source:
            target.append(now)
            self.restore(source.pop())
        else:
            self.update()

    def undo(self) -> None:
        self._go(self.past, self.future)

    def redo(self) -> None:
        self._go(self.future, self.past)

    def take_offer(self) -> None:
        offered = self.offered or self.snapshot()
        self._remember()
        self.restore(offered)

    def choose(self, specimen: str | None) -> None:
        """Begin again from this example. With None, what the user set stays, and nothing fills in."""
        self._refuse_unknown({}, specimen)
        self._remember()
        kept = {}
        if specimen is None:
            kept = dict.fromkeys(self.definition.inputs)
            kept.update({name: value for name, value in self.own.items() if not all(self.borrowed(name))})
        self.lent = {name: marks for name, marks in self.lent.items() if kept.get(name) is not None}
        self.specimen, self._opening = specimen, kept
        self._begin()

    def reset(self) -> None:
        self._remember()
        self.lent = {name: marks for name, marks in self.lent.items() if self.own[name] == self._opening.get(name)}
        self._begin()

    def _begin(self) -> None:
        self.own, self.segments, self.dropped, self._joined = dict(self._opening), 1, {}, {}
        self.update()

    @property
    def idle(self) -> list[str]:
        """What the user gave for a check that is no longer chosen. It is kept for when that is chosen again."""
        return [name for name in self.own if name not in self.definition.inputs]

    def choose_check(self, name: str, is_chosen: bool) -> None:
        now = [check.name for check in self.definition.checks]
        names = [one for one in self.model.definition.check_names if (is_chosen if one == name else one in now)]
        if names:
            self._remember()
            is_usual = names == [check.name for check in self.model.definition.checks]
            self.paper = self.model if is_usual else self.model.with_checks(names, self.own)
        self.update()

    def value(self, name: str) -> Any:
        if name not in self.definition.inputs:
            return self.own.get(name)
        return plain_value(self.definition.inputs[name], self.inputs.get(name))

    def borrowed(self, name: str) -> list[bool]:
        """For each value of an input, whether it is a worked example's."""
        value = self.inputs.get(name)
        values = value if isinstance(value, list) else [value]
        if name not in self.own:
            return [one is not None for one in values]
        return list(self.lent.get(name, [False] * len(values)))

    def _set(self, name: str, value: Any, borrowed: list[bool]) -> None:
        self.own[name] = value
        self.lent.pop(name, None)
        if any(borrowed):
            self.lent[name] = borrowed
        if self.example is not None:
            self.lender = self.example.name

    def write(self, name: str, segment: int | None, value: Any, is_sliding: bool = False) -> None:
        """Set an input, for one segment or for all."""
        self._remember((name, segment) if is_sliding else None)
        if segment is None:
            self._set(name, _copied(value), [])
        else:
            values, marks = _copied(self.inputs.get(name)), self.borrowed(name)
            if not isinstance(values, list):
                values, marks = [values] * self.segments, marks * self.segments
            if segment < len(values):  # or it was removed while this value was on its way
                values[segment], marks[segment] = value, False
                self._set(name, values, marks)
        self.dropped |= {other: old for other, old in self.inputs.items() if other not in self.own}
        self.update()  # which leaves in `dropped` only those that did go

    def put_back(self) -> None:
        self._remember()
        for name, value in self.dropped.items():
            self._set(name, value, [True] * (len(value) if isinstance(value, list) else 1))
        self.update()

    def split(self, name: str, apart: bool) -> None:
        """Give an input a value for each segment, or the first segment's value for all."""
        self._remember()
        values, marks = self.inputs.get(name), self.borrowed(name)
        first = values
        if isinstance(values, list):
            first = values[0] if values else None
            self._joined[name] = values, marks
        before, marks_before = self._joined.get(name, ([], []))
        if not apart:
            self._set(name, first, marks[:1])
        elif len(before) == self.segments and before[0] == first:
            self._set(name, before, marks_before)
        else:
            self._set(name, [first] * self.segments, marks[:1] * self.segments)
        self.update()

    def resize(self, segments: int) -> None:
        """Drop the last segments, or add more like the last."""
        self._remember()
        self.segments = count = max(segments, 1)
        for name, values in _lists(self.inputs).items():
            marks = self.borrowed(name)
            self._set(name, (values + (values[-1:] or [None]) * count)[:count], (marks + marks[-1:] * count)[:count])
        self.update()

    def pin(self, pinned: bool) -> None:
        self.pinned = self.member if pinned and not self.errors else None
        self.pinned_snapshot = None if self.pinned is None else self.snapshot()
        self.update()

    def _check_lists(self, inputs: Mapping[str, Any]) -> None:
        lists = _lists(inputs)
        for name, values in lists.items():
            if not self.definition.segmented:
                raise InputError(_ONE_VALUE.fill(name=name))
            if not values or any(map(_is_sequence, values)):
                raise InputError(_ONE_EACH.fill(name=name))
        if len({len(values) for values in lists.values()}) > 1:
            counts = ", ".join(f"{name}: {len(values)}" for name, values in lists.items())
            raise InputError(_COUNTS_DIFFER.fill(counts=counts))

    def _surely_filling(self, own: Mapping[str, Any]) -> Example | None:
        """The main example, if an input that is always needed is lacking. That saves an evaluation to find it out."""
        for name, spec in self.definition.inputs.items():
            if spec.needed is True and spec.default is None and name not in own and name not in self.definition.steps:
                return self.paper.showcase
        return None

    def _one_member(self) -> Evaluation:
        own = {name: value for name, value in self.own.items() if name in self.definition.inputs}
        self._check_lists(own)
        try:
            member = self.paper.member(own, self.specimen or self._surely_filling(own))
        except InputError:
            self._check_lists({**(self.example or self.paper.showcase).inputs, **own})  # for the plainer message
            raise
        has_left_example = self.example is not None and member.example is None
        self.inputs, self.example = dict(member.inputs), member.example
        if member.shape or has_left_example:
            self.segments = member.size
        elif self.segments > 1:  # no input differs between the segments, and the member keeps their number
            name = next(name for name, spec in self.definition.inputs.items() if not spec.shared)
            alike = [self.inputs.get(name)] * self.segments
            member = self.paper.member({**own, name: alike}, self.specimen)
        self._mark_lent(member)
        return member

    def _mark_lent(self, member: Evaluation) -> None:
        lender = member.example or self.paper.example(self.lender)
        if self.lent and lender is not None:
            member.example, member.borrowed = lender, [*member.borrowed, *self.lent]
            warn_of_stale(member, lender, list(self.lent))

    def update(self) -> None:
        """Work the member out, and tell the listeners."""
        try:
            self.member = self._one_member()
            self.errors = messages(self.member, "error", self.say)
        except InputError as error:
            self.member, self.errors = None, [self.say(error.text)]
            self.inputs = {**self.inputs, **self.own}
        except Exception as error:  # a fault in a model must leave neither the last answer, nor a page that is stuck
            self.member, self.errors = None, [self.say(fault(error))]
            self.inputs = {**self.inputs, **self.own}
        if self.refusal is not None:  # the answer of what is held must not pass for that of what was asked for
            self.errors = [self.say(self.refusal)]
        if self.sweep not in self.definition.inputs:
            self.sweep = None
        gone = self.dropped.items()
        self.dropped = {name: old for name, old in gone if old is not None and name not in self.inputs}
        for listener in (*self.listeners, *self.observers):
            listener()

    @contextmanager
    def unheard(self) -> Iterator[None]:
        """For several changes, of which only the last is to be shown."""
        heard = self.listeners, self.observers
        self.listeners, self.observers = [], []
        try:
            yield
        finally:
            self.listeners, self.observers = heard

    @property
    def fingerprint(self) -> str:
        """It differs whenever the result does."""
        return repr([sorted(self.inputs.items()), self.segments, bool(self.errors), self.lent, self.definition.chosen])

    @property
    def name(self) -> str | None:
        """The user's name for the member; or the specimen's, for as long as it is that specimen."""
        if self.case or self.member is None:
            return self.case or None
        return self.member.case_name
