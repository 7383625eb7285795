"""A problem to work by hand: its statement, its self-check and its worked solution."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from rcnb.core.definition import Step
from rcnb.core.evaluation import Evaluation
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.exercises import steps
from rcnb.exercises.answers import TOLERANCE, words_of
from rcnb.exercises.marking import KINDS, Mark, marks
from rcnb.views import inputs
from rcnb.views import markdown as md
from rcnb.views.answer import headline_blocks
from rcnb.views.blocks import Document
from rcnb.views.steps import working


def inputs_tables(member: Evaluation, say: Locale, asked: Sequence[Step]) -> list[str]:
    """What was given, and the defaults that the steps need. An input that is left to find shows no value."""
    definition, segments = member.definition, member.rows()
    needed = set().union(*(steps.rests_on(member, step.symbol.name) for step in asked))
    shown = set()
    for name, spec in definition.inputs.items():
        is_default = spec.default is not None and (name in needed or (bool(spec.symbol.choices) and not spec.extra))
        if member.given[name].any() or is_default:
            shown.add(name)
    rows = inputs.rows_of(segments, inputs.origins(member), shown, say)
    for row in rows:
        for number, segment in enumerate(segments):
            if row.symbol.name in definition.steps and not segment.given[row.symbol.name]:
                row.values[number] = "?"
    return inputs.as_tables(rows, say, brief=True)


def unit_or_words(step: Step, say: Locale) -> str:
    if step.symbol.choices:
        return words_of(step.symbol, say)
    unit = say.unit(step.symbol.unit)
    return say("degrees", "度") if unit.name == "deg" else unit.label


def wanted(member: Evaluation, step: Step, say: Locale) -> str:
    """The form of a step's answer: its unit or its words, and whether each segment has one."""
    each = (
        say(Text("a list of {size}", "{size}区間のリスト").fill(size=member.size))
        if steps.by_segment(member, step)
        else ""
    )
    return say("; ", "、").join(filter(None, (unit_or_words(step, say), each)))


def rules(asked: Sequence[Step], say: Locale) -> str:
    text = say(
        Text(
            "Keep four figures as you go; an answer within {tolerance:.0%} is right, and so is the true value to two figures. "
            "Ratios are plain numbers, "
            "not per cent.",
            "途中の計算は有効数字4桁で行ってください。誤差 {tolerance:.0%} 以内の値と、真の値を有効数字2桁に丸めた値を正解とします。"
            "比は % ではなく小数で答えます。",
        ).fill(tolerance=TOLERANCE)
    )
    if any(map(steps.may_be_none, asked)):
        text += say(' Where a step has no value, write "none".', '値のない項目には "なし" と答えます。')
    return text


def statement(member: Evaluation, say: Locale) -> Iterator[str]:
    asked = steps.asked(member)
    yield from inputs_tables(member, say, asked)
    rows = (
        [
            f"`{steps.as_keyword(step.symbol.name)}`",
            md.label(say(step.symbol.meaning)),
            md.literal(wanted(member, step, say)),
        ]
        for step in asked
    )
    yield md.table(say("Find|Meaning|Unit", "求める値|意味|単位").split("|"), "lll", rows)
    yield rules(asked, say)


class Verdict(Document):
    """The outcome of a self-check. It is true when every step named in the call is answered, and right.

    `first_wrong` is the name of the first step that went wrong, or None.
    """

    def __init__(self, found: list[Mark], remaining: list[Step], say: Locale, in_symbols: bool = False) -> None:
        def name(step: Step) -> str:
            return steps.as_symbol(step.symbol) if in_symbols else f"`{steps.as_keyword(step.symbol.name)}`"

        wrong = next((mark for mark in found if mark.is_mistaken), None)
        answered = any(mark.kind != "blank" for mark in found)
        self.first_wrong = wrong and steps.as_keyword(wrong.step.symbol.name)
        self._passed = answered and all(mark.kind == "right" for mark in found)
        if wrong:
            title, opening = f"first wrong step: {self.first_wrong}", _first_wrong(wrong, name(wrong.step), say)
        elif not answered:
            title = "nothing answered yet"
            opening = say(
                "**Nothing is answered yet.** Put your numbers in, and run the check again.",
                "**まだ解答がありません**。数値を入力して、もう一度実行してください。",
            )
        elif remaining:
            names = ", ".join(map(name, remaining))
            title = "right so far"
            opening = say(
                Text("**✓ Right so far.** Still to find: {names}.", "**✓ ここまでは正解です**。残り: {names}").fill(
                    names=names
                )
            )
        else:
            title, opening = "right", say("**✓ Every answer is right.**", "**✓ すべて正解です**。")
        blocks = [opening]
        if wrong and len(found) > 1:
            blocks.append(_marks_table(found, say))
        super().__init__(title, blocks)

    def __bool__(self) -> bool:
        return self._passed


def _first_wrong(mark: Mark, name: str, say: Locale) -> str:
    where = Text(" in segment {segment}", "区間 {segment} の ").fill(segment=mark.segment) if mark.segment else ""
    message = Text(
        "**✗ The first step that went wrong is {name}{where}** ({meaning}).",
        "**✗ 最初の誤りは {where}{name} です**（{meaning}）。",
    )
    if mark.kind == "unread":
        message = Text(
            "**? Write {name}{where} again** ({meaning}).", "**? {where}{name} を書き直してください**（{meaning}）。"
        )
    opening = say(message.fill(name=name, where=where, meaning=md.label(say(mark.step.symbol.meaning))))
    if mark.kind == "units":
        opening += say(" It looks like a slip of units.", "単位の誤りのようです。")
    return f"{opening} {md.prose(say(mark.hint))}" if mark.hint else opening


def _marks_table(found: list[Mark], say: Locale) -> str:
    rows = []
    for name, of_step in groupby(found, lambda mark: mark.step.symbol.name):
        kinds: dict[str, list[str]] = {}
        for mark in of_step:
            kinds.setdefault(say(KINDS[mark.kind]), []).append(str(mark.segment))
        parts = list(kinds)
        if len(kinds) > 1:
            parts = [f"{words} ({say('segment', '区間')} {', '.join(numbers)})" for words, numbers in kinds.items()]
        rows.append([f"`{steps.as_keyword(name)}`", "; ".join(parts)])
    return md.table(say("Step|Your answer", "項目|判定").split("|"), "ll", rows)


class Problem(Document):
    """A case to work by hand. It shows the inputs and the steps to find, and no answer."""

    def __init__(self, member: Evaluation, say: Locale) -> None:
        self._member, self._say = member, say
        super().__init__(f"{self._member.definition.name} problem", statement(self._member, say))

    def check(self, /, **answers: Any) -> Verdict:
        """Mark your answers, such as `check(V_c=226, V_y="42.9 tf")`, for any steps of the working.

        A bare number is in the unit that the problem asks for, and None is not answered yet. A step of several
        segments takes a list. Raises InputError for a name that is no step of this problem.
        """
        member = self._member
        named = {name: answers[word] for word, name in steps.named(member, answers).items()}
        found = marks(member, named, self._say)
        left = {mark.step.symbol.name for mark in found if mark.kind == "blank"}
        left |= {member.definition.answer.name} - named.keys()
        remaining = [step for name, step in member.definition.steps.items() if name in left]
        return Verdict(found, [step for step in remaining if steps.is_open(member, step)], self._say)

    def solution(self) -> Document:
        """The worked solution: each step as formula, numbers put in and result."""
        member, say = self._member, self._say
        return Document("worked solution", [*working(member, say), *headline_blocks(member, say)])
