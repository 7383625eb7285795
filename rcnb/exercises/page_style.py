"""The style of a page that must read well as one file, wherever it is sent."""

import base64

from markupsafe import Markup

from rcnb.export import html
from rcnb.system import shipped

LICENCES = "assets/LICENSES.txt"


def maths_font() -> str:
    """Its name among a folder's assets."""
    return next(name for name in html.assets() if name.endswith(".ttf"))


def inline_style(*, with_font: bool) -> Markup:
    """Without the maths font, which is large, the page looks for it in `assets`, and else takes the system's."""
    assets, font = html.assets(), maths_font()
    address, licence = font, Markup("")
    if with_font:
        address = "data:font/ttf;base64," + base64.b64encode(assets[font].read_bytes()).decode("ascii")
        licence = Markup('\n<template id="licenses">{}</template>').format(assets[LICENCES].read_text(encoding="utf-8"))
    sheets = [(shipped.PAGES / name).read_text(encoding="utf-8") for name in ("rcnb.css", "problem.css")]
    style = "\n".join(sheets).replace(font.rpartition("/")[2], address)
    return Markup(f"<style>\n{style}</style>") + licence
