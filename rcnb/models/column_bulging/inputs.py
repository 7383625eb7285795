"""What a surveyor measures on one segment of a column."""

from rcnb.define import DISCLAIMER, Definition, given
from rcnb.define.limits import FORCE, SIZE

m = Definition(
    "column-bulging",
    title=("Shear deformation of a damaged column, from its bulging", "横はらみによるRC柱の最大経験せん断変形の推定"),
    source=(
        'Chapter 3, "せん断変形による破壊と復元力特性の関係", of a work whose author and title are not known',
        "第3章「せん断変形による破壊と復元力特性の関係」（著者・書名不詳）",
    ),
    purpose=(
        "After an earthquake, a surveyor measures how far a shear-damaged column has bulged, and the angle of its "
        "cracks. From that come the largest shear deformation that it experienced, and the energy that it absorbed.",
        "地震後に測定した柱の横はらみとひび割れの角度から、柱が経験した最大のせん断変形と、吸収したエネルギーを推定する。",
    ),
    disclaimer=DISCLAIMER,
    warn_untested=False,
)

m.group(("Survey", "測定値"))
h = m.input("h", "mm", ("segment height", "測定区間の長さ"), limits=SIZE)
eps_x0 = m.input("eps_x0", "", ("residual bulging strain", "残留横はらみ率"), limits=(0, 1))
delta_w0 = m.input(
    "delta_w0",
    "mm",
    ("residual widening, both faces together", "残留横はらみ量（両面の合計）"),
    limits=(0, SIZE[1]),
    needed=~given(eps_x0),
)
B = m.input("B", "mm", ("width before the damage", "損傷前の柱幅"), limits=SIZE, needed=~given(eps_x0))
uncracked = (eps_x0 <= 0) | (~given(eps_x0) & (delta_w0 <= 0))
theta = m.input(
    "theta",
    "deg",
    ("angle between cracks and column axis", "ひび割れと材軸の交差角"),
    limits=(5, 85),
    tested=(34, 45),
    needed=~uncracked,
)

m.group(("Loading and column", "加力と柱"))
beta = m.input("beta", "", ("residual share of the bulging", "横はらみの残留率"), limits=(0.1, 1), tested=(0.8, 1.0))
loading = m.choice(
    "loading",
    ("kind of loading", "加力の種類"),
    {"cyclic": ("both ways, eq. 3.34", "正負繰り返し、式(3.34)"), "monotonic": ("one way, eq. 3.52", "単調、式(3.52)")},
    default="cyclic",
)
Q_u = m.input(
    "Q_u",
    "kN",
    ("shear yield strength, for the energy", "せん断降伏耐力（エネルギーの算定用）"),
    limits=FORCE,
    needed=False,
)
clear_height = m.input(
    "clear_height",
    "mm",
    ("clear height of the column, for the drift", "柱の内法高さ（部材角の算定用）"),
    limits=SIZE,
    needed=False,
    shared=True,
    latex="H_{0}",
)

m.group(("For the drawing", "作図用"), extra=True)
z = m.input(
    "z",
    "mm",
    ("height of the segment's middle above the foot", "柱脚から測定区間の中央までの高さ"),
    limits=SIZE,
    needed=False,
)

m.refuse(
    z > clear_height,
    (
        "z = {z} must not be above clear_height = {clear_height}.",
        "測定高さ {z} は内法高さ {clear_height} 以下でなければならない。",
    ),
)
