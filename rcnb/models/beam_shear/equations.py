"""Shear strength of a short beam in double curvature: eqs. 1 to 6 of Maeda, Tadokoro and Tanimura.

f_cd and f_wyd are the paper's f'c and f_wy, over a material factor if the user gives one.
"""

from rcnb.define import Expr, atan, cases, minimum, otherwise, root, sqrt, when
from rcnb.models.beam_shear.inputs import STIRRUPS_TESTED, a, b_w, d, f_cd, f_wy, f_wyd, m, p_c, p_w
from rcnb.models.common import warn_of_per_cent

m.section(("Carried by the concrete", "コンクリートの分担"))
beta_d = m.step("beta_d", root(1000 / d, 4), "", ("factor for depth", "有効高さの係数"), eq="3")
beta_p = m.step("beta_p", root(100 * p_c, 3), "", ("factor for tension steel", "引張鋼材比の係数"), eq="3")
f_vc = m.step(
    "f_vc", 0.2 * root(f_cd, 3), "N/mm2", ("shear strength of the concrete", "コンクリートのせん断強度"), eq="3"
)
V_c1 = beta_d * beta_p * f_vc * b_w * d
V_c0 = m.step(
    "V_c0",
    V_c1 * (0.75 + 1.4 / (a / d)),
    "kN",
    ("concrete's share in simple bending, for comparison", "単純曲げの場合のコンクリート分担分（比較用）"),
    eq="2",
)
V_c = m.step(
    "V_c", V_c1 * (-0.75 + 4.0 / (a / d)), "kN", ("concrete's share", "コンクリートが分担するせん断耐力"), eq="3"
)

m.section(("Carried by the stirrups", "せん断補強鉄筋の分担"))
z = m.step("z", d / 1.15, "mm", ("lever arm", "応力中心間距離"), eq="5")
cot_theta = m.step(
    "cot_theta",
    minimum(0.44 * (a / d) - 35 * p_w + 0.58, 1.0),
    "",
    ("slope of the struts", "圧縮ストラットの傾き"),
    eq="6",
    latex=r"\cot\theta",
)
theta = m.step("theta", atan(1 / cot_theta), "deg", ("strut angle", "圧縮ストラットの角度"), eq="6")
V_s = m.step(
    "V_s",
    cases(when(p_w > 0, p_w * b_w * f_wyd * z * cot_theta), otherwise(0)),
    "kN",
    ("stirrups' share", "せん断補強鉄筋が分担するせん断耐力"),
    eq="6",
)

m.section(("Shear strength", "せん断耐力"))
V_y = m.step("V_y", V_c + V_s, "kN", ("shear strength", "せん断耐力"), eq="1")
m.answer(V_y, V_c, V_s, check=False)

# Where the formula ends.


def web_crushing(most: float) -> Expr:
    """The JSCE's strength, with its cap on the stress in N/mm2."""
    return minimum(1.25 * sqrt(f_cd), most) * b_w * d


SLENDERNESS_TESTED = (1.0, 2.0)
m.section(("Range of the formula", "適用範囲"))
a_d = m.working("a_d", a / d, "", ("shear span ratio", "せん断スパン比"), latex="a/d")
p_w_peak = m.working(
    "p_w_peak",
    (0.44 * a_d + 0.58) / 70,
    "",
    ("stirrup ratio at which eq. 6 peaks", "式(6)が最大となるせん断補強鉄筋比"),
    eq="6",
)
p_w_end = m.working(
    "p_w_end",
    2 * p_w_peak,
    "",
    ("stirrup ratio at which eq. 6 ends", "式(6)が0となるせん断補強鉄筋比"),
    eq="6",
    only=cot_theta <= 0,
)
V_wc = m.working(
    "V_wc",
    web_crushing(7.8),
    "kN",
    ("web-crushing strength", "腹部コンクリートの斜め圧縮破壊耐力"),
    eq=("JSCE", "土木学会式"),
)

m.refuse(
    V_c <= 0,
    (
        "a = {a} gives a/d = {a_d}, and eq. 3 leaves the concrete no strength. a/d must be under 5.33.",
        "a = {a} では a/d = {a_d} となり、式(3)の値が正にならない。a/d は 5.33 未満とする。",
    ),
)
m.refuse(
    cot_theta <= 0,
    (
        "p_w = {p_w} makes cot_theta of eq. 6 negative or zero. At a/d = {a_d}, p_w must be under {p_w_end}.",
        "p_w = {p_w} では式(6)の cot_theta が正にならない。a/d = {a_d} のとき、p_w は {p_w_end} 未満とする。",
    ),
)

m.warn(
    (a_d < SLENDERNESS_TESTED[0]) | (a_d > SLENDERNESS_TESTED[1]),
    ("a/d = {a_d} is outside the paper's range of 1.0 to 2.0.", "a/d = {a_d} は論文の適用範囲 1.0～2.0 の外である。"),
)
warn_of_per_cent(m, p_c)
m.warn(
    p_w > STIRRUPS_TESTED,
    ("p_w = {p_w} is over 0.0132, the most that was tested.", "p_w = {p_w} は実験の最大値 0.0132 を超えている。"),
)
m.warn(
    (a_d > 1.5) & (p_w > 0.0084),
    (
        "Nothing was tested with a/d over 1.5 and p_w over 0.0084, as here (a/d = {a_d}, p_w = {p_w}). There, eq. 6 can make "
        "a longer span stronger than a shorter one.",
        "a/d が 1.5 を超え、かつ p_w が 0.0084 を超える実験はない（a/d = {a_d}、p_w = {p_w}）。この範囲では、式(6)により"
        "スパンが長いほど耐力が高くなることがある。",
    ),
)
m.warn(
    (p_w > p_w_peak) & (cot_theta < 1),
    (
        "p_w = {p_w} is past {p_w_peak}, where V_s starts to fall as stirrups are added. That is an edge of the "
        "fit, and not real behaviour.",
        "p_w = {p_w} は {p_w_peak} を超えており、せん断補強鉄筋を増やすほど V_s が減少する。回帰式の限界であり、"
        "実際の挙動ではない。",
    ),
)
m.warn(
    (f_wy > 500) & (p_w > 0),
    (
        "f_wy = {f_wy} is over {500 N/mm2}. The formula needs the stirrups to yield, and these may not.",
        "f_wy = {f_wy} は {500 N/mm2} を超えている。式はせん断補強鉄筋の降伏を前提とするが、降伏しないおそれがある。",
    ),
)
m.warn(
    d < 150,
    (
        "d = {d} is under {150 mm}, far below the {400 mm} that was tested. Was it typed in centimetres?",
        "d = {d} は {150 mm} 未満で、実験の {400 mm} を大きく下回る。cm で入力していないか確認すること。",
    ),
    always=True,
)
m.warn(
    V_y > V_wc,
    (
        "V_y = {V_y} is over the JSCE web-crushing strength of {V_wc}, which the formula knows nothing of.",
        "V_y = {V_y} は土木学会式の斜め圧縮破壊耐力 {V_wc} を超えている。この式は斜め圧縮破壊を考慮していない。",
    ),
)

m.evidence(
    (
        "Fitted to eleven tests of one section under monotonic load (test/predicted: mean 1.04, CoV 6.9%). That is a fit "
        "and not a validation. On 31 outside tests of columns in double curvature, whose axial load it does not count, "
        "the mean is 1.29 and the CoV 30%.",
        "同一断面の11体の単調載荷実験から定められた式である（実験値/計算値の平均 1.04、変動係数 6.9%）。これは回帰の結果であって"
        "検証ではない。論文以外の逆対称曲げの柱31体（軸力は式に考慮されない）では、平均 1.29、変動係数 30% である。",
    ),
    line=(
        "Of 31 outside tests, on columns under axial load, 5% fell below 0.76 times V_y.",
        "論文以外の実験（軸力を受ける柱31体）では、5% が V_y の 0.76 倍を下回った。",
    ),
)
m.limit(
    (
        "The moment changes sign at midspan, both faces have the same bars, and the beam fails in diagonal tension. "
        "The paper's formula covers neither bending nor bond.",
        "支間中央でモーメントが反転し、上下の主鉄筋が等しく、斜め引張破壊する梁を対象とする。論文の式は曲げと付着を扱わない。",
    )
)
m.limit(
    (
        "The stirrups are upright and yield. The paper's A_w/s is written here as p_w b_w.",
        "せん断補強鉄筋は部材軸に直交し、降伏するものとする。論文の A_w/s を p_w b_w と表している。",
    )
)
m.erratum(
    (
        "The fit has edges that the paper does not mention: V_s falls as stirrups are added once p_w passes "
        "(0.44 a/d + 0.58)/70, cot(theta) reaches zero at twice that, and V_c reaches zero at a/d = 5.33.",
        "論文に記載のない式の限界がある。p_w が (0.44 a/d + 0.58)/70 を超えると V_s は減少に転じ、その2倍で "
        "cot(theta) が0になる。また a/d = 5.33 で V_c が0になる。",
    )
)
m.erratum(
    (
        "In our copy the table headers are scrambled. Table 1's b is a length of the stub, not the web width, "
        "and Table 2's columns are the measured V, V_c and V_s.",
        "手元の写しでは表の見出しが乱れている。表1の b は腹部の幅ではなくスタブの寸法で、表2の列は順に "
        "V、V_c、V_s の実験値である。",
    )
)
