"""Blocks as Typst markup. Text reaches Typst only as strings, and the functions called are those of report.typ."""

import re
from collections import Counter
from collections.abc import Iterable

from rcnb.export import breaks, maths
from rcnb.export.content import PANELS, Content
from rcnb.export.grid import WIDEST_MATHS, abreast, grids, side
from rcnb.export.shapes import Formula
from rcnb.export.tools import quoted
from rcnb.export.tree import HEADINGS, Node, first_number, web_address

_ROOM = 47.0  # em of a formula that fit beside its caption
_LINE_ROOM = 71.0  # em of the short form's formulas that fit across the page
_MOST_LETTERS_KEPT, _MOST_LINES_KEPT = 1000, 9
_WRAPPERS = {
    "strong": "strong",
    "em": "emph",
    "s": "strike",
    "u": "underline",
    "sub": "sub",
    "sup": "super",
    "code": "code",
}
_LONG_WORD = re.compile(r"[!-~]{22,}")


def array(items: Iterable[str]) -> str:
    return "(" + "".join(f"{item}," for item in items) + ")"


def plain(text: str) -> str:
    """A very long word may be cut, so that it stays on the page and in its column."""
    parts, start = [], 0
    for word in _LONG_WORD.finditer(text):
        parts += [f"#{quoted(text[start : word.start()])};", f"#cuttable({quoted(word[0])});"]
        start = word.end()
    return "".join(parts) + f"#{quoted(text[start:])};"


def _rows(node: Node, in_step: bool) -> list[breaks.FormulaRow]:
    rows = breaks.rows(breaks.modern(node.text), _ROOM)
    if in_step:  # a sheet breaks its rows for a notebook, which is narrower
        return breaks.rejoined(rows, _ROOM)
    return rows


def _is_narrow(rows: list[breaks.FormulaRow]) -> bool:
    """So narrow that Typst need not lay it out twice, to measure it."""
    left = max((breaks.width(row.left) for row in rows), default=0)
    return all(left + breaks.width(row.right) < 0.65 * _ROOM for row in rows)


def _kept_whole(node: Node, markup: str) -> str:
    """On one page, if it is short. That is judged from its text, as Typst would lay it out twice to measure it."""
    tags = Counter(inner.tag for inner in node.walk())
    lines = tags["tr"] + tags["p"] + tags["br"]
    if len(node.text) > _MOST_LETTERS_KEPT or lines > _MOST_LINES_KEPT or tags["img"] or tags["pre"] or tags["formula"]:
        return markup
    return f"#together[{markup}]"


class TypstWriter:
    """Writes the blocks of one notebook as Typst markup."""

    def __init__(self, content: Content) -> None:
        found: dict[int, Formula] = {}
        self._narrow: set[int] = set()
        for block in content.blocks:
            in_step = block.tag == "step"
            for node in block.walk():
                if node.tag == "tex":
                    found[id(node)] = Formula(breaks.modern(node.text), displayed=False)
                elif node.tag == "formula":
                    rows = _rows(node, in_step)
                    found[id(node)] = Formula(breaks.aligned(rows), displayed=True)
                    if in_step and _is_narrow(rows):
                        self._narrow.add(id(node))
        converted = maths.as_typst(found.values())
        self._maths = {key: converted[formula] for key, formula in found.items()}
        parts = [self._block(block) for block in content.blocks]
        if [block.tag for block in content.blocks[-2:]] == ["hr", "footer"]:
            parts[-2:] = [f"#last-note{self._inside(content.blocks[-1])}"]
        self.markup = "\n\n".join(parts)

    def _inside(self, node: Node) -> str:
        return "[" + "".join(map(self._inline, node.children)) + "]"

    def _inline(self, node: Node | str) -> str:
        if isinstance(node, str):
            return plain(node)
        if node.tag in ("tex", "formula"):
            written = self._maths[id(node)]
            if not written:
                return f"#code[{plain(f'${node.text}$')}];"
            is_long = node.tag == "formula" or breaks.width(node.text) > WIDEST_MATHS
            return f"#fitted(${written}$);" if is_long else f"${written}$"
        if node.tag == "img":
            return f"#picture({quoted(node.attrs['src'])},{node.attrs['width']}pt);"
        if node.tag == "br":
            return "#linebreak();"
        if node.tag == "a" and (address := web_address(node)):
            return f"#link({quoted(address)}){self._inside(node)};"
        if node.role in ("verdict-ok", "verdict-conditional", "verdict-ng"):
            return f"#{node.role}-mark{self._inside(node)};"
        if node.tag in _WRAPPERS:
            return f"#{_WRAPPERS[node.tag]}{self._inside(node)};"
        if node.tag in ("p", "div", "li", "tr"):
            return f"#{self._inside(node)};#parbreak();"
        if node.tag == "td":
            return f"#{self._inside(node)}; "
        return f"#{self._inside(node)};"

    def _blocks(self, node: Node) -> str:
        return "[" + "\n\n".join(map(self._block, node.nodes)) + "]"

    def _formula(self, node: Node) -> str:
        written = self._maths[id(node)]
        if not written:
            return f"listing[{plain(f'$${node.text}$$')}]"
        return f"formula($ {written} $)" if id(node) in self._narrow else f"wide-formula($ {written} $)"

    def _line(self, item: Node) -> str:
        parts = []
        for one in item.children:
            written = self._maths[id(one)] if isinstance(one, Node) and one.tag == "tex" else None
            parts.append(f"$display({written})$" if written else self._inline(one))
        return f"fitted[{''.join(parts)}]"

    def _table(self, node: Node) -> str:
        def cells(rows: list[list[Node]]) -> str:
            return array(f"align({side(cell)}){self._inside(cell)}" for row in rows for cell in row)

        parts = [f"#caption{self._inside(one)}" for one in node.nodes if one.tag == "caption"]
        for grid in grids(node):
            widths = array(f"{width:.1f}fr" for width in grid.widths)
            if node.role == "summary":
                notes = [self._inside(note) if note else "none" for note in grid.notes]
                rows = array(f"({cells([row])},{note})" for row, note in zip(grid.body, notes, strict=True))
                parts.append(f"#ruled({widths},{grid.size}pt,{cells(grid.head)},{rows})")
            else:
                parts.append(f"#rows({widths},{grid.size}pt,{cells(grid.head)},{cells(grid.body)})")
        return "\n".join(parts)

    def _block(self, node: Node) -> str:
        tag = node.tag
        if tag in HEADINGS:
            return f"#heading(depth:{tag[1]}){self._inside(node)}"
        if tag == "step":
            caption, label, formula = node.nodes
            is_tall = (self._maths[id(formula)] or "").count(maths.NEW_LINE) > 12 or len(caption.text) > 1000
            parts = f"{self._inside(caption)},{self._inside(label)},{self._formula(formula)}"
            return f"#step({parts},breakable:{str(is_tall).lower()})"
        if tag == "formula":
            return f"#pad(left:12pt,{self._formula(node)})"
        if tag == "table":
            return _kept_whole(node, self._table(node))
        if tag == "lines":
            return "#lines(" + ",".join(array(map(self._line, row)) for row in abreast(node, _LINE_ROOM)) + ")"
        if tag in ("ul", "ol"):
            opening = "list(" if tag == "ul" else f"enum(start:{first_number(node)},"
            return f"#{opening}..{array(map(self._blocks, node.nodes))})"
        if tag in (*PANELS, "blockquote"):
            inside = array(f"[{self._block(one)}]" for one in node.nodes)
            return _kept_whole(node, f"#{tag}(..{inside})")
        if tag == "pre":
            return f"#listing[{plain(node.text.rstrip().expandtabs())}]"
        if tag == "hr":
            return "#rule"
        if tag in ("notice", "governs"):
            return f"#{tag}{self._inside(node)}"
        if tag == "footer":
            return f"#note{self._inside(node)}"
        if not node.text.strip():
            return f"#align(center){self._inside(node)}"
        return "".join(map(self._inline, node.children))
