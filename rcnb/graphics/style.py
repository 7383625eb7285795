"""The one palette (Okabe and Ito's, safe for colour-blind readers) and the way labels are written."""

import html
import re
from collections.abc import Callable
from functools import lru_cache

from rcnb.core.text import GREEK, LATIN_SUBSCRIPTS

INK = "#1f2933"
MUTED = "#66727f"
GRID = "#e4e8ec"
CONCRETE = "#eceeef"
BLUE = "#0072b2"
ORANGE = "#e69f00"
GREEN = "#009e73"
RED = "#d55e00"
PURPLE = "#cc79a7"
SKY = "#56b4e9"
SERIES = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, INK, "#8c6d31")  # the last is ours

FONT = "'Segoe UI', 'Helvetica Neue', Arial, 'Hiragino Sans', 'Yu Gothic UI', 'Noto Sans CJK JP', sans-serif"

_NAME = re.compile(r"(?<![A-Za-z0-9])([A-Za-z]+)((?:_[A-Za-z0-9]+)*)")


def _escape(text: str) -> str:
    return html.escape(text, quote=False)


@lru_cache(maxsize=2048)
def typeset(label: str, before: str, after: str, escape: Callable[[str], str] = _escape) -> str:
    """Escape a label, with Greek letters for their names and `before`/`after` round subscripts."""
    pieces, end = [], 0
    for match in _NAME.finditer(label):
        head, parts = match[1], match[2].split("_")[1:]
        if head == "fc":
            head, parts = "f", ["c", *parts]
        if not parts and (head not in GREEK or head == "psi"):  # which is also a unit
            continue
        subscript = ",".join(part if part in LATIN_SUBSCRIPTS else GREEK.get(part, part) for part in parts)
        pieces += [escape(label[end : match.start()]), GREEK.get(head, head)]
        if subscript:
            pieces.append(f"{before}{subscript}{after}")
        end = match.end()
    return "".join(pieces) + escape(label[end:])
