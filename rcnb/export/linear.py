"""One of Word's equations as a line of plain text, for the short form.

LibreOffice sets every equation in 12 points and never wraps one, so a member's numbers would take three pages.
"""

import re
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

_SPACED = re.compile(r"[=<>≤≥≈≠+−×]")
_SCRIPTS = {"sSub": ("sub",), "sSup": ("sup",), "sSubSup": ("sup", "sub")}


class Piece(NamedTuple):
    text: str
    emphases: tuple[str, ...] = ()  # em, sub, sup


class _NoLineError(Exception):
    """It has a part that one line cannot show."""


def _part(element: Element, name: str) -> Element:
    found = element.find(name)
    return Element(name) if found is None else found


def _text(element: Element) -> str:
    return "".join(one.text or "" for one in element.iter("t"))


def _in_brackets(pieces: list[Piece], within: tuple[str, ...]) -> list[Piece]:
    return [Piece("(", within), *pieces, Piece(")", within)]


def _operand(parent: Element, within: tuple[str, ...]) -> list[Piece]:
    """In brackets, unless it is one number, one symbol, or has its own."""
    pieces = _sequence(parent, within)
    return pieces if len(parent) == 1 and parent[0].tag != "f" else _in_brackets(pieces, within)


def _script(parent: Element, place: str, within: tuple[str, ...]) -> list[Piece]:
    if within:
        raise _NoLineError
    return _sequence(parent, () if _text(parent) in ("′", "°") else (place,))


def _pieces(element: Element, within: tuple[str, ...]) -> list[Piece]:
    tag, inside = element.tag, _part(element, "e")
    if tag == "r":
        is_italic = element.find("rPr") is None and _text(element).isalpha()
        return [Piece(_text(element), (*within, "em") if is_italic else within)]
    if tag == "f":
        return [*_operand(_part(element, "num"), within), Piece("/", within), *_operand(_part(element, "den"), within)]
    if tag == "rad":
        degree = _script(_part(element, "deg"), "sup", within) if _text(_part(element, "deg")) else []
        return [*degree, Piece("√", within), *_in_brackets(_sequence(inside, within), within)]
    if tag == "d" and len(element.findall("e")) == 1:
        ends = _part(element, "dPr")
        opening, closing = _part(ends, "begChr").get("val", "("), _part(ends, "endChr").get("val", ")")
        return [Piece(opening, within), *_sequence(inside, within), Piece(closing, within)]
    if tag in _SCRIPTS:
        pieces = _sequence(inside, within)
        if inside.find("f") is not None:
            pieces = _in_brackets(pieces, within)
        return pieces + [piece for place in _SCRIPTS[tag] for piece in _script(_part(element, place), place, within)]
    raise _NoLineError


def _is_sign(element: Element) -> bool:
    return element.tag == "r" and _SPACED.fullmatch(_text(element)) is not None


def _sequence(parent: Element, within: tuple[str, ...]) -> list[Piece]:
    pieces: list[Piece] = []
    children = list(parent)
    for at, child in enumerate(children):
        own, neighbours = _pieces(child, within), children[max(at - 1, 0) : at] + children[at + 1 : at + 2]
        if child.tag == "f" and not all(_is_sign(one) or _text(one) == "," for one in neighbours):
            own = _in_brackets(own, within)
        elif _is_sign(child) and at > 0 and not _is_sign(children[at - 1]) and not within:
            own = [Piece(f" {_text(child)} ")]
        elif _text(child) == "," and not within:
            own = [Piece(", ")]
        pieces += own
    return pieces


def as_line(equation: str) -> list[Piece] | None:
    """From an m:oMath element. None if it needs more than one line."""
    without_prefixes = re.sub(r"(</?| )[mw]:", r"\1", equation)
    try:
        pieces = _sequence(ElementTree.fromstring(without_prefixes), ())
    except _NoLineError:
        return None
    joined: list[Piece] = []
    for piece in pieces:
        if joined and joined[-1].emphases == piece.emphases:
            piece = Piece(joined.pop().text + piece.text, piece.emphases)
        joined.append(piece)
    return [Piece(re.sub(r"\s+", " ", piece.text), piece.emphases) for piece in joined]
