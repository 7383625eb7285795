"""A header as text: its spelling, and its unit."""

import re
from functools import lru_cache

from rcnb.core.definition import Input
from rcnb.core.units import LONGEST_UNIT, UnitError, factor
from rcnb.reading.cells.numbers import tidy

LONGEST_HEADER = 200
_GREEK = {
    "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "eps", "θ": "theta", "ν": "nu", "μ": "mu", "ρ": "rho",
    "σ": "sigma", "τ": "tau", "φ": "phi",
}  # fmt: skip
_LETTERS = str.maketrans(_GREEK | {letter.upper(): name.upper() for letter, name in _GREEK.items()})
_IGNORED = re.compile(r"\\mathrm|[\s_\"{}$\\,.:*・、\-の]")
_PRIME = re.compile(r"['’′‘`\u0301]")
_PRIMED = re.compile(r"(?:rho|[adp])\w{0,2}'\w{0,2}", re.I | re.A)  # d', As' and rho' are of the compression steel
_BRACKET = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\]|\(([^()]*)\)|【([^【】]*)】|〔([^〔〕]*)〕|<([^<>]*)>)", re.S)
UNIT = re.compile(
    r"(?:[kM]?N|kgf|tf)[ *·・.-]?[cm]?m|"
    r"(?:[kM]?N|kgf?|tf?|lbf?|kips?)\s?/\s?(?:[cm]?m|in)\^?[23]|(?:[kM]?N|kgf|tf)/[cm]?m|"
    r"(?:[cm]?m|in)\^?[234]|[kMG]?Pa|[pk]si|[cm]?m|in(?:ch(?:es)?|\.)?|ft"
    r"|[kM]?N|kgf|tonf|tf|kips?|lbf|deg(?:rees?)?|rad|percent|pct|[%‰°]|(?<![強角])度",
    re.IGNORECASE,
)
# `d mm`, `d, mm`, `d / mm`, `d in mm`, `d_mm`, `有効高さmm`; but `_in` is as often "inner" as inches.
_SUFFIX = re.compile(
    rf"(.+?)(?:\s+in\s+|\s*[,/:]\s*|\s+|_(?!in$)|(?<=[^\x00-\x7f])|(?=%))({UNIT.pattern})", re.I | re.S
)
_SUBSCRIPT_M = re.compile(r"(?:\w|rho|gamma|sigma)_m", re.I)  # which is not metres
_NO_UNIT = frozenset({"", "-", "--", "ー", "1", "ratio", "比", "無次元"})
_WEIGHTS = {"kg/cm2": "kgf/cm2", "kg/mm2": "kgf/mm2", "t/m2": "tf/m2", "t/cm2": "tf/cm2", "t": "tf", "lb/in2": "psi"}


@lru_cache(maxsize=8192)
def spelling(text: str) -> str:
    """A name without what is a matter of taste: f'_c, f c and fc are one."""
    name = _PRIME.sub("'", _IGNORED.sub("", tidy(text).translate(_LETTERS)))
    return name if _PRIMED.fullmatch(name) else re.sub("'|(?<=eps)ilon|var(?=eps)", "", name)


def key(text: str) -> str:
    return spelling(text).casefold().replace("剪断", "せん断")


@lru_cache(maxsize=512)
def keys(words: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(key, words))


def split_bracket(text: str) -> tuple[str, str | None]:
    """A header, and what is in the brackets that end it."""
    doubled = re.fullmatch(r"(.*)\[\(([^()]*)\)\]", text, re.S)  # width [(mm)]
    if doubled:
        return doubled[1].strip(), doubled[2].strip()
    match = _BRACKET.fullmatch(text) if len(text) <= LONGEST_HEADER else None
    return (match[1], match[match.lastindex or 0].strip()) if match else (text, None)


def clean_unit(text: str) -> str:
    """A unit without its brackets, and "" for none. Older tables write kg and t for kgf and tf."""
    before, inside = split_bracket(tidy(text))
    unit = inside if inside is not None and not before else tidy(text)
    unit = re.sub(r'^(?:in\.|")$', "in", unit.replace("^2", "2"))
    return "" if unit.lower() in _NO_UNIT else _WEIGHTS.get(unit.lower(), unit)


def size_of(unit: str, documented: str) -> float | None:
    """How many of the documented unit make one `unit`; None if it does not convert."""
    try:
        return factor(unit, documented) if len(unit) <= LONGEST_UNIT else None
    except UnitError:
        return None


def fits(unit: str, spec: Input) -> bool:
    """Whether a column of this input can be in `unit`."""
    if not unit or spec.symbol.choices:
        return not unit
    return any(size_of(unit, kind) for kind in (spec.symbol.unit, *(["mm2"] if spec.bars else [])))


def split_suffix(text: str) -> tuple[str, str | None]:
    """A header, and the unit that ends it without brackets."""
    suffix = _SUFFIX.fullmatch(text) if len(text) <= LONGEST_HEADER else None
    return (suffix[1], suffix[2]) if suffix else (text, None)


def stem(header: str) -> str:
    """A header without its unit, or whatever else is in brackets."""
    if _SUBSCRIPT_M.fullmatch(tidy(header)):
        return tidy(header)
    before, unit = split_suffix(tidy(header))
    return before if unit else split_bracket(before)[0]


def after_stem(header: str) -> str:
    """What follows the stem, which may be a unit."""
    rest = tidy(header).removeprefix(stem(header))
    return clean_unit(re.sub(r"^\s*(?:in\s|[_,/:])", "", rest))


def unit_of(header: str) -> str:
    """The unit that ends a header, or "" if none that we know does."""
    rest = after_stem(header)
    return rest if UNIT.fullmatch(rest) else ""


def runs(header: str) -> set[str]:
    """The keys of a header's words, alone and two or three together."""
    tokens = re.findall(r"[^\W_]+", tidy(header))
    found: set[str] = set()
    for start in range(len(tokens)):
        found.update(key("".join(tokens[start : start + count])) for count in (1, 2, 3))
    return found


def mentions(header: str, words: tuple[str, ...]) -> bool:
    """Whether a header has one of these in it: English as a whole word, and Japanese anywhere."""
    whole, typed = runs(header), key(header)
    return any(word in (whole if word.isascii() else typed) for word in keys(words))
