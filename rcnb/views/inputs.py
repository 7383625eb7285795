"""The inputs of a sheet: what each is, its value, and where the value comes from."""

import math
from typing import NamedTuple

from rcnb.core.definition import ASSUMED, Check, Input
from rcnb.core.entry import Grade, as_written
from rcnb.core.evaluation import Evaluation
from rcnb.core.examples import ORIGINS, Example
from rcnb.core.expr import Symbol
from rcnb.core.source import BY_HAND, SET, TEMPLATE, SourceCell
from rcnb.core.text import Text, as_typed, figures, rounded, short
from rcnb.core.units import Locale, pretty
from rcnb.views import markdown as md
from rcnb.views.steps import traced


class InputRow(NamedTuple):
    """In plain text."""

    symbol: Symbol
    meaning: str
    values: list[str]  # one for each segment
    unit: str
    origin: str  # a key of ORIGINS
    remark: str  # follows the origin's words
    read_from: str  # its file, cells and header
    tested: str


def origins(member: Evaluation, example: Example | None = None) -> dict[str, str]:
    """The origin of each input that has a value. One that is as in `example` has the origin that it has there."""
    example = member.example or example
    if member.example:
        its_own = member.borrowed
    elif example:
        changed = example.differences(member)
        its_own = [name for name, value in example.inputs.items() if value is not None and name not in changed]
    else:
        its_own = []
    found = {}
    for name, spec in member.definition.inputs.items():
        step = member.definition.steps.get(name)
        if member.given[name].any():
            found[name] = "given"
            if example and name in its_own:
                found[name] = example.origin_of(name)
        elif step:
            found[name] = "assumed" if step.eq == ASSUMED else "computed"
        elif spec.default is not None:
            found[name] = "assumed" if spec.assumed else "default"
    return found


def value_text(case: Evaluation, symbol: Symbol, say: Locale) -> str:
    """A value without its unit, and beside it what the user wrote, if that was in another unit."""
    value = case[symbol.name]
    if symbol.choices:
        return str(value)
    if math.isnan(value):
        return ""
    text = (short if case.given.get(symbol.name) else rounded)(say.convert(value, symbol.unit))
    entry = case.entries.get(symbol.name)
    written = entry.units[()] if entry and entry.units is not None else None
    if isinstance(written, Grade):
        text += f" ({written})"
    elif value and written and written != say.unit(symbol.unit).name:
        text += f" ({pretty(as_written(symbol, value, written))})"
    if entry and entry.bars is not None and entry.bars[()]:
        text += f" ({entry.bars[()].text})"
    return text


def tested_text(spec: Input, say: Locale) -> str:
    if spec.tested is None:
        return ""
    if isinstance(spec.tested, Text):
        return say(spec.tested)
    ends = dict.fromkeys(as_typed(float(figures(say.convert(end, spec.symbol.unit)))) for end in spec.tested)
    return say(" to ", "～").join(ends)


def read_from(cells: list[SourceCell], say: Locale) -> str:
    """As in: beams.xlsx C5 "有効高さ". Cells under one header are listed together."""
    files = [one.file for one in cells]
    if say.lang == "ja" and files == [SET]:
        return "全ケース共通の指定値"
    if files == [TEMPLATE]:
        return say("from the template", "テンプレートの値")
    if files == [BY_HAND]:
        return say("changed by hand in the notebook", "ノートブック上で変更した値")
    places: dict[tuple[str, str], list[str]] = {}
    for one in cells:
        places.setdefault((one.file, one.header), []).append(one.cell)
    parts, last_file = [], None
    for (file, header), addresses in places.items():
        words = [file] if file != last_file else []
        words.append(", ".join(dict.fromkeys(addresses)))
        if header:
            words.append(say(Text("“{header}”", "「{header}」").fill(header=header)))
        parts.append(" ".join(filter(None, words)))
        last_file = file
    return "; ".join(parts)


def used_inputs(member: Evaluation) -> set[str]:
    """What the working shows, and what was given and is checked."""
    definition = member.definition
    used = {name for segment in member.rows() for name in traced(segment)}
    for item in definition.program:
        if isinstance(item, Check):
            names = [symbol.name for symbol in item.condition.symbols()]
            used.update(name for name in names if name in definition.inputs and member.given[name].any())
    return used


def rows_of(segments: list[Evaluation], origin: dict[str, str], used: set[str], say: Locale) -> list[InputRow]:
    definition, source, rows = segments[0].definition, segments[0].source, []
    for name, spec in definition.inputs.items():
        symbol, given = spec.symbol, [bool(segment.given[name]) for segment in segments]
        if not any(given) and name not in used:
            continue
        meaning, values = say(symbol.meaning), [value_text(segment, symbol, say) for segment in segments]
        if symbol.choices and say.lang == "ja":
            values = [say(symbol.choices[word]) for word in values]
        elif symbol.choices and len(set(values)) == 1:
            meaning += f": {say(symbol.choices[values[0]])}"
        remark = ""
        if any(given) and not all(given):
            remark += say(", for some segments", "（一部の区間）")
        if name not in used:
            remark += say(", not used", "（不使用）")
        rows.append(
            InputRow(
                symbol=symbol,
                meaning=meaning,
                values=values,
                unit=say.unit(symbol.unit).label,
                origin=origin[name],
                remark=remark,
                read_from=read_from(source.cells.get(name, []), say) if source and any(given) else "",
                tested=tested_text(spec, say),
            )
        )
    return rows


def input_rows(member: Evaluation, say: Locale, example: Example | None = None) -> list[InputRow]:
    """Each input that was given or is used. `example` is the worked example that the member is named after."""
    return rows_of(member.rows(), origins(member, example), used_inputs(member), say)


def origin_cell(row: InputRow, say: Locale) -> str:
    words = say(ORIGINS[row.origin])
    if row.origin in ("back-calculated", "assumed", "illustrative"):
        words = f"**{words}**"
    words += row.remark
    return f"{words}: {md.literal(row.read_from)}" if row.read_from else words


def as_tables(rows: list[InputRow], say: Locale, brief: bool = False) -> list[str]:
    """The table of inputs and, for several segments, a table of those that differ between them.

    A `brief` one has no origins and no tested ranges.
    """
    cells, varying = [], {}
    for row in rows:
        heading, unit = f"${row.symbol.latex}$", md.literal(row.unit)
        if row.symbol.choices:
            heading = "–"
        value = md.literal(row.values[0])
        if len(set(row.values)) > 1:
            title = md.label(row.meaning) if row.symbol.choices else heading
            varying[f"{title} [{unit}]" if unit else title] = [md.literal(text) for text in row.values]
            value = say("below", "下表")
        cells.append([heading, md.label(row.meaning), value, unit, origin_cell(row, say), md.literal(row.tested)])
    header = say("Symbol|Meaning|Value|Unit|Origin|Tested", "記号|意味|値|単位|出所|実験の範囲").split("|")
    count = 4 if brief else 6
    blocks = [md.table(header[:count], "llrlll"[:count], (row[:count] for row in cells))]
    if varying:
        by_segment = ([str(number), *texts] for number, texts in enumerate(zip(*varying.values(), strict=True), 1))
        blocks.append(md.table([say("Segment", "区間"), *varying], "l" + "r" * len(varying), by_segment))
    return blocks


def tables(segments: list[Evaluation], origin: dict[str, str], used: set[str], say: Locale) -> list[str]:
    return as_tables(rows_of(segments, origin, used, say), say)
