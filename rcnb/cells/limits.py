"""How large a file may be. Each limit is far above real use, and is there to refuse a wrong file quickly."""

LARGEST_FILE = 200_000_000  # bytes
LARGEST_UNPACKED = 500_000_000  # bytes in a workbook
MOST_ROWS = 2_000_000
MOST_COLUMNS = 1_000
MOST_CELLS = 50_000_000  # rows times columns
LONGEST_CELL = 32_767  # characters, as in Excel
LONGEST_VALUE = 200  # characters in the cell of an input
MOST_TITLE_ROWS = 200
