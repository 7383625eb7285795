"""The cells of xlsx, xls and ods workbooks, as text."""

import io
import struct
import zipfile
import zlib
from xml.etree.ElementTree import ParseError

from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.archive import Archive
from rcnb.reading.cells.foreign import HAS_PASSWORD
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.cells.ods import SPREADSHEET, OdsBook
from rcnb.reading.cells.sheet import Cells, Worksheet
from rcnb.reading.cells.xlsx import XlsxBook

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, struct.error, ParseError, ValueError, LookupError, EOFError, OSError, RuntimeError,
    ArithmeticError, AssertionError, TypeError, AttributeError,
)  # fmt: skip


def is_workbook(content: bytes) -> bool:
    is_flat_ods = content.startswith(b"<?xml") and b'mimetype="' + SPREADSHEET in content[:10_000]
    return is_flat_ods or content.startswith((_ZIP, _XLS))


def _open(content: bytes) -> list[Worksheet]:
    if content.startswith(_XLS):
        from rcnb.reading.cells.xls import XlsBook

        return XlsBook(content).sheets
    if not content.startswith(_ZIP):
        return OdsBook([io.BytesIO(content)]).sheets
    archive = Archive(content)
    if not archive.start_of("mimetype").startswith(SPREADSHEET):
        return XlsxBook(archive).sheets
    if b"encryption-data" in archive.start_of("META-INF/manifest.xml"):
        raise FileError(HAS_PASSWORD)
    styles = [archive.open("styles.xml")] if "styles.xml" in archive.parts else []
    return OdsBook([*styles, archive.open("content.xml")]).sheets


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
            "there is no sheet {wanted!r}. Its sheets are {names}.",
            "シート {wanted!r} がありません。シートは {names} です。",
        ).fill(wanted=wanted, names=names)
    )


def read_sheets(content: bytes, wanted: str | None) -> list[tuple[str, Cells]]:
    """The name and the cells of each visible worksheet, or of the one that `wanted` names or numbers."""
    try:
        return [(sheet.name, sheet.read()) for sheet in _choose(_open(content), wanted)]
    except FileError:
        raise
    except _DAMAGE:
        raise FileError(
            Text(
                "the workbook is damaged. Open it in a spreadsheet and save it again.",
                "ブックが壊れています。表計算ソフトで開いて保存し直してください。",
            )
        ) from None
