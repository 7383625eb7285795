"""`rcnb.save_figure`, and the picture that stands in for a plot where plotly does not run."""

from __future__ import annotations

import base64
import json
import re
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from rcnb.core.errors import InputError, unknown
from rcnb.core.text import Text
from rcnb.graphics.chart import Chart
from rcnb.result import Result
from rcnb.system import extras
from rcnb.system.files import write_new
from rcnb.views import blocks

_FORMATS = ("svg", "pdf", "png")
_NEEDED = ("typst", "matplotlib")
_DRAWING = re.compile(r"!\[[^\]]*\]\(data:image/svg\+xml;base64,([A-Za-z0-9+/=]+)\)")
_NO_FIGURE = Text(
    "save_figure takes a plot or a drawing, such as result.plot() or result.drawing(), and {what} has none.",
    "save_figure には result.plot() や result.drawing() などの図を渡します。{what} には図がありません。",
)
_SEVERAL = Text(
    "{what} has {count} figures. Pass one of them, such as result.plot(), or choose with number=1 to number={count}.",
    "{what} には図が {count} 個あります。result.plot() のように1つを渡すか、number=1～{count} で選んでください。",
)

Figure = Mapping[str, Any] | list[str]  # a plot as plotly's JSON, or the SVG of drawings that stand side by side


def _figures(shown: Any) -> list[Figure]:
    if isinstance(shown, Result):
        shown = shown._document()
    if hasattr(shown, "to_plotly_json") and hasattr(shown, "to_json"):
        return [json.loads(shown.to_json())]
    parts: list[str | Chart] = []
    if isinstance(shown, blocks.Document):
        parts = shown._blocks
    elif hasattr(shown, "sheet"):  # a test record
        parts = shown.sheet()._blocks
    elif hasattr(shown, "_repr_markdown_"):
        parts = [shown._repr_markdown_()]
    found: list[Figure] = []
    for part in parts:
        if isinstance(part, Chart):
            found.append(part.json)
        elif drawings := _DRAWING.findall(part):
            found.append([base64.b64decode(drawing).decode("utf-8") for drawing in drawings])
    return found


def _content(figure: Figure, suffix: str) -> bytes:
    if isinstance(figure, list) and len(figure) == 1 and suffix == "svg":
        return figure[0].encode("utf-8")
    extras.require("export", Text("Saving a figure", "図の保存"), *_NEEDED)
    from rcnb.export.redraw import pictures

    svg = pictures.side_by_side(figure) if isinstance(figure, list) else pictures.plot_svg(figure)
    return pictures.converted(svg, suffix)


def save_figure(figure: object, path: str | PathLike[str], *, number: int | None = None, replace: bool = False) -> Path:
    """Write a plot or a drawing as .svg, .pdf or .png, with no browser. It needs the `export` extra.

    `figure` is what `.plot()` or `.drawing()` gives, or anything of rcnb's that shows a figure. Where that shows several,
    `number` chooses one, counted from 1; by default, a study gives its `.plot()`.
    Raises FileError if another file has that name, unless `replace` is true.
    """
    path = Path(path)
    suffix = path.suffix.lower().removeprefix(".")
    if suffix not in _FORMATS:
        raise InputError(unknown(Text("format of a figure", "図の形式"), suffix, _FORMATS))
    if number is None and isinstance(figure, blocks.Document) and hasattr(type(figure), "plot"):
        figure = figure.plot()  # type: ignore[attr-defined]
    figures = _figures(figure)
    what = repr(figure) if isinstance(figure, Result | blocks.Document) else f"a {type(figure).__name__}"
    if not figures:
        raise InputError(_NO_FIGURE.fill(what=what))
    if number is None and len(figures) == 1:
        number = 1
    if number is None or number not in range(1, len(figures) + 1):
        raise InputError(_SEVERAL.fill(what=what, count=len(figures)))
    write_new(path, _content(figures[int(number) - 1], suffix), replace)
    return path


def _picture(figure: Mapping[str, Any]) -> bytes:
    from rcnb.export.redraw.pictures import small_picture

    return small_picture(figure)


blocks.Document._picture = staticmethod(_picture)  # views lie below export, and cannot import it
