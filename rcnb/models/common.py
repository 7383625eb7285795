"""What several papers' models share: assumptions where the papers give none, and parts of codes."""

from rcnb.core.text import Text
from rcnb.define import Definition, Expr, Symbol, maximum, minimum, root, sqrt

_MOST_STEEL = 0.08  # no member or test has more, and a ratio in per cent often has
_OLD_GRADE = 135  # N/mm2; the least of the usual grades in kgf/cm2


def concrete_modulus(fc: Expr) -> Expr:
    """In N/mm2."""
    return 4700 * sqrt(fc)


def warn_of_old_grade(m: Definition, fc: Symbol) -> None:
    m.warn(
        fc >= _OLD_GRADE,
        (
            "fc = {fc} is rare in concrete. If the number is from an old drawing, in kgf/cm2, write that unit.",
            "fc = {fc} はコンクリートとして特異な値である。旧図面の kgf/cm2 による値であれば、単位を付けて入力すること。",
        ),
        always=True,
    )


def design_concrete(m: Definition, fc: Symbol, latex: str = "f_{cd}") -> tuple[Symbol, Symbol]:
    """Declares the material factor of the concrete. Returns it, and the strength that the working uses."""
    warn_of_old_grade(m, fc)
    gamma_c = m.factor("gamma_c", ("material factor of the concrete", "コンクリートの材料係数"))
    meaning = ("design strength of the concrete", "コンクリートの設計圧縮強度")
    return gamma_c, m.design_strength("f_cd", fc, gamma_c, meaning, latex=latex)


def warn_of_per_cent(m: Definition, ratio: Symbol) -> None:
    message = Text(
        "{name} = {{{name}}} is over 8% of steel, more than a member can hold. Is it in per cent? Then write it with %.",
        "{name} = {{{name}}} は鉄筋比 8% を超え、配筋できない量である。百分率であれば % を付けて入力すること。",
    )
    m.warn(ratio > _MOST_STEEL, message.fill(name=ratio.name), always=True)


def eurocode_nu(code: Definition, fc: Symbol) -> Symbol:
    meaning = ("strength reduction of cracked concrete", "ひび割れたコンクリートの強度低減係数")
    return code.working("nu", 0.6 * (1 - fc / 250), "", meaning, eq=("6.2.2", "6.2.2"))


def eurocode_concrete(code: Definition, d: Expr, rho: Expr, fc: Symbol, gamma_c: Symbol, clause: str) -> Symbol:
    """Declares the shear stress that concrete carries without stirrups by EN 1992-1-1, for beams and slabs alike."""
    eq = (clause, clause)
    k = code.step("k", minimum(1 + sqrt(200 / d), 2), "", ("factor for depth", "有効高さの係数"), eq=eq)
    rho_l = code.working("rho_l", minimum(rho, 0.02), "", ("tension steel ratio", "引張鉄筋比"), eq=eq)
    stress = maximum(0.18 / gamma_c * k * root(100 * rho_l * fc, 3), 0.035 * k**1.5 * sqrt(fc))
    v_c = code.step(
        "v_c", stress, "N/mm2", ("shear stress that the concrete carries", "コンクリートのせん断強度"), eq=eq
    )
    code.warn(fc > 90, ("fc = {fc} is over the code's {90 N/mm2}.", "fc = {fc} は規準の上限 {90 N/mm2} を超えている。"))
    return v_c
