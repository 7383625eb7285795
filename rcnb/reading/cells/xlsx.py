"""The worksheets of an xlsx file.

A safe reading needs more than values: 0.0214 shown as 2.14% under a header in per cent, #REF!, a formula that was
never calculated, struck-out text, merged cells. No package gives all of these in one pass, so the XML is read here.
"""

import posixpath
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial
from xml.etree.ElementTree import Element

from rcnb.reading.cells.archive import Archive, parse_xml
from rcnb.reading.cells.foreign import refuse_archive
from rcnb.reading.cells.number_formats import BUILT_IN, as_shown
from rcnb.reading.cells.sheet import Cells, Font, StruckOut, TextRun, Uncalculated, Worksheet

_TRUE = ("1", "true")
_PLAIN_STYLE = ("", Font())


def _tag(name: str) -> str:
    return name.rpartition("}")[2]


def _unescape(text: str) -> str:
    return re.sub(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_", lambda code: chr(int(code[1], 16)), text)


def _font(element: Element) -> Font:
    settings = {_tag(part.tag): part.get("val", "1") for part in element}
    height = settings.get("vertAlign")
    return Font(struck=settings.get("strike") in _TRUE, raised=height == "superscript", lowered=height == "subscript")


def _string(element: Iterable[Element]) -> str | list[TextRun]:
    """A text, or its runs. The reading aids that Japanese Excel keeps beside them are left out."""
    runs = []
    for part in element:
        if _tag(part.tag) == "t":
            runs.append(TextRun(_unescape(part.text or ""), None))
        elif _tag(part.tag) == "r":
            font = part.find("{*}rPr")
            runs.append(TextRun(_unescape(part.findtext("{*}t", "")), None if font is None else _font(font)))
    return runs[0].text if len(runs) == 1 and runs[0].font is None else runs


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(letters)
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def _place(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    return max(int(reference[len(letters) :]) - 1, 0), _column(letters)


def _corners(reference: str) -> tuple[int, int, int, int]:
    """Top, left, bottom and right of a range such as A1:B2."""
    ends = reference.replace("$", "").split(":")
    return (*_place(ends[0]), *_place(ends[-1]))


class XlsxBook:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        main = dict(self._links("").values()).get("officeDocument", "")
        book = self._first(main, "sheets", "workbookPr", "calcPr") if main.endswith(".xml") else {}
        if "sheets" not in book:
            refuse_archive(archive.parts)
        settings: dict[str, str] = {}
        for element in book.values():
            settings |= element.attrib
        self._from_1904 = settings.get("date1904") in _TRUE
        # A program that cannot calculate stores 0 for each formula, and asks Excel to calculate on opening.
        self._zero_is_placeholder = settings.get("fullCalcOnLoad") in _TRUE

        links = self._links(main)
        paths = dict(links.values())
        self._strings = [_string(element) for _, element in self._elements(paths.get("sharedStrings", ""), "si")]
        self._styles = self._read_styles(paths.get("styles", ""))
        self.sheets = []
        for sheet in book["sheets"]:
            link = {_tag(key): value for key, value in sheet.attrib.items()}.get("id")
            if link and links[link][0] == "worksheet":  # a module of macros is listed without a link
                hidden = sheet.get("state", "visible") != "visible"
                self.sheets.append(Worksheet(sheet.attrib["name"], hidden, partial(self._cells, links[link][1])))

    def _elements(self, path: str, *tags: str) -> Iterator[tuple[str, Element]]:
        if path.lower() in self._archive.parts:
            for element in parse_xml(self._archive.open(path)):
                tag = _tag(element.tag)
                if tag in tags:
                    yield tag, element

    def _first(self, path: str, *tags: str) -> dict[str, Element]:
        """The first element of each tag. Excel's extensions, at the end, use some of the same names."""
        found: dict[str, Element] = {}
        for tag, element in self._elements(path, *tags):
            found.setdefault(tag, element)
        return found

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that a part refers to."""
        folder, name = posixpath.split(path)
        links = {}
        for _, link in self._elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship"):
            target = posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/")
            links[link.attrib["Id"]] = posixpath.basename(link.attrib["Type"]), target
        return links

    def _read_styles(self, path: str) -> dict[str, tuple[str, Font]]:
        """The number format and the font of each style."""
        lists = self._first(path, "numFmts", "fonts", "cellXfs")
        codes = BUILT_IN | {int(one.attrib["numFmtId"]): one.attrib["formatCode"] for one in lists.get("numFmts", ())}
        fonts = dict(enumerate(map(_font, lists.get("fonts", ()))))
        return {
            str(index): (codes.get(int(style.get("numFmtId", 0)), ""), fonts.get(int(style.get("fontId", 0)), Font()))
            for index, style in enumerate(lists.get("cellXfs", ()))
        }

    def _cells(self, path: str) -> Cells:
        cells, row = Cells(), -1
        merged, uncalculated = [], []
        for tag, element in self._elements(path, "row", "mergeCell"):
            if tag == "mergeCell":
                merged.append(_corners(element.attrib["ref"]))
                continue
            row, column = max(int(element.get("r", row + 2)) - 1, 0), -1
            namespace = element.tag.removesuffix("row")
            for cell in element:
                reference = cell.get("r")
                column = _column(reference.rstrip("0123456789")) if reference else column + 1
                value, formula = cell.findtext(namespace + "v"), cell.find(namespace + "f")
                if formula is not None and self._lacks_value(cell, value):
                    cells.put(row, column, Uncalculated(f"={formula.text or ''}"))
                    if formula.get("t") in ("array", "dataTable") and "ref" in formula.attrib:
                        uncalculated.append((_corners(formula.attrib["ref"]), cells.get(row, column)))
                    continue
                code, font = self._styles.get(cell.get("s", "0"), _PLAIN_STYLE)
                content = self._content(cell, value, code, namespace)
                if not isinstance(content, str):
                    cells.put_runs(row, column, content, font)
                elif content:
                    cells.put(row, column, StruckOut(content) if font.struck and content.strip() else content)
            element.clear()
        for corners, text in uncalculated:  # only the first cell of an array holds its formula
            for place in cells.area(*corners):
                cells.put(*place, text)
        for corners in merged:
            cells.merge(*corners)
        return cells

    def _lacks_value(self, cell: Element, value: str | None) -> bool:
        """Whether a formula was never calculated. An empty text is a value."""
        kind = cell.get("t")
        if kind in ("inlineStr", "e"):
            return False
        if value is None or (value == "" and kind != "str"):
            return True
        return value == "0" and kind != "s" and self._zero_is_placeholder

    def _content(self, cell: Element, value: str | None, code: str, namespace: str) -> str | list[TextRun]:
        kind = cell.get("t", "n")
        if kind == "inlineStr":
            return _string(cell.iterfind(f"{namespace}is/*"))
        if not value:
            return "#ERROR" if kind == "e" else ""
        if kind == "n":
            return as_shown(float(value), code, self._from_1904)
        if kind == "b":
            return "TRUE" if value in _TRUE else "FALSE"
        return self._strings[int(value)] if kind == "s" else _unescape(value)
