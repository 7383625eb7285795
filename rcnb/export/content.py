"""What an executed notebook shows, as blocks ready for paper.

Beside HTML's own, there are `step` (a caption, its `tag` and a formula), `governs` (a remark on a step), the
PANELS, `footer`, `lines` (short formulas, two abreast), and `notice` (in the place of what paper cannot show).
"""

import base64
import hashlib
import io
import json
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple
from urllib.parse import unquote_to_bytes
from xml.etree import ElementTree

from PIL import Image, ImageOps

from rcnb.core.errors import InputError, unknown
from rcnb.core.text import Text
from rcnb.core.units import Locale
from rcnb.export import breaks
from rcnb.export.notebook import Notebook, Shown, data_address, shown
from rcnb.export.tree import HEADINGS, Node, from_html, paragraphs, printable
from rcnb.views.title_block import FIELDS, LOGO

PANELS = ("facts", "answer", "verdict-ok", "verdict-conditional", "verdict-ng", "warnings")
WIDTH = 493.0  # of the text, in points: A4 less two margins of 18 mm
_TALLEST = 620.0
_LOGO_WIDTH, _LOGO_HEIGHT = 64.0, 44.0  # the most
_DRAWING_SCALE = 0.85
_PLOT_PIXELS = 1150  # the width of a plot that has only a height, which sets its shape
_LONGEST_INLINE = 36.0  # em; a longer formula is displayed, and so can be broken
_POINTS = {"": 0.75, "px": 0.75, "pt": 1, "in": 72, "cm": 28.35, "mm": 2.835, "%": WIDTH / 100}
_LEFT_OUT = Text(
    "Something that needs a browser is left out here. See the notebook.",
    "ブラウザが必要な内容は省略している。ノートブックを参照のこと。",
)
IN_CASE = Text("Case {name}: {why}", "ケース {name}: {why}")
_ORIENTATION = 0x0112  # its number among a photograph's Exif tags


class Content(NamedTuple):
    blocks: list[Node]
    pictures: dict[str, bytes]  # by the file name in an img's `src`

    @property
    def title(self) -> str:
        return next((block.text.strip() for block in self.blocks if block.tag == "h1"), "")


class Logo(NamedTuple):
    name: str
    content: bytes
    width: float  # in points
    height: float


def fields(title_block: Mapping[str, str], say: Locale) -> dict[str, tuple[str, str]]:
    """The label and the text of every box of the title block. Only a job has one for its revision."""
    for key in title_block.keys() - {*FIELDS, LOGO}:
        raise InputError(unknown(Text("title block field", "表題欄の項目"), key, FIELDS))
    boxes = {}
    for key, label in FIELDS.items():
        text = printable(" ".join(str(title_block.get(key) or "").split()))
        if text or key != "revision":
            boxes[key] = (say(label), text)
    return boxes


@lru_cache(maxsize=1)
def logo_of(address: str | None) -> Logo | None:
    """Fitted to its box in the title block."""
    if not address:
        return None
    node, pictures = Node("img", attrs={"src": address, "alt": "logo"}), dict[str, bytes]()
    _place(node, pictures, Locale())
    width, height = max(float(node.attrs["width"]), 0.1), max(float(node.attrs["height"]), 0.1)
    scale = min(_LOGO_WIDTH / width, _LOGO_HEIGHT / height)
    return Logo(node.attrs["src"], pictures[node.attrs["src"]], width * scale, height * scale)


def running(boxes: Mapping[str, tuple[str, str]], name: str) -> str:
    """What the foot of each page says, so that a loose page finds its way back."""
    words = [boxes["number"][1], boxes["project"][1], boxes["member"][1], name]
    if "revision" in boxes:
        words.append(": ".join(boxes["revision"]))
    return " / ".join(one if len(one) <= 60 else f"{one[:30]}…{one[-29:]}" for one in dict.fromkeys(words) if one)


@lru_cache(maxsize=8)
def _redrawn(figure: str) -> tuple[str | None, list[str]]:
    """Once for a case's PDF and its Word file."""
    from rcnb.export.redraw.figures import redraw

    return redraw(json.loads(figure))


def _plot(figure: Mapping[str, Any], say: Locale) -> Node:
    layout = {"width": _PLOT_PIXELS, **(figure.get("layout") or {})}
    svg, left_out = _redrawn(json.dumps({**figure, "layout": layout}))
    plot = Node("div")
    if svg:
        plot.children.append(Node("img", attrs={"src": data_address("image/svg+xml", svg), "alt": say("Plot", "図")}))
    if left_out:
        what = printable(", ".join(left_out))
        notice = Text(
            "Not drawn here, from a plotly figure: {what}. See the HTML report or the notebook.",
            "plotly の図のうち、ここに描画できないもの: {what}。HTML の計算書またはノートブックを参照のこと。",
        )
        plot.children.append(Node("notice", [say(notice.fill(what=what))]))
    return plot


def _tree(part: Shown, say: Locale) -> Node:
    if part.figure is not None:
        return _plot(part.figure, say)
    if part.html is None:
        return Node("live")
    tree = from_html(part.html)
    if part.on_paper and any(node.tag == "live" for node in tree.walk()):
        return from_html(part.on_paper)
    return tree


def _length(text: str) -> float:
    match = re.fullmatch(r"(\d+\.?\d*) *(|px|pt|in|cm|mm|%)", text.strip())
    return float(match[1]) * _POINTS[match[2]] if match else 0


def _svg_size(content: bytes) -> tuple[float, float]:
    root = ElementTree.fromstring(content)
    width, height = root.get("width", ""), root.get("height", "")
    if "%" not in width + height and _length(width) and _length(height):
        return _length(width), _length(height)
    box = root.get("viewBox", "0 0 300 150").replace(",", " ").split()
    return float(box[2]) * _POINTS["px"], float(box[3]) * _POINTS["px"]


def _picture(address: str) -> tuple[bytes, str, float, float]:
    """The content, ending, width and height of a picture in a data address. Sizes are in points."""
    head, _, body = address.partition(",")
    content = base64.b64decode(body) if head.endswith(";base64") else unquote_to_bytes(body)
    if "svg" in head:
        return content, "svg", *_svg_size(content)
    with Image.open(io.BytesIO(content)) as image:
        image.load()
        if image.format == "JPEG" and image.mode != "CMYK" and image.getexif().get(_ORIENTATION, 1) == 1:
            return content, "jpg", image.width * 0.75, image.height * 0.75
        if image.format == "PNG":
            return content, "png", image.width * 0.75, image.height * 0.75
        # Any other kind, and a photograph that says that it lies on its side.
        upright, file = ImageOps.exif_transpose(image).convert("RGBA"), io.BytesIO()
        upright.save(file, "PNG")
        return file.getvalue(), "png", upright.width * 0.75, upright.height * 0.75


def _place(node: Node, pictures: dict[str, bytes], say: Locale) -> None:
    """Take an img's picture into `pictures` and fit it to the page. One that is only linked is not fetched."""
    address, alt = node.attrs.get("src", ""), printable(node.attrs.get("alt", ""))
    if not address.startswith("data:"):
        notice = Text(
            "[Picture not included: {address}. Attach it to its cell.]",
            "［画像は含まれていない: {address}。セルに添付すること。］",
        )
        node.tag, node.children = "strong", [printable(say(notice.fill(address=address)))]
        return
    try:
        content, ending, width, height = _picture(address)
        placed = min(_length(node.attrs.get("width", "")) or width, WIDTH, _TALLEST * width / height)
        shape = height / width
    except (ValueError, OSError, IndexError, ZeroDivisionError, ElementTree.ParseError, Image.DecompressionBombError):
        message = Text(
            "A picture is damaged or of an unknown kind: {name}",
            "画像が壊れているか、未対応の形式です: {name}",
        )
        raise InputError(message.fill(name=alt or address[:30])) from None
    name = f"{hashlib.sha256(content).hexdigest()[:20]}.{ending}"
    pictures[name] = content
    node.attrs = {"src": name, "alt": alt, "width": f"{placed:.1f}", "height": f"{placed * shape:.1f}"}


def _step(parts: list[Node]) -> list[Node]:
    """The equation's number closes the caption, in italics."""
    if [part.tag for part in parts] != ["p", "formula"]:
        return parts
    caption, formula = parts
    tag, last = Node("tag"), caption.children[-1]
    if len(caption.children) > 1 and isinstance(last, Node) and last.tag == "em":
        tag.children = last.children
        caption.children.pop()
    return [Node("step", [caption, tag, formula])]


def _smaller(drawing: Node) -> Node:
    """It is lettered for a screen, where type is larger."""
    for picture in drawing.walk():
        if picture.tag == "img":
            for side in ("width", "height"):
                picture.attrs[side] = f"{float(picture.attrs[side]) * _DRAWING_SCALE:.1f}"
    return drawing


def _facts(block: Node) -> Node:
    """With the items of a list as paragraphs."""
    facts = Node("facts")
    for item in _items(block):
        facts.children += item.nodes
    return facts


def _items(parent: Node) -> list[Node]:
    items = []
    for item in paragraphs(parent):
        inside = item if item.tag == "li" else Node("li", [item])
        items.append(Node("li", [*_arranged(inside)]))
    return items


def _arranged(parent: Node) -> list[Node]:
    blocks: list[Node] = []
    for block in paragraphs(parent):
        if block.tag == "live":
            notice = Node("notice", block.children)
            if blocks[-1:] != [notice]:
                blocks.append(notice)
        elif block.role == "step":
            blocks += _step(_arranged(block))
        elif block.role == "facts":
            blocks.append(_facts(block))
        elif block.role == "lines":
            blocks.append(Node("lines", [*block.nodes]))
        elif block.role in PANELS:
            blocks.append(Node(block.role, [*_arranged(block)]))
        elif block.role == "drawing":
            blocks.append(_smaller(block))
        elif block.role in ("governs", "footer"):
            blocks.append(Node(block.role, block.children))
        elif block.tag in ("ul", "ol"):
            blocks.append(Node(block.tag, [*_items(block)], block.attrs))
        elif block.tag in ("blockquote", "li"):
            blocks.append(Node("blockquote", [*_arranged(block)]))
        elif block.tag not in (*HEADINGS, "pre") or block.text.strip():
            blocks.append(block)
    return blocks


def read(notebook: Notebook, say: Locale) -> Content:
    whole = Node("div", [_tree(part, say) for part in shown(notebook)])
    pictures: dict[str, bytes] = {}
    lines = {id(item) for node in whole.walk() if node.role == "lines" for item in node.nodes}
    for node in whole.walk():
        if node.tag == "img":
            _place(node, pictures, say)
        elif node.tag == "live":
            node.children = [say(_LEFT_OUT)]
        elif node.tag in ("p", "li") and id(node) not in lines:
            for child in node.nodes:
                if child.tag == "tex" and breaks.width(child.text) > _LONGEST_INLINE:
                    child.tag = "formula"
    return Content(_arranged(whole), pictures)
