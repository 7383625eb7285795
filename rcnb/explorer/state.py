"""What an explorer holds: what the user set, the choices of view, and the member that follows. It knows no widget."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from rcnb.catalogue import pickling
from rcnb.core import entry
from rcnb.core.definition import Input
from rcnb.core.errors import InputError, unknown
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import Example
from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.views.answer import messages

_ONE_VALUE = Text("{name} takes one value here.", "{name} の値は1つだけ入力します。")
_ONE_EACH = Text("{name} takes a value for each segment.", "{name} は区間ごとに値を1つ入力します。")
_COUNTS_DIFFER = Text("The numbers of segments differ ({counts}).", "区間の数が異なります（{counts}）。")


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
    """`own` holds only what the user set, as it was written; None is an input that the user emptied.

    `inputs` has the worked example's values too, where `Paper.member` lets them fill in.
    """

    def __init__(self, paper: Paper, say: Locale, inputs: Mapping[str, Any], example: str | None = None) -> None:
        self.paper, self.definition, self.say = paper, paper.definition, say
        for name in inputs:
            if name not in self.definition.inputs:
                raise InputError(unknown(f"input of {self.definition.name}", name, self.definition.inputs))
        self.listeners: list[Callable[[], None]] = []
        self.observers: list[Callable[[], None]] = []  # the user's own, which come last as they may be slow or fail
        self.case = ""  # the user's own name for the member
        self.sweep: str | None = None  # the input to plot the answer against; None is the model's own plot
        self.pinned: Evaluation | None = None
        self.answers: Any = None  # the id of the last action that a page sent
        self.own: dict[str, Any] = {}
        self.inputs: dict[str, Any] = {}
        self.example: Example | None = None  # the one that fills in
        self.member: Evaluation | None = None  # None where the inputs make no one member
        self.errors: list[str] = []
        self.segments = 1
        self.start(inputs, example)

    def __getstate__(self) -> dict[str, Any]:
        """As a Result is stored: by the model's code, and what the user gave."""
        return {
            "version": pickling.VERSION,
            "code": self.paper.code,
            **{name: getattr(self, name) for name in ("say", "own", "specimen", "case", "sweep", "segments")},
            "pinned": None if self.pinned is None else pickling.state_of(self.paper, self.pinned, None),
        }

    def __setstate__(self, stored: dict[str, Any]) -> None:
        from rcnb.catalogue import from_code

        if "version" not in stored:
            stored = _from_format_1(stored)
        State.__init__(self, from_code(stored["code"]), stored["say"], stored["own"], stored["specimen"])
        self.case, self.sweep, self.segments = stored["case"], stored["sweep"], stored["segments"]
        if stored["pinned"] is not None:
            self.pinned = pickling.from_state(stored["pinned"])[1]
        self.update()

    def start(self, inputs: Mapping[str, Any], example: str | None) -> None:
        """Begin again from these inputs, and from the example of this name if there is one."""
        names = [one.name for one in self.paper.examples]
        if example is not None and example not in names:
            raise InputError(unknown(f"example of {self.definition.name}", example, names))
        self.specimen = example
        self._opening = {name: _copied(value) for name, value in inputs.items()}
        self.reset()

    def reset(self) -> None:
        self.own, self.segments = dict(self._opening), 1
        self.update()

    def value(self, name: str) -> Any:
        return plain_value(self.definition.inputs[name], self.inputs.get(name))

    def write(self, name: str, segment: int | None, value: Any) -> None:
        """Set an input, for one segment or for all."""
        if segment is None:
            self.own[name] = _copied(value)
        else:
            values = self.inputs.get(name)
            values = list(values) if isinstance(values, list) else [values] * self.segments
            if segment < len(values):  # or it was removed while this value was on its way
                values[segment] = value
                self.own[name] = values
        self.update()

    def split(self, name: str, apart: bool) -> None:
        """Give an input a value for each segment, or the first segment's value for all."""
        first = self.inputs.get(name)
        if isinstance(first, list):
            first = first[0] if first else None
        self.write(name, None, [first] * self.segments if apart else first)

    def resize(self, segments: int) -> None:
        """Drop the last segments, or add more like the last."""
        self.segments = max(segments, 1)
        for name, values in _lists(self.inputs).items():
            last = values[-1] if values else None
            self.own[name] = (values + [last] * self.segments)[: self.segments]
        self.update()

    def pin(self, pinned: bool) -> None:
        self.pinned = self.member if pinned and not self.errors else None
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

    def _one_member(self) -> Evaluation:
        self._check_lists(self.own)
        try:
            member = self.paper.member(self.own, self.specimen)
        except InputError:
            self._check_lists({**(self.example or self.paper.showcase).inputs, **self.own})  # for the plainer message
            raise
        has_left_example = self.example is not None and member.example is None
        self.inputs, self.example = dict(member.inputs), member.example
        if member.shape or has_left_example:
            self.segments = member.size
        elif self.segments > 1:  # no input differs between the segments, and the member keeps their number
            name = next(name for name, spec in self.definition.inputs.items() if not spec.shared)
            alike = [self.inputs.get(name)] * self.segments
            member = self.paper.member({**self.own, name: alike}, self.specimen)
        return member

    def update(self) -> None:
        """Work the member out, and tell the listeners."""
        try:
            self.member = self._one_member()
            self.errors = messages(self.member, "error", self.say)
        except InputError as error:
            self.member, self.errors = None, [self.say(error.text)]
            self.inputs = {**self.inputs, **self.own}
        for listener in (*self.listeners, *self.observers):
            listener()

    @property
    def fingerprint(self) -> str:
        """It differs whenever the result does."""
        return repr([sorted(self.inputs.items()), self.segments, bool(self.errors)])

    @property
    def name(self) -> str | None:
        """The user's name for the member; or the specimen's, for as long as it is that specimen."""
        if self.case or self.member is None:
            return self.case or None
        return self.member.case_name
