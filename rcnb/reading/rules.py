"""Every doubt that a reading can raise, with its name and its reason. The manual's reference page is made from them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rcnb.core.doubts import Choice, Doubt, DoubtsError
from rcnb.core.text import Text

STOPS, QUALIFIES = True, False


class Rule(NamedTuple):
    name: str
    stops: bool
    reason: str  # when it is raised, for the manual
    message: Text  # {place} is the column or the line that it is about

    def doubt(
        self,
        file: str,
        place: Text | str = "",
        choices: Iterable[Choice] = (),
        rows: Sequence[int] | None = None,
        cell: str = "",
        **fields: object,
    ) -> Doubt:
        cell = cell or (place.en if isinstance(place, Text) else place)
        message = self.message.fill(place=place, **fields)
        if file:
            message = Text("{file}: {message}", "{file}: {message}").fill(file=file, message=message)
        return Doubt(self.name, self.stops, file, cell, message, tuple(dict.fromkeys(choices)), rows)

    def error(self, file: str, place: Text | str = "", choices: Iterable[Choice] = (), **fields: object) -> DoubtsError:
        """For a doubt after which nothing more can be read."""
        return stopped([self.doubt(file, place, choices, None, "", **fields)])


def stopped(doubts: Iterable[Doubt]) -> DoubtsError:
    """An error with a line for each doubt: first those that stop, then those that would only qualify."""
    ordered = sorted({doubt.message: doubt for doubt in doubts}.values(), key=lambda doubt: not doubt.stops)
    lines = [doubt.with_advice for doubt in ordered]
    error = DoubtsError(Text("\n".join(line.en for line in lines), "\n".join(line.ja for line in lines)))
    error.doubts = tuple(ordered)
    return error


# Finding the table

TWO_TABLES = Rule(
    "two-tables", STOPS, "A second header, or a second row of units, stands among the cases.",
    Text(
        "{place} has other headers or units than the table before it. Give each table a sheet or a file of its own.",
        "{place}の見出しまたは単位が、その前の表と異なります。表ごとにシートかファイルを分けてください。",
    ),
)  # fmt: skip
NO_CASES = Rule(
    "no-cases", STOPS, "A header has no row under it.",
    Text("there are no cases under the header in {place}.", "{place}の見出しに続くケースがありません。"),
)  # fmt: skip
LONG_CELL = Rule(
    "long-cell", STOPS, "A cell is longer than a spreadsheet allows.",
    Text("{place} has a cell of more than {most:,} characters.", "{place}に {most:,} 文字を超えるセルがあります。"),
)  # fmt: skip
