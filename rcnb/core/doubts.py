"""What a reading of a file could not be sure of."""

from collections.abc import Sequence
from typing import NamedTuple

from rcnb.core.errors import FileError
from rcnb.core.text import Text


class Choice(NamedTuple):
    """One way to settle a doubt: `--map "demand=column E [tf]"` has the option map, the key demand, and the rest as value.

    An option such as `--combine none` has no key.
    """

    option: str  # the keyword in Python, and the key in a job file
    key: str
    value: str
    meaning: Text  # what the user states by it

    @property
    def typed(self) -> str:
        """As on the command line."""
        words = f"{self.key}={self.value}" if self.key else self.value
        return f'--{self.option.replace("_", "-")} "{words}"'


class Doubt(NamedTuple):
    """It stops the run, or else it is a warning for each member that it touches, until one of its choices is given."""

    rule: str  # the name of the rule that raised it
    stops: bool
    file: str
    cell: str
    message: Text  # a whole sentence: the cell, what was not understood, and what was assumed
    choices: tuple[Choice, ...] = ()
    rows: Sequence[int] | None = None  # the cases that it touches, by position in the table; None for all


class DoubtsError(FileError):
    """A reading stopped. `doubts` has all that it raised, with those that would only qualify."""

    doubts: tuple[Doubt, ...] = ()
