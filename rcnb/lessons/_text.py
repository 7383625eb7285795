"""A lesson's source: its English notebook, and its twin with the Japanese, the predictions and the solutions.

docs/reference/lessons.md describes both.
"""

import json
import tomllib
from pathlib import Path
from typing import Any

from rcnb.core.errors import InputError, unknown
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.system import shipped

LESSONS = ("beam_shear", "slab_punching", "shell_stiffness", "joint_moment", "column_bulging")
NAMES = ("start_here", *LESSONS)  # these are also pages of a site
NOTEBOOKS = (*NAMES, "own_work")
LESSON = Text("lesson", "レッスン")


def paths(name: str) -> tuple[Path, Path]:
    """The notebook and its twin."""
    if name not in NOTEBOOKS:
        raise InputError(unknown(LESSON, name, NOTEBOOKS))
    return shipped.NOTEBOOKS / f"{name}.ipynb", shipped.NOTEBOOKS / "twins" / f"{name}.toml"


def english(name: str) -> dict[str, Any]:
    notebook: dict[str, Any] = json.loads(paths(name)[0].read_text(encoding="utf-8"))
    return notebook


def twin(name: str) -> dict[str, Any]:
    return {"cell": {}, "prediction": {}, "solution": {}, **tomllib.loads(paths(name)[1].read_text(encoding="utf-8"))}


def mechanism_key(name: str) -> str:
    return name.partition("_")[0]


def translated(cell: dict[str, Any], entry: dict[str, Any], say: Locale) -> str:
    """A cell's source in a language and a system of units. `entry` is its twin; what that lacks stays in English."""
    source = "".join(cell["source"])
    if cell["cell_type"] != "code":
        return str(entry.get(say.lang, source))
    if say.lang == "ja":
        words = entry.get("words", {})
        for phrase in sorted(words, key=len, reverse=True):  # as one phrase may hold another
            source = source.replace(phrase, words[phrase])
    for equals in ("=", " = "):
        source = source.replace(f'lang{equals}"en"', f'lang{equals}"{say.lang}"')
        source = source.replace(f'units{equals}"si"', f'units{equals}"{say.units}"')
    return source
