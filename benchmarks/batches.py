"""How `rcnb report` grows with its table, and what a second run costs."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import Figure
from benchmarks._commands import Cost, beams, cost


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)

        def ours(count: int) -> Cost:
            cases = beams(folder / "beams.csv", count)
            return cost("-m", "rcnb", "report", "beam-shear", cases, "--out", folder / str(count))

        hundred, thousand = ours(100), ours(1000)
        yield Figure("1,000 reports", "100 reports", thousand.seconds, hundred.seconds, 11)
        yield Figure("Their peak memory", "100 reports", thousand.megabytes, hundred.megabytes, 1.25, "MB")
        yield Figure("Their open files", "100 reports", thousand.files, hundred.files, 1.25, "")
        for count, first in ((100, hundred), (1000, thousand)):
            again = min(ours(count).seconds for _ in range(3))
            yield Figure(f"{count:,} unchanged reports again", "their first run", again, first.seconds, 0.1)
