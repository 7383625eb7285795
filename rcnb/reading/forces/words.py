"""What the headers of a file of forces say: the kind of force, the member's end, and what is not understood."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from rcnb.reading.cells.numbers import tidy
from rcnb.reading.headers import Header, Vocabulary, any_of, key, keys, mentions, split_bracket, split_header, stem
from rcnb.reading.members.words import Headers
from rcnb.reading.options import LOAD_CASE, MEMBER, PLACE
from rcnb.reading.vocabulary import COUNTERS, FORCE_MEMBERS, FORCE_WORDS, LOAD_CASES, NODES, NOT_A_FORCE, STATIONS


class ForceKind(NamedTuple):
    usual: str  # a header by which to ask whether a model takes this force
    sure: re.Pattern[str]  # found in a header that is this force
    perhaps: re.Pattern[str]  # and in one that may be, as Qa may be a strength


def _force(usual: str, sure: str, perhaps: str) -> ForceKind:
    """Each pattern has to match whole words."""
    return ForceKind(usual, re.compile(f"(?<![^ ])(?:{sure})(?![^ ])"), re.compile(f"(?<![^ ])(?:{perhaps})(?![^ ])"))


# As frame programs head their columns, once the unit and the member's end are taken off.
SHEAR, AXIAL, TORSION, MOMENT = _KINDS = (
    _force(
        "せん断力",
        r"[VQS]_?[xyzXYZ23]?|v[yz23]|(?i:^([xyz23] )?shear( ?[xyz23])?$|shear force)|せん断|.*(せん|剪)断力.*",
        r"[VQ]_?[A-Za-z\d]{1,3}|(?i:shear)",
    ),
    _force("軸力", r"N_?[xXd]?|(?i:axial|normal force)|.*軸(方向)?力.*", "N_?[A-Za-z]d"),
    _force("ねじりモーメント", r"T|M_?t|(?i:torsion|torque)|ねじり.*", "(?i:torsional)"),
    _force("設計曲げモーメント", r"M_?[xyzXYZ23]?|(?i:moment|bending)|曲げ|.*モーメント.*", r"M_?[A-Za-z\d]{1,3}"),
)
_ANY_FORCE = re.compile(r"P|F_?[xyzXYZ123]?|(?i:force|load)|荷重|断面力|作用力")
ALONG, ACROSS = re.compile(r"P|F_?[xX1]"), re.compile(r"F_?[yzYZ23]")  # a member's axis, in most frame programs
_END = re.compile(
    r"(?<![a-z])[ij][ -]?(?:端|end)|[左右始終上下]端|端部|中央部?|柱頭|柱脚|最大値?|最小値?|[正負]側"
    r"|(?<![a-z])(?:left|right|start|end|mid|middle|center|centre|max|min|i|j)(?![a-z])"
    r"|(?:(?<=\b[VQSNM])|(?<=\b[VQSNMF][xyz23]))(?:i|j|max|min)\b",
    re.IGNORECASE | re.ASCII,
)
_EXTREME = re.compile(r"max|min|最[大小]|[正負]側")
_SYMBOL = re.compile(r"(?:[VvQSMNPFR]_?(?:[xyzXYZ123udDLEfs]{0,2}|[ESR]d)|[xyzXYZ123]{1,2})")
_JAPANESE_WORDS = re.compile(any_of(tuple(word for word in FORCE_WORDS if not word.isascii())))


def end_of(label: str) -> str:
    """`i` for i端 and Qi, and `max` for Vmax; "" if it names none."""
    return " ".join(re.sub(r"(?<=[ij])[ -]?(?:端|end)", "", found.lower()) for found in _END.findall(tidy(label)))


def without_end(name: str) -> str:
    """21 for `21(J端)`, `21-J` and `21 R`; "" for a name that has no end after it."""
    text = tidy(name).rstrip(")]")
    found = re.search(rf"[-_ .:/(\[]*(?:{_END.pattern}|(?<=[-_ (])[LRC])$", text, re.IGNORECASE | re.ASCII)
    return text[: found.start()] if found else ""


def place_of(label: str) -> str:
    """The same, without the words for two extremes at one place."""
    return _EXTREME.sub("", end_of(label)).strip()


def _tokens(text: str) -> list[str]:
    text = re.sub(r"(?<=[^\x00-\x7f])(?=[A-Za-z])|(?<=[A-Za-z\d])(?=[^\x00-\x7f])|-", " ", _END.sub(" ", text))
    return [word.strip("_") for word in text.split()]


def split_label(label: str) -> Header:
    """As any header; but after a word that is no force, as in `i端 N`, an N is the axial force and no unit."""
    parsed = split_header(label)
    text = " ".join(_tokens(parsed.words))
    is_named = _ANY_FORCE.fullmatch(text) or re.search("荷重|力|load|force|demand", text, re.I) or _kind_in(text)
    if parsed.unit == "N" and tidy(label).endswith(" N") and not is_named:
        return parsed._replace(words=f"{parsed.words} N", unit="")
    return parsed


@lru_cache(maxsize=4096)
def bare(label: str) -> str:
    """A label without its unit or the member's end, and with a space between a Japanese word and a symbol."""
    parsed = split_label(label)
    return " ".join(_tokens(" ".join((parsed.words, *parsed.left_over))))


def _kind_in(text: str) -> ForceKind | None:
    return next((kind for kind in _KINDS if kind.sure.search(text) or kind.perhaps.search(text)), None)


def kind_of(label: str) -> ForceKind | None:
    kind = _kind_in(bare(label))
    return None if kind is None or mentions(bare(label), NOT_A_FORCE) else kind


class ForceHeaders:
    """The headers of forces, as one model takes them. `mapped` has the targets of --map."""

    def __init__(self, headers: Headers, mapped: Mapping[str, str]) -> None:
        self.headers = headers
        self.inputs = ["demand", *(name for name, spec in headers.definition.inputs.items() if spec.envelope)]
        self.members = keys((*headers.words["case"].likely, *FORCE_MEMBERS)) - keys(COUNTERS)
        parts = [part for target in mapped.values() for part in (target, *re.split("[,、]", target))]
        self._targets = {key(text) for part in parts for text in (part, stem(part), split_bracket(part)[0])} - {""}
        self.vocabulary = Vocabulary(lru_cache(maxsize=4096)(self._name_of), enough=2, every_row=True, searched=200)

    def input_of(self, label: str, surely: bool = False) -> str | None:
        """The input that a label is a word for, or whose kind of force it may name."""
        headers, kind = self.headers, kind_of(label)
        for text in (label, bare(label), " ".join(_tokens(stem(label)))):
            if headers.name_of(text) in self.inputs and (
                kind or not mentions(label.removeprefix(stem(label)), NOT_A_FORCE)
            ):
                return headers.name_of(text)
        name = headers.name_of(kind.usual) if kind else None
        if (
            kind
            and name in self.inputs
            and not headers.words[name].doubt
            and (not surely or kind.sure.search(bare(label)))
        ):
            return name
        words = headers.words["demand"]
        # In a file of forces, "design" goes without saying.
        is_worded = kind is not None and key(bare(label)) not in (key(kind.usual), "shear")
        if is_worded and not keys(words.likely).isdisjoint(key(word + bare(label)) for word in ("設計用", "design")):
            return "demand"
        return (
            "demand" if mentions(bare(label), words.sure + words.likely) and not mentions(label, NOT_A_FORCE) else None
        )

    def force_of(self, label: str) -> str | None:
        """What tells this force from the others; None if it is no force, or only perhaps one."""
        if key(label) in self._targets or key(stem(label)) in self._targets:
            return key(label)
        kind = kind_of(label)
        return self.input_of(label) or (kind.usual if kind else None)

    def is_any_force(self, label: str) -> bool:
        """Also with no better header than P or Load."""
        return bool(self.force_of(label) or _ANY_FORCE.fullmatch(bare(label)) or self.headers.doubts(label, "demand"))

    def _name_of(self, cell: str) -> str | None:
        if len(cell) > 100 or re.search(r"[:：=]", cell):
            return None
        for name, words in (
            (MEMBER, self.members | keys(NODES)),
            (LOAD_CASE, keys(LOAD_CASES)),
            (PLACE, keys(STATIONS)),
        ):
            if key(stem(cell)) in words:
                return name
        return self.force_of(cell) or (key(cell) if self.is_any_force(cell) else None)

    def understood(self, header: Header) -> Header:
        """A label of a force, with each word left over that says neither its kind, nor its axis or end."""
        match = self.headers.match(" ".join(_tokens(header.words)))
        is_known = (match and not match.rest.left_over) or not self.is_any_force(header.words)
        unknown = []
        for text in (*([] if is_known else [header.words]), *header.left_over):
            words = [_JAPANESE_WORDS.sub("", word) for word in _tokens(text) if not _SYMBOL.fullmatch(word)]
            words = [
                word for word in words if key(word) not in ("", *keys(FORCE_WORDS)) and not self.headers.name_of(word)
            ]
            unknown += words if text == header.words else [text] if words else []
        return header._replace(left_over=tuple(unknown))
