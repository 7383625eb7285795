"""The wall's inputs, and how they follow from a tank's diameter and water."""

from rcnb.define import ASSUMED, DISCLAIMER, Definition, Steel, cases, given, otherwise, root, when
from rcnb.define.limits import CONCRETE_MODULUS, CONCRETE_STRENGTH, SIZE, STEEL_MODULUS, STEEL_RATIO, STEEL_STRENGTH
from rcnb.models.common import concrete_modulus, warn_of_old_grade

m = Definition(
    "shell-stiffness",
    title=(
        "Swelling and stiffness of a thin cylinder under pressure",
        "内圧を受けるRC薄肉円筒のふくらみ変形と軸引張剛性",
    ),
    source=(
        'M. Takeda, H. Onuma, T. Nawa, K. Izumo, "鉄筋コンクリート薄肉構造の軸引張剛性の評価"',
        "武田雅史、大沼博志、名和豊春、出雲健司「鉄筋コンクリート薄肉構造の軸引張剛性の評価」",
    ),
    purpose=(
        "How far the wall of a tank, silo or containment swells, and how stiff it stays in tension, from "
        "uncracked through cracked to yield.",
        "タンク、サイロ、格納容器の壁について、ひび割れ前から鉄筋の降伏までのふくらみ変形と軸引張剛性を求める。",
    ),
    disclaimer=DISCLAIMER,
    warn_untested=False,
)

m.group(("Wall", "壁"))
r_i = m.input("r_i", "mm", ("inner radius", "内半径"), limits=SIZE, tested=700)
h = m.input("h", "mm", ("wall thickness", "壁厚"), limits=SIZE, tested=100)
p_theta = m.input(
    "p_theta",
    "",
    ("hoop steel ratio", "円周方向の鉄筋比"),
    limits=STEEL_RATIO,
    tested=0.0158,
    bars=Steel(h, spaced=True, faces=True),
)

m.group(("Materials", "材料"))
E_c = m.input(
    "E_c", "N/mm2", ("modulus of the concrete", "コンクリートのヤング係数"), limits=CONCRETE_MODULUS, tested=29_600
)
f_t = m.input(
    "f_t", "N/mm2", ("splitting tensile strength", "コンクリートの割裂引張強度"), limits=(0.2, 15), tested=2.4
)
nu = m.input("nu", "", ("Poisson's ratio", "ポアソン比"), limits=(0, 0.5), default=0.2, assumed=True)
E_s = m.input("E_s", "N/mm2", ("modulus of the steel", "鉄筋のヤング係数"), limits=STEEL_MODULUS, default=200_000)
f_y = m.input(
    "f_y", "N/mm2", ("yield strength of the steel", "鉄筋の降伏強度"), limits=STEEL_STRENGTH, tested=333, grade="steel"
)

m.group(("Load and law", "荷重と評価式"))
P_i = m.input("P_i", "N/mm2", ("internal pressure", "内圧"), limits=(0, 100))
law = m.choice(
    "law",
    ("law of tension stiffening", "平均ひずみの評価式"),
    {"ceb": ("CEB-FIP, eq. 5", "CEB-FIP、式(5)"), "silo": ("US silo formula, eq. 4", "RCサイロの設計式、式(4)")},
    default="ceb",
)
K = m.input(
    "K",
    "",
    ("1.0 for first loading, 0.5 for sustained or repeated", "初期荷重は1.0、持続・繰返し荷重は0.5"),
    limits=(0.1, 1),
    default=1.0,
    needed=law.is_("ceb"),
)

# The diameter's lower limit is high enough that metres are not taken for millimetres.
m.group(("A tank", "タンク"), extra=True)
D_i = m.input("D_i", "mm", ("inner diameter", "内径"), limits=(200, 2 * SIZE[1]), needed=False)
head = m.input("head", "mm", ("depth of water", "水深"), limits=(0, 1_000_000), needed=False, latex="H_{w}")
N_theta = m.input(
    "N_theta", "kN/m", ("hoop tension from an analysis", "解析による円周方向の引張力"), limits=(0, 10**6), needed=False
)
fc = m.input(
    "fc",
    "N/mm2",
    ("concrete strength", "コンクリートの圧縮強度"),
    limits=CONCRETE_STRENGTH,
    needed=False,
    grade="concrete",
)

m.section(("The tank", "タンク"))
m.unless_given(r_i, D_i / 2)
m.unless_given(P_i, cases(when(given(N_theta), N_theta / r_i), otherwise(9.80665e-6 * head)))
m.unless_given(E_c, concrete_modulus(fc), eq=ASSUMED)
m.unless_given(f_t, 0.23 * root(fc, 3) ** 2, eq=ASSUMED)

m.refuse(
    (head > 0) & (head < 200),
    (
        "head = {head} is under {200 mm}. Is it in metres? Then write the unit, as in 6 m.",
        "head = {head} は {200 mm} 未満である。m 単位であれば、6 m のように単位を付けて入力すること。",
    ),
)
m.warn(
    given(N_theta) & given(head) & ~given(P_i),
    (
        "The hoop tension of {N_theta} is used, and the depth of water, {head}, is not.",
        "円周方向の引張力 {N_theta} を用い、水深 {head} は用いていない。",
    ),
)
warn_of_old_grade(m, fc)

m.note(
    given(head),
    (
        "An open tank has no vertical tension, which eqs. 2 and 3 assume. Before it cracks, its wall then swells more than "
        "this, by the factor 1/(1 − nu/2). The pressure is that at the full depth.",
        "開放型のタンクには、式(2)、(3)が仮定する縦方向の引張力がない。その場合、ひび割れ前のふくらみ変形はこの値の "
        "1/(1 − nu/2) 倍となる。内圧は最深部の値である。",
    ),
)
