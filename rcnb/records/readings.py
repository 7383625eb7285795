"""From a file, a DataFrame or two arrays to displacement in mm and load in kN."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rcnb.core.doubts import Doubt
from rcnb.core.entry import quote
from rcnb.core.errors import FileError, InputError
from rcnb.core.text import Text
from rcnb.reading.cells.grid import Grid, about, read_grids, without_collecting
from rcnb.reading.cells.limits import first_few
from rcnb.reading.options import ReadOptions
from rcnb.reading.records import channels
from rcnb.reading.records.channels import Channel
from rcnb.reading.records.layout import RecordLayout
from rcnb.reading.records.rows import sample
from rcnb.reading.records.words import DISPLACEMENT, LOAD
from rcnb.reading.rules import stopped
from rcnb.reading.table import Column
from rcnb.records.checks import opposed
from rcnb.records.cycles import Indices, Values

_OVER_RANGE = 1e30  # instruments write 9.9E37 for it


class Wanted(NamedTuple):
    """What the user says of the columns. `each` is 2 for a joint."""

    x: Sequence[str | int]
    y: Sequence[str | int]
    x_unit: str | None
    y_unit: str | None
    flip: Sequence[str | int]
    each: int


class Readings(NamedTuple):
    x: Values  # for a joint, the sum of the two displacements
    y: Values  # and the mean of the two loads, so that their integral is that of moment over drift
    rows: Indices  # as a spreadsheet numbers them
    gaps: list[int]  # the rows that lack a number
    x_names: list[str]
    y_names: list[str]
    warnings: list[Text]
    name: str = ""
    title: str = ""


def _choose(found: list[Channel], wanted: Wanted) -> tuple[list[Channel], list[Channel]]:
    asked = [channels.find(one, found) for one in wanted.y]
    xs = channels.choose(DISPLACEMENT, wanted.x, wanted.each, found, asked)
    ys = channels.choose(LOAD, wanted.y, wanted.each, found, xs)
    if len({*xs, *ys}) < 2 * wanted.each:
        raise FileError(
            Text(
                "one column is given twice. Each displacement and each load needs its own.",
                "同じ列が2回指定されています。変位と荷重にはそれぞれ別の列が必要です。",
            )
        )
    return xs, ys


def _scales(
    found: list[Channel], wanted: Wanted, above: Mapping[int, str], in_si: bool
) -> tuple[dict[Channel, float], list[Text]]:
    """From each chosen column's numbers to mm or kN, and the warnings. `above` and `in_si` are as for `channels.doubts`."""
    scales, warnings = {}, []
    doubts: list[Doubt] = []
    roles = ((DISPLACEMENT, wanted.x, wanted.x_unit), (LOAD, wanted.y, wanted.y_unit))
    for (role, asked, unit), chosen in zip(roles, _choose(found, wanted), strict=True):
        for one in chosen:
            own = one.size(role)
            scales[one] = (own or 1.0) if unit is None else channels.stated_size(role, unit)
            if unit is None:
                doubts += channels.doubts(one, role, above, in_si, asked)
            elif own and own != scales[one] and one.header.multiplier == 1:
                message = Text(
                    "The {column} is read in {given}, as --{option}-unit asks.",
                    "{column}は、--{option}-unit に従い {given} として読んだ。",
                )
                warnings.append(message.fill(column=one.title, given=unit, option=role.option))
    if any(doubt.stops for doubt in doubts):
        raise stopped(doubts)
    return scales, [*(doubt.with_advice for doubt in doubts), *warnings]


def _gather(
    found: list[Channel],
    wanted: Wanted,
    numbers: Callable[[Channel], Values],
    rows: Indices,
    above: Mapping[int, str],
    in_si: bool,
) -> Readings:
    """`numbers` gives a column's value in each of `rows`."""
    xs, ys = _choose(found, wanted)
    scales, warnings = _scales(found, wanted, above, in_si)
    flipped, values = [channels.find(one, found) for one in wanted.flip], {}
    for one in flipped:
        if one not in (*xs, *ys):
            name = quote(one.label)
            raise FileError(
                Text(
                    "--flip names {name}, which is neither the displacement nor the load.",
                    "--flip の {name} は変位の列でも荷重の列でもありません。",
                ).fill(name=name)
            )
    for one, scale in scales.items():
        raw = numbers(one)
        raw = np.where(np.abs(raw) < _OVER_RANGE, raw, np.nan)
        raw[np.abs(raw) <= 1 / _OVER_RANGE] = 0
        values[one] = raw * (-scale if one in flipped else scale)
    whole = np.isfinite(sum(values.values()))
    if whole.sum() < 2:
        raise FileError(
            Text(
                "it has fewer than two rows with both a displacement and a load.",
                "変位と荷重の両方がある行が2行未満です。",
            )
        )
    values = {one: numbers[whole] for one, numbers in values.items()}
    for first, *others in (xs, ys):
        if others and opposed(values[first], values[others[0]]):
            raise FileError(
                Text(
                    "{first} and {second} have opposite signs, and would cancel. Eqs. 1 and 2 count both as "
                    "positive when they turn the joint the same way: give --flip for one of them.",
                    "{first}と{second}は符号が逆で、打ち消し合います。式(1)、(2)は接合部を同じ向きに回す場合を"
                    "ともに正とします。どちらかに --flip を指定してください。",
                ).fill(first=first.title, second=others[0].title)
            )
    x, y = np.sum([values[one] for one in xs], axis=0), np.mean([values[one] for one in ys], axis=0)
    for signal, chosen in ((x, xs), (y, ys)):
        if not np.ptp(signal):
            raise FileError(
                Text(
                    "{column} never changes, so there is nothing to reduce.",
                    "{column}の値が変化しないため、整理できません。",
                ).fill(column=chosen[0].title)
            )
    gaps = rows[~whole].tolist()
    if gaps:
        text = Text(
            "Gaps: {count} of {total} rows lack a displacement or a load (row {rows}). A straight line bridges each gap.",
            "欠測: {total} 行のうち {count} 行に変位または荷重がない（{rows} 行目）。欠測区間は直線で結んだ。",
        )
        warnings.append(text.fill(count=f"{len(gaps):,}", total=f"{len(rows):,}", rows=first_few(gaps)))
    labels = {one: f"−{one.label}" if one in flipped else one.label for one in (*xs, *ys)}
    x_names, y_names = [labels[one] for one in xs], [labels[one] for one in ys]
    return Readings(x + 0.0, y + 0.0, rows[whole], gaps, x_names, y_names, warnings)  # the sum is never -0


def _one_sheet(grids: list[Grid]) -> Grid:
    full = [grid for grid in grids if len(sample(grid)) > 1] if len(grids) > 1 else grids
    if len(full) > 1:
        names = first_few([quote(grid.sheet) for grid in full])
        raise FileError(
            Text(
                "several sheets have numbers: {names}. Give --sheet.",
                "数値のあるシートが複数あります（{names}）。--sheet を指定してください。",
            ).fill(names=names)
        )
    return (full or grids)[0]


def _from_file(source: str | PathLike[str], wanted: Wanted, options: ReadOptions) -> Readings:
    sheet = None if options.sheet is None else str(options.sheet)
    layout = RecordLayout(_one_sheet(read_grids(source, sheet=sheet, encoding=options.encoding)))
    if layout.count is not None and wanted.each == 1:
        x, y = (one.place + 1 for one in layout.columns[:2])
        wanted = wanted._replace(x=wanted.x or [x], y=wanted.y or [y])
    xs, ys = _choose(layout.columns, wanted)
    mark = options.mark or layout.mark([*xs, *ys])
    numbers, lines = {one: layout.numbers(one, mark) for one in (*xs, *ys)}, layout.lines()
    unread = np.isnan(numbers[xs[0]][lines]) & np.isnan(numbers[ys[0]][lines])
    again = np.isin(lines, layout.restarts([xs[0], ys[0]], lines[unread]))
    rows, lines = lines + layout.start + 1, lines[~again]
    readings = _gather(
        layout.columns, wanted, lambda one: numbers[one][lines], rows[~again], layout.above, layout.count is not None
    )
    readings.warnings.extend(layout.warnings)
    if again.any():
        text = Text(
            "The headings come again (row {rows}), and the parts are joined as one record. If they are separate tests, "
            "give each its own file.",
            "見出しが繰り返されている（{rows} 行目）。前後を1つの記録として連結した。別の実験であればファイルを分けること。",
        )
        readings.warnings.append(text.fill(rows=first_few(rows[again].tolist())))
    if layout.left_out:
        text = Text(
            "Left out, as a note and not a reading: row {rows}.",
            "{rows} 行目は測定値ではなく注記とみなし、除いた。",
        )
        readings.warnings.append(text.fill(rows=first_few(layout.left_out)))
    if layout.count not in (None, len(lines)):
        text = Text(
            "The file announces {count} points, and has {found}. It is read as PEER text: mm, then kN.",
            "ファイルに記された点数は {count} であるが、実際は {found} である。PEER 形式（mm、kN の順）として読んだ。",
        )
        readings.warnings.append(text.fill(count=layout.count, found=len(lines)))
    return readings._replace(name="" if source == "-" else Path(source).name, title=layout.title)


def _from_arrays(source: Any, wanted: Wanted) -> Readings:
    from pandas import Series, to_numeric

    is_pair = isinstance(source, tuple | list) and len(source) == 2
    if not is_pair and not (isinstance(source, Mapping) or hasattr(source, "columns")):
        message = Text(
            "A record is a file's path, a DataFrame or a pair (displacement, load), not {kind}.",
            "記録にはファイルのパス、DataFrame、(変位, 荷重) の組のいずれかを指定します（入力: {kind}）。",
        )
        raise InputError(message.fill(kind=type(source).__name__))
    named = list(zip(("displacement", "load"), source, strict=True) if is_pair else source.items())
    if any(hasattr(type(values), "magnitude") for _, values in named):
        raise InputError(
            Text(
                "Give a record as plain numbers, and their units as x_unit and y_unit.",
                "記録は単位のない数値で渡し、単位は x_unit と y_unit で指定してください。",
            )
        )
    try:
        series = [Series(values) for _, values in named]
        arrays = [to_numeric(one, errors="coerce").to_numpy(float, na_value=np.nan) for one in series]
    except (ValueError, TypeError):
        message = Text(
            "Each column of a record must be a flat list of numbers.", "記録の各列は数値の1次元の並びとします。"
        )
        raise InputError(message) from None
    lengths = {len(array) for array in arrays}
    if len(lengths) != 1:
        message = Text(
            "The columns of a record must be of one length, and not of {lengths}.",
            "記録の各列は同じ長さにしてください（現在 {lengths}）。",
        )
        raise InputError(message.fill(lengths=sorted(lengths)))
    found = [
        channels.channel(Column(place, str(name)))
        for place, (name, _) in enumerate(named)
        if np.isfinite(arrays[place]).any()
    ]
    try:
        return _gather(found, wanted, lambda one: arrays[one.place], np.arange(len(arrays[0])) + 1, {}, is_pair)
    except FileError as error:
        raise InputError(Text("The record: {fault}", "記録: {fault}").fill(fault=error.text)) from None


def read(source: Any, wanted: Wanted, options: ReadOptions) -> Readings:
    if not isinstance(source, str | PathLike):
        return _from_arrays(source, wanted)
    with about(source), without_collecting():
        return _from_file(source, wanted, options)
