"""Which columns of a record hold displacement and load, and in what units."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rcnb.cells.numbers import split_number, tidy
from rcnb.core.entry import quote
from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.core.units import UnitError, factor


class Role(NamedTuple):
    option: str
    word: Text
    unit: str
    names: re.Pattern[str]


DISPLACEMENT = Role("x", Text("displacement", "変位"), "mm", re.compile(
    r"disp|defl|deform|stroke|extension|elongation|lvdt|delta|δ|weg|verschiebung|verformung|d[ée]placement"
    r"|変位|変形|たわみ|ストローク|^[xdu][ _]?\d?$"))  # fmt: skip
LOAD = Role("y", Text("load", "荷重"), "kN", re.compile(
    r"load|force|shear|kraft|\blast\b|荷重|断力|水平力|反力|^[ypfqv][ _]?\d?$"))  # fmt: skip

# Units that are told without brackets. Those of other kinds are here so that they are not taken for mm or kN.
_LENGTHS = {
    "mm": "mm",
    "cm": "cm",
    "m": "m",
    "μm": "um",
    "um": "um",
    "in": "in",
    "inch": "in",
    "inches": "in",
    "ft": "ft",
}
_FORCES = {"kn": "kN", "n": "N", "mn": "MN", "dan": "daN", "kgf": "kgf", "tf": "tf", "tonf": "tf", "kip": "kip", "kips": "kip",
           "lbf": "lbf"}  # fmt: skip
_OTHERS = re.compile(
    r"s|sec|ms|min|hz|秒|μ|με|ue|%|m?rad|deg|m?v|t|tons?|kg|lbs?|[kmg]?pa|[kp]si|k?nm|knmm|nmm|tfm|°c|.+/.+"
)
_BRACKETS = re.compile(r"(.*?)[\s_]*[(\[{<【〔]\s*([^()\[\]]{0,40}?)\s*[)\]}>】〕]")
_SUFFIX = re.compile(
    r"(.*?)(?:\s+in\s+|[\s_,:/]+|(?<=[^\x00-\u2fff]))((?:[x×*]\s?10\S*\s*)?[A-Za-zμε%°][A-Za-zε\d/*·.^-]*)"
)
_INNER = re.compile(r"[(\[]\s*([^()\[\]]{1,12}?)\s*[)\]]")
# What may stand before a unit and change it: a multiplier, a prefix that has come loose, or a force before a length.
_MULTIPLIER = re.compile(
    r"(?:[(\[]|(?<![A-Za-z\d.]))(?:[x×*]\s?10[\d^+-]*|10\^[+-]?\d+|10-\d|1/10+|0[.,]0*1|1[eE][+-]?\d+)[)\]]?$"
)
_LOOSE_PREFIX = re.compile(r"(?<![^\W_])[kKM]$", re.ASCII)
_LOOSE_FORCE = re.compile(r"\b(?:k?N|kgf|tf|kips?)$", re.IGNORECASE)
_LONGEST_HEADING = 200
_MOST_LISTED = 40


class Column(NamedTuple):
    place: int  # from 0
    heading: str  # as it stands in the file
    name: str  # without the unit
    unit: str

    @property
    def label(self) -> str:
        return f"{self.name or f'column {self.place + 1}'}{f' [{self.unit}]' if self.unit else ''}"

    @property
    def quoted(self) -> str:
        return quote(self.label) if self.name else str(self.place + 1)


def is_unit(text: str) -> bool:
    text = bare(text).lower()
    return len(text) <= 12 and all(
        part in _LENGTHS or part in _FORCES or _OTHERS.fullmatch(part) for part in re.split(r"[ *·・.-]", text)
    )


def bare(unit: str) -> str:
    return tidy(unit).strip("()[]{}<>【】〔〕 ").removesuffix(".")


def _name_and_unit(heading: str) -> tuple[str, str]:
    inner = [match for match in _INNER.finditer(heading) if match[1].lower() in _LENGTHS | _FORCES]
    if (match := _BRACKETS.fullmatch(heading)) and (is_unit(match[2]) or not inner):
        return match[1], bare(match[2])
    if len(inner) == 1:  # Load (N) cell 1
        return " ".join(heading.replace(inner[0][0], " ").split()), inner[0][1]
    match = _SUFFIX.fullmatch(heading)
    if match and (is_unit(match[2]) or re.match(r"[x×*]\s?10", match[2])):
        if match[2] in ("M", "T", "V", "S"):  # more often a symbol than a unit
            return heading, ""
        name, unit = match[1], bare(match[2])
        may_be_moment = unit.lower() in _LENGTHS and not DISPLACEMENT.names.search(name.lower())
        loose = _LOOSE_FORCE if may_be_moment else _LOOSE_PREFIX if unit == "N" else None
        if loose and (part := loose.search(name)) and part.start():
            return name[: part.start()].strip(" _"), f"{part[0]} {unit}"
        return name, unit
    return ("", bare(heading)) if len(heading) > 1 and is_unit(heading) and "/" not in heading else (heading, "")


def column(place: int, heading: str, unit: str = "") -> Column:
    """A column from its heading, such as `Force (kN)` or `荷重 kN`, and its cell in a row of units."""
    heading = " ".join(tidy(heading).split())[:_LONGEST_HEADING]
    (name, own), unit = _name_and_unit(heading), bare(unit).strip("-")
    if is_unit(own) and is_unit(unit) and own.lower() != unit.lower():
        unit = f"{own} or {unit}"  # which converts to nothing, so the user is asked
    name, unit = name if not unit or is_unit(own) else heading, unit or own
    if multiplier := _MULTIPLIER.search(name):  # it may multiply or divide, so here too the user is asked
        name, unit = name[: multiplier.start()].strip(), f"{bare(multiplier[0])} {unit}".strip()
    return Column(place, heading, name, unit)


def size(unit: str, role: Role) -> float | None:
    """How many mm or kN make one `unit`, or None if it is not of that kind."""
    usual = None if unit == "mN" else (_LENGTHS | _FORCES).get(unit.lower().replace(" ", ""))
    if usual is None and (is_unit(unit) or re.search(r"\d", unit)):
        return None
    try:
        return factor(usual or unit, role.unit) if unit else None
    except UnitError:
        return None


def is_named(one: Column, role: Role) -> bool:
    return role.names.search(one.name.lower()) is not None


def _listing(columns: Sequence[Column]) -> str:
    lines = [f"\n  {one.place + 1}: {one.label if one.heading or one.unit else '(no heading)'}" for one in columns]
    return "Its columns of numbers are:" + "".join(lines[:_MOST_LISTED]) + "\n  ..." * (len(lines) > _MOST_LISTED)


def find(wanted: str | int, columns: Sequence[Column]) -> Column:
    """The column with this heading, with or without its unit, or else with this number from 1."""
    text = " ".join(tidy(str(wanted)).split())
    for found in (
        [one for one in columns if text == one.heading],
        [one for one in columns if text in (one.name, one.label)],
        [
            one
            for one in columns
            if text.casefold() in (one.heading.casefold(), one.name.casefold(), one.label.casefold())
        ],
    ):
        if found and text and isinstance(wanted, str):
            if len(found) > 1:
                raise FileError(f"{len(found)} columns are headed {quote(text)}. Give its number. {_listing(columns)}")
            return found[0]
    for one in columns:
        if text == str(one.place + 1):
            return one
    raise FileError(f"it has no column of numbers {quote(text)}. {_listing(columns)}")


def choose(
    role: Role, wanted: Sequence[str | int], count: int, columns: Sequence[Column], taken: Sequence[Column]
) -> list[Column]:
    """The columns asked for; or else those that can be it, by unit or else by name, if there are just `count`."""
    if wanted:
        return [find(one, columns) for one in wanted]
    free = [one for one in columns if one not in taken]
    found = [one for one in free if size(one.unit, role) or (is_named(one, role) and not is_unit(one.unit))]
    found = found or [one for one in free if is_named(one, role)]
    if len(found) == count:
        return found
    if len(columns) == 2 and len(free) == 1 and not free[0].heading:
        return free
    options = "--x COLUMN --y COLUMN" if count == 1 else "--x and --y twice each"
    which = "which column is" if count == 1 else "which two columns are"
    raise FileError(
        f"it is not clear {which} the {role.word.en}. Give {options}, by heading or number. {_listing(columns)}"
    )


def scale(one: Column, role: Role, given: str | None, default: bool, warnings: list[Text]) -> float:
    """From the column's numbers to mm or kN. `default` says that the format itself is in those units."""
    own, fields = size(one.unit, role), {"name": quote(one.name or one.place + 1), "option": f"--{role.option}-unit"}
    if given is not None:
        times, unit = split_number(given, ".") or ("1", given)  # such as "0.01 mm" for each count of a dial gauge
        chosen = float(times) * (size(bare(unit), role) or 0)
        if not 1e-12 <= chosen <= 1e12:
            hint = " (for a force write kgf, tf or lbf)" if role is LOAD else ""
            raise FileError(f"{fields['option']} {quote(given)} must be a unit that converts to {role.unit}{hint}.")
        if own and own != chosen:
            text = Text("Column {name} is headed {own}, and is read in {given} as {option} asks.",
                        "列 {name} の単位は {own} ですが、{option} に従い {given} として読みます。")  # fmt: skip
            warnings.append(text.fill(**fields, own=one.unit, given=given))
        return chosen
    if one.unit and own is None:
        example = 'kN, tf, kgf, lbf or "10 kN"' if role is LOAD else 'mm, cm, in or "0.01 mm"'
        raise FileError(
            f"column {fields['name']} is in {quote(one.unit)}, which is not a unit of {role.word.en} that converts to "
            f"{role.unit}. Choose another column with --{role.option}, or give its unit with {fields['option']}: {example}."
        )
    if own is None and not default:
        text = Text("Column {name} names no unit, and is taken to be in {unit}. {option} sets it.",
                    "列 {name} に単位がないため {unit} とみなします。{option} で指定できます。")  # fmt: skip
        warnings.append(text.fill(**fields, unit=role.unit))
    return own or 1.0
