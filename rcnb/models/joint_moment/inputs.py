"""The joint's inputs, and the force in its bars where that is not given."""

from rcnb.define import ASSUMED, DISCLAIMER, Definition, given, minimum, sqrt
from rcnb.define.limits import CONCRETE_MODULUS, CONCRETE_STRENGTH, FORCE, SIZE, STEEL_MODULUS, STEEL_STRENGTH
from rcnb.models.common import concrete_modulus, design_concrete

m = Definition(
    "joint-moment",
    title=("Moment carried by a level or stepped beam-column joint", "段差梁柱接合部の接合部耐力"),
    source=(
        'T. Dong, N. Hanai, K. Uchida, T. Shirakawa, "RC 段差梁柱接合部における応力伝達に関する研究"',
        "董添文、花井伸明、内田和弘、白川敏夫「RC 段差梁柱接合部における応力伝達に関する研究」",
    ),
    purpose=(
        "The moment that a cruciform joint carries when its two beams sit at different heights, which the AIJ "
        "standard does not cover. The panel is cut along its diagonals and the pieces are held in equilibrium.",
        "左右の梁に段差がある十字形接合部の耐力は、RC規準に記述がない。パネルゾーンを対角線で分割し、"
        "各部分の力の釣合いから接合部耐力（モーメント）を求める。",
    ),
    disclaimer=DISCLAIMER,
    warn_untested=False,
)

m.group(("Column", "柱"))
b_c = m.input("b_c", "mm", ("column width", "柱幅"), limits=SIZE, tested=250)
D_c = m.input("D_c", "mm", ("column depth", "柱せい"), limits=SIZE, tested=250)
j_c = m.input("j_c", "mm", ("distance between the column's outer bars", "柱の主筋間距離"), limits=SIZE, tested=200)
H = m.input("H", "mm", ("distance between the column's pins", "柱の支点間距離"), limits=SIZE)

m.group(("Beams", "梁"))
b_b = m.input("b_b", "mm", ("beam width", "梁幅"), limits=SIZE, tested=150)
D_b = m.input("D_b", "mm", ("beam depth", "梁せい"), limits=SIZE, tested=300)
j_b = m.input("j_b", "mm", ("distance between a beam's outer bars", "梁の主筋間距離"), limits=SIZE, tested=250)
L = m.input("L", "mm", ("distance between the beams' load points", "梁の載荷点間距離"), limits=SIZE, tested=2500)
step = m.input(
    "step",
    "mm",
    ("offset of the two beams", "段差"),
    limits=(-SIZE[1], SIZE[1]),
    default=0,
    tested=(0, 125),
    latex=r"\Delta",
)

m.group(("Concrete", "コンクリート"))
fc = m.input(
    "fc",
    "N/mm2",
    ("concrete strength", "コンクリートの圧縮強度"),
    limits=CONCRETE_STRENGTH,
    tested=28.6,
    grade="concrete",
)
beta_3 = m.input("beta_3", "", ("stress-block factor", "ストレスブロックの係数"), limits=(0.1, 1.5), default=0.85)

m.group(("Beam bars", "梁主筋"))
T_b = m.input("T_b", "kN", ("force in a beam's tension bars", "梁の引張主筋の引張力"), limits=FORCE)
t = m.input(
    "t",
    "",
    ("tension on the compression side, as a share of T_b", "圧縮側の主筋の引張力と T_b の比"),
    limits=(0, 1),
    default=0,
)
A_s = m.input(
    "A_s",
    "mm2",
    ("area of one face's bars", "片側の主筋の断面積"),
    limits=(1, 1_000_000),
    needed=~given(T_b),
    tested=356.7,
)
f_y = m.input(
    "f_y",
    "N/mm2",
    ("yield strength of the bars", "主筋の降伏強度"),
    limits=STEEL_STRENGTH,
    needed=~given(T_b),
    tested=830,
    grade="steel",
)
E_c = m.input(
    "E_c", "N/mm2", ("modulus of the concrete", "コンクリートのヤング係数"), limits=CONCRETE_MODULUS, needed=~given(T_b)
)
E_s = m.input(
    "E_s",
    "N/mm2",
    ("modulus of the steel", "鉄筋のヤング係数"),
    limits=STEEL_MODULUS,
    default=200_000,
    needed=~given(T_b),
)

# A linear cracked section with equal bars on both faces, when its extreme fibre reaches the concrete's strength.
m.section(("Materials, and the force in the bars", "材料と主筋の引張力"))
gamma_c, f_cd = design_concrete(m, fc)
m.unless_given(E_c, concrete_modulus(fc), eq=ASSUMED)
n = m.working("n", E_s / E_c, "", ("modular ratio", "ヤング係数比"), eq=ASSUMED)
d_b = m.working("d_b", (D_b + j_b) / 2, "mm", ("effective depth of the beam", "梁の有効せい"), eq=ASSUMED)
x_n = m.working(
    "x_n",
    2 * n * A_s / b_b * (sqrt(1 + b_b * D_b / (2 * n * A_s)) - 1),
    "mm",
    ("neutral-axis depth of the cracked beam", "ひび割れ断面の中立軸深さ"),
    eq=ASSUMED,
)
m.unless_given(T_b, A_s * minimum(n * f_cd * ((d_b - x_n) / x_n), f_y), eq=ASSUMED)

m.refuse(
    j_c >= D_c,
    (
        "j_c = {j_c} must be less than the column depth D_c = {D_c}.",
        "j_c = {j_c} は柱せい D_c = {D_c} より小さくなければならない。",
    ),
)
m.refuse(
    j_b >= D_b,
    (
        "j_b = {j_b} must be less than the beam depth D_b = {D_b}.",
        "j_b = {j_b} は梁せい D_b = {D_b} より小さくなければならない。",
    ),
)
m.refuse(
    abs(step) > 0.7 * D_b,
    (
        "step = {step} is beyond 0.7 times D_b = {D_b}, where the model degenerates.",
        "段差 {step} は D_b = {D_b} の0.7倍を超えており、モデルが成立しない。",
    ),
)
m.refuse(
    L <= D_c,
    (
        "L = {L} must be more than the column depth D_c = {D_c}.",
        "L = {L} は柱せい D_c = {D_c} より大きくなければならない。",
    ),
)
m.refuse(
    H <= D_b + abs(step),
    (
        "H = {H} must be more than the height of the joint, D_b = {D_b} plus the step.",
        "H = {H} は接合部の高さ（D_b = {D_b} と段差の和）より大きくなければならない。",
    ),
)
