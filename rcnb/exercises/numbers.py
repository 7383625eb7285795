"""Each student's own numbers: from the model's practice numbers, or else scattered about its first example."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from rcnb.core.dice import Dice, Student
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.paper import Paper, Practice
from rcnb.core.text import Text

Inputs = Mapping[str, float | str]

_ATTEMPTS = 300
_COARSE_ATTEMPTS = 60
# Sheets that were handed out keep their numbers, so a warning that a model gained since then turns no draw down.
# Each is known by the quantities that it is about.
_LATER_WARNINGS = {"beam-shear": [{"a_d", "p_w"}]}


class Exercise(NamedTuple):
    student: Student
    inputs: Inputs
    clashed_with: Student | None = None  # an earlier student, who has the numbers that this one would have had


def _scatter(paper: Paper, dice: Dice) -> Inputs:
    """About the main example (its first segment), to two figures. Words, zeros and defaults stay as they are.

    Where that finds nothing, the later attempts keep nearer to the example, and take a third figure.
    """
    case = paper.showcase.evaluate(paper.definition).row(0)
    spread, places = (0.15, 1) if dice.attempt < _COARSE_ATTEMPTS else (0.05, 2)
    inputs = {}
    for name, spec in paper.definition.inputs.items():
        if case.given[name]:
            inputs[name] = value = case[name]
            if not spec.symbol.choices and value not in (0, spec.default):
                size = Decimal(f"{abs(value):.12g}")
                step = Decimal("0.5" if size.as_tuple().digits[0] == 1 else 1).scaleb(size.adjusted() - places)
                reach = spread * abs(value)
                inputs[name] = dice.between(name, value - reach, value + reach, float(step))
    return inputs


def _practice(paper: Paper) -> Practice:
    if paper.practice:
        return paper.practice

    def suits(case: Evaluation) -> bool:
        """A worked example is no exercise: its answer is printed, and a user's model brings it into the handout."""
        return all(example.differences(case) for example in paper.examples)

    return Practice(partial(_scatter, paper), suits)


def draw_exercises(paper: Paper, students: Iterable[Student], seed: str) -> list[Exercise]:
    """For each student the first draw that is within the model's range, and that no earlier student has."""
    definition, (draw, suits) = paper.definition, _practice(paper)
    taken: dict[frozenset[tuple[str, float | str]], Exercise] = {}
    for student in students:
        clashed_with = None
        for attempt in range(_ATTEMPTS):
            thrown = draw(Dice(seed, definition.name, student.key, attempt))
            inputs = {name: value for name, value in thrown.items() if value is not None}
            if not all(isinstance(value, int | float | str) for value in inputs.values()):
                message = Text(
                    "The practice numbers of {model} must be one number or text for each input.",
                    "{model} の演習用の数値は、入力ごとに1つの数値か文字列にしてください。",
                )
                raise InputError(message.fill(model=definition.name))
            numbers = frozenset(inputs.items())
            if numbers in taken:
                clashed_with = clashed_with or taken[numbers].student
                continue
            case = Evaluation(definition, inputs)
            later = _LATER_WARNINGS.get(definition.name, [])
            case.findings[:] = [found for found in case.findings if set(found.names) not in later]
            if case.within_range and suits(case):
                taken[numbers] = Exercise(student, inputs, clashed_with)
                break
        else:
            message = Text(
                "Found numbers within the range of {model} for only {n} students. The model needs practice numbers "
                "with more room, or a first example that has no warning and lies further inside its limits.",
                "{model} の適用範囲内の数値が {n} 人分しか見つかりません。演習用の数値の範囲を広げるか、"
                "最初の計算例を、警告がなく適用範囲に余裕のあるものにしてください。",
            )
            raise InputError(message.fill(model=definition.name, n=len(taken)))
    return list(taken.values())
