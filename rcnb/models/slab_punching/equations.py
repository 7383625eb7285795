"""Punching load of a deck slab: eqs. 1 to 9 of Higashiyama, Ota, Park and Matsui.

`m` is the direction of the main bars (across the bridge), `d` that of the distribution bars (along it).
"""

from rcnb.core.bars import Steel
from rcnb.core.definition import (
    ASSUMED,
    CONCRETE_MODULUS,
    CONCRETE_STRENGTH,
    SIZE,
    STEEL_MODULUS,
    STEEL_RATIO,
    ModelSpec,
)
from rcnb.core.expr import Expr, Number, Symbol, atan, cases, given, ln, otherwise, sqrt, tan, when
from rcnb.core.text import Text
from rcnb.core.units import factor
from rcnb.models.materials import concrete_modulus

m = ModelSpec(
    "slab-punching",
    title=Text("Punching load of an RC or prestressed deck slab", "RC床版・PC床版の押し抜きせん断耐荷力"),
    source=Text(
        'H. Higashiyama, H. Ota, S. Park, S. Matsui, "PC床版の押し抜きせん断耐荷力について" (names romanised by us)',
        "東山浩士、太田博士、朴淳珍、松井繁之「PC床版の押し抜きせん断耐荷力について」",
    ),
    purpose=Text(
        "The punching load of a bridge deck under a wheel: shear in the compression zone, plus splitting of "
        "the cover by dowel action. Prestress flattens the cone and so widens both.",
        "輪荷重を受ける橋梁床版の押し抜きせん断耐荷力を、圧縮側コンクリートのせん断と、ダウエル効果によるかぶりの"
        "剥離の和として求めます。プレストレスは破壊面を緩やかにし、両者の抵抗範囲を広げます。",
    ),
)
PRESTRESS_TESTED = 0.12  # of fc

m.group("Plate and slab", "載荷板と床版")
a = m.input("a", "mm", ("loaded plate, along the main bars", "載荷板の主鉄筋方向の辺長"), SIZE)
b = m.input("b", "mm", ("loaded plate, along the distribution bars", "載荷板の配力鉄筋方向の辺長"), SIZE)
h = m.input("h", "mm", ("slab thickness", "床版厚"), SIZE, tested=180)
d_m = m.input("d_m", "mm", ("effective depth, main bars", "主鉄筋の有効高さ"), SIZE)
d_d = m.input("d_d", "mm", ("effective depth, distribution bars", "配力鉄筋の有効高さ"), SIZE)

m.group("Concrete and prestress", "コンクリートとプレストレス")
KGF_CM2 = factor("kgf/cm2", "N/mm2")
fc = m.input("fc", "N/mm2", ("concrete strength", "コンクリートの圧縮強度"), CONCRETE_STRENGTH,
             tested=(576 * KGF_CM2, 598 * KGF_CM2), latex="f_{c}")
sigma_pm = m.input("sigma_pm", "N/mm2", ("mean prestress along the main bars", "主鉄筋方向の平均プレストレス"),
                   (0, CONCRETE_STRENGTH[1]), default=0, tested=(0, 69 * KGF_CM2))
sigma_pd = m.input("sigma_pd", "N/mm2", ("mean prestress along the distribution bars", "配力鉄筋方向の平均プレストレス"),
                   (0, CONCRETE_STRENGTH[1]), default=0, tested=(34 * KGF_CM2, 40 * KGF_CM2))
tau_formula = m.choice(
    "tau_formula",
    ("formula for the shear strength", "最大せん断強度の算定式"),
    {
        "normal": ("eq. 2, up to 500 kgf/cm2", "式(2)、500 kgf/cm2 以下"),
        "high-strength": ("eq. 8, from 500 kgf/cm2", "式(8)、500 kgf/cm2 以上"),
        "unified": ("eq. 9, for both", "式(9)、両者の近似"),
    },
    default="unified",
)

m.group("Neutral axis", "中立軸")
x_m = m.input("x_m", "mm", ("neutral-axis depth, main bars", "主鉄筋に直角な断面の中立軸深さ"), (1, SIZE[1]))
x_d = m.input("x_d", "mm", ("neutral-axis depth, distribution bars", "配力鉄筋に直角な断面の中立軸深さ"), (1, SIZE[1]))
p_m = m.input("p_m", "", ("tension steel ratio, main bars", "主鉄筋の引張鉄筋比"), STEEL_RATIO, needed=~given(x_m),
              bars=Steel(d_m, spaced=True))
p_d = m.input("p_d", "", ("tension steel ratio, distribution bars", "配力鉄筋の引張鉄筋比"), STEEL_RATIO,
              needed=~given(x_d), bars=Steel(d_d, spaced=True))
x_is_computed = ~given(x_m) | ~given(x_d)
E_c = m.input("E_c", "N/mm2", ("modulus of the concrete", "コンクリートのヤング係数"), CONCRETE_MODULUS,
              needed=x_is_computed)
E_s = m.input("E_s", "N/mm2", ("modulus of the steel", "鉄筋のヤング係数"), STEEL_MODULUS, default=200_000,
              needed=x_is_computed)

for depth, axis, prestress in ((d_m, x_m, sigma_pm), (d_d, x_d, sigma_pd)):
    D, X, P_ = depth.name, axis.name, prestress.name
    m.refuse(depth >= h,
             f"{D} = {{{D}}} must be less than the slab thickness h = {{h}}.",
             f"{D} = {{{D}}} は床版厚 h = {{h}} より小さくなければなりません。")
    m.refuse(axis >= depth,
             f"{X} = {{{X}}} must be less than the effective depth {D} = {{{D}}}.",
             f"{X} = {{{X}}} は有効高さ {D} = {{{D}}} より小さくなければなりません。")
    m.refuse(prestress >= fc,
             f"{P_} = {{{P_}}} must be less than the concrete strength fc = {{fc}}. Is it in kgf/cm2?",
             f"{P_} = {{{P_}}} は圧縮強度 fc = {{fc}} より小さくなければなりません。単位が kgf/cm2 ではありませんか。")

m.section("Section", "断面")
C_m = m.working("C_m", h - d_m, "mm", ("cover to the centre of the main bars", "主鉄筋の芯かぶり"), ASSUMED)
C_d = m.working("C_d", h - d_d, "mm", ("cover to the centre of the distribution bars", "配力鉄筋の芯かぶり"), ASSUMED)
m.unless_given(E_c, concrete_modulus(fc), ASSUMED)
n = m.working("n", E_s / E_c, "", ("modular ratio", "ヤング係数比"), ASSUMED)
n_0 = m.working("n_0", E_s / concrete_modulus(fc), "", ("usual modular ratio", "標準的なヤング係数比"), ASSUMED)


def _cracked_axis(depth: Expr, n: Expr, p: Expr) -> Expr:
    return depth * (sqrt((n * p) ** 2 + 2 * n * p) - n * p)


for depth, axis, p in ((d_m, x_m, p_m), (d_d, x_d, p_d)):
    m.unless_given(axis, _cracked_axis(depth, n, p), ASSUMED)
    X, P_ = axis.name, p.name
    of_bars = m.working(f"{X}_bars", _cracked_axis(depth, n_0, p), "mm",
                        (f"neutral-axis depth that {P_} would give", f"{P_} から求めた中立軸深さ"), ASSUMED, only=given(p))
    m.warn(given(axis) & given(p) & (axis > 1.2 * of_bars),
           f"{X} = {{{X}}} is used, but {P_} = {{{P_}}} gives only {{{X}_bars}}, so P may be too high. Empty {X} to use the bars.",
           f"{X} = {{{X}}} を用いますが、{P_} = {{{P_}}} から求めると {{{X}_bars}} で、P は過大なおそれがあります。"
           f"鉄筋比を用いる場合は {X} を空欄にしてください。")

m.section("Strength of the concrete", "コンクリートの強度")
linear, quadratic = Number(0.252), Number(0.000246)
tau_max = m.step(
    "tau_max",
    cases(
        when(tau_formula.is_("normal"),
             cases(when(fc <= linear / (2 * quadratic), linear * fc - quadratic * fc**2),
                   otherwise(linear**2 / (4 * quadratic))),  # held at its peak, as in the paper's Table 2
             "2"),
        when(tau_formula.is_("high-strength"), -264 + 53.1 * ln(fc), "8"),
        otherwise(2.214 * fc**0.553, "9"),
    ),
    "N/mm2", ("greatest shear strength", "最大せん断強度"), system="kgf",
)
m.refuse(tau_max <= 0,
         "fc = {fc} makes eq. 8 negative: it needs over 144 kgf/cm2 (14.2 N/mm2). Choose another tau_formula.",
         "fc = {fc} では式(8)が負になります。144 kgf/cm2（14.2 N/mm2）を超える強度が必要です。別の tau_formula を選んでください。")
sigma_t = m.step("sigma_t", 0.583 * fc ** (2 / 3), "N/mm2", ("tensile strength", "引張強度"), "3", system="kgf")


def _cone_angle(side: str, sigma_p: Symbol, en: str, ja: str) -> Symbol:
    tau_cr = m.step(f"tau_cr_{side}", 1.005 * sqrt(sigma_t**2 + sigma_t * sigma_p), "N/mm2",
                    (f"shear stress at cracking, along the {en} bars", f"{ja}方向のせん断ひびわれ発生応力"), "5")
    return m.step(f"theta_{side}", cases(when(sigma_p > 0, Number(1) / 2 * atan(2 * tau_cr / sigma_p)), otherwise(45)),
                  "deg", (f"angle of the cone, along the {en} bars", f"{ja}方向の破壊面の角度"), "6")


m.section("Angle of the cone", "破壊面の角度")
theta_m = _cone_angle("m", sigma_pm, "main", "主鉄筋")
theta_d = _cone_angle("d", sigma_pd, "distribution", "配力鉄筋")


# Eqs. 1 and 7 are one formula, in the level distance that the cone covers down to x and down to d.
def _shear(run_m: Expr, run_d: Expr) -> Expr:
    return tau_max * (2 * (a + 2 * run_m) * run_d + 2 * (b + 2 * run_d) * run_m)


def _dowel(run_m: Expr, run_d: Expr) -> Expr:
    return sigma_t * (2 * (a + 2 * run_m) * C_d + 2 * (b + 2 * run_d + 4 * C_d) * C_m)


m.section("Punching load", "押し抜きせん断耐荷力")
P_shear = m.step("P_shear", _shear(x_m / tan(theta_m), x_d / tan(theta_d)), "kN",
                 ("shear in the compression zone", "圧縮側コンクリートのせん断抵抗"), "7")
P_dowel = m.step("P_dowel", _dowel(d_m / tan(theta_m), d_d / tan(theta_d)), "kN",
                 ("splitting of the cover", "かぶりコンクリートの剥離抵抗"), "7")
P = m.step("P", P_shear + P_dowel, "kN", ("punching load", "押し抜きせん断耐荷力"), "7")

m.section("The same slab without prestress", "プレストレスがない場合")
P_rc_shear = m.working("P_rc_shear", _shear(x_m, x_d), "kN", ("shear, at 45°", "せん断抵抗（45°）"), "1")
P_rc_dowel = m.working("P_rc_dowel", _dowel(d_m, d_d), "kN", ("splitting, at 45°", "剥離抵抗（45°）"), "1")
P_rc = m.step("P_rc", P_rc_shear + P_rc_dowel, "kN", ("without prestress", "プレストレスがない場合の耐荷力"), "1")
m.answers(P, P_rc)

cover_ratio = m.working("cover_ratio", (C_m + C_d) / (2 * h), "", ("mean cover over thickness", "平均かぶりと床版厚の比"),
                        latex="C/h")
m.warn(tau_formula.is_("normal") & (fc > 500 * KGF_CM2),
       "fc = {fc} is over 500 kgf/cm2 (49.0 N/mm2), the end of eq. 2. From 512 kgf/cm2 tau_max is held at its peak.",
       "fc = {fc} は式(2)の上限 500 kgf/cm2（49.0 N/mm2）を超えています。512 kgf/cm2 以上では tau_max を最大値で一定とします。")
m.warn(tau_formula.is_("high-strength") & (fc < 500 * KGF_CM2),
       "fc = {fc} is under 500 kgf/cm2 (49.0 N/mm2), where eq. 8 begins.",
       "fc = {fc} は式(8)の下限 500 kgf/cm2（49.0 N/mm2）を下回っています。")
for prestress in (sigma_pm, sigma_pd):
    P_ = prestress.name
    m.warn(prestress > PRESTRESS_TESTED * fc,
           f"{P_} = {{{P_}}} is over 12% of fc = {{fc}}, the most that was tested.",
           f"{P_} = {{{P_}}} は、実験の最大値である fc = {{fc}} の12%を超えています。")
m.warn(cover_ratio > 0.25,
       "The mean cover is {cover_ratio} of h, which is over 0.25. The formula rewards moving the bars inwards. "
       "That is not real, and P is likely to be too high.",
       "平均かぶりが h の {cover_ratio} 倍で、0.25 を超えています。この式はかぶりが厚いほど耐荷力を高く評価しますが、"
       "実際にはそうならず、P は過大なおそれがあります。")

m.note((sigma_pm > 0) | (sigma_pd > 0),
       "The authors had two prestressed tests, and say that the range of the formula is not established. Internal "
       "tendons may split the cover too, which they did not study.",
       "PC床版の実験は2例のみで、著者らは適用範囲が未確立であるとしています。内ケーブルの位置でも剥離破壊が生じる"
       "可能性がありますが、検討されていません。")
m.note(x_is_computed,
       "The paper does not say how it finds the neutral axis. The elastic cracked section without compression steel "
       "is assumed; to allow for such steel, give x_m and x_d.",
       "論文には中立軸の求め方の記載がありません。圧縮鉄筋を無視した弾性ひび割れ断面を仮定しています。圧縮鉄筋を"
       "考慮する場合は x_m と x_d を入力してください。")
m.check(P)

m.evidence = Text(
    "Made for bridge decks, and compared in the paper with two prestressed slabs. It overestimates 63% of 336 outside "
    "flat-slab tests (test/predicted: mean 0.95, CoV 24%), the more so the thicker the cover. It is no substitute for a "
    "code check of a flat slab.",
    "橋梁床版のためのモデルで、論文では2体のPC床版と比較されています。論文以外のフラットスラブの実験336体の63%を過大に評価し"
    "（実験値/計算値の平均 0.95、変動係数 24%）、かぶりが厚いほどその傾向が強まります。フラットスラブの規準による照査の"
    "代わりにはなりません。",
)
m.limit("Covers are taken to the centre of the bars, which is assumed. Prestress changes only the angle of the cone.",
        "かぶりは鉄筋中心までの距離と仮定しています。プレストレスは破壊面の角度のみを変えるものとします。")
m.erratum("The paper prints neither plate size, depths nor neutral axis, so its loads do not follow from its printed "
          "inputs. In the worked examples these are back-calculated: x and the cover were fitted to the eq. 1 columns "
          "of Table 2, and plate and layer gap were picked among usual sizes with the eq. 7 columns in view. Other "
          "geometries fit too. The match reproduces the table, and is no independent evidence.",
          "論文には載荷板の寸法、有効高さ、中立軸の記載がなく、記載された入力だけでは耐荷力を再現できません。計算例の"
          "これらの値は逆算値です。中立軸とかぶりは表-2の式(1)の列に合わせ、載荷板と鉄筋層の間隔は式(7)の列を見ながら"
          "一般的な寸法から選びました。他の寸法でも一致します。この一致は表の再現であり、独立した検証ではありません。")
m.erratum("P is linear in tau_max, and Table 2's 133.1, 138.3 and 139.8 tf are not, so no geometry gives all three.",
          "P は tau_max の一次式ですが、表-2の 133.1、138.3、139.8 tf はその関係になく、3つを同時に与える寸法はありません。")
