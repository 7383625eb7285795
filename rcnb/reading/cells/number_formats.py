"""What a cell's number format does to the meaning of its number: a date, a per cent, a unit, a scale."""

import datetime
import operator
import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from rcnb.reading.cells.numbers import Stored
from rcnb.reading.cells.sheet import Rescaled

BUILT_IN = {
    **dict.fromkeys([*range(14, 23), *range(27, 37), 45, 47, *range(50, 59)], "y"),
    9: "0%",
    10: "0%",
    46: "[h]:mm:ss",
}

_PART = re.compile(r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|[_*].|\[[^\]]*\]|(?P<sign>general|.)', re.I | re.S)
_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])+')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d+\.?\d*)\]")
_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]", re.IGNORECASE)
_LAST_DAY = 2_900_000


class _Format(NamedTuple):
    kind: str = "number"  # or "date", "duration", "per cent"
    prefix: str = ""
    suffix: str = ""  # such as a unit
    thousands: int = 0  # how often the number is divided by 1,000 to be shown
    false_point: bool = False  # a point is printed between the digits, and moves none
    width: int = 0  # with leading zeros


@lru_cache(maxsize=256)
def _parse(section: str) -> _Format:
    signs = ""  # the format without the texts that it prints
    texts = [""]  # those texts: before the first digit, and after each digit
    for part in _PART.finditer(section):
        sign = (part["sign"] or "").lower().replace("general", "#")
        signs += sign
        if sign in ("#", "0", "?"):
            texts.append("")
        elif sign == " " or not sign.isascii():
            texts[-1] += sign
        else:
            texts[-1] += part["quoted"] or part["escaped"] or ""
    if _ELAPSED.search(section):
        return _Format("duration")
    if re.search("[ymdhs]", signs):
        return _Format("date")
    if "%" in signs:
        return _Format("per cent")
    if len(texts) == 1:
        return _Format()
    commas = re.findall(r"[#0?](,+)(?![#0?,])", signs)
    return _Format(
        prefix=texts[0] if re.search(r"\d", texts[0]) else "",  # as in 2-D13@150 and 1/200; φ or L= changes nothing
        suffix=texts[-1].rstrip(),
        thousands=len("".join(commas)),
        false_point="." in texts[1:-1],
        width=len(signs) if re.fullmatch("00+", signs) else 0,
    )


def _format_of(value: float, code: str) -> _Format:
    """A format may have a section for each range of values. Those for each sign only show the sign."""
    if "[" not in code and ";" not in code:
        return _parse(code)
    sections = _SECTION.findall(code) or [""]
    for section in sections:
        condition = _CONDITION.search(section)
        if condition is None or _COMPARE[condition[1]](value, float(condition[2])):
            return _parse(section)
    return _Format()


def _date(days: float, from_1904: bool) -> str:
    start = datetime.datetime(1899, 12, 30)
    if from_1904:
        start = datetime.datetime(1904, 1, 1)
    elif days < 60:  # before the 29 February 1900 that Excel counts
        start = datetime.datetime(1899, 12, 31)
    moment = (start + datetime.timedelta(seconds=round(days * 86_400))).isoformat(" ")
    return moment[11:] if days < 1 else moment.removesuffix(" 00:00:00")


def _duration(days: float) -> str:
    minutes, seconds = divmod(round(abs(days) * 86_400), 60)
    sign = "-" if days < 0 else ""
    return f"{sign}{minutes // 60}:{minutes % 60:02}:{seconds:02}".removesuffix(":00")


def as_shown(value: float, code: str, from_1904: bool) -> str:
    """A number as its format shows it, but with all its digits."""
    text = repr(float(value)).removesuffix(".0")
    if not code:
        return Stored(text)
    form = _format_of(value, code[:255])
    if form.kind == "date" and 0 <= value < _LAST_DAY:
        return _date(value, from_1904)
    if form.kind == "duration" and abs(value) < _LAST_DAY:
        return _duration(value)
    if form.kind == "per cent":
        return Stored(f"{Decimal(text).scaleb(2):f}%")
    # Without a unit beside it, the header's unit may be that of the number shown, or of the number stored.
    if value and (form.false_point or (form.thousands and not any(map(str.isalpha, form.suffix)))):
        return Rescaled(text)
    if form.thousands:
        text = f"{Decimal(text).scaleb(-3 * form.thousands).normalize():f}"
    if text.isdigit():
        text = text.zfill(form.width)
    return Stored(form.prefix + text + form.suffix)
