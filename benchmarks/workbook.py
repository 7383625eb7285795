"""The live workbook: its peak memory as the table grows, and its time beside XlsxWriter's for the values alone."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import Figure
from benchmarks._commands import beams, cost

_SMALL, _LARGE = 2_000, 20_000


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder, costs = Path(name), {}
        for count in (_SMALL, _LARGE):
            cases = beams(folder / f"{count}.csv", count)
            costs[count] = cost(
                "-m", "rcnb", "report", "beam-shear", cases, "--format", "xlsx", "--out", folder / f"{count}"
            )
        values = cost("-m", "rcnb", "calc", "beam-shear", cases, "--out", folder / "values.xlsx")
    work, small, large = f"a live workbook of {_LARGE:,} rows", costs[_SMALL], costs[_LARGE]
    yield Figure(f"{work}, memory", f"one of {_SMALL:,}", large.megabytes, small.megabytes, 2, "MB")
    yield Figure(work, "the same results as values, by XlsxWriter", large.seconds, values.seconds)
