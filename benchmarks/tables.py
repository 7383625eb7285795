"""`rcnb calc` from file to file, beside pandas reading that table and writing that result."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from benchmarks import Figure
from benchmarks._commands import Cost, beams, cost

ROWS = 100_000
_PANDAS = (
    "import sys, pandas as pd; pd.read_csv(sys.argv[1]); pd.read_pickle(sys.argv[2]).to_csv(sys.argv[3], index=False)"
)


def _wide(cases: Path, out: Path, columns: int) -> Cost:
    """Twenty beams, with a logger's channels beside their inputs."""
    table = pd.read_csv(beams(cases, 20))
    channels = {f"gauge reading {number}": 1.5 for number in range(columns - len(table.columns))}
    pd.concat([table, pd.DataFrame(channels, index=table.index)], axis=1).to_csv(cases, index=False)
    return cost("-m", "rcnb", "calc", "beam-shear", cases, "--out", out, "--force")


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        cases, out, kept = (Path(name, file) for file in ("beams.csv", "results.csv", "results.pickle"))

        def ours() -> Cost:
            return cost("-m", "rcnb", "calc", "beam-shear", cases, "--out", out, "--force")

        beams(cases, ROWS)
        small = min(ours() for _ in range(3))
        pd.read_csv(out).to_pickle(kept)
        theirs = min(cost("-c", _PANDAS, cases, kept, out) for _ in range(3))
        yield Figure("`rcnb calc` on 100,000 rows", "pandas reading and writing", small.seconds, theirs.seconds, 3)
        beams(cases, 10 * ROWS)
        large = min(ours() for _ in range(3))
        yield Figure("1,000,000 rows", "100,000 rows", large.seconds, small.seconds, 12)
        yield Figure("Their peak memory", "100,000 rows", large.megabytes, small.megabytes, 12, "MB")
        narrow, wide = (min(_wide(cases, out, count) for _ in range(2)) for count in (100, 1_000))
        yield Figure("A table of 1,000 columns", "100 columns", wide.seconds, narrow.seconds, 3)
