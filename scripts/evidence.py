"""The tables of docs/evidence.md, from the four public databases that it credits.

    python scripts/evidence.py DATA_FOLDER WORK_FOLDER

Three of the databases lack a column that a model needs. This writes them with it into WORK_FOLDER, and runs the
`rcnb validate` commands of that page there. The databases are not part of the project.
"""

import math
import re
import shutil
import subprocess
import sys
from pathlib import Path
from shlex import split

import pandas as pd

PAGE = Path(__file__).parents[1] / "docs" / "evidence.md"
FILES = ("punching-siburg.xlsx", "punching-aci445.xlsx", "columns-aci369.csv", "deep-beams-megahed.xlsx")


def _slabs(sides: list[pd.Series], is_round: pd.Series, depth: pd.Series, steel: pd.Series) -> dict[str, pd.Series]:
    """Round columns become squares of equal perimeter. One depth and one steel ratio serve both directions."""
    side = sides[0].where(~is_round, sides[0] * math.pi / 4)
    return {"a": side, "b": sides[1].fillna(side), "d_m": depth, "d_d": depth, "p_m": steel, "p_d": steel}


def siburg(path: Path) -> pd.DataFrame:
    data = pd.read_excel(path, engine="openpyxl", na_values="-")
    sides = [data["c1"], data["c2"].where(data["Stütze"] == "r")]
    inputs = _slabs(sides, data["Stütze"] == "k", data["d"], data["rho_l"] / 100)
    others = {"h": data["h"], "fc": data["fcm,cyl"], "V_test [MN]": data["V_test"]}
    return pd.DataFrame({"case": data["Nr"], **inputs, **others})


def aci445(path: Path) -> pd.DataFrame:
    """The second row describes the columns. The steel ratio is r, or else ravg."""
    data = pd.read_excel(path, engine="openpyxl", skiprows=[1]).rename(columns=lambda header: " ".join(header.split()))
    sides = [data["b1 [mm]"], data["d1 [mm]"]]
    inputs = _slabs(sides, data["Shape"] == "C", data["davg [(mm)]"], data["r"].fillna(data["ravg"]))
    kept = data[["h [mm]", "fy [MPa]", "Pu [kN]", "Support Conditions", "Authors"]]
    return pd.DataFrame({"case": data["TestID"], **inputs, "fc": data["f1c [(MPa)]"], **kept})


def aci369(path: Path) -> pd.DataFrame:
    """The second and third rows are no tests. The tension steel is the bars of the first face."""
    data = pd.read_csv(path, skiprows=[1, 2], encoding="utf-8")
    area = data["Longi. bars along first face (perp.)"] * math.pi / 4 * data["Bar dia. [in.]"] ** 2
    names = {
        "ID": "case",
        "Section width (b) [in.]": "b_w [in]",
        "Section depth (h) [in.]": "h [in]",
        "d1 [in.]": "d [in]",
        "a [in.]": "a [in]",
        "f'c [psi]": "fc [psi]",
        "pv (trans. reinf. ratio)": "p_w",
        "fy (trans. reinf.) [psi]": "f_wy [psi]",
        "Maximum lateral load (primary) (Vmax1) [kips]": "Vmax1 [kips]",
        "Vp1 (primary) [kips]": "Vp1 [kips]",
    }
    kept = data[[*names, "Test configuration", "Number of loading directions", "Spliced longi. bars"]]
    return kept.rename(columns=names).assign(p_c=area / data["Section width (b) [in.]"] / data["d1 [in.]"])


def prepare(data: Path, work: Path) -> None:
    work.mkdir(parents=True, exist_ok=True)
    for read, name in zip((siburg, aci445, aci369), FILES, strict=False):
        read(data / name).to_csv(work / f"{read.__name__}.csv", index=False, encoding="utf-8")
    shutil.copyfile(data / FILES[-1], work / "megahed.xlsx")
    shutil.copyfile(PAGE.parents[1] / "notebooks" / "cases" / "beam_shear_tests.csv", work / "beam_shear_tests.csv")


def commands() -> list[list[str]]:
    """The arguments of each `rcnb validate` on the page."""
    text = PAGE.read_text(encoding="utf-8").replace("\\\n", "")
    return [split(line) for line in re.findall(r"^rcnb (validate .*)$", text, re.MULTILINE)]


if __name__ == "__main__":
    if len(sys.argv) != 3 or not all(Path(sys.argv[1], name).is_file() for name in FILES):
        sys.exit(f"{__doc__}\nDATA_FOLDER must hold {', '.join(FILES)}.")
    prepare(Path(sys.argv[1]), Path(sys.argv[2]))
    for arguments in commands():
        print("\nrcnb", subprocess.list2cmdline(arguments), flush=True)
        subprocess.run([sys.executable, "-m", "rcnb", *arguments], cwd=sys.argv[2], check=True)
