"""From case to case a formula's numbers change, and seldom its shape. So each shape is converted once."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

_MOST_SHAPES = 4000
_START = "7070707"  # opens each number that stands in for another
_STAND_IN = re.compile(rf"{_START}(\d{{5}})")
_NUMBER = re.compile(r"(?<=[\s{(=+\-/])\d+(?:\.\d+)?(?![\d.A-Za-z])")
# Where a number is a length, or a command would take only its first digit, nothing can stand in for it.
_DIGITS_MATTER = re.compile(rf"([\^_]|frac|sqrt|binom|\}})\s+\d\d|frac\s+\d|\d\s*(em|ex|pt|mm|cm|mu|in)\b|{_START}")


class Formula(NamedTuple):
    latex: str
    displayed: bool


def _shape(formula: Formula) -> tuple[Formula, list[str]]:
    numbers: list[str] = []

    def stand_in(number: re.Match[str]) -> str:
        numbers.append(number[0])
        return f"{_START}{len(numbers) - 1:05}"

    if _DIGITS_MATTER.search(formula.latex):
        return formula, numbers
    return Formula(_NUMBER.sub(stand_in, formula.latex), formula.displayed), numbers


def _filled(shape: str | None, numbers: list[str]) -> str | None:
    """None unless each number has just one place."""
    if shape is None or not numbers:
        return shape
    if sorted(map(int, _STAND_IN.findall(shape))) != list(range(len(numbers))):
        return None
    return _STAND_IN.sub(lambda found: numbers[int(found[1])], shape)


class ByShape:
    """Wraps a function that converts formulas, and gives None for one that is not valid."""

    def __init__(self, convert: Callable[[list[Formula]], list[str | None]]) -> None:
        self._convert = convert
        self._known: dict[Formula, str | None] = {}

    def _converted(self, formulas: list[Formula]) -> dict[Formula, str | None]:
        if len(self._known) > _MOST_SHAPES:
            self._known = {}
        known = self._known
        new = [formula for formula in dict.fromkeys(formulas) if formula not in known]
        if new:
            known.update(zip(new, self._convert(new), strict=True))
        return {formula: known[formula] for formula in formulas}

    def __call__(self, formulas: Iterable[Formula]) -> dict[Formula, str | None]:
        shapes = {formula: _shape(formula) for formula in formulas}
        converted = self._converted([shape for shape, _ in shapes.values()])
        filled = {formula: _filled(converted[shape], numbers) for formula, (shape, numbers) in shapes.items()}
        return filled | self._converted([formula for formula, text in filled.items() if text is None])
