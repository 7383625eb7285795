"""Formats that hold tables and are not read. Each is refused by its name."""

import re
from collections.abc import Collection
from typing import NoReturn

from rcnb.core.errors import FileError
from rcnb.core.text import Text

HAS_PASSWORD = Text(
    "it has a password. Save a copy without one.",
    "パスワードが設定されています。パスワードなしの複製を保存してください。",
)
_BY_PART = {
    "xl/workbook.bin": Text("a binary workbook (xlsb)", "バイナリブック（xlsb）"),
    "content.xml": Text("an OpenDocument text or drawing", "OpenDocument の文書や図"),
    "index/document.iwa": Text("an Apple Numbers file", "Apple Numbers 形式"),
    "word/document.xml": Text("a Word document (docx)", "Word 文書（docx）"),
}
_BY_START = {
    r"%PDF-": Text("a PDF", "PDF"),
    r"\{\\rtf": Text("rich text (RTF)", "リッチテキスト（RTF）"),
    r"ID;P": Text("a SYLK file", "SYLK 形式"),
    r"MIME-Version:": Text("a web archive (MHTML)", "Web アーカイブ（MHTML）"),
    r"<(?=.*urn:oasis:names:tc:opendocument)": Text("an OpenDocument text or drawing", "OpenDocument の文書や図"),
    r"<(?=.*<Workbook\b)": Text("an XML Spreadsheet 2003", "XML スプレッドシート 2003"),
    r"(?=<).*<(!doctype html|html|table)\b": Text("a web page (HTML)", "Web ページ（HTML）"),
    r"<\?xml": Text("XML", "XML"),
}


def _refuse(name: Text) -> NoReturn:
    message = Text(
        "it is {name}, which rcnb does not read. Save its table as xlsx or CSV.",
        "{name}は読めません。表を xlsx か CSV で保存してください。",
    )
    raise FileError(message.fill(name=name))


def refuse_archive(parts: Collection[str]) -> NoReturn:
    """For a zip archive that is not a workbook, with the names of its parts in small letters."""
    for part, name in _BY_PART.items():
        if part in parts:
            _refuse(name)
    _refuse(Text("a zip archive that is not a workbook", "ブックでない zip ファイル"))


def refuse_markup(content: bytes) -> None:
    """Many programs export a web page or XML, and call it xls."""
    start = content[:4000].replace(b"\0", b"").decode("ascii", "ignore").lstrip()
    for pattern, name in _BY_START.items():
        if re.match(pattern, start, re.IGNORECASE | re.DOTALL):
            _refuse(name)
