"""What each column offers to be, going by its labels, the headings over it, its neighbours and its cells."""

import re
from functools import partial
from typing import NamedTuple

from rcnb.cases.table import GIVEN, NOT_USED
from rcnb.core.entry import GRADES
from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.reading.cells.numbers import is_blank, tidy
from rcnb.reading.cells.sheet import Unreadable
from rcnb.reading.tables.columns import TableColumn
from rcnb.reading.tables.headers import key, keys, mentions, size_of, spelling, stem, unit_of
from rcnb.reading.tables.heading import is_unit, under_heading
from rcnb.reading.tables.matching import Headers, Match
from rcnb.reading.tables.values import each_once
from rcnb.reading.tables.vocabulary import ACCESSORIES, ACTIONS, DITTO, GRADE_NUMBERS, MEMBERS

# How strong an offer is, the strongest first.
SURE, LETTER, UNDER_HEADING, LIKELY, HALF, OWN_GRADE, SHARED_GRADE = range(7)

_OF_A_PART = re.compile("(部|寸法|断面|s|size|steel|bars)$")  # as in ハンチ寸法
_TIMES = r"\s*[×✕*xX]\s*"
_PAIR = re.compile(rf"(\d[\d.,]*\s*(?:[cm]?m)?){_TIMES}(\d[\d.,]*)\s*([cm]?m)?")
_PAIRED_HEADER = re.compile(rf"(?:(.*?)(?:\s+|(?<=[\u3040-\u9fff])(?=[A-Za-z])))?(\w+?){_TIMES}(\w+)")
_BOTH = Text(
    "{place} is headed both {one!r} and {other!r}.", "{place}の見出しに「{one}」と「{other}」の両方があります。"
)


class Offer(NamedTuple):
    column: TableColumn
    match: Match
    rank: int


def _paired_header(header: str) -> tuple[str, str, str] | None:
    """The heading and the two labels of `柱 b×D (mm)`."""
    text = stem(header) if unit_of(header) else tidy(header)
    found = _PAIRED_HEADER.fullmatch(re.sub(r"[()\[\]]", " ", text).strip()) if len(text) < 60 else None
    if found is None:
        return None
    members = [word for words in MEMBERS for word in words if found[2].startswith(word)]  # 柱幅×せい
    return found[1] or "".join(members), found[2], found[3]


def name_of(headers: Headers, header: str) -> str | None:
    """The input that a header names, or the two that `b×D` does, with a space between them."""
    name = headers.name_of(header)
    pair = None if name else _paired_header(header)
    if pair is None:
        return name
    heading, *labels = pair
    first, second = (headers.name_of(f"{heading} {label}") or headers.name_of(label) for label in labels)
    return f"{first} {second}" if first and second else None


def _side(side: int, cell: str) -> str:
    pair = None if isinstance(cell, Unreadable) else _PAIR.fullmatch(tidy(cell))
    if pair is None:
        return cell if is_blank(cell) or cell in DITTO or isinstance(cell, Unreadable) else NotAPair(cell)
    number = pair[side + 1]
    return number if number.endswith("m") else f"{number} {pair[3] or ''}".strip()


class NotAPair(Unreadable):
    __slots__ = ()
    reason = Text("is not two numbers, as 800×1400 is", "は 800×1400 のような2つの数値ではない")


def halves(column: TableColumn) -> list[TableColumn]:
    """The two sides of a column of pairs. If its header does not name them, they are its 1 and 2."""
    if column.header.endswith((NOT_USED, GIVEN)) or not any(_PAIR.fullmatch(tidy(c)) for c in column.sample()):
        return []
    heading, *labels = _paired_header(column.labels[-1] if column.labels else "") or ("", "", "")
    sides = []
    for side, label in enumerate(labels):
        half = TableColumn(column.position, label or f"{column.header} {side + 1}", across=column.across, whole=column)
        half.labels = [label] if label else []
        half.above = [text for text in (*column.above, *column.labels[:-1], heading) if text]
        half.unit = unit_of(column.header) or column.unit
        half.group, half.is_grouped = column.group, column.is_grouped
        half.cells = each_once(partial(_side, side), column.cells)
        sides.append(half)
    return sides


def _joined_texts(column: TableColumn) -> list[str]:
    """Each label with the headings over it, the fullest first."""
    path = list(dict.fromkeys([*column.above, *column.labels]))
    texts, reverse = [], []
    for end in reversed(range(1, len(path))):
        headings = [stem(text) if unit_of(text) else text for text in path[:end]]
        if path[end] in column.above:
            continue
        texts += [" ".join([*headings[start:], path[end]]) for start in range(end)]
        texts += [f"{heading} {path[end]}" for heading in headings]
        reverse += [f"{path[end]} {heading}" for heading in headings]
    return list(dict.fromkeys(texts + reverse))


def is_foreign(headers: Headers, column: TableColumn, name: str) -> bool:
    """Whether a heading says that the label is of something else: a haunch's height, or in a joint the column's bars."""
    if name == "case":
        return False
    nearest = (*column.above, *column.labels[:-1])
    if any(_OF_A_PART.sub("", key(stem(text))) in ACCESSORIES for text in nearest):
        return True
    words = headers.words[name]
    own = " ".join((*headers.definition.symbols[name].meaning, *words.sure, *words.likely))
    everything = " ".join(spec.symbol.meaning.en for spec in headers.definition.inputs.values())
    if not all(mentions(everything, member) for member in MEMBERS):
        return False
    theirs = [member for member in MEMBERS if any(key(text) in member for text in nearest)]
    ours = [member for member in MEMBERS if mentions(own, member)]
    return bool(theirs and len(ours) == 1 and ours != theirs)


def _own_match(headers: Headers, column: TableColumn) -> tuple[str, Match] | None:
    """Of a column's own labels, such as a word over its symbol, the one that says best what it is."""
    found = []
    for label in sorted(column.labels, key=lambda label: label != column.header):
        match = headers.match(label)
        if match and label not in column.above:
            found.append((label, match))
    words = [(label, match) for label, match in found if match.kind == "sure" and len(key(match.written)) > 1]
    for label, match in words:
        if match.name != words[0][1].name:
            raise FileError(_BOTH.fill(place=column.place, one=words[0][0], other=label))
    exact = [(label, match) for label, match in found if match.written == match.name]
    longer = [(label, match) for label, match in found if len(spelling(match.written).encode()) > 1]
    if words and found[0][1].name == words[0][1].name and found[0][1].kind == "sure":
        return found[0]
    return next(iter(words + exact + longer + found), None)


def _offer(headers: Headers, column: TableColumn) -> Offer | None:
    """Also gives the column the header by which it is known from here on."""
    alone = headers.match(column.labels[-1]) if column.labels else None
    for text in _joined_texts(column):
        match = headers.match(text)
        if match is None or match.name == "case" or key(match.written) not in (key(text), key(stem(text))):
            continue
        if is_unit(column.labels[-1]):  # N under 断面力 is the axial force, and no unit
            continue
        if alone is None or alone.name != match.name or text.endswith(column.labels[-1]):
            column.header = text
            return Offer(column, match, SURE if match.kind == "sure" else UNDER_HEADING)
    found = _own_match(headers, column)
    if found is None:
        return None
    column.header, match = found
    if match.kind != "sure" and is_foreign(headers, column, match.name):
        column.header = " ".join(dict.fromkeys([*column.above[-1:], *column.labels]))
        return None
    if match.kind != "sure" and len(column.labels) > 1 and headers.doubts(" ".join(column.labels), match.name):
        column.header = " ".join(column.labels)
        return None
    if match.layer and not match.owner and column.above:
        match = match._replace(owner=key(column.above[-1]))
    if match.kind != "sure":
        return Offer(column, match, LIKELY)
    is_letter = len(match.name) == 1 and spelling(match.written) == match.name.swapcase()
    return Offer(column, match, LETTER if is_letter else SURE)


def is_other_action(headers: Headers, label: str) -> bool:
    """Whether a label is of a sectional force of another kind than the model's demand."""
    unit = headers.definition.symbols["demand"].unit
    others = [pattern for kind, pattern in ACTIONS.items() if not kind or not size_of(kind, unit)]
    own = [pattern for pattern in ACTIONS.values() if pattern not in others]
    text = tidy(stem(label))
    return any(re.search(pattern, text) for pattern in others) and not any(re.search(pattern, text) for pattern in own)


def _heading_offers(headers: Headers, columns: list[TableColumn], named: list[Offer]) -> list[Offer]:
    """Where the labels say nothing that we know, as 長期 and 短期 under せん断力, each offers what its heading does."""
    offers: list[Offer] = []
    for column in columns:
        if any(offer.column is column for offer in named) or not column.labels or column.whole:
            continue
        for heading in reversed(column.above):
            match = headers.match(heading)
            is_covered = heading in column.labels or any(offer.column.header.startswith(heading) for offer in offers)
            if match is None or match.name == "case" or not is_covered:
                continue
            is_other = match.name == "demand" and is_other_action(headers, column.labels[-1])
            is_outdone = any(offer.match.name == match.name for offer in named)
            column.header = under_heading(heading, column.labels[-1])
            if not (is_other or is_outdone or headers.doubts(column.header, match.name)):
                offers.append(Offer(column, match, HALF))
            break
    return offers


def _in_one_case(offers: list[Offer], but: Offer, alike: str) -> bool:
    """Whether the other headers are all in capitals, or all in small letters, as `alike` is, against their names."""
    change = str.upper if alike.isupper() else str.lower
    pairs = []
    for offer in offers:
        if offer is not but and offer.match.name != "case" and offer.match.written.isascii():
            pairs.append((spelling(offer.match.written), spelling(offer.match.name)))
    if any(typed != change(typed) for typed, _ in pairs):
        return False
    return any(typed == change(name) != name for typed, name in pairs)


def _by_letter_case(headers: Headers, offer: Offer, offers: list[Offer], columns: list[TableColumn]) -> Offer | None:
    """A capital D is an overall depth, and a small one an effective depth; SD is a steel. That is so unless the whole
    header is in one letter case, and even then B with D is how the outside of a section is written."""
    typed, name = spelling(offer.match.written), offer.match.name
    if typed == "SD" and name not in ("SD", "S_D") and "_" not in offer.match.written:
        return offer if _in_one_case(offers, offer, typed) and not holds_grades(offer.column) else None
    small = typed.lower()
    if typed == "D" and small in headers.definition.inputs and name != typed:
        letters = {key(stem(column.header)) for column in columns}
        is_outside = "b" in letters and "h" not in letters
        has_rival = any(other.match.name == small for other in offers if other is not offer)
        if _in_one_case(offers, offer, typed) and not is_outside and not has_rival:
            return Offer(offer.column, offer.match._replace(name=small, kind="sure"), LETTER)
        return None if name == small else offer
    if name[0] == "D" and typed[0] == "d" and key(typed) == key(name):
        has_rival = any(other.match.name == name for other in offers if other is not offer)
        return offer if _in_one_case(offers, offer, small) and not has_rival else None
    return offer


def grade_kind(column: TableColumn) -> str:
    """`steel` or `concrete`, if some of the cells are such grades."""
    cells = [tidy(cell) for cell in column.sample()]
    return next((kind for kind, pattern in GRADES.items() if any(map(pattern.fullmatch, cells))), "")


def holds_grades(column: TableColumn) -> bool:
    """Whether the cells are grades, or else the bare numbers of steel grades."""
    cells = {tidy(cell) for cell in column.sample() if not is_blank(cell) and cell not in DITTO}
    return bool(grade_kind(column)) or bool(cells and cells <= set(GRADE_NUMBERS))


def _grade_offers(headers: Headers, column: TableColumn) -> list[Offer]:
    kind = grade_kind(column) or "steel"
    specs = [spec for spec in headers.definition.inputs.values() if spec.grade == kind]
    for text in (*_joined_texts(column), *reversed(column.labels)):
        if text.endswith((NOT_USED, GIVEN)):
            break
        names = [spec.symbol.name for spec in specs if key(stem(text)) in keys(headers.words[spec.symbol.name].grade)]
        if names:
            column.header = text
            return [
                Offer(column, Match(n, "grade", text), SHARED_GRADE if len(names) > 1 else OWN_GRADE) for n in names
            ]
    return []


def offers_of(headers: Headers, columns: list[TableColumn]) -> list[Offer]:
    """`columns` include the halves of those that hold pairs."""
    named = []
    for column in columns:
        offer = _offer(headers, column)
        if offer and column.whole:
            offer = offer._replace(rank=HALF)
        if offer and not any(other.whole is column and other.labels for other in columns):
            named.append(offer)
    named += _heading_offers(headers, columns, named)
    offers = []
    for column in columns:
        offer = next((_by_letter_case(headers, one, named, columns) for one in named if one.column is column), None)
        spec = headers.definition.inputs.get(offer.match.name) if offer else None
        if offer and spec and spec.bars and grade_kind(column):  # 主筋 among the materials
            offer = None
        if offer:
            offers.append(offer)
        if grade_kind(column) or (offer is None and holds_grades(column)):
            offers += [one for one in _grade_offers(headers, column) if not offer or one.match.name != offer.match.name]
    return offers
