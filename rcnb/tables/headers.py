"""Which input a header names, and in what unit."""

import re
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

from rcnb.cells.numbers import tidy
from rcnb.core.definition import Input, ModelSpec
from rcnb.core.units import LONGEST_UNIT, UnitError, factor
from rcnb.tables.vocabulary import HARMLESS, WORDS, Words, listed

NOT_USED, GIVEN = " (not used)", " (given)"  # what a result table adds to a header that would mislead

_LONGEST_HEADER = 200
_GREEK = {
    "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "eps", "θ": "theta", "ν": "nu", "μ": "mu", "ρ": "rho",
    "σ": "sigma", "τ": "tau",
}  # fmt: skip
_LETTERS = str.maketrans(_GREEK | {letter.upper(): name.upper() for letter, name in _GREEK.items()})
_IGNORED = re.compile(r"\\mathrm|[\s_\"{}$\\,.:*・、\-の]")
_PRIME = re.compile(r"['’′‘`\u0301]")
_PRIMED = re.compile(r"(?:rho|[adp])\w{0,2}'\w{0,2}", re.I | re.A)  # d', As' and rho' are of the compression steel
_BRACKET = re.compile(r"(.*?)\s*(?:\[([^\[\]]*)\]|\(([^()]*)\)|【([^【】]*)】|〔([^〔〕]*)〕|<([^<>]*)>)", re.S)
UNIT = re.compile(
    r"(?:[kM]?N|kgf|tf)[ *·・.-]?[cm]?m|"
    r"(?:[kM]?N|kgf?|tf?|lbf?|kips?)\s?/\s?(?:[cm]?m|in)\^?2|(?:[cm]?m|in)\^?2|[kMG]?Pa|[pk]si|[cm]?m|in(?:ch(?:es)?|\.)?|ft"
    r"|[kM]?N|kgf|tonf|tf|kips?|lbf|deg(?:rees?)?|rad|percent|pct|[%‰°]|(?<![強角])度",
    re.IGNORECASE,
)
# `d mm`, `d, mm`, `d / mm`, `d in mm`, `d_mm`, `有効高さmm`; but `_in` is as often "inner" as inches.
_SUFFIX = re.compile(
    rf"(.+?)(?:\s+in\s+|\s*[,/:]\s*|\s+|_(?!in$)|(?<=[^\x00-\x7f])|(?=%))({UNIT.pattern})", re.I | re.S
)
_NO_UNIT = frozenset({"", "-", "--", "ー", "1", "ratio", "比", "無次元"})
_WEIGHTS = {"kg/cm2": "kgf/cm2", "kg/mm2": "kgf/mm2", "t/m2": "tf/m2", "t/cm2": "tf/cm2", "t": "tf", "lb/in2": "psi"}


class Match(NamedTuple):
    name: str  # an input, or "case"
    kind: str  # a field of Words
    written: str  # the part of the header that names it
    unit: str = ""


def spelling(text: str) -> str:
    """A name without what is a matter of taste: f'_c, f c and fc are one."""
    name = _PRIME.sub("'", _IGNORED.sub("", tidy(text).translate(_LETTERS)))
    return name if _PRIMED.fullmatch(name) else re.sub("'|(?<=eps)ilon|var(?=eps)", "", name)


def key(text: str) -> str:
    return spelling(text).casefold().replace("剪断", "せん断")


def split_bracket(text: str) -> tuple[str, str | None]:
    """A header, and what is in the brackets that end it."""
    match = _BRACKET.fullmatch(text) if len(text) <= _LONGEST_HEADER else None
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


def _one_slip(typed: str, meant: str) -> bool:
    """Whether one letter is added, left out, changed, or swapped with the next."""
    while typed and meant and typed[0] == meant[0]:
        typed, meant = typed[1:], meant[1:]
    return meant[1:] in (typed, typed[1:]) or typed[1:] == meant or typed == meant[1::-1] + meant[2:]


class Headers:
    """The headers that one model knows."""

    def __init__(self, definition: ModelSpec) -> None:
        self.definition = definition
        self.known: dict[str, tuple[str, str]] = {}
        self._exact: dict[str, tuple[str, str]] = {}
        self.words = {name: WORDS.get(name, Words()) for name in (*definition.inputs, "case")}
        own = {"case": ["case"]}
        for name, spec in definition.inputs.items():
            own[name] = [name, spec.symbol.latex, *spec.symbol.meaning]
        # Earlier claims win. A short label ("effective depth") counts only where a single input has it.
        short = [(re.split(r"[,:（]", label)[0], name) for name, labels in own.items() for label in labels[2:]]
        counts = [label for label, _ in short]
        claims = [(name, name, "sure") for name in own]
        claims += [(label, name, "sure") for name, labels in own.items() for label in labels]
        claims += [(label, name, "sure") for label, name in short if counts.count(label) == 1]
        for kind in ("sure", "likely", "area", "bars"):
            for name, words in self.words.items():
                if kind in ("sure", "likely") or (name != "case" and definition.inputs[name].bars):
                    claims += [(word, name, kind) for word in listed(getattr(words, kind))]
        for word, name, kind in claims:
            self.known.setdefault(key(word), (name, kind))
            self._exact.setdefault(spelling(word), (name, kind))
        self.match = lru_cache(maxsize=4096)(self._match)

    def _named(self, text: str) -> Match | None:
        if spelling(text) in self.definition.inputs:  # a model may have both b and B
            return Match(spelling(text), "sure", text)
        found = self._exact.get(spelling(text)) or self.known.get(key(text))  # A_v is stirrups, and a_v a span
        return found and Match(*found, text)

    def _labelled(self, text: str) -> Match | None:
        """A name, or a label and a symbol together: `effective depth d`, `有効高さd`, `d (effective depth)`."""
        if found := self._named(text):
            return found
        before, inside = split_bracket(text)
        gaps = re.finditer(r"\s+|(?<=[\u3040-\u9fff])(?=[A-Za-zα-ω])", text)
        parts = [(before, inside)] if inside else [(text[: gap.start()], text[gap.end() :]) for gap in gaps]
        for left, right in parts:
            first, second = self._named(left), self._named(right)
            if first and second and first.name == second.name:
                return first if first.kind == "sure" or second.kind != "sure" else second
            is_symbol = second and key(right) == key(second.name) and len(key(right)) > 1
            if is_symbol and not first and re.fullmatch("(?!柱|圧縮[鉄側主])[\u3040-\u9fff]+", left):
                return second
        return None

    def _match(self, header: str) -> Match | None:
        text = tidy(header)
        if not text or len(text) > _LONGEST_HEADER:
            return None
        if found := self._labelled(text):
            return found
        suffix = _SUFFIX.fullmatch(text)
        for name, unit in (split_bracket(text), suffix.groups() if suffix else ("", None)):
            found = None if unit is None else self._labelled(name)
            if found and unit is not None:
                unit = clean_unit(unit)
                if not unit or (found.name != "case" and fits(unit, self.definition.inputs[found.name])):
                    return found._replace(unit=unit)
        return None

    def stem(self, header: str) -> str:
        """A header without its unit, or whatever else is in brackets."""
        text = tidy(header)
        suffix = _SUFFIX.fullmatch(text) if len(text) <= _LONGEST_HEADER else None
        return suffix[1] if suffix else split_bracket(text)[0]

    def resembles(self, header: str, name: str) -> bool:
        """Whether a header that names no input may have been meant for this one."""
        stem = self.stem(header)
        typed, meant, words = key(stem), key(name), self.words[name]
        if not typed or len(header) > _LONGEST_HEADER or header.endswith((NOT_USED, GIVEN)):
            return False
        names = [word for word, (owner, kind) in self.known.items() if owner == name and kind != "likely"]
        if typed in names or self.known.get(typed, ("",))[0] == name:
            return True
        # V is a shear force, and v perhaps Poisson's ratio: a short symbol must have its letter case.
        if any(spelling(stem) == spelling(w) or (len(typed) > 2 and typed == key(w)) for w in listed(words.doubtful)):
            return True
        if typed in listed(HARMLESS) or (stem in self.definition.steps and stem not in self.definition.inputs):
            return False
        tokens = re.findall(r"[^\W_]+", tidy(header))
        runs = {key("".join(tokens[start : start + n])) for start in range(len(tokens)) for n in (1, 2, 3)}
        if any(word in (runs if word.isascii() else typed) for word in map(key, listed(words.telling))):
            return True
        if len(meant) == 1:
            return typed.rstrip("0123456789") == meant
        if meant in runs or any(len(word) > 3 and word in runs for word in names):
            return True
        if len(meant) > 2 and _one_slip(typed, meant):
            return True
        if len(meant) == 2 and len(typed) > 1 and _one_slip(typed, meant):  # p_ww and p_x, but neither t_w nor P_u
            opens_alike = stem[0] == name[0] or (len(typed) == 3 and typed[0] == meant[0])
            return typed == meant[::-1] or (opens_alike and (len(typed) == 3 or "_" in name))
        long_names = (word for word in names if len(word) > (3 if word.isascii() else 1))
        return any(
            (not word.isascii() and word in typed) or SequenceMatcher(None, typed, word).ratio() > 0.85
            for word in long_names
        )
