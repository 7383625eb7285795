"""A table of cases as an Excel workbook with live formulas: a row per case, a column per step."""

from __future__ import annotations

import datetime
import io
import math
import re
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from rcnb._version import __version__
from rcnb.core import entry
from rcnb.core.definition import ModelSpec
from rcnb.core.errors import InputError
from rcnb.core.examples import ORIGINS
from rcnb.core.text import Text, short
from rcnb.core.units import Locale
from rcnb.export.workbook_columns import Column, bars_at, lay_out, length, unprinted
from rcnb.export.workbook_row import HEADER_ROW, MARK, ROW, Row, typed
from rcnb.graphics.style import BLUE, CONCRETE, GRID, INK, MUTED
from rcnb.tables.writer import EXCEL_ROWS, write_text
from rcnb.views import inputs
from rcnb.views.columns import heading
from rcnb.views.sheet import ERRATA, caveats
from rcnb.views.title_block import FIELDS

if TYPE_CHECKING:
    from rcnb.tables.cases import CaseTable

_GROUP, _MEANING, _BASIS, _NAME, _FIRST = range(4, 9)  # rows, from 0
_LONGEST_TEXT, _LONGEST_FORMULA = 32_767, 8_192
# LibreOffice reads the _x0_ of eps_x0_used as a character code, unless it is cut in two.
_ESCAPE = re.compile(r"(?<=_)(?=[xX][0-9a-fA-F]{1,3}_)")

_LINED = {"border": 1, "border_color": "#cfd6dc", "valign": "top"}
_HEAD = {**_LINED, "bg_color": CONCRETE, "text_wrap": True, "align": "center"}
_INPUT = {**_LINED, "bg_color": "#fffbe6", "font_color": "#0000c0", "align": "right"}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "plain": {},
    "hint": {"valign": "top", "font_color": MUTED, "font_size": 9},
    "group": {"bold": True, "font_color": "#ffffff", "bg_color": INK, "font_size": 9},
    "input group": {"bold": True, "font_color": "#ffffff", "bg_color": BLUE, "font_size": 9},
    "meaning": {**_HEAD, "font_size": 9},
    "basis": {**_HEAD, "font_size": 8, "font_color": "#4a5560"},
    "name": {**_HEAD, "bold": True, "bg_color": GRID, "align": "left"},
    "text": {**_LINED, "num_format": "@", "text_wrap": True},
    "status": {**_LINED, "align": "center"},
    "input": _INPUT,
    "message": {**_LINED, "text_wrap": True, "font_size": 9},
    "notes": {"valign": "top", "font_size": 9},
    "working": {**_LINED, "align": "right", "font_color": MUTED},
    "result": {**_LINED, "align": "right"},
    "answer": {**_LINED, "align": "right", "bold": True},
    "label": {"bold": True, "valign": "top", "text_wrap": True},
    "prose": {"valign": "top", "text_wrap": True},
}
_STATUS_COLOURS = {"ok": "#d5f0e6", "warning": "#fbe7b8", "error": "#f6c9ad"}
_CHECK_COLOURS = {"OK": _STATUS_COLOURS["ok"], "NG": _STATUS_COLOURS["error"]}
_UNPRINTED = "#f0d3e4"

_LEGEND = Text(
    "Type in the yellow cells, as plain numbers in the unit of the column. To add a case, copy a whole row.",
    "黄色のセルに、列の単位で数値を入力します。ケースを増やすには行全体をコピーします。",
)
_MARKED = Text(
    " Pink inputs are not printed in the paper: see their comments.",
    "桃色の入力は論文に記載のない値です（コメント参照）。",
)
_HOW = Text(
    "Each step is a formula on the cells to its left. A factor such as *1000 or /1000 converts between a column's unit "
    "and the formula's. A dash means that the step has no value for this case. The checks behind status and message "
    "are in the collapsed columns after the inputs, with a second copy of each step for them to read: a formula that "
    "you edit by hand is not checked.",
    "各ステップは左側のセルを参照する数式です。*1000 や /1000 などの係数は、列の単位と式の単位の換算です。「–」は、その"
    "ケースでは値がないことを示します。status と message の検査は入力の右の折りたたまれた列にあり、各ステップの写しを参照"
    "します。手で書き換えた数式は検査されません。",
)


def workbook(table: CaseTable, say: Locale, title_block: Mapping[str, str]) -> bytes:
    """The bytes of an .xlsx file. The same arguments give the same bytes."""
    if len(table.names) > EXCEL_ROWS - _FIRST:
        raise InputError(f"A workbook holds {EXCEL_ROWS - _FIRST:,} cases, and this table has {len(table.names):,}.")
    block = {say(label): title_block[key] for key, label in FIELDS.items() if title_block.get(key)}
    content, font = io.BytesIO(), {"font_name": say("Calibri", "Yu Gothic"), "font_size": 10}
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": say(table.definition.title), "created": datetime.datetime(2000, 1, 1)})
        styles = {name: book.add_format({**font, **style}) for name, style in _STYLES.items()}
        _cases(book, styles, table, say, block)
        _about(book.add_worksheet(say("about", "説明")), styles, table.definition, say, block)
    return content.getvalue()


def _put(sheet: Any, row: int, column: int, value: float | str | None, style: Any) -> None:
    """Text stays text, whatever it begins with."""
    if value is None or value == "":
        sheet.write_blank(row, column, None, style)
    elif not isinstance(value, str):
        sheet.write_number(row, column, value, style)
    elif len(value) > _LONGEST_TEXT:
        raise InputError(f"{entry.quote(value)} is too long for a cell, which holds {_LONGEST_TEXT:,} characters.")
    elif len(runs := _ESCAPE.split(value)) > 1:
        sheet.write_rich_string(row, column, *(part for run in runs for part in (style, run)), style)
    else:
        write_text(sheet, row, column, value, style)


def _lines(text: str, width: float) -> int:
    return sum(max(math.ceil(length(line) / width), 1) for line in text.split("\n"))


def _cases(book: Any, styles: Mapping[str, Any], table: CaseTable, say: Locale, block: Mapping[str, str]) -> None:
    sheet, row = book.add_worksheet(say("cases", "計算")), Row(table.definition, say)
    columns, formulas = lay_out(table, row, say), {**row.hidden, **row.visible}
    places = {column.key: place for place, column in enumerate(columns)}
    last = _FIRST + max(len(table.names), 1) - 1

    def placed(text: str) -> str:
        return re.sub(f"{MARK}(.*?){MARK}", lambda key: xl_col_to_name(places[key[1]]), text)

    steel = {typed(name): name for name, spec in table.definition.inputs.items() if spec.bars}
    for place, column in enumerate(columns):
        hidden = column.key in row.hidden
        options = {"hidden": True, "level": 1} if hidden else {"collapsed": column.key == "message"}
        sheet.set_column(place, place, column.width, None, options)
        style, text = styles[column.style], placed(formulas.get(column.key, "").replace(HEADER_ROW, str(_NAME + 1)))
        if len(text.replace(ROW, str(EXCEL_ROWS))) > _LONGEST_FORMULA:
            raise InputError(f"The formula for {column.name} is too long for Excel. Split it into several steps.")
        for line, value in enumerate(column.values, _FIRST):
            if column.key in steel and (bars := bars_at(table.evaluation, steel[column.key], line - _FIRST)):
                own = placed(row.from_bars(steel[column.key], bars))
                sheet.write_formula(line, place, own.replace(ROW, str(line + 1)), style, value)
            elif text:
                sheet.write_formula(line, place, text.replace(ROW, str(line + 1)), style, value)
            else:
                _put(sheet, line, place, value, style)
    for name, spec in table.definition.inputs.items():
        if choices := spec.symbol.choices:
            prompt = "\n".join(f"{word}: {say(meaning)}" for word, meaning in choices.items())[:255]
            rule = {"validate": "list", "source": list(choices), "input_message": prompt}
            sheet.data_validation(_FIRST, places[typed(name)], last, places[typed(name)], rule)
    marked = _comment(book, sheet, table, columns, say)
    # In the second column, because the first is repeated on every printed page.
    _put(sheet, 0, 0, table.definition.name, styles["hint"])
    _put(sheet, 0, 1, say(table.definition.title), styles["title"])
    _put(sheet, 1, 1, "    ".join(f"{label}: {text}" for label, text in block.items()), styles["plain"])
    _put(sheet, 2, 1, say(table.definition.disclaimer), styles["hint"])
    _put(sheet, 3, 1, say(_LEGEND) + say(_MARKED) * marked, styles["hint"])
    for line, height in enumerate((24, 16 if block else 2, 13, 16)):
        sheet.set_row(line, height)
    _head(sheet, styles, columns)
    _colour(book, sheet, columns, last)
    sheet.freeze_panes(_FIRST, places["answer"] + 1)
    sheet.autofilter(_NAME, 0, last, len(columns) - 1)
    sheet.ignore_errors({"number_stored_as_text": f"A1:A{last + 1}"})
    sheet.repeat_rows(_GROUP, _NAME)
    sheet.repeat_columns(0)
    sheet.set_landscape()
    sheet.set_print_scale(70)
    _page(sheet)


def _page(sheet: Any) -> None:
    sheet.hide_gridlines(2)
    sheet.set_paper(9)  # A4
    sheet.set_footer(f"&Lrcnb {__version__}&R&P / &N")


def _head(sheet: Any, styles: Mapping[str, Any], columns: Sequence[Column]) -> None:
    for group, run in groupby(enumerate(columns), lambda pair: pair[1].group):
        for count, (place, column) in enumerate(run):
            _put(
                sheet,
                _GROUP,
                place,
                "" if count else group,
                styles["input group" if column.style == "input" else "group"],
            )
            for line, part in ((_MEANING, "meaning"), (_BASIS, "basis"), (_NAME, "name")):
                _put(sheet, line, place, getattr(column, part), styles[part])
    sheet.set_row(_MEANING, 12.5 * max(_lines(column.meaning, column.width - 1) for column in columns) + 3)
    sheet.set_row(_BASIS, 11.5 * max(_lines(column.basis, column.width + 2) for column in columns) + 3)
    sheet.set_row(_NAME, 18)


def _colour(book: Any, sheet: Any, columns: Sequence[Column], last: int) -> None:
    """The colours of status and check, and four significant figures, for which Excel has no number format."""
    for place, column in enumerate(columns):
        for word, colour in {"status": _STATUS_COLOURS, "check": _CHECK_COLOURS}.get(column.key, {}).items():
            rule = {
                "type": "cell",
                "criteria": "==",
                "value": f'"{word}"',
                "format": book.add_format({"bg_color": colour}),
            }
            sheet.conditional_format(_FIRST, place, last, place, rule)
    codes = [(10.0 ** (3 - places), f"0.{'0' * places}".rstrip(".")) for places in range(7)] + [(1e-300, "0.000E+00")]
    for numeric, run in groupby(enumerate(columns), lambda pair: pair[1].style in ("answer", "result", "working")):
        places = [place for place, _ in run]
        for least, code in codes if numeric else ():
            rule = {
                "type": "formula",
                "criteria": f"=ABS(N({xl_col_to_name(places[0])}{_FIRST + 1}))>={least:G}",
                "format": book.add_format({"num_format": code}),
                "stop_if_true": True,
            }
            sheet.conditional_format(_FIRST, places[0], last, places[-1], rule)


def _comment(book: Any, sheet: Any, table: CaseTable, columns: Sequence[Column], say: Locale) -> bool:
    """Comments on inputs that were written as bars or are not the paper's. Returns whether there are any of the latter."""
    places = {column.key: place for place, column in enumerate(columns)}
    comments: dict[tuple[int, int], str] = {}
    for name in table.definition.inputs:
        for row, value in enumerate(columns[places[typed(name)]].values):
            if isinstance(value, float) and (bars := bars_at(table.evaluation, name, row)):
                words = Text(
                    "Written as {bars}. A number typed here replaces the formula for these bars.",
                    "{bars} から求める数式です。数値を入力すると置き換わります。",
                )
                comments[row, places[typed(name)]] = say(words.fill(bars=bars.text))
    marked = list(unprinted(table))
    for row, name, origin in marked:
        place = places[typed(name)]
        value = columns[place].values[row]
        words = Text(
            "{value} is {origin}, and not printed in the paper.", "{value} は論文に記載のない値（{origin}）です。"
        )
        text = say(words.fill(value=value if isinstance(value, str) else short(value), origin=ORIGINS[origin]))
        comments[row, place] = f"{text} {comments.get((row, place), '')}".strip()
        # The colour goes when the value is changed.
        rule = {"type": "cell", "criteria": "==", "value": f'"{value}"' if isinstance(value, str) else value}
        rule["format"] = book.add_format({"bg_color": _UNPRINTED})
        sheet.conditional_format(_FIRST + row, place, _FIRST + row, place, rule)
    for (row, place), text in comments.items():
        sheet.write_comment(_FIRST + row, place, text, {"author": "rcnb", "x_scale": 1.6})
    return bool(marked)


def _about(sheet: Any, styles: Mapping[str, Any], definition: ModelSpec, say: Locale, block: Mapping[str, str]) -> None:
    tested = (
        f"{heading(name, say.unit(spec.symbol.unit).name)}: {text}"
        for name, spec in definition.inputs.items()
        if (text := inputs.tested_text(spec, say))
    )
    parts = {
        **{label: [text] for label, text in block.items()},
        say("Source", "出典"): [say(definition.source)],
        say("Purpose", "目的"): [say(definition.purpose)],
        say("Assumptions and limits", "仮定と適用上の注意"): caveats(definition, [], say),
        say("Tested", "実験の範囲"): ["\n".join(tested)],
        say(ERRATA): [say(text) for text in definition.errata],
        say("The formulas", "数式について"): [say(_HOW)],
        say("Made by", "作成ソフト"): [f"rcnb {__version__}, {definition.name}"],
    }
    sheet.set_column(0, 0, 26)
    sheet.set_column(1, 1, 100)
    sheet.set_row(0, 24)
    _put(sheet, 0, 0, say(definition.title), styles["title"])
    lines = ((label * (not count), text) for label, texts in parts.items() for count, text in enumerate(texts) if text)
    for line, (label, text) in enumerate(lines, 2):
        _put(sheet, line, 0, label, styles["label"])
        _put(sheet, line, 1, text, styles["prose"])
        sheet.set_row(line, min((17 if say.lang == "ja" else 13.5) * _lines(text, 100) + 6, 409))
    sheet.fit_to_pages(1, 0)
    _page(sheet)
