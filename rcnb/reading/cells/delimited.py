"""Text as rows of cells, between commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.limits import LONGEST_CELL, MOST_COLUMNS, check_size
from rcnb.reading.cells.numbers import tidy

_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_NUMBER = re.compile(r"[+-]?[.,]?\d[\d.,]*([eE][+-]?\d+)?")
_QUANTITY = re.compile(r"[+-]?[.,]?\d(?:[\d.,]|[ '’](?=\d{3}))*+[^,;\t|]{0,12}")
_END = "\uffff"  # a line that is added, to see whether the last cell swallows it


def _split(text: str, separator: str) -> Iterator[list[str]]:
    lines = chain(io.StringIO(text, newline=""), [_END])
    if separator == " ":
        return (re.findall(r"[^ \t\r\n\u3000]+", line) for line in lines)  # a no-break space is within a number
    spaced = '"' in text and f'{separator} "' in text and f'{separator}"' not in text  # a, "b, c"
    return csv.reader(lines, delimiter=separator, skipinitialspace=spaced)


def _score(text: str, separator: str) -> tuple[float, int]:
    """How many numbers a separator sets apart, and in how many rows."""
    try:
        rows = [row for row in islice(_split(text, separator), 300) if len(row) > 1]
    except csv.Error:
        return 0, 0
    if separator != " ":
        return sum(bool(_QUANTITY.fullmatch(tidy(cell))) for cell in chain(*rows)), len(rows)
    # Prose has spaces, and so have names such as "No. 1": only rows of numbers count, and at half weight.
    total = 0
    for row in rows:
        numbers = sum(bool(_NUMBER.fullmatch(cell)) for cell in row)
        if numbers >= max(2, len(row) - 2):
            total += numbers
    return total / 2, 0


def _find_separator(text: str) -> str:
    scores = {separator: _score(text[:60_000], separator) for separator in "\t;,| "}
    best = max(scores, key=scores.__getitem__)
    return best if any(scores[best]) else ","


def _holds_rows(row: list[str], separator: str, width: int) -> bool:
    """Whether a cell of several lines is really rows of the table, between two stray quotation marks."""
    if not any(len(cell.splitlines()) > 1 and cell.count(separator) >= max(width - 3, 1) for cell in row):
        return False
    lines = [line.split(separator) for line in separator.join(row).splitlines()]
    whole = [cells for cells in lines if len(cells) >= max(width - 2, 2) and any(map(_NUMBER.fullmatch, cells))]
    return len(whole) > 1


def _check_quotes(rows: list[list[str]], separator: str) -> None:
    width = Counter(len(row) for row in rows[:1000] if len(row) > 1).most_common(1)
    for number, row in enumerate(rows, 1):
        joined = "".join(row)
        if width and ("\n" in joined or "\r" in joined) and _holds_rows(row, separator, min(width[0][0], len(row))):
            raise FileError(
                Text(
                    'row {number} opens a quotation mark (") that takes the rows after it into one cell. Delete the '
                    "mark; or if that cell is meant so, save the table as xlsx.",
                    '{number} 行目の引用符（"）により、後続の行が1つのセルに取り込まれています。引用符を削除してください。'
                    "意図どおりであれば xlsx で保存してください。",
                ).fill(number=number)
            )


def split_text(text: str) -> tuple[list[list[str]], str]:
    """The rows, and the separator: the one that a `sep=` line declares, or else that sets most numbers apart."""
    declared = _DECLARED.match(text)
    if declared:  # Excel neither shows nor counts this line
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = _find_separator(text)
    line_ends = max(text.count("\n"), text.count("\r"))
    check_size(rows=line_ends, cells=0 if separator == " " else text.count(separator) + line_ends)
    rows: list[list[str]] = []
    try:
        rows.extend(_split(text, separator))
    except csv.Error:
        raise FileError(
            Text(
                "row {row} has a cell of more than {most:,} characters, or a quotation mark left open.",
                "{row} 行目に {most:,} 文字を超えるセルか、閉じていない引用符があります。",
            ).fill(row=len(rows) + 1, most=LONGEST_CELL)
        ) from None
    if rows[-1] != [_END]:
        raise FileError(
            Text("row {row} has a quotation mark that is never closed.", "{row} 行目の引用符が閉じていません。").fill(
                row=len(rows)
            )
        )
    rows.pop()
    if '"' in text and separator != " ":
        _check_quotes(rows, separator)
    if max(map(len, rows), default=0) > MOST_COLUMNS:
        for row in rows:  # a spreadsheet writes separators as far as any cell was ever formatted
            if tidy("".join(row[MOST_COLUMNS:])):
                check_size(columns=max(place + 1 for place, cell in enumerate(row) if tidy(cell)))
            del row[MOST_COLUMNS:]
    return rows, separator
