"""What each column offers to be, going by its labels, the headings over it, its neighbours and its cells."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from rcnb.core.doubts import Doubt
from rcnb.core.entry import GRADES
from rcnb.core.text import Text
from rcnb.reading import rules
from rcnb.reading.cells.numbers import is_blank, tidy
from rcnb.reading.cells.sheet import Unreadable
from rcnb.reading.headers import is_unit, key, keys, mentions, size_of, spelling, stem, unit_of
from rcnb.reading.heading import under_heading
from rcnb.reading.members.words import Headers, Match
from rcnb.reading.table import Column, Table
from rcnb.reading.values import each_once
from rcnb.reading.vocabulary import ACCESSORIES, ACTIONS, DITTO, GRADE_NUMBERS, MEMBERS

# How strong an offer is, the strongest first.
SURE, LETTER, UNDER_HEADING, LIKELY, HALF, OWN_GRADE, SHARED_GRADE, GUESS = range(8)

_OF_A_PART = re.compile("(部|寸法|断面|s|size|steel|bars)$")  # as in ハンチ寸法
_TIMES = r"\s*[×✕*xX]\s*"
_PAIR = re.compile(rf"(\d[\d.,]*\s*(?:[cm]?m)?){_TIMES}(\d[\d.,]*)\s*([cm]?m)?")
_PAIRED_HEADER = re.compile(rf"(?:(.*?)(?:\s+|(?<=[\u3040-\u9fff])(?=[A-Za-z])))?(\w+?){_TIMES}(\w+)")


class Offer(NamedTuple):
    column: Column
    match: Match
    rank: int


class Columns(NamedTuple):
    """Each has the header by which it is known from here on."""

    all: Sequence[Column]  # the sheet's, and after them the halves of those that hold pairs
    offers: Mapping[Column, Sequence[Offer]]
    doubts: Sequence[Doubt]

    @property
    def wholes(self) -> list[Column]:
        return [column for column in self.all if column.whole is None]

    def match(self, column: Column) -> Match | None:
        """What a column is, if that is more than a guess."""
        return next((offer.match for offer in self.offers.get(column, ()) if offer.rank != GUESS), None)


class NotAPair(Unreadable):
    __slots__ = ()
    reason = Text("is not two numbers, as 800×1400 is", "は 800×1400 のような2つの数値ではない")


def _paired_header(header: str) -> tuple[str, str, str] | None:
    """The heading and the two labels of `柱 b×D (mm)`."""
    for text in (stem(header), re.sub(r"[()\[\]]", " ", tidy(header)).strip().removesuffix(unit_of(header)).strip()):
        found = _PAIRED_HEADER.fullmatch(text) if len(text) < 60 else None
        if found:
            members = [word for words in MEMBERS for word in words if found[2].startswith(word)]  # 柱幅×せい
            return found[1] or "".join(members), found[2], found[3]
    return None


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


def _halves(column: Column) -> Iterator[Column]:
    """The two sides of a column of pairs. If its header does not name them, they are its 1 and 2."""
    if column.is_record or not any(_PAIR.fullmatch(tidy(cell)) for cell in column.sample):
        return
    heading, *labels = _paired_header(column.labels[-1] if column.labels else "") or ("", "", "")
    for side, label in enumerate(labels):
        yield replace(
            column,
            header=label or f"{column.header} {side + 1}",
            labels=(label,) if label else (),
            above=tuple(filter(None, (*column.above, *column.labels[:-1], heading))),
            cells=each_once(partial(_side, side), column.cells),
            whole=column,
        )


def _joined_texts(column: Column) -> list[str]:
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


def is_foreign(headers: Headers, column: Column, name: str) -> bool:
    """Whether a heading says that the label is of something else: a haunch's height, or in a joint the column's bars."""
    nearest = (*column.above, *column.labels[:-1])
    if name == "case" or not nearest:
        return False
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


def _label_matches(headers: Headers, column: Column) -> list[tuple[str, Match]]:
    """Of a column's own labels, such as a word over its symbol, first those that say best what it is."""

    def merit(found: tuple[str, Match]) -> tuple[bool, ...]:
        match = found[1]
        return _is_word(match), match.written == match.name, len(spelling(match.written).encode()) > 1

    labels = sorted(column.own_labels, key=lambda label: label != column.header)
    found = [(label, match) for label in labels if (match := headers.match(label))]
    best = sorted(found, key=lambda one: [*merit(one), True].index(True))
    is_first_too = best and _is_word(best[0][1]) and found[0][1].name == best[0][1].name and found[0][1].kind == "sure"
    return found if is_first_too else best


def _is_word(match: Match) -> bool:
    return match.kind == "sure" and len(key(match.written)) > 1


def _by_labels(headers: Headers, column: Column) -> Offer | Column:
    """An offer, or the column alone. Either has the header that tells the column from its like."""
    alone = headers.match(column.labels[-1]) if column.labels else None
    for text in (
        [] if column.labels and is_unit(column.labels[-1]) else _joined_texts(column)
    ):  # N under 断面力 is a force
        match = headers.match(text)
        if match is None or match.name == "case" or key(match.written) not in (key(text), key(stem(text))):
            continue
        if alone is None or alone.name != match.name or text.endswith(column.labels[-1]):
            return Offer(replace(column, header=text), match, SURE if match.kind == "sure" else UNDER_HEADING)
    for label, match in _label_matches(headers, column)[:1]:
        if match.kind != "sure" and is_foreign(headers, column, match.name):
            return replace(column, header=" ".join(dict.fromkeys([*column.above[-1:], *column.labels])))
        if match.kind != "sure" and len(column.labels) > 1 and headers.doubts(" ".join(column.labels), match.name):
            return replace(column, header=" ".join(column.labels))
        if match.layer and not match.owner and column.above:
            match = match._replace(owner=key(column.above[-1]))
        is_letter = len(match.name) == 1 and spelling(match.written) == match.name.swapcase()
        rank = LIKELY if match.kind != "sure" else LETTER if is_letter else SURE
        return Offer(replace(column, header=label), match, rank)
    return column


def is_other_action(headers: Headers, label: str) -> bool:
    """Whether a label is of a sectional force of another kind than the model's demand."""
    unit, text = headers.definition.symbols["demand"].unit, tidy(stem(label))
    kinds = [kind for kind, pattern in ACTIONS.items() if re.search(pattern, text)]
    return bool(kinds) and not any(kind and size_of(kind, unit) for kind in kinds)


def _by_heading(headers: Headers, column: Column, named: set[str], offered: set[str]) -> Offer | Column:
    """Where the labels say nothing that we know, as 長期 and 短期 under せん断力, each offers what its heading does.

    `named` are the inputs that other columns name, and `offered` the headings that a column before this has taken.
    """
    for heading in reversed(column.above if column.labels and not column.whole else ()):
        match = headers.match(heading)
        if match and match.name != "case" and (heading in column.labels or heading in offered):
            column = replace(column, header=under_heading(heading, column.labels[-1]))
            is_other = match.name == "demand" and is_other_action(headers, column.labels[-1])
            if is_other or match.name in named or headers.doubts(column.header, match.name):
                return column
            return Offer(column, match, HALF)
    return column


def _in_one_case(offers: list[Offer], but: Offer, alike: str) -> bool:
    """Whether the other headers are all in capitals, or all in small letters, as `alike` is, against their names."""
    change = str.upper if alike.isupper() else str.lower
    matches = [offer.match for offer in offers if offer is not but and offer.match.name != "case"]
    pairs = [(spelling(match.written), spelling(match.name)) for match in matches if match.written.isascii()]
    return all(typed == change(typed) for typed, _ in pairs) and any(typed == change(n) != n for typed, n in pairs)


def _by_letter_case(headers: Headers, offer: Offer, offers: list[Offer], table: Table) -> Offer | None:
    """A capital D is an overall depth, and a small one an effective depth; SD is a steel. That is so unless the whole
    header is in one letter case, and even then B with D is how the outside of a section is written."""
    typed, name = spelling(offer.match.written), offer.match.name
    if typed == "SD" and name not in ("SD", "S_D") and "_" not in offer.match.written:
        return offer if _in_one_case(offers, offer, typed) and not holds_grades(offer.column) else None
    if typed == "D" and "d" in headers.definition.inputs and name != typed:
        letters = {key(stem(column.header)) for column in (*table.columns, *(other.column for other in offers))}
        has_rival = any(other.match.name == "d" for other in offers if other is not offer)
        if _in_one_case(offers, offer, typed) and ("b" not in letters or "h" in letters) and not has_rival:
            return Offer(offer.column, offer.match._replace(name="d", kind="sure"), LETTER)
        return None if name == "d" else offer
    if name[0] == "D" and typed[0] == "d" and key(typed) == key(name):
        has_rival = any(other.match.name == name for other in offers if other is not offer)
        return offer if _in_one_case(offers, offer, typed.lower()) and not has_rival else None
    return offer


def grade_kind(column: Column) -> str:
    """`steel` or `concrete`, if some of the cells are such grades."""
    cells = [tidy(cell) for cell in column.sample]
    return next((kind for kind, pattern in GRADES.items() if any(map(pattern.fullmatch, cells))), "")


def holds_grades(column: Column) -> bool:
    """Whether the cells are grades, or else the bare numbers of steel grades."""
    cells = {tidy(cell) for cell in column.sample if not is_blank(cell) and cell not in DITTO}
    return bool(grade_kind(column)) or bool(cells and cells <= set(GRADE_NUMBERS))


def _by_cells(headers: Headers, column: Column, offer: Offer | None) -> tuple[Column, list[Offer]]:
    """A column of grades is the strength of each steel or concrete that its header may mean."""
    kind, spec = grade_kind(column), headers.definition.inputs.get(offer.match.name) if offer else None
    offers = [] if offer is None or (spec and spec.bars and kind) else [offer]  # 主筋 among the materials
    if column.is_record or not (kind or (not offers and holds_grades(column))):
        return column, offers
    graded = [name for name, spec in headers.definition.inputs.items() if spec.grade == (kind or "steel")]
    for text in (*_joined_texts(column), *reversed(column.labels)):
        names = [name for name in graded if key(stem(text)) in keys(headers.words[name].grade)]
        if names:
            rank, column = SHARED_GRADE if len(names) > 1 else OWN_GRADE, replace(column, header=text)
            taken = [one.match.name for one in offers]
            offers += [Offer(column, Match(name, "grade", text), rank) for name in names if name not in taken]
            return column, [one._replace(column=column) for one in offers]
    return column, offers


def _by_guess(headers: Headers, column: Column) -> Offer | None:
    match = headers.guess(column.header) if column.distinct and not headers.match(column.header) else None
    return Offer(column, match, GUESS) if match and not is_foreign(headers, column, match.name) else None


def _two_names(headers: Headers, table: Table) -> Iterator[Doubt]:
    for column in table.columns:
        words = {match.name: label for label, match in _label_matches(headers, column) if _is_word(match)}
        if len(words) > 1 and not any(map(headers.match, _joined_texts(column))):
            one, other = list(words.values())[:2]
            yield rules.TWO_NAMES.doubt(table.file, column.place, cell=table.header_cell(column), one=one, other=other)


def name_columns(table: Table, headers: Headers) -> Columns:
    halves = {column.position: list(_halves(column)) for column in table.columns}
    found: list[Offer | Column] = []
    for column in (*table.columns, *(half for pair in halves.values() for half in pair)):
        one = _by_labels(headers, column)
        if isinstance(one, Offer) and not column.whole and any(half.labels for half in halves[column.position]):
            one = one.column
        found.append(one._replace(rank=HALF) if isinstance(one, Offer) and column.whole else one)
    named, offered = {one.match.name for one in found if isinstance(one, Offer)}, set[str]()
    for place, one in enumerate(found):
        if isinstance(one, Column):
            found[place] = _by_heading(headers, one, named, offered)
            offered.update(one.above if isinstance(found[place], Offer) else ())
    every = [one for one in found if isinstance(one, Offer)]
    offers: dict[Column, Sequence[Offer]] = {}
    wholes: dict[int, Column] = {}
    for one in found:
        column = one.column if isinstance(one, Offer) else one
        offer = one if isinstance(one, Offer) else _by_guess(headers, column)
        offer = offer and _by_letter_case(headers, offer, every, table)
        column, own = _by_cells(headers, column, offer)
        column = replace(column, whole=wholes[column.position]) if column.whole else column
        wholes.setdefault(column.position, column)
        offers[column] = [offer._replace(column=column) for offer in own]
    return Columns(list(offers), offers, list(_two_names(headers, table)))
