"""The worksheets of an xls file, by xlrd."""

import io
import struct
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import xlrd

from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.foreign import HAS_PASSWORD
from rcnb.reading.cells.number_formats import BUILT_IN, as_shown
from rcnb.reading.cells.sheet import Cells, Font, StruckOut, TextRun, Uncalculated, Worksheet

_FORMULA, _BOUNDSHEET, _RECALCID = 0x0006, 0x0085, 0x01C1  # the records, as [MS-XLS] names them


def _records(content: bytes) -> Iterator[tuple[int, int, bytes]]:
    """The position, the kind and the start of each record."""
    document = xlrd.compdoc.CompDoc(content, logfile=io.StringIO())
    memory, start, length = document.locate_named_stream("Workbook")
    position = 0
    while memory and position + 4 <= length:
        kind, size = struct.unpack_from("<HH", memory, start + position)
        yield position, kind, memory[start + position + 4 : start + position + 4 + min(size, 14)]
        position += 4 + size


def _uncalculated(content: bytes) -> list[tuple[int, int, int]]:
    """The sheet, row and column of each formula, if the workbook was never calculated. xlrd gives only values.

    A program that cannot calculate stores 0 or an empty text for every formula, and names no calculating engine.
    """
    starts: dict[int, int] = {}
    sheet, formulas = -1, []
    for position, kind, data in _records(content):
        sheet = starts.get(position, sheet)
        if kind == _RECALCID:
            return []
        if kind == _BOUNDSHEET and data[5] == 0:  # a worksheet
            starts[int.from_bytes(data[:4], "little")] = len(starts)
        elif kind == _FORMULA:
            row, column, _, value = struct.unpack("<HHH8s", data)
            is_empty_text = value[0] == 3 and value[6:] == b"\xff\xff"
            if any(value) and not is_empty_text:
                return []
            formulas.append((sheet, row, column))
    return formulas


class XlsBook:
    def __init__(self, content: bytes) -> None:
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise FileError(HAS_PASSWORD)
        try:
            self._book = xlrd.open_workbook(
                file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
            )
        except (xlrd.XLRDError, xlrd.compdoc.CompDocError, xlrd.formula.FormulaError) as error:
            raise FileError(
                Text(
                    "it is not an xls workbook that can be read ({error}). Save it as xlsx.",
                    "xls ブックとして読めません（{error}）。xlsx で保存してください。",
                ).fill(error=error)
            ) from None
        self._uncalculated = _uncalculated(content)
        self._fonts = {
            index: Font(struck=bool(font.struck_out), raised=font.escapement == 1, lowered=font.escapement == 2)
            for index, font in enumerate(self._book.font_list)
        }
        self.sheets = [
            Worksheet(sheet.name, bool(sheet.visibility), partial(self._cells, sheet)) for sheet in self._book.sheets()
        ]

    def _text(self, cell: xlrd.sheet.Cell) -> str:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            key = self._book.xf_list[cell.xf_index].format_key
            own = getattr(self._book.format_map.get(key), "format_str", None)
            return as_shown(cell.value, own or BUILT_IN.get(key, ""), bool(self._book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        return str(cell.value)

    def _cells(self, sheet: xlrd.sheet.Sheet) -> Cells:
        cells = Cells()
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                text = self._text(cell)
                if not text:
                    continue
                font = self._fonts.get(self._book.xf_list[cell.xf_index].font_index, Font())
                changes = sheet.rich_text_runlist_map.get((row, column))
                if changes:
                    edges = [(0, -1), *changes, (len(text), -1)]
                    runs = [
                        TextRun(text[start:end], self._fonts.get(index)) for (start, index), (end, _) in pairwise(edges)
                    ]
                    cells.put_runs(row, column, [run for run in runs if run.text], font)
                else:
                    cells.put(row, column, StruckOut(text) if font.struck and text.strip() else text)
        for number, row, column in self._uncalculated:
            if number == sheet.number:
                cells.put(row, column, Uncalculated("=..."))
        for top, bottom, left, right in sheet.merged_cells:
            cells.merge(top, left, bottom - 1, right - 1)
        return cells
