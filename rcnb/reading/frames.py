"""`model.table`: a table of cases in, and its result table out as a DataFrame."""

from __future__ import annotations

import re
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from rcnb.cases.table import GIVEN, LOAD_CASE, NOT_USED, CaseTable
from rcnb.core.definition import ModelSpec
from rcnb.core.entry import Entry, picked
from rcnb.core.errors import UserError
from rcnb.core.text import Text
from rcnb.core.units import SYSTEMS, Locale
from rcnb.reading.options import ReadOptions
from rcnb.reading.read import read_members
from rcnb.views.columns import result_headings

_LONG = 200  # rows, from which it pays to take numbers as they are, and not cell by cell
_SAMPLE = 12
_PLACE = re.compile(r"(?:Row \d+(?:, columns? [A-Z, ]+)?|\d+ ?行目(?: [A-Z, ]+ 列)?): ")
_NO_CASE = Text(
    "This row is empty, a note or a total, and so is no case.", "この行は空欄、注記または合計であり、ケースではない。"
)


def _is_numbers(column: pd.Series[Any]) -> bool:
    return column.dtype.kind in "fiu"


def _sample(frame: pd.DataFrame, numbers: dict[str, Any]) -> pd.DataFrame:
    """Rows that show the reader all that it asks about: each column's least and greatest value, and a blank."""
    rows = set(range(_SAMPLE))
    for values in numbers.values():
        blank = np.isnan(values)
        rows.add(int(blank.argmax()))
        if not blank.all():
            rows.update((int(np.nanargmin(values)), int(np.nanargmax(values))))
    for name in frame.columns.difference(list(numbers), sort=False):
        rows.add(int(frame[name].notna().to_numpy().argmax()))
        if "demand" in numbers and name != "case":  # it may be another force, and somewhere larger
            other = pd.to_numeric(frame[name], errors="coerce").to_numpy(dtype=float, na_value=np.nan)
            rows.add(int(np.nan_to_num(abs(other) / np.fmax(abs(numbers["demand"]), 1e-9)).argmax()))
    return frame.iloc[sorted(rows)]


def _plain_numbers(frame: pd.DataFrame, definition: ModelSpec, options: ReadOptions) -> CaseTable | None:
    """A long frame whose inputs are numbers under their own names, read whole. None for any other.

    The reader is shown a sample first, and must take that just so.
    """
    if len(frame) < _LONG or definition.segmented or options.map or not frame.columns.is_unique:
        return None
    if not set(options.set).isdisjoint(frame.columns):
        return None
    names = [name for name in definition.inputs if name in frame.columns]
    if not all(_is_numbers(frame[name]) and not definition.symbols[name].choices for name in names):
        return None
    numbers = {name: frame[name].to_numpy(dtype=float, na_value=np.nan) for name in names}
    if any(np.isinf(values).any() for values in numbers.values()):
        return None
    blank_counts = sum(np.isnan(numbers[name]).astype(int) for name in names if definition.is_required(name))
    if np.any(blank_counts > 1):  # such a row may be a note or a total
        return None
    sample = _sample(frame, numbers)
    try:
        read = read_members(sample, definition, options)
    except UserError:
        return None
    fixed = {name: found for name, found in read.entries.items() if name in options.set}
    if len(read.names) != len(sample) or read.doubts or read.other_faces or set(read.entries) != {*names, *fixed}:
        return None
    entries = {name: Entry(values, ~np.isnan(values)) for name, values in numbers.items()}
    for name in set(names) - set(fixed):
        expected = sample[name].to_numpy(dtype=float, na_value=np.nan)
        if not np.array_equal(read.entries[name].values, expected, equal_nan=True):
            return None
    first = np.zeros(len(frame), dtype=int)
    for name, found in fixed.items():
        entries[name] = picked(found, first)
    columns: dict[str, Any] = {name: [read.columns[name][0]] * len(frame) for name in fixed if name in read.columns}
    row_numbers = range(_first_row(frame), _first_row(frame) + len(frame))
    return CaseTable(definition, [""] * len(frame), row_numbers, columns, [], entries)


def _no_cases(frame: pd.DataFrame, definition: ModelSpec) -> CaseTable:
    """A filter may leave no row, which in a file would be a mistake."""
    names = [name for name in definition.inputs if name in frame.columns or definition.is_required(name)]
    return CaseTable(definition, [], [], {}, [], dict.fromkeys(names, Entry(np.empty(0), np.empty(0, dtype=bool))))


def _first_row(frame: pd.DataFrame) -> int:
    """Its number, as a spreadsheet counts below the header."""
    return frame.columns.nlevels + 1


def _as_numbers(cells: Any) -> Any:
    """An input's column holds what was typed. Where that is all numbers, pandas can work with it."""
    try:
        return np.array([float(cell) if cell != "" else np.nan for cell in cells])
    except ValueError:
        return cells


def _with_numbers(table: CaseTable, results: dict[str, Any]) -> dict[str, Any]:
    inputs = [header for header in table.columns if header not in table.others and header != LOAD_CASE]
    return {
        header: _as_numbers(cells) if header in inputs and isinstance(cells, list | tuple) else cells
        for header, cells in results.items()
    }


def _beside(frame: pd.DataFrame, table: CaseTable, results: dict[str, Any], say: Locale) -> pd.DataFrame:
    """The frame as it is, and after it what the result table adds."""
    has = {str(name) for name in (*frame.columns, *frame.index.names)}
    added = {}
    for header, cells in results.items():
        if header == "case" or header.endswith((GIVEN, NOT_USED)):
            continue
        is_computed = header not in table.columns or header + GIVEN in results
        is_set = header + NOT_USED in results
        if is_computed or is_set or not (header in has or header in table.others):  # what `set` and `forces` add
            added[header] = cells
    added["message"] = np.array(added["message"], dtype=object)
    for row in np.flatnonzero(np.asarray(added["status"]) == "error").tolist():
        added["message"][row] = _PLACE.sub("", added["message"][row])  # the frame's own index says where it is
    right = pd.DataFrame(_with_numbers(table, added), copy=False)
    if len(right) != len(frame):
        right.index = pd.Index(table.row_numbers) - _first_row(frame)
        right = right.reindex(range(len(frame)))
        right = right.fillna({"status": "error", "message": say(_NO_CASE), "verdict": ""})

    left = frame.reset_index(drop=True)
    ours = {name for units in SYSTEMS for name in result_headings(table.definition, Locale(units=units))} | set(added)
    is_earlier_result = [name in ours and name not in table.columns for name in left.columns]
    if any(is_earlier_result):
        left = left.loc[:, np.logical_not(is_earlier_result)]
    if frame.columns.nlevels > 1:
        levels: list[Any] = [right.columns, *[[""] * len(right.columns)] * (frame.columns.nlevels - 1)]
        right.columns = pd.MultiIndex.from_arrays(levels)
    else:
        left = left.rename(columns={name: name + (NOT_USED if name + NOT_USED in results else GIVEN) for name in added})
    return pd.concat([left, right], axis=1).set_axis(frame.index)


def result_frame(
    cases: str | PathLike[str] | pd.DataFrame, definition: ModelSpec, options: ReadOptions, forces: Any, say: Locale, codes: bool
) -> tuple[pd.DataFrame, list[Text]]:  # fmt: skip
    """The result table, and what the user must be told of the reading."""
    table = None
    if isinstance(cases, pd.DataFrame) and len(cases) == 0:
        table = _no_cases(cases, definition)
    elif isinstance(cases, pd.DataFrame) and forces is None:
        table = _plain_numbers(cases, definition, options)
    table = table or read_members(cases, definition, options, forces)
    results = table.results(say, codes)
    if isinstance(cases, pd.DataFrame):
        return _beside(cases, table, results, say), table.left_out
    return pd.DataFrame(_with_numbers(table, results)), table.left_out
