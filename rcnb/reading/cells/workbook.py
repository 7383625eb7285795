"""The cells of xlsx and xls workbooks, as text."""

import struct
import zipfile
import zlib
from xml.etree.ElementTree import ParseError

from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.cells.sheet import Cells, Worksheet
from rcnb.reading.cells.xlsx import XlsxBook

_XLSX, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, struct.error, ParseError, ValueError, LookupError, EOFError, OSError, RuntimeError,
    ArithmeticError, AssertionError, TypeError, AttributeError,
)  # fmt: skip


def is_workbook(content: bytes) -> bool:
    return content.startswith((_XLSX, _XLS))


def _choose(sheets: list[Worksheet], wanted: str | None) -> list[Worksheet]:
    if wanted is None:
        return [sheet for sheet in sheets if not sheet.hidden]
    for found in (
        [sheet for sheet in sheets if sheet.name == wanted],
        [sheet for sheet in sheets if tidy(sheet.name).casefold() == tidy(wanted).casefold()],
        [sheet for number, sheet in enumerate(sheets, 1) if str(number) == wanted],
    ):
        if found:
            return found[:1]
    names = ", ".join(repr(sheet.name) for sheet in sheets)
    raise FileError(
        Text(
            f"there is no sheet {wanted!r}. Its sheets are {names}.",
            f"シート {wanted!r} がありません。シートは {names} です。",
        )
    )


def read_sheets(content: bytes, wanted: str | None) -> list[tuple[str, Cells]]:
    """The name and the cells of each visible worksheet, or of the one that `wanted` names or numbers."""
    try:
        if content.startswith(_XLSX):
            sheets = XlsxBook(content).sheets
        else:
            from rcnb.reading.cells.xls import XlsBook

            sheets = XlsBook(content).sheets
        return [(sheet.name, sheet.read()) for sheet in _choose(sheets, wanted)]
    except FileError:
        raise
    except _DAMAGE:
        raise FileError(
            Text(
                "the workbook is damaged. Open it in a spreadsheet and save it again.",
                "ブックが壊れています。表計算ソフトで開いて保存し直してください。",
            )
        ) from None
