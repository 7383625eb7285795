"""The wall's inputs, and how they follow from a tank's diameter and water."""

from rcnb.define import DISCLAIMER, Definition, Steel, given
from rcnb.define.limits import CONCRETE_MODULUS, SIZE, STEEL_MODULUS, STEEL_RATIO, STEEL_STRENGTH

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

# Their lower limits are high enough that metres are not taken for millimetres.
m.group(("A tank", "タンク"), extra=True)
D_i = m.input("D_i", "mm", ("inner diameter", "内径"), limits=(200, 2 * SIZE[1]), needed=False)
head = m.input("head", "mm", ("depth of water", "水深"), limits=(200, 1_000_000), needed=False, latex="H_{w}")

m.section(("The tank", "タンク"))
m.unless_given(r_i, D_i / 2)
m.unless_given(P_i, 9.80665e-6 * head)

m.note(
    given(head),
    (
        "An open tank has no vertical tension, which eqs. 2 and 3 assume. Before it cracks, its wall then swells more than "
        "this, by the factor 1/(1 − nu/2). The pressure is that at the full depth.",
        "開放型のタンクには、式(2)、(3)が仮定する縦方向の引張力がない。その場合、ひび割れ前のふくらみ変形はこの値の "
        "1/(1 − nu/2) 倍となる。内圧は最深部の値である。",
    ),
)
