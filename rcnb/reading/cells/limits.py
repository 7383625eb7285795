"""How large a file may be. Each limit is far above real use, and is there to refuse a wrong file quickly."""

from collections.abc import Sequence

from rcnb.core.errors import FileError
from rcnb.core.text import Text

LARGEST_FILE = 200_000_000  # bytes
LARGEST_UNPACKED = 500_000_000  # bytes in a workbook
MOST_ROWS = 5_000_000
MOST_COLUMNS = 1_000
MOST_CELLS = 50_000_000  # rows times columns
LONGEST_CELL = 32_767  # characters, as in Excel
LONGEST_VALUE = 200  # characters in the cell of an input


def check_size(rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    """Raises a FileError that says which limit is passed."""
    for count, most, what in (
        (rows, MOST_ROWS, Text("rows", "行")),
        (columns, MOST_COLUMNS, Text("columns", "列")),
        (cells, MOST_CELLS, Text("cells", "セル")),
    ):
        if count > most:
            message = Text(
                "it has {count:,} {what}, which is beyond the limit of {most:,}.",
                "{what}の数が {count:,} で、上限の {most:,} を超えています。",
            )
            raise FileError(message.fill(count=count, what=what, most=most))


def first_few(items: Sequence[object], most: int = 8) -> str:
    """As much of a list as a message has room for."""
    shown = ", ".join(map(str, items[:most]))
    return f"{shown}, ..." if len(items) > most else shown
