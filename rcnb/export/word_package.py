"""The parts of a Word file around its body, and the small elements that the body is made of. styles.xml has the look."""

import io
import zipfile
from collections.abc import Iterable
from html import escape
from pathlib import Path

from rcnb.export.content import WIDTH

TWIPS = 20  # to the point
_SIDE_BOX = 1480  # twips, of the logo's box and the revision's
_EMU = 12_700  # to the point
_OPENXML = "http://schemas.openxmlformats.org"
_RELATIONS = f"{_OPENXML}/officeDocument/2006/relationships"
_NAMESPACES = (
    f'xmlns:w="{_OPENXML}/wordprocessingml/2006/main" xmlns:m="{_OPENXML}/officeDocument/2006/math" '
    f'xmlns:r="{_RELATIONS}" xmlns:wp="{_OPENXML}/drawingml/2006/wordprocessingDrawing" '
    f'xmlns:a="{_OPENXML}/drawingml/2006/main" xmlns:pic="{_OPENXML}/drawingml/2006/picture"'
)
_PARTS = ("styles", "settings", "numbering")  # beside the document; each is its own kind of relation
_A4 = (
    '<w:pgSz w:w="11906" w:h="16838"/>'
    '<w:pgMar w:top="1021" w:right="1021" w:bottom="1247" w:left="1021" w:header="567" w:footer="567" w:gutter="0"/>'
)
_SETTINGS = (
    '<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>'
    '</w:compat><m:mathPr><m:mathFont m:val="Cambria Math"/><m:dispDef/></m:mathPr>'
)
TAB = "<w:r><w:tab/></w:r>"
BREAK = "<w:r><w:br/></w:r>"
NEW_PAGE = "<w:pageBreakBefore/>"


def run(text: str, properties: str = "") -> str:
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def paragraph(style: str, runs: str, properties: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{properties}</w:pPr>{runs}</w:p>'


def table(style: str, widths: list[int], rows: str, has_head: bool = False) -> str:
    """Widths are in twips. A gap follows it, or Word would join it to the next table."""
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:tblLayout w:type="fixed"/><w:tblLook w:val="{"0020" if has_head else "0000"}"/></w:tblPr>'
        f"<w:tblGrid>{columns}</w:tblGrid>{rows}</w:tbl>{paragraph('Gap', '')}"
    )


def _box(width: int, inside: str, properties: str = "") -> str:
    return f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{properties}</w:tcPr>{inside}</w:tc>'


def title_block(boxes: list[tuple[str, str]], logo: str = "") -> str:
    """Project, number and member above; those who sign and the date below. `logo` is a picture's run.

    It stands on the left and the revision on the right, where there are any.
    """
    texts = [paragraph("BoxLabel", run(label)) + paragraph("Fact", run(text)) for label, text in boxes]
    left, right = [paragraph("Fact", logo)] if logo else [], texts[7:]
    quarter = (round(WIDTH * TWIPS) - _SIDE_BOX * len(left + right)) // 4
    above = [_box(2 * quarter, texts[0], '<w:gridSpan w:val="2"/>'), *(_box(quarter, text) for text in texts[1:3])]
    below = [_box(quarter, text) for text in texts[3:7]]
    for side, at in ((right, 4), (left, 0)):
        for inside in side:
            above.insert(at, _box(_SIDE_BOX, inside, '<w:vMerge w:val="restart"/><w:vAlign w:val="center"/>'))
            below.insert(at, _box(_SIDE_BOX, paragraph("Fact", ""), "<w:vMerge/>"))
    rows = "".join(
        f'<w:tr><w:trPr><w:trHeight w:val="{height}"/></w:trPr>{"".join(row)}</w:tr>'
        for height, row in ((520, above), (620, below))
    )
    return table("TitleBlock", [_SIDE_BOX] * len(left) + [quarter] * 4 + [_SIDE_BOX] * len(right), rows)


def _page_field(name: str, until_updated: str = "1") -> str:
    return f'<w:fldSimple w:instr=" {name} ">{run(until_updated)}</w:fldSimple>'


def chapter_heading(number: int, name: str) -> str:
    mark = f'<w:bookmarkStart w:id="{number}" w:name="chapter{number}"/>{run(name)}<w:bookmarkEnd w:id="{number}"/>'
    return paragraph("Heading1", mark)


def contents_entry(number: int, name: str) -> str:
    link = f'<w:hyperlink w:anchor="chapter{number}">{run(name)}</w:hyperlink>'
    return paragraph("Contents", link + TAB + _page_field(f"PAGEREF chapter{number} \\h", "–"))


def _xml(root: str, namespaces: str, inside: str) -> bytes:
    return f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?><{root} {namespaces}>{inside}</{root}>'.encode()


def _relation(name: str, kind: str, target: str, mode: str = "Internal") -> str:
    return f'<Relationship Id="{name}" Type="{kind}" Target="{escape(target)}" TargetMode="{mode}"/>'


def _relations(relations: list[str]) -> bytes:
    return _xml("Relationships", f'xmlns="{_OPENXML}/package/2006/relationships"', "".join(relations))


def _content_types(footers: Iterable[str]) -> bytes:
    package, word = (
        "application/vnd.openxmlformats-package",
        "application/vnd.openxmlformats-officedocument.wordprocessingml",
    )
    endings = {
        "xml": "application/xml",
        "rels": f"{package}.relationships+xml",
        "png": "image/png",
        "jpg": "image/jpeg",
    }
    parts = {f"/word/{name}.xml": f"{word}.{name}+xml" for name in _PARTS}
    parts |= {f"/{name}": f"{word}.footer+xml" for name in footers}
    parts["/word/document.xml"] = f"{word}.document.main+xml"
    parts["/docProps/core.xml"] = f"{package}.core-properties+xml"
    types = [f'<Default Extension="{ending}" ContentType="{kind}"/>' for ending, kind in endings.items()]
    types += [f'<Override PartName="{name}" ContentType="{kind}"/>' for name, kind in parts.items()]
    return _xml("Types", f'xmlns="{_OPENXML}/package/2006/content-types"', "".join(types))


def _properties(title: str, author: str) -> bytes:
    namespaces = (
        f'xmlns:cp="{_OPENXML}/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/"'
    )
    inside = f"<dc:title>{escape(title)}</dc:title><dc:creator>{escape(author)}</dc:creator>"
    return _xml("cp:coreProperties", namespaces, inside)


class WordPackage:
    """Gathers what a body refers to: pictures, links and lists."""

    def __init__(self) -> None:
        self._relations = [_relation(name, f"{_RELATIONS}/{name}", f"{name}.xml") for name in _PARTS]
        self._pictures: dict[str, bytes] = {}
        self._lists: list[str] = []
        self._numbers: dict[bytes, int] = {}  # of each picture, which is stored once however often it shows
        self._placed = 0
        self._footers: dict[str, bytes] = {}

    def picture(self, content: bytes, ending: str, width: float, height: float, alt: str) -> str:
        """Its run. Sizes are in points."""
        if content not in self._numbers:
            self._numbers[content] = number = len(self._pictures) + 1
            self._pictures[f"word/media/{number}.{ending}"] = content
            self._relations.append(_relation(f"picture{number}", f"{_RELATIONS}/image", f"media/{number}.{ending}"))
        number = self._numbers[content]
        self._placed += 1
        size = f'cx="{round(width * _EMU)}" cy="{round(height * _EMU)}"'
        names = f'id="{self._placed}" name="Picture {self._placed}" descr="{escape(alt)}"'
        return (
            f'<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {size}/><wp:docPr {names}/>'
            f'<a:graphic><a:graphicData uri="{_OPENXML}/drawingml/2006/picture"><pic:pic>'
            f"<pic:nvPicPr><pic:cNvPr {names}/><pic:cNvPicPr/></pic:nvPicPr>"
            f'<pic:blipFill><a:blip r:embed="picture{number}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
            f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>'
            '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>'
            "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
        )

    def link(self, address: str, runs: str) -> str:
        name = f"link{len(self._relations)}"
        self._relations.append(_relation(name, f"{_RELATIONS}/hyperlink", address, "External"))
        return f'<w:hyperlink r:id="{name}">{runs}</w:hyperlink>'

    def new_list(self, start: int | None, indent: int) -> str:
        """The properties of a paragraph that opens one of its items. Without `start`, they have bullets."""
        number = len(self._lists) + 1
        sign = '<w:numFmt w:val="bullet"/><w:lvlText w:val="•"/>'
        if start is not None:
            sign = f'<w:start w:val="{start}"/><w:numFmt w:val="decimal"/><w:lvlText w:val="%1."/>'
        self._lists.append(
            f'<w:abstractNum w:abstractNumId="{number}"><w:lvl w:ilvl="0">{sign}<w:lvlJc w:val="left"/>'
            f'<w:pPr><w:ind w:left="{indent}" w:hanging="360"/></w:pPr></w:lvl></w:abstractNum>'
        )
        return f'<w:numPr><w:ilvl w:val="0"/><w:numId w:val="{number}"/></w:numPr>'

    def _numbering(self) -> str:
        numbers = range(1, len(self._lists) + 1)
        uses = [f'<w:num w:numId="{number}"><w:abstractNumId w:val="{number}"/></w:num>' for number in numbers]
        return "".join([*self._lists, *uses])

    def section(self, foot: str, is_last: bool = False) -> str:
        """What ends a run of pages that have `foot` below them. The next starts on a new page."""
        name = f"footer{len(self._footers) or ''}"
        footer = paragraph("Footer", run(foot) + TAB + _page_field("PAGE") + run(" / ") + _page_field("NUMPAGES"))
        self._footers[f"word/{name}.xml"] = _xml("w:ftr", _NAMESPACES, footer)
        self._relations.append(_relation(name, f"{_RELATIONS}/footer", f"{name}.xml"))
        end = f'<w:sectPr><w:footerReference w:type="default" r:id="{name}"/>{_A4}</w:sectPr>'
        return end if is_last else paragraph("Gap", "", end)

    def file(self, body: str, title: str, author: str, has_contents: bool = False) -> bytes:
        """`body` ends with its last section."""
        settings = f'<w:updateFields w:val="true"/>{_SETTINGS}' if has_contents else _SETTINGS
        top = [
            _relation("document", f"{_RELATIONS}/officeDocument", "word/document.xml"),
            _relation("core", f"{_OPENXML}/package/2006/relationships/metadata/core-properties", "docProps/core.xml"),
        ]
        parts = {
            "[Content_Types].xml": _content_types(self._footers),
            "_rels/.rels": _relations(top),
            "docProps/core.xml": _properties(title, author),
            "word/document.xml": _xml("w:document", _NAMESPACES, f"<w:body>{body}</w:body>"),
            "word/_rels/document.xml.rels": _relations(self._relations),
            "word/styles.xml": Path(__file__).with_name("styles.xml").read_bytes(),
            "word/settings.xml": _xml("w:settings", _NAMESPACES, settings),
            "word/numbering.xml": _xml("w:numbering", _NAMESPACES, self._numbering()),
            **self._footers,
        }
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:  # a bare ZipInfo is dated 1980, so the bytes repeat
            for name, part in parts.items():
                archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
            for name, picture in self._pictures.items():
                archive.writestr(zipfile.ZipInfo(name), picture)
        return file.getvalue()
