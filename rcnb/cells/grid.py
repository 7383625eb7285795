"""A file as cells of text. The format is told by content, and not by name.

    with about(source):                       # puts the file's name before the message of any FileError
        grids = read_grids(source)            # CSV, TSV, xlsx or xls: a Grid for each sheet that has cells

A large text file need not become cells:

    with about(source):
        content = load(source)                # bytes; "-" is standard input
        if is_workbook(content):
            grids = grids_of(content, sheet=sheet)
        else:
            text, encoding = decode(content)
            separator = find_separator(text)  # "," ";" "\\t" "|", or " " for runs of white space

`rcnb.cells.numbers` turns cells into numbers. Every fault is a FileError, worded to follow the file's name.
"""

import csv
import gc
import io
import re
import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from rcnb.cells.encoding import decode
from rcnb.cells.limits import LARGEST_FILE, LONGEST_CELL, MOST_CELLS, MOST_COLUMNS, MOST_ROWS
from rcnb.cells.numbers import tidy
from rcnb.cells.workbook import XLS, XLSX, Sheet, read_sheets
from rcnb.core.errors import FileError

__all__ = [
    "Grid",
    "about",
    "column_letter",
    "decode",
    "find_separator",
    "grids_of",
    "is_workbook",
    "load",
    "read_grids",
    "without_collecting",
]

Source = str | PathLike[str]

_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?[.,]?\d[\d.,]*([eE][+-]?\d+)?")
_QUANTITY = re.compile(r"[+-]?[.,]?\d(?:[\d.,]|[ '’](?=\d{3}))*+[^,;\t|]{0,12}")


class Grid(NamedTuple):
    """One sheet. `rows[i]` is row i + 1 as a spreadsheet numbers it; rows differ in length, and may be empty.

    A workbook's numbers are `numbers.Stored` text ("400", "2.14%"), its dates are ISO, an error is "#REF!",
    a formula without a value is "=...", and a merged value is in every cell that it covers.
    """

    rows: list[list[str]]
    sheet: str | None = None  # None for a text file
    separator: str | None = None  # None for a workbook
    encoding: str | None = None
    copies: Collection[tuple[int, int]] = ()  # (row, column), from 0, of the cells that only repeat a merged value


@contextmanager
def about(source: Source) -> Iterator[None]:
    """Name the file in any FileError."""
    try:
        yield
    except FileError as error:
        raise FileError(f"{'standard input' if source == '-' else source}: {error}") from None


@contextmanager
def without_collecting() -> Iterator[None]:
    """A million rows make no garbage, but would be searched for it again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def column_letter(position: int) -> str:
    """A for 0, AA for 26."""
    return (column_letter(position // 26 - 1) if position >= 26 else "") + chr(65 + position % 26)


def load(source: Source) -> bytes:
    """The bytes of a file, or of standard input for "-"."""
    too_large = FileError(f"it is larger than the limit of {LARGEST_FILE // 10**6} MB.")
    try:
        if source == "-":
            content = sys.stdin.buffer.read(LARGEST_FILE + 1)
        elif Path(source).is_dir():
            raise FileError("it is a folder. Give the name of a file.")
        elif Path(source).stat().st_size > LARGEST_FILE:
            raise too_large
        else:
            with Path(source).open("rb") as file:
                content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise FileError(f"it cannot be read: {error.strerror}.") from None
    if len(content) > LARGEST_FILE:
        raise too_large
    return content


def is_workbook(content: bytes) -> bool:
    return content.startswith((XLSX, XLS))


def _split(text: str, separator: str) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    if separator == " ":
        return (re.findall(r"[^ \t\r\n\u3000]+", line) for line in lines)  # a no-break space is within a number
    return csv.reader(lines, delimiter=separator)


def find_separator(text: str) -> str:
    """The separator that a `sep=` line declares, or else the one that sets most numbers apart."""
    if declared := _DECLARED.match(text):
        return declared[1]

    def score(separator: str) -> tuple[float, int]:
        try:
            rows = [row for row in islice(_split(text[:60_000], separator), 300) if len(row) > 1]
        except csv.Error:
            return 0, 0
        # Prose has spaces, and so have names such as "No. 1": only rows of numbers count, and at half weight.
        if separator == " ":
            counts = (sum(bool(_NUMBER.fullmatch(cell)) for cell in row) for row in rows)
            return sum(n for n, row in zip(counts, rows, strict=True) if n >= max(2, len(row) - 2)) / 2, 0
        return sum(bool(_QUANTITY.fullmatch(tidy(cell))) for row in rows for cell in row), len(rows)

    best = max("\t;,| ", key=score)
    return best if any(score(best)) else ","


def _text_rows(text: str, separator: str) -> list[list[str]]:
    too_large = FileError(
        f"it is beyond the limit of {MOST_ROWS:,} rows, {MOST_COLUMNS:,} columns and {MOST_CELLS:,} cells."
    )
    if max(text.count("\n"), text.count("\r")) > MOST_ROWS or (separator != " " and text.count(separator) > MOST_CELLS):
        raise too_large
    if separator != " " and f'{separator} "' in text and f'{separator}"' not in text:  # a, "b, c"
        reader: Iterator[list[str]] = csv.reader(
            io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True
        )
    else:
        reader = _split(text + "\n\uffff" if '"' in text else text, separator)
    rows: list[list[str]] = []
    try:
        rows.extend(reader)
    except csv.Error:
        raise FileError(
            f"row {len(rows) + 1} has a cell of more than {LONGEST_CELL:,} characters, or a quotation mark left open."
        ) from None
    if rows and rows[-1] and rows[-1][-1].endswith("\n\uffff"):  # the last cell swallowed the line that was added
        raise FileError(f"row {len(rows)} has a quotation mark that is never closed.")
    if rows and rows[-1] == ["\uffff"]:
        rows.pop()
    if max(map(len, rows), default=0) > MOST_COLUMNS:
        for row in rows:  # a spreadsheet writes separators as far as any cell was ever formatted
            if any(row[MOST_COLUMNS:]):
                raise too_large
            del row[MOST_COLUMNS:]
    return rows


def _choose(sheets: list[Sheet], wanted: str | None) -> list[Sheet]:
    if wanted is None:
        return [sheet for sheet in sheets if not sheet.hidden]
    for found in (
        [sheet for sheet in sheets if sheet.name == wanted],
        [sheet for sheet in sheets if tidy(sheet.name).casefold() == tidy(wanted).casefold()],
        [sheet for number, sheet in enumerate(sheets, 1) if str(number) == wanted],
    ):
        if found:
            return found[:1]
    raise FileError(f"there is no sheet {wanted!r}. Its sheets are {', '.join(repr(s.name) for s in sheets)}.")


def grids_of(content: bytes, *, sheet: str | None = None, encoding: str | None = None) -> list[Grid]:
    """The visible sheets that have cells, or the one that `sheet` names or numbers (from 1). Never an empty list."""
    if is_workbook(content):
        sheets = read_sheets(content, lambda sheets: _choose(sheets, sheet))
        grids = [Grid(cells.rows, name, copies=cells.copies) for name, cells in sheets]
    elif sheet is not None:
        raise FileError("it is a text file, which has no sheets. Leave out --sheet.")
    else:
        text, encoding = decode(content, encoding)
        separator = find_separator(text)
        if declared := _DECLARED.match(text):  # Excel neither shows nor counts this line
            text = text[declared.end() :]
        grids = [Grid(_text_rows(text, separator), None, separator, encoding)]
    grids = [grid for grid in grids if any(cell.strip() for row in grid.rows for cell in row)]
    if not grids:
        raise FileError("it is empty." if sheet is None else f"the sheet {sheet!r} is empty.")
    return grids


def read_grids(source: Source, *, sheet: str | None = None, encoding: str | None = None) -> list[Grid]:
    """`grids_of` a file, or of standard input for "-"."""
    return grids_of(load(source), sheet=sheet, encoding=encoding)
