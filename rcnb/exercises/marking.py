"""Marks a student's answers: for the self-check, in a notebook or a page, and for the gradebook."""

import math
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from rcnb.core import entry
from rcnb.core.definition import Step
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.exercises import hints
from rcnb.exercises.answers import TOLERANCE, Answer, is_close, readings, why_unreadable
from rcnb.exercises.own_working import OwnWorking
from rcnb.exercises.steps import by_segment

Kind = Literal["right", "followed", "units", "wrong", "unread", "blank"]
KINDS: dict[Kind, Text] = {  # from the best
    "right": Text("✓ right", "✓ 正解"),
    "followed": Text("✗ follows from an earlier wrong figure", "✗ 前の誤った値からは正しく計算されています"),
    "units": Text("✗ a slip of units", "✗ 単位の誤り"),
    "wrong": Text("✗ wrong", "✗ 不正解"),
    "unread": Text("? cannot be read", "? 読み取れません"),
    "blank": Text("not answered yet", "未解答"),
}


class Mark(NamedTuple):
    step: Step
    segment: int | None  # from 1, where there are several
    kind: Kind
    hint: Text | None = None

    @property
    def is_mistaken(self) -> bool:
        return self.kind not in ("right", "blank")


def _judge(working: OwnWorking, step: Step, segment: int, answer: Answer) -> tuple[Kind, Text | None]:
    name = step.symbol.name
    truth = float(working.by_segment(working.member.values[name])[segment])
    own, after_a_mistake = float(working.values[name][segment]), working.rests_on_a_mistake[name][segment]

    def is_same(target: float) -> bool:
        return answer.value == target or (math.isnan(answer.value) and math.isnan(target))

    if step.symbol.choices or math.isnan(answer.value):
        if is_same(truth):
            return "right", None
        return "followed" if after_a_mistake and is_same(own) else "wrong", None
    if answer.agrees_with(truth):
        return "right", None
    if answer.agrees_with(own) and not after_a_mistake:
        # Where digits cancel, rounding that was accepted in one step moves the next by more than the tolerance.
        is_near = is_close(answer.value, truth, 5 * TOLERANCE)
        return ("right", None) if is_near else ("wrong", hints.ROUNDED_TOO_FAR)
    if answer.agrees_with(own) and own != 0:  # a row of zeros follows nothing through
        return "followed", None
    if math.isnan(truth):
        return "wrong", None
    if slip := hints.slip_of_units(working, step, segment, answer, truth):
        return "units", slip
    return "wrong", hints.likely_mistake(working, step, segment, answer, truth)


def _is_list(raw: Any) -> bool:
    return isinstance(raw, list | tuple) or getattr(raw, "ndim", 0) > 0


def _per_segment(member: Evaluation, step: Step, raw: Any) -> list[Any]:
    count = member.size if by_segment(member, step) else 1
    if raw is None or raw is Ellipsis:
        return [None] * count
    items = list(raw) if _is_list(raw) else [raw]
    if len(items) != count or any(map(_is_list, items)):
        message = Text("{name} takes one value, not {raw}.", "{name} には値を1つ書きます（入力: {raw}）。")
        if count > 1:
            message = Text(
                "{name} takes a list of {count} values, one for each segment, not {raw}.",
                "{name} には区間ごとの {count} 個の値をリストで書きます（入力: {raw}）。",
            )
        raise InputError(message.fill(name=step.symbol.name, count=count, raw=entry.quote(raw)))
    return items


def marks(member: Evaluation, answers: Mapping[str, Any], say: Locale) -> list[Mark]:
    """A mark for each answer, in the order of the working."""
    # After a slip of units, a student may go on with the figure as written, or with the one that was meant.
    as_written, as_meant, found = OwnWorking(member), OwnWorking(member), []
    for name, step in member.definition.steps.items():
        as_written.carry_on(step)
        as_meant.carry_on(step)
        if name not in answers:
            continue
        several = by_segment(member, step)
        for index, raw in enumerate(_per_segment(member, step, answers[name])):
            segment, possible = index + 1 if several else None, readings(step.symbol, raw, say)
            if possible is None:
                found.append(Mark(step, segment, "blank"))
            elif not possible:
                found.append(Mark(step, segment, "unread", why_unreadable(step.symbol, say)))
            else:
                judged = [(answer, *_judge(as_written, step, index, answer)) for answer in possible]
                if any(mark.kind == "units" for mark in found):
                    judged += [(answer, *_judge(as_meant, step, index, answer)) for answer in possible]
                answer, kind, hint = min(judged, key=lambda one: list(KINDS).index(one[1]))
                found.append(Mark(step, segment, kind, hint))
                if not math.isnan(answer.value):
                    where = index if several else slice(None)
                    as_written.take(name, where, answer.value, kind == "right")
                    if kind != "units":
                        as_meant.take(name, where, answer.value, kind == "right")
    return found
