"""A worksheet's cells as text, whichever format they come from."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.limits import MOST_ROWS, check_size, first_few
from rcnb.reading.cells.numbers import tidy

SPREADSHEET_ERROR = re.compile(r"#[A-Z][A-Z/0_]+[!?]?")
_RAISED = str.maketrans("0123456789０１２３４５６７８９", "⁰¹²³⁴⁵⁶⁷⁸⁹" * 2)
_LOWERED = str.maketrans("0123456789０１２３４５６７８９", "₀₁₂₃₄₅₆₇₈₉" * 2)


class Unreadable(str):
    """A cell whose text must not be taken for a value. `reason` follows the text in a message."""

    __slots__ = ()
    reason: Text


class Uncalculated(Unreadable):
    __slots__ = ()
    reason = Text(
        "is a formula without a stored value; open the workbook, recalculate it (Ctrl+Alt+F9 in Excel, "
        "Ctrl+Shift+F9 in LibreOffice), and save it",
        "は計算結果が保存されていない数式です。ブックを開いて再計算し（Excel は Ctrl+Alt+F9、"
        "LibreOffice は Ctrl+Shift+F9）、保存してください",
    )


class StruckOut(Unreadable):
    __slots__ = ()
    reason = Text(
        "is struck out; delete it, or take the line off",
        "には取り消し線が引かれています。削除するか、取り消し線を外してください",
    )


class Rescaled(Unreadable):
    __slots__ = ()
    reason = Text(
        "is shown as another number by its number format; give the cell a plain format, and the value that is meant",
        "は表示形式により別の数値として表示されています。表示形式を標準に戻し、意図した値を入力してください",
    )


class Font(NamedTuple):
    """What a font does to the meaning of a text."""

    struck: bool = False
    raised: bool = False
    lowered: bool = False


class TextRun(NamedTuple):
    """A part of a cell's text."""

    text: str
    font: Font | None  # None for the cell's own


def column_letter(position: int) -> str:
    """A for 0, AA for 26."""
    letter = chr(ord("A") + position % 26)
    return letter if position < 26 else column_letter(position // 26 - 1) + letter


@dataclass
class Cells:
    rows: list[list[str]] = field(default_factory=list)
    copies: set[tuple[int, int]] = field(default_factory=set)  # the cells that only repeat a merged value
    _corrected: list[str] = field(default_factory=list)  # the cells that have lost a struck-out part
    _width: int = 0

    def get(self, row: int, column: int) -> str:
        if row < len(self.rows) and column < len(self.rows[row]):
            return self.rows[row][column]
        return ""

    def make_room(self, row: int, column: int) -> None:
        self._width = max(self._width, column + 1)
        height = max(len(self.rows), row + 1)
        try:
            check_size(height, self._width, height * self._width)
        except FileError as error:
            message = Text("with a value in {place}, {limit}", "{place} に値があり、{limit}")
            raise FileError(message.fill(place=f"{column_letter(column)}{row + 1}", limit=error.text)) from None
        self.rows += ([] for _ in range(height - len(self.rows)))

    def put(self, row: int, column: int, text: str) -> None:
        if row >= len(self.rows) or column >= self._width:
            if not tidy(text):  # nobody sees a space, however far out it is
                return
            self.make_room(row, column)
        cells = self.rows[row]
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text

    def put_runs(self, row: int, column: int, runs: Sequence[TextRun], own: Font) -> None:
        """Text of several fonts, without what is struck out, and with no footnote mark that passes for a digit."""
        text, struck = "", ""
        for run in runs:
            font = run.font or own
            follows_letter = text[-1:].isalpha()  # as in mm2 and C1, which are read as they stand
            if font.struck:
                struck += run.text
            elif font.raised and len(runs) > 1 and not follows_letter:
                text += run.text.translate(_RAISED)
            elif font.lowered and text[-1:].isdigit():
                text += run.text.translate(_LOWERED)
            else:
                text += run.text
        if struck.strip() and not text.strip():
            text = StruckOut(struck)
        elif struck.strip():
            text = text.strip()
            self._corrected.append(f"{column_letter(column)}{row + 1}")
        if text:
            self.put(row, column, text)

    def area(self, top: int, left: int, bottom: int, right: int) -> list[tuple[int, int]]:
        """The places of a range after its first, as far as the sheet has values."""
        rows, columns = range(top, min(bottom + 1, len(self.rows))), range(left, min(right + 1, self._width))
        if len(self.copies) + len(rows) * len(columns) > MOST_ROWS:
            raise FileError(
                Text("it has more than {most:,} merged cells.", "結合セルが {most:,} 個を超えています。").fill(
                    most=MOST_ROWS
                )
            )
        return [(row, column) for row in rows for column in columns][1:]

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """Copy a merged value to the cells under it."""
        text = self.get(top, left)
        if text:
            for place in self.area(top, left, bottom, right):
                self.put(*place, text)
                self.copies.add(place)

    def notes(self) -> list[Text]:
        if not self._corrected:
            return []
        note = Text("Struck-out text is left out in {cells}.", "{cells} の取り消し線の部分は除いて読みました。")
        return [note.fill(cells=first_few(self._corrected))]


class Worksheet(NamedTuple):
    name: str
    hidden: bool
    read: Callable[[], Cells]
