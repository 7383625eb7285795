"""What the cells and rows of a record's file are: numbers, words, headings, summaries."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise

import numpy as np

from rcnb.core.entry import quote
from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.grid import Grid
from rcnb.reading.cells.numbers import is_blank, parse_number, split_number, tidy
from rcnb.reading.cells.sheet import Unreadable
from rcnb.reading.headers import clean_unit, is_unit, key, keys, size_of, split_header
from rcnb.reading.records.words import SUMMARIES, UNITS
from rcnb.reading.table import cell_at

_SAMPLE = 200  # rows
NO_READING = re.compile(
    r"[+-]?(nan|n/?a|null|none|inf|over\w*|open|err\w*|burn\w*)|#.*|=.*|\W+|欠測|断線", re.IGNORECASE
)
_TWO_HALVES = re.compile(r"\d+([eE][+-]?\d+)?[\t; ]+[+-]?\d[\d\s]*")


def is_number(cell: str) -> bool:
    return len(cell) < 60 and parse_number(cell) is not None


def is_word(cell: str) -> bool:
    return not (is_blank(cell) or is_number(cell) or NO_READING.fullmatch(tidy(cell)))


def filled_width(row: Sequence[str]) -> int:
    return max((place + 1 for place, cell in enumerate(row) if cell.strip()), default=0)


def rejoined(row: Sequence[str], width: int) -> list[str]:
    """Headings that were split at spaces, with each unit back beside its name."""
    cells: list[str] = []
    for word in row:
        if cells and not is_unit(cells[-1], UNITS) and (word[0] in "([（" or (len(word) > 1 and is_unit(word, UNITS))):
            cells[-1] += f" {word}"
        elif word.strip("#%"):
            cells.append(word)
    ends = [place + 1 for place, cell in enumerate(cells) if split_header(cell, UNITS).unit]
    if len(cells) > width == len(ends):  # names of several words, each closed by its unit
        return [" ".join(cells[start:end]) for start, end in pairwise([0, *ends])]
    return cells


def is_summary(row: Sequence[str]) -> bool:
    return not keys(SUMMARIES).isdisjoint(map(key, row))


def _spread(grid: Grid) -> list[list[str]]:
    spread = np.unique(np.linspace(0, len(grid.rows) - 1, _SAMPLE).astype(int))
    places = np.unique(np.minimum(np.r_[spread, spread + 1], len(grid.rows) - 1))  # pairs, as every other may be empty
    return [grid.rows[at] for at in places]


def sample(grid: Grid) -> list[list[str]]:
    """Rows of two numbers or more, from all along the sheet. A sheet without any holds no record."""
    return [row for row in _spread(grid) if len(list(islice(filter(is_number, row), 2))) == 2]


def check_commas(grid: Grid) -> None:
    """Split at its decimal commas, `1,5 2,5` would be the numbers 1 and 5, with `5 2` between them."""
    rows = sample(grid) if grid.separator == "," else []
    split = [row for row in rows if any(_TWO_HALVES.fullmatch(cell) and not is_number(cell) for cell in row[1:-1])]
    if len(split) * 2 > len(rows) and not any("." in cell for row in split for cell in row[1:]):
        row = quote(",".join(split[0]))
        raise FileError(
            Text(
                "it is not clear where the columns part in {row}. Save it with decimal points, or with semicolons "
                "between the columns and no spaces inside the numbers.",
                "{row} の列の区切りを判別できません。小数点をピリオドにするか、列をセミコロンで区切って保存してください。",
            ).fill(row=row)
        )


def take_off_units(grid: Grid) -> dict[int, str]:
    """For each column whose cells mostly end in one length or force, as `1.5 mm`: that unit, now gone from them."""
    found: Counter[tuple[int, str]] = Counter()
    rows = [row for row in _spread(grid) if filled_width(row)]
    for row in rows:
        for place, cell in enumerate(row):
            parts = split_number(cell, ".") if len(cell) < 60 and not cell[-1:].isdigit() else None
            if parts:
                found[place, parts[1]] += 1
    usual = (key for key, count in found.items() if count * 2 > len(rows))
    units = {place: unit for place, unit in usual if _is_length_or_force(clean_unit(unit))}
    for place, unit in units.items():
        for row in grid.rows:
            number = tidy(cell_at(row, place)).removesuffix(unit).strip()
            if number[-1:].isdigit() and not isinstance(row[place], Unreadable):
                row[place] = number
    return units


def _is_length_or_force(unit: str) -> bool:
    return is_unit(unit, UNITS) and bool(size_of(unit, "mm") or size_of(unit, "kN"))
