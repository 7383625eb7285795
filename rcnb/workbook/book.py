"""A table of cases as an Excel workbook with live formulas: a row per case, a column per step."""

from __future__ import annotations

import datetime
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from rcnb._version import __version__
from rcnb.cases.table import CaseTable
from rcnb.cases.writer import EXCEL_ROWS
from rcnb.core import entry
from rcnb.core.definition import ModelSpec
from rcnb.core.errors import InputError
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import ORIGINS, Example
from rcnb.core.text import Text, short
from rcnb.core.units import Locale
from rcnb.views import inputs, verdict
from rcnb.views.columns import heading
from rcnb.views.sheet import ERRATA, caveats
from rcnb.views.title_block import FIELDS
from rcnb.workbook import style, tick
from rcnb.workbook.columns import WorkbookColumn, WorkbookLayout, input_cell, notated_inputs
from rcnb.workbook.row import HEADER_ROW, MARK, ROW, RowFormulas, typed
from rcnb.workbook.stream import Cell, with_rows
from rcnb.workbook.style import FIRST_ROW, NAME_ROW, line_count, put

_LONGEST_FORMULA = 8_192
_PAGE_WIDTH = 145  # in digits, as it is printed
_TALLY_ROW = 1
_UNPRINTED = "#f0d3e4"

_TOO_MANY = Text(
    "A workbook holds {most:,} cases, and this table has {count:,}.",
    "ワークブックに入るのは {most:,} ケースまでですが、この表には {count:,} ケースあります。",
)
_TOO_LONG = Text(
    "The formula for {name} is too long for Excel. Split it into several steps.",
    "{name} の数式は Excel には長すぎます。複数のステップに分けてください。",
)
_LEGEND = Text(
    "Type in the yellow cells, in the unit of the column. To add a case, copy a whole row.",
    "黄色のセルに、列の単位で入力する。ケースを増やすには行全体をコピーする。",
)
_MARKED = Text(
    " Pink inputs are not printed in the paper: see their comments.",
    "桃色の入力は論文に記載のない値である（コメント参照）。",
)
_NOT_PRINTED = Text(
    "{value} is {origin}, and not printed in the paper.", "{value} は論文に記載のない値（{origin}）である。"
)
_HOW = Text(
    "Each step is a formula on other cells of its row. A factor such as *1000 or /1000 converts between a column's unit "
    "and the formula's. A dash means that the step has no value for this case. Inputs that no case gives, and the steps "
    "that only they need, are in collapsed columns. So are the checks behind status and message, with a second copy of "
    "each step for them to read: a formula that you edit by hand is not checked.",
    "各ステップは同じ行のセルを参照する数式である。*1000 や /1000 などの係数は、列の単位と式の単位の換算である。「–」は、その"
    "ケースでは値がないことを示す。どのケースも使わない入力とそのステップは、折りたたまれた列にある。適用範囲と警告の検査も"
    "折りたたまれた列にあり、各ステップの写しを参照する。手で書き換えた数式は検査されない。",
)


def workbook(
    table: CaseTable,
    say: Locale,
    title_block: Mapping[str, str],
    failed: Mapping[int, str] | None = None,
    examples: Mapping[str, Example] | None = None,
    assessed: Evaluation | None = None,
) -> bytes:
    """The bytes of an .xlsx file. The same arguments give the same bytes.

    `failed` has, by row, why a case's report could not be made; such a case is an error here too. `examples` has the
    worked example that a case of that name comes from. `assessed` is the evaluation that the table was made of, if it
    was made of one, as that knows what qualifies each verdict.
    """
    definition, count = table.definition, len(table.names)
    if count > EXCEL_ROWS - FIRST_ROW:
        raise InputError(_TOO_MANY.fill(most=EXCEL_ROWS - FIRST_ROW, count=count))
    assessed = table.evaluation if assessed is None else assessed
    fixed = tick.fixed_texts(assessed, say)
    row = RowFormulas(definition, say, notated_inputs(table.evaluation), can_fail=bool(failed), fixed=fixed)
    layout = WorkbookLayout(table, assessed, row, say, failed or {}, fixed)
    columns = layout.columns()
    formulas = _placed({**row.hidden, **row.visible}, columns)

    block = {say(label): title_block[key] for key, label in FIELDS.items() if title_block.get(key)}
    frame, font = io.BytesIO(), {"font_name": say("Calibri", "Yu Gothic"), "font_size": 10}
    with xlsxwriter.Workbook(frame, {"in_memory": True}) as book:
        book.set_properties({"title": say(definition.title), "created": datetime.datetime(2000, 1, 1)})
        styles = {name: book.add_format({**font, **look}) for name, look in style.STYLES.items()}
        sheet = book.add_worksheet(say("cases", "計算"))
        is_marked = _mark_unprinted(book, sheet, table, columns, examples or {}, say)
        legend = say(_LEGEND) + (say(_MARKED) if is_marked else "")
        _top_rows(sheet, styles, definition, columns, block, legend, say)
        if definition.has_check:
            counted = xl_col_to_name(_places(columns)["counted"])
            formula = tick.tally_formula(f"{counted}:{counted}", say)
            sheet.merge_range(_TALLY_ROW, 0, _TALLY_ROW + 1, _last_repeated(definition), "", styles["label"])
            sheet.write_formula(_TALLY_ROW, 0, formula, styles["label"], say(verdict.tally(layout.member_ticks)))
        _frame(book, sheet, styles, table, columns, say)
        has_example = any(name in (examples or ()) for name in table.names)
        _about(book.add_worksheet(say("about", "説明")), styles, definition, say, block, has_example)
    lines = range(FIRST_ROW + 1, FIRST_ROW + 1 + count)
    return with_rows(frame.getvalue(), lines, formulas, _rows(columns, say))


def _places(columns: Sequence[WorkbookColumn]) -> dict[str, int]:
    return {column.key: place for place, column in enumerate(columns)}


def _placed(formulas: Mapping[str, str], columns: Sequence[WorkbookColumn]) -> list[str]:
    """Each column's formula for the first case, with letters for the keys. It is empty for a column of constants."""
    places, texts = _places(columns), []
    for column in columns:
        text = re.sub(f"{MARK}(.*?){MARK}", lambda key: xl_col_to_name(places[key[1]]), formulas.get(column.key, ""))
        text = text.replace(HEADER_ROW, str(NAME_ROW + 1))
        if len(text.replace(ROW, str(EXCEL_ROWS))) > _LONGEST_FORMULA:
            raise InputError(_TOO_LONG.fill(name=column.name))
        texts.append(text.replace(ROW, str(FIRST_ROW + 1)))
    return texts


def _rows(columns: Sequence[WorkbookColumn], say: Locale) -> Iterator[tuple[float, Sequence[Cell]]]:
    """Each with the height that its texts need: LibreOffice fits no row to the result of a formula."""
    wrapped = [place for place, column in enumerate(columns) if style.STYLES[column.style].get("text_wrap")]
    per_line = 15.0 if say.lang == "ja" else 12.0
    for cells in zip(*(column.cells for column in columns), strict=False):  # a column with nothing stored has no end
        lines = max(line_count(str(cells[place] or ""), columns[place].width) for place in wrapped)
        yield min(per_line * lines + 4, style.TALLEST_ROW), cells


def _covers(definition: ModelSpec, say: Locale) -> str:
    if not definition.has_check:
        return ""
    return say(" ", "").join([verdict.covers(definition, say), verdict.evidence(definition, say)]).strip()


def _last_repeated(definition: ModelSpec) -> int:
    """Every printed page has the name and the verdict, so that they stand beside the warnings too."""
    return 2 if definition.has_check else 0


def _top_rows(
    sheet: Any,
    styles: Mapping[str, Any],
    definition: ModelSpec,
    columns: Sequence[WorkbookColumn],
    block: Mapping[str, str],
    legend: str,
    say: Locale,
) -> None:
    """Each text is wrapped within the first printed page."""
    first = _last_repeated(definition) + 1
    widths = [0 if column.folded else column.width for column in columns]
    last = first + 1
    while last + 1 < len(widths) and sum(widths[: last + 2]) <= _PAGE_WIDTH:
        last += 1
    put(sheet, 0, 0, definition.name, styles["hint"])
    put(sheet, 0, first, say(definition.title), styles["title"])
    sheet.set_row(0, 24)
    texts = [
        ("    ".join(f"{label}: {text}" for label, text in block.items()), "prose"),
        (f"{say(definition.disclaimer)}\n{legend}", "hint"),
        (_covers(definition, say), "prose"),
    ]
    for line, (text, look) in enumerate(texts, 1):
        sheet.merge_range(line, first, line, last, "", styles[look])
        put(sheet, line, first, text, styles[look])
        sheet.set_row(line, 14 * line_count(text, sum(widths[first : last + 1])) + 2 if text else 2)


def _frame(
    book: Any, sheet: Any, styles: Mapping[str, Any], table: CaseTable, columns: Sequence[WorkbookColumn], say: Locale
) -> None:
    """All of the first sheet but its cases."""
    places, last = _places(columns), FIRST_ROW + max(len(table.names), 1) - 1
    style.write_headings(sheet, styles, columns)
    for place, column in enumerate(columns):
        for line in (FIRST_ROW, last):  # `with_rows` takes the styles from the first; the last sets the sheet's size
            sheet.write_blank(line, place, None, styles[column.style])
    for name, spec in table.definition.inputs.items():
        if spec.symbol.choices:
            prompt = "\n".join(f"{word}: {say(meaning)}" for word, meaning in spec.symbol.choices.items())[:255]
            rule = {"validate": "list", "source": list(spec.symbol.choices), "input_message": prompt}
            sheet.data_validation(FIRST_ROW, places[typed(name)], last, places[typed(name)], rule)
    style.label_words(book, sheet, table.definition, places, last, say)
    style.show_excess(book, sheet, table.definition, places, last)
    style.round_numbers(book, sheet, columns, last)
    sheet.freeze_panes(FIRST_ROW, places["answer"] + 1)
    sheet.autofilter(NAME_ROW, 0, last, len(columns) - 1)
    sheet.ignore_errors({"number_stored_as_text": f"A1:A{last + 1}"})
    sheet.repeat_rows(style.GROUP_ROW, NAME_ROW)
    sheet.repeat_columns(0, _last_repeated(table.definition))
    sheet.set_landscape()
    sheet.set_margins(0.4, 0.4, 0.6, 0.6)
    sheet.set_print_scale(70)
    style.set_page(sheet)


def _unprinted(table: CaseTable, examples: Mapping[str, Example]) -> Iterator[tuple[int, str, str]]:
    """The row, name and origin of each input of a worked example that its paper does not print."""
    ev = table.evaluation
    for rows in table.members if examples else ():
        example = examples.get(table.names[rows[0]])
        if example is None:
            continue
        entries = {}
        for name, read in ev.entries.items():
            values, given = (np.broadcast_to(part, len(table.names))[rows] for part in (read.values, read.given))
            entries[name] = entry.Entry(values, given)
        for name, origin in inputs.origins(Evaluation(table.definition, entries, 0), example).items():
            if origin not in ("printed", "given"):
                yield from ((row, name, origin) for row in rows if ev.at(ev.entries[name].given, row))


def _mark_unprinted(
    book: Any,
    sheet: Any,
    table: CaseTable,
    columns: Sequence[WorkbookColumn],
    examples: Mapping[str, Example],
    say: Locale,
) -> bool:
    """Colour and comment on those inputs. Returns whether there are any."""
    places, marked = _places(columns), list(_unprinted(table, examples))
    for row, name, origin in marked:
        line, place = FIRST_ROW + row, places[typed(name)]
        value = input_cell(table, table.definition.inputs[name], row, say)
        text = short(value) if isinstance(value, float) else value
        comment = say(_NOT_PRINTED.fill(value=text, origin=ORIGINS[origin]))
        sheet.write_comment(line, place, comment, {"author": "rcnb", "x_scale": 1.6})
        # The colour goes when the value is changed.
        rule = {"type": "cell", "criteria": "==", "value": f'"{value}"' if isinstance(value, str) else value}
        sheet.conditional_format(
            line, place, line, place, {**rule, "format": book.add_format({"bg_color": _UNPRINTED})}
        )
    return bool(marked)


def _about(
    sheet: Any,
    styles: Mapping[str, Any],
    definition: ModelSpec,
    say: Locale,
    block: Mapping[str, str],
    has_example: bool,
) -> None:
    """The errata are for those who follow a worked example in the paper, and not for a client."""
    tested = []
    for name, spec in definition.inputs.items():
        if spec.tested is not None:
            tested.append(f"{heading(name, say.unit(spec.symbol.unit).name)}: {inputs.tested_text(spec, say)}")
    parts = {
        **{label: [text] for label, text in block.items()},
        say("Source", "出典"): [say(definition.source)],
        say("Purpose", "目的"): [say(definition.purpose)],
        say("What a verdict covers", "判定の範囲"): [_covers(definition, say)],
        say("Assumptions and limits", "仮定と適用上の注意"): caveats(definition, [], say),
        say("Tested", "実験の範囲"): ["\n".join(tested)],
        say(ERRATA): [say(text) for text in definition.errata if has_example],
        say("The formulas", "数式について"): [say(_HOW)],
        say("Made by", "作成ソフト"): [f"rcnb {__version__}, {definition.name}"],
    }
    sheet.set_column(0, 0, 26)
    sheet.set_column(1, 1, 100)
    sheet.set_row(0, 24)
    put(sheet, 0, 0, say(definition.title), styles["title"])
    line, per_line = 2, 17 if say.lang == "ja" else 13.5
    for label, texts in parts.items():
        for count, text in enumerate(filter(None, texts)):
            put(sheet, line, 0, "" if count else label, styles["label"])
            put(sheet, line, 1, text, styles["prose"])
            sheet.set_row(line, min(per_line * line_count(text, 100) + 6, style.TALLEST_ROW))
            line += 1
    sheet.fit_to_pages(1, 0)
    style.set_page(sheet)
