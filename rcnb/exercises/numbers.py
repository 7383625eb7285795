"""Each student's own numbers.

A model's folder may hold `practice.py`, with `draw(dice)`, which gives the inputs of one case, and optionally
`suits(case)`, which turns down a case that would make a poor exercise. A released one is never changed, as that
would change the numbers of sheets that are already handed out.
"""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import NamedTuple

from rcnb import models, shipped
from rcnb.core.dice import Dice
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.paper import Paper

Inputs = Mapping[str, float | str]

_ATTEMPTS = 300
_COARSE_ATTEMPTS = 60


class Student(NamedTuple):
    name: str  # as it is shown
    key: str  # what the numbers follow from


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


def _practice(paper: Paper) -> tuple[Callable[[Dice], Inputs], Callable[[Evaluation], bool]]:
    folder = shipped.stem(paper.definition)
    name = f"{models.__name__}.{folder}.practice"
    if folder in models.names() and paper is models.load(folder) and find_spec(name):
        module = import_module(name)
        return module.draw, getattr(module, "suits", lambda _: True)
    # A worked example is no exercise: its answer is printed, and a user's model brings it into the handout.
    return partial(_scatter, paper), lambda case: all(example.differences(case) for example in paper.examples)


def draw_exercises(paper: Paper, students: Iterable[Student], seed: str) -> list[Exercise]:
    """For each student the first draw that is within the model's range, and that no earlier student has."""
    definition, (draw, suits) = paper.definition, _practice(paper)
    taken: dict[frozenset[tuple[str, float | str]], Exercise] = {}
    for student in students:
        clashed_with = None
        for attempt in range(_ATTEMPTS):
            inputs = draw(Dice(seed, definition.name, student.key, attempt))
            numbers = frozenset(inputs.items())
            if numbers in taken:
                clashed_with = clashed_with or taken[numbers].student
                continue
            case = Evaluation(definition, inputs)
            if case.within_range and suits(case):
                taken[numbers] = Exercise(student, inputs, clashed_with)
                break
        else:
            raise InputError(
                f"Found numbers within the range of {definition.name} for only {len(taken)} students. "
                "The model needs a first example that has no warning and lies further inside its limits."
            )
    return list(taken.values())
