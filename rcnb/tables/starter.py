"""Worked examples as a case table, and the table that a user starts from."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

from rcnb.core.definition import ModelSpec
from rcnb.core.entry import allowed
from rcnb.core.examples import Example
from rcnb.core.paper import Paper
from rcnb.core.text import as_typed
from rcnb.core.units import Locale, factor
from rcnb.tables.writer import EXCEL_ROWS, csv_bytes, xlsx_bytes
from rcnb.views.columns import heading
from rcnb.views.comparison import unprinted
from rcnb.views.inputs import tested_text
from rcnb.views.reference import default_text


def example_table(definition: ModelSpec, examples: Sequence[Example], as_printed: bool) -> dict[str, list[str]]:
    """A column for every input, in its documented unit or, if `as_printed`, in the paper's.

    An `origin` column names the inputs that the paper does not print.
    """
    rows = [(example, case) for example in examples for case in example.evaluate(definition).rows()]
    columns = {"case": [example.name for example, _ in rows]}
    for name, spec in definition.inputs.items():
        symbol, entries = spec.symbol, [case.entries[name] for _, case in rows]
        written = {entry.units[()] for entry in entries if entry.units is not None} - {None}
        unit = written.pop() if as_printed and len(written) == 1 else symbol.unit
        values = [entry.values / factor(unit, symbol.unit) for entry in entries]
        columns[heading(name, unit)] = [
            "" if math.isnan(value) else list(symbol.choices)[int(value)] if symbol.choices else as_typed(value)
            for value in values
        ]
    origins = [" ".join(unprinted([example], Locale())) for example, _ in rows]
    return {**columns, "origin": origins} if any(origins) else columns


def _explain(definition: ModelSpec, say: Locale, book: Any, cases: Any) -> None:
    """A note that opens on each input's cells, a list for each choice, and a sheet that has them all."""
    notes, bold = book.add_worksheet(say("notes", "説明")), book.add_format({"bold": True})
    notes.write_string(0, 0, say(definition.title), bold)
    guide = say(
        "Write a row for each case. A value may carry its own unit (18 cm, 2.14 %). Other columns pass through.",
        "1行に1ケースを入力します。値には単位を付けられます（18 cm、2.14 %）。他の列はそのまま結果に引き継がれます。",
    )
    notes.write_string(1, 0, guide)
    header = say("Input|Unit|Meaning|If empty|Allowed|Tested", "入力|単位|意味|空欄のとき|許容範囲|実験範囲")
    notes.write_row(3, 0, header.split("|"), bold)
    for column, (name, spec) in enumerate(definition.inputs.items(), 1):
        symbol, default = spec.symbol, default_text(definition, spec, say)
        cells = [name, symbol.unit, say(symbol.meaning), default, say(allowed(spec)), tested_text(spec, say)]
        for place, text in enumerate(cells):
            notes.write_string(3 + column, place, text)
        message = f"{say(symbol.meaning)}\n{say(allowed(spec))}\n{say('If empty', '空欄のとき')}: {default}"
        rule = {"validate": "list", "source": list(symbol.choices)} if symbol.choices else {"validate": "any"}
        note = {"input_title": name[:32], "input_message": message[:255]}  # Excel's limits
        cases.data_validation(1, column, EXCEL_ROWS - 1, column, rule | note)
    for place, width in enumerate((14, 9, 56, 30, 28, 28)):
        notes.set_column(place, place, width)


def starter(paper: Paper, as_xlsx: bool, say: Locale) -> bytes:
    columns = example_table(paper.definition, [paper.showcase], as_printed=False)
    if "origin" in columns:
        columns["origin"] = [
            f"Of the example alone; clear this for your own member. {text}" for text in columns["origin"]
        ]
    if not as_xlsx:
        return csv_bytes(columns)
    return xlsx_bytes(columns, ["case", "origin"], partial(_explain, paper.definition, say))
