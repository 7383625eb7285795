"""What a title, a note or a heading says of units and multipliers. Nothing else is looked for in them."""

import re

from rcnb.reading.cells.numbers import tidy
from rcnb.reading.headers import (
    LOOSE_KILO,
    MULTIPLIER,
    UNIT,
    Header,
    clean_unit,
    may_be_unit,
    multiplier_size,
    split_unit_cell,
)
from rcnb.reading.vocabulary import UNIT_SYSTEMS

_STATEMENT = re.compile(
    r"\bunits?\s*(?:[:=]|are\b|in\b)|単位(?=\s|[:=は(]|[a-z])|寸法\s*(?=[:=は(\[a-z])"
    r"|\b(?:dimensions|lengths|sizes|forces|loads|values|maße)\s*(?:[:\[(]|(?:are\s+)?in\b)",
    re.I,
)
# A unit that follows no number. "in" counts only where it cannot be the English word.
_UNIT_IN_TEXT = re.compile(
    rf"(?<![a-z/\d])(?<!\d )(?:{UNIT.pattern})(?![a-z/\d])(?<!\bin)|(?:(?<=[:,] )|(?<=[-(]))in\b(?! \w)", re.I | re.A
)
# One that is no part of a size such as 400 × 1000, nor of a drawing's scale.
_MULTIPLIER_IN_TEXT = re.compile(
    rf"(?<![\w.])(?<![\d.] )(?=[x*]|10\^)(?:{MULTIPLIER.pattern})|(?<![\da-z.])(?<![\d.] )(?=×)", re.I | re.A
)
_VALUES = r"(?:値|表示|表記|力|荷重|\b(?:values?|forces?|loads?|shears?|moments?|figures|numbers|shown))"
_IN_WORDS = re.compile(
    "|".join(
        (
            r"\b(?:tens|hundreds|thousands|millions|tenths?|hundredths?)\b|[百千万](?=[a-z円]|トン|単位)",
            r"(?:[\d.,/]*\d|[十百千万]+) ?(?:倍|分の[1一]|を(?:乗|掛|かけ)|で(?:除|割))",
            r"\b(?:multipl|divid|scale[ds]|increase|reduce)[a-z]*(?: [a-z]+){0,4} by(?: a factor of)? [\d.,/]*\d",
            r"\b(?:times|scale factor|multiplier)[ :=]+[\d.,]*\d|\b\d[\d.,]* times\b",
            # A lone 1/100 is as often a drawing's scale, a drift or a page.
            rf"{_VALUES}(?:(?!縮尺|角|scale|drift|page)[^\d=]){{0,12}}1/10+(?![\d/])",
            r"(?<![\d/])1/10+(?= ?(?:で表|表示|の値|にし|した|of\b))",
        )
    ),
    re.I | re.A,
)


def _statement(text: str) -> list[Header]:
    """Each item after `Units:`."""
    found = _STATEMENT.search(text)
    items = re.split(r"[,、;:=()\[\]は。]|\s+(?:and|in)\s+|\s{2}", text[found.end() :]) if found else []
    return [split_unit_cell(item.strip(" .")) for item in items if item.strip(" .")]


def units_in(text: str) -> list[str]:
    text = LOOSE_KILO.sub("k", tidy(text[:500]))
    stated = [item.unit for item in _statement(text) if item.unit and item.multiplier == 1]
    return list(dict.fromkeys([*map(clean_unit, _UNIT_IN_TEXT.findall(text)), *stated]))


def states_units(text: str) -> bool:
    """Whether a line says what the units are, as `Units: cm` does."""
    return _STATEMENT.search(tidy(text[:500])) is not None and bool(units_in(text))


def multipliers_in(text: str) -> list[Header]:
    """Each as its text, with the unit that follows it."""
    text, found = tidy(text[:500]), []
    for start in (match.start() for match in _MULTIPLIER_IN_TEXT.finditer(text)):
        number = MULTIPLIER.match(text, start)
        if number:
            unit = UNIT.match(text[number.end() :].lstrip())
            found.append(Header(number[0], clean_unit(unit[0]) if unit else "", multiplier_size(number)))
    stated = [item._replace(words=f"{item.multiplier:g}") for item in _statement(text) if item.multiplier != 1]
    return found or stated or [Header(word) for word in _IN_WORDS.findall(text)]


def unknown_units_in(text: str) -> list[str]:
    """The words of a statement of units that may be units, and are not known."""
    text = tidy(text[:500])
    words = [word for item in _statement(text) for word in item.left_over if not units_in(word)]
    is_explicit = re.search(r"単位\s*[:=は]|\bunits?\s*[:=]", text, re.I)
    short = [word for word in words if len(word.split()) == 1 and not word[0].isdigit() and word not in UNIT_SYSTEMS]
    return [word for word in short if may_be_unit(word) or (is_explicit and not units_in(text))]
