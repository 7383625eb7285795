"""Punching load of a deck slab: eqs. 1 to 9 of Higashiyama, Ota, Park and Matsui.

`m` is the direction of the main bars, `d` that of the distribution bars. f_cd is the paper's f'c, over a material
factor if the user gives one.
"""

from rcnb.define import ASSUMED, Expr, Number, atan, cases, given, ln, otherwise, sqrt, tan, when
from rcnb.models.common import concrete_modulus, warn_of_per_cent
from rcnb.models.slab_punching.inputs import (
    KGF_CM2,
    C_d,
    C_m,
    E_s,
    a,
    b,
    cracked_axis,
    d_d,
    d_m,
    f_cd,
    fc,
    h,
    m,
    p_d,
    p_m,
    sigma_pd,
    sigma_pm,
    tau_formula,
    x_d,
    x_is_computed,
    x_m,
)

# Eqs. 2, 8, 9 and 3 hold for kgf/cm2. Eq. 2 is held at its peak, as in the paper's Table 2.
linear, quadratic = Number(0.252), Number(0.000246)
eq_2 = cases(
    when(f_cd <= linear / (2 * quadratic), linear * f_cd - quadratic * f_cd**2), otherwise(linear**2 / (4 * quadratic))
)
tau_max = m.step(
    "tau_max",
    cases(
        when(tau_formula.is_("normal"), eq_2, "2"),
        when(tau_formula.is_("high-strength"), -264 + 53.1 * ln(f_cd), "8"),
        otherwise(2.214 * f_cd**0.553, "9"),
    ),
    "N/mm2",
    ("greatest shear strength", "最大せん断強度"),
    system="kgf",
)
sigma_t = m.step("sigma_t", 0.583 * f_cd ** (2 / 3), "N/mm2", ("tensile strength", "引張強度"), eq="3", system="kgf")


def eq_5(sigma_p: Expr) -> Expr:
    return 1.005 * sqrt(sigma_t**2 + sigma_t * sigma_p)


def eq_6(tau_cr: Expr, sigma_p: Expr) -> Expr:
    return cases(when(sigma_p > 0, Number(1) / 2 * atan(2 * tau_cr / sigma_p)), otherwise(45))


m.section(("Angle of the cone", "破壊面の角度"))
tau_cr_m = m.step(
    "tau_cr_m",
    eq_5(sigma_pm),
    "N/mm2",
    ("shear stress at cracking, along the main bars", "主鉄筋方向のせん断ひび割れ発生応力"),
    eq="5",
)
theta_m = m.step(
    "theta_m",
    eq_6(tau_cr_m, sigma_pm),
    "deg",
    ("angle of the cone, along the main bars", "主鉄筋方向の破壊面の角度"),
    eq="6",
)
tau_cr_d = m.step(
    "tau_cr_d",
    eq_5(sigma_pd),
    "N/mm2",
    ("shear stress at cracking, along the distribution bars", "配力鉄筋方向のせん断ひび割れ発生応力"),
    eq="5",
)
theta_d = m.step(
    "theta_d",
    eq_6(tau_cr_d, sigma_pd),
    "deg",
    ("angle of the cone, along the distribution bars", "配力鉄筋方向の破壊面の角度"),
    eq="6",
)


# Eqs. 1 and 7 are one formula, in the level distance that the cone covers down to x and down to d.
def shear(run_m: Expr, run_d: Expr) -> Expr:
    return tau_max * (2 * (a + 2 * run_m) * run_d + 2 * (b + 2 * run_d) * run_m)


def dowel(run_m: Expr, run_d: Expr) -> Expr:
    return sigma_t * (2 * (a + 2 * run_m) * C_d + 2 * (b + 2 * run_d + 4 * C_d) * C_m)


m.section(("Punching load", "押し抜きせん断耐荷力"))
P_shear = m.step(
    "P_shear",
    shear(x_m / tan(theta_m), x_d / tan(theta_d)),
    "kN",
    ("shear in the compression zone", "圧縮側コンクリートのせん断抵抗"),
    eq="7",
)
P_dowel = m.step(
    "P_dowel",
    dowel(d_m / tan(theta_m), d_d / tan(theta_d)),
    "kN",
    ("splitting of the cover", "かぶりコンクリートの剥離抵抗"),
    eq="7",
)
P = m.step("P", P_shear + P_dowel, "kN", ("punching load", "押し抜きせん断耐荷力"), eq="7")

m.section(("The same slab without prestress", "プレストレスがない場合"))
P_rc_shear = m.working("P_rc_shear", shear(x_m, x_d), "kN", ("shear, at 45°", "せん断抵抗（45°）"), eq="1")
P_rc_dowel = m.working("P_rc_dowel", dowel(d_m, d_d), "kN", ("splitting, at 45°", "剥離抵抗（45°）"), eq="1")
P_rc = m.step("P_rc", P_rc_shear + P_rc_dowel, "kN", ("without prestress", "プレストレスがない場合の耐荷力"), eq="1")
m.answer(P, P_rc, check=False)

# Where the formula ends.

PRESTRESS_TESTED = 0.12  # of fc
m.section(("Range of the formula", "適用範囲"))
cover_ratio = m.working(
    "cover_ratio", (C_m + C_d) / (2 * h), "", ("mean cover over thickness", "平均かぶりと床版厚の比"), latex="C/h"
)
n_0 = m.working("n_0", E_s / concrete_modulus(fc), "", ("usual modular ratio", "標準的なヤング係数比"), eq=ASSUMED)
x_m_bars = m.working(
    "x_m_bars",
    cracked_axis(d_m, n_0, p_m),
    "mm",
    ("neutral-axis depth that p_m would give", "p_m から求めた中立軸深さ"),
    eq=ASSUMED,
    only=given(x_m) & given(p_m),
)
x_d_bars = m.working(
    "x_d_bars",
    cracked_axis(d_d, n_0, p_d),
    "mm",
    ("neutral-axis depth that p_d would give", "p_d から求めた中立軸深さ"),
    eq=ASSUMED,
    only=given(x_d) & given(p_d),
)

m.refuse(
    tau_max <= 0,
    (
        "fc = {fc} makes eq. 8 negative: it needs over 144 kgf/cm2 (14.2 N/mm2). Choose another tau_formula.",
        "fc = {fc} では式(8)が負になる。144 kgf/cm2（14.2 N/mm2）を超える強度が必要である。別の tau_formula を選ぶこと。",
    ),
)

m.warn(
    x_m > 1.2 * x_m_bars,
    (
        "x_m = {x_m} is used, but p_m = {p_m} gives only {x_m_bars}, so P may be too high. Empty x_m to use the bars.",
        "x_m = {x_m} を用いるが、p_m = {p_m} から求めると {x_m_bars} で、P は過大なおそれがある。鉄筋比によるなら x_m は空欄とする。",
    ),
)
m.warn(
    x_d > 1.2 * x_d_bars,
    (
        "x_d = {x_d} is used, but p_d = {p_d} gives only {x_d_bars}, so P may be too high. Empty x_d to use the bars.",
        "x_d = {x_d} を用いるが、p_d = {p_d} から求めると {x_d_bars} で、P は過大なおそれがある。鉄筋比によるなら x_d は空欄とする。",
    ),
)
warn_of_per_cent(m, p_m)
warn_of_per_cent(m, p_d)
m.warn(
    tau_formula.is_("normal") & (f_cd > 500 * KGF_CM2),
    (
        "fc = {f_cd} is over 500 kgf/cm2 (49.0 N/mm2), the end of eq. 2. From 512 kgf/cm2 tau_max is held at its peak.",
        "fc = {f_cd} は式(2)の上限 500 kgf/cm2（49.0 N/mm2）を超えている。512 kgf/cm2 以上では tau_max を最大値で一定とする。",
    ),
)
m.warn(
    tau_formula.is_("high-strength") & (f_cd < 500 * KGF_CM2),
    (
        "fc = {f_cd} is under 500 kgf/cm2 (49.0 N/mm2), where eq. 8 begins.",
        "fc = {f_cd} は式(8)の下限 500 kgf/cm2（49.0 N/mm2）を下回っている。",
    ),
)
m.warn(
    sigma_pm > PRESTRESS_TESTED * fc,
    (
        "sigma_pm = {sigma_pm} is over 12% of fc = {fc}, the most that was tested.",
        "sigma_pm = {sigma_pm} は、実験の最大値である fc = {fc} の12%を超えている。",
    ),
)
m.warn(
    sigma_pd > PRESTRESS_TESTED * fc,
    (
        "sigma_pd = {sigma_pd} is over 12% of fc = {fc}, the most that was tested.",
        "sigma_pd = {sigma_pd} は、実験の最大値である fc = {fc} の12%を超えている。",
    ),
)
m.warn(
    cover_ratio > 0.25,
    (
        "The mean cover is {cover_ratio} of h, which is over 0.25. The formula rewards moving the bars inwards. "
        "That is not real, and P is likely to be too high.",
        "平均かぶりが h の {cover_ratio} 倍で、0.25 を超えている。この式はかぶりが厚いほど耐荷力を高く評価するが、"
        "実際にはそうならず、P は過大なおそれがある。",
    ),
)

m.note(
    (sigma_pm > 0) | (sigma_pd > 0),
    (
        "The authors had two prestressed tests, and say that the range of the formula is not established. Internal "
        "tendons may split the cover too, which they did not study.",
        "PC床版の実験は2例のみで、著者らは適用範囲が未確立であるとしている。内ケーブルの位置でも剥離破壊が生じる"
        "可能性があるが、検討されていない。",
    ),
)
m.note(
    x_is_computed,
    (
        "The paper does not say how it finds the neutral axis. The elastic cracked section without compression steel "
        "is assumed; to allow for such steel, give x_m and x_d.",
        "論文には中立軸の求め方の記載がない。圧縮鉄筋を無視した弾性ひび割れ断面を仮定している。圧縮鉄筋を"
        "考慮する場合は x_m と x_d を入力する。",
    ),
)

demand, _ = m.demand()
m.group(("Impact", "衝撃"), extra=True)
impact = m.input("impact", "", ("impact factor", "衝撃係数"), limits=(0, 1), needed=False, latex="i")
m.section(("Check", "照査"))
S_i = m.working(
    "S_i",
    cases(when(given(impact), (1 + impact) * demand), otherwise(demand)),
    "kN",
    ("demand with its impact", "衝撃を含む作用"),
    latex="S_{d,i}",
)
m.check(
    P,
    demand=S_i,
    covers=(
        "Checked: punching under one static load. Not checked: fatigue under wheels, by which decks in service fail, and bending.",
        "照査の対象は静的な1回の載荷による押し抜きせん断のみである。供用中の床版の損傷原因である輪荷重による疲労と、曲げは照査していない。",
    ),
)

m.evidence(
    (
        "Made for bridge decks, and compared in the paper with two prestressed slabs. It overestimates 63% of 336 outside "
        "flat-slab tests (test/predicted: mean 0.95, CoV 24%), the more so the thicker the cover. On 16 slabs on two edges, "
        "like a deck, the mean is 0.81. It is no substitute for a code check.",
        "橋梁床版のためのモデルで、論文では2体のPC床版と比較されている。論文以外のフラットスラブの実験336体の63%を過大に評価し"
        "（実験値/計算値の平均 0.95、変動係数 24%）、かぶりが厚いほどその傾向が強まる。床版に近い二辺支持の16体では平均 0.81 である。"
        "規準による照査の代わりにはならない。",
    ),
    line=(
        "Of 336 outside tests, 63% fell below P and 5% below 0.59 times P. The 16 on two edges, like a deck, averaged 0.81.",
        "論文以外の実験336体の 63% が P を、5% が P の 0.59 倍を下回った。床版に近い二辺支持の16体は平均 0.81 倍である。",
    ),
)
m.limit(
    (
        "Covers are taken to the centre of the bars, which is assumed. Prestress changes only the angle of the cone.",
        "かぶりは鉄筋中心までの距離と仮定している。プレストレスは破壊面の角度のみを変えるものとする。",
    )
)
m.erratum(
    (
        "The paper prints neither plate size, depths nor neutral axis, so its loads do not follow from its printed "
        "inputs. In the worked examples these are back-calculated: x and the cover were fitted to the eq. 1 columns "
        "of Table 2, and plate and layer gap were picked among usual sizes with the eq. 7 columns in view. Other "
        "geometries fit too. The match reproduces the table, and is no independent evidence.",
        "論文には載荷板の寸法、有効高さ、中立軸の記載がなく、記載された入力だけでは耐荷力を再現できない。計算例の"
        "これらの値は逆算値である。中立軸とかぶりは表-2の式(1)の列に合わせ、載荷板と鉄筋層の間隔は式(7)の列を見ながら"
        "一般的な寸法から選んだ。他の寸法でも一致する。この一致は表の再現であり、独立した検証ではない。",
    )
)
m.erratum(
    (
        "P is linear in tau_max, and Table 2's 133.1, 138.3 and 139.8 tf are not, so no geometry gives all three.",
        "P は tau_max の一次式であるが、表-2の 133.1、138.3、139.8 tf はその関係になく、3つを同時に与える寸法はない。",
    )
)
m.erratum(("The authors' names in Roman letters are our reading.", "著者名のローマ字表記は当方の読みによる。"))
