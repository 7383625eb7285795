"""Markdown and notebooks as pages, and what every page needs beside it. This also runs in a browser, on Pyodide."""

import base64
import html
import json
import re
from collections.abc import Mapping
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from markupsafe import Markup

from rcnb._version import __version__
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.export import markdown
from rcnb.export.notebook import Notebook, as_notebook, data_address, shown
from rcnb.export.shapes import ByShape, Formula
from rcnb.graphics.still import still
from rcnb.system import shipped
from rcnb.views.blocks import Document
from rcnb.views.title_block import FIELDS, LOGO

if TYPE_CHECKING:
    from jinja2 import Environment

_FONT = "STIXTwoMath-Regular.ttf"
_LEFT_OUT = Text(
    "A widget is left out here. See the notebook.", "ウィジェットは省略している。ノートブックを参照のこと。"
)
_NEEDS_SCRIPTS = Text(
    "The plot needs scripts. In JupyterLab, press Trust HTML.",
    "グラフの表示にはスクリプトが必要です。JupyterLab では Trust HTML を押してください。",
)
_MATHS = re.compile(r"<(tex|formula)>([^<]*)</\1>")
_ROWS = re.compile(r"(\\(?:begin|end))\{(?:aligned|align|flalign|split|eqnarray)\*?\}")
_CENTRED_ROWS = re.compile(r"(\\(?:begin|end))\{(?:gathered|gather|multline)\*?\}")
_ONE_ROW = re.compile(r"\\(?:begin|end)\{equation\*?\}")


def _in_package(package: str, name: str) -> Path:
    spec = find_spec(package)
    assert spec is not None and spec.origin is not None  # it is a dependency
    return Path(spec.origin).parent / name


def assets() -> dict[str, Path]:
    """The files that lie once in a folder, by their name there."""
    return {
        "assets/plotly.min.js": _in_package("plotly", "package_data/plotly.min.js"),
        f"assets/{_FONT}": _in_package("ziamath", f"fonts/{_FONT}"),
        "assets/rcnb.css": shipped.PAGES / "rcnb.css",
        "assets/rcnb.js": shipped.PAGES / "rcnb.js",
        "assets/LICENSES.txt": shipped.PAGES / "LICENSES.txt",
    }


def _mathml(formula: Formula) -> str | None:
    """MathML needs no script."""
    from latex2mathml.converter import convert

    # Of amsmath's environments, latex2mathml reads only align* as it should.
    latex = _ROWS.sub(r"\1{align*}", _ONE_ROW.sub("", formula.latex))
    try:
        mathml = convert(_CENTRED_ROWS.sub(r"\1{matrix}", latex), display="block" if formula.displayed else "inline")
    except Exception:  # latex2mathml has many error classes, with no common base
        return None
    # Chromium centres a sign such as the 'min' of min(a, b) as an operator, and spaces it as one.
    return re.sub(r"<mo>(min|max)</mo>", r"<mi>\1</mi>", mathml)


_as_mathml = ByShape(lambda formulas: [_mathml(formula) for formula in formulas])


def _typeset(found: re.Match[str]) -> str:
    """Maths that cannot be converted shows as its source."""
    formula = Formula(html.unescape(found[2]), displayed=found[1] == "formula")
    mathml = _as_mathml([formula])[formula] or f"<code>{found[2]}</code>"
    if formula.displayed:
        return f'<div class="math block">\n{mathml}\n</div>'
    return f'<span class="math inline">{mathml}</span>'


def _with_mathml(text: str) -> Markup:
    return Markup(_MATHS.sub(_typeset, text))


def from_markdown(text: str) -> Markup:
    return _with_mathml(markdown.render(text))


def plot(figure: Mapping[str, Any], say: Locale | None = None) -> Markup:
    """plotly's JSON, for rcnb.js to draw."""
    data = json.dumps({"data": figure["data"], "layout": figure.get("layout", {})}).replace("<", "\\u003c")
    # JupyterLab, for one, opens a page without its scripts.
    picture = still(figure)
    stand_in = f'<p class="notice">{(say or Locale())(_NEEDS_SCRIPTS)}</p>'
    if picture:
        address = data_address("image/svg+xml", picture.svg)
        stand_in = f'<img alt="{html.escape(picture.description)}" src="{address}" style="max-width: 100%">'
    return Markup(
        f'<div class="plot"><script type="application/json">{data}</script><noscript>{stand_in}</noscript></div>'
    )


def from_notebook(notebook: Notebook, say: Locale) -> Markup:
    parts = []
    for part in shown(notebook):
        if part.figure is not None:
            parts.append(plot(part.figure, say))
        elif part.html is not None:
            parts.append(_with_mathml(part.html))
        else:
            parts.append(Markup('<p class="notice">{}</p>').format(say(_LEFT_OUT)))
    return Markup("\n").join(parts)


def from_document(document: Document) -> Markup:
    """A sheet, with its plots."""
    return from_notebook(as_notebook(document), Locale())


@cache
def _environment() -> "Environment":
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    loader = FileSystemLoader(shipped.PAGES, encoding="utf-8")
    return Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)


@cache
def inline_assets() -> Markup:
    """The assets as elements of a page's head."""
    content = {Path(name).name: path.read_bytes() for name, path in assets().items()}
    font = base64.b64encode(content[_FONT]).decode("ascii")
    style = content["rcnb.css"].decode("utf-8").replace(_FONT, f"data:font/ttf;base64,{font}")

    def script(attributes: str, name: str) -> str:
        text = content[name].decode("utf-8").replace("</script", "<\\/script")
        return f"<script{attributes}>{text}</script>"

    scripts = [
        script("", "plotly.min.js"),
        script(' type="module"', "rcnb.js"),
        script(' type="text/plain" id="licenses"', "LICENSES.txt"),
    ]
    return Markup("\n".join([f"<style>{style}</style>", *scripts]))


def page(template: str, say: Locale, up: str | None, **fields: Any) -> bytes:
    """One of templates/pages. `up` leads from the page to the top of its folder; with None it stands alone."""
    inline = inline_assets() if up is None else ""
    html_page = _environment().get_template(template)
    return html_page.render(say=say, up=up, inline=inline, version=__version__, **fields).encode("utf-8")


def title_boxes(title_block: Mapping[str, str], say: Locale) -> Markup:
    """Nothing, if no box has a text."""
    if not any(title_block.values()):
        return Markup()
    boxes = {key: (say(label), title_block.get(key) or "") for key, label in FIELDS.items()}
    return Markup(_environment().get_template("title_block.html").render(boxes=boxes, logo=title_block.get(LOGO)))


def report_page(
    notebook: Notebook,
    title: str,
    stem: str,
    say: Locale,
    up: str | None,
    title_block: Mapping[str, str] | None = None,
    alone: bool = False,
    general: bool = False,
) -> bytes:
    """`alone` is for a report that is its folder's index, and `general` for a short one, which has general.html beside it."""
    body, boxes = from_notebook(notebook, say), title_boxes(title_block or {}, say)
    return page(
        "report.html", say, up, title=title, stem=stem, title_block=boxes, alone=alone, general=general, body=body
    )
