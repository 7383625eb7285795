"""Formulas that read bars and grades as they are typed in a cell.

They know only the plain forms. Each takes the text apart, puts it together again, and accepts it only if that gives the
same text. So a form that they do not know is refused, and never misread.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from rcnb.core import bars
from rcnb.core.entry import OLD_CONCRETE_GRADE
from rcnb.workbook.formulas import NONE, listed, string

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


class _Group(NamedTuple):
    """Cells for bars of one size. The size and the area are 0 where the text names none."""

    number: str
    size: str
    each: str

    @property
    def text(self) -> str:
        return f'{self.number}&"-D"&{self.size}'


def _group(key: str, text: str, hide: Hide) -> _Group:
    text = hide(key, text)
    count = hide(f"{key} count", f'IFERROR(INT(VALUE(LEFT({text},FIND("-",{text}&"-")-1))),1)')
    size = hide(f"{key} size", f'IFERROR(VALUE(MID({text},FIND("D",{text})+1,9)),0)')
    areas, sizes = listed(list(bars.AREAS.values())), listed(list(bars.AREAS))
    return _Group(count, size, hide(f"{key} each", f"IFERROR(INDEX({areas},MATCH({size},{sizes},0)),0)"))


def _spaced_bars(name: str, text: str, steel: bars.Steel, hide: Hide) -> tuple[str, BarCells]:
    """Whether the text is of the form 2-D13@100 or D13@100, and what that comes to."""
    at = f'FIND("@",{text}&"@")'
    one = _group(f"{name} bars", f"LEFT({text},{at}-1)", hide)
    spacing = hide(f"{name} pitch", f"IFERROR(VALUE(MID({text},{at}+1,9)),0)")
    forms = [one.text] if steel.legs else [one.text, f'"D"&{one.size}']
    same = ",".join(f'EXACT({text},{form}&"@"&{spacing})' for form in forms)
    low, high = bars._SPACING
    is_plain = f"AND({one.number}>0,{one.each}>0,{spacing}>={low},{spacing}<={high},OR({same}))"
    return is_plain, BarCells(f"{one.number}*{one.each}", spacing, one.size, "0")


def _counted_bars(name: str, text: str, hide: Hide) -> tuple[str, BarCells]:
    """Whether the text is of the form 4-D29, 2-D29+2-D25, 7-D32/4-D29 or 7/4-D32, and what that comes to."""
    cut = f'FIND("/",SUBSTITUTE({text},"+","/")&"/")'
    first = _group(f"{name} first", f"LEFT({text},{cut}-1)", hide)
    second = _group(f"{name} second", f"MID({text},{cut}+1,20)", hide)
    forms = [
        f"AND({first.each}>0,EXACT({text},{first.text}))",
        f'AND({second.each}>0,EXACT({text},{first.number}&"/"&{second.text}))',
        *(f'AND({first.each}*{second.each}>0,EXACT({text},{first.text}&"{sign}"&{second.text}))' for sign in "/+"),
    ]
    inner = f"{second.number}*{second.each}"
    area = f"{first.number}*IF({first.each}>0,{first.each},{second.each})+{inner}"
    layer = f'IF(MID({text},{cut},1)="/",{inner}/({area}),0)'
    is_plain = f"AND({first.number}>0,{second.number}>0,OR({','.join(forms)}))"
    return is_plain, BarCells(area, NONE, f"MAX({first.size},{second.size})", layer)


def read_bars(name: str, typed: str, steel: bars.Steel, stored: Callable[[str], str], hide: Hide) -> BarCells:
    """`stored(part)` is the cell of `stored_key(name, part)`. Those hold for as long as the text is the table's."""
    text = hide(f"{name} text", f'IFERROR(UPPER(SUBSTITUTE({typed}," ","")),"")')
    condition, plain = _spaced_bars(name, text, steel, hide) if steel.spaced else _counted_bars(name, text, hide)
    is_plain = hide(f"{name} plain", condition)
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
    is_clear = f"{strength}>0,{strength}<{OLD_CONCRETE_GRADE}" if kind == "concrete" else f"{strength}>0"
    return hide(f"{name} grade", f"IF(AND({is_clear},OR({','.join(same)})),{strength},{NONE})")
