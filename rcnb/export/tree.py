"""HTML as a small tree of known elements, which is all that the PDF and Word writers see."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser

HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
BLOCKS = {*HEADINGS, "p", "div", "blockquote", "ul", "ol", "li", "pre", "hr", "table", "formula", "live", "notice"}
_SAME = {
    "b": "strong", "i": "em", "cite": "em", "var": "em", "del": "s", "strike": "s", "ins": "u", "tt": "code",
    "kbd": "code", "samp": "code",
    **dict.fromkeys(("section", "article", "center", "figure", "figcaption", "details", "summary", "dl", "dt", "dd"), "div"),
    **dict.fromkeys(("script", "iframe", "video", "audio", "canvas", "object", "embed", "svg", "math"), "live"),
}  # fmt: skip
_KNOWN = {*BLOCKS, "strong", "em", "s", "u", "code", "sub", "sup", "a", "br", "img", "tex"}
_KNOWN |= {"caption", "thead", "tr", "th", "td", "style", "title"}
_EMPTY = {"br", "hr", "img", "embed"}
_ENDS = {"li": {"li"}, "tr": {"tr", "td", "th"}, "td": {"td", "th"}, "th": {"td", "th"}}  # end tags that HTML implies
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass
class Node:
    """An HTML element, or one of ours: `tex` and `formula` hold LaTeX, and `live` needs a browser."""

    tag: str
    children: list["Node | str"] = field(default_factory=list)
    attrs: dict[str, str] = field(default_factory=dict)

    @property
    def text(self) -> str:
        return "".join(child if isinstance(child, str) else child.text for child in self.children)

    @property
    def role(self) -> str:
        """What the sheet has marked it as."""
        return self.attrs.get("data-role", "")

    @property
    def nodes(self) -> list["Node"]:
        return [child for child in self.children if isinstance(child, Node)]

    def walk(self) -> Iterator["Node"]:
        yield self
        for node in self.nodes:
            yield from node.walk()


def printable(text: str) -> str:
    """With each control character spelt out, as neither format can hold one."""
    return _CONTROL.sub(lambda match: f"[U+{ord(match[0]):04X}]", text.replace("\r\n", "\n").replace("\r", "\n"))


class _TreeBuilder(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [("", Node("div"))]  # each with the tag as it was written

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        kind = _SAME.get(tag, tag)
        if kind not in _KNOWN:
            return
        while self.open[-1][0] in _ENDS.get(kind, ()) or (kind in BLOCKS and self.open[-1][0] == "p"):
            self.open.pop()
        node = Node(kind, attrs={key: value or "" for key, value in attrs})
        if kind not in ("style", "title"):
            self.open[-1][1].children.append(node)
        if tag not in _EMPTY:
            self.open.append((tag, node))

    def handle_endtag(self, tag: str) -> None:
        for depth in range(len(self.open) - 1, 0, -1):
            if self.open[depth][0] == tag:
                del self.open[depth:]
                return

    def handle_data(self, data: str) -> None:
        children = self.open[-1][1].children
        if not any(node.tag in ("pre", "tex", "formula") for _, node in self.open):
            data = re.sub(r"[ \t\r\n]+", " ", data)
        before = children.pop() if children and isinstance(children[-1], str) else ""
        children.append(f"{before}{printable(data)}")


def from_html(text: str) -> Node:
    reader = _TreeBuilder()
    reader.feed(text)
    reader.close()
    reader.handle_data(reader.rawdata)  # what follows a <script> that is never closed
    return reader.open[0][1]


def paragraphs(parent: Node) -> list[Node]:
    """The children as blocks alone: loose text is gathered into paragraphs, and each unmarked div is opened."""
    blocks: list[Node] = []
    loose: list[Node | str] = []

    def close() -> None:
        paragraph = Node("p", loose.copy())
        if paragraph.text.strip() or any(node.tag == "img" for node in paragraph.walk()):
            if isinstance(loose[0], str):
                paragraph.children[0] = loose[0].lstrip(" ")
            blocks.append(paragraph)
        loose.clear()

    for child in parent.children:
        if isinstance(child, str) or not any(node.tag in BLOCKS for node in child.walk()):
            loose.append(child)
            continue
        close()
        if child.tag in BLOCKS and (child.role or child.tag not in ("div", "p")):
            blocks.append(child)
        else:
            blocks += paragraphs(child)
    close()
    return blocks


def web_address(link: Node) -> str | None:
    address = link.attrs.get("href", "")
    return address if re.fullmatch(r"(https?://|mailto:)\S{1,2000}", address) else None


def first_number(ordered_list: Node) -> int:
    start = ordered_list.attrs.get("start", "")
    return int(start[:9]) if start.isdecimal() else 1
