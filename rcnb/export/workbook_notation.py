"""Formulas that read bars and grades as they are typed in a cell.

They know only the plain forms. Each takes the text apart, puts it together again, and accepts it only if that gives the
same text. So a form that they do not know is refused, and never misread.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from rcnb.core import bars
from rcnb.export.formulas import NONE, number, string

Hide = Callable[[str, str], str]  # makes a hidden column of a key and its formula, and gives the cell

_GRADES = {"concrete": (["FC"], [""]), "steel": (["SD", "SR", "KSS", "USD"], ["", "A", "B"])}  # prefixes, suffixes


class BarCells(NamedTuple):
    """As the fields of `bars.Bars`, in mm. They have no value where the cell holds no bars."""

    area: str
    spacing: str
    size: str
    layer: str


def stored_key(name: str, part: str) -> str:
    """The key of a hidden column that holds the table's own bars as rcnb read them, in whatever form."""
    return f"table's {name} {part}"


def bars_example(steel: bars.Steel) -> str:
    return "2-D13@100" if steel.spaced else "4-D29, 7/4-D32"


def _listed(values: list[float]) -> str:
    return "{" + ",".join(number(value).text for value in values) + "}"


def _plain_bars(name: str, typed: str, steel: bars.Steel, hide: Hide) -> tuple[str, BarCells]:
    """Whether the cell is of the form 4-D29, 7/4-D32, D13@100 or 2-D13@100, and what that comes to."""
    text = hide(f"{name} text", f'IFERROR(UPPER(SUBSTITUTE({typed}," ","")),"")')
    counts = hide(f"{name} counts", f'IFERROR(LEFT({text},FIND("-D",{text})-1),"1")')
    slash, at = f'FIND("/",{counts}&"/")', f'FIND("@",{text}&"@")'
    outer = hide(f"{name} outer", f"IFERROR(INT(VALUE(LEFT({counts},{slash}-1))),0)")
    size = hide(f"{name} bar", f'IFERROR(VALUE(MID(LEFT({text},{at}-1),FIND("D",{text})+1,9)),0)')
    areas, sizes = _listed(list(bars.AREAS.values())), _listed(list(bars.AREAS))
    each = hide(f"{name} each", f"IFERROR(INDEX({areas},MATCH({size},{sizes},0)),0)")
    if steel.spaced:
        spacing = hide(f"{name} pitch", f"IFERROR(VALUE(MID({text},{at}+1,9)),0)")
        forms = [f'{outer}&"-D"&{size}&"@"&{spacing}']
        if not steel.legs:
            forms.append(f'"D"&{size}&"@"&{spacing}')
        low, high = bars._SPACING
        fits = f"{spacing}>={low},{spacing}<={high}"
        cells = BarCells(f"{outer}*{each}", spacing, size, "0")
    else:
        inner = hide(f"{name} inner", f"IFERROR(INT(VALUE(MID({counts},{slash}+1,9))),0)")
        forms = [f'{outer}&"-D"&{size}', f'{outer}&"/"&{inner}&"-D"&{size}']
        fits = f"{inner}>=0"
        cells = BarCells(f"({outer}+{inner})*{each}", NONE, size, f"{inner}/({outer}+{inner})")
    same = ",".join(f"EXACT({text},{form})" for form in forms)
    return hide(f"{name} plain", f"AND({outer}>0,{each}>0,{fits},OR({same}))"), cells


def read_bars(name: str, typed: str, steel: bars.Steel, stored: Callable[[str], str], hide: Hide) -> BarCells:
    """`stored(part)` is the cell of `stored_key(name, part)`. Those hold for as long as the text is the table's."""
    is_plain, plain = _plain_bars(name, typed, steel, hide)
    is_stored = f'IFERROR(AND({stored("text")}<>"",EXACT({typed},{stored("text")})),FALSE)'
    cells = []
    for part, formula in plain._asdict().items():
        cells.append(hide(f"{name} {part}", f"IF({is_plain},{formula},IF({is_stored},{stored(part)},{NONE}))"))
    return BarCells(*cells)


def grade_example(kind: str) -> str:
    return "Fc27" if kind == "concrete" else "SD345"


def is_plain_grade(text: str, kind: str) -> bool:
    """Whether `read_grade` knows this spelling."""
    prefixes, suffixes = _GRADES[kind]
    return bool(re.fullmatch(f"({'|'.join(prefixes)})[1-9][0-9]+({'|'.join(suffixes)})", text.upper()))


def read_grade(name: str, typed: str, kind: str, hide: Hide) -> str:
    """The cell of the strength that a grade names, in N/mm2."""
    prefixes, suffixes = _GRADES[kind]
    digits = text = hide(f"{name} text", f'IFERROR(UPPER(TRIM({typed})),"")')
    for letters in sorted(filter(None, prefixes + suffixes), key=len, reverse=True):
        digits = f'SUBSTITUTE({digits},{string(letters)},"")'
    strength = hide(f"{name} digits", f"IFERROR(INT(VALUE({digits})),0)")
    same = []
    for prefix in prefixes:
        same += [f"EXACT({text},{string(prefix)}&{strength}&{string(suffix)})" for suffix in suffixes]
    return hide(f"{name} grade", f"IF(AND({strength}>0,OR({','.join(same)})),{strength},{NONE})")
