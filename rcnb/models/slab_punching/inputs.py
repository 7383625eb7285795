"""The slab's inputs, and how they follow from what a drawing gives.

`m` is the direction of the main bars (across the bridge), `d` that of the distribution bars (along it).
"""

from rcnb.define import ASSUMED, DISCLAIMER, Definition, Expr, Steel, bar_size, given, sqrt
from rcnb.define.limits import CONCRETE_MODULUS, CONCRETE_STRENGTH, SIZE, STEEL_MODULUS, STEEL_RATIO
from rcnb.models.common import concrete_modulus, design_concrete

m = Definition(
    "slab-punching",
    title=("Punching load of an RC or prestressed deck slab", "RC床版・PC床版の押し抜きせん断耐荷力"),
    source=(
        'H. Higashiyama, H. Ota, S. Park, S. Matsui, "PC床版の押し抜きせん断耐荷力について"',
        "東山浩士、太田博士、朴淳珍、松井繁之「PC床版の押し抜きせん断耐荷力について」",
    ),
    purpose=(
        "The punching load of a bridge deck under a wheel: shear in the compression zone, plus splitting of "
        "the cover by dowel action. Prestress flattens the cone and so widens both.",
        "輪荷重を受ける橋梁床版の押し抜きせん断耐荷力を、圧縮側コンクリートのせん断と、ダウエル効果によるかぶりの"
        "剥離の和として求める。プレストレスは破壊面を緩やかにし、両者の抵抗範囲を広げる。",
    ),
    disclaimer=DISCLAIMER,
    warn_untested=False,
)
KGF = 9.80665  # N
KGF_CM2 = KGF / 100  # N/mm2

m.group(("Plate and slab", "載荷板と床版"))
a = m.input("a", "mm", ("loaded plate, along the main bars", "載荷板の主鉄筋方向の辺長"), limits=SIZE)
b = m.input("b", "mm", ("loaded plate, along the distribution bars", "載荷板の配力鉄筋方向の辺長"), limits=SIZE)
h = m.input("h", "mm", ("slab thickness", "床版厚"), limits=SIZE, tested=180)
d_m = m.input("d_m", "mm", ("effective depth, main bars", "主鉄筋の有効高さ"), limits=SIZE)
d_d = m.input("d_d", "mm", ("effective depth, distribution bars", "配力鉄筋の有効高さ"), limits=SIZE)

m.group(("Concrete and prestress", "コンクリートとプレストレス"))
fc = m.input(
    "fc",
    "N/mm2",
    ("concrete strength", "コンクリートの圧縮強度"),
    limits=CONCRETE_STRENGTH,
    tested=(576 * KGF_CM2, 598 * KGF_CM2),
    grade="concrete",
)
sigma_pm = m.input(
    "sigma_pm",
    "N/mm2",
    ("mean prestress along the main bars", "主鉄筋方向の平均プレストレス"),
    limits=(0, CONCRETE_STRENGTH[1]),
    default=0,
    tested=(0, 69 * KGF_CM2),
)
sigma_pd = m.input(
    "sigma_pd",
    "N/mm2",
    ("mean prestress along the distribution bars", "配力鉄筋方向の平均プレストレス"),
    limits=(0, CONCRETE_STRENGTH[1]),
    default=0,
    tested=(34 * KGF_CM2, 40 * KGF_CM2),
)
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

m.group(("Neutral axis", "中立軸"))
x_m = m.input("x_m", "mm", ("neutral-axis depth, main bars", "主鉄筋に直角な断面の中立軸深さ"), limits=(1, SIZE[1]))
x_d = m.input(
    "x_d", "mm", ("neutral-axis depth, distribution bars", "配力鉄筋に直角な断面の中立軸深さ"), limits=(1, SIZE[1])
)
p_m = m.input(
    "p_m",
    "",
    ("tension steel ratio, main bars", "主鉄筋の引張鉄筋比"),
    limits=STEEL_RATIO,
    needed=~given(x_m),
    bars=Steel(d_m, spaced=True),
)
p_d = m.input(
    "p_d",
    "",
    ("tension steel ratio, distribution bars", "配力鉄筋の引張鉄筋比"),
    limits=STEEL_RATIO,
    needed=~given(x_d),
    bars=Steel(d_d, spaced=True),
)
x_is_computed = ~given(x_m) | ~given(x_d)
E_c = m.input(
    "E_c",
    "N/mm2",
    ("modulus of the concrete", "コンクリートのヤング係数"),
    limits=CONCRETE_MODULUS,
    needed=x_is_computed,
)
E_s = m.input(
    "E_s",
    "N/mm2",
    ("modulus of the steel", "鉄筋のヤング係数"),
    limits=STEEL_MODULUS,
    default=200_000,
    needed=x_is_computed,
)

m.group(("From the drawing", "図面の寸法と鉄筋"), extra=True)
cover = m.input(
    "cover", "mm", ("clear cover to the main bars", "主鉄筋の純かぶり"), limits=(10, 500), needed=False, latex="c"
)

m.section(("Section", "断面"))
DRAWING = ("drawing", "配筋")
phi_m = m.working("phi_m", bar_size(p_m), "mm", ("size of the main bars", "主鉄筋の径"), eq=DRAWING, only=given(cover))
phi_d = m.working(
    "phi_d", bar_size(p_d), "mm", ("size of the distribution bars", "配力鉄筋の径"), eq=DRAWING, only=given(cover)
)
m.unless_given(d_m, h - cover - phi_m / 2)
m.unless_given(d_d, h - cover - phi_m - phi_d / 2)

# The paper does not say how it measures the cover, or finds the neutral axis.
C_m = m.working("C_m", h - d_m, "mm", ("cover to the centre of the main bars", "主鉄筋の芯かぶり"), eq=ASSUMED)
C_d = m.working(
    "C_d", h - d_d, "mm", ("cover to the centre of the distribution bars", "配力鉄筋の芯かぶり"), eq=ASSUMED
)
m.unless_given(E_c, concrete_modulus(fc), eq=ASSUMED)
n = m.working("n", E_s / E_c, "", ("modular ratio", "ヤング係数比"), eq=ASSUMED)


def cracked_axis(depth: Expr, n: Expr, p: Expr) -> Expr:
    return depth * (sqrt((n * p) ** 2 + 2 * n * p) - n * p)


m.unless_given(x_m, cracked_axis(d_m, n, p_m), eq=ASSUMED)
m.unless_given(x_d, cracked_axis(d_d, n, p_d), eq=ASSUMED)

m.section(("Strength of the concrete", "コンクリートの強度"))
gamma_c, f_cd = design_concrete(m, fc)

m.refuse(
    given(cover) & ((~given(d_m) & ~(phi_m > 0)) | (~given(d_d) & ~(phi_m + phi_d > 0))),
    (
        "cover = {cover} gives the depths only with the sizes of the bars. Write p_m and p_d as bars (D19@150), or give "
        "d_m and d_d.",
        "cover = {cover} から有効高さを求めるには鉄筋径が必要である。p_m と p_d を D19@150 のように書くか、d_m と d_d を入力すること。",
    ),
)
m.refuse(
    d_m >= h,
    (
        "d_m = {d_m} must be less than the slab thickness h = {h}.",
        "d_m = {d_m} は床版厚 h = {h} より小さくなければならない。",
    ),
)
m.refuse(
    d_d >= h,
    (
        "d_d = {d_d} must be less than the slab thickness h = {h}.",
        "d_d = {d_d} は床版厚 h = {h} より小さくなければならない。",
    ),
)
m.refuse(
    x_m >= d_m,
    (
        "x_m = {x_m} must be less than the effective depth d_m = {d_m}.",
        "x_m = {x_m} は有効高さ d_m = {d_m} より小さくなければならない。",
    ),
)
m.refuse(
    x_d >= d_d,
    (
        "x_d = {x_d} must be less than the effective depth d_d = {d_d}.",
        "x_d = {x_d} は有効高さ d_d = {d_d} より小さくなければならない。",
    ),
)
m.refuse(
    sigma_pm >= fc,
    (
        "sigma_pm = {sigma_pm} must be less than the concrete strength fc = {fc}. Is it in kgf/cm2?",
        "sigma_pm = {sigma_pm} は圧縮強度 fc = {fc} より小さくなければならない。単位が kgf/cm2 ではないか。",
    ),
)
m.refuse(
    sigma_pd >= fc,
    (
        "sigma_pd = {sigma_pd} must be less than the concrete strength fc = {fc}. Is it in kgf/cm2?",
        "sigma_pd = {sigma_pd} は圧縮強度 fc = {fc} より小さくなければならない。単位が kgf/cm2 ではないか。",
    ),
)
