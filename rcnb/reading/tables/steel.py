"""Bars that a schedule spreads over several columns, put together as their shorthand: faces, layers, sizes, spacings."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from rcnb.core import entry
from rcnb.core.definition import Input
from rcnb.core.text import Text
from rcnb.reading.cells.numbers import AmbiguousNumberError, is_blank, split_number, tidy
from rcnb.reading.cells.sheet import Unreadable
from rcnb.reading.tables.columns import TableColumn
from rcnb.reading.tables.headers import key
from rcnb.reading.tables.matching import FACES
from rcnb.reading.tables.naming import Offer
from rcnb.reading.tables.values import each_once, without_dittos
from rcnb.reading.tables.vocabulary import NO_STEEL


class IncompleteBars(Unreadable):
    __slots__ = ()
    reason = Text(
        "lacks the bars of a face or of an outer layer, or their size or number",
        "は片側の面、外側の段、または径・本数の記入が欠けている",
    )


@dataclass(eq=False)
class BarSet:
    """The columns of one face's bars, or of all the bars where the schedule names no faces."""

    kind: str  # a field of HeaderWords
    unit: str = ""  # of a plain number
    parts: dict[tuple[int, str], TableColumn] = field(default_factory=dict)  # by layer, and key of BAR_PARTS
    spacing_unit: str = ""

    @property
    def has_bars(self) -> bool:
        return any(part in ("bars", "size") for _, part in self.parts)

    @property
    def has_spacing(self) -> bool:
        return any(part == "spacing" for _, part in self.parts)


def bar_sets(offers: list[Offer]) -> tuple[list[BarSet], list[TableColumn]]:
    """One input's steel columns gathered by the word for their bars, and any two that claim the same place."""
    owners = {offer.match.owner for offer in offers if offer.match.owner}
    owners |= {key(offer.match.written) for offer in offers if not offer.match.owner and not offer.match.layer}
    sets: dict[str, BarSet] = {}
    for column, match, _ in offers:
        owner = match.owner or ("" if match.layer else key(match.written))
        if not owner and len(owners) == 1:  # 主筋, and beside it 2段目
            owner = next(iter(owners))
        bars, place = sets.setdefault(owner, BarSet(match.kind)), (match.layer or 1, match.part)
        if place in bars.parts and list(bars.parts[place].cells) != list(column.cells):
            return [], [bars.parts[place], column]
        bars.parts.setdefault(place, column)
        if match.part == "spacing":
            bars.spacing_unit = match.unit or column.unit
        elif match.part == "bars":
            bars.unit = bars.unit or match.unit
    whole = [bars for bars in sets.values() if bars.has_bars]
    for bars in sets.values():
        if bars.has_bars or len(whole) != 1:
            continue
        for place, column in bars.parts.items():  # an area, and beside it the stirrups' spacing
            if place[1] == "spacing" and not whole[0].has_spacing:
                whole[0].parts[place], whole[0].spacing_unit = column, bars.spacing_unit
    if len(whole) > 1:
        inner = [bars for bars in whole if all(layer > 1 for layer, _ in bars.parts)]
        if inner:  # a second layer, but of which bars?
            other = next(bars for bars in whole if bars is not inner[0])
            return [], [next(iter(other.parts.values())), next(iter(inner[0].parts.values()))]
    return sorted(whole, key=lambda bars: bars.kind in FACES), []


def _is_empty(cell: str) -> bool:
    return is_blank(cell) or tidy(cell).lower() in (*NO_STEEL, "0")


def _spaced(bars: BarSet, cell: str, spacing: str, mark: str | None) -> str:
    """Bars or an area, joined to their spacing as in 2-D13@100. What is not plainly both is left to fail as it is."""
    try:
        amount, gap = split_number(cell, mark), split_number(tidy(spacing).lstrip("@"), mark)
    except AmbiguousNumberError:
        return cell
    if gap is None or is_blank(cell) or "@" in tidy(cell) or (amount and not float(amount[0])):
        return cell
    if amount and not amount[1]:
        if bars.kind != "area" and not bars.unit:
            return cell
        cell = f"{amount[0]} {bars.unit or 'mm2'}"
    unit = gap[1] or bars.spacing_unit
    return f"{cell}@{gap[0]}" if unit == "mm" else f"{cell}@{gap[0]}{unit}"


def _layer(bars: BarSet, cells: dict[str, str], mark: str | None) -> str:
    text = cells.get("bars", cells.get("size", ""))
    if "bars" not in cells and tidy(text).isdigit() and not _is_empty(text):
        text = f"D{tidy(text)}"
    count = tidy(cells.get("count", cells.get("hoops", "")))
    if ("count" in cells or "hoops" in cells) and not tidy(text)[:1].isdigit():
        if count == "0":
            return ""
        if _is_empty(text):
            return text if _is_empty(count) else IncompleteBars(count)
        if not _is_empty(count):
            text = f"{count}-{text}" if "count" in cells else f"{count.removesuffix('組')}組-{text}"
    return _spaced(bars, text, cells["spacing"], mark) if "spacing" in cells else text


def _face(bars: BarSet, cells: Sequence[str], mark: str | None) -> str:
    """One case's bars, from its cell in each of the set's columns."""
    layers: list[dict[str, str]] = [{} for _ in range(max(layer for layer, _ in bars.parts))]
    for (layer, part), cell in zip(bars.parts, cells, strict=True):
        if isinstance(cell, Unreadable):
            return cell
        layers[layer - 1][part] = cell
    texts = [_layer(bars, layer, mark) for layer in layers]
    while len(texts) > 1 and _is_empty(texts[-1]):
        texts.pop()
    if len(texts) == 1:
        return texts[0]
    joined = "/".join(map(tidy, texts))
    return IncompleteBars(joined) if any(_is_empty(t) or isinstance(t, Unreadable) for t in texts) else joined


def _cells(bars: BarSet, mark: str | None) -> Sequence[str]:
    columns = [without_dittos(column.cells) for column in bars.parts.values()]
    if list(bars.parts) == [(1, "bars")]:
        return columns[0]
    return each_once(lambda *cells: _face(bars, cells, mark), *columns)


def _with_unit(cell: str, unit: str) -> str:
    return f"{cell} {unit}" if unit and cell.replace(".", "").isdigit() and not isinstance(cell, Unreadable) else cell


def _amount(spec: Input, text: str) -> tuple[float, float]:
    """Of equal areas, the one with more in an inner layer is the less. What cannot be read comes first, to fail."""
    found = entry.read(spec, text)
    bars = None if found.bars is None else found.bars.item()
    if bars:
        return bars.area, -bars.layer if bars.groups else 0.0
    return (float(found.values), 0.0) if found.problems is None and spec.symbol.unit else (-1.0, 0.0)


def _of_faces(spec: Input, sets: list[BarSet], *cells: str) -> tuple[str, str]:
    """One case's bars from those of each face; and if the faces differ, those of the face with more steel."""
    texts = [_with_unit(cell, bars.unit) for cell, bars in zip(cells, sets, strict=True)]
    for text in texts:
        if isinstance(text, Unreadable):
            return text, ""
    filled = [tidy(text) for text in texts if not _is_empty(text)]
    if not filled or sets[0].kind == "both_faces":
        return "+".join(filled), ""
    if len(filled) < len(texts):
        return IncompleteBars(", ".join(texts)), ""
    amounts = {text: _amount(spec, text) for text in filled}
    least = min(filled, key=amounts.__getitem__)
    if len(set(amounts.values())) == 1:
        return least, ""
    return least, max(filled, key=amounts.__getitem__)


def composed(spec: Input, sets: list[BarSet], mark: str | None) -> tuple[Sequence[str], Sequence[str]]:
    """Each case's bars, and those of its other face where that differs. Several sets are faces."""
    if len(sets) == 1:
        return _cells(sets[0], mark), ()
    found = each_once(partial(_of_faces, spec, sets), *(_cells(bars, mark) for bars in sets))
    return [text for text, _ in found], [other for _, other in found]
