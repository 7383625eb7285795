"""A table as plain rows and columns, with widths that fit the page."""

import re
from itertools import product
from typing import NamedTuple

from rcnb.export import breaks
from rcnb.export.content import WIDTH
from rcnb.export.tree import Node

SIZE, SMALL = 8.0, 7.0  # of the type, in points
_PADDING = 9.0
_LONGEST = 14.0  # em; a longer word may be cut anywhere
WIDEST_MATHS = 25.0  # em; a column need not be wider for the sake of a formula
_WORD = re.compile(r"[^ \u2e80-\U0003ffff]+|\S")  # Japanese may break between any two characters


class PrintedTable(NamedTuple):
    head: list[list[Node]]
    body: list[list[Node]]
    widths: list[float]  # in points
    size: float
    notes: list[Node | None]  # for each row of the body, what is said on a line of its own within it


def _letter_width(letter: str) -> float:
    if ord(letter) > 0x24FF:
        return 1
    if letter in " .,:;'|ijl()":
        return 0.3
    if letter in "mwMW%@":
        return 0.9
    return 0.68 if letter.isupper() else 0.57


def em(text: str) -> float:
    """Roughly how wide text is."""
    return sum(map(_letter_width, text))


def side(cell: Node) -> str:
    """left, center or right."""
    return cell.attrs.get("side", "left")


def _extent(cell: Node | str) -> tuple[float, float]:
    """The least width that a cell needs, and its width on one line, in em."""
    if isinstance(cell, str):
        return min(max(map(em, _WORD.findall(cell)), default=0), _LONGEST), em(cell)
    if cell.tag in ("tex", "formula", "img"):
        whole = min(float(cell.attrs["width"]) / SIZE, _LONGEST) if cell.tag == "img" else breaks.width(cell.text) * 1.1
        return min(whole, 1.1 * WIDEST_MATHS), whole
    parts = [_extent(child) for child in cell.children]
    factor = 1.08 if cell.tag in ("strong", "th", "code") else 1
    least = max((part[0] for part in parts), default=0)
    if " " not in cell.text.strip() and cell.text.isascii():
        least = max(least, min(sum(part[0] for part in parts), _LONGEST))
    return factor * least, factor * sum(part[1] for part in parts)


def _span(cell: Node, name: str) -> int:
    text = cell.attrs.get(name, "")
    return min(int(text), 1000) if text.isdecimal() and int(text) else 1


def _rows(parent: Node) -> list[Node]:
    rows = []
    for node in parent.nodes:
        rows += [node] if node.tag == "tr" else _rows(node)
    return rows


def _side_given(cell: Node, table: Node) -> str:
    given = re.search(r"(?:text-align: *|^)(left|center|right)", cell.attrs.get("style") or cell.attrs.get("align", ""))
    if given:
        return given[1]
    return "right" if "dataframe" in table.attrs.get("class", "") else "left"


def _cells(table: Node) -> list[list[Node]]:
    """A cell that spans others keeps the first place, and leaves the rest empty."""
    rows, places = _rows(table), dict[tuple[int, int], Node]()
    for y, row in enumerate(rows):
        x = 0
        for cell in row.nodes:
            while (y, x) in places:
                x += 1
            down, across = min(_span(cell, "rowspan"), len(rows) - y), _span(cell, "colspan")
            for place in product(range(y, y + down), range(x, x + across)):
                places[place] = Node("td")
            places[y, x] = cell
            cell.attrs["side"] = _side_given(cell, table)
    columns = range(max((x + 1 for _, x in places), default=0))
    return [[places.get((y, x), Node("td")) for x in columns] for y in range(len(rows))]


def _widths(least: list[float], most: list[float]) -> list[float]:
    """As a browser shares out the width, but short columns are the first to get a whole line."""
    if sum(most) <= WIDTH:
        return [one * WIDTH / sum(most) for one in most]
    widths = list(least)
    for done, at in enumerate(sorted(range(len(most)), key=lambda at: most[at] - least[at])):
        widths[at] += min(most[at] - least[at], (WIDTH - sum(widths)) / (len(most) - done))
    return widths


def abreast(lines: Node, room: float) -> list[list[Node]]:
    """The items of a list of formulas in rows, two in each where both fit in half of `room`, which is in em."""
    rows: list[list[Node]] = []
    has_room = False
    for item in lines.nodes:
        is_narrow = _extent(item)[1] < 0.47 * room
        if is_narrow and has_room:
            rows[-1].append(item)
        else:
            rows.append([item])
        has_room = is_narrow and not has_room
    return rows


def grids(table: Node, slack: float = 1) -> list[PrintedTable]:
    """One grid; or, for a table too wide even in small type, several, which repeat the first column.

    `slack` is how much wider than ours the reader's font may be.
    """
    rows = _cells(table)
    if not rows or not rows[0]:
        return []
    notes: list[Node | None] = [None] * len(rows)
    if table.role == "summary" and len(rows[0]) > 2:
        notes = [cell if cell.text.strip() else None for cell in [row.pop() for row in rows]]
    heads = sum(len(_rows(node)) for node in table.nodes if node.tag == "thead")
    if not heads and len(rows) > 1 and all(cell.tag == "th" for cell in rows[0]):
        heads = 1
    extents = []
    for cells in zip(*rows, strict=True):
        leasts, mosts = zip(*map(_extent, cells), strict=True)
        extents.append((slack * max(leasts), slack * max(mosts)))
    size = SIZE if sum(least * SIZE + _PADDING for least, _ in extents) <= WIDTH else SMALL
    least = [narrowest * size + _PADDING for narrowest, _ in extents]
    most = [widest * size + _PADDING for _, widest in extents]
    parts = [[0]]
    for column in range(1, len(extents)):
        if len(parts[-1]) > 1 and sum(least[at] for at in (*parts[-1], column)) > WIDTH:
            parts.append([0])
        parts[-1].append(column)
    made = []
    for part in parts:
        chosen = [[row[at] for at in part] for row in rows]
        widths = _widths([least[at] for at in part], [most[at] for at in part])
        made.append(PrintedTable(chosen[:heads], chosen[heads:], widths, size, notes[heads:]))
    return made
