"""Shear strength of beams by four codes."""

from rcnb.define import Definition, Expr, Symbol, cases, maximum, minimum, otherwise, root, sqrt, when
from rcnb.models.beam_shear import equations
from rcnb.models.beam_shear.inputs import a, b_w, d, f_wy, fc, m, p_c, p_w
from rcnb.models.common import eurocode_concrete, warn_of_per_cent

STRENGTH = ("shear strength", "せん断耐力")
CONCRETE = ("concrete's share", "コンクリートの分担分")
STIRRUPS = ("stirrups' share", "せん断補強鉄筋の分担分")
CONCRETE_STRESS = ("shear strength of the concrete", "コンクリートのせん断強度")
FOR_STEEL = ("factor for tension steel", "引張鋼材比の係数")


def _beta_d(code: Definition) -> Symbol:
    return code.step("beta_d", minimum(root(1000 / d, 4), 1.5), "", ("factor for depth", "有効高さの係数"))


def _with_stirrups(expr: Expr) -> Expr:
    return cases(when(p_w > 0, expr), otherwise(0))


def _deep_beam() -> None:
    code = m.code(
        "jsce-deep-beam",
        title=("Railway and JSCE deep beam", "鉄道標準・土木学会 ディープビーム式"),
        source=(
            "The railway and JSCE standards for concrete structures",
            "鉄道構造物等設計標準、土木学会 コンクリート標準示方書",
        ),
    )
    f_dd = code.step("f_dd", 0.19 * sqrt(fc), "N/mm2", CONCRETE_STRESS)
    beta_a = code.step("beta_a", 5 / (1 + (a / d) ** 2), "", ("factor for the shear span", "せん断スパン比の係数"))
    beta_d = _beta_d(code)
    beta_p = code.step("beta_p", minimum((1 + sqrt(100 * p_c)) / 2, 1.5), "", FOR_STEEL)
    stirrups = maximum(4.2 * root(100 * p_w, 3) * (a / d - 0.75) / sqrt(fc), 0)
    beta_w = code.step(
        "beta_w", cases(when(p_w < 0.002, 0), otherwise(stirrups)), "", ("factor for stirrups", "せん断補強鉄筋の係数")
    )
    code.answer(code.step("V_dd", (beta_d + beta_w) * beta_p * beta_a * f_dd * b_w * d, "kN", STRENGTH))

    code.refuse(
        equations.a_d > 2,
        ("a/d = {a_d} is over 2.0, so this is no deep beam.", "a/d = {a_d} は 2.0 を超え、ディープビームではない。"),
    )
    warn_of_per_cent(code, p_c)
    code.limit(("It comes from simply supported tests.", "単純支持の実験に基づく式である。"))


def _bar_member() -> None:
    code = m.code(
        "jsce-bar",
        title=("JSCE bar member", "土木学会 棒部材式"),
        source=("The JSCE standard for concrete structures", "土木学会 コンクリート標準示方書"),
    )
    f_vcd = code.step("f_vcd", minimum(0.2 * root(fc, 3), 0.72), "N/mm2", CONCRETE_STRESS)
    beta_d = _beta_d(code)
    beta_p = code.step("beta_p", minimum(root(100 * p_c, 3), 1.5), "", FOR_STEEL)
    V_cd = code.step("V_cd", beta_d * beta_p * f_vcd * b_w * d, "kN", CONCRETE)
    V_sd = code.step("V_sd", _with_stirrups(p_w * b_w * f_wy * equations.z), "kN", STIRRUPS)
    code.answer(code.step("V_yd", V_cd + V_sd, "kN", STRENGTH), V_cd, V_sd)

    warn_of_per_cent(code, p_c)
    code.limit(
        (
            "It gives a short span no credit. Web crushing and the code's limit on f_wy are not applied.",
            "せん断スパン比の効果を考慮しない。斜め圧縮破壊と、規準による f_wy の上限は適用していない。",
        )
    )


def _arakawa() -> None:
    code = m.code(
        "aij-arakawa",
        title=("AIJ, Arakawa mean", "日本建築学会 荒川mean式"),
        source=("Arakawa's formula, as the AIJ uses it", "荒川式（日本建築学会）"),
    )
    span = code.working(
        "span", minimum(maximum(a / d, 1), 3), "", ("a/d, held between 1 and 3", "a/d（1以上3以下）"), latex=r"\lambda"
    )
    tau_w = code.step("tau_w", _with_stirrups(0.85 * sqrt(minimum(p_w, 0.012) * f_wy)), "N/mm2", STIRRUPS)

    def strength(k: float) -> Expr:
        return (k * (100 * p_c) ** 0.23 * (fc + 18) / (span + 0.12) + tau_w) * b_w * (7 * d / 8)

    Q_su = code.step("Q_su", strength(0.068), "kN", ("mean shear strength", "せん断終局強度（mean式）"))
    Q_su_min = code.step("Q_su_min", strength(0.053), "kN", ("minimum shear strength", "せん断終局強度（min式）"))
    code.answer(Q_su, Q_su_min)

    warn_of_per_cent(code, p_c)
    code.note(Q_su > 0, ("The minimum formula gives {Q_su_min}.", "min式では {Q_su_min}。"))


def _eurocode() -> None:
    code = m.code(
        "en1992-beam", title=("EN 1992-1-1 beam", "EN 1992-1-1 梁"), source="EN 1992-1-1:2004, 6.2.2 and 6.2.3"
    )
    without, truss, stirrups = ("6.2.2", "6.2.2"), ("6.2.3", "6.2.3"), p_w > 0
    v_c = eurocode_concrete(code, d, p_c, fc, "6.2.2")
    V_c = code.step("V_Rd_c", v_c * b_w * d, "kN", ("without stirrups", "せん断補強鉄筋がない場合"), eq=without)
    nu = code.working(
        "nu",
        0.6 * (1 - fc / 250),
        "",
        ("strength reduction of cracked concrete", "ひび割れたコンクリートの強度低減係数"),
        eq=without,
    )
    z = code.working("z", 0.9 * d, "mm", ("lever arm", "応力中心間距離"), eq=truss)
    cot = code.step(
        "cot_theta",
        minimum(sqrt(maximum(nu * fc / (p_w * f_wy) - 1, 1)), 2.5),
        "",
        ("best slope of the struts, from 1 to 2.5", "耐力が最大となるストラットの傾き（1～2.5）"),
        eq=truss,
        only=stirrups,
        latex=r"\cot\theta",
    )
    V_s = code.step(
        "V_Rd_s",
        p_w * b_w * z * f_wy * cot,
        "kN",
        ("yield of the stirrups", "せん断補強鉄筋の降伏"),
        eq=truss,
        only=stirrups,
    )
    V_max = code.step(
        "V_Rd_max",
        b_w * z * nu * fc / (cot + 1 / cot),
        "kN",
        ("crushing of the struts", "ストラットの圧壊"),
        eq=truss,
        only=stirrups,
    )
    code.answer(
        code.step(
            "V_Rd", cases(when(stirrups, maximum(minimum(V_s, V_max), V_c)), otherwise(V_c)), "kN", STRENGTH, eq=truss
        )
    )

    warn_of_per_cent(code, p_c)
    code.limit(("The credit for a load near a support is not taken.", "支点に近い荷重の低減は考慮していない。"))


_deep_beam()
_bar_member()
_arakawa()
_eurocode()
