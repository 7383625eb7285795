"""From a file, a DataFrame or two arrays to displacement in mm and load in kN."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rcnb.cells.grid import Grid, about, read_grids, without_collecting
from rcnb.core.entry import quote
from rcnb.core.errors import FileError, InputError
from rcnb.core.text import Text
from rcnb.records import columns
from rcnb.records.checks import listed, opposed
from rcnb.records.columns import DISPLACEMENT, LOAD, Column
from rcnb.records.cycles import Indices, Values
from rcnb.records.layout import Layout, sample
from rcnb.tables.options import ReadOptions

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


def _choose(found: list[Column], wanted: Wanted) -> tuple[list[Column], list[Column]]:
    asked = [columns.find(one, found) for one in wanted.y]
    xs = columns.choose(DISPLACEMENT, wanted.x, wanted.each, found, asked)
    ys = columns.choose(LOAD, wanted.y, wanted.each, found, xs)
    if len({*xs, *ys}) < 2 * wanted.each:
        raise FileError("one column is given twice. Each displacement and each load needs its own.")
    return xs, ys


def _gather(
    found: list[Column], wanted: Wanted, numbers: Callable[[Column], Values], rows: Indices, in_si: bool
) -> Readings:
    """`numbers` gives a column's value in each of `rows`. `in_si` says that the source is in mm and kN by its format."""
    warnings: list[Text] = []
    xs, ys = _choose(found, wanted)
    flipped, values = [columns.find(one, found) for one in wanted.flip], {}
    for one in set(flipped) - {*xs, *ys}:
        raise FileError(f"--flip names {quote(one.label)}, which is neither the displacement nor the load.")
    for role, chosen, unit in ((DISPLACEMENT, xs, wanted.x_unit), (LOAD, ys, wanted.y_unit)):
        for one in chosen:
            scale, raw = columns.scale(one, role, unit, in_si, warnings), numbers(one)
            raw = np.where(np.abs(raw) < _OVER_RANGE, raw * (np.abs(raw) > 1 / _OVER_RANGE), np.nan)
            values[one] = raw * (-scale if one in flipped else scale)
    whole = np.isfinite(sum(values.values()))
    if whole.sum() < 2:
        raise FileError("it has fewer than two rows with both a displacement and a load.")
    values = {one: numbers[whole] for one, numbers in values.items()}
    for first, *others in (xs, ys):
        if others and opposed(values[first], values[others[0]]):
            raise FileError(
                f"columns {first.quoted} and {others[0].quoted} have opposite signs, and would cancel. "
                "Eqs. 1 and 2 count both as positive when they turn the joint the same way: give --flip for one of them."
            )
    x, y = np.sum([values[one] for one in xs], axis=0), np.mean([values[one] for one in ys], axis=0)
    for signal, chosen in ((x, xs), (y, ys)):
        if not np.ptp(signal):
            raise FileError(f"column {chosen[0].quoted} never changes, so there is nothing to reduce.")
    if gaps := rows[~whole].tolist():
        text = Text(
            "Gaps: {count} of {total} rows lack a displacement or a load (row {rows}). A straight line bridges each gap.",
            "欠測: {total} 行のうち {count} 行に変位または荷重がありません（{rows} 行目）。欠測区間は直線で結びます。",
        )
        warnings.append(text.fill(count=f"{len(gaps):,}", total=f"{len(rows):,}", rows=listed(gaps)))
    x_names, y_names = ([("−" if one in flipped else "") + one.label for one in chosen] for chosen in (xs, ys))
    return Readings(x + 0.0, y + 0.0, rows[whole], gaps, x_names, y_names, warnings)


def _one_sheet(grids: list[Grid]) -> Grid:
    full = [grid for grid in grids if len(sample(grid)) > 1] if len(grids) > 1 else grids
    if len(full) > 1:
        raise FileError(f"several sheets have numbers: {listed([quote(grid.sheet) for grid in full])}. Give --sheet.")
    return (full or grids)[0]


def _from_file(source: str | PathLike[str], wanted: Wanted, options: ReadOptions) -> Readings:
    sheet = None if options.sheet is None else str(options.sheet)
    layout = Layout(_one_sheet(read_grids(source, sheet=sheet, encoding=options.encoding)))
    if layout.count is not None and wanted.each == 1:
        x, y = (one.place + 1 for one in layout.columns[:2])
        wanted = wanted._replace(x=wanted.x or [x], y=wanted.y or [y])
    xs, ys = _choose(layout.columns, wanted)
    mark = options.mark or layout.mark([*xs, *ys])
    numbers, lines = {one: layout.numbers(one, mark) for one in (*xs, *ys)}, layout.lines()
    unread = np.isnan(numbers[xs[0]][lines]) & np.isnan(numbers[ys[0]][lines])
    again = np.isin(lines, layout.restarts([xs[0], ys[0]], lines[unread]))
    rows, lines = lines + layout.start + 1, lines[~again]
    readings = _gather(layout.columns, wanted, lambda one: numbers[one][lines], rows[~again], layout.count is not None)
    if again.any():
        text = Text(
            "The headings come again (row {rows}), and the parts are joined as one record. If they are separate tests, "
            "give each its own file.",
            "見出しが繰り返されています（{rows} 行目）。前後を1つの記録として連結します。別の実験であればファイルを分けてください。",
        )
        readings.warnings.append(text.fill(rows=listed(rows[again].tolist())))
    if layout.left_out:
        text = Text(
            "Left out, as a note and not a reading: row {rows}.",
            "{rows} 行目は測定値ではなく注記とみなし、除きました。",
        )
        readings.warnings.append(text.fill(rows=listed(layout.left_out)))
    if layout.count not in (None, len(lines)):
        text = Text(
            "The file announces {count} points, and has {found}. It is read as PEER text: mm, then kN.",
            "ファイルに記された点数は {count} ですが、実際は {found} です。PEER 形式（mm、kN の順）として読みます。",
        )
        readings.warnings.append(text.fill(count=layout.count, found=len(lines)))
    return readings._replace(name="" if source == "-" else Path(source).name, title=layout.title)


def _from_arrays(source: Any, wanted: Wanted) -> Readings:
    from pandas import Series, to_numeric

    is_pair = isinstance(source, tuple | list) and len(source) == 2
    if not is_pair and not (isinstance(source, Mapping) or hasattr(source, "columns")):
        raise InputError(
            f"A record is a file's path, a DataFrame or a pair (displacement, load), not {type(source).__name__}."
        )
    named = list(zip(("displacement", "load"), source, strict=True) if is_pair else source.items())
    if any(hasattr(type(values), "magnitude") for _, values in named):
        raise InputError("Give a record as plain numbers, and their units as x_unit and y_unit.")
    try:
        series = [Series(values) for _, values in named]
        arrays = [to_numeric(one, errors="coerce").to_numpy(float, na_value=np.nan) for one in series]
    except (ValueError, TypeError):
        raise InputError("Each column of a record must be a flat list of numbers.") from None
    if len(lengths := {len(array) for array in arrays}) != 1:
        raise InputError(f"The columns of a record must be of one length, and not of {sorted(lengths)}.")
    found = [
        columns.column(place, str(name)) for place, (name, _) in enumerate(named) if np.isfinite(arrays[place]).any()
    ]
    try:
        return _gather(found, wanted, lambda one: arrays[one.place], np.arange(len(arrays[0])) + 1, is_pair)
    except FileError as error:
        raise InputError(f"The record: {error}") from None


def read(source: Any, wanted: Wanted, options: ReadOptions) -> Readings:
    if not isinstance(source, str | PathLike):
        return _from_arrays(source, wanted)
    with about(source), without_collecting():
        return _from_file(source, wanted, options)
