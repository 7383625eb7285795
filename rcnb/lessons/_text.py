"""The lessons' one source: a file in text/ for each, with every passage in English and in Japanese.

docs/lessons.md describes the format.
"""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from rcnb.core.errors import InputError, unknown

NAMES = ("start_here", "beam_shear", "slab_punching", "shell_stiffness", "joint_moment", "column_bulging")
FOLDER = Path(__file__).with_name("text")


def _load(stem: str) -> dict[str, Any]:
    return tomllib.loads((FOLDER / f"{stem}.toml").read_text(encoding="utf-8"))


@cache
def read(name: str) -> dict[str, Any]:
    """A lesson, with the passages of common.toml put in where it uses them."""
    if name not in NAMES:
        raise InputError(unknown("lesson", name, NAMES))
    lesson, common = _load(name), _load("common")
    cells: list[dict[str, Any]] = []
    for entry in lesson["cell"]:
        cells += common[entry["use"]] if "use" in entry else [entry]
    return {**lesson, "cell": cells}


def entries(name: str, kind: str) -> dict[str, dict[str, Any]]:
    """A lesson's predictions or its problems, by their ids."""
    return {entry["id"]: entry for entry in read(name)["cell"] if entry.get("kind") == kind}
