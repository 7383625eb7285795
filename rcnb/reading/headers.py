"""A header as text: its words, its unit and multiplier, and what is left over. Every kind of table has this parser."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from rcnb.core.text import GREEK
from rcnb.core.units import LONGEST_UNIT, UnitError, factor
from rcnb.reading.cells.numbers import tidy
from rcnb.reading.vocabulary import FORCE_UNITS, LENGTH_UNITS, NO_UNIT, OTHER_UNITS, SHORT_WORDS, UNIT_SPELLINGS

LONGEST_HEADER = 200


def any_of(words: tuple[str, ...]) -> str:
    """A pattern for the longest of some words."""
    return "(?:" + "|".join(map(re.escape, sorted(words, key=len, reverse=True))) + ")"


_FORCE, _LENGTH = any_of(FORCE_UNITS), any_of(LENGTH_UNITS)
UNIT = re.compile(
    rf"{_FORCE}[ *·・.-]?{_LENGTH}|(?:{_FORCE}|kg|t|lb)\s?/\s?{_LENGTH}\^?[23]|{_FORCE}/{_LENGTH}|{_LENGTH}\^?[234]"
    rf"|in\.|{any_of((*FORCE_UNITS, *LENGTH_UNITS, *OTHER_UNITS))}|(?<![強角])度",
    re.IGNORECASE,
)
# ×10, x10^3, 10^-2, 1/100, 0.01, 1e3, 1000 and 千
MULTIPLIER = re.compile(
    r"(?:[x×*] ?)?(?:10(?:\^|\*\*)+(?P<power>[+-]?\d{1,2})|10(?P<minus>-\d)|1e(?P<e>[+-]?\d{1,2})|1/(?P<under>10+)"
    r"|(?P<plain>10+(?:,000)*|1(?:,000)+|0[.,]0*1))(?![\d.,])倍?|(?P<word>百万|千|万)",
    re.IGNORECASE,
)
# The usual units by their kind, as it takes pint half a second to say that two do not convert.
_USUAL = ("N, kN, tf", "N*mm, kN*m, tf*m", "kN/m", "mm, cm, m", "mm2, cm2", "N/mm2, MPa, kgf/cm2", "%, ", "deg")
_KINDS = {unit: kind for kind, units in enumerate(_USUAL) for unit in units.split(", ")}
_NUMBER_WORDS = {"千": 1e3, "万": 1e4, "百万": 1e6}
_LETTERS = str.maketrans(
    {letter: name for name, letter in GREEK.items()} | {letter.upper(): name.upper() for name, letter in GREEK.items()}
)
_IGNORED = re.compile(r"\\mathrm|[\s_\"{}$\\,.:*・、\-の]")
_PRIME = re.compile(r"['’′‘`\u0301]")
_PRIMED = re.compile(r"(?:rho|[adp])\w{0,2}'\w{0,2}", re.I | re.A)  # d', As' and rho' are of the compression steel
_BRACKETS = re.compile(r"(?:[(\[【〔<]|(?<![_^\w]){)+([^()\[\]【】〔〕<>{}]*)[)\]】〕>}]+")
# `d mm`, `d, mm`, `d / mm`, `d in mm`, `d_mm`, `有効高さmm`; but `_in` is as often "inner" as inches.
_SUFFIX = re.compile(r"\s+in\s+|\s*[,/:]\s*|\s+|_(?!in$)|(?<=[^\x00-\x7f])(?=[A-Za-z%°‰度])|(?=%)", re.I)
_LOOSE_MULTIPLIER = re.compile(r"(?:[×*]|(?<![A-Za-z])x|(?<!\d)(?=10\^|1/10))\s?(?=1|0[.,])", re.I)
LOOSE_KILO = re.compile(r"\b[kK] (?=N)")  # K N
_SUBSCRIPT_M = re.compile(r"(?:.*\s)?(?:\w|rho|gamma|sigma)_m", re.I)  # which is not metres
_LIKE_A_UNIT = re.compile(
    r"^(?-i:[a-z]{1,2}|[KT])\.?$|^[x×*]?\d\d|/|[百千万貫斤]|トン|キロ|ポンド|\b(?:ton|pound|kilo|mega|newton|kip|[km]n\b|kg|lb)",
    re.I,
)


class Vocabulary(NamedTuple):
    """What tells one kind of table from another."""

    name_of: Callable[[str], str | None]  # what a header names, if anything
    enough: int = 3  # a row that names so many things, with values under it, is the header
    most_rows: int = 5  # of the header, with its row of units
    every_row: bool = False  # each row after the header is a case, though it looks like a note or a total
    searched: int = 10_000  # rows, for the header
    units: tuple[str, ...] = ()  # in small letters, beyond those of every table


class Header(NamedTuple):
    """`Vu (design) [×10 kN]` has the words Vu, the unit kN and the multiplier 10, and design is left over."""

    words: str
    unit: str = ""
    multiplier: float = 1
    left_over: tuple[str, ...] = ()
    name: str | None = None  # what the words name

    def as_one_of(self, documented: str) -> "Header":
        """With a rarer unit taken from what is left over, if it converts to this one."""
        for word in () if self.unit else self.left_over:
            if word.isascii() and size_of(word, documented):
                return self._replace(unit=word, left_over=tuple(one for one in self.left_over if one != word))
        return self


@lru_cache(maxsize=8192)
def spelling(text: str) -> str:
    """A name without what is a matter of taste: f'_c, f c and fc are one."""
    name = _PRIME.sub("'", _IGNORED.sub("", tidy(text).translate(_LETTERS)))
    return name if _PRIMED.fullmatch(name) else re.sub("'|(?<=eps)ilon|var(?=eps)", "", name)


@lru_cache(maxsize=8192)
def key(text: str) -> str:
    return spelling(text).casefold().replace("剪断", "せん断")


@lru_cache(maxsize=512)
def keys(words: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(key, words))


@lru_cache(maxsize=4096)
def runs(header: str) -> frozenset[str]:
    """The keys of a header's words, alone and two or three together."""
    tokens = re.findall(r"[^\W_]+", tidy(header))
    return frozenset(key("".join(tokens[start : start + count])) for start in range(len(tokens)) for count in (1, 2, 3))


def mentions(header: str, words: tuple[str, ...]) -> bool:
    """Whether a header has one of these in it: English as a whole word, and Japanese anywhere."""
    whole, typed = runs(header), key(header)
    return any(word in (whole if word.isascii() else typed) for word in keys(words))


def size_of(unit: str, documented: str) -> float | None:
    """How many of the documented unit make one `unit`; None if it does not convert."""
    unit = re.sub(r"^(kN|tf)[·・. -]?(m)$", r"\1*\2", unit)
    if unit in _KINDS and documented in _KINDS and _KINDS[unit] != _KINDS[documented]:
        return None
    try:
        return factor(unit, documented) if len(unit) <= LONGEST_UNIT else None
    except UnitError:
        return None


def clean_unit(text: str) -> str:
    """A unit as `size_of` takes it, without its brackets; "" for none."""
    inside = _BRACKETS.fullmatch(tidy(text))
    unit = LOOSE_KILO.sub("k", inside[1].strip() if inside else tidy(text)).replace("^2", "2")
    if unit.lower() in NO_UNIT:
        return ""
    return UNIT_SPELLINGS.get(re.sub(r"(?<=\w)[ ·・.-](?=\w)", "*", unit.lower()), unit)


def may_be_unit(word: str) -> bool:
    """Whether an unknown word is like a unit or a multiplier."""
    return word.lower() not in SHORT_WORDS and bool(_LIKE_A_UNIT.search(word) or UNIT.fullmatch(word))


def multiplier_size(found: re.Match[str]) -> float:
    """Of a match of MULTIPLIER."""
    power = found["power"] or found["minus"] or found["e"]
    if power:
        return 10.0 ** int(power)
    if found["under"]:
        return 1 / int(found["under"])
    plain = found["plain"] or ""
    return _NUMBER_WORDS.get(found["word"]) or float(plain.replace(",", "." if plain[0] == "0" else ""))


def _amount(text: str, more: tuple[str, ...]) -> Header | None:
    """A unit, a multiplier, or both; None for any other text."""
    text, size = text.strip(), 1.0
    found = MULTIPLIER.match(text) or re.search(rf"\s*(?=[x×*])(?:{MULTIPLIER.pattern})$", text, re.I)
    if found:
        text, size = text[: found.start()] + text[found.end() :].lstrip(" x×*"), multiplier_size(found)
    unit = clean_unit(text)
    return Header("", unit, size) if not unit or UNIT.fullmatch(unit) or unit.lower() in more else None


def _without_suffix(words: str, more: tuple[str, ...]) -> Header:
    """`disp_mm` and `荷重 kN`. Without brackets, a lone letter is more often a symbol than a unit."""
    for gap in () if _SUBSCRIPT_M.fullmatch(words) or UNIT.fullmatch(words) else _SUFFIX.finditer(words):
        rest = words[gap.end() :]
        is_unit = UNIT.fullmatch(rest) or (rest.lower() in more and rest not in ("M", "T", "V", "S"))
        if gap.start() and is_unit and not (rest == "度" and words[gap.start() - 1] in "強角"):
            return Header(words[: gap.start()], clean_unit(rest))
    return Header(words)


@lru_cache(maxsize=8192)
def split_header(text: str, more: tuple[str, ...] = ()) -> Header:
    """A header taken apart. Whatever is in brackets and is no unit is left over, and so is a second unit."""
    text = LOOSE_KILO.sub("k", " ".join(tidy(text).split()))
    if len(text) > LONGEST_HEADER:
        return Header(text)
    amounts, left_over = [], []
    for inside in _BRACKETS.findall(text):
        whole = _amount(re.sub(r"^(?:単位|units?)\s*:", "", inside, flags=re.I), more)
        for part in [] if whole else re.split(r"[,、;]\s*", inside):
            amount = _amount(part, more)
            amounts += [amount] if amount else []
            left_over += [] if amount else [part.strip()]
        amounts += [whole] if whole else []
    words = " ".join(_BRACKETS.sub(" ", text).split())
    loose = _LOOSE_MULTIPLIER.search(words)
    amount = _amount(words[loose.start() :], more) if loose else None
    if loose and amount:
        words = words[: loose.start()].strip()
        amounts.append(amount)
    if not any(amount.unit for amount in amounts):
        amounts.append(_without_suffix(words, more))
        words = amounts[-1].words
    unit, *others = dict.fromkeys(amount.unit for amount in amounts if amount.unit) or [""]
    multiplier = next((amount.multiplier for amount in amounts if amount.multiplier != 1), 1)
    return Header(words, unit, multiplier, (*left_over, *others))


def split_unit_cell(text: str, more: tuple[str, ...] = ()) -> Header:
    """A cell of a row of units, in which every word is a unit or is left over."""
    whole = _amount(tidy(text), more)
    header = whole or split_header(text, more)
    outside = _amount(header.words, more)
    if outside is None or (outside.unit and header.unit):
        return header._replace(words="", left_over=(header.words, *header.left_over))
    return Header("", header.unit or outside.unit, header.multiplier * outside.multiplier, header.left_over)


def parse_header(text: str, vocabulary: Vocabulary, unit_cell: str = "") -> Header:
    """With what it names, and with its cell in a row of units. A bracket that is part of the name is not left over."""
    header = split_header(text, vocabulary.units)
    with_brackets = " ".join((header.words, *header.left_over))
    if header.left_over and vocabulary.name_of(with_brackets):
        header = header._replace(words=with_brackets, left_over=())
    under = split_unit_cell(unit_cell, vocabulary.units)
    second = [under.unit] if header.unit and under.unit not in ("", header.unit) else []
    multiplier = header.multiplier if header.multiplier != 1 else under.multiplier
    left_over = (*header.left_over, *under.left_over, *second)
    return Header(header.words, header.unit or under.unit, multiplier, left_over, vocabulary.name_of(header.words))


def stem(header: str) -> str:
    """A header without its unit, or whatever else is in brackets."""
    return split_header(header).words


def unit_of(header: str) -> str:
    return split_header(header).unit


def is_unit(cell: str, more: tuple[str, ...] = ()) -> bool:
    """Whether a cell is a unit and nothing else."""
    unit = clean_unit(cell)
    return UNIT.fullmatch(unit) is not None or unit.lower() in more or tidy(cell) in ("[-]", "(-)")


def split_bracket(text: str) -> tuple[str, str | None]:
    """A text as typed, and what is in the brackets that end it."""
    found = [*_BRACKETS.finditer(text)] if len(text) <= LONGEST_HEADER else []
    if found and found[-1].end() == len(text):
        return text[: found[-1].start()].strip(), found[-1][1].strip()
    return text, None
