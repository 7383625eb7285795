"""An office's job, start-up included: single loads at both ends of each beam, their combinations, and three checks.

mento needs Python 3.12. Install it in an environment of its own, and give that Python as RCNB_MENTO; without it, its
two rows are left out. It checks the same sections under the combined forces, by EN 1992.
"""

import os
import sys
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import Figure
from benchmarks._commands import Cost, cost

_CHECKS = ["--check", "beam-shear,railway-2023,jsce-bending", "--set", "gamma_c=1.3", "--set", "gamma_i=1.2"]
_LOADS = ["D", "L", "EX", "EY", "W"]
# By name, the factor of each load: 24 in all.
_COMBINATIONS = {
    f"C{number}": {"D": dead, "L": live, lateral: sign}
    for number, (dead, live, lateral, sign) in enumerate(product((0.9, 1.1), (0.5, 1.2), _LOADS[2:], (1, -1)), 1)
}

_PANDAS = """
import sys, pandas as pd
members, loads = pd.read_csv(sys.argv[1], index_col="case"), pd.read_csv(sys.argv[2])
factors = pd.DataFrame({combinations}).fillna(0)
for force in loads.columns[3:]:
    single = loads.pivot(index=["member", "end"], columns="load case", values=force)
    members[force] = (single @ factors).abs().max(axis=1).groupby("member").max()
members.to_csv(sys.argv[3])
"""
_MENTO = """
import csv, os, sys
from mento import Concrete_EN_1992_2004, Forces, MPa, Node, RectangularBeam, SteelBar, kN, kNm, mm
os.chdir(sys.argv[3])
loads = {{(row["member"], row["load case"]): row for row in csv.DictReader(open(sys.argv[2])) if row["end"] == "I"}}
for row in csv.DictReader(open(sys.argv[1])):
    beam = RectangularBeam(
        label=row["case"], concrete=Concrete_EN_1992_2004(name="C", f_c=float(row["fc"]) * MPa),
        steel_bar=SteelBar(name="S", f_y=345 * MPa), width=float(row["b_w"]) * mm, height=float(row["h"]) * mm, c_c=50 * mm,
    )
    beam.set_longitudinal_rebar_bot(n1=8, d_b1=32 * mm)
    beam.set_longitudinal_rebar_top(n1=8, d_b1=32 * mm)
    def combined(force, factors):
        return sum(factor * float(loads[row["case"], load][force]) for load, factor in factors.items())
    forces = [
        Forces(label=name, V_z=combined("demand [kN]", factors) * kN, M_y=combined("moment [kN*m]", factors) * kNm)
        for name, factors in {combinations}.items()
    ]
    node = Node(section=beam, forces=forces)
{work}
"""
_MENTO_DESIGN = "    node.design_shear()"
_MENTO_REPORT = """    beam.set_transverse_rebar(n_stirrups=2, d_b=16 * mm, s_l=150 * mm)
    node.check_shear()
    node.shear_results_detailed_doc()"""


def _tables(folder: Path, count: int) -> tuple[Path, Path]:
    dice, names = np.random.default_rng(0), [f"B{number}" for number in range(count)]
    h = dice.integers(11, 16, count) * 100
    members = {
        "case": names, "b_w": dice.integers(7, 10, count) * 100, "h": h, "L_0": (h * dice.uniform(2.2, 3.2, count)).round(-2),
        "cover": 50, "p_c": "8/8-D32", "p_w": "4-D16@150", "fc": dice.choice([24, 27, 30], count), "f_y": 345, "f_wy": 345,
    }  # fmt: skip
    loads = pd.DataFrame(product(names, _LOADS, "IJ"), columns=["member", "load case", "end"])
    for force, largest in (("demand [kN]", 450), ("moment [kN*m]", 700), ("axial [kN]", 40)):
        loads[force] = dice.uniform(-largest, largest, len(loads)).round(1)
    paths = folder / f"members-{count}.csv", folder / f"loads-{count}.csv"
    pd.DataFrame(members).to_csv(paths[0], index=False)
    loads.to_csv(paths[1], index=False)
    return paths


def _ours(command: list[str], tables: tuple[Path, Path], names: list[str], *options: object) -> Cost:
    combine = []
    for name in names:
        terms = " + ".join(f"{factor} {load}" for load, factor in _COMBINATIONS[name].items())
        combine += ["--combine", f"{name}={terms.replace('+ -', '- ')}"]
    return cost("-m", "rcnb", *command, tables[0], "--forces", tables[1], *combine, *_CHECKS, *options)


def _beside_pandas(folder: Path) -> Iterator[Figure]:
    costs = []
    for count in (2_000, 20_000):
        tables, options = _tables(folder, count), ("--out", folder / "results.csv", "--force")
        costs.append(min(_ours(["calc", "beam-shear"], tables, list(_COMBINATIONS), *options) for _ in range(3)))
    script = _PANDAS.format(combinations=_COMBINATIONS)
    theirs = min(cost("-c", script, *_tables(folder, 2_000), folder / "theirs.csv").seconds for _ in range(3))
    yield Figure(
        "2,000 members, 24 combinations, three checks",
        "pandas reading, combining and writing",
        costs[0].seconds,
        theirs,
        3,
    )
    yield Figure("20,000 such members", "2,000", costs[1].seconds, costs[0].seconds, 12)
    yield Figure("Their peak memory", "2,000", costs[1].megabytes, costs[0].megabytes, 12, "MB")


def _beside_mento(folder: Path, python: str) -> Iterator[Figure]:
    tables, names = _tables(folder, 20), list(_COMBINATIONS)[:12]

    def theirs(work: str) -> float:
        script = _MENTO.format(combinations={name: _COMBINATIONS[name] for name in names}, work=work)
        return min(cost("-c", script, *tables, folder, python=python).seconds for _ in range(2))

    ours = min(_ours(["choose", "beam-shear", "p_w"], tables, names).seconds for _ in range(3))
    yield Figure("Stirrups for 20 beams", "mento's design", ours, theirs(_MENTO_DESIGN), 0.1)
    word = ("--form", "short", "--book-format", "docx", "--out")
    ours = min(
        _ours(["report", "beam-shear"], tables, names, *word, folder / f"word-{run}").seconds for run in range(2)
    )
    yield Figure("A short Word book of 20 beams", "mento's 20 reports", ours, theirs(_MENTO_REPORT), 1 / 1.5)


def _books(folder: Path) -> Iterator[Figure]:
    def memory(count: int) -> float:
        options = ("--book", "--jobs", 1, "--out", folder / f"book-{count}")
        return _ours(["report", "beam-shear"], _tables(folder, count), ["C1", "C2"], *options).megabytes

    yield Figure("Peak memory of a PDF book of 200 members", "one of 20", memory(200), memory(20), 2, "MB")


def measure() -> Iterator[Figure]:
    mento = os.environ.get("RCNB_MENTO")
    with tempfile.TemporaryDirectory() as name:
        yield from _beside_pandas(Path(name))
        if mento:
            yield from _beside_mento(Path(name), mento)
        else:
            print("RCNB_MENTO is not set, so the rows beside mento are left out.", file=sys.stderr)
        yield from _books(Path(name))
