"""How a workbook looks: its cell styles, its heading rows and its conditional formats."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from rcnb._version import __version__
from rcnb.cases.writer import write_text
from rcnb.core.definition import ModelSpec
from rcnb.core.units import Locale
from rcnb.graphics.style import BLUE, CONCRETE, GRID, INK, MUTED
from rcnb.views.answer import STATUS
from rcnb.views.verdict import MARKS
from rcnb.workbook import tick
from rcnb.workbook.columns import WorkbookColumn, length
from rcnb.workbook.row import on_show
from rcnb.workbook.stream import runs

GROUP_ROW, MEANING_ROW, BASIS_ROW, NAME_ROW, FIRST_ROW = range(4, 9)  # from 0
TALLEST_ROW = 409  # points
_LONGEST_INPUT = 10  # characters; a longer number comes from a conversion of units

_LINED = {"border": 1, "border_color": "#cfd6dc", "valign": "top"}
_HEAD = {**_LINED, "bg_color": CONCRETE, "text_wrap": True, "align": "center"}
_INPUT = {**_LINED, "bg_color": "#fffbe6", "font_color": "#0000c0", "align": "right"}
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "plain": {},
    "hint": {"valign": "top", "text_wrap": True, "font_color": MUTED, "font_size": 9},
    "group": {"bold": True, "font_color": "#ffffff", "bg_color": INK, "font_size": 9},
    "input group": {"bold": True, "font_color": "#ffffff", "bg_color": BLUE, "font_size": 9},
    "meaning": {**_HEAD, "font_size": 9},
    "basis": {**_HEAD, "font_size": 8, "font_color": "#4a5560"},
    "name": {**_HEAD, "bold": True, "bg_color": GRID, "align": "left"},
    "text": {**_LINED, "num_format": "@", "text_wrap": True},
    "status": {**_LINED, "align": "center"},
    "input": _INPUT,
    "failure": {**_INPUT, "align": "fill"},
    "message": {**_LINED, "text_wrap": True, "font_size": 9},
    "own": {**_LINED, "font_size": 9, "text_wrap": True},
    "working": {**_LINED, "align": "right", "font_color": MUTED},
    "result": {**_LINED, "align": "right"},
    "residual": {**_LINED, "align": "right", "num_format": "0.0000"},
    "answer": {**_LINED, "align": "right", "bold": True},
    "label": {"bold": True, "valign": "top", "text_wrap": True},
    "prose": {"valign": "top", "text_wrap": True},
}
_STATUS_LOOKS: dict[str, dict[str, Any]] = {
    "ok": {"font_color": MUTED},
    "warning": {"bg_color": "#fbe7b8"},
    "error": {"bg_color": "#f6c9ad", "bold": True},
}
_TICK_LOOKS: dict[str, dict[str, Any]] = {
    "ok": {"bg_color": "#d5f0e6"},
    "conditional": {"bg_color": "#fbe7b8", "italic": True},
    "ng": {"bg_color": "#8f2d00", "font_color": "#ffffff", "bold": True},  # dark, for a print in black and white
}


def put(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    """Text stays text, whatever it begins with."""
    pieces = runs(text)
    if not text:
        sheet.write_blank(row, column, None, style)
    elif len(pieces) == 1:
        write_text(sheet, row, column, text, style)
    else:
        styled = []
        for piece in pieces:
            styled += [style, piece]
        sheet.write_rich_string(row, column, *styled, style)


def line_count(text: str, width: float) -> int:
    return sum(max(math.ceil(length(line) / width), 1) for line in text.split("\n"))


def set_page(sheet: Any) -> None:
    sheet.hide_gridlines(2)
    sheet.set_paper(9)  # A4
    sheet.set_footer(f"&Lrcnb {__version__}&R&P / &N")


def write_headings(sheet: Any, styles: Mapping[str, Any], columns: Sequence[WorkbookColumn]) -> None:
    before = None
    for place, column in enumerate(columns):
        options = {"hidden": True, "level": 1} if column.folded else {"collapsed": bool(before and before.folded)}
        sheet.set_column(place, place, column.width, None, options)
        is_first = before is None or (before.group, before.folded) != (column.group, column.folded)
        is_input = column.style == "input" or column.key.startswith("load case")
        put(sheet, GROUP_ROW, place, column.group if is_first else "", styles["input group" if is_input else "group"])
        put(sheet, MEANING_ROW, place, column.meaning, styles["meaning"])
        put(sheet, BASIS_ROW, place, column.basis, styles["basis"])
        put(sheet, NAME_ROW, place, column.name, styles["name"])
        before = column
    shown = [column for column in columns if not column.folded]
    sheet.set_row(MEANING_ROW, 12.5 * max(line_count(column.meaning, column.width - 1) for column in shown) + 3)
    sheet.set_row(BASIS_ROW, 11.5 * max(line_count(column.basis, column.width + 2) for column in shown) + 3)
    sheet.set_row(NAME_ROW, 14 * max(line_count(column.name, column.width) for column in shown) + 4)


def _labels(definition: ModelSpec, say: Locale) -> Iterator[tuple[str, str, str, dict[str, Any]]]:
    """A column's key, a word that it may hold, and that word's label and look."""
    for word, look in _STATUS_LOOKS.items():
        yield "status", word, say(STATUS[word]), look
    for one, look in _TICK_LOOKS.items() if definition.has_check else ():
        yield "check", tick.WORDS[one], say(MARKS[one]), look
    for name, step in definition.steps.items():
        for word, meaning in step.symbol.choices.items():
            if say(meaning) != word and '"' not in word + say(meaning):
                yield on_show(name), word, say(meaning), {}


def label_words(
    book: Any, sheet: Any, definition: ModelSpec, places: Mapping[str, int], last: int, say: Locale
) -> None:
    """A cell keeps its word for formulas to read, and shows a label: a status of `ok` would read as a verdict."""
    for key, word, label, look in _labels(definition, say):
        style = book.add_format({**look, "num_format": f';;;"{label}"'})
        rule = {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": style}
        sheet.conditional_format(FIRST_ROW, places[key], last, places[key], rule)


def show_excess(book: Any, sheet: Any, definition: ModelSpec, places: Mapping[str, int], last: int) -> None:
    """A utilisation just over 1 gets more figures, so that an NG does not read 1.000."""
    steps = ["utilisation", *(check.utilisation for check in definition.checks)]
    for key in dict.fromkeys(["ratio", *map(on_show, steps)]) if definition.has_check else ():
        corner = f"N({xl_col_to_name(places[key])}{FIRST_ROW + 1})"
        for least, most, code in ((1e-12, 1e-6, '"> 1"'), (1e-6, 1e-3, "0.000000")):
            holds = f"=AND({corner}-1>{least:G},{corner}-1<={most:G})"
            style = book.add_format({"num_format": code})
            rule = {"type": "formula", "criteria": holds, "format": style, "stop_if_true": True}
            sheet.conditional_format(FIRST_ROW, places[key], last, places[key], rule)


def _kind(column: WorkbookColumn) -> str:
    return "computed" if column.style in ("answer", "result", "working") else column.style


def round_numbers(book: Any, sheet: Any, columns: Sequence[WorkbookColumn], last: int) -> None:
    """Four significant figures, for which Excel has no number format. An input keeps its digits unless they are many."""
    codes = {1e9: "0.000E+00"}
    for decimals in range(7):
        codes[10.0 ** (3 - decimals)] = f"0.{'0' * decimals}".rstrip(".")
    codes[1e-300] = "0.000E+00"
    for kind, run in groupby(range(len(columns)), lambda place: _kind(columns[place])):
        if kind not in ("computed", "input"):
            continue
        places = list(run)
        corner = f"{xl_col_to_name(places[0])}{FIRST_ROW + 1}"
        for least, code in codes.items():
            holds = f"ABS(N({corner}))>={least:G}"
            if kind == "input":
                holds = f"AND(LEN({corner})>{_LONGEST_INPUT},{holds})"
            style = book.add_format({"num_format": code})
            rule = {"type": "formula", "criteria": f"={holds}", "format": style, "stop_if_true": True}
            sheet.conditional_format(FIRST_ROW, places[0], last, places[-1], rule)
