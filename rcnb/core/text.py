"""Words in two languages, and numbers as a checker reads them."""

import math
from collections.abc import Iterable
from typing import NamedTuple

DIGITS = 4

# How a name spells a Greek letter. LaTeX has the same words, but for eps.
GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "eps": "ε", "zeta": "ζ", "eta": "η", "theta": "θ",
    "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "φ",
    "psi": "ψ", "omega": "ω",
}  # fmt: skip
LATIN_SUBSCRIPTS = ("mu",)  # V_mu is the shear at M_u


class Text(NamedTuple):
    """The same words in English and Japanese."""

    en: str
    ja: str

    def fill(self, **fields: object) -> "Text":
        """Fill in `{fields}`; a field that is a Text goes in in the matching language."""
        return Text(
            *(
                words.format_map({k: v[side] if isinstance(v, Text) else v for k, v in fields.items()})
                for side, words in enumerate(self)
            )
        )


def joined(texts: Iterable[Text], en: str = ", ", ja: str = "、") -> Text:
    """With those words between them."""
    pairs = list(texts)
    return Text(en.join(pair.en for pair in pairs), ja.join(pair.ja for pair in pairs))


def latex_of(name: str) -> str:
    """`tau_cr_m` becomes \\tau_{cr,m}."""
    head, *rest = ("f_c" if name == "fc" else name).split("_")
    subscripts = []
    for part in rest:
        is_word = len(part) > 2 and part.isalpha() and part not in GREEK
        subscripts.append(rf"\mathrm{{{part}}}" if is_word else _greek_command(part, subscript=True))
    return _greek_command(head) + (f"_{{{','.join(subscripts)}}}" if subscripts else "")


def _greek_command(part: str, subscript: bool = False) -> str:
    if part not in GREEK or (subscript and part in LATIN_SUBSCRIPTS):
        return part
    return r"\varepsilon" if part == "eps" else f"\\{part}"


def figures(value: float, digits: int = DIGITS) -> str:
    """`value` to so many significant figures, with a power of 1,000 when it is large or small."""
    if value == 0 or not math.isfinite(value):
        return f"{abs(value) if value == 0 else value:g}"
    scientific = f"{value:.{digits - 1}e}"
    mantissa, exponent = scientific.split("e")
    power = int(exponent)
    if -3 <= power < max(digits, 5):
        return f"{value:.{max(digits - 1 - power, 0)}f}"
    shift = power % 3
    return f"{float(mantissa) * 10**shift:.{max(digits - 1 - shift, 0)}f}e{power - shift}"


def as_typed(value: float) -> str:
    """`value` as someone would type it: every digit that matters, and no trailing zeros."""
    return f"{value + 0.0:.12g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")


def rounded(value: float, digits: int = DIGITS) -> str:
    """To so many figures, with no trailing zeros where it is exact."""
    exact = float(f"{value:.{digits}g}") == float(f"{value:.12g}")
    return as_typed(value) if exact else figures(value, digits)


def short(value: float, digits: int = DIGITS) -> str:
    """For an input: one that was typed keeps its digits, and one that was converted is rounded."""
    return as_typed(value) if float(f"{value:.6g}") == float(f"{value:.12g}") else rounded(value, digits)
