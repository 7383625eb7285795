"""`rcnb calc --forces` from files to file, beside pandas reading and joining those tables and writing that result."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import Figure
from benchmarks._commands import Cost, beams, cost

MEMBERS, LOAD_CASES = 2_000, 100
_PANDAS = """
import sys, pandas as pd
members, forces = pd.read_csv(sys.argv[1]), pd.read_csv(sys.argv[2])
governing = forces.loc[forces["Shear (kN)"].abs().groupby(forces["Member"]).idxmax()]
members.merge(governing, left_on="case", right_on="Member")
pd.read_pickle(sys.argv[3]).to_csv(sys.argv[4], index=False)
"""


def _forces(path: Path, load_cases: int) -> None:
    """Made up, and by load case, as a frame program lists them."""
    draw, count = np.random.default_rng(0).normal, MEMBERS * load_cases
    columns = {
        "Member": np.tile([f"B{number}" for number in range(MEMBERS)], load_cases),
        "Load case": np.repeat([f"LC{number}" for number in range(load_cases)], MEMBERS),
        "Axial (kN)": draw(0, 20, count).round(1),
        "Shear (kN)": draw(0, 300, count).round(1),
        "Moment (kN*m)": draw(0, 500, count).round(1),
    }
    pd.DataFrame(columns).to_csv(path, index=False)


def measure() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        forces, out, kept = (Path(name, file) for file in ("forces.csv", "results.csv", "results.pickle"))
        members = beams(Path(name, "beams.csv"), MEMBERS)

        def ours() -> Cost:
            return cost("-m", "rcnb", "calc", "beam-shear", members, "--forces", forces, "--out", out, "--force")

        _forces(forces, LOAD_CASES)
        small = min(ours() for _ in range(3))
        pd.read_csv(out).to_pickle(kept)
        theirs = min(cost("-c", _PANDAS, members, forces, kept, out) for _ in range(3))
        work = "`rcnb calc --forces`, 2,000 members with 100 load cases each"
        yield Figure(work, "pandas reading, joining and writing", small.seconds, theirs.seconds, 3)
        _forces(forces, 10 * LOAD_CASES)
        large = min(ours() for _ in range(2))
        yield Figure("1,000 load cases each", "100 each", large.seconds, small.seconds, 12)
        yield Figure("Their peak memory", "100 each", large.megabytes, small.megabytes, 12, "MB")
