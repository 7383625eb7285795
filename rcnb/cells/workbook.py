"""The cells of xlsx and xls workbooks, as text.

A safe reading needs more than values: 0.0214 shown as 2.14% under a header in per cent, #REF!, a formula that was
never calculated, merged cells. No xlsx package gives all of these in one pass, so its XML is read here.
"""

import datetime
import io
import posixpath
import re
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache, partial
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError, iterparse

from rcnb.cells.limits import LARGEST_UNPACKED, MOST_CELLS, MOST_COLUMNS, MOST_ROWS
from rcnb.cells.numbers import Stored
from rcnb.core.errors import FileError

XLSX, XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

_DAMAGE = (
    zipfile.BadZipFile, zlib.error, struct.error, ParseError, ValueError, LookupError, EOFError, OSError, RuntimeError,
    ArithmeticError, AssertionError, TypeError, AttributeError,
)  # fmt: skip
_BUILT_IN = {9: "0%", 10: "0%"} | dict.fromkeys([*range(14, 23), *range(27, 37), 45, 46, 47, *range(50, 59)], "y")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')


class Uncalculated(str):
    """A formula cell that has no stored value."""

    __slots__ = ()


@dataclass
class Cells:
    rows: list[list[str]] = field(default_factory=list)
    copies: set[tuple[int, int]] = field(default_factory=set)
    _width: int = 0

    def put(self, row: int, column: int, text: str) -> None:
        if row >= len(self.rows) or column >= self._width:
            self._width = max(self._width, column + 1)
            if row >= MOST_ROWS or column >= MOST_COLUMNS or max(row + 1, len(self.rows)) * self._width > MOST_CELLS:
                raise FileError(
                    f"a value in row {row + 1:,}, column {column + 1:,} is beyond the limit of {MOST_ROWS:,} rows, "
                    f"{MOST_COLUMNS:,} columns and {MOST_CELLS:,} cells."
                )
            self.rows += ([] for _ in range(row + 1 - len(self.rows)))
        cells = self.rows[row]
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """Copy a merged value to the cells under it, as far as the sheet has values."""
        if top < len(self.rows) and left < len(self.rows[top]) and (text := self.rows[top][left]):
            rows, columns = range(top, min(bottom + 1, len(self.rows))), range(left, min(right + 1, self._width))
            if len(self.copies) + len(rows) * len(columns) > MOST_ROWS:
                raise FileError(f"it has more than {MOST_ROWS:,} merged cells.")
            for place in ((row, column) for row in rows for column in columns if (row, column) != (top, left)):
                self.put(*place, text)
                self.copies.add(place)


class Sheet(NamedTuple):
    name: str
    hidden: bool
    read: Callable[[], Cells]


@lru_cache(maxsize=256)
def _style(code: str) -> tuple[str, str]:
    """What a number format does to the meaning of a number, and the unit that it prints after it."""
    code = code[:255].split(";")[0]
    bare = _LITERAL.sub("", code).replace("General", "#").replace("GENERAL", "#")
    if re.search("[ymdhs]", bare, re.IGNORECASE):
        return "date", ""
    last = re.search(r'(?:[#0?]|General)((?:"[^"]*"|\\.|_.| )+)$', code)
    unit = _LITERAL.sub(lambda part: part[1] or part[2] or "", last[1]) if last else ""
    return "%" if "%" in bare else bare if re.fullmatch("00+", bare) else "", unit.rstrip()


def _number(value: float, code: str, from_1904: bool) -> str:
    kind, unit = _style(code)
    if kind == "date" and 0 <= value < 2_900_000:
        start = datetime.datetime(1904, 1, 1) if from_1904 else datetime.datetime(1899, 12, 30)
        moment = (start + datetime.timedelta(seconds=round(value * 86_400))).isoformat(" ")
        return moment[11:] if value < 1 else moment.removesuffix(" 00:00:00")
    text = repr(float(value)).removesuffix(".0")
    if kind == "%":
        return Stored(f"{Decimal(text).scaleb(2):f}%")
    return Stored((text.zfill(len(kind)) if kind.startswith("0") and text.isdigit() else text) + unit)


def _tag(name: str) -> str:
    return name.rpartition("}")[2]


def _text(element: Element) -> str:
    """A string's runs, without the reading aids that Japanese Excel keeps beside them."""
    runs = (run for part in element if _tag(part.tag) in ("t", "r") for run in part.iter() if _tag(run.tag) == "t")
    return _unescape("".join(run.text or "" for run in runs))


def _unescape(text: str) -> str:
    return re.sub(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_", lambda code: chr(int(code[1], 16)), text)


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _place(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    return max(int(reference[len(letters) :]) - 1, 0), _column(letters)


class _Xlsx:
    def __init__(self, content: bytes) -> None:
        self.archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(part.file_size for part in self.archive.infolist()) > LARGEST_UNPACKED:
            raise FileError(f"it unpacks to more than the limit of {LARGEST_UNPACKED // 10**6} MB.")
        self.parts = {name.replace("\\", "/").lower(): name for name in self.archive.namelist()}
        main = next((path for kind, path in self._links("").values() if kind == "officeDocument"), "")
        book = dict(self._elements(main, "sheets", "workbookPr", "calcPr")) if main.endswith(".xml") else {}
        if "sheets" not in book:
            raise FileError("it is an archive, but not an xlsx workbook. Save it as xlsx or CSV.")
        settings = {key: value for element in book.values() for key, value in element.attrib.items()}
        self.from_1904, self.stale = (settings.get(key) in ("1", "true") for key in ("date1904", "fullCalcOnLoad"))
        links = self._links(main)
        paths = dict(links.values())
        self.strings = [_text(element) for _, element in self._elements(paths.get("sharedStrings", ""), "si")]
        styles = dict(self._elements(paths.get("styles", ""), "numFmts", "cellXfs"))
        codes = _BUILT_IN | {int(one.attrib["numFmtId"]): one.attrib["formatCode"] for one in styles.get("numFmts", ())}
        formats = enumerate(styles.get("cellXfs", ()))
        self.formats = {str(index): codes.get(int(one.get("numFmtId", 0)), "") for index, one in formats}
        self.sheets = [
            Sheet(sheet.attrib["name"], sheet.get("state", "visible") != "visible", partial(self._cells, path))
            for sheet in book["sheets"]
            for kind, path in (links[value] for key, value in sheet.attrib.items() if _tag(key) == "id")
            if kind == "worksheet"
        ]

    def _elements(self, path: str, *tags: str) -> Iterator[tuple[str, Element]]:
        if path.lower() in self.parts:
            with self.archive.open(self.parts[path.lower()]) as part:
                if b"<!DOCTYPE" in part.read(4096).replace(b"\0", b""):
                    raise ValueError(path)
                part.seek(0)
                for _, element in iterparse(part):
                    if (tag := _tag(element.tag)) in tags:
                        yield tag, element

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that a part refers to."""
        folder, name = posixpath.split(path)
        found = self._elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship")
        return {
            link["Id"]: (
                posixpath.basename(link["Type"]),
                posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
            )
            for link in (element.attrib for _, element in found)
        }

    def _cells(self, path: str) -> Cells:
        cells, row, merged = Cells(), -1, []
        zeros: list[tuple[int, int, str]] = []
        for tag, element in self._elements(path, "row", "mergeCell"):
            if tag == "mergeCell":
                corners = element.attrib["ref"].split(":")
                merged.append((*_place(corners[0]), *_place(corners[-1])))
                continue
            row, column, prefix = max(int(element.get("r", row + 2)) - 1, 0), -1, element.tag.removesuffix("row")
            for cell in element:
                reference = cell.get("r")
                column = _column(reference.rstrip("0123456789")) if reference else column + 1
                value, formula = cell.findtext(prefix + "v"), cell.findtext(prefix + "f")
                text = self._value(cell, value, prefix)
                if formula is not None and not text and (value is None or cell.get("t") != "str"):
                    text = Uncalculated(f"={formula}")
                elif formula is not None and value == "0" and self.stale:
                    zeros.append((row, column, Uncalculated(f"={formula}")))
                if text:
                    cells.put(row, column, text)
            element.clear()
        for zero in zeros:  # a program that cannot calculate stores 0, and asks Excel to calculate on opening
            cells.put(*zero)
        for area in merged:
            cells.merge(*area)
        return cells

    def _value(self, cell: Element, value: str | None, prefix: str) -> str:
        kind = cell.get("t", "n")
        if kind == "inlineStr":
            return "".join(map(_text, cell.findall(prefix + "is")))
        if not value:
            return "#ERROR" if kind == "e" else ""
        if kind == "n":
            return _number(float(value), self.formats.get(cell.get("s", "0"), ""), self.from_1904)
        if kind == "b":
            return "TRUE" if value in ("1", "true") else "FALSE"
        return self.strings[int(value)] if kind == "s" else _unescape(value)


def _xls(content: bytes) -> list[Sheet]:
    import xlrd

    if "EncryptedPackage".encode("utf-16-le") in content:
        raise FileError("it has a password. Save a copy without one.")
    try:
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, xlrd.formula.FormulaError) as error:
        raise FileError(f"it is not an xls workbook that can be read ({error}). Save it as xlsx.") from None

    def read(sheet: xlrd.sheet.Sheet) -> Cells:
        cells = Cells()
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                text = cell.value
                if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                    key = book.xf_list[cell.xf_index].format_key
                    code = _BUILT_IN.get(key) or getattr(book.format_map.get(key), "format_str", None) or ""
                    text = _number(cell.value, code, bool(book.datemode))
                elif cell.ctype == xlrd.XL_CELL_ERROR:
                    text = xlrd.error_text_from_code.get(cell.value, "#ERROR")
                elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
                    text = "TRUE" if cell.value else "FALSE"
                if text:
                    cells.put(row, column, text)
        for top, bottom, left, right in sheet.merged_cells:
            cells.merge(top, left, bottom - 1, right - 1)
        return cells

    return [Sheet(sheet.name, bool(sheet.visibility), partial(read, sheet)) for sheet in book.sheets()]


def read_sheets(content: bytes, choose: Callable[[list[Sheet]], list[Sheet]]) -> list[tuple[str, Cells]]:
    """The name and the cells of each worksheet that `choose` picks."""
    try:
        sheets = _Xlsx(content).sheets if content.startswith(XLSX) else _xls(content)
        return [(sheet.name, sheet.read()) for sheet in choose(sheets)]
    except FileError:
        raise
    except _DAMAGE:
        raise FileError("the workbook is damaged. Open it in a spreadsheet and save it again.") from None
