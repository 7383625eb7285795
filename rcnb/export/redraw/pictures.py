"""A plot or a drawing as a file of its own, made with no browser."""

import io
import re
from collections.abc import Mapping, Sequence
from typing import Any

from PIL import Image

from rcnb.core.errors import InputError
from rcnb.core.text import Text
from rcnb.export.redraw.figures import redraw
from rcnb.export.tools import SANS, typeset

_FOR_PRINT, _FOR_A_NOTEBOOK = 300, 115  # pixels per inch
_COLOURS = 64  # a palette keeps a notebook's picture near 12 KB
_NOT_WHOLE = Text(
    "This plot cannot be drawn whole without a browser. What would be missing: {parts}.",
    "この図はブラウザなしでは完全に描けません。描けない部分: {parts}。",
)


def plot_svg(figure: Mapping[str, Any]) -> str:
    """A plotly figure's JSON as SVG. Raises InputError if a part of it would be missing."""
    svg, left_out = redraw(figure)
    if svg is None or left_out:
        raise InputError(_NOT_WHOLE.fill(parts=", ".join(left_out)))
    return svg


def side_by_side(drawings: Sequence[str]) -> str:
    """Several of our drawings as one."""
    parts, width, height = [], 0, 0
    for svg in drawings:
        size = re.search(r'width="(\d+)" height="(\d+)"', svg)
        assert size is not None
        parts.append(f'<g transform="translate({width} 0)">{svg}</g>')
        width, height = width + int(size[1]), max(height, int(size[2]))
    box = f'width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {box}>{"".join(parts)}</svg>'


def _typeset(svg: str, ppi: int | None) -> bytes:
    page = f'#set page(width: auto, height: auto, margin: 2pt)\n#set text(font: "{SANS}")\n#image("figure.svg", width: 6.6in)'
    return typeset(page, {"figure.svg": svg.encode("utf-8")}, ppi=ppi)


def converted(svg: str, suffix: str) -> bytes:
    """The content of a file. `suffix` is svg, pdf or png."""
    if suffix == "svg":
        return svg.encode("utf-8")
    return _typeset(svg, _FOR_PRINT if suffix == "png" else None)


def small_picture(figure: Mapping[str, Any]) -> bytes:
    """A PNG to store beside a plot in a notebook. Raises InputError as `plot_svg` does."""
    drawn = Image.open(io.BytesIO(_typeset(plot_svg(figure), _FOR_A_NOTEBOOK)))
    file = io.BytesIO()
    drawn.convert("RGB").quantize(_COLOURS, Image.Quantize.MAXCOVERAGE).save(file, "PNG", optimize=True)
    return file.getvalue()
