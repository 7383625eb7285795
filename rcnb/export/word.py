"""A report as a Word file, with Word's own equations."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from rcnb.core.errors import InputError
from rcnb.core.units import Locale
from rcnb.export import breaks, maths
from rcnb.export.content import IN_CASE, WIDTH, Content, fields, logo_of, read, running
from rcnb.export.grid import SIZE, abreast, grids, side
from rcnb.export.linear import as_line
from rcnb.export.notebook import Notebook
from rcnb.export.shapes import ByShape, Formula
from rcnb.export.tools import quoted, typeset
from rcnb.export.tree import HEADINGS, Node, first_number, printable, web_address
from rcnb.export.word_package import (
    BREAK,
    NEW_PAGE,
    TAB,
    TWIPS,
    WordPackage,
    chapter_heading,
    contents_entry,
    paragraph,
    run,
    table,
    title_block,
)
from rcnb.views.title_block import LOGO

_ROOM = 39.0  # em of a formula that fit across the page, even in LibreOffice, which sets every one in 12 points
_LINE_ROOM = 56.0  # em of the short form's formulas that fit across the page
_SPACE = "\\text{\u00a0}"  # LibreOffice wants something before a row's first sign
_MOST_ROWS_KEPT = 12  # of a formula that stays on one page
_PPI = 200
_SLACK = 1.18  # without Arial a wider font stands in, and a number must not be cut in two
_INDENT = 400  # twips for each level of a list
_PANELS = {
    "facts": "Fact",
    "answer": "Answer",
    "verdict-ok": "VerdictOK",
    "verdict-conditional": "VerdictConditional",
    "verdict-ng": "VerdictNG",
    "warnings": "Warning",
    "blockquote": "Quotation",
}
_LARGE_FIRST_LINE = ("answer", "verdict-ok", "verdict-conditional", "verdict-ng")
_CHARACTER_STYLES = {
    "code": "VerbatimChar",
    "a": "Hyperlink",
    "tag": "Label",
    "headline": "Headline",
    "verdict-conditional": "MarkConditional",
    "verdict-ng": "MarkNG",
}
_EMPHASES = {  # in the order that Word's schema asks for
    "strong": "<w:b/>",
    "em": "<w:i/>",
    "s": "<w:strike/>",
    "u": '<w:u w:val="single"/>',
    "sub": '<w:vertAlign w:val="subscript"/>',
    "sup": '<w:vertAlign w:val="superscript"/>',
}


def _latex(node: Node) -> str:
    latex = breaks.paired(breaks.modern(node.text))
    latex = re.sub(r"\^(\{\\circ\}|\\circ\b)", r"\\text{°}", latex)
    return re.sub(r"\\mathrm(?=\{[A-Za-z]+\})", r"\\text", latex)  # LibreOffice keeps only text upright


def _run_properties(within: tuple[str, ...]) -> str:
    """`within` has the tags around the text, the outermost first. A run has one style, and is raised or lowered once."""
    styles = [f'<w:rStyle w:val="{_CHARACTER_STYLES[tag]}"/>' for tag in within if tag in _CHARACTER_STYLES]
    tags = set(within) - {"sup"} if "sub" in within else set(within)
    return "".join([*styles[-1:], *(emphasis for tag, emphasis in _EMPHASES.items() if tag in tags)])


def _all_as_lines(formulas: list[Formula]) -> list[str | None]:
    equations, lines = maths.as_word(formulas), list[str | None]()
    for formula in formulas:
        pieces = as_line(equation) if (equation := equations[formula]) else None
        lines.append("".join(run(text, _run_properties(emphases)) for text, emphases in pieces) if pieces else None)
    return lines


_as_lines = ByShape(_all_as_lines)  # runs of plain text


@lru_cache(maxsize=1)
def _as_png(name: str, svg: bytes, width: float) -> bytes:
    """Every Word shows it, and with no need of our fonts."""
    source = f"#set page(width:auto,height:auto,margin:0pt)\n#image({quoted(name)},width:{width:.1f}pt)"
    return typeset(source, {name: svg}, _PPI)


def _picture(package: WordPackage, name: str, content: bytes, width: float, height: float, alt: str) -> str:
    ending = name.rpartition(".")[2]
    if ending == "svg":
        content, ending = _as_png(name, content, width), "png"
    return package.picture(content, ending, width, height, alt)


def _title_block(package: WordPackage, boxes: Mapping[str, str], say: Locale) -> str:
    logo = logo_of(boxes.get(LOGO))
    return title_block(list(fields(boxes, say).values()), _picture(package, *logo, say("Logo", "ロゴ")) if logo else "")


class _WordWriter:
    """Writes blocks as the body of a Word file. Its equations come last, all at once, as pandoc is slow to start."""

    def __init__(self, package: WordPackage) -> None:
        self._package = package
        self._pictures: Mapping[str, bytes] = {}
        self._formulas: list[Formula] = []
        self._in_lines: set[int] = set()  # the numbers of those formulas that are written as plain text
        self._depth = 0

    def blocks(self, content: Content, depth: int = 0) -> str:
        """`depth` is the level of the heading that they stand under."""
        self._pictures, self._depth = content.pictures, depth
        return "".join(self._block(block, "BodyText", 0) for block in content.blocks)

    def with_equations(self, body: str) -> str:
        lines = _as_lines(self._formulas[number] for number in sorted(self._in_lines))
        converted = maths.as_word(
            one for at, one in enumerate(self._formulas) if at not in self._in_lines or not lines[one]
        )

        def equation(place: re.Match[str]) -> str:
            formula = self._formulas[int(place[1])]
            if int(place[1]) in self._in_lines and lines[formula]:
                return str(lines[formula])
            written = converted[formula]
            if written is None:
                return run(f"${formula.latex}$", _run_properties(("code",)))
            if formula.displayed:
                return f'<m:oMathPara><m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>{written}</m:oMathPara>'
            return written

        return re.sub(r"<equation (\d+)/>", equation, body)

    def _equation(self, latex: str, displayed: bool) -> str:
        """Its place, which is filled at the end."""
        self._formulas.append(Formula(latex, displayed))
        return f"<equation {len(self._formulas) - 1}/>"

    def _picture(self, attrs: Mapping[str, str]) -> str:
        name, width, height = attrs["src"], float(attrs["width"]), float(attrs["height"])
        return _picture(self._package, name, self._pictures[name], width, height, attrs["alt"])

    def _inside(self, node: Node, within: tuple[str, ...] = ()) -> str:
        return "".join(self._inline(child, within) for child in node.children)

    def _inline(self, node: Node | str, within: tuple[str, ...]) -> str:
        if isinstance(node, str):
            return run(node, _run_properties(within))
        if node.tag in ("tex", "formula"):
            return self._equation(_latex(node), displayed=False)
        if node.tag == "img":
            return self._picture(node.attrs)
        if node.tag == "br":
            return BREAK
        if node.tag == "a":
            address = web_address(node)
            if address is None or "a" in within:
                return self._inside(node, within)
            return self._package.link(address, self._inside(node, (*within, "a")))
        inside = self._inside(node, (*within, node.tag, node.role))
        if node.tag in ("p", "div", "li", "tr"):
            return inside + BREAK
        if node.tag == "td":
            return inside + run(" ")
        return inside

    def _formula(self, node: Node) -> str:
        """An equation to each row, as LibreOffice cannot read Word's alignment marks."""
        rows = breaks.rows(_latex(node), _ROOM)
        parts = []
        for number, (left, right) in enumerate(rows, 1):
            style, latex = "Formula", breaks.bracketed(f"{left} {right}")
            if number > 1 and not left.strip() and breaks.continues(right):
                style, latex = "FormulaContinued", _SPACE + latex
            if number < len(rows) <= _MOST_ROWS_KEPT:
                style += "Kept"
            parts.append(paragraph(style, self._equation(latex, displayed=True)))
        return "".join(parts)

    def _row(self, cells: list[Node], style: str, is_head: bool, note: Node | None = None) -> str:
        parts = ["<w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>" if is_head else "<w:trPr><w:cantSplit/></w:trPr>"]
        for cell in cells:
            inside = self._inside(cell)
            if inside.startswith("<equation"):
                inside += run("\u00a0")  # Word would centre an equation that stands alone
            aligned = ("<w:keepNext/>" if note else "") + f'<w:jc w:val="{side(cell)}"/>'
            merged = '<w:tcPr><w:vMerge w:val="restart"/></w:tcPr>' if note and cell is cells[0] else ""
            parts.append(f"<w:tc>{merged}{paragraph(style, inside, aligned)}</w:tc>")
        if note:  # on a line of its own, beside the same first cell
            parts.append(f"</w:tr><w:tr><w:tc><w:tcPr><w:vMerge/></w:tcPr>{paragraph(style, '')}</w:tc>")
            span = f'<w:tcPr><w:gridSpan w:val="{len(cells) - 1}"/></w:tcPr>'
            parts.append(f"<w:tc>{span}{paragraph('SmallCell', self._inside(note))}</w:tc>")
        return f"<w:tr>{''.join(parts)}</w:tr>"

    def _table(self, node: Node) -> str:
        parts = [paragraph("TableCaption", self._inside(one)) for one in node.nodes if one.tag == "caption"]
        for grid in grids(node, _SLACK):
            style = "Cell" if grid.size == SIZE else "SmallCell"
            rows = [self._row(cells, style, is_head=True) for cells in grid.head]
            rows += [self._row(cells, style, False, note) for cells, note in zip(grid.body, grid.notes, strict=True)]
            widths = [round(width * TWIPS) for width in grid.widths]
            parts.append(
                table("Ruled" if node.role == "summary" else "Table", widths, "".join(rows), has_head=bool(grid.head))
            )
        return "".join(parts)

    def _list(self, node: Node, style: str, indent: int) -> str:
        opening = self._package.new_list(first_number(node) if node.tag == "ol" else None, indent)
        style = "Compact" if style == "BodyText" else style
        parts = []
        for item in node.nodes:
            blocks = item.nodes
            words = self._inside(blocks.pop(0)) if blocks and blocks[0].tag == "p" else ""
            parts.append(paragraph(style, words, opening))
            parts += [self._block(block, style, indent) for block in blocks]
        return "".join(parts)

    def _panel(self, node: Node, indent: int) -> str:
        style, blocks, first = _PANELS[node.tag], node.nodes, ""
        if node.tag in _LARGE_FIRST_LINE and blocks and blocks[0].tag == "p":
            first = paragraph(style, self._inside(blocks.pop(0), ("headline",)))
        return first + "".join(self._block(block, style, indent) for block in blocks)

    def _line(self, item: Node) -> str:
        parts = []
        for one in item.children:
            if isinstance(one, Node) and one.tag == "tex":
                self._in_lines.add(len(self._formulas))
            parts.append(self._inline(one, ()))
        return "".join(parts)

    def _lines(self, node: Node) -> str:
        """A table, so that a formula that is longer than it seemed wraps within its half."""
        half, rows = round(WIDTH * TWIPS) // 2, []
        for row in abreast(node, _LINE_ROOM):
            span = '<w:tcPr><w:gridSpan w:val="2"/></w:tcPr>' if len(row) == 1 else ""
            cells = [f"<w:tc>{span}{paragraph('Cell', self._line(item))}</w:tc>" for item in row]
            rows.append(f"<w:tr>{''.join(cells)}</w:tr>")
        return table("Lines", [half, half], "".join(rows)) if rows else ""

    def _step(self, node: Node) -> str:
        caption, tag, formula = node.nodes
        words = self._inside(caption)
        if tag.children:
            words += TAB + self._inside(tag, ("tag",))
        return paragraph("Step", words) + self._formula(formula)

    def _block(self, node: Node, style: str, indent: int) -> str:
        """`style` and `indent` are those of a plain paragraph in this place."""
        tag = node.tag
        if tag in HEADINGS:
            return paragraph(f"Heading{min(int(tag[1]) + self._depth, 6)}", self._inside(node))
        if tag == "step":
            return self._step(node)
        if tag == "formula":
            return self._formula(node)
        if tag == "table":
            return self._table(node)
        if tag == "lines":
            return self._lines(node)
        if tag in ("ul", "ol"):
            return self._list(node, style, indent + _INDENT)
        if tag in _PANELS:
            return self._panel(node, indent)
        if tag == "notice":
            return paragraph("Notice", self._inside(node))
        if tag in ("governs", "footer"):
            return paragraph("Note", self._inside(node))
        if tag == "pre":
            lines = node.text.rstrip().expandtabs().split("\n")
            return paragraph("SourceCode", BREAK.join(run(line, _run_properties(("code",))) for line in lines))
        if tag == "hr":
            return paragraph("Rule", "")
        if not node.text.strip():
            return paragraph("Figure", self._inside(node))
        return paragraph(style, self._inside(node), f'<w:ind w:left="{indent}"/>' if indent else "")


def docx(notebook: Notebook, say: Locale, boxes: Mapping[str, str], case: str = "") -> bytes:
    """An executed notebook as an A4 Word file, under the title block `boxes`.

    Raises InputError for what cannot go in, such as a damaged picture.
    """
    content, labelled, package = read(notebook, say), fields(boxes, say), WordPackage()
    writer = _WordWriter(package)
    body = writer.with_equations(_title_block(package, boxes, say) + writer.blocks(content))
    body += package.section(running(labelled, printable(case) or content.title), is_last=True)
    return package.file(body, content.title, labelled["author"][1])


def _cover(package: WordPackage, title: str, boxes: Mapping[str, str], say: Locale) -> str:
    labelled = fields(boxes, say)
    revision = ": ".join(labelled.get("revision", ()))
    above = paragraph("Subtitle", run(labelled["project"][1]), '<w:spacing w:before="4000"/>')
    below = paragraph("Subtitle", run(revision), '<w:spacing w:after="6000"/>')
    return above + paragraph("Title", run(title)) + below + _title_block(package, boxes, say)


def book(
    title: str,
    summary: str,
    chapters: Iterable[tuple[str, Notebook, Mapping[str, str]]],
    say: Locale,
    boxes: Mapping[str, str],
) -> bytes:
    """As `pdf.book`, in one Word file. Word fills in the pages of its contents when it opens it."""
    title, labelled, package = printable(title), fields(boxes, say), WordPackage()
    writer, foot = _WordWriter(package), running(labelled, "" if labelled["project"][1] else title)
    overview = read({"cells": [{"cell_type": "markdown", "source": summary}]}, say)
    front = _cover(package, title, boxes, say) + paragraph("Heading1", run(say("Summary", "総括表")), NEW_PAGE)
    front += _title_block(package, boxes, say) + writer.blocks(overview)
    front += paragraph("Heading1", run(say("Contents", "目次")))
    parts = []
    for number, (typed, notebook, its_boxes) in enumerate(chapters, 1):
        name = printable(" ".join(typed.split())) or "-"
        try:
            blocks = writer.blocks(read(notebook, say), depth=1)
        except InputError as error:
            raise InputError(IN_CASE.fill(name=name, why=error.text)) from None
        front += contents_entry(number, name)
        parts += [package.section(foot), chapter_heading(number, name), _title_block(package, its_boxes, say), blocks]
        foot = running(fields(its_boxes, say), name)
    body = writer.with_equations("".join([front, *parts, package.section(foot, is_last=True)]))
    return package.file(body, title, labelled["author"][1], has_contents=True)
