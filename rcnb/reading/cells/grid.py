"""A file as cells of text. The format is told by content, and not by name.

    with about(source):                # puts the file's name before the message of any FileError
        grids = read_grids(source)     # CSV, TSV, xlsx, xls or ods: a Grid for each sheet that has cells

`rcnb.reading.cells.numbers` turns cells into numbers. Every fault is a FileError, worded to follow the file's name.
"""

import gc
import sys
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from rcnb.core.doubts import DoubtsError
from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.delimited import split_text
from rcnb.reading.cells.encoding import decode
from rcnb.reading.cells.foreign import refuse_markup
from rcnb.reading.cells.limits import LARGEST_FILE
from rcnb.reading.cells.sheet import column_letter
from rcnb.reading.cells.workbook import is_workbook, read_sheets

__all__ = ["Grid", "about", "column_letter", "read_grids", "without_collecting"]

Source = str | PathLike[str]


class Grid(NamedTuple):
    """One sheet. `rows[i]` is row i + 1 as a spreadsheet numbers it; rows differ in length, and may be empty.

    A workbook's numbers are `numbers.Stored` text ("400", "2.14%"), its dates are ISO, an error is "#REF!",
    and a merged value is in every cell that it covers. A cell that must give no value is `sheet.Unreadable`.
    """

    rows: list[list[str]]
    sheet: str | None = None  # None for a text file
    separator: str | None = None  # None for a workbook, and " " for runs of white space
    encoding: str | None = None
    copies: Collection[tuple[int, int]] = ()  # (row, column), from 0, of the cells that only repeat a merged value
    notes: Sequence[Text] = ()  # where the cells differ from what the user sees


@contextmanager
def about(source: Source) -> Iterator[None]:
    """Name the file in any FileError."""
    try:
        yield
    except FileError as error:
        name = Text("standard input", "標準入力") if source == "-" else source
        text = Text("{name}: {fault}", "{name}: {fault}").fill(name=name, fault=error.text)
        if not isinstance(error, DoubtsError):
            raise FileError(text) from None
        named = DoubtsError(text)
        named.doubts = error.doubts
        raise named from None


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


def cannot_read(error: OSError) -> FileError:
    cause: Text | str | None = error.strerror
    if isinstance(error, FileNotFoundError):
        cause = Text("No such file or directory", "ファイルがありません")
    elif isinstance(error, PermissionError):
        cause = Text(
            "Permission denied. If another program has it open, close it",
            "アクセスできません。ほかのプログラムで開いていれば閉じてください",
        )
    return FileError(Text("it cannot be read: {cause}.", "読み込めません（{cause}）。").fill(cause=cause))


def _load(source: Source) -> bytes:
    limit = LARGEST_FILE // 10**6
    too_large = Text("it is larger than the limit of {limit} MB.", "大きさが上限の {limit} MB を超えています。").fill(
        limit=limit
    )
    try:
        if source == "-" and sys.stdin is None:
            raise FileError(Text("it is closed.", "閉じられています。"))
        if source == "-":
            content = sys.stdin.buffer.read(LARGEST_FILE + 1)
        elif Path(source).is_dir():
            raise FileError(
                Text("it is a folder. Give the name of a file.", "フォルダーです。ファイル名を指定してください。")
            )
        elif Path(source).stat().st_size > LARGEST_FILE:
            raise FileError(too_large)
        else:
            with Path(source).open("rb") as file:
                content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise cannot_read(error) from None
    if len(content) > LARGEST_FILE:
        raise FileError(too_large)
    return content


def read_grids(source: Source, *, sheet: str | None = None, encoding: str | None = None) -> list[Grid]:
    """The visible sheets that have cells, or the one that `sheet` names or numbers (from 1). Never an empty list.

    "-" is standard input.
    """
    content = _load(source)
    if is_workbook(content):
        sheets = read_sheets(content, sheet)
        grids = [Grid(cells.rows, name, copies=cells.copies, notes=cells.notes()) for name, cells in sheets]
    else:
        refuse_markup(content)
        if sheet is not None:
            raise FileError(
                Text(
                    "it is a text file, which has no sheets. Leave out --sheet.",
                    "テキストファイルにはシートがありません。--sheet を外してください。",
                )
            )
        text, encoding = decode(content, encoding)
        rows, separator = split_text(text)
        grids = [Grid(rows, separator=separator, encoding=encoding)]
    grids = [grid for grid in grids if any(map(str.strip, chain.from_iterable(grid.rows)))]
    if grids:
        return grids
    if sheet is None:
        raise FileError(Text("it is empty.", "内容が空です。"))
    raise FileError(Text("the sheet {sheet!r} is empty.", "シート {sheet!r} は空です。").fill(sheet=sheet))
