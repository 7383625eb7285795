"""Worked examples as a case table, and the table that a user starts from."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from rcnb.cases.writer import EXCEL_ROWS, csv_bytes, write_text, xlsx_bytes
from rcnb.core.definition import ModelSpec
from rcnb.core.dice import Dice
from rcnb.core.entry import Grade, allowed
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import Example
from rcnb.core.filling import evaluate_member
from rcnb.core.paper import Paper
from rcnb.core.text import Text, as_typed
from rcnb.core.units import Locale, factor
from rcnb.views.columns import heading
from rcnb.views.comparison import unprinted
from rcnb.views.inputs import tested_text
from rcnb.views.reference import default_text

_GUIDE = Text(
    "Write a row for each case. A value may carry its own unit (18 cm, 2.14 %). Other columns pass through. The "
    "example's numbers are illustrative: put your own in their place.",
    "1行に1ケースを入力します。値には単位を付けられます（18 cm、2.14 %）。他の列はそのまま結果に引き継がれます。"
    "入力例の数値は説明用です。ご自身の値に置き換えてください。",
)
_MORE = Text("You may add a column for any of these:", "次の入力は、列を追加すれば使えます。")


def _input_columns(definition: ModelSpec, cases: list[Evaluation], as_printed: bool) -> dict[str, list[str]]:
    """A column for every input of the source's formula, and for any other that is given."""
    columns = {}
    for name, spec in definition.inputs.items():
        symbol, entries = spec.symbol, [case.entries[name] for case in cases]
        if spec.extra and not any(entry.given for entry in entries):
            continue
        written = {entry.units[()] for entry in entries if entry.units is not None} - {None}
        unit = written.pop() if as_printed and len(written) == 1 else symbol.unit
        if isinstance(unit, Grade):
            unit = symbol.unit
        cells = []
        for entry in entries:
            if math.isnan(entry.values):
                cells.append("")
            elif entry.bars is not None and entry.bars[()]:
                cells.append(entry.bars[()].text)
            elif symbol.choices:
                cells.append(list(symbol.choices)[int(entry.values)])
            else:
                cells.append(as_typed(entry.values / factor(unit, symbol.unit)))
        columns[heading(name, unit)] = cells
    return columns


def example_table(definition: ModelSpec, examples: Sequence[Example], as_printed: bool) -> dict[str, list[str]]:
    """A column for every input, in its documented unit or, if `as_printed`, in the paper's.

    An `origin` column names the inputs that the paper does not print.
    """
    names, cases, origins = [], [], []
    for example in examples:
        for case in example.evaluate(definition).rows():
            names.append(example.name)
            cases.append(case)
            origins.append(" ".join(unprinted([example], Locale())))
    columns = {"case": names, **_input_columns(definition, cases, as_printed)}
    return {**columns, "origin": origins} if any(origins) else columns


def _first_member(paper: Paper) -> Evaluation:
    """The worked example without what is the specimen's alone, which a user who types over it would keep unawares:
    the inputs that are otherwise computed, and its own constants in place of the defaults."""
    definition, inputs = paper.definition, {}
    for name, value in paper.showcase.inputs.items():
        spec = definition.inputs[name]
        is_computed = name in definition.steps and name not in definition.replaceable
        is_constant = bool(spec.default) and paper.showcase.origins.get(name, paper.showcase.origin) != "illustrative"
        if not is_computed and not is_constant:
            inputs[name] = value
    member = evaluate_member(definition, inputs)
    if np.any(member.failed) and paper.practice:
        member = evaluate_member(definition, paper.practice.draw(Dice("starter", definition.name, "", 0)))
    return paper.showcase.evaluate(definition) if np.any(member.failed) else member


def _explain(definition: ModelSpec, headings: list[str], say: Locale, book: Any, cases: Any) -> None:
    """A note that opens on each input's cells, a list for each choice, and a sheet that has them all."""
    notes, bold = book.add_worksheet(say("notes", "説明")), book.add_format({"bold": True})
    write_text(notes, 0, 0, say(definition.title), bold)
    notes.write_string(1, 0, say(_GUIDE))
    header = say("Input|Unit|Meaning|If empty|Allowed|Tested", "入力|単位|意味|空欄のとき|許容範囲|実験範囲")
    notes.write_row(3, 0, header.split("|"), bold)
    present = [spec for name, spec in definition.inputs.items() if heading(name, spec.symbol.unit) in headings]
    absent = [spec for name, spec in definition.inputs.items() if heading(name, spec.symbol.unit) not in headings]
    if absent:
        notes.write_string(5 + len(present), 0, say(_MORE), bold)
    for row, spec in (*enumerate(present, 4), *enumerate(absent, 6 + len(present))):
        symbol, default = spec.symbol, default_text(definition, spec, say)
        cells = [symbol.name, symbol.unit, say(symbol.meaning), default, say(allowed(spec)), tested_text(spec, say)]
        for place, text in enumerate(cells):
            write_text(notes, row, place, text)
    for column, spec in enumerate(present, 1):
        symbol, default = spec.symbol, default_text(definition, spec, say)
        message = f"{say(symbol.meaning)}\n{say(allowed(spec))}\n{say('If empty', '空欄のとき')}: {default}"
        rule = {"validate": "list", "source": list(symbol.choices)} if symbol.choices else {"validate": "any"}
        note = {"input_title": symbol.name[:32], "input_message": message[:255]}  # Excel's limits
        cases.data_validation(1, column, EXCEL_ROWS - 1, column, rule | note)
    for place, width in enumerate((14, 9, 56, 30, 28, 28)):
        notes.set_column(place, place, width)


def starter(paper: Paper, as_xlsx: bool, say: Locale) -> bytes:
    cases = _first_member(paper).rows()
    names = [say("example", "入力例")] * len(cases)
    columns = {"case": names, **_input_columns(paper.definition, cases, as_printed=False)}
    if not as_xlsx:
        return csv_bytes(columns)
    return xlsx_bytes(columns, ["case"], partial(_explain, paper.definition, list(columns), say))
