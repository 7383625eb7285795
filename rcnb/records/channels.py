"""Which columns of a record hold displacement and load, and in what units."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rcnb.core.entry import quote
from rcnb.core.errors import FileError
from rcnb.core.text import Text
from rcnb.core.units import UnitError, factor
from rcnb.reading.cells.numbers import split_number, tidy


class Signal(NamedTuple):
    option: str
    word: Text
    unit: str
    examples: str  # of other units
    names: re.Pattern[str]


DISPLACEMENT = Signal("x", Text("displacement", "変位"), "mm", 'mm, cm, in, "0.01 mm"', re.compile(
    r"disp|defl|deform|stroke|extension|elongation|lvdt|delta|δ|weg|verschiebung|verformung|d[ée]placement"
    r"|変位|変形|たわみ|ストローク|^[xdu][ _]?\d?$"))  # fmt: skip
LOAD = Signal("y", Text("load", "荷重"), "kN", 'kN, tf, kgf, lbf, "10 kN"', re.compile(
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
_LINE = Text("{above}\n  {number}: {label}", "{above}\n  {number}: {label}")


class Channel(NamedTuple):
    place: int  # from 0
    heading: str  # as it stands in the file
    name: str  # without the unit
    unit: str

    @property
    def label(self) -> str:
        name = self.name or f"column {self.place + 1}"
        return f"{name} [{self.unit}]" if self.unit else name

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


def _with_loose_part(name: str, unit: str) -> tuple[str, str]:
    """The end of a name may belong to the unit after it, as in `Moment kN m` and `荷重 K N`."""
    part = None
    if unit.lower() in _LENGTHS and not DISPLACEMENT.names.search(name.lower()):
        part = _LOOSE_FORCE.search(name)
    elif unit == "N":
        part = _LOOSE_PREFIX.search(name)
    if part and part.start():
        return name[: part.start()].strip(" _"), f"{part[0]} {unit}"
    return name, unit


def _name_and_unit(heading: str) -> tuple[str, str]:
    inner = [match for match in _INNER.finditer(heading) if match[1].lower() in _LENGTHS | _FORCES]
    brackets = _BRACKETS.fullmatch(heading)
    if brackets and (is_unit(brackets[2]) or not inner):
        return brackets[1], bare(brackets[2])
    if len(inner) == 1:  # Load (N) cell 1
        return " ".join(heading.replace(inner[0][0], " ").split()), inner[0][1]
    suffix = _SUFFIX.fullmatch(heading)
    if suffix and (is_unit(suffix[2]) or re.match(r"[x×*]\s?10", suffix[2])):
        if suffix[2] in ("M", "T", "V", "S"):  # more often a symbol than a unit
            return heading, ""
        return _with_loose_part(suffix[1], bare(suffix[2]))
    if len(heading) > 1 and is_unit(heading) and "/" not in heading:
        return "", bare(heading)
    return heading, ""


def channel(place: int, heading: str, unit: str = "") -> Channel:
    """A column from its heading, such as `Force (kN)` or `荷重 kN`, and its cell in a row of units."""
    heading = " ".join(tidy(heading).split())[:_LONGEST_HEADING]
    name, own = _name_and_unit(heading)
    unit = bare(unit).strip("-")
    if not unit:
        unit = own
    elif not is_unit(own):
        name = heading
    elif is_unit(unit) and own.lower() != unit.lower():
        unit = f"{own} or {unit}"  # which converts to nothing, so the user is asked
    multiplier = _MULTIPLIER.search(name)
    if multiplier:  # it may multiply or divide, so here too the user is asked
        name, unit = name[: multiplier.start()].strip(), f"{bare(multiplier[0])} {unit}".strip()
    return Channel(place, heading, name, unit)


def size(unit: str, role: Signal) -> float | None:
    """How many mm or kN make one `unit`, or None if it is not of that kind."""
    usual = None if unit == "mN" else (_LENGTHS | _FORCES).get(unit.lower().replace(" ", ""))
    if usual is None and (is_unit(unit) or re.search(r"\d", unit)):
        return None
    try:
        return factor(usual or unit, role.unit) if unit else None
    except UnitError:
        return None


def is_named(one: Channel, role: Signal) -> bool:
    return role.names.search(one.name.lower()) is not None


def _unclear(problem: Text, columns: Sequence[Channel]) -> FileError:
    """The problem, and the columns that there are to choose from."""
    message = Text("{en} Its columns of numbers are:", "{ja}数値の列は次のとおりです。").fill(
        en=problem.en, ja=problem.ja
    )
    for one in columns[:_MOST_LISTED]:
        label = one.label if one.heading or one.unit else Text("(no heading)", "（見出しなし）")
        message = _LINE.fill(above=message, number=one.place + 1, label=label)
    if len(columns) > _MOST_LISTED:
        message = Text("{en}\n  ...", "{ja}\n  ...").fill(en=message.en, ja=message.ja)
    return FileError(message)


def find(wanted: str | int, columns: Sequence[Channel]) -> Channel:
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
                raise _unclear(
                    Text(
                        "{count} columns are headed {text}. Give its number.",
                        "見出し {text} の列が {count} 個あります。列番号で指定してください。",
                    ).fill(count=len(found), text=quote(text)),
                    columns,
                )
            return found[0]
    for one in columns:
        if text == str(one.place + 1):
            return one
    raise _unclear(
        Text("it has no column of numbers {text}.", "数値の列 {text} がありません。").fill(text=quote(text)), columns
    )


def choose(
    role: Signal, wanted: Sequence[str | int], count: int, columns: Sequence[Channel], taken: Sequence[Channel]
) -> list[Channel]:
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
    if count == 1:
        problem = Text(
            "it is not clear which column is the {word}. Give --x COLUMN --y COLUMN, by heading or number.",
            "{word}の列を判別できません。--x 列 --y 列 を見出しか列番号で指定してください。",
        )
    else:
        problem = Text(
            "it is not clear which two columns are the {word}. Give --x and --y twice each, by heading or number.",
            "{word}の2列を判別できません。--x と --y を2回ずつ、見出しか列番号で指定してください。",
        )
    raise _unclear(problem.fill(word=role.word), columns)


def scale(one: Channel, role: Signal, given: str | None, default: bool, warnings: list[Text]) -> float:
    """From the column's numbers to mm or kN. `default` says that the format itself is in those units."""
    own, fields = size(one.unit, role), {"name": quote(one.name or one.place + 1), "option": f"--{role.option}-unit"}
    if given is not None:
        times, unit = split_number(given, ".") or ("1", given)  # such as "0.01 mm" for each count of a dial gauge
        chosen = float(times) * (size(bare(unit), role) or 0)
        if not 1e-12 <= chosen <= 1e12:
            text = Text("{option} {given} must be a unit that converts to {unit}, such as {examples}.",
                        "{option} {given} は {unit} に換算できません。指定の例: {examples}")  # fmt: skip
            raise FileError(text.fill(**fields, given=quote(given), unit=role.unit, examples=role.examples))
        if own and own != chosen:
            text = Text("Column {name} is headed {own}, and is read in {given} as {option} asks.",
                        "列 {name} の単位は {own} であるが、{option} に従い {given} として読んだ。")  # fmt: skip
            warnings.append(text.fill(**fields, own=one.unit, given=given))
        return chosen
    if one.unit and own is None:
        text = Text(
            "column {name} is in {own}, which is not a unit of {word} that converts to {unit}. Choose another column "
            "with --{axis}, or give its unit with {option}: {examples}.",
            "列 {name} の単位 {own} は{word}の単位 {unit} に換算できません。--{axis} で別の列を選ぶか、"
            "{option} で単位を指定してください（例: {examples}）。",
        )
        fields |= {"own": quote(one.unit), "unit": role.unit, "axis": role.option, "examples": role.examples}
        raise FileError(text.fill(**fields, word=role.word))
    if own is None and not default:
        text = Text("Column {name} names no unit, and is taken to be in {unit}. {option} sets it.",
                    "列 {name} に単位がないため {unit} とみなした。{option} で指定できる。")  # fmt: skip
        warnings.append(text.fill(**fields, unit=role.unit))
    return own or 1.0
