"""Numbers as people type them: decimal commas, thousands separators, full-width digits.

    mark = decimal_mark(cells, grid.separator)    # ".", "," or None, from all the cells that should be numbers
    parse_number("1.234,5", mark)                 # 1234.5; None for text that is not a number

Only a form such as 1,234 or 1.234 depends on the mark. Where that is None, it raises AmbiguousNumberError.
"""

import re
import unicodedata
from collections.abc import Iterable

from rcnb.core.errors import FileError
from rcnb.core.text import Text

_LEADING = re.compile(r"([+-]?) ?((?:\d|[.,]\d)(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*)([eE][+-]?\d+)?(.*)", re.ASCII | re.S)
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_FORMS = {
    mark: re.compile(rf"(\d*|[1-9]\d{{0,2}}([{other} '’])\d{{3}}(\2\d{{3}})*)([{mark}]\d*)?")
    for mark, other in (".,", ",.")
}
_TIDY = str.maketrans(dict.fromkeys("−‐‑‒–—―", "-") | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff\u00ad"))
# Signs that would turn into digits. After a letter they are meant so, as in mm² and C₁.
_MARK = re.compile(r"(?<![^\d\s.,．，+＋－-])[⁺⁻]?[⁰¹²³⁴-⁹₀-₉¼-¾⅐-⅟①-⑳⒈-⒛⓪㉑-㉟㊱-㊿]")
_BLANK = re.compile(r"[-ー─]*")


class Stored(str):
    """A cell that a workbook or a DataFrame holds as a number. Its decimal mark is always a point."""

    __slots__ = ()


class AmbiguousNumberError(FileError):
    """The text is one number with a decimal point, and another with a decimal comma."""

    def __init__(self, text: str) -> None:
        super().__init__(
            Text(
                "{text!r} may have a decimal mark or a thousands separator. Give --decimal point or comma.",
                "{text!r} は小数点か桁区切りか判別できません。--decimal point または comma を指定してください。",
            ).fill(text=text)
        )


def tidy(text: str) -> str:
    """Half-width, with one kind of minus sign, and without invisible characters or spaces at its ends."""
    if text.isascii():
        return text.strip()
    # A footnote mark must not become a digit: 30² is not 302, nor ①300 1300.
    return unicodedata.normalize("NFKC", _MARK.sub(r"^\g<0>", text.translate(_TIDY))).translate(_TIDY).strip()


def is_blank(text: str) -> bool:
    """Whether a cell is empty, or has a dash that says so."""
    return _BLANK.fullmatch(tidy(text)) is not None


def decimal_mark(cells: Iterable[str], separator: str | None = None) -> str | None:
    """The decimal mark that the cells show, or else that the file's separator implies. None if it is not clear."""
    shown, doubtful = set(), set()
    for cell in cells:
        match = None if isinstance(cell, Stored) else _LEADING.fullmatch(tidy(cell))
        if match:
            marks = [mark for mark, form in _FORMS.items() if form.fullmatch(match[2])]
            if len(marks) == 1:
                shown.add(marks[0])
            elif _EITHER.fullmatch(match[2]):
                doubtful.add(match[2][-4])
    if shown:
        return shown.pop() if len(shown) == 1 else None
    return "." if separator == "," or (separator != ";" and "," not in doubtful) else None


def split_number(text: str, mark: str | None) -> tuple[str, str] | None:
    """The number that opens a cell, as Python writes it, and the rest: ("1234.5", "kN"). None if there is none."""
    match = _LEADING.fullmatch(tidy(text))
    if match is None:
        return None
    sign, digits, exponent, rest = match.groups("")
    marks = [one for one, form in _FORMS.items() if form.fullmatch(digits)]
    if not marks:
        return None
    if isinstance(text, Stored):
        mark = "."
    elif exponent and _EITHER.fullmatch(digits):
        mark = digits[-4]
    if mark is None and _EITHER.fullmatch(digits):
        raise AmbiguousNumberError(text)
    whole, point, fraction = digits.partition(mark if mark in marks else marks[0])
    number = sign + re.sub(r"\D", "", whole)
    if point:
        number += f".{fraction}"
    return number + exponent, rest.strip()


def parse_number(text: str, mark: str | None = ".") -> float | None:
    """The value of a cell that is a number and nothing else, or None. Nothing is evaluated; `nan` is not a number."""
    parts = split_number(text, mark)
    return None if parts is None or parts[1] else float(parts[0])
