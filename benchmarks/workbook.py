"""The live workbook of a table: its peak memory as the table grows, and its time beside that of the values alone.

`rcnb report` would also run a notebook for each case, so this reads the table and saves the workbook from Python.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import Figure
from benchmarks._commands import beams, cost

_SMALL, _LARGE = 2_000, 20_000
_RESULT = """import sys, rcnb
cases = rcnb.read_cases(sys.argv[1], rcnb.beam_shear).drop(columns="case")
result = rcnb.beam_shear(**cases)
"""
_LIVE = _RESULT + "result.save(sys.argv[2])"
_VALUES = _RESULT + "result.to_frame().to_excel(sys.argv[2], engine='xlsxwriter')"


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        few, many = beams(folder / "few.csv", _SMALL), beams(folder / "many.csv", _LARGE)
        small = cost("-c", _LIVE, few, folder / "few.xlsx")
        large = cost("-c", _LIVE, many, folder / "many.xlsx")
        values = cost("-c", _VALUES, many, folder / "values.xlsx")
    work = f"a live workbook of {_LARGE:,} rows"
    yield Figure(f"{work}, memory", f"one of {_SMALL:,}", large.megabytes, small.megabytes, 2, "MB")
    yield Figure(work, "pandas' to_excel of the values alone", large.seconds, values.seconds)
