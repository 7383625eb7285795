"""How large a file may be. Each limit is far above real use, and is there to refuse a wrong file quickly."""

from collections.abc import Sequence

from rcnb.core.text import Text

LARGEST_FILE = 200_000_000  # bytes
LARGEST_UNPACKED = 500_000_000  # bytes in a workbook
MOST_ROWS = 5_000_000
MOST_COLUMNS = 1_000
MOST_CELLS = 50_000_000  # rows times columns
LONGEST_CELL = 32_767  # characters, as in Excel
LONGEST_VALUE = 200  # characters in the cell of an input

TOO_LARGE = Text(
    f"it is beyond the limit of {MOST_ROWS:,} rows, {MOST_COLUMNS:,} columns and {MOST_CELLS:,} cells.",
    f"上限（{MOST_ROWS:,} 行、{MOST_COLUMNS:,} 列、{MOST_CELLS:,} セル）を超えています。",
)


def first_few(items: Sequence[object], most: int = 8) -> str:
    """As much of a list as a message has room for."""
    shown = ", ".join(map(str, items[:most]))
    return f"{shown}, ..." if len(items) > most else shown
