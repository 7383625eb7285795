"""Shear strength of beams by four codes."""

from rcnb.codes import declare
from rcnb.codes._eurocode import eurocode_concrete
from rcnb.core.definition import ModelSpec
from rcnb.core.expr import Expr, Symbol, cases, maximum, minimum, otherwise, root, sqrt, when
from rcnb.models.beam_shear import equations as beam
from rcnb.models.beam_shear.equations import a, a_d, b_w, d, f_wy, fc, p_c, p_w

BESIDE = "beam-shear"
STRENGTH = ("shear strength", "せん断耐力")
CONCRETE = ("concrete's share", "コンクリートの分担分")
STIRRUPS = ("stirrups' share", "せん断補強鉄筋の分担分")


def _beta_d(m: ModelSpec) -> Symbol:
    return m.step("beta_d", minimum(root(1000 / d, 4), 1.5), "", ("factor for depth", "有効高さの係数"))


def _with_stirrups(expr: Expr) -> Expr:
    return cases(when(p_w > 0, expr), otherwise(0))


def _deep_beam() -> ModelSpec:
    m = declare("jsce-deep-beam", ("Railway and JSCE deep beam", "鉄道標準・土木学会 ディープビーム式"),
                ("The railway and JSCE standards for concrete structures", "鉄道構造物等設計標準、土木学会 コンクリート標準示方書"))
    m.borrow(beam.m, b_w, d, a, p_c, fc, p_w, a_d)
    m.refuse(a_d > 2, "a/d = {a_d} is over 2.0, so this is no deep beam.", "a/d = {a_d} は 2.0 を超え、ディープビームではありません。")
    f_dd = m.step("f_dd", 0.19 * sqrt(fc), "N/mm2", ("shear strength of the concrete", "コンクリートのせん断強度"))
    beta_a = m.step("beta_a", 5 / (1 + (a / d) ** 2), "", ("factor for the shear span", "せん断スパン比の係数"))
    beta_d = _beta_d(m)
    beta_p = m.step("beta_p", minimum((1 + sqrt(100 * p_c)) / 2, 1.5), "", ("factor for tension steel", "引張鋼材比の係数"))
    beta_w = m.step("beta_w",
                    cases(when(p_w < 0.002, 0), otherwise(maximum(4.2 * root(100 * p_w, 3) * (a / d - 0.75) / sqrt(fc), 0))),
                    "", ("factor for stirrups", "せん断補強鉄筋の係数"))
    m.answers(m.step("V_dd", (beta_d + beta_w) * beta_p * beta_a * f_dd * b_w * d, "kN", STRENGTH))
    m.limit("It comes from simply supported tests.", "単純支持の実験に基づく式です。")
    return m


def _bar_member() -> ModelSpec:
    m = declare("jsce-bar", ("JSCE bar member", "土木学会 棒部材式"),
                ("The JSCE standard for concrete structures", "土木学会 コンクリート標準示方書"))
    m.borrow(beam.m, b_w, d, p_c, fc, p_w, f_wy, beam.z)
    f_vcd = m.step("f_vcd", minimum(0.2 * root(fc, 3), 0.72), "N/mm2", ("shear strength of the concrete", "コンクリートのせん断強度"))
    beta_d = _beta_d(m)
    beta_p = m.step("beta_p", minimum(root(100 * p_c, 3), 1.5), "", ("factor for tension steel", "引張鋼材比の係数"))
    V_cd = m.step("V_cd", beta_d * beta_p * f_vcd * b_w * d, "kN", CONCRETE)
    V_sd = m.step("V_sd", _with_stirrups(p_w * b_w * f_wy * beam.z), "kN", STIRRUPS)
    m.answers(m.step("V_yd", V_cd + V_sd, "kN", STRENGTH), V_cd, V_sd)
    m.limit("It gives a short span no credit. Web crushing and the code's limit on f_wy are not applied.",
            "せん断スパン比の効果を考慮しません。斜め圧縮破壊と、規準による f_wy の上限は適用していません。")
    return m


def _arakawa() -> ModelSpec:
    m = declare("aij-arakawa", ("AIJ, Arakawa mean", "日本建築学会 荒川mean式"),
                ("Arakawa's formula, as the AIJ uses it", "荒川式（日本建築学会）"))
    m.borrow(beam.m, b_w, d, a, p_c, fc, p_w, f_wy)
    span = m.working("span", minimum(maximum(a / d, 1), 3), "", ("a/d, held between 1 and 3", "a/d（1以上3以下）"), latex=r"\lambda")
    tau_w = m.step("tau_w", _with_stirrups(0.85 * sqrt(minimum(p_w, 0.012) * f_wy)), "N/mm2", STIRRUPS)

    def strength(k: float) -> Expr:
        return (k * (100 * p_c) ** 0.23 * (fc + 18) / (span + 0.12) + tau_w) * b_w * (7 * d / 8)

    Q_su = m.step("Q_su", strength(0.068), "kN", ("mean shear strength", "せん断終局強度（mean式）"))
    m.answers(Q_su, m.step("Q_su_min", strength(0.053), "kN", ("minimum shear strength", "せん断終局強度（min式）")))
    m.note(Q_su > 0, "The minimum formula gives {Q_su_min}.", "min式では {Q_su_min}。")
    return m


def _eurocode() -> ModelSpec:
    m = declare("en1992-beam", ("EN 1992-1-1 beam", "EN 1992-1-1 梁"), ("EN 1992-1-1:2004, 6.2.2 and 6.2.3",) * 2)
    m.borrow(beam.m, b_w, d, p_c, fc, p_w, f_wy)
    stirrups = p_w > 0
    V_c = m.step("V_Rd_c", eurocode_concrete(m, d, p_c, fc) * b_w * d, "kN", ("without stirrups", "せん断補強鉄筋がない場合"))
    nu = m.working("nu", 0.6 * (1 - fc / 250), "", ("strength reduction of cracked concrete", "ひび割れたコンクリートの強度低減係数"))
    z = m.working("z", 0.9 * d, "mm", ("lever arm", "応力中心間距離"))
    cot = m.step("cot_theta", minimum(sqrt(maximum(nu * fc / (p_w * f_wy) - 1, 1)), 2.5), "",
                 ("best slope of the struts, from 1 to 2.5", "耐力が最大となるストラットの傾き（1～2.5）"), only=stirrups,
                 latex=r"\cot\theta")
    V_s = m.step("V_Rd_s", p_w * b_w * z * f_wy * cot, "kN", ("yield of the stirrups", "せん断補強鉄筋の降伏"), only=stirrups)
    V_max = m.step("V_Rd_max", b_w * z * nu * fc / (cot + 1 / cot), "kN", ("crushing of the struts", "ストラットの圧壊"), only=stirrups)
    m.answers(m.step("V_Rd", cases(when(stirrups, maximum(minimum(V_s, V_max), V_c)), otherwise(V_c)), "kN", STRENGTH))
    m.limit("The credit for a load near a support is not taken.", "支点に近い荷重の低減は考慮していません。")
    return m


CODES = [_deep_beam(), _bar_member(), _arakawa(), _eurocode()]
