"""Units: the two systems that sheets print, and conversion at the edges.

Formulas work on plain numbers in N, mm and degrees. pint loads only for a unit outside the table here.
"""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple, TypeVar

from rcnb.core.errors import InputError, unknown
from rcnb.core.text import Text, rounded, short

KGF = 9.80665  # N, by definition
LANGUAGES = ("en", "ja")
SYSTEMS = ("si", "kgf")
LONGEST_UNIT = 60
SUPERSCRIPTS = {"2": "²", "3": "³", "4": "⁴", "6": "⁶"}

_Values = TypeVar("_Values")


class Unit(NamedTuple):
    name: str
    size: float  # in N, mm and degrees

    @property
    def label(self) -> str:
        return pretty(self.name)


class _Kind(NamedTuple):
    """One kind of quantity: its unit on a sheet and its unit inside a formula, in each system."""

    shown: dict[str, Unit]
    coherent: dict[str, Unit]


def _kind(si: Unit, kgf: Unit, si_base: Unit | None = None, kgf_base: Unit | None = None) -> _Kind:
    return _Kind({"si": si, "kgf": kgf}, {"si": si_base or si, "kgf": kgf_base or kgf})


_KINDS = {
    kind.shown["si"].name: kind
    for kind in (
        _kind(Unit("", 1), Unit("", 1)),
        _kind(Unit("deg", 1), Unit("deg", 1)),
        _kind(Unit("mm", 1), Unit("cm", 10)),
        _kind(Unit("mm2", 1), Unit("cm2", 100)),
        _kind(Unit("N/mm2", 1), Unit("kgf/cm2", KGF / 100)),
        _kind(Unit("mm/N", 1), Unit("cm/kgf", 10 / KGF)),
        _kind(Unit("kN", 1e3), Unit("tf", KGF * 1e3), Unit("N", 1), Unit("kgf", KGF)),
        _kind(Unit("kN/m", 1), Unit("tf/m", KGF), Unit("N/mm", 1), Unit("kgf/cm", KGF / 10)),
        _kind(Unit("kN*m", 1e6), Unit("tf*m", KGF * 1e6), Unit("N*mm", 1), Unit("kgf*cm", KGF * 10)),
    )
}
_IN_KGF = {"kN": "tf", "MN": "tf", "N": "kgf", "mm": "cm", "MPa": "kgf/cm2", "GPa": "kgf/cm2", "kPa": "tf/m2"}


def _product(powers: dict[str, int]) -> str:
    """{"N": 1, "mm": -2} is N/mm2."""
    terms = [(power > 0, name + str(abs(power)).replace("1", "")) for name, power in powers.items() if power]
    over = "*".join(text for is_over, text in terms if is_over)
    under = [text for is_over, text in terms if not is_over]
    return "/".join([over or "1", *under]) if under else over


@cache
def _kind_of(unit: str) -> _Kind:
    """One made of force, length and angle is converted for formulas. Any other, such as day, stays as it is."""
    if unit in _KINDS:
        return _KINDS[unit]
    as_it_is = _kind(Unit(unit, 1), Unit(unit, 1))
    if unit in ("degC", "degF"):  # they have no product
        return as_it_is
    quantity = _parse(unit)
    powers = dict(quantity.unit_items())
    force, angle = int(powers.pop("gram", 0)), int(powers.pop("radian", 0))
    length = int(powers.pop("meter", 0)) - force
    if powers.pop("second", 0) != -2 * force or powers:
        return as_it_is
    si = _product({"N": force, "deg": angle, "mm": length})
    kgf = _product({"kgf": force, "deg": angle, "cm": length})
    in_kgf = re.sub(r"[A-Za-z]+", lambda word: _IN_KGF.get(word[0], word[0]), unit)

    def sized(name: str) -> Unit:
        return Unit(name, float(f"{_parse(name).magnitude / _parse(si).magnitude:.15g}"))

    return _kind(sized(unit), sized(in_kgf), sized(si), sized(kgf))


def is_spelt_as_usual(unit: str) -> bool:
    return all(_spelt(word) == word for word in re.findall(r"[A-Za-z]+", unit))


def check_unit(unit: str) -> None:
    """Raise InputError unless a model can declare a quantity in this unit."""
    for word in re.findall(r"[A-Za-z]+", unit):
        if not is_spelt_as_usual(word):
            message = Text(
                "The unit {unit!r} is not spelt as usual. Write {usual} for {word}.",
                "単位 {unit!r} の表記が通常と異なります。{word} は {usual} と書いてください。",
            )
            raise InputError(message.fill(unit=unit, usual=_spelt(word), word=word))
    try:
        _kind_of(unit)
    except (ValueError, AttributeError, TypeError, ArithmeticError):  # pint's errors derive from these
        message = Text(
            'The unit {unit!r} is not known. Write it as "kN/m", "mm4" or "1/mm"; "" is a ratio.',
            '単位 {unit!r} は不明です。"kN/m"、"mm4"、"1/mm" のように書いてください。比は "" です。',
        )
        raise InputError(message.fill(unit=unit)) from None


def shown(unit: str, system: str = "si") -> Unit:
    """The unit that a sheet in `system` uses for a quantity documented in `unit`."""
    return _kind_of(unit).shown[system]


def coherent(unit: str, system: str) -> Unit:
    """The unit of that quantity in a formula: N and mm, or kgf and cm."""
    return _kind_of(unit).coherent[system]


@lru_cache(maxsize=512)
def pretty(unit: str) -> str:
    powers = re.sub(r"(?<=[a-z])(?:\^|\*\*)?([2346])\b", lambda match: SUPERSCRIPTS[match[1]], unit, flags=re.ASCII)
    return powers.replace("*", "·").replace("deg", "°")


def with_unit(number: str, unit: str) -> str:
    label = pretty(unit)
    return number + label if label in ("", "°") else f"{number} {label}"


@dataclass(frozen=True)
class Locale:
    """The language and the unit system of whatever is printed."""

    lang: str = "en"
    units: str = "si"

    def __post_init__(self) -> None:
        if self.lang not in LANGUAGES:
            raise InputError(unknown(Text("language", "言語"), self.lang, LANGUAGES))
        if self.units not in SYSTEMS:
            raise InputError(unknown(Text("unit system", "単位系"), self.units, SYSTEMS))

    def __call__(self, text: Text | str, ja: str | None = None) -> str:
        """Choose the language, from a Text or from its two halves."""
        if isinstance(text, Text):
            text, ja = text
        return ja if self.lang == "ja" and ja is not None else text

    def unit(self, documented: str) -> Unit:
        return shown(documented, self.units)

    def convert(self, value: _Values, documented: str) -> _Values:
        """From the documented unit to the one that this system shows."""
        ratio = shown(documented).size / self.unit(documented).size
        return value if ratio == 1 else value * ratio  # type: ignore[operator, return-value]

    def amount(self, value: float, documented: str) -> str:
        """A value in its documented unit, as text in this system: `42.94 tf`."""
        return with_unit(short(self.convert(value, documented)), self.unit(documented).name)


def computed_text(value: float, documented: str, say: Locale) -> str:
    """As Locale.amount, but always to four figures."""
    return with_unit(rounded(say.convert(value, documented)), say.unit(documented).name)


class UnitError(InputError):
    """A unit is unknown or of the wrong kind. `reason` continues a sentence that names the value."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason)
        self.reason = reason


_FACTOR = re.compile(r"([*/]?)([^\W\d]+|%|‰|°)(?:\^?(-?[1-9]))?")
_NAMES = (
    "mm", "cm", "m", "in", "ft", "N", "kN", "MN", "kgf", "tf", "lbf", "kip",
    "Pa", "kPa", "MPa", "GPa", "psi", "ksi", "deg", "rad",
)  # fmt: skip
# In lower case, as tables come in any: MM and Mm are millimetres, and mpa is MPa.
_SPELLINGS = {
    **{name.lower(): name for name in _NAMES},
    "knm": "kN*m", "nmm": "N*mm", "tfm": "tf*m", "tonf": "tf", "kips": "kip", "°": "deg", "度": "deg",
    "%": "percent", "pct": "percent", "‰": "permille",
}  # fmt: skip
# The units of most tables, which need not wait for pint.
_USUAL = {
    "": {"%": 0.01},
    "mm": {"m": 1e3},
    "N/mm2": {"MPa": 1.0, "GPa": 1e3, "kN/mm2": 1e3},
}
_MOMENTS = dict.fromkeys(("kN・m", "kN·m", "kN･m", "kNm", "kN-m", "kN.m"), "kN*m")
_WRONG_KIND = Text(
    "has a unit of the wrong kind; it must convert to {wanted}",
    "は単位の種類が違う。{wanted} に換算できる単位で入力すること",
)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _spelt(word: str) -> str:
    return "N*m" if word == "Nm" else word if word == "mN" else _SPELLINGS.get(word.lower(), word)


def _parse(unit: str) -> Any:
    """A product of named units with one-digit powers. pint's own parser would do arithmetic on the text."""
    text = unicodedata.normalize("NFKC", unit).strip().replace("**", "^").replace("−", "-").replace("∕", "/")
    text = re.sub(r"\s*([*/^])\s*", r"\1", text)
    text = re.sub(r"[\s·・⋅.]+|(?<=[a-zA-Z])-(?=[a-zA-Z])", "*", text)
    text = re.sub(r"[^\W\d]+|[%‰°]", lambda word: _spelt(word[0]), text)
    product, position = _registry().Quantity(1.0), 0
    if text.startswith("1/"):
        position = 1
    while position < len(text):
        match = _FACTOR.match(text, position)
        if match is None or bool(match[1]) != (position > 0):
            raise ValueError(unit)
        power = int(match[3] or 1) * (-1 if match[1] == "/" else 1)
        product = product * _registry().Unit(_registry().get_name(match[2])) ** power
        position = match.end()
    return product.to_root_units()


@lru_cache(maxsize=512)
def factor(unit: str, documented: str) -> float:
    """How many of the documented unit make one `unit`. Raises UnitError."""
    kind = _kind_of(documented)
    for known in (*kind.shown.values(), *kind.coherent.values()):
        if known.name == unit:
            return known.size / kind.shown["si"].size
    if unit in _USUAL.get(documented, ()):
        return _USUAL[documented][unit]
    wanted = Text(documented, documented) if documented else Text("a plain ratio or %", "比または %")
    usual = _MOMENTS.get(unit, unit)
    if usual != unit:
        return factor(usual, documented)
    if documented in _KINDS and unit in _KINDS:  # two of the table's own, and they differ
        raise UnitError(_WRONG_KIND.fill(wanted=wanted))
    try:
        if len(unit) > LONGEST_UNIT:
            raise ValueError(unit)
        have, want = _parse(unit), _parse(documented)
    except (ValueError, AttributeError, TypeError, ArithmeticError):  # pint's errors derive from these
        reason = Text("has a unit that is not known; use {wanted}", "の単位が不明である。{wanted} で入力すること")
        raise UnitError(reason.fill(wanted=wanted)) from None
    # Root units, and not dimensions: pint gives an angle no dimension.
    if have.units != want.units:
        reason = _WRONG_KIND.fill(wanted=wanted)
        if (have * _parse("m/s2")).units == want.units:
            hint = Text("{reason} (for a force write kgf or tf)", "{reason}（力は kgf、tf と書く）")
            reason = hint.fill(reason=reason)
        raise UnitError(reason)
    return float(f"{have.magnitude / want.magnitude:.15g}")
