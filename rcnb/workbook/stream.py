"""The rows of cases, streamed into a workbook that XlsxWriter made without them.

A column's formula is stored once, as a shared formula, which XlsxWriter cannot write. So memory does not grow with the
table, and the file holds the long texts of the messages once and not in every row.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name

from rcnb.core import entry
from rcnb.core.errors import InputError
from rcnb.core.text import Text

Cell = float | str | None

_SHEET = "xl/worksheets/sheet1.xml"
_LONGEST_TEXT = 32_767
_MOST_CELLS = 10_000_000  # that surely fit the 2 GB of a plain zip file
_TOO_LONG = Text(
    "{text} is too long for a cell, which holds 32,767 characters.", "{text} はセルの上限の 32,767 文字を超えています。"
)
# A spreadsheet reads _x0041_ as a character code, and LibreOffice even the _x0_ of eps_x0_used, unless it is cut in two.
_CODE = re.compile(r"(?<=_)(?=[xX][0-9a-fA-F]{1,4}_)")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def runs(text: str) -> list[str]:
    """A cell's text, in pieces that a spreadsheet shows as they are."""
    if len(text) > _LONGEST_TEXT:
        raise InputError(_TOO_LONG.fill(text=entry.quote(text)))
    return _CODE.split(text)


def _escaped(text: str) -> str:
    return _NOT_IN_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", escape(text))


def _constant(value: Cell) -> str:
    """The rest of a <c> element, after its address and style. Text stays text, whatever it begins with."""
    if value is None or value == "":
        return "/>"
    if not isinstance(value, str):
        return f"><v>{value!r}</v></c>"
    pieces = [f'<t xml:space="preserve">{_escaped(run)}</t>' for run in runs(value)]
    inside = pieces[0] if len(pieces) == 1 else "".join(f"<r>{piece}</r>" for piece in pieces)
    return f' t="inlineStr"><is>{inside}</is></c>'


def _computed(formula: str, value: Cell) -> str:
    """With no value stored, a program that trusts stored values works the formula out."""
    if value is None or value == "":
        return f">{formula}<v></v></c>"
    if isinstance(value, str):
        return f' t="str">{formula}<v>{_escaped(value)}</v></c>'
    return f">{formula}<v>{value!r}</v></c>"


def _rows(
    rows: Iterable[tuple[float, Sequence[Cell]]], formulas: Sequence[str], styles: Sequence[str], lines: range
) -> Iterator[str]:
    letters = [xl_col_to_name(place) for place in range(len(formulas))]
    first, later, count = [], [], 0
    for letter, formula in zip(letters, formulas, strict=True):
        span = f"{letter}{lines[0]}:{letter}{lines[-1]}"
        first.append(f'<f t="shared" ref="{span}" si="{count}">{_escaped(formula)}</f>' if formula else "")
        later.append(f'<f t="shared" si="{count}"/>' if formula else "")
        count += bool(formula)
    for line, (height, values) in zip(lines, rows, strict=True):
        parts = [f'<row r="{line}" ht="{height:g}">']
        for letter, style, formula, value in zip(letters, styles, first, values, strict=True):
            rest = _computed(formula, value) if formula else _constant(value)
            parts.append(f'<c r="{letter}{line}" s="{style}"{rest}')
        first = later
        yield "".join(parts) + "</row>"


def with_rows(
    frame: bytes, lines: range, formulas: Sequence[str], rows: Iterable[tuple[float, Sequence[Cell]]]
) -> bytes:
    """`frame` with its first sheet's `lines` filled in from `rows`, each a height and a value for each column.

    In `frame` the first of those lines has a blank cell in every column, whose style is that column's. `formulas` are
    for that line, and empty for a column of constants.
    """
    if not lines:
        return frame
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(frame)) as source, zipfile.ZipFile(content, "w") as target:
        for part in source.infolist():
            if part.filename != _SHEET:
                target.writestr(part, source.read(part))
                continue
            sheet = source.read(part).decode("utf-8")
            start, end = sheet.index(f'<row r="{lines[0]}"'), sheet.index("</sheetData>")
            styles = re.findall(rf'<c r="[A-Z]+{lines[0]}" s="(\d+)"', sheet[start:end])
            with target.open(part, "w", force_zip64=len(lines) * len(formulas) > _MOST_CELLS) as file:
                file.write(sheet[:start].encode("utf-8"))
                for row in _rows(rows, formulas, styles, lines):
                    file.write(row.encode("utf-8"))
                file.write(sheet[end:].encode("utf-8"))
    return content.getvalue()
