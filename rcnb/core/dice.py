"""Round numbers from a hash. A library's generator may change its stream; SHA-256 and fractions do not."""

import hashlib
import json
import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeVar

_Option = TypeVar("_Option")


class Student(NamedTuple):
    name: str  # as it is shown
    key: str  # what their numbers follow from


@dataclass(frozen=True)
class Dice:
    """One student's throws. Each depends on its own name, and not on the throws before it."""

    seed: str
    model: str
    student: str
    attempt: int

    def _throw(self, name: str, sides: int) -> int:
        key = json.dumps([self.seed, self.model, self.student, self.attempt, name])
        return int.from_bytes(hashlib.sha256(key.encode("ascii")).digest()) % sides

    def one_of(self, name: str, *options: _Option) -> _Option:
        return options[self._throw(name, len(options))]

    def between(self, name: str, low: float, high: float, step: float) -> float:
        """A multiple of `step` from `low` to `high`; where there is none, the next above."""
        start, end, size = (Fraction(f"{value:.12g}") for value in (low, high, step))
        first = math.ceil(start / size)
        return float(size * (first + self._throw(name, max(math.floor(end / size) - first, 0) + 1)))
