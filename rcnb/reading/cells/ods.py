"""The sheets of an OpenDocument spreadsheet: ods, or flat fods. Each cell gives what it would give in xlsx."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import product
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element

from rcnb.reading.cells.archive import parse_xml
from rcnb.reading.cells.number_formats import as_shown
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.cells.sheet import Cells, Font, StruckOut, TextRun, Uncalculated, Worksheet

SPREADSHEET = b"application/vnd.oasis.opendocument.spreadsheet"

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_TIME = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_LONGEST_BLANK = 100  # spaces


class _Block(NamedTuple):
    """Cells that are alike, which the format writes once."""

    rows: range
    columns: range
    content: str | list[TextRun]
    font: Font
    merged: tuple[int, int]  # how many rows and columns it spans


def _count(element: Element, name: str) -> int:
    return max(int(element.get(_TABLE + name, 1)), 1)


def _quoted(text: str | None) -> str:
    return '"' + (text or "").replace('"', '"\\""') + '"'


def _digits(number: Element) -> str:
    """A number's own part of a format, as Excel writes it."""
    digits = list("0" * min(int(number.get(_NUMBER + "min-integer-digits", 1)), 30) or "#")
    for text in sorted(number, key=lambda one: -int(one.get(_NUMBER + "position", 0))):
        after = int(text.get(_NUMBER + "position", 0))
        if after:
            digits.append(_quoted(text.text) + "#")
        else:
            digits.append(_quoted(text.text))
    decimals = ".0" if int(number.get(_NUMBER + "decimal-places", 0)) else ""
    thousands = number.get(_NUMBER + "display-factor", "1").partition(".")[0].count("0") // 3
    return "".join(digits) + decimals + "," * thousands


def _section(style: Element) -> str:
    """A number style, without those that it hands some values to."""
    if style.tag == _NUMBER + "time-style":
        return "[h]" if style.get(_NUMBER + "truncate-on-overflow") == "false" else "h"
    code = ""
    for part in style:
        if part.tag == _NUMBER + "text":
            code += _quoted(part.text)
        elif part.tag == _NUMBER + "number":
            code += _digits(part)
        elif part.tag in (_NUMBER + "scientific-number", _NUMBER + "fraction"):
            code += "#"
    return code


def _font(style: Element, inherited: Font) -> Font:
    font = inherited
    for settings in style.iterfind(_STYLE + "text-properties"):
        line = {settings.get(_STYLE + f"text-line-through-{what}") for what in ("style", "type")} - {None}
        position = settings.get(_STYLE + "text-position")
        if line:
            font = font._replace(struck="none" not in line)
        if position:
            height = position.split()[0]
            lowered = height == "sub" or height.startswith("-")
            font = font._replace(lowered=lowered, raised=not lowered and height not in ("0", "0%"))
    return font


class OdsBook:
    """`parts` are the XML files: those with styles first."""

    def __init__(self, parts: Iterable[IO[bytes]]) -> None:
        self._styles: dict[tuple[str, str], Element] = {}  # by family and name
        self._looks: dict[str, tuple[str, Font]] = {}
        self.sheets: list[Worksheet] = []
        for part in parts:
            self._read(part)

    def _read(self, part: IO[bytes]) -> None:
        blocks: list[_Block] = []
        columns: list[tuple[int, str]] = []  # where each run of columns ends, and its style
        row = 0
        for element in parse_xml(part):
            tag = element.tag
            if tag == _TABLE + "table-row":
                rows = range(row, row + _count(element, "number-rows-repeated"))
                blocks += self._blocks(element, rows, columns)
                row = rows.stop
                element.clear()
            elif tag == _TABLE + "table-column":
                end = (columns[-1][0] if columns else 0) + _count(element, "number-columns-repeated")
                columns.append((end, element.get(_TABLE + "default-cell-style-name", "Default")))
            elif tag == _TABLE + "table":
                if _TABLE + "name" in element.attrib:  # the copy of a DDE link has no name
                    name = element.attrib[_TABLE + "name"]
                    self.sheets.append(Worksheet(name, self._is_hidden(element), partial(_cells, blocks)))
                blocks, columns, row = [], [], 0
            elif tag == _STYLE + "style":
                self._styles[element.get(_STYLE + "family", ""), element.get(_STYLE + "name", "")] = element
            elif tag.startswith(_NUMBER) and tag.endswith("-style"):
                self._styles["number", element.get(_STYLE + "name", "")] = element

    def _is_hidden(self, table: Element) -> bool:
        style = self._styles.get(("table", table.get(_TABLE + "style-name", "")), ())
        return any(settings.get(_TABLE + "display") == "false" for settings in style)

    def _format(self, name: str) -> str:
        """As Excel writes it. Sections for each sign only show the sign, so the first stands for them all."""
        style = self._styles.get(("number", name))
        if style is None:
            return ""
        sections: list[str] = []
        for choice in style.iterfind(_STYLE + "map"):
            condition = choice.attrib[_STYLE + "condition"].removeprefix("value()").replace("!=", "<>")
            section = _section(self._styles["number", choice.attrib[_STYLE + "apply-style-name"]])
            if not sections and condition in (">=0", ">0", "<=1.7976931348623157E+308"):
                return section
            sections.append(f"[{condition}]{section}")
        return ";".join([*sections, _section(style)])

    def _look(self, name: str) -> tuple[str, Font]:
        """The number format and the font of a cell's style."""
        if name not in self._looks:
            self._looks[name] = "", Font()  # which also ends a circle of parents
            style = self._styles.get(("table-cell", name))
            if style is not None:
                code, font = self._look(style.get(_STYLE + "parent-style-name", ""))
                own = style.get(_STYLE + "data-style-name")
                self._looks[name] = code if own is None else self._format(own), _font(style, font)
        return self._looks[name]

    def _blocks(self, row: Element, rows: range, column_styles: list[tuple[int, str]]) -> Iterator[_Block]:
        column = 0
        for cell in row:
            start, column = column, column + _count(cell, "number-columns-repeated")
            if cell.tag != _TABLE + "table-cell":  # it lies under a merged cell
                continue
            merged = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
            if not (len(cell) or _OFFICE + "value-type" in cell.attrib or _TABLE + "formula" in cell.attrib):
                continue
            own = cell.get(_TABLE + "style-name") or row.get(_TABLE + "default-cell-style-name")
            for columns, style in _by_style(range(start, column), own, column_styles):
                code, font = self._look(style)
                yield _Block(rows, columns, self._content(cell, code, font), font, merged)

    def _content(self, cell: Element, code: str, font: Font) -> str | list[TextRun]:
        kind = cell.get(_CALC + "value-type") or cell.get(_OFFICE + "value-type")
        if kind in ("float", "currency", "percentage"):
            return as_shown(float(cell.attrib[_OFFICE + "value"]), "0%" if kind == "percentage" else code, False)
        if kind == "date":
            return cell.attrib[_OFFICE + "date-value"][:19].replace("T", " ").removesuffix(" 00:00:00")
        if kind == "time":
            return as_shown(_days(cell.attrib[_OFFICE + "time-value"]), code if code == "h" else "[h]", False)
        if kind == "boolean":
            return cell.attrib[_OFFICE + "boolean-value"].upper()
        paragraphs = cell.findall(_TEXT + "p")
        if kind == "error":  # LibreOffice has errors of its own, such as Err:502
            shown = cell.findtext(_TEXT + "p", "")
            return shown if shown.startswith("#") else "#ERROR"
        if kind is None and not paragraphs and _TABLE + "formula" in cell.attrib:
            return Uncalculated("=" + cell.attrib[_TABLE + "formula"].partition("=")[2])
        if cell.get(_OFFICE + "string-value"):
            return cell.attrib[_OFFICE + "string-value"]
        runs: list[TextRun] = []
        for paragraph in paragraphs:
            runs += [TextRun("\n", None), *self._runs(paragraph, font)]
        return [run for run in runs[1:] if run.text]

    def _runs(self, element: Element, font: Font) -> Iterator[TextRun]:
        style = self._styles.get(("text", element.get(_TEXT + "style-name", "")))
        if style is not None:
            font = _font(style, font)
        yield TextRun(element.text or "", font)
        for part in element:
            if part.tag == _TEXT + "s":
                yield TextRun(" " * min(int(part.get(_TEXT + "c", 1)), _LONGEST_BLANK), font)
            elif part.tag == _TEXT + "tab":
                yield TextRun("\t", font)
            elif part.tag == _TEXT + "line-break":
                yield TextRun("\n", font)
            elif part.tag.startswith(_TEXT) and part.tag != _TEXT + "ruby-text":  # which is a reading aid
                yield from self._runs(part, font)
            yield TextRun(part.tail or "", font)


def _by_style(columns: range, own: str | None, column_styles: list[tuple[int, str]]) -> Iterator[tuple[range, str]]:
    """A cell without a style has its column's, so cells that are written once may be shown in several ways."""
    start = columns.start
    if own is None:
        for end, style in column_styles[bisect_right(column_styles, start, key=lambda one: one[0]) :]:
            yield range(start, min(end, columns.stop)), style
            start = end
            if start >= columns.stop:
                return
    yield range(start, columns.stop), own or "Default"


def _days(time: str) -> float:
    """Of a duration such as PT36H00M00S."""
    match = _TIME.fullmatch(time)
    if match is None:
        raise ValueError(time)
    days, hours, minutes, seconds = (float(part or 0) for part in match.groups()[1:])
    return (-1 if match[1] else 1) * (days + hours / 24 + minutes / 1440 + seconds / 86_400)


def _cells(blocks: list[_Block]) -> Cells:
    cells = Cells()
    for rows, columns, content, font, _ in blocks:
        text = content if isinstance(content, str) else "".join(run.text for run in content)
        if not tidy(text):
            continue
        cells.make_room(rows[-1], columns[-1])  # first, as a few bytes can repeat a value a thousand million times
        for row, column in product(rows, columns):
            if isinstance(content, str):
                cells.put(row, column, StruckOut(content) if font.struck else content)
            else:
                cells.put_runs(row, column, content, font)
    for rows, columns, _, _, (height, width) in blocks:
        if height * width > 1 and cells.get(rows[0], columns[0]):
            for row, column in product(rows, columns):
                cells.merge(row, column, row + height - 1, column + width - 1)
    return cells
