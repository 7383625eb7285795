"""A picture beside each plot of a stored notebook, for nbconvert and GitHub, which do not run plotly.

JupyterLab still shows the plot itself. The picture is a PNG, which nbval does not compare: it compares the plot's data.
"""

import base64
import io
from typing import Any

from PIL import Image

from rcnb.export.redraw.figures import redraw
from rcnb.export.tools import typeset
from rcnb.graphics.chart import MIME

_PAGE = '#set page(width: auto, height: auto, margin: 2pt)\n#image("plot.svg", width: 6.6in)'
_PIXELS_PER_INCH = 115
_COLOURS = 64  # a palette keeps a picture near 12 KB


def picture(figure: dict[str, Any]) -> bytes:
    """A plotly figure as a PNG. Raises ValueError if a part of it would be missing."""
    svg, left_out = redraw(figure)
    if svg is None or left_out:
        raise ValueError(f"This plot cannot be drawn whole as a picture: {left_out}")
    drawn = typeset(_PAGE, {"plot.svg": svg.encode()}, ppi=_PIXELS_PER_INCH)
    small = Image.open(io.BytesIO(drawn)).convert("RGB").quantize(_COLOURS, Image.Quantize.MAXCOVERAGE)
    file = io.BytesIO()
    small.save(file, "PNG", optimize=True)
    return file.getvalue()


def add_pictures(notebook: dict[str, Any]) -> None:
    """Changes an executed notebook in place."""
    for cell in notebook["cells"]:
        for output in cell.get("outputs", ()):
            data = output.get("data", {})
            if MIME in data:
                data["image/png"] = base64.b64encode(picture(data[MIME])).decode("ascii")
