"""Steel as engineers write it: `4-D29` or `7/4-D32` for an area, `2-D13@100` for bars at a spacing."""

import math
import re
from collections.abc import Callable
from functools import reduce
from operator import add
from typing import NamedTuple

from rcnb.core.expr import Expr, Number
from rcnb.core.text import Text
from rcnb.core.units import UnitError, factor

# JIS G 3112 deformed bars: nominal area in mm2, by size.
AREAS = {
    4: 14.05, 5: 21.98, 6: 31.67, 8: 49.51, 10: 71.33, 13: 126.7, 16: 198.6, 19: 286.5,
    22: 387.1, 25: 506.7, 29: 642.4, 32: 794.2, 35: 956.6, 38: 1140.0, 41: 1340.0, 51: 2027.0,
}  # fmt: skip
_SPACING = (20, 2000)  # mm
_ROUND = "φ"

_COUNT = r"\d{1,4}(?:本|組)?|[□口ロ]"
_GROUP = re.compile(rf"(?:({_COUNT})[-x×]?)?([DSφ])(\d{{1,2}})(?:[-x×]({_COUNT}))?", re.IGNORECASE | re.ASCII)
_LAYERS = re.compile(r"(\d{1,4}(?:/\d{1,4})+)([-x×]?[DSφ]\d{1,2})", re.IGNORECASE | re.ASCII)
_FACES = re.compile(r"[(-]?(?:(ダブル|両面|double)|シングル|片面|single)\)?$", re.IGNORECASE)
_COUNT_AFTER = re.compile(r"^([DSφ]\d{1,2})(@[^()@]+|)\((\d{1,2})(本|脚|組|-?legs?)\)$", re.I | re.A)  # D16@200(4本)
_AMOUNT = re.compile(r"(\d{1,9}(?:\.\d*)?)([a-z]+\^?2?)?", re.ASCII)


class Steel(NamedTuple):
    """How an input follows from bars: their area over `section`, and over their spacing if `spaced`."""

    section: Expr | None = None  # None where the input is the area itself
    spaced: bool = False
    legs: bool = False  # the count must be written, as D13@100 may mean one leg or two
    faces: bool = False  # the bars of both faces of a wall count


class BarGroup(NamedTuple):
    number: int
    size: int  # the number in the bar's name
    is_round: bool = False
    layer: int = 0  # counted from the face
    spacing: float | None = None

    @property
    def each(self) -> float:
        """The area of one bar."""
        return math.pi * self.size**2 / 4 if self.is_round else AREAS[self.size]


class Bars(NamedTuple):
    text: str
    groups: tuple[BarGroup, ...]  # none where an area was written
    area: float  # within one `spacing`, if they have one
    spacing: float | None

    @property
    def size(self) -> float:
        """Of the largest bar."""
        return max((group.size for group in self.groups), default=math.nan)

    @property
    def layer(self) -> float:
        """How far in their centroid lies from the outer layer, in layer spacings."""
        if not self.groups or not self.area:
            return math.nan
        return sum(group.layer * group.number * group.each for group in self.groups) / self.area


class BarsError(ValueError):
    """`reason` continues a sentence that names the value."""

    def __init__(self, en: str, ja: str, **fields: object) -> None:
        self.reason = Text(en, ja).fill(**fields)
        super().__init__(self.reason.en)


Named = Callable[[str, str, float], Expr]  # gives the term for a LaTeX symbol, its unit and its value


def _number(_latex: str, _unit: str, value: float) -> Expr:
    return Number(value)


def group_area(group: BarGroup, named: Named = _number) -> Expr:
    if group.is_round:
        return group.number * (math.pi * named(rf"\phi_{{{group.size}}}", "mm", group.size) ** 2 / 4)
    return group.number * named(rf"A_{{\mathrm{{D{group.size}}}}}", "mm2", group.each)


def as_formula(written: Bars, section: Expr | None, named: Named = _number) -> Expr:
    """The input that bars amount to, as the sheet and the workbook show it."""
    by_spacing: dict[float | None, list[Expr]] = {}
    for group in written.groups:
        by_spacing.setdefault(group.spacing, []).append(group_area(group, named))
    if not written.groups:
        by_spacing[written.spacing] = [named("A_{s}", "mm2", written.area)]
    terms = []
    for number, (spacing, areas) in enumerate(by_spacing.items(), 1):
        area = reduce(add, areas)
        if section is None:
            terms.append(area)
        elif spacing is None:
            terms.append(area / section)
        else:
            terms.append(area / (section * named("s" if len(by_spacing) == 1 else f"s_{{{number}}}", "mm", spacing)))
    return reduce(add, terms)


def _measure(text: str, documented: str, default: str | None = None) -> float | None:
    match = _AMOUNT.fullmatch(text)
    unit = match and (match[2] or default)
    try:
        return float(match[1]) * factor(unit, documented) if match and unit else None
    except UnitError:
        return None


def _count(written: str | None, bar: str, steel: Steel) -> int:
    if written is None:
        if steel.legs or not steel.spaced:
            example = f"2-{bar}@100" if steel.spaced else f"4-{bar}"
            raise BarsError(
                "needs the number of bars, as in {bars}", "には本数が必要である（例: {bars}）", bars=example
            )
        return 1
    if written.rstrip("本").isdigit():
        return int(written.rstrip("本"))
    if not steel.legs:
        raise BarsError("is written as hoops, which these bars are not", "は帯鉄筋の表記であり、この鉄筋には使えない")
    hoops = int(written[:-1]) if written.endswith("組") else 1
    return 2 * hoops


def _groups(text: str, steel: Steel) -> list[BarGroup]:
    """The bars before any @. Empty if the text names none."""
    if short := _LAYERS.fullmatch(text):
        text = "/".join(count + short[2] for count in short[1].split("/"))
    groups = []
    for layer, in_layer in enumerate(text.split("/")):
        for part in in_layer.split("+"):
            match = _GROUP.fullmatch(part)
            if not match or (match[1] and match[4]):
                return []
            kind, size = match[2], int(match[3])
            if kind != _ROUND and size not in AREAS:
                raise BarsError(
                    "names {bar}, which is not a JIS bar", "の {bar} は JIS の呼び名にない", bar=f"{kind.upper()}{size}"
                )
            if layer and steel.spaced:
                raise BarsError(
                    "has layers, which bars at a spacing cannot have", "は間隔で表す鉄筋であり、段数は書けない"
                )
            groups.append(BarGroup(_count(match[1] or match[4], kind + match[3], steel), size, kind == _ROUND, layer))
    return groups


def _spacing(tail: str | None, steel: Steel) -> float | None:
    """`tail` follows the @, if there is one."""
    if tail is None:
        if steel.spaced:
            raise BarsError("needs a spacing, as in 2-D13@100", "には間隔が必要である（例: 2-D13@100）")
        return None
    if not steel.spaced:
        raise BarsError(
            "has a spacing; write the number of bars, as in 4-D29", "には間隔ではなく本数を書く（例: 4-D29）"
        )
    spacing, (low, high) = _measure(tail, "mm", "mm"), _SPACING
    if spacing is None or not low <= spacing <= high:
        raise BarsError(
            "needs a spacing of {low} to {high} mm after the @, and nothing else",
            "の @ の後には {low}～{high} mm の間隔のみを書く",
            low=low,
            high=high,
        )
    return spacing


def _compact(text: str) -> str:
    compact = re.sub(r"[‐–—ー]", "-", "".join(text.split()))
    compact = re.sub(r"[Φϕ∅øØ]", _ROUND, compact)
    compact = re.sub(r"(?<![\dDS])(\d{1,2})φ(?!\d)", r"φ\1", compact)  # 9φ
    compact = re.sub(r"-?(?:@|ctc)", "@", compact, flags=re.IGNORECASE)
    return _COUNT_AFTER.sub(lambda found: f"{found[3]}{'組' if found[4] == '組' else ''}-{found[1]}{found[2]}", compact)


def parse(text: str, steel: Steel) -> Bars | None:
    """The bars that `text` names, or None if it names none. Raises BarsError."""
    compact = _compact(text)
    faces = _FACES.search(compact)
    if faces:
        compact = compact[: faces.start()]
    runs = compact.split("+") if compact.count("@") > 1 else [compact]
    groups: list[BarGroup] = []
    for run in runs:
        head, at, tail = run.partition("@")
        found = _groups(head, steel)
        if not found:
            area = None if steel.section is None or faces or len(runs) > 1 else _measure(head, "mm2")
            return None if area is None else Bars(text, (), area, _spacing(tail if at else None, steel))
        spacing = _spacing(tail if at else None, steel)
        groups += [group._replace(spacing=spacing) for group in found]

    doubled = bool(faces and faces[1])
    if not steel.faces and (doubled or (len(runs) > 1 and not steel.legs)):
        raise BarsError(
            "may be the bars of both faces; write only those that count, with their number",
            "は両面の鉄筋のおそれがある。有効な鉄筋のみを本数で書く",
        )
    if doubled and (len(runs) > 1 or any(group.number > 1 for group in groups)):
        raise BarsError(
            "may count the two faces twice; write D22@150ダブル or 2-D22@150",
            "は両面を二重に数えるおそれがある。D22@150ダブル または 2-D22@150 と書く",
        )
    if doubled:
        groups = [group._replace(number=2) for group in groups]
    spacing = groups[0].spacing
    area = sum(group.number * group.each * ((spacing or 1) / (group.spacing or 1)) for group in groups)
    return Bars(text, tuple(groups), area, spacing)
