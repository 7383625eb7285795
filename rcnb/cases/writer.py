"""Tables out: CSV that no spreadsheet will run, and xlsx."""

import datetime
import io
import math
import re
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from rcnb.core.errors import FileError
from rcnb.core.text import Text

_TOO_LONG = Text(
    "A sheet of Excel ends at row {rows:,}. Write a .csv file.",
    "Excel のシートは {rows:,} 行までです。.csv で書き出してください。",
)
_NO_TABLE = Text("{path} must end in .csv or .xlsx.", "{path} の拡張子は .csv か .xlsx にしてください。")
Columns = Mapping[str, Sequence[Any]]

EXCEL_ROWS = 1_048_576
_BLOCK = 2_000  # rows that are turned into text at a time, so that they stay in the processor's cache
_WOULD_RUN = re.compile(r"'*\s*[=+\-@＝＋－＠]|'*[\t\r]")
_NEEDS_CARE = re.compile(r'[=+\-@＝＋－＠\t\r\n",]')
_NEEDS_QUOTES = re.compile(r'[\r\n",]')
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)


def guard(text: str) -> str:
    """An apostrophe before text that a spreadsheet would take for a formula."""
    return f"'{text}" if _WOULD_RUN.match(text) and not _NUMBER.fullmatch(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and guard(text[1:]) == text else text


def unguard_all(texts: Sequence[str]) -> Sequence[str]:
    return list(map(unguard, texts)) if "'" in "".join(texts) else texts


def _field(value: Any) -> str:
    if not isinstance(value, str):
        return "" if value is None or math.isnan(value) else repr(float(value))
    text = guard(value)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _fields(cells: Sequence[Any]) -> Sequence[str]:
    """A column as CSV fields. Whole columns are looked at first, as nearly all need nothing done."""
    if isinstance(cells, np.ndarray) and cells.dtype.kind == "f":
        return ["" if text == "nan" else text for text in map(repr, cells.tolist())]
    if set(map(type, cells)) == {str} and not _NEEDS_CARE.search("".join(cells)):
        return cells
    return list(map(_field, cells))


def csv_text(columns: Columns) -> str:
    def block(start: int) -> str:
        rows = zip(*(_fields(cells[start : start + _BLOCK]) for cells in columns.values()), strict=True)
        return "\r\n".join(map(",".join, rows))

    starts = range(0, max(map(len, columns.values())), _BLOCK)
    return "\r\n".join([",".join(map(_field, columns)), *map(block, starts), ""])


def csv_bytes(columns: Columns) -> bytes:
    """With a byte-order mark, without which Excel reads it in the local code page."""
    return csv_text(columns).encode("utf-8-sig")


def write_text(sheet: Any, row: int, column: int, text: str, *style: Any) -> None:
    """XlsxWriter takes a text between <r> and </r> for its own XML, so that one goes in two pieces."""
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], *style)
    else:
        sheet.write_string(row, column, text, *style)


def xlsx_bytes(columns: Columns, texts: Sequence[str], finish: Callable[[Any, Any], None] | None = None) -> bytes:
    """Columns named in `texts` stay text throughout; in the others, typed numbers become numbers.

    `finish` is given the workbook and the sheet, to add to them.
    """
    import xlsxwriter

    if max(map(len, columns.values())) >= EXCEL_ROWS:
        raise FileError(_TOO_LONG.fill(rows=EXCEL_ROWS))
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})  # the same table gives the same bytes
        sheet = book.add_worksheet("cases")
        bold, as_text = book.add_format({"bold": True, "bottom": 1}), book.add_format({"num_format": "@"})
        sheet.freeze_panes(1, 1)
        for column, (header, cells) in enumerate(columns.items()):
            is_text = header in texts
            sheet.set_column(column, column, max(len(header) + 3, 24 if is_text else 10), as_text if is_text else None)
            write_text(sheet, 0, column, header, bold)
            for row, cell in enumerate(cells, 1):
                if not isinstance(cell, str):
                    if cell is not None and math.isfinite(cell):
                        sheet.write_number(row, column, cell)
                elif not is_text and _NUMBER.fullmatch(cell) and math.isfinite(float(cell)):
                    sheet.write_number(row, column, float(cell))
                elif cell:
                    write_text(sheet, row, column, cell)
        if finish:
            finish(book, sheet)
    return content.getvalue()


def is_xlsx(path: Path) -> bool:
    """Which of the two formats the name of a table asks for."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise FileError(_NO_TABLE.fill(path=path))
    return path.suffix.lower() == ".xlsx"
