"""Bars that a schedule spreads over several columns, put together as their shorthand: faces, layers, sizes, spacings."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from rcnb.core import entry
from rcnb.core.definition import Input
from rcnb.core.text import Text
from rcnb.reading.cells.numbers import AmbiguousNumberError, is_blank, split_number, tidy
from rcnb.reading.cells.sheet import Unreadable
from rcnb.reading.headers import key
from rcnb.reading.members.columns import Offer
from rcnb.reading.members.words import FACES
from rcnb.reading.table import Column
from rcnb.reading.values import each_once, without_dittos
from rcnb.reading.vocabulary import NO_STEEL


class IncompleteBars(Unreadable):
    __slots__ = ()
    reason = Text(
        "lacks the bars of a face or of an outer layer, or their size or number",
        "は片側の面、外側の段、または径・本数の記入が欠けている",
    )


class BarSet(NamedTuple):
    """The columns of one face's bars, or of all the bars where the schedule names no faces."""

    kind: str  # a field of HeaderWords
    parts: Mapping[tuple[int, str], Column]  # by layer, and key of BAR_PARTS
    unit: str = ""  # of a plain number

    def has(self, *parts: str) -> bool:
        return any(part in parts for _, part in self.parts)

    @property
    def spacing_unit(self) -> str:
        return next((column.unit for (_, part), column in self.parts.items() if part == "spacing"), "")

    def with_spacing(self, column: Column) -> "BarSet":
        return self if self.has("spacing") else self._replace(parts={**self.parts, (1, "spacing"): column})


def bar_sets(offers: list[Offer]) -> tuple[list[BarSet], list[Column]]:
    """One input's steel columns gathered by the word for their bars, and any two that claim the same place."""
    owners = {offer.match.owner for offer in offers if offer.match.owner}
    owners |= {key(offer.match.written) for offer in offers if not offer.match.owner and not offer.match.layer}
    sets: dict[str, BarSet] = {}
    for column, match, _ in offers:
        owner = match.owner or ("" if match.layer else key(match.written))
        if not owner and len(owners) == 1:  # 主筋, and beside it 2段目
            owner = next(iter(owners))
        bars, place = sets.get(owner, BarSet(match.kind, {})), (match.layer or 1, match.part)
        if place in bars.parts and not bars.parts[place].same_cells(column):
            return [], [bars.parts[place], column]
        unit = bars.unit or (match.rest.unit if match.part == "bars" else "")
        sets[owner] = bars._replace(parts={**bars.parts, place: bars.parts.get(place, column)}, unit=unit)
    whole = [bars for bars in sets.values() if bars.has("bars", "size")]
    for bars in sets.values():  # an area, and beside it the stirrups' spacing
        if len(whole) == 1 and not bars.has("bars", "size") and (1, "spacing") in bars.parts:
            whole = [whole[0].with_spacing(bars.parts[1, "spacing"])]
    inner = [bars for bars in whole if all(layer > 1 for layer, _ in bars.parts)]
    if inner and len(whole) > 1:  # a second layer, but of which bars?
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


def _of_faces(spec: Input, sets: Sequence[BarSet], *cells: str) -> tuple[str, str]:
    """One case's bars from those of each face: the lesser, and the other if it differs."""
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
    least, most = (pick(filled, key=amounts.__getitem__) for pick in (min, max))
    return least, "" if amounts[least] == amounts[most] else most


def on_both_faces(cell: str) -> str:
    """Bars at a spacing, unless the cell counts them itself."""
    is_lone = re.fullmatch(r"[DSφ]\d+ ?@ ?\d+", tidy(cell), re.I) and not isinstance(cell, Unreadable)
    return f"{cell}(両面)" if is_lone else cell


def composed(spec: Input, sets: Sequence[BarSet], mark: str | None) -> tuple[Sequence[str], Sequence[str]]:
    """Each case's bars, and those of its other face where they differ. Several sets are faces."""
    if len(sets) == 1:
        return _cells(sets[0], mark), ()
    found = each_once(partial(_of_faces, spec, sets), *(_cells(bars, mark) for bars in sets))
    return [least for least, _ in found], [other for _, other in found]
