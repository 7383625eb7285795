"""What a reading of a file could not be sure of."""

import re
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from rcnb.core.errors import FileError
from rcnb.core.text import Text

_GIVE = Text("Give {options}.", "{options} と指定してください。")
_OR = Text("{one}; or {other}", "{one}、{other}")
_IF = Text("{option} if {meaning}", "{meaning}なら {option}")
_WITH_UNIT = Text(
    "{option}, with its unit in place of UNIT (such as {units})",
    "UNIT を実際の単位（{units} など）に置き換えて {option}",
)


class Choice(NamedTuple):
    """One way to settle a doubt: `--map "demand=column E [tf]"` has the option map, the key demand, and the rest as value.

    An option such as `--combine none` has no key.
    """

    option: str  # the keyword in Python, and the key in a job file
    key: str
    value: str
    meaning: Text  # what the user states by it, as a clause: "column E is in tf"
    unit: str = ""  # the unit in brackets that ends the value, if it states one

    @property
    def typed(self) -> str:
        """As on the command line."""
        words = f"{self.key}={self.value}" if self.key else self.value
        is_plain = (self.option == "set" or words == "none") and re.fullmatch(r"[\w=.]+", words, re.ASCII)
        return f"--{self.option.replace('_', '-')} " + (words if is_plain else f'"{words}"')


class Doubt(NamedTuple):
    """It stops the run, or else it is a warning for each member that it touches, until one of its choices is given."""

    rule: str  # the name of the rule that raised it
    stops: bool
    file: str
    cell: str
    message: Text  # a whole sentence: the cell, what was not understood, and what was assumed
    choices: tuple[Choice, ...] = ()
    rows: Sequence[int] | None = None  # the cases that it touches, by position in the table; None for all

    @property
    def advice(self) -> Text:
        """The options that settle it, to follow its message. It is safe to paste, as no unit is filled in: choices
        that differ only in their unit are one option with [UNIT], and the units are listed after it."""
        units: dict[Choice, list[str]] = {}
        for choice in self.choices:
            if choice.unit:
                open_ = choice._replace(value=choice.value.removesuffix(f"[{choice.unit}]") + "[UNIT]")
                units.setdefault(open_._replace(meaning=Text("", ""), unit=""), []).append(choice.unit)
            else:
                units[choice] = []
        parts = [
            (_WITH_UNIT if listed else _IF).fill(option=choice.typed, meaning=choice.meaning, units=", ".join(listed))
            for choice, listed in units.items()
        ]
        return _GIVE.fill(options=reduce(lambda a, b: _OR.fill(one=a, other=b), parts)) if parts else Text("", "")

    @property
    def with_advice(self) -> Text:
        return (
            Text("{message} {advice}", "{message}{advice}").fill(message=self.message, advice=self.advice)
            if self.choices
            else self.message
        )


class DoubtsError(FileError):
    """A reading stopped. `doubts` has all that it raised, with those that would only qualify."""

    doubts: tuple[Doubt, ...] = ()
