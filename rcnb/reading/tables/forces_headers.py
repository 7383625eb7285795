"""What the headers of a forces file say: the kind of force, the member's end, the unit."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rcnb.reading.cells.numbers import tidy
from rcnb.reading.tables.columns import TableColumn
from rcnb.reading.tables.headers import UNIT, clean_unit, key, keys, mentions, stem, unit_of
from rcnb.reading.tables.layout import is_value
from rcnb.reading.tables.matching import Headers
from rcnb.reading.tables.vocabulary import NOT_A_DEMAND


class ForceKind(NamedTuple):
    usual: str  # a header by which to ask whether a model takes this force
    sure: re.Pattern[str]  # found in a header that is this force
    perhaps: re.Pattern[str]  # and in one that may be, as Qa may be a strength


def _force(usual: str, sure: str, perhaps: str) -> ForceKind:
    """Each pattern has to match whole words."""
    return ForceKind(usual, re.compile(f"(?<![^ ])(?:{sure})(?![^ ])"), re.compile(f"(?<![^ ])(?:{perhaps})(?![^ ])"))


# As frame programs head their columns, once the unit and the member's end are taken off.
_KINDS = (
    _force(
        "せん断力",
        r"[VQS]_?[xyzXYZ23]?|(?i:^shear( ?[xyz23])?$|shear force)|せん断|.*(せん|剪)断力.*",
        r"[VQ]_?[A-Za-z\d]{1,3}|(?i:shear)",
    ),
    _force("軸力", r"N_?[xXd]?|(?i:^axial$|axial (force|load))|.*軸(方向)?力.*", "(?i:axial)"),
    _force("ねじりモーメント", r"T|M_?t|(?i:torsion|torque)|ねじり.*", "(?i:torsional)"),
    _force("設計曲げモーメント", r"M_?[xyzXYZ23]?|(?i:moment|bending)|曲げ|.*モーメント.*", r"M_?[A-Za-z\d]{1,3}"),
)
TITLE_MARK = "\u2063"  # invisible, and after each cell of a title
_ANY_FORCE = re.compile(r"P|F_?[xyzXYZ123]?|(?i:force|load)|荷重|断面力|作用力")
END = re.compile(
    r"(?<![a-z])[ij][ -]?(?:端|end)|[左右始終上下]端|端部|中央部?|柱頭|柱脚|最大値?|最小値?|[正負]側"
    r"|(?<![a-z])(?:left|right|start|end|mid|middle|center|centre|max|min|i|j)(?![a-z])"
    r"|(?:(?<=\b[VQSNM])|(?<=\b[VQSNMF][xyz23]))(?:i|j|max|min)\b",
    re.IGNORECASE | re.ASCII,
)
_BRACKETS = re.compile(r"[(\[【〔<]+([^()\[\]【】〔〕<>]*)[)\]】〕>]+")
_LIKE_A_UNIT = re.compile(
    r"10|[千万]|トン|(?<![a-z])(?:[km]?n|tf?|tons?|kgf?|lbf?s?|kips?|dan)(?![a-z])", re.IGNORECASE
)
_NO_FORCE = tuple(word for word in NOT_A_DEMAND if word not in ("軸", "axial", "ねじり", "torsion", "point"))
_NO_FORCE += ("応力度", "stress", "strain", "span", "deformation", "stiffness")
# In order of preference.
LOAD_CASES = (
    "load case", "load case name", "荷重ケース", "荷重ケース名", "load combination", "荷重組合せ", "荷重の組合わせ", "荷重組み合わせ",
    "combination", "combo", "組合せ", "組合わせ", "組み合わせ", "組合せケース", "OutputCase", "LC", "L/C", "荷重名", "荷重名称",
    "荷重種別", "荷重条件", "荷重状態", "検討ケース", "照査ケース", "加力方向", "load case no", "荷重ケース番号", "荷重番号",
)  # fmt: skip


def without_units(label: str) -> str:
    def kept(brackets: re.Match[str]) -> str:
        return " " if _LIKE_A_UNIT.search(brackets[1]) or UNIT.fullmatch(brackets[1]) else f" {brackets[1]} "

    text = _BRACKETS.sub(kept, tidy(label))
    return stem(text) if unit_of(text) and not END.fullmatch(stem(text)) else text


def units_in(label: str) -> list[str]:
    found = [text for text in _BRACKETS.findall(tidy(label)) if _LIKE_A_UNIT.search(text) or UNIT.fullmatch(text)]
    rest = END.sub(" ", _BRACKETS.sub(" ", tidy(label))).strip()
    multiplier, last_word = re.search(r"[x×*] ?10.*|10\^.*", rest), rest.partition(" ")[2].rpartition(" ")[2]
    if multiplier or unit_of(rest):
        found.append(multiplier[0] if multiplier else unit_of(rest))
    elif _LIKE_A_UNIT.fullmatch(last_word):
        found.append(last_word)
    return found


def bare(label: str) -> str:
    """A label without its unit or the member's end, and with a space between a Japanese word and a symbol."""
    text = END.sub(" ", without_units(label))
    text = re.sub(r"(?<=[^\x00-\x7f])(?=[A-Za-z])|(?<=[A-Za-z\d])(?=[^\x00-\x7f])|-", " ", text)
    return " ".join(word.strip("_") for word in text.split())


def kind_of(label: str) -> ForceKind | None:
    text = bare(label)
    if mentions(text, _NO_FORCE):
        return None
    return next((kind for kind in _KINDS if kind.sure.search(text) or kind.perhaps.search(text)), None)


class ForceHeaders:
    """The headers of forces, as one model takes them. `mapped` has the targets of --map, by input."""

    def __init__(self, headers: Headers, mapped: Mapping[str, str]) -> None:
        self.headers, self.mapped = headers, mapped
        inputs = headers.definition.inputs
        self.inputs = ["demand", *(name for name, spec in inputs.items() if spec.envelope)]
        self._targets = set()
        for target in filter(None, mapped.values()):
            for part in (target, *re.split("[,、]", target)):
                self._targets |= {key(part), key(stem(part))}

    def input_of(self, label: str, surely: bool = False) -> str | None:
        """The input that a label is a word for, or whose kind of force it may name."""
        for text in (label, bare(label)):
            name = self.headers.name_of(text)
            if name in self.inputs:
                return name
        kind = kind_of(label)
        name = self.headers.name_of(kind.usual) if kind else None
        if (
            kind
            and name in self.inputs
            and not self.headers.words[name].doubt
            and (not surely or kind.sure.search(bare(label)))
        ):
            return name
        words = self.headers.words["demand"]
        # In a file of forces, "design" goes without saying.
        is_worded = kind is not None and key(bare(label)) not in (key(kind.usual), "shear")
        if is_worded and not keys(words.likely).isdisjoint(key(word + bare(label)) for word in ("設計用", "design")):
            return "demand"
        if mentions(bare(label), words.sure + words.likely) and not mentions(label, _NO_FORCE):
            return "demand"
        return None

    def name_of(self, cell: str) -> str | None:
        """For finding the header row: what tells this force from the others."""
        if key(cell) in self._targets or key(stem(cell)) in self._targets:
            return key(cell)
        kind = kind_of(cell)
        return self.input_of(cell) or (kind.usual if kind else None)

    def any_force(self, cell: str) -> str | None:
        """As `name_of`, for a file with no better header than P or Load."""
        return key(cell) if _ANY_FORCE.fullmatch(bare(cell)) or self.headers.doubts(cell, "demand") else None

    def label(self, column: TableColumn, titles: Sequence[str]) -> str:
        """A column's header with the headings that it needs. `titles` stand over the whole table."""
        own = [text for text in column.labels if text not in column.above] or [column.header]
        headings = [text for text in column.above if text not in titles and not UNIT.fullmatch(clean_unit(text))]
        headings = [text for text in headings if TITLE_MARK not in text and not is_value(text)]
        if any(map(self.name_of, own)) or mentions(" ".join(own), _NO_FORCE):
            headings = [text for text in headings if not self.name_of(text) or END.search(tidy(text))]
        return " ".join(" ".join([*headings, *own]).split())
