"""How far a slider goes, from the worked examples, the tested range and the limits."""

import math
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from rcnb.core.paper import Paper
from rcnb.core.text import Text
from rcnb.core.units import Locale

_MOST_STEPS = 200
_ROOM = 0.25  # beyond a value that is outside the usual range, as a share of it


class SliderScale(NamedTuple):
    """Whole numbers of a round step, in the unit shown."""

    first: int
    last: int
    step: float

    def position(self, value: float) -> int:
        return round(min(max(value / self.step, self.first), self.last))


def _known(paper: Paper, name: str) -> list[float]:
    """The sizes that the examples and the tests have. A force of the check is like the model's answer."""
    definition, spec = paper.definition, paper.definition.inputs[name]
    is_force = definition.has_check and (name == "demand" or spec.envelope)
    like = definition.answer.name if is_force else name
    values: list[float] = []
    for example in paper.examples:
        values += np.ravel(example.evaluate(definition)[like]).tolist()
    if spec.tested is not None and not isinstance(spec.tested, Text):
        values += spec.tested
    return [abs(value) for value in values if value and math.isfinite(value)]


@cache
def _usual(paper: Paper, name: str) -> tuple[float, float]:
    """From half the least value that the paper knows to twice the greatest."""
    low, high = paper.definition.inputs[name].limits
    sizes = _known(paper, name)
    if name == "demand" and paper.definition.has_check:
        low = 0  # its sign does not count
    if sizes:
        least = min(sizes) / 2 if low > 0 else -2 * max(sizes)
        return max(low, least), min(high, 2 * max(sizes))
    if low <= 0:
        return low, high
    middle = math.sqrt(low * high)
    return max(low, middle / 5), min(high, middle * 5)


def span(paper: Paper, name: str, *values: float) -> tuple[float, float]:
    """The usual range in the documented unit, widened to go somewhat beyond those of `values` that are possible."""
    (low, high), (least, most) = _usual(paper, name), paper.definition.inputs[name].limits
    for value in values:
        room = _ROOM * abs(value)
        if least <= value < low:
            low = max(value - room, least)
        elif high < value <= most:
            high = min(value + room, most)
    return low, high


def _round_step(fine: float) -> float:
    """The least of 1, 2 and 5 times a power of ten that is no finer."""
    power = 10.0 ** math.floor(math.log10(fine))
    return next(power * times for times in (1, 2, 5, 10) if power * times >= fine)


@lru_cache(maxsize=512)
def scale(paper: Paper, name: str, say: Locale, *values: float) -> SliderScale:
    spec = paper.definition.inputs[name]
    low, high = (say.convert(end, spec.symbol.unit) for end in span(paper, name, *values))
    least, most = (say.convert(end, spec.symbol.unit) for end in spec.limits)
    step = _round_step((high - low) / _MOST_STEPS or 1.0)

    def steps(value: float) -> float:
        return round(value / step, 9)

    first = max(math.floor(steps(low)), math.ceil(steps(least)))
    last = min(math.ceil(steps(high)), math.floor(steps(most)))
    return SliderScale(first, last, step)
