"""The one reading of an executed notebook: what its reader is shown, for pages, PDF and Word alike."""

import base64
import html
import json
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple
from urllib.parse import quote

from rcnb.export import markdown
from rcnb.graphics.chart import MIME
from rcnb.notebook.scraps import is_scrap
from rcnb.views.blocks import Document

Notebook = Any  # nbformat's NotebookNode, or the same as plain JSON

HIDDEN = "no-report"  # the tag of a cell that stays out of the report
_PICTURES = ("image/svg+xml", "image/png", "image/jpeg", "image/gif")
_NEED_A_KERNEL = ("application/javascript", "application/vnd.jupyter.widget-view+json")


class Shown(NamedTuple):
    """A cell's prose or one output. With neither `html` nor `figure`, only a running notebook can show it."""

    html: str | None = None  # as markdown.render writes it
    figure: Mapping[str, Any] | None = None  # plotly's JSON
    on_paper: str = ""  # a picture, as HTML, for where `html` needs a browser


def _joined(text: str | list[str]) -> str:
    return text if isinstance(text, str) else "".join(text)


def data_address(kind: str, content: str | list[str]) -> str:
    """Of a picture as a notebook stores it: SVG as its source, and the others in base64."""
    text = _joined(content)
    if kind == "image/svg+xml" and "<" in text:
        text = base64.b64encode(text.encode("utf-8")).decode("ascii")
    return f"data:{kind};base64,{''.join(text.split())}"


def _printed(text: str) -> Shown:
    without_colours = re.sub(r"\x1b\[[\d;]*[A-Za-z]", "", text)
    return Shown(f"<pre>{html.escape(without_colours)}</pre>")


def _picture(output: Mapping[str, Any]) -> str:
    for kind in _PICTURES:
        if kind in output["data"]:
            address = html.escape(data_address(kind, output["data"][kind]))
            width = output.get("metadata", {}).get(kind, {}).get("width")
            size = f' width="{html.escape(str(width))}"' if width else ""
            return f'<p><img alt="" src="{address}"{size}></p>'
    return ""


def _with_dollars(latex: str) -> str:
    latex = re.sub(r"(?<!\\)\\[()]", "$", latex)
    return re.sub(r"(?<!\\)\\[][]", "$$", latex)


def _output(output: Mapping[str, Any]) -> Shown:
    if output.get("output_type") == "error":
        return _printed(f"{output['ename']}: {output['evalue']}")
    data = output.get("data")
    if not data:
        return _printed(_joined(output.get("text", "")))
    if MIME in data:
        return Shown(figure=data[MIME])
    if "text/markdown" in data:
        return Shown(markdown.render(_joined(data["text/markdown"])))
    if "text/latex" in data:
        return Shown(markdown.render(_with_dollars(_joined(data["text/latex"]))))
    picture = _picture(output)
    if "text/html" in data:
        return Shown(_joined(data["text/html"]), on_paper=picture)
    if picture:
        return Shown(picture)
    if "application/json" in data:
        return _printed(json.dumps(data["application/json"], ensure_ascii=False, indent=2))
    if "text/plain" not in data or any(kind in data for kind in _NEED_A_KERNEL):
        return Shown()
    return _printed(_joined(data["text/plain"]))


def _prose(cell: Mapping[str, Any]) -> Shown:
    source, attached = _joined(cell["source"]), cell.get("attachments") or {}
    for name in sorted(attached, key=len, reverse=True):
        kind, content = next(iter(attached[name].items()))
        for spelling in (name, quote(name)):
            source = source.replace(f"attachment:{spelling}", data_address(kind, content))
    return Shown(markdown.render(source))


def shown(notebook: Notebook) -> Iterator[Shown]:
    """Code never shows, and nor does a cell tagged `no-report`."""
    for cell in notebook["cells"]:
        if HIDDEN in cell.get("metadata", {}).get("tags", ()):
            continue
        if cell["cell_type"] == "markdown":
            yield _prose(cell)
        elif cell["cell_type"] == "raw":
            yield _printed(_joined(cell["source"]))
        for output in cell.get("outputs", ()):
            if not is_scrap(output):
                yield _output(output)


def as_notebook(document: Document) -> Notebook:
    """The notebook that shows just this, with no kernel to run it."""
    outputs = [{"output_type": "display_data", "data": data} for data in document._outputs()]
    return {"cells": [{"cell_type": "code", "outputs": outputs}]}
